//! Certificates: refutations of a condition's negation, which need no search to check.
//!
//! A certificate works on a list of propositions, its *lines*. Line 0 denies the condition, and the
//! hypotheses that the certificate names come next. A deduction adds lines, or closes the present
//! case. For the condition `n ≤ m` and the hypothesis `n < m` in `ℝ`, one deduction is enough:
//!
//! ```text
//! line 0   ¬ n ≤ m
//! line 1   n < m
//! sum of lines 0 and 1, each once:   m + n < n + m, which is false
//! ```
//!
//! A deduction holds no term, only positions in earlier lines, so it cannot bring in anything that
//! is ill-typed.

use serde::{Deserialize, Serialize};

/// One step of a certificate. Lines are numbered from 0 within the present case.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(tag = "do", rename_all = "lowercase")]
#[non_exhaustive]
pub enum Deduction {
    /// Adds what the place of the rewrite gives, such as a premise or the range of a sum.
    #[non_exhaustive]
    Context {
        /// The length of the path to the term that gives it.
        level: usize,
    },
    /// Adds `x = x` for a variable of the goal, so that facts about its type have a trigger.
    #[non_exhaustive]
    Variable {
        /// Its name.
        name: String,
    },
    /// Adds `x = x` for a variable that is bound around the place of the rewrite.
    #[non_exhaustive]
    Bound {
        /// The length of the path to its binder.
        level: usize,
    },
    /// Adds an instance of a fact of the rules.
    #[non_exhaustive]
    Fact {
        /// The fact's name.
        name: String,
        /// For each pattern of one of its triggers: a line, and the path to the match in it.
        at: Vec<(usize, Vec<u32>)>,
    },
    /// Takes a line apart, and goes on with its first case. The others wait until that is closed.
    #[non_exhaustive]
    Cases {
        /// The line.
        line: usize,
    },
    /// Adds a sum of comparisons, divided and then rounded, as its terms are whole numbers.
    #[non_exhaustive]
    Cut {
        /// Each line with its factor.
        lines: Vec<(usize, i64)>,
        /// The positive divisor.
        divisor: i64,
    },
    /// Closes the case: a sum of comparisons is false whatever its atoms are.
    #[non_exhaustive]
    Sum {
        /// Each line with its factor.
        lines: Vec<(usize, i64)>,
    },
    /// Closes the case: no residues of the atoms meet all these lines.
    #[non_exhaustive]
    Residues {
        /// Equations between whole numbers, and bounds on single atoms.
        lines: Vec<usize>,
        /// The modulus.
        modulus: u32,
    },
    /// Closes the case: one line denies what the other states.
    #[non_exhaustive]
    Clash {
        /// The two lines.
        lines: [usize; 2],
    },
}

/// A hypothesis that a certificate starts from.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Premise {
    /// Its name.
    pub hyp: String,
    /// The steps that turn it into the form that the certificate uses.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub proof: Vec<super::Step>,
}

/// A certificate, over the terms of a worker's store.
#[derive(Clone, Debug)]
pub(crate) struct Certificate {
    /// The position of each hypothesis that is a line, and the steps that rewrite it first.
    pub hyps: Vec<(usize, Vec<super::RewriteStep>)>,
    pub deductions: Vec<Deduction>,
}
