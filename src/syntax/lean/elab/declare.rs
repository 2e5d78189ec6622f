//! Elaborates a declaration's signature into patterns over its parameters.

use rustc_hash::FxHashMap;

use super::{Dialect, Elaborator};
use crate::syntax::lean::fault::{Fault, Outcome, Span};
use crate::syntax::lean::parse::ast::{Binder, Kind, Signature, Syntax};
use crate::syntax::lean::parse::{names_bound_in, names_in};
use crate::syntax::lean::spelling::escaped;
use crate::term::{Term, sym};
use crate::theory::signatures::{Parameter, Role};

/// What to elaborate of a declaration.
pub struct Declared<'s, 'a> {
    pub signature: &'s Signature<'a>,
    /// A structure's fields, which become its last parameters.
    pub fields: &'s [Binder<'a>],
    /// A definition's value, where it is wanted for itself or for its type.
    pub value: Option<&'s Syntax<'a>>,
    /// Whether it is a theorem or an instance, whose leading `∀`s and `→`s are parameters too.
    pub is_fact: bool,
    pub span: Span,
}

/// A signature. In its patterns, variable `i` is the `i`-th parameter that is a value.
#[derive(Clone, Debug)]
pub(crate) struct Telescope {
    pub parameters: Vec<Parameter>,
    pub result: Term,
    pub(in crate::syntax::lean) parents: Vec<Term>,
    pub(in crate::syntax::lean) value: Option<Term>,
    pub(in crate::syntax::lean) is_proposition: bool,
}

impl<'a> Elaborator<'a> {
    /// Includes the section variables that a declaration has without its signature naming them:
    /// those of `include`, and those that `wanted` accepts and its `body` names. Its `own`
    /// binders hide them, as do those of the body.
    pub(in crate::syntax::lean) fn include_unnamed(
        &mut self,
        (own, body): (&[Binder], &str),
        wanted: fn(&str) -> bool,
        span: Span,
    ) -> Outcome<()> {
        let scope = self.scope;
        if let Some(cause) = scope.unreadable.as_ref().filter(|_| self.dialect == Dialect::Rule) {
            return Err(Fault::new(
                span,
                format!("a `variable` before it cannot be read: {cause}"),
            ));
        }
        self.include_instances(None, span)?;
        for (position, _) in scope.variables.iter().enumerate().filter(|(_, v)| v.included) {
            self.include(position, span)?;
        }
        if scope.variables.iter().any(|variable| wanted(&variable.name)) {
            let mut hidden = names_bound_in(body);
            hidden.extend(own.iter().map(|binder| binder.name));
            let names = names_in(body).filter_map(|name| name.split('.').next());
            for name in names.filter(|name| wanted(name) && !hidden.contains(name)) {
                self.find_local(name, span)?;
            }
        }
        Ok(())
    }

    pub(in crate::syntax::lean) fn telescope(
        mut self,
        declared: Declared<'_, 'a>,
    ) -> Outcome<Telescope> {
        let Declared { signature, fields, value, is_fact, span } = declared;
        let start = self.snapshot();
        for binder in &signature.binders {
            self.push_binder(binder)?;
        }
        let mut ty = signature.ty.as_ref();
        while let Some(Kind::Forall(binder, body)) = ty.filter(|_| is_fact).map(|ty| &ty.kind) {
            self.push_binder(binder)?;
            ty = Some(body);
        }
        let parents = signature.parents.iter().map(|parent| Ok(self.elaborate_type(parent)?.term));
        let parents: Vec<Term> = parents.collect::<Outcome<_>>()?;
        let ty = ty.map(|ty| self.elaborate_type(ty)).transpose()?;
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
        self.settle(start, span)?;
        if self.choices.any_made() {
            let fault = Fault::new(
                span,
                "ambiguous: a name or a type in this signature has several readings",
            );
            return Err(fault.hint("write full names, and ascribe a type to each `↑`"));
        }
        let is_proposition = ty.is_some_and(|ty| ty.ty == sym::PROP);
        let telescope = self.patterns(result.unwrap_or(sym::TYPE), &parents, value, span)?;
        Ok(Telescope { is_proposition, ..telescope })
    }

    fn patterns(
        &mut self,
        result: Term,
        parents: &[Term],
        value: Option<Term>,
        span: Span,
    ) -> Outcome<Telescope> {
        let mut variables = FxHashMap::default();
        let locals = self.telescope_locals();
        for local in locals.iter().filter(|local| local.role == Role::Value) {
            let variable = self.terms.meta(variables.len(), &escaped(local.name));
            variables.insert(local.term, variable);
        }
        let pattern = |this: &mut Self, term: Term| {
            let term = this.finished(term, span)?;
            let term = this.replace(term, &mut |_, atom| variables.get(&atom).copied());
            this.within_limits(span)?;
            if this.terms.has_local(term) {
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
            let (brackets, role, optional) = (local.brackets, local.role, local.optional);
            let variable = variables.get(&local.term).copied();
            parameters.push(Parameter { name, variable, ty, brackets, role, optional });
        }
        Ok(Telescope {
            parameters,
            result: pattern(self, result)?,
            parents: parents.iter().map(|&parent| pattern(self, parent)).collect::<Outcome<_>>()?,
            value: value.map(|value| pattern(self, value)).transpose()?,
            is_proposition: false,
        })
    }
}
