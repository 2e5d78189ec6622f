//! Labels a lemma from where its casts stand, as Lean's `norm_cast` attribute does.
//!
//! A *head* cast stands at the root of a side, and an *internal* cast anywhere else. For example,
//! `↑(a + b) = ↑a + ↑b` has one head cast on the left and two internal casts on the right, which
//! makes it a move lemma.

use std::fmt;

use super::lemma::{Label, Statement};
use crate::error::{Result, refuse};
use crate::term::Terms;

/// The casts at the root of one side of a lemma, and elsewhere in it.
#[derive(Clone, Copy, Debug, serde::Serialize)]
pub(crate) struct SideCasts {
    pub head: usize,
    pub internal: usize,
}

/// The casts on both sides of a lemma, which are all that its label depends on.
#[derive(Clone, Copy, Debug, serde::Serialize)]
pub(crate) struct LemmaCasts {
    pub lhs: SideCasts,
    pub rhs: SideCasts,
}

impl LemmaCasts {
    pub fn of(terms: &Terms, statement: &Statement) -> Self {
        let count = |side| {
            let head = terms.head_casts(side);
            SideCasts { head, internal: terms.casts(side).saturating_sub(head) }
        };
        Self { lhs: count(statement.lhs), rhs: count(statement.rhs) }
    }

    /// The label, if there is one, and a sentence that says why.
    pub fn classify(&self) -> (Option<Label>, &'static str) {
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
        match self.classify() {
            (Some(label), _) => Ok(label),
            (None, rule) => refuse!("ill-shaped lemma: {rule} ({self})"),
        }
    }
}

impl fmt::Display for LemmaCasts {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { lhs, rhs } = self;
        write!(
            f,
            "left: {} head, {} internal casts; right: {} head, {} internal casts",
            lhs.head, lhs.internal, rhs.head, rhs.internal
        )
    }
}
