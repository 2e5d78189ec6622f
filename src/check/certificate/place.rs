//! What may be assumed at a place in a term.
//!
//! A rewrite inside the `q` of `p → q` or of `p ∧ q` may assume `p`. A rewrite inside the `f i` of
//! `∑ i ∈ s, f i` may assume `i ∈ s`. A certificate names such a term by its *level*, which is the
//! number of entries of the step's path that lead to it.

use crate::term::item::{ELSE_BRANCH, FILTER_PREDICATE, RIGHT_PROPOSITION, SUMMAND, THEN_BRANCH};
use crate::term::{BODY, Binder, Expr, Term, Terms, constants};

/// The place of a rewrite, in the term as it stands before that rewrite.
#[derive(Clone, Copy)]
pub(in crate::check) struct RewritePlace<'a> {
    pub root: Term,
    pub path: &'a [u32],
}

impl RewritePlace<'_> {
    /// The variable that the term at `level` of the path binds at the place, and its type.
    pub(super) fn variable_at(self, terms: &mut Terms, level: usize) -> Option<[Term; 2]> {
        let (above, below) = self.path.split_at_checked(level)?;
        let term = terms.at(self.root, above)?;
        let binder = terms.as_binder(term).filter(|_| below.first() == Some(&(BODY as u32)))?;
        let binders = terms.binders_along(term, below).len() as u32;
        Some([terms.var(binders - 1), terms.shift(binder.ty, binders)])
    }

    /// The proposition that the term at `level` of the path lets the rewrite assume. Where it is false,
    /// the value of that term does not depend on the rewritten part. The second of two conjuncts or
    /// disjuncts may use the first, and never the other way round, so that none justifies itself.
    pub(super) fn premise_at(self, terms: &mut Terms, level: usize) -> Option<Term> {
        let (above, below) = self.path.split_at_checked(level)?;
        let term = terms.at(self.root, above)?;
        let binders = terms.binders_along(term, below).len() as u32;
        let entered = *below.first()? as usize;
        let (element, set, function) = match (terms.view(term), entered) {
            (Expr::Arrow { domain: premise, .. } | Expr::And(premise, _), RIGHT_PROPOSITION)
            | (Expr::Forall(Binder { ty: premise, .. }), BODY)
            | (Expr::Ite { condition: premise, .. }, THEN_BRANCH) => {
                return Some(terms.shift(premise, binders));
            }
            (Expr::Or(denied, _), RIGHT_PROPOSITION)
            | (Expr::Ite { condition: denied, .. }, ELSE_BRANCH) => {
                let premise = terms.not(denied);
                return Some(terms.shift(premise, binders));
            }
            (Expr::Big { index_ty, set, function, .. }, SUMMAND) => (index_ty, set, function),
            (Expr::Application { .. }, FILTER_PREDICATE) => {
                let [element, function, set] =
                    terms.arguments_of(constants::FINSET_FILTER, term)?;
                (element, set, function)
            }
            _ => return None,
        };
        // The path must go on into the body of `fun i => …`.
        terms.as_lambda(function).filter(|_| below.get(1) == Some(&(BODY as u32)))?;
        let member = terms.find_constant(constants::MEM)?;
        let finset = terms.find_constant(constants::FINSET)?;
        let [element, set] = [element, set].map(|term| terms.shift(term, binders));
        let set_ty = terms.list(&[finset, element]);
        let variable = terms.var(binders - 1);
        Some(terms.list(&[member, element, set_ty, set, variable]))
    }
}
