//! What a saved result claims of its goal, and the proofs that each part of the claim needs.

use serde::Deserialize;

use super::{Checker, Kernel, no_circles};
use crate::error::{Error, Result, refuse};
use crate::proof::{Condition, Inference, Moment, ScriptStep, Step};
use crate::term::Term;
use crate::theory::Goal;

/// The fields of a saved result that the checker reads.
#[derive(Debug, Deserialize)]
pub(crate) struct Claim {
    status: Option<String>,
    #[serde(flatten)]
    target: Passage,
    #[serde(default)]
    hyps: Vec<NamedPassage>,
    from: Option<String>,
    from_normal: Option<String>,
    from_proof: Option<Vec<Step>>,
    script: Option<Vec<ScriptStep>>,
    #[serde(default)]
    other_scripts: Vec<Vec<ScriptStep>>,
    #[serde(default)]
    pub ambiguous_hyps: Vec<String>,
    moment: Option<Moment>,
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

    pub fn has_script(&self) -> bool {
        self.script.is_some()
    }

    /// The lemmas that its proofs name.
    pub fn lemmas(&self) -> Vec<&str> {
        let parts = self.hyps.iter().map(|hyp| &hyp.passage).chain([&self.target]);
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

    fn is_closed(&self) -> bool {
        self.status.as_deref() == Some("closed")
    }

    /// Checks that `from_proof` leads from `start` to `from_normal`, which is `end`.
    fn given(&self, checker: &mut Checker, start: Term, end: &str) -> Result<Term> {
        let stated = self.from.as_ref().map_or(Ok(()), |from| checker.states(from, start));
        let proved = stated.and_then(|()| steps(checker, start, self.from_proof.as_deref(), end));
        proved.map_err(|error| error.within("from_proof"))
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
    let proofs = claim.hyps.iter().map(|it| (&*it.name, it.passage.proof.as_deref()));
    no_circles(proofs.map(|(name, proof)| (name, proof.unwrap_or_default())))?;
    let from_normal = match (goal.from, &claim.from_normal) {
        (Some(from), Some(end)) => Some(claim.given(checker, from, end)?),
        (None, Some(_)) => refuse!("the result has a `from_normal`, but the goal has no `from`"),
        (_, None) => None,
    };
    let is_closed = from_normal.is_some_and(|from_normal| checker.terms.same(from_normal, normal));
    if claim.is_closed() && goal.from.is_none() {
        refuse!("the goal is called closed, but the result has no `script`");
    } else if claim.is_closed() && !is_closed {
        refuse!("the goal is called closed, but `normal` and `from_normal` differ");
    }
    Ok(())
}

/// Replays the script of a claim from `goal`, and checks what the claim says of one of its goals.
/// A closed goal needs a script for each of its `other` readings too.
pub(crate) fn script_claim(
    kernel: &mut Kernel,
    goal: Goal,
    other: impl ExactSizeIterator<Item = Goal>,
    claim: &Claim,
) -> Result<()> {
    let (script, mut goals) = (claim.script.as_deref().unwrap_or_default(), vec![goal]);
    let has_forms = claim.target.normal.is_some() || claim.from_normal.is_some();
    if has_forms && claim.moment.is_none_or(|moment| moment.step > script.len()) {
        refuse!("the result has normal forms, but no `moment` of its script to place them at");
    }
    for number in 0..=script.len() {
        if let Some(moment) = claim.moment.filter(|moment| moment.step == number) {
            let Some(goal) = goals.get(moment.goal) else { refuse!("`moment` names no open goal") };
            let checker = &mut kernel.checker(goal);
            passage(checker, goal.term, &claim.target)?;
            if let Some(end) = &claim.from_normal {
                let start = checker.read(claim.from.as_deref().unwrap_or_default(), &[]);
                claim.given(checker, start.map_err(|error| error.within("from"))?, end)?;
            }
        }
        if let Some(step) = script.get(number) {
            let taken = kernel.step(&mut goals, step);
            taken.map_err(|error| error.within(format!("script step {}", number + 1)))?;
        }
    }
    if !claim.is_closed() {
        return Ok(());
    }
    none_left(kernel, &goals)?;
    if other.len() != claim.other_scripts.len() {
        let (wanted, given) = (other.len(), claim.other_scripts.len());
        refuse!("the goal has {wanted} other readings, but the result has scripts for {given}");
    }
    (2..).zip(other.zip(&claim.other_scripts)).try_for_each(|(number, (goal, script))| {
        let mut goals = vec![goal];
        let taken = script.iter().try_for_each(|step| kernel.step(&mut goals, step));
        let closed = taken.and_then(|()| none_left(kernel, &goals));
        closed.map_err(|error| error.within(format!("reading {number}")))
    })
}

fn none_left(kernel: &mut Kernel, goals: &[Goal]) -> Result<()> {
    let Some(goal) = goals.first() else { return Ok(()) };
    let left = kernel.checker(goal).quote(goal.term, &[]);
    refuse!("the goal is called closed, but its script leaves {left} open")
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
