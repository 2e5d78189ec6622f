//! What the audit makes of one site, over terms.

use super::Severity;
use super::site::Breach;
use crate::term::Term;

/// Why a site is reported.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Cause {
    /// A subtraction that gives 0 whatever the values are.
    AlwaysZero,
    /// A subtraction that stops at 0 for some values.
    Truncates,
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
    /// A positive `ε` that is a natural number.
    NeverSmall,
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
    HiddenType,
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

    pub fn severity(&self) -> Severity {
        if self.excuse.is_some() { Severity::Note } else { Severity::Warning }
    }
}
