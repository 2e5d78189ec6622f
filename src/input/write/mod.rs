//! Writes an input back with some goals changed or left out. All else stays as it was written.

mod copier;
mod parquet;
mod text;
mod theorems;

use std::io::{self, Read, Write};
use std::path::Path;
use std::sync::Arc;

use super::decode::{self, Contents, Encoding};
use super::goal::{InRow, Input};
use super::rows::{Cell, Row};
use super::written::{Edit, edited};
pub(crate) use copier::is_input_error;
use parquet::ParquetWriter;
use text::TextWriter;

/// What becomes of a goal.
pub(crate) enum Change {
    Keep,
    /// A row goes only if all its goals do.
    Remove,
    /// As [`Change::Remove`], but its row goes whatever becomes of the other goals there.
    RemoveWithRow,
    /// Changes to Lean text, in order. Their ranges lie in the file, or in the field of a row.
    Edit(Vec<Edit>),
    /// Another `term` for a goal in the exchange format.
    Term(String),
}

/// Takes each goal of one input, in order, and copies the input up to there.
pub(crate) struct Rewriter<W: Write + Send> {
    writer: Writer<W>,
    /// The row of the last goal. More of its goals may follow.
    pending: Option<PendingRow>,
}

enum Writer<W: Write + Send> {
    Text(Box<TextWriter<W>>),
    Parquet(Box<ParquetWriter<W>>),
}

struct PendingRow {
    row: Arc<Row>,
    /// Whether all its goals so far are removed.
    is_removed: bool,
    /// Whether one of its goals takes the whole row with it.
    goes_whole: bool,
    edits: Vec<(Arc<Cell>, Vec<Edit>)>,
}

impl<W: Write + Send> Rewriter<W> {
    /// Copies `input`, which is stored at `path`, to what `open` gives. A text that is joined to others
    /// is written as UTF-8. `None` if the input is in no format that can be read.
    pub fn new(
        input: impl Read + Send + 'static,
        path: &Path,
        is_joined: bool,
        open: impl FnOnce() -> io::Result<W>,
    ) -> io::Result<Option<Self>> {
        let writer = match decode::contents(input) {
            Ok(Contents::Text(text, encoding)) => {
                let encoding = if is_joined { Encoding::Utf8 } else { encoding };
                Writer::Text(Box::new(TextWriter::new(text, open()?, encoding)?))
            }
            Ok(Contents::Parquet(mut bytes)) => {
                let Ok(file) = super::rows::parquet::open(&mut bytes, Some(path)) else {
                    return Ok(None);
                };
                Writer::Parquet(Box::new(ParquetWriter::new(file, open()?)?))
            }
            Err(_) => return Ok(None),
        };
        Ok(Some(Self { writer, pending: None }))
    }

    pub fn note(&mut self, input: &Input, change: Change) -> io::Result<()> {
        let Some(InRow { row, cell, .. }) = &input.in_row else {
            self.end_row()?;
            return match &mut self.writer {
                Writer::Text(writer) => writer.change_goal(input, change),
                Writer::Parquet(_) => Ok(()),
            };
        };
        let pending = self.begin_row(row)?;
        pending.is_removed &= matches!(change, Change::Remove);
        pending.goes_whole |= matches!(change, Change::RemoveWithRow);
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
            is_removed: true,
            goes_whole: false,
            edits: Vec::new(),
        };
        Ok(self.pending.get_or_insert_with(begin))
    }

    fn end_row(&mut self) -> io::Result<()> {
        let Some(PendingRow { row, is_removed, goes_whole, edits }) = self.pending.take() else {
            return Ok(());
        };
        let is_removed = is_removed || goes_whole;
        let mut texts =
            edits.iter().map(|(cell, edits)| (&cell.location, edited(&cell.text, edits)));
        match &mut self.writer {
            Writer::Text(writer) if is_removed => writer.remove_row(&row),
            Writer::Parquet(writer) if is_removed => writer.remove_row(&row),
            Writer::Text(writer) => {
                texts.try_for_each(|(at, text)| writer.replace(&row, at, &text))
            }
            Writer::Parquet(writer) => {
                texts.try_for_each(|(at, text)| writer.replace(&row, at, text))
            }
        }
    }

    /// Copies the rest. Also gives the number of theorems that could not be taken out of a Lean file.
    pub fn finish(mut self) -> io::Result<(W, usize)> {
        self.end_row()?;
        match self.writer {
            Writer::Text(writer) => writer.finish(),
            Writer::Parquet(writer) => Ok((writer.finish()?, 0)),
        }
    }
}
