//! Hash-consed terms that mirror the exchange format.
//!
//! A term is an atom or a list whose item 0 is its head, so a proof's path is a sequence of item
//! indices. Bound variables are de Bruijn indices. A binder keeps its name, which makes `==` finer
//! than equality of terms: compare with [`Terms::same`]. Take a term apart with [`Terms::view`].

mod binder;
pub(crate) mod constants;
#[allow(dead_code, reason = "the view names every part, also those that nothing reads yet")]
mod expr;
mod id;
mod numeral;
mod path;
mod shape;
mod snapshot;
mod store;
pub(crate) mod sym;

pub(crate) use binder::Binder;
pub(crate) use expr::{BigOp, BinaryOp, Expr, Relation, UnaryOp};
pub(crate) use id::{BODY, Term};
pub(crate) use path::Path;
pub(crate) use shape::{Cast, arity};
pub(crate) use snapshot::{Layers, Snapshot};
pub(crate) use store::{Items, Kind, Mark, Terms};
