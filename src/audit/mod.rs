//! Finds arithmetic that truncates by mistake: `ℕ` subtraction, and division in `ℕ` or `ℤ`.
//!
//! Each such operation is a [`Site`]. The solver of side conditions is asked whether the context
//! shows it exact, and else for values that break it. What stands around the site then tells a
//! likely mistake, a warning, from a note.

mod binder;
mod division;
mod exact;
mod finding;
mod guards;
mod parent;
mod part;
mod site;
mod subtraction;
mod verdict;
mod words;

pub use finding::{Finding, FindingKind, Severity};

use crate::arith::{Context, Index, Work};
use crate::input::Input;
use crate::lean::Elaborated;
use crate::rewrite::Workspace;
use crate::term::sym::*;
use crate::term::{Term, Terms};
use part::{Finder, parts};
use site::Site;
use verdict::{Excuse, Verdict};
use words::Writer;

/// The most findings of one goal.
const FINDINGS: usize = 256;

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

/// The findings of a goal that was `read` with its origins, and whether every operation was judged.
pub(crate) fn findings(
    workspace: &mut Workspace,
    input: &Input,
    read: &Elaborated,
) -> (Vec<Finding>, bool) {
    let terms = &mut workspace.terms;
    let (mut hyps, moduli) = (guards::known(terms, read), moduli(terms, read));
    let is_all_known = read.unread.is_empty() && read.hyps.iter().all(Option::is_none);
    let (mut finder, mut work, index) = (Finder::default(), Work::default(), Index::default());
    let (source, mut findings) = (input.lean().map(|goal| &goal.source), Vec::<Finding>::new());
    for part in parts(terms, read) {
        let writer = Writer { part: &part, source, line: input.place.line };
        // A hypothesis is no part of its own context.
        let hide = |at: usize| (at, std::mem::replace(&mut hyps[at].proposition, TRUE));
        let hidden = part.hypothesis.map(hide);
        for (path, is_in_type) in finder.paths(&workspace.terms, &part) {
            if findings.len() == FINDINGS || work.spend(workspace.terms.size(part.term)).is_none() {
                return (findings, false);
            }
            let hides_type = part.hides_type(&workspace.terms, &path);
            let context = Context::with_index(&hyps, index.clone(), hidden.as_slice());
            let mut site = Site::new(workspace, context, (part.term, &path), &mut work);
            let Some(mut verdict) = judge(&mut site, &moduli, part.is_defaulted(&path)) else {
                continue;
            };
            if hides_type {
                verdict.excuse = Some(Excuse::HiddenType);
            } else if !is_all_known && verdict.breach.is_some() {
                verdict.excuse = verdict.excuse.or(Some(Excuse::UnknownFacts));
            }
            // Elaboration copies types, and the values of `let`.
            let finding = writer.finding(&mut site, &verdict);
            let repeats = |earlier: &Finding| match &finding.bytes {
                _ if path.is_empty() && earlier.reason == finding.reason => true,
                Some(bytes) => {
                    earlier.bytes.as_ref() == Some(bytes) && !is_graver(&finding, earlier)
                }
                None => is_in_type && earlier.reason == finding.reason,
            };
            if !findings.iter().any(repeats) {
                findings
                    .retain(|earlier| earlier.bytes.is_none() || earlier.bytes != finding.bytes);
                findings.push(finding);
            }
        }
        if let Some((at, proposition)) = hidden {
            hyps[at].proposition = proposition;
        }
    }
    (findings, work.spend(1).is_some())
}

fn is_graver(finding: &Finding, other: &Finding) -> bool {
    (finding.severity, other.severity) == (Severity::Warning, Severity::Note)
}

fn judge(site: &mut Site, moduli: &[Term], is_defaulted: bool) -> Option<Verdict> {
    match *site.terms().items(site.term) {
        [SUB, _, a, b] => subtraction::judge(site, a, b),
        [DIV, ty, a, b] => division::judge(site, [ty, a, b], moduli),
        [FORALL | LAMBDA, ..] => binder::judge(site, is_defaulted),
        [EQ | LT | LE | GT | GE, ..] => binder::judge_hypothesis(site),
        _ => binder::judge_interval(site),
    }
}
