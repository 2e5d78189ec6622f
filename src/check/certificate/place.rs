//! What may be assumed at a place in a term.

use crate::term::{BODY, Term, Terms, sym};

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
        Some([terms.var(binders - 1), terms.raise(binder.ty, binders)])
    }

    /// A proposition without which the term at `level` of the path does not depend on the place.
    /// Of two conjuncts or disjuncts only the first speaks for the second, so none justifies itself.
    pub(super) fn gives(self, terms: &mut Terms, level: usize) -> Option<Term> {
        const INNER: u32 = BODY as u32;
        let (above, below) = self.path.split_at_checked(level)?;
        let term = terms.at(self.root, above)?;
        let binders = terms.binders_along(term, below).len() as u32;
        let filter = terms.find_constant("Finset.filter");
        let (element, set, function) = match (&terms.owned_items(term)[..], below) {
            (&[sym::ARROW | sym::AND, premise, _], [2, ..])
            | (&[sym::FORALL, _, premise, _], [INNER, ..])
            | (&[sym::ITE, _, premise, _, _], [3, ..]) => {
                return Some(terms.raise(premise, binders));
            }
            (&[sym::OR, denied, _], [2, ..]) | (&[sym::ITE, _, denied, _, _], [4, ..]) => {
                let premise = terms.list(&[sym::NOT, denied]);
                return Some(terms.raise(premise, binders));
            }
            (&[sym::SUM | sym::PRODUCT, _, element, set, function], [4, INNER, ..]) => {
                (element, set, function)
            }
            (&[head, element, function, set], [2, INNER, ..]) if Some(head) == filter => {
                (element, set, function)
            }
            _ => return None,
        };
        terms.as_lambda(function)?;
        let (member, finset) =
            (terms.find_constant("Membership.mem")?, terms.find_constant("Finset")?);
        let (element, set) = (terms.raise(element, binders), terms.raise(set, binders));
        let (sets, variable) = (terms.list(&[finset, element]), terms.var(binders - 1));
        Some(terms.list(&[member, element, sets, set, variable]))
    }
}
