//! Elaborates one term by the kind of its syntax, as Lean's `elabTerm` does.
//!
//! Literals, ascriptions, `∀` and `fun` are handled here, and other kinds are passed on. Types flow
//! in both directions. In `(fun x => 2 : ℕ → ℝ)`, the expected type `ℕ → ℝ` flows down: it gives
//! `x` the type `ℕ`, and the numeral the type `ℝ`. The type that was found flows back up in a
//! [`Typed`].

use num_bigint::BigUint;

use super::meta::Marks;
use super::postpone::Problem;
use super::{Dialect, Elaborator, TypeSource, Typed};
use crate::lean::fault::{Fault, Outcome, Span};
use crate::lean::parse::ast::{Argument, Binder, Brackets, Kind, Syntax};
use crate::lean::parse::generated;
use crate::limits::{self, deeper};
use crate::term::{Term, constants, sym};
use crate::theory::signatures::{Constant, Role};

impl<'a> Elaborator<'a> {
    /// The term for `syntax`, and its type: Lean's `elabTerm`. The `expected` type is only a hint,
    /// and the result may have another.
    pub(super) fn elaborate(
        &mut self,
        syntax: &Syntax<'a>,
        expected: Option<Term>,
    ) -> Outcome<Typed> {
        self.elaborate_with_source(syntax, expected, TypeSource::Expected)
    }

    /// As [`Self::elaborate`]. `source` says where the expected type comes from.
    fn elaborate_with_source(
        &mut self,
        syntax: &Syntax<'a>,
        expected: Option<Term>,
        source: TypeSource,
    ) -> Outcome<Typed> {
        self.steps += 8;
        self.within_limits(syntax.span)?;
        let text = self.own_text(syntax).map(|it| it.id());
        let outer_text = self.opaque.enclosing;
        // Only the arguments of an overloaded function count against it, and not their subterms.
        let doubtful_arguments = self.overloads.doubtful_arguments;
        self.opaque.enclosing = text.or(outer_text);
        let typed = match self.is_given_up(text) {
            true => self.make_opaque(syntax, &[], &[]).map(|value| self.with_info(syntax, value)),
            false => deeper(|| self.elaborate_by_kind(syntax, expected, source)),
        };
        self.opaque.enclosing = outer_text;
        self.overloads.doubtful_arguments = doubtful_arguments;
        let typed = typed.map_err(|fault| fault.within(text))?;
        self.check_size(typed.term, syntax.span)?;
        Ok(typed)
    }

    /// Logs that `syntax` became `value`, and passes `value` on.
    fn with_info(&mut self, syntax: &Syntax<'a>, value: Typed) -> Typed {
        self.add_term_info(syntax, value.term, value.ty, TypeSource::Other);
        value
    }

