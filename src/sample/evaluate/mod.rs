//! Gives a term its value under an assignment of its variables.
//!
//! At `n = 3`, the sum `∑ i ∈ Finset.range n, (i - 1)` is `0 + 0 + 1`. The evaluator records in its
//! [`Trace`] that `i - 1` gave a junk value on the way. With [`Semantics::Without`] it does such
//! operations exactly instead, and finds `-1 + 0 + 1`.

mod logic;
mod operations;
mod sets;

use num_bigint::BigInt;
use num_traits::Zero;

use super::domain::Domain;
use super::{Semantics, Trace, Value, functions, plain_name};
use crate::limits;
use crate::term::sym::*;
use crate::term::{BigOp, BinaryOp, Expr, Kind, Term, Terms, constants};

/// The values of a goal's or a lemma's variables.
#[derive(Clone, Debug, Default)]
pub(crate) struct Assignment(pub Vec<(Term, Value)>);

impl Assignment {
    /// The value of `term`, where it can be computed exactly.
    pub fn evaluate(&self, terms: &Terms, term: Term) -> Option<Value> {
        Evaluator::new(terms, self).value(term)
    }

    /// The truth value of `proposition`, where it can be computed in the steps that `trace` has left.
    pub fn decide(
        &self,
        terms: &Terms,
        proposition: Term,
        semantics: Semantics,
        trace: &mut Trace,
    ) -> Option<bool> {
        let lent = std::mem::replace(trace, Trace::new(0));
        let mut evaluator = Evaluator { semantics, trace: lent, ..Evaluator::new(terms, self) };
        let truth = evaluator.truth(proposition);
        *trace = evaluator.trace;
        truth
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
    bound: Vec<Option<Value>>,
    semantics: Semantics,
    /// How many operations were done exactly, where Lean would have truncated.
    exact_results: usize,
    trace: Trace,
}

impl<'a> Evaluator<'a> {
    pub fn new(terms: &'a Terms, assignment: &'a Assignment) -> Self {
        Self {
            terms,
            assignment,
            bound: Vec::new(),
            semantics: Semantics::Lean,
            exact_results: 0,
            trace: Trace::new(limits::SAMPLE_STEPS),
        }
    }

    /// The domain of the type `ty`, if its elements can be computed with.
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

    pub fn value(&mut self, term: Term) -> Option<Value> {
        self.trace.spend(1)?;
        let terms = self.terms;
        match terms.view(term) {
            Expr::Constant | Expr::Local | Expr::Meta(_) | Expr::Bound(_) | Expr::Digits => {
                self.atom(term)
            }
            Expr::Numeral { digits, ty } => self.domain(ty)?.whole(self.atom(digits)?.integer()?),
            Expr::Cast { from, to, operand } => self.cast(from, to, operand),
            Expr::Ite { condition, then, otherwise, .. } => {
                let branch = if self.truth(condition)? { then } else { otherwise };
                self.value(branch)
            }
            Expr::Unary { op, ty, operand } => self.unary(term, op, ty, operand),
            Expr::Binary { op, ty, left, right } => {
                let operands = [&self.value(left)?, &self.value(right)?];
                self.binary(term, op, ty, operands)
            }
            Expr::Pow { ty, exponent_ty, base, exponent } => {
                NUMBER_TYPES.contains(&exponent_ty).then(|| self.power(ty, base, exponent))?
            }
            Expr::SMul { scalar_ty, ty, scalar, operand } => {
                let [scalar, operand] = self.arguments(&[scalar, operand])?.try_into().ok()?;
                self.domain(ty)?.scale(&self.domain(scalar_ty)?, scalar, &operand)
            }
            Expr::Big { op, ty, set, function, .. } => self.fold(term, op, ty, set, function),
            Expr::Not(_)
            | Expr::And(..)
            | Expr::Or(..)
            | Expr::Iff(..)
            | Expr::Arrow { .. }
            | Expr::Forall(_)
            | Expr::Exists { .. }
            | Expr::Relation { .. } => self.decide(term).map(Value::Truth),
            Expr::Application { head } => self.application(term, head),
            Expr::Lambda(_)
            | Expr::CastToFunction { .. }
            | Expr::CastToSort { .. }
            | Expr::Ascription { .. }
            | Expr::Proof => None,
        }
    }

