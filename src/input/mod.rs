//! Turns streams of text into rules and goals, whatever their format, and writes them back.
//!
//! Reading only cuts a stream into [`Input`]s. Parsing them is left to the workers.

mod bundled;
mod corpus;
mod decode;
mod format;
mod goal;
mod goals;
mod named;
mod results;
mod rows;
mod rules;
mod write;

pub(crate) use format::extension;
pub(crate) use goal::Entry;
pub use goal::Input;
pub use goals::Inputs;
pub(crate) use named::Extension;
pub(crate) use results::SavedResults;
pub use rules::Rules;
pub(crate) use write::{Change, Rewriter};
