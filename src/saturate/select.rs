//! Looks up the lemmas that can match at an e-node, and the splits that they need.

use egg::Id;
use smallvec::SmallVec;

use super::cost::rank;
use super::graph::{self, Graph};
use super::language::Operands;
use super::shape;
use crate::rewrite::{Anchor, Directed, Root, RuleSet, Types, Workspace};
use crate::term::{Cast, Items, Term, Terms, sym};

pub(super) type Rules = SmallVec<[Directed; 4]>;

/// E-nodes, each with the type to split it through.
pub(super) type Splits = SmallVec<[(Id, Term); 4]>;

/// An elim lemma, or a move lemma from right to left, at the types of one e-node.
#[derive(Clone, Copy)]
pub(super) struct Lift {
    pub rule: Directed,
    /// The first cast of its pattern.
    pub cast: Option<Cast>,
    /// Whether it asks for a numeral as such, as a lemma about `↑n + 1` does.
    pub has_numeral: bool,
    /// Whether it only spells the operation in another way, as `Int.subNatNat` does.
    pub is_spelling: bool,
}

/// The class of item `position` of an e-node.
fn operand(graph: &Graph, id: Id, position: usize) -> Option<Id> {
    let node = graph.id_to_node(id);
    let mut operands = graph.analysis.workspace.terms.operands(node.operator).zip(&node.operands);
    operands.find(|((index, _), _)| *index == position).map(|(_, &class)| class)
}

/// The terms of a class's e-nodes that `wanted` accepts, one for each operator.
fn operators(graph: &Graph, class: Id, wanted: impl Fn(Id, Term) -> bool) -> Items {
    let (mut seen, mut found) = (Items::new(), Items::new());
    for (id, node) in graph::nodes(graph, class) {
        graph.analysis.work.update(|work| work + 1);
        if wanted(id, node.head) && !seen.contains(&node.operator) {
            seen.push(node.operator);
            found.push(graph.analysis.term(id));
        }
    }
    found
}

/// The rules of `root` that have no anchor, or one that is in an operand's class and is `wanted`.
fn anchored(graph: &mut Graph, root: Root, id: Id, wanted: impl Fn(Term) -> bool) -> Rules {
    let mut rules = Rules::from_slice(graph.analysis.workspace.unanchored(root));
    let mut last = None;
    for at in 0..graph.analysis.workspace.anchors(root).len() {
        let Anchor { position, is_cast, .. } = graph.analysis.workspace.anchors(root)[at];
        if is_cast && !wanted(sym::CAST) || last.replace(position) == Some(position) {
            continue;
        }
        let Some(class) = operand(graph, id, position) else { continue };
        for term in operators(graph, class, |_, head| wanted(head)) {
            rules.extend_from_slice(graph.analysis.workspace.anchored(root, position, term));
        }
    }
    rules
}

/// The move and squash lemmas at an e-node, in order of rank.
pub(super) fn downward(graph: &mut Graph, id: Id, skips_numerals: bool) -> Rules {
    let term = graph.analysis.term(id);
    let Some(root) = graph.analysis.workspace.root(RuleSet::Down, term) else {
        return Rules::new();
    };
    let mut rules = anchored(graph, root, id, |head| !(skips_numerals && head == sym::NUMERAL));
    rules.sort_unstable_by_key(|rule| rule.rank);
    rules
}

