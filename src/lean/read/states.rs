//! Proof states as Lean prints them: where one goal ends.

use super::environment::{Environment, Event};
use super::lines::{CommandText, Lines, SourceLine};
use crate::lean::goal::GoalKind;
use crate::lean::state::{case_of, indentation, is_entry, turnstile};

/// Whether `line` is one of those that Lean and its editors put around goals.
fn is_caption(line: &str) -> bool {
    if line.len() > 60 {
        return false;
    }
    let line = line.trim().trim_end_matches(['!', '.', ':', '🎉', '🐙', ' ']).to_ascii_lowercase();
    let words = line.trim_start_matches(|c: char| c.is_ascii_digit() || c == ' ' || c == '▼');
    matches!(
        words,
        "goal" | "goals" | "no goals" | "goals accomplished" | "tactic state" | "unsolved goals"
    ) || words.ends_with("error: unsolved goals")
        || words.starts_with("```")
}

/// Whether `text` is something that Lean prints for goals.
pub fn is_state(text: &str) -> bool {
    text.lines().any(|line| turnstile(line).is_some()) || is_caption(text)
}

/// The goals of a stream of proof states. A line that starts with a bracket, outside any goal,
/// is a statement as in a theorem.
pub(super) struct States<'a> {
    environment: Environment,
    lines: Lines<'a>,
    current: Option<CommandText>,
    /// Whether the current goal has come to its `⊢`.
    has_target: bool,
}

fn is_statement(text: &str) -> bool {
    text.trim_start().starts_with(['(', '{', '['])
}

impl<'a> States<'a> {
    pub fn new(environment: Environment, lines: Lines<'a>) -> Self {
        States { environment, lines, current: None, has_target: false }
    }

    /// Blank lines do not decide where a goal ends, so that more or fewer change nothing.
    fn ends_goal(&self, piece: &CommandText, line: &str) -> bool {
        let is_outdented = indentation(line) <= piece.indentation;
        if is_statement(&piece.text) {
            return is_outdented && !line.trim().is_empty();
        }
        let starts_goal = is_outdented && (is_entry(line) || case_of(line).is_some());
        self.has_target && (starts_goal || turnstile(line).is_some())
            || is_outdented && is_caption(line)
    }

    fn begin(&mut self, line: SourceLine) {
        if line.fault.is_some() || !(line.text.trim().is_empty() || is_caption(&line.text)) {
            self.has_target = turnstile(&line.text).is_some();
            self.current = Some(CommandText::new(line));
        }
    }

    fn goal(&self, piece: &CommandText) -> Event {
        let name = piece.text.lines().next().and_then(case_of).map(str::to_owned);
        let form = if is_statement(&piece.text) { GoalKind::Statement } else { GoalKind::State };
        let source = piece.source(self.lines.has_lines);
        piece.refusal(name.clone()).unwrap_or_else(|| self.environment.event(name, source, form))
    }
}

impl Iterator for States<'_> {
    type Item = Event;

    fn next(&mut self) -> Option<Event> {
        while let Some(line) = self.lines.next() {
            match self.current.take() {
                None => self.begin(line),
                Some(piece) if self.ends_goal(&piece, &line.text) => {
                    self.begin(line);
                    return Some(self.goal(&piece));
                }
                Some(mut piece) => {
                    self.has_target |= turnstile(&line.text).is_some();
                    piece.push(line);
                    self.current = Some(piece);
                }
            }
        }
        self.current.take().map(|piece| self.goal(&piece))
    }
}
