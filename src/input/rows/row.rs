//! One row: where it lies, its fields, and the texts in them.

use std::ops::Range;
use std::sync::Arc;

use serde_json::Value;

use super::json;
use super::parquet::ParquetRow;
use crate::error::{Error, Place};

/// The fields that can name a row, in order of preference.
const NAME_FIELDS: [&str; 5] = ["id", "name", "full_name", "problem_id", "uuid"];

#[derive(Debug)]
pub(crate) struct Row {
    pub place: Place,
    /// The bytes of the input that the row occupies. For Parquet, this is the range that holds just
    /// the index of the row.
    pub(in crate::input) span: Range<u64>,
    pub(in crate::input) separator: Separator,
    pub(super) fields: RowContents,
}

/// What separates a row from its neighbours, and must be removed along with it.
#[derive(Clone, Copy, Debug)]
pub(in crate::input) enum Separator {
    /// A line ending, which is a part of the row.
    Lines,
    /// White space, and in an array a comma. The number is the offset where the previous row ends.
    After(Option<u64>),
}

#[derive(Debug)]
pub(super) enum RowContents {
    /// `text` is the row as it is written, after [`json::standardized`].
    Json {
        text: String,
        fields: json::FieldSpans,
    },
    Table {
        text: String,
        header: Arc<TableHeader>,
        cells: Vec<Range<usize>>,
    },
    Parquet(ParquetRow),
    /// Why the row cannot be cut into fields.
    Unreadable(Error),
}

#[derive(Debug)]
pub(super) struct TableHeader {
    pub names: Vec<String>,
    pub delimiter: u8,
}

impl TableHeader {
    /// The columns with this name. Case is ignored, unless some column has exactly this name.
    fn columns(&self, name: &str) -> impl Iterator<Item = usize> {
        let is_exact = self.names.iter().any(|own| own == name);
        let is_named =
            move |own: &String| own == name || !is_exact && own.eq_ignore_ascii_case(name);
        (0..self.names.len()).filter(move |&index| is_named(&self.names[index]))
    }
}

/// A text in a row.
#[derive(Debug)]
pub(in crate::input) struct Cell {
    pub location: CellLocation,
    pub text: String,
}

/// Where a text is stored in its row.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(in crate::input) enum CellLocation {
    /// These bytes of the row's text, quotes included.
    Bytes(Range<usize>),
    /// A column of a Parquet file, and a position among the row's values there that are not null.
    Value { column: usize, position: usize },
}

/// The text of a table's cell, without the quoting of CSV.
pub(super) fn unquoted(cell: &str) -> String {
    let quoted = cell.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
    quoted.map_or_else(|| cell.to_owned(), |text| text.replace("\"\"", "\""))
}

impl Row {
    /// Parses a row of JSON. `text` is an error message if the row could not even be read as text.
    pub(super) fn of_json(
        text: Result<String, String>,
        place: Place,
        span: Range<u64>,
        separator: Separator,
    ) -> Self {
        let fields = text.and_then(|text| {
            let text = json::standardized(&text).into_owned();
            let fields = json::fields(&text, 0..text.len()).map_err(|error| {
                let cause = error.to_string().replace("at line 1 column", "at byte");
                let row = if matches!(separator, Separator::Lines) { "line" } else { "row" };
                format!("this {row} is not one JSON value: {cause}")
            })?;
            Ok(RowContents::Json { text, fields })
        });
        let fields = fields.unwrap_or_else(|cause| RowContents::Unreadable(Error::new(cause)));
        Row { place, span, separator, fields }
    }

    /// Why it has no fields, if it could not be read.
    pub(in crate::input) fn error(&self) -> Option<Error> {
        let RowContents::Unreadable(error) = &self.fields else { return None };
        Some(error.clone().at(&self.place))
    }

    /// What the row counts for when work is split into groups, in bytes of Lean text. Its other
    /// fields take little work, but they are held in memory, so a fraction of their size counts.
    pub fn weight(&self) -> usize {
        let bytes = match &self.fields {
            RowContents::Json { text, .. } | RowContents::Table { text, .. } => text.len(),
            RowContents::Parquet(columns) => columns.bytes(),
            RowContents::Unreadable(_) => 0,
        };
        bytes / 32
    }

