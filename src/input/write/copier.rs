//! Copies a text front to back, with parts left out or put in, in the encoding that it had.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::ops::Range;

use crate::input::decode::{Encoding, TextStream};

/// An error in reading the input, as opposed to one in writing the output.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub(super) struct InputError(pub String);

/// Whether writing back failed because the input cannot be read to its end.
pub(crate) fn is_input_error(error: &io::Error) -> bool {
    error.get_ref().is_some_and(|cause| cause.is::<InputError>())
}

/// Marks the errors of an input as [`InputError`]s.
struct MarkErrors(TextStream<'static>);

impl Read for MarkErrors {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let marked = |error: io::Error| io::Error::new(error.kind(), InputError(error.to_string()));
        self.0.read(buffer).map_err(marked)
    }
}

/// Copies a text from front to back. Its methods must be called with increasing offsets.
pub(super) struct Copier<W> {
    input: BufReader<MarkErrors>,
    /// The number of bytes of the input that have been consumed.
    offset: u64,
    out: Encoder<W>,
}

impl<W: Write> Copier<W> {
    pub fn new(input: TextStream<'static>, out: W, encoding: Encoding) -> io::Result<Self> {
        let mut out = Encoder { out, encoding, unfinished: Vec::new() };
        if encoding != Encoding::Utf8 {
            out.write_all("\u{feff}".as_bytes())?;
        }
        Ok(Self { input: BufReader::new(MarkErrors(input)), offset: 0, out })
    }

    /// Copies up to `span`, and writes `text` in its place.
    pub fn replace(&mut self, span: Range<u64>, text: &str) -> io::Result<()> {
        self.change(span, |_| text.into())
    }

    /// Copies up to `span`, and then writes what `change` makes of the bytes in `span`.
    pub fn change(
        &mut self,
        span: Range<u64>,
        change: impl FnOnce(&[u8]) -> Vec<u8>,
    ) -> io::Result<()> {
        let before = span.start.saturating_sub(self.offset);
        let mut old = Vec::new();
        self.offset += io::copy(&mut self.input.by_ref().take(before), &mut self.out)?;
        let inside = span.end.saturating_sub(self.offset);
        self.offset += io::copy(&mut self.input.by_ref().take(inside), &mut old)?;
        if self.offset < span.end {
            return Err(io::Error::other("the input changed while it was being read"));
        }
        self.out.write_all(&change(&old))
    }

    /// Leaves out the next byte if it is one of `bytes`.
    pub fn skip(&mut self, bytes: &[u8]) -> io::Result<bool> {
        let is_next = self.input.fill_buf()?.first().is_some_and(|next| bytes.contains(next));
        self.input.consume(usize::from(is_next));
        self.offset += u64::from(is_next);
        Ok(is_next)
    }

    /// Leaves out a line ending, if one is next.
    pub fn skip_line_end(&mut self) -> io::Result<bool> {
        Ok(self.skip(b"\r")? | self.skip(b"\n")?)
    }

    /// Writes what `change` makes of all the remaining input. `change` also gets the offset at
    /// which that rest starts.
    pub fn change_rest(&mut self, change: impl FnOnce(usize, &[u8]) -> Vec<u8>) -> io::Result<()> {
        let mut rest = Vec::new();
        self.input.read_to_end(&mut rest)?;
        self.out.write_all(&change(self.offset as usize, &rest))
    }

    pub fn finish(mut self) -> io::Result<W> {
        io::copy(&mut self.input, &mut self.out)?;
        Ok(self.out.out)
    }
}

/// Takes UTF-8, and writes it in an encoding.
struct Encoder<W> {
    out: W,
    encoding: Encoding,
    /// The first bytes of a character whose other bytes have not been written yet.
    unfinished: Vec<u8>,
}

impl<W: Write> Write for Encoder<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let unit = match self.encoding {
            Encoding::Utf8 | Encoding::MarkedUtf8 => return self.out.write(bytes),
            Encoding::Utf16Le => u16::to_le_bytes,
            Encoding::Utf16Be => u16::to_be_bytes,
        };
        self.unfinished.extend(bytes);
        let text = self.unfinished.utf8_chunks().next().map_or("", |chunk| chunk.valid());
        self.out.write_all(&text.encode_utf16().flat_map(unit).collect::<Vec<_>>())?;
        self.unfinished.drain(..text.len());
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}
