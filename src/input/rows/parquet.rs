//! Reads the rows of a Parquet file, a page of each column at a time.
//!
//! Parquet stores each leaf of the schema as a column. `messages: [{role, content}]` has the
//! columns `messages.role` and `messages.content`, and a row has one value in each for every
//! message. A value's *repetition level* says which list goes on with it, and its *definition
//! level* whether it is null. Only the columns that can hold a text or a row's name are read.

use std::fs::File;
use std::io::{self, Read};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;
use std::sync::Arc;

use parquet::basic::{ConvertedType, Repetition, Type as Physical};
use parquet::column::reader::{ColumnReader, ColumnReaderImpl};
use parquet::data_type::{ByteArray, DataType};
use parquet::errors::{ParquetError, Result as ParquetResult};
use parquet::file::reader::{FileReader, SerializedFileReader};
use parquet::schema::types::Type;
use smallvec::SmallVec;

use super::path;
use super::row::{Cell, CellLocation, Row, RowContents, Separator};
use crate::error::{Error, Place, Result};
use crate::input::decode::TextStream;

pub(in crate::input) type ParquetFile = SerializedFileReader<File>;

/// Runs a call of the `parquet` crate, and turns a panic into an error. That crate panics on some
/// damaged files.
pub(in crate::input) fn guarded<T>(call: impl FnOnce() -> ParquetResult<T>) -> ParquetResult<T> {
    let damaged = |_| Err(ParquetError::General("the file is damaged".into()));
    catch_unwind(AssertUnwindSafe(call)).unwrap_or_else(damaged)
}

/// Opens a Parquet file. Its schema stands at its end, so it needs random access. If `path` is such
/// a file, uncompressed, it is opened directly. Otherwise `stream` is copied to a temporary file.
pub(in crate::input) fn open(
    stream: &mut TextStream,
    path: Option<&Path>,
) -> ParquetResult<ParquetFile> {
    let mut stored = path.filter(|path| path.is_file()).map(File::open).transpose()?;
    let mut magic = [0; 4];
    stored.take_if(|file| file.read_exact(&mut magic).is_err() || &magic != b"PAR1");
    let file = match stored {
        Some(file) => file,
        None => {
            let mut copy = tempfile::tempfile()?;
            io::copy(stream, &mut copy)?;
            copy
        }
    };
    guarded(|| SerializedFileReader::new(file))
}

fn refusal(error: &ParquetError) -> Error {
    let cause = error.to_string();
    let cause = cause.trim_start_matches("Parquet error: ");
    Error::new(format!("cannot read this Parquet file, which may be cut short: {cause}"))
}

/// The values and the levels that a column has for one row.
pub(in crate::input) struct ColumnRecord<T: DataType> {
    /// The values that are not null.
    pub values: Vec<T::T>,
    /// Empty if the column cannot be null.
    pub definitions: Vec<i16>,
    /// Empty if the column lies in no list.
    pub repetitions: Vec<i16>,
}

impl<T: DataType> ColumnRecord<T> {
    /// Reads the next row of a column.
    pub fn read(column: &mut ColumnReaderImpl<T>) -> ParquetResult<Self> {
        let mut values = Vec::new();
        let mut definitions = Vec::new();
        let mut repetitions = Vec::new();
        match column.read_records(1, Some(&mut definitions), Some(&mut repetitions), &mut values)? {
            (1, ..) => Ok(Self { values, definitions, repetitions }),
            _ => Err(ParquetError::General("a column has too few rows".into())),
        }
    }
}

/// One step on the way from a row to a column's values.
#[derive(Clone, Debug)]
enum PathStep {
    Field(String),
    List,
}

/// A column that is read.
#[derive(Debug)]
struct Column {
    /// Its position among all the file's columns.
    index: usize,
    path: Vec<PathStep>,
    /// The definition level of a value that is not null.
    defined: i16,
}

#[derive(Debug)]
pub(super) struct Schema {
    /// The fields at the top of a row.
    pub names: Vec<String>,
    columns: Vec<Column>,
}

