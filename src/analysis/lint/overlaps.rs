//! Pairs of rules that rewrite the same term, where the order of declaration decides the result.
//!
//! The staged engine works from the leaves up, so order matters only between rules for one root.
//! Different priorities settle an overlap on purpose, and are not reported.

use std::sync::Arc;

use super::probe::{Probe, command};
use super::unify::Scope;
use super::{Check, Finding, Linter, Rule, Severity};
use crate::rewrite::{Directed, Workspace};
use crate::term::{Kind, Term};

impl Linter<'_> {
    pub(super) fn overlaps(&mut self) {
        for (index, later) in self.rules.iter().enumerate() {
            for earlier in &self.rules[..index] {
                let head = self.theory.terms.head(later.from);
                if (earlier.set, earlier.lemma.priority) == (later.set, later.lemma.priority)
                    && self.theory.terms.head(earlier.from) == head
                    && self.theory.terms.kind(head) == Kind::Const
                    && let Some(finding) = self.overlap(earlier, later)
                {
                    self.findings.push(finding);
                }
            }
        }
    }

    fn overlap(&mut self, earlier: &Rule, later: &Rule) -> Option<Finding> {
        let scope = Scope::joint(&mut self.workspace.terms, later.lemma, later.from, earlier)?;
        if [earlier, later].iter().any(|rule| self.is_reported(rule.lemma, &[Check::Loop])) {
            return None;
        }
        let probe = Probe::new(&mut self.workspace, &scope, later.from);
        probe.is_possible(&mut self.workspace.terms).then_some(())?;
        let normal = probe.run(&mut self.workspace, later.set, probe.goal.term).ok()?.normal;
        // Most overlaps join again. That is cheap to see, unlike a run of the reordered rules.
        let other = self.after(earlier, &probe)?;
        (!self.workspace.terms.same(normal, other)).then_some(())?;

        let mut reordered = self.theory.filtered(|lemma| !std::ptr::eq(lemma, earlier.lemma));
        reordered.add_lemma(earlier.lemma.statement.clone());
        reordered.terms = self.workspace.terms.clone();
        let mut workspace = Workspace::new(Arc::new(reordered));
        let swapped = probe.run(&mut workspace, later.set, probe.goal.term).ok()?.normal;
        workspace.terms.same(swapped, other).then_some(())?;

        let message = format!(
            "it overlaps `{}`: {} gives `{}`, but `{}` if that lemma is declared last",
            earlier.lemma.name,
            command(later.set),
            self.workspace.display(normal),
            self.workspace.display(other),
        );
        let finding = Finding::on(later.lemma, Severity::Advice, Check::Overlap, message);
        let (others, witness) = (vec![earlier.lemma.name.clone()], Some(self.witness(&probe)));
        Some(Finding { others, witness, ..finding })
    }

    /// The result where `rule` is the first to rewrite the probe.
    fn after(&mut self, rule: &Rule, probe: &Probe) -> Option<Term> {
        let directed = Directed::new(&mut self.workspace.terms, self.theory, rule.id, rule.reverse);
        // The probe assumes the conditions of both rules.
        let reduct = self.workspace.apply(&directed, probe.goal.term, |_, _, _| true)?;
        Some(probe.run(&mut self.workspace, rule.set, reduct).ok()?.normal)
    }
}
