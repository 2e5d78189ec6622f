//! Takes whole theorems out of a Lean file, and edits others.

use std::ops::Range;

use crate::input::written::Edit;
use crate::lines::Lines;

/// Changes to a Lean file. Their ranges are bytes of the file.
#[derive(Default)]
pub(super) struct Changes {
    pub edits: Vec<Edit>,
    /// The theorems to remove.
    pub theorems: Vec<Range<usize>>,
}

impl Changes {
    pub fn is_empty(&self) -> bool {
        self.edits.is_empty() && self.theorems.is_empty()
    }

    /// The changed `text`, which is the file from byte `offset` on, and the number of theorems that
    /// had to stay.
    pub fn applied_to(self, text: &[u8], offset: usize) -> (Vec<u8>, usize) {
        let Self { mut edits, theorems } = self;
        let (mut lines, mut starts) = (Vec::new(), Vec::new());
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
        let (mut changed, mut done) = (Vec::new(), 0);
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

/// A theorem's lines, with its doc comment, any `… in` before it, and the blank lines after it.
/// `None` if it has attributes, or shares a line with something else.
fn whole_declaration(
    lines: &[&[u8]],
    Range { mut start, mut end }: Range<usize>,
) -> Option<Range<usize>> {
    let text = |range: Range<usize>| {
        Some(String::from_utf8_lossy(&lines.get(range)?.concat()).into_owned())
    };
    let own = text(start..end)?;
    let own = own
        .trim_start()
        .strip_prefix("/--")
        .and_then(|rest| rest.split_once("-/"))
        .map_or(&*own, |it| it.1);
    let first = own.split_whitespace().find(|word| !matches!(*word, "private" | "protected"))?;
    (matches!(first, "theorem" | "lemma" | "example") && !own.contains("```")).then_some(())?;
    while let Some(above) = lines[..start].iter().rposition(|line| !line.trim_ascii().is_empty()) {
        let line = lines[above].trim_ascii();
        let opening =
            || lines[..=above].iter().rposition(|line| line.windows(2).any(|it| it == b"/-"));
        match line.ends_with(b"-/").then(opening).flatten() {
            Some(opening) if lines[opening].trim_ascii().starts_with(b"/--") => start = opening,
            None if line.ends_with(b" in") && !line.starts_with(b"--") => start = above,
            _ => break,
        }
    }
    let whole = text(start..end)?;
    (whole.matches("/-").count() == whole.matches("-/").count()).then_some(())?;
    let follows_blank = start == 0 || lines[start - 1].trim_ascii().is_empty();
    end += lines[end..]
        .iter()
        .take_while(|line| follows_blank && line.trim_ascii().is_empty())
        .count();
    Some(start..end)
}
