//! Which written argument goes to which parameter of a constant.
//!
//! For `Finset.filter {α} (p) [DecidablePred p] (s)`, the text `s.filter q` leaves `α` and the
//! instance to be inferred, gives `q` to `p`, and gives the receiver `s` to the first parameter
//! whose type is a `Finset`.

use super::{Dialect, Elaborator, Typed};
use crate::lean::fault::{Outcome, Span};
use crate::lean::parse::ast::{Argument, Brackets, Kind, Syntax};
use crate::term::{Term, sym};
use crate::theory::signatures::{Constant, Parameter, Role};

/// The arguments of an application, as they are written.
#[derive(Clone, Copy)]
pub struct Arguments<'w, 'a> {
    pub written: &'w [Argument<'a>],
    /// The `x` of `x.f`.
    pub receiver: Option<Typed>,
    /// Whether implicit arguments are written too, as after `@`.
    pub is_explicit: bool,
}

impl<'w, 'a> From<&'w [Argument<'a>]> for Arguments<'w, 'a> {
    fn from(written: &'w [Argument<'a>]) -> Self {
        Arguments { written, receiver: None, is_explicit: false }
    }
}

impl Arguments<'_, '_> {
    pub const NONE: Self = Arguments { written: &[], receiver: None, is_explicit: false };
}

/// Where the value of a parameter comes from.
pub enum Given<'w, 'a> {
    /// It is a metavariable, for unification or instance search to find.
    Inferred,
    Written(&'w Syntax<'a>),
    /// The `x` of `x.f`.
    Receiver(Typed),
    /// The parameter's default value, as a pattern.
    Default(Term),
    /// Nowhere: the application is partial.
    Missing,
}

/// The arguments, assigned to parameters.
pub struct Assigned<'w, 'a> {
    /// One entry for each parameter.
    pub given: Vec<Given<'w, 'a>>,
    /// The receiver, if it goes to the bundled map that is the result, as `p` does in `p.aeval x`.
    pub late_receiver: Option<Typed>,
    /// The arguments to which the result is applied.
    pub extra: Vec<Argument<'a>>,
    /// The instances that are written after `@`. Terms hold no instances, so these must be the
    /// usual ones. Each comes with its class, where the signature tells that.
    pub instances: Vec<(&'w Syntax<'a>, Option<Term>)>,
}

