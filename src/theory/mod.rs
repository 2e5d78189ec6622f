//! What is known before any goal: lemmas with their labels, instances, and fixed arguments.

mod classify;
pub(crate) mod evaluate;
pub(crate) mod facts;
mod goal;
mod instances;
mod lemma;
pub(crate) mod pattern;
pub(crate) mod signatures;

use std::sync::Arc;

use rustc_hash::FxHashMap;

pub use classify::Label;
pub(crate) use classify::Shape;
pub(crate) use goal::{Goal, Hypothesis, Recorded};
pub(crate) use instances::{Clause, Context, Instances, Solver};
pub(crate) use lemma::{Lemma, LemmaId, Statement};

use crate::error::Error;
use crate::term::Terms;

/// A tagged lemma that takes no part in rewriting, because it is ill-shaped or could not be read.
#[derive(Clone, Debug)]
pub(crate) struct Rejected {
    pub name: String,
    pub error: Error,
    /// Whether it could be read, and so stands in the theory without a label.
    pub is_stated: bool,
    /// The number of lemmas that were declared before it: its own id, if it is stated.
    pub position: usize,
}

/// A rule set. It is built once, then shared read-only.
#[derive(Clone, Debug, Default)]
pub(crate) struct Theory {
    pub terms: Terms,
    pub instances: Instances,
    pub signatures: signatures::Signatures,
    pub facts: Arc<facts::Facts>,
    pub rejected: Vec<Rejected>,
    lemmas: Vec<Lemma>,
    by_name: FxHashMap<String, Vec<LemmaId>>,
}

impl Theory {
    /// Adds a tagged lemma. An ill-shaped one gets no label, and an entry in [`Theory::rejected`].
    /// The fixed arguments of its functions must be declared first.
    pub fn add_lemma(&mut self, statement: Statement) {
        let shape = Shape::of(&self.terms, &statement);
        let label = statement.label_override.map_or_else(|| shape.label(), Ok);
        if let Err(error) = &label {
            let (name, error) = (statement.name.clone(), error.clone().at(&statement.place));
            self.rejected.push(Rejected {
                name,
                error,
                is_stated: true,
                position: self.lemmas.len(),
            });
        }
        self.push(Lemma { statement, label: label.ok() });
    }

    /// Adds a lemma that rewrites only where it is named, as in `push_cast [name]`.
    pub fn add_untagged(&mut self, statement: Statement) {
        self.push(Lemma { statement, label: None });
    }

    fn push(&mut self, lemma: Lemma) {
        let id = LemmaId(self.lemmas.len() as u32);
        self.by_name.entry(lemma.name.clone()).or_default().push(id);
        self.lemmas.push(lemma);
    }

    /// Records a tagged lemma that could not be read.
    pub fn reject(&mut self, name: String, error: Error) {
        self.rejected.push(Rejected { name, error, is_stated: false, position: self.lemmas.len() });
    }

    pub fn lemma(&self, id: LemmaId) -> &Lemma {
        &self.lemmas[id.index()]
    }

    /// The lemmas, with a label or without, in the order of their declaration.
    pub fn lemmas(&self) -> impl ExactSizeIterator<Item = (LemmaId, &Lemma)> {
        self.lemmas.iter().enumerate().map(|(index, lemma)| (LemmaId(index as u32), lemma))
    }

    /// The lemmas of this name: several, where rule files repeat it.
    pub fn named(&self, name: &str) -> &[LemmaId] {
        self.by_name.get(name).map_or(&[], Vec::as_slice)
    }

    /// The theory with only the lemmas that `keep` accepts. Terms keep their ids; lemmas do not.
    pub fn filtered(&self, mut keep: impl FnMut(&Lemma) -> bool) -> Self {
        let (terms, instances) = (self.terms.clone(), self.instances.clone());
        let (signatures, facts) = (self.signatures.clone(), self.facts.clone());
        let mut theory = Self { terms, instances, signatures, facts, ..Self::default() };
        self.lemmas.iter().filter(|lemma| keep(lemma)).for_each(|lemma| theory.push(lemma.clone()));
        theory
    }
}
