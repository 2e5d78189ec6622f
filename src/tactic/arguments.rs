//! Gives a fact its arguments: those that are written, and unknowns for the others.

use super::fact::{Applied, Argument, Evidence};
use super::unify::Unknowns;
use super::{Progress, Prover};
use crate::check::{as_product, reduced, unfolded};
use crate::error::Result;
use crate::lean::{Proof, Text};
use crate::term::{Term, sym};
use crate::theory::signatures::{Brackets, Parameter, Role};

/// The next parameter of a fact.
pub(super) struct Slot {
    name: String,
    pub ty: Term,
    pub role: Role,
    /// `None` for a binder of a hypothesis, whose brackets are erased.
    is_explicit: Option<bool>,
}

impl Prover<'_> {
    pub(super) fn arguments(
        &mut self,
        at: usize,
        mut applied: Applied,
        arguments: Vec<(Option<&str>, Text)>,
        all: &mut Unknowns,
    ) -> Progress<Applied> {
        let (mut named, positional): (Vec<_>, Vec<_>) =
            arguments.into_iter().partition(|(name, _)| name.is_some());
        for (_, text) in positional {
            let slot = loop {
                self.implicit(at, &mut applied, &mut named, all)?;
                let Some(slot) = self.slot(at, &applied, all) else {
                    return Err(self
                        .source
                        .refusal(&text, "no parameter takes this argument")
                        .into());
                };
                // A variable of a hypothesis that is given a proof must have been implicit.
                if slot.is_explicit.is_some()
                    || slot.role != Role::Value
                    || !self.is_proof(at, &text)
                {
                    break slot;
                }
                self.omit(&mut applied, &slot, all);
            };
            self.written(at, &mut applied, &slot, &text, all)?;
        }
        self.implicit(at, &mut applied, &mut named, all)?;
        match named.first() {
            Some((_, text)) => {
                Err(self.source.refusal(text, "no parameter here has its name").into())
            }
            None => Ok(applied),
        }
    }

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

    /// Passes the parameters that are implicit or given by name.
    pub(super) fn implicit(
        &mut self,
        at: usize,
        applied: &mut Applied,
        named: &mut Vec<(Option<&str>, Text)>,
        all: &mut Unknowns,
    ) -> Progress {
        while let Some(slot) = self.slot(at, applied, all) {
            if let Some(index) = named.iter().position(|(name, _)| *name == Some(&slot.name)) {
                self.written(at, applied, &slot, &named.remove(index).1, all)?;
            } else if self.takes_receiver(applied, &slot)
                || slot.is_explicit == Some(false) && !applied.all_given
            {
                self.omit(applied, &slot, all);
            } else {
                break;
            }
        }
        Ok(())
    }

    /// Passes the next parameter, whatever it is. False if there is none.
    pub(super) fn advance(&mut self, at: usize, applied: &mut Applied, all: &mut Unknowns) -> bool {
        self.slot(at, applied, all).map(|slot| self.omit(applied, &slot, all)).is_some()
    }

    pub(super) fn slot(&mut self, at: usize, applied: &Applied, all: &Unknowns) -> Option<Slot> {
        let terms = &mut self.workspace.terms;
        let proposition = all.resolve(terms, applied.proposition);
        if let Some(Parameter { name, role, brackets, .. }) = applied.parameters.front() {
            let ty = as_product(terms, proposition)?.ty;
            let is_explicit = Some(*brackets == Brackets::Explicit);
            return Some(Slot { name: name.to_string(), ty, role: *role, is_explicit });
        }
        let binder = as_product(terms, proposition)?;
        let name = terms.text(binder.name).to_owned();
        let role = match self.checker(at).role(binder.ty) {
            Role::Proof if binder.head == sym::FORALL => Role::Value,
            role => role,
        };
        Some(Slot {
            name,
            ty: binder.ty,
            role,
            is_explicit: (role == Role::Instance).then_some(false),
        })
    }

    pub(super) fn give(&mut self, applied: &mut Applied, argument: Argument, all: &Unknowns) {
        let terms = &mut self.workspace.terms;
        let proposition = all.resolve(terms, applied.proposition);
        if let Some(binder) = as_product(terms, proposition) {
            let value = if let Argument::Value(value) = argument { value } else { sym::HOLE };
            let rest = terms.substitute(binder.body, value);
            applied.proposition = reduced(terms, rest);
        }
        applied.parameters.pop_front();
        applied.arguments.push(argument);
    }

    /// Whether `slot` is of the kind of the receiver that `applied` still holds.
    fn takes_receiver(&mut self, applied: &Applied, slot: &Slot) -> bool {
        let (Some(receiver), terms) = (&applied.receiver, &mut self.workspace.terms) else {
            return false;
        };
        let [own, wanted] = [receiver.ty, slot.ty].map(|ty| unfolded(terms, ty));
        matches!(receiver.argument, Argument::Value(_)) == (slot.role == Role::Value)
            && terms.head(own) == terms.head(wanted)
    }

    /// Passes a parameter that is not written: the receiver if it fits, or else an unknown.
    fn omit(&mut self, applied: &mut Applied, slot: &Slot, all: &mut Unknowns) {
        if self.takes_receiver(applied, slot)
            && let Some(receiver) = applied.receiver.take()
        {
            all.unify(&mut self.workspace.terms, slot.ty, receiver.ty);
            return self.give(applied, receiver.argument, all);
        }
        let argument = match slot.role {
            Role::Value => {
                Argument::Value(all.fresh(&mut self.workspace.terms, &slot.name, slot.ty))
            }
            Role::Proof => Argument::Premise(slot.ty, Evidence::Missing),
            Role::Instance => Argument::Premise(slot.ty, Evidence::Instance),
        };
        self.give(applied, argument, all);
    }

    /// The value that `text` gives a parameter of type `ty`, which may hold unknowns.
    fn value_for(&mut self, at: usize, ty: Term, text: &Text, all: &mut Unknowns) -> Result<Term> {
        let (terms, spelling) =
            (&mut self.workspace.terms, self.source.source.text[text.clone()].trim());
        let is_open = terms.has_meta(ty);
        // The goal will tell the type of a numeral.
        if is_open && !spelling.is_empty() && spelling.bytes().all(|byte| byte.is_ascii_digit()) {
            return Ok(terms.numeral(spelling, ty));
        }
        if is_open
            && let Ok((value, found)) = self.value(at, text, None)
            && all.unify(&mut self.workspace.terms, ty, found)
        {
            return Ok(value);
        }
        // What is known of the type may call for a cast, as `Set ?α` does of a `Finset`.
        let (value, found) = self.value(at, text, Some(ty))?;
        all.unify(&mut self.workspace.terms, ty, found);
        Ok(value)
    }

    fn written(
        &mut self,
        at: usize,
        applied: &mut Applied,
        slot: &Slot,
        text: &Text,
        all: &mut Unknowns,
    ) -> Progress {
        let argument = match (slot.role, self.source.proof(text)) {
            (Role::Instance, _) | (_, Ok(Proof::Hole)) => {
                self.omit(applied, slot, all);
                return Ok(());
            }
            (Role::Value, _) => Argument::Value(self.value_for(at, slot.ty, text, all)?),
            (_, proof) if self.needs_proposition(at, &proof.clone()?) || self.is_dotted(text) => {
                Argument::Premise(slot.ty, Evidence::Text(text.clone()))
            }
            _ => {
                let inner = self.fact(at, text, all)?;
                all.unify(&mut self.workspace.terms, slot.ty, inner.proposition);
                Argument::Premise(slot.ty, Evidence::Fact(inner))
            }
        };
        self.give(applied, argument, all);
        Ok(())
    }
}
