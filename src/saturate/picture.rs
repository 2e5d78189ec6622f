//! An e-graph as plain data, for drawing.

use egg::Id;

use super::analysis::Graph;
use super::extract::extract;
use super::graph;
use crate::term::Term;

/// The classes of an e-graph. A class is named by its position among them.
pub(crate) struct Picture {
    /// In the order of their oldest e-nodes.
    pub classes: Vec<Vec<DrawnNode>>,
    pub root: usize,
}

pub(crate) struct DrawnNode {
    /// The term with a hole for each operand.
    pub operator: Term,
    /// The classes of its operands.
    pub operands: Vec<usize>,
    /// Whether it is a part of the term that is extracted from the root.
    pub is_chosen: bool,
}

pub(super) fn of(graph: &mut Graph, root: Id) -> Picture {
    let choices = extract(graph, root).map(|(_, choices)| choices).unwrap_or_default();
    let graph = &*graph;
    let oldest = |class: Id| graph::nodes(graph, class).fold(class, |old, (id, _)| old.min(id));
    let mut order: Vec<Id> = graph.classes().map(|class| oldest(class.id)).collect();
    order.sort_unstable();
    let index = |class: Id| order.binary_search(&oldest(class)).unwrap_or_default();
    let nodes = |&class: &Id| {
        let chosen = choices.of(graph, class);
        let drawn = graph::nodes(graph, class).map(|(id, node)| DrawnNode {
            operator: node.operator,
            operands: node.operands.iter().map(|&operand| index(operand)).collect(),
            is_chosen: chosen == Some(id),
        });
        drawn.collect()
    };
    Picture { classes: order.iter().map(nodes).collect(), root: index(root) }
}
