//! What the reader asks of a project, and what it tells one.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::elab::SecondInstance;
use super::parse::ast::Header;
use super::parse::declared::Notation;
use super::scope::Scope;
use super::theorem::{Derivation, Theorem};
use crate::error::Error;
use crate::limits;
use crate::term::Term;
use crate::theory::{Site, Theory, View};

/// The modules that text can import.
pub(crate) trait Modules: std::fmt::Debug + Send + Sync {
    /// Where text with this header starts. Text without imports sees the whole project.
    fn open(&self, theory: &Arc<Theory>, header: &Header) -> Opened;

    /// Where the module starts that has exactly this text, with the changes that it records.
    fn open_module(&self, theory: &Arc<Theory>, text: &[u8]) -> Option<(Opened, Vec<Recorded>)>;

    /// The bytes of the longest module.
    fn longest(&self) -> usize;

    /// `None` if no module has a theorem of this full name. Else the one in `view`, if one is, and
    /// whether it is protected.
    fn theorem(self: Arc<Self>, name: &str, view: &View) -> Option<Option<(Arc<Theorem>, bool)>>;
}

/// All that text gets from its imports.
#[derive(Clone, Debug)]
pub(crate) struct Opened {
    pub theory: Arc<Theory>,
    pub scope: Arc<Scope>,
    /// What there is to tell each goal about them.
    pub note: Option<String>,
}

/// For how long a change to the scope is in force.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Lasting {
    /// To the end of the file, and in those that import it.
    File,
    Section,
    /// Wherever this namespace is open.
    Namespace(String),
}

/// A change to the scope that takes the declarations before it to work out.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) enum Change {
    Notation(Arc<Notation>),
    /// An instance, with the premise that it has if it is local. It may be a second one.
    Instance {
        marker: Option<Term>,
        rival: Option<SecondInstance>,
        text: String,
    },
    /// A `local` tag, with the marker that its rule has as a premise.
    LocalRule(Term),
    /// A local instance or a macro of which nothing is known, and what is taken for granted about it.
    Doubt {
        name: String,
        guess: String,
    },
    /// A theorem that comes from the one called `source`, or else from the command's own structure.
    Theorem {
        name: String,
        protected: bool,
        source: Option<String>,
        derivation: Option<Derivation>,
    },
}

impl Change {
    pub fn apply(&self, scope: &mut Scope) {
        match self {
            Change::Notation(notation) => scope.add_notation(notation),
            Change::Instance { marker, rival, text } => {
                scope.local_instances.extend(marker);
                scope.second_instances.extend(rival.clone());
                scope.depend_on(text);
            }
            Change::LocalRule(marker) => scope.local_instances.push(*marker),
            Change::Doubt { name, guess } => {
                scope.guesses.truncate(limits::NOTES);
                scope.guesses.push(guess.clone());
                scope.depend_on(name);
            }
            Change::Theorem { .. } => {}
        }
    }
}

/// A change that a module makes. With these, it can be read again without its declarations.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Recorded {
    pub site: Site,
    pub lasting: Lasting,
    pub change: Change,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum DeclarationKind {
    Definition,
    Instance,
    TaggedLemma,
}

/// What indexing a module gives, beside its additions to the theory.
#[derive(Default)]
pub(crate) struct Summary {
    /// Each theorem's full name and site.
    pub theorems: Vec<(String, Site)>,
    pub changes: Vec<Recorded>,
    /// How each of its other declarations was read.
    pub outcomes: Vec<(DeclarationKind, Result<(), Error>)>,
}