    fn application(&mut self, term: Term, head: Term) -> Option<Value> {
        let terms = self.terms;
        if let Some([_, _, set, element]) = terms.arguments_of(constants::MEM, term) {
            let element = self.arguments(&[element])?.pop()?;
            return sets::contains(self, set, &element).map(Value::Truth);
        }
        if let Some([_, predicate, set]) = terms.arguments_of(constants::FINSET_FILTER, term) {
            return sets::filter(self, predicate, set);
        }
        let (function, arguments) = match terms.arguments(term) {
            [function, arguments @ ..] if head == APPLY => (*function, arguments),
            // A bundled function, such as `⇑Real.nnabs x`.
            [_, function, arguments @ ..] if head == CAST_FN => {
                let name = plain_name(terms, *function)?;
                return functions::call(&name, None, &self.arguments(arguments)?);
            }
            _ if terms.kind(head) == Kind::Const => return self.call(term),
            arguments => (head, arguments),
        };
        let arguments = self.arguments(arguments)?;
        self.apply(function, &arguments)
    }

    /// The values of a function's arguments. One that was computed exactly may lie outside the type
    /// that the function takes, so then there are none.
    fn arguments(&mut self, arguments: &[Term]) -> Option<Vec<Value>> {
        let exact_before = self.exact_results;
        let values = arguments.iter().map(|&term| self.value(term)).collect::<Option<_>>()?;
        (self.exact_results == exact_before).then_some(values)
    }

    fn atom(&self, term: Term) -> Option<Value> {
        match self.terms.kind(term) {
            Kind::Digits => Some(Value::whole(self.terms.digits_value(term))),
            Kind::Var(index) => self.bound.iter().rev().nth(index as usize)?.clone(),
            Kind::Const if term == TRUE || term == FALSE => Some(Value::Truth(term == TRUE)),
            Kind::Const => functions::call(&plain_name(self.terms, term)?, None, &[]),
            _ => self.assignment.0.iter().find(|(var, _)| *var == term).map(|(_, v)| v.clone()),
        }
    }

    /// Applies a `λ`, or a term whose value is a function.
    pub fn apply(&mut self, function: Term, arguments: &[Value]) -> Option<Value> {
        match (self.terms.as_lambda(function), arguments) {
            (Some(lambda), [first, rest @ ..]) => {
                self.under(Some(first.clone()), |this| this.apply(lambda.body, rest))
            }
            _ => arguments.iter().try_fold(self.value(function)?, |f, argument| f.apply(argument)),
        }
    }

    /// Runs `work` under one more binder, whose variable has `value`.
    fn under<T>(&mut self, value: Option<Value>, work: impl FnOnce(&mut Self) -> T) -> T {
        self.bound.push(value);
        let result = work(self);
        self.bound.pop();
        result
    }

    /// The value of `term`, which is a sum or a product.
    fn fold(
        &mut self,
        term: Term,
        op: BigOp,
        ty: Term,
        set: Term,
        function: Term,
    ) -> Option<Value> {
        let (unit, operation) = match op {
            BigOp::Sum => (0, BinaryOp::Add),
            BigOp::Product => (1, BinaryOp::Mul),
        };
        let empty = self.domain(ty)?.whole(&unit.into())?;
        let Value::Finset(elements) = self.value(set)? else { return None };
        elements.into_iter().try_fold(empty, |total, element| {
            let next = self.apply(function, &[element])?;
            self.binary(term, operation, ty, [&total, &next])
        })
    }
}
