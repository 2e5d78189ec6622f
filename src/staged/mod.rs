//! The reference: `norm_cast`'s four simplifier passes, and `push_cast`, as Lean runs them.

mod discharge;
mod simplify;
mod split;
mod trace;

use simplify::{Simplifier, Stage};

use crate::error::Result;
use crate::proof::Rewrite;
use crate::rewrite::{Directed, Workspace};
use crate::term::Term;
use crate::theory::Hypothesis;

/// What the passes made of a term.
pub(crate) struct Staged {
    pub normal: Term,
    /// The term after each pass, the last being `normal`.
    pub passes: Vec<Term>,
    /// Empty unless a proof was asked for.
    pub proof: Vec<Rewrite>,
}

/// Runs the four passes on `term`. A rule set that loops gives an error.
pub(crate) fn normalize(
    workspace: &mut Workspace,
    hyps: &[Hypothesis],
    term: Term,
    with_proof: bool,
) -> Result<Staged> {
    let stages = [Stage::NumeralsToCasts, Stage::Up, Stage::Squash, Stage::NumeralsBack];
    Simplifier::new(workspace, hyps, &[], with_proof).run(term, &stages)
}

/// Pushes the casts of `term` to its leaves, rewriting with the `extra` rules too.
pub(crate) fn push(
    workspace: &mut Workspace,
    hyps: &[Hypothesis],
    term: Term,
    extra: &[Directed],
    with_proof: bool,
) -> Result<Staged> {
    Simplifier::new(workspace, hyps, extra, with_proof).run(term, &[Stage::Push])
}
