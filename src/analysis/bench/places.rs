//! The places where casts stay stuck, each with the lemma that would free it, tested.

use std::sync::{Arc, Weak};

use rustc_hash::FxHashMap;
use serde::Serialize;

use super::proposal::Proposal;
use crate::engine::Options;
use crate::limits;
use crate::rewrite::Workspace;
use crate::sample::{Sampler, Verdict};
use crate::stuck::{self, Stuck};
use crate::tactic;
use crate::term::Term;
use crate::theory::{Goal, Hypothesis, Theory};

/// What tells one place from another.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Serialize)]
pub(crate) struct Site {
    pub from: String,
    pub to: String,
    pub operator: String,
    /// The lemma that would free the cast, with its binders.
    pub statement: Option<String>,
}

#[derive(Clone, Serialize)]
pub(crate) struct Trial {
    /// `refuted`, `held`, `untested`, `known` to the rules, or `none` if there is no statement.
    pub verdict: &'static str,
    /// The counterexample, or why there is no statement or no test.
    pub detail: String,
}

/// One stuck cast.
#[derive(Serialize)]
pub(crate) struct Place {
    #[serde(flatten)]
    pub site: Site,
    #[serde(flatten)]
    pub trial: Trial,
    /// Why the cast is stuck, in the terms of its goal.
    pub reason: String,
}

/// Remembers the trial of each statement, since few statements account for most stuck casts.
#[derive(Default)]
pub(super) struct Places {
    trials: FxHashMap<String, Trial>,
    /// The rules that the trials were made under.
    theory: Weak<Theory>,
}

impl Places {
    /// The casts of `normal` that a lemma, an instance or a hypothesis could move.
    pub fn of(
        &mut self,
        space: &mut Workspace,
        goal: &Goal,
        hyps: &[Hypothesis],
        normal: Term,
        options: &Options,
    ) -> Vec<Place> {
        let casts = stuck::analyze(space, hyps, normal);
        let obstacles = casts.iter().filter(|cast| cast.reason.is_obstacle());
        obstacles.map(|cast| self.place(space, goal, normal, cast, options)).collect()
    }

    fn place(
        &mut self,
        space: &mut Workspace,
        goal: &Goal,
        root: Term,
        cast: &Stuck,
        options: &Options,
    ) -> Place {
        let words = stuck::describe(space, root, cast);
        let (statement, trial) = match Proposal::new(space, goal, root, cast) {
            Ok(proposal) => {
                let text = proposal.text(space);
                let theory = Arc::downgrade(&space.theory);
                if self.trials.len() > limits::BENCH_ROWS || !self.theory.ptr_eq(&theory) {
                    *self = Self { theory, ..Self::default() };
                }
                let trial = self
                    .trials
                    .entry(text.clone())
                    .or_insert_with(|| test(space, &proposal, options));
                (Some(text), trial.clone())
            }
            Err(obstacle) => (None, Trial { verdict: "none", detail: obstacle.into() }),
        };
        let operator = words.operator.unwrap_or_default();
        let site = Site { from: words.from, to: words.to, operator, statement };
        Place { site, trial, reason: words.reason }
    }
}

fn test(space: &mut Workspace, proposal: &Proposal, options: &Options) -> Trial {
    let trial = |verdict, detail: &str| Trial { verdict, detail: detail.to_owned() };
    if let Some(function) = proposal.wanted {
        let name = space.terms.text(function);
        return trial("untested", &format!("`{name}` has yet to be defined"));
    }
    if tactic::meet(space, &[], proposal.sides, options).is_ok_and(|meeting| meeting.is_met) {
        return trial("known", "the rules already give it, so what blocks the cast is beside it");
    }
    let Workspace { terms, solver, theory, .. } = space;
    let statement = proposal.statement(terms);
    match (Sampler { terms, solver, instances: &theory.instances }).test(&statement) {
        Verdict::Refuted(counterexample) => trial("refuted", &counterexample.to_string()),
        Verdict::Held => trial("held", "no random values refute it"),
        Verdict::Untested => trial("untested", "its sides cannot be evaluated"),
    }
}
