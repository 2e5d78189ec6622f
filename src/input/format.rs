//! Which format an input has: by its extension, or else by how it starts.

use std::io::{BufRead, Cursor, Read};

use crate::lean;

/// Bytes of an input that are looked at, at most.
const LOOK_AHEAD: u64 = 1 << 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Format {
    Exchange,
    Lean,
    Rows,
    States,
}

type Reader<'a> = Box<dyn BufRead + Send + 'a>;

impl Format {
    /// The format of the input `name`, and its reader, still at the start.
    pub fn of<'a>(name: &str, mut reader: Reader<'a>) -> (Format, Reader<'a>) {
        match name.rsplit_once('.').map(|(_, extension)| extension.to_ascii_lowercase()).as_deref()
        {
            Some("sexp") => return (Format::Exchange, reader),
            Some("lean") => return (Format::Lean, reader),
            Some("jsonl" | "ndjson") => return (Format::Rows, reader),
            _ => {}
        }
        // Only whole lines are read, so that a pipe's writer can wait for its first answer.
        let (mut start, mut limited) = (Vec::new(), reader.by_ref().take(LOOK_AHEAD));
        while matches!(start.trim_ascii(), b"" | b"(")
            && limited.read_until(b'\n', &mut start).is_ok_and(|n| n > 0)
        {}
        let format = Format::starting(String::from_utf8_lossy(&start).trim_start());
        (format, Box::new(Cursor::new(start).chain(reader)))
    }

    fn starting(text: &str) -> Format {
        let inside = |bracket| text.strip_prefix(bracket).map(str::trim_start);
        let keyword = inside('(').and_then(|rest| rest.split_whitespace().next());
        if text.starts_with(';') || matches!(keyword, Some("goal" | "lemma" | "instance" | "fixed"))
        {
            Format::Exchange
        } else if inside('{').is_some_and(|rest| rest.starts_with('"')) {
            Format::Rows
        } else if lean::starts_command(text) {
            Format::Lean
        } else {
            Format::States
        }
    }
}
