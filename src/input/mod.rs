//! Turns streams of text into rules and goals, whatever their format, and writes them back.
//!
//! Reading only cuts a stream into [`Input`]s. Parsing them is left to the workers.

mod bundled;
mod corpus;
mod decode;
mod dependents;
mod format;
mod goal;
mod goals;
mod named;
mod project;
mod results;
mod rows;
mod rules;
#[cfg(feature = "python")]
mod texts;
mod write;
mod written;

pub(crate) use dependents::{Dependent, UsedTheorems};
pub(crate) use format::{Compression, extension, looks_like_data};
pub use goal::Input;
pub(crate) use goal::{Counterpart, InputItem};
pub use goals::Inputs;
pub(crate) use named::Extension;
pub(crate) use project::Loaded;
pub(crate) use results::SavedResults;
pub(crate) use rows::Row;
pub use rules::Rules;
#[cfg(feature = "python")]
pub(crate) use texts::Texts;
pub(crate) use write::{Change, Rewriter, is_input_error};
pub(crate) use written::{Edit, edited, merged};
