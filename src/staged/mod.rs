//! The staged engine: `norm_cast`'s four passes, and `push_cast`, as Lean runs them.
//!
//! This is the reference that the e-graph engine is compared with. Each pass rewrites the whole
//! term from the leaves up, and commits to the first lemma that applies. For `↑n + 2 < ↑z` in `ℝ`,
//! with `n : ℕ` and `z : ℤ`:
//!
//! | pass | does | gives |
//! |---|---|---|
//! | 1 | writes numerals as casts from `ℕ` | `↑n + ↑2 < ↑z` in `ℝ` |
//! | 2 | pulls casts outward, splits them and eliminates them | `↑(n + 2) < z` in `ℤ` |
//! | 3 | squashes casts | the same |
//! | 4 | turns casts of numerals back into numerals | the same |

mod discharge;
mod simplify;
mod split;
mod trace;

use simplify::{Simplifier, Stage};

use crate::error::Result;
use crate::proof::RewriteStep;
use crate::rewrite::{DirectedLemma, RuleSet, Workspace};
use crate::term::Term;
use crate::theory::Hypothesis;

const PASSES: [Stage; 4] = [Stage::NumeralsToCasts, Stage::Up, Stage::Squash, Stage::NumeralsBack];

/// What the passes made of a term.
pub(crate) struct Staged {
    pub normal: Term,
    /// The term after each pass, the last being `normal`.
    pub passes: Vec<Term>,
    /// Empty unless a proof was asked for.
    pub proof: Vec<RewriteStep>,
    /// The positions of the hypotheses that have met a condition.
    pub used: Vec<usize>,
}

/// Runs the four passes on `term`. A rule set that loops gives an error.
pub(crate) fn normalize(
    workspace: &mut Workspace,
    hyps: &[Hypothesis],
    term: Term,
    with_proof: bool,
) -> Result<Staged> {
    Simplifier::new(workspace, hyps, &[], with_proof).run(term, &PASSES)
}

/// Pushes the casts of `term` to its leaves, rewriting with the `extra` rules too.
pub(crate) fn push(
    workspace: &mut Workspace,
    hyps: &[Hypothesis],
    term: Term,
    extra: &[DirectedLemma],
    with_proof: bool,
) -> Result<Staged> {
    Simplifier::new(workspace, hyps, extra, with_proof).run(term, &[Stage::Push])
}

/// Runs the procedure that uses `set`, which is `push_cast` for [`RuleSet::Down`] and else the four
/// passes, as if the rule `latest` had been declared last. This shows whether the order matters.
pub(crate) fn reordered(
    workspace: &mut Workspace,
    hyps: &[Hypothesis],
    term: Term,
    set: RuleSet,
    latest: Option<DirectedLemma>,
) -> Result<Term> {
    let mut simplifier = Simplifier::new(workspace, hyps, &[], false);
    simplifier.latest = latest.map(|rule| (set, rule));
    let stages = if set == RuleSet::Down { &[Stage::Push] } else { &PASSES[..] };
    Ok(simplifier.run(term, stages)?.normal)
}
