//! Each tagged lemma's label, and why it has it.

use serde::Serialize;

use crate::error::Error;
use crate::theory::{Label, LemmaCasts, Theory};

#[derive(Serialize)]
pub(crate) struct Classified<'a> {
    pub name: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub label: Option<Label>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub priority: Option<u32>,
    #[serde(flatten)]
    pub error: Option<&'a Error>,
}

/// The tagged lemmas in the order of their declaration, those without a label included.
pub(crate) fn classify(theory: &Theory) -> Vec<Classified<'_>> {
    let rejected = theory.rejected.iter().map(|rejected| {
        let (name, error) = (&rejected.name, Some(&rejected.error));
        (rejected.position, Classified { name, label: None, reason: None, priority: None, error })
    });
    let labelled = theory.lemmas().filter(|(_, lemma)| lemma.label.is_some()).map(|(id, lemma)| {
        let shape = LemmaCasts::of(&theory.terms, lemma);
        let rule = if lemma.label_override.is_some() {
            "the lemma overrides its label"
        } else {
            shape.classify().1
        };
        let (reason, priority) = (Some(format!("{rule} ({shape})")), Some(lemma.priority));
        (
            id.index(),
            Classified { name: &lemma.name, label: lemma.label, reason, priority, error: None },
        )
    });
    let mut all: Vec<_> = rejected.chain(labelled).collect();
    all.sort_by_key(|&(position, _)| position);
    all.into_iter().map(|(_, classified)| classified).collect()
}
