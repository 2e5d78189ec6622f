//! The equalities that Lean sees by definition: β, and the meanings of `≥`, `>`, `≠` and `¬`.

use rustc_hash::FxHashMap;

use crate::limits;
use crate::term::{Binder, Term, Terms, sym};

/// β-reductions in one term. An ill-typed one might never run out of them.
const REDUCTIONS: usize = 256;

struct Unfolding {
    notations: bool,
    reductions: usize,
    done: FxHashMap<Term, Term>,
}

impl Unfolding {
    fn run(terms: &mut Terms, term: Term, notations: bool) -> Term {
        Self { notations, reductions: 0, done: FxHashMap::default() }.term(terms, term, 0)
    }

    fn term(&mut self, terms: &mut Terms, term: Term, depth: usize) -> Term {
        if let Some(&done) = self.done.get(&term) {
            return done;
        }
        let inner = terms.map_items(term, |terms, item, _| self.term(terms, item, depth + 1));
        let unfolded = match *terms.items(inner) {
            [sym::APPLY, ..] => self.reduce(terms, inner, depth).unwrap_or(inner),
            _ if !self.notations => inner,
            [sym::GE, ty, a, b] => terms.list(&[sym::LE, ty, b, a]),
            [sym::GT, ty, a, b] => terms.list(&[sym::LT, ty, b, a]),
            [sym::NE, ty, a, b] => {
                let equation = terms.list(&[sym::EQ, ty, a, b]);
                terms.list(&[sym::NOT, equation])
            }
            [sym::ARROW, premise, sym::FALSE] => terms.list(&[sym::NOT, premise]),
            _ => inner,
        };
        self.done.insert(term, unfolded);
        unfolded
    }

    fn reduce(&mut self, terms: &mut Terms, redex: Term, depth: usize) -> Option<Term> {
        self.reductions += 1;
        let reduct = (self.reductions <= REDUCTIONS).then(|| terms.reduce(redex))??;
        let fits = depth + terms.depth(reduct) <= limits::NESTING
            && terms.size(reduct) <= limits::GROWN_SIZE;
        fits.then(|| self.term(terms, reduct, depth + 1))
    }
}

/// `term` with its applied `λ`s reduced.
pub(crate) fn reduced(terms: &mut Terms, term: Term) -> Term {
    if terms.has_binder(term) { Unfolding::run(terms, term, false) } else { term }
}

/// `term` reduced, and with `≤`, `<` and `¬` for the notations that mean them.
pub(crate) fn unfolded(terms: &mut Terms, term: Term) -> Term {
    Unfolding::run(terms, term, true)
}

/// Whether two terms are equal by definition, as far as that is known here.
pub(crate) fn alike(terms: &mut Terms, a: Term, b: Term) -> bool {
    terms.same(a, b) || {
        let (a, b) = (unfolded(terms, a), unfolded(terms, b));
        terms.same(a, b)
    }
}

/// A `∀`, `→`, `¬` or `≠` as a binder. Its head is [`sym::ARROW`] if it binds nothing.
pub(crate) fn as_product(terms: &mut Terms, term: Term) -> Option<Binder> {
    let (ty, body) = match *terms.items(term) {
        [sym::FORALL, ..] => return terms.as_binder(term),
        [sym::ARROW, premise, conclusion] => (premise, terms.raise(conclusion, 1)),
        [sym::NOT, premise] => (premise, sym::FALSE),
        [sym::NE, ty, a, b] => (terms.list(&[sym::EQ, ty, a, b]), sym::FALSE),
        _ => return None,
    };
    Some(Binder { head: sym::ARROW, name: sym::HOLE, ty, body })
}

/// The two sides of an `=` or an `↔`.
pub(crate) fn as_equation(terms: &Terms, term: Term) -> Option<[Term; 2]> {
    match *terms.items(term) {
        [sym::EQ, _, left, right] | [sym::IFF, left, right] => Some([left, right]),
        _ => None,
    }
}
