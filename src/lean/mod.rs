//! Lean 4 text: files, statements and printed proof states in, Lean's notation out.
//!
//! [`read`] cuts a stream into goals and runs its declarations, [`parse`] makes syntax of text,
//! [`elab`] makes terms of syntax, and [`print`] makes text of terms.

mod elab;
mod fault;
mod foreign;
mod goal;
mod ignore;
pub(crate) mod markdown;
mod modules;
mod parse;
mod print;
pub(crate) mod project;
mod read;
mod scope;
mod script;
mod source;
mod spelling;
mod state;
mod template;
mod theorem;
mod theorems;
mod translate;
mod universes;

pub(crate) use elab::{
    ASSUMED, Ambiguity, Case, Elaborated, Origin, Origins, Store, TypeSource, Unplaced,
};
pub(crate) use fault::excerpt;
pub(crate) use goal::{Detail, LeanGoal};
pub(crate) use modules::DeclarationKind;
pub(crate) use parse::names_in;
pub(crate) use parse::notation::{APPLICATION, MAX};
pub(crate) use parse::tactic::{Equation, Lift, Location, Proof, Tactic, Text};
pub(crate) use print::{Printer, Style};
pub(crate) use read::{
    Event, Library, Reader, Rows, Settings, Untagged, Uses, is_state, last_part, starts_command,
};
pub(crate) use source::Source;
pub(crate) use spelling::{escaped, lean_name};
pub(crate) use theorems::Theorems;
pub(crate) use universes::Level;
