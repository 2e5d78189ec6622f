//! Lemmas that say no more than another.

use super::probe::Probe;
use super::tree::DiscriminationTree;
use super::unify::LemmaContext;
use super::{Check, Finding, Linter, Severity};
use crate::term::{Term, Terms, sym};
use crate::theory::pattern::{self, Binding};
use crate::theory::{Hypothesis, Lemma};

impl Linter<'_> {
    pub(super) fn redundancy(&mut self) {
        let lemmas: Vec<_> = self.lemmas().collect();
        let sides =
            DiscriminationTree::new(&self.theory.terms, lemmas.iter().map(|(_, lemma)| lemma.lhs));
        for (index, &(id, lemma)) in lemmas.iter().enumerate() {
            if !self.is_own(id) {
                continue;
            }
            let probe = self.statement_probe(lemma);
            let mut found = None;
            for at in
                sides.find(&self.workspace.terms, self.workspace.terms.items(probe.goal.term)[1])
            {
                let (_, other) = lemmas[at];
                let is_other = at != index && Self::is_comparable(lemma, other);
                if !is_other || !self.implies(other, lemma, &probe) {
                    continue;
                }
                let converse = self.statement_probe(other);
                let is_same = self.implies(lemma, other, &converse);
                // Of two equal lemmas, the later one is the repetition.
                if !is_same || at < index {
                    found = Some((other, is_same));
                    break;
                }
            }
            let Some((other, is_same)) = found else { continue };
            let (check, relation) = if is_same {
                (Check::Duplicate, "repeats")
            } else {
                (Check::Subsumed, "is a special case of")
            };
            self.named.extend([lemma, other].map(|it| (check, &*it.name)));
            let message = format!("it {relation} `{}` ({})", other.name, other.place);
            let finding = Finding::on(lemma, Severity::Advice, check, message);
            self.findings.push(Finding { others: vec![other.name.clone()], ..finding });
        }
    }

    /// A probe whose term holds both sides of the lemma.
    fn statement_probe(&mut self, lemma: &Lemma) -> Probe {
        let sides = self.workspace.terms.list(&[sym::HOLE, lemma.lhs, lemma.rhs]);
        Probe::new(&mut self.workspace, &LemmaContext::of(lemma), sides)
    }

    /// Whether `general` makes every rewrite that `special` makes. `probe` is that of `special`.
    fn implies(&mut self, general: &Lemma, special: &Lemma, probe: &Probe) -> bool {
        let workspace = &mut self.workspace;
        let terms = &mut workspace.terms;
        if general.label != special.label || terms.head(general.lhs) != terms.head(special.lhs) {
            return false;
        }
        let mut binding = pattern::unbound(general.vars.len());
        let sides = terms.owned_items(probe.goal.term);
        if !pattern::matches(terms, general.lhs, sides[1], &mut binding)
            || !pattern::matches(terms, general.rhs, sides[2], &mut binding)
        {
            return false;
        }
        workspace.assume(&probe.goal.instances);
        let terms = &mut workspace.terms;
        let all = &self.theory.instances;
        let context = workspace.context;
        let solutions =
            workspace.solver.solutions(terms, all, context, &general.instances, binding);
        solutions
            .iter()
            .any(|binding| are_met(terms, &general.conditions, &probe.goal.hyps, binding))
    }
}

/// Whether one extension of `binding` makes each condition a hypothesis.
fn are_met(terms: &mut Terms, conditions: &[Term], hyps: &[Hypothesis], binding: &Binding) -> bool {
    let Some((&first, rest)) = conditions.split_first() else { return true };
    hyps.iter().any(|hyp| {
        let mut binding = binding.clone();
        pattern::matches(terms, first, hyp.proposition, &mut binding)
            && are_met(terms, rest, hyps, &binding)
    })
}
