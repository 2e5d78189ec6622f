//! Lemmas that no goal, or hardly any, can use.

use super::probe::{Probe, command};
use super::unify::LemmaContext;
use super::{Check, Finding, Linter, Rule, Severity};
use crate::proof;
use crate::rewrite::{DirectedLemma, RuleSet};
use crate::staged;
use crate::term::{Kind, Term, sym};
use crate::theory::Label;
use crate::theory::pattern::{self, Binding};

impl Linter<'_> {
    pub(super) fn firing(&mut self) {
        for rules in self.own_rules().chunk_by(|a, b| a.id == b.id) {
            let Some((severity, message)) = self.why_idle(rules) else { continue };
            self.findings.push(Finding::on(rules[0].lemma, severity, Check::NeverFires, message));
        }
    }

    /// Why a lemma is never used, if there is a reason. `rules` are its directions, and the first is
    /// the one that `normalize` uses.
    fn why_idle(&mut self, rules: &[Rule]) -> Option<(Severity, String)> {
        let probe =
            Probe::new(&mut self.workspace, &LemmaContext::of(rules[0].lemma), rules[0].from);
        if let Some(reason) = self.impossibility(&rules[0], &probe) {
            return Some((Severity::Error, reason));
        }
        let stuck: Vec<_> =
            rules.iter().filter_map(|rule| Some((rule, self.obstacle(rule)?))).collect();
        match &stuck[..] {
            [] => {}
            [(_, reason), ..] if stuck.len() == rules.len() => {
                return Some((Severity::Error, reason.clone()));
            }
            [(rule, reason), ..] => {
                let command =
                    if rule.set == RuleSet::Up { "`normalize`" } else { command(rule.set) };
                return Some((Severity::Advice, format!("{command} cannot use it: {reason}")));
            }
        }
        let reason =
            self.class_without_instances(&probe).or_else(|| self.shadow(&rules[0], &probe));
        reason.map(|reason| (Severity::Advice, reason))
    }

    /// Why the lemma says nothing, whichever way it runs.
    fn impossibility(&mut self, rule: &Rule, probe: &Probe) -> Option<String> {
        if self.workspace.terms.same(rule.from, rule.to) {
            Some("its two sides are the same".to_owned())
        } else if let Some(class) = probe.missing {
            Some(format!("it needs `{}`, which no instance gives", self.workspace.display(class)))
        } else {
            let condition = probe.false_hypothesis(&mut self.workspace.terms)?;
            Some(format!("its condition `{}` is false", self.workspace.display(condition)))
        }
    }

    /// Why the rule does not rewrite even its own side.
    fn obstacle(&mut self, rule: &Rule) -> Option<String> {
        let side = if rule.reverse { "right" } else { "left" };
        let probe = Probe::new(&mut self.workspace, &LemmaContext::of(rule.lemma), rule.from);
        let terms = &mut self.workspace.terms;
        if terms.kind(terms.head(rule.from)) != Kind::Const {
            return Some(format!(
                "its {side} side is headed by a variable, so it is never looked up"
            ));
        }
        let directed = DirectedLemma::new(terms, self.theory, rule.id, rule.reverse);
        let assume = |terms: &mut _, conditions: &[Term], binding: &mut Binding| {
            conditions.iter().all(|&condition| {
                let hypothesis = pattern::instantiate_partly(terms, condition, &probe.frozen);
                pattern::matches(terms, condition, hypothesis, binding)
            })
        };
        let result =
            self.workspace.apply(&directed, probe.goal.term, |workspace, conditions, binding| {
                assume(&mut workspace.terms, conditions, binding)
            });
        result.is_none().then_some(())?;
        let terms = &self.workspace.terms;
        let occurs = |var, within| terms.any(within, &mut |part| part == var);
        let needed =
            |var| rule.lemma.instances.iter().chain([&rule.to]).any(|&part| occurs(var, part));
        let open = rule.lemma.vars.iter().find(|&&(var, _)| needed(var) && !occurs(var, rule.from));
        Some(match open {
            Some(&(var, _)) => format!("its {side} side does not determine `{}`", terms.text(var)),
            None => format!("its {side} side is a pattern that matching cannot solve"),
        })
    }

    /// Names a class among the premises that has no instance at all.
    fn class_without_instances(&mut self, probe: &Probe) -> Option<String> {
        let terms = &self.workspace.terms;
        let is_unknown = |&class: &Term| {
            !matches!(class, sym::FORALL | sym::ARROW | sym::AT_LEAST_TWO)
                && self.theory.instances.giving(class).next().is_none()
        };
        // The marker of a `local` or `scoped` tag is a premise too, but it is no declared class.
        let is_marker = |&class: &Term| {
            terms.items(class).is_empty() && self.theory.signatures.headed(class).is_none()
        };
        let classes = probe.goal.instances.iter().filter(|class| !is_marker(class));
        let class = classes.map(|&class| terms.head(class)).find(is_unknown)?;
        Some(format!(
            "`{}` has no instance, so only a goal that assumes it can use this",
            terms.text(class)
        ))
    }

    /// What the staged engine does to an elim lemma's left side, if it does not use that lemma.
    fn shadow(&mut self, rule: &Rule, probe: &Probe) -> Option<String> {
        let explained = [Check::Duplicate, Check::Subsumed, Check::Loop];
        if rule.lemma.label != Some(Label::Elim) || self.is_reported(rule.lemma, &explained) {
            return None;
        }
        self.workspace.assume(&probe.goal.instances);
        let run =
            staged::normalize(&mut self.workspace, &probe.goal.hyps, probe.goal.term, true).ok()?;
        let lemma = |step: &proof::RewriteStep| match step.rule {
            proof::Rule::Lemma(id) => Some(id),
            _ => None,
        };
        let used: Vec<_> = run.proof.iter().filter_map(lemma).collect();
        let first = &self.theory.lemma(*used.first().filter(|_| !used.contains(&rule.id))?).name;
        let side = self.workspace.display(probe.goal.term);
        let normal = self.workspace.display(run.normal);
        let end = if side == normal {
            "ends unchanged".to_owned()
        } else {
            format!("becomes `{normal}`")
        };
        Some(format!(
            "the staged engine never reaches it: `{first}` rewrites first, and `{side}` {end}"
        ))
    }
}
