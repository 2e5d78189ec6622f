//! A goal of Lean text as it is written, with the comments and line endings that its reader drops.

use std::collections::VecDeque;
use std::io::{self, BufRead, Read};
use std::ops::Range;
use std::sync::{Arc, Mutex, PoisonError};

use super::decode::Text;
use crate::lean::markdown;
use crate::limits;
use crate::lines::Lines;

/// Bytes between two goals of a file, beyond which none of its goals has its text any more.
const KEPT_BYTES: usize = 8 * limits::GOAL_BYTES;

/// A change to a text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Edit {
    pub range: Range<usize>,
    pub text: String,
}

/// `text` after `edits`, which are in order and do not overlap.
pub(crate) fn edited(text: &str, edits: &[Edit]) -> String {
    let (mut edited, mut done) = (String::new(), 0);
    for edit in edits {
        edited.extend([&text[done..edit.range.start], &edit.text]);
        done = edit.range.end;
    }
    edited + &text[done..]
}

/// The edits of several terms as one list, unless some overlap. The terms may be written in any
/// order, and two may share one text, as in `(h k : P)`.
pub(crate) fn merged(mut each: Vec<Vec<Edit>>) -> Option<Vec<Edit>> {
    each.sort_by_key(|edits| edits.first().map(|edit| edit.range.start));
    each.dedup();
    Some(each.concat()).filter(|edits| edits.is_sorted_by(|a, b| a.range.end <= b.range.start))
}

#[derive(Clone, Debug)]
pub(crate) struct Written {
    /// The goal's lines. If it is the only goal of a row or a text, all of that.
    pub text: Box<str>,
    /// Where `text` lies in its file, or in the field of its row.
    pub offset: usize,
    /// Where in `text` the reader's version of the goal starts.
    start: usize,
    /// The field or the text that it stands in, unless it stands in a file.
    pub whole: Option<Arc<str>>,
}

/// The bytes of `text` that stand for `read`. The reader has blanks for a comment, or nothing at the
/// end of a line, and a line feed for any line ending. `None` if they differ otherwise.
fn length_of(read: &str, text: &str) -> Option<usize> {
    let mut rest = text;
    for character in read.chars() {
        let next = rest.chars().next()?;
        rest = if next == character || character == ' ' {
            &rest[next.len_utf8()..]
        } else if character == '\n' {
            let ending = &rest[rest.find(['\r', '\n'])?..];
            ending.strip_prefix("\r\n").unwrap_or(&ending[1..])
        } else {
            return None;
        };
    }
    Some(text.len() - rest.len())
}

/// Finds where the goals of a text are written, one after the other.
pub(super) struct Finder {
    text: Arc<str>,
    /// The parts of the text that hold Lean and are still to be searched.
    code: VecDeque<Range<usize>>,
}

impl Finder {
    pub fn new(text: &str) -> Self {
        Self { text: text.into(), code: markdown::code(text).into() }
    }

    /// Finds the next goal, which was read as `read`. One that `is_alone` gets all the text.
    pub fn find(&mut self, read: &str, is_alone: bool) -> Option<Written> {
        let text = &*self.text;
        let search = |(index, code): (usize, &Range<usize>)| {
            let breaks = text[code.clone()].match_indices(['\r', '\n']);
            let mut starts = [0].into_iter().chain(breaks.map(|(at, _)| at + 1));
            starts.find_map(|at| {
                let start = code.start + at;
                Some((index, start, length_of(read, &text[start..code.end])?))
            })
        };
        let (index, start, length) = self.code.iter().enumerate().find_map(search)?;
        self.code.drain(..index);
        let rest = &text[start + length..self.code[0].end];
        let end = start + length + rest.find(['\r', '\n']).unwrap_or(rest.len());
        self.code[0].start = end;
        let whole = Some(self.text.clone());
        Some(match is_alone {
            true => Written { text: text.into(), offset: 0, start, whole },
            false => Written { text: text[start..end].into(), offset: start, start: 0, whole },
        })
    }
}

impl Written {
    /// The `edits` of the goal as it was `read`, as edits of [`Self::text`]. `None` if one of them
    /// would take a comment along.
    pub fn place(&self, read: &str, edits: &[Edit]) -> Option<Vec<Edit>> {
        let (mut done, mut at) = (0, self.start);
        let mut advance = |to: usize| {
            at += length_of(&read[std::mem::replace(&mut done, to)..to], &self.text[at..])?;
            Some(at)
        };
        let placed = |Edit { range, text }: &Edit| {
            let range = advance(range.start)?..advance(range.end)?;
            let has_comment = ["--", "/-"].iter().any(|it| self.text[range.clone()].contains(it));
            (!has_comment).then(|| Edit { range, text: text.clone() })
        };
        edits.iter().map(placed).collect()
    }
}

/// What a file's reader has consumed since the start of the last goal.
#[derive(Clone)]
pub(super) struct Recording(Arc<Mutex<Option<Passed>>>);

#[derive(Default)]
struct Passed {
    bytes: Vec<u8>,
    /// The bytes and the lines before them.
    offset: usize,
    lines: usize,
}

impl Recording {
    pub fn of(text: Text) -> (Self, Text) {
        let recording = Self(Arc::new(Mutex::new(Some(Passed::default()))));
        (recording.clone(), Box::new(Recorder { text, recording }))
    }

    /// The `count` lines from line `first` on. Those before them are forgotten.
    pub fn lines(&self, first: usize, count: usize) -> Option<Written> {
        let mut passed = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let passed = passed.as_mut()?;
        let before = first.checked_sub(passed.lines + 1)?;
        let mut lines = Lines::new(&passed.bytes[..], 0).skip(before).take(count).peekable();
        let start = lines.peek()?.span.start as usize;
        let end = lines.last().map(|line| line.span.end as usize - line.ending.len())?;
        let text = str::from_utf8(&passed.bytes[start..end]).ok().map(Box::from);
        passed.bytes.drain(..start);
        (passed.offset, passed.lines) = (passed.offset + start, first - 1);
        Some(Written { text: text?, offset: passed.offset, start: 0, whole: None })
    }
}

struct Recorder<'a> {
    text: Text<'a>,
    recording: Recording,
}

impl Read for Recorder<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.fill_buf()?.read(buffer)?;
        self.consume(count);
        Ok(count)
    }
}

impl BufRead for Recorder<'_> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        self.text.fill_buf()
    }

    fn consume(&mut self, count: usize) {
        let mut passed = self.recording.0.lock().unwrap_or_else(PoisonError::into_inner);
        passed.take_if(|passed| passed.bytes.len() > KEPT_BYTES);
        // The bytes are in the buffer, so this reads nothing.
        if let Some(passed) = passed.as_mut().filter(|_| count > 0) {
            passed.bytes.extend_from_slice(self.text.fill_buf().map_or(&[], |it| &it[..count]));
        }
        self.text.consume(count);
    }
}
