//! Writes back an input that is text, by copying its bytes and replacing some of them.

use std::io::{self, Write};
use std::ops::Range;

use super::copier::Copier;
use super::{Change, theorems};
use crate::exchange;
use crate::input::decode::{Encoding, TextStream};
use crate::input::goal::{GoalSource, Input};
use crate::input::original::Edit;
use crate::input::rows::{CellLocation, Row, Separator};

pub(super) struct TextWriter<W> {
    copier: Copier<W>,
    /// If the first rows of a JSON array have been removed, where the last of them ends.
    removed_start: Option<u64>,
    /// The changes to a Lean file, which are all applied at its end. Removing a theorem also
    /// removes lines above it, such as its doc comment, so the file cannot be copied up to the
    /// theorem beforehand.
    deferred: theorems::FileChanges,
    /// The number of goals that could not be removed.
    stayed: usize,
}

impl<W: Write> TextWriter<W> {
    pub fn new(text: TextStream<'static>, out: W, encoding: Encoding) -> io::Result<Self> {
        let copier = Copier::new(text, out, encoding)?;
        Ok(Self {
            copier,
            removed_start: None,
            deferred: theorems::FileChanges::default(),
            stayed: 0,
        })
    }

    /// Changes a goal that is in no row.
    pub fn change_goal(&mut self, input: &Input, change: Change) -> io::Result<()> {
        match (change, &input.source) {
            (Change::Edit(edits), GoalSource::Lean(goal))
                if goal.is_declaration() || !self.deferred.is_empty() =>
            {
                self.deferred.edits.extend(edits);
                Ok(())
            }
            (Change::Edit(edits), _) => edits.into_iter().try_for_each(|Edit { range, text }| {
                self.copier.replace(range.start as u64..range.end as u64, &text)
            }),
            (Change::Term(term), GoalSource::Exchange(form)) => {
                self.copier.change(form.bytes.clone(), |form| exchange::with_term(form, &term))
            }
            (Change::Remove | Change::RemoveWithRow, GoalSource::Exchange(form)) => {
                self.copier.replace(form.bytes.clone(), "")?;
                self.copier.skip_line_end().map(drop)
            }
            (Change::Remove | Change::RemoveWithRow, GoalSource::Lean(goal)) => {
                let Some(original) = &input.original else {
                    self.stayed += 1;
                    return Ok(());
                };
                let bytes = original.offset..original.offset + original.text.len();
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
    pub fn replace(&mut self, row: &Row, location: &CellLocation, text: &str) -> io::Result<()> {
        let CellLocation::Bytes(span) = location else { return Ok(()) };
        let in_input: Range<u64> =
            row.span.start + span.start as u64..row.span.start + span.end as u64;
        self.copier.replace(in_input, &row.quoted(span, text))
    }

    /// Removes a row. In a JSON array, the comma before the row goes too. The first row has none,
    /// so there the comma after it goes.
    pub fn remove_row(&mut self, row: &Row) -> io::Result<()> {
        match row.separator {
            Separator::Lines => self.copier.replace(row.span.clone(), ""),
            Separator::After(Some(previous)) if self.removed_start != Some(previous) => {
                self.copier.replace(previous..row.span.end, "")
            }
            Separator::After(_) => {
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
