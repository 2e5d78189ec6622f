//! Lines of Lean text with their places, and pieces of text made of them.

use std::io::BufRead;

use super::environment::Event;
use crate::error::{Error, Place};
use crate::lean::ignore::Ignored;
use crate::lean::source::Source;
use crate::lean::state::indentation;
use crate::{limits, lines};

pub struct SourceLine {
    /// Without its ending. Bytes that are not UTF-8 are U+FFFD, which no parser accepts.
    pub text: String,
    pub place: Place,
    /// Why the line is not all there.
    pub fault: Option<String>,
}

pub struct Lines<'a> {
    lines: lines::Lines<Box<dyn BufRead + Send + 'a>>,
    place: Place,
    pub has_lines: bool,
}

impl<'a> Lines<'a> {
    /// Without `has_lines`, every line has the place of the first.
    pub fn new(reader: Box<dyn BufRead + Send + 'a>, place: Place, has_lines: bool) -> Self {
        Lines { lines: lines::Lines::new(reader, limits::GOAL_BYTES), place, has_lines }
    }
}

impl Iterator for Lines<'_> {
    type Item = SourceLine;

    fn next(&mut self) -> Option<SourceLine> {
        let lines::Line { bytes, fault, .. } = self.lines.next()?;
        let mut text = String::from_utf8(bytes)
            .unwrap_or_else(|e| String::from_utf8_lossy(e.as_bytes()).into());
        // Goals are often copied from a terminal's log, with its colours.
        if text.contains("\x1b[") {
            text = anstream::adapter::strip_str(&text).to_string();
        }
        let place = self.place.clone();
        self.place.line += usize::from(self.has_lines);
        Some(SourceLine { text, place, fault })
    }
}

/// The lines of one command or one proof state.
pub struct CommandText {
    pub text: String,
    pub place: Place,
    /// Why the text is not all there.
    pub fault: Option<String>,
    /// The indentation of its first line.
    pub indentation: usize,
    pub ignored: Ignored,
}

impl CommandText {
    pub fn new(SourceLine { text, place, fault }: SourceLine) -> Self {
        CommandText {
            indentation: indentation(&text),
            text,
            place,
            fault,
            ignored: Ignored::default(),
        }
    }

    pub fn push(&mut self, line: SourceLine) {
        self.fault = self.fault.take().or(line.fault);
        if self.text.len() + line.text.len() < limits::GOAL_BYTES {
            self.text.extend(["\n", &line.text]);
        } else if !line.text.is_empty() {
            self.fault.get_or_insert_with(|| lines::too_large(limits::GOAL_BYTES));
        }
    }

    pub fn source(&self, has_lines: bool) -> Source {
        Source {
            text: self.text.trim_end().into(),
            place: self.place.clone(),
            has_lines,
            ignored: self.ignored.clone(),
        }
    }

    /// The refusal of a piece that is not all there.
    pub fn refusal(&self, name: Option<String>) -> Option<Event> {
        let error = Error::new(self.fault.clone()?).at(&self.place);
        Some(Event::Unreadable(name, self.place.clone(), error))
    }
}
