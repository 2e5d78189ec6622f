//! Decides which format an input has, by its extension or else by how it starts.

use std::io::Read;

use super::decode::{self, TextStream, peek};
use super::rows::{RowLayout, is_json};
use crate::lean;

/// The most bytes that are looked at to decide the format.
const LOOK_AHEAD: u64 = 1 << 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum InputFormat {
    /// The s-expressions of a `.sexp` file.
    Exchange,
    Lean,
    /// Prose with Lean in fences.
    Markdown,
    Rows(RowLayout),
    /// Proof states, as Lean prints them.
    States,
}

/// How a file is compressed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Compression {
    Gzip,
    Zstd,
}

impl Compression {
    /// The compression that a file's name promises.
    pub fn of(name: &str) -> Option<Self> {
        match &*name.rsplit_once('.')?.1.to_ascii_lowercase() {
            "gz" => Some(Self::Gzip),
            "zst" | "zstd" => Some(Self::Zstd),
            _ => None,
        }
    }
}

/// The extension of a file's name, in lower case. That of `a.jsonl.gz` is `jsonl`.
pub(crate) fn extension(name: &str) -> Option<String> {
    let name = if Compression::of(name).is_some() { name.rsplit_once('.')?.0 } else { name };
    let (_, extension) = name.rsplit_once('.')?;
    Some(extension.to_ascii_lowercase()).filter(|it| !it.contains(['/', '\\']))
}

/// Whether a file may hold goals, going by its first bytes: it is a table, an archive or rows of
/// JSON, or it has a line that starts a theorem, a goal or a fence of Lean.
pub(crate) fn looks_like_data(reader: impl Read + Send) -> bool {
    let Ok((first_line, reader)) = decode::decompressed(reader) else { return true };
    if decode::foreign_format(&first_line).is_some() {
        return true;
    }
    let text = match decode::contents(reader) {
        Ok(decode::Contents::Text(text, _)) => text,
        Ok(decode::Contents::Parquet(_)) => return true,
        Err(_) => return false,
    };
    let (start, _) = peek(text, LOOK_AHEAD, |_| false);
    let start = String::from_utf8_lossy(&start);
    let starts_goal = |line: &str| {
        ["theorem ", "lemma ", "⊢ ", "(goal "].iter().any(|word| line.starts_with(word))
            || lean::markdown::opens_lean(line)
    };
    matches!(InputFormat::starting(start.trim_start()), InputFormat::Rows(_))
        || start.lines().any(starts_goal)
}

impl InputFormat {
    /// The format of the input `name`, and its reader, still at the start.
    pub fn of<'a>(name: &str, reader: TextStream<'a>) -> (InputFormat, TextStream<'a>) {
        let extension = extension(name).unwrap_or_default();
        match &*extension {
            "sexp" => return (InputFormat::Exchange, reader),
            "lean" => return (InputFormat::Lean, reader),
            "md" | "markdown" => return (InputFormat::Markdown, reader),
            "csv" => return (InputFormat::Rows(RowLayout::Table(b',')), reader),
            "tsv" => return (InputFormat::Rows(RowLayout::Table(b'\t')), reader),
            _ => {}
        }
        // Opening brackets alone do not tell JSON from an s-expression or from Lean.
        let is_decisive = |start: &[u8]| {
            let mut marks = start.iter().filter(|byte| !byte.is_ascii_whitespace());
            marks.any(|byte| !b"([{".contains(byte))
        };
        let (start, reader) = peek(reader, LOOK_AHEAD, is_decisive);
        let start = String::from_utf8_lossy(&start);
        let start = start.trim_start();
        let format = match &*extension {
            "jsonl" | "ndjson" => InputFormat::Rows(json_layout(start, true)),
            "json" => InputFormat::Rows(json_layout(start, false)),
            _ => InputFormat::starting(start),
        };
        if format != InputFormat::States || start.starts_with(['(', '{', '[']) {
            return (format, reader);
        }
        // This may still be Markdown that starts with prose, so read on to a fence or a `⊢`. That
        // delays no answer, since a proof state is not complete before its `⊢`.
        let is_decisive = |start: &[u8]| {
            let line = start.rsplit(|&byte| byte == b'\n').nth(1).unwrap_or_default();
            let line = String::from_utf8_lossy(line);
            lean::markdown::opens_lean(&line) || lean::is_state(&line)
        };
        let (start, reader) = peek(reader, LOOK_AHEAD, is_decisive);
        let has_fence = String::from_utf8_lossy(&start).lines().any(lean::markdown::opens_lean);
        (if has_fence { InputFormat::Markdown } else { InputFormat::States }, reader)
    }

    /// The format of a text that starts like this.
    fn starting(text: &str) -> InputFormat {
        fn inside(text: &str, bracket: char) -> Option<&str> {
            text.strip_prefix(bracket).map(str::trim_start)
        }
        let keyword = inside(text, '(').and_then(|rest| rest.split_whitespace().next());
        let first_row = inside(text, '[').unwrap_or(text);
        if text.starts_with(';') || matches!(keyword, Some("goal" | "lemma" | "instance" | "fixed"))
        {
            InputFormat::Exchange
        } else if inside(first_row, '{').is_some_and(|rest| rest.starts_with('"')) {
            InputFormat::Rows(json_layout(text, false))
        } else if lean::starts_command(text) {
            InputFormat::Lean
        } else {
            InputFormat::States
        }
    }
}

/// The layout of JSON that starts with `text`. If the extension promises JSON lines, a first line
/// that is a complete array is one row, and not the whole file.
fn json_layout(text: &str, promises_lines: bool) -> RowLayout {
    let line = text.lines().next().unwrap_or_default().trim_end();
    if line.starts_with('[') && !(promises_lines && is_json(line)) {
        RowLayout::JsonArray
    } else if line == "{" {
        RowLayout::JsonValues
    } else {
        RowLayout::JsonLines
    }
}
