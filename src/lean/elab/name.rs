//! What the head of an application means: a local, a constant, or an opaque name.
//!
//! The identifier `a.b.c` is tried in this order, and the first that fits is taken:
//!
//! 1. the local `a`, with the fields `b` and `c`;
//! 2. the constants that `a.b.c` can name in the current and the open namespaces;
//! 3. a constant `a.b` or `a`, with the rest as fields;
//! 4. for a single letter, a variable that Lean binds automatically.
//!
//! If none fits, the name is opaque. This corresponds to `elabAppFn` in Lean's `Elab/App.lean`.

use super::arguments::{Arguments, Given};
use super::postpone::Problem;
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
    /// Elaborates `head` applied to the `written` arguments, of which there may be none.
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
            Kind::Name(name) => self.apply_name(name, arguments, expected, head.span),
            Kind::Explicit(name) => self.apply_name(
                name,
                Arguments { is_explicit: true, ..arguments },
                expected,
                head.span,
            ),
            Kind::Global(name) => self.apply_notation(name, written, expected, span),
            Kind::Outer(name) => {
                let local = self.find_outer(name, span)?.filter(|local| !local.has_implicits);
                let local = local.ok_or_else(|| self.unsupported(span, "a variable is missing"))?;
                self.apply_value(Typed { term: local.term, ty: local.ty }, written, expected, span)
            }
            Kind::Choice(ref meanings) => self.choice(meanings, written, expected, span),
            Kind::Field(ref receiver, field) => {
                let start = self.agenda.postponed.len();
                let receiver = self.elaborate(receiver, None)?;
                self.resume_postponed(start)?;
                self.field(receiver, field, written, expected, span)
            }
            Kind::Dotted(field) => {
                let ty = expected.unwrap_or_else(|| self.fresh_meta());
                if self.is_determined(ty) {
                    return self.dotted(field, written, ty, span);
                }
                let problem = Problem::Dotted(field, written.to_vec());
                Ok(Typed { term: self.postpone(problem, ty, ty, span), ty })
            }
            // Lean 3, and Lean 4 at first, printed `⇑f x` as `↑f x`.
            Kind::Cast(ref function) => {
                let function = self.elaborate(function, None)?;
                match self.coerce_to_function(function) {
                    Some(function) => self.apply_value(function, written, expected, head.span),
                    None => self.opaque_around(["↑", ""], function, written),
                }
            }
            _ => {
                let function = self.elaborate(head, None)?;
                self.apply_value(function, written, expected, head.span)
            }
        }
    }

    /// Applies the function `name` that a notation expands to. A file's own constant of the same
    /// name does not take the notation over.
    fn apply_notation(
        &mut self,
        name: &str,
        written: &[Argument<'a>],
        expected: Option<Term>,
        span: Span,
    ) -> Outcome<Typed> {
        let env = self.env;
        let find = |name| env.named_in_rules(name).or_else(|| env.named(name));
        // Where a `Finset` is expected, `{x | p}` filters all the elements of the type.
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
            None if self.dialect == Dialect::Rule => {
                self.apply_opaque_name(name, written.into(), span)
            }
            None => Err(self.unsupported(span, format!("`{name}` has no signature"))),
        }
    }

    /// `{x ∈ s | p}`, whose `parts` are `s` and `fun x => p`. It is `Sep.sep` if `s` is a `Set`, or
    /// a `Finset` where no `Set` is expected. Otherwise it is the `plain` form `{x | x ∈ s ∧ p}`.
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
        let expected_kind = expected.and_then(|ty| self.namespace_of(ty));
        match (own, expected_kind) {
            _ if matches!(parts[0].kind, Kind::Cast(_)) && !self.is_printed() => {
                self.elaborate(plain, expected)
            }
            (Some(constants::FINSET), Some(constants::SET)) => self.elaborate(plain, expected),
            (None | Some(constants::FINSET | constants::SET), _) => self.apply_notation(
                constants::SEP,
                &parts.clone().map(Argument::from),
                expected,
                span,
            ),
            _ => self.elaborate(plain, expected),
        }
    }

    /// Whether `name` is neither a local, a notation nor a constant here.
    pub(super) fn is_undeclared(&self, name: &str) -> bool {
        !self.is_local(name.split('.').next().unwrap_or(name))
            && self.scope.notations.starting(name).is_empty()
            && self.scope.constants_in(self.env, name, self.view).is_empty()
    }

    /// Applies the identifier `name`, in the order that the module's comment gives.
    fn apply_name(
        &mut self,
        name: &'a str,
        arguments: Arguments<'_, 'a>,
        expected: Option<Term>,
        span: Span,
    ) -> Outcome<Typed> {
        // A dot between `«` and `»` is a part of the name.
        let end = name.find('»').filter(|_| name.starts_with('«')).unwrap_or(0);
        let dot = name[end..].find('.').map(|dot| end + dot);
        let (first, fields) = dot.map_or((name, ""), |dot| (&name[..dot], &name[dot + 1..]));
        // A name that the file declares as a notation gets here only if its meaning is not known.
        if !self.scope.notations.starting(name).is_empty() {
            return self.apply_opaque_name(name, arguments, span);
        }
        if let Some(local) = self.find_local(first, span)? {
            // The term does not show which of a variable's parameters are implicit.
            if local.has_implicits || arguments.is_explicit {
                return Err(self.unsupported(span, "this variable has implicit parameters"));
            }
            let value = Typed { term: local.term, ty: local.ty };
            return self.fields(value, fields, arguments.written, expected, span);
        }
        let (constants, is_guess) = self.resolve_global_name(name);
        if let Some(notation) = notation::spelled_as(name).filter(|_| is_guess)
            && let Some(meaning) = expanded_atom(notation, span)
        {
            self.note_guessed_notation(name, notation);
            return self.application(&meaning, arguments.written, expected, span);
        }
        if !constants.is_empty() {
            return self.apply_resolved(name, &constants, is_guess, arguments, expected, span);
        }
        // A constant with fields after it, such as `Real.pi.cos`; but not `Nat.unknown`.
        for (dot, _) in name.rmatch_indices('.').take(8) {
            let (constants, is_guess) = self.resolve_global_name(&name[..dot]);
            if !is_guess
                && let [constant] = constants[..]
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
        self.apply_opaque_name(name, arguments, span)
    }

    /// Notes a guess, if `name` is one letter and its `notation` is not open. Several scopes have
    /// a notation `π`, and it is a usual name for a variable.
    fn note_guessed_notation(&mut self, name: &str, notation: &Notation) {
        let is_closed = notation.scope.as_ref().is_some_and(|it| !self.scope.is_open(it));
        let is_greek = name.chars().all(|letter| ('α'..='ω').contains(&letter));
        let call = notation.expansion.as_ref().and_then(Expansion::as_call);
        if let Some((constant, _)) = call.filter(|_| is_closed && is_greek)
            && self.dialect != Dialect::Rule
        {
            self.log.note(Note::Assumed(format!("`{name}` is read as `{constant}`")));
        }
    }

    /// Applies the one of `constants` that `name` means here, and notes if that is a guess.
    fn apply_resolved(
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
        let Some((constant, value)) = applied else {
            return self.apply_opaque_name(name, arguments, span);
        };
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
        let function = self.coerce_to_function(bundled);
        let function = function.ok_or_else(|| self.unsupported(span, "this map is not known"))?;
        self.apply_value(function, &assigned.extra, expected, span)
    }

    /// The constants that `name` can mean, and whether that takes a guess at which namespaces are
    /// open. Only a text that comes without its file is guessed at.
    fn resolve_global_name(&mut self, name: &str) -> (Vec<&'a Constant>, bool) {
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

    /// Applies a name whose meaning is not known, as an opaque constant.
    fn apply_opaque_name(
        &mut self,
        name: &str,
        arguments: Arguments<'_, 'a>,
        span: Span,
    ) -> Outcome<Typed> {
        self.note_opaque(name, span)?;
        self.depend_on(name);
        let mut template =
            Template::new(MAX).text(if arguments.is_explicit { "@" } else { "" }).text(name);
        let first = name.split('.').next().unwrap_or(name);
        let mentions: Vec<&str> = self.scope.notations.mentions(first).collect();
        let values = self.add_unwritten_variables(&mut template, &mentions, span)?;
        let function = self.apply_template(template, &values, "");
        let term = self.apply_opaque(function, arguments.written)?;
        Ok(self.typed_as_opaque(term))
    }
}
