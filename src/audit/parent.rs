//! The terms that an operation stands in.

use crate::term::{Kind, Term, Terms};

/// The name of the constant at the head of `term`, or nothing.
pub(super) fn name(terms: &Terms, term: Term) -> &str {
    let head = terms.head(term);
    if terms.kind(head) == Kind::Const { terms.text(head) } else { "" }
}

/// A term around a site, and its item that leads to the site.
#[derive(Clone, Copy)]
pub(super) struct Parent {
    pub term: Term,
    pub index: usize,
}
