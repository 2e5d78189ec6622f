//! Checks the one way in which a term can be ill typed although it is the same as a well-typed one.
//!
//! Terms are compared up to η, which ignores the type of a binder. So `λ x : Fin 0, f x` counts as
//! `f` even where `f` is a function on `ℕ`, and anything could be proved under that binder.

use super::Typing;
use crate::check::definitions::{as_pi, is_def_eq};
use crate::error::{Result, refuse};
use crate::term::{Binder, Expr, Term, sym};

impl Typing<'_, '_> {
    /// Checks that `claimed` is well typed. It is the same as `known`, which has the type `expected`.
    pub fn verify_eta_variant(
        &mut self,
        known: Term,
        claimed: Term,
        expected: Option<Term>,
    ) -> Result<()> {
        let terms = &mut *self.checker.terms;
        if known == claimed || !terms.has_binder(claimed) {
            return Ok(());
        }
        if let Some(lambda) = terms.as_lambda(claimed).or(terms.as_lambda(known)) {
            return self.verify_eta_function(known, claimed, lambda, expected);
        }
        let is_product = |term| matches!(terms.head(term), sym::FORALL | sym::ARROW);
        if is_product(known) && is_product(claimed) {
            let pair = as_pi(terms, known).zip(as_pi(terms, claimed));
            let Some((known, claimed)) = pair else { refuse!("a binder is malformed") };
            self.verify_eta_variant(known.ty, claimed.ty, None)?;
            return self
                .within(claimed, |this| this.verify_eta_variant(known.body, claimed.body, None));
        }
        if matches!(terms.view(claimed), Expr::Proof) {
            return Ok(());
        }
        let (knowns, claims) = (terms.owned_items(known), terms.owned_items(claimed));
        if knowns.len() != claims.len() {
            refuse!("{} must be written as {}", self.quote(claimed), self.quote(known));
        }
        let expected = self.expected_types(known, expected);
        (0..knowns.len())
            .try_for_each(|at| self.verify_eta_variant(knowns[at], claims[at], expected[at]))
    }

    /// As [`Self::verify_eta_variant`], where one of the two terms is `lambda`.
    fn verify_eta_function(
        &mut self,
        known: Term,
        claimed: Term,
        lambda: Binder,
        expected: Option<Term>,
    ) -> Result<()> {
        let function = self.type_of(known).or(expected).and_then(|ty| self.as_function(ty));
        let domain = self.checker.terms.as_lambda(known).or(function).map(|it| it.ty);
        let Some(domain) = domain.filter(|&it| is_def_eq(self.checker.terms, it, lambda.ty)) else {
            let [known, ty] = [known, lambda.ty].map(|it| self.quote(it));
            refuse!("nothing shows that {known} is a function on {ty}");
        };
        self.verify_eta_variant(domain, lambda.ty, None)?;
        let terms = &mut *self.checker.terms;
        let [known, claimed] = [known, claimed].map(|function| {
            let (function, variable) = (terms.shift(function, 1), terms.var(0));
            terms.beta(function, &[variable])
        });
        self.within(lambda, |this| {
            this.verify_eta_variant(known, claimed, function.map(|it| it.body))
        })
    }
}
