//! What the head of an application means: a local, a constant, a field, or something opaque.

use super::apply::Arguments;
use super::meta::OPAQUE;
use super::pending::Problem;
use super::readings::doubt;
use super::{Dialect, Elaborator, Typed};
use crate::lean::fault::{Fault, Outcome, Span};
use crate::lean::parse::ast::{Argument, Brackets, Kind, Syntax};
use crate::lean::parse::notation::{self, LETTERS};
use crate::lean::scope::joined;
use crate::lean::spelling::escaped;
use crate::term::{Term, sym};
use crate::theory::signatures::{Constant, Meaning};

/// The namespaces that a text without its file is most likely to have had open.
const USUALLY_OPEN: [&str; 8] =
    ["Real", "Nat", "Finset", "Set", "Complex", "Filter", "Function", "Polynomial"];

/// How the note on an opaque name starts. A goal's notes of this kind are joined into one.
pub const NO_SIGNATURE: &str = "no signature, so no cast is inserted on or in: ";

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
                self.apply_value(function, written, head.span)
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
        let find = |name| env.named_in(name, 0).or_else(|| env.named(name));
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
            None => self.opaque(name, written, span),
        }
    }

    pub(super) fn is_undeclared(&self, name: &str) -> bool {
        !self.is_local(name.split('.').next().unwrap_or(name))
            && self.scope.constants_in(self.env, name, self.epoch).is_empty()
    }

    fn named(
        &mut self,
        name: &'a str,
        arguments: Arguments<'_, 'a>,
        expected: Option<Term>,
        span: Span,
    ) -> Outcome<Typed> {
        let (first, fields) = name.split_once('.').unwrap_or((name, ""));
        if let Some(local) = self.find_local(first, span)? {
            // A variable whose type could not be read is as good as an opaque constant.
            let ty = if local.ty == sym::HOLE { self.fresh(OPAQUE) } else { local.ty };
            let value = Typed { term: local.term, ty };
            return self.fields(value, fields, arguments.written, expected, span);
        }
        if let Some((_, target)) = self.scope.notations.iter().rfind(|(word, _)| word == first) {
            return match target
                .as_deref()
                .filter(|_| fields.is_empty())
                .map(|it| self.constants(it))
            {
                Some(found) if !found.is_empty() => {
                    self.overloaded(&found, arguments, expected, span)
                }
                _ => self.opaque(name, arguments.written, span),
            };
        }
        let constants = self.constants(name);
        if !constants.is_empty() {
            return self.overloaded(&constants, arguments, expected, span);
        }
        // A constant with fields after it, such as `Real.pi.cos`; but not `Nat.unknown`.
        for (dot, _) in name.rmatch_indices('.').take(8) {
            if let [constant] = self.constants(&name[..dot])[..]
                && constant.result != sym::TYPE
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
        self.opaque(name, arguments.written, span)
    }

    /// The constants that `name` can mean.
    fn constants(&mut self, name: &str) -> Vec<&'a Constant> {
        self.steps += self.scope.breadth();
        let mut found = self.scope.constants_in(self.env, name, self.epoch);
        if found.is_empty() {
            found
                .extend(notation::function_of(LETTERS, name).and_then(|name| self.env.named(name)));
        }
        let may_guess = match self.dialect {
            Dialect::Printed => true,
            Dialect::Statement => name.len() > 1,
            _ => false,
        };
        if may_guess && found.is_empty() {
            let open = USUALLY_OPEN.iter().filter_map(|space| self.env.named(&joined(space, name)));
            found.extend(open.filter(|constant| !constant.protected));
        }
        found
    }

    /// Applies the one of `constants` that fits; a choice, if several do.
    fn overloaded(
        &mut self,
        constants: &[&'a Constant],
        arguments: Arguments<'_, 'a>,
        expected: Option<Term>,
        span: Span,
    ) -> Outcome<Typed> {
        if let [constant] = constants {
            return self.apply_constant(constant, arguments, expected, span);
        }
        let mut fitting = Vec::new();
        for &constant in constants {
            let (snapshot, trying) =
                (self.snapshot(), std::mem::replace(&mut self.choices.trying, true));
            let fits = self.apply_constant(constant, arguments, expected, span).and_then(|value| {
                expected.map_or(Ok(value.term), |ty| self.ensure(value, ty, span))?;
                self.resume(snapshot.pending)
            });
            fitting.extend(fits.ok().map(|()| (self.choices.doubt, constant)));
            self.choices.trying = trying;
            self.restore(snapshot);
            self.within_limits(span)?;
        }
        let least = fitting.iter().map(|fit| fit.0).min();
        fitting.retain(|fit| Some(fit.0) == least);
        let constant = match fitting[..] {
            [] => constants[0],
            [(_, only)] => only,
            _ => {
                let (_, chosen) = fitting[self.choose(fitting.len(), span)];
                self.choices.label(&chosen.name);
                chosen
            }
        };
        self.apply_constant(constant, arguments, expected, span)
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
        let ty = self.resolve(receiver.ty);
        // `ℝ≥0`, `ℕ+` and the type of a set's elements are subtypes, whose value is a cast.
        let unwrapped = match self.terms.items(ty) {
            [sym::CAST_SORT, collection, _] => self.element_type(*collection),
            _ if ty == sym::NNREAL => Some(sym::REAL),
            _ => None,
        };
        if let (Some(to), "val" | "1", []) = (unwrapped, field, written) {
            return Ok(Typed { term: self.terms.cast(ty, to, receiver.term), ty: to });
        }
        let namespace = self.namespace_of(ty);
        let name = namespace.map(|space| joined(space, self.field_name(space, field)));
        if let Some(constant) = name.as_deref().and_then(|name| self.env.named_in(name, self.epoch))
        {
            let arguments = Arguments { receiver: Some(receiver), ..written.into() };
            return self.apply_constant(constant, arguments, expected, span);
        }
        // The position of the receiver among the arguments is unknown, so the dot stays.
        self.choices.doubt += doubt::NO_SUCH_FIELD;
        self.opaque_head(&name.unwrap_or_else(|| format!(".{field}")), span)?;
        let head = self.terms.constant(&format!(".{}", escaped(field)));
        let function = self.terms.list(&[head, receiver.term]);
        self.apply_opaque(function, written)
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

    fn opaque(&mut self, name: &str, arguments: &[Argument<'a>], span: Span) -> Outcome<Typed> {
        let head = self.opaque_head(name, span)?;
        self.apply_opaque(head, arguments)
    }

    /// The atom for a constant that has no signature. A rule may have none.
    pub(super) fn opaque_head(&mut self, name: &str, span: Span) -> Outcome<Term> {
        let shown: String = name.chars().take(80).collect();
        let unreadable =
            self.scope.resolve(name, |name| Some((self.env.unreadable.get(name)?, false)));
        let why = unreadable.first().map_or(String::new(), |cause| format!(" ({cause})"));
        if self.dialect == Dialect::Rule {
            let hint =
                format!("declare it first, as in `def {shown} (n : ℕ) : ℝ`; it needs no body");
            return Err(Fault::new(span, format!("`{shown}` has no signature{why}")).hint(hint));
        }
        self.note(format!("{NO_SIGNATURE}`{shown}`{why}"));
        Ok(self.terms.constant(&escaped(name)))
    }
}
