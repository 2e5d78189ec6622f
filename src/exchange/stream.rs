//! Cuts a stream into top-level forms.
//!
//! The crate `symbolic_expressions` knows no comments, lines or bound on depth, and does not end an
//! atom at a tab. So it is given one clean form of bounded size at a time. A bad form is reported,
//! and the forms after it are still read.

use std::io::{BufRead, Read};
use std::ops::Range;
use std::sync::Arc;

use crate::error::{Error, Place, Result};
use crate::limits;

/// The levels that a form's sections add to the nesting of its terms.
const SECTION_LEVELS: usize = 3;
/// A long line is read in pieces of this many bytes.
const PIECE_BYTES: u64 = 1 << 16;

/// The keyword that a form starts with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FormKind {
    Goal,
    Lemma,
    Instance,
    Fixed,
    Unknown,
}

impl FormKind {
    /// The kind of the form that `text` starts with.
    fn of(text: &[u8]) -> Self {
        let inside = text.strip_prefix(b"(").unwrap_or_default().trim_ascii_start();
        match inside.split(|byte| byte.is_ascii_whitespace() || b"();".contains(byte)).next() {
            Some(b"goal") => Self::Goal,
            Some(b"lemma") => Self::Lemma,
            Some(b"instance") => Self::Instance,
            Some(b"fixed") => Self::Fixed,
            _ => Self::Unknown,
        }
    }
}

/// One top-level form, without comments, and with spaces for all white space.
#[derive(Clone, Debug)]
pub(crate) struct Form {
    pub place: Place,
    /// Where it lies in the stream.
    pub bytes: Range<u64>,
    text: String,
    /// Why it cannot be read, if it cannot.
    fault: Option<Error>,
}

impl Form {
    pub fn kind(&self) -> FormKind {
        FormKind::of(self.text.as_bytes())
    }

    /// The name of the goal or lemma, even where the rest of it cannot be read.
    pub fn name(&self) -> Option<&str> {
        let word =
            self.text.strip_prefix('(')?.split(' ').filter(|word| !word.is_empty()).nth(1)?;
        let name = word.split(['(', ')']).next()?;
        (self.kind() != FormKind::Unknown && !name.is_empty()).then_some(name)
    }

    /// The text, if it is balanced and within the limits.
    pub fn text(&self) -> Result<&str> {
        self.fault.clone().map_or(Ok(&self.text), |fault| Err(fault.at(&self.place)))
    }
}

/// An iterator over the forms of a stream of UTF-8.
pub(crate) struct Forms<R> {
    reader: R,
    file: Arc<str>,
    /// The current line, or a part of it if it is long.
    piece: Vec<u8>,
    /// The number of bytes of the stream before the piece.
    passed: u64,
    /// The next byte of the piece to read.
    position: usize,
    line: usize,
    /// Whether the piece is the start of a line.
    starts_line: bool,
    in_comment: bool,
    /// Whether reading the stream has failed.
    failed: bool,
}

/// A form while it is being read.
#[derive(Default)]
struct Draft {
    text: Vec<u8>,
    /// The line and the byte of the stream where it starts.
    line: usize,
    start: u64,
    /// The number of open parentheses.
    depth: usize,
    /// Whether this text is no known form. It then runs up to the next known form, and gives one
    /// error.
    stray: bool,
    fault: Option<String>,
}

impl Draft {
    /// Appends `bytes`, as long as the limit on size allows it.
    fn extend(&mut self, bytes: &[u8]) {
        if self.text.len() + bytes.len() <= limits::GOAL_BYTES {
            self.text.extend_from_slice(bytes);
        } else {
            let limit = limits::GOAL_BYTES >> 20;
            self.fail(|| format!("this form is larger than the limit of {limit} MiB"));
        }
    }

    /// Records why the form cannot be read. Only the first cause counts.
    fn fail(&mut self, cause: impl FnOnce() -> String) {
        self.fault.get_or_insert_with(cause);
    }
}

impl<R: BufRead> Forms<R> {
    pub fn new(reader: R, file: Arc<str>) -> Self {
        Self {
            reader,
            file,
            piece: Vec::new(),
            passed: 0,
            position: 0,
            line: 0,
            starts_line: true,
            in_comment: false,
            failed: false,
        }
    }

