//! Turns files and texts into rules and goals, whatever their format, and writes them back.
//!
//! A file such as `train.jsonl.gz` passes through these steps:
//!
//! 1. `decode` decompresses it and converts it to UTF-8.
//! 2. `format` decides that it holds JSON lines.
//! 3. `rows` cuts it into rows, and `corpus` finds the Lean text in each row.
//! 4. `goals` hands out an [`Input`] for each goal in that text.
//!
//! An [`Input`] is not parsed yet, because parsing is the expensive part and is left to the worker
//! threads. It remembers where its text stands (`original`), so that `write` can later copy the
//! file with that text changed.

mod bundled;
mod corpus;
mod decode;
mod dependents;
mod format;
mod goal;
mod goals;
mod opaque;
mod original;
mod project;
mod results;
mod rows;
mod rules;
#[cfg(feature = "python")]
mod texts;
mod untagged;
mod write;

pub(crate) use dependents::{Dependent, UsedTheorems};
pub(crate) use format::{Compression, extension, looks_like_data};
pub use goal::Input;
pub(crate) use goal::{Counterpart, InputItem};
pub use goals::Inputs;
pub(crate) use opaque::OpaqueGoals;
pub(crate) use original::{Edit, edited, merged};
pub(crate) use project::Loaded;
pub(crate) use results::SavedResults;
pub(crate) use rows::Row;
pub use rules::Rules;
#[cfg(feature = "python")]
pub(crate) use texts::Texts;
pub(crate) use untagged::ExtendedTheory;
pub(crate) use write::{Change, Rewriter, is_input_error};
