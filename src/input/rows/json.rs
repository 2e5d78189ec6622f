//! Finds the strings in a row of JSON, with the bytes where each is written.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::ops::Range;

use serde_json::Value;
use serde_json::value::RawValue;

use super::path;

/// Arrays within arrays that a field's strings may lie in.
const ARRAY_LEVELS: usize = 32;

/// Where the values of an object's fields are written.
pub(super) type Fields = BTreeMap<String, Range<usize>>;

pub(in crate::input) fn is_json(text: &str) -> bool {
    serde_json::from_str::<&RawValue>(&standard(text)).is_ok()
}

/// Tracks whether the bytes of a JSON text lie in a string.
#[derive(Default)]
pub(super) struct Strings {
    is_inside: bool,
    is_escaped: bool,
}

impl Strings {
    /// Takes the next byte, and says whether it belongs to a string, as its quotes do.
    pub fn hold(&mut self, byte: u8) -> bool {
        let was_inside = self.is_inside;
        self.is_inside ^= byte == b'"' && !self.is_escaped;
        self.is_escaped = was_inside && byte == b'\\' && !self.is_escaped;
        was_inside || self.is_inside
    }
}

/// `text` with blanks for a byte-order mark, and an empty array for each `NaN` or `Infinity` that
/// Python wrote. All else stays at its offset.
pub(super) fn standard(text: &str) -> Cow<'_, str> {
    const WORDS: [(&str, &str); 4] =
        [("NaN", "[ ]"), ("-Infinity", "[       ]"), ("Infinity", "[      ]"), ("\u{feff}", "   ")];
    let mut standard = Cow::Borrowed(text);
    if !WORDS.iter().any(|(word, _)| text.contains(word)) {
        return standard;
    }
    let mut strings = Strings::default();
    for (at, byte) in text.bytes().enumerate() {
        if !strings.hold(byte)
            && let Some((word, blank)) =
                WORDS.iter().find(|it| standard.as_bytes()[at..].starts_with(it.0.as_bytes()))
        {
            standard.to_mut().replace_range(at..at + word.len(), blank);
        }
    }
    standard
}

/// `text` as a JSON string. With `as_ascii`, other characters are escaped, as Python does by default.
pub(super) fn quoted(text: &str, as_ascii: bool) -> String {
    let mut quoted = String::new();
    for character in Value::from(text).to_string().chars() {
        if character.is_ascii() || !as_ascii {
            quoted.push(character);
        } else {
            quoted.extend(
                character.encode_utf16(&mut [0; 2]).iter().map(|it| format!("\\u{it:04x}")),
            );
        }
    }
    quoted
}

fn span_of(value: &RawValue, row: &str) -> Range<usize> {
    let start = value.get().as_ptr().addr() - row.as_ptr().addr();
    start..start + value.get().len()
}

/// The fields of the value at `span`: none, unless it is an object.
pub(super) fn fields(row: &str, span: Range<usize>) -> serde_json::Result<Fields> {
    let text = &row[span];
    if !text.trim_start().starts_with('{') {
        return serde_json::from_str::<&RawValue>(text).map(|_| Fields::new());
    }
    let fields: BTreeMap<String, &RawValue> = serde_json::from_str(text)?;
    Ok(fields.into_iter().map(|(key, value)| (key, span_of(value, row))).collect())
}

/// The field that a dotted `path` starts with, and the rest of the path.
pub(super) fn step<'p>(fields: &Fields, path: &'p str) -> Option<(Range<usize>, &'p str)> {
    let whole = fields.contains_key(path).then_some((path, ""));
    let (first, rest) = whole.or(path.split_once('.'))?;
    Some((fields.get(first)?.clone(), rest))
}

/// Where the strings at a dotted `path` under the value at `span` are, through any arrays on the
/// way. `null` counts as one, and an item that lacks the field has an empty range. `None` if all
/// items lack it, or anything else is there.
pub(super) fn strings(row: &str, span: Range<usize>, path: &str) -> Option<Vec<Range<usize>>> {
    let (mut found, mut open) = (Vec::new(), vec![(span, path, 0)]);
    while let Some((span, path, level)) = open.pop() {
        let text = row[span.clone()].trim();
        match text.as_bytes().first()? {
            b'n' => found.push(span),
            b'"' if path.is_empty() => found.push(span_of(serde_json::from_str(text).ok()?, row)),
            b'[' if level < ARRAY_LEVELS => {
                let items: Vec<&RawValue> = serde_json::from_str(text).ok()?;
                let (items, rest) = match path::index(path, items.len()) {
                    Some((index, rest)) => (items.get(index..=index)?, rest),
                    None => (&items[..], path),
                };
                open.extend(items.iter().rev().map(|item| (span_of(item, row), rest, level + 1)));
            }
            b'{' if !path.is_empty() => match step(&fields(row, span).ok()?, path) {
                Some((inner, rest)) => open.push((inner, rest, level)),
                None => found.push(0..0),
            },
            _ => return None,
        }
    }
    (found.is_empty() || found.iter().any(|span| !span.is_empty())).then_some(found)
}

/// Every string of a row, with the name of the innermost field that holds it.
pub(super) fn named_strings(row: &str) -> Vec<(String, String)> {
    let mut open = vec![(String::new(), serde_json::from_str(row).unwrap_or_default())];
    let mut found = Vec::new();
    while let Some((name, value)) = open.pop() {
        match value {
            Value::String(text) => found.push((name, text)),
            Value::Array(items) => open.extend(items.into_iter().map(|it| (name.clone(), it))),
            Value::Object(fields) => open.extend(fields),
            _ => {}
        }
    }
    found
}
