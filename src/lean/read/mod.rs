//! Cuts Lean inputs into goals, and runs the declarations between them.
//!
//! An input is a file, a stream of proof states ([`states`]), a corpus's rows ([`rows`]), or a text
//! that may be any of these ([`text`]). A file is cut into commands by [`commands`], and [`mod@file`]
//! runs them in order. Each yields [`Event`]s: goals that are not parsed yet, each with the theory and
//! the scope of its place.
//!
//! [`declarations`], [`structures`], [`instances`], [`lemmas`] and [`facts`] say what each kind of
//! declaration adds to the theory.

mod cast_proof;
mod commands;
mod decidable;
mod declarations;
mod definitions;
mod environment;
mod facts;
mod file;
mod instances;
mod lemmas;
mod lines;
mod restate;
mod rows;
mod sections;
mod states;
mod structures;
mod text;
mod uses;

use std::io::{BufRead, Cursor, Read};

pub(super) use commands::Commands;
pub(crate) use definitions::Definitions;
pub(super) use environment::Environment;
pub(crate) use environment::{Event, Library, Settings};
pub(super) use file::{File, ReadFor};
pub(crate) use lemmas::Untagged;
pub(super) use lines::CommandText;
pub(crate) use rows::Rows;
pub(crate) use states::is_state;
pub(crate) use text::{Reader, starts_command};
pub(crate) use uses::{Uses, last_part};

use super::elab::Dialect;
use crate::error::{Error, Place};
use lines::Lines;

pub(super) fn lines<'a>(name: &str, reader: Box<dyn BufRead + Send + 'a>) -> Lines<'a> {
    Lines::new(reader, Place { file: name.into(), line: 1 }, true)
}

impl Library {
    /// Adds the declarations of a file of rules. A lemma that cannot be read is recorded as rejected.
    pub fn load<'a>(
        &mut self,
        name: &str,
        reader: Box<dyn BufRead + Send + 'a>,
    ) -> Result<(), Error> {
        let environment =
            Environment::new(std::mem::take(self), Dialect::Theorem, &Settings::default());
        let mut file = File::new(environment, ReadFor::Rules, lines(name, reader));
        // Only a file that is cut short gives such an event. Unread lemmas are listed in the theory.
        let errors = file.by_ref().filter_map(|event| match event {
            Event::Unreadable(_, _, error) | Event::NotLean(_, error) => Some(Err(error)),
            Event::Goal(..) => None,
        });
        let outcome = errors.fold(Ok(()), Result::and);
        *self = file.environment.library;
        outcome
    }

    /// The goals of a Lean file. If it is a module of the project, its declarations are known.
    pub fn file<'a>(
        self,
        name: &str,
        mut reader: Box<dyn BufRead + Send + 'a>,
        settings: &Settings,
    ) -> Reader<'a> {
        let mut text = Vec::new();
        let mut module = None;
        if let Some(project) = self.theorems.project() {
            // If reading fails here, it fails again below, where the line is known.
            _ = reader.by_ref().take(project.longest() as u64 + 1).read_to_end(&mut text);
            module = project.open_module(&self.theory, &text);
        }
        let mut environment = Environment::new(self, Dialect::Theorem, settings);
        let read_for = module.map_or(ReadFor::Goals, |(opened, changes)| {
            environment.enter(opened);
            ReadFor::Indexed(changes.into())
        });
        Box::new(File::new(
            environment,
            read_for,
            lines(name, Box::new(Cursor::new(text).chain(reader))),
        ))
    }

    /// The goals of a stream of printed proof states.
    pub fn states<'a>(
        self,
        name: &str,
        reader: Box<dyn BufRead + Send + 'a>,
        settings: &Settings,
    ) -> Reader<'a> {
        Box::new(states::States::new(
            Environment::new(self, Dialect::Statement, settings),
            lines(name, reader),
        ))
    }

    /// The goals in the fences of a Markdown file.
    pub fn markdown<'a>(self, start: &Place, text: &str, settings: &Settings) -> Reader<'a> {
        let environment = Environment::new(self, Dialect::Theorem, settings);
        let blocks = super::markdown::blocks(text);
        Box::new(environment.blocks(text, &blocks.unwrap_or_default(), start, true).into_iter())
    }

    /// A reader for the Lean text in the rows of a corpus.
    pub fn rows(self, settings: &Settings) -> Rows {
        Rows::new(Environment::new(self, Dialect::Statement, settings))
    }

    /// The goals of a statement, a theorem or a proof state that is given directly.
    pub fn text<'a>(self, place: &Place, text: &str, settings: &Settings) -> Reader<'a> {
        Environment::new(self, Dialect::Statement, settings).text(text.to_owned(), place, false)
    }
}
