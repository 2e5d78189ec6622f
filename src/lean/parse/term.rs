//! Operators, applications and postfixes, by precedence climbing.
//!
//! [`Parser::term_above`] parses a leading form, and then extends it for as long as an operator
//! follows whose precedence is high enough. In `a + b * c < d`, the right operand of `+` (65) is
//! parsed with the least precedence 66. That takes in `*` (70) and stops before `<` (50).

use super::Parser;
use super::ast::{Argument, Binder, Hole, Kind, Syntax};
use super::lexer::{Class, is_script};
use super::notation::{self, APPLICATION, ARGUMENT, MAX, PIPE, RELATION};
use crate::lean::fault::{Fault, Outcome, Span};
use crate::limits;

/// The symbols of the grammar that start an argument.
#[rustfmt::skip]
const OPENERS: &[&str] = &[
    "(", "↑", "_", "⟨", "{", "[", "⇑", "↥", "fun", "·", "⋯", "@", "?", "‹", "![", "⟦", "⁅", "⦋", "⌜", "#[",
];

impl<'a> Parser<'a> {
    /// A term inside a construct that may go on after it, as `if` does with `then`.
    pub fn term(&mut self) -> Outcome<Syntax<'a>> {
        self.term_within(true)
    }

    /// A term that only a closing bracket, a `:=` or the end of the text can follow.
    pub fn last_term(&mut self) -> Outcome<Syntax<'a>> {
        self.term_within(false)
    }

    fn term_within(&mut self, is_enclosed: bool) -> Outcome<Syntax<'a>> {
        let outer = std::mem::replace(&mut self.is_enclosed, is_enclosed);
        let term = self.tail();
        self.is_enclosed = outer;
        term
    }

    /// A term that is all the rest of the text.
    pub fn whole_term(&mut self) -> Outcome<Syntax<'a>> {
        let term = self.last_term()?;
        self.finish().map(|()| term)
    }

    /// The longest term whose operators all have precedence `least` or more.
    pub(super) fn term_above(&mut self, least: u32) -> Outcome<Syntax<'a>> {
        self.nested(|this| this.climb(least))
    }

    /// Runs `parse` one level deeper, unless that passes the limit on nesting.
    pub(super) fn nested(
        &mut self,
        parse: impl FnOnce(&mut Self) -> Outcome<Syntax<'a>>,
    ) -> Outcome<Syntax<'a>> {
        // One level of a term can take an operator, an ascription and parentheses to write.
        if self.depth > 4 * limits::NESTING {
            return Err(Fault::too_deep(self.token.span));
        }
        self.depth += 1;
        let term = limits::deeper(|| parse(self));
        self.depth -= 1;
        term
    }

    /// The loop of [`Self::term_above`]. `level` is the precedence of the term so far.
    fn climb(&mut self, least: u32) -> Outcome<Syntax<'a>> {
        let start = self.position();
        let (mut term, mut level) = self.leading(least)?;
        loop {
            term = self.written(term, start, level);
            let span = Span { start, end: self.taken };
            if self.past_margin() || self.at_unknown_syntax() {
                break;
            } else if let Some(longer) = self.trailing_notation(least, &term, span, level)? {
                (term, level) = longer;
            } else if level >= MAX
                && let Some(longer) = self.postfix(start, &term)?
            {
                term = longer;
            } else if level >= MAX && least <= APPLICATION && self.at_argument() {
                term = self.application(start, term)?;
                level = APPLICATION;
            } else if least <= PIPE && self.at_pipe() {
                term = self.pipe(start, term)?;
                level = PIPE;
            } else if self.token.class == Class::Symbol
                && let Some(infix) = notation::operator(self.token.text)
                && infix.level >= least
                && level >= infix.left
            {
                self.advance();
                let right = self.term_above(infix.right)?;
                term = self.binary(start, infix.symbol, term, right)?;
                level = infix.level;
            } else if let Some(infix) = notation::decorated_infix(self.token.text)
                && !self.at_trailing_notation()
                && infix.level >= least
                && level >= infix.left
            {
                let first = Hole { span, level: infix.left, syntax: term };
                self.skip()?;
                let holes = vec![first, self.hole(infix.right)?];
                term = self.opaque(start, infix.level, holes)?;
                level = infix.level;
            } else {
                break;
            }
        }
        Ok(term)
    }

    /// `left symbol right`, for an operator of the grammar or an infix of the prelude.
    pub(super) fn binary(
        &mut self,
        start: usize,
        symbol: &'a str,
        left: Syntax<'a>,
        right: Syntax<'a>,
    ) -> Outcome<Syntax<'a>> {
        let kind = match symbol {
            "+" | "-" | "*" | "/" | "%" => Kind::Arithmetic(symbol, left, right),
            "=" | "≠" | "<" | "≤" | ">" | "≥" => Kind::Relation(symbol, left, right),
            "^" => Kind::Power(left, right),
            "•" => Kind::Scale(left, right),
            "→" => {
                let span = left.span;
                Kind::Forall(Binder::explicit("_", Some(left), span), right)
            }
            "<|" | "$" => return self.apply(start, left, vec![right.into()]),
            _ if let Some(bitwise) = notation::bitwise(symbol) => {
                Kind::Arithmetic(bitwise.function, left, right)
            }
            _ => {
                let mut notations = notation::prelude().starting(symbol).iter();
                let infix = notations.find(|it| it.items.len() == 3);
                let expansion = infix.and_then(|it| it.expansion.as_ref());
                let expansion = expansion.ok_or_else(|| self.unexpected("an operator"))?;
                return self.fill_expansion(start, expansion, &[left, right], &[]);
            }
        };
        self.node(start, kind)
    }

    /// `head` with more arguments, as a pipe adds them: `f a <| b` is `f a b`.
    fn apply(
        &self,
        start: usize,
        head: Syntax<'a>,
        more: Vec<Argument<'a>>,
    ) -> Outcome<Syntax<'a>> {
        match &head.kind {
            Kind::Apply(inner, first) if first.len() < limits::NESTING => {
                self.node(start, Kind::Apply(inner.clone(), [first.clone(), more].concat()))
            }
            _ => self.node(start, Kind::Apply(head, more)),
        }
    }

    /// `term` with the postfix that touches it, if there is one: an index, a field, a superscript
    /// or universe levels.
    fn postfix(&mut self, start: usize, term: &Syntax<'a>) -> Outcome<Option<Syntax<'a>>> {
        if self.token.class != Class::Symbol {
            return Ok(None);
        }
        let longer = if self.token.spaced || self.at_trailing_notation() {
            return Ok(None);
        } else if self.at("[") {
            self.index(start, term)?
        } else if self.token.text.starts_with(is_script) {
            while !self.token.spaced && self.token.text.starts_with(is_script) {
                self.advance();
            }
            self.opaque(start, MAX, Vec::new())?
        } else if self.at("⟦") || self.at("⟮") || self.at("(") && matches!(term.kind, Kind::Name(_))
        {
            self.opaque_bracket(start)?
        } else if self.at(".") && self.peek().text == "{" {
            self.advance();
            self.with_levels(start, term)?
        } else if self.at(".") && !self.peek().spaced {
            self.advance();
            self.fields(start, term.clone())?
        } else {
            return Ok(None);
        };
        Ok(Some(longer))
    }

    /// A name with universe levels. Terms hold no levels, so it is opaque. The exception is a type
    /// such as `Cardinal.{u}` in a text that names no other level.
    fn with_levels(&mut self, start: usize, term: &Syntax<'a>) -> Outcome<Syntax<'a>> {
        let levels = self.position();
        let opaque = self.opaque_bracket(start)?;
        let levels = &self.text[levels + 1..self.taken];
        let is_variable = levels.trim_end_matches('}').chars().all(char::is_alphabetic);
        let is_only = || self.text.split(".{").skip(1).all(|other| other.starts_with(levels));
        match term.kind {
            Kind::Name(name)
                if name.rsplit('.').next().is_some_and(|it| it.starts_with(char::is_uppercase))
                    && is_variable
                    && !self.at_argument()
                    && self.text.len() < 1 << 16
                    && is_only() =>
            {
                self.node(start, Kind::Name(name))
            }
            _ => Ok(opaque),
        }
    }

    /// `l[i]` or `l[i]!`. With any other square bracket that touches it, such as `l[i]?`, a term is
    /// opaque.
    fn index(&mut self, start: usize, term: &Syntax<'a>) -> Outcome<Syntax<'a>> {
        let mut ahead = Parser { is_trial: true, ..self.clone() };
        ahead.advance();
        if let Ok(index) = ahead.term()
            && ahead.eat("]")
            && (ahead.token.spaced || !["?", "'"].contains(&ahead.token.text))
        {
            *self = Parser { is_trial: self.is_trial, ..ahead };
            let is_total = !self.token.spaced && self.eat("!");
            let function = if is_total { "getElem!" } else { "getElem" };
            return self.call(start, function, [term.clone(), index]);
        }
        self.skip()?;
        if !self.token.spaced && !self.eat("?") && self.eat("'") {
            self.skip()?;
        }
        self.opaque(start, MAX, Vec::new())
    }

    /// `term` with the fields after its dot, which is taken already.
    fn fields(&mut self, start: usize, mut term: Syntax<'a>) -> Outcome<Syntax<'a>> {
        if !matches!(self.token.class, Class::Name | Class::Number) {
            return Err(self.unexpected("a field's name"));
        }
        for field in self.advance().text.split('.') {
            term = self.node(start, Kind::Field(term, field))?;
        }
        Ok(term)
    }

    fn at_pipe(&self) -> bool {
        self.token.spaced && self.text[self.position()..].starts_with("|>")
    }

    /// `x |> f` or `x |>.f a`.
    fn pipe(&mut self, start: usize, term: Syntax<'a>) -> Outcome<Syntax<'a>> {
        self.advance();
        self.advance();
        if self.eat(".") {
            let head = self.fields(start, term)?;
            return if self.at_argument() { self.application(start, head) } else { Ok(head) };
        }
        let function = self.term_above(PIPE + 1)?;
        self.apply(start, function, vec![term.into()])
    }

    /// Whether an argument of an application starts here.
    fn at_argument(&self) -> bool {
        if !self.token.spaced || self.past_margin() {
            return false;
        }
        match (self.token.class, self.token.text) {
            (Class::Name | Class::Number | Class::Decimal | Class::Text, _) => true,
            (Class::Symbol, ".") => self.peek().class == Class::Name && !self.peek().spaced,
            // An opening bar touches what follows it; a closing one what comes before.
            (Class::Symbol, "|" | "‖") => {
                let next = self.peek();
                !next.spaced && !matches!(next.text, ")" | "," | ">" | "}")
            }
            // `-[n+1]` is a number, and `[x -[𝕜] y]` a segment.
            (Class::Symbol, "-[") => {
                self.rest().split(']').next().is_some_and(|it| it.ends_with('1'))
            }
            (Class::Symbol, "#") => !self.peek().spaced,
            (Class::Symbol, symbol) => OPENERS.contains(&symbol) || self.at_closed_notation(),
            _ => false,
        }
    }

    fn application(&mut self, start: usize, head: Syntax<'a>) -> Outcome<Syntax<'a>> {
        let mut arguments = Vec::new();
        while self.at_argument() {
            if arguments.len() > limits::NESTING {
                return Err(Fault::too_deep(Span { start, end: self.taken }));
            }
            arguments.push(match self.argument_name() {
                Some(name) => {
                    let value = self.term()?;
                    self.expect(")")?;
                    Argument { name: Some(name), value }
                }
                None => self.term_above(ARGUMENT)?.into(),
            });
        }
        // In `a..b` and `a .. b` of an integral, an operand follows the dots.
        if self.at("..") && self.token.spaced && self.peek().closes() {
            let start = self.advance().span.start;
            arguments.push(self.node(start, Kind::Ellipsis)?.into());
        }
        // A name in parentheses is a term of its own, and gets no arguments.
        let head = match head.kind {
            Kind::Name(_) if head.span.start > start => {
                self.node(start, Kind::Apply(head, vec![]))?
            }
            _ => head,
        };
        self.node(start, Kind::Apply(head, arguments))
    }

    /// Takes the `(x :=` of a named argument.
    fn argument_name(&mut self) -> Option<&'a str> {
        let mut ahead = self.at("(").then(|| self.clone())?;
        ahead.advance();
        let name = ahead.advance();
        (name.class == Class::Name && ahead.eat(":=")).then(|| {
            *self = ahead;
            name.text
        })
    }

    /// Whether the next token can follow a binder as its bound, as in `∀ x > 0`.
    pub(super) fn at_bound(&self) -> bool {
        self.token.class == Class::Symbol
            && !matches!(self.token.text, "=" | "≡" | "∣")
            && notation::infix(self.token.text).is_some_and(|infix| infix.level == RELATION)
    }
}
