//! Removes casts from Lean goals by equality saturation.

mod error;
mod limits;
mod sample;
mod syntax;
mod term;
mod theory;

pub use error::Error;
pub use theory::Label;
