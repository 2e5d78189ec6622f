//! A theorem that a rule or a proof can name.

use std::sync::Arc;

use super::elab::{Declared, Dialect, Elaborator, Purpose, Store, Telescope};
use super::fault::{Fault, Span};
use super::parse::Parser;
use super::scope::Scope;
use super::source::Source;
use super::spelling::escaped;
use crate::error::Result;
use crate::theory::View;

/// A theorem or axiom of a file, whose statement is elaborated only when it is wanted.
#[derive(Debug)]
pub(crate) struct Theorem {
    pub source: Source,
    /// Where its name stands; its signature follows.
    pub(super) name: Span,
    pub signature: usize,
    pub(super) scope: Arc<Scope>,
    /// What is declared at its place: a later definition must not change its meaning.
    pub view: View,
}

impl Theorem {
    /// Its statement, as patterns over its variables.
    pub(super) fn telescope(&self, store: Store, dialect: Dialect) -> Result<Telescope> {
        let read = || {
            let (text, notations) = (&self.source.text, Some(&*self.scope.notations));
            let signature = &Parser::with_notations(text, self.signature, notations).signature()?;
            if signature.ty.is_none() {
                return Err(Fault::new(self.name, "this theorem has no statement"));
            }
            self.scope.is_whole(self.name)?;
            let mut elaborator = Elaborator::new(store, &self.scope, dialect);
            elaborator.view = &self.view;
            elaborator.occasion = format!("{}.", escaped(&text[self.name.start..self.name.end]));
            let (purpose, body, span) = (Purpose::Theorem, &text[signature.end..], self.name);
            elaborator.telescope(Declared {
                purpose,
                signature,
                body,
                fields: &[],
                value: None,
                span,
            })
        };
        read().map_err(|fault| self.source.error(&fault))
    }
}
