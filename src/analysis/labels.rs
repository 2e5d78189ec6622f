//! Each tagged lemma's label, and why it has it.

use serde::Serialize;

use crate::error::Error;
use crate::lean::project::OwnLemmas;
use crate::theory::{Label, Lemma, LemmaCasts, Rejected, Theory};

/// What has become of a tagged lemma.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Standing {
    Labelled(Label),
    /// It is tagged `@[push_cast]`, which gives no label.
    PushOnly,
    /// It stands in a project, where Lean judges it, and uncast could not make a rule of it.
    Unread,
    /// It stands in a file of rules, and is malformed or ill-shaped.
    Refused,
}

#[derive(Serialize)]
pub(crate) struct Classified<'a> {
    pub name: &'a str,
    #[serde(skip)]
    pub standing: Standing,
    #[serde(skip_serializing_if = "Option::is_none")]
    label: Option<Label>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    priority: Option<u32>,
    #[serde(flatten)]
    pub error: Option<&'a Error>,
}

impl<'a> Classified<'a> {
    fn new(name: &'a str, standing: Standing) -> Self {
        Classified { name, standing, label: None, reason: None, priority: None, error: None }
    }

    fn labelled(theory: &Theory, lemma: &'a Lemma, label: Label) -> Self {
        let shape = LemmaCasts::of(&theory.terms, lemma);
        let rule = match lemma.label_override {
            Some(_) => "the lemma overrides its label",
            None => shape.classify().1,
        };
        Classified {
            label: Some(label),
            reason: Some(format!("{rule} ({shape})")),
            priority: Some(lemma.priority),
            ..Self::new(&lemma.name, Standing::Labelled(label))
        }
    }

    fn push_only(lemma: &'a Lemma) -> Self {
        let reason = Some("it is tagged `push_cast`, so only that tactic uses it".to_owned());
        Classified { reason, ..Self::new(&lemma.name, Standing::PushOnly) }
    }

    fn rejected(lemma: &'a Rejected) -> Self {
        let standing =
            if lemma.site.is_in_project() { Standing::Unread } else { Standing::Refused };
        Classified { error: Some(&lemma.error), ..Self::new(&lemma.name, standing) }
    }
}

/// The user's `own` tagged lemmas in the order of their declaration, also those that are no rules.
pub(crate) fn classify(theory: &Theory, own: OwnLemmas) -> Vec<Classified<'_>> {
    let rejected =
        theory.rejected.iter().map(|it| (it.position, it.site, Classified::rejected(it)));
    let labelled = theory.lemmas().filter_map(|(id, lemma)| {
        Some((id.index(), lemma.site, Classified::labelled(theory, lemma, lemma.label?)))
    });
    let push_only = theory.push_only().map(|id| {
        let lemma = theory.lemma(id);
        (id.index(), lemma.site, Classified::push_only(lemma))
    });
    let mut all: Vec<_> = rejected.chain(labelled).chain(push_only).collect();
    all.retain(|&(position, site, _)| own.has(position, site));
    all.sort_by_key(|&(position, ..)| position);
    all.into_iter().map(|(.., classified)| classified).collect()
}
