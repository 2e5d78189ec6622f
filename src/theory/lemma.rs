//! Lemmas, as stated and as classified.

use std::fmt;
use std::ops::Deref;

use serde::{Deserialize, Serialize};

use super::view::{ModuleId, Site, View};
use crate::error::Place;
use crate::term::Term;

/// The role of a lemma in normalization.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Label {
    /// Removes casts from under a function or relation: `↑a < ↑b ↔ a < b`.
    Elim,
    /// Moves a cast through an operation: `↑(a + b) = ↑a + ↑b`.
    Move,
    /// Drops a cast at the root: `↑↑n = ↑n`.
    Squash,
}

impl Label {
    pub(crate) fn parse(word: &str) -> Option<Self> {
        [Self::Elim, Self::Move, Self::Squash].into_iter().find(|label| label.word() == word)
    }

    fn word(self) -> &'static str {
        match self {
            Self::Elim => "elim",
            Self::Move => "move",
            Self::Squash => "squash",
        }
    }
}

impl fmt::Display for Label {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.word())
    }
}

/// A lemma's position in its theory.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) struct LemmaId(pub(super) u32);

impl LemmaId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// `lhs = rhs` for all values of the variables that meet the instances and the conditions.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Statement {
    pub name: String,
    pub place: Place,
    /// Each variable with its type. The variable at position `i` is `Kind::Meta(i)`.
    pub vars: Vec<(Term, Term)>,
    /// The classes that must have instances, such as `CharZero ?R`.
    pub instances: Vec<Term>,
    /// The propositions that must hold, such as `?n ≤ ?m`.
    pub conditions: Vec<Term>,
    pub lhs: Term,
    pub rhs: Term,
    /// The label that the attribute gives, as in `@[norm_cast move]`.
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

/// A statement that a theory holds, with its label and its site.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Lemma {
    pub statement: Statement,
    /// `None` for a lemma that is ill-shaped or not tagged. No engine uses it unless it is named.
    pub label: Option<Label>,
    /// Where it is declared or tagged. A goal that sees this site may use it.
    pub site: Site,
    /// For a bundled lemma, the module in which the project has a theorem of the same name. Whether
    /// or not the project tags that theorem, the lemma remains as a *supplement*: see
    /// [`Lemma::is_visible`].
    pub restated_in: Option<ModuleId>,
}

impl Lemma {
    /// Whether a goal with this `view` may use it.
    ///
    /// A supplement needs no import, so that loading a project takes no lemma away. It is hidden
    /// only from the module that restates it and from earlier ones. Otherwise the theorem would
    /// prove itself.
    pub fn is_visible(&self, view: &View) -> bool {
        view.sees(self.site) || self.restated_in.is_some_and(|module| module < view.here.module)
    }
}

impl Deref for Lemma {
    type Target = Statement;

    fn deref(&self) -> &Statement {
        &self.statement
    }
}
