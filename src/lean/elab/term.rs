//! Elaborates one term by its kind: literals, ascriptions, arrows and binders are here.

use num_bigint::BigUint;

use super::meta::{DECIMAL, Marks, NUMERAL};
use super::pending::Problem;
use super::{Dialect, Elaborator, TypeSource, Typed};
use crate::lean::fault::{Fault, Outcome, Span};
use crate::lean::parse::ast::{Argument, Binder, Brackets, Kind, Syntax};
use crate::limits::{self, deeper};
use crate::term::{Term, constants, sym};
use crate::theory::signatures::{Constant, Role};

impl<'a> Elaborator<'a> {
    /// The term and its type. `expected` is a hint, which the result need not meet.
    pub(super) fn elaborate(
        &mut self,
        syntax: &Syntax<'a>,
        expected: Option<Term>,
    ) -> Outcome<Typed> {
        self.elaborate_for(syntax, expected, TypeSource::Expected)
    }

    /// As [`Self::elaborate`], with the `source` of the expected type.
    fn elaborate_for(
        &mut self,
        syntax: &Syntax<'a>,
        expected: Option<Term>,
        source: TypeSource,
    ) -> Outcome<Typed> {
        self.steps += 8;
        self.within_limits(syntax.span)?;
        let (text, outside) = (
            self.keepable(syntax).map(|it| it.id()),
            (self.keeping.around, self.overloads.misfits),
        );
        self.keeping.around = text.or(self.keeping.around);
        let typed = match text.is_some_and(|text| self.keeping.kept.contains(&text)) {
            true => self.keep(syntax, &[], &[]).map(|value| self.recorded(syntax, value)),
            false => deeper(|| self.by_kind(syntax, expected, source)),
        };
        (self.keeping.around, self.overloads.misfits) = outside;
        let typed = typed.map_err(|fault| fault.within(text))?;
        self.bounded(typed.term, syntax.span)?;
        Ok(typed)
    }

