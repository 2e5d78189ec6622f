//! Adds terms of the store to the e-graph, finds them there, and merges them.

use std::sync::LazyLock;

use egg::{Id, Symbol};

use super::analysis::{Graph, record_nodes_below};
use super::language::{Node, Operands, Scope};
use super::reason::UnionReason;
use crate::term::{Items, Term};

/// The name under which [`add_congruent`] makes its unions.
pub(super) static CONGRUENCE: LazyLock<Symbol> = LazyLock::new(|| "by congruence".into());

/// The e-nodes of a class, each with its id and with the operands that it was added with. Unlike
/// `egg`'s own list, this one is complete between rebuilds too.
pub(super) fn nodes(graph: &Graph, class: Id) -> impl Iterator<Item = (Id, &Node)> {
    let first = graph.find(class);
    let next =
        move |&id: &Id| Some(graph.analysis.nodes.next_in_class(id)).filter(|&id| id != first);
    std::iter::successors(Some(first), next).map(|id| (id, graph.id_to_node(id)))
}

/// Adds a term. With explanations on, the id stands for this very term, not just for its class.
pub(super) fn add(graph: &mut Graph, term: Term, scope: Scope) -> Id {
    if let Some(&known) = graph.analysis.nodes.ids.get(&(term, scope)) {
        return known;
    }
    let inner = graph.analysis.scope_within(term, scope);
    let items = graph.analysis.workspace.terms.owned_items(term);
    let mut operands = Operands::new();
    for (index, &item) in items.iter().enumerate() {
        if !graph.analysis.workspace.terms.is_fixed(items[0], index) {
            operands.push(add(graph, item, inner));
        }
    }
    let node = graph.analysis.node(term, scope, operands);
    graph.analysis.nodes.adding = Some((term, scope));
    let id = graph.add_uncanonical(node);
    graph.analysis.nodes.adding = None;
    record_nodes_below(graph, graph.nodes().len());
    graph.analysis.nodes.ids.insert((term, scope), id);
    id
}

/// The class of a term, if the graph has it.
pub(super) fn lookup(graph: &mut Graph, term: Term, scope: Scope) -> Option<Id> {
    let inner = graph.analysis.scope_within(term, scope);
    let operands: Items =
        graph.analysis.workspace.terms.operands(term).map(|(_, operand)| operand).collect();
    let operands =
        operands.into_iter().map(|it| lookup(graph, it, inner)).collect::<Option<_>>()?;
    let node = graph.analysis.node(term, scope, operands);
    graph.lookup(node)
}

/// Adds two terms in the scope of the e-node `at`, and merges their classes by the rewrite `name`.
/// Returns whether that changed the graph.
pub(super) fn merge(
    graph: &mut Graph,
    at: Id,
    [before, after]: [Term; 2],
    name: Symbol,
    reason: impl FnOnce() -> UnionReason,
) -> bool {
    if !graph.analysis.workspace.terms.is_within_limits(after) {
        graph.analysis.activity.has_overgrown = true;
        return false;
    }
    graph.analysis.nodes.end_goal();
    graph.analysis.activity.applied += 1;
    let scope = graph.analysis.scope(at);
    let [from, to] = [before, after].map(|term| add(graph, term, scope));
    if graph.find(from) == graph.find(to) {
        return false;
    }
    if graph.are_explanations_enabled() {
        graph.analysis.reasons.entry((before, after)).or_insert_with(reason);
    }
    graph.union_trusted(from, to, name)
}

/// Adds `term` to the class of the e-node `id`, to which it must be congruent: it has the same
/// operator, and operands from the same classes. Between rebuilds, `egg` may not see that itself.
pub(super) fn add_congruent(graph: &mut Graph, id: Id, term: Term) {
    if term != graph.analysis.term(id) {
        let twin = add(graph, term, graph.analysis.scope(id));
        debug_assert_eq!(graph.id_to_node(twin).head, graph.id_to_node(id).head);
        if graph.find(twin) != graph.find(id) {
            graph.union_trusted(id, twin, *CONGRUENCE);
        }
    }
}

/// Whether any two classes have been merged.
pub(super) fn has_unions(graph: &Graph) -> bool {
    graph.number_of_classes() < graph.analysis.activity.nodes
}
