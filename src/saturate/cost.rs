//! The order among forms. Extraction, `compare` and `bench` all judge by it.

use egg::{CostFunction, Id};

use super::graph::Casts;
use super::language::Node;
use crate::rewrite::{Head, Workspace};
use crate::term::{Term, Terms, sym};
use crate::theory::Statement;

/// The cost of a term. Less is better, and the first of these sums that differs decides:
///
/// 1. its [casts](Self::casts), which elim and squash lemmas remove;
/// 2. their [depth](Self::depth), which move lemmas lower from right to left;
/// 3. the [height](Self::height) of its operations among the types;
/// 4. its notations that a lemma unfolds, such as `≥` and `Int.subNatNat`;
/// 5. its size;
/// 6. the types of its casts and numerals;
/// 7. its functions, by the labels and priorities of the lemmas that bring them in or replace them.
///
/// The first three mean the same under every rule set.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Cost {
    pub(crate) form: Form,
    notations: u32,
    /// Leaves are not counted, so that `n + 1` is no larger than `succ n`.
    pub(super) size: u32,
    types: u32,
    functions: u64,
    /// Whether the term's value comes from a variable of its own type, and not from numerals and
    /// casts alone. This is no sum: it tells the operation above which rank its type has.
    is_native: bool,
}

/// The part of a [`Cost`] that is about casts and types, and not about spelling.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Form {
    pub casts: u32,
    pub depth: u32,
    pub height: u32,
}

impl Form {
    pub const ZERO: Self = Self { casts: 0, depth: 0, height: 0 };

    pub fn plus(self, other: Self) -> Self {
        Self {
            casts: self.casts.saturating_add(other.casts),
            depth: self.depth.saturating_add(other.depth),
            height: self.height.saturating_add(other.height),
        }
    }
}

impl Cost {
    /// The number of casts.
    pub fn casts(&self) -> usize {
        self.form.casts as usize
    }

    /// For each cast, the operations and relations above it, summed. `↑(-x)` has less than `-↑x`.
    pub fn depth(&self) -> usize {
        self.form.depth as usize
    }

    /// For each operation and relation, the rank of its type, summed. `ℕ`, `ℤ`, `ℚ`, `ℝ` and `ℂ`
    /// have the ranks 0 to 4. Any other type ranks among them where it has variables of its own, as
    /// `ℝ≥0` does below `ℝ`, and above them all where it has only numerals and casts.
    pub fn height(&self) -> usize {
        self.form.height as usize
    }

    fn plus(self, other: Self) -> Self {
        Self {
            form: self.form.plus(other.form),
            notations: self.notations.saturating_add(other.notations),
            size: self.size.saturating_add(other.size),
            types: self.types.saturating_add(other.types),
            functions: self.functions.saturating_add(other.functions),
            is_native: self.is_native || other.is_native,
        }
    }
}

/// The rank of a type in which there are only numerals and casts. The usual number types come
/// first, so a term enters any other only where that removes a cast or moves one outward: nobody
/// who writes `√2 < 2` wants it in `ℝ≥0`.
pub(super) fn rank(ty: Term) -> u32 {
    match ty {
        sym::NAT | sym::INT | sym::RAT | sym::REAL | sym::COMPLEX => native_rank(ty),
        sym::NNREAL => 5,
        sym::ENNREAL => 6,
        sym::NNRAT => 8,
        _ => 7,
    }
}

fn native_rank(ty: Term) -> u32 {
    match ty {
        sym::NAT => 0,
        sym::INT | sym::NNRAT => 1,
        sym::RAT | sym::NNREAL => 2,
        sym::REAL | sym::ENNREAL => 3,
        _ => 4,
    }
}

/// The `egg::CostFunction` whose least term is the normal form. See [`Cost`].
#[derive(Clone, Copy)]
pub struct CastCost<'a>(pub(crate) &'a Workspace);

