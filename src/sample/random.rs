//! Draws random elements of a type.

use fastrand::Rng;
use num_rational::BigRational;

use super::domain::Domain;
use super::evaluate::Evaluator;
use super::{Assignment, Value, plain_name};
use crate::term::sym::{ARROW, INT, NAT};
use crate::term::{Term, Terms};

/// A type is given up after so many draws that are not its elements. Most integers are not in `ℤˣ`.
const ATTEMPTS: usize = 24;
/// The most arguments of a random function, and so the deepest nesting of its table.
const ARITY: usize = 4;

impl Assignment {
    /// Values of magnitude up to `size` for the variables, each given with its type.
    /// A variable of a type that cannot be sampled stays without one.
    pub fn random(terms: &Terms, vars: &[(Term, Term)], rng: &mut Rng, size: i32) -> Self {
        let mut assignment = Self::default();
        vars.iter().for_each(|&variable| _ = assignment.draw(terms, variable, rng, size));
        assignment
    }

    /// Gives one more variable a random value, if its type can be sampled.
    pub(super) fn draw(
        &mut self,
        terms: &Terms,
        (variable, ty): (Term, Term),
        rng: &mut Rng,
        size: i32,
    ) -> Option<()> {
        let value =
            Draw { evaluator: Evaluator::new(terms, self), rng, size }.element(ty, ARITY)?;
        self.0.push((variable, value));
        Some(())
    }
}

struct Draw<'a> {
    evaluator: Evaluator<'a>,
    rng: &'a mut Rng,
    size: i32,
}

impl Draw<'_> {
    /// A random element of `ty`. `depth` bounds the nesting of functions and subtypes.
    fn element(&mut self, ty: Term, depth: usize) -> Option<Value> {
        let terms = self.evaluator.terms;
        let is_named = |head, name| plain_name(terms, head).is_some_and(|plain| plain == name);
        match *terms.items(ty) {
            [ARROW, from, to] => {
                let depth = depth.checked_sub(1)?;
                // Arguments are compared with `==`, which functions and sets of them do not obey.
                self.evaluator.domain(from)?;
                let keys = self.several(from, depth)?;
                let row = |key| Some((key, self.element(to, depth)?));
                let table = keys.into_iter().map(row).collect::<Option<_>>()?;
                Some(Value::Function(table, Box::new(self.element(to, depth)?)))
            }
            [head, element] if is_named(head, "finset") => {
                self.evaluator.domain(element)?;
                self.several(element, depth).map(Value::Finset)
            }
            [head, base, predicate] if is_named(head, "subtype") => {
                let depth = depth.checked_sub(1)?;
                (0..ATTEMPTS).find_map(|_| {
                    let value = self.element(base, depth)?;
                    let holds = self.evaluator.apply(predicate, std::slice::from_ref(&value))?;
                    holds.truth()?.then_some(value)
                })
            }
            _ => {
                let domain = self.evaluator.domain(ty)?;
                (0..ATTEMPTS)
                    .find_map(|_| self.near(&domain).filter(|value| domain.contains(value)))
            }
        }
    }

    /// A few distinct elements, in order.
    fn several(&mut self, ty: Term, depth: usize) -> Option<Vec<Value>> {
        let count = self.rng.i32(0..=self.size.min(4));
        let mut elements: Vec<_> =
            (0..count).map(|_| self.element(ty, depth)).collect::<Option<_>>()?;
        elements.sort();
        elements.dedup();
        Some(elements)
    }

    /// A value of the right kind for `domain`. It need not be an element: for `ℕ` it may be negative.
    fn near(&mut self, domain: &Domain) -> Option<Value> {
        Some(match domain {
            Domain::Prop => Value::Truth(self.rng.bool()),
            Domain::Extended(_) | Domain::EReal if self.rng.u8(..6) == 0 => Value::Top,
            Domain::EReal if self.rng.u8(..6) == 0 => Value::Bottom,
            Domain::Adjoined(_, end) if self.rng.u8(..6) == 0 => end.clone(),
            Domain::Ordered(NAT | INT) | Domain::Extended(NAT) | Domain::Positive => {
                Value::whole(self.integer())
            }
            Domain::Ordered(_) | Domain::Extended(_) | Domain::EReal => {
                Value::Number(self.fraction())
            }
            Domain::Complex if self.rng.bool() => Value::Number(self.fraction()),
            Domain::Complex => Value::complex(self.fraction(), self.fraction()),
            Domain::ZMod(_) | Domain::Fin(_) => domain.whole(&self.integer().into())?,
            Domain::Units(base) | Domain::Adjoined(base, _) => self.near(base)?,
            Domain::Subtype(_) => return None,
        })
    }

    fn integer(&mut self) -> i32 {
        self.rng.i32(-self.size..=self.size)
    }

    fn fraction(&mut self) -> BigRational {
        let denominator = if self.rng.bool() { 1 } else { self.rng.i32(1..=self.size.max(1)) };
        BigRational::new(self.integer().into(), denominator.into())
    }
}
