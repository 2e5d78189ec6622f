//! Elaborates a declaration's signature into patterns over its parameters.

use rustc_hash::FxHashMap;

use super::{Elaborator, Note};
use crate::lean::fault::{Fault, Outcome, Span};
use crate::lean::parse::ast::{Binder, Brackets, Kind, Signature, Syntax};
use crate::lean::spelling::escaped;
use crate::term::{self, Term, Terms, sym};
use crate::theory::signatures::{Parameter, Role};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    Theorem,
    Instance,
    /// A function or a type. The terms hold each argument that is written for it, proofs too.
    Definition,
}

/// What to elaborate of a declaration.
pub struct Declared<'s, 'a> {
    pub purpose: Purpose,
    pub signature: &'s Signature<'a>,
    /// The text after the signature.
    pub body: &'s str,
    /// A structure's fields, which become its last parameters.
    pub fields: &'s [Binder<'a>],
    /// A definition's value, where it is wanted for itself or for its type.
    pub value: Option<&'s Syntax<'a>>,
    pub span: Span,
}

/// A signature. In its patterns, variable `i` is the `i`-th parameter that terms hold.
#[derive(Clone, Debug)]
pub(crate) struct Telescope {
    pub parameters: Vec<Parameter>,
    pub result: Term,
    pub(in crate::lean) parents: Vec<Term>,
    pub(in crate::lean) value: Option<Term>,
    pub(in crate::lean) is_proposition: bool,
    /// Whether a theorem needs an instance that only something open can have given it.
    pub(in crate::lean) has_unknown_instance: bool,
}

impl Telescope {
    /// That of a function with these `parameters` and this `result`.
    pub(in crate::lean) fn of(parameters: Vec<Parameter>, result: Term) -> Self {
        let (parents, value, is_proposition, has_unknown_instance) = Default::default();
        Telescope { parameters, result, parents, value, is_proposition, has_unknown_instance }
    }
}

impl<'a> Elaborator<'a> {
    pub(in crate::lean) fn telescope(mut self, declared: Declared<'_, 'a>) -> Outcome<Telescope> {
        self.retrying(|this| this.declaration(&declared))
    }

    fn declaration(&mut self, declared: &Declared<'_, 'a>) -> Outcome<Telescope> {
        let Declared { purpose, signature, body, fields, value, span } = *declared;
        let start = self.snapshot();
        self.options.is_definition = purpose == Purpose::Definition;
        if purpose == Purpose::Theorem {
            self.include_always(span)?;
        } else {
            self.include_instances(None, span)?;
        }
        self.include_used(signature, body, purpose == Purpose::Theorem, span)?;
        for binder in &signature.binders {
            self.push_parameter(binder)?;
        }
        // The `∀`s and `→`s that the type starts with are parameters too.
        let mut ty = signature.ty.as_ref();
        while let Some(Kind::Forall(binder, body)) =
            ty.filter(|_| value.is_none()).map(|ty| &ty.kind)
        {
            self.push_binder(binder)?;
            ty = Some(body);
        }
        let parents = signature.parents.iter().map(|parent| Ok(self.class(parent)?.term));
        let parents: Vec<Term> = parents.collect::<Outcome<_>>()?;
        let ty = match (ty, purpose) {
            (Some(ty), Purpose::Instance) => Some(self.class(ty)?),
            (Some(ty), _) => Some(self.elaborate_type(ty)?),
            (None, _) => None,
        };
        let mut result = ty.map(|ty| ty.term);
        let value = match (value, result) {
            (Some(value), Some(ty)) => Some(self.check(value, ty)?),
            (Some(value), None) => {
                let value = self.elaborate(value, None)?;
                result = Some(value.ty);
                Some(value.term)
            }
            (None, _) => None,
        };
        for field in fields {
            self.push_binder(field)?;
        }
        let needed = self.agenda.obligations[start.obligations..].to_vec();
        self.settle(start, span)?;
        self.check_rivals(start)?;
        if let Some(Note::Assumed(guess)) =
            self.log.notes.iter().find(|it| matches!(it, Note::Assumed(_)))
        {
            let fault = Fault::new(span, format!("this can only be read on a guess: {guess}"));
            return Err(fault.hint("write full names, and declare each variable"));
        }
        let is_proposition = ty.is_some_and(|ty| ty.ty == sym::PROP);
        let telescope =
            self.patterns(purpose, result.unwrap_or(sym::TYPE), &parents, value, span)?;
        self.locals.markers.clear();
        let has_unknown_instance = purpose == Purpose::Theorem
            && needed.into_iter().any(|needed| self.is_met(needed) != Some(true));
        Ok(Telescope { is_proposition, has_unknown_instance, ..telescope })
    }

