//! The exchange format: fully elaborated terms, rules and goals as s-expressions.
//!
//! Every type is written out, so nothing has to be inferred. The goal `(m n : ℕ) : (m : ℤ) < n` is:
//!
//! ```text
//! (goal example (vars (m ℕ) (n ℕ)) (term (< ℤ (↑ ℕ ℤ m) (↑ ℕ ℤ n))))
//! ```
//!
//! [`stream`] cuts a file into such top-level *forms*, [`forms`] reads their sections, [`read`]
//! makes terms of s-expressions, and [`print`](mod@print) writes terms back.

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
