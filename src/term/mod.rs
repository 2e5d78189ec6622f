//! Hash-consed terms that mirror the exchange format.
//!
//! A term is an *atom*, or a *list* of *items* whose item 0 is its *head*. Types are explicit, so
//! `↑n + 1` in `ℤ` is this list of four items:
//!
//! ```text
//! (+ ℤ (↑ ℕ ℤ n) (# 1 ℤ))
//! ```
//!
//! The head and the type `ℤ` are *fixed*: no rule rewrites them. The other items are *operands*.
//! The term with a hole for each operand, `(+ ℤ _ _)`, is its *skeleton*. A proof names a subterm
//! by a [`Path`] of item indices, such as `[2, 3]` for `n`. Other code should take a term apart
//! with [`Terms::view`].
//!
//! A [`Term`] is an index into a store, [`Terms`]. Bound variables are de Bruijn indices. A binder
//! also keeps its variable's name for printing, so `==` tells `λ x, x` from `λ y, y`. Compare terms
//! with [`Terms::same`], which does not.

mod binder;
pub(crate) mod constants;
#[allow(dead_code, reason = "the view names every part, also those that nothing reads yet")]
mod expr;
mod id;
pub(crate) mod item;
mod numeral;
mod path;
mod snapshot;
mod store;
mod structure;
pub(crate) mod sym;

pub(crate) use binder::Binder;
pub(crate) use expr::{BigOp, BinaryOp, Expr, Relation, UnaryOp};
pub(crate) use id::{BODY, Term};
pub(crate) use path::Path;
pub(crate) use snapshot::{Layers, Snapshot};
pub(crate) use store::{Items, Kind, Mark, Terms};
pub(crate) use structure::{Cast, arity};
