//! What an engine gives back.

use crate::error::Result;
use crate::proof::RewriteStep;
use crate::saturate::Saturation;
use crate::term::{Term, Terms};

/// What an engine made of one term.
#[derive(Clone)]
pub(crate) struct Outcome {
    pub input: Term,
    pub normal: Term,
    /// The term after each pass. Only the staged engine has passes.
    pub passes: Vec<Term>,
    /// Empty unless the options ask for a proof or a check.
    pub proof: Vec<RewriteStep>,
    pub hit_limit: bool,
    /// The size of the e-graph, if there was one.
    pub nodes: usize,
    /// The positions of all hypotheses that a condition may have used.
    pub used: Vec<usize>,
}

impl Outcome {
    /// The outcome of doing nothing to `term`.
    pub fn unchanged(term: Term) -> Self {
        Self {
            input: term,
            normal: term,
            passes: Vec::new(),
            proof: Vec::new(),
            hit_limit: false,
            nodes: 0,
            used: Vec::new(),
        }
    }

    /// What `graph` makes of a term that it has saturated.
    pub fn of(graph: &mut Saturation, input: Term) -> Result<Self> {
        let (normal, proof) = graph.normal(input)?;
        Ok(Self {
            input,
            normal,
            passes: Vec::new(),
            proof,
            hit_limit: graph.hit_limit(),
            nodes: graph.nodes(),
            used: graph.used_hypotheses(),
        })
    }

    /// Goes on with `next`, which starts where this ends.
    pub fn extend(&mut self, next: Self) {
        self.normal = next.normal;
        self.proof.extend(next.proof);
        self.hit_limit |= next.hit_limit;
        self.nodes = self.nodes.max(next.nodes);
        self.used.extend(next.used);
    }

    /// The term that the proof ends at, for further steps to start from. It may differ from
    /// `normal` by η, or by a `∀` that is an arrow there.
    pub fn end(&self, terms: &mut Terms) -> Term {
        let has_binder = terms.has_binder(self.input) || terms.has_binder(self.normal);
        if self.proof.is_empty() || !has_binder {
            return self.normal;
        }
        self.proof.iter().fold(self.input, |term, step| terms.replace(term, &step.path, step.after))
    }
}
