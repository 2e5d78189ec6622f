//! Cuts Lean inputs into goals, and runs the declarations between them.

mod commands;
mod declarations;
mod facts;
mod file;
mod instances;
mod lemmas;
mod lines;
mod rows;
mod sections;
mod states;
mod theorems;

use std::io::{BufRead, Cursor};
use std::sync::Arc;

pub(crate) use lemmas::Untagged;
pub(crate) use rows::Rows;
pub(super) use states::parse_state;
pub(crate) use theorems::Theorems;

use super::elab::Dialect;
use super::goal::{Form, LeanGoal, Source};
use super::parse::start_of_line;
use super::scope::Scope;
use crate::error::{Error, Place};
use crate::theory::Theory;
use lines::Lines;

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
}

/// What an input yields, with the theory as it is at that point.
pub(crate) enum Event {
    Goal(LeanGoal, Arc<Theory>),
    /// Something that could not be read, with its name if it has one.
    Unreadable(Option<String>, Place, Error),
}

/// All that a goal takes from the text before it.
#[derive(Clone)]
struct Setting {
    library: Library,
    scope: Arc<Scope>,
    dialect: Dialect,
    assumed: Option<Arc<str>>,
}

impl Setting {
    fn new(library: Library, dialect: Dialect, settings: &Settings) -> Self {
        Setting { library, scope: Arc::default(), dialect, assumed: settings.assumed.clone() }
    }

    fn goal(&self, name: Option<String>, source: Source, form: Form) -> LeanGoal {
        let dialect = if matches!(form, Form::State) { Dialect::Printed } else { self.dialect };
        let (scope, theorems) = (self.scope.clone(), self.library.theorems.clone());
        LeanGoal {
            name,
            source,
            form,
            dialect,
            scope,
            theorems,
            assumed: self.assumed.clone(),
            note: None,
        }
    }

    fn event(&self, name: Option<String>, source: Source, form: Form) -> Event {
        Event::Goal(self.goal(name, source, form), self.library.theory.clone())
    }

    /// The goals of a text that may be a proof state, a piece of a file, or a bare statement.
    fn text<'a>(self, text: String, place: &Place, has_lines: bool) -> Reader<'a> {
        let first = text.lines().map(str::trim).find(|line| !line.is_empty()).unwrap_or_default();
        let (is_file, is_state) = (starts_command(first), states::is_state(&text));
        if !is_file && !is_state {
            let source = Source { text: text.into(), place: place.clone(), has_lines };
            return Box::new(std::iter::once(self.event(None, source, Form::Statement)));
        }
        let lines = Lines::new(Box::new(Cursor::new(text)), place.clone(), has_lines);
        if is_file {
            Box::new(file::File::of_goals(self, lines))
        } else {
            Box::new(states::States::new(self, lines))
        }
    }
}

/// The goals of one input, in order.
pub(crate) type Reader<'a> = Box<dyn Iterator<Item = Event> + Send + 'a>;

/// Whether a text with this first line is a Lean file.
pub(crate) fn starts_command(line: &str) -> bool {
    line.starts_with("/-") || line.starts_with("--") || start_of_line(line).is_some()
}

fn lines<'a>(name: &str, reader: Box<dyn BufRead + Send + 'a>) -> Lines<'a> {
    Lines::new(reader, Place { file: name.into(), line: 1 }, true)
}

impl Library {
    /// Adds the declarations of a file of rules. A lemma that cannot be read is recorded as rejected.
    pub fn load<'a>(
        &mut self,
        name: &str,
        reader: Box<dyn BufRead + Send + 'a>,
    ) -> Result<(), Error> {
        let setting = Setting::new(std::mem::take(self), Dialect::Theorem, &Settings::default());
        let outcome;
        (*self, outcome) = file::File::load(setting, lines(name, reader));
        outcome
    }

    pub fn file<'a>(
        self,
        name: &str,
        reader: Box<dyn BufRead + Send + 'a>,
        settings: &Settings,
    ) -> Reader<'a> {
        Box::new(file::File::of_goals(
            Setting::new(self, Dialect::Theorem, settings),
            lines(name, reader),
        ))
    }

    pub fn states<'a>(
        self,
        name: &str,
        reader: Box<dyn BufRead + Send + 'a>,
        settings: &Settings,
    ) -> Reader<'a> {
        Box::new(states::States::new(
            Setting::new(self, Dialect::Statement, settings),
            lines(name, reader),
        ))
    }

    pub fn rows(self, settings: &Settings) -> Rows {
        Rows::new(Setting::new(self, Dialect::Statement, settings))
    }

    /// The goals of a statement, a theorem or a proof state that is given directly.
    pub fn text<'a>(self, place: &Place, text: &str, settings: &Settings) -> Reader<'a> {
        Setting::new(self, Dialect::Statement, settings).text(text.to_owned(), place, false)
    }
}
