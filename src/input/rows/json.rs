//! Finds the strings in a row of JSON, together with the bytes where each is written.
//!
//! A row is never parsed into a tree and printed again, because that would change its spacing, its
//! escapes and its numbers. Writing back replaces the bytes of one string and copies the rest.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::ops::Range;

use serde_json::Value;
use serde_json::value::RawValue;

use super::path;

/// The deepest nesting of arrays in which strings are looked for.
const ARRAY_LEVELS: usize = 32;

/// For each field of an object, the bytes of its value.
pub(super) type FieldSpans = BTreeMap<String, Range<usize>>;

pub(in crate::input) fn is_json(text: &str) -> bool {
    serde_json::from_str::<&RawValue>(&standardized(text)).is_ok()
}

/// Tracks whether the bytes of a JSON text lie in a string.
#[derive(Default)]
pub(super) struct StringTracker {
    is_inside: bool,
    is_escaped: bool,
}

impl StringTracker {
    /// Takes the next byte, and says whether it belongs to a string. The quotes count as part of
    /// it.
    pub fn is_in_string(&mut self, byte: u8) -> bool {
        let was_inside = self.is_inside;
        self.is_inside ^= byte == b'"' && !self.is_escaped;
        self.is_escaped = was_inside && byte == b'\\' && !self.is_escaped;
        was_inside || self.is_inside
    }
}

/// Makes Python's JSON valid: each `NaN` or `Infinity` becomes an empty array, and a byte-order
/// mark becomes blanks. The replacements have the same length, so all offsets stay valid.
pub(super) fn standardized(text: &str) -> Cow<'_, str> {
    const WORDS: [(&str, &str); 4] =
        [("NaN", "[ ]"), ("-Infinity", "[       ]"), ("Infinity", "[      ]"), ("\u{feff}", "   ")];
    let mut standardized = Cow::Borrowed(text);
    if !WORDS.iter().any(|(word, _)| text.contains(word)) {
        return standardized;
    }
    let mut strings = StringTracker::default();
    for (at, byte) in text.bytes().enumerate() {
        if !strings.is_in_string(byte)
            && let Some((word, blank)) =
                WORDS.iter().find(|it| standardized.as_bytes()[at..].starts_with(it.0.as_bytes()))
        {
            standardized.to_mut().replace_range(at..at + word.len(), blank);
        }
    }
    standardized
}

/// `text` as a JSON string. With `as_ascii`, other characters are escaped, as Python does by
/// default.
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

/// The bytes of `row` that `value` was borrowed from.
fn span_of(value: &RawValue, row: &str) -> Range<usize> {
    let start = value.get().as_ptr().addr() - row.as_ptr().addr();
    start..start + value.get().len()
}

/// The fields of the value at `span`. A value that is not an object has none.
pub(super) fn fields(row: &str, span: Range<usize>) -> serde_json::Result<FieldSpans> {
    let text = &row[span];
    if !text.trim_start().starts_with('{') {
        return serde_json::from_str::<&RawValue>(text).map(|_| FieldSpans::new());
    }
    let fields: BTreeMap<String, &RawValue> = serde_json::from_str(text)?;
    Ok(fields.into_iter().map(|(key, value)| (key, span_of(value, row))).collect())
}

/// The field that a dotted `path` starts with, and the rest of the path.
pub(super) fn step<'p>(fields: &FieldSpans, path: &'p str) -> Option<(Range<usize>, &'p str)> {
    let whole = fields.contains_key(path).then_some((path, ""));
    let (first, rest) = whole.or(path.split_once('.'))?;
    Some((fields.get(first)?.clone(), rest))
}

/// Finds the strings at a dotted `path` under the value at `span`, going through every item of any
/// array on the way.
///
/// A `null` counts as a string. An item that lacks the field gets an empty range, so that positions
/// in different fields stay aligned. Returns `None` if all items lack the field, or if the path
/// leads to something other than strings.
pub(super) fn strings(row: &str, span: Range<usize>, path: &str) -> Option<Vec<Range<usize>>> {
    let mut found = Vec::new();
    let mut open = vec![(span, path, 0)];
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
