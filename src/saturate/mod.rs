//! The e-graph engine: it compiles lemmas into `egg::Rewrite`s, saturates a goal with them,
//! extracts the cheapest term, and turns `egg`'s explanation into a proof.
//!
//! # An example
//!
//! Take `↑m + ↑n < 10` in `ℤ`, with `m n : ℕ`. Each rewrite adds a term to an existing class:
//!
//! | the class of | gains | by |
//! |---|---|---|
//! | `↑m + ↑n` | `↑(m + n)` | the move lemma `Nat.cast_add`, from right to left |
//! | `10` in `ℤ` | `↑(10 : ℕ)` | a split, because `Nat.cast_lt` needs a cast from `ℕ` there |
//! | the whole goal | `m + n < 10` in `ℕ` | the elim lemma `Nat.cast_lt` |
//!
//! Then nothing more applies, and `m + n < 10` is extracted because it has no casts.
//!
//! # The rewrites
//!
//! | label | rewrites | example |
//! |---|---|---|
//! | elim | left to right | `↑a < ↑b ⇒ a < b` |
//! | move | right to left, which *pulls* a cast outward; left to right, which *pushes* it inward | `↑a + ↑b ⇔ ↑(a + b)` |
//! | squash | left to right; and right to left, which *splits* a cast in two | `↑↑n ⇔ ↑n`, `↑2 ⇔ 2` |
//!
//! Some rewrites hold back where their result could not help. These guards are part of the
//! rewrites, so a stock `egg::Runner` obeys them too. The normal form is the cheapest term that the
//! guarded rewrites reach.
//!
//! | rewrite | applies | because | see |
//! |---|---|---|---|
//! | split | only where a lemma then matches, or a cast can then be squashed | a cast from every type, everywhere, would multiply the graph | `split_plan::needed` |
//! | split | not for a pull that a pull into a smaller type covers | `↑m + ↑n` need not be tried in `ℤ`, `ℚ` and `ℝ≥0` once it can go to `ℕ` | `SplitPlanner::covers` |
//! | split | not to a cast that is itself a split, unless the goal has that cast | one split would call for the next, in every term that shares the operand | `split_plan::is_split` |
//! | push | only if the cast vanishes at the leaves, or meets an irregular function | any other push would just be pulled back | `searcher::is_worth_pushing` |
//! | pull | not to a second spelling, such as `Int.subNatNat m n`, or `Nat.succ n` where `n + 1` will do | it hides casts or repeats a form, and doubles the terms above it | `spelling::is_unwanted` |
//! | pull | not out of an e-node that is its own operand | once `abs ↑n = ↑n` is known, it would give `↑(abs n)`, `↑(abs (abs n))` and so on | `lemma::is_endless` |
//! | β | only if the applied `λ` has a cast in it | Lean leaves every applied `λ` as it is | `Builtin::may_apply` |
//!
//! Once a guard lets a rewrite through, it does so for good, and so the order of the rewrites does
//! not matter. The exception is `is_endless`: under lemmas that make a term equal to its own
//! operand, the result can depend on which rewrite came first. [`Saturation::shows_equal`] relaxes
//! the guards before it calls two terms different.
//!
//! # The files
//!
//! | part of `egg` | here |
//! |---|---|
//! | `Language` | `language.rs` |
//! | `Analysis` | `analysis.rs`, with `node_table.rs`, `state.rs` and `reason.rs`; `graph.rs` adds terms |
//! | `Searcher` | `searcher.rs` |
//! | `Applier` | `lemma.rs`, with `conditions.rs` and `spelling.rs`; `builtin.rs`, with `split.rs` and `split_plan.rs` |
//! | `Runner` | `schedule.rs`, with `select.rs` and `rewrites.rs` |
//! | `CostFunction`, `Extractor` | `cost.rs`, `extract.rs` |
//! | `Explanation` | `explain/` |

mod analysis;
mod builtin;
mod conditions;
mod cost;
mod explain;
mod extract;
mod graph;
mod language;
mod lemma;
mod node_table;
mod picture;
mod reason;
mod rewrites;
mod schedule;
mod searcher;
mod select;
mod spelling;
mod split;
mod split_plan;
mod state;

use std::mem;
use std::sync::Arc;

use egg::Id;

pub use analysis::{Casts, Facts};
pub(crate) use cost::FormCost;
pub use cost::{CastCost, Cost};
pub use language::Node;
pub(crate) use language::Scope;
pub(crate) use picture::{DrawnNode, Picture};
pub(crate) use rewrites::all as all_rewrites;
pub use schedule::Limits;

use analysis::Graph;
use explain::Explainer;
use extract::{Choices, extract};
use rewrites::Rewrites;
use schedule::Schedule;

use crate::error::Result;
use crate::proof::RewriteStep;
use crate::rewrite::{Oracle, Workspace};
use crate::term::Term;
use crate::theory::Hypothesis;

/// What the engine keeps in a workspace from one goal to the next.
#[derive(Default)]
struct EngineCache {
    rewrites: Rewrites,
    /// An empty workspace, which [`Saturation::new`] swaps for the real one.
    placeholder: Option<Box<Workspace>>,
}

