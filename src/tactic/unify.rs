//! Finds the arguments that a proof term leaves out, by unification.
//!
//! In `exact le_refl _` for the goal `n ≤ n`, the `_` is an unknown `?a : ?α`. Unifying `?a ≤ ?a`
//! with the goal gives `?a := n` and `?α := ℕ`. This is only a guess: the kernel checks each value
//! and its type.

use crate::check::{Checker, by_definition, unfolded};
use crate::term::{Kind, Term, Terms, sym};
use crate::theory::pattern::{self, Binding};

/// The unknown arguments of one proof term. They are pattern variables.
#[derive(Clone, Default)]
pub(super) struct Unknowns {
    /// The value of each unknown, by its number.
    values: Binding,
    /// Each unknown with its type.
    variables: Vec<(Term, Term)>,
}

impl Unknowns {
    /// Makes a new unknown of the type `ty`.
    pub fn fresh(&mut self, terms: &mut Terms, name: &str, ty: Term) -> Term {
        let variable = terms.meta(self.variables.len(), name);
        self.values.push(None);
        self.variables.push((variable, ty));
        variable
    }

    /// Replaces each unknown in `term` that has a value by that value.
    pub fn resolve(&self, terms: &mut Terms, mut term: Term) -> Term {
        // A value may hold other unknowns, but no chain is longer than the number of unknowns.
        for _ in 0..self.values.len() {
            let next = pattern::instantiate_partly(terms, term, &self.values);
            if std::mem::replace(&mut term, next) == next {
                break;
            }
        }
        term
    }

    /// The unknowns without a value, each with its type.
    pub fn open(&self, terms: &mut Terms) -> Vec<(Term, Term)> {
        let open = self.variables.iter().zip(&self.values).filter(|(_, value)| value.is_none());
        open.map(|(&(variable, ty), _)| (variable, self.resolve(terms, ty))).collect()
    }

    /// Gives the unknowns in `pattern` the values that make it `term`, which has no unknowns. If
    /// there are no such values, nothing changes.
    pub fn matches(&mut self, terms: &mut Terms, pattern: Term, term: Term) -> bool {
        let pattern = self.resolve(terms, pattern);
        let mut values = self.values.clone();
        let matched = pattern::matches(terms, pattern, term, &mut values);
        if matched {
            self.values = values;
        }
        matched
    }

    /// Makes two terms equal by definition, if it can. Both may hold unknowns.
    pub fn unify(&mut self, terms: &mut Terms, a: Term, b: Term) -> bool {
        let [a, b] = [a, b].map(|term| self.resolve(terms, term));
        let as_written: fn(&mut Terms, Term) -> Term = |_, term| term;
        [as_written, unfolded, by_definition].into_iter().any(|spell| {
            let [a, b] = [a, b].map(|term| spell(terms, term));
            self.unify_exactly(terms, a, b)
        })
    }

    /// Unifies the parts on which `pattern` and `term` agree, and passes over the others. This
    /// settles the types in a pattern, which have to be known before it can be normalized.
    pub fn align(&mut self, terms: &mut Terms, pattern: Term, term: Term) {
        let pattern = self.resolve(terms, pattern);
        let parts = terms.owned_items(pattern);
        let others = terms.owned_items(term);
        if !terms.has_meta(pattern) || self.unify_exactly(terms, pattern, term) {
            return;
        }
        if parts.len() == others.len() && parts.first() == others.first() {
            parts.iter().zip(&others).for_each(|(&part, &other)| self.align(terms, part, other));
        }
    }

    /// Unifies two terms without unfolding anything. If that fails, nothing changes.
    fn unify_exactly(&mut self, terms: &mut Terms, a: Term, b: Term) -> bool {
        let mut trial = self.clone();
        let is_equal = trial.equate(terms, a, b);
        if is_equal {
            *self = trial;
        }
        is_equal
    }

    /// As [`Self::unify_exactly`], but a failure may leave some unknowns with values.
    fn equate(&mut self, terms: &mut Terms, a: Term, b: Term) -> bool {
        let [a, b] = [a, b].map(|term| self.resolve(terms, term));
        match (terms.kind(a), terms.kind(b)) {
            _ if terms.same(a, b) => true,
            (Kind::Meta(index), _) => self.assign(terms, index, b),
            (_, Kind::Meta(index)) => self.assign(terms, index, a),
            _ if !terms.has_meta(a) && terms.loose(a) == 0 => self.matches(terms, b, a),
            _ if !terms.has_meta(b) && terms.loose(b) == 0 => self.matches(terms, a, b),
            _ => {
                let left = terms.owned_items(a);
                let right = terms.owned_items(b);
                // The names of two binders need not agree.
                let name = terms.as_binder(a).map(|_| 1);
                let mut pairs = left.iter().zip(&right).enumerate();
                !left.is_empty()
                    && left.len() == right.len()
                    && pairs.all(|(at, (&a, &b))| Some(at) == name || self.equate(terms, a, b))
            }
        }
    }

    /// Gives an unknown its value, unless that holds the unknown itself or a bound variable.
    fn assign(&mut self, terms: &Terms, index: u32, value: Term) -> bool {
        let occurs = terms.any(value, &mut |part| terms.kind(part) == Kind::Meta(index));
        let fits = !occurs && terms.loose(value) == 0;
        if fits {
            self.values[index as usize] = Some(value);
        }
        fits
    }

    /// Unifies the type of each unknown with the type of its value. For `?a : ?α`, the value
    /// `n : ℕ` gives `?α := ℕ`. Returns false if two types clash.
    pub fn follow_types(&mut self, checker: &mut Checker) -> bool {
        self.variables.clone().into_iter().rev().all(|(variable, ty)| {
            let value = self.resolve(checker.terms, variable);
            let found = (!checker.terms.has_meta(value)).then(|| checker.type_of(value)).flatten();
            found.is_none_or(|found| {
                let is_proposition_as_type = found == sym::PROP && ty == sym::TYPE;
                is_proposition_as_type || self.unify(checker.terms, ty, found)
            })
        })
    }
}