    /// Reads the next piece. False at the end of the stream.
    fn refill(&mut self) -> std::io::Result<bool> {
        self.starts_line = self.piece.last().is_none_or(|&last| last == b'\n');
        self.line += usize::from(self.starts_line);

        self.passed += self.piece.len() as u64;
        self.piece.clear();
        self.position = 0;
        let read = (&mut self.reader).take(PIECE_BYTES).read_until(b'\n', &mut self.piece)?;
        Ok(read > 0)
    }

    /// Consumes the piece up to the end of the draft's form. True if the form has ended.
    fn scan(&mut self, draft: &mut Draft) -> bool {
        while let Some(&byte) = self.piece.get(self.position) {
            let rest = &self.piece[self.position..];
            if self.in_comment {
                let end = rest.iter().position(|byte| matches!(byte, b'\r' | b'\n'));
                (self.position, self.in_comment) =
                    (self.position + end.unwrap_or(rest.len()), end.is_none());
                continue;
            }
            self.line +=
                usize::from(byte == b'\r' && rest.get(1).is_some_and(|&next| next != b'\n'));
            if draft.text.is_empty() {
                (draft.line, draft.start) = (self.line, self.passed + self.position as u64);
            }
            let mut length = 1;
            match byte {
                b';' => self.in_comment = true,
                b' ' | b'\t' | b'\r' | b'\n' | b'\x0c' if draft.text.is_empty() => {}
                b' ' | b'\t' | b'\r' | b'\n' | b'\x0c' => draft.extend(b" "),
                b'(' => {
                    // Only a new form starts a line with a keyword, so the current one lacks a `)`.
                    let may_interrupt = draft.stray || self.position == 0 && self.starts_line;
                    if may_interrupt
                        && !draft.text.is_empty()
                        && FormKind::of(rest) != FormKind::Unknown
                    {
                        return true;
                    }
                    draft.depth += 1;
                    if draft.depth > limits::NESTING + SECTION_LEVELS {
                        draft.fail(|| {
                            format!(
                                "nesting is deeper than the limit of {} levels",
                                limits::NESTING
                            )
                        });
                    }
                    draft.extend(b"(");
                }
                b')' if draft.depth > 0 => {
                    draft.depth -= 1;
                    draft.extend(b")");
                    draft.stray |=
                        draft.depth == 0 && FormKind::of(&draft.text) == FormKind::Unknown;
                    if draft.depth == 0 && !draft.stray {
                        self.position += 1;
                        return true;
                    }
                }
                _ => {
                    let ends_atom = |byte: &u8| *byte <= b' ' || b"();".contains(byte);
                    length = rest[1..].iter().position(ends_atom).map_or(rest.len(), |end| end + 1);
                    draft.stray |= draft.depth == 0;
                    if byte == b'"' {
                        draft.fail(|| {
                            "a name cannot start with `\"`: the format has no strings".into()
                        });
                    }
                    draft.extend(&rest[..length]);
                }
            }
            self.position += length;
        }
        false
    }

    /// The form for a `draft` that has ended.
    fn finish(&self, mut draft: Draft) -> Form {
        let text = String::from_utf8(std::mem::take(&mut draft.text)).unwrap_or_else(|invalid| {
            draft.fail(|| "the text is not UTF-8; save the file as UTF-8".into());
            String::from_utf8_lossy(invalid.as_bytes()).into_owned()
        });
        if draft.stray {
            let start: String = text.chars().take(30).collect();
            draft.fail(|| {
                format!(
                    "expected `(goal`, `(lemma`, `(instance` or `(fixed`, found `{}`",
                    start.trim_end()
                )
            });
        }
        if let missing @ 1.. = draft.depth {
            draft.fail(|| format!("this form is never closed: {missing} `)` missing"));
        }
        let place = Place { file: self.file.clone(), line: draft.line };
        let bytes = draft.start..self.passed + self.position as u64;
        Form { place, bytes, text, fault: draft.fault.map(Error::new) }
    }
}

impl<R: BufRead> Iterator for Forms<R> {
    type Item = Form;

    fn next(&mut self) -> Option<Form> {
        let mut draft = Draft::default();
        while !self.failed && !self.scan(&mut draft) {
            match self.refill() {
                Ok(true) => {}
                Ok(false) => break,
                Err(error) => {
                    self.failed = true;
                    draft.line = self.line;
                    draft.fault = Some(format!("cannot read the input: {error}"));
                }
            }
        }
        (!draft.text.is_empty() || draft.fault.is_some()).then(|| self.finish(draft))
    }
}
