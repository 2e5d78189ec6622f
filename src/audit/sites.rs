//! Judges each site of a goal in turn, and weighs the verdict by what the whole statement shows.

use super::effect::{Effect, Effects};
use super::part::{Finder, Found, SiteKind};
use super::site::{Breach, Site};
use super::verdict::{Cause, Excuse, Verdict};
use super::words::Writer;
use super::{Finding, Severity, Subject, binder, clamp, division, guards, subtraction};
use crate::arith::{Context, Index, Work};
use crate::lean::Elaborated;
use crate::rewrite::Workspace;
use crate::term::sym::TRUE;
use crate::term::{Term, Terms};

/// The most findings of one goal.
const FINDINGS: usize = 256;

/// The findings at the sites of `subject`, and whether every site was judged.
pub(super) fn findings(workspace: &mut Workspace, subject: &Subject) -> (Vec<Finding>, bool) {
    let read = subject.read;
    let mut hyps = guards::known(&mut workspace.terms, read);
    let moduli = moduli(&workspace.terms, read);
    let is_all_known = read.unread.is_empty() && read.hyps.iter().all(Option::is_none);
    let (mut finder, mut work, index) = (Finder::default(), Work::default(), Index::default());
    let (mut effects, mut findings) = (Effects::default(), Vec::new());
    for (position, part) in subject.parts.iter().enumerate() {
        // A hypothesis is no part of its own context.
        let hide = |at: usize| (at, std::mem::replace(&mut hyps[at].proposition, TRUE));
        let hidden = part.hypothesis.map(hide);
        for found in finder.sites(&workspace.terms, part) {
            if findings.len() == FINDINGS || work.spend(workspace.terms.size(part.term)).is_none() {
                return (findings, false);
            }
            let context = Context::with_index(&hyps, index.clone(), hidden.as_slice());
            let mut site = Site::new(workspace, context, (part.term, &found.path), &mut work);
            let verdict = match found.kind {
                SiteKind::Subtraction => subtraction::judge(&mut site),
                SiteKind::FinSubtraction => subtraction::judge_in_fin(&mut site),
                SiteKind::Division => {
                    division::judge(&mut site, &moduli, part.is_ascribed(&found.path))
                }
                SiteKind::PointwiseDivision => Some(division::judge_pointwise(&mut site)),
                SiteKind::Clamp => clamp::judge(&mut site),
                SiteKind::Binder => binder::judge(&mut site, part.is_defaulted(&found.path)),
                SiteKind::Hypothesis => binder::judge_hypothesis(&mut site),
                SiteKind::Interval => binder::judge_interval(&mut site),
            };
            let Some(mut verdict) = verdict else { continue };
            if part.hides_type(site.terms(), &found.path) {
                verdict.excuse = Some(Excuse::HiddenType);
            } else if site.is_in_kept_text() && verdict.cause.may_be_guarded() {
                verdict.excuse_anyway(Excuse::KeptText);
            } else if !is_all_known && verdict.breach.is_some() {
                verdict.excuse_anyway(Excuse::UnknownFacts);
            } else if subject.is_definition() {
                weigh_in_definition(&site, &mut verdict);
            } else {
                weigh(&site, &mut verdict, subject, position, &mut effects);
            }
            if verdict.excuse == Some(Excuse::Proved) && !subject.has_proof() {
                verdict.excuse = None;
            }
            let finding = Writer::new(subject.input, part).finding(&mut site, &verdict);
            add(&mut findings, finding, &found);
        }
        if let Some((at, proposition)) = hidden {
            hyps[at].proposition = proposition;
        }
    }
    (findings, work.spend(1).is_some())
}

/// Lets evaluation overrule the `verdict` on a site in the `part` of a theorem.
fn weigh(
    site: &Site,
    verdict: &mut Verdict,
    subject: &Subject,
    part: usize,
    effects: &mut Effects,
) {
    let terms = site.terms();
    // Only for a subtraction does a warning rest on nothing but values that truncate.
    let may_be_harmless =
        verdict.cause == Cause::Truncates && matches!(verdict.excuse, None | Some(Excuse::Proved));
    let effect = subject.claim.as_ref().zip(verdict.cause.junk()).and_then(|(claim, junk)| {
        let operation = claim.subterm(terms, part, &site.context.path)?;
        let is_open = may_be_harmless || verdict.excuse.is_some();
        is_open.then(|| effects.of(terms, claim, operation, junk))
    });
    let is_doubtful = verdict.excuse.is_some_and(Excuse::is_doubtful);
    let values = match effect {
        Some(Effect::MakesFalse(values)) => values,
        Some(Effect::MakesTrue(values)) if is_doubtful && !subject.has_proof() => values,
        // `k = n / 2` often defines a rounded number, but `a / b + b / a = 2` is about ratios.
        Some(Effect::ChangesHypotheses(values))
            if is_doubtful && division::is_ratio(site) && !subject.has_proof() =>
        {
            values
        }
        Some(Effect::Harmless) if may_be_harmless => {
            return verdict.excuse = Some(Excuse::SameTruth);
        }
        _ => return,
    };
    verdict.excuse = None;
    verdict.breach = Some(Breach { values: values.0.clone(), is_plain: true, is_evaluated: true });
}

/// A definition is total, and often gives junk values at arguments that are never used. Nor does it
/// state what its callers know. So a subtraction is a warning only if the definition is one.
fn weigh_in_definition(site: &Site, verdict: &mut Verdict) {
    match verdict.cause {
        Cause::Truncates if subtraction::is_signed_result(site) && verdict.breach.is_some() => {
            verdict.excuse = None;
        }
        cause if cause.may_be_guarded() && !matches!(cause, Cause::UnderCast(_)) => {
            verdict.excuse_anyway(Excuse::Callers);
        }
        _ => {}
    }
}

/// Adds `finding`, unless it repeats one. Elaboration copies types, and the values of `let`.
fn add(findings: &mut Vec<Finding>, finding: Finding, found: &Found) {
    let repeats = |earlier: &Finding| match &finding.bytes {
        _ if found.kind == SiteKind::Hypothesis && earlier.reason == finding.reason => true,
        Some(bytes) => {
            let is_graver =
                finding.severity == Severity::Warning && earlier.severity == Severity::Note;
            earlier.bytes.as_ref() == Some(bytes) && !is_graver
        }
        None => found.is_in_type && earlier.reason == finding.reason,
    };
    if !findings.iter().any(repeats) {
        findings.retain(|earlier| earlier.bytes.is_none() || earlier.bytes != finding.bytes);
        findings.push(finding);
    }
}

/// The numbers that the statement takes remainders by.
fn moduli(terms: &Terms, read: &Elaborated) -> Vec<Term> {
    let mut moduli = Vec::new();
    for part in read.goal.hyps.iter().map(|hyp| hyp.proposition).chain([read.goal.term]) {
        terms.any(part, &mut |term| {
            moduli.extend(division::modulus(terms, term).filter(|it| !moduli.contains(it)));
            moduli.len() >= FINDINGS
        });
    }
    moduli
}
