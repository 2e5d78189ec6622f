//! One row: where it lies, its fields, and the texts in them.

use std::ops::Range;
use std::sync::Arc;

use serde_json::Value;

use super::json;
use crate::error::{Error, Place, Result};

/// The fields that name a row, the best first.
const NAME_FIELDS: [&str; 5] = ["id", "name", "full_name", "problem_id", "uuid"];

#[derive(Debug)]
pub(crate) struct Row {
    pub(in crate::input) place: Place,
    /// Where it lies in its input. `text` starts there.
    pub(in crate::input) span: Range<u64>,
    pub(in crate::input) framing: Framing,
    /// As it is written, but for [`json::standard`].
    pub(super) text: String,
    pub(super) fields: Fields,
}

/// What parts a row from its neighbours.
#[derive(Clone, Copy, Debug)]
pub(in crate::input) enum Framing {
    /// A line ending, which is a part of the row.
    Lines,
    /// White space, and in an array a comma. This holds where the row before it ends.
    After(Option<u64>),
}

#[derive(Debug)]
pub(super) enum Fields {
    Json(json::Fields),
    Table { header: Arc<Header>, cells: Vec<Range<usize>> },
}

#[derive(Debug)]
pub(super) struct Header {
    pub names: Vec<String>,
    pub delimiter: u8,
}

impl Header {
    /// The columns of this name. Case counts only if some column has exactly that name.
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
    /// Where it is written in the row, with its quotes.
    pub span: Range<usize>,
    pub text: String,
}

/// The text of a table's cell.
pub(super) fn unquoted(cell: &str) -> String {
    let quoted = cell.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
    quoted.map_or_else(|| cell.to_owned(), |text| text.replace("\"\"", "\""))
}

impl Row {
    pub(super) fn of_json(
        text: Result<String, String>,
        place: Place,
        span: Range<u64>,
        framing: Framing,
    ) -> Result<Self> {
        let text = text.map_err(|cause| Error::new(cause).at(&place))?;
        let text = json::standard(&text).into_owned();
        match json::fields(&text, 0..text.len()) {
            Ok(fields) => Ok(Row { place, span, framing, text, fields: Fields::Json(fields) }),
            Err(error) => {
                let cause = error.to_string().replace("at line 1 column", "at byte");
                let row = if matches!(framing, Framing::Lines) { "line" } else { "row" };
                Err(Error::new(format!("this {row} is not one JSON value: {cause}")).at(&place))
            }
        }
    }

    /// The length of its text.
    pub(in crate::input) fn bytes(&self) -> usize {
        self.text.len()
    }

    pub(in crate::input) fn field_names(&self) -> Vec<&str> {
        match &self.fields {
            Fields::Json(fields) => fields.keys().map(String::as_str).collect(),
            Fields::Table { header, .. } => header.names.iter().map(String::as_str).collect(),
        }
    }

    /// How many fields have this name. A table may repeat one.
    pub(in crate::input) fn count(&self, field: &str) -> usize {
        match &self.fields {
            Fields::Json(fields) => usize::from(fields.contains_key(field)),
            Fields::Table { header, .. } => header.columns(field).count(),
        }
    }

    /// The texts of a field. In JSON, dots lead into nested objects, and the empty name means the
    /// row itself. `None` if there is no such field, or it holds something else.
    pub(in crate::input) fn cells(&self, field: &str) -> Option<Vec<Cell>> {
        let spans = match &self.fields {
            Fields::Json(fields) if fields.is_empty() => {
                json::strings(&self.text, 0..self.text.len(), field)?
            }
            Fields::Json(fields) => {
                let (span, rest) = json::step(fields, field)?;
                json::strings(&self.text, span, rest)?
            }
            Fields::Table { header, cells } => {
                let span = cells.get(header.columns(field).next()?)?.clone();
                return Some(vec![Cell { text: unquoted(&self.text[span.clone()]), span }]);
            }
        };
        let cell = |span: Range<usize>| {
            let text: Option<String> = serde_json::from_str(&self.text[span.clone()]).ok()?;
            Some(Cell { text: text.unwrap_or_default(), span })
        };
        spans.into_iter().map(cell).collect()
    }

    /// Where `cell` lies in the input, and how `text` is written there in the row's own style.
    pub(in crate::input) fn replacement(&self, cell: &Cell, text: &str) -> (Range<u64>, String) {
        let written = match &self.fields {
            Fields::Json(_) => json::quoted(text, self.text.is_ascii()),
            Fields::Table { header, .. } => {
                let is_special = |byte: u8| byte == header.delimiter || b"\"\r\n".contains(&byte);
                match self.text[cell.span.clone()].starts_with('"') || text.bytes().any(is_special)
                {
                    true => format!("\"{}\"", text.replace('"', "\"\"")),
                    false => text.to_owned(),
                }
            }
        };
        let [start, end] = [cell.span.start, cell.span.end].map(|at| self.span.start + at as u64);
        (start..end, written)
    }

    /// The text of a field that holds one string or number.
    pub(in crate::input) fn scalar(&self, field: &str) -> Option<String> {
        match &self.fields {
            Fields::Json(fields) => {
                match serde_json::from_str(&self.text[fields.get(field)?.clone()]).ok()? {
                    Value::String(text) => Some(text),
                    Value::Number(number) => Some(number.to_string()),
                    _ => None,
                }
            }
            Fields::Table { .. } => Some(self.cells(field)?.pop()?.text),
        }
    }

    pub(in crate::input) fn name(&self) -> Option<String> {
        let names = NAME_FIELDS.iter().filter_map(|field| self.scalar(field));
        names.map(|name| name.trim().to_owned()).find(|name| !name.is_empty())
    }
}
