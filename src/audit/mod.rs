//! Finds mistakes in the number types of a statement.
//!
//! Take `theorem t (x : ℝ) (h : x = 8) : x ^ (1 / 3) = 2`, where Lean reads `1 / 3` in `ℕ`.
//!
//! 1. [`candidates`] finds the operations that may truncate, here `1 / 3`.
//! 2. Each becomes an [`Occurrence`](occurrence::Occurrence), which knows the terms around it and
//!    can ask the solver of side conditions whether the facts there make the operation exact.
//! 3. The module for its kind, here [`division`], gives a [`Diagnosis`](diagnosis::Diagnosis): a
//!    likely mistake is a warning, and one with a mitigation is a note.
//! 4. [`arithmetic`] reviews that by the operation's [`effect`] on the truth of the statement.
//! 5. [`describe`] puts it into words, as a [`Finding`], and [`mend`] suggests `(1 / 3 : ℝ)`.
//!
//! Two further findings are about the whole statement, and are [`certain`]: a [`counterexample`],
//! here `x = 8`, and hypotheses that contradict each other, which make it [`vacuous`].

mod arithmetic;
mod candidates;
mod certain;
mod clamp;
mod counterexample;
mod default_type;
mod describe;
mod diagnosis;
mod division;
mod effect;
mod exact;
mod finding;
mod guards;
mod mend;
mod monotone;
mod occurrence;
mod parent;
mod part;
mod sequent;
mod subtraction;
mod vacuous;

pub use finding::{Finding, FindingKind, Severity};

use std::cell::OnceCell;

use crate::input::Input;
use crate::lean::{Elaborated, LeanGoal};
use crate::rewrite::Workspace;
use part::{Part, parts};
use sequent::Sequent;

/// The goal under audit.
struct AuditedGoal<'a> {
    input: &'a Input,
    read: &'a Elaborated,
    parts: Vec<Part<'a>>,
    /// The goal in the form that is evaluated. `None` for a definition, and if the reading rests on a guess.
    sequent: Option<Sequent>,
    has_proof: OnceCell<bool>,
}

impl<'a> AuditedGoal<'a> {
    fn new(workspace: &mut Workspace, input: &'a Input, read: &'a Elaborated) -> Self {
        let parts = parts(&workspace.terms, read);
        let mut goal = Self { input, read, parts, sequent: None, has_proof: OnceCell::new() };
        if !goal.is_definition() {
            goal.sequent = Sequent::new(&mut workspace.terms, read, &goal.parts);
        }
        goal
    }

    fn is_definition(&self) -> bool {
        self.input.lean().is_some_and(LeanGoal::is_definition)
    }

    /// Whether each hypothesis has exactly one reading, so that no guard can have been missed.
    fn are_all_hypotheses_read(&self) -> bool {
        self.read.unread.is_empty() && self.read.hyps.iter().all(Option::is_none)
    }

    /// Whether the theorem comes with a proof. It then holds at the junk values too.
    fn has_proof(&self) -> bool {
        *self.has_proof.get_or_init(|| self.input.lean().is_some_and(LeanGoal::has_proof))
    }

    /// A counterexample, or else a contradiction among the hypotheses.
    fn certain_finding(&self, workspace: &mut Workspace) -> Option<Finding> {
        let sequent = self.sequent.as_ref()?;
        let searched = counterexample::search(&mut workspace.terms, sequent);
        // The evaluator knows functions by name, and a file's own definition may have such a name.
        let uses_own_definitions = !self.read.definitions.is_empty();
        // A statement that fails for some function has a mistake in its logic, not in its numbers.
        let is_about_numbers = sequent.has_no_function(&workspace.terms);
        if let Some(refutation) = searched.refutation
            && is_about_numbers
            && !uses_own_definitions
        {
            return Some(self.counterexample_finding(workspace, sequent, refutation));
        }
        if searched.meets_hypotheses {
            return None;
        }
        let contradictory = vacuous::contradiction(workspace, &self.read.goal, sequent)?;
        self.vacuous_finding(workspace, sequent, &contradictory)
    }

    /// Leaves out the findings that a comment silences.
    fn without_silenced(&self, mut findings: Vec<Finding>) -> Vec<Finding> {
        if let Some(lean) = self.input.lean() {
            findings.retain(|finding| !lean.source.ignored.has(finding.kind.name()));
        }
        findings
    }
}

/// The findings about the operations and variables of a goal, and whether the search for them ended
/// within the limits. The goal must have been `read` with the origins of its subterms.
pub(crate) fn findings(
    workspace: &mut Workspace,
    input: &Input,
    read: &Elaborated,
) -> (Vec<Finding>, bool) {
    let goal = AuditedGoal::new(workspace, input, read);
    let (findings, is_complete) = arithmetic::findings(workspace, &goal);
    (goal.without_silenced(findings), is_complete)
}

/// As [`findings`], and last a counterexample or a contradiction if one is found.
pub(crate) fn all_findings(
    workspace: &mut Workspace,
    input: &Input,
    read: &Elaborated,
) -> (Vec<Finding>, bool) {
    let goal = AuditedGoal::new(workspace, input, read);
    let (mut findings, is_complete) = arithmetic::findings(workspace, &goal);
    findings.extend(goal.certain_finding(workspace));
    (goal.without_silenced(findings), is_complete)
}
