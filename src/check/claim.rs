//! Checks each part of what a saved result claims of its goal.
//!
//! A result of `normalize` claims that the target and each hypothesis equal their normal forms, and
//! gives a proof of each. A result of `prove` gives a script instead. If it says that the goal is
//! closed, that script must leave no goal open, in any reading of the goal.

use super::{Checker, Kernel, no_circles};
use crate::error::{Error, Result, refuse};
use crate::proof::{Claim, Equality, HypothesisClaim, Step};
use crate::term::Term;
use crate::theory::Goal;

/// Checks a claim against its goal. A script must close each of the `readings` of that goal.
pub(crate) fn claim(kernel: &mut Kernel, readings: &[Goal], claim: &Claim) -> Result<()> {
    let Some((goal, other)) = readings.split_first() else { refuse!("the goal has no reading") };
    match claim.script {
        Some(_) => script(kernel, goal, other, claim),
        None => normal_forms(&mut kernel.checker(goal), claim),
    }
}

/// Checks every part of a claim that has no script.
fn normal_forms(checker: &mut Checker, claim: &Claim) -> Result<()> {
    let goal = checker.goal;
    if claim.status.as_deref() == Some("error") {
        refuse!("the saved result is an error, and has no proof");
    }
    let normal = equality(checker, goal.term, &claim.target)?;
    for HypothesisClaim { name, equality: part } in &claim.hyps {
        // A hypothesis may shadow another of its name. The claim may be about either.
        let mut verdict = Err(Error::new("the goal has no hypothesis of this name"));
        for hyp in goal.hyps.iter().filter(|hyp| hyp.name == *name) {
            verdict = verdict.or_else(|_| equality(checker, hyp.proposition, part));
        }
        verdict.map_err(|error| error.within(format!("hypothesis `{name}`")))?;
    }
    let proofs = claim.hyps.iter().map(|it| (&*it.name, it.equality.proof.as_deref()));
    no_circles(proofs.map(|(name, proof)| (name, proof.unwrap_or_default())))?;
    let from_normal = match (goal.from, &claim.from_normal) {
        (Some(from), Some(end)) => Some(source_equality(checker, claim, from, end)?),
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
fn script(kernel: &mut Kernel, goal: &Goal, other: &[Goal], claim: &Claim) -> Result<()> {
    let script = claim.script.as_deref().unwrap_or_default();
    let mut goals = vec![goal.clone()];
    let has_forms = claim.target.normal.is_some() || claim.from_normal.is_some();
    if has_forms && claim.moment.is_none_or(|moment| moment.step > script.len()) {
        refuse!("the result has normal forms, but no `moment` of its script to place them at");
    }
    for number in 0..=script.len() {
        if let Some(moment) = claim.moment.filter(|moment| moment.step == number) {
            let Some(goal) = goals.get(moment.goal) else { refuse!("`moment` names no open goal") };
            let checker = &mut kernel.checker(goal);
            equality(checker, goal.term, &claim.target)?;
            if let Some(end) = &claim.from_normal {
                // Like a goal, `from` is taken as it is stated. No step of the script can use it.
                let start = checker.read(claim.from.as_deref().unwrap_or_default(), &[]);
                source_equality(checker, claim, start.map_err(|error| error.within("from"))?, end)?;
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
        let needed = other.len();
        let given = claim.other_scripts.len();
        refuse!("the goal has {needed} other readings, but the result has scripts for {given}");
    }
    (2..).zip(other.iter().zip(&claim.other_scripts)).try_for_each(|(number, (goal, script))| {
        let mut goals = vec![goal.clone()];
        let taken = script.iter().try_for_each(|step| kernel.step(&mut goals, step));
        let closed = taken.and_then(|()| none_left(kernel, &goals));
        closed.map_err(|error| error.within(format!("reading {number}")))
    })
}

/// Refuses a script that leaves some of the `goals` open.
fn none_left(kernel: &mut Kernel, goals: &[Goal]) -> Result<()> {
    let Some(goal) = goals.first() else { return Ok(()) };
    let left = kernel.checker(goal).quote(goal.term, &[]);
    refuse!("the goal is called closed, but its script leaves {left} open")
}

/// Checks a claim that `start` has a normal form, and returns that form.
fn equality(checker: &mut Checker, start: Term, equality: &Equality) -> Result<Term> {
    if let Some(input) = &equality.input {
        checker.states(input, start)?;
    }
    let Some(end) = &equality.normal else { refuse!("the saved result has no `normal`") };
    steps(checker, start, equality.proof.as_deref(), end)
}

/// Checks the normal form `end` of `start`, the proposition that `exact_mod_cast` was given. A result
/// has them in its fields `from_normal` and `from`.
fn source_equality(checker: &mut Checker, claim: &Claim, start: Term, end: &str) -> Result<Term> {
    let stated = claim.from.as_ref().map_or(Ok(()), |from| checker.states(from, start));
    let proved = stated.and_then(|()| steps(checker, start, claim.from_proof.as_deref(), end));
    proved.map_err(|error| error.within("from_proof"))
}

fn steps(checker: &mut Checker, start: Term, proof: Option<&[Step]>, end: &str) -> Result<Term> {
    match proof {
        Some(proof) => checker.proof(start, proof, end),
        None => refuse!("the saved result has no proof; write it with `--proof`"),
    }
}
