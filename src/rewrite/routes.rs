//! The intermediate types through which a cast can be split, according to the squash lemmas.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{RuleSet, Setting, Workspace};
use crate::term::{Term, Terms, sym};
use crate::theory::pattern;
use crate::theory::{Label, Lemma, LemmaId};

pub(crate) type Types = SmallVec<[Term; 6]>;

#[derive(Default)]
pub(super) struct Routes {
    lemmas: FxHashMap<(Setting, [Term; 3]), Option<LemmaId>>,
    /// The squash lemmas for two casts in a row, each as its three types and its variables.
    chains: Vec<([Term; 3], usize)>,
    between: FxHashMap<(Setting, [Term; 2]), Types>,
}

impl Routes {
    pub fn add(&mut self, terms: &Terms, lemma: &Lemma) {
        if lemma.label == Some(Label::Squash)
            && let Some(outer) = terms.as_cast(lemma.lhs)
            && let Some(inner) = terms.as_cast(outer.operand)
        {
            self.chains.push(([inner.from, outer.from, outer.to], lemma.vars.len()));
        }
    }

    pub fn forget(&mut self) {
        (self.lemmas, self.between) = Default::default();
    }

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
        let key = (self.setting(), [from, via, to]);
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
    ///
    /// One that is built from the ends is no larger than `to`, so splitting again and again reaches
    /// only finitely many: `{x : K // 0 ≤ x}` lies below every ordered `K`, itself included. A copy of
    /// the whole numbers, such as `ZNum`, is left out: `ℕ` and `ℤ` do all that it can.
    pub fn types_between(&mut self, from: Term, to: Term) -> Types {
        let key = (self.setting(), [from, to]);
        if let Some(known) = self.routes.between.get(&key) {
            return Types::from_slice(known);
        }
        let mut types = Types::new();
        for index in 0..self.routes.chains.len() {
            let (([source, middle, target], vars), terms) =
                (self.routes.chains[index], &mut self.terms);
            // The ends may determine the middle, as they do `α` in `ℕ → α → WithTop α`.
            let mut binding = pattern::unbound(vars);
            if pattern::matches(terms, target, to, &mut binding)
                && pattern::matches(terms, source, from, &mut binding)
                && let Some(via) = pattern::instantiate(terms, middle, &binding)
                && (!terms.has_meta(middle) || terms.size(via) <= terms.size(to))
                && let via = terms.canonical(via)
                && !types.contains(&via)
                && self.split_lemma(from, via, to).is_some()
                && (sym::NUMBER_TYPES.contains(&via) || !self.has_cast(via, sym::INT))
            {
                types.push(via);
            }
        }
        self.routes.between.insert(key, types.clone());
        types
    }
}