    /// Brings a parameter into scope, with its default value if that is known in full.
    fn push_parameter(&mut self, binder: &Binder<'a>) -> Outcome<()> {
        let ty = self.binder_type(binder)?;
        let default =
            binder.default.as_ref().filter(|_| ty.ty != sym::PROP && self.options.is_definition);
        let default = default.and_then(|value| {
            let (start, was_partial) = (self.snapshot(), self.log.is_partial);
            let value = self.check(value, ty.term);
            let value = value.and_then(|value| self.resume(start.pending).map(|()| value));
            let value = value.ok().map(|value| self.instantiate(value));
            self.restore(start);
            self.log.is_partial = was_partial;
            let terms = &*self.terms;
            value.filter(|&it| {
                !(terms.has_meta(it) || terms.has_opaque(it) || terms.has_unknown(it))
            })
        });
        let index = self.push_typed(binder, ty);
        self.locals[index].default = default.or(self.locals[index].default);
        Ok(())
    }

    fn patterns(
        &mut self,
        purpose: Purpose,
        result: Term,
        parents: &[Term],
        value: Option<Term>,
        span: Span,
    ) -> Outcome<Telescope> {
        let mut variables = FxHashMap::default();
        let mut locals = self.locals.telescope();
        let mut types: Vec<Term> = locals.iter().map(|local| local.ty).collect();
        types.push(result);
        let types =
            types.into_iter().map(|ty| self.finished(ty, span)).collect::<Outcome<Vec<_>>>()?;
        let types: Vec<Term> = types.into_iter().map(|ty| without_proofs(self.terms, ty)).collect();
        for local in &mut locals {
            // Only its uses tell that a binder without a type is a proof.
            if local.role == Role::Value && self.is_proposition(local.ty) {
                local.role = Role::Proof;
            }
            let is_mentioned = || types.iter().any(|&ty| self.mentions(ty, local.term));
            let appears = match purpose {
                Purpose::Definition => {
                    let is_given =
                        local.role == Role::Instance && local.brackets == Brackets::Implicit;
                    local.role == Role::Value
                        || local.brackets == Brackets::Explicit
                        || is_given && is_mentioned()
                }
                // Whether it is a proof or not, a theorem needs only that there is one.
                Purpose::Theorem if local.may_be_proof && !is_mentioned() => {
                    local.role = Role::Proof;
                    false
                }
                _ => local.role == Role::Value,
            };
            if !appears {
                continue;
            }
            let variable = self.terms.meta(variables.len(), &escaped(local.name));
            variables.insert(local.term, variable);
        }
        let pattern = |this: &mut Self, term: Term| {
            let term = this.finished(term, span)?;
            let term = without_proofs(this.terms, term);
            let term = this.replace(term, &mut |_, atom| variables.get(&atom).copied());
            this.within_limits(span)?;
            let is_loose =
                &mut |part| this.terms.kind(part) == term::Kind::Local && part != sym::UNKNOWN;
            let is_vague = this.dialect == super::Dialect::Rule && this.terms.has_unknown(term);
            if is_vague || this.terms.has_local(term) && this.terms.any(term, is_loose) {
                let fault = Fault::new(span, "a type in this signature cannot be inferred");
                return Err(
                    fault.hint("give each variable its type, and each function a signature")
                );
            }
            Ok(term)
        };
        let mut parameters = Vec::with_capacity(locals.len());
        for local in &locals {
            let (name, ty) = (local.name.into(), pattern(self, local.ty)?);
            let (brackets, role) = (local.brackets, local.role);
            let default = local.default.map(|it| pattern(self, it).unwrap_or(sym::UNKNOWN));
            let variable = variables.get(&local.term).copied();
            parameters.push(Parameter { name, variable, ty, brackets, role, default });
        }
        Ok(Telescope {
            parents: parents.iter().map(|&parent| pattern(self, parent)).collect::<Outcome<_>>()?,
            value: value.map(|value| pattern(self, value)).transpose()?,
            ..Telescope::of(parameters, pattern(self, result)?)
        })
    }
}

/// `term` without the text of its proofs.
fn without_proofs(terms: &mut Terms, term: Term) -> Term {
    match terms.head(term) {
        sym::PROOF => terms.any_proof(),
        _ if !terms.has_proof(term) => term,
        _ => terms.map_items(term, |terms, item, _| without_proofs(terms, item)),
    }
}
