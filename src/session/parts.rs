//! The terms of a goal that are normalized: its target and, in Lean text, each hypothesis.

use std::borrow::Cow;

use crate::input::Input;
use crate::term::{Term, sym};
use crate::theory::{Goal, Hypothesis};

/// The target or one hypothesis.
pub(crate) struct Part<'a> {
    /// Its index among the hypotheses, or `None` for the target.
    pub hypothesis: Option<usize>,
    pub term: Term,
    /// The hypotheses that may prove the conditions of its rewrites.
    pub hyps: Cow<'a, [Hypothesis]>,
}

/// The parts of the goal that `input` holds. The target comes first.
pub(crate) fn of<'a>(input: &Input, goal: &'a Goal) -> impl Iterator<Item = Part<'a>> + use<'a> {
    let hypothesis = |index: usize| {
        // A hypothesis must not justify its own rewriting.
        let mut others = goal.hyps.clone();
        let term = std::mem::replace(&mut others[index].proposition, sym::TRUE);
        Part { hypothesis: Some(index), term, hyps: others.into() }
    };
    let count = if input.lean().is_some() { goal.hyps.len() } else { 0 };
    std::iter::once(Part::beside(goal, goal.term)).chain((0..count).map(hypothesis))
}

impl<'a> Part<'a> {
    /// A term that may use all the hypotheses of `goal`.
    pub fn beside(goal: &'a Goal, term: Term) -> Self {
        Self { hypothesis: None, term, hyps: Cow::from(&goal.hyps) }
    }

    /// The part as a goal of its own.
    pub fn goal(&self, whole: &Goal) -> Goal {
        Goal { term: self.term, hyps: self.hyps.to_vec(), ..whole.clone() }
    }
}
