//! Results as plain data, and their rendering as text, JSON, CSV or HTML.

pub(crate) mod labels;
pub(crate) mod lint;
pub(crate) mod listing;
pub(crate) mod normalized;
pub(crate) mod proved;
pub(crate) mod stuck;