    fn recorded(&mut self, syntax: &Syntax<'a>, value: Typed) -> Typed {
        self.record(syntax, value.term, value.ty, TypeSource::Other);
        value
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

    /// A type or a proposition, with its sort. That of kept text is unknown.
    pub(super) fn elaborate_type(&mut self, syntax: &Syntax<'a>) -> Outcome<Typed> {
        let expected = matches!(syntax.kind, Kind::Cast(_)).then_some(sym::TYPE);
        let value = self.elaborate(syntax, expected)?;
        if self.is_opaque(value.ty) {
            self.unify(value.ty, sym::UNKNOWN);
        }
        match self.resolve(value.ty) {
            sort @ (sym::PROP | sym::TYPE | sym::UNKNOWN) => {
                Ok(Typed { term: self.resolve(value.term), ty: sort })
            }
            sort if self.unknown(sort).is_some() => {
                Ok(Typed { term: self.ensure(value, sym::TYPE, syntax.span)?, ty: sym::TYPE })
            }
            _ => {
                let text = self.keepable(syntax).map(|written| written.id());
                self.cast_to_type(value, syntax.span).map_err(|fault| fault.within(text))
            }
        }
    }

    fn by_kind(
        &mut self,
        syntax: &Syntax<'a>,
        expected: Option<Term>,
        source: TypeSource,
    ) -> Outcome<Typed> {
        let span = syntax.span;
        let value = match &syntax.kind {
            Kind::Arithmetic(..) | Kind::Negate(_) | Kind::Power(..) | Kind::Scale(..) => {
                return self.operations(syntax, expected, source);
            }
            Kind::Relation(symbol, left, right) => {
                return self.relation(syntax, symbol, [left, right]);
            }
            Kind::Forall(binder, body) => {
                return self.forall(syntax, binder, |this| this.elaborate_type(body));
            }
            Kind::Lambda(binder, body) => return self.lambda(syntax, binder, body, expected),
            Kind::Apply(head, arguments) => self.application(head, arguments, expected, span),
            Kind::Name(_)
            | Kind::Explicit(_)
            | Kind::Global(_)
            | Kind::Outer(_)
            | Kind::Field(..)
            | Kind::Dotted(_)
            | Kind::Choice(_) => self.application(syntax, &[], expected, span),
            Kind::Separation(parts, plain) => self.separation(parts, plain, expected, span),
            Kind::Universe => Ok(Typed { term: sym::TYPE, ty: sym::TYPE }),
            Kind::Number(digits) => self.number(digits, expected, span),
            Kind::Decimal(text) => self.decimal(text, expected, span),
            Kind::Hole => {
                Ok(Typed { term: self.fresh(0), ty: expected.unwrap_or_else(|| self.fresh(0)) })
            }
            Kind::Proof | Kind::Ellipsis => self.keep(syntax, &[], &[]),
            Kind::Kept(holes) => self.keep(syntax, holes, &[]),
            Kind::Ascribe(value, Some(ty)) => self.ascription(syntax, value, ty),
            Kind::Ascribe(value, None) => {
                let start = self.snapshot();
                let value = self.elaborate(value, None)?;
                if self.is_vague(value.ty) {
                    return Err(self.unsupported(span, "the type of this term is not known"));
                }
                self.settle(start, span).map(|()| value)
            }
            Kind::Let(name, value, body) => {
                // The value takes the variable's place, so one that is not used would be lost.
                let is_used = || body.names().any(|other| other == *name) || name.starts_with('·');
                if syntax.written.get().is_some() && !is_used() {
                    return Err(self.unsupported(span, "this definition is not used"));
                }
                let (value, around) = (self.elaborate(value, None)?, self.locals.innermost);
                let index = self.push_local(name, value.ty, Role::Value);
                self.locals[index].term = value.term;
                let body = self.elaborate(body, expected);
                self.locals.innermost = around;
                return body;
            }
            Kind::Match(name, body) => {
                let ty = expected.unwrap_or_else(|| self.fresh(0));
                let matched = self.find_local(name, span)?.map_or(ty, |local| local.ty);
                let term = match self.unknown(matched) {
                    None => self.alternative(body, ty, span)?,
                    Some(_) => self.postpone(Problem::Matched(body.clone()), ty, matched, span),
                };
                return Ok(Typed { term, ty });
            }
            Kind::CastToFunction(value) => {
                let value = self.elaborate(value, None)?;
                match self.cast_to_function(value) {
                    Some(function) => Ok(function),
                    None => {
                        self.may_be_function(value.ty, span)?;
                        self.keep_around(["⇑", ""], value, &[])
                    }
                }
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
        };
        value.map(|value| self.recorded(syntax, value))
    }

    /// The `body` of a pattern at the type `ty`. As in Lean's `Match.lean`, it waits for that type.
    pub(super) fn alternative(&mut self, body: &Syntax<'a>, ty: Term, span: Span) -> Outcome<Term> {
        match self.unknown(ty) {
            Some(_) => Ok(self.postpone(Problem::Alternative(body.clone()), ty, ty, span)),
            None => self.check(body, ty),
        }
    }

    /// `(value : written)`.
    fn ascription(
        &mut self,
        syntax: &Syntax<'a>,
        value: &Syntax<'a>,
        written: &Syntax<'a>,
    ) -> Outcome<Typed> {
        let start = self.agenda.pending.len();
        let Typed { term: ty, ty: sort } = self.elaborate_type(written)?;
        self.resume(start)?;
        if sort == sym::PROP || matches!(value.kind, Kind::Hole) && self.dialect != Dialect::Rule {
            return Err(self.unsupported(syntax.span, "the value here is a proof, or is left out"));
        }
        let source = TypeSource::Ascribed(written.span.start..written.span.end);
        let (span, value) = (value.span, self.elaborate_for(value, Some(ty), source)?);
        // Lean prints no ascription in place of an arrow, but a state written by hand may have one.
        let is_cast = self.is_printed() && self.is_number(value.ty) && self.is_number(ty);
        let term = match is_cast && !self.unify(value.ty, ty) {
            true => self.written_cast(value, ty, span)?,
            false => self.ensure(value, ty, span)?,
        };
        Ok(Typed { term: if self.is_vague(ty) { self.ascribed(ty, term) } else { term }, ty })
    }

    /// One of the terms that wait for their expected type.
    pub(super) fn at_known_type(&mut self, syntax: &Syntax<'a>, ty: Term) -> Outcome<Term> {
        let span = syntax.span;
        match &syntax.kind {
            Kind::Cast(operand) => {
                let start = self.agenda.pending.len();
                let operand = self.elaborate(operand, None)?;
                self.resume(start)?;
                self.written_cast(operand, ty, span)
            }
            Kind::Anonymous(fields) => self.anonymous(syntax, fields, ty),
            _ if self.is_foreign(ty) => {
                let value = self.keep(syntax, &[], &[])?;
                self.ensure(value, ty, span)
            }
            _ => {
                let Some(function) = self.as_function_type(ty) else {
                    let fault = Fault::new(span, "the type of this `(↑)` is not known");
                    return Err(fault.hint("give it, as in `((↑) : ℕ → ℝ)`"));
                };
                let mut ends = [function.ty, function.body].into_iter();
                if let Some(end) = ends.find(|&end| self.unknown(end).is_some()) {
                    return Ok(self.postpone(Problem::Term(syntax.clone()), ty, end, span));
                }
                let variable = Typed { term: self.unnamed_local(function.ty), ty: function.ty };
                let to = self.enter(function, variable.term);
                let body = self.written_cast(variable, to, span)?;
                Ok(self.bind(sym::LAMBDA, variable.term, variable.ty, body))
            }
        }
    }

    fn anonymous(
        &mut self,
        syntax: &Syntax<'a>,
        fields: &[Argument<'a>],
        ty: Term,
    ) -> Outcome<Term> {
        let constructor =
            self.namespace_of(ty).and_then(|name| self.env.named(&format!("{name}.mk")));
        let explicit = |constructor: &&Constant| {
            constructor.parameters.iter().filter(|it| it.brackets == Brackets::Explicit).count()
        };
        let value =
            match constructor.filter(|it| explicit(it) == fields.len() && !self.is_vague(ty)) {
                Some(constructor) => {
                    self.apply_constant(constructor, fields.into(), Some(ty), syntax.span)?
                }
                None => self.keep(syntax, &[], &[])?,
            };
        self.ensure(value, ty, syntax.span)
    }

    /// The type of a literal: the expected one, or one that is still to be found.
    fn literal_type(&mut self, expected: Option<Term>, marks: Marks, span: Span) -> Outcome<Term> {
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
            self.terms.constant(constants::OF_SCIENTIFIC),
            ty,
            self.terms.numeral(&mantissa.replace(['.', '_'], ""), sym::NAT),
            self.terms.constant(if exponent < 0 {
                constants::BOOL_TRUE
            } else {
                constants::BOOL_FALSE
            }),
            self.terms.numeral(&exponent.unsigned_abs().to_string(), sym::NAT),
        ];
        Ok(Typed { term: self.terms.list(&items), ty })
    }

    /// The type to give a binder in the term. A statement's own variables can be of any universe,
    /// but what a hypothesis says of the types of one universe it does not say of another's.
    fn domain(&mut self, binder: &Binder<'a>, ty: Term) -> Outcome<Term> {
        let universe = binder.ty.as_ref().filter(|ty| matches!(ty.kind, Kind::Universe));
        match universe.and_then(|ty| ty.written.get()).filter(|_| self.dialect != Dialect::Rule) {
            Some(written) => self.text(written, &[], &[]),
            None => Ok(ty),
        }
    }

    fn record_binder(&mut self, syntax: &Syntax<'a>, binder: &Binder<'a>, term: Term, ty: Term) {
        let written = binder.ty.as_ref().map(|ty| TypeSource::Ascribed(ty.span.start..ty.span.end));
        self.record(syntax, term, ty, written.unwrap_or_default());
    }

    pub(super) fn forall(
        &mut self,
        syntax: &Syntax<'a>,
        binder: &Binder<'a>,
        body: impl FnOnce(&mut Self) -> Outcome<Typed>,
    ) -> Outcome<Typed> {
        let (domain, around) = (self.binder_type(binder)?, self.locals.innermost);
        let ty = self.domain(binder, domain.term)?;
        let is_arrow = binder.name == "_" && binder.brackets != Brackets::Instance;
        let variable = (!is_arrow).then(|| self.push_typed(binder, domain));
        let body = body(self);
        self.locals.innermost = around;
        let body = body?;
        let term = match variable {
            Some(index) => self.bind(sym::FORALL, self.locals[index].term, ty, body.term),
            None => self.terms.list(&[sym::ARROW, ty, body.term]),
        };
        self.record_binder(syntax, binder, term, ty);
        Ok(Typed { term, ..body })
    }

    fn lambda(
        &mut self,
        syntax: &Syntax<'a>,
        binder: &Binder<'a>,
        body: &Syntax<'a>,
        expected: Option<Term>,
    ) -> Outcome<Typed> {
        let (domain, around) = (self.binder_type(binder)?, self.locals.innermost);
        let unfolded = expected.map(|ty| self.as_function(ty).unwrap_or(ty));
        let function = unfolded.and_then(|ty| self.as_function_type(ty));
        let fits = function.is_some_and(|function| self.unify(function.ty, domain.term));
        // A type that is not known may be that of a function.
        let is_opaque = |ty| self.is_opaque(ty) || self.is_foreign(ty) || function.is_some();
        let is_opaque = !fits && expected.is_some_and(is_opaque) && self.dialect != Dialect::Rule;
        let written = self.domain(binder, domain.term)?;
        let index = self.push_typed(binder, domain);
        let variable = self.locals[index].term;
        let body = match function {
            Some(function) if fits => {
                let ty = self.enter(function, variable);
                self.check(body, ty).map(|term| Typed { term, ty })
            }
            _ if is_opaque => {
                self.obscure(domain.term);
                let ty = self.vague_type();
                self.check(body, ty).map(|term| Typed { term, ty })
            }
            _ => self.elaborate(body, None),
        };
        self.locals.innermost = around;
        let body = body?;
        let term = self.bind(sym::LAMBDA, variable, written, body.term);
        let result = self.instantiate(body.ty);
        let ty = self.function_type(Typed { term: variable, ty: domain.term }, result);
        self.record_binder(syntax, binder, term, domain.term);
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
