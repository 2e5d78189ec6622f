//! Elaborates a declaration's signature into patterns over its parameters.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Elaborator;
use crate::lean::fault::{Fault, Outcome, Span};
use crate::lean::parse::ast::{Binder, Brackets, Kind, Signature, Syntax};
use crate::lean::parse::{names_bound_in, names_in};
use crate::lean::spelling::escaped;
use crate::term::{Term, sym};
use crate::theory::signatures::{Parameter, Role};

/// What to elaborate of a declaration.
pub struct Declared<'s, 'a> {
    pub signature: &'s Signature<'a>,
    /// A structure's fields, which become its last parameters.
    pub fields: &'s [Binder<'a>],
    /// A definition's value, where it is wanted for itself or for its type.
    pub value: Option<&'s Syntax<'a>>,
    pub span: Span,
}

/// A signature. In its patterns, variable `i` is the `i`-th parameter that is a value.
#[derive(Clone, Debug)]
pub(crate) struct Telescope {
    pub parameters: Vec<Parameter>,
    pub result: Term,
    pub(in crate::lean) parents: Vec<Term>,
    pub(in crate::lean) value: Option<Term>,
    pub(in crate::lean) is_proposition: bool,
}

/// The names in a declaration's body that it does not bind itself, as far as that can be told.
fn free_names<'t>(signature: &Signature, body: &'t str) -> FxHashSet<&'t str> {
    let bound = names_bound_in(body);
    let own: FxHashSet<&str> = signature.binders.iter().map(|binder| binder.name).collect();
    let names = names_in(body).filter_map(|name| name.split('.').next());
    names.filter(|name| !bound.contains(name) && !own.contains(name)).collect()
}

impl<'a> Elaborator<'a> {
    /// Includes the section variables that a declaration has without its signature naming them:
    /// those of `include`, and the explicit ones that its `body` names. Of those a theorem gets
    /// only the hypotheses, as older versions of Lean had it.
    pub(in crate::lean) fn include_unnamed(
        &mut self,
        signature: &Signature,
        body: &str,
        is_theorem: bool,
        span: Span,
    ) -> Outcome<()> {
        self.include_instances(None, span)?;
        let mut named = None;
        for (position, variable) in self.scope.variables.iter().enumerate() {
            let name = variable.name.as_str();
            let is_used = variable.brackets == Brackets::Explicit
                && (variable.is_hypothesis || !is_theorem)
                && named.get_or_insert_with(|| free_names(signature, body)).contains(name);
            if variable.included || is_used {
                self.include(position, span)?;
            }
        }
        Ok(())
    }

    pub(in crate::lean) fn telescope(mut self, declared: Declared<'_, 'a>) -> Outcome<Telescope> {
        let Declared { signature, fields, value, span } = declared;
        let start = self.snapshot();
        for binder in &signature.binders {
            self.push_binder(binder)?;
        }
        // The `∀`s and `→`s that the type starts with are parameters too.
        let mut ty = signature.ty.as_ref();
        while let Some(Kind::Forall(binder, body)) =
            ty.filter(|_| value.is_none()).map(|ty| &ty.kind)
        {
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
