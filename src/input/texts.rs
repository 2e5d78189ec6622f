//! Reads the texts that the Python module hands over. Each is read like the field of a row.

use super::{Input, Rules};
use crate::error::Place;
use crate::lean::{self, Settings};

pub(crate) struct Texts {
    rules: Rules,
    rows: lean::Rows,
}

impl Texts {
    /// `assumed` is the type of each cast whose type is not shown.
    pub fn new(rules: &Rules, assumed: Option<&str>) -> Self {
        let settings = Settings { assumed: assumed.map(Into::into), ..Settings::default() };
        let mut rules = rules.clone();
        Self { rows: rules.library().rows(&settings), rules }
    }

    /// The goals of `text`. `header` is Lean text that comes before it, such as imports and
    /// `open`s.
    pub fn goals(&mut self, header: Option<&str>, text: &str, place: &Place) -> Vec<Input> {
        if text.trim().is_empty() {
            return Vec::new();
        }
        self.rules.inputs(text, self.rows.goals(header, text, place))
    }
}
