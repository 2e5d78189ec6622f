//! The e-graph engine: saturates with the lemmas, extracts by their labels, explains the result.

mod apply;
mod builtin;
mod dot;
mod explain;
mod extract;
mod graph;
mod language;
mod schedule;
mod search;
mod select;
pub(crate) mod stock;
mod visit;

use egg::Id;

use extract::{Choices, extract};
use graph::{Graph, state};
use language::Scope;
use schedule::Scheduler;

use crate::error::Result;
use crate::proof::Rewrite;
use crate::rewrite::{Oracle, Workspace};
use crate::term::Term;
use crate::theory::Hypothesis;

/// The bounds on one goal's e-graph. A goal that reaches one gets its best form so far.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// The number of e-nodes. `None` allows 50,000 and eight for each of the goal's own, up to a
    /// million.
    pub nodes: Option<usize>,
    /// The number of iterations. Each applies all the rewrites that it can, then merges the
    /// classes that have become congruent. Few goals need more than two.
    pub iterations: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self { nodes: None, iterations: 100 }
    }
}

/// The e-graph of one goal. Terms are added, then saturated together.
pub(crate) struct Saturation<'a> {
    graph: Graph<'a>,
    scheduler: Scheduler,
}

impl<'a> Saturation<'a> {
    pub fn new(
        workspace: &'a mut Workspace,
        hyps: &'a [Hypothesis],
        limits: Limits,
        with_proof: bool,
    ) -> Self {
        Self { graph: graph::new(workspace, hyps, with_proof), scheduler: Scheduler::new(limits) }
    }

    /// Lets `oracle` meet the conditions that are no hypothesis.
    pub fn with_oracle(mut self, oracle: &'a mut dyn Oracle) -> Self {
        state(&mut self.graph).oracle = Some(oracle);
        self
    }

    /// The conditions for want of which a rule may not have fired.
    pub fn open_conditions(&self) -> Vec<Term> {
        self.graph.analysis.0.borrow().open.clone()
    }

    /// The hypotheses that met a condition.
    pub fn used_hypotheses(&self) -> Vec<usize> {
        self.graph.analysis.0.borrow().used.clone()
    }

    pub fn workspace(&mut self) -> &mut Workspace {
        state(&mut self.graph).workspace
    }

    fn add(&mut self, term: Term) -> Id {
        graph::add(&mut self.graph, term, Scope::default())
    }

    /// Adds closed terms, and makes every rewrite that can lead to their normal forms.
    pub fn saturate(&mut self, terms: &[Term]) {
        for &term in terms {
            let size = self.workspace().terms.size(term);
            state(&mut self.graph).reserve(size);
            self.add(term);
        }
        self.scheduler.run(&mut self.graph);
    }

    /// Whether the lemmas show two closed terms equal. Before it says no, it also makes the
    /// rewrites that lead away from normal forms, after which it no longer extracts Lean's.
    pub fn unify(&mut self, a: Term, b: Term) -> bool {
        self.saturate(&[a, b]);
        if self.are_equal(a, b) {
            return true;
        }
        self.scheduler.exhaust();
        self.scheduler.run(&mut self.graph);
        self.are_equal(a, b)
    }

    /// Whether two terms share a class by now, or have normal forms that differ only by η.
    pub fn are_equal(&mut self, a: Term, b: Term) -> bool {
        let (first, second) = (self.add(a), self.add(b));
        self.graph.find(first) == self.graph.find(second) || {
            let (a, b) = (self.extract(a).0, self.extract(b).0);
            self.workspace().terms.same(a, b)
        }
    }

    /// The best form of `term`. A `∀` that no longer uses its variable is still a `∀` in it.
    fn extract(&mut self, term: Term) -> (Term, Choices) {
        let class = self.add(term);
        extract(&self.graph, class).unwrap_or((term, Choices::default()))
    }

    /// The normal form of a saturated term and, if the graph was made `with_proof`, the steps to it.
    pub fn normal(&mut self, term: Term) -> Result<(Term, Vec<Rewrite>)> {
        let (best, choices) = self.extract(term);
        let normal = self.workspace().terms.with_arrows(best);
        if !self.graph.are_explanations_enabled() {
            return Ok((normal, Vec::new()));
        }
        Ok((normal, explain::explain(&mut self.graph, term, &choices)?))
    }

    pub fn hit_limit(&self) -> bool {
        self.scheduler.hit_limit || self.scheduler.dropped_rewrite
    }

    pub fn nodes(&self) -> usize {
        self.graph.analysis.0.borrow().members.len()
    }

    /// The graph in Graphviz's DOT language, with the normal form of `term` marked.
    pub fn dot(&mut self, term: Term) -> String {
        let root = self.add(term);
        dot::draw(&self.graph, root)
    }
}
