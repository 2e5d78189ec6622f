//! Lets `≥`, `>` and `≠` stay as the author wrote them.
//!
//! The engines turn `a ≥ b` into `b ≤ a` and `a ≠ b` into `¬a = b`, as `norm_cast` does. That alone
//! is no reason to edit a statement, and a statement that is edited should keep its relations.

use crate::limits;
use crate::term::{Items, Term, Terms, sym};

/// Whether two terms are the same, apart from how their relations are oriented.
pub(super) fn same(terms: &mut Terms, a: Term, b: Term) -> bool {
    a == b || {
        let a = standardized(terms, a);
        let b = standardized(terms, b);
        terms.same(a, b)
    }
}

/// `term` with every `≥`, `>` and `≠` written as `≤`, `<` and `¬ =`.
fn standardized(terms: &mut Terms, term: Term) -> Term {
    let items = terms.owned_items(term).into_iter();
    let items: Items = limits::deeper(|| items.map(|item| standardized(terms, item)).collect());
    match items[..] {
        [] => term,
        [sym::GE, ty, a, b] => terms.list(&[sym::LE, ty, b, a]),
        [sym::GT, ty, a, b] => terms.list(&[sym::LT, ty, b, a]),
        [sym::NE, ty, a, b] => {
            let equation = terms.list(&[sym::EQ, ty, a, b]);
            terms.list(&[sym::NOT, equation])
        }
        _ => terms.list(&items),
    }
}

/// `normal`, with each relation oriented like the relation at the same position in `input`.
pub(super) fn restored(terms: &mut Terms, input: Term, normal: Term) -> Term {
    if input == normal {
        return input;
    }
    match (terms.as_cast(input), terms.as_cast(normal)) {
        (Some(cast), None) => return restored(terms, cast.operand, normal),
        (None, Some(cast)) => {
            let operand = restored(terms, input, cast.operand);
            return terms.cast(cast.from, cast.to, operand);
        }
        _ => {}
    }
    let old = terms.owned_items(input);
    let new = terms.owned_items(normal);
    let new = match (&old[..], &new[..]) {
        ([sym::GE, ..], &[sym::LE, ty, a, b]) => Items::from_slice(&[sym::GE, ty, b, a]),
        ([sym::GT, ..], &[sym::LT, ty, a, b]) => Items::from_slice(&[sym::GT, ty, b, a]),
        ([sym::NE, ..], &[sym::NOT, inner]) => match *terms.items(inner) {
            [sym::EQ, ty, a, b] => Items::from_slice(&[sym::NE, ty, a, b]),
            _ => return normal,
        },
        _ => new,
    };
    if new.is_empty() || (old.len(), old.first()) != (new.len(), new.first()) {
        return normal;
    }
    let pairs = old.into_iter().zip(new);
    let items: Items =
        limits::deeper(|| pairs.map(|(old, new)| restored(terms, old, new)).collect());
    terms.list(&items)
}
