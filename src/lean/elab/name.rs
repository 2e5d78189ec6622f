//! What the head of an application means: a local, a constant, a field, or a name to keep.

use super::apply::Arguments;
use super::meta::{HIDDEN, OPAQUE};
use super::pending::Problem;
use super::{Dialect, Elaborator, Note, Typed};
use crate::lean::fault::{Fault, Outcome, Span};
use crate::lean::parse::ast::{Argument, Brackets, Hole, Kind, Syntax};
use crate::lean::parse::declared::Notation;
use crate::lean::parse::notation::{self, LETTERS, MAX};
use crate::lean::scope::joined;
use crate::lean::template::Template;
use crate::term::{Term, sym};
use crate::theory::signatures::{Constant, Meaning};

/// The namespaces that a text without its file is most likely to have had open.
const USUALLY_OPEN: [&str; 8] =
    ["Real", "Nat", "Finset", "Set", "Complex", "Filter", "Function", "Polynomial"];

/// How far up a structure's parents a field is looked for.
const ANCESTORS: usize = 6;

/// The fields that `.1` and `.2` select, for the types whose signatures list none.
const POSITIONS: [(&str, [&str; 2]); 7] = [
    ("Prod", ["fst", "snd"]),
    ("Equiv", ["toFun", "invFun"]),
    ("Complex", ["re", "im"]),
    ("Rat", ["num", "den"]),
    ("Subtype", ["val", "property"]),
    ("Fin", ["val", "isLt"]),
    ("Units", ["val", "inv"]),
];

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
                self.apply_value(Typed { term: sym::PROP, ty: sym::TYPE }, written, span)
            }
            Kind::Global("Type") => {
                self.apply_value(Typed { term: sym::TYPE, ty: sym::TYPE }, written, span)
            }
            Kind::Name(name) => self.named(name, arguments, expected, head.span),
            Kind::Explicit(name) => {
                self.named(name, Arguments { all_given: true, ..arguments }, expected, head.span)
            }
            Kind::Global(name) => self.notation(name, written, expected, span),
            Kind::Field(ref receiver, field) => {
                let start = self.pending.len();
                let receiver = self.elaborate(receiver, None)?;
                self.resume(start)?;
                self.field(receiver, field, written, expected, span)
            }
            // Lean 3, and Lean 4 at first, printed `⇑f x` as `↑f x`.
            Kind::Cast(ref function) => {
                let function = self.elaborate(function, None)?;
                match self.cast_to_function(function) {
                    Some(function) => self.apply_value(function, written, head.span),
                    None => self.keep_around(["↑", ""], function, written),
                }
            }
            _ => {
                let function = self.elaborate(head, None)?;
                self.apply_value(function, written, head.span)
            }
        }
    }

    /// The function behind a notation. A file's own constant of that name does not take it over.
    fn notation(
        &mut self,
        name: &'static str,
        written: &[Argument<'a>],
        expected: Option<Term>,
        span: Span,
    ) -> Outcome<Typed> {
        let env = self.env;
        let find = |name| env.named_in_rules(name).or_else(|| env.named(name));
        // Where a finite set is wanted, `{x | p}` filters all the elements of the type.
        if let ("setOf", Some(ty)) = (name, expected)
            && self.namespace_of(ty) == Some("Finset")
            && let (Some(all), Some(filter)) = (find("Finset.univ"), find("Finset.filter"))
        {
            let receiver =
                Some(self.apply_constant(all, Arguments::from(&[][..]), expected, span)?);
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

    /// A notation of the file's own, with its operands.
    pub(super) fn declared(
        &mut self,
        syntax: &Syntax<'a>,
        notation: &Notation,
        holes: &[Hole<'a>],
        expected: Option<Term>,
    ) -> Outcome<Typed> {
        let Some(constant) = self.function_of(notation) else {
            return self.keep(syntax, holes, &[]);
        };
        let operands: Vec<Argument> = holes.iter().map(|hole| hole.syntax.clone().into()).collect();
        self.apply_constant(constant, operands[..].into(), expected, syntax.span)
    }

    fn function_of(&self, notation: &Notation) -> Option<&'a Constant> {
        self.env.named_in(notation.function.as_deref()?, self.view)
    }

    pub(super) fn is_undeclared(&self, name: &str) -> bool {
        !self.is_local(name.split('.').next().unwrap_or(name))
            && self.scope.notations.named(name).is_none()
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
        if let Some(notation) = self.scope.notations.named(name) {
            return match self.function_of(notation) {
                Some(constant) => self.apply_constant(constant, arguments, expected, span),
                None => self.kept_name(name, arguments, span),
            };
        }
        if let Some(local) = self.find_local(first, span)? {
            // The term does not show which of a variable's parameters are implicit.
            if local.has_implicits || arguments.all_given {
                return Err(self.unsupported(span, "this variable has implicit parameters"));
            }
            let value = Typed { term: local.term, ty: local.ty };
            return self.fields(value, fields, arguments.written, expected, span);
        }
        let (constants, is_guess) = self.constants(name);
        if !constants.is_empty() {
            let Some(constant) =
                self.the_fitting(&constants, is_guess, arguments, expected, span)?
            else {
                return self.kept_name(name, arguments, span);
            };
            if is_guess || self.scope.may_hide(self.env, self.view, name, constant) {
                self.note(Note::Assumed(format!("`{name}` is read as `{}`", constant.name)));
            }
            return self.apply_constant(constant, arguments, expected, span);
        }
        // A constant with fields after it, such as `Real.pi.cos`; but not `Nat.unknown`.
        for (dot, _) in name.rmatch_indices('.').take(8) {
            let (constants, is_guess) = self.constants(&name[..dot]);
            if let (&[constant], false) = (&constants[..], is_guess)
                && !matches!(constant.result, sym::TYPE | sym::PROP)
                && constant.values().all(|value| value.brackets != Brackets::Explicit)
            {
                let value = self.apply_constant(constant, Arguments::from(&[][..]), None, span)?;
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

    /// The constants that `name` can mean, and whether that takes a guess at what is open.
    fn constants(&mut self, name: &str) -> (Vec<&'a Constant>, bool) {
        self.steps += self.scope.breadth();
        let found = self.scope.constants_in(self.env, name, self.view);
        if !found.is_empty() {
            return (found, false);
        }
        if let Some(constant) =
            notation::function_of(LETTERS, name).and_then(|it| self.env.named(it))
        {
            // Other scopes than `Real` have a notation `π`.
            let is_sure =
                name != "π" || self.scope.is_open("Real") || self.dialect == Dialect::Rule;
            return (vec![constant], !is_sure);
        }
        let may_guess = match self.dialect {
            Dialect::Printed => true,
            Dialect::Statement => name.len() > 1,
            _ => false,
        };
        let open = USUALLY_OPEN.iter().filter(|_| may_guess);
        let open = open.filter_map(|space| self.env.named(&joined(space, name)));
        (open.filter(|constant| !constant.protected).collect(), true)
    }

    /// The one of `constants` that fits its arguments, if it is clear which.
    fn the_fitting(
        &mut self,
        constants: &[&'a Constant],
        is_guess: bool,
        arguments: Arguments<'_, 'a>,
        expected: Option<Term>,
        span: Span,
    ) -> Outcome<Option<&'a Constant>> {
        if let ([constant], false) = (constants, is_guess) {
            return Ok(Some(constant));
        }
        let (mut fitting, mut refused) = (Vec::new(), Vec::new());
        for &constant in constants {
            let (snapshot, misfits) = (self.snapshot(), std::mem::take(&mut self.misfits));
            let tried =
                self.apply_constant(constant, arguments, expected, span).and_then(|value| {
                    if let Some(ty) = expected.filter(|&ty| !self.is_vague(ty)) {
                        self.ensure(value, ty, span)?;
                    }
                    self.resume(snapshot.pending)
                });
            let fits = std::mem::replace(&mut self.misfits, misfits) == 0;
            self.restore(snapshot);
            self.within_limits(span)?;
            match tried {
                Err(fault) if fault.is_unsupported() => return Err(fault),
                Err(fault) => refused.push(fault),
                Ok(()) => fitting.extend(fits.then_some(constant)),
            }
        }
        match fitting[..] {
            [only] => Ok(Some(only)),
            _ if refused.len() == constants.len() && !is_guess => Err(refused.swap_remove(0)),
            [_, _, ..] if self.dialect == Dialect::Rule => {
                let fault = Fault::new(span, "ambiguous: this name has several meanings");
                Err(fault.hint("write the full name"))
            }
            _ => Ok(None),
        }
    }

    /// `value.a.b arguments`, for the dotted `fields`.
    fn fields(
        &mut self,
        mut value: Typed,
        fields: &'a str,
        arguments: &[Argument<'a>],
        expected: Option<Term>,
        span: Span,
    ) -> Outcome<Typed> {
        if fields.is_empty() {
            return self.apply_value(value, arguments, span);
        }
        let mut fields = fields.split('.');
        let last = fields.next_back().unwrap_or_default();
        for field in fields {
            value = self.field(value, field, &[], None, span)?;
            self.bounded(value.term, span)?;
        }
        self.field(value, last, arguments, expected, span)
    }

    /// The namespace in which the fields of a value of type `ty` are.
    pub(super) fn namespace_of(&mut self, ty: Term) -> Option<&'a str> {
        let ty = self.resolve(ty);
        match self.terms.head(ty) {
            sym::ARROW | sym::FORALL => Some("Function"),
            head => self.env.headed(head).map(|constant| constant.name.as_str()),
        }
    }

    fn field(
        &mut self,
        receiver: Typed,
        field: &'a str,
        written: &[Argument<'a>],
        expected: Option<Term>,
        span: Span,
    ) -> Outcome<Typed> {
        if self.unknown(receiver.ty).is_some_and(|marks| marks & OPAQUE == 0) {
            let ty = expected.unwrap_or_else(|| self.fresh(0));
            let problem = Problem::Field(receiver, field, written.to_vec());
            return Ok(Typed { term: self.postpone(problem, ty, receiver.ty, span), ty });
        }
        self.known_field(receiver, field, written, expected, span)
    }

    pub(super) fn known_field(
        &mut self,
        receiver: Typed,
        field: &'a str,
        written: &[Argument<'a>],
        expected: Option<Term>,
        span: Span,
    ) -> Outcome<Typed> {
        if self.marks(receiver.ty).is_some_and(|marks| marks & HIDDEN != 0) {
            self.decide_by_field(receiver.ty, field);
        }
        let ty = self.resolve(receiver.ty);
        // `ℝ≥0`, `ℕ+` and the type of a set's elements are subtypes, whose value is a cast.
        let unwrapped = match self.terms.items(ty) {
            &[sym::CAST_SORT, collection, _] => self.member_type(collection),
            _ if ty == sym::NNREAL => Some(sym::REAL),
            _ => None,
        };
        if let (Some(to), "val" | "1", []) = (unwrapped, field, written) {
            return Ok(Typed { term: self.cast_term(ty, to, receiver.term), ty: to });
        }
        let namespace = self.namespace_of(ty);
        let name = namespace.map(|space| joined(space, self.field_name(space, field)));
        if let Some(constant) = name.as_deref().and_then(|name| self.env.named_in(name, self.view))
        {
            let arguments = Arguments { receiver: Some(receiver), ..written.into() };
            return self.apply_constant(constant, arguments, expected, span);
        }
        let is_declared =
            name.as_deref().is_some_and(|name| self.env.name(name, self.view).is_some());
        if let Some(projection) =
            self.parent_with(self.terms.head(ty), field, 0).filter(|_| !is_declared)
        {
            let arguments = Arguments { receiver: Some(receiver), ..Arguments::from(&[][..]) };
            let parent = self.apply_constant(projection, arguments, None, span)?;
            return self.known_field(parent, field, written, expected, span);
        }
        let field = format!(".{field}");
        self.not_known(name.as_deref().unwrap_or(&field), span)?;
        self.keep_around(["", &field], receiver, written)
    }

    /// The projection from the structure `head` to its first parent that has or inherits `field`.
    fn parent_with(&self, head: Term, field: &str, depth: usize) -> Option<&'a Constant> {
        let env = self.env;
        let parents = env.headed(head).filter(|_| depth < ANCESTORS)?.parents.iter();
        parents.filter_map(|&projection| env.headed(projection)).find(|projection| {
            let parent = self.terms.head(projection.result);
            let name = env.headed(parent).map(|it| joined(&it.name, field));
            name.is_some_and(|name| env.name(&name, self.view).is_some())
                || self.parent_with(parent, field, depth + 1).is_some()
        })
    }

    /// Takes a hidden type to be the number type that has `field`: `ℝ` if several do. Else it is unknown.
    fn decide_by_field(&mut self, ty: Term, field: &str) {
        let has_field = |number: &Term| {
            let namespace = self.env.headed(*number);
            namespace.is_some_and(|it| self.env.named(&joined(&it.name, field)).is_some())
        };
        let numbers: Vec<Term> = sym::NUMBER_TYPES.into_iter().filter(has_field).collect();
        let only = match numbers[..] {
            [only] => only,
            _ if numbers.contains(&sym::REAL) => sym::REAL,
            _ => {
                self.unify(ty, sym::UNKNOWN);
                return;
            }
        };
        let shown = self.show(only);
        self.note(Note::Assumed(format!(
            "a term before `.{field}` does not show its type, and is read in {shown}"
        )));
        self.unify(ty, only);
    }

    fn field_name(&self, namespace: &str, field: &'a str) -> &'a str {
        let Some(position) = field.parse::<usize>().ok().and_then(|n| n.checked_sub(1)) else {
            return field;
        };
        let listed = match self.env.named(namespace).map(|constant| &constant.meaning) {
            Some(Meaning::Structure(fields)) => fields.get(position).map(String::as_str),
            _ => {
                POSITIONS.iter().find(|p| p.0 == namespace).and_then(|p| p.1.get(position).copied())
            }
        };
        listed.unwrap_or(field)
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
            Template::new(MAX).text(if arguments.all_given { "@" } else { "" }).text(name);
        let first = name.split('.').next().unwrap_or(name);
        let mentions = self.scope.notations.named(first).map_or(&[][..], |it| &it.mentions);
        let values = self.unwritten(&mut template, mentions, span)?;
        let function = self.template(template, &values, "");
        let term = self.apply_kept(function, arguments.written)?;
        Ok(self.kept_value(term))
    }
}
