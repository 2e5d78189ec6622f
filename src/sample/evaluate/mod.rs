//! Gives a term its value under an assignment of its variables.

mod sets;

use num_bigint::BigInt;
use num_traits::Zero;

use super::domain::Domain;
use super::{Value, functions, plain_name};
use crate::limits;
use crate::term::sym::*;
use crate::term::{Kind, Term, Terms};

/// The values of a goal's or a lemma's variables.
#[derive(Clone, Debug, Default)]
pub(crate) struct Assignment(pub Vec<(Term, Value)>);

impl Assignment {
    /// The value of `term`, where it can be computed exactly.
    pub fn evaluate(&self, terms: &Terms, term: Term) -> Option<Value> {
        Evaluator::new(terms, self).value(term)
    }

    /// The values of both terms, if the conditions hold and `==` can tell whether they are equal.
    pub fn comparable(
        &self,
        terms: &Terms,
        conditions: &[Term],
        [left, right]: [Term; 2],
    ) -> Option<(Value, Value)> {
        let value = |term| self.evaluate(terms, term).filter(|v| !matches!(v, Value::Function(..)));
        conditions.iter().all(|&it| value(it) == Some(Value::Truth(true))).then_some(())?;
        Some((value(left)?, value(right)?))
    }
}

pub(super) struct Evaluator<'a> {
    pub terms: &'a Terms,
    assignment: &'a Assignment,
    /// The values of the bound variables, innermost last.
    bound: Vec<Value>,
    steps: usize,
}

impl<'a> Evaluator<'a> {
    pub fn new(terms: &'a Terms, assignment: &'a Assignment) -> Self {
        Self { terms, assignment, bound: Vec::new(), steps: 0 }
    }

    pub fn domain(&mut self, ty: Term) -> Option<Domain> {
        if NUMBER_TYPES.contains(&ty) {
            return Some(Domain::of_number_type(ty));
        }
        let arguments = self.terms.items(ty).get(1..).unwrap_or_default();
        Some(match (plain_name(self.terms, self.terms.head(ty))?.as_str(), arguments) {
            ("prop" | "bool", []) => Domain::Prop,
            ("nnrat", []) => Domain::Ordered(NNRAT),
            ("ℕ∞" | "enat", []) => Domain::Extended(NAT),
            ("ℕ+" | "pnat", []) => Domain::Positive,
            ("zmod", &[n]) => Domain::ZMod(self.positive(n)?),
            ("fin", &[n]) => Domain::Fin(self.positive(n)?),
            ("units", &[base]) => Domain::Units(Box::new(self.domain(base)?)),
            ("ereal", []) => Domain::EReal,
            ("withbot", &[base]) => self.domain(base)?.adjoin(Value::Bottom)?,
            ("withtop", &[base]) => self.domain(base)?.adjoin(Value::Top)?,
            ("subtype", &[base, _]) => Domain::Subtype(Box::new(self.domain(base)?)),
            _ => return None,
        })
    }

    fn positive(&mut self, term: Term) -> Option<BigInt> {
        self.value(term)?.integer().filter(|n| **n > BigInt::zero()).cloned()
    }

    fn truth(&mut self, term: Term) -> Option<bool> {
        self.value(term)?.truth()
    }

    pub fn value(&mut self, term: Term) -> Option<Value> {
        self.steps += 1;
        if self.steps > limits::SAMPLE_STEPS {
            return None;
        }
        let terms = self.terms;
        match *terms.items(term) {
            [] => self.atom(term),
            [NUMERAL, digits, ty] => self.domain(ty)?.whole(self.atom(digits)?.integer()?),
            [CAST, from, to, a] => self.domain(from)?.cast(&self.domain(to)?, self.value(a)?),
            [ITE, _, p, a, b] => self.truth(p).and_then(|p| self.value(if p { a } else { b })),
            [head @ (NEG | INV | ABS | BIT0 | BIT1), ty, a] => {
                self.domain(ty)?.unary(head, &self.value(a)?)
            }
            [head @ (ADD | SUB | MUL | DIV | MOD | MAX | MIN), ty, a, b] => {
                self.domain(ty)?.binary(head, &self.value(a)?, &self.value(b)?)
            }
            [POW, ty, exponents, a, n] if NUMBER_TYPES.contains(&exponents) => {
                self.domain(ty)?.power(&self.value(a)?, self.value(n)?.integer()?)
            }
            [SMUL, scalars, ty, s, a] => {
                self.domain(ty)?.scale(&self.domain(scalars)?, self.value(s)?, &self.value(a)?)
            }
            [head @ (SUM | PRODUCT), ty, _, set, function] => self.fold(head, ty, set, function),
            [APPLY, function, ref arguments @ ..] => {
                let arguments = self.values(arguments)?;
                self.apply(function, &arguments)
            }
            [head, ref arguments @ ..] if terms.kind(head) != Kind::Const => {
                let arguments = self.values(arguments)?;
                self.apply(head, &arguments)
            }
            [NOT | AND | OR | IFF | ARROW | FORALL | EXISTS, ..]
            | [EQ | NE | LT | LE | GT | GE | DVD, ..] => self.decide(term).map(Value::Truth),
            [head, _, _, set, element] if terms.text(head) == "Membership.mem" => {
                let element = self.value(element)?;
                sets::contains(self, set, &element).map(Value::Truth)
            }
            [head, _, predicate, set] if terms.text(head) == "Finset.filter" => {
                sets::filter(self, predicate, set)
            }
            [head, first, ..] => {
                let (name, domain) = (plain_name(terms, head)?, self.domain(first));
                // The types come first, and the first of them is the one that the function is at.
                let arguments = &terms.items(term)[1..];
                let types = arguments.iter().take_while(|&&it| self.domain(it).is_some()).count();
                let arguments = &arguments[types..];
                functions::call(&name, domain.as_ref(), &self.values(arguments)?)
            }
            [_] => None,
        }
    }

