//! Runs a script in every way that its goal can be read.

use crate::engine::Options;
use crate::error::{Error, Result, refuse};
use crate::lean::{Case, Detail, Elaborated, LeanGoal};
use crate::limits;
use crate::proof::{Claim, ScriptStep};
use crate::rewrite::Workspace;
use crate::tactic::{self, Run};
use crate::theory::Goal;

/// The ambiguous hypotheses that are tried one by one, from the last.
const TRIED_HYPS: usize = 16;

/// What a proof needs beyond the script for the first reading.
#[derive(Default)]
pub(super) struct Readings {
    /// The ambiguous hypotheses that it keeps.
    pub hyps: Vec<String>,
    pub scripts: Vec<Vec<ScriptStep>>,
    pub notes: Vec<String>,
    pub assumed: Vec<String>,
}

/// The goal with all its readings: a proof may not rest on the default type of a printed numeral.
fn exhaustive(space: &mut Workspace, source: &LeanGoal, read: Elaborated) -> Result<Elaborated> {
    match read.is_ambiguous() {
        true => source.elaborate_with(space.store(), &read.goal.id, Detail::AllReadings),
        false => Ok(read),
    }
}

/// Source text says all that Lean knew, so no proof of it may rest on a guess.
fn is_certain(source: &LeanGoal, read: &Elaborated) -> Result<()> {
    match read.assumed.first().filter(|_| !source.is_state()) {
        Some(guess) => refuse!("this can only be read on a guess, so it is not proved: {guess}"),
        None => Ok(()),
    }
}

fn cases(read: &Elaborated, kept: &[String]) -> Result<Vec<Case>> {
    let limit = limits::CASES;
    let cause = || format!("ambiguous: the goal has more readings than the limit of {limit}");
    read.cases(kept).ok_or_else(|| Error::new(cause()))
}

/// The run in the first reading. It closes the goal only if there is a proof for every reading.
pub(super) fn run(
    workspace: &mut Workspace,
    source: &LeanGoal,
    read: Elaborated,
    options: &Options,
) -> Result<(Run, Readings)> {
    is_certain(source, &read)?;
    let read = exhaustive(workspace, source, read)?;
    let mut run = |goal| {
        workspace.assume(&read.goal.instances);
        tactic::run(workspace, source, goal, options)
    };
    let (labels, goals): (Vec<_>, Vec<_>) =
        cases(&read, &[])?.into_iter().map(|case| (case.label, case.goal)).unzip();
    let alone: Result<Vec<Run>> = goals.into_iter().map(&mut run).collect();
    let is_closed = |run: &Run| run.failure.is_none();
    if alone.as_ref().is_ok_and(|runs| runs.iter().all(is_closed)) {
        return Ok(conclude(&read, alone?, Vec::new()));
    }
    // Each hypothesis that is kept multiplies the cases, and one is nearly always enough.
    let all: Vec<String> = read.ambiguous_hyps().map(|(name, _)| name.clone()).collect();
    let singles = all.iter().rev().take(TRIED_HYPS).map(|name| vec![name.clone()]);
    for kept in singles.chain((all.len() > 1).then(|| all.clone())) {
        let closes = |case: Case| run(case.goal).ok().filter(is_closed);
        if let Some(runs) = read.cases(&kept).and_then(|all| all.into_iter().map(closes).collect())
        {
            return Ok(conclude(&read, runs, kept));
        }
    }
    let runs = alone?;
    let [closed, open] = [true, false].map(|is| runs.iter().position(|run| is_closed(run) == is));
    if let (Some(target), Some(closed), Some(open)) = (&read.target, closed, open) {
        let results = format!("\n  with {}: closed\n  with {}: open", labels[closed], labels[open]);
        return Err(target.error.clone().followed_by(&results));
    }
    Ok(conclude(&read, runs, Vec::new()))
}

/// Sums up runs that are all closed, or all open. There is at least one.
fn conclude(read: &Elaborated, mut runs: Vec<Run>, hyps: Vec<String>) -> (Run, Readings) {
    let (first, mut notes) = (runs.remove(0), read.notes.clone());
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
        is_certain(source, &read)?;
        read = exhaustive(workspace, source, read)?;
    }
    Ok(cases(&read, &claim.ambiguous_hyps)?.into_iter().map(|case| case.goal).collect())
}
