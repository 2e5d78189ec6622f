//! Applications: implicit arguments are inferred, explicit ones cast, and instances erased.

use super::pending::Problem;
use super::{Dialect, Elaborator, Typed};
use crate::lean::fault::{Outcome, Span};
use crate::lean::parse::ast::{Argument, Brackets, Kind, Syntax};
use crate::term::{Items, Term, sym};
use crate::theory::signatures::{Constant, Meaning, Parameter, Role};

#[derive(Clone, Copy)]
pub struct Arguments<'w, 'a> {
    pub written: &'w [Argument<'a>],
    /// The `x` of `x.f`.
    pub receiver: Option<Typed>,
    /// Whether implicit arguments are written too, as after `@`.
    pub all_given: bool,
}

impl<'w, 'a> From<&'w [Argument<'a>]> for Arguments<'w, 'a> {
    fn from(written: &'w [Argument<'a>]) -> Self {
        Arguments { written, receiver: None, all_given: false }
    }
}

/// Where a parameter's value comes from.
enum Given<'w, 'a> {
    Inferred,
    Written(&'w Syntax<'a>),
    Receiver(Typed),
    /// Nowhere: the application is partial.
    Missing,
}

impl<'a> Elaborator<'a> {
    pub(super) fn apply_constant(
        &mut self,
        constant: &'a Constant,
        arguments: Arguments<'_, 'a>,
        expected: Option<Term>,
        span: Span,
    ) -> Outcome<Typed> {
        self.definitions.extend(constant.definition);
        self.uses_project |= constant.is_of_project;
        if constant.parameters.is_empty() && constant.meaning == Meaning::Function {
            let value = Typed { term: constant.head, ty: constant.result };
            return self.apply_value(value, arguments.written, span);
        }
        let (given, extra) = self.distribute(constant, arguments, span)?;
        let around = self.innermost;
        let (mut values, mut types, mut missing) = (Items::new(), Items::new(), Vec::new());
        // Whether the result's type depends on an argument that is still to be elaborated.
        let mut is_dependent = false;
        for (parameter, given) in constant.parameters.iter().zip(&given) {
            let ty = self.specialize(parameter.ty, &values);
            types.push(ty);
            let Some(variable) = parameter.variable else { continue };
            is_dependent |=
                !matches!(given, Given::Inferred) && self.mentions(constant.result, variable);
            values.push(match given {
                Given::Missing => {
                    let index = self.push_local("_", ty, Role::Value);
                    missing.push(Typed { term: self.locals[index].term, ty });
                    self.locals[index].term
                }
                _ => self.fresh(0),
            });
        }
        self.innermost = around;
        // A member's type comes from its collection, and never from around it.
        is_dependent |= constant.parameters.iter().any(|parameter| {
            self.as_membership(parameter.ty).is_some_and(|[element, _]| element == constant.result)
        });
        let result = self.specialize(constant.result, &values);
        let ty =
            missing.iter().rev().fold(result, |ty, variable| self.function_type(*variable, ty));
        // The `x` of `x.f` has its type already: `(p.1 : ℝ)` casts the field, and not the pair.
        for (given, &ty) in given.iter().zip(&types) {
            if let Given::Receiver(receiver) = given {
                self.unify(receiver.ty, ty);
            }
        }
        // As in Lean, the expected type reaches the arguments: `(|z| : ℝ)` is `|↑z|`.
        if let Some(expected) = expected.filter(|&ty| self.unknown(ty).is_none())
            && !is_dependent
        {
            let fits = extra.is_empty() && self.unify(ty, expected);
            if !fits && self.is_foreign(expected) {
                self.obscure(ty);
            }
        }
        let mut proofs = Vec::new();
        let (start, mut position, mut operand_type) = (self.pending.len(), 0, result);
        for (index, (parameter, given)) in constant.parameters.iter().zip(given).enumerate() {
            if let (Role::Proof, Some(_), Given::Written(syntax)) =
                (parameter.role, parameter.variable, &given)
            {
                proofs.push((position, index, *syntax));
            }
            let value = self.argument(parameter, given, types[index], span)?;
            if let (Some(value), Some(variable)) = (value, parameter.variable) {
                let later = constant.parameters[index + 1..].iter().map(|later| later.ty);
                let matters = later.chain([constant.result]).any(|ty| self.mentions(ty, variable));
                if matters && !self.unify(values[position], value) {
                    let cause = format!("the arguments of `{}` clash", constant.name);
                    return Err(self.unsupported(span, cause));
                }
                values[position] = value;
            }
            if parameter.variable.is_some() {
                (position, operand_type) = (position + 1, types[index]);
            }
            self.resume_members(start)?;
        }
        for (position, index, syntax) in proofs {
            let decides = self.is_decided_by_proof(constant, &values, index);
            values[position] = self.proof(syntax, decides)?;
        }
        // Predicates and classes gain parameters from one version of Mathlib to the next.
        if !extra.is_empty() && matches!(constant.result, sym::PROP | sym::TYPE) {
            let cause = format!("`{}` is declared with fewer parameters", constant.name);
            return Err(self.unsupported(span, cause));
        }
        let term = self.assemble(constant, values, [operand_type, result], &missing);
        self.apply_value(Typed { term, ty }, &extra, span)
    }

