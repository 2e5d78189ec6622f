//! The intermediate types through which a cast can be split, according to the squash lemmas.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{RuleSet, Workspace};
use crate::term::{Cast, Term};
use crate::theory::pattern;
use crate::theory::{Context, Label, LemmaId};

pub(crate) type Types = SmallVec<[Term; 6]>;

#[derive(Default)]
pub(super) struct Routes {
    lemmas: FxHashMap<(Context, [Term; 3]), Option<LemmaId>>,
    between: FxHashMap<(Context, [Term; 2]), Types>,
}

impl Routes {
    pub fn len(&self) -> usize {
        self.lemmas.len() + self.between.len()
    }
}

impl Workspace {
    /// The lemma that squashes a cast from `from` by way of `via` to `to` into the direct one.
    pub fn split_lemma(&mut self, from: Term, via: Term, to: Term) -> Option<LemmaId> {
        if from == via || via == to || from == to {
            return None;
        }
        let key = (self.context, [from, via, to]);
        if let Some(&known) = self.routes.lemmas.get(&key) {
            return known;
        }
        let operand = self.opaque();
        let (direct, inner) =
            (self.terms.cast(from, to, operand), self.terms.cast(from, via, operand));
        let routed = self.terms.cast(via, to, inner);
        let rule = self.rule_between(RuleSet::Squash, routed, direct);
        let lemma = rule.filter(|_| self.has_cast(from, via)).map(|rule| rule.lemma);
        self.routes.lemmas.insert(key, lemma);
        lemma
    }

    /// The types that squash lemmas name and that the cast from `from` to `to` splits through.
    pub fn types_between(&mut self, from: Term, to: Term) -> Types {
        let key = (self.context, [from, to]);
        if let Some(known) = self.routes.between.get(&key) {
            return known.clone();
        }
        let (theory, mut types) = (self.theory.clone(), Types::new());
        for (_, lemma) in theory.lemmas().filter(|(_, lemma)| lemma.label == Some(Label::Squash)) {
            let terms = &mut self.terms;
            let Some(outer) = terms.as_cast(lemma.lhs) else { continue };
            let Some(Cast { from: source, .. }) = terms.as_cast(outer.operand) else { continue };
            // The ends may determine the middle, as they do `α` in `ℕ → α → WithTop α`.
            let mut binding = pattern::unbound(lemma.vars.len());
            let fits = pattern::matches(terms, outer.to, to, &mut binding)
                && pattern::matches(terms, source, from, &mut binding);
            if let Some(via) = pattern::instantiate(terms, outer.from, &binding)
                && (fits || !terms.has_meta(outer.from))
                && let via = terms.canonical(via)
                && !types.contains(&via)
                && self.split_lemma(from, via, to).is_some()
            {
                types.push(via);
            }
        }
        self.routes.between.insert(key, types.clone());
        types
    }
}
