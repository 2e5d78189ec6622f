//! Junk values: the results that Lean gives where ordinary arithmetic has another result, or none.

use crate::term::Term;

/// A way in which an operation gives a junk value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Junk {
    /// A subtraction stops at 0, or wraps round in `Fin n`.
    Difference,
    /// A division of whole numbers is rounded.
    Quotient,
    /// `⌊x⌋₊`, `toNat` or the like turns a negative number into 0.
    Clamp,
    /// A division, an inverse or a remainder has the divisor 0.
    ZeroDivisor,
    /// `√x` is 0 for a negative `x`.
    NegativeRoot,
}

/// How operations are evaluated.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Semantics {
    Lean,
    /// As in Lean, except that operations do not truncate in this way: in `ℕ`, `1 - 2` is `-1` for
    /// [`Junk::Difference`]. Arithmetic and relations go on with such a number. Any other function
    /// has no value there.
    Without(Junk),
}

/// What evaluations have met, and how many more steps they may take.
pub(crate) struct Trace {
    /// Each operation that gave a junk value, or would have in Lean. None is listed twice.
    pub junk: Vec<(Term, Junk)>,
    pub steps_left: usize,
}

impl Trace {
    pub fn new(steps: usize) -> Self {
        Self { junk: Vec::new(), steps_left: steps }
    }

    /// `None` once the steps run out.
    pub(super) fn spend(&mut self, steps: usize) -> Option<()> {
        let left = self.steps_left.checked_sub(steps);
        self.steps_left = left.unwrap_or(0);
        left.map(drop)
    }
}
