//! Elaborates one term by its kind: literals, ascriptions, arrows and binders are here.

use num_bigint::BigUint;

use super::meta::{DECIMAL, NUMERAL, OPAQUE};
use super::pending::Problem;
use super::{Dialect, Elaborator, Typed};
use crate::lean::fault::{Fault, Outcome, Span};
use crate::lean::parse::ast::{Argument, Binder, Brackets, Kind, Syntax};
use crate::limits::{self, deeper};
use crate::term::{Term, sym};
use crate::theory::signatures::Role;

impl<'a> Elaborator<'a> {
    /// The term and its type. `expected` is a hint, which the result need not meet.
    pub(super) fn elaborate(
        &mut self,
        syntax: &Syntax<'a>,
        expected: Option<Term>,
    ) -> Outcome<Typed> {
        self.steps += 8;
        self.within_limits(syntax.span)?;
        let typed = deeper(|| self.by_kind(syntax, expected))?;
        self.bounded(typed.term, syntax.span)?;
        Ok(typed)
    }

    pub(super) fn bounded(&self, term: Term, span: Span) -> Outcome<()> {
        self.within_limits(span)?;
        if self.terms.depth(term) > limits::NESTING {
            return Err(Fault::too_deep(span));
        }
        if self.terms.size(term) > limits::GROWN_SIZE {
            let cause = format!("the term has more nodes than the limit of {}", limits::GROWN_SIZE);
            return Err(Fault::limit(span, cause));
        }
        Ok(())
    }

    /// The term at type `ty`, with a cast if it needs one.
    pub(super) fn check(&mut self, syntax: &Syntax<'a>, ty: Term) -> Outcome<Term> {
        let value = self.elaborate(syntax, Some(ty))?;
        self.ensure(value, ty, syntax.span)
    }

    /// A type or a proposition, with its sort.
    pub(super) fn elaborate_type(&mut self, syntax: &Syntax<'a>) -> Outcome<Typed> {
        let expected = matches!(syntax.kind, Kind::Cast(_)).then_some(sym::TYPE);
        let value = self.elaborate(syntax, expected)?;
        let sort = self.resolve(value.ty);
        if self.unknown(sort).is_some_and(|marks| marks & OPAQUE == 0) {
            let term = self.ensure(value, sym::TYPE, syntax.span)?;
            return Ok(Typed { term, ty: sym::TYPE });
        }
        if matches!(sort, sym::PROP | sym::TYPE) || self.is_opaque(sort) {
            return Ok(Typed { ty: sort, ..value });
        }
        self.cast_to_type(value, syntax.span)
    }

