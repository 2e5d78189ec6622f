//! Applications, elaborated as `ElabAppArgs` does in Lean's `Elab/App.lean`.
//!
//! The arguments are elaborated from left to right. Before each, the expected type is unified with
//! the type of the result, if the result no longer depends on the arguments that remain. So
//! `(|m - n| : ℤ)` becomes `|↑m - ↑n|`: the expected `ℤ` reaches the argument of `abs`. But
//! `((m - n) >>> 1 : ℤ)` becomes `↑((m - n) >>> 1)`, because the type of a shift is an `outParam`,
//! which comes from an instance and never from around the term.

use super::arguments::{Arguments, Given};
use super::meta::Marks;
use super::postpone::Problem;
use super::{Dialect, Elaborator, Typed};
use crate::lean::fault::{Outcome, Span};
use crate::lean::parse::ast::{Argument, Brackets, Kind, Syntax};
use crate::term::{Items, Term, constants, sym};
use crate::theory::signatures::{Constant, Meaning, Parameter, Role};

/// An application whose arguments are being elaborated.
struct Application<'a> {
    constant: &'a Constant,
    parameters: &'a [Parameter],
    /// The value of each pattern variable of the signature: a metavariable, until the argument is
    /// elaborated.
    values: Items,
    /// The type of each parameter.
    types: Items,
    /// A variable for each explicit parameter that has no argument.
    missing: Vec<Typed>,
    /// The type of the result, once all the parameters have arguments.
    result: Term,
    /// The positions on the agenda of its instances that have `outParam`s.
    instances: Vec<usize>,
    span: Span,
}

impl<'a> Elaborator<'a> {
    /// Applies `constant` to `arguments`, and infers the implicit ones.
    pub(super) fn apply_constant(
        &mut self,
        constant: &'a Constant,
        arguments: Arguments<'_, 'a>,
        expected: Option<Term>,
        span: Span,
    ) -> Outcome<Typed> {
        self.log.definitions.extend(constant.definition);
        self.log.uses_project |= constant.is_of_project;
        let assigned = self.assign_arguments(constant, arguments, span)?;
        let mut application = self.begin_application(constant, &assigned.given, span);
        let ty = application.missing.iter().rev();
        let ty = ty.fold(application.result, |ty, variable| self.function_type(*variable, ty));
        // A result that is an `outParam` takes no type from around it. But a printed goal shows
        // every cast, so there the result does have the expected type.
        let is_output = self.env.is_result_an_output(self.terms, constant.signature());
        let is_last = assigned.extra.is_empty() && assigned.late_receiver.is_none();
        let takes_expected = is_last && (!is_output || self.is_printed());
        let mut expected_now = expected.filter(|_| takes_expected);
        let independent = self.first_independent(&application, &assigned.given);
        for (index, given) in assigned.given.iter().enumerate() {
            if let Given::Written(syntax) = given {
                self.try_instances(&application.instances)?;
                if index >= independent {
                    self.propagate_expected_type(&mut expected_now, ty, syntax);
                }
            }
            self.take_argument(&mut application, index, given)?;
        }
        self.try_instances(&application.instances)?;
        if is_output && !self.is_printed() {
            self.determine_by_default_instances(application.result, &application.instances)?;
        }
        self.take_proofs(&mut application, &assigned.given)?;
        self.check_instance_arguments(&assigned.instances, &application.values)?;
        // Predicates and classes gain parameters from one version of Mathlib to the next.
        let is_predicate = matches!(constant.result, sym::PROP | sym::TYPE);
        // A number takes no arguments, so Lean may mean another constant, or this one with a variable
        // of its section.
        let may_be_other = self.is_number(application.result) && self.scope.may_differ_from_lean();
        if !assigned.extra.is_empty() && (is_predicate || may_be_other) {
            let cause = format!("`{}` is declared with fewer parameters", constant.name);
            return Err(self.unsupported(span, cause));
        }
        let mut value = Typed { term: self.assemble(&application)?, ty };
        if let Some(receiver) = assigned.late_receiver {
            value = self.apply_map(value, receiver, span)?;
        }
        self.apply_value(value, &assigned.extra, expected, span)
    }

