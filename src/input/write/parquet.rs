//! Writes a Parquet file back with some texts replaced or some rows left out.
//!
//! Every column is copied value by value, with its levels, so its type does not matter. The schema,
//! the file's metadata and each column's codec stay as they were.
//!
//! A row group is written column after column, so the changes to its rows must all be known first.
//! To keep memory flat, a large row group is written as several.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::ops::Range;
use std::sync::Arc;

use parquet::column::reader::{ColumnReader, ColumnReaderImpl};
use parquet::data_type::{ByteArray, DataType};
use parquet::errors::{ParquetError, Result};
use parquet::file::properties::WriterProperties;
use parquet::file::reader::FileReader;
use parquet::file::writer::{SerializedColumnWriter, SerializedFileWriter};

use super::copier::InputError;
use crate::input::rows::parquet::{ColumnRecord, ParquetFile, guarded};
use crate::input::rows::{CellLocation, Row};

/// The most rows of a row group that is written.
const MAX_GROUP_ROWS: u64 = 1 << 14;

pub(super) struct ParquetWriter<W: Write + Send> {
    input: ParquetFile,
    output: SerializedFileWriter<W>,
    /// The input's row groups that are still to be opened.
    groups: Range<usize>,
    /// A reader for each column of the current row group.
    readers: Vec<ColumnReader>,
    /// The rows of that group that are still to be copied, by their index in the file.
    rows: Range<u64>,
    /// The changes to rows that are not copied yet.
    changes: BTreeMap<u64, RowChange>,
}

enum RowChange {
    Remove,
    Replace(Vec<(CellLocation, String)>),
}

fn io_error(error: ParquetError) -> io::Error {
    match error {
        ParquetError::External(cause) => cause.downcast().map_or_else(io::Error::other, |it| *it),
        error => io::Error::other(error),
    }
}

/// Runs a call that reads the input, and marks its error as an [`InputError`].
fn read_input<T>(call: impl FnOnce() -> Result<T>) -> Result<T> {
    guarded(call).map_err(|error| io::Error::other(InputError(error.to_string())).into())
}

impl<W: Write + Send> ParquetWriter<W> {
    pub fn new(input: ParquetFile, out: W) -> io::Result<Self> {
        let file = input.metadata().file_metadata();
        let mut properties =
            WriterProperties::builder().set_key_value_metadata(file.key_value_metadata().cloned());
        for column in input.metadata().row_groups().iter().take(1).flat_map(|it| it.columns()) {
            let path = column.column_path().clone();
            properties = properties.set_column_compression(path, column.compression());
        }
        let schema = file.schema_descr().root_schema_ptr();
        let properties = properties.build();
        Ok(Self {
            output: SerializedFileWriter::new(out, schema, Arc::new(properties))
                .map_err(io_error)?,
            groups: 0..input.num_row_groups(),
            input,
            readers: Vec::new(),
            rows: 0..0,
            changes: BTreeMap::new(),
        })
    }

    pub fn remove_row(&mut self, row: &Row) -> io::Result<()> {
        self.changes.insert(row.span.start, RowChange::Remove);
        self.copy_before(row.span.start).map_err(io_error)
    }

    /// Puts `text` at a `location` in `row`.
    pub fn replace(&mut self, row: &Row, location: &CellLocation, text: String) -> io::Result<()> {
        let change = self.changes.entry(row.span.start).or_insert(RowChange::Replace(Vec::new()));
        if let RowChange::Replace(texts) = change {
            texts.push((location.clone(), text));
        }
        self.copy_before(row.span.start).map_err(io_error)
    }

    pub fn finish(mut self) -> io::Result<W> {
        self.copy_before(u64::MAX).and_then(|()| self.output.into_inner()).map_err(io_error)
    }

    /// Writes each row group that ends before the row `end`.
    fn copy_before(&mut self, end: u64) -> Result<()> {
        loop {
            if self.rows.is_empty() {
                let Some(index) = self.groups.next() else { return Ok(()) };
                let group = read_input(|| self.input.get_row_group(index))?;
                let readers = (0..group.num_columns()).map(|it| group.get_column_reader(it));
                self.readers = read_input(|| readers.collect())?;
                self.rows.end += group.metadata().num_rows().max(0).unsigned_abs();
                continue;
            }
            let rows = self.rows.start..self.rows.end.min(self.rows.start + MAX_GROUP_ROWS);
            if rows.end > end {
                return Ok(());
            }
            self.rows.start = rows.end;
            let later = self.changes.split_off(&rows.end);
            let changes = std::mem::replace(&mut self.changes, later);
            self.copy_group(&OutputGroup { rows, changes })?;
        }
    }

    fn copy_group(&mut self, group: &OutputGroup) -> Result<()> {
        let mut output = self.output.next_row_group()?;
        for (index, reader) in self.readers.iter_mut().enumerate() {
            let missing = || ParquetError::General("the schema has too few columns".into());
            let writer = output.next_column()?.ok_or_else(missing)?;
            match reader {
                ColumnReader::ByteArrayColumnReader(reader) => {
                    group.copy(reader, writer, |values, texts| replace(values, index, texts))
                }
                ColumnReader::BoolColumnReader(it) => group.copy(it, writer, |_, _| ()),
                ColumnReader::Int32ColumnReader(it) => group.copy(it, writer, |_, _| ()),
                ColumnReader::Int64ColumnReader(it) => group.copy(it, writer, |_, _| ()),
                ColumnReader::Int96ColumnReader(it) => group.copy(it, writer, |_, _| ()),
                ColumnReader::FloatColumnReader(it) => group.copy(it, writer, |_, _| ()),
                ColumnReader::DoubleColumnReader(it) => group.copy(it, writer, |_, _| ()),
                ColumnReader::FixedLenByteArrayColumnReader(it) => {
                    group.copy(it, writer, |_, _| ())
                }
            }?;
        }
        output.close().map(drop)
    }
}

/// Puts a row's new `texts` into its `values` in the column `index`. Texts for other columns are
/// ignored.
fn replace(values: &mut [ByteArray], index: usize, texts: &[(CellLocation, String)]) {
    for (location, text) in texts {
        if let &CellLocation::Value { column, position } = location
            && column == index
            && let Some(value) = values.get_mut(position)
        {
            *value = text.as_str().into();
        }
    }
}

/// The rows of one row group of the output, with their changes.
struct OutputGroup {
    rows: Range<u64>,
    changes: BTreeMap<u64, RowChange>,
}

impl OutputGroup {
    /// Copies one column. `replace` gets the values of each row that has new texts.
    fn copy<T: DataType>(
        &self,
        reader: &mut ColumnReaderImpl<T>,
        mut writer: SerializedColumnWriter,
        replace: impl Fn(&mut [T::T], &[(CellLocation, String)]),
    ) -> Result<()> {
        for row in self.rows.clone() {
            let ColumnRecord { mut values, definitions, repetitions } =
                read_input(|| ColumnRecord::<T>::read(reader))?;
            match self.changes.get(&row) {
                Some(RowChange::Remove) => continue,
                Some(RowChange::Replace(texts)) => replace(&mut values, texts),
                None => {}
            }
            let [definitions, repetitions] =
                [&definitions[..], &repetitions].map(|it| Some(it).filter(|it| !it.is_empty()));
            writer.typed::<T>().write_batch(&values, definitions, repetitions)?;
        }
        writer.close()
    }
}
