//! Elaboration: from syntax to terms, with the types and casts that Lean 4 would infer.
//!
//! It follows Lean's own algorithm, with metavariables, postponed problems and default types.
//! What it does not understand it [`keep`]s as text, of a type that is unknown. Where a printed
//! goal hides a type, [`readings`] goes through the likely ones.
//!
//! | in Lean | here |
//! |---|---|
//! | `Elab/App.lean` | [`name`], [`field`], [`overload`], [`arguments`], [`apply`] |
//! | `Elab/Extra.lean` | [`tree`] |
//! | `Elab/SyntheticMVars.lean` | [`pending`], [`outputs`] |
//! | `Meta/Coe.lean` | [`coerce`] |
//! | `Meta/ExprDefEq.lean` | [`meta`] |

mod apply;
mod arguments;
mod binders;
mod coerce;
mod declare;
mod elaborated;
mod explicit;
mod field;
mod goal;
mod keep;
mod locals;
mod log;
mod meta;
mod name;
mod origin;
mod outputs;
mod overload;
mod pending;
mod readings;
mod second_instance;
mod section;
mod term;
mod tree;
mod types;

pub(crate) use declare::Telescope;
pub(super) use declare::{Declared, Purpose};
pub(crate) use elaborated::{ASSUMED, Case, Elaborated};
pub(super) use goal::Entry;
pub(crate) use origin::{Origin, Origins, TypeSource, Unplaced};
pub(crate) use readings::Ambiguity;
pub(crate) use second_instance::SecondInstance;
pub(super) use second_instance::operations_of;

use super::fault::{Fault, Outcome, Span};
use super::scope::Scope;
use crate::limits;
use crate::term::{Term, Terms, sym};
use crate::theory::signatures::Signatures;
use crate::theory::{Instances, Solver, View};
use log::Note;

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

/// What the caller wants of an elaboration, beside the term.
#[derive(Default)]
pub(super) struct Options {
    /// Whether printed numerals that show no type are read in every type, and not in the default.
    pub exhaustive: bool,
    /// Whether the places of subterms are wanted.
    pub locates: bool,
    /// Sets the `sorry`s of this text apart from those of any other.
    pub unique_prefix: String,
    /// The type to take for a cast whose own is not shown.
    assumed_type: Option<Term>,
    /// Whether the text declares a function, whose parameters must be exactly Lean's. For a rule,
    /// an instance or a goal, one instance too many does no harm.
    is_definition: bool,
}

/// Elaborates one declaration or goal. The first fields say where its text stands, and each of the
/// others holds the state of one job.
pub(super) struct Elaborator<'a> {
    terms: &'a mut Terms,
    solver: &'a mut Solver,
    instances: &'a Instances,
    env: &'a Signatures,
    scope: &'a Scope,
    /// The declarations that the text can name.
    pub view: &'a View,
    dialect: Dialect,
    pub options: Options,

    metas: meta::Metas,
    agenda: pending::Agenda<'a>,
    locals: locals::Locals<'a>,
    keeping: keep::Keeping,
    overloads: overload::Overloads,
    hidden: readings::Hidden,
    log: log::Log,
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
            view: env.view(),
            dialect,
            options: Options::default(),
            metas: meta::Metas::default(),
            agenda: pending::Agenda::default(),
            locals: locals::Locals::at(scope, env),
            keeping: keep::Keeping::default(),
            overloads: overload::Overloads::default(),
            hidden: readings::Hidden::default(),
            log: log::Log::default(),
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

    fn is_printed(&self) -> bool {
        self.dialect == Dialect::Printed
    }

    /// A term for a message.
    fn show(&mut self, term: Term) -> String {
        let term = self.instantiate(term);
        if self.terms.size(term) > 60 {
            return "…".to_owned();
        }
        let term = self.replace(term, &mut |this, atom| match this.meta_index(atom) {
            Some(_) => Some(sym::HOLE),
            None => this.locals.of_atom(atom).map(|local| this.terms.local(local.name)),
        });
        super::Printer::new(self.terms, self.env).plain().show(term)
    }
}
