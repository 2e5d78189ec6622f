//! Removes casts from Lean goals by equality saturation.

mod check;
mod error;
mod limits;
mod proof;
mod rewrite;
mod sample;
mod saturate;
mod staged;
mod syntax;
mod term;
mod theory;

pub use error::Error;
pub use theory::Label;
