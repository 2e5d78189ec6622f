//! What a saved result claims of its goal: the fields of its JSON that are checked.

use serde::Deserialize;

use super::{Condition, FORMAT_VERSION, Inference, Moment, ScriptStep, Step};
use crate::error::{Error, Result, refuse};

/// A saved result of `normalize`, `push` or `prove`.
#[derive(Clone, Debug, Deserialize)]
pub(crate) struct Claim {
    /// `None` in a result of uncast 0.1.
    pub format_version: Option<u32>,
    pub status: Option<String>,
    #[serde(flatten)]
    pub target: Equality,
    #[serde(default)]
    pub hyps: Vec<HypothesisClaim>,
    /// The type of the term that `exact_mod_cast` was given, its normal form, and the steps
    /// between.
    pub from: Option<String>,
    pub from_normal: Option<String>,
    pub from_proof: Option<Vec<Step>>,
    pub script: Option<Vec<ScriptStep>>,
    /// The scripts for the goal's other readings, if its text leaves a type open.
    #[serde(default)]
    pub other_scripts: Vec<Vec<ScriptStep>>,
    #[serde(default)]
    pub ambiguous_hyps: Vec<String>,
    pub moment: Option<Moment>,
}

/// The claim that a term of the goal, `input`, equals `normal`.
#[derive(Clone, Debug, Deserialize)]
pub(crate) struct Equality {
    pub input: Option<String>,
    pub normal: Option<String>,
    pub proof: Option<Vec<Step>>,
}

/// What is claimed of the hypothesis `name`.
#[derive(Clone, Debug, Deserialize)]
pub(crate) struct HypothesisClaim {
    pub name: String,
    #[serde(flatten)]
    pub equality: Equality,
}

impl Claim {
    pub fn parse(line: &str) -> Result<Self> {
        let claim: Self = serde_json::from_str(line)
            .map_err(|error| Error::new(format!("this is no saved result: {error}")))?;
        if let Some(version) = claim.format_version.filter(|&it| it > FORMAT_VERSION) {
            refuse!("the result has the format version {version}, which needs a later uncast");
        }
        Ok(claim)
    }

    /// Whether it claims that the goal is proved.
    pub fn is_closed(&self) -> bool {
        self.status.as_deref() == Some("closed")
    }

    /// The names of the lemmas that its proofs use, with repetitions.
    pub fn lemmas(&self) -> Vec<&str> {
        let parts = self.hyps.iter().map(|hyp| &hyp.equality).chain([&self.target]);
        let mut steps: Vec<&Step> = parts.flat_map(|part| part.proof.iter().flatten()).collect();
        steps.extend(self.from_proof.iter().flatten());
        for step in self.script.iter().chain(&self.other_scripts).flatten() {
            if let Inference::Rewrite { proof, .. } = &step.inference {
                steps.extend(proof);
            }
        }
        let mut names = Vec::new();
        while let Some(step) = steps.pop() {
            names.push(step.lemma.as_str());
            let hyps = step.conditions.iter().flat_map(Condition::hypotheses);
            steps.extend(hyps.flat_map(|(_, proof)| proof));
        }
        names
    }
}
