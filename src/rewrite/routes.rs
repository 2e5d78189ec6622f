//! The intermediate types through which a cast can be split, according to the squash lemmas.
//!
//! `Int.cast_natCast` says `((n : ℤ) : R) = (n : R)`. From right to left, it *splits* the cast from
//! `ℕ` to `ℝ` into two casts by way of `ℤ`. The *route* `ℕ → ℤ → ℝ` is what lets `↑n + ↑z` in `ℝ`
//! become one addition in `ℤ`.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{CacheContext, RuleSet, Workspace};
use crate::term::{Term, Terms, sym};
use crate::theory::pattern;
use crate::theory::{Label, Lemma, LemmaId};

/// A short list of types.
pub(crate) type Types = SmallVec<[Term; 6]>;

#[derive(Default)]
pub(super) struct Routes {
    /// The cache of [`Workspace::split_lemma`].
    lemmas: FxHashMap<(CacheContext, [Term; 3]), Option<LemmaId>>,
    /// The route of each squash lemma for two casts in a row.
    patterns: Vec<RoutePattern>,
    /// The cache of [`Workspace::types_between`].
    between: FxHashMap<(CacheContext, [Term; 2]), Types>,
}

/// The three types in the left side `↑↑a` of a squash lemma. They may hold its variables.
#[derive(Clone, Copy)]
struct RoutePattern {
    from: Term,
    via: Term,
    to: Term,
    /// The number of the lemma's variables.
    vars: usize,
}

impl Routes {
    pub fn add(&mut self, terms: &Terms, lemma: &Lemma) {
        if lemma.label == Some(Label::Squash)
            && let Some(outer) = terms.as_cast(lemma.lhs)
            && let Some(inner) = terms.as_cast(outer.operand)
        {
            let vars = lemma.vars.len();
            self.patterns.push(RoutePattern {
                from: inner.from,
                via: outer.from,
                to: outer.to,
                vars,
            });
        }
    }

    pub fn clear_caches(&mut self) {
        self.lemmas = FxHashMap::default();
        self.between = FxHashMap::default();
    }

    pub fn len(&self) -> usize {
        self.lemmas.len() + self.between.len()
    }
}

impl Workspace {
    /// The lemma that squashes the two casts `from → via → to` into the direct cast.
    pub fn split_lemma(&mut self, from: Term, via: Term, to: Term) -> Option<LemmaId> {
        if from == via || via == to || from == to {
            return None;
        }
        let key = (self.cache_context(), [from, via, to]);
        if let Some(&known) = self.routes.lemmas.get(&key) {
            return known;
        }
        let operand = self.arbitrary();
        let direct = self.terms.cast(from, to, operand);
        let inner = self.terms.cast(from, via, operand);
        let routed = self.terms.cast(via, to, inner);
        let rule = self.rule_between(RuleSet::Squash, routed, direct);
        let lemma = rule.filter(|_| self.has_cast(from, via)).map(|rule| rule.lemma);
        self.routes.lemmas.insert(key, lemma);
        lemma
    }

    /// The types that squash lemmas name and through which the cast `from → to` can be split.
    pub fn types_between(&mut self, from: Term, to: Term) -> Types {
        let key = (self.cache_context(), [from, to]);
        if let Some(known) = self.routes.between.get(&key) {
            return Types::from_slice(known);
        }
        let mut types = Types::new();
        for index in 0..self.routes.patterns.len() {
            if let Some(via) = self.middle_type(self.routes.patterns[index], from, to)
                && !types.contains(&via)
                && self.split_lemma(from, via, to).is_some()
                && !self.is_copy_of_integers(via)
            {
                types.push(via);
            }
        }
        self.routes.between.insert(key, types.clone());
        types
    }

    /// The type in the middle of `route`, if its ends match `from` and `to`.
    ///
    /// The ends may determine the middle, as they determine `α` in `ℕ → α → WithTop α`. Such a type
    /// must be no larger than `to`, so that repeated splitting reaches only finitely many types.
    /// Otherwise `{x : K // 0 ≤ x}` would be found below every ordered `K`, itself included.
    fn middle_type(&mut self, route: RoutePattern, from: Term, to: Term) -> Option<Term> {
        let terms = &mut self.terms;
        let mut binding = pattern::unbound(route.vars);
        let ends_match = pattern::matches(terms, route.to, to, &mut binding)
            && pattern::matches(terms, route.from, from, &mut binding);
        if !ends_match {
            return None;
        }
        let via = pattern::instantiate(terms, route.via, &binding)?;
        let grows = terms.has_meta(route.via) && terms.size(via) > terms.size(to);
        (!grows).then(|| terms.canonical(via))
    }

    /// Whether `ty` is a type such as `ZNum`. A route through it gains nothing over `ℕ` and `ℤ`.
    fn is_copy_of_integers(&mut self, ty: Term) -> bool {
        !sym::NUMBER_TYPES.contains(&ty) && self.has_cast(ty, sym::INT)
    }
}
