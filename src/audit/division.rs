//! Judges a division in `ℕ` or `ℤ`, mostly by what is done with the quotient.

use super::exact;
use super::parent::{Parent, name};
use super::site::Site;
use super::verdict::{Cause, Excuse, Verdict};
use crate::sample::Assignment;
use crate::term::sym::*;
use crate::term::{Expr, Term, Terms, constants};
use crate::theory::evaluate;

/// Nothing, if the division leaves no remainder. `moduli` are those of the whole statement.
pub(super) fn judge(site: &mut Site, moduli: &[Term], is_ascribed: bool) -> Option<Verdict> {
    let Expr::Binary { ty, left: a, right: b, .. } = site.terms().view(site.term) else {
        return None;
    };
    // Dividing by 0 gives 0 in a field too.
    let (zero, divides) = (site.numeral("0", ty), site.list(&[DVD, ty, b, a]));
    let is_zero = site.list(&[EQ, ty, b, zero]);
    let condition = site.list(&[OR, is_zero, divides]);
    let value = |term| Assignment::default().evaluate(site.terms(), term);
    let is_modular = site.atom_has(|part| modulus(site.terms(), part).is_some());
    if let Some(is_exact) = closed_truth(site.terms(), condition) {
        let is_proper = value(site.term) == value(zero);
        let excuse = if is_modular && !is_proper { Some(Excuse::BesideRemainder) } else { None };
        let excuse = excuse.or(use_of(site, b).1.filter(|&it| it == Excuse::SameFloor));
        return (!is_exact).then(|| Verdict { excuse, ..Verdict::evident(Cause::Fraction) });
    }
    let is_by_numeral = value(b).is_some();
    let is_reciprocal = is_one(site.terms(), a);
    let is_of_numeral = value(a).is_some();
    let condition = if is_by_numeral { divides } else { condition };
    let mut breach = site.doubt(condition)?;
    let (mut cause, mut excuse) = use_of(site, b);
    if is_reciprocal && matches!(cause, Cause::Rounds | Cause::InInequality | Cause::BeforeProduct)
    {
        (cause, excuse) = (Cause::Reciprocal, None);
    }
    if is_said_to_be_whole(site) {
        return Some(Verdict { breach, ..Verdict::evident(Cause::SaidToBeWhole) });
    }
    if !is_reciprocal && !is_modular && is_below(site, [ty, a, b]) {
        let excuse = Some(Excuse::Proved);
        return Some(Verdict { excuse, ..Verdict::evident(Cause::ZeroQuotient) });
    }
    let is_weak = cause.is_weak();
    let is_evident = is_reciprocal || is_of_numeral && cause == Cause::InExponent;
    if is_reciprocal && cause == Cause::InExponent {
        excuse = None;
    } else if !is_evident && (is_modular || moduli.contains(&b)) {
        excuse = Some(Excuse::BesideRemainder);
    }
    excuse = excuse.or(match &breach {
        _ if is_evident => None,
        // Whoever knows that a quotient is whole, and wants it cast, says so with an ascription.
        _ if matches!(cause, Cause::UnderCast(_)) && !is_ascribed => Some(Excuse::Proved),
        None => Some(Excuse::NoValues),
        // Facts that cannot be evaluated seldom make a number a multiple of a numeral.
        Some(_) if is_by_numeral => None,
        // Whether or not it is exact, nobody takes the limit or the ceiling of a whole number.
        Some(_) if matches!(cause, Cause::InLimit | Cause::UnderRounding) => None,
        // A mean.
        Some(_) if !is_weak && site.terms().head(a) == SUM => None,
        Some(breach) if breach.is_plain && (breach.is_evaluated || !is_weak) => None,
        Some(_) => Some(Excuse::UnknownFacts),
    });
    if is_weak
        && excuse.is_none()
        && let (Some(breach), Some(agreement)) = (&mut breach, exact::agreement(site))
    {
        let claim = site.list(&[OR, condition, agreement]);
        match site.doubt(claim).flatten() {
            Some(better) => breach.values = better.values,
            None => excuse = Some(Excuse::SameRelation),
        }
    }
    Some(Verdict { cause, excuse, condition: Some(divides), breach })
}

/// The verdict on a quotient of functions, such as `1 / f`, whose values are whole numbers.
pub(super) fn judge_pointwise(site: &mut Site) -> Verdict {
    let (cause, excuse) = match site.terms().view(site.term) {
        Expr::Binary { left, .. } if is_one(site.terms(), left) => (Cause::Reciprocal, None),
        _ => use_of(site, site.term),
    };
    Verdict { excuse, ..Verdict::evident(cause) }
}

