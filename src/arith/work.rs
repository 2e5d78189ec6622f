//! Counts the solver's steps, so that it gives up at the same point on every machine.

/// Steps for one condition. A step is about one arithmetic operation.
const CONDITION_STEPS: usize = 400_000;
/// Steps for all the conditions of one term.
const TERM_STEPS: usize = 50 * CONDITION_STEPS;

/// The steps that are left. The default is the allowance of one term.
#[derive(Debug)]
pub(crate) struct Work(usize);

impl Default for Work {
    fn default() -> Self {
        Self(TERM_STEPS)
    }
}

impl Work {
    /// Takes `steps` from the allowance. Returns `None` once it runs out, so that `?` ends a
    /// search.
    pub fn spend(&mut self, steps: usize) -> Option<()> {
        let left = self.0.checked_sub(steps);
        self.0 = left.unwrap_or(0);
        left.map(drop)
    }

    /// Runs `task` on at most `steps` of the steps that are left.
    pub(super) fn at_most<T>(&mut self, steps: usize, task: impl FnOnce(&mut Self) -> T) -> T {
        let given = steps.min(self.0);
        let mut part = Self(given);
        let result = task(&mut part);
        self.0 -= given - part.0;
        result
    }

    /// Runs `task` on the allowance of one condition.
    pub(super) fn for_condition<T>(&mut self, task: impl FnOnce(&mut Self) -> T) -> T {
        self.at_most(CONDITION_STEPS, task)
    }
}
