//! Renders results as text, CSV or HTML. It runs no engine.

pub(crate) mod bench;
pub(crate) mod compare;
mod csv;
mod html;
pub(crate) mod listing;
mod marks;
mod proved;
