//! Cuts a JSON array, or objects that follow each other, into rows without holding them all.
//!
//! Only brackets and strings are followed here. `serde_json` then parses each row.

use std::io::{self, BufRead};
use std::sync::Arc;

use super::json::StringTracker;
use super::row::{Row, Separator};
use crate::error::{Error, Place, Result, refuse};
use crate::input::decode::TextStream;
use crate::limits::GOAL_BYTES;
use crate::lines::{NOT_UTF8, too_large, unreadable};

pub(super) struct JsonValues<'a> {
    reader: TextStream<'a>,
    place: Place,
    offset: u64,
    /// Whether a `[` at the top opens a list of rows. Otherwise it starts a row.
    has_arrays: bool,
    is_in_array: bool,
    /// Where the previous row of this array ends.
    previous: Option<u64>,
    has_ended: bool,
}

impl<'a> JsonValues<'a> {
    pub fn new(file: Arc<str>, reader: TextStream<'a>, has_arrays: bool) -> Self {
        let place = Place { file, line: 1 };
        Self {
            reader,
            place,
            offset: 0,
            has_arrays,
            is_in_array: false,
            previous: None,
            has_ended: false,
        }
    }

    /// Consumes bytes for as long as `takes` accepts them, and returns the next byte without
    /// consuming it.
    fn skip_while(&mut self, mut takes: impl FnMut(u8) -> bool) -> Result<Option<u8>> {
        loop {
            let buffer = match self.reader.fill_buf() {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
                buffer => buffer.map_err(|error| Error::new(unreadable(&error)))?,
            };
            let length = buffer.iter().take_while(|&&byte| takes(byte)).count();
            let next = buffer.get(length).copied();
            self.place.line += memchr::memchr_iter(b'\n', &buffer[..length]).count();
            self.offset += length as u64;
            self.reader.consume(length);
            if next.is_some() || length == 0 {
                return Ok(next);
            }
        }
    }

    /// Moves to the start of the next row, and returns false if there is none.
    fn seek(&mut self) -> Result<bool> {
        loop {
            let next = self.skip_while(|byte| byte.is_ascii_whitespace() || byte == b',')?;
            match (next, self.is_in_array) {
                (None, false) => return Ok(false),
                (None, true) => refuse!("the JSON array never ends: the file may be cut short"),
                (Some(b'['), false) if self.has_arrays => self.is_in_array = true,
                (Some(b']'), true) => (self.is_in_array, self.previous) = (false, None),
                (Some(b']' | b'}'), _) => refuse!("this bracket closes nothing"),
                _ => return Ok(true),
            }
            self.reader.consume(1);
            self.offset += 1;
        }
    }

    /// The next row. An error ends the input.
    fn row(&mut self) -> Result<Option<Row>> {
        if !self.seek()? {
            return Ok(None);
        }
        let place = self.place.clone();
        let start = self.offset;
        let mut bytes = Vec::new();
        let mut depth = 0_usize;
        let mut strings = StringTracker::default();
        self.skip_while(|byte| {
            match byte {
                _ if strings.is_in_string(byte) => {}
                b'[' | b'{' => depth += 1,
                b']' | b'}' if depth > 0 => depth -= 1,
                b']' | b'}' | b',' | b' ' | b'\t' | b'\r' | b'\n' if depth == 0 => return false,
                _ => {}
            }
            // An oversized row is read to its end, but not stored.
            bytes.extend((bytes.len() <= GOAL_BYTES).then_some(byte));
            true
        })?;
        // A row with an unclosed bracket has consumed the rest of the input.
        self.has_ended = depth > 0;
        let text = match bytes.len() > GOAL_BYTES {
            true => Err(too_large(GOAL_BYTES)),
            false => String::from_utf8(bytes).map_err(|_| NOT_UTF8.to_owned()),
        };
        let separator = Separator::After(self.previous.replace(self.offset));
        Ok(Some(Row::of_json(text, place, start..self.offset, separator)))
    }
}

impl Iterator for JsonValues<'_> {
    type Item = Result<Row>;

    fn next(&mut self) -> Option<Result<Row>> {
        if self.has_ended {
            return None;
        }
        let row = self.row().map_err(|error| error.at(&self.place));
        self.has_ended |= row.is_err();
        row.transpose()
    }
}
