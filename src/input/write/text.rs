//! Writes back an input of text, by copying its bytes and replacing some.

use std::io::{self, Write};
use std::ops::Range;

use super::copier::Copier;
use super::{Change, theorems};
use crate::exchange;
use crate::input::decode::{Encoding, Text};
use crate::input::goal::{Input, Source};
use crate::input::rows::{Framing, Location, Row};
use crate::input::written::Edit;

pub(super) struct TextWriter<W> {
    copier: Copier<W>,
    /// Where the rows end that were removed from the start of an array.
    removed_start: Option<u64>,
    /// The changes from the first theorem on. A theorem that is removed takes lines above it along,
    /// such as its doc comment, so a Lean file is changed in one piece, at its end.
    deferred: theorems::Changes,
    /// The goals that could not be removed.
    stayed: usize,
}

impl<W: Write> TextWriter<W> {
    pub fn new(text: Text<'static>, out: W, encoding: Encoding) -> io::Result<Self> {
        let copier = Copier::new(text, out, encoding)?;
        Ok(Self { copier, removed_start: None, deferred: theorems::Changes::default(), stayed: 0 })
    }

    /// Changes a goal that is in no row.
    pub fn change_goal(&mut self, input: &Input, change: Change) -> io::Result<()> {
        match (change, &input.source) {
            (Change::Edit(edits), Source::Lean(goal))
                if goal.is_declaration() || !self.deferred.is_empty() =>
            {
                self.deferred.edits.extend(edits);
                Ok(())
            }
            (Change::Edit(edits), _) => edits.into_iter().try_for_each(|Edit { range, text }| {
                self.copier.replace(range.start as u64..range.end as u64, &text)
            }),
            (Change::Term(term), Source::Exchange(form)) => {
                self.copier.change(form.bytes.clone(), |form| exchange::with_term(form, &term))
            }
            (Change::Remove | Change::RemoveWithRow, Source::Exchange(form)) => {
                self.copier.replace(form.bytes.clone(), "")?;
                self.copier.skip_line_end().map(drop)
            }
            (Change::Remove | Change::RemoveWithRow, Source::Lean(goal)) => {
                let Some(written) = &input.written else {
                    self.stayed += 1;
                    return Ok(());
                };
                let bytes = written.offset..written.offset + written.text.len();
                if goal.is_declaration() {
                    self.deferred.theorems.push(bytes);
                } else if !self.deferred.is_empty() {
                    self.deferred.edits.push(Edit { range: bytes, text: String::new() });
                } else {
                    self.copier.replace(bytes.start as u64..bytes.end as u64, "")?;
                    while self.copier.skip_line_end()? {}
                }
                Ok(())
            }
            _ => Ok(()),
        }
    }

    /// Puts `text` at a `location` in `row`.
    pub fn replace(&mut self, row: &Row, location: &Location, text: &str) -> io::Result<()> {
        let Location::Bytes(span) = location else { return Ok(()) };
        let in_input: Range<u64> =
            row.span.start + span.start as u64..row.span.start + span.end as u64;
        self.copier.replace(in_input, &row.quoted(span, text))
    }

    /// A row of an array takes the comma before it along. The first takes the one after it.
    pub fn remove_row(&mut self, row: &Row) -> io::Result<()> {
        match row.framing {
            Framing::Lines => self.copier.replace(row.span.clone(), ""),
            Framing::After(Some(previous)) if self.removed_start != Some(previous) => {
                self.copier.replace(previous..row.span.end, "")
            }
            Framing::After(_) => {
                self.removed_start = Some(row.span.end);
                self.copier.replace(row.span.clone(), "")?;
                while self.copier.skip(b", \t\r\n")? {}
                Ok(())
            }
        }
    }

    /// Copies the rest. Also gives the number of theorems that could not be removed.
    pub fn finish(mut self) -> io::Result<(W, usize)> {
        let mut stayed = 0;
        if !self.deferred.is_empty() {
            self.copier.change_rest(|offset, text| {
                let changed;
                (changed, stayed) = self.deferred.applied_to(text, offset);
                changed
            })?;
        }
        Ok((self.copier.finish()?, self.stayed + stayed))
    }
}
