//! Writes an input back with some goals changed or left out. All else stays as it was written.

mod copier;
mod stubs;
mod theorems;

use std::io::{self, Read, Write};
use std::sync::Arc;

use super::decode::{self, Encoding};
use super::goal::{InRow, Input, Source};
use super::rows::{Cell, Framing, Row};
use super::written::{Edit, edited};
use crate::exchange;
use copier::Copier;
use stubs::Stubs;

/// What becomes of a goal.
pub(crate) enum Change {
    Keep,
    Remove,
    /// Changes to Lean text, in order. Their ranges lie in the file, or in the field of a row.
    Edit(Vec<Edit>),
    /// Another `term` for a goal in the exchange format.
    Term(String),
}

/// Takes each goal of one input, in order, and copies the input up to there.
pub(crate) struct Rewriter<W> {
    copier: Copier<W>,
    /// The row of the last goal. More of its goals may follow.
    pending: Option<PendingRow>,
    /// Where the rows end that were removed from the start of an array.
    removed_start: Option<u64>,
    /// The theorems to remove from a Lean file. That takes a look at all of it.
    theorems: Vec<theorems::Theorem>,
    stubs: Stubs,
}

struct PendingRow {
    row: Arc<Row>,
    /// Whether all its goals so far are removed.
    is_removed: bool,
    edits: Vec<(Arc<Cell>, Vec<Edit>)>,
}

impl<W: Write> Rewriter<W> {
    /// Copies `input` to what `open` gives. A text that is `joined` to others is written as UTF-8.
    /// `None` if the input is no text.
    pub fn new(
        input: impl Read + Send + 'static,
        is_joined: bool,
        open: impl FnOnce() -> io::Result<W>,
    ) -> io::Result<Option<Self>> {
        let Ok((text, encoding)) = decode::text(input) else { return Ok(None) };
        let copier = Copier::new(text, open()?, if is_joined { Encoding::Utf8 } else { encoding })?;
        let (pending, removed_start, theorems, stubs) = Default::default();
        Ok(Some(Self { copier, pending, removed_start, theorems, stubs }))
    }

    pub fn note(&mut self, input: &Input, change: Change) -> io::Result<()> {
        let row = input.in_row.as_ref().map(|it| &it.row);
        if !self.pending.as_ref().zip(row).is_some_and(|(it, row)| Arc::ptr_eq(&it.row, row)) {
            self.end_row()?;
        }
        if let Some(InRow { row, cell, .. }) = &input.in_row {
            let begin = || PendingRow { row: row.clone(), is_removed: true, edits: Vec::new() };
            let pending = self.pending.get_or_insert_with(begin);
            pending.is_removed &= matches!(change, Change::Remove);
            match (change, pending.edits.last_mut()) {
                (Change::Edit(more), Some((last, edits))) if Arc::ptr_eq(last, cell) => {
                    edits.extend(more)
                }
                (Change::Edit(edits), _) => pending.edits.push((cell.clone(), edits)),
                _ => {}
            }
            return Ok(());
        }
        match (change, &input.source) {
            (Change::Edit(edits), Source::Lean(goal)) if goal.is_declaration() => {
                self.stubs.add(goal, edits);
                Ok(())
            }
            (Change::Edit(edits), _) => self.apply(edits),
            (Change::Keep, Source::Lean(goal)) => {
                self.stubs.spare_those_used_by(goal);
                Ok(())
            }
            (Change::Term(term), Source::Exchange(form)) => {
                self.copier.change(form.bytes.clone(), |form| exchange::with_term(form, &term))
            }
            (Change::Remove, Source::Exchange(form)) => {
                self.copier.replace(form.bytes.clone(), "")?;
                self.copier.skip_line_end().map(drop)
            }
            (Change::Remove, Source::Lean(goal)) => {
                let lines = input.place.line..input.place.line + goal.source.lines();
                if goal.is_declaration() {
                    self.theorems.push((lines, goal.name.clone()));
                    return Ok(());
                }
                self.copier.cut_lines(lines)
            }
            _ => Ok(()),
        }
    }

    fn apply(&mut self, edits: impl IntoIterator<Item = Edit>) -> io::Result<()> {
        edits.into_iter().try_for_each(|Edit { range, text }| {
            self.copier.replace(range.start as u64..range.end as u64, &text)
        })
    }

    fn end_row(&mut self) -> io::Result<()> {
        match self.pending.take() {
            Some(PendingRow { row, is_removed: true, .. }) => self.remove_row(&row),
            Some(PendingRow { row, edits, .. }) => edits.iter().try_for_each(|(cell, edits)| {
                let (span, text) = row.replacement(cell, &edited(&cell.text, edits));
                self.copier.replace(span, &text)
            }),
            None => Ok(()),
        }
    }

    /// A row of an array takes the comma before it along. The first takes the one after it.
    fn remove_row(&mut self, row: &Row) -> io::Result<()> {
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

    /// Copies the rest. Also gives the number of theorems that stay as they are, since others may use them.
    pub fn finish(mut self) -> io::Result<(W, usize)> {
        self.end_row()?;
        let (edits, mut stayed) = std::mem::take(&mut self.stubs).finish();
        self.apply(edits)?;
        if !self.theorems.is_empty() {
            self.copier.change_rest(|text| {
                let kept;
                (kept, stayed) = theorems::without(text, &self.theorems);
                kept
            })?;
        }
        Ok((self.copier.finish()?, stayed))
    }
}
