//! The types whose elements can be computed with, and the casts between them.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed};

use super::Value;
use crate::term::Term;
use crate::term::sym::{COMPLEX, ENNREAL, INT, NAT, RAT};
use crate::theory::evaluate::belongs;

/// A type whose elements are [`Value`]s.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Domain {
    Prop,
    /// `ℕ`, `ℤ`, `ℚ≥0`, `ℚ`, `ℝ≥0` or `ℝ`. Reals take rational values only.
    Ordered(Term),
    /// `ℕ∞` or `ℝ≥0∞`, by the type whose arithmetic its finite part has.
    Extended(Term),
    Complex,
    /// `ℕ+`.
    Positive,
    /// `ZMod n` for a positive `n`.
    ZMod(BigInt),
    /// `Fin n` for a positive `n`.
    Fin(BigInt),
    /// The units of a base, such as `ℤˣ`.
    Units(Box<Domain>),
    /// A subtype of a base. Its predicate is not recorded here.
    Subtype(Box<Domain>),
    /// `WithBot α` or `WithTop α`: a base that lacks the new element, and that element.
    Adjoined(Box<Domain>, Value),
    EReal,
}

impl Domain {
    pub fn of_number_type(ty: Term) -> Self {
        match ty {
            COMPLEX => Self::Complex,
            ENNREAL => Self::Extended(ty),
            _ => Self::Ordered(ty),
        }
    }

    /// This domain with the new element `end`. `None` if it has that `⊤` or `⊥` already, since
    /// a [`Value`] could not tell the two apart.
    pub fn adjoin(self, end: Value) -> Option<Self> {
        (!self.contains(&end)).then(|| Self::Adjoined(Box::new(self), end))
    }

    /// The `n` of `ZMod n` or `Fin n`.
    pub fn modulus(&self) -> Option<&BigInt> {
        if let Self::ZMod(n) | Self::Fin(n) = self { Some(n) } else { None }
    }

    /// Whether `value` is an element. A subtype's predicate is not known here.
    pub fn contains(&self, value: &Value) -> bool {
        match (self, value) {
            (Self::Prop, Value::Truth(_))
            | (Self::Extended(_), Value::Top)
            | (Self::EReal, Value::Bottom | Value::Number(_) | Value::Top)
            | (Self::Complex, Value::Number(_) | Value::Complex(..)) => true,
            (Self::Ordered(ty) | Self::Extended(ty), Value::Number(number)) => belongs(number, *ty),
            (Self::Positive, _) => value.integer().is_some_and(Signed::is_positive),
            (Self::ZMod(n) | Self::Fin(n), _) => {
                value.integer().is_some_and(|k| !k.is_negative() && k < n)
            }
            (Self::Units(base), _) => base.contains(value) && base.is_unit(value) == Some(true),
            (Self::Subtype(base), _) => base.contains(value),
            (Self::Adjoined(base, end), _) => value == end || base.contains(value),
            _ => false,
        }
    }

    /// Whether `value` has a multiplicative inverse in this domain.
    pub fn is_unit(&self, value: &Value) -> Option<bool> {
        match self {
            Self::Ordered(NAT | INT) | Self::Extended(NAT) | Self::Positive => {
                Some(value.integer().is_some_and(|k| k.abs().is_one()))
            }
            Self::Ordered(_) | Self::Extended(_) | Self::Complex => {
                Some(!value.is_zero() && *value != Value::Top)
            }
            Self::ZMod(n) | Self::Fin(n) => Some(value.integer()?.gcd(n).is_one()),
            Self::Units(_) => Some(true),
            Self::Prop | Self::Subtype(_) | Self::Adjoined(..) | Self::EReal => None,
        }
    }

    /// The image of a whole number, as a numeral or under the cast from `ℕ` or `ℤ`.
    pub fn whole(&self, number: &BigInt) -> Option<Value> {
        let value = match self {
            Self::ZMod(n) | Self::Fin(n) => Value::whole(number.mod_floor(n)),
            Self::Adjoined(base, _) => base.whole(number)?,
            Self::Subtype(_) => return None,
            _ => Value::whole(number.clone()),
        };
        self.contains(&value).then_some(value)
    }

    /// The cast of `value` into `to`, where only one cast would be natural.
    pub fn cast(&self, to: &Self, value: Value) -> Option<Value> {
        match (self, to) {
            (_, Self::Adjoined(base, _)) if **base == *self => Some(value),
            (Self::Units(base) | Self::Subtype(base), _) => (**base == *to).then_some(value),
            (Self::Fin(_), Self::Ordered(NAT)) => Some(value),
            (Self::Prop | Self::ZMod(_) | Self::Fin(_) | Self::Adjoined(..), _)
            | (_, Self::Prop | Self::Units(_) | Self::Subtype(_)) => None,
            (Self::Ordered(NAT | INT), _) => to.whole(value.integer()?),
            (Self::Ordered(RAT), Self::ZMod(_)) => {
                let number = value.number()?;
                to.divide(&to.whole(number.numer())?, &to.whole(number.denom())?)
            }
            (_, Self::ZMod(_) | Self::Fin(_) | Self::Adjoined(..)) => None,
            _ => to.contains(&value).then_some(value),
        }
    }
}
