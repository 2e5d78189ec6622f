//! What the labelled lemmas say about each function, whatever its types.
//!
//! No engine knows a function by name. It learns what it needs from the shapes of the lemmas:
//!
//! | from the lemma | the table learns that |
//! |---|---|
//! | `↑(m ^ n) = ↑m ^ n` | a cast is pushed through `^` to the base, but not to the exponent |
//! | `↑z.natAbs = abs z` | a cast can vanish on `natAbs` |
//! | `abs ↑n = ↑n` | `abs` is irregular: pushing a cast into it may pay off |
//! | `a ≥ b ↔ b ≤ a` | `≥` is only a notation |
//! | `↑(Int.subNatNat m n) = ↑m - ↑n` | `Int.subNatNat` hides two casts |

use rustc_hash::FxHashMap;

use crate::term::{Cast, Expr, Kind, Term, Terms, arity, sym};
use crate::theory::{Label, Lemma, LemmaId};

/// The part that one function plays in a rule set.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct FunctionInfo {
    /// `Some` if a move or squash lemma rewrites a cast that stands on the function. It then has a
    /// bit for each item that all such lemmas push the cast to, such as the base of a power.
    pushed_to: Option<u64>,
    /// Whether some lemma does more with the function than move casts in or out.
    pub is_irregular: bool,
    /// How many levels below the function a pattern looks, where the function is not that
    /// pattern's root. A change so far down can give a new match further up.
    pub pattern_depth: usize,
    /// What the function stands for, if it is only another spelling of an operation on casts.
    pub hidden: Option<HiddenCasts>,
    /// Whether a squash lemma takes it from one type to another, as in `↑(1.5 : ℚ) = 1.5`.
    pub is_literal: bool,
    /// Whether a lemma writes it in other terms whatever its operands are: `a ≥ b` as `b ≤ a`, or
    /// `‖x‖` as `↑‖x‖₊`.
    pub is_notation: bool,
    /// Whether an elim lemma replaces it by another function.
    pub is_replaced: bool,
    /// Of the lemmas that have it in their result, the one that Lean tries first, with its
    /// priority.
    pub introduced_by: Option<(u32, LemmaId)>,
}

/// The operation that a function hides. From the lemma `↑(Int.subNatNat m n) = ↑m - ↑n` we learn
/// that `Int.subNatNat` is an operation in `ℤ` on two casts.
#[derive(Clone, Copy, Debug)]
pub(crate) struct HiddenCasts {
    pub ty: Term,
    pub casts: u32,
}

impl FunctionInfo {
    /// Whether some lemma pushes a cast through the function, or squashes a cast that stands on it.
    pub fn admits_cast(&self) -> bool {
        self.pushed_to.is_some()
    }

    /// Whether a cast that stands on the function can vanish there, as in `↑z.natAbs = |z|`.
    pub fn squashes_cast(&self) -> bool {
        self.pushed_to == Some(0)
    }

    /// Whether a cast that is pushed through the function arrives at item `index`.
    pub fn pushes_cast_to(&self, index: usize) -> bool {
        self.pushed_to.is_some_and(|mask| mask & bit(index) != 0)
    }
}

/// The [`FunctionInfo`] of each function that a labelled lemma mentions.
#[derive(Default)]
pub(crate) struct FunctionTable {
    by_head: FxHashMap<Term, FunctionInfo>,
    hides_any: bool,
}

impl FunctionTable {
    pub fn of(&self, head: Term) -> FunctionInfo {
        self.by_head.get(&head).copied().unwrap_or_default()
    }

    /// Whether any function hides casts.
    pub fn hides_any(&self) -> bool {
        self.hides_any
    }

    fn entry(&mut self, head: Term) -> &mut FunctionInfo {
        self.by_head.entry(head).or_default()
    }

    /// Notes the casts that a function hides, if `lemma` reveals any.
    pub(super) fn note_hidden_casts(&mut self, terms: &Terms, lemma: &Lemma) {
        if let Some((function, hidden)) = hidden_casts(terms, lemma) {
            self.entry(function).hidden.get_or_insert(hidden);
            self.hides_any = true;
        }
    }

