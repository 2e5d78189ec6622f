//! Turning `≥`, `>` or `≠` round is no change to a statement.

use crate::limits;
use crate::term::{Items, Term, Terms, sym};

/// Whether two terms are the same, but for those three.
pub(super) fn same(terms: &mut Terms, a: Term, b: Term) -> bool {
    a == b || {
        let (a, b) = (unturned(terms, a), unturned(terms, b));
        terms.same(a, b)
    }
}

fn unturned(terms: &mut Terms, term: Term) -> Term {
    let items = terms.owned_items(term).into_iter();
    let items: Items = limits::deeper(|| items.map(|item| unturned(terms, item)).collect());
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

/// `normal`, with each relation facing as the one in its place in `input` does.
pub(super) fn like(terms: &mut Terms, input: Term, normal: Term) -> Term {
    if input == normal {
        return input;
    }
    match (terms.as_cast(input), terms.as_cast(normal)) {
        (Some(cast), None) => return like(terms, cast.operand, normal),
        (None, Some(cast)) => {
            let operand = like(terms, input, cast.operand);
            return terms.cast(cast.from, cast.to, operand);
        }
        _ => {}
    }
    let (old, new) = (terms.owned_items(input), terms.owned_items(normal));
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
    let items: Items = limits::deeper(|| pairs.map(|(old, new)| like(terms, old, new)).collect());
    terms.list(&items)
}
