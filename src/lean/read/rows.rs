//! The Lean text in the rows of a corpus, each read after its row's header.

use std::io::Cursor;

use super::environment::Environment;
use super::file::{File, ReadFor};
use super::lines::Lines;
use super::text::Reader;
use crate::error::Place;
use crate::lean::elab::Dialect;

pub(crate) struct Rows {
    environment: Environment,
    /// The last header seen, with what it declares and opens. Most corpora have only one.
    header: Option<(String, Environment)>,
}

impl Rows {
    pub(super) fn new(environment: Environment) -> Self {
        Rows { environment, header: None }
    }

    /// The goals of `text`. `header` is the start of the file that it comes from.
    pub fn goals(&mut self, header: Option<&str>, text: &str, place: &Place) -> Reader<'static> {
        self.after(header, place).text(text.to_owned(), place, false)
    }

    /// What is known after `header`.
    fn after(&mut self, header: Option<&str>, place: &Place) -> Environment {
        let Some(header) = header else { return self.environment.clone() };
        let known = self.header.take().filter(|(known, _)| known == header);
        let (_, environment) = self.header.insert(known.unwrap_or_else(|| {
            let lines = Lines::new(Box::new(Cursor::new(header)), place.clone(), false);
            let mut environment = self.environment.clone();
            environment.dialect = Dialect::Theorem;
            let mut file = File::new(environment, ReadFor::Goals, lines);
            file.by_ref().for_each(drop);
            (header.to_owned(), file.environment)
        }));
        environment.clone()
    }
}
