//! Splits: writes a cast or a numeral as a cast from another type, so that a lemma can match it.
//!
//! A split is a squash lemma from right to left. Through `ℤ`, it turns `(↑n : ℝ)` into `↑(↑n : ℤ)`.
//! It turns `(2 : ℝ)` into `↑(2 : ℕ)` first, and then splits that cast in the same way.
//!
//! # Termination
//!
//! A split is the only rewrite that has to choose a type. It chooses among the types that the goal
//! casts from, and those that the squash lemmas name on the way, as `Int.cast_natCast` names `ℤ`.
//! That set is finite from the start. So a goal has finitely many copies of each operation, and the
//! bundled rules always saturate.
//!
//! This module makes splits. [`split_plan`](super::split_plan) decides which ones to make.

use std::sync::LazyLock;

use egg::{Id, Symbol};

use super::analysis::{Casts, Graph};
use super::graph;
use super::reason::UnionReason;
use crate::rewrite::{RuleSet, Types};
use crate::term::{Expr, Term, sym};

/// The name of the rewrite.
pub(super) static NAME: LazyLock<Symbol> = LazyLock::new(|| "split".into());

/// One step from a term toward a cast from some type. It holds the new cast and the reason.
enum SplitStep {
    /// A squash lemma turns the new cast into the term.
    Unsquashed(Term, UnionReason),
    /// The term is a numeral, and the new cast is the cast of that numeral.
    Numeral(Term, UnionReason),
}

impl Casts {
    /// The two types of a cast. A numeral counts as a cast from `ℕ`, as in Lean's first pass, and
    /// so does any other literal, such as `1.5` or `⊤`.
    pub(super) fn source_and_target(&self, term: Term) -> Option<(Term, Term)> {
        let terms = &self.workspace.terms;
        let functions = &self.workspace.functions;
        match *terms.items(term) {
            [sym::CAST, from, to, _] => (from != to).then_some((from, to)),
            [sym::NUMERAL, _, ty] => Some((sym::NAT, ty)),
            [head, ty, ..] if functions.of(head).is_literal && terms.is_fixed(head, 1) => {
                let is_closed = |(_, it)| !terms.has_local(it) && terms.loose(it) == 0;
                terms.operands(term).all(is_closed).then_some((sym::NAT, ty))
            }
            _ => None,
        }
    }

    /// The types from which a cast or a literal can be written as a cast. A cast's own source is
    /// first.
    pub(super) fn possible_sources(&mut self, term: Term) -> Types {
        let Some((from, to)) = self.source_and_target(term) else { return Types::new() };
        let workspace = &mut *self.workspace;
        let [from, to] = [from, to].map(|ty| workspace.terms.canonical(ty));
        let mut types = workspace.types_between(from, to);
        types.insert_many(0, (from != to).then_some(from));
        // The routes are those of a cast. They hold for a literal only if it is a cast from `ℕ`.
        let follows_routes = workspace.terms.head(term) == sym::CAST
            || workspace.numeral_as_cast(sym::NAT, term).is_some();
        if !follows_routes {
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

    /// The next step from `term` to a cast from `via`. `None` if there is no way, or none is
    /// needed.
    fn split(&mut self, term: Term, via: Term) -> Option<SplitStep> {
        let (from, to) = self.source_and_target(term)?;
        let workspace = &mut *self.workspace;
        let canonical = [from, to].map(|ty| workspace.terms.canonical(ty));
        let route = workspace.split_lemma(canonical[0], via, canonical[1]);
        match workspace.terms.view(term) {
            Expr::Cast { operand, .. } => {
                let lemma = route?;
                let inner = workspace.terms.cast(from, via, operand);
                Some(SplitStep::Unsquashed(
                    workspace.terms.cast(via, to, inner),
                    UnionReason::Split(lemma),
                ))
            }
            Expr::Numeral { .. } => {
                // As in Lean's first pass, a numeral goes through `ℕ` if it can.
                let natural = route.and_then(|_| workspace.numeral_as_cast(sym::NAT, term));
                let (cast, proof) = natural.or_else(|| workspace.numeral_as_cast(via, term))?;
                Some(SplitStep::Numeral(cast, UnionReason::CastOfNumeral(proof)))
            }
            _ => {
                // Any other literal has its type as item 1.
                let inner = workspace.terms.replace(term, &[1], via);
                let cast = workspace.terms.cast(via, to, inner);
                let rule = workspace.rule_between(RuleSet::Squash, cast, term)?;
                let step = SplitStep::Unsquashed(cast, UnionReason::Split(rule.lemma));
                workspace.has_cast(via, to).then_some(step)
            }
        }
    }
}

/// Adds a cast from `via` to the class of the e-node `id`. Returns whether the graph has changed.
pub(super) fn apply(graph: &mut Graph, id: Id, via: Term) -> bool {
    if !graph.analysis.splits.insert((id, via)) {
        return false;
    }
    let mut term = graph.analysis.term(id);
    let mut has_changed = false;
    while let Some(split) = graph.analysis.split(term, via) {
        let (cast, sides, reason) = match split {
            SplitStep::Unsquashed(cast, reason) => (cast, [term, cast], reason),
            SplitStep::Numeral(cast, reason) => (cast, [cast, term], reason),
        };
        has_changed |= graph::merge(graph, id, sides, *NAME, || reason);
        term = cast;
    }
    has_changed
}
