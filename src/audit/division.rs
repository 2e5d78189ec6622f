//! Diagnoses a division in `ℕ` or `ℤ`, mostly by what is done with the quotient.
//!
//! Rounded division is often meant, so it is not enough that `n / 3` may leave a remainder. The
//! audit follows the quotient outward to [its use](Use). In `x ^ (n / 3)` with a real `x` it ends
//! in an exponent, where the author surely meant a cube root. In `f (n / 3)` nothing suggests a
//! mistake, so that gets only a note.

use super::diagnosis::{Cause, Diagnosis, Mitigation};
use super::exact;
use super::occurrence::{Occurrence, Witness};
use super::parent::{Position, Side, head_name};
use crate::sample::Assignment;
use crate::term::sym::{self, INT, NAT, NUMBER_TYPES};
use crate::term::{BinaryOp, Expr, Relation, Term, Terms, UnaryOp, constants};
use crate::theory::evaluate;

/// The parts of `dividend / divisor`.
#[derive(Clone, Copy)]
struct Quotient {
    ty: Term,
    dividend: Term,
    divisor: Term,
}

impl Quotient {
    fn of(terms: &Terms, term: Term) -> Option<Self> {
        let Expr::Binary { op: BinaryOp::Div, ty, left, right } = terms.view(term) else {
            return None;
        };
        Some(Self { ty, dividend: left, divisor: right })
    }
}

/// What is done with a quotient, and why rounding may be meant there.
struct Use {
    cause: Cause,
    mitigation: Option<Mitigation>,
}

impl Use {
    fn suspect(cause: Cause) -> Self {
        Self { cause, mitigation: None }
    }

    fn mitigated(cause: Cause, mitigation: Mitigation) -> Self {
        Self { cause, mitigation: Some(mitigation) }
    }

    fn mitigated_if(is_mitigated: bool, cause: Cause, mitigation: Mitigation) -> Self {
        Self { cause, mitigation: is_mitigated.then_some(mitigation) }
    }
}

/// `None` if the division leaves no remainder. `moduli` are the numbers that the whole statement
/// takes remainders by, and `is_ascribed` says that the author wrote the quotient's type beside it.
pub(super) fn diagnose(
    at: &mut Occurrence,
    moduli: &[Term],
    is_ascribed: bool,
) -> Option<Diagnosis> {
    let quotient @ Quotient { ty, dividend, divisor } = Quotient::of(at.terms(), at.term)?;
    let divides = at.terms_mut().relation(Relation::Dvd, ty, divisor, dividend);
    // Dividing by 0 gives 0 in a field too, so that is no rounding.
    let divisor_is_zero = at.equals_zero(ty, divisor);
    let no_rounding = at.either(divisor_is_zero, divides);
    let is_beside_remainder = at.atom_has(|part| modulus(at.terms(), part).is_some());
    if let Some(is_exact) = closed_truth(at.terms(), no_rounding) {
        return (!is_exact).then(|| diagnose_fraction(at, quotient, is_beside_remainder));
    }

    let is_exact = if has_value(at.terms(), divisor) { divides } else { no_rounding };
    let validity = at.validity(is_exact);
    if validity.holds() {
        return None;
    }
    let mut witness = validity.witness();
    let Use { mut cause, mut mitigation } = use_of_quotient(at, divisor);
    if is_said_to_be_whole(at) {
        return Some(Diagnosis { witness, ..Diagnosis::evident(Cause::SaidToBeWhole) });
    }
    let is_reciprocal = is_one(at.terms(), dividend);
    if !is_reciprocal && !is_beside_remainder && is_always_zero(at, quotient) {
        let mitigation = Some(Mitigation::IfProved);
        return Some(Diagnosis { mitigation, ..Diagnosis::evident(Cause::ZeroQuotient) });
    }

    if is_reciprocal && (cause == Cause::Rounds || cause.is_weak()) {
        cause = Cause::Reciprocal;
    }
    if is_reciprocal && matches!(cause, Cause::Reciprocal | Cause::InExponent) {
        mitigation = None;
    }
    // `1 / n` and `x ^ (2 / n)` are mistakes whatever is known about `n`.
    let is_evident = is_reciprocal || cause == Cause::InExponent && has_value(at.terms(), dividend);
    if !is_evident {
        if is_beside_remainder || moduli.contains(&divisor) {
            mitigation = Some(Mitigation::BesideRemainder);
        }
        // An author who knows that a quotient is whole, and wants it cast, writes an ascription.
        let is_cast_by_lean = matches!(cause, Cause::UnderCast(_)) && !is_ascribed;
        mitigation = mitigation
            .or(is_cast_by_lean.then_some(Mitigation::IfProved))
            .or_else(|| doubt_about_witness(at.terms(), quotient, cause, witness.as_ref()));
    }

    // Weak evidence counts only if rounding changes the truth of the relation at some values.
    if cause.is_weak()
        && mitigation.is_none()
        && let Some(witness) = &mut witness
        && let Some(agreement) = exact::agreement(at)
    {
        let is_harmless = at.either(is_exact, agreement);
        match at.validity(is_harmless).witness() {
            Some(better) => witness.values = better.values,
            None => mitigation = Some(Mitigation::SameRelation),
        }
    }
    Some(Diagnosis { cause, mitigation, guard: Some(divides), witness })
}

