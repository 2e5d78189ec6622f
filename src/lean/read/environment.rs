//! What a goal takes from the text before it: the theory, the theorems and the scope.

use std::sync::Arc;

use super::definitions::Definitions;
use crate::error::{Error, Place};
use crate::lean::elab::Dialect;
use crate::lean::goal::{GoalKind, LeanGoal};
use crate::lean::modules::FileStart;
use crate::lean::parse::ast::Header;
use crate::lean::scope::Scope;
use crate::lean::source::Source;
use crate::lean::theorems::Theorems;
use crate::theory::Theory;

/// A theory, and the theorems that can be named beside it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Library {
    pub theory: Arc<Theory>,
    pub theorems: Theorems,
}

/// The user's options for reading.
#[derive(Clone, Debug, Default)]
pub(crate) struct Settings {
    /// The type of the casts whose type is not shown.
    pub assumed: Option<Arc<str>>,
    /// Whether the value of each definition is a goal too.
    pub reads_definitions: bool,
}

/// What an input yields, with the theory as it is at that point.
pub(crate) enum Event {
    Goal(LeanGoal, Arc<Theory>),
    /// Something that could not be read, with its name if it has one.
    Unreadable(Option<String>, Place, Error),
    /// A text that is not Lean at all, such as prose.
    NotLean(Place, Error),
}

/// All that is known at one place of an input. Cloning it is cheap.
#[derive(Clone)]
pub(in crate::lean) struct Environment {
    pub library: Library,
    pub scope: Arc<Scope>,
    pub(super) definitions: Definitions,
    pub(super) dialect: Dialect,
    assumed: Option<Arc<str>>,
    pub(super) reads_definitions: bool,
    /// A remark about the imports, which each goal gets as a note.
    note: Option<String>,
}

impl Environment {
    pub(super) fn new(library: Library, dialect: Dialect, settings: &Settings) -> Self {
        let mut environment = Environment {
            library,
            scope: Arc::default(),
            definitions: Definitions::default(),
            dialect,
            assumed: settings.assumed.clone(),
            reads_definitions: settings.reads_definitions,
            note: None,
        };
        environment.import(&Header::default());
        environment
    }

    /// The start of a module.
    pub fn of_module(mut theorems: Theorems, FileStart { theory, scope, note }: FileStart) -> Self {
        theorems.look_from(theory.view());
        let library = Library { theory, theorems };
        Environment {
            library,
            scope,
            definitions: Definitions::default(),
            dialect: Dialect::Theorem,
            assumed: None,
            reads_definitions: false,
            note,
        }
    }

    /// Follows the imports of `header`, if there is a project.
    pub(super) fn import(&mut self, header: &Header) {
        if let Some(project) = self.library.theorems.project() {
            self.enter(project.open(&self.library.theory, header));
        }
    }

    /// Goes to the start of a file whose imports have been followed.
    pub(super) fn enter(&mut self, opened: FileStart) {
        self.library.theorems.look_from(opened.theory.view());
        FileStart { theory: self.library.theory, scope: self.scope, note: self.note } = opened;
    }

    pub(super) fn goal(&self, name: Option<String>, source: Source, form: GoalKind) -> LeanGoal {
        let dialect = if matches!(form, GoalKind::State) { Dialect::Printed } else { self.dialect };
        LeanGoal {
            name,
            source,
            form,
            dialect,
            scope: self.scope.clone(),
            theorems: self.library.theorems.clone(),
            definitions: self.definitions.clone(),
            assumed: self.assumed.clone(),
            notes: Vec::from_iter(self.note.clone()),
        }
    }

    pub(super) fn event(&self, name: Option<String>, source: Source, form: GoalKind) -> Event {
        Event::Goal(self.goal(name, source, form), self.library.theory.clone())
    }
}
