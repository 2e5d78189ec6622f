//! Splits: writes a cast or a numeral as a cast from another type, so that a lemma can match it.
//!
//! A split is a squash lemma from right to left. It alone has to choose a type, and it chooses among
//! finitely many: those that the goal casts from, and those that the squash lemmas name on the way.
//! [`wanted`](super::wanted) says which splits are made.

use std::sync::LazyLock;

use egg::{Id, Symbol};

use super::graph::{self, Casts, Graph, Reason};
use crate::rewrite::{RuleSet, Types};
use crate::term::{Term, sym};

/// The name of the rewrite.
pub(super) static NAME: LazyLock<Symbol> = LazyLock::new(|| "split".into());

/// How a term is a cast from some type.
enum Split {
    /// The cast that a squash lemma turns into the term.
    Unsquashed(Term, Reason),
    /// The cast of a numeral.
    Numeral(Term, Reason),
}

impl Casts {
    /// The two types of a cast. A numeral counts as a cast from `ℕ`, as in Lean's first pass, and so
    /// does another literal, such as `1.5` or `⊤`.
    pub(super) fn ends(&self, term: Term) -> Option<(Term, Term)> {
        let (terms, heads) = (&self.workspace.terms, &self.workspace.functions);
        match *terms.items(term) {
            [sym::CAST, from, to, _] => (from != to).then_some((from, to)),
            [sym::NUMERAL, _, ty] => Some((sym::NAT, ty)),
            [head, ty, ..] if heads.of(head).is_literal && terms.is_fixed(head, 1) => {
                let is_closed = |(_, it)| !terms.has_local(it) && terms.loose(it) == 0;
                terms.operands(term).all(is_closed).then_some((sym::NAT, ty))
            }
            _ => None,
        }
    }

    /// The types that a cast or a literal is a cast from, or can be split through.
    pub(super) fn possible_sources(&mut self, term: Term) -> Types {
        let Some((from, to)) = self.ends(term) else { return Types::new() };
        let workspace = &mut *self.workspace;
        let [from, to] = [from, to].map(|ty| workspace.terms.canonical(ty));
        let mut types = workspace.types_between(from, to);
        types.insert_many(0, (from != to).then_some(from));
        let is_routed = workspace.terms.head(term) == sym::CAST
            || workspace.numeral_as_cast(sym::NAT, term).is_some();
        if !is_routed {
            types.retain(|via| self.split(term, *via).is_some());
        }
        for index in 0..self.sources.len() {
            let via = self.sources[index];
            if via != to && !types.contains(&via) && self.split(term, via).is_some() {
                types.push(via);
            }
        }
        types
    }

    /// The first step from `term` to a cast from `via`.
    fn split(&mut self, term: Term, via: Term) -> Option<Split> {
        let (from, to) = self.ends(term)?;
        let workspace = &mut *self.workspace;
        let canonical = [from, to].map(|ty| workspace.terms.canonical(ty));
        let chain = workspace.split_lemma(canonical[0], via, canonical[1]);
        let mut items = workspace.terms.owned_items(term);
        match items[0] {
            sym::CAST => {
                let lemma = chain?;
                let inner = workspace.terms.cast(from, via, items[3]);
                Some(Split::Unsquashed(workspace.terms.cast(via, to, inner), Reason::Split(lemma)))
            }
            sym::NUMERAL => {
                // The paper's route for a numeral leads through ℕ.
                let natural = chain.and_then(|_| workspace.numeral_as_cast(sym::NAT, term));
                let (cast, bridge) = natural.or_else(|| workspace.numeral_as_cast(via, term))?;
                Some(Split::Numeral(cast, Reason::Bridge(bridge)))
            }
            _ => {
                items[1] = via;
                let inner = workspace.terms.list(&items);
                let cast = workspace.terms.cast(via, to, inner);
                let rule = workspace.rule_between(RuleSet::Squash, cast, term)?;
                workspace
                    .has_cast(via, to)
                    .then_some(Split::Unsquashed(cast, Reason::Split(rule.lemma)))
            }
        }
    }
}

/// Adds a cast from `via` to the class of the e-node `id`. False if that changes nothing.
pub(super) fn apply(graph: &mut Graph, id: Id, via: Term) -> bool {
    let (mut term, mut has_changed) = (graph.analysis.term(id), false);
    if !graph.analysis.splits.insert((id, via)) {
        return false;
    }
    while let Some(split) = graph.analysis.split(term, via) {
        let (cast, sides, reason) = match split {
            Split::Unsquashed(cast, reason) => (cast, [term, cast], reason),
            Split::Numeral(cast, reason) => (cast, [cast, term], reason),
        };
        has_changed |= graph::merge(graph, id, sides, *NAME, || reason);
        term = cast;
    }
    has_changed
}
