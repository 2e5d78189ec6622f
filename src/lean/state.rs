//! Parses a proof state, as Lean prints it:
//!
//! ```text
//! case succ
//! m n : ℕ
//! h : ↑m <
//!   ↑n + 1
//! ⊢ m ≤ n
//! ```
//!
//! An entry of the context starts on a line like `h : …` that is not indented further than the
//! first line. The target follows the turnstile.

use super::elab::ContextEntry;
use super::fault::{Fault, Outcome, Span};
use super::parse::ast::{Binder, Syntax, Written};
use super::parse::declared::Notations;
use super::parse::{Parser, is_script};

/// The number of white space characters that `line` starts with.
pub fn indentation(line: &str) -> usize {
    line.chars().take_while(|c| c.is_whitespace()).count()
}

/// The bytes of the first turnstile of `line`, which is `⊢` or `|-`.
pub fn turnstile(line: &str) -> Option<Span> {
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

/// The tag, if `line` is like `case succ`.
pub fn case_of(line: &str) -> Option<&str> {
    line.trim().strip_prefix("case ").filter(|tag| !tag.contains(':'))
}

/// Whether `line` starts like `a b : …` or `x := …`.
pub fn is_entry(line: &str) -> bool {
    let mut parser = Parser::new(line, 0);
    !parser.bare_binders().is_empty() && (parser.at(":") || parser.at(":="))
}

/// The context and the target of one printed goal.
pub fn parse_state<'a>(
    text: &'a str,
    notations: &'a Notations,
) -> Outcome<(Vec<ContextEntry<'a>>, Syntax<'a>)> {
    // Where each entry starts.
    let mut starts = Vec::new();
    let mut offset = 0;
    let mut target = None;
    let margin = indentation(text);
    for line in text.split_inclusive('\n') {
        let is_first = starts.is_empty() && !line.trim().is_empty() && case_of(line).is_none();
        let found = turnstile(line);
        let context = &line[..found.map_or(line.len(), |span| span.start)];
        let starts_entry = is_first && !context.trim().is_empty()
            || indentation(line) <= margin && is_entry(context);
        if starts_entry {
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

/// Adds the entries of one line of the context. A state that was written by hand may have several,
/// between commas.
fn context_line<'a>(mut parser: Parser<'a>, entries: &mut Vec<ContextEntry<'a>>) -> Outcome<()> {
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
                Ok(ty) if is_typed => ContextEntry::Binder(Binder { ty: Some(ty), ..binder }),
                Ok(value) => ContextEntry::Defined(binder.name, value),
                Err(fault) => ContextEntry::Unreadable(binder.name, fault),
            });
            entries.extend(value.map(ContextEntry::Value));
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
