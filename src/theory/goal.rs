//! Goals: a term in a local context.

use crate::term::Term;

/// A named proposition that a goal may assume.
#[derive(Clone, Debug)]
pub(crate) struct Hypothesis {
    pub name: String,
    pub proposition: Term,
}

/// A term to normalize, with all that it may assume. Its terms live in a worker's store.
#[derive(Clone, Debug)]
pub(crate) struct Goal {
    pub id: String,
    /// Each variable, a `Kind::Local`, with its type.
    pub vars: Vec<(Term, Term)>,
    pub instances: Vec<Term>,
    pub hyps: Vec<Hypothesis>,
    pub term: Term,
    /// The type of the term given to `exact_mod_cast`.
    pub from: Option<Term>,
}

/// The answers of Lean that came with a goal. They are no part of [`Goal`], so no engine can read
/// them.
#[derive(Clone, Debug, Default)]
pub(crate) struct Recorded {
    /// The term after passes 1 to 3.
    pub passes: [Option<Term>; 3],
    pub normal: Option<Term>,
}
