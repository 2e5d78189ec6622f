//! Rule sets, and how they are loaded.

use std::io::{BufRead, Read};
use std::sync::Arc;

use super::format::InputFormat;
use super::{bundled, decode};
use crate::error::{Error, Place, Result, refuse};
use crate::exchange::{self, Form, FormKind, Forms};
use crate::lean::{Library, Theorems, Untagged};
use crate::limits;
use crate::theory::Theory;

/// A set of lemmas and instances. Cloning it is cheap, and threads can share it.
#[derive(Clone, Debug)]
pub struct Rules {
    pub(crate) theory: Arc<Theory>,
    pub(super) theorems: Arc<Theorems>,
}

impl Rules {
    /// No rules at all.
    pub fn empty() -> Self {
        Self { theory: Arc::default(), theorems: Arc::default() }
    }

    /// The rules that are compiled in: Mathlib's lemmas about the number types, and more.
    pub fn bundled() -> Self {
        let mut rules = Self::empty();
        rules.add_prelude();
        rules.add_bundled(bundled::LEMMAS);
        rules
    }

    fn add_bundled(&mut self, files: &[(&str, &str)]) {
        for (name, text) in files {
            // Loading fails only if the input cannot be read, and these texts are in memory.
            _ = self.add_lean(name, Box::new(text.as_bytes()));
        }
    }

    /// Adds the declarations that are needed to read Lean text, unless they are there already.
    pub(crate) fn add_prelude(&mut self) {
        if self.theory.signatures.is_empty() {
            self.add_bundled(bundled::PRELUDE);
        }
    }

    fn add_lean(&mut self, name: &str, reader: Box<dyn BufRead + Send + '_>) -> Result<()> {
        let mut library = std::mem::replace(self, Self::empty()).into_library();
        let outcome = limits::with_stack(|| library.load(name, reader));
        *self = Self::of_library(library);
        outcome
    }

    pub(super) fn of_library(Library { theory, theorems }: Library) -> Self {
        Self { theory, theorems: Arc::new(theorems) }
    }

    pub(super) fn into_library(self) -> Library {
        Library { theory: self.theory, theorems: Arc::unwrap_or_clone(self.theorems) }
    }

    /// The declarations with which Lean text is read.
    pub(super) fn library(&mut self) -> Library {
        self.add_prelude();
        self.clone().into_library()
    }

    /// Adds the rules of a file. `name` is used in messages, and its extension tells the format.
    ///
    /// # Errors
    /// Returns the error of the first malformed form, after adding all the other forms. A lemma
    /// that is merely ill-shaped, or a Lean lemma that cannot be read, is not an error. It is
    /// listed in [`Rules::skipped`].
    pub fn load(&mut self, name: &str, reader: impl Read + Send) -> Result<(), Error> {
        let start = Place { file: name.into(), line: 1 };
        let (text, _) = decode::text(reader).map_err(|error| error.at(&start))?;
        let (format, reader) = InputFormat::of(name, text);
        if format == InputFormat::Lean {
            self.add_prelude();
            return self.add_lean(name, reader);
        }
        let mut forms: Vec<Form> = Forms::new(reader, name.into()).collect();
        // A label depends on which arguments are fixed, wherever the file says so.
        forms.sort_by_key(|form| form.kind() != FormKind::Fixed);
        let rules = forms.iter().filter(|form| form.kind() != FormKind::Goal);
        limits::with_stack(|| rules.map(|form| self.declare(form)).fold(Ok(()), Result::and))
    }

    /// Adds one form of the exchange format. A malformed form is also listed in [`Rules::skipped`].
    pub(super) fn declare(&mut self, form: &Form) -> Result<()> {
        let theory = Arc::make_mut(&mut self.theory);
        limits::with_stack(|| exchange::declare(theory, form)).inspect_err(|error| {
            let name = form.name().map_or_else(|| form.place.to_string(), str::to_owned);
            theory.reject(name, error.clone());
        })
    }

    /// Checks that `push --with` can use `name`: it must be a rule, or a theorem that can serve as
    /// one.
    pub(crate) fn can_name(&self, name: &str) -> Result<()> {
        if !self.theory.named(name).is_empty() {
            return Ok(());
        }
        let Some(theorem) = Untagged::named(&self.theorems, name) else {
            refuse!("the rules have no lemma `{name}`; add its file with `--add-rules`");
        };
        limits::with_stack(|| theorem.add_to(&mut Theory::clone(&self.theory), name))
            .map_err(|error| error.within(format!("`{name}` cannot rewrite")))
    }

    /// The rules that take no part in rewriting, each with its name and the reason.
    pub fn skipped(&self) -> impl ExactSizeIterator<Item = (&str, &Error)> {
        self.theory.rejected.iter().map(|rejected| (rejected.name.as_str(), &rejected.error))
    }
}
