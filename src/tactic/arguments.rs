//! Passes a fact its arguments: those that are written, and unknowns for the others.
//!
//! For `le_of_lt h`, with the signature `{α} [Preorder α] {a b : α} (hab : a < b) : a ≤ b`, the
//! parameters are passed from left to right. `α`, `a` and `b` become unknowns, and the instance
//! becomes a premise for instance search. `hab` gets `h`, whose proposition settles the unknowns.

use super::fact::{Applied, FactArgument, PremiseProof};
use super::unify::Unknowns;
use super::{Prover, TacticResult};
use crate::check::{as_pi, reduced, unfolded};
use crate::error::Result;
use crate::lean::{Proof, Text};
use crate::term::{Term, sym};
use crate::theory::signatures::{Brackets, Parameter, Role};

/// The next parameter of a fact.
struct NextParameter {
    name: String,
    ty: Term,
    role: Role,
    /// `None` for a binder of a hypothesis, since terms do not record brackets.
    is_explicit: Option<bool>,
}

impl Prover<'_> {
    /// Passes the written `arguments`, each of which may have a name, and the implicit ones among
    /// them.
    pub(super) fn pass_arguments(
        &mut self,
        at: usize,
        mut applied: Applied,
        arguments: Vec<(Option<&str>, Text)>,
        unknowns: &mut Unknowns,
    ) -> TacticResult<Applied> {
        let (mut named, positional): (Vec<_>, Vec<_>) =
            arguments.into_iter().partition(|(name, _)| name.is_some());
        for (_, text) in positional {
            let parameter = loop {
                self.pass_implicits(at, &mut applied, &mut named, unknowns)?;
                let Some(parameter) = self.next_parameter(at, &applied, unknowns) else {
                    let cause = "no parameter takes this argument";
                    return Err(self.source.refusal(&text, cause).into());
                };
                // If a proof is written where a hypothesis takes a value, that value was implicit.
                let may_be_implicit =
                    parameter.is_explicit.is_none() && parameter.role == Role::Value;
                if !may_be_implicit || !self.is_proof(at, &text) {
                    break parameter;
                }
                self.pass_omitted(&mut applied, &parameter, unknowns);
            };
            self.pass_written(at, &mut applied, &parameter, &text, unknowns)?;
        }
        self.pass_implicits(at, &mut applied, &mut named, unknowns)?;
        match named.first() {
            Some((_, text)) => {
                Err(self.source.refusal(text, "no parameter here has its name").into())
            }
            None => Ok(applied),
        }
    }

    /// Whether `text` is a proof rather than a value, as far as its head shows.
    pub(super) fn is_proof(&mut self, at: usize, text: &Text) -> bool {
        let mut text = text.clone();
        loop {
            match self.source.proof(&text) {
                Ok(Proof::Apply(head, _) | Proof::Field(head, _) | Proof::Ascribe(head, _))
                    if head.len() < text.len() =>
                {
                    text = head
                }
                Ok(Proof::Name(name, _)) => {
                    let first = name.split('.').next().unwrap_or(name);
                    return self.hypothesis(at, first).is_some() || self.theorem(name).is_some();
                }
                other => return matches!(other, Ok(Proof::By(_) | Proof::ModCast(_))),
            }
        }
    }

    /// Whether a proof term is `.name`, with arguments or without.
    fn is_dotted(&self, text: &Text) -> bool {
        match self.source.proof(text) {
            Ok(Proof::Apply(head, _)) => matches!(self.source.proof(&head), Ok(Proof::Dotted(_))),
            other => matches!(other, Ok(Proof::Dotted(_))),
        }
    }

    /// Passes parameters for as long as they are implicit, given by name, or fit the receiver.
    pub(super) fn pass_implicits(
        &mut self,
        at: usize,
        applied: &mut Applied,
        named: &mut Vec<(Option<&str>, Text)>,
        unknowns: &mut Unknowns,
    ) -> TacticResult {
        while let Some(parameter) = self.next_parameter(at, applied, unknowns) {
            let is_implicit = parameter.is_explicit == Some(false) && !applied.all_given;
            if let Some(index) = named.iter().position(|(name, _)| *name == Some(&parameter.name)) {
                let (_, text) = named.remove(index);
                self.pass_written(at, applied, &parameter, &text, unknowns)?;
            } else if self.takes_receiver(applied, &parameter) || is_implicit {
                self.pass_omitted(applied, &parameter, unknowns);
            } else {
                break;
            }
        }
        Ok(())
    }

    /// Passes the next parameter as if `_` were written for it. Returns false if there is none.
    pub(super) fn pass_next(
        &mut self,
        at: usize,
        applied: &mut Applied,
        unknowns: &mut Unknowns,
    ) -> bool {
        let Some(parameter) = self.next_parameter(at, applied, unknowns) else { return false };
        self.pass_omitted(applied, &parameter, unknowns);
        true
    }

    /// The next parameter of `applied`. A theorem's signature gives it, and otherwise the outermost
    /// `∀` or `→` of the proposition does.
    fn next_parameter(
        &mut self,
        at: usize,
        applied: &Applied,
        unknowns: &Unknowns,
    ) -> Option<NextParameter> {
        let terms = &mut self.workspace.terms;
        let proposition = unknowns.resolve(terms, applied.proposition);
        if let Some(Parameter { name, role, brackets, .. }) = applied.parameters.front() {
            let ty = as_pi(terms, proposition)?.ty;
            let is_explicit = Some(*brackets == Brackets::Explicit);
            return Some(NextParameter { name: name.to_string(), ty, role: *role, is_explicit });
        }
        let binder = as_pi(terms, proposition)?;
        let name = terms.text(binder.name).to_owned();
        // `∀ h : p, …` uses its proof, so the kernel needs a term for it, as for a value.
        let role = match self.checker(at).role(binder.ty) {
            Role::Proof if binder.head == sym::FORALL => Role::Value,
            role => role,
        };
        Some(NextParameter {
            name,
            ty: binder.ty,
            role,
            is_explicit: (role == Role::Instance).then_some(false),
        })
    }

    /// Passes `argument` for the next parameter, and substitutes it in the proposition.
    fn pass(&mut self, applied: &mut Applied, argument: FactArgument, unknowns: &Unknowns) {
        let terms = &mut self.workspace.terms;
        let proposition = unknowns.resolve(terms, applied.proposition);
        if let Some(binder) = as_pi(terms, proposition) {
            let value = if let FactArgument::Value(value) = argument { value } else { sym::HOLE };
            let rest = terms.substitute(binder.body, value);
            applied.proposition = reduced(terms, rest);
        }
        applied.parameters.pop_front();
        applied.arguments.push(argument);
    }

    /// Whether `applied` still holds a receiver, and `parameter` has the head of the receiver's
    /// type.
    fn takes_receiver(&mut self, applied: &Applied, parameter: &NextParameter) -> bool {
        let Some(receiver) = &applied.receiver else { return false };
        let terms = &mut self.workspace.terms;
        let [given, expected] = [receiver.ty, parameter.ty].map(|ty| unfolded(terms, ty));
        let is_value = matches!(receiver.argument, FactArgument::Value(_));
        is_value == (parameter.role == Role::Value) && terms.head(given) == terms.head(expected)
    }

    /// Passes a parameter that is not written. It gets the receiver if that fits. Otherwise a value
    /// becomes an unknown, and a proof becomes a premise that is yet to be proved.
    fn pass_omitted(
        &mut self,
        applied: &mut Applied,
        parameter: &NextParameter,
        unknowns: &mut Unknowns,
    ) {
        if self.takes_receiver(applied, parameter)
            && let Some(receiver) = applied.receiver.take()
        {
            unknowns.unify(&mut self.workspace.terms, parameter.ty, receiver.ty);
            return self.pass(applied, receiver.argument, unknowns);
        }
        let argument = match parameter.role {
            Role::Value => FactArgument::Value(unknowns.fresh(
                &mut self.workspace.terms,
                &parameter.name,
                parameter.ty,
            )),
            Role::Proof => FactArgument::Premise(parameter.ty, PremiseProof::Missing),
            Role::Instance => FactArgument::Premise(parameter.ty, PremiseProof::Instance),
        };
        self.pass(applied, argument, unknowns);
    }

    /// The value that `text` gives a parameter of type `ty`, which may hold unknowns.
    fn value_for(
        &mut self,
        at: usize,
        ty: Term,
        text: &Text,
        unknowns: &mut Unknowns,
    ) -> Result<Term> {
        let terms = &mut self.workspace.terms;
        let spelling = self.source.source.text[text.clone()].trim();
        let is_open = terms.has_meta(ty);
        // A bare numeral takes the type that the goal will settle later.
        let is_numeral = !spelling.is_empty() && spelling.bytes().all(|byte| byte.is_ascii_digit());
        if is_open && is_numeral {
            return Ok(terms.numeral(spelling, ty));
        }
        if is_open
            && let Ok((value, found)) = self.value(at, text, None)
            && unknowns.unify(&mut self.workspace.terms, ty, found)
        {
            return Ok(value);
        }
        // What is known of the type may call for a cast, as `Set ?α` does of a `Finset`.
        let (value, found) = self.value(at, text, Some(ty))?;
        unknowns.unify(&mut self.workspace.terms, ty, found);
        Ok(value)
    }

    /// Passes the argument `text` for `parameter`.
    fn pass_written(
        &mut self,
        at: usize,
        applied: &mut Applied,
        parameter: &NextParameter,
        text: &Text,
        unknowns: &mut Unknowns,
    ) -> TacticResult {
        let argument = match (parameter.role, self.source.proof(text)) {
            (Role::Instance, _) | (_, Ok(Proof::Hole)) => {
                self.pass_omitted(applied, parameter, unknowns);
                return Ok(());
            }
            (Role::Value, _) => {
                FactArgument::Value(self.value_for(at, parameter.ty, text, unknowns)?)
            }
            (_, proof) if self.needs_proposition(at, &proof.clone()?) || self.is_dotted(text) => {
                FactArgument::Premise(parameter.ty, PremiseProof::Text(text.clone()))
            }
            _ => {
                let inner = self.fact(at, text, unknowns)?;
                unknowns.unify(&mut self.workspace.terms, parameter.ty, inner.proposition);
                FactArgument::Premise(parameter.ty, PremiseProof::Fact(inner))
            }
        };
        self.pass(applied, argument, unknowns);
        Ok(())
    }
}
