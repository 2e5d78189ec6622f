//! The terms around a subterm, and the position that it has in each.
//!
//! In `x ^ (n / 2) < y`, the quotient has two parents. It is the [`Position::Exponent`] of the
//! power, and that power is the left side of a [`Position::Relation`].

use crate::term::{BODY, BinaryOp, Binder, Expr, Kind, Relation, Term, Terms, UnaryOp};

/// The name of the constant at the head of `term`. It is empty if the head is no constant.
pub(super) fn head_name(terms: &Terms, term: Term) -> &str {
    let head = terms.head(term);
    if terms.kind(head) == Kind::Const { terms.text(head) } else { "" }
}

/// A term that has the subterm of interest in one of its items.
#[derive(Clone, Copy)]
pub(super) struct Parent {
    pub term: Term,
    /// The item that leads to the subterm.
    pub index: usize,
    /// What that item is to this term.
    pub position: Position,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Side {
    Left,
    Right,
}

/// What an item is to its parent. A field `other` holds the operand on the other side.
#[derive(Clone, Copy)]
#[rustfmt::skip]
pub(super) enum Position {
    Unary(UnaryOp),
    Binary { op: BinaryOp, ty: Term, side: Side, other: Term },
    /// The `x` of `x ^ n`.
    Base { exponent_ty: Term },
    /// The `n` of `x ^ n`.
    Exponent { ty: Term, base: Term },
    /// The `x` of `n • x`.
    Scaled { scalar_ty: Term, scalar: Term },
    /// The set or the function of `∑` or `∏`.
    BigOperator,
    Cast { from: Term, to: Term },
    Ascribed,
    /// The condition of an `if`.
    Condition,
    /// A branch of an `if`.
    Branch,
    Relation { op: Relation, side: Side, other: Term },
    Negated,
    Conjunct { side: Side, other: Term },
    Disjunct { side: Side, other: Term },
    Iff { side: Side, other: Term },
    /// The `p` of `p → q`.
    Premise { conclusion: Term },
    /// The `q` of `p → q`.
    Conclusion { premise: Term },
    /// The type of the variable of a `∀` or a `fun`.
    BinderType,
    /// The body of a `∀` or a `fun`.
    Body(Binder),
    /// Any other position, such as the argument of a named function.
    Argument,
}

impl Parent {
    pub fn new(terms: &Terms, term: Term, index: usize) -> Self {
        Self { term, index, position: position(terms, term, index) }
    }

    /// Whether this term is `+`, `-`, `*`, `/` or a negation, or a power with the item as its base.
    /// Lean gives all operands in a tree of such operations one type.
    pub fn is_arithmetic(&self) -> bool {
        use BinaryOp::{Add, Div, Mul, Sub};
        matches!(
            self.position,
            Position::Binary { op: Add | Sub | Mul | Div, .. }
                | Position::Unary(UnaryOp::Neg)
                | Position::Base { .. }
        )
    }

    /// Whether this term is a connective or a binder, or an `if` with the item as its condition.
    pub fn is_logical(&self) -> bool {
        use Position::*;
        matches!(
            self.position,
            Negated
                | Conjunct { .. }
                | Disjunct { .. }
                | Iff { .. }
                | Premise { .. }
                | Conclusion { .. }
                | BinderType
                | Body(_)
                | Condition
        )
    }
}

fn position(terms: &Terms, term: Term, index: usize) -> Position {
    // An operation has its types first and its operands last, so count from the end.
    let from_end = terms.items(term).len() - 1 - index;
    let side = if from_end == 0 { Side::Right } else { Side::Left };
    let other_of = |left, right| if side == Side::Left { right } else { left };
    match (terms.view(term), from_end) {
        (Expr::Unary { op, .. }, 0) => Position::Unary(op),
        (Expr::Binary { op, ty, left, right }, 0 | 1) => {
            Position::Binary { op, ty, side, other: other_of(left, right) }
        }
        (Expr::Pow { exponent_ty, .. }, 1) => Position::Base { exponent_ty },
        (Expr::Pow { ty, base, .. }, 0) => Position::Exponent { ty, base },
        (Expr::SMul { scalar_ty, scalar, .. }, 0) => Position::Scaled { scalar_ty, scalar },
        (Expr::Big { .. }, 0 | 1) => Position::BigOperator,
        (Expr::Cast { from, to, .. }, 0) => Position::Cast { from, to },
        (Expr::Ascription { .. }, 0) => Position::Ascribed,
        (Expr::Ite { .. }, 2) => Position::Condition,
        (Expr::Ite { .. }, 0 | 1) => Position::Branch,
        (Expr::Relation { op, left, right, .. }, 0 | 1) => {
            Position::Relation { op, side, other: other_of(left, right) }
        }
        (Expr::Not(_), _) => Position::Negated,
        (Expr::And(left, right), _) => Position::Conjunct { side, other: other_of(left, right) },
        (Expr::Or(left, right), _) => Position::Disjunct { side, other: other_of(left, right) },
        (Expr::Iff(left, right), _) => Position::Iff { side, other: other_of(left, right) },
        (Expr::Arrow { codomain, .. }, 1) => Position::Premise { conclusion: codomain },
        (Expr::Arrow { domain, .. }, 0) => Position::Conclusion { premise: domain },
        (Expr::Forall(binder) | Expr::Lambda(binder), _) if index == BODY => Position::Body(binder),
        (Expr::Forall(_) | Expr::Lambda(_), _) => Position::BinderType,
        _ => Position::Argument,
    }
}
