//! Elaboration: from syntax to terms, with the types and casts that Lean 4 would infer.
//!
//! The checker trusts this module: if it reads a statement otherwise than Lean does, the answer is
//! wrong even though its proof is valid. So it follows Lean's own algorithm step by step, and where
//! it cannot be sure, it makes the subterm [`opaque`].
//!
//! # Example
//!
//! With `m n : ℕ`, the statement `↑m + n < (10 : ℤ)` is elaborated as follows.
//!
//! 1. The operators form a [`tree`], and each leaf is elaborated with no expected type.
//! 2. `↑m` does not know where to cast to, so it is [postponed](postpone). A [metavariable](meta)
//!    `?x : ?α` stands for it. The other leaves have the types `ℕ` and `ℤ`.
//! 3. `ℕ` can be cast to `ℤ`, so the tree has the type `ℤ`. That assigns `?α := ℤ`, and [`coerce`]
//!    inserts a cast around `n`.
//! 4. The postponed `↑m` is resumed, and assigns `?x := (↑m : ℤ)`.
//!
//! # Where to look
//!
//! | in Lean | here |
//! |---|---|
//! | `elabTerm`, and the built-in notations | [`term`] |
//! | `Elab/App.lean` | [`name`], [`field`], [`overload`], [`arguments`], [`apply`] |
//! | `Elab/Extra.lean` | [`tree`] |
//! | `Elab/SyntheticMVars.lean` | [`postpone`], [`outputs`] |
//! | the local context, and section variables | [`locals`], [`binders`], [`section`] |
//! | `Meta/Coe.lean` | [`coerce`] |
//! | `Meta/ExprDefEq.lean` | [`meta`], [`types`] |
//!
//! The rest has no counterpart in Lean. [`goal`] and [`declare`] are the two entry points, for a
//! goal and for a declaration. [`readings`] goes through the types that a printed goal may hide.
//! [`explicit`] and [`second_instance`] make sure that no operation has an unusual instance, since
//! terms hold no instances. [`origin`] maps subterms back to the text.

mod apply;
mod arguments;
mod binders;
mod coerce;
mod conclude;
mod declare;
mod elaborated;
mod explicit;
mod field;
mod goal;
mod locals;
mod log;
mod meta;
mod name;
mod opaque;
mod origin;
mod outputs;
mod overload;
mod postpone;
mod readings;
mod second_instance;
mod section;
mod term;
mod tree;
mod types;

pub(crate) use declare::Telescope;
pub(super) use declare::{Declared, Purpose};
pub(crate) use elaborated::{ASSUMED, Case, Elaborated};
pub(super) use goal::ContextEntry;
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

/// What an elaboration works in: a store of terms, instance search, and the declared constants.
pub(crate) struct Store<'a> {
    pub terms: &'a mut Terms,
    pub solver: &'a mut Solver,
    pub instances: &'a Instances,
    pub env: &'a Signatures,
}

/// A term with its type. Either may hold metavariables.
#[derive(Clone, Copy, Debug)]
pub(super) struct Typed {
    pub term: Term,
    pub ty: Term,
}

/// What the caller wants of an elaboration, beside the term.
#[derive(Default)]
pub(super) struct Options {
    /// Whether a printed goal gets a reading for every combination of the types that it hides. That
    /// includes the types of numerals, which otherwise get their default.
    pub exhaustive: bool,
    /// Whether to find out where each subterm is written.
    pub wants_origins: bool,
    /// Goes into the name of each `sorry` in this text, so that it equals no `sorry` of another
    /// text.
    pub unique_prefix: String,
    /// The type to cast to where the text does not say, from `--assume-type`.
    assumed_type: Option<Term>,
    /// Whether the text declares a function, whose parameters must be exactly Lean's. For a rule,
    /// an instance or a goal, one instance too many does no harm.
    is_definition: bool,
}

/// Elaborates one declaration or goal.
///
/// The first group of fields says where the text stands and what is asked for. Each field of the
/// second group holds the state of one module.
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

    metas: meta::MetavarContext,
    agenda: postpone::Agenda<'a>,
    locals: locals::LocalContext<'a>,
    opaque: opaque::OpaqueState,
    overloads: overload::Overloads,
    hidden: readings::HiddenTypes,
    log: log::Log,
    /// The work done so far, like Lean's heartbeats. It is counted, not timed, so that results do
    /// not depend on the machine.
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
            metas: meta::MetavarContext::default(),
            agenda: postpone::Agenda::default(),
            locals: locals::LocalContext::at(scope, env),
            opaque: opaque::OpaqueState::default(),
            overloads: overload::Overloads::default(),
            hidden: readings::HiddenTypes::default(),
            log: log::Log::default(),
            steps: 0,
        }
    }

    /// Counts a step of work, and says whether the limit still allows it.
    ///
    /// Past the limit, functions that cannot fail, such as [`Self::instantiate`], return at once
    /// with a meaningless result. So [`Self::within_limits`] must be called before any result is
    /// used.
    fn step(&mut self) -> bool {
        self.steps += 1;
        self.steps <= limits::ELABORATION_STEPS
    }

    /// Fails if the elaboration has taken too many steps.
    fn within_limits(&self, span: Span) -> Outcome<()> {
        if self.steps <= limits::ELABORATION_STEPS {
            return Ok(());
        }
        let limit = limits::ELABORATION_STEPS;
        Err(Fault::limit(span, format!("elaboration takes more than the limit of {limit} steps")))
    }

    /// Whether the text is a goal that Lean printed.
    fn is_printed(&self) -> bool {
        self.dialect == Dialect::Printed
    }

    /// The text of `term` for a message, with `_` for each metavariable.
    fn show(&mut self, term: Term) -> String {
        let term = self.instantiate(term);
        if self.terms.size(term) > 60 {
            return "…".to_owned();
        }
        let term = self.replace_atoms(term, &mut |this, atom| match this.meta_index(atom) {
            Some(_) => Some(sym::HOLE),
            None => this.locals.of_atom(atom).map(|local| this.terms.local(local.name)),
        });
        super::Printer::new(self.terms, self.env).plain().show(term)
    }
}
