//! Elaboration: from syntax to terms, with the types and casts that Lean 4 would infer.
//!
//! It follows Lean's own algorithm, with metavariables, postponed problems and default types.
//! What it does not understand it [`keep`]s as text, of a type that is unknown. Where a printed
//! goal hides a type, [`readings`] goes through the likely ones.

mod apply;
mod coerce;
mod declare;
mod elaborated;
mod goal;
mod keep;
mod local;
mod meta;
mod name;
mod origin;
mod pending;
mod readings;
mod rivals;
mod section;
mod term;
mod tree;
mod types;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

pub(crate) use declare::Telescope;
pub(super) use declare::{Declared, Purpose};
pub(crate) use elaborated::{ASSUMED, Case, Elaborated};
pub(super) use goal::Entry;
pub(crate) use origin::{Origin, Origins, TypeSource, Unplaced};
pub(crate) use readings::Ambiguity;
pub(super) use rivals::operations_of;

use super::fault::{Fault, Outcome, Span, TextId};
use super::scope::Scope;
use crate::limits;
use crate::term::{Term, Terms, sym};
use crate::theory::signatures::Signatures;
use crate::theory::{Instances, Solver, View};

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

/// Something to tell the user.
#[derive(Clone, PartialEq, Eq)]
enum Note {
    Remark(String),
    /// A name or a notation that is not known.
    Kept(String),
    /// A guess that the reading rests on.
    Assumed(String),
}

/// The state for elaborating one declaration or goal.
pub(super) struct Elaborator<'a> {
    terms: &'a mut Terms,
    solver: &'a mut Solver,
    instances: &'a Instances,
    env: &'a Signatures,
    scope: &'a Scope,
    dialect: Dialect,
    /// The declarations that the text can name.
    pub view: &'a View,
    /// Whether printed numerals that show no type are read in every type, and not in the default.
    pub exhaustive: bool,
    /// The type to take for a cast whose own is not shown.
    assumed_type: Option<Term>,
    /// Whether the places of subterms are wanted.
    pub locates: bool,
    /// Sets the `sorry`s of this text apart from those of any other.
    pub occasion: String,

    metas: Vec<meta::Meta>,
    /// Earlier states of metavariables, for going back.
    trail: Vec<(usize, meta::Meta)>,
    /// The postponed problems, oldest first. A solved one leaves a gap.
    pending: Vec<Option<pending::Pending<'a>>>,
    obligations: Vec<pending::Obligation>,

    locals: Vec<local::Local<'a>>,
    by_atom: FxHashMap<Term, usize>,
    /// For each name, the indices at which a local has had it, in order.
    by_name: FxHashMap<&'a str, smallvec::SmallVec<[usize; 2]>>,
    /// Whether any local has been a rival instance.
    had_rival: bool,
    /// The innermost local in scope.
    innermost: Option<usize>,
    /// The locals from outside the declaration, each with its place among the section's
    /// variables; `None` for one that is bound automatically.
    outer: Vec<(Option<usize>, usize)>,
    /// How many of the section's variables are in scope.
    visible: usize,
    /// Whether the text is taken to be true, as a rule or an instance is. A premise too many is then safe.
    is_claim: bool,
    /// The premises of the scoped and local instances in force.
    markers: SmallVec<[Term; 2]>,
    /// Classes that no declaration describes, which may bring any instance with them.
    strange_classes: FxHashSet<Term>,

    /// The innermost term being elaborated that could be kept as text.
    around: Option<TextId>,
    /// The terms that an earlier attempt did not understand.
    kept: FxHashSet<TextId>,
    /// The kept terms that equal no other, in the order in which they were met.
    unique: Vec<TextId>,
    /// Whether Lean knows more about the types here, so that it is no error if one stays open.
    is_partial: bool,
    /// Whether the text has applied a constant of a project.
    uses_project: bool,
    /// How many of the current application's arguments fit only by what is not known.
    misfits: usize,

    hidden: readings::Hidden,
    records: Vec<origin::Record>,
    /// The digests of the file's own definitions that the text depends on.
    definitions: Vec<u64>,
    notes: Vec<Note>,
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
            view: env.view(),
            exhaustive: false,
            assumed_type: None,
            locates: false,
            occasion: String::new(),
            metas: Vec::new(),
            trail: Vec::new(),
            pending: Vec::new(),
            obligations: Vec::new(),
            locals: Vec::new(),
            by_atom: FxHashMap::default(),
            by_name: FxHashMap::default(),
            had_rival: false,
            innermost: None,
            outer: Vec::new(),
            visible: scope.variables.len(),
            markers: scope.markers(env),
            strange_classes: FxHashSet::default(),
            around: None,
            kept: FxHashSet::default(),
            unique: Vec::new(),
            is_claim: false,
            is_partial: false,
            uses_project: false,
            misfits: 0,
            hidden: readings::Hidden::default(),
            records: Vec::new(),
            definitions: Vec::new(),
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

    fn note(&mut self, note: Note) {
        let is_like =
            |other: &&Note| std::mem::discriminant(*other) == std::mem::discriminant(&note);
        let has_room = self.notes.iter().filter(is_like).count() < limits::NOTES;
        if has_room && !self.notes.contains(&note) {
            self.notes.push(note);
        }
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
            None => this.by_atom.get(&atom).map(|&at| this.terms.local(this.locals[at].name)),
        });
        super::Printer::new(self.terms, self.env).plain().show(term)
    }
}
