//! A rule set's `egg::Rewrite`s. A goal needs few of them, so each is compiled when it is first
//! used.

use rustc_hash::FxHashMap;

use super::analysis::Casts;
use super::builtin::Builtin;
use super::lemma::{self, Rewrite};
use crate::rewrite::{RuleSet, Workspace};
use crate::theory::LemmaId;

/// Names a rewrite.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum RewriteId {
    Lemma { id: LemmaId, reverse: bool },
    Builtin(Builtin),
}

impl RewriteId {
    fn compile(self, Workspace { theory, terms, .. }: &Workspace) -> Rewrite {
        match self {
            Self::Lemma { id, reverse } => lemma::compile(terms, theory, id, reverse),
            Self::Builtin(builtin) => builtin.compile(),
        }
    }
}

/// The rewrites that have been compiled so far.
#[derive(Default)]
pub(super) struct Rewrites(FxHashMap<RewriteId, Rewrite>);

impl Rewrites {
    pub fn get(&mut self, id: RewriteId, workspace: &Workspace) -> &Rewrite {
        self.0.entry(id).or_insert_with(|| id.compile(workspace))
    }
}

/// Every rewrite: the built-in ones, an elim or squash lemma from left to right, and a move lemma
/// both ways.
pub(crate) fn all(casts: &Casts) -> Vec<Rewrite> {
    let mut ids = Vec::from(Builtin::ALL.map(RewriteId::Builtin));
    for (id, lemma) in casts.workspace.theory.lemmas() {
        let sets = lemma.label.map_or(&[][..], RuleSet::of).iter();
        let directions = sets.filter(|(set, _)| *set != RuleSet::Squash);
        ids.extend(directions.map(|&(_, reverse)| RewriteId::Lemma { id, reverse }));
    }
    ids.into_iter().map(|id| id.compile(&casts.workspace)).collect()
}
