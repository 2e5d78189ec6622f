//! How the place where a goal was written changes the printing of its terms.
//!
//! A result must be readable at that place. `n !` can be written only where `Nat` is open, and a
//! constant needs `_root_.` where a variable or an open namespace has the same name.

use std::sync::Arc;

use super::Printer;
use crate::lean::parse::declared::Notation;
use crate::lean::parse::{Word, words};
use crate::lean::scope::Scope;
use crate::term::Term;

/// The place where a goal was written. The default is an empty file.
#[derive(Clone, Debug, Default)]
pub(crate) struct Style {
    scope: Arc<Scope>,
    /// The text of the goal.
    source: Arc<str>,
    /// The goal's variables.
    variables: Vec<Term>,
    /// Whether Lean printed the goal, so that an opaque term has the type of its neighbours.
    is_state: bool,
}

impl Style {
    pub(in crate::lean) fn new(
        scope: Arc<Scope>,
        source: Arc<str>,
        variables: Vec<Term>,
        is_state: bool,
    ) -> Self {
        Style { scope, source, variables, is_state }
    }
}

impl Printer<'_> {
    /// Whether the text is to look like a printed goal, where an opaque term needs no ascription.
    pub(super) fn is_like_state(&self) -> bool {
        self.plain || self.style.is_some_and(|style| style.is_state)
    }

    /// Whether `notation` can be written here: it is not scoped, its namespace is open, or the
    /// text that is being rewritten has it too.
    pub(super) fn is_in_force(&self, notation: &Notation) -> bool {
        let (Some(namespace), Some(style)) = (&notation.scope, self.style) else { return true };
        let is_written = |word: Word| word.text == notation.token;
        style.source.is_empty()
            || style.scope.is_open(namespace)
            || style.source.contains(&notation.token) && words(&style.source, None).any(is_written)
    }

    /// Writes the full `name` of the constant `head`, so that nothing in scope takes it over.
    pub(super) fn name(&mut self, name: &str, head: Term) {
        let first = name.split('.').next().unwrap_or(name);
        let is_taken = self.names.iter().any(|bound| bound == first)
            || self.style.is_some_and(|style| {
                let Style { scope, source, variables, .. } = style;
                let is_variable =
                    variables.iter().any(|&variable| self.terms.text(variable) == first)
                        || scope.variable(first, scope.variables.len()).is_some();
                // If the goal itself wrote `_root_.`, it knows of a declaration that the prelude
                // lacks.
                let was_rooted = source.split("_root_.").skip(1).any(|rest| rest.starts_with(name));
                is_variable
                    || was_rooted
                    || scope.constants(self.env, name).iter().any(|it| it.head != head)
            });
        self.out.extend([if is_taken { "_root_." } else { "" }, name]);
    }
}
