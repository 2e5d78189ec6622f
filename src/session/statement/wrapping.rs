//! The arrows, ascriptions and parentheses around the text of a term.

use std::ops::Range;

use crate::input::Edit;
use crate::lean::MAX;

const POSTFIXES: [char; 5] = ['.', '⁻', '!', '‼', 'ᶜ'];

/// What is to stand before and after a term's text.
pub(super) struct Wrapping {
    before: String,
    after: String,
    is_closed: bool,
}

impl Wrapping {
    /// Nothing yet, around a term of the precedence `level`.
    pub fn around(level: u32) -> Self {
        Self { before: String::new(), after: String::new(), is_closed: level >= MAX }
    }

    pub fn is_empty(&self) -> bool {
        self.before.is_empty()
    }

    /// Whether it can be an operand or an argument without parentheses.
    pub fn is_closed(&self) -> bool {
        self.is_closed
    }

    pub fn enclose(&mut self) {
        self.before.insert(0, '(');
        self.after.push(')');
        self.is_closed = true;
    }

    pub fn ascribe(&mut self, ty: &str) {
        self.after.extend([" : ", ty]);
        self.enclose();
    }

    pub fn cast(&mut self) {
        if !self.is_closed {
            self.enclose();
        }
        self.before.insert(0, '↑');
    }

    /// The edits that put it in the place of all that `outer` has around `inner`.
    pub fn edits(mut self, source: &str, outer: Range<usize>, inner: Range<usize>) -> [Edit; 2] {
        // An arrow would take in a postfix operator.
        if self.before.starts_with('↑') && source[outer.end..].trim_start().starts_with(POSTFIXES)
        {
            self.enclose();
        }
        let whole = [&self.before, &source[inner.clone()], &self.after].concat();
        let [left, right] = gaps(source, &outer, &whole);
        [
            Edit { range: outer.start..inner.start, text: [left, &self.before].concat() },
            Edit { range: inner.end..outer.end, text: [&self.after, right].concat() },
        ]
    }
}

pub(super) fn replacement(source: &str, range: Range<usize>, text: &str) -> Edit {
    let [left, right] = gaps(source, &range, text);
    Edit { range, text: [left, text, right].concat() }
}

/// The blanks that keep `text`, at `range`, from making one name with a neighbour: `n!` is a name.
fn gaps(source: &str, range: &Range<usize>, text: &str) -> [&'static str; 2] {
    let is_in_name = |it: char| it.is_alphanumeric() || "_'!?".contains(it);
    let pairs = [(&source[..range.start], text), (text, &source[range.end..])];
    pairs.map(|(a, b)| if a.ends_with(is_in_name) && b.starts_with(is_in_name) { " " } else { "" })
}

/// The place of the type in the `end` of an ascription, which has all that follows its value.
pub(super) fn ascribed_type(source: &str, end: Range<usize>) -> Option<Range<usize>> {
    let (_, rest) = source.get(end.clone())?.strip_suffix(')')?.split_once(':')?;
    let start = end.end - 1 - rest.trim_start().len();
    Some(start..start + rest.trim().len())
}

pub(super) fn with_parentheses(source: &str, mut range: Range<usize>) -> Range<usize> {
    while let Some(before) = source[..range.start].trim_end().strip_suffix('(')
        && let Some(after) = source[range.end..].trim_start().strip_prefix(')')
    {
        range = before.len()..source.len() - after.len();
    }
    range
}

/// Whether there is a bracket or a comma on each side of `range`.
pub(super) fn is_delimited(source: &str, range: &Range<usize>) -> bool {
    source[..range.start].trim_end().ends_with(|it| "([{⟨⌊⌈|‖,".contains(it))
        && source[range.end..].trim_start().starts_with(|it| ")]}⟩⌋⌉|‖,".contains(it))
}

/// Whether one pair of parentheses holds all of `text`.
pub(super) fn is_enclosed(text: &str) -> bool {
    let mut depth = 0;
    let closing = text.bytes().position(|byte| {
        depth += i32::from(byte == b'(') - i32::from(byte == b')');
        depth == 0
    });
    text.starts_with('(') && closing == Some(text.len() - 1)
}

/// Whether printed `text` can be a function's argument as it is.
pub(super) fn is_atom(text: &str) -> bool {
    is_enclosed(text.trim_start_matches('↑')) || !text.contains([' ', '-'])
}

/// Whether `text` has a `let` or a pattern. A term has their values in the place of their names, so
/// printing it would lose those.
pub(super) fn has_local_names(text: &str) -> bool {
    let is_tuple = |rest: &str| rest.split([':', ')']).next().is_some_and(|it| it.contains(','));
    let is_pattern = |rest: &str| rest.starts_with('⟨') || rest.starts_with('(') && is_tuple(rest);
    let mut bound = ["fun", "λ", "{"].into_iter().flat_map(|word| text.split(word).skip(1));
    text.contains(":=") || bound.any(|rest| is_pattern(rest.trim_start()))
}
