//! Cuts Lean inputs into goals, and runs the declarations between them.

mod cast_proof;
mod commands;
mod decidable;
mod declarations;
mod definitions;
mod facts;
mod file;
mod instances;
mod lemmas;
mod lines;
mod restate;
mod rows;
mod sections;
mod setting;
mod states;
mod structures;
mod text;
mod uses;

use std::io::{BufRead, Cursor, Read};

pub(super) use commands::Commands;
pub(crate) use definitions::Definitions;
pub(super) use file::{File, Role};
pub(crate) use lemmas::Untagged;
pub(super) use lines::Piece;
pub(crate) use rows::Rows;
pub(super) use setting::Setting;
pub(crate) use setting::{Event, Library, Settings};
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
        let setting = Setting::new(std::mem::take(self), Dialect::Theorem, &Settings::default());
        let mut file = File::new(setting, Role::Rules, lines(name, reader));
        // The error is that of a file which is not all there.
        let errors = file.by_ref().filter_map(|event| match event {
            Event::Unreadable(_, _, error) | Event::NotLean(_, error) => Some(Err(error)),
            Event::Goal(..) => None,
        });
        let outcome = errors.fold(Ok(()), Result::and);
        *self = file.setting.library;
        outcome
    }

    /// The goals of a Lean file. If it is a module of the project, its declarations are known.
    pub fn file<'a>(
        self,
        name: &str,
        mut reader: Box<dyn BufRead + Send + 'a>,
        settings: &Settings,
    ) -> Reader<'a> {
        let (mut text, mut module) = (Vec::new(), None);
        if let Some(project) = self.theorems.project() {
            // An error comes again, with its line, when the rest is read.
            _ = reader.by_ref().take(project.longest() as u64 + 1).read_to_end(&mut text);
            module = project.open_module(&self.theory, &text);
        }
        let mut setting = Setting::new(self, Dialect::Theorem, settings);
        let role = module.map_or(Role::Goals, |(opened, changes)| {
            setting.enter(opened);
            Role::Indexed(changes.into())
        });
        Box::new(File::new(setting, role, lines(name, Box::new(Cursor::new(text).chain(reader)))))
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

    /// The goals in the fences of a Markdown file.
    pub fn markdown<'a>(self, start: &Place, text: &str, settings: &Settings) -> Reader<'a> {
        let (setting, blocks) =
            (Setting::new(self, Dialect::Theorem, settings), super::markdown::blocks(text));
        Box::new(setting.blocks(text, &blocks.unwrap_or_default(), start, true).into_iter())
    }

    pub fn rows(self, settings: &Settings) -> Rows {
        Rows::new(Setting::new(self, Dialect::Statement, settings))
    }

    /// The goals of a statement, a theorem or a proof state that is given directly.
    pub fn text<'a>(self, place: &Place, text: &str, settings: &Settings) -> Reader<'a> {
        Setting::new(self, Dialect::Statement, settings).text(text.to_owned(), place, false)
    }
}
