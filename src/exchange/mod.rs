//! The exchange format: fully elaborated terms, rules and goals as s-expressions.

mod edit;
mod forms;
mod print;
mod read;
mod stream;

pub(crate) use edit::with_term;
pub(crate) use forms::{declare, read_goal};
pub(crate) use print::{Names, as_written, binder_name, show, write};
pub(crate) use read::read_term;
pub(crate) use stream::{Form, FormKind, Forms};
