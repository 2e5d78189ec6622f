//! Picks the normal form out of a class.
//!
//! `egg`'s extractor prices a node by its operator alone, and breaks ties by hash order. This
//! cost needs to know which lemmas rewrite a node, and ties must not depend on the process.

use egg::Id;

use super::graph::{Age, Graph, State};
use crate::term::Term;

/// Compared field by field. Each is a sum over the term's nodes, so the cost is monotone.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Cost {
    casts: u32,
    /// Nodes that an elim, move or squash lemma would rewrite in its normalizing direction. This
    /// prefers `↑(-x)` to `-↑x`, and an operation in `ℤ` to the same in `ℝ`.
    reducible: u32,
    /// Nodes that only a lemma of lower priority, or a step that Lean does not take, produced.
    late: u32,
    size: u32,
}

impl Cost {
    fn plus(self, other: Self) -> Self {
        Self {
            casts: self.casts.saturating_add(other.casts),
            reducible: self.reducible.saturating_add(other.reducible),
            late: self.late.saturating_add(other.late),
            size: self.size.saturating_add(other.size),
        }
    }
}

#[derive(Clone, Copy, Default)]
struct Slot {
    /// The cheapest member so far. Of equally cheap ones, the oldest.
    best: Option<(Cost, Age)>,
    /// The last sweep that has entered the class.
    entered: u32,
    is_open: bool,
    term: Option<Term>,
}

struct Extractor<'g, 'a> {
    graph: &'g Graph<'a>,
    state: std::cell::RefMut<'g, State<'a>>,
    /// By the id of a class.
    slots: Vec<Slot>,
    sweep: u32,
    saw_cycle: bool,
    improved: bool,
}

/// The member that stands for each class in an extracted term.
#[derive(Default)]
pub(super) struct Choices(Vec<Slot>);

impl Choices {
    pub fn of(&self, graph: &Graph, class: Id) -> Option<Age> {
        let slot = self.0.get(usize::from(graph.find(class)))?;
        slot.term.and(slot.best).map(|(_, age)| age)
    }
}

/// The cheapest term of a class. `None` if it is too large to print.
pub(super) fn extract(graph: &Graph, class: Id) -> Option<(Term, Choices)> {
    let (state, slots) =
        (graph.analysis.0.borrow_mut(), vec![Slot::default(); graph.nodes().len()]);
    let mut extractor =
        Extractor { graph, state, slots, sweep: 0, saw_cycle: true, improved: true };
    // One sweep from the root prices a graph without cycles.
    while extractor.saw_cycle && extractor.improved {
        (extractor.sweep, extractor.saw_cycle, extractor.improved) =
            (extractor.sweep + 1, false, false);
        extractor.price(class);
    }
    let term = extractor
        .build(class)
        .filter(|&term| extractor.state.workspace.terms.is_within_limits(term))?;
    Some((term, Choices(extractor.slots)))
}

impl Extractor<'_, '_> {
    fn price(&mut self, class: Id) -> Option<Cost> {
        let (graph, index) = (self.graph, usize::from(self.graph.find(class)));
        let slot = &mut self.slots[index];
        if slot.entered == self.sweep {
            self.saw_cycle |= slot.is_open;
            return slot.best.map(|(cost, _)| cost);
        }
        (slot.entered, slot.is_open) = (self.sweep, true);
        for &age in &graph[class].data {
            let member = self.state.members[age as usize];
            let own = Cost {
                casts: self.state.workspace.terms.counts_as_cast(member.term).into(),
                reducible: member.reducible.into(),
                late: member.late.into(),
                size: 1,
            };
            let mut operands = graph.id_to_node(member.id).operands.iter();
            let total = operands.try_fold(own, |sum, &operand| {
                // A path through the graph can be much longer than any term in it is deep.
                let cost = stacker::maybe_grow(64 << 10, 4 << 20, || self.price(operand))?;
                Some(sum.plus(cost))
            });
            let best = &mut self.slots[index].best;
            if let Some(total) =
                total.filter(|&total| best.is_none_or(|best| (total, age as Age) < best))
            {
                *best = Some((total, age as Age));
                self.improved = true;
            }
        }
        self.slots[index].is_open = false;
        self.slots[index].best.map(|(cost, _)| cost)
    }

    fn build(&mut self, class: Id) -> Option<Term> {
        let (graph, index) = (self.graph, usize::from(self.graph.find(class)));
        let Slot { best, term, .. } = self.slots[index];
        let (cost, age) = best?;
        // Past this size, costs saturate, and a choice might lead back to its own class.
        if term.is_some() || cost.size == u32::MAX {
            return term;
        }
        let member = self.state.members[age];
        let mut items = self.state.workspace.terms.owned_items(member.term);
        let mut operands = graph.id_to_node(member.id).operands.iter();
        for index in 1..items.len() {
            if !self.state.workspace.terms.is_fixed(items[0], index) {
                items[index] = self.build(*operands.next()?)?;
            }
        }
        let term =
            if items.is_empty() { member.term } else { self.state.workspace.terms.list(&items) };
        self.slots[index].term = Some(term);
        Some(term)
    }
}
