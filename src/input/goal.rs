//! One goal of an input, before it is parsed.

use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::{Arc, Mutex};

use super::Rules;
use super::opaque::{OpaqueCounter, OpaqueGoals};
use super::original::{GoalFinder, OriginalText};
use super::rows::{Cell, Row};
use crate::error::{Error, Place, Result};
use crate::exchange::{self, Form};
use crate::lean::{self, Detail, Elaborated, Event, LeanGoal, Theorems};
use crate::rewrite::Workspace;
use crate::theory::{Recorded, Theory};

/// The file name, in messages, of a text that was given directly, as with `-e`.
pub(super) const EXPRESSION: &str = "<expression>";

/// One goal of an input, not yet parsed, with the rules that hold at that point of the input.
#[derive(Clone, Debug)]
pub struct Input {
    pub(crate) theory: Arc<Theory>,
    pub(crate) place: Place,
    pub(super) source: GoalSource,
    /// The theorems that the rule files declare.
    pub(super) theorems: Arc<Theorems>,
    pub(super) in_row: Option<InRow>,
    /// Its Lean text exactly as it stands in the input, with comments and line endings.
    pub(crate) original: Option<OriginalText>,
    pub(super) opaque_counter: Option<Arc<OpaqueCounter>>,
}

// Goals and rules never change under a shared reference. Their caches are behind locks and hold
// only finished entries, so a panic cannot leave them half changed.
impl UnwindSafe for Input {}
impl RefUnwindSafe for Input {}
impl UnwindSafe for Rules {}
impl RefUnwindSafe for Rules {}

/// The unparsed text of a goal, or the reason why there is none.
#[derive(Clone, Debug)]
pub(super) enum GoalSource {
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
    /// Its counterpart in each of the further fields that were asked for.
    pub others: Vec<Counterpart>,
}

/// What another field of a goal's row holds for it, such as the state after a tactic.
#[derive(Clone, Debug)]
pub(crate) enum Counterpart {
    /// The row lacks the field, or the field is empty.
    Missing,
    /// The field has fewer goals, or says `no goals`.
    Closed,
    /// The goal at the same position. The first goal is the one that a tactic works on.
    Goal { goal: Box<Input>, is_first: bool },
}

/// One of the things that an input holds.
#[expect(clippy::large_enum_variant, reason = "nearly all items are goals")]
pub(crate) enum InputItem {
    Goal(Input),
    /// A row whose text has no goal, such as a definition. `is_blank` says that the text is empty
    /// or `null`.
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

impl Input {
    /// Its text, if it is written in Lean.
    pub(crate) fn lean(&self) -> Option<&LeanGoal> {
        if let GoalSource::Lean(goal) = &self.source { Some(goal) } else { None }
    }

    /// The theorems that a proof of this goal can name.
    pub(super) fn theorems(&self) -> &Theorems {
        self.lean().map_or(&self.theorems, |goal| &goal.theorems)
    }

    pub(crate) fn name(&self) -> Option<&str> {
        match &self.source {
            GoalSource::Exchange(form) => form.name(),
            GoalSource::Lean(goal) => goal.name.as_deref(),
            GoalSource::Unreadable(name, _) | GoalSource::NotLean(name, _) => name.as_deref(),
        }
    }

    pub(super) fn rename(&mut self, name: Option<String>) {
        match &mut self.source {
            GoalSource::Lean(LeanGoal { name: own, .. })
            | GoalSource::Unreadable(own, _)
            | GoalSource::NotLean(own, _) => *own = name,
            GoalSource::Exchange(_) => {}
        }
    }

    /// The goal's name, or its `file:line` if it has none.
    pub fn id(&self) -> String {
        self.name().map_or_else(|| self.place.to_string(), str::to_owned)
    }

    /// The file and line to report for this goal: where `error` is, or else where the goal starts.
    pub(crate) fn location(&self, error: Option<&Error>) -> (String, usize) {
        let place = error.and_then(Error::place).unwrap_or(&self.place);
        (place.file.to_string(), place.line)
    }

    /// Its counterpart in the `index`-th field that was given to
    /// [`Inputs::other_fields`](super::Inputs::other_fields).
    pub(crate) fn counterpart(&self, index: usize) -> &Counterpart {
        self.in_row.as_ref().and_then(|it| it.others.get(index)).unwrap_or(&Counterpart::Missing)
    }