    /// Whether the proof for parameter `index` may be all that gives an implicit argument, as it
    /// gives the predicate of `Nat.find h`. Such an argument becomes unknown.
    fn is_decided_by_proof(&mut self, constant: &Constant, values: &[Term], index: usize) -> bool {
        let mut decides = false;
        for (parameter, &value) in constant.values().zip(values) {
            let is_mentioned = |it| self.mentions(constant.parameters[index].ty, it);
            if parameter.brackets != Brackets::Explicit
                && parameter.variable.is_some_and(is_mentioned)
                && (self.unknown(value).is_some() || self.is_vague(value))
            {
                self.unify(value, sym::UNKNOWN);
                decides = true;
            }
        }
        decides
    }

    /// The argument for each parameter, and the arguments that are left over.
    fn distribute<'w>(
        &mut self,
        constant: &Constant,
        arguments: Arguments<'w, 'a>,
        span: Span,
    ) -> Outcome<(Vec<Given<'w, 'a>>, Vec<Argument<'a>>)> {
        let Arguments { written, mut receiver, all_given } = arguments;
        let is_parameter = |name| constant.parameters.iter().any(|p| &*p.name == name);
        if let Some(name) = written.iter().filter_map(|a| a.name).find(|&name| !is_parameter(name))
        {
            let cause = format!("`{}` is declared with no parameter `{name}`", constant.name);
            return Err(self.unsupported(span, cause).hint("ascribe a type instead of naming it"));
        }
        // The receiver goes to the first parameter of its type, or else to the first explicit one.
        let head = receiver.map(|receiver| self.resolve(receiver.ty)).map(|ty| self.terms.head(ty));
        let takes_receiver = |p: &Parameter| Some(self.terms.head(p.ty)) == head;
        let has_place = constant
            .parameters
            .iter()
            .any(|p| p.brackets == Brackets::Explicit && takes_receiver(p));
        let mut positional = written.iter().filter(|argument| argument.name.is_none());
        let mut given = Vec::with_capacity(constant.parameters.len());
        for parameter in &constant.parameters {
            let named = written.iter().find(|argument| argument.name == Some(&parameter.name));
            given.push(if let Some(argument) = named {
                Given::Written(&argument.value)
            } else if parameter.brackets != Brackets::Explicit && !all_given {
                Given::Inferred
            } else if let Some(receiver) =
                receiver.take_if(|_| !has_place || takes_receiver(parameter))
            {
                Given::Receiver(receiver)
            } else {
                match positional.next() {
                    Some(argument) => Given::Written(&argument.value),
                    None if parameter.optional && parameter.role == Role::Proof => Given::Inferred,
                    None if parameter.optional => {
                        let cause =
                            format!("the default value of `{}` is not known", parameter.name);
                        return Err(self.unsupported(span, cause).hint("give the argument"));
                    }
                    None => Given::Missing,
                }
            });
        }
        if receiver.is_some() {
            let cause = format!("`{}` takes no explicit argument", constant.name);
            return Err(self.unsupported(span, cause));
        }
        Ok((given, positional.cloned().collect()))
    }

    /// The value of one parameter, if one is given and appears in terms.
    fn argument(
        &mut self,
        parameter: &Parameter,
        given: Given<'_, 'a>,
        ty: Term,
        span: Span,
    ) -> Outcome<Option<Term>> {
        let appears = parameter.variable.is_some();
        match (parameter.role, given) {
            // The type of a hypothesis can settle implicit arguments.
            (Role::Proof, Given::Written(syntax)) => {
                if let Kind::Name(name) = syntax.kind
                    && let Some(local) = self.find_local(name, span)?
                {
                    self.unify(local.ty, ty);
                }
            }
            (Role::Proof, Given::Inferred) if appears => return Ok(Some(self.terms.any_proof())),
            (Role::Proof, Given::Receiver(_)) => {
                return Err(self.unsupported(span, "a field of a proof is not known"));
            }
            (_, Given::Written(syntax)) if appears => return self.check(syntax, ty).map(Some),
            (_, Given::Receiver(value)) if appears => {
                return self.ensure(value, ty, span).map(Some);
            }
            (Role::Instance, Given::Written(syntax)) if !matches!(syntax.kind, Kind::Hole) => {
                return Err(self.unsupported(syntax.span, "an instance is given by name"));
            }
            (Role::Instance, _) => match self.as_membership(ty) {
                Some([element, collection]) => {
                    self.postpone(Problem::Element, element, collection, span);
                }
                None => self.prefer(ty, span),
            },
            _ => {}
        }
        Ok(None)
    }

    /// The types of the member and of the collection in a `Membership` class.
    fn as_membership(&self, class: Term) -> Option<[Term; 2]> {
        let [head, element, collection] = *self.terms.items(class) else { return None };
        (self.terms.text(head) == "Membership").then_some([element, collection])
    }

    pub(super) fn function_type(&mut self, variable: Typed, result: Term) -> Term {
        match self.mentions(result, variable.term) {
            true => self.bind(sym::FORALL, variable.term, variable.ty, result),
            false => self.terms.list(&[sym::ARROW, variable.ty, result]),
        }
    }

    /// The term for `constant` at `items`, as a function of those that are `missing`. A cast
    /// goes `from` the type of its last value `to` the type of its result.
    fn assemble(
        &mut self,
        constant: &Constant,
        mut items: Items,
        [from, to]: [Term; 2],
        mut missing: &[Typed],
    ) -> Term {
        let mut head = constant.head;
        match (&constant.meaning, &items[..]) {
            (Meaning::Alias(pattern), _) => {
                (head, items) = (self.specialize(*pattern, &items), Items::new())
            }
            (Meaning::Cast, &[.., last]) => {
                (head, items) = (sym::CAST, Items::from_slice(&[from, to, last]))
            }
            (_, &[ty, value]) if constant.name == "OfNat.ofNat" => {
                if let Some((digits, _)) = self.terms.as_numeral(value) {
                    return self.terms.list(&[sym::NUMERAL, digits, ty]);
                }
                // By definition it is a cast there. In a rule it stands for any numeral.
                let is_large = self.terms.list(&[sym::AT_LEAST_TWO, value]);
                if self.dialect != Dialect::Rule && self.holds(is_large) == Some(true) {
                    return if self.resolve(ty) == sym::NAT {
                        value
                    } else {
                        self.cast_term(sym::NAT, ty, value)
                    };
                }
            }
            _ => {}
        }
        while let [earlier @ .., last] = missing
            && let [kept @ .., item] = &items[..]
            && *item == last.term
            && !kept.iter().any(|&other| self.mentions(other, last.term))
        {
            items.pop();
            missing = earlier;
        }
        let body = self.terms.apply(head, &items);
        missing.iter().rev().fold(body, |body, x| self.bind(sym::LAMBDA, x.term, x.ty, body))
    }

    /// Applies a term that is no constant, by its type.
    pub(super) fn apply_value(
        &mut self,
        mut function: Typed,
        arguments: &[Argument<'a>],
        span: Span,
    ) -> Outcome<Typed> {
        for (index, argument) in arguments.iter().enumerate() {
            if self.unknown(function.ty) == Some(0) {
                let (domain, result) = (self.fresh(0), self.fresh(0));
                let arrow = self.terms.list(&[sym::ARROW, domain, result]);
                self.unify(function.ty, arrow);
            }
            function.ty = self.as_function(function.ty).unwrap_or(function.ty);
            let known = self.cast_to_function(function);
            let Some((known, binder)) =
                known.and_then(|it| Some((it, self.as_function_type(it.ty)?)))
            else {
                self.may_be_function(function.ty, span)?;
                return self.keep_around(["", ""], function, &arguments[index..]);
            };
            if argument.name.is_some() {
                return Err(self.unsupported(argument.value.span, "no parameter has this name"));
            }
            let value = match self.is_proposition(binder.ty) {
                true => self.proof(&argument.value, false)?,
                false => self.check(&argument.value, binder.ty)?,
            };
            self.steps += index;
            function = Typed {
                term: self.terms.apply(known.term, &[value]),
                ty: self.enter(binder, value),
            };
        }
        Ok(function)
    }
}
