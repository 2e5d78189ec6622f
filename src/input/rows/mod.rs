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
pub(super) use row::{Cell, Framing, Location};

use super::decode::Text;
use crate::error::{Error, Place};
use crate::limits;
use crate::lines::Lines;

/// The fields that hold the text in well-known corpora.
pub(super) const TEXT_FIELDS: [&str; 5] =
    ["state_before", "goal", "formal_statement", "state", "statement"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Layout {
    JsonLines,
    JsonArray,
    /// Objects one after the other, each on several lines.
    JsonValues,
    /// CSV or TSV, with the delimiter that its name suggests.
    Table(u8),
}

/// The rows of one input. An error ends it, and has its place.
pub(super) type Rows<'a> = Box<dyn Iterator<Item = Result<Row, Error>> + Send + 'a>;

/// `field` is the one that will be asked for. It tells a table's header from a title above it.
pub(super) fn read<'a>(
    name: &str,
    text: Text<'a>,
    layout: Layout,
    field: Option<&str>,
) -> Rows<'a> {
    let file = Arc::<str>::from(name);
    match layout {
        Layout::JsonLines => {
            let lines = Lines::new(text, limits::GOAL_BYTES).filter(|line| !line.is_blank());
            Box::new(lines.map(move |line| {
                let (place, span) =
                    (Place { file: file.clone(), line: line.number }, line.span.clone());
                Ok(Row::of_json(line.into_text(), place, span, Framing::Lines))
            }))
        }
        Layout::JsonArray | Layout::JsonValues => {
            Box::new(values::Values::new(file, text, layout == Layout::JsonArray))
        }
        Layout::Table(delimiter) => Box::new(table::Table::new(file, text, delimiter, field)),
    }
}
