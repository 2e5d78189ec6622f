//! Writes an input back with some goals changed or left out. Everything else stays as it was.
//!
//! The input is read a second time for this. A [`Rewriter`] is told what becomes of each goal, in
//! order, and copies the input up to that goal. A row can hold several goals, so its changes are
//! collected until the next row starts.

mod copier;
mod parquet;
mod text;
mod theorems;

use std::io::{self, Read, Write};
use std::path::Path;
use std::sync::Arc;

use super::decode::{self, Contents, Encoding};
use super::goal::{InRow, Input};
use super::original::{Edit, edited};
use super::rows::{Cell, Row};
pub(crate) use copier::is_input_error;
use parquet::ParquetWriter;
use text::TextWriter;

/// What becomes of a goal.
pub(crate) enum Change {
    Keep,
    /// Removes the goal. Its row is removed only if all the goals of that row are.
    Remove,
    /// Removes the goal together with its row, even if the row has other goals.
    RemoveWithRow,
    /// Edits of Lean text, in order. Their ranges are bytes of the file, or of the field of a row.
    Edit(Vec<Edit>),
    /// A new `term` for a goal in the exchange format.
    Term(String),
}

/// Takes each goal of one input, in order, and copies the input up to there.
pub(crate) struct Rewriter<W: Write + Send> {
    writer: FormatWriter<W>,
    /// The row of the last goal. More of its goals may follow.
    pending: Option<PendingRow>,
}

enum FormatWriter<W: Write + Send> {
    Text(Box<TextWriter<W>>),
    Parquet(Box<ParquetWriter<W>>),
}

struct PendingRow {
    row: Arc<Row>,
    /// Whether all its goals so far are removed.
    has_only_removed_goals: bool,
    /// Whether one of its goals got [`Change::RemoveWithRow`].
    is_removed_whole: bool,
    edits: Vec<(Arc<Cell>, Vec<Edit>)>,
}

impl<W: Write + Send> Rewriter<W> {
    /// Starts to copy `input`, which is stored at `path`, to the writer that `open` returns. If the
    /// input `is_joined` with others in one file, it is written as UTF-8. Returns `None` if the
    /// input is in no format that can be read.
    pub fn new(
        input: impl Read + Send + 'static,
        path: &Path,
        is_joined: bool,
        open: impl FnOnce() -> io::Result<W>,
    ) -> io::Result<Option<Self>> {
        let writer = match decode::contents(input) {
            Ok(Contents::Text(text, encoding)) => {
                let encoding = if is_joined { Encoding::Utf8 } else { encoding };
                FormatWriter::Text(Box::new(TextWriter::new(text, open()?, encoding)?))
            }
            Ok(Contents::Parquet(mut bytes)) => {
                let Ok(file) = super::rows::parquet::open(&mut bytes, Some(path)) else {
                    return Ok(None);
                };
                FormatWriter::Parquet(Box::new(ParquetWriter::new(file, open()?)?))
            }
            Err(_) => return Ok(None),
        };
        Ok(Some(Self { writer, pending: None }))
    }

    /// Applies `change` to the next goal.
    pub fn add_change(&mut self, input: &Input, change: Change) -> io::Result<()> {
        let Some(InRow { row, cell, .. }) = &input.in_row else {
            self.end_row()?;
            return match &mut self.writer {
                FormatWriter::Text(writer) => writer.change_goal(input, change),
                FormatWriter::Parquet(_) => Ok(()),
            };
        };
        let pending = self.begin_row(row)?;
        pending.has_only_removed_goals &= matches!(change, Change::Remove);
        pending.is_removed_whole |= matches!(change, Change::RemoveWithRow);
        if let (Change::Edit(more), Some(cell)) = (change, cell) {
            match pending.edits.last_mut() {
                Some((last, edits)) if Arc::ptr_eq(last, cell) => edits.extend(more),
                _ => pending.edits.push((cell.clone(), more)),
            }
        }
        Ok(())
    }

    /// Leaves out a row, which need not have a goal.
    pub fn remove_row(&mut self, row: &Arc<Row>) -> io::Result<()> {
        self.begin_row(row).map(drop)
    }

    fn begin_row(&mut self, row: &Arc<Row>) -> io::Result<&mut PendingRow> {
        if !self.pending.as_ref().is_some_and(|pending| Arc::ptr_eq(&pending.row, row)) {
            self.end_row()?;
        }
        let begin = || PendingRow {
            row: row.clone(),
            has_only_removed_goals: true,
            is_removed_whole: false,
            edits: Vec::new(),
        };
        Ok(self.pending.get_or_insert_with(begin))
    }

    fn end_row(&mut self) -> io::Result<()> {
        let Some(PendingRow { row, has_only_removed_goals, is_removed_whole, edits }) =
            self.pending.take()
        else {
            return Ok(());
        };
        let is_removed = has_only_removed_goals || is_removed_whole;
        let mut texts =
            edits.iter().map(|(cell, edits)| (&cell.location, edited(&cell.text, edits)));
        match &mut self.writer {
            FormatWriter::Text(writer) if is_removed => writer.remove_row(&row),
            FormatWriter::Parquet(writer) if is_removed => writer.remove_row(&row),
            FormatWriter::Text(writer) => {
                texts.try_for_each(|(at, text)| writer.replace(&row, at, &text))
            }
            FormatWriter::Parquet(writer) => {
                texts.try_for_each(|(at, text)| writer.replace(&row, at, text))
            }
        }
    }

    /// Copies the rest. Returns the writer, and the number of theorems that could not be removed.
    pub fn finish(mut self) -> io::Result<(W, usize)> {
        self.end_row()?;
        match self.writer {
            FormatWriter::Text(writer) => writer.finish(),
            FormatWriter::Parquet(writer) => Ok((writer.finish()?, 0)),
        }
    }
}