/// Adds to `found` the path to each leaf under `node`, in the order of the file's columns.
///
/// Parquet stores a list as a group `list` of groups `element`. Those two names are left out, so
/// that a path looks as it would in JSON. `is_named` is false for such a group.
fn leaf_paths(node: &Type, parent: &[PathStep], is_named: bool, found: &mut Vec<Vec<PathStep>>) {
    let info = node.get_basic_info();
    let mut path = parent.to_vec();
    let is_repeated = info.has_repetition() && info.repetition() == Repetition::REPEATED;
    path.extend(is_named.then(|| PathStep::Field(node.name().to_owned())));
    path.extend(is_repeated.then_some(PathStep::List));
    if node.is_primitive() {
        return found.push(path);
    }
    // In the older layout, the repeated group is itself the element.
    let is_element = node.name() == "array" || node.name().ends_with("_tuple");
    let wraps_element = is_repeated && !is_named && node.get_fields().len() == 1 && !is_element;
    let is_wrapper = info.converted_type() == ConvertedType::LIST || wraps_element;
    node.get_fields().iter().for_each(|field| leaf_paths(field, &path, !is_wrapper, found));
}

impl Schema {
    fn of(file: &ParquetFile) -> Self {
        let schema = file.metadata().file_metadata().schema_descr();
        let fields = schema.root_schema().get_fields();
        let mut paths = Vec::new();
        fields.iter().for_each(|field| leaf_paths(field, &[], true, &mut paths));
        let mut columns = Vec::new();
        for (index, (column, path)) in schema.columns().iter().zip(paths).enumerate() {
            let is_read = match column.physical_type() {
                Physical::BYTE_ARRAY => true,
                Physical::INT32 | Physical::INT64 => path.len() == 1,
                _ => false,
            };
            columns.extend(is_read.then(|| Column {
                index,
                path,
                defined: column.max_def_level(),
            }));
        }
        Self { names: fields.iter().map(|field| field.name().to_owned()).collect(), columns }
    }
}

/// One value of a row in one column. It may be null.
#[derive(Debug)]
struct StoredValue {
    /// Its position in each list around it, from the outermost.
    positions: SmallVec<[usize; 2]>,
    /// Its bytes, and its position among the values of its row and column that are not null.
    stored: Option<(ByteArray, usize)>,
}

/// The fields of one row.
#[derive(Debug)]
pub(super) struct ParquetRow {
    pub schema: Arc<Schema>,
    /// The values in each column of the schema.
    values: Vec<Vec<StoredValue>>,
}

impl Column {
    /// Works out from the levels of a `record` where in its lists each value stands.
    fn values<T: DataType>(
        &self,
        record: ColumnRecord<T>,
        bytes: fn(T::T) -> ByteArray,
    ) -> Vec<StoredValue> {
        let lists = self.path.iter().filter(|step| matches!(step, PathStep::List)).count();
        let mut positions = SmallVec::from_elem(0, lists);
        let mut stored = record.values.into_iter().map(bytes).zip(0..);
        let value = |at: usize| {
            let repeated = record.repetitions.get(at).map_or(0, |&level| level as usize);
            if (1..=lists).contains(&repeated) {
                positions[repeated - 1] += 1;
                positions[repeated..].fill(0);
            }
            let is_null = record.definitions.get(at).is_some_and(|&level| level < self.defined);
            StoredValue {
                positions: positions.clone(),
                stored: if is_null { None } else { stored.next() },
            }
        };
        (0..record.definitions.len().max(1)).map(value).collect()
    }

    /// The `values` of this column that the dotted path `field` leads to. Returns `None` if the
    /// path leads to another column.
    fn select<'v>(
        &self,
        mut field: &str,
        values: &'v [StoredValue],
    ) -> Option<Vec<&'v StoredValue>> {
        let mut selected: Vec<_> = values.iter().collect();
        let mut depth = 0;
        for step in &self.path {
            match step {
                PathStep::Field(name) => field = path::after(field, name)?,
                PathStep::List => {
                    let length = selected.iter().map(|value| value.positions[depth] + 1).max()?;
                    if let Some((index, rest)) = path::index(field, length) {
                        selected.retain(|value| value.positions[depth] == index);
                        field = rest;
                    }
                    depth += 1;
                }
            }
        }
        (field.is_empty() && !selected.is_empty()).then_some(selected)
    }
}

impl ParquetRow {
    fn each(&self) -> impl Iterator<Item = (&Column, &Vec<StoredValue>)> {
        self.schema.columns.iter().zip(&self.values)
    }

    /// The length of all its values.
    pub fn bytes(&self) -> usize {
        self.values.iter().flatten().flat_map(|it| &it.stored).map(|(bytes, _)| bytes.len()).sum()
    }

