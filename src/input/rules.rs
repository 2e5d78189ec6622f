//! Rule sets, and how they are loaded.

use std::io::Read;
use std::sync::Arc;

use super::{Inputs, decode};
use crate::error::{Error, Result};
use crate::limits;
use crate::syntax::exchange::{self, Form, FormKind, Forms};
use crate::theory::Theory;

/// A set of lemmas and instances. Cloning it is cheap, and threads can share it.
#[derive(Clone, Debug)]
pub struct Rules {
    pub(crate) theory: Arc<Theory>,
}

impl Rules {
    /// No rules at all.
    pub fn empty() -> Self {
        Self { theory: Arc::default() }
    }

    /// Adds the rules of a file. `name` stands in messages, and its extension tells the format.
    ///
    /// # Errors
    /// The first malformed form. All the others are added regardless. A lemma that is merely
    /// ill-shaped is no error here: see [`Rules::skipped`].
    pub fn load(&mut self, name: &str, reader: impl Read + Send) -> Result<(), Error> {
        let mut forms: Vec<Form> = Forms::new(decode::utf8(reader), name.into()).collect();
        // A label depends on which arguments are fixed, wherever the file says so.
        forms.sort_by_key(|form| form.kind() != FormKind::Fixed);
        let rules = forms.iter().filter(|form| form.kind() != FormKind::Goal);
        limits::with_stack(|| rules.map(|form| self.declare(form)).fold(Ok(()), Result::and))
    }

    pub(super) fn declare(&mut self, form: &Form) -> Result<()> {
        let theory = Arc::make_mut(&mut self.theory);
        limits::with_stack(|| exchange::declare(theory, form)).inspect_err(|error| {
            let name = form.name().map_or_else(|| form.place.to_string(), str::to_owned);
            theory.reject(name, error.clone());
        })
    }

    /// The rules that take no part in rewriting, each with its name and the reason.
    pub fn skipped(&self) -> impl ExactSizeIterator<Item = (&str, &Error)> {
        self.theory.rejected.iter().map(|rejected| (rejected.name.as_str(), &rejected.error))
    }

    /// Streams the goals of a file. `name` stands in messages, and its extension tells the format.
    ///
    /// What cannot be read becomes an [`Input`](super::Input) whose result is the error.
    pub fn goals<'a>(&self, name: &str, reader: impl Read + Send + 'a) -> Inputs<'a> {
        Inputs::new(self.clone(), name, reader)
    }
}
