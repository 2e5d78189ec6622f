//! The equalities that Lean sees by definition: β, the meanings of `≥`, `>`, `≠` and `¬`, and that
//! `a < b` is `a + 1 ≤ b` in `ℕ` and `ℤ`.

use rustc_hash::FxHashMap;

use crate::limits;
use crate::term::{Binder, Term, Terms, sym};

/// β-reductions in one term. An ill-typed one might never run out of them.
const REDUCTIONS: usize = 256;

/// How much is unfolded. Each level includes those before it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Level {
    Beta,
    Notations,
    Successors,
}

struct Unfolding {
    level: Level,
    reductions: usize,
    done: FxHashMap<Term, Term>,
}

impl Unfolding {
    fn run(terms: &mut Terms, term: Term, level: Level) -> Term {
        Self { level, reductions: 0, done: FxHashMap::default() }.term(terms, term, 0)
    }

    fn term(&mut self, terms: &mut Terms, term: Term, depth: usize) -> Term {
        if let Some(&done) = self.done.get(&term) {
            return done;
        }
        let inner = terms.map_items(term, |terms, item, _| self.term(terms, item, depth + 1));
        let unfolded = match *terms.items(inner) {
            [sym::APPLY, ..] => self.reduce(terms, inner, depth).unwrap_or(inner),
            _ if self.level == Level::Beta => inner,
            [sym::GE | sym::GT | sym::NE, ty, _, _] if terms.has_unknown(ty) => inner,
            [sym::GE, ty, a, b] => terms.list(&[sym::LE, ty, b, a]),
            [sym::GT, ty, a, b] => terms.list(&[sym::LT, ty, b, a]),
            [sym::NE, ty, a, b] => {
                let equation = terms.list(&[sym::EQ, ty, a, b]);
                terms.list(&[sym::NOT, equation])
            }
            [sym::ARROW, premise, sym::FALSE] => terms.list(&[sym::NOT, premise]),
            _ => inner,
        };
        let unfolded = if self.level == Level::Successors {
            with_successor(terms, unfolded)
        } else {
            unfolded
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

/// Spells with `+ 1` a strict inequality of whole numbers, and adds that `1` to a numeral.
fn with_successor(terms: &mut Terms, term: Term) -> Term {
    let successor = |terms: &mut Terms, ty, a| match terms.spelled_value(a) {
        Some((value, _)) => terms.numeral(&(value + 1u32).to_string(), ty),
        None => {
            let one = terms.numeral("1", ty);
            terms.list(&[sym::ADD, ty, a, one])
        }
    };
    match *terms.items(term) {
        [sym::LT, ty @ (sym::NAT | sym::INT), a, b] => {
            let next = successor(terms, ty, a);
            terms.list(&[sym::LE, ty, next, b])
        }
        [sym::ADD, ty @ (sym::NAT | sym::INT), a, one]
            if terms.as_numeral(one).is_some_and(|(digits, _)| terms.text(digits) == "1") =>
        {
            successor(terms, ty, a)
        }
        [head, a] if terms.find_constant("Nat.succ") == Some(head) => successor(terms, sym::NAT, a),
        _ => term,
    }
}

/// `term` with its applied `λ`s reduced.
pub(crate) fn reduced(terms: &mut Terms, term: Term) -> Term {
    if terms.has_binder(term) { Unfolding::run(terms, term, Level::Beta) } else { term }
}

/// `term` reduced, and with `≤`, `<` and `¬` for the notations that mean them.
pub(crate) fn unfolded(terms: &mut Terms, term: Term) -> Term {
    Unfolding::run(terms, term, Level::Notations)
}

/// The one spelling of all the terms that are [`alike`].
pub(crate) fn by_definition(terms: &mut Terms, term: Term) -> Term {
    Unfolding::run(terms, term, Level::Successors)
}

/// Whether two terms are equal by definition, as far as that is known here.
pub(crate) fn alike(terms: &mut Terms, a: Term, b: Term) -> bool {
    terms.same(a, b) || {
        let (a, b) = (by_definition(terms, a), by_definition(terms, b));
        terms.same(a, b)
    }
}

/// A `∀`, `→`, `¬` or `≠` as a binder. Its head is [`sym::ARROW`] if it binds nothing.
pub(crate) fn as_product(terms: &mut Terms, term: Term) -> Option<Binder> {
    let (ty, body) = match *terms.items(term) {
        [sym::FORALL, ..] => return terms.as_binder(term),
        [sym::ARROW, premise, conclusion] => (premise, terms.raise(conclusion, 1)),
        [sym::NOT, premise] => (premise, sym::FALSE),
        [sym::NE, ty, a, b] if !terms.has_unknown(ty) => {
            (terms.list(&[sym::EQ, ty, a, b]), sym::FALSE)
        }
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
