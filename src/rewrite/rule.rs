//! A lemma in one direction, and the sets that its label puts it in.

use std::cmp::Reverse;

use crate::term::{Items, Term, Terms, sym};
use crate::theory::{Label, LemmaId, Theory};

/// The sets of directed lemmas that `norm_cast` rewrites with.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum RuleSet {
    /// Elim lemmas, and move lemmas from right to left.
    Up,
    /// Move and squash lemmas.
    Down,
    Squash,
}

impl RuleSet {
    pub(super) fn bit(self) -> u8 {
        1 << self as u8
    }

    /// The sets that a label puts a lemma in, each with whether it runs from right to left there.
    pub fn of(label: Label) -> &'static [(Self, bool)] {
        match label {
            Label::Elim => &[(Self::Up, false)],
            Label::Move => &[(Self::Up, true), (Self::Down, false)],
            Label::Squash => &[(Self::Down, false), (Self::Squash, false)],
        }
    }
}

/// A lemma in one direction, with some of its variables perhaps filled in.
#[derive(Clone, Copy, Debug)]
pub(crate) struct DirectedLemma {
    pub lemma: LemmaId,
    pub reverse: bool,
    /// Lower comes first: the higher priority, then the lemma declared later.
    pub rank: (Reverse<u32>, Reverse<LemmaId>),
    pub vars: usize,
    pub from: Term,
    pub to: Term,
    /// A hole applied to the instances that are not yet known to hold.
    pub(super) instances: Term,
    /// A hole applied to the conditions.
    pub(super) conditions: Term,
}

impl DirectedLemma {
    pub fn new(terms: &mut Terms, theory: &Theory, id: LemmaId, reverse: bool) -> Self {
        let lemma = theory.lemma(id);
        let (from, to) = lemma.sides(reverse);
        Self {
            lemma: id,
            reverse,
            rank: (Reverse(lemma.priority), Reverse(id)),
            vars: lemma.vars.len(),
            from,
            to,
            instances: terms.apply(sym::HOLE, &lemma.instances),
            conditions: terms.apply(sym::HOLE, &lemma.conditions),
        }
    }

    pub fn has_open_instances(&self) -> bool {
        self.instances != sym::HOLE
    }

    /// Whether it may fail where its pattern matches: for a condition, or for an instance such as
    /// `NeZero r`.
    pub fn is_conditional(&self) -> bool {
        self.conditions != sym::HOLE || self.has_open_instances()
    }

    pub fn conditions(&self, terms: &Terms) -> Items {
        Items::from_slice(terms.items(self.conditions).get(1..).unwrap_or_default())
    }
}
