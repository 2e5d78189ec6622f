//! What the head of an application means: a local, a constant, or a name to keep.

use super::arguments::{Arguments, Given};
use super::pending::Problem;
use super::{Dialect, Elaborator, Note, Typed};
use crate::lean::fault::{Fault, Outcome, Span};
use crate::lean::parse::ast::{Argument, Brackets, Kind, Syntax};
use crate::lean::parse::declared::{Expansion, Notation};
use crate::lean::parse::expanded_atom;
use crate::lean::parse::notation::{self, MAX};
use crate::lean::scope::joined;
use crate::lean::template::Template;
use crate::term::{Term, constants, sym};
use crate::theory::signatures::Constant;

impl<'a> Elaborator<'a> {
    pub(super) fn application(
        &mut self,
        head: &Syntax<'a>,
        written: &[Argument<'a>],
        expected: Option<Term>,
        span: Span,
    ) -> Outcome<Typed> {
        let arguments = Arguments::from(written);
        match head.kind {
            Kind::Name("Prop") => {
                self.apply_value(Typed { term: sym::PROP, ty: sym::TYPE }, written, None, span)
            }
            Kind::Global("Type") => {
                self.apply_value(Typed { term: sym::TYPE, ty: sym::TYPE }, written, None, span)
            }
            Kind::Name(name) => self.named(name, arguments, expected, head.span),
            Kind::Explicit(name) => {
                self.named(name, Arguments { is_explicit: true, ..arguments }, expected, head.span)
            }
            Kind::Global(name) => self.notation(name, written, expected, span),
            Kind::Outer(name) => {
                let local = self.find_outer(name, span)?.filter(|local| !local.has_implicits);
                let local = local.ok_or_else(|| self.unsupported(span, "a variable is missing"))?;
                self.apply_value(Typed { term: local.term, ty: local.ty }, written, expected, span)
            }
            Kind::Choice(ref meanings) => self.choice(meanings, written, expected, span),
            Kind::Field(ref receiver, field) => {
                let start = self.agenda.pending.len();
                let receiver = self.elaborate(receiver, None)?;
                self.resume(start)?;
                self.field(receiver, field, written, expected, span)
            }
            Kind::Dotted(field) => {
                let ty = expected.unwrap_or_else(|| self.fresh(0));
                if self.unknown(ty).is_none() {
                    return self.dotted(field, written, ty, span);
                }
                let problem = Problem::Dotted(field, written.to_vec());
                Ok(Typed { term: self.postpone(problem, ty, ty, span), ty })
            }
            // Lean 3, and Lean 4 at first, printed `⇑f x` as `↑f x`.
            Kind::Cast(ref function) => {
                let function = self.elaborate(function, None)?;
                match self.cast_to_function(function) {
                    Some(function) => self.apply_value(function, written, expected, head.span),
                    None => self.keep_around(["↑", ""], function, written),
                }
            }
            _ => {
                let function = self.elaborate(head, None)?;
                self.apply_value(function, written, expected, head.span)
            }
        }
    }

    /// The function behind a notation. A file's own constant of that name does not take it over.
    fn notation(
        &mut self,
        name: &str,
        written: &[Argument<'a>],
        expected: Option<Term>,
        span: Span,
    ) -> Outcome<Typed> {
        let env = self.env;
        let find = |name| env.named_in_rules(name).or_else(|| env.named(name));
        // Where a finite set is wanted, `{x | p}` filters all the elements of the type.
        if let (constants::SET_OF, Some(ty)) = (name, expected)
            && self.namespace_of(ty) == Some(constants::FINSET)
            && let (Some(all), Some(filter)) =
                (find(constants::FINSET_UNIV), find(constants::FINSET_FILTER))
        {
            let receiver = Some(self.apply_constant(all, Arguments::NONE, expected, span)?);
            return self.apply_constant(
                filter,
                Arguments { receiver, ..written.into() },
                expected,
                span,
            );
        }
        match find(name) {
            Some(constant) => self.apply_constant(constant, written.into(), expected, span),
            None if self.dialect == Dialect::Rule => self.kept_name(name, written.into(), span),
            None => Err(self.unsupported(span, format!("`{name}` has no signature"))),
        }
    }

    /// `{x ∈ s | p}`. It is a part of `s` if that is a set, or a finite set where no set is wanted.
    /// Otherwise it is the `plain` set of all `x` with `x ∈ s ∧ p`.
    pub(super) fn separation(
        &mut self,
        parts: &[Syntax<'a>; 2],
        plain: &Syntax<'a>,
        expected: Option<Term>,
        span: Span,
    ) -> Outcome<Typed> {
        let start = self.snapshot();
        let own = self.elaborate(&parts[0], None).ok().and_then(|it| self.namespace_of(it.ty));
        self.restore(start);
        let wanted = expected.and_then(|ty| self.namespace_of(ty));
        match (own, wanted) {
            _ if matches!(parts[0].kind, Kind::Cast(_)) && !self.is_printed() => {
                self.elaborate(plain, expected)
            }
            (Some(constants::FINSET), Some(constants::SET)) => self.elaborate(plain, expected),
            (None | Some(constants::FINSET | constants::SET), _) => {
                self.notation(constants::SEP, &parts.clone().map(Argument::from), expected, span)
            }
            _ => self.elaborate(plain, expected),
        }
    }

    pub(super) fn is_undeclared(&self, name: &str) -> bool {
        !self.is_local(name.split('.').next().unwrap_or(name))
            && self.scope.notations.starting(name).is_empty()
            && self.scope.constants_in(self.env, name, self.view).is_empty()
    }

    fn named(
        &mut self,
        name: &'a str,
        arguments: Arguments<'_, 'a>,
        expected: Option<Term>,
        span: Span,
    ) -> Outcome<Typed> {
        let end = name.find('»').filter(|_| name.starts_with('«')).unwrap_or(0);
        let dot = name[end..].find('.').map(|dot| end + dot);
        let (first, fields) = dot.map_or((name, ""), |dot| (&name[..dot], &name[dot + 1..]));
        if !self.scope.notations.starting(name).is_empty() {
            return self.kept_name(name, arguments, span);
        }
        if let Some(local) = self.find_local(first, span)? {
            // The term does not show which of a variable's parameters are implicit.
            if local.has_implicits || arguments.is_explicit {
                return Err(self.unsupported(span, "this variable has implicit parameters"));
            }
            let value = Typed { term: local.term, ty: local.ty };
            return self.fields(value, fields, arguments.written, expected, span);
        }
        let (constants, is_guess) = self.constants(name);
        if let Some(notation) = notation::spelled_as(name).filter(|_| is_guess)
            && let Some(meaning) = expanded_atom(notation, span)
        {
            self.doubt_notation(name, notation);
            return self.application(&meaning, arguments.written, expected, span);
        }
        if !constants.is_empty() {
            return self.constant(name, &constants, is_guess, arguments, expected, span);
        }
        // A constant with fields after it, such as `Real.pi.cos`; but not `Nat.unknown`.
        for (dot, _) in name.rmatch_indices('.').take(8) {
            let (constants, is_guess) = self.constants(&name[..dot]);
            if let (&[constant], false) = (&constants[..], is_guess)
                && !matches!(constant.result, sym::TYPE | sym::PROP)
                && constant.values().all(|value| value.brackets != Brackets::Explicit)
            {
                let value = self.apply_constant(constant, Arguments::NONE, None, span)?;
                return self.fields(value, &name[dot + 1..], arguments.written, expected, span);
            }
        }
        if let Some(variable) = name.strip_suffix('!').filter(|name| self.is_local(name)) {
            let fault =
                Fault::new(span, format!("`{name}` is one identifier, and is not declared"));
            return Err(fault.hint(format!("the factorial is written `{variable} !`")));
        }
        if arguments.written.is_empty()
            && let Some(local) = self.bind_automatically(name)
        {
            return Ok(Typed { term: local.term, ty: local.ty });
        }
        self.kept_name(name, arguments, span)
    }

    /// Notes a guess, if `name` is one letter and its `notation` is not open. Several scopes have
    /// a notation `π`, and it is a usual name for a variable.
    fn doubt_notation(&mut self, name: &str, notation: &Notation) {
        let is_closed = notation.scope.as_ref().is_some_and(|it| !self.scope.is_open(it));
        let is_greek = name.chars().all(|letter| ('α'..='ω').contains(&letter));
        let call = notation.expansion.as_ref().and_then(Expansion::as_call);
        if let Some((constant, _)) = call.filter(|_| is_closed && is_greek)
            && self.dialect != Dialect::Rule
        {
            self.log.note(Note::Assumed(format!("`{name}` is read as `{constant}`")));
        }
    }

    /// Applies the one of `constants` that `name` means here.
    fn constant(
        &mut self,
        name: &str,
        constants: &[&'a Constant],
        is_guess: bool,
        arguments: Arguments<'_, 'a>,
        expected: Option<Term>,
        span: Span,
    ) -> Outcome<Typed> {
        if let [constant] = constants
            && constant.name == constants::DFUNLIKE_COE
        {
            return self.named_function_cast(constant, arguments, expected, span);
        }
        let applied = self.apply_overloaded(constants, is_guess, arguments, expected, span)?;
        let Some((constant, value)) = applied else { return self.kept_name(name, arguments, span) };
        if is_guess || self.scope.may_hide(self.env, self.view, name, constant) {
            self.log.note(Note::Assumed(format!("`{name}` is read as `{}`", constant.name)));
        }
        Ok(value)
    }

    /// `DFunLike.coe f x`, which is `⇑f x`. The types before `f` follow from that of `f`.
    fn named_function_cast(
        &mut self,
        constant: &Constant,
        arguments: Arguments<'_, 'a>,
        expected: Option<Term>,
        span: Span,
    ) -> Outcome<Typed> {
        let assigned = self.assign_arguments(constant, arguments, span)?;
        let Some(Given::Written(bundled)) = assigned.given.last() else {
            return Err(self.unsupported(span, "this coercion is applied to nothing"));
        };
        let bundled = self.elaborate(bundled, None)?;
        self.check_instance_arguments(&assigned.instances, &[bundled.ty])?;
        let function = self.cast_to_function(bundled);
        let function = function.ok_or_else(|| self.unsupported(span, "this map is not known"))?;
        self.apply_value(function, &assigned.extra, expected, span)
    }

    /// The constants that `name` can mean, and whether that takes a guess at what is open.
    fn constants(&mut self, name: &str) -> (Vec<&'a Constant>, bool) {
        self.steps += self.scope.breadth();
        let found = self.scope.constants_in(self.env, name, self.view);
        if !found.is_empty() {
            return (found, false);
        }
        let may_guess = match self.dialect {
            Dialect::Printed => true,
            Dialect::Statement => name.len() > 1,
            _ => false,
        };
        let open = constants::NAMESPACES_USUALLY_OPEN.iter().filter(|_| may_guess);
        let open = open.filter_map(|space| self.env.named(&joined(space, name)));
        (open.filter(|constant| !constant.protected).collect(), true)
    }

    /// Applies a name whose meaning is not known.
    fn kept_name(
        &mut self,
        name: &str,
        arguments: Arguments<'_, 'a>,
        span: Span,
    ) -> Outcome<Typed> {
        self.not_known(name, span)?;
        self.depend_on(name);
        let mut template =
            Template::new(MAX).text(if arguments.is_explicit { "@" } else { "" }).text(name);
        let first = name.split('.').next().unwrap_or(name);
        let mentions: Vec<&str> = self.scope.notations.mentions(first).collect();
        let values = self.unwritten(&mut template, &mentions, span)?;
        let function = self.template(template, &values, "");
        let term = self.apply_kept(function, arguments.written)?;
        Ok(self.kept_value(term))
    }
}
