//! Pieces of Lean text that a program hands over, each read as a row of a corpus is.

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

    /// The goals of `text`, after `header`, the start of the file that it comes from.
    pub fn goals(&mut self, header: Option<&str>, text: &str, place: &Place) -> Vec<Input> {
        if text.trim().is_empty() {
            return Vec::new();
        }
        self.rules.inputs(text, self.rows.goals(header, text, place))
    }
}
