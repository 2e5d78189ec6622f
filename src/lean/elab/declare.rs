//! Elaborates a declaration's signature into patterns over its parameters.
//!
//! `theorem t {R} [Ring R] (n : ℕ) (h : 0 < n) : P R n` has four parameters. Terms hold values, but
//! no instances, so only `R` and `n` become pattern variables. The [`Telescope`] has the parameter
//! types `Type`, `Ring ?R`, `ℕ` and `0 < ?n`, and the result `P ?R ?n`.

use rustc_hash::FxHashMap;

use super::{Elaborator, Note};
use crate::lean::fault::{Fault, Outcome, Span};
use crate::lean::parse::ast::{Binder, Brackets, Kind, Signature, Syntax};
use crate::lean::spelling::escaped;
use crate::term::{self, Term, Terms, sym};
use crate::theory::signatures::{Parameter, Role};

/// What is declared. That decides which section variables it gets, and which parameters terms hold.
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
    /// A definition's value, if it is to be unfolded or has to give the type.
    pub value: Option<&'s Syntax<'a>>,
    pub span: Span,
}

/// A signature. In its patterns, variable `i` is the `i`-th parameter that terms hold.
#[derive(Clone, Debug)]
pub(crate) struct Telescope {
    pub parameters: Vec<Parameter>,
    pub result: Term,
    /// The types that a structure or a class extends.
    pub(in crate::lean) parents: Vec<Term>,
    /// The elaborated [`Declared::value`].
    pub(in crate::lean) value: Option<Term>,
    /// Whether `result` is a proposition.
    pub(in crate::lean) is_proposition: bool,
    /// Whether a theorem needs an instance that no global one gives, so that it may be a scoped or
    /// a local one.
    pub(in crate::lean) has_unknown_instance: bool,
}

impl Telescope {
    /// The telescope of a function with these `parameters` and this `result`.
    pub(in crate::lean) fn of(parameters: Vec<Parameter>, result: Term) -> Self {
        Telescope {
            parameters,
            result,
            parents: Vec::new(),
            value: None,
            is_proposition: false,
            has_unknown_instance: false,
        }
    }
}

impl<'a> Elaborator<'a> {
    /// Elaborates the signature of a declaration.
    pub(in crate::lean) fn telescope(mut self, declared: Declared<'_, 'a>) -> Outcome<Telescope> {
        self.retry_with_opaque(|this| this.declaration(&declared))
    }

    /// One attempt at [`Self::telescope`].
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
        let parents = signature.parents.iter().map(|parent| Ok(self.class_type(parent)?.term));
        let parents: Vec<Term> = parents.collect::<Outcome<_>>()?;
        let ty = match (ty, purpose) {
            (Some(ty), Purpose::Instance) => Some(self.class_type(ty)?),
            (Some(ty), _) => Some(self.elaborate_type(ty)?),
            (None, _) => None,
        };
        let mut result = ty.map(|ty| ty.term);
        let value = match (value, result) {
            (Some(value), Some(ty)) => Some(self.elaborate_ensuring_type(value, ty)?),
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
        self.synthesize_all(start, span)?;
        self.check_second_instances(start)?;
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
            let start = self.snapshot();
            let knew_more = self.log.lean_knows_more;
            let value = self.elaborate_ensuring_type(value, ty.term);
            let value =
                value.and_then(|value| self.resume_postponed(start.postponed).map(|()| value));
            let value = value.ok().map(|value| self.instantiate(value));
            self.restore(start);
            self.log.lean_knows_more = knew_more;
            let terms = &*self.terms;
            value.filter(|&it| {
                !(terms.has_meta(it) || terms.has_opaque(it) || terms.has_unknown(it))
            })
        });
        let index = self.push_typed(binder, ty);
        self.locals[index].default = default.or(self.locals[index].default);
        Ok(())
    }

    /// Makes parameters of the locals in scope, and replaces them by pattern variables in all
    /// types, in `result`, in `parents` and in `value`.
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
            types.into_iter().map(|ty| self.finish_term(ty, span)).collect::<Outcome<Vec<_>>>()?;
        let types: Vec<Term> = types.into_iter().map(|ty| without_proofs(self.terms, ty)).collect();
        for local in &mut locals {
            // Only its uses tell that a binder without a type is a proof.
            if local.role == Role::Value && self.is_proposition(local.ty) {
                local.role = Role::Proof;
            }
            let is_mentioned = || types.iter().any(|&ty| self.mentions(ty, local.term));
            let is_held_by_terms = match purpose {
                Purpose::Definition => {
                    let is_given =
                        local.role == Role::Instance && local.brackets == Brackets::Implicit;
                    local.role == Role::Value
                        || local.brackets == Brackets::Explicit
                        || is_given && is_mentioned()
                }
                // If nothing mentions it, it is a premise: the theorem only needs its type to have
                // some element.
                Purpose::Theorem if local.may_be_proof && !is_mentioned() => {
                    local.role = Role::Proof;
                    false
                }
                _ => local.role == Role::Value,
            };
            if !is_held_by_terms {
                continue;
            }
            let variable = self.terms.meta(variables.len(), &escaped(local.name));
            variables.insert(local.term, variable);
        }
        let pattern = |this: &mut Self, term: Term| {
            let term = this.finish_term(term, span)?;
            let term = without_proofs(this.terms, term);
            let term = this.replace_atoms(term, &mut |_, atom| variables.get(&atom).copied());
            this.within_limits(span)?;
            let is_loose =
                &mut |part| this.terms.kind(part) == term::Kind::Local && part != sym::UNKNOWN;
            let has_unknown = this.dialect == super::Dialect::Rule && this.terms.has_unknown(term);
            if has_unknown || this.terms.has_local(term) && this.terms.any(term, is_loose) {
                let fault = Fault::new(span, "a type in this signature cannot be inferred");
                return Err(
                    fault.hint("give each variable its type, and each function a signature")
                );
            }
            Ok(term)
        };
        let mut parameters = Vec::with_capacity(locals.len());
        for local in &locals {
            let name = local.name.into();
            let ty = pattern(self, local.ty)?;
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
