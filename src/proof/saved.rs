//! Proof steps with their terms as text: the form that is written as JSON and that is checked.

use serde::{Deserialize, Serialize};

use super::{Deduction, Discharge, Premise, RewriteStep, Rule};
use crate::exchange::{self, Names};
use crate::term::{Term, Terms};
use crate::theory::{Goal, Theory};

// What a saved step has in place of a lemma's name, and a saved condition in its field `by`.
pub(crate) const NUMERAL: &str = "numeral";
pub(crate) const BETA: &str = "beta";
pub(crate) const EVALUATION: &str = "evaluation";
pub(crate) const ARITHMETIC: &str = "arithmetic";

/// One step of a proof. Terms are in the exchange format.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Step {
    /// The pass of `norm_cast` that the step belongs to, from 1 to 4.
    pub pass: u8,
    /// The lemma's name, or `numeral` for a respelled numeral, or `beta` for an applied `λ`.
    pub lemma: String,
    /// Whether `before` matches the lemma's right side.
    #[serde(default)]
    pub reverse: bool,
    /// List indices from the root of the current term to `before`. A list's head is 0.
    pub path: Vec<u32>,
    /// The subterm at `path`.
    pub before: String,
    /// What replaces it.
    pub after: String,
    /// Why each of the lemma's conditions holds.
    #[serde(default)]
    pub conditions: Vec<Condition>,
}

/// Why a condition of a lemma holds.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(untagged)]
#[non_exhaustive]
pub enum Condition {
    /// It follows from a hypothesis.
    #[non_exhaustive]
    Hypothesis {
        /// The hypothesis's name.
        hyp: String,
        /// The steps that turn the hypothesis into the condition.
        #[serde(default)]
        proof: Vec<Step>,
    },
    /// It follows by arithmetic from hypotheses and from its place in the term.
    #[non_exhaustive]
    Certified {
        /// `arithmetic`.
        by: String,
        /// The hypotheses that it follows from.
        #[serde(default)]
        hyps: Vec<Premise>,
        /// The refutation of its denial.
        certificate: Vec<Deduction>,
    },
    /// It needs no hypothesis.
    #[non_exhaustive]
    Method {
        /// `evaluation`, for a fact about numerals.
        by: String,
    },
}

impl Condition {
    /// Each hypothesis that the condition uses, with the steps that rewrite that hypothesis.
    pub(crate) fn hypotheses(&self) -> Vec<(&str, &[Step])> {
        match self {
            Self::Hypothesis { hyp, proof } => vec![(hyp, proof)],
            Self::Certified { hyps, .. } => hyps.iter().map(|it| (&*it.hyp, &*it.proof)).collect(),
            Self::Method { .. } => Vec::new(),
        }
    }
}

/// Writes as text the `steps`, which start at the term `start` of `goal`.
pub(crate) fn save(
    terms: &mut Terms,
    theory: &Theory,
    goal: &Goal,
    start: Term,
    steps: &[RewriteStep],
) -> Vec<Step> {
    // Whoever reads a step takes the names of bound variables from the text of the term so far. So
    // where there are binders, `current` follows that text, and each step is written with its
    // names.
    let has_binders =
        terms.has_binder(start) || steps.iter().any(|step| terms.has_binder(step.after));
    let mut current = has_binders.then(|| exchange::as_written(terms, start, &mut Names::new()));
    let mut saved = Vec::with_capacity(steps.len());
    for step in steps {
        let mut names = Names::new();
        let mut before = step.before;
        let mut after = step.after;
        if let Some(term) = &mut current
            && let Some(found) = terms.at(*term, &step.path)
        {
            let binders = terms.binders_along(*term, &step.path);
            names.extend(binders.iter().map(|binder| terms.text(binder.name).to_owned()));
            before = found;
            after = exchange::as_written(terms, after, &mut names);
            *term = terms.replace(*term, &step.path, after);
        }
        let mut text = |term| {
            let mut text = String::with_capacity(terms.bytes(term));
            exchange::write(terms, term, &mut names, &mut text);
            text
        };
        let before = text(before);
        let after = text(after);
        let lemma = match step.rule {
            Rule::Lemma(id) => &theory.lemma(id).name,
            Rule::Numeral => NUMERAL,
            Rule::Beta => BETA,
        };
        let condition = |discharge| save_condition(terms, theory, goal, discharge);
        saved.push(Step {
            pass: step.pass as u8,
            lemma: lemma.to_owned(),
            reverse: step.reverse,
            path: step.path.to_vec(),
            before,
            after,
            conditions: step.conditions.iter().map(condition).collect(),
        });
    }
    saved
}

fn save_condition(
    terms: &mut Terms,
    theory: &Theory,
    goal: &Goal,
    discharge: &Discharge,
) -> Condition {
    let mut premise = |index: usize, steps: &[RewriteStep]| {
        let hyp = &goal.hyps[index];
        Premise { hyp: hyp.name.clone(), proof: save(terms, theory, goal, hyp.proposition, steps) }
    };
    match discharge {
        Discharge::Hypothesis(index, steps) => {
            let Premise { hyp, proof } = premise(*index, steps);
            Condition::Hypothesis { hyp, proof }
        }
        Discharge::Arithmetic(certificate) => Condition::Certified {
            by: ARITHMETIC.to_owned(),
            hyps: certificate.hyps.iter().map(|(index, steps)| premise(*index, steps)).collect(),
            certificate: certificate.deductions.clone(),
        },
        Discharge::Evaluation => Condition::Method { by: EVALUATION.to_owned() },
    }
}
