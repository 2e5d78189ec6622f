//! Cuts a stream into lines of bounded length. A line may end in LF, CRLF or CR.

use std::io::{self, BufRead};
use std::ops::Range;

pub(crate) const NOT_UTF8: &str = "the text is not UTF-8; save the file as UTF-8";

pub(crate) fn too_large(limit: usize) -> String {
    format!("this text is larger than the limit of {} MiB", limit >> 20)
}

pub(crate) fn unreadable(error: &io::Error) -> String {
    format!("cannot read the input: {error}")
}

pub(crate) struct Line {
    /// The line without its ending.
    pub bytes: Vec<u8>,
    /// A line feed, a carriage return or both. The last line may have none.
    pub ending: &'static str,
    /// Where it lies in the stream, with its ending.
    pub span: Range<u64>,
    /// Its number, counted from 1.
    pub number: usize,
    /// Why the line is incomplete, if it is too long or could not be read.
    pub fault: Option<String>,
}

impl Line {
    pub fn is_blank(&self) -> bool {
        self.fault.is_none() && self.bytes.trim_ascii().is_empty()
    }

    /// Its text, or why it has none.
    pub fn into_text(self) -> Result<String, String> {
        match self.fault {
            Some(fault) => Err(fault),
            None => String::from_utf8(self.bytes).map_err(|_| NOT_UTF8.to_owned()),
        }
    }
}

/// The lines of a stream. A line that cannot be read is the last one.
pub(crate) struct Lines<R> {
    reader: Option<R>,
    /// The most bytes of one line that are stored.
    limit: usize,
    offset: u64,
    count: usize,
}

impl<R: BufRead> Lines<R> {
    pub fn new(reader: R, limit: usize) -> Self {
        Self { reader: Some(reader), limit, offset: 0, count: 0 }
    }
}

/// Appends to `line` up to its ending, or up to the end of the stream.
fn fill(reader: &mut impl BufRead, line: &mut Line, limit: usize) -> io::Result<()> {
    loop {
        let buffer = match reader.fill_buf() {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
            buffer => buffer?,
        };
        if line.ending == "\r" {
            if buffer.starts_with(b"\n") {
                reader.consume(1);
                (line.ending, line.span.end) = ("\r\n", line.span.end + 1);
            }
            return Ok(());
        }
        let end = memchr::memchr2(b'\n', b'\r', buffer);
        let piece = &buffer[..end.unwrap_or(buffer.len())];
        let room = limit - line.bytes.len();
        line.bytes.extend_from_slice(&piece[..piece.len().min(room)]);
        if piece.len() > room {
            line.fault.get_or_insert_with(|| too_large(limit));
        }
        line.ending = end.map_or("", |end| if buffer[end] == b'\r' { "\r" } else { "\n" });
        let length = piece.len() + line.ending.len();
        reader.consume(length);
        line.span.end += length as u64;
        if length == 0 || line.ending == "\n" {
            return Ok(());
        }
    }
}

impl<R: BufRead> Iterator for Lines<R> {
    type Item = Line;

    fn next(&mut self) -> Option<Line> {
        let span = self.offset..self.offset;
        let number = self.count + 1;
        let mut line = Line { bytes: Vec::new(), ending: "", span, number, fault: None };
        let filled = fill(self.reader.as_mut()?, &mut line, self.limit);
        if filled.is_err() || line.ending.is_empty() {
            self.reader = None;
        }
        line.fault = filled.err().as_ref().map(unreadable).or(line.fault);
        (self.offset, self.count) = (line.span.end, number);
        (!line.span.is_empty() || line.fault.is_some()).then_some(line)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lines_spell_their_stream_through_any_buffer() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..500 {
            let text: Vec<u8> = (0..rng.usize(..12)).flat_map(|_| rng.choice(*b"a\r\n")).collect();
            let reader = io::BufReader::with_capacity(rng.usize(1..5), &text[..]);
            let mut spelled = Vec::new();
            for line in Lines::new(reader, 100) {
                assert_eq!(line.span.start, spelled.len() as u64);
                let splits_ending = line.bytes.is_empty() && line.ending == "\n";
                assert!(!(splits_ending && spelled.ends_with(b"\r")));
                spelled.extend([&line.bytes[..], line.ending.as_bytes()].concat());
            }
            assert_eq!(spelled, text);
        }
    }
}
