//! The findings about single operations and variables.
//!
//! Each candidate is first diagnosed by the module for its kind, which sees only the terms around it
//! and the facts that hold there. That diagnosis is then reviewed with what is known of the whole
//! goal: whether it was read completely, whether it is a definition, whether it has a proof, and
//! whether the truncation changes its truth at some values.

use super::candidates::{Candidate, CandidateKind, Finder};
use super::describe::Describer;
use super::diagnosis::{Cause, Diagnosis, Mitigation};
use super::effect::{Effect, Effects};
use super::occurrence::{Occurrence, Witness};
use super::part::Part;
use super::{AuditedGoal, Finding, Severity, clamp, default_type, division, guards, subtraction};
use crate::arith::{Context, HypothesisIndex, Work};
use crate::lean::Elaborated;
use crate::rewrite::Workspace;
use crate::term::sym::TRUE;
use crate::term::{Term, Terms};

/// The most findings of one goal.
const MAX_FINDINGS: usize = 256;

/// The findings at the candidates of `goal`, and whether all candidates were diagnosed within the limits.
pub(super) fn findings(workspace: &mut Workspace, goal: &AuditedGoal) -> (Vec<Finding>, bool) {
    let mut facts = guards::global_facts(&mut workspace.terms, goal.read);
    let fact_index = HypothesisIndex::default();
    let moduli = moduli(&workspace.terms, goal.read);
    let mut finder = Finder::default();
    let mut work = Work::default();
    let mut effects = Effects::default();
    let mut findings = Vec::new();
    for (part_index, part) in goal.parts.iter().enumerate() {
        // A hypothesis cannot guard its own operations, so it is hidden while they are diagnosed.
        let hide = |index: usize| (index, std::mem::replace(&mut facts[index].proposition, TRUE));
        let hidden = part.hypothesis.map(hide);
        for candidate in finder.candidates(&workspace.terms, part) {
            let size = workspace.terms.size(part.term);
            if findings.len() == MAX_FINDINGS || work.spend(size).is_none() {
                return (findings, false);
            }
            let context = Context::with_index(&facts, fact_index.clone(), hidden.as_slice());
            let mut at = Occurrence::new(workspace, context, part.term, &candidate.path, &mut work);
            let Some(mut diagnosis) = diagnose(&mut at, &candidate, part, &moduli) else {
                continue;
            };
            review(&mut diagnosis, &at, goal, part_index, &mut effects);
            let finding = Describer::new(goal.input, part).finding(&mut at, &diagnosis);
            add_unless_repeated(&mut findings, finding, &candidate);
        }
        if let Some((index, proposition)) = hidden {
            facts[index].proposition = proposition;
        }
    }
    let is_within_limits = work.spend(1).is_some();
    (findings, is_within_limits)
}

fn diagnose(
    at: &mut Occurrence,
    candidate: &Candidate,
    part: &Part,
    moduli: &[Term],
) -> Option<Diagnosis> {
    let path = &candidate.path;
    match candidate.kind {
        CandidateKind::Subtraction => subtraction::diagnose(at),
        CandidateKind::FinSubtraction => subtraction::diagnose_in_fin(at),
        CandidateKind::Division => division::diagnose(at, moduli, part.is_ascribed(path)),
        CandidateKind::PointwiseDivision => Some(division::diagnose_pointwise(at)),
        CandidateKind::Clamp => clamp::diagnose(at),
        CandidateKind::Binder => default_type::diagnose_binder(at, part.is_defaulted(path)),
        CandidateKind::Hypothesis => default_type::diagnose_hypothesis(at),
        CandidateKind::Interval => default_type::diagnose_interval(at),
    }
}

/// Corrects a diagnosis with what is known of the whole goal.
fn review(
    diagnosis: &mut Diagnosis,
    at: &Occurrence,
    goal: &AuditedGoal,
    part_index: usize,
    effects: &mut Effects,
) {
    let part = &goal.parts[part_index];
    if part.hides_type(at.terms(), &at.context.path) {
        diagnosis.mitigation = Some(Mitigation::HiddenType);
    } else if at.is_in_opaque_text() && diagnosis.cause.may_be_guarded() {
        diagnosis.mitigate(Mitigation::OpaqueText);
    } else if diagnosis.witness.is_some() && !goal.are_all_hypotheses_read() {
        diagnosis.mitigate(Mitigation::UnknownFacts);
    } else if goal.is_definition() {
        review_in_definition(diagnosis, at);
    } else {
        review_by_evaluation(diagnosis, at, goal, part_index, effects);
        // Nobody chose `ℕ` for `a / b` in `∀ a b, a / b + b / a ≥ 2`, so rounding cannot be meant.
        let is_ratio_by_default = diagnosis.cause.is_weak()
            && division::is_ratio(at)
            && part.is_defaulted(&at.context.path);
        if is_ratio_by_default && diagnosis.mitigation.is_some_and(Mitigation::is_lack_of_evidence)
        {
            diagnosis.mitigation = Some(Mitigation::IfProved);
        }
    }
    if diagnosis.mitigation == Some(Mitigation::IfProved) && !goal.has_proof() {
        diagnosis.mitigation = None;
    }
}

