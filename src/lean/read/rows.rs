//! Corpora of JSON rows, each with Lean text in one of its fields.

use std::io::Cursor;
use std::sync::Arc;

use serde_json::Value;

use super::file::File;
use super::lines::{Line, Lines};
use super::{Event, Setting};
use crate::error::{Error, Place, Result, refuse};
use crate::lean::elab::Dialect;

/// The fields that hold the text in well-known corpora.
const TEXT_FIELDS: [&str; 5] = ["state_before", "goal", "formal_statement", "state", "statement"];
const NAME_FIELDS: [&str; 3] = ["id", "name", "full_name"];

pub struct Rows {
    setting: Setting,
    field: Option<Arc<str>>,
    /// The last `header` seen, with what it declares and opens. Most corpora have only one.
    header: Option<(String, Setting)>,
}

/// The strings at a dotted `path`, through any arrays on the way.
fn strings_at<'v>(value: &'v Value, path: &str, found: &mut Vec<&'v str>) -> bool {
    match value {
        Value::Array(items) => items.iter().all(|item| strings_at(item, path, found)),
        Value::String(text) if path.is_empty() => {
            found.push(text);
            true
        }
        Value::Object(fields) if !path.is_empty() => {
            let whole = fields.contains_key(path).then_some((path, ""));
            let (first, rest) = whole.or(path.split_once('.')).unwrap_or((path, ""));
            fields.get(first).is_some_and(|inner| strings_at(inner, rest, found))
        }
        _ => false,
    }
}

fn name_of(row: &Value) -> Option<String> {
    NAME_FIELDS.iter().find_map(|field| match row.get(field)? {
        Value::String(name) if !name.trim().is_empty() => Some(name.trim().to_owned()),
        Value::Number(number) => Some(number.to_string()),
        _ => None,
    })
}

impl Rows {
    pub fn new(setting: Setting, field: Option<Arc<str>>) -> Self {
        Rows { setting, field, header: None }
    }

    pub fn goals(&mut self, Line { text, place, fault }: Line) -> Vec<Event> {
        let refused =
            |name, error: Error| vec![Event::Unreadable(name, place.clone(), error.at(&place))];
        let row = match (fault, serde_json::from_str(text.trim_start_matches('\u{feff}'))) {
            (Some(cause), _) => return refused(None, Error::new(cause)),
            _ if text.trim().is_empty() => return Vec::new(),
            _ if text.contains('\u{fffd}') => {
                return refused(None, Error::new("this line is not UTF-8; save the file as UTF-8"));
            }
            (_, Err(_)) if text.trim_start().starts_with('[') => {
                let cause = "this is a JSON array, not one row a line; `jq -c '.[]'` converts it";
                return refused(None, Error::new(cause));
            }
            (_, Ok(row)) => row,
            (_, Err(error)) => {
                let cause = error.to_string().replace("at line 1 column", "at byte");
                return refused(
                    None,
                    Error::new(format!("this line is not one JSON value: {cause}")),
                );
            }
        };
        let (name, setting) = (name_of(&row), self.setting_of(&row, &place));
        let texts = match self.texts(&row) {
            Ok(texts) => texts,
            Err(error) => return refused(name, error),
        };
        let read = |text: &str| setting.clone().text(text.to_owned(), &place, false);
        let mut events: Vec<Event> = texts.into_iter().flat_map(read).collect();
        let several = events.len() > 1;
        for (event, number) in events.iter_mut().zip(1..) {
            let (own, is_case) = match event {
                Event::Goal(goal, _) => (&mut goal.name, goal.dialect == Dialect::Printed),
                Event::Unreadable(own, ..) => (own, false),
            };
            // A theorem keeps its own name, unless it is the row's only one.
            if own.is_none() || is_case || name.is_some() && !several {
                let name = name.clone().or_else(|| several.then(|| place.to_string()));
                *own = name.map(|name| if several { format!("{name}#{number}") } else { name });
            }
        }
        events
    }

    fn texts<'v>(&self, row: &'v Value) -> Result<Vec<&'v str>> {
        let mut usual = TEXT_FIELDS.into_iter().filter(|field| row.get(field).is_some());
        let field = match (self.field.as_deref(), usual.next(), usual.next()) {
            (Some(field), ..) | (None, Some(field), None) => Some(field),
            _ => row.is_string().then_some(""),
        };
        let mut found = Vec::new();
        if field.is_some_and(|field| strings_at(row, field, &mut found)) {
            return Ok(found);
        }
        let keys = row.as_object().into_iter().flatten().map(|(key, _)| format!("{key:.40}"));
        let keys = keys.take(20).collect::<Vec<_>>().join(", ");
        match field {
            Some(field) => {
                refuse!("this row has no text in the field `{field}`; its fields are: {keys}")
            }
            None => refuse!(
                "name the field that holds the Lean text with `--field`; this row has: {keys}"
            ),
        }
    }

    /// What holds for a row after its `header`, the start of the file that it comes from.
    fn setting_of(&mut self, row: &Value, place: &Place) -> Setting {
        let Some(header) = row.get("header").and_then(Value::as_str) else {
            return self.setting.clone();
        };
        let known = self.header.take().filter(|(known, _)| known == header);
        let (_, setting) = self.header.insert(known.unwrap_or_else(|| {
            let lines = Lines::new(Box::new(Cursor::new(header)), place.clone(), false);
            let mut file = File::of_goals(
                Setting { dialect: Dialect::Theorem, ..self.setting.clone() },
                lines,
            );
            file.by_ref().for_each(drop);
            (header.to_owned(), file.setting)
        }));
        setting.clone()
    }
}
