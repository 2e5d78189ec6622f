//! Dot notation: `x.f` looks `f` up in the namespace of the type of `x`, and `.f` in that of the
//! expected type. This follows `resolveLValAux` and `resolveDottedIdentFn` in Lean's `App.lean`.

use super::arguments::Arguments;
use super::meta::Marks;
use super::postpone::Problem;
use super::{Elaborator, Note, Typed};
use crate::lean::fault::{Outcome, Span};
use crate::lean::parse::ast::{Argument, Brackets};
use crate::lean::parse::generated::{FIRST_OF_PAIR, SECOND_OF_PAIR};
use crate::lean::scope::joined;
use crate::term::{Term, constants, sym};
use crate::theory::signatures::{Constant, Meaning, Parameter};

/// How far up a structure's parents a field is looked for.
const ANCESTORS: usize = 6;

impl<'a> Elaborator<'a> {
    /// `value.a.b arguments`, for the dotted `fields`.
    pub(super) fn fields(
        &mut self,
        mut value: Typed,
        fields: &'a str,
        arguments: &[Argument<'a>],
        expected: Option<Term>,
        span: Span,
    ) -> Outcome<Typed> {
        if fields.is_empty() {
            return self.apply_value(value, arguments, expected, span);
        }
        let mut fields = fields.split('.');
        let last = fields.next_back().unwrap_or_default();
        for field in fields {
            value = self.field(value, field, &[], None, span)?;
            self.check_size(value.term, span)?;
        }
        self.field(value, last, arguments, expected, span)
    }

    /// The namespace in which the fields of a value of type `ty` are.
    pub(super) fn namespace_of(&mut self, ty: Term) -> Option<&'a str> {
        let ty = self.instantiate_head(ty);
        match self.terms.head(ty) {
            sym::ARROW | sym::FORALL => Some(constants::FUNCTION),
            sym::CAST_SORT => Some(constants::SUBTYPE),
            head => self.env.headed(head).map(|constant| constant.name.as_str()),
        }
    }

