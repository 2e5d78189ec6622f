//! Finds the Lean in a text of Markdown, such as a message of a chat.
//!
//! Language models write fences loosely, and all of these are accepted: a fence that opens at the
//! end of a sentence, one that closes at the end of a line of code, one that is never closed, and
//! code that comes with a closing fence alone, because the prompt held the opening one.

use std::borrow::Cow;
use std::ops::Range;

use super::starts_command;

/// The code between two fences.
pub(crate) struct Block {
    pub bytes: Range<usize>,
    /// Whether its fence says `lean`. If not, it names no language.
    pub is_tagged: bool,
}

/// A line that opens a block.
struct Fence<'a> {
    /// Three or more backticks or tildes. The block ends at a line that ends with them.
    marks: &'a str,
    language: &'a str,
}

impl<'a> Fence<'a> {
    /// The fence on `line`. After other text on the line, only a fence that says `lean` counts.
    fn of(line: &'a str) -> Option<Self> {
        let start = line.find("```").or_else(|| line.find("~~~"))?;
        let (before, rest) = line.split_at(start);
        let info = rest.trim_start_matches(rest.chars().next()?);
        let fence = Self { marks: &rest[..rest.len() - info.len()], language: info.trim() };
        let starts_line = before.trim().is_empty() && !info.contains('`');
        (starts_line || fence.is_lean() && !info.contains('`')).then_some(fence)
    }

    fn is_lean(&self) -> bool {
        let mut words = self.language.split([' ', ',', '{', '}', '.']).filter(|it| !it.is_empty());
        words.next().is_some_and(|it| {
            ["lean", "lean4", "lean3"].iter().any(|name| it.eq_ignore_ascii_case(name))
        })
    }
}

/// Whether `line` opens a block of Lean.
pub(crate) fn opens_lean(line: &str) -> bool {
    Fence::of(line).is_some_and(|fence| fence.is_lean())
}

/// The blocks of `text` that may hold Lean. `None` if it is not Markdown.
pub(crate) fn blocks(text: &str) -> Option<Vec<Block>> {
    if !text.contains("```") && !text.contains("~~~") {
        return None;
    }
    let starts_as_lean = starts_command(text.trim_start().lines().next().unwrap_or_default());
    let mut blocks = Vec::new();
    let mut has_fence = false;
    // How many block comments of Lean are open.
    let mut comment_depth = 0;
    // The fence of the current block, and the byte where its code starts.
    let mut open: Option<(Fence, usize)> = None;
    let mut close = |fence: Fence, bytes: Range<usize>| {
        if fence.is_lean() || fence.language.is_empty() {
            blocks.push(Block { bytes, is_tagged: fence.is_lean() });
        }
    };
    let mut end = 0;
    let ending = if text.contains('\n') { '\n' } else { '\r' };
    for line in text.split_inclusive(ending) {
        let start = end;
        end += line.len();
        if let Some((fence, first)) = open.take_if(|it| line.trim_end().ends_with(it.0.marks)) {
            let code = line.trim_end().trim_end_matches(&fence.marks[..1]);
            close(fence, first..start + code.len());
        } else if open.is_none()
            && comment_depth == 0
            && let Some(next) = Fence::of(line)
        {
            // A bare fence after Lean code closes a block that the prompt has opened.
            match starts_as_lean && !has_fence && next.language.is_empty() {
                true => close(next, 0..start),
                false => open = Some((next, end)),
            }
            has_fence = true;
        } else if starts_as_lean && !has_fence {
            // The comments of a Lean file are Markdown too, and their fences are no part of the
            // code.
            let is_line_comment = comment_depth == 0 && line.contains("--") && !line.contains("/-");
            comment_depth += line.matches("/-").count();
            comment_depth -= line.matches("-/").count().min(comment_depth);
            let code = line.trim_end().strip_suffix("```").filter(|_| !is_line_comment);
            if let Some(code) = code.filter(|_| comment_depth == 0) {
                close(Fence { marks: "```", language: "" }, 0..start + code.len());
                has_fence = true;
            }
        }
    }
    if let Some((fence, first)) = open {
        close(fence, first..text.len());
    }
    has_fence.then_some(blocks)
}

/// The parts of `text` that may hold Lean: its blocks, or all of it.
pub(crate) fn code(text: &str) -> Vec<Range<usize>> {
    match blocks(text) {
        Some(blocks) => blocks.into_iter().map(|block| block.bytes).collect(),
        None => std::iter::once(0..text.len()).collect(),
    }
}

/// `text` without its prose.
pub(crate) fn only_code(text: &str) -> Cow<'_, str> {
    let Some(blocks) = blocks(text) else { return text.into() };
    blocks.into_iter().flat_map(|block| [&text[block.bytes], "\n"]).collect()
}
