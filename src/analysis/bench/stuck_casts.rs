//! Finds the casts that stay stuck in a result, proposes the lemma that would move each, and tests
//! that lemma on random values.

use std::fmt;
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

/// A cast and the operator above it. Stuck casts with the same pattern are counted together.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Serialize)]
pub(crate) struct StuckPattern {
    pub from: String,
    pub to: String,
    pub operator: String,
    /// The lemma that would free the cast, with its binders.
    pub statement: Option<String>,
}

/// The outcome of testing a proposed lemma.
#[derive(Clone, Serialize)]
pub(crate) struct LemmaTest {
    pub verdict: LemmaVerdict,
    /// The counterexample, or why there is no lemma or no test.
    pub detail: String,
}

#[derive(Clone, Copy, Serialize)]
#[serde(into = "&str")]
pub(crate) enum LemmaVerdict {
    Held,
    Refuted,
    Untested,
    /// The rules already imply the lemma.
    Known,
    /// No lemma could be stated.
    NoLemma,
}

impl From<LemmaVerdict> for &str {
    fn from(verdict: LemmaVerdict) -> Self {
        match verdict {
            LemmaVerdict::Held => "held",
            LemmaVerdict::Refuted => "refuted",
            LemmaVerdict::Untested => "untested",
            LemmaVerdict::Known => "known",
            LemmaVerdict::NoLemma => "none",
        }
    }
}

impl fmt::Display for LemmaVerdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str((*self).into())
    }
}

/// One stuck cast.
#[derive(Serialize)]
pub(crate) struct StuckExample {
    #[serde(flatten)]
    pub pattern: StuckPattern,
    #[serde(flatten)]
    pub test: LemmaTest,
    /// Why the cast is stuck, in the terms of its goal.
    pub reason: String,
}

/// Caches the test of each proposed lemma, since a few lemmas account for most stuck casts.
#[derive(Default)]
pub(super) struct LemmaProposer {
    tests: FxHashMap<String, LemmaTest>,
    /// The rules under which the cached tests were made.
    theory: Weak<Theory>,
}

impl LemmaProposer {
    /// The casts of `normal` that a lemma, an instance or a hypothesis could move.
    pub fn stuck_casts(
        &mut self,
        workspace: &mut Workspace,
        goal: &Goal,
        hyps: &[Hypothesis],
        normal: Term,
        options: &Options,
    ) -> Vec<StuckExample> {
        let casts = stuck::analyze(workspace, hyps, normal);
        let obstacles = casts.iter().filter(|cast| cast.reason.is_obstacle());
        obstacles.map(|cast| self.example(workspace, goal, normal, cast, options)).collect()
    }

    fn example(
        &mut self,
        workspace: &mut Workspace,
        goal: &Goal,
        root: Term,
        cast: &Stuck,
        options: &Options,
    ) -> StuckExample {
        let words = stuck::describe(workspace, root, cast);
        let (statement, test) = match Proposal::new(workspace, goal, root, cast) {
            Ok(proposal) => {
                let text = proposal.text(workspace);
                let theory = Arc::downgrade(&workspace.theory);
                if self.tests.len() > limits::BENCH_ROWS || !self.theory.ptr_eq(&theory) {
                    *self = Self { theory, ..Self::default() };
                }
                let test = self
                    .tests
                    .entry(text.clone())
                    .or_insert_with(|| test_lemma(workspace, &proposal, options));
                (Some(text), test.clone())
            }
            Err(obstacle) => {
                (None, LemmaTest { verdict: LemmaVerdict::NoLemma, detail: obstacle.into() })
            }
        };
        let operator = words.operator.unwrap_or_default();
        let pattern = StuckPattern { from: words.from, to: words.to, operator, statement };
        StuckExample { pattern, test, reason: words.reason }
    }
}

fn test_lemma(workspace: &mut Workspace, proposal: &Proposal, options: &Options) -> LemmaTest {
    let outcome = |verdict, detail: &str| LemmaTest { verdict, detail: detail.to_owned() };
    if let Some(function) = proposal.missing_function {
        let name = workspace.terms.text(function);
        return outcome(LemmaVerdict::Untested, &format!("`{name}` has yet to be defined"));
    }
    if tactic::meet(workspace, &[], proposal.sides, options).is_ok_and(|meeting| meeting.is_met) {
        return outcome(
            LemmaVerdict::Known,
            "the rules already give it, so what blocks the cast is beside it",
        );
    }
    let Workspace { terms, solver, theory, .. } = workspace;
    let statement = proposal.statement(terms);
    match (Sampler { terms, solver, instances: &theory.instances }).test(&statement) {
        Verdict::Refuted(counterexample) => {
            outcome(LemmaVerdict::Refuted, &counterexample.to_string())
        }
        Verdict::Held => outcome(LemmaVerdict::Held, "no random values refute it"),
        Verdict::Untested => outcome(LemmaVerdict::Untested, "its sides cannot be evaluated"),
    }
}
