//! Diagnoses a cast that clamps, which means that it turns every negative number into 0. These are
//! `⌊x⌋₊`, `⌈x⌉₊`, `Int.toNat` and `Real.toNNReal`.

use super::diagnosis::{Cause, Diagnosis, Mitigation};
use super::occurrence::Occurrence;
use super::parent::head_name;
use super::subtraction;
use crate::term::sym::{INT, NAT, NNRAT, NNREAL, RAT, REAL};
use crate::term::{BinaryOp, Expr, Term, Terms, UnaryOp, constants};

/// The type and the value of the number that `term` clamps. Here `√x` counts too.
pub(super) fn operand(terms: &Terms, term: Term) -> Option<(Term, Term)> {
    match (head_name(terms, term), terms.arguments(term)) {
        (constants::NAT_FLOOR | constants::NAT_CEIL, &[ty @ (INT | RAT | REAL), number]) => {
            Some((ty, number))
        }
        (constants::INT_TO_NAT, &[number]) => Some((INT, number)),
        (constants::REAL_TO_NNREAL | constants::REAL_SQRT, &[number]) => Some((REAL, number)),
        _ => None,
    }
}

/// Whether `term` is a cast that clamps. A square root is no cast.
pub(super) fn is_clamp(terms: &Terms, term: Term) -> bool {
    operand(terms, term).is_some() && head_name(terms, term) != constants::REAL_SQRT
}

/// `None` if the number cannot be negative.
pub(super) fn diagnose(at: &mut Occurrence) -> Option<Diagnosis> {
    let (ty, number) = operand(at.terms(), at.term)?;
    if is_evidently_nonnegative(at.terms(), number) {
        return None;
    }
    let guard = at.at_least_zero(ty, number);
    let validity = at.validity(guard);
    if validity.holds() {
        return None;
    }
    if at.refutes(guard) {
        return Some(Diagnosis::evident(Cause::AlwaysClamped));
    }
    let witness = validity.witness();
    let by_evidence = match &witness {
        None => Mitigation::NoValues,
        // `⌊x⌋₊` is the usual way to count up to `x`, and authors seldom care about a negative `x`.
        Some(witness) if witness.is_certain() => Mitigation::OftenMeant,
        Some(_) => Mitigation::UnknownFacts,
    };
    let zero = at.terms_mut().numeral("0", ty);
    let mitigation = subtraction::mitigation_by_position(at, number, zero).or(Some(by_evidence));
    Some(Diagnosis { cause: Cause::Clamped, mitigation, guard: Some(guard), witness })
}

/// Whether the shape of `term` shows that it is not negative. This covers the roots, powers and
/// logarithms that the solver knows nothing of.
fn is_evidently_nonnegative(terms: &Terms, term: Term) -> bool {
    match terms.view(term) {
        Expr::Numeral { .. }
        | Expr::Cast { from: NAT | NNRAT | NNREAL, .. }
        | Expr::Unary { op: UnaryOp::Abs, .. } => true,
        Expr::Pow { base, .. } => is_evidently_nonnegative(terms, base),
        Expr::Binary { op: BinaryOp::Add | BinaryOp::Mul | BinaryOp::Div, left, right, .. } => {
            is_evidently_nonnegative(terms, left) && is_evidently_nonnegative(terms, right)
        }
        _ => match (head_name(terms, term), terms.arguments(term)) {
            (constants::REAL_SQRT | constants::REAL_EXP | constants::REAL_PI, _) => true,
            (constants::REAL_LOG, &[number]) => {
                terms.as_cast(number).is_some_and(|cast| cast.from == NAT)
            }
            _ => false,
        },
    }
}
