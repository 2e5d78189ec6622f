//! The result of `normalize` and `push`: first over terms, then as plain data.

use serde::Serialize;

use crate::engine::{self, Options, Outcome};
use crate::error::{Error, Result};
use crate::proof::{self, Step};
use crate::rewrite::Workspace;
use crate::syntax::exchange;
use crate::theory::Goal;

/// How a goal's normalization ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Status {
    /// The result is the normal form.
    Ok,
    /// A limit was reached. The result is correct, but may not be the best form.
    Limit,
    /// The goal was refused.
    Error,
}

/// A goal's result. It serializes to the JSON that the command writes.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Normalized {
    /// The goal's name.
    pub id: String,
    /// Whether there is a result, and whether it is the best.
    pub status: Status,
    /// The goal's term, in the exchange format.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub input: Option<String>,
    /// The result, in the exchange format.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub normal: Option<String>,
    /// The term after each of the four passes, if a trace was asked for.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub passes: Vec<String>,
    /// The steps from `input` to `normal`, if they were asked for.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub proof: Option<Vec<Step>>,
    /// Why the goal was refused.
    #[serde(flatten, skip_serializing_if = "Option::is_none")]
    pub error: Option<Error>,
}

impl Normalized {
    pub(crate) fn refused(id: String, error: Error) -> Self {
        let (input, normal, passes, proof) = (None, None, Vec::new(), None);
        Self { id, status: Status::Error, input, normal, passes, proof, error: Some(error) }
    }
}

/// A goal and what an engine made of it, valid until its workspace begins another goal.
pub(crate) struct Solved {
    pub goal: Goal,
    pub target: Outcome,
}

impl Solved {
    pub fn new(workspace: &mut Workspace, goal: Goal, options: &Options) -> Result<Self> {
        let target = engine::run(workspace, &goal.hyps, goal.term, options)?;
        if options.check {
            check(workspace, &goal, &target)?;
        }
        Ok(Self { goal, target })
    }

    pub fn status(&self) -> Status {
        if self.target.hit_limit { Status::Limit } else { Status::Ok }
    }

    pub fn record(&self, workspace: &mut Workspace, options: &Options) -> Normalized {
        let proof = options.proof.then(|| save(workspace, &self.goal, &self.target));
        let show = |&term: &_| exchange::show(&workspace.terms, term);
        Normalized {
            id: self.goal.id.clone(),
            status: self.status(),
            input: Some(show(&self.target.input)),
            normal: Some(show(&self.target.normal)),
            passes: self.target.passes.iter().filter(|_| options.trace).map(show).collect(),
            proof,
            error: None,
        }
    }
}

fn save(workspace: &mut Workspace, goal: &Goal, outcome: &Outcome) -> Vec<Step> {
    proof::save(&mut workspace.terms, &workspace.theory, goal, outcome.input, &outcome.proof)
}

/// Checks the proof as it would be saved, so that writing it is covered too.
fn check(workspace: &mut Workspace, goal: &Goal, outcome: &Outcome) -> Result<()> {
    let (steps, end) =
        (save(workspace, goal, outcome), exchange::show(&workspace.terms, outcome.normal));
    let verdict = workspace.checker(goal).proof(outcome.input, &steps, &end);
    verdict.map(drop).map_err(|error| error.within("the proof failed its check"))
}
