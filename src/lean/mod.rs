//! Lean 4 text: files, statements and printed proof states in, Lean's notation out.
//!
//! [`read`] cuts a stream into goals and runs its declarations. Each goal stays text, a
//! [`LeanGoal`], until a worker takes it. Then [`parse`] makes syntax of the text, [`elab`] makes
//! terms of the syntax, and in the end [`print`](mod@print) makes text of the resulting terms.
//!
//! The reader knows only a part of Lean. A subterm that it does not understand is *opaque*: it is
//! held as its text, no rule applies to it, and it is printed back as it was written.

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
