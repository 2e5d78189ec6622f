//! Chooses the rules that are worth searching for at an e-node.

use std::cmp::Reverse;

use egg::Id;
use smallvec::SmallVec;

use super::graph::{Age, Graph, State, state};
use crate::rewrite::{Directed, Root};
use crate::term::{Term, sym};

pub(super) type Rules = SmallVec<[Directed; 4]>;

/// Each operand of a member: its item index and its class.
fn operands(graph: &mut Graph, age: Age) -> SmallVec<[(usize, Id); 4]> {
    let state = graph.analysis.0.borrow();
    let member = state.members[age];
    let indices = state.workspace.terms.operands(member.term).map(|(index, _)| index);
    indices.zip(graph.id_to_node(member.id).operands.iter().copied()).collect()
}

/// Appends the rules of `root` whose anchor fits a `wanted` member of an operand's class.
pub(super) fn anchored_at_members(
    graph: &mut Graph,
    root: Root,
    age: Age,
    mut wanted: impl FnMut(&mut Graph, Age, Term) -> bool,
    rules: &mut Rules,
) {
    for (position, class) in operands(graph, age) {
        let mut seen = SmallVec::<[Term; 4]>::new();
        for inner in graph[class].data.clone() {
            let state = state(graph);
            let member = state.members[inner as usize];
            let head = state.workspace.terms.head(member.term);
            let mut anchors = state.workspace.anchors(root).iter();
            if anchors.any(|anchor| (anchor.position, anchor.head) == (position, head))
                && !seen.contains(&member.skeleton)
                && wanted(graph, inner as Age, head)
            {
                seen.push(member.skeleton);
                let workspace = &mut *self::state(graph).workspace;
                rules.extend_from_slice(workspace.anchored(root, position, member.term));
            }
        }
    }
}

/// The sources of the casts that Lean's second pass would see at a member's operands.
pub(super) fn own_sources(graph: &Graph, age: Age) -> SmallVec<[Term; 4]> {
    let state = graph.analysis.0.borrow();
    let operands = graph.id_to_node(state.members[age].id).operands.iter();
    operands.filter_map(|&id| state.members[state.age_of(id)?].source).collect()
}

/// A cast that an operand has, or can be split into.
#[derive(Clone, Copy, Debug)]
pub(super) struct Source {
    pub position: usize,
    pub from: Term,
    pub to: Term,
    /// The number of types between the two.
    types_above: usize,
    pub is_side_branch: bool,
}

/// The casts that the operands of a member have by themselves, at the positions where `root` has
/// rules anchored at a cast. A numeral counts as a cast from `ℕ`.
pub(super) fn sources(graph: &mut Graph, root: Root, age: Age) -> SmallVec<[Source; 4]> {
    let (mut own, mut with_casts) = (SmallVec::<[Source; 4]>::new(), 0u32);
    for (position, class) in operands(graph, age) {
        let state = &mut *graph.analysis.0.borrow_mut();
        for &inner in &graph[class].data {
            let terms = &mut state.workspace.terms;
            let (from, to) = match *terms.items(state.members[inner as usize].skeleton) {
                [sym::CAST, from, to, _] => (from, to),
                [sym::NUMERAL, _, to] => (sym::NAT, to),
                _ => continue,
            };
            with_casts |= 1u32.checked_shl(position as u32).unwrap_or(0);
            if from != to {
                own.push(Source { position, from, to, types_above: 0, is_side_branch: false });
            }
        }
    }
    let mut sources = SmallVec::<[Source; 4]>::new();
    for anchor in state(graph).workspace.anchors(root) {
        let position = anchor.position;
        let Some(here) = own.iter().find(|source| source.position == position) else { continue };
        if anchor.head == sym::CAST && anchor.casts & !with_casts == 0 {
            for source in own.iter().filter(|source| source.to == here.to) {
                if !sources
                    .iter()
                    .any(|known| (known.position, known.from) == (position, source.from))
                {
                    sources.push(Source { position, ..*source });
                }
            }
        }
    }
    sources
}

/// The number types that everyone expects.
const TOWER: [Term; 5] = [sym::NAT, sym::INT, sym::RAT, sym::REAL, sym::COMPLEX];

pub(super) fn is_in_tower(ty: Term) -> bool {
    TOWER.contains(&ty)
}

/// Whether `via` is worth a split only if that removes a cast: it lies off the tower, which the
/// cast to `to` could climb instead, and the goal has no cast from it. `ℚ≥0` lies between `ℕ` and
/// `ℝ` too, but nobody who writes `↑m / ↑n` wants it there.
pub(super) fn is_side_branch(state: &mut State, via: Term, to: Term) -> bool {
    !is_in_tower(via) && !state.cast_sources.contains(&via) && {
        let between = state.workspace.types_between(sym::NAT, to);
        between.contains(&via)
            && (via == sym::NNRAT || between.into_iter().chain([to]).any(is_in_tower))
    }
}

/// Whether a split through `via` is sure to be one of finitely many. `{x : K // 0 ≤ x}` lies below
/// every ordered `K`, itself included, without end.
pub(super) fn may_route(state: &State, via: Term, to: Term) -> bool {
    let terms = &state.workspace.terms;
    terms.size(via) <= terms.size(to) || state.cast_sources.contains(&via)
}

/// Adds the types that the sources can be split through, and puts the smaller types first and the
/// side branches last.
pub(super) fn with_detours(graph: &mut Graph, sources: &mut SmallVec<[Source; 4]>) {
    let state = state(graph);
    let (own, mut index) = (sources.len(), 0);
    while let Some(&source) = sources.get(index) {
        let between = state.workspace.types_between(source.from, source.to);
        sources[index].types_above = between.len();
        index += 1;
        for via in between.into_iter().filter(|_| index <= own) {
            let is_known =
                sources.iter().any(|known| (known.position, known.from) == (source.position, via));
            if !is_known && may_route(state, via, source.to) {
                sources.push(Source { from: via, ..source });
            }
        }
    }
    for source in sources.iter_mut() {
        source.is_side_branch = is_side_branch(state, source.from, source.to);
    }
    sources.sort_by_key(|source| {
        (source.is_side_branch, Reverse(source.types_above), !is_in_tower(source.from))
    });
}

/// Whether pushing a cast into this member can end without a new cast: all the leaves that the
/// cast would reach are casts, numerals, or terms on which a lemma squashes it.
pub(super) fn absorbs_cast(graph: &mut Graph, age: Age, known: &mut Vec<Option<bool>>) -> bool {
    known.resize(state(graph).members.len(), None);
    if let Some(answer) = known[age] {
        return answer;
    }
    let state = state(graph);
    let (term, workspace) = (state.members[age].term, &*state.workspace);
    let head = workspace.terms.head(term);
    if matches!(head, sym::CAST | sym::NUMERAL) {
        return true;
    }
    // This also ends the recursion in a cyclic class.
    known[age] = Some(false);
    let answer = (head == sym::LAMBDA || workspace.heads.admits_cast(head))
        && operands(graph, age).into_iter().all(|(index, class)| {
            head != sym::LAMBDA && !self::state(graph).workspace.heads.carries(head, index)
                || graph[class]
                    .data
                    .clone()
                    .iter()
                    .any(|&inner| absorbs_cast(graph, inner as Age, known))
        });
    known[age] = Some(answer);
    answer
}