/// Diagnoses a quotient of numerals that leaves a remainder.
fn diagnose_fraction(
    at: &mut Occurrence,
    quotient: Quotient,
    is_beside_remainder: bool,
) -> Diagnosis {
    let zero = at.terms_mut().numeral("0", quotient.ty);
    let value = |term| Assignment::default().evaluate(at.terms(), term);
    let rounds_to_zero = value(at.term) == value(zero);
    let use_mitigation = use_of_quotient(at, quotient.divisor).mitigation;
    let mitigation = if is_beside_remainder && !rounds_to_zero {
        Some(Mitigation::BesideRemainder)
    } else {
        use_mitigation.filter(|&mitigation| mitigation == Mitigation::SameFloor)
    };
    Diagnosis { mitigation, ..Diagnosis::evident(Cause::Fraction) }
}

/// Diagnoses a quotient of functions whose values are whole numbers, such as `1 / f`.
pub(super) fn diagnose_pointwise(at: &mut Occurrence) -> Diagnosis {
    let Use { cause, mitigation } = match Quotient::of(at.terms(), at.term) {
        Some(quotient) if is_one(at.terms(), quotient.dividend) => Use::suspect(Cause::Reciprocal),
        _ => use_of_quotient(at, at.term),
    };
    Diagnosis { mitigation, ..Diagnosis::evident(cause) }
}

/// The mitigation that applies if `witness` is not enough to show that the quotient is ever rounded.
fn doubt_about_witness(
    terms: &Terms,
    quotient: Quotient,
    cause: Cause,
    witness: Option<&Witness>,
) -> Option<Mitigation> {
    let Some(witness) = witness else { return Some(Mitigation::NoValues) };
    // Facts that cannot be evaluated seldom make a number a multiple of a numeral.
    let is_by_numeral = has_value(terms, quotient.divisor);
    // Nobody takes the limit or the ceiling of a quotient that is known to be whole.
    let is_pointless_if_whole = matches!(cause, Cause::InLimit | Cause::UnderRounding);
    let is_mean = !cause.is_weak() && terms.head(quotient.dividend) == sym::SUM;
    let is_convincing = witness.has_free_terms && (witness.meets_all_facts || !cause.is_weak());
    let is_enough = is_by_numeral || is_pointless_if_whole || is_mean || is_convincing;
    (!is_enough).then_some(Mitigation::UnknownFacts)
}

