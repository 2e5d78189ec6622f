//! Takes theorems out of a Lean file, where the rest of it cannot depend on them.

use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::lean::names_in;
use crate::lines::Lines;

/// A theorem's lines, counted from 1, and its name.
pub(super) type Theorem = (Range<usize>, Option<String>);

/// `text` without these theorems, and the number of those that had to stay.
pub(super) fn without(text: &[u8], theorems: &[Theorem]) -> (Vec<u8>, usize) {
    let whole = String::from_utf8_lossy(text);
    let mut uses = FxHashMap::<&str, isize>::default();
    names_in(&whole)
        .flat_map(|name| name.split('.'))
        .for_each(|it| *uses.entry(it).or_default() += 1);
    let lines = Lines::new(text, usize::MAX).map(|it| [&it.bytes, it.ending.as_bytes()].concat());
    let lines: Vec<Vec<u8>> = lines.collect();
    let (mut is_cut, mut stayed) = (vec![false; lines.len()], 0);
    for (numbers, name) in theorems {
        let last = name.as_deref().and_then(|name| name.rsplit('.').next());
        let is_used = last.and_then(|last| uses.get(last)).is_some_and(|&count| count > 1);
        match whole_declaration(&lines, numbers.start - 1..numbers.end - 1) {
            Some(range) if !is_used => is_cut[range].fill(true),
            _ => stayed += 1,
        }
    }
    let kept = lines.into_iter().zip(is_cut).filter(|(_, is_cut)| !is_cut);
    (kept.flat_map(|(line, _)| line).collect(), stayed)
}

/// A theorem's lines, with its doc comment, any `… in` before it, and the blank lines after it.
/// `None` if it has attributes, or shares a line with something else.
fn whole_declaration(
    lines: &[Vec<u8>],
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
    matches!(first, "theorem" | "lemma" | "example").then_some(())?;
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
