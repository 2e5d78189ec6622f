//! Text to terms, and terms to text.

pub(crate) mod exchange;
pub(crate) mod lean;
