//! The goals of a text that does not say what it is.

use std::io::Cursor;

use super::environment::{Environment, Event};
use super::file::{self, ReadFor};
use super::lines::Lines;
use super::states;
use crate::error::{Error, Place};
use crate::lean::foreign;
use crate::lean::goal::GoalKind;
use crate::lean::ignore::Ignored;
use crate::lean::markdown::{self, Block};
use crate::lean::parse::start_of_line;
use crate::lean::source::Source;

/// The goals of one input, in order.
pub(crate) type Reader<'a> = Box<dyn Iterator<Item = Event> + Send + 'a>;

/// Whether a text with this first line is a Lean file.
pub(crate) fn starts_command(line: &str) -> bool {
    // `# Title` is a heading of Markdown, and `#check` a command.
    let is_heading = line.starts_with('#') && line.trim_start_matches('#').starts_with(' ');
    line.starts_with("/-") || line.starts_with("--") || start_of_line(line).is_some() && !is_heading
}

fn first_line(text: &str) -> &str {
    text.lines().map(str::trim).find(|line| !line.is_empty()).unwrap_or_default()
}

impl Environment {
    /// The goals of a text: a proof state, a piece of a file, a bare statement, or Markdown with those
    /// in its fences.
    pub(super) fn text<'a>(self, text: String, place: &Place, has_lines: bool) -> Reader<'a> {
        match markdown::blocks(&text) {
            Some(blocks) => {
                let mut events = self.blocks(&text, &blocks, place, has_lines);
                if events.is_empty() && !blocks.iter().any(|block| block.is_tagged) {
                    let error = Error::new("this looks like prose: none of its fences holds Lean");
                    events.push(Event::NotLean(place.clone(), error.at(place)));
                }
                Box::new(events.into_iter())
            }
            None => self.code(text, place, has_lines),
        }
    }

    /// The goals of a text without fences.
    fn code<'a>(self, text: String, place: &Place, has_lines: bool) -> Reader<'a> {
        let is_file = starts_command(first_line(&text));
        let is_state = states::is_state(&text);
        if !is_file && !is_state {
            return Box::new(std::iter::once(self.statement(&text, place, has_lines)));
        }
        let lines = Lines::new(Box::new(Cursor::new(text)), place.clone(), has_lines);
        if is_file {
            Box::new(file::File::new(self, ReadFor::Goals, lines))
        } else {
            Box::new(states::States::new(self, lines))
        }
    }

    fn statement(&self, text: &str, place: &Place, has_lines: bool) -> Event {
        let is_declared = |name: &str| self.scope.declares(&self.library.theory.signatures, name);
        if let Some(cause) = foreign::why_no_statement(text, is_declared) {
            return Event::NotLean(place.clone(), Error::new(cause).at(place));
        }
        self.event(
            None,
            Source {
                text: text.into(),
                place: place.clone(),
                has_lines,
                ignored: Ignored::within(text),
            },
            GoalKind::Statement,
        )
    }

    /// The goals in the fences of `text`. Each block sees the declarations of those before it.
    pub(super) fn blocks(
        mut self,
        text: &str,
        blocks: &[Block],
        start: &Place,
        has_lines: bool,
    ) -> Vec<Event> {
        let mut events = Vec::new();
        let mut place = start.clone();
        // The lines before this byte are counted in `place`.
        let mut counted = 0;
        for block in blocks {
            if has_lines {
                let before = &text[counted..block.bytes.start];
                place.line += before.matches(['\n', '\r']).count() - before.matches("\r\n").count();
                counted = block.bytes.start;
            }
            let code = &text[block.bytes.clone()];
            if starts_command(first_line(code)) {
                let lines = Lines::new(Box::new(code.as_bytes()), place.clone(), has_lines);
                let mut file = file::File::new(self, ReadFor::Goals, lines);
                events.extend(file.by_ref());
                self = file.environment;
            } else if states::is_state(code)
                || block.is_tagged && blocks.len() == 1 && !code.trim().is_empty()
            {
                // Among several blocks, any other code is a fragment of a proof.
                events.extend(self.clone().code(code.trim_end().to_owned(), &place, has_lines));
            }
        }
        events
    }
}
