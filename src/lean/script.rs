//! The proof of a theorem, as the tactics read it.
//!
//! A proof is parsed one level at a time, when a tactic gets there. Each method takes a range of
//! the theorem's text, and the inner parts of its result are ranges again.

use super::fault::{Fault, Span};
use super::goal::LeanGoal;
use super::parse::Parser;
use super::parse::tactic::{Proof, Tactic, Text};
use crate::error::{Error, Result};

impl LeanGoal {
    /// A parser for `text` that knows only the notations of the prelude.
    fn parser(&self, text: &Text) -> Parser<'_> {
        Parser::new(&self.source.text[..text.end], text.start.min(text.end))
    }

    /// The proof term after the `:=`, if there is one.
    pub fn body(&self) -> Result<Option<Text>> {
        let Some(start) = self.proof_start() else { return Ok(None) };
        let whole = start..self.source.text.len();
        let mut parser = self.parser(&whole);
        if !parser.eat(":=") {
            return Err(self.refusal(&whole, "a proof by cases or by fields is unsupported"));
        }
        Ok(Some(parser.taken()..whole.end))
    }

    /// The tactics of the block `text`.
    pub fn block(&self, text: &Text) -> Vec<Text> {
        self.parser(text).block()
    }

    /// The one tactic that `text` is.
    pub fn tactic(&self, text: &Text) -> Result<Tactic<'_>> {
        self.parser(text).tactic().map_err(|fault| self.source.error(&fault))
    }

    /// The outermost form of the proof term `text`.
    pub fn proof(&self, text: &Text) -> Result<Proof<'_>> {
        self.parser(text).proof().map_err(|fault| self.source.error(&fault))
    }

    /// An error with a caret under `text`.
    pub fn refusal(&self, text: &Text, cause: impl Into<String>) -> Error {
        let start = self.parser(text).position();
        self.source.error(&Fault::new(Span { start, end: text.end }, cause))
    }

    /// The start of `text`, for a message.
    pub fn excerpt(&self, text: &Text) -> String {
        const SHOWN: usize = 80;
        let whole = self.source.text.get(text.clone()).unwrap_or_default().trim();
        let line: String = whole.chars().take(SHOWN).take_while(|c| !c.is_control()).collect();
        if line.len() < whole.len() { format!("{} …", line.trim_end()) } else { line }
    }
}
