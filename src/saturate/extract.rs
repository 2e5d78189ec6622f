//! Picks the cheapest term out of a class.
//!
//! `egg::Extractor` finds the same cost, but it sweeps all classes in hash order until none
//! improves, which takes quadratic time on a deep term. This extractor goes depth first from the
//! root, and sweeps again only if it has met a cycle. Of two e-nodes of equal cost it keeps the
//! older, so that a goal is not respelled for nothing.

use egg::{CostFunction, Id};

use super::analysis::Graph;
use super::cost::{CastCost, Cost};
use super::graph;
use crate::term::{Items, Term};

/// What extraction knows about one class.
#[derive(Clone, Copy, Default)]
struct ClassChoice {
    /// The cheapest e-node so far.
    best: Option<(Cost, Id)>,
    /// The last sweep that has entered the class.
    last_sweep: u32,
    /// Whether the search is inside the class right now. Reaching it again then closes a cycle.
    is_on_path: bool,
    /// The extracted term, once it has been built.
    term: Option<Term>,
}

struct Extractor<'g> {
    graph: &'g Graph,
    /// By the id of a class.
    classes: Vec<ClassChoice>,
    sweep: u32,
    saw_cycle: bool,
    improved: bool,
}

/// The e-node that stands for each class in an extracted term.
#[derive(Default)]
pub(super) struct Choices(Vec<ClassChoice>);

impl Choices {
    /// The e-node that was chosen for `class`, if the class is a part of the extracted term.
    pub fn of(&self, graph: &Graph, class: Id) -> Option<Id> {
        let choice = self.0.get(usize::from(graph.find(class)))?;
        choice.term.and(choice.best).map(|(_, id)| id)
    }

    /// Builds the term of the cheapest e-nodes, from `class` down.
    fn build(&mut self, graph: &mut Graph, class: Id) -> Option<Term> {
        let index = usize::from(graph.find(class));
        let ClassChoice { best, term, .. } = self.0[index];
        let (cost, id) = best?;
        // At this size the sums have overflowed, and the choices might form a cycle.
        if term.is_some() || cost.size == u32::MAX {
            return term;
        }
        let node = graph.id_to_node(id).clone();
        let operands = node.operands.iter().map(|&operand| deeper(|| self.build(graph, operand)));
        let operands: Items = operands.collect::<Option<_>>()?;
        self.0[index].term = Some(graph.analysis.spelled_term(node.operator, operands));
        self.0[index].term
    }
}

/// Grows the stack if need be. A path through the graph can be far longer than any term is deep.
fn deeper<T>(work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(64 << 10, 4 << 20, work)
}

/// The cheapest term of a class. `None` if it is too large to print.
pub(super) fn extract(graph: &mut Graph, class: Id) -> Option<(Term, Choices)> {
    let classes = vec![ClassChoice::default(); graph.nodes().len()];
    let mut extractor = Extractor { graph, classes, sweep: 0, saw_cycle: true, improved: true };
    // One sweep is enough for a graph without cycles.
    while extractor.saw_cycle && extractor.improved {
        extractor.sweep += 1;
        extractor.saw_cycle = false;
        extractor.improved = false;
        extractor.find_cost(class);
    }
    let mut choices = Choices(extractor.classes);
    let term = choices.build(graph, class)?;
    graph.analysis.workspace.terms.is_within_limits(term).then_some((term, choices))
}

impl Extractor<'_> {
    /// Updates the cheapest e-node of `class` and of all below it. Returns whether the class has
    /// one.
    fn find_cost(&mut self, class: Id) -> bool {
        let graph = self.graph;
        let index = usize::from(graph.find(class));
        let choice = &mut self.classes[index];
        if choice.last_sweep == self.sweep {
            self.saw_cycle |= choice.is_on_path;
            return choice.best.is_some();
        }
        choice.last_sweep = self.sweep;
        choice.is_on_path = true;
        for (id, node) in graph::nodes(graph, class) {
            if !node.operands.iter().all(|&operand| deeper(|| self.find_cost(operand))) {
                continue;
            }
            let best = |class| self.classes[usize::from(graph.find(class))].best;
            let operand = |class| best(class).map_or_else(Cost::default, |(cost, _)| cost);
            let candidate = (CastCost::new(&graph.analysis).cost(node, operand), id);
            if best(id).is_none_or(|best| candidate < best) {
                self.classes[index].best = Some(candidate);
                self.improved = true;
            }
        }
        self.classes[index].is_on_path = false;
        self.classes[index].best.is_some()
    }
}
