//! Finds the arguments that a proof term leaves out.
//!
//! It only guesses: the kernel checks each value and its type.

use crate::check::{Checker, by_definition, unfolded};
use crate::term::{Kind, Term, Terms, sym};
use crate::theory::pattern::{self, Binding};

/// The unknown arguments of one proof term. They are pattern variables.
#[derive(Clone, Default)]
pub(super) struct Unknowns {
    values: Binding,
    /// Each variable with its type.
    all: Vec<(Term, Term)>,
}

impl Unknowns {
    pub fn fresh(&mut self, terms: &mut Terms, name: &str, ty: Term) -> Term {
        let variable = terms.meta(self.all.len(), name);
        self.values.push(None);
        self.all.push((variable, ty));
        variable
    }

    /// `term` with the values that are known.
    pub fn resolve(&self, terms: &mut Terms, mut term: Term) -> Term {
        // A value may hold other unknowns, but no chain of them is longer than this.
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
        let open = self.all.iter().zip(&self.values).filter(|(_, value)| value.is_none());
        open.map(|(&(variable, ty), _)| (variable, self.resolve(terms, ty))).collect()
    }

    /// Gives the unknowns in `pattern` the values that make it `term`, which has none.
    pub fn matches(&mut self, terms: &mut Terms, pattern: Term, term: Term) -> bool {
        let (pattern, mut values) = (self.resolve(terms, pattern), self.values.clone());
        let matched = pattern::matches(terms, pattern, term, &mut values);
        if matched {
            self.values = values;
        }
        matched
    }

    /// Makes two terms equal by definition, if it can. Both may hold unknowns.
    pub fn unify(&mut self, terms: &mut Terms, a: Term, b: Term) -> bool {
        let (a, b) = (self.resolve(terms, a), self.resolve(terms, b));
        let as_written: fn(&mut Terms, Term) -> Term = |_, term| term;
        [as_written, unfolded, by_definition].into_iter().any(|spell| {
            let (a, b) = (spell(terms, a), spell(terms, b));
            self.unify_exactly(terms, a, b)
        })
    }

    /// Unifies the parts on which `pattern` and `term` agree, and passes over the others. That
    /// settles the types of a pattern which can only be normalized once they are known.
    pub fn align(&mut self, terms: &mut Terms, pattern: Term, term: Term) {
        let pattern = self.resolve(terms, pattern);
        let (parts, others) = (terms.owned_items(pattern), terms.owned_items(term));
        if !terms.has_meta(pattern) || self.unify_exactly(terms, pattern, term) {
            return;
        }
        if parts.len() == others.len() && parts.first() == others.first() {
            parts.iter().zip(&others).for_each(|(&part, &other)| self.align(terms, part, other));
        }
    }

    fn unify_exactly(&mut self, terms: &mut Terms, a: Term, b: Term) -> bool {
        let mut trial = self.clone();
        let is_equal = trial.equate(terms, a, b);
        if is_equal {
            *self = trial;
        }
        is_equal
    }

    fn equate(&mut self, terms: &mut Terms, a: Term, b: Term) -> bool {
        let (a, b) = (self.resolve(terms, a), self.resolve(terms, b));
        match (terms.kind(a), terms.kind(b)) {
            _ if terms.same(a, b) => true,
            (Kind::Meta(index), _) => self.assign(terms, index, b),
            (_, Kind::Meta(index)) => self.assign(terms, index, a),
            _ if !terms.has_meta(a) && terms.loose(a) == 0 => self.matches(terms, b, a),
            _ if !terms.has_meta(b) && terms.loose(b) == 0 => self.matches(terms, a, b),
            _ => {
                let (left, right) = (terms.owned_items(a), terms.owned_items(b));
                let name = terms.as_binder(a).map(|_| 1);
                let mut pairs = left.iter().zip(&right).enumerate();
                !left.is_empty()
                    && left.len() == right.len()
                    && pairs.all(|(at, (&a, &b))| Some(at) == name || self.equate(terms, a, b))
            }
        }
    }

    fn assign(&mut self, terms: &Terms, index: u32, value: Term) -> bool {
        let occurs = terms.any(value, &mut |part| terms.kind(part) == Kind::Meta(index));
        let fits = !occurs && terms.loose(value) == 0;
        if fits {
            self.values[index as usize] = Some(value);
        }
        fits
    }

    /// Learns from the types of the values: `a := n` tells the `α` of `a : α`. False if one
    /// clashes.
    pub fn follow_types(&mut self, checker: &mut Checker) -> bool {
        self.all.clone().into_iter().rev().all(|(variable, ty)| {
            let value = self.resolve(checker.terms, variable);
            let found = (!checker.terms.has_meta(value)).then(|| checker.type_of(value)).flatten();
            found.is_none_or(|found| {
                found == sym::PROP && ty == sym::TYPE || self.unify(checker.terms, ty, found)
            })
        })
    }
}
