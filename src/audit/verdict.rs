//! What the audit makes of one site, over terms.

use super::Severity;
use super::site::Breach;
use crate::sample::Junk;
use crate::term::Term;

/// Why a site is reported.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Cause {
    /// A subtraction that gives 0 whatever the values are.
    AlwaysZero,
    /// A subtraction that stops at 0 for some values.
    Truncates,
    /// A subtraction in `Fin n` that wraps round for some values.
    Wraps,
    /// A cast that gives 0 for a negative number, which it may get.
    Clamped,
    /// A cast that gives 0 for a negative number, which it always gets.
    AlwaysClamped,
    /// A quotient that is rounded to 0 whatever the values are.
    ZeroQuotient,
    /// A quotient that is said to equal some whole number, as a rounded one always does.
    SaidToBeWhole,
    /// A quotient of numerals that is no whole number.
    Fraction,
    /// A quotient that is rounded, and then cast to this type.
    UnderCast(Term),
    InExponent,
    UnderRounding,
    InLimit,
    /// A quotient on the side of an inequality where rounding makes it hold more often.
    InInequality,
    /// A quotient that is rounded, and then multiplied.
    BeforeProduct,
    /// `1 / n`, which is 0 for nearly every `n`.
    Reciprocal,
    /// A quotient in any other place.
    Rounds,
    /// No natural number is in this range.
    Empty,
    /// A positive constant whose small values are the ones that count, and which is in `ℕ`.
    NeverSmall,
    /// A positive constant that is in `ℕ` only because it stands in exponents of real numbers.
    WholeExponent,
    /// The index of a series, which its summand has made real or complex.
    RealIndex,
}

impl Cause {
    /// The way in which the site truncates. `None` for a variable or an interval.
    pub fn junk(self) -> Option<Junk> {
        match self {
            Self::AlwaysZero | Self::Truncates | Self::Wraps => Some(Junk::Difference),
            Self::Clamped | Self::AlwaysClamped => Some(Junk::Clamp),
            Self::Empty | Self::NeverSmall | Self::WholeExponent | Self::RealIndex => None,
            _ => Some(Junk::Quotient),
        }
    }

    /// Whether the verdict rests on there being no guard.
    pub fn may_be_guarded(self) -> bool {
        self.is_weak() || matches!(self, Self::Truncates | Self::Wraps | Self::UnderCast(_))
    }

    /// An inequality or a product says less about the intent than a cast, a root or a limit does.
    pub fn is_weak(self) -> bool {
        matches!(self, Self::InInequality | Self::BeforeProduct)
    }
}

/// Why a site is only noted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Excuse {
    NoValues,
    UnknownFacts,
    SameRange,
    SameRelation,
    Distance,
    Eventually,
    Definition,
    BesideRemainder,
    SameFloor,
    Half,
    OftenMeant,
    /// `n / d * d`.
    Multiple,
    /// Evaluation found no values at which the truncation changes the statement's truth.
    SameTruth,
    /// It is a warning unless the theorem has a proof.
    Proved,
    /// It is in a definition, whose callers may guard it.
    Callers,
    /// It is inside text that is not understood, which may guard it.
    KeptText,
    HiddenType,
}

impl Excuse {
    /// Whether it only says that no mistake was seen, and not that the author wrote this on purpose.
    pub fn is_doubtful(self) -> bool {
        use Excuse::*;
        matches!(self, NoValues | UnknownFacts | SameRelation | OftenMeant | Proved)
    }
}

pub(super) struct Verdict {
    pub cause: Cause,
    pub excuse: Option<Excuse>,
    /// What would make the operation exact.
    pub condition: Option<Term>,
    pub breach: Option<Breach>,
}

impl Verdict {
    /// A warning that needs no values.
    pub fn evident(cause: Cause) -> Self {
        Self { cause, excuse: None, condition: None, breach: None }
    }

    /// Makes it a note for the reason `excuse`, unless it is one already, proof or no proof.
    pub fn excuse_anyway(&mut self, excuse: Excuse) {
        self.excuse = self.excuse.filter(|&it| it != Excuse::Proved).or(Some(excuse));
    }

    pub fn severity(&self) -> Severity {
        if self.excuse.is_some() { Severity::Note } else { Severity::Warning }
    }
}
