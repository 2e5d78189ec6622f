//! Tests statements on random values, in exact arithmetic with Lean's conventions.
//!
//! [`Assignment::random`] gives values to the variables of a goal, and [`Assignment::evaluate`] then
//! computes its terms. At `n = 0`, the natural number `n - 1` is 0, as in Lean. A term that cannot be
//! computed exactly, such as `√2`, has no value at all. So a counterexample is always a real one.
//!
//! Two searches are built on that. [`Sampler::test`] seeks a counterexample to a lemma, at each number
//! type that meets its instances. A [`ValueSearch`] proposes values that meet a statement's hypotheses.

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

use crate::term::{Kind, Term, Terms};

/// The name of a constant in lower case and without underscores, which is the same in Lean 3 and
/// Lean 4: `int.nat_abs` and `Int.natAbs` both give `int.natabs`.
fn plain_name(terms: &Terms, constant: Term) -> Option<String> {
    let name = terms.text(constant).chars().filter(|&c| c != '_');
    (terms.kind(constant) == Kind::Const).then(|| name.map(|c| c.to_ascii_lowercase()).collect())
}
