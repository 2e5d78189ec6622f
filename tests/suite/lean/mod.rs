//! Reading and printing Lean text.

mod bounded;
mod corners;
mod reading;
mod round_trip;
