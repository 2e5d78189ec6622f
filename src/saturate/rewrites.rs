//! A rule set's `egg::Rewrite`s, each compiled when it is first wanted.

use rustc_hash::FxHashMap;

use super::builtin::Builtin;
use super::graph::Casts;
use super::lemma::{self, Rewrite};
use crate::rewrite::{RuleSet, Workspace};
use crate::theory::LemmaId;

/// Names a rewrite.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Key {
    Lemma { id: LemmaId, reverse: bool },
    Builtin(Builtin),
}

impl Key {
    fn compile(self, Workspace { theory, terms, .. }: &Workspace) -> Rewrite {
        match self {
            Self::Lemma { id, reverse } => lemma::compile(terms, theory, id, reverse),
            Self::Builtin(builtin) => builtin.compile(),
        }
    }
}

#[derive(Default)]
pub(super) struct Rewrites(FxHashMap<Key, Rewrite>);

impl Rewrites {
    pub fn get(&mut self, key: Key, workspace: &Workspace) -> &Rewrite {
        self.0.entry(key).or_insert_with(|| key.compile(workspace))
    }
}

/// Every rewrite: the built-in ones, an elim or squash lemma from left to right, and a move lemma
/// both ways.
pub(crate) fn all(casts: &Casts) -> Vec<Rewrite> {
    let mut keys = Vec::from(Builtin::ALL.map(Key::Builtin));
    for (id, lemma) in casts.workspace.theory.lemmas() {
        let sets = lemma.label.map_or(&[][..], RuleSet::of).iter();
        let directions = sets.filter(|(set, _)| *set != RuleSet::Squash);
        keys.extend(directions.map(|&(_, reverse)| Key::Lemma { id, reverse }));
    }
    keys.into_iter().map(|key| key.compile(&casts.workspace)).collect()
}
