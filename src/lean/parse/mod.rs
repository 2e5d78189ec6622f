//! Turns Lean text into syntax: terms with Lean's precedences, binders and commands.

pub(super) mod ast;
mod binder;
mod braces;
mod command;
pub(super) mod declared;
mod expand;
mod indexed;
mod lexer;
mod mixfix;
pub(super) mod notation;
mod pattern;
mod primary;
mod recover;
mod signature;
pub(super) mod tactic;
mod term;

use std::rc::Rc;

use rustc_hash::FxHashSet;

use ast::{Argument, Extent, Kind, Node, Syntax};
pub(super) use command::{Start, is_like_theorem, start_of_line};
use declared::{Notation, Notations};
use lexer::{Class, Lexer, Token};
pub(super) use lexer::{is_grammar, is_script, starts_name};

use super::fault::{Fault, Outcome, Span};
use crate::limits;

/// A recursive-descent parser with one token of lookahead. Cloning it is how it looks further.
#[derive(Clone)]
pub(super) struct Parser<'a> {
    text: &'a str,
    lexer: Lexer<'a>,
    token: Token<'a>,
    /// Where the last token taken ends.
    taken: usize,
    depth: usize,
    /// How many `·` the innermost parentheses hold so far.
    dots: Option<usize>,
    /// A line that starts at or left of this column is no argument of the line before.
    margin: Option<usize>,
    /// Whether the current term is part of a construct that a separator such as `,` goes on with.
    is_enclosed: bool,
    /// Whether this is a trial within kept syntax, which keeps nothing itself.
    is_recovering: bool,
}

/// A token of some text.
pub(super) struct Word<'a> {
    /// In its Unicode spelling.
    pub text: &'a str,
    pub span: Span,
    pub is_name: bool,
}

/// The tokens of `text`.
pub(super) fn words<'a>(
    text: &'a str,
    notations: Option<&'a Notations>,
) -> impl Iterator<Item = Word<'a>> {
    let mut lexer = Lexer::new(text, 0);
    lexer.notations = notations;
    let tokens = std::iter::repeat_with(move || lexer.next_token());
    let tokens = tokens.take_while(|token| token.class != Class::End);
    tokens.map(|Token { text, span, class, .. }| Word { text, span, is_name: class == Class::Name })
}

/// Every identifier of `text`, for questions that need no parsing.
pub(crate) fn names_in(text: &str) -> impl Iterator<Item = &str> {
    words(text, None).filter(|word| word.is_name).map(|word| word.text)
}

/// The names that the binders and tactics of `text` bring into scope, as far as words tell.
pub(super) fn names_bound_in(text: &str) -> FxHashSet<&str> {
    const BINDING: [&str; 15] = [
        "fun",
        "∀",
        "∃",
        "∑",
        "∏",
        "let",
        "have",
        "with",
        "intro",
        "intros",
        "rintro",
        "obtain",
        "by_cases",
        "by_contra",
        "suffices",
    ];
    let (mut parser, mut names) = (Parser::new(text, 0), FxHashSet::default());
    while !parser.at_end() {
        let starts_line = parser.indentation().is_some();
        let is_binder = parser.at_binder_notation();
        let first = parser.advance();
        // `{x | p}`, a case `| a, b => …`, and a field `toFun x := …`.
        let is_bracketed = first.text == "{"
            && parser.token.class == Class::Name
            && ["|", "//", "∈", ":"].contains(&parser.peek().text);
        let is_case = starts_line && (first.text == "|" || first.class == Class::Name) && {
            let mut ahead = parser.clone();
            while ahead.at_binder_name() && ahead.indentation().is_none() {
                ahead.advance();
            }
            first.text == "|" || ahead.at(":=")
        };
        if is_bracketed {
            names.insert(parser.token.text);
        } else if is_binder || is_case || BINDING.contains(&first.text) {
            parser.bound_names(&mut names);
        }
    }
    names
}

/// The term for a notation of the prelude that has no operand, at the place `span`.
pub(super) fn expanded_atom<'a>(notation: &'a Notation, span: Span) -> Option<Syntax<'a>> {
    let mut parser = Parser { taken: span.end, ..Parser::new("", 0) };
    parser.filled(span.start, notation.expansion.as_ref()?, &[], &[]).ok()
}

impl<'a> Parser<'a> {
    /// Reads `text` from byte `at` on.
    pub fn new(text: &'a str, at: usize) -> Self {
        Self::with_notations(text, at, None)
    }

    /// As [`Self::new`], where a file has declared `notations`.
    pub fn with_notations(text: &'a str, at: usize, notations: Option<&'a Notations>) -> Self {
        let mut lexer = Lexer::new(text, at);
        lexer.notations = notations.filter(|all| !all.is_empty());
        Self::reading(text, lexer, at)
    }

    /// Reads `text` with no notation at all.
    fn without_prelude(text: &'a str) -> Self {
        Self::reading(text, Lexer::without_prelude(text), 0)
    }

    fn reading(text: &'a str, mut lexer: Lexer<'a>, taken: usize) -> Self {
        let token = lexer.next_token();
        let (depth, dots, margin, is_enclosed, is_recovering) = Default::default();
        Parser { text, lexer, token, taken, depth, dots, margin, is_enclosed, is_recovering }
    }