/// The e-graph of one goal. Terms are added, then saturated together.
///
/// The analysis has to own the workspace: the type of a rewrite names the analysis, and rewrites
/// outlive goals, so the analysis can have no lifetime. The workspace is therefore moved into the
/// graph, and moved back when this is dropped.
pub(crate) struct Saturation<'a> {
    /// Where the workspace came from. It holds a placeholder meanwhile.
    borrowed: &'a mut Workspace,
    /// `None` only while this is dropped.
    graph: Option<Graph>,
    schedule: Schedule<'a>,
}

impl<'a> Saturation<'a> {
    /// An empty graph, in which the conditions of lemmas may be met by `hyps`.
    pub fn new(
        borrowed: &'a mut Workspace,
        hyps: &[Hypothesis],
        limits: Limits,
        with_proof: bool,
    ) -> Self {
        let EngineCache { rewrites, placeholder } = mem::take(borrowed.engine_cache());
        let mut workspace = placeholder.unwrap_or_else(|| Box::new(Workspace::new(Arc::default())));
        mem::swap(borrowed, &mut workspace);
        let hyps = hyps.iter().map(|hyp| hyp.proposition).collect();
        let mut graph = Graph::new(Casts::new(workspace, hyps));
        if with_proof {
            // `egg` would walk the whole graph to shorten an explanation. `explain/` cuts detours
            // itself.
            graph = graph.with_explanations_enabled().without_explanation_length_optimization();
        }
        Self { borrowed, graph: Some(graph), schedule: Schedule::new(rewrites, limits) }
    }

    /// Asks `oracle` about each closed condition that neither evaluation nor a hypothesis, as it is
    /// written, meets.
    pub fn with_oracle(mut self, oracle: &'a mut dyn Oracle) -> Self {
        self.schedule.oracle = Some(oracle);
        self.graph().analysis.conditions.has_oracle = true;
        self
    }

    fn graph_and_schedule(&mut self) -> (&mut Graph, &mut Schedule<'a>) {
        (self.graph.as_mut().expect("the graph is there until the end"), &mut self.schedule)
    }

    fn graph(&mut self) -> &mut Graph {
        self.graph_and_schedule().0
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
        let (graph, schedule) = self.graph_and_schedule();
        schedule.run(graph);
    }

    /// Whether the lemmas show two closed terms equal.
    ///
    /// Before it says no, it also makes the rewrites that lead away from normal forms: covered
    /// splits, all pushes and β-steps, and any second spelling that one of the terms has.
    pub fn shows_equal(&mut self, a: Term, b: Term) -> bool {
        self.saturate(&[a, b]);
        if self.are_equal(a, b) {
            return true;
        }
        let (graph, schedule) = self.graph_and_schedule();
        graph.analysis.is_comparing = true;
        schedule.enqueue_all(graph);
        schedule.run(graph);
        self.are_equal(a, b)
    }

    /// Whether two terms share a class by now, or have normal forms that differ only by names and
    /// η.
    pub fn are_equal(&mut self, a: Term, b: Term) -> bool {
        let first = self.add(a);
        let second = self.add(b);
        if self.graph().find(first) == self.graph().find(second) {
            return true;
        }
        let (a, _) = self.extract(a);
        let (b, _) = self.extract(b);
        self.workspace().terms.same(a, b)
    }

    /// The cheapest form of `term`. A `∀` that no longer uses its variable is not yet a `→` in it.
    fn extract(&mut self, term: Term) -> (Term, Choices) {
        let class = self.add(term);
        let graph = self.graph();
        let best = if graph::has_unions(graph) { extract(graph, class) } else { None };
        best.unwrap_or((term, Choices::default()))
    }

    /// The normal form of a saturated term and, if the graph was made `with_proof`, the steps to
    /// it.
    pub fn normal(&mut self, term: Term) -> Result<(Term, Vec<RewriteStep>)> {
        let (best, choices) = self.extract(term);
        let normal = self.workspace().terms.with_arrows(best);
        if !self.graph().are_explanations_enabled() {
            return Ok((normal, Vec::new()));
        }
        let (graph, schedule) = self.graph_and_schedule();
        Ok((normal, Explainer { graph, oracle: &mut schedule.oracle }.explain(term, &choices)?))
    }

    /// Whether saturation was cut short, so that a better form may exist.
    pub fn hit_limit(&self) -> bool {
        self.schedule.hit_limit
    }

    /// The conditions that have stopped a lemma from applying, including those under binders.
    pub fn open_conditions(&self) -> Vec<Term> {
        self.schedule.waiting.iter().map(|&(_, fact)| fact).collect()
    }

    /// The positions of the hypotheses that have met some condition, in order.
    pub fn used_hypotheses(&self) -> Vec<usize> {
        self.graph.iter().flat_map(|graph| &graph.analysis.conditions.used_hyps).copied().collect()
    }

    /// The number of e-nodes.
    pub fn nodes(&self) -> usize {
        self.graph.as_ref().map_or(0, |graph| graph.analysis.activity.nodes)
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
        mem::swap(self.borrowed, &mut workspace);
        let rewrites = mem::take(&mut self.schedule.rewrites);
        *self.borrowed.engine_cache() = EngineCache { rewrites, placeholder: Some(workspace) };
    }
}
