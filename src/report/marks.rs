//! Marks where two printed terms differ, token by token.

use std::fmt::Write;
use std::ops::Range;

use anstyle::Style;
use serde::Serialize;
use similar::{Algorithm, DiffTag, capture_diff_slices};

/// Aligning takes quadratic time. Past this many tokens between the first difference and the last,
/// they are all marked.
const MAX_ALIGNED_TOKENS: usize = 2_000;

/// A text that is cut into pieces. The pieces alternate between unmarked and marked, starting with
/// an unmarked one.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Marked(Vec<String>);

impl Marked {
    /// Both texts, each with the tokens marked that the other lacks.
    pub fn pair(left: &str, right: &str) -> [Self; 2] {
        let left = tokens(left);
        let right = tokens(right);
        let start = left.iter().zip(&right).take_while(|(a, b)| a == b).count();
        let a = &left[start..];
        let b = &right[start..];
        let end = a.iter().rev().zip(b.iter().rev()).take_while(|(a, b)| a == b).count();
        let a = &a[..a.len() - end];
        let b = &b[..b.len() - end];
        let (in_left, in_right) = if a.len() + b.len() > MAX_ALIGNED_TOKENS {
            (Vec::from_iter(Some(0..a.len())), Vec::from_iter(Some(0..b.len())))
        } else {
            let edits = capture_diff_slices(Algorithm::Myers, a, b);
            let changes = edits.iter().filter(|edit| edit.tag() != DiffTag::Equal);
            changes.map(|edit| (edit.old_range(), edit.new_range())).unzip()
        };
        [Self::new(&left, start, in_left), Self::new(&right, start, in_right)]
    }

    /// Marks the `marked` ranges of `tokens`. The ranges are counted from `offset`.
    fn new(tokens: &[&str], offset: usize, marked: Vec<Range<usize>>) -> Self {
        let mut pieces = Vec::new();
        let mut done = 0;
        for range in marked.into_iter().filter(|range| !range.is_empty()) {
            let start = offset + range.start;
            let end = offset + range.end;
            pieces.extend([tokens[done..start].concat(), tokens[start..end].concat()]);
            done = end;
        }
        pieces.push(tokens[done..].concat());
        Self(pieces)
    }

    /// The text for a terminal.
    pub fn styled(&self, style: Style) -> String {
        let mut text = String::new();
        for (index, piece) in self.0.iter().enumerate() {
            let style = if index % 2 == 1 { style } else { Style::new() };
            let _ = write!(text, "{style}{piece}{style:#}");
        }
        text
    }
}

/// Cuts a text into tokens. A name such as `ℝ≥0` or a numeral is one token, and so is each other
/// character.
fn tokens(mut text: &str) -> Vec<&str> {
    let is_word = |c: char| c.is_alphanumeric() || "_.'✝≥∞".contains(c);
    let mut tokens = Vec::new();
    while let Some(first) = text.chars().next() {
        let word = text.find(|c| !is_word(c)).unwrap_or(text.len());
        let (token, rest) = text.split_at(word.max(first.len_utf8()));
        tokens.push(token);
        text = rest;
    }
    tokens
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_tokens_that_differ_are_marked() {
        let [left, right] = Marked::pair("m + n₁ < 10", "↑m + ↑n₁ < 100");
        assert_eq!(left.0, ["m + n₁ < ", "10", ""]);
        assert_eq!(right.0, ["", "↑", "m + ", "↑", "n₁ < ", "100", ""]);
    }

    #[test]
    fn pieces_spell_their_text_and_the_unmarked_ones_agree() {
        let mut rng = fastrand::Rng::with_seed(1);
        for length in (0..200).map(|round| round % 20).chain([3 * MAX_ALIGNED_TOKENS]) {
            let mut text = || -> String {
                (0..rng.usize(length / 2..=length))
                    .flat_map(|_| rng.choice(['a', '↑', ' ']))
                    .collect()
            };
            let texts = [text(), text()];
            let marked = Marked::pair(&texts[0], &texts[1]);
            assert_eq!(marked.each_ref().map(|text| text.0.concat()), texts);
            let [left, right] =
                marked.map(|text| text.0.into_iter().step_by(2).collect::<String>());
            assert_eq!(left, right);
        }
    }
}
