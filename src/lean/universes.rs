//! The universes that a statement's text names.
//!
//! Terms have only one `Type`, so they do not tell `(α : Type)` from `(α : Type*)`. Where that
//! matters, it is found out here from the text.

use super::goal::LeanGoal;
use super::parse::{Word, words};

/// The level of one `Type`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Level {
    /// `Type`, or `Type 0`.
    Zero,
    /// `Type*` or `Type _`: a parameter that occurs nowhere else.
    Fresh,
    /// `Type u`.
    Parameter(String),
    /// Anything else, such as `Type 1`, `Type (u + 1)`, `Sort u` or `Category.{v}`.
    Other,
}

/// One place where a text names a universe.
pub(crate) struct Universe {
    /// The variables that are declared with exactly this type, such as `α` and `β` in `(α β : Type*)`.
    pub variables: Vec<String>,
    pub level: Level,
}

impl LeanGoal {
    /// The universes in the statement, and in the section variables whose names `is_used` accepts.
    pub fn universes(&self, is_used: impl Fn(&str) -> bool) -> Vec<Universe> {
        let mut found = Vec::new();
        for variable in self.scope.variables.iter().filter(|it| is_used(&it.name)) {
            found.extend(universes_in(&variable.text).into_iter().map(|mut universe| {
                universe.variables.retain(|name| *name == variable.name);
                universe
            }));
        }
        let text = &self.source.text;
        if ["Type", "Sort", ".{"].iter().any(|it| text.contains(it)) {
            found.extend(universes_in(&text[..self.proof_start().unwrap_or(text.len())]));
        }
        found
    }
}

/// One universe for each `Type` or `Sort` in `text`, and one more if it has explicit levels, `.{…}`.
fn universes_in(text: &str) -> Vec<Universe> {
    let words: Vec<Word> = words(text, None).collect();
    let mut found = Vec::new();
    if text.contains(".{") {
        found.push(Universe { variables: Vec::new(), level: Level::Other });
    }
    for (at, word) in words.iter().enumerate() {
        let keyword = word.text.trim_end_matches('*');
        if !matches!(keyword, "Type" | "Sort") {
            continue;
        }
        // The text from the keyword to the end of the binder's type.
        let rest =
            text[word.span.start + keyword.len()..].split([')', '}', '⦄', ']', ',', '\n']).next();
        let (level_text, is_whole_type) = match rest.unwrap_or_default().split_once('→') {
            Some((level_text, _)) => (level_text.trim(), false),
            None => (rest.unwrap_or_default().trim(), true),
        };
        let is_name = |text: &str| text.starts_with(char::is_alphabetic) && !text.contains(' ');
        let level = match level_text {
            _ if keyword == "Sort" => Level::Other,
            "" | "0" => Level::Zero,
            "*" | "_" => Level::Fresh,
            name if is_name(name) => Level::Parameter(name.to_owned()),
            _ => Level::Other,
        };
        // The names before the colon, on its line.
        let variables = match &words[..at] {
            [before @ .., colon] if colon.text == ":" && is_whole_type => {
                let line_start = text[..colon.span.start].rfind('\n').unwrap_or(0);
                let names =
                    before.iter().rev().take_while(|it| it.is_name && it.span.start >= line_start);
                names.map(|name| name.text.to_owned()).collect()
            }
            _ => Vec::new(),
        };
        found.push(Universe { variables, level });
    }
    found
}
