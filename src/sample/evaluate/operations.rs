//! Arithmetic and calls of functions: where Lean gives junk values, and what is exact instead.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::Signed;

use super::Evaluator;
use crate::sample::domain::Domain;
use crate::sample::{Junk, Semantics, Value, functions, plain_name};
use crate::term::sym::{INT, NAT, NNRAT, NNREAL, RAT};
use crate::term::{BinaryOp, Relation, Term, UnaryOp};

/// Large numbers are slow, so this many bits of a result count as one more step.
const BITS_PER_STEP: u64 = 16;

impl Evaluator<'_> {
    /// Records that `term` gives a junk value in Lean. True if it is to be done exactly instead.
    fn meets_junk(&mut self, term: Term, junk: Junk) -> bool {
        if !self.trace.junk.contains(&(term, junk)) {
            self.trace.junk.push((term, junk));
        }
        let is_exact = self.semantics == Semantics::Without(junk);
        self.exact_results += usize::from(is_exact);
        is_exact
    }

    /// The domain of `ty`, or a larger one if an exact operation has put an operand outside it.
    fn domain_for(&mut self, ty: Term, operands: &[&Value]) -> Option<Domain> {
        let domain = self.domain(ty)?;
        if self.exact_results == 0 || operands.iter().all(|operand| domain.contains(operand)) {
            return Some(domain);
        }
        let are_whole = operands.iter().all(|operand| operand.integer().is_some());
        match domain {
            Domain::Ordered(NAT | INT) | Domain::Fin(_) if are_whole => Some(Domain::Ordered(INT)),
            Domain::Ordered(_) => Some(Domain::Ordered(RAT)),
            _ => None,
        }
    }

    /// `result`, after the work for its size is counted. `None` once the steps run out.
    fn counted(&mut self, result: Value) -> Option<Value> {
        self.trace.spend((result.bits() / BITS_PER_STEP) as usize)?;
        Some(result)
    }

    pub(super) fn cast(&mut self, from: Term, to: Term, operand: Term) -> Option<Value> {
        let (from, to) = (self.domain(from)?, self.domain(to)?);
        let value = self.value(operand)?;
        if self.exact_results > 0 && !from.contains(&value) {
            return matches!(to, Domain::Ordered(_) | Domain::Complex).then_some(value);
        }
        from.cast(&to, value)
    }

    pub(super) fn unary(&mut self, term: Term, op: UnaryOp, ty: Term, a: Term) -> Option<Value> {
        let a = self.value(a)?;
        if op == UnaryOp::Inv && a.is_zero() {
            self.meets_junk(term, Junk::ZeroDivisor);
        }
        self.domain_for(ty, &[&a])?.unary(op.into(), &a)
    }

    /// `a op b` in `ty`. A junk value is blamed on `term`.
    pub(super) fn binary(
        &mut self,
        term: Term,
        op: BinaryOp,
        ty: Term,
        [a, b]: [&Value; 2],
    ) -> Option<Value> {
        let mut domain = self.domain_for(ty, &[a, b])?;
        let junk = match (op, &domain) {
            (BinaryOp::Div | BinaryOp::Mod, _) if b.is_zero() => Some(Junk::ZeroDivisor),
            (BinaryOp::Div, Domain::Ordered(NAT | INT)) => {
                (!a.integer()?.is_multiple_of(b.integer()?)).then_some(Junk::Quotient)
            }
            (BinaryOp::Sub, Domain::Ordered(NAT | NNRAT | NNREAL) | Domain::Fin(_)) => {
                (a < b).then_some(Junk::Difference)
            }
            _ => None,
        };
        if junk.is_some_and(|junk| self.meets_junk(term, junk)) {
            domain = Domain::Ordered(RAT);
        }
        self.counted(domain.binary(op.into(), a, b)?)
    }

    pub(super) fn power(&mut self, ty: Term, base: Term, exponent: Term) -> Option<Value> {
        let exact_before = self.exact_results;
        let (base, exponent) = (self.value(base)?, self.value(exponent)?);
        let mut domain = self.domain_for(ty, &[&base])?;
        let exponent = exponent.integer()?;
        if self.exact_results > exact_before && matches!(domain, Domain::Ordered(_)) {
            domain = Domain::Ordered(RAT);
        }
        self.counted(domain.power(&base, exponent)?)
    }

    pub(super) fn relate(&mut self, op: Relation, ty: Term, a: Term, b: Term) -> Option<bool> {
        self.domain(ty)?;
        let (a, b) = (self.value(a)?, self.value(b)?);
        let domain = self.domain_for(ty, &[&a, &b])?;
        let divides_fractions = op == Relation::Dvd && ty != RAT && domain == Domain::Ordered(RAT);
        domain.relate(op.into(), &a, &b).filter(|_| !divides_fractions)
    }

    /// The value of `term`, which applies a constant.
    pub(super) fn call(&mut self, term: Term) -> Option<Value> {
        let terms = self.terms;
        let arguments = terms.arguments(term);
        let name = plain_name(terms, terms.head(term))?;
        // The types come first, and the first of them is the one that the function is at.
        let domain = self.domain(*arguments.first()?);
        let types = arguments.iter().take_while(|&&it| self.domain(it).is_some()).count();
        let values = self.arguments(&arguments[types..])?;
        let result = functions::call(&name, domain.as_ref(), &values)?;
        if let [Value::Number(x)] = &values[..]
            && x.is_negative()
        {
            let exact = match name.as_str() {
                "nat.floor" => x.floor(),
                "nat.ceil" if x.ceil().to_integer() < BigInt::ZERO => x.ceil(),
                "int.tonat" | "real.tonnreal" => x.clone(),
                "real.sqrt" => {
                    self.meets_junk(term, Junk::NegativeRoot);
                    return Some(result);
                }
                _ => return Some(result),
            };
            if self.meets_junk(term, Junk::Clamp) {
                return Some(Value::Number(exact));
            }
        }
        self.counted(result)
    }
}