impl<'a> CastCost<'a> {
    /// The cost function for the nodes of this goal.
    pub fn new(casts: &'a Casts) -> Self {
        Self(&casts.workspace)
    }

    /// The cost of a term outside any graph.
    pub(crate) fn of_term(self, term: Term) -> Cost {
        self.of_operator(term, self.0.terms.operands(term).map(|(_, it)| self.of_term(it)))
    }

    /// The cost of a term, from its operator and the costs of its operands.
    fn of_operator(self, operator: Term, operands: impl Iterator<Item = Cost>) -> Cost {
        let (terms, items) = (&self.0.terms, self.0.terms.items(operator));
        let (mut cost, mut is_leaf) = (Cost::default(), true);
        for ((index, _), operand) in terms.operands(operator).zip(operands) {
            // An exponent, a scalar, a condition or a range does not give the term its value.
            let is_value = !matches!(
                (items[0], index),
                (sym::POW, 4) | (sym::SMUL | sym::SUM | sym::PRODUCT, 3) | (sym::ITE, 2)
            );
            cost = cost.plus(Cost { is_native: operand.is_native && is_value, ..operand });
            is_leaf = false;
        }
        let mut own = Cost { size: (!is_leaf).into(), ..Cost::default() };
        match *items {
            [] | [_] => own.is_native = true,
            [sym::NUMERAL, _, ty] => own.types = weight(terms, ty),
            [sym::CAST, from, to, _, ref arguments @ ..] => {
                (own.form.casts, own.types) = (1, weight(terms, from) + weight(terms, to));
                cost.is_native = !arguments.is_empty();
            }
            [sym::CAST_FN | sym::CAST_SORT, from, _, ..] => {
                (own.form.casts, own.types) = (1, weight(terms, from));
            }
            // A variable without a name is there only to let two binders meet.
            [sym::LAMBDA | sym::FORALL, name, ..] => own.notations = (name == sym::HOLE).into(),
            [sym::NOT | sym::AND | sym::OR | sym::IFF | sym::ARROW, ..] => {}
            [head, first, ..] => {
                let ty = terms.is_fixed(head, 1).then_some(first);
                let head = self.0.heads.of(head);
                let ty = ty.or(head.spells_in);
                own.notations = (head.is_notation || head.spells_in.is_some()).into();
                own.functions = precedence(&head);
                own.types = ty.map_or(0, |ty| weight(terms, ty));
                own.form.depth = cost.form.casts;
                // The operands of a decimal are its digits.
                cost.is_native &= !head.is_literal;
                let rank = if cost.is_native { native_rank } else { rank };
                own.form.height = ty.filter(|_| !is_leaf).map_or(0, rank);
            }
        }
        cost.plus(own)
    }
}

/// Tells apart the types of one rank: `M` comes before `Mˣ`.
fn weight(terms: &Terms, ty: Term) -> u32 {
    rank(ty) + terms.size(ty).min(1 << 10) as u32 - 1
}

/// Orders functions as the staged engine would choose between them: by the priority of the lemma
/// that brings them in, then those that no elim lemma replaces, then by the later lemma.
fn precedence(head: &Head) -> u64 {
    const PRIORITIES: u64 = (1 << 16) - 1;
    const LEMMAS: u64 = (1 << 20) - 1;
    let (priority, lemma) = match head.introduced_by {
        Some((priority, lemma)) => (priority, lemma.index() as u64 + 1),
        None => (Statement::DEFAULT_PRIORITY, 0),
    };
    PRIORITIES.saturating_sub(priority.into()) << 28
        | u64::from(head.is_replaced) << 24
        | LEMMAS.saturating_sub(lemma)
}

impl CostFunction<Node> for CastCost<'_> {
    type Cost = Cost;

    fn cost<C: FnMut(Id) -> Cost>(&mut self, node: &Node, costs: C) -> Cost {
        self.of_operator(node.operator, node.operands.iter().copied().map(costs))
    }
}
