//! Writes an input back with some goals changed or left out. All else stays as it was written.

mod copier;
mod theorems;

use std::io::{self, Read, Write};
use std::sync::Arc;

use super::decode::{self, Encoding};
use super::goal::{Input, Source};
use super::rows::{Framing, Row};
use copier::Copier;

/// What becomes of a goal.
pub(crate) enum Change {
    Keep,
    Remove,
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
}

struct PendingRow {
    row: Arc<Row>,
    /// Whether all its goals so far are removed.
    is_removed: bool,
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
        Ok(Some(Self { copier, pending: None, removed_start: None, theorems: Vec::new() }))
    }

    pub fn note(&mut self, input: &Input, change: Change) -> io::Result<()> {
        let row = input.in_row.as_ref().map(|it| &it.row);
        if !self.pending.as_ref().zip(row).is_some_and(|(it, row)| Arc::ptr_eq(&it.row, row)) {
            self.end_row()?;
        }
        if let Some(row) = row {
            let pending = self
                .pending
                .get_or_insert_with(|| PendingRow { row: row.clone(), is_removed: true });
            pending.is_removed &= matches!(change, Change::Remove);
            return Ok(());
        }
        match (change, &input.source) {
            (Change::Remove, Source::Exchange(form)) => {
                self.copier.replace(form.bytes.clone(), b"")?;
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
            (Change::Keep, _) | (_, Source::Unreadable(..)) => Ok(()),
        }
    }

    fn end_row(&mut self) -> io::Result<()> {
        match self.pending.take() {
            Some(PendingRow { row, is_removed: true }) => self.remove_row(&row),
            _ => Ok(()),
        }
    }

    /// A row of an array takes the comma before it along. The first takes the one after it.
    fn remove_row(&mut self, row: &Row) -> io::Result<()> {
        match row.framing {
            Framing::Lines => self.copier.replace(row.span.clone(), b""),
            Framing::After(Some(previous)) if self.removed_start != Some(previous) => {
                self.copier.replace(previous..row.span.end, b"")
            }
            Framing::After(_) => {
                self.removed_start = Some(row.span.end);
                self.copier.replace(row.span.clone(), b"")?;
                while self.copier.skip(b", \t\r\n")? {}
                Ok(())
            }
        }
    }

    /// Copies the rest. Also gives the number of theorems that could not be removed.
    pub fn finish(mut self) -> io::Result<(W, usize)> {
        self.end_row()?;
        let mut stayed = 0;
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
