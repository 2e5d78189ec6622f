//! What may be assumed at a place in a term.

use crate::term::{BODY, Binder, Expr, Term, Terms, constants};

/// The place of a rewrite, in the term as it stands before that rewrite.
#[derive(Clone, Copy)]
pub(in crate::check) struct Place<'a> {
    pub root: Term,
    pub path: &'a [u32],
}

impl Place<'_> {
    /// The variable that the term at `level` of the path binds at the place, and its type.
    pub(super) fn binds(self, terms: &mut Terms, level: usize) -> Option<[Term; 2]> {
        let (above, below) = self.path.split_at_checked(level)?;
        let term = terms.at(self.root, above)?;
        let binder = terms.as_binder(term).filter(|_| below.first() == Some(&(BODY as u32)))?;
        let binders = terms.binders_along(term, below).len() as u32;
        Some([terms.var(binders - 1), terms.shift(binder.ty, binders)])
    }

    /// A proposition without which the term at `level` of the path does not depend on the place.
    /// Of two conjuncts or disjuncts only the first speaks for the second, so none justifies itself.
    pub(super) fn gives(self, terms: &mut Terms, level: usize) -> Option<Term> {
        const INNER: u32 = BODY as u32;
        let (above, below) = self.path.split_at_checked(level)?;
        let term = terms.at(self.root, above)?;
        let binders = terms.binders_along(term, below).len() as u32;
        let (element, set, function) = match (terms.view(term), below) {
            (Expr::Arrow { domain: premise, .. } | Expr::And(premise, _), [2, ..])
            | (Expr::Forall(Binder { ty: premise, .. }), [INNER, ..])
            | (Expr::Ite { condition: premise, .. }, [3, ..]) => {
                return Some(terms.shift(premise, binders));
            }
            (Expr::Or(denied, _), [2, ..]) | (Expr::Ite { condition: denied, .. }, [4, ..]) => {
                let premise = terms.not(denied);
                return Some(terms.shift(premise, binders));
            }
            (Expr::Big { index_ty, set, function, .. }, [4, INNER, ..]) => {
                (index_ty, set, function)
            }
            (Expr::Application { .. }, [2, INNER, ..]) => {
                let [element, function, set] =
                    terms.arguments_of(constants::FINSET_FILTER, term)?;
                (element, set, function)
            }
            _ => return None,
        };
        terms.as_lambda(function)?;
        let (member, finset) =
            (terms.find_constant(constants::MEM)?, terms.find_constant(constants::FINSET)?);
        let (element, set) = (terms.shift(element, binders), terms.shift(set, binders));
        let (sets, variable) = (terms.list(&[finset, element]), terms.var(binders - 1));
        Some(terms.list(&[member, element, sets, set, variable]))
    }
}
