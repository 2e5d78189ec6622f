//! Picks the cheapest term out of a class.
//!
//! `egg::Extractor` finds the same cost, but sweeps all classes in hash order until none improves,
//! which is quadratic in a deep term. This goes depth first from the root, and of two nodes of equal
//! cost keeps the older, so that a goal is not respelled for nothing.

use egg::{CostFunction, Id};

use super::cost::{CastCost, Cost};
use super::graph::{self, Graph};
use crate::term::{Items, Term};

#[derive(Clone, Copy, Default)]
struct Slot {
    /// The cheapest e-node so far.
    best: Option<(Cost, Id)>,
    /// The last sweep that has entered the class.
    entered: u32,
    is_open: bool,
    term: Option<Term>,
}

struct Extractor<'g> {
    graph: &'g Graph,
    /// By the id of a class.
    slots: Vec<Slot>,
    sweep: u32,
    saw_cycle: bool,
    improved: bool,
}

/// The e-node that stands for each class in an extracted term.
#[derive(Default)]
pub(super) struct Choices(Vec<Slot>);

impl Choices {
    pub fn of(&self, graph: &Graph, class: Id) -> Option<Id> {
        let slot = self.0.get(usize::from(graph.find(class)))?;
        slot.term.and(slot.best).map(|(_, id)| id)
    }

    fn build(&mut self, graph: &mut Graph, class: Id) -> Option<Term> {
        let index = usize::from(graph.find(class));
        let Slot { best, term, .. } = self.0[index];
        let (cost, id) = best?;
        // Past this size, costs saturate, and a choice might lead back to its own class.
        if term.is_some() || cost.size == u32::MAX {
            return term;
        }
        let node = graph.id_to_node(id).clone();
        let operands = node.operands.iter().map(|&operand| deeper(|| self.build(graph, operand)));
        let operands: Items = operands.collect::<Option<_>>()?;
        let operator = graph.analysis.as_spelled(node.operator);
        self.0[index].term = Some(graph.analysis.with_operands(operator, operands));
        self.0[index].term
    }
}

/// A path through the graph can be much longer than any term in it is deep.
fn deeper<T>(work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(64 << 10, 4 << 20, work)
}

/// The cheapest term of a class. `None` if it is too large to print.
pub(super) fn extract(graph: &mut Graph, class: Id) -> Option<(Term, Choices)> {
    let slots = vec![Slot::default(); graph.nodes().len()];
    let mut extractor = Extractor { graph, slots, sweep: 0, saw_cycle: true, improved: true };
    // One sweep from the root prices a graph without cycles.
    while extractor.saw_cycle && extractor.improved {
        (extractor.sweep, extractor.saw_cycle, extractor.improved) =
            (extractor.sweep + 1, false, false);
        extractor.price(class);
    }
    let mut choices = Choices(extractor.slots);
    let term = choices.build(graph, class)?;
    graph.analysis.workspace.terms.is_within_limits(term).then_some((term, choices))
}

impl Extractor<'_> {
    /// Whether the class has a cost by now.
    fn price(&mut self, class: Id) -> bool {
        let (graph, index) = (self.graph, usize::from(self.graph.find(class)));
        let slot = &mut self.slots[index];
        if slot.entered == self.sweep {
            self.saw_cycle |= slot.is_open;
            return slot.best.is_some();
        }
        (slot.entered, slot.is_open) = (self.sweep, true);
        for (id, node) in graph::nodes(graph, class) {
            if !node.operands.iter().all(|&operand| deeper(|| self.price(operand))) {
                continue;
            }
            let best = |class| self.slots[usize::from(graph.find(class))].best;
            let operand = |class| best(class).map_or_else(Cost::default, |(cost, _)| cost);
            let offer = (CastCost::new(&graph.analysis).cost(node, operand), id);
            if best(id).is_none_or(|best| offer < best) {
                (self.slots[index].best, self.improved) = (Some(offer), true);
            }
        }
        self.slots[index].is_open = false;
        self.slots[index].best.is_some()
    }
}
