//! The interface between the reader of single files and a project of many modules.
//!
//! While a module is indexed, the reader fills in a [`ModuleSummary`] for the project. When a file has
//! imports, the reader asks the project for them through [`Modules`].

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
    fn open(&self, theory: &Arc<Theory>, header: &Header) -> FileStart;

    /// If a module has exactly this text: where it starts, and the changes that it makes to its scope.
    fn open_module(
        &self,
        theory: &Arc<Theory>,
        text: &[u8],
    ) -> Option<(FileStart, Vec<RecordedChange>)>;

    /// The length in bytes of the longest module. No longer text can be a module.
    fn longest(&self) -> usize;

    /// The theorem of this full name, and whether it is protected. The answer is `None` if no module
    /// declares the name, and `Some(None)` if only modules outside `view` do.
    fn theorem(self: Arc<Self>, name: &str, view: &View) -> Option<Option<(Arc<Theorem>, bool)>>;
}

/// What a file starts with, once its imports are followed.
#[derive(Clone, Debug)]
pub(crate) struct FileStart {
    pub theory: Arc<Theory>,
    pub scope: Arc<Scope>,
    /// A remark for each goal of the file, such as that an import was not found.
    pub note: Option<String>,
}

/// For how long a change to the scope is in force.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum InForce {
    /// To the end of the file, and in those that import it.
    File,
    Section,
    /// Wherever this namespace is open.
    Namespace(String),
}

/// A change to the scope that cannot be worked out from a command's text alone, as `open` can.
/// It needs the theory with the declarations before it.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) enum ScopeChange {
    Notation(Arc<Notation>),
    /// An instance that is local, and so has a `marker` as a premise, or that gives a second meaning
    /// to an operation. `text` is its command.
    Instance {
        marker: Option<Term>,
        second_instance: Option<SecondInstance>,
        text: String,
    },
    /// A `local` tag, with the marker that its rule has as a premise.
    LocalRule(Term),
    /// A local instance or a macro that was not understood, with the sentence that says what is assumed.
    Guess {
        name: String,
        guess: String,
    },
    /// A theorem that is derived from the theorem called `source`. Without a source, it is a field
    /// of the structure that the command declares.
    Theorem {
        name: String,
        protected: bool,
        source: Option<String>,
        derivation: Option<Derivation>,
    },
}

impl ScopeChange {
    pub fn apply(&self, scope: &mut Scope) {
        match self {
            ScopeChange::Notation(notation) => scope.add_notation(notation),
            ScopeChange::Instance { marker, second_instance, text } => {
                scope.local_instances.extend(marker);
                scope.second_instances.extend(second_instance.clone());
                scope.depend_on(text);
            }
            ScopeChange::LocalRule(marker) => scope.local_instances.push(*marker),
            ScopeChange::Guess { name, guess } => {
                scope.guesses.truncate(limits::NOTES);
                scope.guesses.push(guess.clone());
                scope.depend_on(name);
            }
            ScopeChange::Theorem { .. } => {}
        }
    }
}

/// A change that a module makes to its scope. The index stores these, so that the module can be read
/// again without elaborating its declarations.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct RecordedChange {
    pub site: Site,
    pub in_force: InForce,
    pub change: ScopeChange,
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
pub(crate) struct ModuleSummary {
    /// Each theorem's full name and site.
    pub theorems: Vec<(String, Site)>,
    pub changes: Vec<RecordedChange>,
    /// For each definition, instance and tagged lemma, whether it was read or why it was not.
    pub outcomes: Vec<(DeclarationKind, Result<(), Error>)>,
}
