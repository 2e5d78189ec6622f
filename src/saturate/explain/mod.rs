//! Rebuilds an ordered proof from `egg`'s explanation.
//!
//! An explanation names rewrites, not substitutions or conditions. The graph therefore records, for
//! the two terms of each union, the lemma and the values of its variables.

mod flatten;
mod reorder;

use flatten::{Flattener, Move};

use super::extract::Choices;
use super::graph::{self, Casts, Graph, LemmaUse, Met, Reason};
use super::language::Scope;
use crate::error::{Error, Result, refuse};
use crate::proof::{Discharge, Draft, Pass, RewriteStep, invert};
use crate::rewrite::Oracle;
use crate::term::Term;
use crate::theory::{evaluate, pattern};

/// Levels of proofs within the conditions of proofs.
const CONDITION_NESTING: usize = 16;

pub(super) struct Explainer<'e, 'a> {
    pub graph: &'e mut Graph,
    pub oracle: &'e mut Option<&'a mut dyn Oracle>,
}

impl Explainer<'_, '_> {
    /// The steps from a closed term to the one that `choices` extract from its class.
    pub fn explain(&mut self, start: Term, choices: &Choices) -> Result<Vec<RewriteStep>> {
        let from = graph::add(self.graph, start, Scope::default());
        let mut flat = Flattener::new(self.graph);
        flat.towards(from, choices)?;
        let moves = flat.moves();
        self.in_order(moves, 0)
    }

    /// The steps from a hypothesis to a condition of its class.
    fn explain_condition(
        &mut self,
        hyp: Term,
        fact: Term,
        nesting: usize,
    ) -> Result<Vec<RewriteStep>> {
        let graph = &mut *self.graph;
        if graph.analysis.workspace.terms.same(hyp, fact) {
            return Ok(Vec::new());
        }
        let [from, to] = [hyp, fact].map(|term| graph::add(graph, term, Scope::default()));
        if graph.find(from) != graph.find(to) || nesting > CONDITION_NESTING {
            refuse!("the e-graph has no proof of a condition");
        }
        let mut flat = Flattener::new(graph);
        flat.between(from, to)?;
        let moves = flat.moves();
        self.in_order(moves, nesting)
    }

    fn in_order(&mut self, moves: Vec<Move>, nesting: usize) -> Result<Vec<RewriteStep>> {
        let Casts { workspace, reasons, .. } = &mut self.graph.analysis;
        let has_conditions = |it: &Move| matches!(&reasons[&it.union], Reason::Lemma(it) if it.rule.is_conditional());
        // Moving a step across a conditional one changes the condition, which may cost it its reason.
        let fallback = moves.iter().any(has_conditions).then(|| moves.clone());
        let ordered = reorder::reorder(&mut workspace.terms, &workspace.theory, moves);
        self.complete(ordered, nesting)
            .or_else(|error| self.complete(fallback.ok_or(error)?, nesting))
    }

    /// Spells out the numerals' passages, and gives each condition its reason.
    fn complete(&mut self, moves: Vec<Move>, nesting: usize) -> Result<Vec<RewriteStep>> {
        let mut draft = Draft::default();
        for Move { union, mut step } in moves {
            let casts = &mut self.graph.analysis;
            match &casts.reasons[&union] {
                &Reason::Bridge(bridge) => {
                    let steps = casts.workspace.bridge_steps(union.0, bridge, step.pass)?;
                    let is_forward = step.pass == Pass::NumeralsBack;
                    for part in if is_forward { steps } else { invert(steps).collect() } {
                        draft.push(&casts.workspace.terms, part.under(&step.path))?;
                    }
                    continue;
                }
                Reason::Lemma(used) if used.rule.is_conditional() => {
                    let used = LemmaUse::clone(used);
                    step.conditions = self.conditions(&used, &step, nesting)?;
                }
                _ => {}
            }
            draft.push(&self.graph.analysis.workspace.terms, step)?;
        }
        Ok(draft.steps)
    }

    /// The reasons for the conditions of a step, at the values that its variables now have.
    fn conditions(
        &mut self,
        used: &LemmaUse,
        step: &RewriteStep,
        nesting: usize,
    ) -> Result<Vec<Discharge>> {
        let lost = || Error::new("a condition has lost its justification");
        let terms = &mut self.graph.analysis.workspace.terms;
        let source = if step.reverse == used.rule.reverse { step.before } else { step.after };
        let extra = pattern::extra_arguments(terms, used.rule.from, source);
        let (source, _) = terms.split_arguments(source, extra).ok_or_else(lost)?;
        let mut binding = pattern::unbound(used.rule.vars);
        pattern::matches(terms, used.rule.from, source, &mut binding)
            .then_some(())
            .ok_or_else(lost)?;
        for (value, &original) in binding.iter_mut().zip(&used.binding) {
            *value = value.or(original);
        }
        let patterns = used.rule.conditions(terms);
        if self.graph.analysis.workspace.with_instances(&used.rule, binding.clone()).is_empty() {
            return Err(lost());
        }
        let discharge = |(&condition, &met): (&Term, &Met)| {
            let Casts { workspace, hyps, .. } = &mut self.graph.analysis;
            let fact =
                pattern::instantiate(&mut workspace.terms, condition, &binding).ok_or_else(lost)?;
            match met {
                Met::Evaluation => {
                    evaluate::is_true(&workspace.terms, fact).then_some(Discharge::Evaluation)
                }
                Met::Oracle => {
                    self.oracle.as_mut().and_then(|oracle| oracle.prove(workspace, fact))
                }
                Met::Hypothesis(index) => {
                    let hyp = hyps[index];
                    Some(Discharge::Hypothesis(
                        index,
                        self.explain_condition(hyp, fact, nesting + 1)?,
                    ))
                }
            }
            .ok_or_else(lost)
        };
        patterns.iter().zip(&used.evidence).map(discharge).collect()
    }
}
