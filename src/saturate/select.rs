//! Looks up in the index the few rules that can match at an e-node.

use egg::Id;
use smallvec::SmallVec;

use super::graph::{self, Graph};
use crate::rewrite::{DirectedLemma, Root, RuleSet};
use crate::term::{Items, sym};

pub(super) type Rules = SmallVec<[DirectedLemma; 6]>;

/// Where the index has the rules of `set` for an e-node. `None` if it has none, or if they all need a
/// cast where the e-node can have none, as in `x + ↑n`.
pub(super) fn root(graph: &mut Graph, set: RuleSet, id: Id) -> Option<Root> {
    let term = graph.analysis.term(id);
    let root = graph.analysis.workspace.root(set, term)?;
    let workspace = &graph.analysis.workspace;
    let may_be_cast = |class| {
        let mut heads = graph::nodes(graph, class).map(|(_, node)| node.head);
        heads.any(|it| {
            matches!(it, sym::CAST | sym::NUMERAL) || workspace.functions.of(it).is_literal
        })
    };
    let fits = |(position, class)| !workspace.needs_cast(root, position) || may_be_cast(class);
    operands(graph, id).into_iter().all(fits).then_some(root)
}

/// The rules of `root` that need no operand in particular, and those that need one of the operators
/// that `offered` gives for the class of that operand of the e-node.
pub(super) fn rules(
    graph: &mut Graph,
    root: Root,
    id: Id,
    mut offered: impl FnMut(&mut Graph, Id) -> Items,
) -> Rules {
    let mut rules = Rules::from_slice(graph.analysis.workspace.unanchored(root));
    for (position, class) in operands(graph, id) {
        if graph.analysis.workspace.anchors(root).contains(&position) {
            for operator in offered(graph, class) {
                rules
                    .extend_from_slice(graph.analysis.workspace.anchored(root, position, operator));
            }
        }
    }
    rules
}

/// The classes of an e-node's operands, each with its position among the items of the term.
fn operands(graph: &Graph, id: Id) -> SmallVec<[(usize, Id); 4]> {
    let node = graph.id_to_node(id);
    let positions = graph.analysis.workspace.terms.operands(node.operator).map(|it| it.0);
    positions.zip(node.operands.iter().copied()).collect()
}

/// The terms of a class's e-nodes, one for each operator.
pub(super) fn operators(graph: &mut Graph, class: Id) -> Items {
    let (mut seen, mut found) = (Items::new(), Items::new());
    for (id, node) in graph::nodes(graph, class) {
        graph.analysis.work.update(|work| work + 1);
        if !seen.contains(&node.operator) {
            seen.push(node.operator);
            found.push(graph.analysis.term(id));
        }
    }
    found
}
