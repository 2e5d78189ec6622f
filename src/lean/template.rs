//! Kept Lean text as the name of a constant.
//!
//! The name is `⟦text⟧`, then the text's precedence unless it is that of an atom, then a tag for
//! all else that its meaning depends on. The text has a hole for each of the constant's first
//! arguments. Any further arguments are those of an application.

use std::fmt::Write;

use super::parse::notation::MAX;
use super::spelling::{decode, encode};
use crate::term::sym;

const CLOSE: char = '⟧';
/// Stands on both sides of the precedence that the term in the hole needs.
pub(super) const OPERAND: char = '◻';
pub(super) const VALUE: char = '◼';
pub(super) const UNWRITTEN: char = '◾';

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Piece {
    Text(String),
    /// A term of this precedence or more, whose expected type is not known.
    Operand(u32),
    /// A variable, or another term that has a type of its own.
    Value,
    /// A variable that the text depends on without naming it.
    Unwritten,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Template {
    pub pieces: Vec<Piece>,
    pub level: u32,
}

impl Template {
    pub fn new(level: u32) -> Self {
        Template { pieces: Vec::new(), level }
    }

    pub fn text(mut self, text: &str) -> Self {
        self.push_text(text);
        self
    }

    pub fn value(mut self) -> Self {
        self.pieces.push(Piece::Value);
        self
    }

    pub fn push_text(&mut self, text: &str) {
        match self.pieces.last_mut() {
            Some(Piece::Text(last)) => last.push_str(text),
            _ => self.pieces.push(Piece::Text(text.to_owned())),
        }
    }

    /// The name of the constant. The `tag` starts with no digit.
    pub fn name(&self, tag: &str) -> String {
        let mut name = String::from(sym::OPAQUE_PREFIX);
        for piece in &self.pieces {
            match piece {
                Piece::Text(text) => encode(text, &mut name),
                Piece::Operand(level) => _ = write!(name, "{OPERAND}{level}{OPERAND}"),
                Piece::Value => name.push(VALUE),
                Piece::Unwritten => name.push(UNWRITTEN),
            }
        }
        name.push(CLOSE);
        if self.level != MAX {
            _ = write!(name, "{}", self.level);
        }
        name + tag
    }

    /// The template that a constant's name holds, if it holds one.
    pub fn of(name: &str) -> Option<Self> {
        let (mut rest, after) = name.strip_prefix(sym::OPAQUE_PREFIX)?.rsplit_once(CLOSE)?;
        let digits = after.split(|c: char| !c.is_ascii_digit()).next();
        let mut template = Template::new(digits.and_then(|it| it.parse().ok()).unwrap_or(MAX));
        loop {
            let at = rest.find([OPERAND, VALUE, UNWRITTEN]).unwrap_or(rest.len());
            if at > 0 {
                template.push_text(&decode(&rest[..at]));
            }
            let mut chars = rest[at..].chars();
            let Some(mark) = chars.next() else { return Some(template) };
            rest = chars.as_str();
            template.pieces.push(match mark {
                OPERAND => {
                    let level;
                    (level, rest) = rest.split_once(OPERAND)?;
                    Piece::Operand(level.parse().ok()?)
                }
                VALUE => Piece::Value,
                _ => Piece::Unwritten,
            });
        }
    }

    /// The number of its holes.
    pub fn holes(&self) -> usize {
        self.pieces.iter().filter(|piece| !matches!(piece, Piece::Text(_))).count()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_text_comes_back_from_a_name_that_is_one_atom() {
        let alphabet: Vec<char> = "a1 \n\t();\"␣⦅␛◻◼◾⟦⟧\u{a0}".chars().collect();
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..500 {
            let mut text =
                || -> String { (0..6).map(|_| alphabet[random.usize(..alphabet.len())]).collect() };
            let mut template = Template::new(50).text(&text()).value().text(&text());
            template.pieces.extend([Piece::Operand(65), Piece::Unwritten]);
            let name = template.name("@0a");
            assert!(!name.contains(|c: char| c.is_whitespace() || "();\"".contains(c)), "{name}");
            assert_eq!(Template::of(&name), Some(template));
        }
    }
}
