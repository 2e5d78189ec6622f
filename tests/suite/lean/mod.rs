//! Reading and printing Lean text.

mod bounded;
mod corners;
mod derived;
mod elaboration;
mod mutation;
mod project;
mod reading;
mod round_trip;
