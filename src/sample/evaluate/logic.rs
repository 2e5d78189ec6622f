//! Connectives and quantifiers, in a logic with a third value: `None`, for "not known".
//!
//! `p ∧ q` is false if `q` is, even where `p` has no value.

use num_bigint::BigInt;
use num_traits::Zero;

use super::Evaluator;
use crate::sample::domain::Domain;
use crate::sample::{Value, functions};
use crate::term::sym::NAT;
use crate::term::{Expr, Relation, Term, constants};

/// The elements that are tried as witnesses in an infinite type.
const WITNESSES: [i32; 6] = [0, 1, 2, 3, -1, -2];

impl Evaluator<'_> {
    pub(super) fn truth(&mut self, term: Term) -> Option<bool> {
        self.value(term)?.truth()
    }

    pub(super) fn decide(&mut self, term: Term) -> Option<bool> {
        match self.terms.view(term) {
            Expr::Not(p) => Some(!self.truth(p)?),
            Expr::And(p, q) => self.either([(p, false), (q, false)]).map(|fails| !fails),
            Expr::Or(p, q) => self.either([(p, true), (q, true)]),
            // Every number type has an element, so `∀ _ : ℕ, q` says `q`.
            Expr::Arrow { domain, codomain } if self.is_number_type(domain) => self.truth(codomain),
            Expr::Arrow { domain, codomain } => self.either([(domain, false), (codomain, true)]),
            Expr::Iff(p, q) => Some(self.truth(p)? == self.truth(q)?),
            Expr::Forall(binder) => {
                let guard = match self.terms.view(binder.body) {
                    Expr::Arrow { domain, .. } => Some(domain),
                    _ => None,
                };
                let fails = |this: &mut Self, x| {
                    this.under(Some(x), |this| Some(!this.truth(binder.body)?))
                };
                self.exists(binder.ty, guard, fails).map(|found| !found)
            }
            Expr::Exists { ty, predicate } => {
                let body = self.terms.as_lambda(predicate).map(|it| self.terms.view(it.body));
                let guard = if let Some(Expr::And(first, _)) = body { Some(first) } else { None };
                self.exists(ty, guard, |this, x| this.apply(predicate, &[x])?.truth())
            }
            Expr::Relation { op, ty, left, right } => self.relate(op, ty, left, right),
            _ => None,
        }
    }

    fn is_number_type(&mut self, ty: Term) -> bool {
        matches!(self.terms.view(ty), Expr::Constant)
            && matches!(self.domain(ty), Some(Domain::Ordered(_) | Domain::Complex))
    }

    /// Whether one of the propositions has the truth value beside it.
    fn either(&mut self, wanted: [(Term, bool); 2]) -> Option<bool> {
        any(wanted.into_iter().map(|(term, truth)| Some(self.truth(term)? == truth)))
    }

    /// Whether some element of `ty` is `wanted`, which it can only be if it meets `guard`. A finite
    /// range is searched through. In an infinite one, only a witness settles the question.
    fn exists(
        &mut self,
        ty: Term,
        guard: Option<Term>,
        mut wanted: impl FnMut(&mut Self, Value) -> Option<bool>,
    ) -> Option<bool> {
        let domain = self.domain(ty)?;
        let range = match domain.modulus() {
            Some(n) => functions::interval(&BigInt::zero(), n),
            None => guard.and_then(|guard| self.under(None, |this| this.finite_range(guard))),
        };
        if let Some(Value::Finset(elements)) = range {
            return any(elements.into_iter().map(|element| wanted(self, element)));
        }
        let mut witnesses = WITNESSES.iter().filter_map(|&k| domain.whole(&k.into()));
        witnesses.any(|element| wanted(self, element) == Some(true)).then_some(true)
    }

    /// The values of the innermost bound variable that meet `guard`, if that is `x ∈ s` for a finite
    /// set, or `x < n` or `x ≤ n` in `ℕ`.
    fn finite_range(&mut self, guard: Term) -> Option<Value> {
        let terms = self.terms;
        let is_variable = |term| matches!(terms.view(term), Expr::Bound(0));
        match terms.view(guard) {
            Expr::Relation { op: op @ (Relation::Lt | Relation::Le), ty: NAT, left, right }
                if is_variable(left) =>
            {
                let end = self.arguments(&[right])?[0].integer()? + u8::from(op == Relation::Le);
                functions::interval(&BigInt::zero(), &end)
            }
            _ => {
                let [_, _, set, element] = terms.arguments_of(constants::MEM, guard)?;
                is_variable(element).then(|| self.value(set))?
            }
        }
    }
}

/// True as soon as one of `truths` is, and false if all are.
fn any(truths: impl Iterator<Item = Option<bool>>) -> Option<bool> {
    let mut result = Some(false);
    for truth in truths {
        match truth {
            Some(true) => return Some(true),
            Some(false) => {}
            None => result = None,
        }
    }
    result
}