/// Follows the quotient outward through arithmetic, to the first term that shows what it is for.
fn use_of_quotient(at: &mut Occurrence, divisor: Term) -> Use {
    use BinaryOp::{Add, Div, Mul, Sub};
    // Whether the term so far grows with the quotient. `None` if its shape does not show that.
    let mut grows = Some(true);
    let mut is_multiplied = false;
    for (level, parent) in at.parents.clone().into_iter().enumerate() {
        let terms = at.terms();
        let is_direct = level == 0;
        match parent.position {
            Position::Binary { op: Add, .. }
            | Position::Binary { op: Sub | Div, side: Side::Left, .. }
            | Position::Base { .. }
            | Position::BigOperator
            | Position::Cast { from: NAT, to: INT }
            | Position::Branch
            | Position::Ascribed => {}
            Position::Body(_) if terms.as_lambda(parent.term).is_some() => {}
            Position::Binary { op: Sub | Div, .. } | Position::Unary(UnaryOp::Neg) => {
                grows = grows.map(|grows| !grows);
            }
            Position::Unary(UnaryOp::Abs) => grows = None,
            Position::Binary { op: Mul, other, .. } if other == divisor => {
                return Use::mitigated(Cause::Rounds, Mitigation::Multiple);
            }
            // In `a / b * c`, the author may not have thought of the order. A quotient on the right
            // of a product was put in parentheses on purpose.
            Position::Binary { op: Mul, side, other, .. } => {
                let is_beside_quotient = Quotient::of(terms, other).is_some();
                is_multiplied |= is_direct && side == Side::Left && !is_beside_quotient;
            }
            Position::Cast { to, .. } if NUMBER_TYPES.contains(&to) => {
                return Use::suspect(Cause::UnderCast(to));
            }
            Position::Exponent { ty, base } => {
                let has_roots = NUMBER_TYPES.contains(&ty) && !is_minus_one(terms, base);
                return Use::mitigated_if(!has_roots, Cause::InExponent, Mitigation::OftenMeant);
            }
            Position::Relation { op, side, .. } if is_inequality(op) && !is_multiplied => {
                let is_half = is_direct && is_half(terms, at.term);
                return use_in_inequality(op, side, grows, is_half);
            }
            Position::Argument => match use_as_argument(at, parent.term, is_direct) {
                Some(found) => return found,
                None => break,
            },
            _ => break,
        }
    }
    if is_multiplied {
        Use::suspect(Cause::BeforeProduct)
    } else {
        Use::mitigated(Cause::Rounds, Mitigation::OftenMeant)
    }
}

fn is_inequality(op: Relation) -> bool {
    matches!(op, Relation::Lt | Relation::Le | Relation::Gt | Relation::Ge)
}

/// The use of a quotient in one `side` of an inequality. `grows` says whether that side grows with it.
fn use_in_inequality(op: Relation, side: Side, grows: Option<bool>, is_half: bool) -> Use {
    let is_strict = matches!(op, Relation::Lt | Relation::Gt);
    let is_smaller_side = (side == Side::Left) == matches!(op, Relation::Lt | Relation::Le);
    // For a whole number `c`, rounding changes neither `a / b < c` nor `c ≤ a / b`.
    let is_unchanged = grows.is_some_and(|grows| (grows == is_smaller_side) == is_strict);
    if is_unchanged {
        return Use::mitigated(Cause::InInequality, Mitigation::SameRelation);
    }
    Use::mitigated_if(is_half && !is_strict, Cause::InInequality, Mitigation::Half)
}

/// The use of a quotient in an argument of `call`, if that rounds or takes a limit. `is_direct` says
/// that the quotient is the whole argument.
fn use_as_argument(at: &mut Occurrence, call: Term, is_direct: bool) -> Option<Use> {
    use constants::*;
    let terms = at.terms();
    match head_name(terms, call) {
        NAT_FLOOR | INT_FLOOR if is_direct => {
            // Division by a nonnegative number rounds down, as the floor does.
            let Quotient { ty, divisor, .. } = Quotient::of(terms, at.term)?;
            let is_nonnegative = at.at_least_zero(ty, divisor);
            let is_same = ty == sym::NAT || at.proves(is_nonnegative);
            Some(Use::mitigated_if(is_same, Cause::UnderRounding, Mitigation::SameFloor))
        }
        NAT_FLOOR | INT_FLOOR | NAT_CEIL | INT_CEIL | INT_FRACT | ROUND => {
            Some(Use::suspect(Cause::UnderRounding))
        }
        // Rounding does not change whether a sequence tends to infinity.
        FILTER_TENDSTO if head_name(terms, *terms.arguments(call).last()?) == FILTER_AT_TOP => None,
        FILTER_TENDSTO | FILTER_LIMSUP | FILTER_LIMINF | CAUCHY_SEQ | TSUM | TPROD | HAS_SUM
        | SUMMABLE => Some(Use::suspect(Cause::InLimit)),
        _ => None,
    }
}

