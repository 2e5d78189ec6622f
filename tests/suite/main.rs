//! The tests of the library and the command, as one binary, which links once.

mod bench;
mod bounds;
mod command;
mod compare;
mod dedupe;
mod engines;
mod exchange;
mod formats;
mod lean;
mod lean_bounded;
mod lean_corners;
mod lean_round_trip;
mod lint;
mod proofs;
mod properties;
mod prove;
mod rules;
mod support;
mod why;
