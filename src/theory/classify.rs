//! Labels a lemma from where its casts stand, as Lean's `norm_cast` attribute does.

use std::fmt;

use super::Statement;
use crate::error::{Result, refuse};
use crate::term::Terms;

/// The role of a lemma in normalization.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Label {
    /// Removes casts from under a function or relation: `↑a < ↑b ↔ a < b`.
    Elim,
    /// Moves a cast through an operation: `↑(a + b) = ↑a + ↑b`.
    Move,
    /// Drops a cast at the root: `↑↑n = ↑n`.
    Squash,
}

impl Label {
    pub(crate) fn parse(word: &str) -> Option<Self> {
        [Self::Elim, Self::Move, Self::Squash].into_iter().find(|label| label.word() == word)
    }

    fn word(self) -> &'static str {
        match self {
            Self::Elim => "elim",
            Self::Move => "move",
            Self::Squash => "squash",
        }
    }
}

impl fmt::Display for Label {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.word())
    }
}

/// The casts at the root of one side of a lemma, and elsewhere in it.
#[derive(Clone, Copy, Debug, serde::Serialize)]
pub(crate) struct Counts {
    pub head: usize,
    pub internal: usize,
}

/// All that the label of a lemma depends on.
#[derive(Clone, Copy, Debug, serde::Serialize)]
pub(crate) struct Shape {
    pub lhs: Counts,
    pub rhs: Counts,
}

impl Shape {
    pub fn of(terms: &Terms, statement: &Statement) -> Self {
        let count = |side| {
            let head = terms.head_casts(side);
            Counts { head, internal: terms.casts(side).saturating_sub(head) }
        };
        Self { lhs: count(statement.lhs), rhs: count(statement.rhs) }
    }

    /// The label, if there is one, and the rule that gives or denies it.
    pub fn verdict(&self) -> (Option<Label>, &'static str) {
        let Self { lhs, rhs } = self;
        match (lhs.head, rhs.head) {
            (0, _) if lhs.internal == 0 => (None, "the left side must contain a cast"),
            (0, _) => (Some(Label::Elim), "the left side has casts, but none at its head"),
            (1, 0) if rhs.internal == 0 => {
                (Some(Label::Squash), "the left side's head cast is gone on the right")
            }
            (1, 0) => (Some(Label::Move), "the left side's head cast is inside the right side"),
            (1, _) => (None, "with one head cast on the left, the right side may have none"),
            (left, right) if right < left => {
                (Some(Label::Squash), "the right side has fewer head casts")
            }
            _ => (None, "with several head casts on the left, the right side must have fewer"),
        }
    }

    pub fn label(&self) -> Result<Label> {
        match self.verdict() {
            (Some(label), _) => Ok(label),
            (None, rule) => refuse!("ill-shaped lemma: {rule} ({self})"),
        }
    }
}

impl fmt::Display for Shape {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { lhs, rhs } = self;
        write!(
            f,
            "left: {} head, {} internal casts; right: {} head, {} internal casts",
            lhs.head, lhs.internal, rhs.head, rhs.internal
        )
    }
}
