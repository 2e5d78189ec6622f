//! The e-graph engine: compiles lemmas into `egg::Rewrite`s, saturates with them, extracts by an
//! `egg::CostFunction`, and turns `egg`'s explanation into a proof.

mod builtin;
mod conditions;
mod cost;
mod explain;
mod extract;
mod graph;
mod language;
mod lemma;
mod picture;
mod rewrites;
mod schedule;
mod select;
mod shape;
mod spelling;
mod split;
mod wanted;

use std::mem;
use std::sync::Arc;

use egg::Id;

pub(crate) use cost::FormCost;
pub use cost::{CastCost, Cost};
pub use graph::{Casts, Facts};
pub use language::Node;
pub(crate) use language::Scope;
pub(crate) use picture::{DrawnNode, Picture};
pub(crate) use rewrites::all as all_rewrites;
pub use schedule::Limits;

use explain::Explainer;
use extract::{Choices, extract};
use graph::Graph;
use rewrites::Rewrites;
use schedule::Schedule;

use crate::error::Result;
use crate::proof::RewriteStep;
use crate::rewrite::{Oracle, Workspace};
use crate::term::Term;
use crate::theory::Hypothesis;

/// What the engine keeps in a workspace from one goal to the next.
#[derive(Default)]
struct Kept {
    rewrites: Rewrites,
    /// An analysis has to own its workspace, since the type of a rewrite names the analysis and
    /// rewrites outlive goals. This empty one takes its place meanwhile.
    stand_in: Option<Box<Workspace>>,
}

/// The e-graph of one goal. Terms are added, then saturated together.
pub(crate) struct Saturation<'a> {
    /// Gets its contents back from the graph at the end.
    home: &'a mut Workspace,
    /// `None` only while this is dropped.
    graph: Option<Graph>,
    schedule: Schedule<'a>,
}

impl<'a> Saturation<'a> {
    pub fn new(
        home: &'a mut Workspace,
        hyps: &[Hypothesis],
        limits: Limits,
        with_proof: bool,
    ) -> Self {
        let Kept { rewrites, stand_in } = mem::take(home.kept());
        let mut workspace = stand_in.unwrap_or_else(|| Box::new(Workspace::new(Arc::default())));
        mem::swap(home, &mut workspace);
        let hyps = hyps.iter().map(|hyp| hyp.proposition).collect();
        let mut graph = Graph::new(Casts::new(workspace, hyps));
        if with_proof {
            // Shortening an explanation walks the whole graph. Detours are cut from the flat proof.
            graph = graph.with_explanations_enabled().without_explanation_length_optimization();
        }
        Self { home, graph: Some(graph), schedule: Schedule::new(rewrites, limits) }
    }

    /// Asks `oracle` about each closed condition that neither evaluation nor a hypothesis, as it
    /// stands, meets.
    pub fn with_oracle(mut self, oracle: &'a mut dyn Oracle) -> Self {
        self.schedule.oracle = Some(oracle);
        self.graph().analysis.has_oracle = true;
        self
    }

    fn parts(&mut self) -> (&mut Graph, &mut Schedule<'a>) {
        (self.graph.as_mut().expect("the graph is there until the end"), &mut self.schedule)
    }

    fn graph(&mut self) -> &mut Graph {
        self.parts().0
    }

    pub fn workspace(&mut self) -> &mut Workspace {
        &mut self.graph().analysis.workspace
    }

    fn add(&mut self, term: Term) -> Id {
        graph::add(self.graph(), term, Scope::default())
    }

    /// Adds closed terms, and makes every rewrite that can lead to their normal forms.
    pub fn saturate(&mut self, terms: &[Term]) {
        for &term in terms {
            let size = self.workspace().terms.size(term);
            self.graph().analysis.reserve(size);
            self.add(term);
        }
        let (graph, schedule) = self.parts();
        schedule.run(graph);
    }

    /// Whether the lemmas show two closed terms equal. Before it says no, it also makes the
    /// rewrites that lead away from normal forms.
    pub fn unify(&mut self, a: Term, b: Term) -> bool {
        self.saturate(&[a, b]);
        if self.are_equal(a, b) {
            return true;
        }
        let (graph, schedule) = self.parts();
        graph.analysis.is_comparing = true;
        schedule.enqueue_all(graph);
        schedule.run(graph);
        self.are_equal(a, b)
    }

    /// Whether two terms share a class by now, or have normal forms that differ only by names and η.
    pub fn are_equal(&mut self, a: Term, b: Term) -> bool {
        let (first, second) = (self.add(a), self.add(b));
        self.graph().find(first) == self.graph().find(second) || {
            let (a, b) = (self.extract(a).0, self.extract(b).0);
            self.workspace().terms.same(a, b)
        }
    }

    /// The best form of `term`. A `∀` that no longer uses its variable is still a `∀` in it.
    fn extract(&mut self, term: Term) -> (Term, Choices) {
        let (class, graph) = (self.add(term), self.graph());
        let has_unions = graph.number_of_classes() < graph.analysis.size;
        has_unions.then(|| extract(graph, class)).flatten().unwrap_or((term, Choices::default()))
    }

    /// The normal form of a saturated term and, if the graph was made `with_proof`, the steps to it.
    pub fn normal(&mut self, term: Term) -> Result<(Term, Vec<RewriteStep>)> {
        let (best, choices) = self.extract(term);
        let normal = self.workspace().terms.with_arrows(best);
        if !self.graph().are_explanations_enabled() {
            return Ok((normal, Vec::new()));
        }
        let (graph, schedule) = self.parts();
        Ok((normal, Explainer { graph, oracle: &mut schedule.oracle }.explain(term, &choices)?))
    }

    pub fn hit_limit(&self) -> bool {
        self.schedule.hit_limit
    }

    /// The conditions for want of which a lemma has not fired, those under binders too.
    pub fn open_conditions(&self) -> Vec<Term> {
        self.schedule.waiting.iter().map(|&(_, fact)| fact).collect()
    }

    /// The positions of the hypotheses that have met some condition, in order.
    pub fn used_hypotheses(&self) -> Vec<usize> {
        self.graph.iter().flat_map(|graph| &graph.analysis.used_hyps).copied().collect()
    }

    pub fn nodes(&self) -> usize {
        self.graph.as_ref().map_or(0, |graph| graph.analysis.size)
    }

    /// The graph, with the normal form of `term` marked.
    pub fn picture(&mut self, term: Term) -> Picture {
        let root = self.add(term);
        picture::of(self.graph(), root)
    }
}

impl Drop for Saturation<'_> {
    fn drop(&mut self) {
        let Some(graph) = self.graph.take() else { return };
        let mut workspace = graph.analysis.workspace;
        mem::swap(self.home, &mut workspace);
        let rewrites = mem::take(&mut self.schedule.rewrites);
        *self.home.kept() = Kept { rewrites, stand_in: Some(workspace) };
    }
}