    /// `receiver.field written`, now or once the type of the receiver is known.
    pub(super) fn field(
        &mut self,
        receiver: Typed,
        field: &'a str,
        written: &[Argument<'a>],
        expected: Option<Term>,
        span: Span,
    ) -> Outcome<Typed> {
        if self.undetermined_marks(receiver.ty).is_some_and(|marks| !marks.has(Marks::OPAQUE)) {
            let ty = expected.unwrap_or_else(|| self.fresh_meta());
            let problem = Problem::Field(receiver, field, written.to_vec());
            return Ok(Typed { term: self.postpone(problem, ty, receiver.ty, span), ty });
        }
        self.field_of_known_type(receiver, field, written, expected, span)
    }

    /// `receiver.field written`, where the type of the receiver is as determined as it will get.
    pub(super) fn field_of_known_type(
        &mut self,
        receiver: Typed,
        field: &'a str,
        written: &[Argument<'a>],
        expected: Option<Term>,
        span: Span,
    ) -> Outcome<Typed> {
        if self.unassigned_marks(receiver.ty).is_some_and(|marks| marks.has(Marks::HIDDEN)) {
            self.decide_by_field(receiver.ty, field);
        }
        let ty = self.instantiate_head(receiver.ty);
        let field = match field {
            FIRST_OF_PAIR | SECOND_OF_PAIR if !self.is_pair(ty) => {
                return Err(self.unsupported(span, "this pattern is not known to match a pair"));
            }
            FIRST_OF_PAIR => "1",
            SECOND_OF_PAIR => "2",
            field => field,
        };
        // `ℝ≥0` and `↥s` are subtypes, and the value of a subtype is a cast.
        let unwrapped = match ty {
            sym::NNREAL => {
                Some(Typed { term: self.cast_term(ty, sym::REAL, receiver.term), ty: sym::REAL })
            }
            _ => self.as_element(receiver),
        };
        if let (Some(value), "val" | "1") = (unwrapped, field) {
            return self.apply_value(value, written, expected, span);
        }
        let arguments = Arguments { receiver: Some(receiver), ..written.into() };
        let name = self.namespace_of(ty).map(|space| joined(space, self.field_name(space, field)));
        let is_declared = name.as_ref().is_some_and(|it| self.env.name(it, self.view).is_some());
        if let Some(constants) = self.field_candidates(ty, name.as_deref(), field) {
            if !constants.is_empty() {
                let applied =
                    self.apply_overloaded(&constants, false, arguments, expected, span)?;
                if let Some((_, value)) = applied {
                    return Ok(value);
                }
            } else if let Some(projection) = self.parent_with(self.terms.head(ty), field, 0)
                && !is_declared
            {
                let arguments = Arguments { receiver: Some(receiver), ..Arguments::NONE };
                let parent = self.apply_constant(projection, arguments, None, span)?;
                return self.field_of_known_type(parent, field, written, expected, span);
            }
        }
        let field = format!(".{field}");
        self.note_opaque(name.as_deref().unwrap_or(&field), span)?;
        self.opaque_around(["", &field], receiver, written)
    }

    /// Whether `ty` is a structure with two fields, both of which are written in `⟨a, b⟩`.
    fn is_pair(&mut self, ty: Term) -> bool {
        let namespace =
            if ty == sym::NNREAL { Some(constants::SUBTYPE) } else { self.namespace_of(ty) };
        let Some(structure) = namespace.and_then(|name| self.env.named(name)) else { return false };
        let is_explicit = |it: &&Parameter| it.brackets == Brackets::Explicit;
        let constructor = self.env.named(&joined(&structure.name, "mk"));
        matches!(&structure.meaning, Meaning::Structure(fields) if fields.len() == 2)
            && constructor.is_some_and(|it| it.parameters.iter().filter(is_explicit).count() == 2)
    }

    /// The constants that `field` may mean for the type `ty`. `own` is its full name in the
    /// namespace of `ty` itself. `None` if one of the meanings has no signature.
    ///
    /// Terms do not show whether a type was written with an abbreviation, as `Ideal R` is one for
    /// `Submodule R R`. So the namespace of each abbreviation that fits `ty` counts too.
    fn field_candidates(
        &mut self,
        ty: Term,
        own: Option<&str>,
        field: &str,
    ) -> Option<Vec<&'a Constant>> {
        let env = self.env;
        let view = self.view;
        let mut names = Vec::from_iter(own.and_then(|name| env.name(name, view)));
        for abbreviation in env.abbreviations_of(self.terms.head(ty)) {
            let Some(name) = env.name(&joined(&abbreviation.name, field), view) else { continue };
            let Meaning::Alias(pattern) = abbreviation.meaning else { continue };
            let start = self.snapshot();
            let pattern = self.with_fresh_variables(pattern);
            names.extend(self.unify(pattern, ty).then_some(name));
            self.restore(start);
        }
        let mut constants =
            names.into_iter().map(|it| env.constant(it)).collect::<Option<Vec<_>>>()?;
        constants.dedup_by_key(|constant| constant.head);
        Some(constants)
    }

    /// `.field written`, which is looked up in the namespace of the `expected` type, or of its
    /// result if it is a function type.
    pub(super) fn dotted(
        &mut self,
        field: &str,
        written: &[Argument<'a>],
        expected: Term,
        span: Span,
    ) -> Outcome<Typed> {
        let mut ty = self.instantiate_head(expected);
        while let Some(function) = self.as_function_type(ty) {
            ty = self.instantiate_head(function.body);
        }
        let name = self.namespace_of(ty).map(|namespace| joined(namespace, field));
        let constants = self.field_candidates(ty, name.as_deref(), field).unwrap_or_default();
        let applied = match constants.is_empty() {
            true => None,
            false => {
                self.apply_overloaded(&constants, false, written.into(), Some(expected), span)?
            }
        };
        let unknown = || self.unsupported(span, format!("`.{field}` is not known for this type"));
        applied.map(|(_, value)| value).ok_or_else(unknown)
    }

    /// The projection from the structure `head` to its first parent that has or inherits `field`.
    fn parent_with(&self, head: Term, field: &str, depth: usize) -> Option<&'a Constant> {
        let env = self.env;
        let structure = env.headed(head).filter(|it| it.meaning != Meaning::Class);
        let parents = structure.filter(|_| depth < ANCESTORS)?.parents.iter();
        parents.filter_map(|&projection| env.headed(projection)).find(|projection| {
            let parent = self.terms.head(projection.result);
            let name = env.headed(parent).map(|it| joined(&it.name, field));
            name.is_some_and(|name| env.name(&name, self.view).is_some())
                || self.parent_with(parent, field, depth + 1).is_some()
        })
    }

    /// Guesses a type that a printed goal hides from a `field` of its value. It is the number type
    /// that has this field, or `ℝ` if that is one of several. Otherwise it is unknown.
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
        self.log.note(Note::Assumed(format!(
            "a term before `.{field}` does not show its type, and is read in {shown}"
        )));
        self.unify(ty, only);
    }

    /// The name of the field of the structure `namespace` that a position stands for, as `1` does
    /// in `p.1`. Any other `field` is its own name.
    fn field_name(&self, namespace: &str, field: &'a str) -> &'a str {
        let position = field.parse::<usize>().ok().and_then(|n| n.checked_sub(1));
        match self.env.named(namespace).map(|constant| &constant.meaning) {
            Some(Meaning::Structure(fields)) => position.and_then(|at| fields.get(at)),
            _ => None,
        }
        .map_or(field, String::as_str)
    }
}