/// Makes a note a warning if the truncation changes the theorem's truth at some values, and makes a
/// warning a note if it seems never to.
fn review_by_evaluation(
    diagnosis: &mut Diagnosis,
    at: &Occurrence,
    goal: &AuditedGoal,
    part_index: usize,
    effects: &mut Effects,
) {
    // Only for a subtraction does a warning rest on nothing more than values that truncate.
    let may_be_harmless = diagnosis.cause == Cause::Truncates
        && matches!(diagnosis.mitigation, None | Some(Mitigation::IfProved));
    if diagnosis.mitigation.is_none() && !may_be_harmless {
        return;
    }
    let (Some(sequent), Some(junk)) = (&goal.sequent, diagnosis.cause.junk()) else { return };
    let Some(operation) = sequent.subterm(at.terms(), part_index, &at.context.path) else { return };
    let may_be_unintended =
        || diagnosis.mitigation.is_some_and(Mitigation::is_lack_of_evidence) && !goal.has_proof();
    let values = match effects.of(at.terms(), sequent, operation, junk) {
        Effect::MakesFalse(values) => values,
        Effect::MakesTrue(values) if may_be_unintended() => values,
        // `k = n / 2` often defines a rounded number, but `a / b + b / a = 2` is about ratios.
        Effect::ChangesHypotheses(values) if may_be_unintended() && division::is_ratio(at) => {
            values
        }
        Effect::Harmless if may_be_harmless => {
            diagnosis.mitigation = Some(Mitigation::SameTruth);
            return;
        }
        _ => return,
    };
    diagnosis.mitigation = None;
    diagnosis.witness =
        Some(Witness { values: values.0.clone(), has_free_terms: true, meets_all_facts: true });
}

/// A definition must be total, so it often gives junk values at arguments that are never used. Nor
/// does it state what its callers know. So what a guard could mend is mostly just a note there.
fn review_in_definition(diagnosis: &mut Diagnosis, at: &Occurrence) {
    match diagnosis.cause {
        Cause::Truncates if subtraction::is_signed_result(at) && diagnosis.witness.is_some() => {
            diagnosis.mitigation = None;
        }
        Cause::UnderCast(_) => {}
        cause if cause.may_be_guarded() => diagnosis.mitigate(Mitigation::Callers),
        _ => {}
    }
}

/// Adds `finding`, unless there is one about the same text. Elaboration copies types and the values
/// of `let`, so one piece of text can have many occurrences. A warning replaces a note.
fn add_unless_repeated(findings: &mut Vec<Finding>, finding: Finding, candidate: &Candidate) {
    let is_repeat_of = |earlier: &Finding| {
        let has_same_reason = earlier.reason == finding.reason;
        let is_graver = finding.severity == Severity::Warning && earlier.severity == Severity::Note;
        match &finding.bytes {
            _ if candidate.kind == CandidateKind::Hypothesis && has_same_reason => true,
            Some(bytes) => earlier.bytes.as_ref() == Some(bytes) && !is_graver,
            None => candidate.is_in_type && has_same_reason,
        }
    };
    if !findings.iter().any(is_repeat_of) {
        findings.retain(|earlier| earlier.bytes.is_none() || earlier.bytes != finding.bytes);
        findings.push(finding);
    }
}

/// The numbers that the statement takes remainders by.
fn moduli(terms: &Terms, read: &Elaborated) -> Vec<Term> {
    let mut moduli = Vec::new();
    for part in read.goal.hyps.iter().map(|hyp| hyp.proposition).chain([read.goal.term]) {
        terms.any(part, &mut |term| {
            moduli.extend(division::modulus(terms, term).filter(|new| !moduli.contains(new)));
            moduli.len() >= MAX_FINDINGS
        });
    }
    moduli
}
