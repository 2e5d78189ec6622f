//! Turns streams of text into rules and goals, whatever their format.
//!
//! Reading only cuts a stream into [`Input`]s. Parsing them is left to the workers.

mod bundled;
mod decode;
mod format;
mod named;
mod results;
mod rules;
mod thin;

use std::io::BufRead;
use std::ops::Range;
use std::sync::Arc;

pub(crate) use decode::utf8;
pub(crate) use named::Extension;
pub(crate) use results::SavedResults;
pub use rules::Rules;
pub(crate) use thin::Cuts;

use crate::error::{Error, Place, Result};
use crate::exchange::{self, Form, FormKind, Forms};
use crate::lean::{self, Elaborated, Event, LeanGoal, Settings, Store, Theorems};
use crate::rewrite::Workspace;
use crate::theory::{Recorded, Theory};
use format::Format;

/// What messages call a text that was given directly.
const EXPRESSION: &str = "<expression>";

/// One goal of an input, not yet parsed, with the rules that hold at that point of the input.
#[derive(Clone, Debug)]
pub struct Input {
    pub(crate) theory: Arc<Theory>,
    pub(crate) place: Place,
    source: Source,
    /// The theorems of the files of rules.
    theorems: Arc<Theorems>,
}

#[derive(Clone, Debug)]
enum Source {
    Exchange(Form),
    Lean(LeanGoal),
    /// Something that could not be read, with its name if it has one.
    Unreadable(Option<String>, Error),
}

/// Where a goal is written in its input, once that is UTF-8. Lines count from 1.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Extent {
    Bytes(Range<u64>),
    Lines(Range<usize>),
    /// The lines of a declaration in a Lean file, and its name.
    Theorem(Range<usize>, Option<String>),
}

impl Input {
    /// Its text, if that is Lean's.
    pub(crate) fn lean(&self) -> Option<&LeanGoal> {
        if let Source::Lean(goal) = &self.source { Some(goal) } else { None }
    }

    /// The theorems that can be named at its place.
    fn theorems(&self) -> &Theorems {
        self.lean().map_or(&self.theorems, |goal| &goal.theorems)
    }

    pub(crate) fn extent(&self) -> Extent {
        let count = self.lean().map_or(1, |goal| goal.source.lines());
        let lines = self.place.line..self.place.line + count;
        match &self.source {
            Source::Exchange(form) => Extent::Bytes(form.bytes.clone()),
            Source::Lean(goal) if goal.is_declaration() => {
                Extent::Theorem(lines, goal.name.clone())
            }
            _ => Extent::Lines(lines),
        }
    }

    fn name(&self) -> Option<&str> {
        match &self.source {
            Source::Exchange(form) => form.name(),
            Source::Lean(goal) => goal.name.as_deref(),
            Source::Unreadable(name, _) => name.as_deref(),
        }
    }

    /// The goal's name, or its `file:line` if it has none.
    pub fn id(&self) -> String {
        self.name().map_or_else(|| self.place.to_string(), str::to_owned)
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
            Source::Lean(goal) => goal.source.text.len(),
            Source::Unreadable(..) => 0,
        }
    }

    /// Parses the goal into `workspace`, and its recorded answers into `recorded`.
    pub(crate) fn goal(
        &self,
        workspace: &mut Workspace,
        recorded: Option<&mut Recorded>,
    ) -> Result<Elaborated> {
        match &self.source {
            Source::Exchange(form) => {
                exchange::read_goal(&mut workspace.terms, form, recorded).map(Elaborated::from)
            }
            Source::Lean(goal) => goal.elaborate(workspace.store(), &self.id()),
            Source::Unreadable(_, error) => Err(error.clone()),
        }
    }
}

impl Workspace {
    /// What elaborating Lean text into this workspace needs.
    pub(crate) fn store(&mut self) -> Store<'_> {
        let Theory { instances, signatures, .. } = &*self.theory;
        Store { terms: &mut self.terms, solver: &mut self.solver, instances, env: signatures }
    }
}

/// The goals of one input, in order. See [`Rules::goals`] and [`Rules::statement`].
pub struct Inputs<'a> {
    rules: Rules,
    settings: Settings,
    state: State<'a>,
}

/// Nothing is read before the first goal is asked for.
enum State<'a> {
    File(String, Box<dyn BufRead + Send + 'a>),
    Text(String),
    Exchange(Forms<Box<dyn BufRead + Send + 'a>>),
    Lean(lean::Reader<'a>),
}

impl<'a> Inputs<'a> {
    fn new(rules: Rules, state: State<'a>) -> Self {
        Self { rules, settings: Settings::default(), state }
    }

    /// Names the field of each JSON row that holds the Lean text. Dots lead into nested objects.
    #[must_use]
    pub fn field(mut self, name: &str) -> Self {
        self.settings.field = Some(name.into());
        self
    }

    /// Takes `ty`, in Lean's notation, for the type of each cast whose type is not shown.
    #[must_use]
    pub fn assume_type(mut self, ty: &str) -> Self {
        self.settings.assumed = Some(ty.into());
        self
    }

    fn input(&self, place: Place, source: Source) -> Input {
        let Rules { theory, theorems } = self.rules.clone();
        Input { theory, place, source, theorems }
    }

    fn begin(&mut self) {
        self.state = match std::mem::replace(&mut self.state, State::Text(String::new())) {
            State::File(name, reader) => match Format::of(&name, reader) {
                (Format::Exchange, reader) => State::Exchange(Forms::new(reader, name.into())),
                (Format::Lean, reader) => {
                    State::Lean(self.rules.library().file(&name, reader, &self.settings))
                }
                (Format::Rows, reader) => {
                    State::Lean(self.rules.library().rows(&name, reader, &self.settings))
                }
                (Format::States, reader) => {
                    State::Lean(self.rules.library().states(&name, reader, &self.settings))
                }
            },
            State::Text(text) => {
                let place = Place { file: EXPRESSION.into(), line: 1 };
                State::Lean(self.rules.library().text(&place, &text, &self.settings))
            }
            begun => begun,
        };
    }
}

impl Iterator for Inputs<'_> {
    type Item = Input;

    fn next(&mut self) -> Option<Input> {
        loop {
            let form = match &mut self.state {
                State::Exchange(forms) => forms.next()?,
                State::Lean(events) => {
                    let (place, source) = match events.next()? {
                        Event::Goal(goal, theory) => {
                            self.rules.theory = theory;
                            (goal.source.place.clone(), Source::Lean(goal))
                        }
                        Event::Unreadable(name, place, error) => {
                            (place, Source::Unreadable(name, error))
                        }
                    };
                    return Some(self.input(place, source));
                }
                State::File(..) | State::Text(_) => {
                    self.begin();
                    continue;
                }
            };
            let place = form.place.clone();
            let source = match form.kind() {
                FormKind::Goal | FormKind::Unknown => Source::Exchange(form),
                // A file of goals may declare rules for the goals after them.
                _ => match self.rules.declare(&form) {
                    Ok(()) => continue,
                    Err(error) => Source::Unreadable(form.name().map(str::to_owned), error),
                },
            };
            return Some(self.input(place, source));
        }
    }
}
