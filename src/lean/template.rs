//! Opaque Lean text, encoded as the name of a constant.
//!
//! Terms have no node for text. So `x ⋈ y` becomes a constant with a hole for each variable,
//! applied to the variables: `(⟦◼␣⋈␣◼⟧0 x y)`. Two opaque terms are then equal just if their texts
//! and their arguments are, and saved terms need no other format. Only [`Template`] makes such
//! names and takes them apart.
//!
//! The name is `⟦text⟧`, then the text's precedence unless it is that of an atom, and then a tag
//! for all else that its meaning depends on. The first arguments of the constant fill the holes.
//! Any further ones are the arguments of an application.

use std::fmt::Write;

use super::parse::notation::MAX;
use super::spelling::{decode, encode};
use crate::term::sym;

const CLOSE: char = '⟧';
/// Marks a [`Piece::Operand`]. It stands on both sides of the precedence.
pub(super) const OPERAND: char = '◻';
/// Marks a [`Piece::Value`].
pub(super) const VALUE: char = '◼';
/// Marks a [`Piece::Unwritten`].
pub(super) const UNWRITTEN: char = '◾';

/// A stretch of text, or one of three kinds of hole.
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

/// Opaque text with holes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Template {
    pub pieces: Vec<Piece>,
    /// The precedence of the whole text.
    pub level: u32,
}

impl Template {
    pub fn new(level: u32) -> Self {
        Template { pieces: Vec::new(), level }
    }

    /// Appends `text`.
    pub fn text(mut self, text: &str) -> Self {
        self.push_text(text);
        self
    }

    /// Appends a hole for a [`Piece::Value`].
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

    /// The name of the constant.
    pub fn name(&self, tag: &str) -> String {
        debug_assert!(
            !tag.starts_with(|c: char| c.is_ascii_digit()),
            "it would join the precedence"
        );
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

    /// Whether the text starts with `prefix`.
    pub fn starts_with(&self, prefix: &str) -> bool {
        matches!(self.pieces.first(), Some(Piece::Text(text)) if text.starts_with(prefix))
    }

    /// Whether the text holds a `by`.
    pub fn has_tactic_block(&self) -> bool {
        let has_by = |piece: &Piece| matches!(piece, Piece::Text(text) if text.contains(" by ") || text.contains("(by "));
        self.starts_with("by ") || self.pieces.iter().any(has_by)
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
