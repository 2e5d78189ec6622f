//! Lean 4 text: files, statements and printed proof states in, Lean's notation out.
//!
//! [`read`] cuts a stream into goals and runs its declarations, [`parse`] makes syntax of text,
//! [`elab`] makes terms of syntax, and [`print`] makes text of terms.

mod elab;
mod fault;
mod goal;
mod migrate;
mod parse;
mod print;
mod read;
mod scope;
mod script;
mod spelling;
mod template;

pub(crate) use elab::{
    ASSUMED, Ambiguity, Case, Elaborated, Origin, Origins, Store, TypeSource, Unplaced,
};
pub(crate) use fault::excerpt;
pub(crate) use goal::{Detail, LeanGoal, Source};
pub(crate) use migrate::as_in_0_1;
pub(crate) use parse::names_in;
pub(crate) use parse::notation::{APPLICATION, MAX};
pub(crate) use parse::tactic::{Equation, Lift, Location, Proof, Tactic, Text};
pub(crate) use print::{Printer, Style};
pub(crate) use read::{Event, Library, Reader, Rows, Settings, Theorems, Untagged, starts_command};
pub(crate) use spelling::{escaped, lean_name};
