//! Cuts a JSON array, or objects that follow each other, into rows without holding them all.
//!
//! Only brackets and strings are followed here. `serde_json` then parses each row.

use std::io::{self, BufRead};
use std::sync::Arc;

use super::json::Strings;
use super::row::{Framing, Row};
use crate::error::{Error, Place, Result, refuse};
use crate::input::decode::Text;
use crate::limits::GOAL_BYTES;
use crate::lines::{NOT_UTF8, too_large, unreadable};

pub(super) struct Values<'a> {
    reader: Text<'a>,
    place: Place,
    offset: u64,
    has_arrays: bool,
    is_in_array: bool,
    /// Where the row before ends, in this array.
    previous: Option<u64>,
    has_ended: bool,
}

impl<'a> Values<'a> {
    pub fn new(file: Arc<str>, reader: Text<'a>, has_arrays: bool) -> Self {
        let (place, (offset, is_in_array, previous, has_ended)) =
            (Place { file, line: 1 }, Default::default());
        Self { reader, place, offset, has_arrays, is_in_array, previous, has_ended }
    }

    /// Consumes the bytes that `takes` accepts, and gives the one after them.
    fn pass(&mut self, mut takes: impl FnMut(u8) -> bool) -> Result<Option<u8>> {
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

    /// Goes to the start of the next row. False if there is none.
    fn seek(&mut self) -> Result<bool> {
        loop {
            let next = self.pass(|byte| byte.is_ascii_whitespace() || byte == b',')?;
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
        let (place, start) = (self.place.clone(), self.offset);
        let (mut bytes, mut depth, mut strings) = (Vec::new(), 0_usize, Strings::default());
        self.pass(|byte| {
            match byte {
                _ if strings.hold(byte) => {}
                b'[' | b'{' => depth += 1,
                b']' | b'}' if depth > 0 => depth -= 1,
                b']' | b'}' | b',' | b' ' | b'\t' | b'\r' | b'\n' if depth == 0 => return false,
                _ => {}
            }
            bytes.extend((bytes.len() <= GOAL_BYTES).then_some(byte));
            true
        })?;
        // A row that never ends has taken the end of its array too.
        self.has_ended = depth > 0;
        let text = match bytes.len() > GOAL_BYTES {
            true => Err(too_large(GOAL_BYTES)),
            false => String::from_utf8(bytes).map_err(|_| NOT_UTF8.to_owned()),
        };
        let framing = Framing::After(self.previous.replace(self.offset));
        Ok(Some(Row::of_json(text, place, start..self.offset, framing)))
    }
}

impl Iterator for Values<'_> {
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
