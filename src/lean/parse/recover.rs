//! Makes syntax that the grammar does not know opaque, with all its tokens.
//!
//! The precedence of an unknown notation is unknown too: `a ⋈ b < c` may be `(a ⋈ b) < c` or
//! `a ⋈ (b < c)`. So the opaque text reaches as far as any term at its place could, to a closing
//! bracket or to the end of the statement.
//!
//! Only a proposition that stands alone between connectives is still read. In `a ⋈ b ∧ 0 < n`, the
//! part `0 < n` becomes a [`Hole`] of the opaque text.

use super::Parser;
use super::ast::{Hole, Kind, Syntax};
use super::lexer::Class;
use super::notation::{CONJUNCTION, MAX};
use crate::lean::fault::{Outcome, Span};

/// The tokens that end a term inside some construct, and may as well belong to an unknown one.
const SEPARATORS: [&str; 14] =
    [",", ":", ";", "|", "‖", "then", "else", "with", "in", "from", "by", "//", "..", "↦"];

impl<'a> Parser<'a> {
    /// Takes a token, or a bracket with all that is in it.
    pub(super) fn skip(&mut self) -> Outcome<()> {
        // The brackets that are still to be closed, innermost last.
        let mut unclosed = Vec::new();
        loop {
            let is_garbled = matches!(self.token.text, "\u{fffd}" | "\0");
            if is_garbled || self.token.class == Class::Unclosed {
                return Err(self.advance().unexpected("a term"));
            }
            match (self.token.closing_bracket(), unclosed.last()) {
                (Some(close), _) => unclosed.push(close),
                (_, Some(&close)) if self.at_end() || self.token.closes() => {
                    if !self.token.text.starts_with(close) {
                        return Err(self.advance().unexpected(&format!("`{close}`")));
                    }
                    // A token such as `]→L[` opens its bracket again.
                    if !(close == ']' && self.token.text.ends_with('[')) {
                        unclosed.pop();
                    }
                }
                _ => {}
            }
            self.advance();
            if unclosed.is_empty() {
                return Ok(());
            }
        }
    }

    /// Skips to a comma, to the bracket that closes the enclosing one, or to the end of the text.
    pub(super) fn skip_to_close(&mut self) {
        while !(self.at_end() || self.token.closes() || self.at(",")) {
            _ = self.skip();
        }
    }

    /// Whether no term can go on here, whatever notations there are.
    fn at_sure_end(&self) -> bool {
        self.at_end()
            || self.token.closes()
            || self.past_margin()
            || [":=", "where", "deriving", "extends"].iter().any(|word| self.at(word))
    }

    /// Whether the next token may end a term inside a construct, as `,` and `then` do.
    fn at_separator(&self) -> bool {
        let is_listed = self.token.class == Class::Symbol && SEPARATORS.contains(&self.token.text);
        is_listed || self.token.is_inner
    }

    /// A term that reaches as far as it can. If the grammar does not know it, it is opaque.
    pub(super) fn tail(&mut self) -> Outcome<Syntax<'a>> {
        let start = self.clone();
        let fault = match self.term_above(0) {
            Ok(term) if self.at_sure_end() || self.at(",") || self.at("|") => return Ok(term),
            Ok(term) if self.is_enclosed && self.at_separator() => return Ok(term),
            Ok(term) if !self.token.may_be_notation() => return Ok(term),
            Ok(_) => self.unexpected("an operator"),
            Err(fault) => fault,
        };
        if !fault.is_unsupported() || self.is_trial {
            return Err(fault);
        }
        *self = start;
        let start = self.position();
        match self.unknown_term()? {
            Some(holes) if self.taken > start => self.opaque(start, 0, holes),
            _ => Err(fault),
        }
    }

    /// Skips a term of unknown grammar, and gives the propositions that stand in it between
    /// connectives. `None` if its end is uncertain.
    pub(super) fn unknown_term(&mut self) -> Outcome<Option<Vec<Hole<'a>>>> {
        let mut holes = Vec::new();
        // The `let`s and `have`s whose `:=` is still to come.
        let mut definitions = 0;
        // Whether a `|` at the start of a line is a case of this term, and not of the declaration.
        let mut has_cases = false;
        // After a separator, an unknown binder may be in force, and no name can be looked up.
        let mut may_be_bound = false;
        let mut starts_operand = true;
        loop {
            if std::mem::take(&mut starts_operand) && !may_be_bound {
                holes.extend(self.proposition());
            }
            let starts_case = self.at("|") && self.indentation().is_some() && self.peek().spaced;
            if self.at(":=") && definitions > 0 {
                definitions -= 1;
            } else if self.at_sure_end() || starts_case && !has_cases || self.at_ascription() {
                return Ok(Some(holes));
            } else if self.at("·") && self.cdots.is_some()
                || self.is_enclosed && self.at_separator()
            {
                return Ok(None);
            }
            definitions += usize::from(["let", "have", "letI", "haveI"].contains(&self.token.text));
            has_cases |= self.at("match") || self.at("fun") && self.peek().text == "|";
            may_be_bound |= self.at_separator() || definitions > 0;
            starts_operand = self.at_connective();
            self.skip()?;
        }
    }

    fn at_connective(&self) -> bool {
        !self.token.is_redefined && ["∧", "∨", "→", "↔"].iter().any(|symbol| self.at(symbol))
    }

    /// Whether this is the colon of `(… : T)`, and not that of a binder.
    fn at_ascription(&self) -> bool {
        if !self.at(":") || !self.is_enclosed {
            return false;
        }
        let mut ahead = self.clone();
        ahead.advance();
        while !ahead.at_sure_end() && !ahead.at_separator() && ahead.skip().is_ok() {}
        ahead.at(")")
    }

    /// Takes a proposition of known grammar that ends at a connective or a border.
    fn proposition(&mut self) -> Option<Hole<'a>> {
        let mut ahead = Parser { is_trial: true, ..self.clone() };
        let hole = ahead.hole(CONJUNCTION + 1).ok()?;
        let is_whole = ahead.at_sure_end() || ahead.at_connective();
        (is_whole && hole.syntax.is_evident_proposition()).then(|| {
            *self = Parser { is_trial: self.is_trial, ..ahead };
            hole
        })
    }

    /// An operand of an opaque notation.
    pub(super) fn hole(&mut self, level: u32) -> Outcome<Hole<'a>> {
        let start = self.position();
        let syntax = self.term_above(level)?;
        Ok(Hole { span: Span { start, end: self.taken }, level, syntax })
    }

    /// The text from `start` on, as opaque syntax of precedence `level`.
    pub(super) fn opaque(
        &self,
        start: usize,
        level: u32,
        holes: Vec<Hole<'a>>,
    ) -> Outcome<Syntax<'a>> {
        self.node(start, Kind::Opaque(holes)).map(|term| self.written(term, start, level))
    }

    /// Takes the bracket that opens here with all that is in it, and makes the text from `start` on
    /// opaque.
    pub(super) fn opaque_bracket(&mut self, start: usize) -> Outcome<Syntax<'a>> {
        self.skip()?;
        self.opaque(start, MAX, Vec::new())
    }
}
