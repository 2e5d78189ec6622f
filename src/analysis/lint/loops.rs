//! Rules that keep the staged engine rewriting for ever.
//!
//! Each rule is run on its own most general goal. A loop may also need the types or the
//! conditions of a second rule, so it is run again at those of each rule that can follow it.

use rustc_hash::FxHashSet;

use super::probe::{Probe, command};
use super::unify::Scope;
use super::{Check, Finding, Linter, Rule, Severity};
use crate::term::{Kind, Term, Terms, sym};

impl Linter<'_> {
    pub(super) fn loops(&mut self) {
        for rule in self.rules {
            self.seek_loop(rule, &Scope::of(rule.lemma));
        }
        for rule in self.rules {
            let mut parts = FxHashSet::default();
            let mut stack = vec![rule.to];
            while let Some(part) = stack.pop() {
                let terms = &self.workspace.terms;
                if terms.kind(terms.head(part)) == Kind::Const && parts.insert(part) {
                    stack.extend(terms.operands(part).map(|(_, operand)| operand));
                    self.seek_loops_through(rule, part);
                }
            }
        }
    }

    fn seek_loops_through(&mut self, rule: &Rule, part: Term) {
        for next in self.rules.iter().filter(|next| next.set == rule.set) {
            let terms = &mut self.workspace.terms;
            if terms.head(next.from) == terms.head(part)
                && let Some(scope) = Scope::joint(terms, rule.lemma, part, next)
                && keeps_values(terms, rule, &scope)
            {
                self.seek_loop(rule, &scope);
            }
        }
    }

    fn seek_loop(&mut self, rule: &Rule, scope: &Scope) {
        // Running into a known loop again would be slow and tell nothing.
        if self.is_reported(rule.lemma, &[Check::Loop]) {
            return;
        }
        let probe = Probe::new(&mut self.workspace, scope, rule.from);
        if !probe.is_possible(&mut self.workspace.terms) {
            return;
        }
        let Err(error) = probe.run(&mut self.workspace, rule.set, probe.goal.term) else { return };
        let mut cycle: Vec<_> = self
            .lemmas()
            .filter(|lemma| error.cause().contains(&format!("`{}`", lemma.name)))
            .collect();
        if !cycle.is_empty() && cycle.iter().all(|lemma| self.is_reported(lemma, &[Check::Loop])) {
            return;
        }
        // The lemma that was added last is the likeliest to be at fault.
        let last = cycle.pop().unwrap_or(rule.lemma);
        let message = format!("under {}, {}", command(rule.set), error.cause());
        let finding = Finding::on(last, Severity::Error, Check::Loop, message);
        let (others, witness) =
            (cycle.iter().map(|l| l.name.clone()).collect(), Some(self.witness(&probe)));
        self.findings.push(Finding { others, witness, ..finding });
    }
}

/// Whether the scope narrows only the rule's types. Where it also narrows a value, a goal that
/// starts from the next rule reaches the same loop.
fn keeps_values(terms: &Terms, rule: &Rule, scope: &Scope) -> bool {
    rule.lemma.vars.iter().zip(&scope.solved).all(|(&(_, ty), solved)| {
        ty == sym::TYPE || solved.is_none_or(|value| matches!(terms.kind(value), Kind::Meta(_)))
    })
}
