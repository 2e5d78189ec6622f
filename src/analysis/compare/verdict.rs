//! What a comparison says of the left side's form, and the count of each verdict.

use std::cmp::Ordering;

use serde::Serialize;

use crate::analysis::counts::CastCounts;
use crate::saturate::FormCost;

/// Ordered so that the greatest verdict of a goal's parts is the goal's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Verdict {
    Identical,
    /// Another form, with as many casts, as deep, and the same height.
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
    /// In the order of a summary.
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

    /// The verdict on two different forms that are known to be equal, by the order that the e-graph
    /// engine extracts by. A cast further out leaves an operation in a smaller type.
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

/// The goals of each verdict so far.
#[derive(Default)]
pub(crate) struct Tally {
    goals: [usize; Verdict::ALL.len()],
    /// The casts of the input and those that each side leaves, in the goals that both have a form for.
    pub casts: [usize; 3],
}

impl Tally {
    pub fn add(&mut self, verdict: Verdict, casts: [usize; 3]) {
        self.goals[verdict as usize] += 1;
        self.casts = std::array::from_fn(|index| self.casts[index] + casts[index]);
    }

    pub fn of(&self, verdict: Verdict) -> usize {
        self.goals[verdict as usize]
    }

    pub fn total(&self) -> usize {
        self.goals.iter().sum()
    }
}
