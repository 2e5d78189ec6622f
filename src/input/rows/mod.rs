//! Corpora of rows, in JSON, in a table or in Parquet. A row knows where each of its texts is
//! stored, so that it can be written back.

mod json;
pub(super) mod parquet;
mod path;
mod row;
mod table;
mod values;

use std::sync::Arc;

pub(super) use json::is_json;
pub(crate) use row::Row;
pub(super) use row::{Cell, CellLocation, Separator};

use super::decode::TextStream;
use crate::error::{Error, Place};
use crate::limits;
use crate::lines::Lines;

/// The fields that hold the text in well-known corpora.
pub(super) const TEXT_FIELDS: [&str; 5] =
    ["state_before", "goal", "formal_statement", "state", "statement"];

/// How the rows of a text file are laid out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum RowLayout {
    JsonLines,
    JsonArray,
    /// Objects one after the other, each on several lines.
    JsonValues,
    /// CSV or TSV, with the delimiter that its name suggests.
    Table(u8),
}

/// The rows of one input. An error ends the input.
pub(super) type Rows<'a> = Box<dyn Iterator<Item = Result<Row, Error>> + Send + 'a>;

/// Cuts `text` into rows. `field` is the column that will be asked for, which helps to find the
/// header of a table.
pub(super) fn read<'a>(
    name: &str,
    text: TextStream<'a>,
    layout: RowLayout,
    field: Option<&str>,
) -> Rows<'a> {
    let file = Arc::<str>::from(name);
    match layout {
        RowLayout::JsonLines => {
            let lines = Lines::new(text, limits::GOAL_BYTES).filter(|line| !line.is_blank());
            Box::new(lines.map(move |line| {
                let place = Place { file: file.clone(), line: line.number };
                let span = line.span.clone();
                Ok(Row::of_json(line.into_text(), place, span, Separator::Lines))
            }))
        }
        RowLayout::JsonArray | RowLayout::JsonValues => {
            Box::new(values::JsonValues::new(file, text, layout == RowLayout::JsonArray))
        }
        RowLayout::Table(delimiter) => Box::new(table::CsvRows::new(file, text, delimiter, field)),
    }
}