impl<'a> Elaborator<'a> {
    /// Decides where each parameter of `constant` gets its value from. Nothing is elaborated yet.
    pub(super) fn assign_arguments<'w>(
        &mut self,
        constant: &Constant,
        arguments: Arguments<'w, 'a>,
        span: Span,
    ) -> Outcome<Assigned<'w, 'a>> {
        let (parameters, _) = constant.signature();
        let (written, has_ellipsis) = match arguments.written {
            [written @ .., last] if matches!(last.value.kind, Kind::Ellipsis) => (written, true),
            written => (written, false),
        };
        let named = |name: &str| written.iter().find(|argument| argument.name == Some(name));
        let is_parameter = |name| parameters.iter().any(|it| &*it.name == name);
        if let Some(name) = written.iter().filter_map(|it| it.name).find(|&it| !is_parameter(it)) {
            let cause = format!("`{}` is declared with no parameter `{name}`", constant.name);
            return Err(self.unsupported(span, cause).hint("ascribe a type instead of naming it"));
        }
        let receiving =
            arguments.receiver.map(|it| self.receiver_position(constant, it, written, span));
        let receiving = receiving.transpose()?.flatten();
        let late_receiver = arguments.receiver.filter(|_| receiving.is_none());
        let mut positional = written.iter().filter(|it| it.name.is_none()).peekable();
        let mut given = Vec::with_capacity(parameters.len());
        let mut instances = Vec::new();
        for (index, parameter) in parameters.iter().enumerate() {
            // After `@`, instances are told by their names and not by their positions: the prelude
            // leaves out those that no rule asks for, and Mathlib's change between versions.
            let is_instance = parameter.role == Role::Instance && parameter.variable.is_none();
            let seen = instances.len();
            let mut class = is_instance.then_some(parameter.ty);
            while let Some(instance) = positional
                .next_if(|it| arguments.is_explicit && self.is_instance_argument(&it.value, class))
            {
                instances.push((&instance.value, class.take()));
            }
            let follows_instance = index > 0 && parameters[index - 1].role == Role::Instance;
            // Lean infers an explicit parameter that a named argument depends on.
            let is_named_later = |(at, later): (usize, &Parameter)| {
                (named(&later.name).is_some() || receiving == Some(at))
                    && parameter.variable.is_some_and(|it| self.mentions(later.ty, it))
            };
            let is_implicit = parameter.brackets != Brackets::Explicit && !arguments.is_explicit;
            let is_passed_over = is_instance && (instances.len() > seen || follows_instance);
            given.push(if let Some(argument) = named(&parameter.name) {
                Given::Written(&argument.value)
            } else if let Some(receiver) = arguments.receiver.filter(|_| receiving == Some(index)) {
                Given::Receiver(receiver)
            } else if is_implicit || is_passed_over {
                Given::Inferred
            } else if let Some(argument) = positional.next() {
                // The `_` may be meant for an instance that the signature leaves out.
                let is_hole = matches!(argument.value.kind, Kind::Hole);
                if arguments.is_explicit
                    && is_hole
                    && parameter.brackets == Brackets::Explicit
                    && self.dialect != Dialect::Rule
                {
                    return Err(
                        self.unsupported(span, "it is not known which parameter `_` is for")
                    );
                }
                Given::Written(&argument.value)
            } else if has_ellipsis
                || parameters.iter().enumerate().skip(index + 1).any(is_named_later)
            {
                Given::Inferred
            } else {
                self.without_argument(parameter, span)?
            });
        }
        while let Some(instance) = positional
            .next_if(|it| arguments.is_explicit && self.is_instance_argument(&it.value, None))
        {
            instances.push((&instance.value, None));
        }
        Ok(Assigned { given, late_receiver, extra: positional.cloned().collect(), instances })
    }

    /// What an explicit parameter gets once the arguments have run out.
    fn without_argument<'w>(&self, parameter: &Parameter, span: Span) -> Outcome<Given<'w, 'a>> {
        match parameter.default {
            None => Ok(Given::Missing),
            Some(_) if parameter.role == Role::Proof => Ok(Given::Inferred),
            Some(sym::UNKNOWN) => {
                let cause = format!("the default value of `{}` is not known", parameter.name);
                Err(self.unsupported(span, cause).hint("give the argument"))
            }
            Some(pattern) => Ok(Given::Default(pattern)),
        }
    }

    /// The index of the parameter that takes the `x` of `x.f`, as in Lean's `addLValArg`.
    ///
    /// That is the first parameter of the type of `x` that is not named in `written`. If there is
    /// none and the result is a bundled map, `x` goes to that map, which is told by `None`.
    /// Otherwise it is the first explicit parameter.
    fn receiver_position(
        &mut self,
        constant: &Constant,
        receiver: Typed,
        written: &[Argument],
        span: Span,
    ) -> Outcome<Option<usize>> {
        let head_of = |this: &mut Self, ty| match this.instantiate_head(ty) {
            ty if this.terms.head(ty) == sym::FORALL => sym::ARROW,
            ty => this.terms.head(ty),
        };
        let head = head_of(self, receiver.ty);
        let (parameters, _) = constant.signature();
        let is_free = |it: &Parameter| written.iter().all(|other| other.name != Some(&it.name));
        let is_explicit = |it: &Parameter| it.brackets == Brackets::Explicit && is_free(it);
        let has_type = |it: &Parameter| match self.terms.head(it.ty) {
            sym::FORALL => head == sym::ARROW,
            own => own == head && is_free(it),
        };
        let found = parameters.iter().position(has_type);
        if found.is_none() && self.returns_map(constant) {
            return Ok(None);
        }
        let found = found.or_else(|| parameters.iter().position(is_explicit));
        found.map(Some).ok_or_else(|| {
            self.unsupported(span, format!("`{}` takes no explicit argument", constant.name))
        })
    }

    /// Whether the result of `constant` is coerced to a function, as a ring homomorphism is.
    fn returns_map(&mut self, constant: &Constant) -> bool {
        let start = self.snapshot();
        let result = self.with_fresh_variables(constant.signature().1);
        let is_map = self.is_determined(result) && self.function_type_of(result).is_some();
        self.restore(start);
        is_map
    }
}
