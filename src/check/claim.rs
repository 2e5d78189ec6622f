//! What a saved result claims of its goal, and the proofs that each part of the claim needs.

use serde::Deserialize;

use super::Checker;
use crate::error::{Error, Result, refuse};
use crate::proof::Step;
use crate::term::Term;

/// The fields of a saved result that the checker reads.
#[derive(Debug, Deserialize)]
pub(crate) struct Claim {
    pub id: String,
    status: Option<String>,
    #[serde(flatten)]
    target: Passage,
    #[serde(default)]
    hyps: Vec<NamedPassage>,
    from_normal: Option<String>,
    from_proof: Option<Vec<Step>>,
}

/// The claim that a term of the goal equals `normal`.
#[derive(Debug, Deserialize)]
struct Passage {
    input: Option<String>,
    normal: Option<String>,
    proof: Option<Vec<Step>>,
}

#[derive(Debug, Deserialize)]
struct NamedPassage {
    name: String,
    #[serde(flatten)]
    passage: Passage,
}

impl Claim {
    pub fn parse(line: &str) -> Result<Self> {
        serde_json::from_str(line)
            .map_err(|error| Error::new(format!("this is no saved result: {error}")))
    }
}

/// Checks every part of a claim against the checker's goal.
pub(crate) fn claim(checker: &mut Checker, claim: &Claim) -> Result<()> {
    let goal = checker.goal;
    if claim.status.as_deref() == Some("error") {
        refuse!("the saved result is an error, and has no proof");
    }
    let normal = passage(checker, goal.term, &claim.target)?;
    for NamedPassage { name, passage: part } in &claim.hyps {
        let mut verdict = Err(Error::new("the goal has no hypothesis of this name"));
        for hyp in goal.hyps.iter().filter(|hyp| hyp.name == *name) {
            verdict = verdict.or_else(|_| passage(checker, hyp.proposition, part));
        }
        verdict.map_err(|error| error.within(format!("hypothesis `{name}`")))?;
    }
    let from_normal = match (goal.from, &claim.from_normal) {
        (Some(from), Some(end)) => {
            let proof = claim.from_proof.as_deref();
            Some(steps(checker, from, proof, end).map_err(|error| error.within("from_proof"))?)
        }
        (None, Some(_)) => refuse!("the result has a `from_normal`, but the goal has no `from`"),
        (_, None) => None,
    };
    let is_closed = from_normal.is_some_and(|from_normal| checker.terms.same(from_normal, normal));
    if claim.status.as_deref() == Some("closed") && !is_closed {
        refuse!("the goal is called closed, but `normal` and `from_normal` differ");
    }
    Ok(())
}

fn passage(checker: &mut Checker, start: Term, passage: &Passage) -> Result<Term> {
    if let Some(input) = &passage.input {
        checker.states(input, start)?;
    }
    let Some(end) = &passage.normal else { refuse!("the saved result has no `normal`") };
    steps(checker, start, passage.proof.as_deref(), end)
}

fn steps(checker: &mut Checker, start: Term, proof: Option<&[Step]>, end: &str) -> Result<Term> {
    match proof {
        Some(proof) => checker.proof(start, proof, end),
        None => refuse!("the saved result has no proof; write it with `--proof`"),
    }
}
