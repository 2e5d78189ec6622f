//! Rebuilds an ordered proof from `egg`'s explanation.
//!
//! An explanation names rewrites, but has no substitutions or conditions. So the graph records a
//! [`UnionReason`] for each union, and the proof is made in three stages:
//!
//! 1. `flatten.rs` turns the explanation's trees into a list of steps with paths.
//! 2. `reorder.rs` drops steps that undo each other, and sorts the rest into the four passes.
//! 3. This file spells out the steps for numerals, and proves each condition at its final values.

mod flatten;
mod reorder;

use flatten::{Flattener, UnionStep};

use super::analysis::{Casts, Graph};
use super::extract::Choices;
use super::graph;
use super::language::Scope;
use super::reason::{LemmaUse, MetBy, UnionReason};
use crate::error::{Error, Result, refuse};
use crate::proof::{Discharge, Pass, ProofBuilder, RewriteStep, invert};
use crate::rewrite::Oracle;
use crate::term::Term;
use crate::theory::{evaluate, pattern};

/// How deep proofs may nest, where a step's condition has a proof with conditions of its own.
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
        let steps = flat.finish();
        self.in_order(steps, 0)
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
        let steps = flat.finish();
        self.in_order(steps, nesting)
    }

    /// Sorts and completes `steps`. If the sorted steps cannot be justified, it keeps their first
    /// order.
    fn in_order(&mut self, steps: Vec<UnionStep>, nesting: usize) -> Result<Vec<RewriteStep>> {
        let Casts { workspace, reasons, .. } = &mut self.graph.analysis;
        let has_conditions = |it: &UnionStep| matches!(&reasons[&it.union], UnionReason::Lemma(it) if it.rule.is_conditional());
        // Moving a step across a conditional one changes the condition, which may then have no
        // proof.
        let fallback = steps.iter().any(has_conditions).then(|| steps.clone());
        let ordered = reorder::reorder(&mut workspace.terms, &workspace.theory, steps);
        self.complete(ordered, nesting)
            .or_else(|error| self.complete(fallback.ok_or(error)?, nesting))
    }

    /// Spells out the steps between numerals and their casts, and gives each condition its proof.
    fn complete(&mut self, steps: Vec<UnionStep>, nesting: usize) -> Result<Vec<RewriteStep>> {
        let mut proof = ProofBuilder::default();
        for UnionStep { union, mut step } in steps {
            let casts = &mut self.graph.analysis;
            match &casts.reasons[&union] {
                &UnionReason::CastOfNumeral(numeral_proof) => {
                    let steps = casts.workspace.numeral_steps(union.0, numeral_proof, step.pass)?;
                    let is_forward = step.pass == Pass::NumeralsBack;
                    for part in if is_forward { steps } else { invert(steps).collect() } {
                        proof.push(&casts.workspace.terms, part.under(&step.path))?;
                    }
                    continue;
                }
                UnionReason::Lemma(used) if used.rule.is_conditional() => {
                    let used = LemmaUse::clone(used);
                    step.conditions = self.conditions(&used, &step, nesting)?;
                }
                _ => {}
            }
            proof.push(&self.graph.analysis.workspace.terms, step)?;
        }
        Ok(proof.steps)
    }

    /// Proves the conditions of `step`. Sorting may have changed its terms, so the lemma is matched
    /// again, and each condition is met in the same way as it was in `used`.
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
        if !pattern::matches(terms, used.rule.from, source, &mut binding) {
            return Err(lost());
        }
        // A variable that only the conditions have keeps its first value.
        for (value, &original) in binding.iter_mut().zip(&used.binding) {
            *value = value.or(original);
        }
        let patterns = used.rule.conditions(terms);
        if self.graph.analysis.workspace.with_instances(&used.rule, binding.clone()).is_empty() {
            return Err(lost());
        }
        let discharge = |(&condition, &met): (&Term, &MetBy)| {
            let Casts { workspace, conditions, .. } = &mut self.graph.analysis;
            let fact =
                pattern::instantiate(&mut workspace.terms, condition, &binding).ok_or_else(lost)?;
            match met {
                MetBy::Evaluation => {
                    evaluate::is_true(&workspace.terms, fact).then_some(Discharge::Evaluation)
                }
                MetBy::Oracle => {
                    self.oracle.as_mut().and_then(|oracle| oracle.prove(workspace, fact))
                }
                MetBy::Hypothesis(index) => {
                    let hyp = conditions.hyps[index];
                    let steps = self.explain_condition(hyp, fact, nesting + 1)?;
                    Some(Discharge::Hypothesis(index, steps))
                }
            }
            .ok_or_else(lost)
        };
        patterns.iter().zip(&used.evidence).map(discharge).collect()
    }
}
