//! The result of `prove`: first over terms, then as plain data.

use std::fmt::Write;

use serde::Serialize;

use super::listing;
use super::stuck::{self, StuckCast};
use crate::check::{self, Claim};
use crate::engine::{Options, Outcome};
use crate::error::{Error, Result, refuse};
use crate::proof::{self, Step};
use crate::rewrite::Workspace;
use crate::syntax::exchange;
use crate::tactic::{self, Meeting};
use crate::term::{Path, Term, Terms};
use crate::theory::Goal;

/// How an attempt to prove a goal ended.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum ProofStatus {
    /// The goal is proved.
    Closed,
    /// The tactics did not prove it. It may still be true.
    Open,
    /// It is open, and a limit cut the search short.
    Limit,
    /// The goal or its script was refused.
    #[default]
    Error,
}

/// The result of proving a goal. It serializes to the JSON that the command writes.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Proved {
    /// The goal's name.
    pub id: String,
    /// Whether the goal is proved.
    pub status: ProofStatus,
    /// The normal form of the target, in the exchange format.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub normal: Option<String>,
    /// The normal form of the proposition that was given for it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub from_normal: Option<String>,
    /// The steps from the target to `normal`, if they were asked for.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub proof: Option<Vec<Step>>,
    /// The steps from the given proposition to `from_normal`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub from_proof: Option<Vec<Step>>,
    /// The path to the smallest subterm in which the normal forms of an open goal differ.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub difference: Option<Vec<u32>>,
    /// Why the casts of `normal` at that place are stuck.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub why: Vec<StuckCast>,
    /// Why those of `from_normal` are.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub from_why: Vec<StuckCast>,
    /// Why the goal was refused.
    #[serde(flatten, skip_serializing_if = "Option::is_none")]
    pub error: Option<Error>,
}

impl Proved {
    pub(crate) fn refused(id: String, error: Error) -> Self {
        Self { id, error: Some(error), ..Self::default() }
    }
}

/// A goal and what the tactics made of it, valid until its workspace begins another goal.
pub(crate) struct Attempt {
    pub goal: Goal,
    pub meeting: Meeting,
}

impl Attempt {
    pub fn new(workspace: &mut Workspace, goal: Goal, options: &Options) -> Result<Self> {
        let Some(from) = goal.from else {
            refuse!("there is nothing to prove it with: the goal has no `(from …)`");
        };
        let meeting = tactic::meet(workspace, &goal.hyps, [goal.term, from], options)?;
        let attempt = Self { goal, meeting };
        if options.check {
            // The result is checked as it would be saved, so that writing it is covered too.
            let saved = serde_json::to_string(&attempt.record(workspace, true));
            let claim = Claim::parse(&saved.unwrap_or_default())?;
            check::claim(&mut workspace.checker(&attempt.goal), &claim)
                .map_err(|error| error.within("the proof failed its check"))?;
        }
        Ok(attempt)
    }

    pub fn status(&self) -> ProofStatus {
        match &self.meeting {
            meeting if meeting.is_met => ProofStatus::Closed,
            meeting if meeting.hit_limit() => ProofStatus::Limit,
            _ => ProofStatus::Open,
        }
    }

    pub fn record(&self, workspace: &mut Workspace, with_proof: bool) -> Proved {
        let Self { goal, meeting } = self;
        let mut side = |outcome: &Outcome| {
            let Workspace { terms, theory, .. } = workspace;
            let steps =
                with_proof.then(|| proof::save(terms, theory, goal, outcome.input, &outcome.proof));
            (Some(exchange::show(terms, outcome.normal)), steps)
        };
        let ((normal, proof), (from_normal, from_proof)) =
            (side(&meeting.target), side(&meeting.from));
        let (id, status) = (goal.id.clone(), self.status());
        let mut proved =
            Proved { id, status, normal, from_normal, proof, from_proof, ..Proved::default() };
        if !meeting.is_met {
            let normals = [meeting.target.normal, meeting.from.normal];
            let path = difference(&mut workspace.terms, normals);
            [proved.why, proved.from_why] = normals.map(|it| obstacles(workspace, goal, it, &path));
            proved.difference = Some(path.to_vec());
        }
        proved
    }

    /// What follows the goal's name in text output.
    pub fn text(&self, workspace: &mut Workspace, options: &Options) -> String {
        let Self { goal, meeting } = self;
        let mut text = String::from(match self.status() {
            ProofStatus::Closed => "closed\n",
            ProofStatus::Limit => "open, at a limit\n",
            _ => "open\n",
        });
        if !meeting.is_met {
            let normals = [meeting.target.normal, meeting.from.normal];
            let path = difference(&mut workspace.terms, normals);
            for (label, normal) in ["goal ", "given"].into_iter().zip(normals) {
                let shown = listing::display(workspace, goal, normal, Some(&path));
                let _ = writeln!(text, "  {label}  {shown}");
            }
            for normal in normals {
                for stuck in obstacles(workspace, goal, normal, &path) {
                    let _ = writeln!(text, "  stuck  {}: {}", stuck.cast, stuck.reason);
                }
            }
        }
        for side in [&meeting.target, &meeting.from].into_iter().filter(|_| options.proof) {
            text += &listing::proof(workspace, goal, side.input, &side.proof, true);
        }
        text
    }
}

/// The path to the smallest subterm outside which two terms agree.
fn difference(terms: &mut Terms, [mut a, mut b]: [Term; 2]) -> Path {
    let mut path = Path::new();
    while terms.skeleton(a) == terms.skeleton(b) {
        let others = terms.owned_items(b);
        let mut operands: Vec<_> = terms.operands(a).collect();
        operands.retain(|&(index, operand)| !terms.same(operand, others[index]));
        let [(index, operand)] = operands[..] else { break };
        path.push(index as u32);
        (a, b) = (operand, others[index]);
    }
    path
}

/// The casts at or below `path` that something keeps from moving.
fn obstacles(workspace: &mut Workspace, goal: &Goal, term: Term, path: &[u32]) -> Vec<StuckCast> {
    let casts = stuck::analyze(workspace, &goal.hyps, term);
    let casts = casts.iter().filter(|it| it.path.starts_with(path) && it.reason.is_obstacle());
    casts.map(|it| stuck::describe(workspace, goal, term, it)).collect()
}
