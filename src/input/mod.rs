//! Turns streams of text into rules and goals, whatever their format.
//!
//! Reading only cuts a stream into [`Input`]s. Parsing them is left to the workers.

mod decode;
mod results;
mod rules;

use std::io::{BufRead, Read};
use std::sync::Arc;

pub(crate) use results::SavedResults;
pub use rules::Rules;

use crate::error::{Error, Place, Result};
use crate::rewrite::Workspace;
use crate::syntax::exchange::{self, Form, FormKind, Forms};
use crate::theory::{Goal, Recorded, Theory};

/// One goal of an input, not yet parsed, with the rules that hold at that point of the input.
#[derive(Clone, Debug)]
pub struct Input {
    pub(crate) theory: Arc<Theory>,
    pub(crate) place: Place,
    source: Source,
}

#[derive(Clone, Debug)]
enum Source {
    Exchange(Form),
    /// Something that could not be read, with its name if it has one.
    Unreadable(Option<String>, Error),
}

impl Input {
    fn name(&self) -> Option<&str> {
        match &self.source {
            Source::Exchange(form) => form.name(),
            Source::Unreadable(name, _) => name.as_deref(),
        }
    }

    /// The goal's name, or its `file:line` if it has none.
    pub fn id(&self) -> String {
        self.name().map_or_else(|| self.place.to_string(), str::to_owned)
    }

    /// An error of this goal as a message that names the goal.
    pub(crate) fn complaint(&self, error: &Error) -> String {
        self.name().map_or_else(|| error.to_string(), |name| format!("{name}: {error}"))
    }

    /// The length of its text, as a guess at the work that it takes.
    pub(crate) fn bytes(&self) -> usize {
        match &self.source {
            Source::Exchange(form) => form.text().map_or(0, str::len),
            Source::Unreadable(..) => 0,
        }
    }

    /// Parses the goal into `workspace`, and its recorded answers into `recorded`.
    pub(crate) fn goal(
        &self,
        workspace: &mut Workspace,
        recorded: Option<&mut Recorded>,
    ) -> Result<Goal> {
        match &self.source {
            Source::Exchange(form) => exchange::read_goal(&mut workspace.terms, form, recorded),
            Source::Unreadable(_, error) => Err(error.clone()),
        }
    }
}

/// The goals of one input, in order. See [`Rules::goals`].
pub struct Inputs<'a> {
    rules: Rules,
    forms: Forms<Box<dyn BufRead + Send + 'a>>,
}

impl<'a> Inputs<'a> {
    fn new(rules: Rules, name: &str, reader: impl Read + Send + 'a) -> Self {
        Self { rules, forms: Forms::new(decode::utf8(reader), name.into()) }
    }
}

impl Iterator for Inputs<'_> {
    type Item = Input;

    fn next(&mut self) -> Option<Input> {
        loop {
            let form = self.forms.next()?;
            let place = form.place.clone();
            let source = match form.kind() {
                FormKind::Goal | FormKind::Unknown => Source::Exchange(form),
                // A file of goals may declare rules for the goals after them.
                _ => match self.rules.declare(&form) {
                    Ok(()) => continue,
                    Err(error) => Source::Unreadable(form.name().map(str::to_owned), error),
                },
            };
            return Some(Input { theory: self.rules.theory.clone(), place, source });
        }
    }
}
