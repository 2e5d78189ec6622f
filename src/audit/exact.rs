//! States that an atomic formula means the same with exact arithmetic as with truncation.
//!
//! For the subtraction in `m - n = 2`, the statement is `m - n = 2 ↔ (↑m : ℤ) - ↑n = ↑2`. The solver
//! can prove that, so this truncation is harmless although nothing says that `n ≤ m`.

use super::occurrence::{Occurrence, path_through};
use super::parent::{Parent, Position};
use crate::term::sym::{IFF, INT, NAT, POW, PROP, RAT, REAL};
use crate::term::{BinaryOp, Expr, Relation, Term, Terms, UnaryOp};

/// `atom ↔ exact`, where `exact` does the arithmetic around the occurrence in `ℤ` for a subtraction,
/// or in `ℚ` for a division. `None` unless that arithmetic is a side of a relation, or is cast.
pub(super) fn agreement(at: &mut Occurrence) -> Option<Term> {
    let Expr::Binary { op: truncating, .. } = at.terms().view(at.term) else { return None };
    let atom = at.atom()?;
    let parents = at.parents_in_atom().to_vec();
    let exact_ty = if truncating == BinaryOp::Sub { INT } else { RAT };
    let mut widening = Widening { terms: at.terms_mut(), truncating };

    let top = parents.iter().position(|parent| !widening.passes_through(parent))?;
    let exact = match widening.terms.view(parents[top].term) {
        Expr::Relation { op, ty, left, right } if op != Relation::Dvd || exact_ty == INT => {
            let left = widening.widened(left, ty, exact_ty);
            let right = widening.widened(right, ty, exact_ty);
            widening.terms.relation(op, exact_ty, left, right)
        }
        Expr::Cast { from, to, operand } if to == exact_ty || matches!(to, RAT | REAL) => {
            widening.widened(operand, from, to)
        }
        _ => return None,
    };
    let terms = widening.terms;
    let exact_atom = terms.replace(atom, &path_through(&parents[top + 1..]), exact);
    (terms.evident_type(atom) == Some(PROP)).then(|| terms.list(&[IFF, atom, exact_atom]))
}

/// Moves each `truncating` operation, and the operations above it, to a wider type.
struct Widening<'a> {
    terms: &'a mut Terms,
    truncating: BinaryOp,
}

impl Widening<'_> {
    /// Whether `parent` can be done in the wider type, with its item in that type too.
    fn passes_through(&self, parent: &Parent) -> bool {
        match parent.position {
            Position::Binary { op: BinaryOp::Add | BinaryOp::Sub | BinaryOp::Mul, .. }
            | Position::Unary(UnaryOp::Neg)
            | Position::Base { exponent_ty: NAT } => true,
            Position::Binary { op: BinaryOp::Div, .. } | Position::Cast { from: NAT, to: INT } => {
                self.truncating == BinaryOp::Div
            }
            _ => false,
        }
    }

    /// Whether the truncating operation is in `term`, below only operations that can be widened.
    fn truncates(&self, term: Term) -> bool {
        let has_it_below = |(index, operand)| {
            self.passes_through(&Parent::new(self.terms, term, index)) && self.truncates(operand)
        };
        matches!(self.terms.view(term), Expr::Binary { op, .. } if op == self.truncating)
            || self.terms.operands(term).any(has_it_below)
    }

    /// `term`, which has the type `from`, as a term of the type `to`.
    fn widened(&mut self, term: Term, from: Term, to: Term) -> Term {
        if !self.truncates(term) {
            return self.terms.cast(from, to, term);
        }
        match self.terms.view(term) {
            Expr::Cast { from: inner, operand, .. } => self.widened(operand, inner, to),
            Expr::Unary { op, operand, .. } => {
                let operand = self.widened(operand, from, to);
                self.terms.list(&[op.into(), to, operand])
            }
            Expr::Pow { base, exponent, .. } => {
                let base = self.widened(base, from, to);
                self.terms.list(&[POW, to, NAT, base, exponent])
            }
            Expr::Binary { op, left, right, .. } => {
                let left = self.widened(left, from, to);
                let right = self.widened(right, from, to);
                self.terms.binary(op, to, left, right)
            }
            _ => self.terms.cast(from, to, term),
        }
    }
}
