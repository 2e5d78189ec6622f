//! Which format an input has: by its extension, or else by how it starts.

use super::decode::{Text, peek};
use super::rows::{Layout, is_json};
use crate::lean;

/// Bytes of an input that are looked at, at most.
const LOOK_AHEAD: u64 = 1 << 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Format {
    Exchange,
    Lean,
    Rows(Layout),
    States,
}

/// The extension of a file's name, in lower case, without a `.gz` after it.
pub(crate) fn extension(name: &str) -> Option<String> {
    let name = name.to_ascii_lowercase();
    let (_, extension) = name.strip_suffix(".gz").unwrap_or(&name).rsplit_once('.')?;
    Some(extension.to_owned()).filter(|it| !it.contains(['/', '\\']))
}

impl Format {
    /// The format of the input `name`, and its reader, still at the start.
    pub fn of<'a>(name: &str, reader: Text<'a>) -> (Format, Text<'a>) {
        let extension = extension(name).unwrap_or_default();
        match &*extension {
            "sexp" => return (Format::Exchange, reader),
            "lean" => return (Format::Lean, reader),
            "csv" => return (Format::Rows(Layout::Table(b',')), reader),
            "tsv" => return (Format::Rows(Layout::Table(b'\t')), reader),
            _ => {}
        }
        let is_telling = |start: &[u8]| {
            let mut marks = start.iter().filter(|byte| !byte.is_ascii_whitespace());
            marks.any(|byte| !b"([{".contains(byte))
        };
        let (start, reader) = peek(reader, LOOK_AHEAD, is_telling);
        let start = String::from_utf8_lossy(&start);
        let start = start.trim_start();
        let format = match &*extension {
            "jsonl" | "ndjson" => Format::Rows(json_layout(start, true)),
            "json" => Format::Rows(json_layout(start, false)),
            _ => Format::starting(start),
        };
        (format, reader)
    }

    fn starting(text: &str) -> Format {
        fn inside(text: &str, bracket: char) -> Option<&str> {
            text.strip_prefix(bracket).map(str::trim_start)
        }
        let keyword = inside(text, '(').and_then(|rest| rest.split_whitespace().next());
        let first_row = inside(text, '[').unwrap_or(text);
        if text.starts_with(';') || matches!(keyword, Some("goal" | "lemma" | "instance" | "fixed"))
        {
            Format::Exchange
        } else if inside(first_row, '{').is_some_and(|rest| rest.starts_with('"')) {
            Format::Rows(json_layout(text, false))
        } else if lean::starts_command(text) {
            Format::Lean
        } else {
            Format::States
        }
    }
}

/// JSON that starts with `text`. Where the name promises lines, a row may itself be an array.
fn json_layout(text: &str, promises_lines: bool) -> Layout {
    let line = text.lines().next().unwrap_or_default().trim_end();
    if line.starts_with('[') && !(promises_lines && is_json(line)) {
        Layout::JsonArray
    } else if line == "{" {
        Layout::JsonValues
    } else {
        Layout::JsonLines
    }
}
