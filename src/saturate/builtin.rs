//! The rewrites that are no single lemma: casts of numerals, spellings of numerals, and β.

use super::graph::{self, Age, Graph, Why, state};
use crate::term::sym;

/// Merges a cast of a numeral with that numeral. False if the member is no such cast.
pub(super) fn bridge(graph: &mut Graph, age: Age) -> bool {
    let member = state(graph).members[age];
    let Some(cast) = state(graph).workspace.terms.as_cast(member.term) else { return false };
    let class = graph[graph.id_to_node(member.id).operands[0]].data.clone();
    let state = state(graph);
    let bridged = class.iter().find_map(|&inner| {
        let numeral = state.members[inner as usize].term;
        state.workspace.terms.as_numeral(numeral)?;
        let before = state.workspace.terms.cast(cast.from, cast.to, numeral);
        state.workspace.bridge(before).map(|(after, bridge)| (before, after, bridge))
    });
    let Some((before, after, bridge)) = bridged else { return false };
    state.members[age].reducible = true;
    state.late = member.late;
    graph::merge(graph, before, after, member.scope, || Why::Bridge(bridge));
    true
}

/// Merges a numeral in bits with its digits, and an applied `λ` with its reduct. False if the
/// reduct is too large for the graph.
pub(super) fn unfold(graph: &mut Graph, age: Age) -> bool {
    let state = state(graph);
    let (member, terms) = (state.members[age], &mut state.workspace.terms);
    let (after, why) = match terms.head(member.term) {
        sym::APPLY => (terms.reduce(member.term), Why::Beta),
        _ => (terms.fold_bits(member.term), Why::Numeral),
    };
    let Some(after) = after else { return true };
    // Lean leaves an applied `λ` as it is, so the reduct must win by its casts.
    state.late = member.late || matches!(why, Why::Beta);
    state.members[age].reducible |= matches!(why, Why::Numeral);
    let fits = state.workspace.terms.is_within_limits(after);
    if fits {
        graph::merge(graph, member.term, after, member.scope, || why);
    }
    fits
}
