//! Elaboration: from syntax to terms, with the types and casts that Lean 4 would infer.
//!
//! It follows Lean's own algorithm, with metavariables, postponed problems and default types.
//! Where the text leaves a type open that Lean knew, it makes a numbered choice, so that
//! [`readings`] can go through them all.

mod apply;
mod coerce;
mod declare;
mod elaborated;
mod goal;
mod local;
mod meta;
mod name;
mod pending;
mod readings;
mod term;
mod tree;
mod types;

use rustc_hash::{FxHashMap, FxHashSet};

pub(super) use declare::Declared;
pub(crate) use declare::Telescope;
pub(crate) use elaborated::{Case, Elaborated};
pub(super) use goal::Entry;
pub(crate) use readings::Ambiguity;

use super::fault::{Fault, Outcome, Span};
use super::scope::Scope;
use crate::limits;
use crate::term::{Term, Terms, sym};
use crate::theory::signatures::Signatures;
use crate::theory::{Instances, Solver};

/// The kind of text, which decides what may be left unsaid in it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Dialect {
    /// A rule or a signature: every function must be known, or the rule could be false.
    Rule,
    /// A theorem of a file.
    Theorem,
    /// A statement without the file around it, and so without its `open` commands.
    Statement,
    /// What Lean printed: it shows every cast, and hides types.
    Printed,
}

/// A store with its instance tables, and the declarations that go with it.
pub(crate) struct Store<'a> {
    pub terms: &'a mut Terms,
    pub solver: &'a mut Solver,
    pub instances: &'a Instances,
    pub env: &'a Signatures,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Typed {
    pub term: Term,
    pub ty: Term,
}

/// The state for elaborating one declaration or goal.
pub(super) struct Elaborator<'a> {
    terms: &'a mut Terms,
    solver: &'a mut Solver,
    instances: &'a Instances,
    env: &'a Signatures,
    scope: &'a Scope,
    dialect: Dialect,
    /// The epoch of the signatures in which the text was written.
    pub epoch: usize,
    /// Whether printed numerals that show no type are read in every type, and not in the default.
    pub exhaustive: bool,
    /// The type to take for a cast whose own is not shown.
    assumed: Option<Term>,

    metas: Vec<meta::Meta>,
    /// Earlier states of metavariables, for going back.
    trail: Vec<(usize, meta::Meta)>,
    /// The postponed problems, oldest first. A solved one leaves a gap.
    pending: Vec<Option<pending::Pending<'a>>>,
    obligations: Vec<pending::Obligation>,

    locals: Vec<local::Local<'a>>,
    by_atom: FxHashMap<Term, usize>,
    /// The innermost local in scope.
    innermost: Option<usize>,
    /// The locals from outside the declaration, each with its place among the section's
    /// variables; `None` for one that is bound automatically.
    outer: Vec<(Option<usize>, usize)>,
    /// How many of the section's variables are in scope.
    visible: usize,
    /// Classes that no declaration describes, which may bring any instance with them.
    strange_classes: FxHashSet<Term>,

    choices: readings::Choices,
    notes: Vec<String>,
    steps: usize,
}

impl<'a> Elaborator<'a> {
    pub fn new(store: Store<'a>, scope: &'a Scope, dialect: Dialect) -> Self {
        let Store { terms, solver, instances, env } = store;
        Elaborator {
            terms,
            solver,
            instances,
            env,
            scope,
            dialect,
            epoch: env.epoch,
            exhaustive: false,
            assumed: None,
            metas: Vec::new(),
            trail: Vec::new(),
            pending: Vec::new(),
            obligations: Vec::new(),
            locals: Vec::new(),
            by_atom: FxHashMap::default(),
            innermost: None,
            outer: Vec::new(),
            visible: scope.variables.len(),
            strange_classes: FxHashSet::default(),
            choices: readings::Choices::default(),
            notes: Vec::new(),
            steps: 0,
        }
    }

    /// Counts a step of work; false once there have been too many. What cannot fail then does
    /// nothing, until [`Self::within_limits`] is asked.
    fn step(&mut self) -> bool {
        self.steps += 1;
        self.steps <= limits::ELABORATION_STEPS
    }

    fn within_limits(&self, span: Span) -> Outcome<()> {
        if self.steps <= limits::ELABORATION_STEPS {
            return Ok(());
        }
        let limit = limits::ELABORATION_STEPS;
        Err(Fault::limit(span, format!("elaboration takes more than the limit of {limit} steps")))
    }

    fn note(&mut self, note: String) {
        if self.notes.len() < limits::NOTES && !self.notes.contains(&note) {
            self.notes.push(note);
        }
    }

    /// The type of whatever has no known type.
    fn unknown_type(&mut self) -> Term {
        self.terms.local("_")
    }

    /// A term for a message.
    fn show(&mut self, term: Term) -> String {
        let term = self.instantiate(term);
        if self.terms.size(term) > 60 {
            return "…".to_owned();
        }
        let term = self.replace(term, &mut |this, atom| match this.meta_index(atom) {
            Some(_) => Some(sym::HOLE),
            None => this.by_atom.get(&atom).map(|&at| this.terms.local(this.locals[at].name)),
        });
        super::Printer::new(self.terms, self.env).plain().show(term)
    }
}
