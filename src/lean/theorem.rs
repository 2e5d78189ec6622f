//! A theorem that a rule or a proof can name.
//!
//! Most theorems of a project are never used, so each is stored as text, and is elaborated on
//! demand. Some have no text of their own: `alias ⟨foo, _⟩ := bar` states one direction of `bar`.
//! Such a theorem is stored as the text of `bar` and a [`Derivation`].

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::elab::{Declared, Dialect, Elaborator, Purpose, Store, Telescope};
use super::fault::{Fault, Span};
use super::parse::Parser;
use super::scope::Scope;
use super::source::Source;
use super::spelling::escaped;
use super::translate::Translating;
use crate::error::Result;
use crate::term::{Term, Terms, sym};
use crate::theory::View;
use crate::theory::signatures::{Brackets, Constant, Meaning, Parameter, Role};
use crate::theory::translations::Translator;

/// A theorem or an axiom, as text.
#[derive(Clone, Debug)]
pub(crate) struct Theorem {
    pub source: Source,
    /// Where its name stands in the text.
    pub(super) name: Span,
    /// The byte at which its signature starts.
    pub signature: usize,
    pub(super) scope: Arc<Scope>,
    /// For a theorem in a file of rules, a second scope to try: the one outside the namespace that
    /// its name starts with. Such a file sees the whole prelude, so in `axiom Nat.foo` the name
    /// `dist` finds `Nat.dist`, although the general `dist` may be meant.
    pub(super) outer_scope: Option<Arc<Scope>>,
    /// What is declared at its place: a later definition must not change its meaning.
    pub view: View,
    /// The steps that lead from the written statement to this one, each with what is declared where
    /// it is taken.
    pub(super) derivation: Vec<(Derivation, View)>,
}

/// How a statement comes from another one.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) enum Derivation {
    /// The direction from left to right of an `↔`.
    Forward,
    /// The direction from right to left.
    Backward,
    /// The translation by `to_additive` or `to_dual`.
    Translated(Translator),
    /// A field of the structure of this name, which is what is written. The position counts from
    /// the last field.
    Field(String, usize),
}

impl Theorem {
    /// Its statement, as patterns over its variables.
    pub(super) fn telescope(&self, store: Store, dialect: Dialect) -> Result<Telescope> {
        let Store { terms, solver, instances, env } = store;
        let mut read =
            |scope| self.as_written(Store { terms, solver, instances, env }, scope, dialect);
        let mut telescope = read(&self.scope).or_else(|error| match &self.outer_scope {
            Some(outer) => read(outer).map_err(|_| error),
            None => Err(error),
        })?;
        for (derivation, view) in &self.derivation {
            let derived = match derivation {
                Derivation::Forward => direction(terms, telescope, false),
                Derivation::Backward => direction(terms, telescope, true),
                Derivation::Translated(by) => {
                    Translating::new(terms, env, view, *by).telescope(telescope)
                }
                Derivation::Field(name, at) => {
                    field(terms, env.named_in(name, view), telescope, *at)
                }
            };
            let fault = |cause| {
                Fault::new(self.name, format!("what is derived from this is not read: {cause}"))
            };
            telescope = derived.map_err(|cause| self.source.error(&fault(cause)))?;
        }
        Ok(telescope)
    }

    /// The statement that is written, before any derivation, elaborated in `scope`.
    fn as_written(&self, store: Store, scope: &Scope, dialect: Dialect) -> Result<Telescope> {
        let is_structure = matches!(self.derivation.first(), Some((Derivation::Field(..), _)));
        let read = || {
            let text = &self.source.text;
            let notations = Some(&*scope.notations);
            let mut parser = Parser::with_notations(text, self.signature, notations);
            let signature = &parser.signature()?;
            let fields = &if is_structure { parser.structure_fields().1 } else { Vec::new() };
            if signature.ty.is_none() && !is_structure {
                return Err(Fault::new(self.name, "this theorem has no statement"));
            }
            scope.refuse_guesses(self.name)?;
            let mut elaborator = Elaborator::new(store, scope, dialect);
            elaborator.view = &self.view;
            elaborator.options.unique_prefix =
                format!("{}.", escaped(&text[self.name.start..self.name.end]));
            let (purpose, body) = match is_structure {
                true => (Purpose::Definition, ""),
                false => (Purpose::Theorem, &text[signature.end..]),
            };
            let span = self.name;
            elaborator.telescope(Declared { purpose, signature, body, fields, value: None, span })
        };
        read().map_err(|fault| self.source.error(&fault))
    }
}

/// A derived statement, or the reason why there is none.
type Derived = std::result::Result<Telescope, String>;

/// A parameter that terms do not hold: a hypothesis or an instance.
fn premise(name: &str, ty: Term, brackets: Brackets, role: Role) -> Parameter {
    Parameter { name: name.into(), variable: None, ty, brackets, role, default: None }
}

/// One direction of a theorem that states an `↔`.
fn direction(terms: &Terms, mut telescope: Telescope, is_backward: bool) -> Derived {
    let [sym::IFF, left, right] = *terms.items(telescope.result) else {
        return Err("it states no `↔`".to_owned());
    };
    let (given, result) = if is_backward { (right, left) } else { (left, right) };
    telescope.parameters.push(premise("a", given, Brackets::Explicit, Role::Proof));
    Ok(Telescope { result, ..telescope })
}

/// The statement of a field of a `structure` whose fields are all proofs. They are the last
/// parameters of `telescope`, and `at` counts from the last one.
fn field(
    terms: &mut Terms,
    structure: Option<&Constant>,
    telescope: Telescope,
    at: usize,
) -> Derived {
    let unknown = || "the structure is not known to hold only proofs".to_owned();
    let structure = structure.ok_or_else(unknown)?;
    let mut parameters = telescope.parameters.clone();
    let own = parameters.iter().rposition(|it| it.role != Role::Proof).map_or(0, |last| last + 1);
    let fields = parameters.split_off(own);
    let values: Vec<Term> = parameters.iter().filter_map(|it| it.variable).collect();
    let result = fields.iter().rev().nth(at).ok_or_else(unknown)?.ty;
    let is_field = |part| fields.iter().any(|it| it.variable == Some(part));
    let has_proof = parameters.iter().any(|it| it.role == Role::Proof);
    if values.len() != structure.values().count()
        || has_proof
        || terms.any(result, &mut |it| is_field(it))
    {
        return Err(unknown());
    }
    for parameter in parameters.iter_mut().filter(|it| it.brackets == Brackets::Explicit) {
        parameter.brackets = Brackets::Implicit;
    }
    let ty = terms.apply(structure.head, &values);
    parameters.push(match structure.meaning {
        Meaning::Class => premise("self", ty, Brackets::Instance, Role::Instance),
        _ => premise("self", ty, Brackets::Explicit, Role::Proof),
    });
    Ok(Telescope { parameters, result, ..telescope })
}
