//! Counts a result's casts, and tells apart those that an engine has added to numerals.
//!
//! The four passes turn `x < 2 * 3` into `x < ↑(2 * 3)`. A result that leaves the goal alone has fewer
//! casts than that, but it has removed none. `compare` and `bench` do not count this as a win.

use crate::rewrite::Workspace;
use crate::saturate::CastCost;
use crate::term::Term;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct CastCounts {
    /// The casts of the input.
    pub before: usize,
    /// The casts of the result.
    pub left: usize,
    /// How many more of those than of the input's stand on terms without variables.
    pub added_to_numerals: usize,
}

impl CastCounts {
    pub fn of(space: &Workspace, input: Term, result: Term) -> Self {
        let [before, left] = [input, result].map(|term| CastCost(space).of_term(term).casts());
        let added_to_numerals =
            on_numerals(space, result).saturating_sub(on_numerals(space, input));
        Self { before, left, added_to_numerals }
    }

    pub fn plus(self, other: Self) -> Self {
        Self {
            before: self.before + other.before,
            left: self.left + other.left,
            added_to_numerals: self.added_to_numerals + other.added_to_numerals,
        }
    }

    /// Whether this result has more casts than `other` only because it has added some to numerals.
    pub fn exceeds_on_numerals_alone(self, other: Self) -> bool {
        let others = |counts: Self| counts.left - counts.added_to_numerals;
        self.left > other.left && others(self) <= others(other)
    }
}

/// The casts that stand on terms without variables, the hidden ones too.
fn on_numerals(space: &Workspace, term: Term) -> usize {
    let terms = &space.terms;
    let hidden = space.functions.of(terms.head(term)).hidden.map_or(0, |it| it.casts as usize);
    let casts = hidden + usize::from(terms.as_cast(term).is_some());
    let operands = || terms.operands(term).map(|(_, operand)| operand);
    let closed = operands().filter(|&it| !terms.has_local(it) && terms.loose(it) == 0).count();
    casts.min(closed) + operands().map(|operand| on_numerals(space, operand)).sum::<usize>()
}
