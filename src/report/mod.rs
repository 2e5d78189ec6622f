//! Renders results as text, CSV or HTML. It runs no engine.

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

/// A note on a goal, with its kind before it.
pub(crate) fn labelled(note: &str) -> String {
    if note.starts_with(crate::lean::ASSUMED) { note.to_owned() } else { format!("note: {note}") }
}
