//! Counts a result's casts, and tells apart those that an engine has added to numerals.
//!
//! The four passes turn `x < 2 * 3` into `x < ↑(2 * 3)`. A result that leaves the goal alone has
//! fewer casts than that, but it has removed none. `compare` and `bench` do not count this as a
//! win.

use crate::rewrite::Workspace;
use crate::saturate::CastCost;
use crate::term::Term;

/// The casts of one term before and after it was normalized.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct CastCounts {
    /// The casts of the input.
    pub before: usize,
    /// The casts that are left in the result.
    pub left: usize,
    /// How many more casts stand on terms without variables in the result than in the input.
    pub added_to_numerals: usize,
}

impl CastCounts {
    pub fn of(workspace: &Workspace, input: Term, result: Term) -> Self {
        let [before, left] = [input, result].map(|term| CastCost(workspace).of_term(term).casts());
        let added_to_numerals = casts_on_constants(workspace, result)
            .saturating_sub(casts_on_constants(workspace, input));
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
        let without_added = |counts: Self| counts.left.saturating_sub(counts.added_to_numerals);
        self.left > other.left && without_added(self) <= without_added(other)
    }
}

/// Counts the casts that stand on terms without variables, including the casts that a function such
/// as `Int.subNatNat` hides.
fn casts_on_constants(workspace: &Workspace, term: Term) -> usize {
    let terms = &workspace.terms;
    let hidden = workspace.functions.of(terms.head(term)).hidden.map_or(0, |it| it.casts as usize);
    let casts = hidden + usize::from(terms.as_cast(term).is_some());
    let operands = || terms.operands(term).map(|(_, operand)| operand);
    let constant_operands =
        operands().filter(|&it| !terms.has_local(it) && terms.loose(it) == 0).count();
    // Each cast at the root stands on an operand of its own, so only so many are on constant ones.
    casts.min(constant_operands)
        + operands().map(|operand| casts_on_constants(workspace, operand)).sum::<usize>()
}
