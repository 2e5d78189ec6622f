//! Rules, which are lemmas in one direction, and the sets that a lemma's label puts them in.

use std::cmp::Reverse;

use crate::term::{Items, Term, Terms, sym};
use crate::theory::{Label, LemmaId, Theory};

/// The sets of directed lemmas that `norm_cast` rewrites with.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum RuleSet {
    /// Removes casts or pulls them outward: elim lemmas, and move lemmas from right to left.
    Up,
    /// Pushes casts inward: move and squash lemmas, from left to right.
    Down,
    /// Squash lemmas alone, from left to right.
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

/// A *rule*: a lemma in one direction. The index fills in those variables that it can.
#[derive(Clone, Copy, Debug)]
pub(crate) struct DirectedLemma {
    pub lemma: LemmaId,
    /// Whether the rule rewrites the lemma's right side to its left side.
    pub reverse: bool,
    /// The order in which Lean tries rules: the higher priority first, then the later lemma.
    pub rank: (Reverse<u32>, Reverse<LemmaId>),
    /// The number of the lemma's variables.
    pub vars: usize,
    /// The pattern that is matched.
    pub from: Term,
    /// The pattern that replaces it.
    pub to: Term,
    /// The instances that are not yet known to hold. They are packed into the one term
    /// `(_ instance …)`, so that a rule is `Copy` and one substitution specializes them all.
    pub(super) instances: Term,
    /// The conditions, packed in the same way.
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

    /// Whether some instance can only be looked for once the pattern has matched.
    pub fn has_open_instances(&self) -> bool {
        self.instances != sym::HOLE
    }

    /// Whether the rule may fail where its pattern matches, for want of a condition or of an
    /// instance such as `NeZero r`.
    pub fn is_conditional(&self) -> bool {
        self.conditions != sym::HOLE || self.has_open_instances()
    }

    pub fn conditions(&self, terms: &Terms) -> Items {
        Items::from_slice(terms.arguments(self.conditions))
    }

    pub(super) fn instances(&self, terms: &Terms) -> Items {
        Items::from_slice(terms.arguments(self.instances))
    }
}