    pub(in crate::input) fn field_names(&self) -> Vec<&str> {
        match &self.fields {
            RowContents::Json { fields, .. } => fields.keys().map(String::as_str).collect(),
            RowContents::Table { header, .. } => header.names.iter().map(String::as_str).collect(),
            RowContents::Parquet(columns) => {
                columns.schema.names.iter().map(String::as_str).collect()
            }
            RowContents::Unreadable(_) => Vec::new(),
        }
    }

    /// How many fields have this name. A table may repeat one.
    pub(in crate::input) fn count(&self, field: &str) -> usize {
        match &self.fields {
            RowContents::Json { fields, .. } => usize::from(fields.contains_key(field)),
            RowContents::Table { header, .. } => header.columns(field).count(),
            RowContents::Parquet(columns) => {
                columns.schema.names.iter().filter(|it| *it == field).count()
            }
            RowContents::Unreadable(_) => 0,
        }
    }

    /// The texts at the [path](super::path) `field`. In JSON, the empty path means the row itself.
    /// `None` if there is no such field, or it holds something else.
    pub(in crate::input) fn cells(&self, field: &str) -> Option<Vec<Cell>> {
        match &self.fields {
            RowContents::Json { text, fields } => {
                let (span, rest) = match fields.is_empty() {
                    true => (0..text.len(), field),
                    false => json::step(fields, field)?,
                };
                let cell = |span: Range<usize>| {
                    let text: Option<String> = match &text[span.clone()] {
                        "" => None,
                        written => serde_json::from_str(written).ok()?,
                    };
                    Some(Cell {
                        text: text.unwrap_or_default(),
                        location: CellLocation::Bytes(span),
                    })
                };
                json::strings(text, span, rest)?.into_iter().map(cell).collect()
            }
            RowContents::Table { text, header, cells } => {
                let span = cells.get(header.columns(field).next()?)?.clone();
                let text = unquoted(&text[span.clone()]);
                Some(vec![Cell { text, location: CellLocation::Bytes(span) }])
            }
            RowContents::Parquet(columns) => columns.cells(field),
            RowContents::Unreadable(_) => None,
        }
    }

    /// Every text, with the name of the innermost field that holds it.
    pub(in crate::input) fn named_strings(&self) -> Vec<(String, String)> {
        match &self.fields {
            RowContents::Json { text, .. } => json::named_strings(text),
            RowContents::Table { text, header, cells } => {
                let texts = cells.iter().map(|cell| unquoted(&text[cell.clone()]));
                header.names.iter().cloned().zip(texts).collect()
            }
            RowContents::Parquet(columns) => columns.named_strings(),
            RowContents::Unreadable(_) => Vec::new(),
        }
    }

    /// Quotes `new` in the row's own style, so that it can replace the bytes at `span`.
    pub(in crate::input) fn quoted(&self, span: &Range<usize>, new: &str) -> String {
        match &self.fields {
            RowContents::Json { text, .. } => json::quoted(new, text.is_ascii()),
            RowContents::Table { text, header, .. } => {
                let is_special = |byte: u8| byte == header.delimiter || b"\"\r\n".contains(&byte);
                match text[span.clone()].starts_with('"') || new.bytes().any(is_special) {
                    true => format!("\"{}\"", new.replace('"', "\"\"")),
                    false => new.to_owned(),
                }
            }
            RowContents::Parquet(_) | RowContents::Unreadable(_) => new.to_owned(),
        }
    }

    /// The text of a field that holds one string or number.
    pub(in crate::input) fn scalar(&self, field: &str) -> Option<String> {
        let RowContents::Json { text, fields } = &self.fields else {
            return Some(self.cells(field)?.pop()?.text);
        };
        match serde_json::from_str(&text[fields.get(field)?.clone()]).ok()? {
            Value::String(text) => Some(text),
            Value::Number(number) => Some(number.to_string()),
            _ => None,
        }
    }

    pub fn name(&self) -> Option<String> {
        let names = NAME_FIELDS.iter().filter_map(|field| self.scalar(field));
        names.map(|name| name.trim().to_owned()).find(|name| !name.is_empty())
    }
}
