//! The format's operations in each domain, with Lean's conventions at `0` and `⊤`.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Pow, Signed, ToPrimitive};

use super::Value;
use super::domain::Domain;
use crate::limits;
use crate::term::Term;
use crate::term::sym::*;
use crate::theory::evaluate as finite;

impl Domain {
    /// Whether the relation `head` holds between `a` and `b`. `None` if this domain lacks it.
    pub fn relate(&self, head: Term, a: &Value, b: &Value) -> Option<bool> {
        match (head, self) {
            (EQ, _) => Some(a == b),
            (NE, _) => Some(a != b),
            (GT, _) => self.relate(LT, b, a),
            (GE, _) => self.relate(LE, b, a),
            (DVD, Self::Ordered(NAT | INT) | Self::Positive) => {
                finite::relate(DVD, INT, a.number()?, b.number()?)
            }
            (DVD, Self::Ordered(_) | Self::Complex) => Some(!a.is_zero() || b.is_zero()),
            (DVD, Self::ZMod(n)) => Some(b.integer()?.is_multiple_of(&a.integer()?.gcd(n))),
            (DVD, _) | (_, Self::Prop | Self::ZMod(_)) => None,
            (_, Self::Units(base) | Self::Subtype(base)) => base.relate(head, a, b),
            (_, Self::Adjoined(base, end)) if a != end && b != end => base.relate(head, a, b),
            (_, Self::Adjoined(..)) if a == b => Some(head == LE),
            (_, Self::Adjoined(_, end)) => Some((a == end) == (*end == Value::Bottom)),
            (_, Self::Complex) => {
                let ((a_re, a_im), (b_re, b_im)) = (a.parts()?, b.parts()?);
                Some(a_im == b_im && finite::relate(head, REAL, &a_re, &b_re)?)
            }
            (LT, _) => Some(a < b),
            _ => Some(a <= b),
        }
    }

    /// The operation `head`, such as negation, applied to `a`. `None` if this domain lacks it.
    pub fn unary(&self, head: Term, a: &Value) -> Option<Value> {
        let result = match (head, self) {
            (BIT0, _) => self.binary(ADD, a, a)?,
            (BIT1, _) => self.binary(ADD, &self.unary(BIT0, a)?, &self.whole(&BigInt::one())?)?,
            (INV, _) => self.inverse(a)?,
            (_, Self::Ordered(ty)) => Value::Number(finite::unary(head, *ty, a.number()?.clone())?),
            (NEG, Self::Complex) => a.parts().map(|(re, im)| Value::complex(-re, -im))?,
            (NEG, Self::ZMod(_) | Self::Fin(_)) => self.whole(&-a.integer()?.clone())?,
            (NEG, Self::EReal) => match a {
                Value::Top => Value::Bottom,
                Value::Bottom => Value::Top,
                _ => Value::Number(-a.number()?.clone()),
            },
            (NEG, Self::Units(base)) => base.unary(NEG, a)?,
            _ => return None,
        };
        self.contains(&result).then_some(result)
    }

    fn inverse(&self, a: &Value) -> Option<Value> {
        match self {
            Self::Extended(ENNREAL) if a.is_zero() => Some(Value::Top),
            Self::Extended(ENNREAL) if *a == Value::Top => Some(Value::whole(0)),
            Self::Ordered(ty) | Self::Extended(ty) => {
                finite::unary(INV, *ty, a.number()?.clone()).map(Value::Number)
            }
            Self::EReal if a.is_infinite() => Some(Value::whole(0)),
            Self::EReal => Self::Ordered(REAL).inverse(a),
            Self::Complex | Self::ZMod(_) if a.is_zero() => Some(a.clone()),
            Self::Complex => {
                let (re, im) = a.parts()?;
                let norm = &re * &re + &im * &im;
                Some(Value::complex(re / &norm, -im / norm))
            }
            Self::ZMod(n) => a.integer()?.modinv(n).map(Value::whole),
            Self::Units(_) if a.integer().is_some_and(|k| k.abs().is_one()) => Some(a.clone()),
            Self::Units(base) => base.inverse(a),
            _ => None,
        }
    }

    pub fn divide(&self, a: &Value, b: &Value) -> Option<Value> {
        self.binary(MUL, a, &self.inverse(b)?)
    }