    fn by_kind(&mut self, syntax: &Syntax<'a>, expected: Option<Term>) -> Outcome<Typed> {
        let span = syntax.span;
        match &syntax.kind {
            Kind::Apply(head, arguments) => self.application(head, arguments, expected, span),
            Kind::Name(_) | Kind::Explicit(_) | Kind::Global(_) | Kind::Field(..) => {
                self.application(syntax, &[], expected, span)
            }
            Kind::Arithmetic(..) | Kind::Negate(_) | Kind::Power(..) | Kind::Scale(..) => {
                self.operations(syntax, expected)
            }
            Kind::Relation(symbol, left, right) => self.relation(symbol, left, right, span),
            Kind::Number(digits) => self.number(digits, expected, span),
            Kind::Decimal(text) => self.decimal(text, expected, span),
            Kind::Hole => {
                Ok(Typed { term: self.fresh(0), ty: expected.unwrap_or_else(|| self.fresh(0)) })
            }
            Kind::Proof => Err(Fault::new(span, "a value is left out or given by a tactic")
                .hint("write the value itself; in Lean, `set_option pp.deepTerms true` prints it")),
            Kind::Ascribe(value, Some(ty)) => {
                let start = self.pending.len();
                let ty = self.elaborate_type(ty)?.term;
                self.resume(start)?;
                Ok(Typed { term: self.check(value, ty)?, ty })
            }
            Kind::Ascribe(value, None) => {
                let start = self.snapshot();
                let value = self.elaborate(value, None)?;
                self.settle(start, span).map(|()| value)
            }
            Kind::Forall(binder, body) => self.forall(binder, |this| this.elaborate_type(body)),
            Kind::Lambda(binder, body) => self.lambda(binder, body, expected),
            Kind::Let(name, value, body) => {
                let (value, around) = (self.elaborate(value, None)?, self.innermost);
                let index = self.push_local(name, value.ty, Role::Value);
                self.locals[index].term = value.term;
                let body = self.elaborate(body, expected);
                self.innermost = around;
                body
            }
            Kind::Match(name, body) => {
                let ty = expected.unwrap_or_else(|| self.fresh(0));
                let matched = self.find_local(name, span)?.map_or(ty, |local| local.ty);
                if self.unknown(matched).is_none() {
                    return self.elaborate(body, expected);
                }
                Ok(Typed {
                    term: self.postpone(Problem::Body(body.clone()), ty, matched, span),
                    ty,
                })
            }
            Kind::CastToFunction(value) => {
                let value = self.elaborate(value, None)?;
                self.cast_to_function(value, span)
            }
            Kind::CastToType(value) => {
                let value = self.elaborate(value, None)?;
                self.cast_to_type(value, span)
            }
            Kind::Cast(_) | Kind::BareCast | Kind::Anonymous(_) => {
                let ty = expected.unwrap_or_else(|| self.fresh(0));
                let term = match self.unknown(ty) {
                    Some(_) => self.postpone(Problem::Term(syntax.clone()), ty, ty, span),
                    None => self.at_known_type(syntax, ty)?,
                };
                Ok(Typed { term, ty })
            }
        }
    }

    /// One of the terms that wait for their expected type.
    pub(super) fn at_known_type(&mut self, syntax: &Syntax<'a>, ty: Term) -> Outcome<Term> {
        let span = syntax.span;
        match &syntax.kind {
            Kind::Cast(operand) => {
                let start = self.pending.len();
                let operand = self.elaborate(operand, None)?;
                self.resume(start)?;
                self.written_cast(operand, ty, span)
            }
            Kind::Anonymous(fields) => self.anonymous(fields, ty, span),
            _ => {
                let Some(function) = self.as_function_type(ty) else {
                    let fault = Fault::new(span, "the type of this `(↑)` is not known");
                    return Err(fault.hint("give it, as in `((↑) : ℕ → ℝ)`"));
                };
                let mut ends = [function.ty, function.body].into_iter();
                if let Some(end) = ends.find(|&end| self.unknown(end).is_some()) {
                    return Ok(self.postpone(Problem::Term(syntax.clone()), ty, end, span));
                }
                let around = self.innermost;
                let index = self.push_local("_", function.ty, Role::Value);
                self.innermost = around;
                let variable = Typed { term: self.locals[index].term, ty: function.ty };
                let to = self.enter(function, variable.term);
                let body = self.written_cast(variable, to, span)?;
                Ok(self.bind(sym::LAMBDA, variable.term, variable.ty, body))
            }
        }
    }

