//! One goal of an input, before it is parsed.

use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use super::Rules;
use super::rows::{Cell, Row};
use super::written::{Finder, Written};
use crate::error::{Error, Place, Result};
use crate::exchange::{self, Form};
use crate::lean::{self, Detail, Elaborated, Event, LeanGoal, Theorems};
use crate::rewrite::Workspace;
use crate::term::{Term, Terms, sym};
use crate::theory::{Goal, Recorded, Theory};

/// What messages call a text that was given directly.
pub(super) const EXPRESSION: &str = "<expression>";

/// One goal of an input, not yet parsed, with the rules that hold at that point of the input.
#[derive(Clone, Debug)]
pub struct Input {
    pub(crate) theory: Arc<Theory>,
    pub(crate) place: Place,
    pub(super) source: Source,
    /// The theorems of the files of rules.
    pub(super) theorems: Arc<Theorems>,
    pub(super) in_row: Option<InRow>,
    /// Its Lean text as it stands in the input.
    pub(crate) written: Option<Written>,
    pub(super) kept_counter: Option<Arc<KeptCounter>>,
}

// Goals and rules never change under a shared reference. Their caches are behind locks, and hold
// only finished entries, so a panic cannot leave them half changed.
impl UnwindSafe for Input {}
impl RefUnwindSafe for Input {}
impl UnwindSafe for Rules {}
impl RefUnwindSafe for Rules {}

#[derive(Clone, Debug)]
pub(super) enum Source {
    Exchange(Form),
    Lean(LeanGoal),
    /// Something that could not be read, with its name if it has one.
    Unreadable(Option<String>, Error),
    /// A text that is not Lean at all, such as prose, with its name if it has one.
    NotLean(Option<String>, Error),
}

/// The row that a goal comes from, and the text in it.
#[derive(Clone, Debug)]
pub(super) struct InRow {
    pub row: Arc<Row>,
    /// `None` if the row has no text to read.
    pub cell: Option<Arc<Cell>>,
    /// What each of the other fields that were asked for holds in its place.
    pub others: Vec<Counterpart>,
}

/// What another field of a goal's row holds for it, such as the state after a tactic.
#[derive(Clone, Debug)]
pub(crate) enum Counterpart {
    Missing,
    /// The field has fewer goals, or says `no goals`.
    Closed,
    /// The goal in its place, and whether it is the first, which a tactic works on.
    Goal(Box<Input>, bool),
}

/// One of the things that an input holds.
#[expect(clippy::large_enum_variant, reason = "nearly all items are goals")]
pub(crate) enum InputItem {
    Goal(Input),
    /// A row whose text has no goal. It `is_blank` if that text is empty or `null`.
    NoGoal {
        row: Arc<Row>,
        is_blank: bool,
    },
    /// Why nothing at all can be read from the input, with the name of its first row.
    Unusable(Option<String>, Error),
}

impl InputItem {
    /// The row that it comes from, if any.
    pub fn row(&self) -> Option<&Arc<Row>> {
        match self {
            Self::Goal(input) => input.in_row.as_ref().map(|it| &it.row),
            Self::NoGoal { row, .. } => Some(row),
            Self::Unusable(..) => None,
        }
    }
}

/// Counts a goal once in a run's total of those that are wholly kept, however often it is parsed.
#[derive(Debug)]
pub(super) struct KeptCounter {
    total: Arc<AtomicUsize>,
    is_counted: AtomicBool,
}

impl Input {
    /// Its text, if that is Lean's.
    pub(crate) fn lean(&self) -> Option<&LeanGoal> {
        if let Source::Lean(goal) = &self.source { Some(goal) } else { None }
    }

    /// The theorems that can be named at its place.
    pub(super) fn theorems(&self) -> &Theorems {
        self.lean().map_or(&self.theorems, |goal| &goal.theorems)
    }

    pub(crate) fn name(&self) -> Option<&str> {
        match &self.source {
            Source::Exchange(form) => form.name(),
            Source::Lean(goal) => goal.name.as_deref(),
            Source::Unreadable(name, _) | Source::NotLean(name, _) => name.as_deref(),
        }
    }

    pub(super) fn rename(&mut self, name: Option<String>) {
        match &mut self.source {
            Source::Lean(LeanGoal { name: own, .. })
            | Source::Unreadable(own, _)
            | Source::NotLean(own, _) => *own = name,
            Source::Exchange(_) => {}
        }
    }

    /// The goal's name, or its `file:line` if it has none.
    pub fn id(&self) -> String {
        self.name().map_or_else(|| self.place.to_string(), str::to_owned)
    }

    /// The file and the line for its record: those of `error`, or else where the goal starts.
    pub(crate) fn location(&self, error: Option<&Error>) -> (String, usize) {
        let place = error.and_then(Error::place).unwrap_or(&self.place);
        (place.file.to_string(), place.line)
    }

    /// What the `index`-th of the fields given to [`Inputs::other_fields`](super::Inputs) holds for it.
    pub(crate) fn counterpart(&self, index: usize) -> &Counterpart {
        self.in_row.as_ref().and_then(|it| it.others.get(index)).unwrap_or(&Counterpart::Missing)
    }

    /// The whole text that it stands in: its row's field, or a text that was given directly.
    pub(crate) fn whole_text(&self) -> Option<&str> {
        self.written.as_ref()?.whole.as_deref()
    }