    /// `a head b`. `None` if this domain lacks the operation, or if the result is too large. The arms
    /// go from special to general: one that ignores `head` covers what is left of `+`, `-` and `*`.
    pub fn binary(&self, head: Term, a: &Value, b: &Value) -> Option<Value> {
        let within = |ty| {
            finite::binary(head, ty, a.number()?.clone(), b.number()?.clone()).map(Value::Number)
        };
        let result = match (head, self) {
            (MIN | MAX, _) => {
                let (below, above) = (self.relate(LE, a, b)?, self.relate(LE, b, a)?);
                (below || above).then(|| if below == (head == MIN) { a } else { b })?.clone()
            }
            (_, Self::Ordered(ty)) => within(*ty)?,
            (DIV | MOD, Self::Fin(_)) => within(NAT)?,
            (ADD | SUB | MUL, Self::Adjoined(base, end)) if a != end && b != end => {
                base.binary(head, a, b)?
            }
            (MUL, Self::Adjoined(..)) if a.is_zero() || b.is_zero() => Value::whole(0),
            (ADD | MUL, Self::Adjoined(_, end)) => end.clone(),
            (DIV, _) => self.divide(a, b)?,
            (MUL, Self::Units(base)) => base.binary(MUL, a, b)?,
            (MOD, _) | (_, Self::Prop | Self::Units(_) | Self::Subtype(_) | Self::Adjoined(..)) => {
                return None;
            }
            (SUB, Self::EReal) => self.binary(ADD, a, &self.unary(NEG, b)?)?,
            (_, Self::EReal) if !a.is_infinite() && !b.is_infinite() => within(REAL)?,
            (ADD, Self::EReal) if *a == Value::Bottom || *b == Value::Bottom => Value::Bottom,
            (MUL, Self::EReal) if a.is_zero() || b.is_zero() => Value::whole(0),
            (MUL, Self::EReal) if (*a < Value::whole(0)) != (*b < Value::whole(0)) => Value::Bottom,
            (_, Self::EReal) => Value::Top,
            (_, Self::Extended(ty)) if *a != Value::Top && *b != Value::Top => within(*ty)?,
            (SUB, Self::Extended(_)) if *b == Value::Top => Value::whole(0),
            (MUL, Self::Extended(_)) if a.is_zero() || b.is_zero() => Value::whole(0),
            (_, Self::Extended(_)) => Value::Top,
            (_, Self::Positive) => within(NAT)?.max(Value::whole(1)),
            (_, Self::ZMod(_) | Self::Fin(_)) => self.whole(within(INT)?.integer()?)?,
            (_, Self::Complex) => {
                let ((a_re, a_im), (b_re, b_im)) = (a.parts()?, b.parts()?);
                match head {
                    ADD => Value::complex(a_re + b_re, a_im + b_im),
                    SUB => Value::complex(a_re - b_re, a_im - b_im),
                    _ => Value::complex(&a_re * &b_re - &a_im * &b_im, a_re * b_im + a_im * b_re),
                }
            }
        };
        (result.bits() <= limits::SAMPLE_BITS).then_some(result)
    }

    /// `base ^ exponent`. Real and complex powers agree with it at whole exponents.
    pub fn power(&self, base: &Value, exponent: &BigInt) -> Option<Value> {
        let times = exponent.abs().to_u64()?;
        if let (Self::Ordered(_), Value::Number(number)) = (self, base) {
            // A power of a reduced fraction is reduced, which spares the slow search for a divisor.
            let is_small = (base.bits() - 1).saturating_mul(times) < limits::SAMPLE_BITS;
            let result = Value::Number(is_small.then(|| Pow::pow(number, times))?);
            return if exponent.is_negative() { self.inverse(&result) } else { Some(result) };
        }
        let mut result = self.whole(&BigInt::one())?;
        for bit in (0..u64::BITS - times.leading_zeros()).rev() {
            result = self.binary(MUL, &result, &result)?;
            if times >> bit & 1 == 1 {
                result = self.binary(MUL, &result, base)?;
            }
        }
        if exponent.is_negative() { self.inverse(&result) } else { Some(result) }
    }

    /// `scalar • a`, where the scalar comes from `scalars`.
    pub fn scale(&self, scalars: &Self, scalar: Value, a: &Value) -> Option<Value> {
        let scalar = if self == scalars { scalar } else { scalars.cast(self, scalar)? };
        self.binary(MUL, &scalar, a)
    }
}
