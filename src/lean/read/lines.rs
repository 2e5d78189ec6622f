//! Lines of bounded length, whatever ends them, and pieces of text made of them.

use std::io::BufRead;

use super::Event;
use crate::error::{Error, Place};
use crate::lean::goal::Source;
use crate::limits;

pub struct Line {
    /// Without its ending. Bytes that are not UTF-8 are U+FFFD, which no parser accepts.
    pub text: String,
    pub place: Place,
    /// Why the line is not all there.
    pub fault: Option<String>,
}

pub struct Lines<'a> {
    reader: Option<Box<dyn BufRead + Send + 'a>>,
    place: Place,
    pub has_lines: bool,
    at_start: bool,
    after_return: bool,
}

fn too_large() -> String {
    format!("this text is larger than the limit of {} MiB", limits::GOAL_BYTES >> 20)
}

impl<'a> Lines<'a> {
    /// Without `has_lines`, every line has the place of the first.
    pub fn new(reader: Box<dyn BufRead + Send + 'a>, place: Place, has_lines: bool) -> Self {
        Lines { reader: Some(reader), place, has_lines, at_start: true, after_return: false }
    }
}

impl Iterator for Lines<'_> {
    type Item = Line;

    fn next(&mut self) -> Option<Line> {
        let (reader, mut bytes, mut fault) = (self.reader.as_mut()?, Vec::new(), None);
        let is_last = loop {
            let buffer = match reader.fill_buf() {
                Ok([]) => break true,
                Ok(buffer) => buffer,
                Err(error) if error.kind() == std::io::ErrorKind::Interrupted => continue,
                Err(error) => {
                    fault = Some(format!("cannot read the input: {error}"));
                    break true;
                }
            };
            if std::mem::take(&mut self.after_return) && buffer[0] == b'\n' {
                reader.consume(1);
                continue;
            }
            let end = buffer.iter().position(|&byte| matches!(byte, b'\n' | b'\r'));
            let (piece, room) =
                (&buffer[..end.unwrap_or(buffer.len())], limits::GOAL_BYTES - bytes.len());
            bytes.extend_from_slice(&piece[..piece.len().min(room)]);
            if piece.len() > room {
                fault.get_or_insert_with(too_large);
            }
            self.after_return = end.is_some_and(|end| buffer[end] == b'\r');
            let length = piece.len() + usize::from(end.is_some());
            reader.consume(length);
            if end.is_some() {
                break false;
            }
        };
        if is_last {
            self.reader = None;
            if bytes.is_empty() && fault.is_none() {
                return None;
            }
        }
        if std::mem::take(&mut self.at_start) && bytes.contains(&0) {
            self.reader = None;
            fault = Some("this is not UTF-8 text, nor UTF-16 with a byte-order mark".to_owned());
        }
        let mut text = String::from_utf8(bytes)
            .unwrap_or_else(|e| String::from_utf8_lossy(e.as_bytes()).into());
        // Goals are often copied from a terminal's log, with its colours.
        if text.contains("\x1b[") {
            text = anstream::adapter::strip_str(&text).to_string();
        }
        let place = self.place.clone();
        self.place.line += usize::from(self.has_lines);
        Some(Line { text, place, fault })
    }
}

/// A declaration or a goal while its lines are being gathered.
pub struct Piece {
    pub text: String,
    pub place: Place,
    pub fault: Option<String>,
    /// The indentation of its first line.
    pub indentation: usize,
}

pub fn indentation(line: &str) -> usize {
    line.chars().take_while(|c| c.is_whitespace()).count()
}

impl Piece {
    pub fn new(Line { text, place, fault }: Line) -> Self {
        Piece { indentation: indentation(&text), text, place, fault }
    }

    pub fn push(&mut self, line: Line) {
        self.fault = self.fault.take().or(line.fault);
        if self.text.len() + line.text.len() < limits::GOAL_BYTES {
            self.text.extend(["\n", &line.text]);
        } else if !line.text.is_empty() {
            self.fault.get_or_insert_with(too_large);
        }
    }

    pub fn source(&self, has_lines: bool) -> Source {
        Source { text: self.text.trim_end().into(), place: self.place.clone(), has_lines }
    }

    /// The refusal of a piece that is not all there.
    pub fn refusal(&self, name: Option<String>) -> Option<Event> {
        let error = Error::new(self.fault.clone()?).at(&self.place);
        Some(Event::Unreadable(name, self.place.clone(), error))
    }
}
