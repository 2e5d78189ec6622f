//! All that a goal takes from the text before it.

use std::sync::Arc;

use super::definitions::Definitions;
use crate::error::{Error, Place};
use crate::lean::elab::Dialect;
use crate::lean::goal::{GoalKind, LeanGoal};
use crate::lean::modules::Opened;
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

/// What the user says about how to read.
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

#[derive(Clone)]
pub(in crate::lean) struct Setting {
    pub library: Library,
    pub scope: Arc<Scope>,
    pub(super) definitions: Definitions,
    pub(super) dialect: Dialect,
    assumed: Option<Arc<str>>,
    pub(super) reads_definitions: bool,
    /// What there is to tell each goal about the imports.
    note: Option<String>,
}

impl Setting {
    pub(super) fn new(library: Library, dialect: Dialect, settings: &Settings) -> Self {
        let (scope, assumed) = (Arc::default(), settings.assumed.clone());
        let mut setting = Setting {
            library,
            scope,
            definitions: Definitions::default(),
            dialect,
            assumed,
            reads_definitions: settings.reads_definitions,
            note: None,
        };
        setting.import(&Header::default());
        setting
    }

    /// The start of a module.
    pub fn of_module(mut theorems: Theorems, Opened { theory, scope, note }: Opened) -> Self {
        theorems.look_from(theory.view());
        let library = Library { theory, theorems };
        Setting {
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

    pub(super) fn enter(&mut self, opened: Opened) {
        self.library.theorems.look_from(opened.theory.view());
        Opened { theory: self.library.theory, scope: self.scope, note: self.note } = opened;
    }

    pub(super) fn goal(&self, name: Option<String>, source: Source, form: GoalKind) -> LeanGoal {
        let dialect = if matches!(form, GoalKind::State) { Dialect::Printed } else { self.dialect };
        let (scope, theorems) = (self.scope.clone(), self.library.theorems.clone());
        let (assumed, notes) = (self.assumed.clone(), Vec::from_iter(self.note.clone()));
        LeanGoal {
            name,
            source,
            form,
            dialect,
            scope,
            theorems,
            definitions: self.definitions.clone(),
            assumed,
            notes,
        }
    }

    pub(super) fn event(&self, name: Option<String>, source: Source, form: GoalKind) -> Event {
        Event::Goal(self.goal(name, source, form), self.library.theory.clone())
    }
}
