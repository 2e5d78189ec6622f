//! The equalities that Lean sees by definition: β, the meanings of `≥`, `>`, `≠` and `¬`, and that
//! `a < b` is `a + 1 ≤ b` in `ℕ` and `ℤ`.

use rustc_hash::FxHashMap;

use crate::limits;
use crate::term::{BinaryOp, Binder, Expr, Relation, Term, Terms, constants, sym};

/// The most β-reductions in one term. An ill-typed term might allow infinitely many.
const MAX_REDUCTIONS: usize = 256;

/// How much is unfolded. Each level includes those before it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Transparency {
    Beta,
    /// `≥`, `>`, `≠` and `→ False`.
    Notations,
    /// `<` between whole numbers, and `Nat.succ`.
    Successors,
}

struct Unfolding {
    level: Transparency,
    reductions: usize,
    done: FxHashMap<Term, Term>,
}

impl Unfolding {
    fn run(terms: &mut Terms, term: Term, level: Transparency) -> Term {
        Self { level, reductions: 0, done: FxHashMap::default() }.term(terms, term, 0)
    }

    fn term(&mut self, terms: &mut Terms, term: Term, depth: usize) -> Term {
        if let Some(&done) = self.done.get(&term) {
            return done;
        }
        let inner = terms.map_items(term, |terms, item, _| self.term(terms, item, depth + 1));
        let unfolded = match terms.view(inner) {
            Expr::Application { head: sym::APPLY } => {
                self.reduce(terms, inner, depth).unwrap_or(inner)
            }
            _ if self.level == Transparency::Beta => inner,
            Expr::Relation { op, ty, left, right } if !terms.has_unknown(ty) => match op {
                Relation::Ge => terms.relation(Relation::Le, ty, right, left),
                Relation::Gt => terms.relation(Relation::Lt, ty, right, left),
                Relation::Ne => {
                    let equation = terms.relation(Relation::Eq, ty, left, right);
                    terms.not(equation)
                }
                _ => inner,
            },
            Expr::Arrow { domain, codomain: sym::FALSE } => terms.not(domain),
            _ => inner,
        };
        let unfolded = if self.level == Transparency::Successors {
            with_successor(terms, unfolded)
        } else {
            unfolded
        };
        self.done.insert(term, unfolded);
        unfolded
    }

    fn reduce(&mut self, terms: &mut Terms, redex: Term, depth: usize) -> Option<Term> {
        self.reductions += 1;
        let reduct = (self.reductions <= MAX_REDUCTIONS).then(|| terms.reduce(redex))??;
        let fits = depth + terms.depth(reduct) <= limits::NESTING
            && terms.size(reduct) <= limits::GROWN_SIZE;
        fits.then(|| self.term(terms, reduct, depth + 1))
    }
}

/// Rewrites `a < b` to `a + 1 ≤ b` for whole numbers, `Nat.succ a` to `a + 1`, and `2 + 1` to `3`.
fn with_successor(terms: &mut Terms, term: Term) -> Term {
    let successor = |terms: &mut Terms, ty, a| match terms.spelled_value(a) {
        Some((value, _)) => terms.numeral(&(value + 1u32).to_string(), ty),
        None => {
            let one = terms.numeral("1", ty);
            terms.binary(BinaryOp::Add, ty, a, one)
        }
    };
    match terms.view(term) {
        Expr::Relation { op: Relation::Lt, ty: ty @ (sym::NAT | sym::INT), left, right } => {
            let next = successor(terms, ty, left);
            terms.relation(Relation::Le, ty, next, right)
        }
        Expr::Binary { op: BinaryOp::Add, ty: ty @ (sym::NAT | sym::INT), left, right }
            if terms.as_numeral(right).is_some_and(|(digits, _)| terms.text(digits) == "1") =>
        {
            successor(terms, ty, left)
        }
        Expr::Application { .. }
            if let Some([n]) = terms.arguments_of(constants::NAT_SUCC, term) =>
        {
            successor(terms, sym::NAT, n)
        }
        _ => term,
    }
}

/// `term` with its applied `λ`s reduced.
pub(crate) fn reduced(terms: &mut Terms, term: Term) -> Term {
    if terms.has_binder(term) { Unfolding::run(terms, term, Transparency::Beta) } else { term }
}

/// `term` reduced, and with `≤`, `<` and `¬` for the notations that mean them.
pub(crate) fn unfolded(terms: &mut Terms, term: Term) -> Term {
    Unfolding::run(terms, term, Transparency::Notations)
}

/// The one spelling of all the terms that are [equal by definition](is_def_eq).
pub(crate) fn by_definition(terms: &mut Terms, term: Term) -> Term {
    Unfolding::run(terms, term, Transparency::Successors)
}

/// Whether two terms are equal by definition, as far as that is known here.
pub(crate) fn is_def_eq(terms: &mut Terms, a: Term, b: Term) -> bool {
    terms.same(a, b) || {
        let (a, b) = (by_definition(terms, a), by_definition(terms, b));
        terms.same(a, b)
    }
}

/// A `∀`, `→`, `¬` or `≠` as a binder. Its head is [`sym::ARROW`] if it binds nothing.
pub(crate) fn as_pi(terms: &mut Terms, term: Term) -> Option<Binder> {
    let (ty, body) = match terms.view(term) {
        Expr::Forall(binder) => return Some(binder),
        Expr::Arrow { domain, codomain } => (domain, terms.shift(codomain, 1)),
        Expr::Not(premise) => (premise, sym::FALSE),
        Expr::Relation { op: Relation::Ne, ty, left, right } if !terms.has_unknown(ty) => {
            (terms.relation(Relation::Eq, ty, left, right), sym::FALSE)
        }
        _ => return None,
    };
    Some(Binder { head: sym::ARROW, name: sym::HOLE, ty, body })
}

/// The two sides of an `=` or an `↔`.
pub(crate) fn as_equation(terms: &Terms, term: Term) -> Option<[Term; 2]> {
    match terms.view(term) {
        Expr::Relation { op: Relation::Eq, left, right, .. } | Expr::Iff(left, right) => {
            Some([left, right])
        }
        _ => None,
    }
}
