//! Proofs: ordered rewrite steps, as the engines build them and as they are saved.
//!
//! Each step rewrites the subterm at one path by one lemma. This proof takes `↑m + ↑n < 10` in `ℤ`
//! to `m + n < 10` in `ℕ`:
//!
//! | pass | lemma | path | before | after |
//! |---|---|---|---|---|
//! | 1 | `← Nat.cast_ofNat` | `[3]` | `10` | `↑10` |
//! | 2 | `← Nat.cast_add` | `[2]` | `↑m + ↑n` | `↑(m + n)` |
//! | 2 | `Nat.cast_lt` | `[]` | `↑(m + n) < ↑10` | `m + n < 10` |
//!
//! The engines build [`RewriteStep`]s, whose terms live in a worker's store. [`save`] turns those
//! into [`Step`]s, whose terms are text. Only saved steps are written out and checked.

mod certificate;
mod claim;
mod saved;
mod script;

pub(crate) use certificate::Certificate;
pub use certificate::{Deduction, Premise};
pub(crate) use claim::{Claim, Equality, HypothesisClaim};
pub(crate) use saved::{ARITHMETIC, BETA, EVALUATION, NUMERAL, save};
pub use saved::{Condition, Step};
pub use script::{Fact, Inference, Moment, ScriptStep};

use std::sync::Arc;

use crate::error::{Result, refuse};
use crate::limits;
use crate::term::{Path, Term, Terms};
use crate::theory::LemmaId;

/// The version of the format of saved results. Those of uncast 0.1 name none, and count as 1.
pub(crate) const FORMAT_VERSION: u32 = 2;

/// The four passes of `norm_cast`, as the paper *Simplifying Casts and Coercions* numbers them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Pass {
    /// Writes each numeral as a cast from `ℕ`.
    NumeralsToCasts = 1,
    /// Pulls casts outward and eliminates them, with splits where they help.
    Move = 2,
    /// Squashes the casts that remain.
    Squash = 3,
    /// Turns the casts of numerals back into numerals.
    NumeralsBack = 4,
}

/// What justifies a step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Rule {
    Lemma(LemmaId),
    /// Respells a numeral in or out of `bit0` and `bit1`.
    Numeral,
    /// Reduces an applied `λ`.
    Beta,
}

/// Why a lemma's condition holds.
#[derive(Clone, Debug)]
pub(crate) enum Discharge {
    /// The goal's hypothesis at this position, and the steps that turn it into the condition.
    Hypothesis(usize, Vec<RewriteStep>),
    /// It is a true statement about numerals.
    Evaluation,
    /// It follows by arithmetic, as this certificate shows.
    Arithmetic(Arc<Certificate>),
}

/// One step, over the terms of a worker's store.
#[derive(Clone, Debug)]
pub(crate) struct RewriteStep {
    pub pass: Pass,
    pub rule: Rule,
    /// Whether `before` matches the lemma's right side.
    pub reverse: bool,
    pub path: Path,
    pub before: Term,
    pub after: Term,
    /// A reason for each of the lemma's conditions.
    pub conditions: Vec<Discharge>,
}

impl RewriteStep {
    /// An unconditional step at the root.
    pub fn new(pass: Pass, rule: Rule, reverse: bool, before: Term, after: Term) -> Self {
        Self { pass, rule, reverse, path: Path::new(), before, after, conditions: Vec::new() }
    }

    /// The same step, read backward.
    pub fn inverse(self) -> Self {
        // Respelling has no direction.
        let reverse = self.rule != Rule::Numeral && !self.reverse;
        Self { reverse, before: self.after, after: self.before, ..self }
    }

    /// The same step as a step of a larger term, which has the present term at the path `prefix`.
    pub fn under(mut self, prefix: &[u32]) -> Self {
        self.path.insert_from_slice(0, prefix);
        self
    }
}

/// The steps from the end of `steps` back to their start.
pub(crate) fn invert(steps: Vec<RewriteStep>) -> impl Iterator<Item = RewriteStep> {
    steps.into_iter().rev().map(RewriteStep::inverse)
}

/// A proof that is being built. It refuses to outgrow [`limits::PROOF_BYTES`].
#[derive(Default)]
pub(crate) struct ProofBuilder {
    pub steps: Vec<RewriteStep>,
    bytes: usize,
}

impl ProofBuilder {
    pub fn push(&mut self, terms: &Terms, step: RewriteStep) -> Result<()> {
        /// What a step takes apart from its terms and its path, in memory or as JSON.
        const OVERHEAD: usize = 256;
        /// Replaying a step rebuilds the term at each level of its path.
        const PER_LEVEL: usize = 24;
        self.bytes += terms.bytes(step.before)
            + terms.bytes(step.after)
            + PER_LEVEL * step.path.len()
            + OVERHEAD;
        if self.bytes > limits::PROOF_BYTES {
            refuse!("the proof is larger than the limit of {} MiB", limits::PROOF_BYTES >> 20);
        }
        self.steps.push(step);
        Ok(())
    }
}
