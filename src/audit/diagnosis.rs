//! What the audit concludes about one occurrence, before that is put into words.

use super::Severity;
use super::occurrence::Witness;
use crate::sample::Junk;
use crate::term::Term;

/// A likely or possible mistake at one occurrence.
pub(super) struct Diagnosis {
    pub cause: Cause,
    /// With a mitigation the finding is a note. Without one it is a warning.
    pub mitigation: Option<Mitigation>,
    /// The hypothesis that would make the operation exact.
    pub guard: Option<Term>,
    /// Values at which the operation truncates.
    pub witness: Option<Witness>,
}

impl Diagnosis {
    /// A warning that needs no values to show it.
    pub fn evident(cause: Cause) -> Self {
        Self { cause, mitigation: None, guard: None, witness: None }
    }

    /// Makes the finding a note, whether or not the theorem has a proof. If it is such a note
    /// already, the earlier mitigation stays.
    pub fn mitigate(&mut self, mitigation: Mitigation) {
        if matches!(self.mitigation, None | Some(Mitigation::IfProved)) {
            self.mitigation = Some(mitigation);
        }
    }

    pub fn severity(&self) -> Severity {
        if self.mitigation.is_some() { Severity::Note } else { Severity::Warning }
    }
}

/// Why an occurrence is reported.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Cause {
    /// A subtraction gives 0 whatever the values are.
    AlwaysZero,
    /// A subtraction stops at 0 for some values.
    Truncates,
    /// A subtraction in `Fin n` wraps round for some values.
    Wraps,
    /// A cast such as `⌊x⌋₊` turns a negative number into 0, and may be given one.
    Clamped,
    /// Such a cast is always given a negative number.
    AlwaysClamped,
    /// A quotient is rounded to 0 whatever the values are.
    ZeroQuotient,
    /// A quotient is said to equal some whole number, which a rounded quotient always does.
    SaidToBeWhole,
    /// A quotient of numerals leaves a remainder.
    Fraction,
    /// A quotient is rounded, and then cast to this type.
    UnderCast(Term),
    /// A quotient is rounded in an exponent.
    InExponent,
    /// A quotient is rounded before a floor or a ceiling is taken of it.
    UnderRounding,
    /// A quotient is rounded in a limit or a series.
    InLimit,
    /// A quotient is rounded in a side of an inequality.
    InInequality,
    /// A quotient is rounded, and then multiplied.
    BeforeProduct,
    /// The quotient is `1 / n`, which is 0 for nearly every `n`.
    Reciprocal,
    /// A quotient is rounded in any other place.
    Rounds,
    /// No natural number is in the range of a variable, or in an interval.
    Empty,
    /// A positive constant is in `ℕ`, although its small values are the ones that count.
    NeverSmall,
    /// A positive constant is in `ℕ` only because it stands in exponents of real numbers.
    WholeExponent,
    /// The summand of a series has made its index real or complex.
    RealIndex,
}

impl Cause {
    /// The way in which the operation truncates. `None` for a variable or an interval.
    pub fn junk(self) -> Option<Junk> {
        match self {
            Self::AlwaysZero | Self::Truncates | Self::Wraps => Some(Junk::Difference),
            Self::Clamped | Self::AlwaysClamped => Some(Junk::Clamp),
            Self::Empty | Self::NeverSmall | Self::WholeExponent | Self::RealIndex => None,
            _ => Some(Junk::Quotient),
        }
    }

    /// Whether a guard that the audit cannot see would make the operation harmless.
    pub fn may_be_guarded(self) -> bool {
        self.is_weak() || matches!(self, Self::Truncates | Self::Wraps | Self::UnderCast(_))
    }

    /// Whether this is weak evidence that an exact quotient was meant. An inequality or a product
    /// says less about the author's intent than a cast, an exponent or a limit does.
    pub fn is_weak(self) -> bool {
        matches!(self, Self::InInequality | Self::BeforeProduct)
    }
}

/// A reason to think that a truncation is meant, or does no harm.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Mitigation {
    /// No values were found at which the operation truncates.
    NoValues,
    /// Facts that cannot be evaluated may rule out the values that were found.
    UnknownFacts,
    /// The operation is the end of a range that has the same elements either way: `range (n - 1)`.
    SameRange,
    /// The relation around the operation seems to mean the same either way.
    SameRelation,
    /// The opposite difference stands beside it, as in `(a - b) + (b - a)`.
    Distance,
    /// Only large values count, as in `∃ N, ∀ n ≥ N, f (n - 1) ≤ f n`.
    Eventually,
    /// A hypothesis that defines a function gives it a junk value at 0: `∀ n, f n = n - 1`.
    DefiningEquation,
    /// The statement also takes remainders, as in `n / 10 % 10`.
    BesideRemainder,
    /// A floor is taken of the quotient, and the exact quotient has the same floor.
    SameFloor,
    /// The quotient is `n / 2`, which is the usual way to write `⌊n / 2⌋`.
    Half,
    /// Authors often mean to truncate in this position.
    OftenMeant,
    /// The quotient is multiplied by its divisor, as in `n / d * d`.
    Multiple,
    /// Evaluation found no values at which the truncation changes the statement's truth.
    SameTruth,
    /// This counts only if the theorem has a proof, which covers the junk values too.
    IfProved,
    /// The operation is in a definition, whose callers may guard it.
    Callers,
    /// The operation is inside text that the reader did not understand, and that may guard it.
    OpaqueText,
    /// A printed goal does not show the type of the operation.
    HiddenType,
}

impl Mitigation {
    /// Whether it only says that no mistake was seen. The other mitigations are signs that the
    /// author truncates on purpose.
    pub fn is_lack_of_evidence(self) -> bool {
        use Mitigation::*;
        matches!(self, NoValues | UnknownFacts | SameRelation | OftenMeant | IfProved)
    }
}
