//! Looks up in the rule index the few rules that can match at an e-node.
//!
//! The index takes one term, but an e-node stands for many: each of its operands is a class. So the
//! index is asked once for each operator in the class of an operand.

use egg::Id;
use smallvec::SmallVec;

use super::analysis::Graph;
use super::graph;
use crate::rewrite::{DirectedLemma, RootId, RuleSet};
use crate::term::Items;

pub(super) type Rules = SmallVec<[DirectedLemma; 6]>;

/// The rules of `set` for the operator of an e-node. `None` if there are none, or if they all need
/// a cast at an operand that cannot have one, such as the `x` in `x + ↑n`.
pub(super) fn root(graph: &mut Graph, set: RuleSet, id: Id) -> Option<RootId> {
    let term = graph.analysis.term(id);
    let root = graph.analysis.workspace.root(set, term)?;
    let workspace = &graph.analysis.workspace;
    let may_be_cast = |class| {
        graph::nodes(graph, class).any(|(_, node)| {
            node.is_cast_or_numeral() || workspace.functions.of(node.head).is_literal
        })
    };
    let fits = |(position, class)| !workspace.needs_cast(root, position) || may_be_cast(class);
    operands(graph, id).into_iter().all(fits).then_some(root)
}

/// The rules of `root` that may match at the e-node `id`: those without a key, and those whose key
/// is among the `operators_of` the class at that position.
pub(super) fn rules(
    graph: &mut Graph,
    root: RootId,
    id: Id,
    mut operators_of: impl FnMut(&mut Graph, Id) -> Items,
) -> Rules {
    let mut rules = Rules::from_slice(graph.analysis.workspace.unkeyed(root));
    for (position, class) in operands(graph, id) {
        if graph.analysis.workspace.key_positions(root).contains(&position) {
            for operator in operators_of(graph, class) {
                rules.extend_from_slice(graph.analysis.workspace.keyed(root, position, operator));
            }
        }
    }
    rules
}

/// The classes of an e-node's operands, each with its position among the items of the term.
fn operands(graph: &Graph, id: Id) -> SmallVec<[(usize, Id); 4]> {
    let node = graph.id_to_node(id);
    let positions =
        graph.analysis.workspace.terms.operands(node.operator).map(|(position, _)| position);
    positions.zip(node.operands.iter().copied()).collect()
}

/// One term of `class` for each operator that the class has.
pub(super) fn operators(graph: &mut Graph, class: Id) -> Items {
    let mut seen = Items::new();
    let mut found = Items::new();
    for (id, node) in graph::nodes(graph, class) {
        graph.analysis.activity.add_work(1);
        if !seen.contains(&node.operator) {
            seen.push(node.operator);
            found.push(graph.analysis.term(id));
        }
    }
    found
}
