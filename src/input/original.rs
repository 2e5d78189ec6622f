//! Finds the original text of a goal in its input, so that edits can be made there.
//!
//! The Lean reader works on a cleaned copy of the text, in which comments are blanks and every line
//! ends in a line feed. Edits are computed on that copy, and must be carried over to the original:
//!
//! ```text
//! original   (n : ℕ) /- size -/ :\r\n  (n : ℤ) < 3
//! cleaned    (n : ℕ)            :\n  (n : ℤ) < 3
//! ```
//!
//! A text that is in memory is searched with a [`GoalFinder`]. A file is streamed, so a
//! [`Recording`] holds on to the bytes that the reader has just consumed.

use std::collections::VecDeque;
use std::io::{self, BufRead, Read};
use std::ops::Range;
use std::sync::{Arc, Mutex, PoisonError};

use super::decode::TextStream;
use crate::lean::markdown;
use crate::limits;
use crate::lines::Lines;

/// If more bytes than this lie between two goals of a file, recording stops. The later goals then
/// have no original text, and are not rewritten.
const MAX_RECORDED_BYTES: usize = 8 * limits::GOAL_BYTES;

/// Replaces the bytes at `range` by `text`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Edit {
    pub range: Range<usize>,
    pub text: String,
}

/// `text` after `edits`, which are in order and do not overlap.
pub(crate) fn edited(text: &str, edits: &[Edit]) -> String {
    debug_assert!(edits.is_sorted_by(|a, b| a.range.end <= b.range.start));
    let mut edited = String::new();
    let mut done = 0;
    for edit in edits {
        edited.extend([&text[done..edit.range.start], &edit.text]);
        done = edit.range.end;
    }
    edited + &text[done..]
}

/// Joins several lists of edits into one sorted list, or returns `None` if some edits overlap. Two
/// equal lists count once, since the hypotheses `(h k : P)` share their text.
pub(crate) fn merged(mut each: Vec<Vec<Edit>>) -> Option<Vec<Edit>> {
    each.sort_by_key(|edits| edits.first().map(|edit| edit.range.start));
    each.dedup();
    Some(each.concat()).filter(|edits| edits.is_sorted_by(|a, b| a.range.end <= b.range.start))
}

/// A goal exactly as it is written in its input.
#[derive(Clone, Debug)]
pub(crate) struct OriginalText {
    /// The lines of the goal. For the only goal of a row or a text, this is that whole text.
    pub text: Box<str>,
    /// Where `text` lies in its file, or in the field of its row.
    pub offset: usize,
    /// Where in `text` the goal itself starts.
    start: usize,
    /// The whole field or text that the goal is a part of. `None` for a goal of a file.
    pub whole: Option<Arc<str>>,
}

/// How many bytes at the start of `text` correspond to `cleaned`, or `None` if the two do not
/// match. In the cleaned text, a comment has become blanks or is missing at the end of a line, and
/// every line ending is a line feed.
fn original_length(cleaned: &str, text: &str) -> Option<usize> {
    let mut rest = text;
    for character in cleaned.chars() {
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
pub(super) struct GoalFinder {
    text: Arc<str>,
    /// The parts of the text that hold Lean and are still to be searched.
    code: VecDeque<Range<usize>>,
}

impl GoalFinder {
    pub fn new(text: &str) -> Self {
        Self { text: text.into(), code: markdown::code(text).into() }
    }

    /// Finds the next goal, given its `cleaned` text. If it `is_alone` in the text, it gets all of
    /// that text.
    pub fn find(&mut self, cleaned: &str, is_alone: bool) -> Option<OriginalText> {
        let text = &*self.text;
        let search = |(index, code): (usize, &Range<usize>)| {
            let breaks = text[code.clone()].match_indices(['\r', '\n']);
            let mut starts = [0].into_iter().chain(breaks.map(|(at, _)| at + 1));
            starts.find_map(|at| {
                let start = code.start + at;
                Some((index, start, original_length(cleaned, &text[start..code.end])?))
            })
        };
        let (index, start, length) = self.code.iter().enumerate().find_map(search)?;
        self.code.drain(..index);
        let rest = &text[start + length..self.code[0].end];
        let end = start + length + rest.find(['\r', '\n']).unwrap_or(rest.len());
        self.code[0].start = end;
        let whole = Some(self.text.clone());
        Some(match is_alone {
            true => OriginalText { text: text.into(), offset: 0, start, whole },
            false => OriginalText { text: text[start..end].into(), offset: start, start: 0, whole },
        })
    }
}

impl OriginalText {
    /// Turns `edits` of the `cleaned` goal into edits of [`Self::text`]. Returns `None` if an edit
    /// would delete a comment.
    pub fn carry_over(&self, cleaned: &str, edits: &[Edit]) -> Option<Vec<Edit>> {
        let mut done = 0;
        let mut at = self.start;
        let mut advance = |to: usize| {
            at +=
                original_length(&cleaned[std::mem::replace(&mut done, to)..to], &self.text[at..])?;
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

/// The bytes that the reader of a file has consumed since the start of the last goal. It holds
/// `None` once recording has stopped.
#[derive(Clone)]
pub(super) struct Recording(Arc<Mutex<Option<RecordedBytes>>>);

#[derive(Default)]
struct RecordedBytes {
    bytes: Vec<u8>,
    /// The number of bytes of the file before `bytes`.
    offset: usize,
    /// The number of lines of the file before `bytes`.
    lines: usize,
}

impl Recording {
    /// Starts to record `text`. The returned stream must be read in its place.
    pub fn of(text: TextStream) -> (Self, TextStream) {
        let recording = Self(Arc::new(Mutex::new(Some(RecordedBytes::default()))));
        (recording.clone(), Box::new(Recorder { text, recording }))
    }

    /// Returns `count` lines, starting at line `first`, and forgets all the lines before them.
    pub fn lines(&self, first: usize, count: usize) -> Option<OriginalText> {
        let mut recorded = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let recorded = recorded.as_mut()?;
        let before = first.checked_sub(recorded.lines + 1)?;
        let mut lines = Lines::new(&recorded.bytes[..], 0).skip(before).take(count).peekable();
        let start = lines.peek()?.span.start as usize;
        let end = lines.last().map(|line| line.span.end as usize - line.ending.len())?;
        let text = str::from_utf8(&recorded.bytes[start..end]).ok().map(Box::from);
        recorded.bytes.drain(..start);
        recorded.offset += start;
        recorded.lines = first - 1;
        Some(OriginalText { text: text?, offset: recorded.offset, start: 0, whole: None })
    }
}

/// A stream that copies what is consumed into a [`Recording`].
struct Recorder<'a> {
    text: TextStream<'a>,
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
        let mut recorded = self.recording.0.lock().unwrap_or_else(PoisonError::into_inner);
        recorded.take_if(|recorded| recorded.bytes.len() > MAX_RECORDED_BYTES);
        // The bytes are in the buffer, so this reads nothing.
        if let Some(recorded) = recorded.as_mut().filter(|_| count > 0) {
            recorded.bytes.extend_from_slice(self.text.fill_buf().map_or(&[], |it| &it[..count]));
        }
        self.text.consume(count);
    }
}