    /// The refusal of a text that is not Lean at all.
    pub(super) fn why_not_lean(&self) -> Option<&Error> {
        if let Source::NotLean(_, error) = &self.source { Some(error) } else { None }
    }

    /// Makes the goal add 1 to `total`, if parsing shows that nothing in it is understood.
    pub(crate) fn count_if_kept(&mut self, total: &Arc<AtomicUsize>) {
        let counter = KeptCounter { total: total.clone(), is_counted: AtomicBool::new(false) };
        self.kept_counter = Some(Arc::new(counter));
    }

    /// The fields of its row, if it comes from one.
    pub(crate) fn row_fields(&self) -> Vec<&str> {
        self.in_row.iter().flat_map(|it| it.row.field_names()).collect()
    }

    /// Whether it was given directly, and has no name: its result then needs no heading.
    pub(crate) fn is_bare(&self) -> bool {
        self.name().is_none() && &*self.place.file == EXPRESSION
    }

    /// An error of this goal as a message that names the goal.
    pub(crate) fn complaint(&self, error: &Error) -> String {
        self.name().map_or_else(|| error.to_string(), |name| format!("{name}: {error}"))
    }

    /// The length of its text, as a guess at the work that it takes.
    pub(crate) fn bytes(&self) -> usize {
        match &self.source {
            Source::Exchange(form) => form.text().map_or(0, str::len),
            // The rest of its row takes little work, but is held in memory.
            Source::Lean(goal) => {
                goal.source.text.len() + self.in_row.as_ref().map_or(0, |it| it.row.bytes() / 32)
            }
            Source::Unreadable(..) | Source::NotLean(..) => 0,
        }
    }

    /// Parses the goal into `workspace`, and its recorded answers into `recorded`.
    pub(crate) fn goal(
        &self,
        workspace: &mut Workspace,
        recorded: Option<&mut Recorded>,
        detail: Detail,
    ) -> Result<Elaborated> {
        match &self.source {
            Source::Exchange(form) => {
                exchange::read_goal(&mut workspace.terms, form, recorded).map(Elaborated::from)
            }
            Source::Lean(goal) => {
                let read = goal.elaborate_with(workspace.store(), &self.id(), detail)?;
                if let Some(KeptCounter { total, is_counted }) = self.kept_counter.as_deref()
                    && !goal.is_definition()
                    && is_wholly_kept(&workspace.terms, &read.goal)
                    && !is_counted.swap(true, Ordering::Relaxed)
                {
                    total.fetch_add(1, Ordering::Relaxed);
                }
                Ok(read)
            }
            Source::Unreadable(_, error) | Source::NotLean(_, error) => Err(error.clone()),
        }
    }
}

/// Whether a goal has nothing that a rule could speak of: all its propositions are kept text, perhaps
/// under connectives and quantifiers.
fn is_wholly_kept(terms: &Terms, goal: &Goal) -> bool {
    fn is_opaque(terms: &Terms, term: Term) -> bool {
        use sym::*;
        match terms.head(term) {
            AND | OR | IFF | NOT | ARROW | FORALL | EXISTS | LAMBDA => {
                let mut operands =
                    terms.operands(term).filter(|&(_, it)| !terms.items(it).is_empty());
                operands.all(|(_, operand)| is_opaque(terms, operand))
            }
            EQ | NE | LT | LE | GT | GE => terms.items(term).get(1) == Some(&UNKNOWN),
            _ => terms.is_opaque(term),
        }
    }
    let mut parts = goal.hyps.iter().map(|hyp| hyp.proposition).chain([goal.term]);
    terms.has_opaque(goal.term) && parts.all(|it| is_opaque(terms, it) && terms.casts(it) == 0)
}

/// Goals under these rules.
impl Rules {
    pub(super) fn at(&self, place: Place, source: Source) -> Input {
        let (theory, theorems) = (self.theory.clone(), self.theorems.clone());
        Input { theory, place, source, theorems, in_row: None, written: None, kept_counter: None }
    }

    /// The goals that were read from `text`.
    pub(super) fn inputs(&self, text: &str, events: lean::Reader) -> Vec<Input> {
        let mut inputs: Vec<Input> = events.map(|event| self.input(event)).collect();
        let (is_alone, mut finder) = (inputs.len() == 1, Finder::new(text));
        for input in &mut inputs {
            input.written = input.lean().and_then(|goal| finder.find(&goal.source.text, is_alone));
        }
        inputs
    }

    pub(super) fn input(&self, event: Event) -> Input {
        match event {
            Event::Goal(goal, theory) => {
                Input { theory, ..self.at(goal.source.place.clone(), Source::Lean(goal)) }
            }
            Event::Unreadable(name, place, error) => {
                self.at(place, Source::Unreadable(name, error))
            }
            Event::NotLean(place, error) => self.at(place, Source::NotLean(None, error)),
        }
    }

    /// A goal whose result is `error`, at the error's place.
    pub(super) fn unreadable(&self, name: Option<String>, error: Error) -> Input {
        let place = error.place().cloned().unwrap_or(Place { file: EXPRESSION.into(), line: 1 });
        self.at(place, Source::Unreadable(name, error))
    }
}
