//! The tests of the library and the command, as one binary, which links once.

mod bounds;
mod command;
mod engines;
mod exchange;
mod formats;
mod proofs;
mod properties;
mod support;
