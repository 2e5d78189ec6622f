//! Checks the one way in which a term can be ill typed although it is the same as a well-typed one.
//!
//! Terms are compared up to η, which ignores the type of a binder. So `λ x : Fin 0, f x` counts as
//! `f` even where `f` is a function on `ℕ`, and anything could be proved under that binder.

use super::Typing;
use crate::check::definitions::{alike, as_product};
use crate::error::{Result, refuse};
use crate::term::{Binder, Expr, Term, sym};

impl Typing<'_, '_> {
    /// Checks that `claimed` is well typed. It is the same as `known`, which has the type `wanted`.
    pub fn respells(&mut self, known: Term, claimed: Term, wanted: Option<Term>) -> Result<()> {
        let terms = &mut *self.checker.terms;
        if known == claimed || !terms.has_binder(claimed) {
            return Ok(());
        }
        if let Some(lambda) = terms.as_lambda(claimed).or(terms.as_lambda(known)) {
            return self.respells_function(known, claimed, lambda, wanted);
        }
        let is_product = |term| matches!(terms.head(term), sym::FORALL | sym::ARROW);
        if is_product(known) && is_product(claimed) {
            let pair = as_product(terms, known).zip(as_product(terms, claimed));
            let Some((known, claimed)) = pair else { refuse!("a binder is malformed") };
            self.respells(known.ty, claimed.ty, None)?;
            return self.within(claimed, |this| this.respells(known.body, claimed.body, None));
        }
        if matches!(terms.view(claimed), Expr::Proof) {
            return Ok(());
        }
        let (knowns, claims) = (terms.owned_items(known), terms.owned_items(claimed));
        if knowns.len() != claims.len() {
            refuse!("{} must be written as {}", self.quote(claimed), self.quote(known));
        }
        let wanted = self.wanted_types(known, wanted);
        (0..knowns.len()).try_for_each(|at| self.respells(knowns[at], claims[at], wanted[at]))
    }

    /// As [`Self::respells`], where one of the two terms is `lambda`.
    fn respells_function(
        &mut self,
        known: Term,
        claimed: Term,
        lambda: Binder,
        wanted: Option<Term>,
    ) -> Result<()> {
        let function = self.type_of(known).or(wanted).and_then(|ty| self.as_function(ty));
        let domain = self.checker.terms.as_lambda(known).or(function).map(|it| it.ty);
        let Some(domain) = domain.filter(|&it| alike(self.checker.terms, it, lambda.ty)) else {
            let [known, ty] = [known, lambda.ty].map(|it| self.quote(it));
            refuse!("nothing shows that {known} is a function on {ty}");
        };
        self.respells(domain, lambda.ty, None)?;
        let terms = &mut *self.checker.terms;
        let [known, claimed] = [known, claimed].map(|function| {
            let (function, variable) = (terms.shift(function, 1), terms.var(0));
            terms.beta(function, &[variable])
        });
        self.within(lambda, |this| this.respells(known, claimed, function.map(|it| it.body)))
    }
}
