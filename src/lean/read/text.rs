//! The goals of a text that does not say what it is.

use std::io::Cursor;

use super::file::{self, Role};
use super::lines::Lines;
use super::setting::{Event, Setting};
use super::states;
use crate::error::Place;
use crate::lean::goal::Form;
use crate::lean::parse::start_of_line;
use crate::lean::source::Source;

/// The goals of one input, in order.
pub(crate) type Reader<'a> = Box<dyn Iterator<Item = Event> + Send + 'a>;

/// Whether a text with this first line is a Lean file.
pub(crate) fn starts_command(line: &str) -> bool {
    line.starts_with("/-") || line.starts_with("--") || start_of_line(line).is_some()
}

impl Setting {
    /// The goals of a text that may be a proof state, a piece of a file, or a bare statement.
    pub(super) fn text<'a>(self, text: String, place: &Place, has_lines: bool) -> Reader<'a> {
        let first = text.lines().map(str::trim).find(|line| !line.is_empty()).unwrap_or_default();
        let (is_file, is_state) = (starts_command(first), states::is_state(&text));
        if !is_file && !is_state {
            let source = Source { text: text.into(), place: place.clone(), has_lines };
            return Box::new(std::iter::once(self.event(None, source, Form::Statement)));
        }
        let lines = Lines::new(Box::new(Cursor::new(text)), place.clone(), has_lines);
        if is_file {
            Box::new(file::File::new(self, Role::Goals, lines))
        } else {
            Box::new(states::States::new(self, lines))
        }
    }
}
