//! Iterates over the goals of one input, in any format. The input is opened when the first goal is
//! asked for, and then read piece by piece.

use std::io::Read;
use std::path::{Path, PathBuf};

use super::Rules;
use super::corpus::{Corpus, FieldSelection};
use super::decode::{self, Contents, TextStream};
use super::format::InputFormat;
use super::goal::{EXPRESSION, GoalSource, Input, InputItem};
use super::original::{GoalFinder, Recording};
use super::rows::parquet::ParquetRows;
use super::rows::{self, Rows};
use crate::error::{Error, Place, Result};
use crate::exchange::{FormKind, Forms};
use crate::lean::{self, Settings};
use crate::{limits, lines};

/// The goals of one input, in order. See [`Rules::goals`] and [`Rules::statement`].
///
/// A row of a corpus whose text is empty or `null` gives an [`Input`] whose result is an error.
/// A row that holds only declarations gives nothing.
pub struct Inputs<'a> {
    rules: Rules,
    settings: Settings,
    fields: FieldSelection,
    /// Where the input's bytes are stored, if that is known.
    path: Option<PathBuf>,
    state: ReadState<'a>,
}

/// How far the input has been read.
enum ReadState<'a> {
    /// A file that has not been opened yet, with its name.
    File(String, Box<dyn Read + Send + 'a>),
    /// A text that has not been cut into goals yet.
    Text(String),
    Exchange(Forms<TextStream<'a>>),
    Lean(lean::Reader<'a>, Recording),
    /// Goals that were all read at once, from a text or a Markdown file.
    Listed(std::vec::IntoIter<Input>),
    Corpus(Box<Corpus<'a>>),
    Ended,
}

impl<'a> Inputs<'a> {
    fn new(rules: Rules, state: ReadState<'a>) -> Self {
        Self {
            rules,
            settings: Settings::default(),
            fields: FieldSelection::default(),
            path: None,
            state,
        }
    }

    /// Names the field or column of each row that holds the Lean text. Dots lead into nested
    /// fields, and a number picks an item of a list, as in `messages.1.content`. If no row has it,
    /// the only result is an error that lists the fields.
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

    /// Makes a corpus whose field has no Lean in any row an unusable input.
    pub(crate) fn must_hold_lean(mut self) -> Self {
        self.fields.must_hold_lean = true;
        self
    }

    /// Also gives a goal for each Lean definition whose value is a term. [`audit`](crate::audit())
    /// then looks into that value.
    #[must_use]
    pub fn with_definitions(mut self) -> Self {
        self.settings.reads_definitions = true;
        self
    }

    /// Says which file holds the input. Parquet needs random access, so without this a Parquet
    /// input is first copied to a temporary file.
    pub(crate) fn stored_at(mut self, path: &Path) -> Self {
        self.path = Some(path.to_owned());
        self
    }

    /// Takes `ty`, in Lean's notation, for the type of each cast whose type is not shown.
    #[must_use]
    pub fn assume_type(mut self, ty: &str) -> Self {
        self.settings.assumed = Some(ty.into());
        self
    }

    /// Decodes a file, finds its format, and starts the reader for that format.
    fn open(&mut self, name: &str, reader: impl Read + Send + 'a) -> Result<ReadState<'a>> {
        let start = Place { file: name.into(), line: 1 };
        let text = match decode::contents(reader)? {
            Contents::Text(text, _) => text,
            Contents::Parquet(bytes) => {
                let rows = ParquetRows::new(name, bytes, self.path.as_deref())?;
                return Ok(self.corpus(Box::new(rows)));
            }
        };
        let (format, text) = InputFormat::of(name, text);
        let rules = &mut self.rules;
        let settings = &self.settings;
        Ok(match format {
            InputFormat::Exchange => ReadState::Exchange(Forms::new(text, start.file)),
            InputFormat::Lean => {
                let (recording, text) = Recording::of(text);
                ReadState::Lean(rules.library().file(name, text, settings), recording)
            }
            InputFormat::Markdown => {
                let text = whole(text)?;
                let events = rules.library().markdown(&start, &text, settings);
                let mut finder = GoalFinder::new(&text);
                let located = |mut input: Input| {
                    input.original =
                        input.lean().and_then(|it| finder.find(&it.source.text, false));
                    input.original.iter_mut().for_each(|original| original.whole = None);
                    input
                };
                let inputs: Vec<_> = events.map(|event| rules.input(event)).map(located).collect();
                ReadState::Listed(inputs.into_iter())
            }
            InputFormat::States => {
                let (recording, text) = Recording::of(text);
                ReadState::Lean(rules.library().states(name, text, settings), recording)
            }
            InputFormat::Rows(layout) => {
                let rows = rows::read(name, text, layout, self.fields.text.as_deref());
                self.corpus(rows)
            }
        })
    }

    fn corpus(&mut self, rows: Rows<'a>) -> ReadState<'a> {
        let texts = self.rules.library().rows(&self.settings);
        let fields = std::mem::take(&mut self.fields);
        ReadState::Corpus(Box::new(Corpus::new(rows, texts, self.rules.clone(), fields)))
    }

    /// Like `next`, but also returns the rows without a goal, and tells an unusable input from a
    /// refused goal.
    pub(crate) fn next_item(&mut self) -> Option<InputItem> {
        self.state = match std::mem::replace(&mut self.state, ReadState::Ended) {
            ReadState::File(name, reader) => match self.open(&name, reader) {
                Ok(state) => state,
                Err(error) => {
                    let start = Place { file: name.into(), line: 1 };
                    return Some(InputItem::Unusable(None, error.at(&start)));
                }
            },
            ReadState::Text(text) => {
                let place = Place { file: EXPRESSION.into(), line: 1 };
                let events = self.rules.library().text(&place, &text, &self.settings);
                ReadState::Listed(self.rules.inputs(&text, events).into_iter())
            }
            begun => begun,
        };
        let input = match &mut self.state {
            ReadState::Corpus(corpus) => return corpus.next(),
            ReadState::Listed(inputs) => inputs.next()?,
            ReadState::Lean(events, recording) => {
                let input = self.rules.input(events.next()?);
                let count = input.lean().map(|goal| goal.source.lines());
                Input {
                    original: count.and_then(|it| recording.lines(input.place.line, it)),
                    ..input
                }
            }
            ReadState::Exchange(forms) => forms.find_map(|form| match form.kind() {
                FormKind::Goal | FormKind::Unknown => {
                    Some(self.rules.at(form.place.clone(), GoalSource::Exchange(form)))
                }
                // A file of goals may declare rules for the goals after them.
                _ => {
                    let error = self.rules.declare(&form).err()?;
                    let name = form.name().map(str::to_owned);
                    Some(self.rules.at(form.place, GoalSource::Unreadable(name, error)))
                }
            })?,
            ReadState::File(..) | ReadState::Text(_) | ReadState::Ended => return None,
        };
        Some(InputItem::Goal(input))
    }
}

/// Reads a whole Markdown file, which cannot be read piece by piece.
pub(super) fn whole(text: TextStream) -> Result<String> {
    let limit = limits::MARKDOWN_BYTES;
    let mut bytes = Vec::new();
    let read = text.take(limit as u64 + 1).read_to_end(&mut bytes);
    if read.map_err(|error| Error::new(lines::unreadable(&error)))? > limit {
        return Err(Error::new(lines::too_large(limit)));
    }
    String::from_utf8(bytes).map_err(|_| Error::new(lines::NOT_UTF8))
}

impl Iterator for Inputs<'_> {
    type Item = Input;

    fn next(&mut self) -> Option<Input> {
        loop {
            match self.next_item()? {
                InputItem::Goal(input) => return Some(input),
                InputItem::Unusable(name, error) => {
                    return Some(self.rules.unreadable(name, error));
                }
                InputItem::NoGoal { row, is_blank: true } => {
                    let error = Error::new("the text of this row is empty").at(&row.place);
                    return Some(self.rules.unreadable(row.name(), error));
                }
                InputItem::NoGoal { .. } => {}
            }
        }
    }
}

impl Rules {
    /// Streams the goals of a file. `name` stands in messages, and its extension tells the format.
    ///
    /// What cannot be read becomes an [`Input`] whose result is the error.
    pub fn goals<'a>(&self, name: &str, reader: impl Read + Send + 'a) -> Inputs<'a> {
        Inputs::new(self.clone(), ReadState::File(name.to_owned(), Box::new(reader)))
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
        Inputs::new(self.clone(), ReadState::Text(text.to_owned()))
    }
}
