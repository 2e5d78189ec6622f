//! What a caller asks of an engine.

use crate::rewrite::Workspace;
use crate::saturate::Limits;
use crate::term::{Term, sym};

/// A procedure that rewrites the casts of a term.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Engine {
    /// Equality saturation: Lean's normal form, or a better one.
    #[default]
    EGraph,
    /// The four passes of Lean's `norm_cast`.
    Staged,
    /// Lean's `push_cast`, which moves casts toward the leaves.
    Push,
}

impl Engine {
    /// Runs `work` with the lemmas that this engine uses. The staged engine uses only a project's
    /// own tags.
    pub(crate) fn with_its_lemmas<T>(
        self,
        workspace: &mut Workspace,
        work: impl FnOnce(&mut Workspace) -> T,
    ) -> T {
        if self == Self::Staged { workspace.with_own_tags(work) } else { work(workspace) }
    }
}

/// A type that a statement can be moved to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum NumberType {
    /// `ℤ`, as `zify` does.
    Int,
    /// `ℚ`, as `qify` does.
    Rat,
    /// `ℝ`, as `rify` does.
    Real,
}

impl NumberType {
    pub(crate) fn term(self) -> Term {
        match self {
            Self::Int => sym::INT,
            Self::Rat => sym::RAT,
            Self::Real => sym::REAL,
        }
    }
}

/// What to do with a goal. The default is the e-graph engine, without proofs.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The procedure to run.
    pub engine: Engine,
    /// Whether results carry their proofs.
    pub proof: bool,
    /// Whether each result is checked at once. One that fails becomes an error.
    pub check: bool,
    /// Whether results of the staged engine carry the term after each pass.
    pub trace: bool,
    /// Whether results say why each cast that remains is stuck.
    pub why: bool,
    /// The bounds on the e-graph.
    pub limits: Limits,
    /// The names of further lemmas or theorems for [`Engine::Push`]. A leading `←` reverses one.
    pub extra_lemmas: Vec<String>,
    /// Whether [`Engine::Push`] meets conditions by arithmetic, as the e-graph always does.
    pub arithmetic: bool,
    /// The type that [`Engine::Push`] first moves each relation to. It then uses arithmetic too.
    pub to: Option<NumberType>,
}

impl Options {
    pub(crate) fn with_proof(&self) -> bool {
        self.proof || self.check
    }

    /// The names of the further lemmas, without their arrows.
    pub(crate) fn extra_names(&self) -> impl Iterator<Item = &str> {
        self.extra_lemmas.iter().map(|name| directed_name(name).0)
    }
}

/// A lemma's name as the user gave it: the name itself, and whether a `←` reverses it.
pub(crate) fn directed_name(name: &str) -> (&str, bool) {
    let reversed = name.strip_prefix('←').or(name.strip_prefix("<-"));
    (reversed.unwrap_or(name).trim(), reversed.is_some())
}
