//! Runs a script on every reading of a goal that hides types.
//!
//! `a b : ℕ, h : a < b ⊢ ↑a < ↑b` is closed only if the script closes it in ℤ, in ℚ, and so on. A
//! hypothesis can be ambiguous too, and each one that is used multiplies the number of cases. So
//! the script is first tried without such hypotheses, then with one at a time, and last with all of
//! them.

use crate::engine::Options;
use crate::error::{Error, Result, refuse};
use crate::lean::{Case, Detail, Elaborated, LeanGoal};
use crate::limits;
use crate::proof::{Claim, ScriptStep};
use crate::rewrite::Workspace;
use crate::tactic::{self, Run};
use crate::theory::Goal;

/// How many ambiguous hypotheses are tried one at a time, starting with the last.
const MAX_SINGLE_HYPS: usize = 16;

/// The parts of a result that come from the other readings of the goal.
#[derive(Default)]
pub(super) struct Readings {
    /// The ambiguous hypotheses that the proofs may use.
    pub hyps: Vec<String>,
    /// The proofs for the readings after the first.
    pub scripts: Vec<Vec<ScriptStep>>,
    pub notes: Vec<String>,
    pub assumed: Vec<String>,
}

/// Reads an ambiguous goal again, this time also with every type that a printed numeral may have. A
/// proof must not rest on the default type.
fn with_all_readings(
    workspace: &mut Workspace,
    source: &LeanGoal,
    read: Elaborated,
) -> Result<Elaborated> {
    match read.is_ambiguous() {
        true => source.elaborate_with(workspace.store(), &read.goal.id, Detail::AllReadings),
        false => Ok(read),
    }
}

/// Refuses source text that was read on a guess. Unlike a printed goal, source text has exactly one
/// meaning, so a guess may simply be wrong.
fn refuse_guesses(source: &LeanGoal, read: &Elaborated) -> Result<()> {
    match read.assumed.first().filter(|_| !source.is_state()) {
        Some(guess) => refuse!("this can only be read on a guess, so it is not proved: {guess}"),
        None => Ok(()),
    }
}

/// Every combination of a reading of the target with readings of the `used_hyps`.
fn cases(read: &Elaborated, used_hyps: &[String]) -> Result<Vec<Case>> {
    let limit = limits::CASES;
    let cause = || format!("ambiguous: the goal has more readings than the limit of {limit}");
    read.cases(used_hyps).ok_or_else(|| Error::new(cause()))
}

/// Runs the script, and returns its run on the first reading. That run counts as closed only if
/// every reading has a proof.
pub(super) fn run(
    workspace: &mut Workspace,
    source: &LeanGoal,
    read: Elaborated,
    options: &Options,
) -> Result<(Run, Readings)> {
    refuse_guesses(source, &read)?;
    let read = with_all_readings(workspace, source, read)?;
    let mut run = |goal| {
        workspace.assume(&read.goal.instances);
        tactic::run(workspace, source, goal, options)
    };
    let (labels, goals): (Vec<_>, Vec<_>) =
        cases(&read, &[])?.into_iter().map(|case| (case.label, case.goal)).unzip();
    let without_hyps: Result<Vec<Run>> = goals.into_iter().map(&mut run).collect();
    let is_closed = |run: &Run| run.failure.is_none();
    if without_hyps.as_ref().is_ok_and(|runs| runs.iter().all(is_closed)) {
        return Ok(conclude(&read, without_hyps?, Vec::new()));
    }
    let all: Vec<String> = read.ambiguous_hyps().map(|(name, _)| name.clone()).collect();
    let singles = all.iter().rev().take(MAX_SINGLE_HYPS).map(|name| vec![name.clone()]);
    for used_hyps in singles.chain((all.len() > 1).then(|| all.clone())) {
        let closes = |case: Case| run(case.goal).ok().filter(is_closed);
        if let Some(runs) =
            read.cases(&used_hyps).and_then(|all| all.into_iter().map(closes).collect())
        {
            return Ok(conclude(&read, runs, used_hyps));
        }
    }
    let runs = without_hyps?;
    let [closed, open] = [true, false].map(|is| runs.iter().position(|run| is_closed(run) == is));
    if let (Some(target), Some(closed), Some(open)) = (&read.target, closed, open) {
        let results = format!("\n  with {}: closed\n  with {}: open", labels[closed], labels[open]);
        return Err(target.error.clone().followed_by(&results));
    }
    Ok(conclude(&read, runs, Vec::new()))
}

/// Sums up runs that are all closed, or all open. There is at least one.
fn conclude(read: &Elaborated, mut runs: Vec<Run>, hyps: Vec<String>) -> (Run, Readings) {
    debug_assert!(runs.iter().all(|run| run.failure.is_none() == runs[0].failure.is_none()));
    let first = runs.remove(0);
    let mut notes = read.notes.clone();
    let unused = read.ambiguous_hyps().filter(|_| first.failure.is_some());
    notes.extend(
        unused.map(|(name, _)| {
            format!("`{name}` is not found to close the goal in all its readings")
        }),
    );
    let scripts = runs.into_iter().filter(|run| run.failure.is_none()).map(|run| run.steps);
    (first, Readings { hyps, scripts: scripts.collect(), notes, assumed: read.assumed.clone() })
}

/// The readings of a goal that the script of a claim must close.
pub(super) fn for_script(
    workspace: &mut Workspace,
    source: Option<&LeanGoal>,
    mut read: Elaborated,
    claim: &Claim,
) -> Result<Vec<Goal>> {
    if let Some(source) = source {
        refuse_guesses(source, &read)?;
        read = with_all_readings(workspace, source, read)?;
    }
    Ok(cases(&read, &claim.ambiguous_hyps)?.into_iter().map(|case| case.goal).collect())
}
