//! Checks a rule set without a corpus.
//!
//! Most checks freeze a lemma's variables into a goal, and watch what the rules do to that goal.

mod finding;
mod firing;
mod labels;
mod loops;
mod numerals;
mod overlaps;
mod probe;
mod redundancy;
mod unify;

use std::sync::Arc;

pub(crate) use finding::{Check, Finding, Report, Severity};

use crate::limits;
use crate::rewrite::{RuleSet, Workspace};
use crate::sample::{Sampler, Verdict};
use crate::term::Term;
use crate::theory::{Lemma, LemmaId, Theory};

pub(crate) fn lint(theory: &Arc<Theory>) -> Report {
    limits::with_stack(|| {
        let workspace = Workspace::new(theory.clone());
        let rules = Rule::all(theory);
        let mut linter = Linter { theory, rules: &rules, workspace, findings: Vec::new() };
        linter.rejected();
        linter.overrides();
        let sampled = linter.truth();
        linter.redundancy();
        linter.loops();
        linter.firing();
        linter.overlaps();
        linter.numerals();
        let lemmas = linter.lemmas().count() + theory.rejected.len();
        let mut findings = linter.findings;
        findings.sort_by_key(|finding| (finding.severity, finding.check));
        Report { findings, lemmas, sampled }
    })
}

/// A lemma as one of the rule sets uses it.
#[derive(Clone, Copy)]
struct Rule<'a> {
    id: LemmaId,
    lemma: &'a Lemma,
    set: RuleSet,
    reverse: bool,
    from: Term,
    to: Term,
}

impl<'a> Rule<'a> {
    /// The rules of `normalize`'s second pass and of `push`, which has all of the third pass's.
    fn all(theory: &'a Theory) -> Vec<Self> {
        let mut rules = Vec::new();
        for (id, lemma) in theory.lemmas() {
            for &(set, reverse) in lemma.label.map_or(&[][..], RuleSet::of) {
                if set != RuleSet::Squash {
                    let (from, to) = lemma.sides(reverse);
                    rules.push(Self { id, lemma, set, reverse, from, to });
                }
            }
        }
        rules
    }
}

struct Linter<'a> {
    theory: &'a Theory,
    rules: &'a [Rule<'a>],
    /// It is never rolled back, so the terms of one probe stay valid during the next.
    workspace: Workspace,
    findings: Vec<Finding>,
}

impl<'a> Linter<'a> {
    /// The lemmas that are tagged for rewriting.
    fn lemmas(&self) -> impl Iterator<Item = &'a Lemma> + use<'a> {
        self.theory.lemmas().map(|(_, lemma)| lemma).filter(|lemma| lemma.label.is_some())
    }

    /// Whether a finding of one of these checks already names the lemma.
    fn is_reported(&self, lemma: &Lemma, checks: &[Check]) -> bool {
        let names =
            |found: &Finding| found.lemma == lemma.name || found.others.contains(&lemma.name);
        self.findings.iter().any(|found| checks.contains(&found.check) && names(found))
    }

    /// Reports the false lemmas, and counts those that could be evaluated.
    fn truth(&mut self) -> usize {
        let mut sampled = 0;
        for lemma in self.lemmas() {
            let Workspace { terms, solver, .. } = &mut self.workspace;
            let verdict = Sampler { terms, solver, instances: &self.theory.instances }.test(lemma);
            sampled += usize::from(!matches!(verdict, Verdict::Untested));
            if let Verdict::Refuted(found) = verdict {
                let finding = Finding::on(lemma, Severity::Error, Check::False, found.to_string());
                self.findings.push(Finding { counterexample: Some(found), ..finding });
            }
        }
        sampled
    }
}
