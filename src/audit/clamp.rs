//! Judges a cast that turns every negative number into 0: `⌊x⌋₊`, `⌈x⌉₊`, `toNat` or `toNNReal`.

use super::site::Site;
use super::subtraction;
use super::verdict::{Cause, Excuse, Verdict};
use crate::term::sym::{INT, NAT, NNRAT, NNREAL, RAT, REAL};
use crate::term::{Relation, Term, Terms, constants};

/// The type and the value of the number that `term` turns into 0 if it is negative. That is also
/// what `√x` does.
pub(super) fn operand(terms: &Terms, term: Term) -> Option<(Term, Term)> {
    match (super::parent::name(terms, term), terms.arguments(term)) {
        (constants::NAT_FLOOR | constants::NAT_CEIL, &[ty @ (INT | RAT | REAL), number]) => {
            Some((ty, number))
        }
        (constants::INT_TO_NAT, &[number]) => Some((INT, number)),
        (constants::REAL_TO_NNREAL | constants::REAL_SQRT, &[number]) => Some((REAL, number)),
        _ => None,
    }
}

pub(super) fn is_clamp(terms: &Terms, term: Term) -> bool {
    operand(terms, term).is_some() && terms.arguments_of::<1>(constants::REAL_SQRT, term).is_none()
}

/// Nothing, if the number cannot be negative.
pub(super) fn judge(site: &mut Site) -> Option<Verdict> {
    let (ty, number) = operand(site.terms(), site.term)?;
    if is_nonnegative(site.terms(), number) {
        return None;
    }
    let zero = site.numeral("0", ty);
    let condition = site.workspace.terms.relation(Relation::Le, ty, zero, number);
    let breach = site.doubt(condition)?;
    let is_negative = site.workspace.terms.not(condition);
    if site.proves(is_negative) {
        return Some(Verdict::evident(Cause::AlwaysClamped));
    }
    let excuse = subtraction::excuse_by_place(site, number, zero).or(match &breach {
        None => Some(Excuse::NoValues),
        // `⌊x⌋₊` is the usual way to count up to a number, which is seldom negative in earnest.
        Some(breach) if breach.is_plain && breach.is_evaluated => Some(Excuse::OftenMeant),
        Some(_) => Some(Excuse::UnknownFacts),
    });
    Some(Verdict { cause: Cause::Clamped, excuse, condition: Some(condition), breach })
}

/// Whether the shape of `term` shows that it is not negative. The solver knows no roots or powers.
fn is_nonnegative(terms: &Terms, term: Term) -> bool {
    use crate::term::{BinaryOp, Expr, UnaryOp};
    match terms.view(term) {
        Expr::Numeral { .. }
        | Expr::Cast { from: NAT | NNRAT | NNREAL, .. }
        | Expr::Unary { op: UnaryOp::Abs, .. } => true,
        Expr::Pow { base, .. } => is_nonnegative(terms, base),
        Expr::Binary { op: BinaryOp::Add | BinaryOp::Mul | BinaryOp::Div, left, right, .. } => {
            is_nonnegative(terms, left) && is_nonnegative(terms, right)
        }
        _ => match (super::parent::name(terms, term), terms.arguments(term)) {
            (constants::REAL_SQRT | constants::REAL_EXP | constants::REAL_PI, _) => true,
            (constants::REAL_LOG, &[number]) => {
                terms.as_cast(number).is_some_and(|cast| cast.from == NAT)
            }
            _ => false,
        },
    }
}
