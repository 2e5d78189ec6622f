//! What the labelled lemmas say about each function, whatever its types.

use rustc_hash::FxHashMap;

use crate::term::{Kind, Term, Terms, arity, sym};
use crate::theory::{Label, Lemma, LemmaId};

/// The part that one function plays in a rule set.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Head {
    /// If a move or squash lemma rewrites a cast of it: a bit for each item that all such lemmas
    /// leave a cast on, as they do on a base but not on an exponent.
    carried: Option<u64>,
    /// The most levels of operators that a pattern asks for below it, where it is not the root.
    pub reach: usize,
    /// Its type, if it only spells an operation on casts, as `Int.subNatNat m n` does `↑m - ↑n`.
    pub spells_in: Option<Term>,
    /// Whether a squash lemma takes it from one type to another, as in `↑(1.5 : ℚ) = 1.5`.
    pub is_literal: bool,
    /// Whether an elim lemma unfolds it whatever its operands are, as one does `≥`.
    pub is_notation: bool,
    /// Whether an elim lemma replaces it by another function.
    pub is_replaced: bool,
    /// The first lemma, by priority and then by being declared later, that has it in its result.
    pub introduced_by: Option<(u32, LemmaId)>,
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
}

impl Heads {
    pub fn of(&self, head: Term) -> Head {
        self.heads.get(&head).copied().unwrap_or_default()
    }

    fn entry(&mut self, head: Term) -> &mut Head {
        self.heads.entry(head).or_default()
    }

    pub(super) fn add(&mut self, terms: &Terms, id: LemmaId, lemma: &Lemma) {
        let Some(label) = lemma.label else { return };
        self.note_pattern(terms, lemma.lhs, true);
        if label == Label::Move {
            self.note_pattern(terms, lemma.rhs, true);
        }
        let (from, to) = lemma.sides(label == Label::Move);
        self.note_result(terms, to, (lemma.priority, id));
        if label == Label::Elim {
            let is_variable = |(_, operand)| matches!(terms.kind(operand), Kind::Meta(_));
            let is_replaced = terms.head(from) != terms.head(to);
            let head = self.entry(terms.head(from));
            head.is_replaced |= is_replaced;
            head.is_notation |=
                is_replaced && lemma.conditions.is_empty() && terms.operands(from).all(is_variable);
        } else if terms.counts_as_cast(lemma.lhs)
            && let Some((_, inside)) = terms.operands(lemma.lhs).next()
        {
            let carried =
                terms.operands(inside).filter(|&(_, item)| is_carried(terms, item, lemma.rhs));
            let mask = carried.fold(0, |mask, (index, _)| mask | bit(index));
            let head = self.entry(terms.head(inside));
            *head.carried.get_or_insert(mask) &= mask;
            if label == Label::Move && arity(terms.head(inside)).is_none() {
                head.spells_in = head.spells_in.or(spelled_in(terms, lemma));
            }
            head.is_literal |= matches!(
                (terms.items(inside), terms.items(lemma.rhs)),
                ([f, _, rest @ ..], [g, _, same @ ..]) if f == g && rest == same
            );
        }
    }

    /// Gives the levels of operators below the top of `pattern`.
    fn note_pattern(&mut self, terms: &Terms, pattern: Term, is_root: bool) -> usize {
        let rigid =
            terms.operands(pattern).filter(|it| terms.kind(terms.head(it.1)) == Kind::Const);
        let below = rigid.map(|(_, it)| 1 + self.note_pattern(terms, it, false)).max().unwrap_or(0);
        if !is_root && below > 0 {
            let head = self.entry(terms.head(pattern));
            head.reach = head.reach.max(below);
        }
        below
    }

    fn note_result(&mut self, terms: &Terms, result: Term, lemma: (u32, LemmaId)) {
        if terms.kind(terms.head(result)) == Kind::Const {
            let head = self.entry(terms.head(result));
            head.introduced_by = head.introduced_by.max(Some(lemma));
        }
        terms.operands(result).for_each(|(_, operand)| self.note_result(terms, operand, lemma));
    }
}

/// The number type `S` of a lemma `↑(f a b : S) = ↑a ∘ ↑b` for an operation `∘`.
fn spelled_in(terms: &Terms, lemma: &Lemma) -> Option<Term> {
    let cast = terms.as_cast(lemma.lhs).filter(|cast| sym::NUMBER_TYPES.contains(&cast.from))?;
    let mut operands = terms.operands(lemma.rhs);
    let is_operation = arity(terms.head(lemma.rhs)).is_some()
        && operands.all(|(_, it)| terms.as_cast(it).is_some_and(|inner| inner.from != cast.from));
    is_operation.then_some(cast.from)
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
