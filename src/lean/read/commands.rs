//! Cuts a Lean file into its commands by the words that start its lines, without parsing any.
//!
//! Lean finds the end of a command by parsing it, which takes every tactic and notation that the file
//! imports. Here a command ends where a line starts with a keyword such as `theorem` or `end`. A line
//! that holds only attributes joins the declaration after it. A keyword that is also a tactic, such as
//! `open`, starts a command only if it is indented no further than the declaration before it.

use super::lines::{CommandText, Lines, SourceLine};
use crate::error::Place;
use crate::lean::ignore::Ignored;
use crate::lean::parse::{Start, is_like_theorem, start_of_line, starts_name};
use crate::lean::state::indentation;

/// Attributes are joined to their declaration up to this length.
const MODIFIER_BYTES: usize = 1 << 13;

/// The commands of a file, with blanks for their comments.
pub struct Commands<'a> {
    pub lines: Lines<'a>,
    /// The command that is being gathered, with its kind.
    current: Option<(CommandText, Option<Start>)>,
    /// The declaration before the current piece, while that piece is only indented attributes. They
    /// may start another command, or belong to a helper under the declaration's `where`.
    undecided: Option<CommandText>,
    /// How many block comments are open, and where the outermost starts.
    depth: usize,
    comment: Option<Place>,
    /// What `-- uncast: ignore` comments have said since the last line of code. It applies to the next.
    ignored: Ignored,
}

impl<'a> Commands<'a> {
    pub fn new(lines: Lines<'a>) -> Self {
        Commands {
            lines,
            current: None,
            undecided: None,
            depth: 0,
            comment: None,
            ignored: Ignored::default(),
        }
    }

    /// Gives the undecided declaration, once the attributes after it turn out to start a command.
    /// If they start none, they join it.
    fn decide(&mut self) -> Option<CommandText> {
        let (piece, kind) = self.current.as_mut().filter(|it| it.1 != Some(Start::Modifier))?;
        let declaration = self.undecided.take()?;
        if *kind != Some(Start::Other) {
            return Some(declaration);
        }
        let CommandText { text, place, fault, ignored, .. } = std::mem::replace(piece, declaration);
        piece.push(SourceLine { text, place, fault });
        piece.ignored.extend(ignored);
        *kind = Some(Start::Declaration);
        None
    }

    /// Replaces the comments of `line` by spaces, so that columns stay as they are.
    fn blank_comments(&mut self, line: &mut SourceLine) {
        if self.depth == 0 && !line.text.contains("--") && !line.text.contains("/-") {
            return;
        }
        let mut code = String::new();
        let mut rest = line.text.as_str();
        let mut in_string = false;
        while let Some(first) = rest.chars().next() {
            let mut length = first.len_utf8();
            let was_in_comment = self.depth > 0;
            if in_string {
                length += rest[length..]
                    .chars()
                    .next()
                    .filter(|_| first == '\\')
                    .map_or(0, char::len_utf8);
                in_string = first != '"';
            } else if rest.starts_with("/-") {
                if self.depth == 0 {
                    self.comment = Some(line.place.clone());
                }
                self.depth += 1;
                length = 2;
            } else if was_in_comment && rest.starts_with("-/") {
                self.depth -= 1;
                length = 2;
            } else if !was_in_comment && rest.starts_with("--") {
                self.ignored.read(&rest[2..]);
                break;
            } else if !was_in_comment {
                in_string = first == '"' && !code.ends_with('\'');
            }
            if was_in_comment || self.depth > 0 {
                code.extend(rest[..length].chars().map(|_| ' '));
            } else {
                code.push_str(&rest[..length]);
            }
            rest = &rest[length..];
        }
        code.truncate(code.trim_end().len());
        line.text = code;
    }
}

/// Whether `line` ends the `current` command, which is of this `kind`. `start` is the kind of command
/// that the first word of `line` starts, if it starts one.
fn is_boundary(
    current: &CommandText,
    kind: Option<Start>,
    line: &str,
    start: Option<Start>,
) -> bool {
    let is_outdented = indentation(line) <= current.indentation;
    match (kind, start) {
        (Some(Start::Modifier), _) => false,
        (_, Some(Start::Declaration | Start::Scope | Start::Modifier)) => true,
        (Some(Start::Declaration), Some(_)) => is_outdented,
        (_, Some(_)) => true,
        // A misspelled keyword must not pass for a line of the proof above it.
        (Some(Start::Declaration), None) => {
            let word = line.split(' ').next().unwrap_or_default().to_ascii_lowercase();
            let stems = ["theo", "lem", "exam", "exm", "axio", "teor", "ther", "thor"];
            word.bytes().all(|byte| byte.is_ascii_alphabetic())
                && stems.iter().any(|stem| word.starts_with(stem))
                || is_outdented && is_like_theorem(line) && has_indented_proof(current)
        }
        (Some(_), None) => line.starts_with(starts_name),
        (None, None) => false,
    }
}

/// Whether a declaration has come to its proof, and all the lines of that proof are indented. A line
/// without indentation cannot then go on with the proof.
fn has_indented_proof(declaration: &CommandText) -> bool {
    let proof = declaration.text.split_once(":=").map_or("", |(_, proof)| proof);
    let is_indented = |line: &str| line.is_empty() || indentation(line) > declaration.indentation;
    !matches!(proof.trim(), "" | "by") && proof.lines().skip(1).all(is_indented)
}

impl Iterator for Commands<'_> {
    type Item = CommandText;

    fn next(&mut self) -> Option<CommandText> {
        while let Some(mut line) = self.lines.next() {
            self.blank_comments(&mut line);
            let start = start_of_line(&line.text);
            let is_code = !line.text.trim().is_empty();
            let ignored =
                if is_code { std::mem::take(&mut self.ignored) } else { Ignored::default() };
            match &mut self.current {
                None if !is_code && line.fault.is_none() => {}
                Some((piece, kind)) if !is_boundary(piece, *kind, &line.text, start) => {
                    piece.push(line);
                    piece.ignored.extend(ignored);
                    if *kind == Some(Start::Modifier) {
                        *kind = start_of_line(&piece.text)
                            .filter(|_| piece.text.len() < MODIFIER_BYTES);
                    }
                    if let Some(finished) = self.decide() {
                        return Some(finished);
                    }
                }
                current => {
                    let piece = CommandText { ignored, ..CommandText::new(line) };
                    let indentation = piece.indentation;
                    let Some((finished, kind)) = current.replace((piece, start)) else { continue };
                    let is_inside =
                        kind == Some(Start::Declaration) && indentation > finished.indentation;
                    if !is_inside || start != Some(Start::Modifier) {
                        return Some(finished);
                    }
                    self.undecided = Some(finished);
                }
            }
        }
        let last = self.undecided.take().or_else(|| self.current.take().map(|(piece, _)| piece));
        last.or_else(|| {
            let place = self.comment.take().filter(|_| self.depth > 0)?;
            let fault = Some("this comment never ends; close it with `-/`".to_owned());
            Some(CommandText::new(SourceLine { text: String::new(), place, fault }))
        })
    }
}