    /// The texts of a field. `None` if there is no such field, or it holds something else.
    pub fn cells(&self, field: &str) -> Option<Vec<Cell>> {
        let (column, selected) = self
            .each()
            .find_map(|(column, values)| Some((column, column.select(field, values)?)))?;
        let cell = |value: &StoredValue| {
            let (bytes, position) =
                value.stored.as_ref().map_or((&[][..], 0), |it| (it.0.data(), it.1));
            let location = CellLocation::Value { column: column.index, position };
            Some(Cell { location, text: str::from_utf8(bytes).ok()?.to_owned() })
        };
        selected.into_iter().map(cell).collect()
    }

    /// Every text, with the name of the innermost field that holds it.
    pub fn named_strings(&self) -> Vec<(String, String)> {
        let mut found = Vec::new();
        for (column, values) in self.each() {
            let name = column.path.iter().rev().find_map(|step| match step {
                PathStep::Field(name) => Some(name.as_str()),
                PathStep::List => None,
            });
            let texts = values.iter().filter_map(|it| it.stored.as_ref()?.0.as_utf8().ok());
            found.extend(texts.map(|text| (name.unwrap_or_default().into(), text.into())));
        }
        found
    }
}

/// The rows of one file. The "line" of a row is its number, from 1.
pub(in crate::input) struct ParquetRows<'a> {
    file: ParquetFile,
    name: Arc<str>,
    schema: Arc<Schema>,
    /// The file's bytes. They are consumed in step with the rows, since a progress bar watches
    /// them.
    stream: TextStream<'a>,
    bytes_per_row: u64,
    /// The row groups that are still to be opened.
    groups: std::ops::Range<usize>,
    /// A reader for each column of the schema, in the current row group.
    readers: Vec<ColumnReader>,
    rows_left_in_group: i64,
    rows_read: usize,
}

impl<'a> ParquetRows<'a> {
    pub fn new(name: &str, mut stream: TextStream<'a>, path: Option<&Path>) -> Result<Self> {
        let file = open(&mut stream, path).map_err(|error| refusal(&error))?;
        Ok(Self {
            name: name.into(),
            schema: Arc::new(Schema::of(&file)),
            stream,
            bytes_per_row: 0,
            groups: 0..file.num_row_groups(),
            readers: Vec::new(),
            rows_left_in_group: 0,
            rows_read: 0,
            file,
        })
    }

    fn next_columns(&mut self) -> ParquetResult<Option<ParquetRow>> {
        while self.rows_left_in_group <= 0 {
            let Some(index) = self.groups.next() else { return Ok(None) };
            let group = self.file.get_row_group(index)?;
            let readers = self.schema.columns.iter().map(|it| group.get_column_reader(it.index));
            self.readers = readers.collect::<ParquetResult<_>>()?;
            self.rows_left_in_group = group.metadata().num_rows();
            let bytes = group.metadata().compressed_size() / self.rows_left_in_group.max(1);
            self.bytes_per_row = bytes.unsigned_abs();
        }
        self.rows_left_in_group -= 1;
        io::copy(&mut self.stream.by_ref().take(self.bytes_per_row), &mut io::sink())?;
        fn digits(number: impl ToString) -> ByteArray {
            number.to_string().into_bytes().into()
        }
        let read = |(column, reader): (&Column, &mut ColumnReader)| {
            Ok(match reader {
                ColumnReader::ByteArrayColumnReader(it) => {
                    column.values(ColumnRecord::read(it)?, |it| it)
                }
                ColumnReader::Int32ColumnReader(it) => {
                    column.values(ColumnRecord::read(it)?, digits)
                }
                ColumnReader::Int64ColumnReader(it) => {
                    column.values(ColumnRecord::read(it)?, digits)
                }
                _ => Vec::new(),
            })
        };
        let values = self.schema.columns.iter().zip(&mut self.readers).map(read);
        let values = values.collect::<ParquetResult<_>>()?;
        Ok(Some(ParquetRow { schema: self.schema.clone(), values }))
    }
}

impl Iterator for ParquetRows<'_> {
    type Item = Result<Row>;

    fn next(&mut self) -> Option<Result<Row>> {
        let columns = guarded(|| self.next_columns()).transpose()?;
        let span = self.rows_read as u64..self.rows_read as u64 + 1;
        self.rows_read += 1;
        let place = Place { file: self.name.clone(), line: self.rows_read };
        Some(match columns {
            Ok(columns) => Ok(Row {
                place,
                span,
                separator: Separator::Lines,
                fields: RowContents::Parquet(columns),
            }),
            Err(error) => {
                (self.groups, self.rows_left_in_group) = (0..0, 0);
                Err(refusal(&error).at(&place))
            }
        })
    }
}
