//! Removes casts from Lean goals by equality saturation.

#[doc(hidden)]
pub mod baselines;
mod check;
#[doc(hidden)]
pub mod cli;
mod engine;
mod error;
mod input;
mod limits;
mod parallel;
mod proof;
mod report;
mod rewrite;
mod sample;
mod saturate;
mod session;
mod staged;
mod syntax;
mod tactic;
mod term;
mod theory;

pub use engine::{Engine, Options};
pub use error::Error;
pub use input::{Input, Inputs, Rules};
pub use proof::{Condition, Fact, Inference, Moment, ScriptStep, Step};
pub use report::normalized::{Normalized, NormalizedHypothesis, SkippedHypothesis, Status};
pub use report::proved::{ProofStatus, Proved};
pub use report::stuck::StuckCast;
pub use saturate::Limits;
pub use session::Session;
pub use theory::Label;
