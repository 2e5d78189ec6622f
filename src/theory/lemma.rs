//! Lemmas, as stated and as classified.

use std::ops::Deref;

use super::Label;
use crate::error::Place;
use crate::term::Term;

/// A lemma's position in its theory.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct LemmaId(pub(super) u32);

impl LemmaId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// `lhs = rhs` for all values of the variables that meet the instances and the conditions.
#[derive(Clone, Debug)]
pub(crate) struct Statement {
    pub name: String,
    pub place: Place,
    /// Each variable with its type. The variable at position `i` is `Kind::Meta(i)`.
    pub vars: Vec<(Term, Term)>,
    pub instances: Vec<Term>,
    pub conditions: Vec<Term>,
    pub lhs: Term,
    pub rhs: Term,
    pub label_override: Option<Label>,
    pub priority: u32,
}

impl Statement {
    pub const DEFAULT_PRIORITY: u32 = 1000;

    /// The side that is matched and the side that replaces it.
    pub fn sides(&self, reverse: bool) -> (Term, Term) {
        if reverse { (self.rhs, self.lhs) } else { (self.lhs, self.rhs) }
    }
}

/// A statement of a theory.
#[derive(Clone, Debug)]
pub(crate) struct Lemma {
    pub statement: Statement,
    /// `None` for a lemma that is ill-shaped or not tagged. No engine uses it unless it is named.
    pub label: Option<Label>,
}

impl Deref for Lemma {
    type Target = Statement;

    fn deref(&self) -> &Statement {
        &self.statement
    }
}
