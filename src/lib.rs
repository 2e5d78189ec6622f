//! Removes casts from Lean goals by equality saturation, as Lean's `norm_cast` does or better.
//!
//! [`Rules`] hold the lemmas and read goals. A [`Session`] takes one goal at a time.
//!
//! ```
//! use uncast::{Options, Rules, Session};
//!
//! let text = "theorem small (m n : ℕ) : ↑m + ↑n < (10 : ℤ) := sorry";
//! let (rules, mut session) = (Rules::bundled(), Session::new());
//! let goal = rules.goals("Small.lean", text.as_bytes()).next().unwrap();
//!
//! let mut options = Options::default();
//! options.proof = true;
//! let result = session.normalize(&goal, &options);
//! assert_eq!(result.text.as_deref(), Some("m + n < 10"));
//!
//! // A result serializes to the command's JSON, which the checker replays without any engine.
//! session.check(&goal, &serde_json::to_string(&result)?)?;
//!
//! let lemmas: Vec<_> = result.proof.unwrap().into_iter().map(|step| step.lemma).collect();
//! assert_eq!(lemmas, ["Nat.cast_ofNat", "Nat.cast_add", "Nat.cast_lt"]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Goals can be sent to other threads. Give each thread a session of its own, and keep it: its
//! caches make later goals several times faster.
//!
//! ```
//! use rayon::prelude::*;
//! use uncast::{Options, Rules, Session, Status};
//!
//! let mut rules = Rules::empty();
//! let lemma = "(lemma cast_lt (lhs (< ℤ (↑ ℕ ℤ ?m) (↑ ℕ ℤ ?n))) (rhs (< ℕ ?m ?n)))";
//! rules.load("rules.sexp", lemma.as_bytes())?;
//!
//! let text = "(goal good (term (< ℤ (↑ ℕ ℤ i) (↑ ℕ ℤ j))))\n(goal bad (term (# ten ℕ)))";
//! let goals: Vec<_> = rules.goals("goals.sexp", text.as_bytes()).collect();
//! let normalize = |session: &mut Session, goal| session.normalize(goal, &Options::default());
//! let results: Vec<_> = goals.par_iter().map_init(Session::new, normalize).collect();
//!
//! assert_eq!(results[0].normal.as_deref(), Some("(< ℕ i j)"));
//! assert_eq!(results[1].status, Status::Error);
//! assert_eq!(results[1].error.as_ref().unwrap().line(), Some(2));
//! # Ok::<(), uncast::Error>(())
//! ```

mod adapters;
mod analysis;
mod arith;
mod audit;
#[doc(hidden)]
pub mod baselines;
mod check;
#[doc(hidden)]
pub mod cli;
pub mod egraph;
mod engine;
mod error;
mod exchange;
#[cfg(test)]
mod forgery;
mod input;
mod lean;
mod limits;
mod lines;
mod migrate;
mod proof;
#[cfg(feature = "python")]
mod python;
mod report;
mod rewrite;
mod sample;
mod saturate;
mod session;
mod staged;
mod stuck;
mod tactic;
mod term;
mod theory;

pub use audit::{Finding, FindingKind, Severity};
pub use engine::{Engine, NumberType, Options};
pub use error::Error;
pub use input::{Input, Inputs, Rules};
pub use proof::{Condition, Deduction, Fact, Inference, Moment, Premise, ScriptStep, Step};
pub use saturate::Limits;
pub use session::Session;
pub use session::audited::{Audited, audit};
pub use session::normalized::{Normalized, NormalizedHypothesis, SkippedHypothesis, Status};
pub use session::proved::{ProofStatus, Proved};
pub use stuck::StuckCast;
pub use theory::Label;

/// Runs the manual's Rust example as a doctest.
#[cfg(doctest)]
#[doc = include_str!("../docs/python.md")]
struct Manual;
