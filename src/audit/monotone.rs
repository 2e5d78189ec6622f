//! How a proposition depends on a variable, as far as its shape shows.
//!
//! `∃ n, f n < ε * n` gets easier as `ε` grows. So `∀ ε > 0, …` of it is about small values of `ε`,
//! and in `ℕ` there are none. Factors are taken to be positive, and the bases of powers above 1.

use super::parent::head_name;
use crate::term::{BinaryOp, Expr, Relation, Term, Terms, UnaryOp, constants};

/// What happens to a term as the variable grows. A proposition rises if it gets easier.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Trend {
    Constant,
    Rises,
    Falls,
    Unknown,
}

impl Trend {
    fn reversed(self) -> Self {
        match self {
            Self::Rises => Self::Falls,
            Self::Falls => Self::Rises,
            other => other,
        }
    }

    /// The trend of a term that grows with each of two parts.
    fn and(self, other: Self) -> Self {
        match (self, other) {
            (Self::Constant, only) | (only, Self::Constant) => only,
            _ if self == other => self,
            _ => Self::Unknown,
        }
    }
}

/// How `term` changes as `variable` grows.
pub(super) fn trend(terms: &Terms, term: Term, variable: Term) -> Trend {
    let of = |term| trend(terms, term, variable);
    match terms.view(term) {
        _ if term == variable => Trend::Rises,
        _ if !terms.has_local(term) => Trend::Constant,
        Expr::Cast { operand, .. } => of(operand),
        Expr::Unary { op: UnaryOp::Neg | UnaryOp::Inv, operand, .. } | Expr::Not(operand) => {
            of(operand).reversed()
        }
        Expr::Binary { op: BinaryOp::Add | BinaryOp::Mul, left, right, .. }
        | Expr::Pow { base: left, exponent: right, .. }
        | Expr::And(left, right)
        | Expr::Or(left, right) => of(left).and(of(right)),
        Expr::Binary { op: BinaryOp::Sub | BinaryOp::Div, left: helps, right: hinders, .. }
        | Expr::Relation { op: Relation::Gt | Relation::Ge, left: helps, right: hinders, .. }
        | Expr::Relation { op: Relation::Lt | Relation::Le, left: hinders, right: helps, .. }
        | Expr::Arrow { domain: hinders, codomain: helps } => of(helps).and(of(hinders).reversed()),
        Expr::Forall(binder) | Expr::Lambda(binder) if of(binder.ty) == Trend::Constant => {
            of(binder.body)
        }
        Expr::Exists { predicate, .. } => of(predicate),
        _ if let Some(predicate) = filter_predicate(terms, term) => of(predicate),
        _ if terms.any(term, &mut |part| part == variable) => Trend::Unknown,
        _ => Trend::Constant,
    }
}

/// The predicate of `∀ᶠ` or `∃ᶠ`.
pub(super) fn filter_predicate(terms: &Terms, term: Term) -> Option<Term> {
    match (head_name(terms, term), terms.arguments(term)) {
        (constants::FILTER_EVENTUALLY | constants::FILTER_FREQUENTLY, &[_, predicate, _]) => {
            Some(predicate)
        }
        _ => None,
    }
}
