//! What the labelled lemmas say about each function, whatever its types.

use rustc_hash::FxHashMap;

use crate::term::{Cast, Kind, Term, Terms, arity, sym};
use crate::theory::{Label, Lemma, LemmaId};

/// The part that one function plays in a rule set.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Head {
    /// If a move or squash lemma rewrites a cast of it: a bit for each item that all such lemmas
    /// leave a cast on, as they do on a base but not on an exponent.
    carried: Option<u64>,
    /// Whether some lemma does more with it than to move casts in or out, as `|↑n| = ↑n` does.
    pub is_irregular: bool,
    /// The most levels that a pattern looks at below it, where it is not the root.
    pub reach: usize,
    /// What it stands for, if it only spells an operation on casts.
    pub hidden: Option<HiddenCasts>,
    /// Whether a squash lemma takes it from one type to another, as in `↑(1.5 : ℚ) = 1.5`.
    pub is_literal: bool,
    /// Whether a lemma writes it in other terms whatever its operands are: `a ≥ b` as `b ≤ a`, or
    /// `‖x‖` as `↑‖x‖₊`.
    pub is_notation: bool,
    /// Whether an elim lemma replaces it by another function.
    pub is_replaced: bool,
    /// The first lemma, by priority and then by being declared later, that has it in its result.
    pub introduced_by: Option<(u32, LemmaId)>,
}

/// The operation that a function hides. From the lemma `↑(Int.subNatNat m n) = ↑m - ↑n` we learn
/// that `Int.subNatNat` is an operation in `ℤ` on two casts.
#[derive(Clone, Copy, Debug)]
pub(crate) struct HiddenCasts {
    pub ty: Term,
    pub casts: u32,
}

impl Head {
    /// Whether some lemma pushes a cast through it, or squashes one that stands on it.
    pub fn admits_cast(&self) -> bool {
        self.carried.is_some()
    }

    /// Whether a cast that stands on it can vanish there, as in `↑z.natAbs = |z|`.
    pub fn squashes_cast(&self) -> bool {
        self.carried == Some(0)
    }

    /// Whether a cast that is pushed through it reaches item `index`.
    pub fn carries(&self, index: usize) -> bool {
        self.carried.is_some_and(|mask| mask & bit(index) != 0)
    }
}

#[derive(Default)]
pub(crate) struct Heads {
    heads: FxHashMap<Term, Head>,
    hides_any: bool,
}

impl Heads {
    pub fn of(&self, head: Term) -> Head {
        self.heads.get(&head).copied().unwrap_or_default()
    }

    /// Whether any function hides casts.
    pub fn hides_any(&self) -> bool {
        self.hides_any
    }

    fn entry(&mut self, head: Term) -> &mut Head {
        self.heads.entry(head).or_default()
    }

    /// Notes what a function hides, if `lemma` says so.
    pub(super) fn define(&mut self, terms: &Terms, lemma: &Lemma) {
        if let Some((function, hidden)) = hidden_casts(terms, lemma) {
            self.entry(function).hidden.get_or_insert(hidden);
            self.hides_any = true;
        }
    }

    pub(super) fn add(&mut self, terms: &Terms, id: LemmaId, lemma: &Lemma) {
        let Some(label) = lemma.label else { return };
        self.define(terms, lemma);
        self.note_pattern(terms, lemma.lhs, lemma.lhs);
        if label == Label::Move {
            self.note_pattern(terms, lemma.rhs, lemma.rhs);
        }
        let (from, to) = lemma.sides(label == Label::Move);
        if !only_moves_casts(terms, from, to) {
            self.note_irregular(terms, lemma.lhs);
            // `↑n + 1` is no more than a case of `↑m + ↑n`.
            let has_numeral = terms.operands(from).any(|(_, it)| terms.head(it) == sym::NUMERAL);
            if !has_numeral {
                self.note_irregular(terms, from);
            }
        }
        self.note_result(terms, to, (lemma.priority, id));
        if label == Label::Elim {
            let is_replaced = terms.head(from) != terms.head(to);
            let head = self.entry(terms.head(from));
            head.is_replaced |= is_replaced;
            head.is_notation |=
                is_replaced && lemma.conditions.is_empty() && is_function_of_variables(terms, from);
        } else if terms.counts_as_cast(lemma.lhs)
            && let Some((_, inside)) = terms.operands(lemma.lhs).next()
        {
            let carried =
                terms.operands(inside).filter(|&(_, item)| is_carried(terms, item, lemma.rhs));
            let mask = carried.fold(0, |mask, (index, _)| mask | bit(index));
            let head = self.entry(terms.head(inside));
            *head.carried.get_or_insert(mask) &= mask;
            head.is_literal |= matches!(
                (terms.items(inside), terms.items(lemma.rhs)),
                ([f, _, rest @ ..], [g, _, same @ ..]) if f == g && rest == same
            );
            let result = terms.head(lemma.rhs);
            if terms.casts(lemma.rhs) == 0 && result != terms.head(inside) {
                self.entry(result).is_notation |= is_function_of_variables(terms, lemma.rhs);
            }
        }
    }