    /// Fails if `term` is too deep or too large, or has taken too many steps.
    pub(super) fn check_size(&self, term: Term, span: Span) -> Outcome<()> {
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

    /// The term for `syntax` at the type `ty`, with a cast if it needs one: Lean's
    /// `elabTermEnsuringType`.
    pub(super) fn elaborate_ensuring_type(
        &mut self,
        syntax: &Syntax<'a>,
        ty: Term,
    ) -> Outcome<Term> {
        let value = self.elaborate(syntax, Some(ty))?;
        self.ensure_has_type(value, ty, syntax.span)
    }

    /// A type or a proposition, with its sort: Lean's `elabType`. The sort of an opaque term is
    /// unknown. A value such as `s : Set α` is coerced to the type `↥s`.
    pub(super) fn elaborate_type(&mut self, syntax: &Syntax<'a>) -> Outcome<Typed> {
        let expected = matches!(syntax.kind, Kind::Cast(_)).then_some(sym::TYPE);
        let value = self.elaborate(syntax, expected)?;
        if self.is_type_of_opaque(value.ty) {
            self.unify(value.ty, sym::UNKNOWN);
        }
        match self.instantiate_head(value.ty) {
            sort @ (sym::PROP | sym::TYPE | sym::UNKNOWN) => {
                Ok(Typed { term: self.instantiate_head(value.term), ty: sort })
            }
            sort if !self.is_determined(sort) => Ok(Typed {
                term: self.ensure_has_type(value, sym::TYPE, syntax.span)?,
                ty: sym::TYPE,
            }),
            _ => {
                let text = self.own_text(syntax).map(|written| written.id());
                self.coerce_to_sort(value, syntax.span).map_err(|fault| fault.within(text))
            }
        }
    }

    fn elaborate_by_kind(
        &mut self,
        syntax: &Syntax<'a>,
        expected: Option<Term>,
        source: TypeSource,
    ) -> Outcome<Typed> {
        let span = syntax.span;
        let value = match &syntax.kind {
            Kind::Arithmetic(..) | Kind::Negate(_) | Kind::Power(..) | Kind::Scale(..) => {
                return self.arithmetic(syntax, expected, source);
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
            Kind::Hole => Ok(Typed {
                term: self.fresh_meta(),
                ty: expected.unwrap_or_else(|| self.fresh_meta()),
            }),
            Kind::Proof | Kind::Ellipsis => self.make_opaque(syntax, &[], &[]),
            Kind::Opaque(holes) => self.make_opaque(syntax, holes, &[]),
            Kind::Ascribe(value, Some(ty)) => self.ascription(syntax, value, ty),
            // `(e :)` elaborates `e` to the end, with no expected type.
            Kind::Ascribe(value, None) => {
                let start = self.snapshot();
                let value = self.elaborate(value, None)?;
                if self.has_unknown(value.ty) {
                    return Err(self.unsupported(span, "the type of this term is not known"));
                }
                self.synthesize_all(start, span).map(|()| value)
            }
            Kind::Let(name, value, body) => {
                // The value is put in the variable's place, so a value that is not used would be
                // lost.
                let is_used =
                    || body.names().any(|other| other == *name) || generated::is_generated(name);
                if syntax.written.get().is_some() && !is_used() {
                    return Err(self.unsupported(span, "this definition is not used"));
                }
                let value = self.elaborate(value, None)?;
                let around = self.locals.innermost;
                let index = self.push_local(name, value.ty, Role::Value);
                self.locals[index].term = value.term;
                let body = self.elaborate(body, expected);
                self.locals.innermost = around;
                return body;
            }
            Kind::Match(name, body) => {
                let ty = expected.unwrap_or_else(|| self.fresh_meta());
                let matched = self.find_local(name, span)?.map_or(ty, |local| local.ty);
                let term = match self.undetermined_marks(matched) {
                    None => self.match_alternative(body, ty, span)?,
                    Some(_) => self.postpone(Problem::Matched(body.clone()), ty, matched, span),
                };
                return Ok(Typed { term, ty });
            }
            Kind::CastToFunction(value) => {
                let value = self.elaborate(value, None)?;
                match self.coerce_to_function(value) {
                    Some(function) => Ok(function),
                    None => {
                        self.may_be_function(value.ty, span)?;
                        self.opaque_around(["⇑", ""], value, &[])
                    }
                }
            }
            Kind::CastToType(value) => {
                let value = self.elaborate(value, None)?;
                self.coerce_to_sort(value, span)
            }
            Kind::Cast(_) | Kind::BareCast | Kind::Anonymous(_) => {
                let ty = expected.unwrap_or_else(|| self.fresh_meta());
                let term = match self.undetermined_marks(ty) {
                    Some(_) => self.postpone(Problem::Term(syntax.clone()), ty, ty, span),
                    None => self.elaborate_at_known_type(syntax, ty)?,
                };
                Ok(Typed { term, ty })
            }
        };
        value.map(|value| self.with_info(syntax, value))
    }

    /// The `body` that follows a pattern, at the type `ty`. As in Lean's `Match.lean`, it is
    /// postponed until that type is determined.
    pub(super) fn match_alternative(
        &mut self,
        body: &Syntax<'a>,
        ty: Term,
        span: Span,
    ) -> Outcome<Term> {
        match self.undetermined_marks(ty) {
            Some(_) => Ok(self.postpone(Problem::Alternative(body.clone()), ty, ty, span)),
            None => self.elaborate_ensuring_type(body, ty),
        }
    }

    /// `(value : written)`: Lean's `elabTypeAscription`.
    fn ascription(
        &mut self,
        syntax: &Syntax<'a>,
        value: &Syntax<'a>,
        written: &Syntax<'a>,
    ) -> Outcome<Typed> {
        let start = self.agenda.postponed.len();
        let Typed { term: ty, ty: sort } = self.elaborate_type(written)?;
        self.resume_postponed(start)?;
        // The value of a definition has no text around it that could be made opaque in its place.
        if sort == sym::PROP && self.opaque.enclosing.is_none() && self.dialect != Dialect::Rule {
            return self.make_opaque(value, &[], &[]);
        }
        if sort == sym::PROP || matches!(value.kind, Kind::Hole) && self.dialect != Dialect::Rule {
            return Err(self.unsupported(syntax.span, "the value here is a proof, or is left out"));
        }
        let source = TypeSource::Ascribed(written.span.start..written.span.end);
        let span = value.span;
        let value = self.elaborate_with_source(value, Some(ty), source)?;
        // Lean prints no ascription in place of an arrow, but a state written by hand may have one.
        let is_cast = self.is_printed() && self.is_number(value.ty) && self.is_number(ty);
        let term = match is_cast && !self.unify(value.ty, ty) {
            true => self.written_cast(value, ty, span)?,
            false => self.ensure_has_type(value, ty, span)?,
        };
        Ok(Typed { term: if self.has_unknown(ty) { self.ascribed(ty, term) } else { term }, ty })
    }

    /// `↑x`, `⟨…⟩` or `(↑)`, once its expected type `ty` is determined. Lean's `elabCoe` and
    /// `elabAnonymousCtor` postpone until then.
    pub(super) fn elaborate_at_known_type(
        &mut self,
        syntax: &Syntax<'a>,
        ty: Term,
    ) -> Outcome<Term> {
        let span = syntax.span;
        match &syntax.kind {
            Kind::Cast(operand) => {
                let start = self.agenda.postponed.len();
                let operand = self.elaborate(operand, None)?;
                self.resume_postponed(start)?;
                self.written_cast(operand, ty, span)
            }
            Kind::Anonymous(fields) => self.anonymous_constructor(syntax, fields, ty),
            // What is left is `(↑)`, which is `fun x => ↑x`.
            _ if self.is_partly_known(ty) => {
                let value = self.make_opaque(syntax, &[], &[])?;
                self.ensure_has_type(value, ty, span)
            }
            _ => {
                let Some(function) = self.as_function_type(ty) else {
                    let fault = Fault::new(span, "the type of this `(↑)` is not known");
                    return Err(fault.hint("give it, as in `((↑) : ℕ → ℝ)`"));
                };
                let mut ends = [function.ty, function.body].into_iter();
                if let Some(end) = ends.find(|&end| !self.is_determined(end)) {
                    return Ok(self.postpone(Problem::Term(syntax.clone()), ty, end, span));
                }
                let variable = Typed { term: self.unnamed_local(function.ty), ty: function.ty };
                let to = self.instantiate_body(function, variable.term);
                let body = self.written_cast(variable, to, span)?;
                Ok(self.make_binder(sym::LAMBDA, variable.term, variable.ty, body))
            }
        }
    }

    /// `⟨fields⟩` at the type `ty`. It is opaque unless `ty` is a structure with just so many
    /// fields.
    fn anonymous_constructor(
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
            match constructor.filter(|it| explicit(it) == fields.len() && !self.has_unknown(ty)) {
                Some(constructor) => {
                    self.apply_constant(constructor, fields.into(), Some(ty), syntax.span)?
                }
                None => self.make_opaque(syntax, &[], &[])?,
            };
        self.ensure_has_type(value, ty, syntax.span)
    }

    /// The type of a literal: the expected type, or else a metavariable with these `marks`.
    fn literal_type(&mut self, expected: Option<Term>, marks: Marks, span: Span) -> Outcome<Term> {
        let ty = expected.unwrap_or_else(|| self.fresh_meta());
        if matches!(self.instantiate_head(ty), sym::PROP | sym::TYPE) {
            return Err(Fault::new(span, "a numeral is neither a proposition nor a type"));
        }
        self.mark(ty, marks);
        Ok(ty)
    }

    /// A natural number literal, in decimal digits or with a prefix such as `0x`.
    fn number(&mut self, text: &str, expected: Option<Term>, span: Span) -> Outcome<Typed> {
        within_digit_limit(text, span)?;
        let ty = self.literal_type(expected, Marks::NUMERAL, span)?;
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
        let ty = self.literal_type(expected, Marks::DECIMAL, span)?;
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

    /// The type that `binder` gets in the term: `ty`, unless it is a universe such as `Type u`,
    /// which is opaque.
    ///
    /// Terms have only one `Type`. That does for the variables of a statement, which can be of any
    /// universe. But a hypothesis `∀ α : Type u, …` says nothing of the types in `Type v`.
    fn binder_domain(&mut self, binder: &Binder<'a>, ty: Term) -> Outcome<Term> {
        let universe = binder.ty.as_ref().filter(|ty| matches!(ty.kind, Kind::Universe));
        match universe.and_then(|ty| ty.written.get()).filter(|_| self.dialect != Dialect::Rule) {
            Some(written) => self.term_for_text(written, &[], &[]),
            None => Ok(ty),
        }
    }

    /// Logs that `syntax` became the binder `term`, whose variable has the type `ty`.
    fn add_binder_info(&mut self, syntax: &Syntax<'a>, binder: &Binder<'a>, term: Term, ty: Term) {
        let written = binder.ty.as_ref().map(|ty| TypeSource::Ascribed(ty.span.start..ty.span.end));
        self.add_term_info(syntax, term, ty, written.unwrap_or_default());
    }

    /// `∀ binder, …` or an arrow. `body` elaborates the rest, with the variable in scope.
    pub(super) fn forall(
        &mut self,
        syntax: &Syntax<'a>,
        binder: &Binder<'a>,
        body: impl FnOnce(&mut Self) -> Outcome<Typed>,
    ) -> Outcome<Typed> {
        let domain = self.binder_type(binder)?;
        let around = self.locals.innermost;
        let ty = self.binder_domain(binder, domain.term)?;
        let is_arrow = binder.name == "_" && binder.brackets != Brackets::Instance;
        let variable = (!is_arrow).then(|| self.push_typed(binder, domain));
        let body = body(self);
        self.locals.innermost = around;
        let body = body?;
        let term = match variable {
            Some(index) => self.make_binder(sym::FORALL, self.locals[index].term, ty, body.term),
            None => self.terms.list(&[sym::ARROW, ty, body.term]),
        };
        self.add_binder_info(syntax, binder, term, ty);
        Ok(Typed { term, ..body })
    }

    /// `fun binder => body`. An expected function type gives the types of the variable and of the
    /// body.
    fn lambda(
        &mut self,
        syntax: &Syntax<'a>,
        binder: &Binder<'a>,
        body: &Syntax<'a>,
        expected: Option<Term>,
    ) -> Outcome<Typed> {
        let domain = self.binder_type(binder)?;
        let around = self.locals.innermost;
        let unfolded = expected.map(|ty| self.as_function(ty).unwrap_or(ty));
        let function = unfolded.and_then(|ty| self.as_function_type(ty));
        let fits = function.is_some_and(|function| self.unify(function.ty, domain.term));
        // Lean may see a function type in an expected type that we cannot match, and learn from it.
        let may_unfold =
            |ty| self.is_type_of_opaque(ty) || self.is_partly_known(ty) || function.is_some();
        let has_unknown_types =
            !fits && expected.is_some_and(may_unfold) && self.dialect != Dialect::Rule;
        let written = self.binder_domain(binder, domain.term)?;
        let index = self.push_typed(binder, domain);
        let variable = self.locals[index].term;
        let body = match function {
            Some(function) if fits => {
                let ty = self.instantiate_body(function, variable);
                self.elaborate_ensuring_type(body, ty).map(|term| Typed { term, ty })
            }
            _ if has_unknown_types => {
                self.make_unknown(domain.term);
                let ty = self.type_of_opaque();
                self.elaborate_ensuring_type(body, ty).map(|term| Typed { term, ty })
            }
            _ => self.elaborate(body, None),
        };
        self.locals.innermost = around;
        let body = body?;
        let term = self.make_binder(sym::LAMBDA, variable, written, body.term);
        let result = self.instantiate(body.ty);
        let ty = self.function_type(Typed { term: variable, ty: domain.term }, result);
        self.add_binder_info(syntax, binder, term, domain.term);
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
