//! Turns Lean text into [syntax](ast): terms with Lean's precedences, binders and commands.
//!
//! Notations are expanded as they are parsed, so the elaborator sees few kinds of syntax.
//! `∀ x > 0, |x| ∈ s` comes out as `∀ x, x > 0 → Membership.mem s (abs x)`.
//!
//! | file | parses |
//! |---|---|
//! | [`lexer`] | tokens |
//! | [`term`], [`primary`] | operators and applications, and the forms that a term starts with |
//! | [`binder`], [`braces`], [`indexed`], [`pattern`] | built-in notations that bind variables |
//! | [`mixfix`], [`expand`] | commands such as `infixl`, and the uses of what they declare |
//! | [`recover`] | syntax that is not known, which becomes opaque |
//! | [`command`], [`signature`], [`tactic`] | commands, declarations and proofs |

pub(super) mod ast;
mod binder;
mod braces;
mod command;
pub(super) mod declared;
mod expand;
pub(super) mod generated;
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

use ast::{Argument, Extent, Kind, Syntax, SyntaxNode};
pub(super) use command::{Start, is_like_theorem, start_of_line};
use declared::{Notation, Notations};
use lexer::{Class, Lexer, Token};
pub(super) use lexer::{is_grammar, is_script, starts_name};

use super::fault::{Fault, Outcome, Span};
use crate::limits;

/// A recursive-descent parser with one token of lookahead. To look further, it is cloned.
#[derive(Clone)]
pub(super) struct Parser<'a> {
    text: &'a str,
    lexer: Lexer<'a>,
    /// The next token, which is not taken yet.
    token: Token<'a>,
    /// Where the last token taken ends.
    taken: usize,
    /// How many terms enclose the current one.
    depth: usize,
    /// How many `·` the innermost parentheses hold so far. `None` outside parentheses.
    cdots: Option<usize>,
    /// A line that starts at or left of this column does not continue the term on the line before.
    margin: Option<usize>,
    /// Whether the current term is part of a construct that may go on with a separator such as `,`
    /// or `then`.
    is_enclosed: bool,
    /// Whether this parser only tries out a part of the text. Unknown syntax is then a fault, and
    /// is not made opaque.
    is_trial: bool,
}

/// A token, for code outside the parser that only has to scan a text.
pub(super) struct Word<'a> {
    /// Its text, in the Unicode spelling: `→` for `->`.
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

/// The names that the binders and tactics of `text` bring into scope. The text is only scanned, so
/// this is an estimate.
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
    let mut parser = Parser::new(text, 0);
    let mut names = FxHashSet::default();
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
    parser.fill_expansion(span.start, notation.expansion.as_ref()?, &[], &[]).ok()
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

    /// Reads `text` with no notation at all. The notations of the prelude are themselves read so.
    fn without_prelude(text: &'a str) -> Self {
        Self::reading(text, Lexer::without_prelude(text), 0)
    }

    fn reading(text: &'a str, mut lexer: Lexer<'a>, taken: usize) -> Self {
        let token = lexer.next_token();
        Parser {
            text,
            lexer,
            token,
            taken,
            depth: 0,
            cdots: None,
            margin: None,
            is_enclosed: false,
            is_trial: false,
        }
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

    /// The text from the next token on.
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

    /// Fails unless the whole text has been taken.
    pub fn finish(&self) -> Outcome<()> {
        if self.at_end() { Ok(()) } else { Err(self.unexpected("the end of the term")) }
    }

    /// Takes the next token.
    fn advance(&mut self) -> Token<'a> {
        self.taken = self.token.span.end;
        std::mem::replace(&mut self.token, self.lexer.next_token())
    }

    /// The token after the next one.
    fn peek(&self) -> Token<'a> {
        self.lexer.clone().next_token()
    }

    /// Whether the next token is the keyword or operator `symbol`.
    pub fn at(&self, symbol: &str) -> bool {
        self.token.class == Class::Symbol && self.token.text == symbol
    }

    /// Takes `symbol` if it comes next, and says whether it did.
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

    /// Whether the next token starts a line that is not indented enough to continue the term.
    fn past_margin(&self) -> bool {
        self.margin.is_some_and(|margin| self.indentation().is_some_and(|at| at <= margin))
    }

    /// The fault that the next token is not what was `expected`.
    pub fn unexpected(&self, expected: &str) -> Fault {
        self.token.unexpected(expected)
    }

    /// A node for the text from `start` to the last token taken.
    fn node(&self, start: usize, kind: Kind<'a>) -> Outcome<Syntax<'a>> {
        let span = Span { start, end: self.taken.max(start) };
        let mut height = 1;
        kind.each_part(&mut |part| height = height.max(part.height + 1));
        // Syntax can be deeper than its term: an ascription is a level here and none there.
        if height > 2 * limits::NESTING {
            return Err(Fault::too_deep(span));
        }
        Ok(Syntax(Rc::new(SyntaxNode { kind, span, height, written: Extent::within(self.text) })))
    }

    /// Records that `term` is written from `start` to the last token taken, with the precedence
    /// `level`. If it has a text already, this one only adds parentheses, and is ignored.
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
    /// Whether this token, where the grammar does not expect it, may belong to a notation that is
    /// not known here. Otherwise it is a mistake in the text.
    fn may_be_notation(self) -> bool {
        let is_plain = self.closes()
            || notation::infix(self.text).is_some()
            || matches!(self.text, "," | ":=" | "\u{fffd}" | "\0" | "theorem" | "lemma" | "def");
        match self.class {
            Class::End | Class::Unclosed => false,
            _ => self.is_redefined || !is_plain,
        }
    }

    fn unexpected(self, expected: &str) -> Fault {
        let Token { class, text, span, .. } = self;
        let fault = match class {
            Class::End => Fault::new(span, format!("expected {expected}, but the text ends")),
            Class::Unclosed => Fault::new(span, "this comment never ends"),
            _ => {
                let found: String = text.chars().take(30).flat_map(char::escape_debug).collect();
                let found = found.replace("\\\\", "\\").replace("\\'", "'");
                Fault::new(span, format!("expected {expected}, found `{found}`"))
            }
        };
        let fault = if self.may_be_notation() { fault.unsupported(None) } else { fault };
        fault.hint(match (class, text) {
            (Class::Unclosed, _) => "close it with `-/`",
            (_, "|") => "divisibility is `∣` (typed `\\|`); `|x|` takes no spaces inside its bars",
            (_, ",") if expected == "`↦`" => {
                "Lean 4 writes `fun x => …` where Lean 3 had `λ x, …`"
            }
            (_, "\u{fffd}" | "\0") => "the file is not UTF-8; save it as UTF-8",
            (Class::End, _) | (_, ":=" | ")" | "]" | "}" | "⟩" | "," | ":") => {
                "look for a missing operand or an unbalanced bracket"
            }
            _ => "if this is a notation that uncast does not know, write the function's name",
        })
    }
}
