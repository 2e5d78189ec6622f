//! Exact evaluation of arithmetic over the number types, with Lean's conventions.
//!
//! For example, `2 - 3` is `0` in `ℕ`, `7 / 2` is `3` in `ℤ`, and `1 / 0` is `0` in `ℝ`.
//!
//! The checker trusts this module for conditions about numerals, so a term has no value wherever
//! there is any doubt.

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive, Zero};

use crate::limits;
use crate::term::sym::*;
use crate::term::{Expr, Term, Terms};

/// The value of a closed term: a number of any number type, or the truth of a proposition.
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
    let (ty, result) = match terms.view(term) {
        Expr::Constant if term == TRUE || term == FALSE => return Some(Value::Truth(term == TRUE)),
        Expr::Not(p) => return Some(Value::Truth(!truth(p)?)),
        Expr::And(p, q)
        | Expr::Or(p, q)
        | Expr::Iff(p, q)
        | Expr::Arrow { domain: p, codomain: q } => {
            return Some(Value::Truth(connect(terms.head(term), truth(p)?, truth(q)?)));
        }
        Expr::Relation { op, ty, left, right } if known(ty) => {
            return relate(op.into(), ty, &number(left)?, &number(right)?).map(Value::Truth);
        }
        Expr::Numeral { ty, .. } if known(ty) => {
            let (digits, _) = terms.as_numeral(term)?;
            (ty, BigInt::from(terms.digits_value(digits)).into())
        }
        Expr::Cast { from, to, operand } if known(from) && known(to) => (to, number(operand)?),
        Expr::Ite { ty, condition, then, otherwise } if known(ty) => {
            (ty, number(if truth(condition)? { then } else { otherwise })?)
        }
        Expr::Unary { op, ty, operand } if known(ty) => {
            (ty, unary(op.into(), ty, number(operand)?)?)
        }
        Expr::Binary { op, ty, left, right } if known(ty) => {
            (ty, binary(op.into(), ty, number(left)?, number(right)?)?)
        }
        Expr::Pow { ty, exponent_ty: NAT | INT, base, exponent } if known(ty) => {
            (ty, power(ty, number(base)?, &number(exponent)?)?)
        }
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

/// The truth table of `∧`, `∨`, `↔` or `→`.
fn connect(head: Term, p: bool, q: bool) -> bool {
    match head {
        AND => p && q,
        OR => p || q,
        IFF => p == q,
        _ => !p || q,
    }
}

/// Whether the relation `head` holds between two numbers of the type `ty`. `ℂ` has no order here.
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

/// The result of the unary operation `head` in `ty`. The caller checks that it [`belongs`] there.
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

/// The result of the binary operation `head` in `ty`. The caller checks that it [`belongs`] there.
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
