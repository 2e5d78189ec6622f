//! Tests statements on random values, in exact arithmetic.
//!
//! [`Sampler::test`] seeks a counterexample to a lemma. [`Assignment::random`] and
//! [`Assignment::evaluate`] give a goal's terms a value. Whatever cannot be computed exactly has no
//! value, so a counterexample is always a real one. A [`ValueSearch`] proposes values that meet a
//! statement's hypotheses.

mod arithmetic;
mod domain;
mod estimate;
mod evaluate;
mod functions;
mod junk;
mod random;
mod refute;
mod search;
#[cfg(test)]
mod tests;
mod value;

pub(crate) use evaluate::Assignment;
pub(crate) use junk::{Junk, Semantics, Trace};
pub(crate) use refute::{Counterexample, Sampler, Verdict};
pub(crate) use search::ValueSearch;
pub(crate) use value::Value;

/// A name as Lean 3 and Lean 4 both spell it: `int.nat_abs` and `Int.natAbs` are `int.natabs`.
fn plain_name(terms: &crate::term::Terms, constant: crate::term::Term) -> Option<String> {
    let name = terms.text(constant).chars().filter(|&c| c != '_');
    (terms.kind(constant) == crate::term::Kind::Const)
        .then(|| name.map(|c| c.to_ascii_lowercase()).collect())
}
