//! Builds and inspects the arrows, ascriptions and parentheses around the text of a term.

use std::ops::Range;

use crate::input::Edit;
use crate::lean::MAX;

/// The first characters of postfix operators.
const POSTFIXES: [char; 5] = ['.', '⁻', '!', '‼', 'ᶜ'];

/// The text to put before and after a term, built from the inside out. For `↑(x : ℤ)` that is `↑(`
/// and ` : ℤ)`.
pub(super) struct Wrapping {
    before: String,
    after: String,
    is_atomic: bool,
}

impl Wrapping {
    /// An empty wrapping around a term of the precedence `level`.
    pub fn around(level: u32) -> Self {
        Self { before: String::new(), after: String::new(), is_atomic: level >= MAX }
    }

    pub fn is_empty(&self) -> bool {
        self.before.is_empty()
    }

    /// Whether it can be an operand or an argument without parentheses.
    pub fn is_atomic(&self) -> bool {
        self.is_atomic
    }

    pub fn enclose(&mut self) {
        self.before.insert(0, '(');
        self.after.push(')');
        self.is_atomic = true;
    }

    pub fn ascribe(&mut self, ty: &str) {
        self.after.extend([" : ", ty]);
        self.enclose();
    }

    pub fn cast(&mut self) {
        if !self.is_atomic {
            self.enclose();
        }
        self.before.insert(0, '↑');
    }

    /// The two edits that put this wrapping in place of the text between `outer` and `inner`.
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

/// The edit that puts `text` at `range`, with blanks where it would merge with a neighbour.
pub(super) fn replacement(source: &str, range: Range<usize>, text: &str) -> Edit {
    let [left, right] = gaps(source, &range, text);
    Edit { range, text: [left, text, right].concat() }
}

/// The blanks that are needed to the left and the right of `text` at `range`. Without one,
/// replacing `(n : ℕ)` in `(n : ℕ)!` would give `n!`, which is a name.
fn gaps(source: &str, range: &Range<usize>, text: &str) -> [&'static str; 2] {
    let is_in_name = |it: char| it.is_alphanumeric() || "_'!?".contains(it);
    let pairs = [(&source[..range.start], text), (text, &source[range.end..])];
    pairs.map(|(a, b)| if a.ends_with(is_in_name) && b.starts_with(is_in_name) { " " } else { "" })
}

/// Finds the type in `end`, which is the part of an ascription after its value, such as ` : ℝ)`.
pub(super) fn ascribed_type(source: &str, end: Range<usize>) -> Option<Range<usize>> {
    let (_, rest) = source.get(end.clone())?.strip_suffix(')')?.split_once(':')?;
    let start = end.end - 1 - rest.trim_start().len();
    Some(start..start + rest.trim().len())
}

/// Extends `range` over all the parentheses that stand directly around it.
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

/// Whether `text` has a `let` or a pattern. The elaborated term has lost the names that these bind,
/// so printing it anew would lose them too.
pub(super) fn has_local_names(text: &str) -> bool {
    let is_tuple = |rest: &str| rest.split([':', ')']).next().is_some_and(|it| it.contains(','));
    let is_pattern = |rest: &str| rest.starts_with('⟨') || rest.starts_with('(') && is_tuple(rest);
    let mut bound = ["fun", "λ", "{"].into_iter().flat_map(|word| text.split(word).skip(1));
    text.contains(":=") || bound.any(|rest| is_pattern(rest.trim_start()))
}
