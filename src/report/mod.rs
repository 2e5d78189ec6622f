//! Renders results as text, CSV or HTML. Nothing here prints or writes a file: `cli` does that.

pub(crate) mod audit;
pub(crate) mod bench;
pub(crate) mod compare;
mod csv;
pub(crate) mod diff;
pub(crate) mod dot;
mod html;
pub(crate) mod listing;
mod marks;
mod proved;

/// Puts `note:` before a remark on a goal, unless it starts with `assumed:` already.
pub(crate) fn labelled(note: &str) -> String {
    if note.starts_with(crate::lean::ASSUMED) { note.to_owned() } else { format!("note: {note}") }
}