    /// Gives the levels that `pattern` looks at below its `part`. It looks at operators, and at
    /// variables that it repeats.
    fn note_pattern(&mut self, terms: &Terms, pattern: Term, part: Term) -> usize {
        let is_looked_at = |&(_, operand): &(usize, Term)| {
            terms.kind(terms.head(operand)) == Kind::Const
                || occurrences(terms, pattern, operand) > 1
        };
        let operands = terms.operands(part).filter(is_looked_at);
        let below = operands.map(|(_, it)| 1 + self.note_pattern(terms, pattern, it)).max();
        if let Some(below) = below.filter(|_| part != pattern) {
            let head = self.entry(terms.head(part));
            head.reach = head.reach.max(below);
        }
        below.unwrap_or(0)
    }

    fn note_irregular(&mut self, terms: &Terms, pattern: Term) {
        if terms.kind(terms.head(pattern)) == Kind::Const {
            self.entry(terms.head(pattern)).is_irregular = true;
        }
        terms.operands(pattern).for_each(|(_, operand)| self.note_irregular(terms, operand));
    }

    fn note_result(&mut self, terms: &Terms, result: Term, lemma: (u32, LemmaId)) {
        if terms.kind(terms.head(result)) == Kind::Const {
            let head = self.entry(terms.head(result));
            head.introduced_by = head.introduced_by.max(Some(lemma));
        }
        terms.operands(result).for_each(|(_, operand)| self.note_result(terms, operand, lemma));
    }
}

/// Whether two sides of a lemma are one function of the same variables, but for casts on those
/// variables or on the whole.
fn only_moves_casts(terms: &Terms, from: Term, to: Term) -> bool {
    let uncast = |term| terms.as_cast(term).map_or(term, |cast| cast.operand);
    let variable = |(_, operand): (usize, Term)| {
        let head = terms.head(uncast(terms.as_lambda(operand).map_or(operand, |it| it.body)));
        matches!(terms.kind(head), Kind::Meta(_)).then_some(head)
    };
    let to = uncast(to);
    let mut pairs = terms.operands(from).map(variable).zip(terms.operands(to).map(variable));
    terms.head(from) == terms.head(to) && pairs.all(|(a, b)| a.is_some() && a == b)
}

fn occurrences(terms: &Terms, term: Term, part: Term) -> usize {
    let below = terms.operands(term).map(|(_, operand)| occurrences(terms, operand, part));
    usize::from(term == part) + below.sum::<usize>()
}

fn is_function_of_variables(terms: &Terms, term: Term) -> bool {
    terms.operands(term).all(|(_, operand)| matches!(terms.kind(operand), Kind::Meta(_)))
}

/// `f` and what it hides, if the lemma is `↑(f a b : S) = ↑a ∘ ↑b` for a number type `S`, an operation `∘`,
/// and operands of which some come from a smaller type than `S`. Numerals may stand among them.
fn hidden_casts(terms: &Terms, lemma: &Lemma) -> Option<(Term, HiddenCasts)> {
    let position = |ty| sym::NUMBER_TYPES.iter().position(|&it| it == ty);
    let Cast { from: ty, operand: function, .. } = terms.as_cast(lemma.lhs)?;
    let is_definition = position(ty).is_some()
        && arity(terms.head(function)).is_none()
        && is_function_of_variables(terms, function)
        && arity(terms.head(lemma.rhs)).is_some()
        && terms.as_cast(lemma.rhs).is_none();
    is_definition.then_some(())?;
    let mut casts = 0;
    for (_, operand) in terms.operands(lemma.rhs) {
        if terms.as_numeral(operand).is_none() {
            let source = terms.as_cast(operand)?.from;
            (source == ty || position(source) < position(ty)).then_some(())?;
            casts += u32::from(source != ty);
        }
    }
    (casts > 0).then_some((terms.head(function), HiddenCasts { ty, casts }))
}

fn bit(index: usize) -> u64 {
    1u64.checked_shl(index as u32).unwrap_or(0)
}

/// Whether the part `item` of a lemma's left side is anything but a variable that `rhs` leaves bare.
fn is_carried(terms: &Terms, item: Term, rhs: Term) -> bool {
    let variable = terms.head(terms.as_lambda(item).map_or(item, |lambda| lambda.body));
    let casts_it = &mut |term| {
        terms.counts_as_cast(term)
            && terms.operands(term).any(|(_, inner)| terms.head(inner) == variable)
    };
    !matches!(terms.kind(variable), Kind::Meta(_)) || terms.any(rhs, casts_it)
}