    pub(super) fn add(&mut self, terms: &Terms, id: LemmaId, lemma: &Lemma) {
        let Some(label) = lemma.label else { return };
        self.note_hidden_casts(terms, lemma);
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
            self.note_elim(terms, lemma);
        } else if terms.counts_as_cast(lemma.lhs)
            && let Some((_, inside)) = terms.operands(lemma.lhs).next()
        {
            self.note_cast_of(terms, inside, lemma.rhs);
        }
    }

    fn note_elim(&mut self, terms: &Terms, lemma: &Lemma) {
        let is_replaced = terms.head(lemma.lhs) != terms.head(lemma.rhs);
        let is_always = lemma.conditions.is_empty() && is_function_of_variables(terms, lemma.lhs);
        let function = self.entry(terms.head(lemma.lhs));
        function.is_replaced |= is_replaced;
        function.is_notation |= is_replaced && is_always;
    }

    /// Takes in the move or squash lemma `↑inside = rhs`.
    fn note_cast_of(&mut self, terms: &Terms, inside: Term, rhs: Term) {
        let pushed_to = terms.operands(inside).filter(|&(_, item)| receives_cast(terms, item, rhs));
        let mask = pushed_to.fold(0, |mask, (index, _)| mask | bit(index));
        let differs_only_in_type = matches!(
        (terms.items(inside), terms.items(rhs)),
        ([f, _, rest @ ..], [g, _, same @ ..]) if f == g && rest == same
        );
        let function = self.entry(terms.head(inside));
        *function.pushed_to.get_or_insert(mask) &= mask;
        function.is_literal |= differs_only_in_type;
        let result = terms.head(rhs);
        if terms.casts(rhs) == 0 && result != terms.head(inside) {
            self.entry(result).is_notation |= is_function_of_variables(terms, rhs);
        }
    }

    /// Notes and returns how many levels `pattern` looks at below its subterm `part`. A pattern
    /// looks at operators, and at the variables that it has more than once.
    fn note_pattern(&mut self, terms: &Terms, pattern: Term, part: Term) -> usize {
        let is_looked_at = |&(_, operand): &(usize, Term)| {
            terms.kind(terms.head(operand)) == Kind::Const
                || occurrences(terms, pattern, operand) > 1
        };
        let operands = terms.operands(part).filter(is_looked_at);
        let below = operands.map(|(_, it)| 1 + self.note_pattern(terms, pattern, it)).max();
        if let Some(below) = below.filter(|_| part != pattern) {
            let function = self.entry(terms.head(part));
            function.pattern_depth = function.pattern_depth.max(below);
        }
        below.unwrap_or(0)
    }

    /// Marks every function in `pattern` as irregular.
    fn note_irregular(&mut self, terms: &Terms, pattern: Term) {
        if terms.kind(terms.head(pattern)) == Kind::Const {
            self.entry(terms.head(pattern)).is_irregular = true;
        }
        terms.operands(pattern).for_each(|(_, operand)| self.note_irregular(terms, operand));
    }

    /// Notes that `lemma` brings in every function in `result`.
    fn note_result(&mut self, terms: &Terms, result: Term, lemma: (u32, LemmaId)) {
        if terms.kind(terms.head(result)) == Kind::Const {
            let head = self.entry(terms.head(result));
            head.introduced_by = head.introduced_by.max(Some(lemma));
        }
        terms.operands(result).for_each(|(_, operand)| self.note_result(terms, operand, lemma));
    }
}

/// Whether both sides of a lemma apply one function to the same variables, and differ only by
/// casts on those variables or on the whole.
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

/// The function `f` and the casts that it hides, if the lemma is `↑(f a b : S) = ↑a ∘ ↑b`.
///
/// Here `S` is a number type, `∘` is an operation of the exchange format, and some operand comes
/// from a type that is smaller than `S`. Numerals may stand among the operands.
fn hidden_casts(terms: &Terms, lemma: &Lemma) -> Option<(Term, HiddenCasts)> {
    let position = |ty| sym::NUMBER_TYPES.iter().position(|&it| it == ty);
    let Cast { from: ty, operand: function, .. } = terms.as_cast(lemma.lhs)?;
    let is_definition = position(ty).is_some()
        && arity(terms.head(function)).is_none()
        && is_function_of_variables(terms, function)
        && arity(terms.head(lemma.rhs)).is_some()
        && !matches!(terms.view(lemma.rhs), Expr::Cast { .. });
    if !is_definition {
        return None;
    }
    let mut casts = 0;
    for (_, operand) in terms.operands(lemma.rhs) {
        if terms.as_numeral(operand).is_none() {
            let source = terms.as_cast(operand)?.from;
            if source != ty && position(source) >= position(ty) {
                return None;
            }
            casts += u32::from(source != ty);
        }
    }
    (casts > 0).then_some((terms.head(function), HiddenCasts { ty, casts }))
}

fn bit(index: usize) -> u64 {
    1u64.checked_shl(index as u32).unwrap_or(0)
}

/// Whether a pushed cast arrives at `item`, an operand on a lemma's left side. That is so unless
/// `item` is a variable that has no cast on it in `rhs`.
fn receives_cast(terms: &Terms, item: Term, rhs: Term) -> bool {
    let variable = terms.head(terms.as_lambda(item).map_or(item, |lambda| lambda.body));
    let casts_it = &mut |term| {
        terms.counts_as_cast(term)
            && terms.operands(term).any(|(_, inner)| terms.head(inner) == variable)
    };
    !matches!(terms.kind(variable), Kind::Meta(_)) || terms.any(rhs, casts_it)
}