/// Whether the site divides by something else than a numeral.
pub(super) fn is_ratio(site: &Site) -> bool {
    matches!(*site.terms().items(site.term), [DIV, _, _, divisor] if site.terms().has_local(divisor))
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

fn is_one(terms: &Terms, term: Term) -> bool {
    terms.spelled_value(term).is_some_and(|(number, _)| number.bits() == 1)
}

/// Whether `0 ≤ a < b` holds at the site, so that `a / b` is 0.
fn is_below(site: &mut Site, [ty, a, b]: [Term; 3]) -> bool {
    let zero = site.numeral("0", ty);
    let (is_nonnegative, is_less) = (site.list(&[LE, ty, zero, a]), site.list(&[LT, ty, a, b]));
    let both = site.list(&[AND, is_less, is_nonnegative]);
    site.proves(both)
}

/// Whether the site is the quotient of `∃ q, a / b = q`, which says nothing.
fn is_said_to_be_whole(site: &Site) -> bool {
    let terms = site.terms();
    let ([equation, _, exists, ..], Some(&variable)) =
        (&site.parents[..], site.context.opened.last())
    else {
        return false;
    };
    let [EQ, _, left, right] = *terms.items(equation.term) else { return false };
    terms.head(exists.term) == EXISTS
        && (left == variable || right == variable)
        && !terms.any(site.term, &mut |part| part == variable)
}

/// The number that `term` takes a remainder by, or that it is a congruence for.
pub(super) fn modulus(terms: &Terms, term: Term) -> Option<Term> {
    match (name(terms, term), terms.items(term)) {
        (_, &[MOD, _, _, modulus])
        | (constants::NAT_MOD_EQ | constants::INT_MOD_EQ, &[_, modulus, _, _]) => Some(modulus),
        (constants::ZMOD, &[_, modulus]) => Some(modulus),
        _ => None,
    }
}

/// Follows the quotient up through arithmetic, to what it is used for.
fn use_of(site: &mut Site, divisor: Term) -> (Cause, Option<Excuse>) {
    // Whether the term so far grows with the quotient, as far as its shape shows.
    let mut grows = Some(true);
    let mut is_multiplied = false;
    let parents = site.parents.clone();
    for (level, &Parent { term, index }) in parents.iter().enumerate() {
        let terms = site.terms();
        match (name(terms, term), terms.items(term), index) {
            (_, [ADD | SUM | PRODUCT, ..] | [CAST, NAT, INT, _], _)
            | (_, [SUB | DIV, ..], 2)
            | (_, [POW, ..], 3)
            | (_, [ITE, ..], 3 | 4)
            | (_, [LAMBDA, ..], 3)
            | (_, [ASCRIBE, ..], _) => {}
            (_, [SUB | DIV | NEG, ..], _) => grows = grows.map(|grows| !grows),
            (_, [ABS, ..], _) => grows = None,
            (_, &[MUL, _, left, right], _) => {
                // `n / d * d` rounds down to a multiple, and a later quotient is bracketed on purpose.
                is_multiplied |= level == 0 && index == 2 && terms.head(right) != DIV;
                if left == divisor || right == divisor {
                    return (Cause::Rounds, Some(Excuse::Multiple));
                }
            }
            (_, &[CAST, _, to, _], _) if NUMBER_TYPES.contains(&to) => {
                return (Cause::UnderCast(to), None);
            }
            (_, &[POW, ty, _, base, _], 4) => {
                let has_roots = NUMBER_TYPES.contains(&ty) && !is_sign(terms, base);
                return (Cause::InExponent, (!has_roots).then_some(Excuse::OftenMeant));
            }
            (constants::NAT_FLOOR | constants::INT_FLOOR, ..) if level == 0 => {
                let ty = terms.items(site.term)[1];
                let zero = site.numeral("0", ty);
                let is_nonnegative = site.list(&[LE, ty, zero, divisor]);
                let is_same = ty == NAT || site.proves(is_nonnegative);
                return (Cause::UnderRounding, is_same.then_some(Excuse::SameFloor));
            }
            (
                constants::NAT_FLOOR
                | constants::INT_FLOOR
                | constants::NAT_CEIL
                | constants::INT_CEIL
                | constants::INT_FRACT
                | constants::ROUND,
                ..,
            ) => {
                return (Cause::UnderRounding, None);
            }
            (constants::FILTER_TENDSTO, [.., target], _)
                if name(terms, *target) == constants::FILTER_AT_TOP =>
            {
                break;
            }
            (
                constants::FILTER_TENDSTO
                | constants::FILTER_LIMSUP
                | constants::FILTER_LIMINF
                | constants::CAUCHY_SEQ,
                ..,
            )
            | (constants::TSUM | constants::TPROD | constants::HAS_SUM | constants::SUMMABLE, ..) =>
            {
                return (Cause::InLimit, None);
            }
            (_, &[head @ (LE | LT | GE | GT), ..], _) if !is_multiplied => {
                // `c ≤ a / b` and `a / b < c` say the same of whole numbers and of fractions.
                let is_smaller = (index == 2) == matches!(head, LE | LT);
                let is_same = grows.is_some_and(|it| (it == is_smaller) == matches!(head, LT | GT));
                let is_half = level == 0 && matches!(head, LE | GE) && is_half(terms, site.term);
                let excuse = is_same.then_some(Excuse::SameRelation);
                return (Cause::InInequality, excuse.or(is_half.then_some(Excuse::Half)));
            }
            _ => break,
        }
    }
    match is_multiplied {
        true => (Cause::BeforeProduct, None),
        false => (Cause::Rounds, Some(Excuse::OftenMeant)),
    }
}

/// Whether `quotient` is `a / 2`, the usual way to write `⌊a / 2⌋`.
fn is_half(terms: &Terms, quotient: Term) -> bool {
    let [DIV, _, a, b] = *terms.items(quotient) else { return false };
    terms.head(a) != MUL && terms.spelled_value(b).is_some_and(|it| it.0 == 2u32.into())
}

/// Whether `base` is `-1`, whose powers are taken at whole numbers.
fn is_sign(terms: &Terms, base: Term) -> bool {
    match *terms.items(base) {
        [CAST, _, _, operand] => is_sign(terms, operand),
        [NEG, _, operand] => is_one(terms, operand),
        _ => false,
    }
}