    /// Takes the variables of a binder, up to its type, its bound or its body.
    fn bound_names(&mut self, names: &mut FxHashSet<&'a str>) {
        let mut depth = 0usize;
        while !self.at_end() && self.indentation().is_none() {
            if depth > 0 && self.at(":") {
                self.skip_to_close();
            }
            let ends = [":", ":=", "↦", "∈", "in", ";", "<"].iter().any(|end| self.at(end));
            if ends || depth == 0 && (self.at(",") || self.token.closes()) {
                break;
            }
            let token = self.advance();
            depth += usize::from(token.closing_bracket().is_some());
            depth -= usize::from(token.closes());
            names.extend((token.class == Class::Name).then_some(token.text));
        }
    }

    /// Where the next token starts.
    pub fn position(&self) -> usize {
        self.token.span.start
    }

    pub fn rest(&self) -> &'a str {
        &self.text[self.position()..]
    }

    /// Where the last token taken ends.
    pub fn taken(&self) -> usize {
        self.taken
    }

    pub fn at_end(&self) -> bool {
        self.token.class == Class::End
    }

    pub fn finish(&self) -> Outcome<()> {
        if self.at_end() { Ok(()) } else { Err(self.unexpected("the end of the term")) }
    }

    fn advance(&mut self) -> Token<'a> {
        self.taken = self.token.span.end;
        std::mem::replace(&mut self.token, self.lexer.next_token())
    }

    fn peek(&self) -> Token<'a> {
        self.lexer.clone().next_token()
    }

    pub fn at(&self, symbol: &str) -> bool {
        self.token.class == Class::Symbol && self.token.text == symbol
    }

    pub fn eat(&mut self, symbol: &str) -> bool {
        let found = self.at(symbol);
        if found {
            self.advance();
        }
        found
    }

    pub fn expect(&mut self, symbol: &str) -> Outcome<()> {
        if self.eat(symbol) { Ok(()) } else { Err(self.unexpected(&format!("`{symbol}`"))) }
    }

    fn name(&mut self) -> Outcome<&'a str> {
        match self.token.class {
            Class::Name => Ok(self.advance().text),
            _ => Err(self.unexpected("a name")),
        }
    }

    /// The next token's column, if it is the first of its line.
    fn indentation(&self) -> Option<usize> {
        let gap = self.text.get(self.taken..self.position())?;
        gap.rfind('\n').map(|newline| gap[newline + 1..].chars().count())
    }

    fn past_margin(&self) -> bool {
        self.margin.is_some_and(|margin| self.indentation().is_some_and(|at| at <= margin))
    }

    pub fn unexpected(&self, wanted: &str) -> Fault {
        self.token.unexpected(wanted)
    }

    /// A node for the text from `start` to the last token taken.
    fn node(&self, start: usize, kind: Kind<'a>) -> Outcome<Syntax<'a>> {
        let span = Span { start, end: self.taken.max(start) };
        let mut height = 1;
        kind.each_part(&mut |part| height = height.max(part.height + 1));
        // An ascription or a binder's `fun` is a level here and none in the term.
        if height > 2 * limits::NESTING {
            return Err(Fault::too_deep(span));
        }
        Ok(Syntax(Rc::new(Node { kind, span, height, written: Extent::within(self.text) })))
    }

    /// Records that the text from `start` on is `term`, unless that stands in parentheses there.
    fn written(&self, term: Syntax<'a>, start: usize, level: u32) -> Syntax<'a> {
        term.written.set(Span { start, end: self.taken.max(start) }, level);
        term
    }

    /// The constant `name` applied to `arguments`.
    fn call(
        &self,
        start: usize,
        name: &'static str,
        arguments: impl IntoIterator<Item = Syntax<'a>>,
    ) -> Outcome<Syntax<'a>> {
        let arguments = arguments.into_iter().map(Argument::from).collect();
        self.node(start, Kind::Apply(self.node(start, Kind::Global(name))?, arguments))
    }
}

impl Token<'_> {
    /// Whether a notation that is not known here may account for this token, where the grammar
    /// does not expect it. Any other is a mistake in the text.
    fn may_be_notation(self) -> bool {
        let is_plain = self.closes()
            || notation::infix(self.text).is_some()
            || matches!(self.text, "," | ":=" | "\u{fffd}" | "\0" | "theorem" | "lemma" | "def");
        match self.class {
            Class::End | Class::Unclosed => false,
            _ => self.is_redefined || !is_plain,
        }
    }

    fn unexpected(self, wanted: &str) -> Fault {
        let Token { class, text, span, .. } = self;
        let fault = match class {
            Class::End => Fault::new(span, format!("expected {wanted}, but the text ends")),
            Class::Unclosed => Fault::new(span, "this comment never ends"),
            _ => {
                let found: String = text.chars().take(30).flat_map(char::escape_debug).collect();
                let found = found.replace("\\\\", "\\").replace("\\'", "'");
                Fault::new(span, format!("expected {wanted}, found `{found}`"))
            }
        };
        let fault = if self.may_be_notation() { fault.unsupported(None) } else { fault };
        fault.hint(match (class, text) {
            (Class::Unclosed, _) => "close it with `-/`",
            (_, "|") => "divisibility is `∣` (typed `\\|`); `|x|` takes no spaces inside its bars",
            (_, ",") if wanted == "`↦`" => "Lean 4 writes `fun x => …` where Lean 3 had `λ x, …`",
            (_, "\u{fffd}" | "\0") => "the file is not UTF-8; save it as UTF-8",
            (Class::End, _) | (_, ":=" | ")" | "]" | "}" | "⟩" | "," | ":") => {
                "look for a missing operand or an unbalanced bracket"
            }
            _ => "if this is a notation that uncast does not know, write the function's name",
        })
    }
}
