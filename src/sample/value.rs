//! The values of terms, and how they print.

use std::fmt;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Zero;

use crate::theory::evaluate::bits;

/// Each value has one representation, so `==` is equality, except between functions.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Value {
    Truth(bool),
    /// The `⊥` of `WithBot α` or `EReal`. The derived order puts it below every number.
    Bottom,
    /// Also an element of `ZMod n` or `Fin n`, by its least representative.
    Number(BigRational),
    /// The `⊤` of `ℕ∞`, `ℝ≥0∞`, `WithTop α` or `EReal`, above every number.
    Top,
    /// A real part, and an imaginary part that is not zero.
    Complex(BigRational, BigRational),
    /// The elements, sorted and distinct.
    Finset(Vec<Value>),
    /// The results at some arguments, and the result at all others.
    Function(Vec<(Value, Value)>, Box<Value>),
}

impl Value {
    pub(super) fn whole(number: impl Into<BigInt>) -> Self {
        Self::Number(number.into().into())
    }

    pub(super) fn complex(re: BigRational, im: BigRational) -> Self {
        if im.is_zero() { Self::Number(re) } else { Self::Complex(re, im) }
    }

    pub fn truth(&self) -> Option<bool> {
        if let Self::Truth(truth) = self { Some(*truth) } else { None }
    }

    pub(super) fn number(&self) -> Option<&BigRational> {
        if let Self::Number(number) = self { Some(number) } else { None }
    }

    pub(super) fn integer(&self) -> Option<&BigInt> {
        self.number().filter(|number| number.is_integer()).map(BigRational::numer)
    }

    /// The real and imaginary parts.
    pub(super) fn parts(&self) -> Option<(BigRational, BigRational)> {
        match self {
            Self::Number(re) => Some((re.clone(), BigRational::zero())),
            Self::Complex(re, im) => Some((re.clone(), im.clone())),
            _ => None,
        }
    }

    pub(super) fn is_zero(&self) -> bool {
        self.number().is_some_and(Zero::is_zero)
    }

    pub(super) fn is_infinite(&self) -> bool {
        matches!(self, Self::Bottom | Self::Top)
    }

    /// The length of the longest numerator or denominator.
    pub(super) fn bits(&self) -> u64 {
        match self {
            Self::Number(number) => bits(number),
            Self::Complex(re, im) => bits(re).max(bits(im)),
            _ => 0,
        }
    }

    pub(super) fn apply(&self, argument: &Self) -> Option<Self> {
        let Self::Function(table, otherwise) = self else { return None };
        let listed = table.iter().find(|(key, _)| key == argument);
        Some(listed.map_or(&**otherwise, |(_, result)| result).clone())
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Truth(truth) => f.write_str(if *truth { "True" } else { "False" }),
            Self::Number(number) => write!(f, "{number}"),
            Self::Bottom => f.write_str("⊥"),
            Self::Top => f.write_str("⊤"),
            Self::Complex(re, im) => write!(f, "⟨{re}, {im}⟩"),
            Self::Finset(elements) if elements.is_empty() => f.write_str("∅"),
            Self::Finset(elements) => {
                let elements: Vec<_> = elements.iter().map(Self::to_string).collect();
                write!(f, "{{{}}}", elements.join(", "))
            }
            Self::Function(table, otherwise) => {
                f.write_str("(fun")?;
                table.iter().try_for_each(|(key, result)| write!(f, " | {key} => {result}"))?;
                write!(f, " | _ => {otherwise})")
            }
        }
    }
}