    /// Applies a bundled `map` to the `x` of `x.f`, which must have the type of the map's domain.
    fn apply_map(&mut self, map: Typed, receiver: Typed, span: Span) -> Outcome<Typed> {
        let function = self.coerce_to_function(map).filter(|function| function.term != map.term);
        let binder = function.and_then(|function| self.as_function_type(function.ty));
        match function.zip(binder) {
            Some((function, binder)) if self.unify(binder.ty, receiver.ty) => Ok(Typed {
                term: self.terms.apply(function.term, &[receiver.term]),
                ty: self.instantiate_body(binder, receiver.term),
            }),
            _ => {
                Err(self.unsupported(span, "no parameter has the type of the term before the dot"))
            }
        }
    }

    /// Makes a metavariable for each parameter that terms hold, or a variable where its argument is
    /// missing.
    fn begin_application(
        &mut self,
        constant: &'a Constant,
        given: &[Given],
        span: Span,
    ) -> Application<'a> {
        let (parameters, result) = constant.signature();
        debug_assert_eq!(parameters.len(), given.len());
        let mut values = Items::new();
        let mut types = Items::new();
        let mut missing = Vec::new();
        for (parameter, given) in parameters.iter().zip(given) {
            let ty = self.specialize(parameter.ty, &values);
            types.push(ty);
            match given {
                _ if parameter.variable.is_none() => {}
                Given::Missing => {
                    let term = self.unnamed_local(ty);
                    missing.push(Typed { term, ty });
                    values.push(term);
                }
                _ => values.push(self.fresh_meta()),
            }
        }
        let result = self.specialize(result, &values);
        Application {
            constant,
            parameters,
            values,
            types,
            missing,
            result,
            instances: Vec::new(),
            span,
        }
    }

    /// The position after the last parameter that the type of the application depends on. The
    /// expected type can be propagated from there on.
    fn first_independent(&self, application: &Application, given: &[Given]) -> usize {
        let parameters = || application.parameters.iter().zip(given);
        let missing = parameters().filter(|(_, given)| matches!(given, Given::Missing));
        let mut types: Items = missing.map(|(parameter, _)| parameter.ty).collect();
        types.push(application.constant.signature().1);
        let is_mentioned = |(parameter, given): (&Parameter, &Given)| {
            let is_in_type = |variable| types.iter().any(|&ty| self.mentions(ty, variable));
            !matches!(given, Given::Missing) && parameter.variable.is_some_and(is_in_type)
        };
        parameters().rposition(is_mentioned).map_or(0, |last| last + 1)
    }

    /// Unifies the `expected` type with `ty` before the argument `next` is elaborated, and forgets
    /// the expected type if that succeeds. This is Lean's `propagateExpectedType`.
    fn propagate_expected_type(&mut self, expected: &mut Option<Term>, ty: Term, next: &Syntax) {
        let Some(expected_type) = *expected else { return };
        // `Prop` is not propagated: `if c then a else b` may be a `Bool` that is coerced as a
        // whole.
        let is_useless =
            !self.is_determined(expected_type) || self.instantiate_head(expected_type) == sym::PROP;
        if is_useless || matches!(next.kind, Kind::Hole | Kind::Proof) {
            return;
        }
        if self.unify(ty, expected_type) {
            *expected = None;
        } else if self.is_partly_known(expected_type) {
            // Lean may unfold that type, and learn from it.
            self.make_unknown(ty);
        }
    }

    /// Elaborates the argument of the parameter at `index`. Of a proof only the statement is used
    /// for now: see [`Self::take_proofs`].
    fn take_argument(
        &mut self,
        application: &mut Application<'a>,
        index: usize,
        given: &Given<'_, 'a>,
    ) -> Outcome<()> {
        let parameter = &application.parameters[index];
        let ty = application.types[index];
        let span = application.span;
        let position = parameter.position(self.terms);
        let value = match (parameter.role, given) {
            (Role::Proof, Given::Written(syntax)) => {
                self.unify_with_hypothesis(syntax, ty)?;
                return Ok(());
            }
            (Role::Proof, Given::Receiver(proof)) => {
                self.unify(proof.ty, ty);
                self.terms.list(&[sym::PROOF, proof.term])
            }
            (Role::Proof, Given::Inferred) => self.terms.any_proof(),
            (_, Given::Written(syntax)) if position.is_some() => {
                let value = self.elaborate(syntax, Some(ty))?;
                self.argument_at(application, index, value, syntax.span)?
            }
            (_, Given::Receiver(value)) if position.is_some() => {
                self.argument_at(application, index, *value, span)?
            }
            (_, Given::Default(pattern)) => self.specialize(*pattern, &application.values),
            (Role::Instance, Given::Written(syntax)) if !matches!(syntax.kind, Kind::Hole) => {
                return Err(self.unsupported(syntax.span, "an instance is given by name"));
            }
            (Role::Instance, Given::Receiver(instance)) => {
                if self.locals.of_atom(instance.term).is_none() || !self.unify(instance.ty, ty) {
                    return Err(self.unsupported(span, "an instance is given by name"));
                }
                return Ok(());
            }
            (Role::Instance, _) => {
                application.instances.extend(self.need_instance(ty, span));
                return Ok(());
            }
            _ => return Ok(()),
        };
        let (Some(position), Some(variable)) = (position, parameter.variable) else {
            return Ok(());
        };
        // The metavariable only needs the value if a later type mentions it.
        let later = application.parameters[index + 1..].iter().map(|later| later.ty);
        let mut later = later.chain([application.constant.signature().1]);
        if later.any(|ty| self.mentions(ty, variable))
            && !self.unify(application.values[position], value)
        {
            let cause = format!("the arguments of `{}` clash", application.constant.name);
            return Err(self.unsupported(span, cause));
        }
        application.values[position] = value;
        Ok(())
    }

    /// `value` at the type of the parameter at `index`.
    ///
    /// If `value` has that type already, the parameter takes over its way of writing the type. `↥s`
    /// unifies with `{x // x ∈ s}`, but `Subtype.val` on `↥s` is to be a cast from `↥s`.
    fn argument_at(
        &mut self,
        application: &mut Application<'a>,
        index: usize,
        value: Typed,
        span: Span,
    ) -> Outcome<Term> {
        let term = self.ensure_has_type(value, application.types[index], span)?;
        if term == value.term && !self.has_unknown(value.ty) {
            application.types[index] = value.ty;
        }
        Ok(term)
    }

    /// Puts in the arguments that are proofs, now that the others have determined what they can.
    fn take_proofs(
        &mut self,
        application: &mut Application<'a>,
        given: &[Given<'_, 'a>],
    ) -> Outcome<()> {
        for (parameter, given) in application.parameters.iter().zip(given) {
            if let (Role::Proof, Some(position), Given::Written(syntax)) =
                (parameter.role, parameter.position(self.terms), given)
            {
                let decides = self.is_decided_by_proof(application, parameter);
                application.values[position] = self.proof_argument(syntax, decides)?;
            }
        }
        Ok(())
    }

    /// Whether the `proof` may be all that gives an implicit argument, as it gives the predicate of
    /// `Nat.find h`. Such an argument becomes unknown.
    fn is_decided_by_proof(&mut self, application: &Application, proof: &Parameter) -> bool {
        let mut decides = false;
        let held = application.parameters.iter().filter(|it| it.variable.is_some());
        for (parameter, &value) in held.zip(&application.values) {
            if parameter.brackets != Brackets::Explicit
                && parameter.variable.is_some_and(|it| self.mentions(proof.ty, it))
                && (!self.is_determined(value) || self.has_unknown(value))
            {
                self.unify(value, sym::UNKNOWN);
                decides = true;
            }
        }
        decides
    }

    /// The type of a function from `variable` to `result`: a `∀` if `result` depends on the
    /// variable, and else an arrow.
    pub(super) fn function_type(&mut self, variable: Typed, result: Term) -> Term {
        match self.mentions(result, variable.term) {
            true => self.make_binder(sym::FORALL, variable.term, variable.ty, result),
            false => self.terms.list(&[sym::ARROW, variable.ty, result]),
        }
    }

    /// The values of the arguments in the order in which terms hold them. That can differ from
    /// Lean's: `HAdd.hAdd α β γ a b` is held as `+ α a b`, which needs the three types to be equal.
    fn held_values(&mut self, application: &Application) -> Outcome<Items> {
        let Application { constant, values, span, .. } = application;
        let Some(restated) = &constant.restated else { return Ok(values.clone()) };
        let mut held = vec![None; constant.values().count()];
        for (&value, &position) in values.iter().zip(&restated.positions) {
            let first = *held[position].get_or_insert(value);
            if !self.unify(first, value) {
                let cause = format!("`{}` is known only for operands of one type", constant.name);
                return Err(self.unsupported(*span, cause));
            }
        }
        Ok(held.into_iter().flatten().collect())
    }

    /// The term for the application, as a function of the arguments that are missing.
    fn assemble(&mut self, application: &Application) -> Outcome<Term> {
        let constant = application.constant;
        let mut items = self.held_values(application)?;
        let mut head = constant.head;
        match (&constant.meaning, &items[..]) {
            (Meaning::Alias(pattern), _) => {
                (head, items) = (self.specialize(*pattern, &items), Items::new())
            }
            (Meaning::Cast, &[.., operand]) => {
                let last = application.parameters.iter().rposition(|it| it.variable.is_some());
                let from = application.types[last.unwrap_or_default()];
                (head, items) = (sym::CAST, Items::from_slice(&[from, application.result, operand]))
            }
            (_, &[ty, value]) if constant.name == constants::OF_NAT => {
                if let Some(numeral) = self.of_nat(ty, value) {
                    return Ok(numeral);
                }
            }
            _ => {}
        }
        // Trailing variables are dropped again: `fun x => f x` is `f`.
        let mut missing = &application.missing[..];
        while let [earlier @ .., last] = missing
            && let [others @ .., item] = &items[..]
            && *item == last.term
            && !others.iter().any(|&other| self.mentions(other, last.term))
        {
            items.pop();
            missing = earlier;
        }
        let body = self.terms.apply(head, &items);
        Ok(missing
            .iter()
            .rev()
            .fold(body, |body, x| self.make_binder(sym::LAMBDA, x.term, x.ty, body)))
    }

    /// What `OfNat.ofNat value` is at the type `ty`, if that is a numeral or a cast.
    fn of_nat(&mut self, ty: Term, value: Term) -> Option<Term> {
        if let Some((digits, _)) = self.terms.as_numeral(value) {
            return Some(self.terms.list(&[sym::NUMERAL, digits, ty]));
        }
        // From 2 on, `OfNat.ofNat n` is by definition a cast of `n`. In a rule it stands for any
        // numeral.
        let is_large = self.terms.list(&[sym::AT_LEAST_TWO, value]);
        (self.dialect != Dialect::Rule && self.has_instance(is_large) == Some(true)).then(|| {
            if self.instantiate_head(ty) == sym::NAT {
                value
            } else {
                self.cast_term(sym::NAT, ty, value)
            }
        })
    }

    /// Applies a `function` that is not a constant, such as a variable. Only its type tells what
    /// arguments it takes.
    pub(super) fn apply_value(
        &mut self,
        mut function: Typed,
        arguments: &[Argument<'a>],
        mut expected: Option<Term>,
        span: Span,
    ) -> Outcome<Typed> {
        for (index, argument) in arguments.iter().enumerate() {
            if self.undetermined_marks(function.ty) == Some(Marks::NONE) {
                // Its type may turn out to be that of a bundled map, which needs a `⇑`.
                let ty = expected.unwrap_or_else(|| self.fresh_meta());
                let problem = Problem::Application(function, arguments[index..].to_vec());
                return Ok(Typed { term: self.postpone(problem, ty, function.ty, span), ty });
            }
            function.ty = self.as_function(function.ty).unwrap_or(function.ty);
            let known = self.coerce_to_function(function);
            let Some((known, binder)) =
                known.and_then(|it| Some((it, self.as_function_type(it.ty)?)))
            else {
                self.may_be_function(function.ty, span)?;
                return self.opaque_around(["", ""], function, &arguments[index..]);
            };
            if argument.name.is_some() {
                return Err(self.unsupported(argument.value.span, "no parameter has this name"));
            }
            if let Some(result) = self.result_after(known.ty, arguments.len() - index) {
                self.propagate_expected_type(&mut expected, result, &argument.value);
            }
            let value = match self.is_proposition(binder.ty) {
                true => {
                    self.unify_with_hypothesis(&argument.value, binder.ty)?;
                    self.proof_argument(&argument.value, false)?
                }
                false => self.elaborate_ensuring_type(&argument.value, binder.ty)?,
            };
            self.steps += index;
            function = Typed {
                term: self.terms.apply(known.term, &[value]),
                ty: self.instantiate_body(binder, value),
            };
        }
        Ok(function)
    }

    /// The type that a function of type `ty` returns after `count` arguments. `None` if that
    /// depends on the arguments, or if `ty` has no metavariable for the expected type to determine.
    fn result_after(&mut self, ty: Term, count: usize) -> Option<Term> {
        let ty = self.instantiate(ty);
        let ty = Some(ty).filter(|&ty| self.terms.has_meta(ty))?;
        (0..count).try_fold(ty, |ty, _| match *self.terms.items(ty) {
            [sym::ARROW, _, result] => Some(result),
            _ => None,
        })
    }
}
