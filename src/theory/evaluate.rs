//! Exact evaluation of arithmetic over the number types, with Lean's conventions.
//!
//! The checker trusts it for conditions about numerals, so whatever it is unsure of has no value.

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive, Zero};

use crate::limits;
use crate::term::sym::*;
use crate::term::{Term, Terms};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Value {
    Number(BigRational),
    Truth(bool),
}

/// Whether `fact` is a true statement about numerals.
pub(crate) fn is_true(terms: &Terms, fact: Term) -> bool {
    !terms.has_local(fact) && value(terms, fact) == Some(Value::Truth(true))
}

/// The value of `term`. Variables, and functions outside the format's, have none.
pub(crate) fn value(terms: &Terms, term: Term) -> Option<Value> {
    let number = |term| match value(terms, term)? {
        Value::Number(number) => Some(number),
        Value::Truth(_) => None,
    };
    let truth = |term| match value(terms, term)? {
        Value::Truth(truth) => Some(truth),
        Value::Number(_) => None,
    };
    let known = |ty: Term| NUMBER_TYPES.contains(&ty);
    let (ty, result) = match *terms.items(term) {
        [] if term == TRUE || term == FALSE => return Some(Value::Truth(term == TRUE)),
        [NOT, p] => return Some(Value::Truth(!truth(p)?)),
        [head @ (AND | OR | IFF | ARROW), p, q] => {
            return Some(Value::Truth(connect(head, truth(p)?, truth(q)?)));
        }
        [head @ (EQ | NE | LT | LE | GT | GE | DVD), ty, a, b] if known(ty) => {
            return relate(head, ty, &number(a)?, &number(b)?).map(Value::Truth);
        }
        [NUMERAL, _, ty] if known(ty) => {
            (ty, BigInt::from(terms.digits_value(terms.as_numeral(term)?.0)).into())
        }
        [CAST, from, to, a] if known(from) && known(to) => (to, number(a)?),
        [ITE, ty, p, a, b] if known(ty) => (ty, number(if truth(p)? { a } else { b })?),
        [head @ (NEG | INV | ABS | BIT0 | BIT1), ty, a] if known(ty) => {
            (ty, unary(head, ty, number(a)?)?)
        }
        [head @ (ADD | SUB | MUL | DIV | MOD | MAX | MIN), ty, a, b] if known(ty) => {
            (ty, binary(head, ty, number(a)?, number(b)?)?)
        }
        [POW, ty, NAT | INT, a, n] if known(ty) => (ty, power(ty, number(a)?, &number(n)?)?),
        _ => return None,
    };
    (belongs(&result, ty) && bits(&result) <= limits::VALUE_BITS).then_some(Value::Number(result))
}

fn is_whole(ty: Term) -> bool {
    matches!(ty, NAT | INT)
}

fn is_nonnegative(ty: Term) -> bool {
    matches!(ty, NAT | NNRAT | NNREAL | ENNREAL)
}

/// Whether the number type `ty` holds `number`.
pub(crate) fn belongs(number: &BigRational, ty: Term) -> bool {
    (number.is_integer() || !is_whole(ty)) && !(number.is_negative() && is_nonnegative(ty))
}

/// The length of the numerator or the denominator, whichever is longer.
pub(crate) fn bits(number: &BigRational) -> u64 {
    number.numer().bits().max(number.denom().bits())
}

fn connect(head: Term, p: bool, q: bool) -> bool {
    match head {
        AND => p && q,
        OR => p || q,
        IFF => p == q,
        _ => !p || q,
    }
}

pub(crate) fn relate(head: Term, ty: Term, a: &BigRational, b: &BigRational) -> Option<bool> {
    match head {
        EQ => Some(a == b),
        NE => Some(a != b),
        DVD => is_whole(ty).then(|| b.numer().is_multiple_of(a.numer())),
        _ if ty == COMPLEX => None,
        LT => Some(a < b),
        LE => Some(a <= b),
        GT => Some(a > b),
        _ => Some(a >= b),
    }
}

pub(crate) fn unary(head: Term, ty: Term, a: BigRational) -> Option<BigRational> {
    match head {
        NEG => Some(-a),
        ABS => Some(a.abs()),
        BIT0 | BIT1 => Some(&a + &a + BigInt::from(head == BIT1)),
        _ if is_whole(ty) => None,
        // `0⁻¹` is `0`, except that it is `⊤` in `ℝ≥0∞`.
        _ if a.is_zero() => (ty != ENNREAL).then_some(a),
        _ => Some(a.recip()),
    }
}

pub(crate) fn binary(head: Term, ty: Term, a: BigRational, b: BigRational) -> Option<BigRational> {
    // Lean's remainder is never negative, and its whole division rounds to suit.
    let remainder =
        || if b.is_zero() { a.clone() } else { a.numer().mod_floor(&b.numer().abs()).into() };
    match head {
        ADD => Some(a + b),
        MUL => Some(a * b),
        SUB if is_nonnegative(ty) && a < b => Some(BigRational::zero()),
        SUB => Some(a - b),
        MOD => is_whole(ty).then(remainder),
        DIV if is_whole(ty) => Some(if b.is_zero() { b } else { (&a - remainder()) / b }),
        DIV => Some(a * unary(INV, ty, b)?),
        _ if ty == COMPLEX => None,
        MAX => Some(a.max(b)),
        _ => Some(a.min(b)),
    }
}

fn power(ty: Term, base: BigRational, exponent: &BigRational) -> Option<BigRational> {
    let times = exponent.numer().abs().to_i32()?;
    let base = if exponent.is_negative() { unary(INV, ty, base)? } else { base };
    (bits(&base).saturating_mul(times as u64) <= limits::VALUE_BITS).then(|| base.pow(times))
}
