//! A rule set's `egg::Rewrite`s, each compiled when it is first wanted.

use rustc_hash::FxHashMap;

use super::builtin::Builtin;
use super::graph::Casts;
use super::lemma::{self, Rewrite};
use crate::exchange;
use crate::rewrite::{RuleSet, Types, Workspace};
use crate::term::{Term, sym};
use crate::theory::{LemmaId, Theory};

/// Names a rewrite.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Key {
    Lemma { id: LemmaId, reverse: bool },
    Builtin(Builtin),
}

impl Key {
    /// Whether it names a type of one goal, whose id the next goal may use for another.
    fn is_local(self, theory: &Theory) -> bool {
        matches!(self, Self::Builtin(Builtin::Split(via)) if via.index() >= theory.terms.count())
    }

    /// `egg` keeps every name for good, so a goal's own type goes by a `number`.
    fn compile(self, workspace: &Workspace, number: usize) -> Rewrite {
        let Workspace { theory, terms, .. } = workspace;
        match self {
            Self::Lemma { id, reverse } => lemma::compile(terms, theory, id, reverse),
            Self::Builtin(builtin) => builtin.compile(match builtin {
                _ if self.is_local(theory) => format!("split through the goal's type {number}"),
                Builtin::Split(ty) => {
                    format!("split through {}", exchange::show(terms, ty))
                }
                Builtin::CastOfNumeral => "cast of a numeral".into(),
                Builtin::Digits => "numeral".into(),
                Builtin::Beta => "beta".into(),
                Builtin::Alpha => "alpha".into(),
            }),
        }
    }
}

#[derive(Default)]
pub(super) struct Rewrites {
    compiled: FxHashMap<Key, Rewrite>,
    local: Vec<Key>,
}

impl Rewrites {
    pub fn get(&mut self, key: Key, workspace: &Workspace) -> &Rewrite {
        self.compiled.entry(key).or_insert_with(|| {
            self.local.extend(key.is_local(&workspace.theory).then_some(key));
            key.compile(workspace, self.local.len())
        })
    }

    pub fn end_goal(&mut self) {
        self.local.drain(..).for_each(|key| drop(self.compiled.remove(&key)));
    }
}

/// Every rewrite that can lead to the normal form of `term`: an elim or squash lemma from left to
/// right, a move lemma both ways, and a split through each type.
pub(crate) fn all(casts: &mut Casts, term: Term) -> Vec<Rewrite> {
    let theory = casts.workspace.theory.clone();
    let splits = types(casts, term).into_iter().map(Builtin::Split);
    let others = [Builtin::CastOfNumeral, Builtin::Digits, Builtin::Beta];
    let mut keys: Vec<Key> = splits.chain(others).map(Key::Builtin).collect();
    for (id, lemma) in theory.lemmas() {
        let sets = lemma.label.map_or(&[][..], RuleSet::of).iter();
        let directions = sets.filter(|(set, _)| *set != RuleSet::Squash);
        keys.extend(directions.map(|&(_, reverse)| Key::Lemma { id, reverse }));
    }
    keys.into_iter()
        .enumerate()
        .map(|(number, key)| key.compile(&casts.workspace, number))
        .collect()
}

/// The types that a split can go through in `term`, in the hypotheses, or in what they become.
fn types(casts: &mut Casts, term: Term) -> Types {
    let mut types = casts.workspace.named_routes();
    types.extend((!types.contains(&sym::NAT)).then_some(sym::NAT));
    let mut todo = [&[term], &casts.hyps[..]].concat();
    while let Some(term) = todo.pop() {
        casts.possible_sources(term, &mut types);
        todo.extend(casts.workspace.terms.operands(term).map(|(_, operand)| operand));
    }
    types
}
