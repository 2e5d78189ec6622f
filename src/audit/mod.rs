//! Finds mistakes in the number types of a statement.
//!
//! Each operation that may truncate, such as `a - b` in `ℕ`, is a [`Site`](site::Site). The solver of
//! side conditions is asked whether the context shows it exact. If not, what stands around the site
//! and its [`effect`] on the statement's truth tell a likely mistake, a warning, from a note.
//!
//! Two further findings are about the whole statement, and certain: a [`counterexample`], and
//! hypotheses that make it [`vacuous`].

mod binder;
mod certain;
mod claim;
mod clamp;
mod counterexample;
mod division;
mod effect;
mod exact;
mod finding;
mod guards;
mod monotone;
mod parent;
mod part;
mod site;
mod sites;
mod subtraction;
mod vacuous;
mod verdict;
mod words;

pub use finding::{Finding, FindingKind, Severity};

use std::cell::OnceCell;

use crate::input::Input;
use crate::lean::{Elaborated, LeanGoal};
use crate::rewrite::Workspace;
use claim::Claim;
use part::{Part, parts};

/// The goal under audit.
struct Subject<'a> {
    input: &'a Input,
    read: &'a Elaborated,
    parts: Vec<Part<'a>>,
    /// `None` if the goal cannot be evaluated with certainty, or claims nothing.
    claim: Option<Claim>,
    has_proof: OnceCell<bool>,
}

impl<'a> Subject<'a> {
    fn new(workspace: &mut Workspace, input: &'a Input, read: &'a Elaborated) -> Self {
        let parts = parts(&workspace.terms, read);
        let mut subject = Self { input, read, parts, claim: None, has_proof: OnceCell::new() };
        if !subject.is_definition() {
            subject.claim = Claim::new(&mut workspace.terms, read, &subject.parts);
        }
        subject
    }

    fn is_definition(&self) -> bool {
        self.input.lean().is_some_and(LeanGoal::is_definition)
    }

    /// Whether the theorem comes with a proof. It then holds at the junk values too.
    fn has_proof(&self) -> bool {
        *self.has_proof.get_or_init(|| self.input.lean().is_some_and(LeanGoal::has_proof))
    }

    /// A counterexample, or else a contradiction among the hypotheses.
    fn certain_finding(&self, workspace: &mut Workspace) -> Option<Finding> {
        let claim = self.claim.as_ref()?;
        let searched = counterexample::search(&mut workspace.terms, claim);
        // The evaluator goes by names, and a file's own definition may have one that it knows. A
        // statement that fails for some function has a fault of logic, and not of its numbers.
        let is_about_numbers =
            self.read.definitions.is_empty() && claim.has_no_function(&workspace.terms);
        if let Some(found) = searched.counterexample.filter(|_| is_about_numbers) {
            return Some(self.counterexample_finding(workspace, claim, found));
        }
        if searched.meets_hypotheses {
            return None;
        }
        let contradictory = vacuous::contradiction(workspace, &self.read.goal, claim)?;
        self.vacuous_finding(workspace, claim, &contradictory)
    }

    /// Leaves out the findings that a comment silences.
    fn unsilenced(&self, mut findings: Vec<Finding>) -> Vec<Finding> {
        if let Some(goal) = self.input.lean() {
            findings.retain(|finding| !goal.source.ignored.has(finding.kind.name()));
        }
        findings
    }
}

/// The findings about the arithmetic of a goal that was `read` with its origins, and whether every
/// operation was judged.
pub(crate) fn findings(
    workspace: &mut Workspace,
    input: &Input,
    read: &Elaborated,
) -> (Vec<Finding>, bool) {
    let subject = Subject::new(workspace, input, read);
    let (findings, is_complete) = sites::findings(workspace, &subject);
    (subject.unsilenced(findings), is_complete)
}

/// As [`findings`], and last a counterexample or a contradiction if one is found.
pub(crate) fn all_findings(
    workspace: &mut Workspace,
    input: &Input,
    read: &Elaborated,
) -> (Vec<Finding>, bool) {
    let subject = Subject::new(workspace, input, read);
    let (mut findings, is_complete) = sites::findings(workspace, &subject);
    findings.extend(subject.certain_finding(workspace));
    (subject.unsilenced(findings), is_complete)
}