/// Whether the occurrence is a division by a term with a variable in it.
pub(super) fn is_ratio(at: &Occurrence) -> bool {
    Quotient::of(at.terms(), at.term).is_some_and(|quotient| at.terms().has_local(quotient.divisor))
}

/// The number that `term` takes a remainder by, or that it is a congruence for.
pub(super) fn modulus(terms: &Terms, term: Term) -> Option<Term> {
    if let Expr::Binary { op: BinaryOp::Mod, right, .. } = terms.view(term) {
        return Some(right);
    }
    match (head_name(terms, term), terms.arguments(term)) {
        (constants::NAT_MOD_EQ | constants::INT_MOD_EQ, &[modulus, _, _])
        | (constants::ZMOD, &[modulus]) => Some(modulus),
        _ => None,
    }
}

/// Whether `0 ≤ dividend < divisor` holds at the occurrence.
fn is_always_zero(at: &mut Occurrence, Quotient { ty, dividend, divisor }: Quotient) -> bool {
    let is_nonnegative = at.at_least_zero(ty, dividend);
    let is_less = at.terms_mut().relation(Relation::Lt, ty, dividend, divisor);
    let both = at.terms_mut().list(&[sym::AND, is_less, is_nonnegative]);
    at.proves(both)
}

/// Whether the occurrence is the quotient of `∃ q, a / b = q`, which is true of any `a` and `b`.
fn is_said_to_be_whole(at: &Occurrence) -> bool {
    let terms = at.terms();
    let [equation, _predicate, exists, ..] = &at.parents[..] else { return false };
    let Position::Relation { op: Relation::Eq, other, .. } = equation.position else {
        return false;
    };
    matches!(terms.view(exists.term), Expr::Exists { .. })
        && at.context.opened.last() == Some(&other)
        && !terms.any(at.term, &mut |part| part == other)
}

/// The truth of a proposition without variables, also where its numbers are very large.
fn closed_truth(terms: &Terms, proposition: Term) -> Option<bool> {
    if terms.has_local(proposition) {
        return None;
    }
    match evaluate::value(terms, proposition) {
        Some(evaluate::Value::Truth(truth)) => Some(truth),
        _ => Assignment::default().evaluate(terms, proposition)?.truth(),
    }
}

/// Whether `term` can be evaluated without values for variables.
fn has_value(terms: &Terms, term: Term) -> bool {
    Assignment::default().evaluate(terms, term).is_some()
}

fn is_numeral(terms: &Terms, term: Term, number: u32) -> bool {
    terms.spelled_value(term).is_some_and(|(value, _)| value == number.into())
}

fn is_one(terms: &Terms, term: Term) -> bool {
    is_numeral(terms, term, 1)
}

/// Whether `term` is `a / 2`, and `a` is no product.
fn is_half(terms: &Terms, term: Term) -> bool {
    let Some(Quotient { dividend, divisor, .. }) = Quotient::of(terms, term) else { return false };
    let is_of_product = matches!(terms.view(dividend), Expr::Binary { op: BinaryOp::Mul, .. });
    !is_of_product && is_numeral(terms, divisor, 2)
}

/// Whether `base` is `-1`, whose powers are always taken at whole numbers.
fn is_minus_one(terms: &Terms, base: Term) -> bool {
    match terms.view(base) {
        Expr::Cast { operand, .. } => is_minus_one(terms, operand),
        Expr::Unary { op: UnaryOp::Neg, operand, .. } => is_one(terms, operand),
        _ => false,
    }
}