    fn values(&mut self, terms: &[Term]) -> Option<Vec<Value>> {
        terms.iter().map(|&term| self.value(term)).collect()
    }

    fn atom(&self, term: Term) -> Option<Value> {
        match self.terms.kind(term) {
            Kind::Digits => Some(Value::whole(self.terms.digits_value(term))),
            Kind::Var(index) => self.bound.iter().rev().nth(index as usize).cloned(),
            Kind::Const if term == TRUE || term == FALSE => Some(Value::Truth(term == TRUE)),
            Kind::Const => functions::call(&plain_name(self.terms, term)?, None, &[]),
            _ => self.assignment.0.iter().find(|(var, _)| *var == term).map(|(_, v)| v.clone()),
        }
    }

    /// Applies a `λ`, or a term whose value is a function.
    pub fn apply(&mut self, function: Term, arguments: &[Value]) -> Option<Value> {
        match (self.terms.as_lambda(function), arguments) {
            (Some(lambda), [first, rest @ ..]) => {
                self.under(first.clone(), |this| this.apply(lambda.body, rest))
            }
            _ => arguments.iter().try_fold(self.value(function)?, |f, argument| f.apply(argument)),
        }
    }

    fn under<T>(&mut self, value: Value, work: impl FnOnce(&mut Self) -> T) -> T {
        self.bound.push(value);
        let result = work(self);
        self.bound.pop();
        result
    }

    fn fold(&mut self, head: Term, ty: Term, set: Term, function: Term) -> Option<Value> {
        let (domain, Value::Finset(elements)) = (self.domain(ty)?, self.value(set)?) else {
            return None;
        };
        let (empty, operation) = domain.empty(head)?;
        elements.into_iter().try_fold(empty, |total, element| {
            domain.binary(operation, &total, &self.apply(function, &[element])?)
        })
    }

    fn decide(&mut self, term: Term) -> Option<bool> {
        match *self.terms.items(term) {
            [NOT, p] => Some(!self.truth(p)?),
            [AND, p, q] => Some(self.truth(p)? && self.truth(q)?),
            [OR, p, q] => Some(self.truth(p)? || self.truth(q)?),
            [ARROW, p, q] => Some(!self.truth(p)? || self.truth(q)?),
            [IFF, p, q] => Some(self.truth(p)? == self.truth(q)?),
            [FORALL, _, ty, body] => {
                let fails = |this: &mut Self, x| this.under(x, |this| Some(!this.truth(body)?));
                self.exists(ty, fails).map(|found| !found)
            }
            [EXISTS, ty, p] => self.exists(ty, |this, x| this.apply(p, &[x])?.truth()),
            [head @ (EQ | NE | LT | LE | GT | GE | DVD), ty, a, b] => {
                self.domain(ty)?.relate(head, &self.value(a)?, &self.value(b)?)
            }
            _ => None,
        }
    }

    /// Searches a finite type through. In an infinite one, only a witness settles the question.
    fn exists(
        &mut self,
        ty: Term,
        mut wanted: impl FnMut(&mut Self, Value) -> Option<bool>,
    ) -> Option<bool> {
        let domain = self.domain(ty)?;
        let (elements, complete) = match domain.modulus() {
            Some(n) => (functions::interval(&BigInt::zero(), n)?, true),
            None => {
                (Value::Finset((-2..=3).filter_map(|k| domain.whole(&k.into())).collect()), false)
            }
        };
        let Value::Finset(elements) = elements else { return None };
        for element in elements {
            if wanted(self, element)? {
                return Some(true);
            }
        }
        complete.then_some(false)
    }
}
