//! Rules that keep the staged engine rewriting for ever.
//!
//! Each rule is run on its own most general goal. A loop may also need the types, the values or the
//! conditions of a second rule: `↑m * z = z * ↑m` loops only where `z` is a cast. So a rule that may
//! be in a loop is run again on each instance whose result another rule, or itself, rewrites.

use rustc_hash::FxHashSet;

use super::descent::descends;
use super::probe::{Probe, command};
use super::unify::LemmaContext;
use super::{Check, Finding, Linter, Rule, Severity};
use crate::term::{Kind, Term};

impl<'a> Linter<'a> {
    pub(super) fn loops(&mut self) {
        // A loop with one of the user's rules in it can be entered at that rule.
        let rules = self.own_rules();
        for rule in &rules {
            self.seek_loop(rule, &LemmaContext::of(rule.lemma));
        }
        for rule in rules.iter().filter(|rule| !descends(&self.theory.terms, rule)) {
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

    /// Runs `rule` on each of its instances at which another rule rewrites `part` of its result.
    fn seek_loops_through(&mut self, rule: &Rule<'a>, part: Term) {
        for (_, next) in self.rules_at(rule.set, part) {
            if let Some(context) =
                LemmaContext::joint(&mut self.workspace.terms, rule.lemma, part, next)
            {
                self.seek_loop(rule, &context);
            }
        }
    }

    /// Runs the probe of `rule`, and reports the loop if rewriting does not end.
    fn seek_loop(&mut self, rule: &Rule<'a>, context: &LemmaContext) {
        // Running into a known loop again would be slow and tell nothing.
        if self.is_reported(rule.lemma, &[Check::Loop]) {
            return;
        }
        let probe = Probe::new(&mut self.workspace, context, rule.from);
        if !probe.is_possible(&mut self.workspace.terms) {
            return;
        }
        let Err(error) = probe.run(&mut self.workspace, rule.set, probe.goal.term) else { return };
        let names = error.cause().split('`').skip(1).step_by(2);
        let ids: Vec<_> = names.flat_map(|name| self.theory.named(name)).collect();
        if !ids.is_empty() && !ids.iter().any(|&id| self.is_own(id)) {
            return;
        }
        let mut cycle: Vec<_> = ids.iter().map(|&id| self.theory.lemma(id)).collect();
        if !cycle.is_empty() && cycle.iter().all(|lemma| self.is_reported(lemma, &[Check::Loop])) {
            return;
        }
        self.named.extend(
            cycle
                .iter()
                .chain(cycle.is_empty().then_some(&rule.lemma))
                .map(|it| (Check::Loop, &*it.name)),
        );
        // The lemma that was added last is the likeliest to be at fault.
        let last = cycle.pop().unwrap_or(rule.lemma);
        let message = format!("under {}, {}", command(rule.set), error.cause());
        let finding = Finding::on(last, Severity::Error, Check::Loop, message);
        let others = cycle.iter().map(|lemma| lemma.name.clone()).collect();
        let witness = Some(self.witness(&probe));
        self.findings.push(Finding { others, witness, ..finding });
    }
}