/// The lifts at an e-node, for every type that its operands can be casts from. Spellings and those
/// that ask for a numeral come last, and otherwise the smaller types first.
pub(super) fn upward(graph: &mut Graph, id: Id) -> SmallVec<[Lift; 6]> {
    let term = graph.analysis.term(id);
    let Some(root) = graph.analysis.workspace.root(RuleSet::Up, term) else {
        return SmallVec::new();
    };
    let mut rules = anchored(graph, root, id, |head| head != sym::CAST);
    let (mut casts, mut with_casts) = (SmallVec::<[(usize, Items); 2]>::new(), 0u32);
    let node = graph.id_to_node(id);
    for ((position, _), &class) in graph.analysis.workspace.terms.operands(term).zip(&node.operands)
    {
        let found =
            operators(graph, class, |id, _| graph.analysis.ends(graph.analysis.term(id)).is_some());
        if !found.is_empty() {
            with_casts |= 1u32.checked_shl(position as u32).unwrap_or(0);
            casts.push((position, found));
        }
    }
    for (position, terms) in casts {
        let analysis = &mut graph.analysis;
        let fits =
            |it: &Anchor| it.position == position && it.is_cast && it.casts & !with_casts == 0;
        let Some((_, to)) =
            analysis.ends(terms[0]).filter(|_| analysis.workspace.anchors(root).iter().any(fits))
        else {
            continue;
        };
        let mut sources = Types::new();
        terms.into_iter().for_each(|term| analysis.possible_sources(term, &mut sources));
        for from in sources {
            let cast = analysis.workspace.terms.cast(from, to, sym::HOLE);
            rules.extend_from_slice(analysis.workspace.anchored(root, position, cast));
        }
    }
    let Workspace { terms, heads, .. } = &*graph.analysis.workspace;
    let lift = |rule: Directed| Lift {
        rule,
        cast: first_cast(terms, rule.from),
        has_numeral: terms.operands(rule.from).any(|(_, it)| terms.head(it) == sym::NUMERAL),
        is_spelling: terms
            .as_cast(rule.to)
            .is_some_and(|it| heads.of(terms.head(it.operand)).spells_in.is_some()),
    };
    let mut lifts: SmallVec<[Lift; 6]> = rules.into_iter().map(lift).collect();
    lifts.sort_by_key(|it| {
        (it.is_spelling, it.has_numeral, it.cast.map(|cast| rank(cast.from)), it.rule.rank)
    });
    lifts
}

fn first_cast(terms: &Terms, pattern: Term) -> Option<Cast> {
    terms.operands(pattern).find_map(|(_, it)| terms.as_cast(it).or_else(|| first_cast(terms, it)))
}

/// Notes the splits that give the operands of an e-node the casts that `pattern` has. False if some
/// operand cannot have its cast.
pub(super) fn splits_for(graph: &mut Graph, pattern: Term, id: Id, splits: &mut Splits) -> bool {
    let terms = &graph.analysis.workspace.terms;
    let parts: Items = terms.operands(pattern).map(|(_, part)| part).collect();
    let classes = Operands::from_slice(&graph.id_to_node(id).operands);
    parts.into_iter().zip(classes).all(|(part, class)| splits_in(graph, part, class, splits))
}

fn splits_in(graph: &mut Graph, pattern: Term, class: Id, splits: &mut Splits) -> bool {
    let terms = &mut graph.analysis.workspace.terms;
    if !shape::is_rigid(terms, pattern) || terms.casts(pattern) == 0 {
        return true;
    }
    let via = terms.as_cast(pattern).map(|cast| cast.from).filter(|&from| !terms.has_meta(from));
    let (head, via) = (terms.head(pattern), via.map(|via| terms.canonical(via)));
    let mut ids: Operands = graph::nodes(graph, class).map(|(id, _)| id).collect();
    graph.analysis.work.update(|work| work + ids.len());
    ids.sort_unstable();
    let (mut is_there, mut fits, mut has_constant) = (false, false, false);
    for &id in &ids {
        let (term, known) = (graph.analysis.term(id), splits.len());
        let terms = &mut graph.analysis.workspace.terms;
        let source = terms.as_cast(term).map(|cast| terms.canonical(cast.from));
        if terms.head(term) == head && (via.is_none() || via == source) {
            is_there = true;
            has_constant |=
                graph.id_to_node(id).operands.iter().any(|&it| graph[it].data.constant.is_some());
            match splits_for(graph, pattern, id, splits) {
                true => fits = true,
                false => splits.truncate(known),
            }
        }
    }
    // η may yet match a binder with what is none.
    let Some(via) = via else {
        return fits || !is_there && matches!(head, sym::LAMBDA | sym::FORALL);
    };
    // A cast that is there stands for all splits but that of a numeral: `1` may be `↑(toNat 1)`.
    let analysis = &mut graph.analysis;
    let id = ids.into_iter().find(|&id| {
        let term = analysis.term(id);
        (!is_there || !has_constant && analysis.workspace.terms.head(term) == sym::NUMERAL)
            && analysis.can_split(term, via)
    });
    splits.extend(id.map(|id| (id, via)));
    fits || id.is_some()
}
