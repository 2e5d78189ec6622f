//! Pairs of rules that rewrite the same term, where the order of declaration decides the result.
//!
//! The staged engine works from the leaves up, so order matters only between rules for one root.
//! Different priorities settle an overlap on purpose, and are not reported.

use super::probe::{Probe, command};
use super::unify::LemmaContext;
use super::{Check, Finding, Linter, Rule, Severity};
use crate::rewrite::{DirectedLemma, RuleSet};
use crate::staged;
use crate::term::{Kind, Term};

impl Linter<'_> {
    pub(super) fn overlaps(&mut self) {
        for (index, later) in self.rules.iter().enumerate() {
            let head = self.theory.terms.head(later.from);
            // The user's lemmas come last, so a pair with one of them has one as its later rule.
            if self.theory.terms.kind(head) != Kind::Const || !self.is_own(later.id) {
                continue;
            }
            for (_, earlier) in self.rules_at(later.set, later.from).take_while(|it| it.0 < index) {
                if earlier.lemma.priority == later.lemma.priority
                    && Self::is_comparable(later.lemma, earlier.lemma)
                    && let Some(finding) = self.overlap(earlier, later)
                {
                    self.findings.push(finding);
                }
            }
        }
    }

    /// The finding for two rules, if some term has another result when their order is swapped.
    fn overlap(&mut self, earlier: &Rule, later: &Rule) -> Option<Finding> {
        let context =
            LemmaContext::joint(&mut self.workspace.terms, later.lemma, later.from, earlier)?;
        if [earlier, later].iter().any(|rule| self.is_reported(rule.lemma, &[Check::Loop])) {
            return None;
        }
        let probe = Probe::new(&mut self.workspace, &context, later.from);
        probe.is_possible(&mut self.workspace.terms).then_some(())?;
        let normal = probe.run(&mut self.workspace, later.set, probe.goal.term).ok()?;
        // Mostly, both rules lead to the same normal form.
        let rule =
            DirectedLemma::new(&mut self.workspace.terms, self.theory, earlier.id, earlier.reverse);
        let other = self.after(&rule, earlier.set, &probe)?;
        (!self.workspace.terms.same(normal, other)).then_some(())?;

        let hyps = &probe.goal.hyps;
        let term = probe.goal.term;
        let swapped = staged::reordered(&mut self.workspace, hyps, term, later.set, Some(rule));
        self.workspace.terms.same(swapped.ok()?, other).then_some(())?;

        let message = format!(
            "it overlaps `{}`: {} gives `{}`, but `{}` if that lemma is declared last",
            earlier.lemma.name,
            command(later.set),
            self.workspace.display(normal),
            self.workspace.display(other),
        );
        let finding = Finding::on(later.lemma, Severity::Advice, Check::Overlap, message);
        let others = vec![earlier.lemma.name.clone()];
        let witness = Some(self.witness(&probe));
        Some(Finding { others, witness, ..finding })
    }

    /// The result where `rule` is the first to rewrite the probe.
    fn after(&mut self, rule: &DirectedLemma, set: RuleSet, probe: &Probe) -> Option<Term> {
        // The probe assumes the conditions of both rules.
        let reduct = self.workspace.apply(rule, probe.goal.term, |_, _, _| true)?;
        probe.run(&mut self.workspace, set, reduct).ok()
    }
}
