//! Checks a rule set without a corpus.
//!
//! Most checks make a *probe*: a goal in which each variable of a lemma has become a variable of the
//! goal. The probe of `↑(?m + ?n) = ↑?m + ↑?n` is `(m n : ℕ) : ↑(m + n)`. It is the most general goal that
//! the lemma rewrites, so what the rules do to it tells whether the lemma loops, never fires, or is
//! covered by another. Each check has a file of its own, and adds [`Finding`]s to the [`Linter`].

mod descent;
mod finding;
mod firing;
mod labels;
mod loops;
mod numerals;
mod overlaps;
mod probe;
mod redundancy;
mod tree;
mod unify;

use std::sync::Arc;

use rustc_hash::FxHashSet;

pub(crate) use finding::{Check, Finding, Report, Severity};

use tree::DiscriminationTree;

use crate::lean::project::OwnLemmas;
use crate::limits;
use crate::rewrite::{RuleSet, Workspace};
use crate::sample::{Sampler, Verdict};
use crate::term::Term;
use crate::theory::{Lemma, LemmaId, Theory};

/// Checks the user's `own` lemmas, among all those of `theory`.
pub(crate) fn lint(theory: &Arc<Theory>, own: OwnLemmas) -> Report {
    limits::with_stack(|| {
        let workspace = Workspace::new(theory.clone());
        let rules = Rule::all(theory);
        let sources = &DiscriminationTree::new(&theory.terms, rules.iter().map(|rule| rule.from));
        let mut linter = Linter {
            theory,
            own,
            rules: &rules,
            sources,
            workspace,
            findings: Vec::new(),
            named: FxHashSet::default(),
        };
        let rejected = linter.rejected();
        linter.overrides();
        let (sampled, untested) = linter.truth();
        linter.redundancy();
        linter.loops();
        linter.firing();
        linter.overlaps();
        linter.numerals();
        let lemmas = linter.own_lemmas().count() + rejected;
        let mut findings = linter.findings;
        findings.sort_by_key(|finding| (finding.severity, finding.check));
        Report { findings, lemmas, sampled, untested }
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
    /// The rules that move casts up, and those that push them down. The squash rules are among the latter.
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
    own: OwnLemmas,
    rules: &'a [Rule<'a>],
    /// An index of the sides that `rules` match.
    sources: &'a DiscriminationTree,
    /// It is never rolled back, so the terms of one probe stay valid during the next.
    workspace: Workspace,
    findings: Vec<Finding>,
    /// The lemmas that a finding of a loop or a redundancy has named, each with that check.
    named: FxHashSet<(Check, &'a str)>,
}

impl<'a> Linter<'a> {
    /// The lemmas that are tagged for rewriting.
    fn lemmas(&self) -> impl Iterator<Item = (LemmaId, &'a Lemma)> + use<'a> {
        self.theory.lemmas().filter(|(_, lemma)| lemma.label.is_some())
    }

    /// Whether the report is about this lemma. The others only take part in the checks.
    fn is_own(&self, id: LemmaId) -> bool {
        self.own.has(id.index(), self.theory.lemma(id).site)
    }

    /// Whether a finding on `lemma` may compare it with `other`. Lean need not have a bundled lemma,
    /// so a project's lemma is compared only with those of the project and its packages.
    fn is_comparable(lemma: &Lemma, other: &Lemma) -> bool {
        !lemma.site.is_in_project() || other.site.is_in_project()
    }

    fn own_lemmas(&self) -> impl Iterator<Item = &'a Lemma> + use<'a> {
        let own: Vec<_> = self.lemmas().filter(|&(id, _)| self.is_own(id)).collect();
        own.into_iter().map(|(_, lemma)| lemma)
    }

    fn own_rules(&self) -> Vec<Rule<'a>> {
        self.rules.iter().filter(|rule| self.is_own(rule.id)).copied().collect()
    }

    /// Whether a finding of one of these checks already names the lemma.
    fn is_reported(&self, lemma: &Lemma, checks: &[Check]) -> bool {
        checks.iter().any(|&check| self.named.contains(&(check, &*lemma.name)))
    }

    /// The rules of `set` that may rewrite an instance of `pattern`, in their order.
    fn rules_at(
        &self,
        set: RuleSet,
        pattern: Term,
    ) -> impl Iterator<Item = (usize, &'a Rule<'a>)> + use<'a> {
        let rules = self.rules;
        let terms = &self.theory.terms;
        let found = self.sources.find(terms, pattern).into_iter().map(move |at| (at, &rules[at]));
        found.filter(move |(_, rule)| {
            rule.set == set && terms.head(rule.from) == terms.head(pattern)
        })
    }

    /// Reports the false lemmas. Counts the lemmas that could be evaluated, and then the user's
    /// lemmas that could not.
    fn truth(&mut self) -> (usize, usize) {
        let mut sampled = 0;
        let mut untested = 0;
        for (id, lemma) in self.lemmas() {
            if !self.is_own(id) {
                continue;
            }
            let Workspace { terms, solver, .. } = &mut self.workspace;
            let verdict = Sampler { terms, solver, instances: &self.theory.instances }.test(lemma);
            let is_tested = !matches!(verdict, Verdict::Untested);
            sampled += usize::from(is_tested);
            untested += usize::from(!is_tested && !self.own.is_bundled(id.index()));
            if let Verdict::Refuted(found) = verdict {
                let finding = Finding::on(lemma, Severity::Error, Check::False, found.to_string());
                self.findings.push(Finding { counterexample: Some(found), ..finding });
            }
        }
        (sampled, untested)
    }
}