    fn anonymous(&mut self, fields: &[Argument<'a>], ty: Term, span: Span) -> Outcome<Term> {
        let constructor =
            self.namespace_of(ty).and_then(|name| self.env.named(&format!("{name}.mk")));
        let value = match constructor {
            Some(constructor) => self.apply_constant(constructor, fields.into(), Some(ty), span)?,
            None => {
                let head = self.opaque_head("⟨⟩", span)?;
                self.apply_opaque(head, fields)?
            }
        };
        self.ensure(value, ty, span)
    }

    /// The type of a literal: the expected one, or one that is still to be found.
    fn literal_type(&mut self, expected: Option<Term>, marks: u8, span: Span) -> Outcome<Term> {
        let ty = expected.unwrap_or_else(|| self.fresh(0));
        if matches!(self.resolve(ty), sym::PROP | sym::TYPE) {
            return Err(Fault::new(span, "a numeral is neither a proposition nor a type"));
        }
        self.mark(ty, marks);
        Ok(ty)
    }

    fn number(&mut self, text: &str, expected: Option<Term>, span: Span) -> Outcome<Typed> {
        within_digit_limit(text, span)?;
        let ty = self.literal_type(expected, NUMERAL, span)?;
        let radix = match text.as_bytes().get(1) {
            Some(b'x') => 16,
            Some(b'o') => 8,
            Some(b'b') => 2,
            _ => return Ok(Typed { term: self.terms.numeral(&text.replace('_', ""), ty), ty }),
        };
        let value = BigUint::parse_bytes(&text.as_bytes()[2..], radix);
        let value = value.ok_or_else(|| Fault::new(span, "this is not a numeral"))?;
        Ok(Typed { term: self.terms.numeral(&value.to_string(), ty), ty })
    }

    /// `1.25` is `OfScientific.ofScientific 125 true 2`, as in Lean.
    fn decimal(&mut self, text: &str, expected: Option<Term>, span: Span) -> Outcome<Typed> {
        within_digit_limit(text, span)?;
        let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let exponent: i32 =
            exponent.parse().map_err(|_| Fault::new(span, "the exponent is too large"))?;
        let places = mantissa.split_once('.').map_or(0, |(_, fraction)| fraction.len());
        let exponent = i64::from(exponent) - places as i64;
        let ty = self.literal_type(expected, DECIMAL, span)?;
        let items = [
            self.terms.constant("OfScientific.ofScientific"),
            ty,
            self.terms.numeral(&mantissa.replace(['.', '_'], ""), sym::NAT),
            self.terms.constant(if exponent < 0 { "Bool.true" } else { "Bool.false" }),
            self.terms.numeral(&exponent.unsigned_abs().to_string(), sym::NAT),
        ];
        Ok(Typed { term: self.terms.list(&items), ty })
    }

    pub(super) fn forall(
        &mut self,
        binder: &Binder<'a>,
        body: impl FnOnce(&mut Self) -> Outcome<Typed>,
    ) -> Outcome<Typed> {
        let (domain, around) = (self.binder_type(binder)?, self.innermost);
        if binder.name == "_" && binder.brackets != Brackets::Instance {
            let body = body(self)?;
            return Ok(Typed {
                term: self.terms.list(&[sym::ARROW, domain.term, body.term]),
                ..body
            });
        }
        let index = self.push_typed(binder, domain);
        let body = body(self);
        self.innermost = around;
        let body = body?;
        let term = self.bind(sym::FORALL, self.locals[index].term, domain.term, body.term);
        Ok(Typed { term, ..body })
    }

    fn lambda(
        &mut self,
        binder: &Binder<'a>,
        body: &Syntax<'a>,
        expected: Option<Term>,
    ) -> Outcome<Typed> {
        let (domain, around) = (self.binder_type(binder)?, self.innermost);
        let unfolded = expected.map(|ty| self.as_function(ty).unwrap_or(ty));
        let function = unfolded.and_then(|ty| self.as_function_type(ty));
        let function = function.filter(|function| self.unify(function.ty, domain.term));
        let index = self.push_typed(binder, domain);
        let variable = self.locals[index].term;
        let is_opaque =
            self.dialect != Dialect::Rule && expected.is_some_and(|t| self.is_opaque(t));
        let body = match function {
            Some(function) => {
                let ty = self.enter(function, variable);
                self.check(body, ty).map(|term| Typed { term, ty })
            }
            None if is_opaque => {
                self.mark(domain.term, OPAQUE);
                let ty = self.fresh(OPAQUE);
                self.check(body, ty).map(|term| Typed { term, ty })
            }
            None => self.elaborate(body, None),
        };
        self.innermost = around;
        let body = body?;
        let term = self.bind(sym::LAMBDA, variable, domain.term, body.term);
        let result = self.instantiate(body.ty);
        let ty = self.function_type(Typed { term: variable, ty: domain.term }, result);
        Ok(Typed { term, ty })
    }
}

fn within_digit_limit(text: &str, span: Span) -> Outcome<()> {
    let limit = limits::NUMERAL_DIGITS;
    if text.len() > limit {
        return Err(Fault::limit(
            span,
            format!("a numeral is longer than the limit of {limit} digits"),
        ));
    }
    Ok(())
}
