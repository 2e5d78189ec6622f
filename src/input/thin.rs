//! Copies an input without some of its goals. All else stays as it was written.

use std::io::{self, BufRead, Read, Write};
use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::input::Extent;
use crate::lean::names_in;

/// The parts of one input that repeat earlier goals, in order.
#[derive(Default)]
pub(crate) struct Cuts {
    extents: Vec<Extent>,
    /// The last extent that holds a goal which stays. A row can hold several goals.
    kept: Option<Extent>,
}

impl Cuts {
    pub fn note(&mut self, extent: Extent, is_repeat: bool) {
        let is_noted = self.extents.last() == Some(&extent);
        if !is_repeat {
            self.extents.truncate(self.extents.len() - usize::from(is_noted));
            self.kept = Some(extent);
        } else if !is_noted && self.kept.as_ref() != Some(&extent) {
            self.extents.push(extent);
        }
    }

    /// Writes `input` without the cuts, and gives the number of theorems that had to stay.
    pub fn copy(&self, mut input: impl BufRead, out: &mut impl Write) -> io::Result<usize> {
        if let Some(Extent::Theorem(..)) = self.extents.first() {
            let mut text = Vec::new();
            input.read_to_end(&mut text)?;
            return self.copy_theorems(&text, out);
        }
        let (mut position, mut line) = (0, Vec::new());
        for extent in &self.extents {
            match extent {
                Extent::Bytes(Range { start, end }) => {
                    io::copy(&mut input.by_ref().take(start.saturating_sub(position)), out)?;
                    io::copy(&mut input.by_ref().take(end - start), &mut io::sink())?;
                    position = end + skip_line_end(&mut input)?;
                }
                Extent::Lines(lines) | Extent::Theorem(lines, _) => {
                    // The blank lines after a cut go with it.
                    while read_line(&mut input, &mut line)? {
                        position += 1;
                        let is_after = position >= lines.end as u64;
                        if position < lines.start as u64 || is_after {
                            out.write_all(&line)?;
                        }
                        if position + 1 >= lines.end as u64 {
                            break;
                        }
                    }
                    while skip_line_end(&mut input)? > 0 {
                        position += 1;
                    }
                }
            }
        }
        io::copy(&mut input, out).map(|_| 0)
    }

    /// A theorem stays if the rest of a Lean file may depend on it.
    fn copy_theorems(&self, mut text: &[u8], out: &mut impl Write) -> io::Result<usize> {
        let whole = String::from_utf8_lossy(text);
        let mut uses = FxHashMap::<&str, isize>::default();
        names_in(&whole)
            .flat_map(|name| name.split('.'))
            .for_each(|it| *uses.entry(it).or_default() += 1);
        let (mut lines, mut line) = (Vec::new(), Vec::new());
        while read_line(&mut text, &mut line)? {
            lines.push(line.clone());
        }
        let (mut is_cut, mut stayed) = (vec![false; lines.len()], 0);
        for extent in &self.extents {
            let Extent::Theorem(numbers, name) = extent else { continue };
            let last = name.as_deref().and_then(|name| name.rsplit('.').next());
            let is_used = last.and_then(|last| uses.get(last)).is_some_and(|&count| count > 1);
            match whole_declaration(&lines, numbers.start - 1..numbers.end - 1) {
                Some(range) if !is_used => is_cut[range].fill(true),
                _ => stayed += 1,
            }
        }
        let mut kept = lines.iter().zip(is_cut).filter(|(_, is_cut)| !is_cut);
        kept.try_for_each(|(line, _)| out.write_all(line)).map(|()| stayed)
    }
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

/// Reads a line with its ending: a line feed, a carriage return or both. False at the end.
fn read_line(input: &mut impl BufRead, line: &mut Vec<u8>) -> io::Result<bool> {
    line.clear();
    loop {
        let buffer = input.fill_buf()?;
        let end = buffer.iter().position(|byte| matches!(byte, b'\n' | b'\r'));
        let length = end.map_or(buffer.len(), |end| end + 1);
        line.extend_from_slice(&buffer[..length]);
        input.consume(length);
        if line.ends_with(b"\r") && input.fill_buf()?.starts_with(b"\n") {
            line.push(b'\n');
            input.consume(1);
        }
        if end.is_some() || length == 0 {
            return Ok(!line.is_empty());
        }
    }
}

/// Passes a line ending, if one is next, and gives its length.
fn skip_line_end(input: &mut impl BufRead) -> io::Result<u64> {
    let mut length = 0;
    for byte in [b'\r', b'\n'] {
        if input.fill_buf()?.first() == Some(&byte) {
            input.consume(1);
            length += 1;
        }
    }
    Ok(length)
}
