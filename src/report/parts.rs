//! The terms of a goal that are normalized: its target and, in Lean text, each hypothesis.

use std::borrow::Cow;

use crate::term::Term;
use crate::theory::{Goal, Hypothesis};

pub(crate) struct Part<'a> {
    /// The position among the goal's hypotheses; `None` for the target.
    pub hypothesis: Option<usize>,
    pub term: Term,
    /// What may discharge a condition in it.
    pub hyps: Cow<'a, [Hypothesis]>,
}

impl Part<'_> {
    /// The target comes first.
    pub fn all(goal: &Goal) -> impl Iterator<Item = Part<'_>> {
        std::iter::once(Part { hypothesis: None, term: goal.term, hyps: Cow::from(&goal.hyps) })
    }

    /// The part as a goal of its own.
    pub fn goal(&self, whole: &Goal) -> Goal {
        Goal { term: self.term, hyps: self.hyps.to_vec(), ..whole.clone() }
    }
}
