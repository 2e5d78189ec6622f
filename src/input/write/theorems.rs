//! Removes whole theorems from a Lean file, and edits others.

use std::ops::Range;

use crate::input::original::Edit;
use crate::lines::Lines;

/// Changes to a Lean file. Their ranges are bytes of the file.
#[derive(Default)]
pub(super) struct FileChanges {
    pub edits: Vec<Edit>,
    /// The theorems to remove.
    pub theorems: Vec<Range<usize>>,
}

impl FileChanges {
    pub fn is_empty(&self) -> bool {
        self.edits.is_empty() && self.theorems.is_empty()
    }

    /// Applies the changes to `text`, which is the file from byte `offset` on. Returns the new
    /// text, and the number of theorems that could not be removed.
    pub fn applied_to(self, text: &[u8], offset: usize) -> (Vec<u8>, usize) {
        let Self { mut edits, theorems } = self;
        let mut lines = Vec::new();
        let mut starts = Vec::new();
        for line in Lines::new(text, usize::MAX).filter(|_| !theorems.is_empty()) {
            lines.push(&text[line.span.start as usize..line.span.end as usize]);
            starts.push(offset + line.span.start as usize);
        }
        starts.push(offset + text.len());
        let mut stayed = 0;
        for bytes in theorems {
            let line_after = |byte| starts.partition_point(|&start| start < byte);
            match whole_declaration(&lines, line_after(bytes.start)..line_after(bytes.end)) {
                Some(cut) => edits
                    .push(Edit { range: starts[cut.start]..starts[cut.end], text: String::new() }),
                None => stayed += 1,
            }
        }
        edits.sort_by_key(|edit| edit.range.start);
        let mut changed = Vec::new();
        let mut done = 0;
        for Edit { range, text: new } in edits {
            let [start, end] =
                [range.start, range.end].map(|at| (at - offset).clamp(done, text.len()));
            changed.extend([&text[done..start], new.as_bytes()].concat());
            done = end;
        }
        changed.extend(&text[done..]);
        (changed, stayed)
    }
}

/// Extends the lines of a theorem to all that must be removed with it: its doc comment, any
/// `open … in` before it, and the blank lines after it. Returns `None` if it cannot be removed
/// safely, because it has attributes or shares a line with something else.
fn whole_declaration(lines: &[&[u8]], own: Range<usize>) -> Option<Range<usize>> {
    let text =
        |range| Some(String::from_utf8_lossy(&lines.get::<Range<_>>(range)?.concat()).into_owned());
    if !is_plain_theorem(&text(own.clone())?) {
        return None;
    }
    let start = start_with_prefixes(lines, own.start);
    let whole = text(start..own.end)?;
    let cuts_a_comment = whole.matches("/-").count() != whole.matches("-/").count();
    if cuts_a_comment {
        return None;
    }
    // If no blank line stands before it, those after it are what separates its neighbours.
    let follows_blank = start == 0 || is_blank(lines[start - 1]);
    let blanks = lines[own.end..].iter().take_while(|line| follows_blank && is_blank(line)).count();
    Some(start..own.end + blanks)
}

fn is_blank(line: &[u8]) -> bool {
    line.trim_ascii().is_empty()
}

/// Whether `text` starts with a theorem that has no attributes, and holds no fence of Markdown.
fn is_plain_theorem(text: &str) -> bool {
    let after_doc = text.trim_start().strip_prefix("/--").and_then(|rest| rest.split_once("-/"));
    let text = after_doc.map_or(text, |(_, rest)| rest);
    let keyword = text.split_whitespace().find(|word| !matches!(*word, "private" | "protected"));
    matches!(keyword, Some("theorem" | "lemma" | "example")) && !text.contains("```")
}

/// Moves up from the line `start` over doc comments, and over commands that end in `in`.
fn start_with_prefixes(lines: &[&[u8]], mut start: usize) -> usize {
    let opens_comment = |line: &&[u8]| line.windows(2).any(|pair| pair == b"/-");
    while let Some(above) = lines[..start].iter().rposition(|line| !is_blank(line)) {
        let line = lines[above].trim_ascii();
        let comment_start = || lines[..=above].iter().rposition(opens_comment);
        match line.ends_with(b"-/").then(comment_start).flatten() {
            Some(first) if lines[first].trim_ascii().starts_with(b"/--") => start = first,
            None if line.ends_with(b" in") && !line.starts_with(b"--") => start = above,
            _ => break,
        }
    }
    start
}
