//! The goals of one input, in any format.

use std::io::Read;

use super::corpus::{Corpus, Fields};
use super::decode::{self, Text};
use super::format::Format;
use super::goal::{EXPRESSION, Entry, Input, Source};
use super::written::Recording;
use super::{Rules, rows};
use crate::error::{Error, Place, Result};
use crate::exchange::{FormKind, Forms};
use crate::lean::{self, Settings};

/// The goals of one input, in order. See [`Rules::goals`] and [`Rules::statement`].
///
/// A row of a corpus whose text is empty or `null` gives an [`Input`] whose result is an error.
/// A row that holds only declarations gives nothing.
pub struct Inputs<'a> {
    rules: Rules,
    settings: Settings,
    fields: Fields,
    state: State<'a>,
}

/// Nothing is read before the first goal is asked for.
enum State<'a> {
    File(String, Box<dyn Read + Send + 'a>),
    Text(String),
    Exchange(Forms<Text<'a>>),
    Lean(lean::Reader<'a>, Recording),
    Listed(std::vec::IntoIter<Input>),
    Corpus(Box<Corpus<'a>>),
    Ended,
}

impl<'a> Inputs<'a> {
    fn new(rules: Rules, state: State<'a>) -> Self {
        Self { rules, settings: Settings::default(), fields: Fields::default(), state }
    }

    /// Names the field or column of each row that holds the Lean text. In JSON, dots lead into
    /// nested objects. If no row has it, the only result is an error that lists the fields.
    #[must_use]
    pub fn field(mut self, name: &str) -> Self {
        self.fields.text = Some(name.into());
        self
    }

    /// Names further fields of each row, which give each goal its [`Input::counterpart`]s.
    pub(crate) fn other_fields(mut self, names: &[String]) -> Self {
        self.fields.others = names.to_vec();
        self
    }

    /// Takes `ty`, in Lean's notation, for the type of each cast whose type is not shown.
    #[must_use]
    pub fn assume_type(mut self, ty: &str) -> Self {
        self.settings.assumed = Some(ty.into());
        self
    }

    fn open(&mut self, name: &str, reader: impl Read + Send + 'a) -> Result<State<'a>> {
        let start = Place { file: name.into(), line: 1 };
        let (text, _) = decode::text(reader).map_err(|error| error.at(&start))?;
        let (format, text) = Format::of(name, text);
        let (rules, settings) = (&mut self.rules, &self.settings);
        Ok(match format {
            Format::Exchange => State::Exchange(Forms::new(text, start.file)),
            Format::Lean => {
                let (recording, text) = Recording::of(text);
                State::Lean(rules.library().file(name, text, settings), recording)
            }
            Format::States => {
                let (recording, text) = Recording::of(text);
                State::Lean(rules.library().states(name, text, settings), recording)
            }
            Format::Rows(layout) => {
                let rows = rows::read(name, text, layout, self.fields.text.as_deref());
                let (texts, fields) =
                    (rules.library().rows(settings), std::mem::take(&mut self.fields));
                State::Corpus(Box::new(Corpus::new(rows, texts, rules.clone(), fields)))
            }
        })
    }

    pub(crate) fn next_entry(&mut self) -> Option<Entry> {
        self.state = match std::mem::replace(&mut self.state, State::Ended) {
            State::File(name, reader) => match self.open(&name, reader) {
                Ok(state) => state,
                Err(error) => return Some(Entry::Unusable(None, error)),
            },
            State::Text(text) => {
                let place = Place { file: EXPRESSION.into(), line: 1 };
                let events = self.rules.library().text(&place, &text, &self.settings);
                State::Listed(self.rules.inputs(&text, events).into_iter())
            }
            begun => begun,
        };
        let input = match &mut self.state {
            State::Corpus(corpus) => return corpus.next(),
            State::Listed(inputs) => inputs.next()?,
            State::Lean(events, recording) => {
                let input = self.rules.input(events.next()?);
                let count = input.lean().map(|goal| goal.source.lines());
                Input {
                    written: count.and_then(|it| recording.lines(input.place.line, it)),
                    ..input
                }
            }
            State::Exchange(forms) => forms.find_map(|form| match form.kind() {
                FormKind::Goal | FormKind::Unknown => {
                    Some(self.rules.at(form.place.clone(), Source::Exchange(form)))
                }
                // A file of goals may declare rules for the goals after them.
                _ => {
                    let error = self.rules.declare(&form).err()?;
                    let name = form.name().map(str::to_owned);
                    Some(self.rules.at(form.place, Source::Unreadable(name, error)))
                }
            })?,
            State::File(..) | State::Text(_) | State::Ended => return None,
        };
        Some(Entry::Goal(input))
    }
}

impl Iterator for Inputs<'_> {
    type Item = Input;

    fn next(&mut self) -> Option<Input> {
        loop {
            match self.next_entry()? {
                Entry::Goal(input) => return Some(input),
                Entry::Unusable(name, error) => return Some(self.rules.unreadable(name, error)),
                Entry::Blank(name, place) => {
                    let error = Error::new("the text of this row is empty").at(&place);
                    return Some(self.rules.unreadable(name, error));
                }
                Entry::NoGoal(..) => {}
            }
        }
    }
}

impl Rules {
    /// Streams the goals of a file. `name` stands in messages, and its extension tells the format.
    ///
    /// What cannot be read becomes an [`Input`] whose result is the error.
    pub fn goals<'a>(&self, name: &str, reader: impl Read + Send + 'a) -> Inputs<'a> {
        Inputs::new(self.clone(), State::File(name.to_owned(), Box::new(reader)))
    }

    /// The goals of one piece of Lean text: a statement, theorems, or a printed proof state.
    ///
    /// ```
    /// use uncast::{Options, Rules, Session};
    ///
    /// let goal = Rules::bundled().statement("(m n : ℕ) : ↑m + ↑n < (10 : ℤ)").next().unwrap();
    /// let result = Session::new().normalize(&goal, &Options::default());
    /// assert_eq!(result.text.as_deref(), Some("m + n < 10"));
    /// ```
    pub fn statement(&self, text: &str) -> Inputs<'static> {
        Inputs::new(self.clone(), State::Text(text.to_owned()))
    }
}