    /// The whole text that the goal is a part of: the field of its row, or a text that was given
    /// directly. `None` for a goal of a file.
    pub(crate) fn whole_text(&self) -> Option<&str> {
        self.original.as_ref()?.whole.as_deref()
    }

    /// The error, if its text is not Lean at all.
    pub(super) fn why_not_lean(&self) -> Option<&Error> {
        if let GoalSource::NotLean(_, error) = &self.source { Some(error) } else { None }
    }

    /// Makes the goal add itself to `total` if parsing shows that nothing in it is understood.
    /// `position` is its number in the run.
    pub(crate) fn count_if_opaque(&mut self, total: &Arc<Mutex<OpaqueGoals>>, position: usize) {
        self.opaque_counter = Some(Arc::new(OpaqueCounter::new(total.clone(), position)));
    }

    /// The fields of its row, if it comes from one.
    pub(crate) fn row_fields(&self) -> Vec<&str> {
        self.in_row.iter().flat_map(|it| it.row.field_names()).collect()
    }

    /// Whether it was given directly, and has no name: its result then needs no heading.
    pub(crate) fn is_bare(&self) -> bool {
        self.name().is_none() && &*self.place.file == EXPRESSION
    }

    /// The message for an error in this goal, with the name of the goal in front.
    pub(crate) fn complaint(&self, error: &Error) -> String {
        self.name().map_or_else(|| error.to_string(), |name| format!("{name}: {error}"))
    }

    /// The length of its text, as an estimate of the work that it takes.
    pub(crate) fn bytes(&self) -> usize {
        match &self.source {
            GoalSource::Exchange(form) => form.text().map_or(0, str::len),
            GoalSource::Lean(goal) => {
                goal.source.text.len() + self.in_row.as_ref().map_or(0, |it| it.row.weight())
            }
            GoalSource::Unreadable(..) | GoalSource::NotLean(..) => 0,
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
            GoalSource::Exchange(form) => {
                exchange::read_goal(&mut workspace.terms, form, recorded).map(Elaborated::from)
            }
            GoalSource::Lean(goal) => {
                let read = goal.elaborate_with(workspace.store(), &self.id(), detail)?;
                if let Some(counter) = &self.opaque_counter
                    && !goal.is_definition()
                {
                    counter.count_if_opaque(&workspace.terms, &read.goal);
                }
                Ok(read)
            }
            GoalSource::Unreadable(_, error) | GoalSource::NotLean(_, error) => Err(error.clone()),
        }
    }
}

/// Constructors of goals that are read under these rules.
impl Rules {
    pub(super) fn at(&self, place: Place, source: GoalSource) -> Input {
        let theory = self.theory.clone();
        let theorems = self.theorems.clone();
        Input {
            theory,
            place,
            source,
            theorems,
            in_row: None,
            original: None,
            opaque_counter: None,
        }
    }

    /// The goals that were read from `text`.
    pub(super) fn inputs(&self, text: &str, events: lean::Reader) -> Vec<Input> {
        let mut inputs: Vec<Input> = events.map(|event| self.input(event)).collect();
        let is_alone = inputs.len() == 1;
        let mut finder = GoalFinder::new(text);
        for input in &mut inputs {
            input.original = input.lean().and_then(|goal| finder.find(&goal.source.text, is_alone));
        }
        inputs
    }

    pub(super) fn input(&self, event: Event) -> Input {
        match event {
            Event::Goal(goal, theory) => {
                Input { theory, ..self.at(goal.source.place.clone(), GoalSource::Lean(goal)) }
            }
            Event::Unreadable(name, place, error) => {
                self.at(place, GoalSource::Unreadable(name, error))
            }
            Event::NotLean(place, error) => self.at(place, GoalSource::NotLean(None, error)),
        }
    }

    /// A goal whose result is `error`, at the error's place.
    pub(super) fn unreadable(&self, name: Option<String>, error: Error) -> Input {
        let place = error.place().cloned().unwrap_or(Place { file: EXPRESSION.into(), line: 1 });
        self.at(place, GoalSource::Unreadable(name, error))
    }
}
