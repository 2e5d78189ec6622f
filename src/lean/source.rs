//! A piece of Lean text, with its place in the input.

use std::sync::Arc;

use super::fault::Fault;
use super::ignore::Ignored;
use crate::error::{Error, Place};

/// The text of one goal or declaration, with the file and the line where it starts.
#[derive(Clone, Debug)]
pub(crate) struct Source {
    pub text: Arc<str>,
    pub place: Place,
    /// Whether its lines are lines of the input. Those of a JSON string are not: they all lie on
    /// one.
    pub(super) has_lines: bool,
    /// The findings of `audit` that its comments silence.
    pub ignored: Ignored,
}

impl Source {
    /// The number of the input's lines that it lies on.
    pub fn lines(&self) -> usize {
        if self.has_lines { self.text.lines().count().max(1) } else { 1 }
    }

    /// The place of byte `at` of the text.
    pub fn place_of(&self, at: usize) -> Place {
        let before = self.text.bytes().take(if self.has_lines { at } else { 0 });
        let line = self.place.line + before.filter(|&byte| byte == b'\n').count();
        Place { line, ..self.place.clone() }
    }

    /// The error for a `fault` in this text, with its file, its line and an excerpt.
    pub(super) fn error(&self, fault: &Fault) -> Error {
        Error::new(fault.render(&self.text)).at(&self.place_of(fault.span().start))
    }
}
