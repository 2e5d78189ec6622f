//! What a comparison says of the left side's form, and the count of each verdict.

use std::cmp::Ordering;

use serde::Serialize;

use super::ComparedCasts;
use crate::analysis::counts::CastCounts;
use crate::saturate::FormCost;

/// How the left form compares with the right form. The variants are in increasing order of
/// importance, and a goal gets the greatest verdict of its parts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Verdict {
    Identical,
    /// The forms differ, but have the same cost.
    EqualModuloCasts,
    /// The right side has more casts, but only because it has added some to numerals.
    NumeralCasts,
    SmallerTypes,
    FewerCasts,
    LargerTypes,
    MoreCasts,
    NotShownEqual,
    /// A side that is recorded output has nothing for the goal.
    NotRecorded,
    Error,
}

impl Verdict {
    /// All verdicts, in the order in which a summary lists them.
    pub const ALL: [Self; 10] = [
        Self::Identical,
        Self::FewerCasts,
        Self::SmallerTypes,
        Self::NumeralCasts,
        Self::EqualModuloCasts,
        Self::LargerTypes,
        Self::MoreCasts,
        Self::NotShownEqual,
        Self::NotRecorded,
        Self::Error,
    ];

    /// Ranks two different forms that are known to be equal. A cast that stands further out also
    /// counts as smaller types, since it leaves an operation in the smaller type.
    pub fn of_equal_forms([left, right]: [FormCost; 2], counts: [CastCounts; 2]) -> Self {
        match (left.casts.cmp(&right.casts), left.cmp(&right)) {
            _ if counts[1].exceeds_on_numerals_alone(counts[0]) => Self::NumeralCasts,
            (Ordering::Less, _) => Self::FewerCasts,
            (Ordering::Greater, _) => Self::MoreCasts,
            (_, Ordering::Less) => Self::SmallerTypes,
            (_, Ordering::Greater) => Self::LargerTypes,
            _ => Self::EqualModuloCasts,
        }
    }

    /// Its name in JSON, in CSV and on the command line.
    pub fn key(self) -> &'static str {
        match self {
            Self::Identical => "identical",
            Self::EqualModuloCasts => "equal-modulo-casts",
            Self::NumeralCasts => "numeral-casts",
            Self::SmallerTypes => "smaller-types",
            Self::FewerCasts => "fewer-casts",
            Self::LargerTypes => "larger-types",
            Self::MoreCasts => "more-casts",
            Self::NotShownEqual => "not-shown-equal",
            Self::NotRecorded => "not-recorded",
            Self::Error => "error",
        }
    }

    /// Its name in text output.
    pub fn words(self) -> String {
        self.key().replace('-', " ")
    }

    pub fn is_better(self) -> bool {
        matches!(self, Self::FewerCasts | Self::SmallerTypes)
    }

    pub fn is_worse(self) -> bool {
        matches!(self, Self::MoreCasts | Self::LargerTypes | Self::NotShownEqual)
    }
}

/// The number of goals with each verdict.
#[derive(Default)]
pub(crate) struct VerdictCounts {
    goals: [usize; Verdict::ALL.len()],
    /// The casts in all the goals that were compared.
    pub casts: ComparedCasts,
}

impl VerdictCounts {
    pub fn add(&mut self, verdict: Verdict, casts: ComparedCasts) {
        self.goals[verdict as usize] += 1;
        self.casts += casts;
    }

    pub fn of(&self, verdict: Verdict) -> usize {
        self.goals[verdict as usize]
    }

    pub fn total(&self) -> usize {
        self.goals.iter().sum()
    }
}
