//! Results as plain data, and their rendering as text, JSON, CSV or HTML.

mod agreement;
pub(crate) mod bench;
pub(crate) mod compare;
mod csv;
pub(crate) mod dedupe;
mod height;
mod html;
pub(crate) mod labels;
pub(crate) mod lint;
pub(crate) mod listing;
mod marks;
pub(crate) mod normalized;
mod parts;
pub(crate) mod proved;
pub(crate) mod stuck;
mod uses;
