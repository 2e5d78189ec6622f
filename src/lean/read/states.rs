//! Proof states as Lean prints them: where one goal ends, and what its lines hold.

use super::lines::{Line, Lines, Piece, indentation};
use super::{Event, Setting};
use crate::lean::elab::Entry;
use crate::lean::fault::{Fault, Outcome, Span};
use crate::lean::goal::Form;
use crate::lean::parse::ast::{Binder, Syntax, Written};
use crate::lean::parse::declared::Notations;
use crate::lean::parse::{Parser, is_script};

/// The bytes of the first turnstile of `line`.
fn turnstile(line: &str) -> Option<Span> {
    let ascii = || {
        // `|-x|` is an absolute value.
        let starts = line
            .trim_start()
            .strip_prefix("|-")
            .filter(|rest| !rest.contains('|') || rest.starts_with(' '));
        let start = starts
            .map(|rest| line.len() - rest.len() - 2)
            .or_else(|| Some(line.find(" |- ")? + 1))?;
        Some(Span { start, end: start + 2 })
    };
    let all = line.match_indices('⊢').map(|(start, it)| Span { start, end: start + it.len() });
    // Logicians have notations such as `⊢!` and `⊢[T]`.
    let is_plain = |span: &Span| {
        line[..span.start].trim().is_empty()
            || !line[span.end..].starts_with(|c| "![*".contains(c) || is_script(c))
    };
    all.into_iter().find(is_plain).or_else(ascii)
}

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

fn case_of(line: &str) -> Option<&str> {
    line.trim().strip_prefix("case ").filter(|tag| !tag.contains(':'))
}

/// Whether `line` starts like `a b : …` or `x := …`.
fn is_entry(line: &str) -> bool {
    let mut parser = Parser::new(line, 0);
    !parser.bare_binders().is_empty() && (parser.at(":") || parser.at(":="))
}

pub fn is_state(text: &str) -> bool {
    text.lines().any(|line| turnstile(line).is_some()) || is_caption(text)
}

/// The goals of a stream of proof states. A line that starts with a bracket, outside any goal,
/// is a statement as in a theorem.
pub(super) struct States<'a> {
    setting: Setting,
    lines: Lines<'a>,
    current: Option<Piece>,
    has_target: bool,
}

fn is_statement(text: &str) -> bool {
    text.trim_start().starts_with(['(', '{', '['])
}

impl<'a> States<'a> {
    pub fn new(setting: Setting, lines: Lines<'a>) -> Self {
        States { setting, lines, current: None, has_target: false }
    }

    /// Blank lines do not decide where a goal ends, so that more or fewer change nothing.
    fn ends_goal(&self, piece: &Piece, line: &str) -> bool {
        let is_outdented = indentation(line) <= piece.indentation;
        if is_statement(&piece.text) {
            return is_outdented && !line.trim().is_empty();
        }
        let starts_goal = is_outdented && (is_entry(line) || case_of(line).is_some());
        self.has_target && (starts_goal || turnstile(line).is_some())
            || is_outdented && is_caption(line)
    }

    fn begin(&mut self, line: Line) {
        if line.fault.is_some() || !(line.text.trim().is_empty() || is_caption(&line.text)) {
            self.has_target = turnstile(&line.text).is_some();
            self.current = Some(Piece::new(line));
        }
    }

    fn goal(&self, piece: &Piece) -> Event {
        let name = piece.text.lines().next().and_then(case_of).map(str::to_owned);
        let form = if is_statement(&piece.text) { Form::Statement } else { Form::State };
        let source = piece.source(self.lines.has_lines);
        piece.refusal(name.clone()).unwrap_or_else(|| self.setting.event(name, source, form))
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

/// The context and the target of one printed goal.
pub fn parse_state<'a>(
    text: &'a str,
    notations: &'a Notations,
) -> Outcome<(Vec<Entry<'a>>, Syntax<'a>)> {
    let (mut starts, mut offset, mut target) = (Vec::new(), 0, None);
    let margin = indentation(text);
    for line in text.split_inclusive('\n') {
        let is_first = starts.is_empty() && !line.trim().is_empty() && case_of(line).is_none();
        let found = turnstile(line);
        let context = &line[..found.map_or(line.len(), |span| span.start)];
        if is_first && !context.trim().is_empty()
            || indentation(line) <= margin && is_entry(context)
        {
            starts.push(offset);
        }
        if let Some(Span { start, end }) = found {
            target = Some(Span { start: offset + start, end: offset + end });
            break;
        }
        offset += line.len();
    }
    let Some(target) = target else {
        let fault = Fault::new(Span::default(), "this proof state has no line with `⊢`");
        return Err(fault
            .hint("the extension tells the format: .lean, .jsonl, .sexp, or else a proof state"));
    };
    let mut entries = Vec::new();
    for (index, &start) in starts.iter().enumerate() {
        let end = starts.get(index + 1).copied().unwrap_or(target.start);
        context_line(Parser::with_notations(&text[..end], start, Some(notations)), &mut entries)?;
    }
    Ok((entries, Parser::with_notations(text, target.end, Some(notations)).whole_term()?))
}

/// Adds the entries of one line, with those after a comma.
fn context_line<'a>(mut parser: Parser<'a>, entries: &mut Vec<Entry<'a>>) -> Outcome<()> {
    while !parser.at_end() {
        let binders = parser.bare_binders();
        let is_typed = parser.eat(":");
        if binders.is_empty() || !(is_typed || parser.eat(":=")) {
            return Err(parser
                .unexpected("names and a `:`")
                .hint("each line before `⊢` is like `h : a < b`"));
        }
        let term = entry_term(&mut parser);
        let value = (term.is_ok() && parser.eat(":=")).then(|| {
            let rest = Written { text: parser.rest(), start: parser.position(), level: 0 };
            entry_term(&mut parser).ok().and_then(|value| value.written.get()).unwrap_or(rest)
        });
        for binder in binders {
            entries.push(match term.clone() {
                Ok(ty) if is_typed => Entry::Binder(Binder { ty: Some(ty), ..binder }),
                Ok(value) => Entry::Defined(binder.name, value),
                Err(fault) => Entry::Unreadable(binder.name, fault),
            });
            entries.extend(value.map(Entry::Value));
        }
        if term.is_err() || !parser.eat(",") {
            break;
        }
    }
    Ok(())
}

/// A term that ends at a comma, at `:=` or with its line.
fn entry_term<'a>(parser: &mut Parser<'a>) -> Outcome<Syntax<'a>> {
    let ended = |parser: &Parser, term| match parser.at(",") || parser.at(":=") {
        true => Ok(term),
        false => parser.finish().map(|()| term),
    };
    let start = parser.clone();
    parser.term().and_then(|term| ended(parser, term)).or_else(|_| {
        // The comma may belong to a notation that is not known.
        *parser = start;
        parser.last_term().and_then(|term| ended(parser, term))
    })
}
