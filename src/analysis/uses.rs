//! Counts the steps of proofs, and how often they use each lemma. The steps that rewrite a
//! hypothesis for a condition count too.

use std::collections::BTreeMap;

use crate::proof::{BETA, Condition, Discharge, NUMERAL, RewriteStep, Rule, Step};
use crate::theory::Theory;

#[derive(Default)]
pub(crate) struct LemmaUses {
    pub steps: usize,
    /// The number of steps that use each lemma, by its name.
    pub lemmas: BTreeMap<String, usize>,
}

impl LemmaUses {
    /// Adds a proof that an engine has just made.
    pub fn add(&mut self, theory: &Theory, proof: &[RewriteStep]) {
        self.steps += proof.len();
        for step in proof {
            if let Rule::Lemma(id) = step.rule {
                *self.lemmas.entry(theory.lemma(id).name.clone()).or_default() += 1;
            }
            for condition in &step.conditions {
                match condition {
                    Discharge::Hypothesis(_, proof) => self.add(theory, proof),
                    Discharge::Arithmetic(certificate) => {
                        certificate.hyps.iter().for_each(|(_, proof)| self.add(theory, proof));
                    }
                    Discharge::Evaluation => {}
                }
            }
        }
    }

    /// Adds a proof in its saved form.
    pub fn add_saved(&mut self, proof: &[Step]) {
        self.steps += proof.len();
        for step in proof.iter().filter(|step| ![NUMERAL, BETA].contains(&step.lemma.as_str())) {
            *self.lemmas.entry(step.lemma.clone()).or_default() += 1;
            for condition in &step.conditions {
                match condition {
                    Condition::Hypothesis { proof, .. } => self.add_saved(proof),
                    Condition::Certified { hyps, .. } => {
                        hyps.iter().for_each(|hyp| self.add_saved(&hyp.proof))
                    }
                    _ => {}
                }
            }
        }
    }
}
