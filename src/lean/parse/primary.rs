//! The forms that a term can start with: atoms, brackets, prefixes and keywords.

use super::Parser;
use super::ast::{Argument, Binder, Kind, Syntax};
use super::generated::{CDOTS, MATCHED};
use super::lexer::{Class, Token};
use super::notation::{APPLICATION, ARROW, MAX, NEGATION, OPEN_ENDED, PIPE, PRODUCT};
use crate::lean::fault::{Fault, Outcome};
use crate::term::constants;

impl<'a> Parser<'a> {
    /// The form that starts here, with its precedence. A bracket with unknown syntax in it is
    /// opaque as a whole.
    pub(super) fn leading(&mut self, least: u32) -> Outcome<(Syntax<'a>, u32)> {
        let start = self.position();
        if self.at_unknown_syntax() && self.token.class == Class::Symbol {
            return Err(self.unexpected("a term"));
        }
        if self.token.class != Class::Symbol || self.token.closing_bracket().is_none() {
            return self.known_form(least);
        }
        if let Some(arrow) = self.implicit_arrow(least)? {
            return Ok((arrow, ARROW));
        }
        let before = self.clone();
        match self.known_form(least) {
            Err(fault) if fault.is_unsupported() => {
                *self = before;
                Ok((self.opaque_bracket(start)?, MAX))
            }
            read => read,
        }
    }

    /// As [`Self::leading`], but unknown syntax is a fault.
    fn known_form(&mut self, least: u32) -> Outcome<(Syntax<'a>, u32)> {
        if self.token.class == Class::Symbol
            && let Some(read) = self.leading_notation()?
        {
            return Ok(read);
        }
        let Token { class, text, span, .. } = self.token;
        let start = span.start;
        let first = self.advance();
        let mut level = MAX;
        let kind = match (class, text) {
            (Class::Number, _) => Kind::Number(text),
            (Class::Decimal, _) => Kind::Decimal(text),
            (Class::Text, _) => Kind::Opaque(Vec::new()),
            (Class::Name, "Type" | "Sort") => {
                let kind = self.universe(text)?;
                level = if self.taken > span.end { APPLICATION } else { MAX };
                kind
            }
            (Class::Symbol, ".") if self.token.class == Class::Name && !self.token.spaced => {
                Kind::Dotted(self.advance().text)
            }
            (Class::Name, "sorry") | (Class::Symbol, "⋯") => Kind::Proof,
            (Class::Name, "nat_lit") => {
                let ty = self.node(start, Kind::Global(constants::NAT))?;
                level = APPLICATION;
                Kind::Ascribe(self.term_above(MAX)?, Some(ty))
            }
            (Class::Name, "no_index" | "outParam" | "semiOutParam") => {
                let inner =
                    if self.eat("<|") { self.term_above(PIPE) } else { self.term_above(MAX) };
                return Ok((inner?, APPLICATION));
            }
            (Class::Name, _) => Kind::Name(text),
            (Class::Symbol, "(") if self.eat(")") => Kind::Opaque(Vec::new()),
            (Class::Symbol, "(") => return self.parentheses(start, least),
            (Class::Symbol, "_") => Kind::Hole,
            (Class::Symbol, "?") if !self.token.spaced && !self.at_end() => {
                // A metavariable of a printed goal, such as `?m.12`, is an opaque name.
                self.advance();
                if self.at(".") && self.peek().class == Class::Number {
                    self.advance();
                    self.advance();
                }
                Kind::Name(&self.text[start..self.taken])
            }
            (Class::Symbol, "@") => Kind::Explicit(self.name()?),
            (Class::Symbol, "↑") => Kind::Cast(self.term_above(MAX)?),
            (Class::Symbol, "⇑" | "↥") if self.at(")") => {
                return Err(self.unexpected("a term").unsupported(None));
            }
            (Class::Symbol, "⇑") => Kind::CastToFunction(self.term_above(MAX)?),
            (Class::Symbol, "↥") => Kind::CastToType(self.term_above(MAX)?),
            (Class::Symbol, "-") if least <= APPLICATION => {
                level = NEGATION;
                Kind::Negate(self.term_above(NEGATION)?)
            }
            (Class::Symbol, "·" | ".") if self.cdots.is_some_and(|seen| seen < CDOTS.len()) => {
                let seen = self.cdots.unwrap_or_default();
                self.cdots = Some(seen + 1);
                Kind::Name(CDOTS[seen])
            }
            (Class::Symbol, "⟨") => {
                Kind::Anonymous(self.list("⟩")?.into_iter().map(Argument::from).collect())
            }
            (Class::Symbol, "by" | "show") => {
                let mut ahead = self.clone();
                match ahead.unknown_term()? {
                    Some(_) => *self = ahead,
                    None => self.skip_to_close(),
                }
                level = 0;
                Kind::Proof
            }
            (Class::Symbol, "𝔼") if self.at("[") => {
                return Ok((self.opaque_bracket(start)?, MAX));
            }
            (Class::Symbol, _) => match self.compound(start, text)? {
                Some(found) => return Ok(found),
                None => return Err(first.unexpected("a term")),
            },
            _ => return Err(first.unexpected("a term")),
        };
        Ok((self.node(start, kind)?, level))
    }

    /// The notation that opens with `symbol`, which is taken already.
    fn compound(&mut self, start: usize, symbol: &'a str) -> Outcome<Option<(Syntax<'a>, u32)>> {
        let closed = match symbol {
            // A brace that holds no set is a structure literal, or a binder.
            "{" => self.braces(start).map_err(Fault::or_unsupported)?,
            "[" => {
                let items = self.list("]")?;
                let nil = self.node(start, Kind::Global(constants::LIST_NIL))?;
                self.fold(start, constants::LIST_CONS, items, nil)?
            }
            "![" => {
                let items = self.list("]")?;
                let empty = self.node(start, Kind::Global(constants::MATRIX_VEC_EMPTY))?;
                self.fold(start, constants::MATRIX_VEC_CONS, items, empty)?
            }
            // `-[n+1]`. The precedence is just above that of `+`.
            "-[" => {
                let n = self.term_above(66)?;
                if !(self.eat("+") && self.advance().text == "1" && self.eat("]")) {
                    return Err(self.unexpected("`+1]`").unsupported(None));
                }
                self.call(start, constants::INT_NEG_SUCC, [n])?
            }
            _ => {
                let term = self.open_ended(start, symbol)?;
                return Ok(term.map(|term| (self.written(term, start, OPEN_ENDED), APPLICATION)));
            }
        };
        Ok(Some((closed, MAX)))
    }

    /// The notations that reach as far to the right as they can.
    fn open_ended(&mut self, start: usize, symbol: &'a str) -> Outcome<Option<Syntax<'a>>> {
        Ok(Some(match symbol {
            // As in `∑[L] i, f i`, this bracket is no binder.
            "∑" | "∏" if self.at("[") => return Err(self.unexpected("a variable")),
            "if" => self.conditional(start)?,
            "let" | "have" => self.let_in(start)?,
            "fun" => self.lambda(start)?,
            "∀" | "Π" | "∃" | "∃!" => self.quantifier(start, symbol)?,
            "∀ᵉ" | "∃ᵉ" => {
                let binders = self.extended_binders()?;
                self.expect(",")?;
                let body = self.tail()?;
                self.quantified(start, symbol.trim_end_matches('ᵉ'), binders, body)?
            }
            "∑" | "∏" | "𝔼" => self.big_operator(start, symbol)?,
            _ => return Ok(None),
        }))
    }

    /// What follows `if`. A name for the condition's proof matters only if a branch uses it.
    fn conditional(&mut self, start: usize) -> Outcome<Syntax<'a>> {
        let proof = (self.peek().text == ":").then(|| self.bare_binders().pop()).flatten();
        if proof.is_some() {
            self.expect(":")?;
        }
        let condition = self.term()?;
        self.expect("then")?;
        let branches = self.position();
        let yes = self.term()?;
        self.expect("else")?;
        let no = self.tail()?;
        let is_used = |proof: &Binder| {
            let mut names = super::names_in(&self.text[branches..self.taken]);
            names.any(|name| name.split('.').next() == Some(proof.name))
        };
        let Some(proof) = proof.filter(is_used) else {
            return self.call(start, constants::ITE, [condition, yes, no]);
        };
        let yes = self.function(proof.clone(), yes)?;
        let no = self.function(proof, no)?;
        self.call(start, constants::DITE, [condition, yes, no])
    }

    /// Whether a universe level can start here.
    fn at_level(&self) -> bool {
        matches!(self.token.class, Class::Name | Class::Number) || self.at("(")
    }

    /// What follows the `keyword` `Type` or `Sort`.
    fn universe(&mut self, keyword: &str) -> Outcome<Kind<'a>> {
        let level = match self.token.text {
            "*" if !self.token.spaced => self.advance().text,
            _ if self.indentation().is_some() => "0",
            "_" => self.advance().text,
            // A level that Lean has yet to find, such as `?u.12`.
            "?" => self.leading(MAX).map(|_| "_")?,
            "max" | "imax" => {
                while self.at_level() && self.indentation().is_none() {
                    self.skip()?;
                }
                "max"
            }
            text if self.at_level() => self.skip().map(|()| text)?,
            _ => "0",
        };
        Ok(match (keyword, level) {
            ("Sort", "0") => Kind::Name("Prop"),
            ("Type", "0") | ("Sort", "1") | (_, "*" | "_") => Kind::Global("Type"),
            _ => Kind::Universe,
        })
    }

    /// Terms between commas, up to and including `close`.
    fn list(&mut self, close: &str) -> Outcome<Vec<Syntax<'a>>> {
        let mut items = Vec::new();
        while !self.eat(close) {
            if !items.is_empty() && !self.eat(",") {
                return Err(self.unexpected(&format!("`{close}`")));
            }
            items.push(self.term()?);
        }
        Ok(items)
    }

    /// `function a (function b (… last))`, for the `items` `a`, `b` and so on.
    pub(super) fn fold(
        &self,
        start: usize,
        function: &'static str,
        items: Vec<Syntax<'a>>,
        last: Syntax<'a>,
    ) -> Outcome<Syntax<'a>> {
        items
            .into_iter()
            .rev()
            .try_fold(last, |rest, item| self.call(start, function, [item, rest]))
    }

    /// What follows a `(`: a term, a tuple, an ascription, a function with `·`, or the binder of a
    /// dependent type such as `(n : ℕ) → Fin n`.
    fn parentheses(&mut self, start: usize, least: u32) -> Outcome<(Syntax<'a>, u32)> {
        if self.at("↑") && self.peek().text == ")" {
            self.advance();
            self.advance();
            return Ok((self.node(start, Kind::BareCast)?, MAX));
        }
        let outer = (self.cdots.replace(0), self.margin.take());
        let mut items = vec![self.term()?];
        while self.eat(",") {
            items.push(self.term()?);
        }
        let ascribed = items.len() == 1 && self.eat(":");
        let ty = if ascribed && !self.at(")") { Some(self.last_term()?) } else { None };
        let cdots = self.cdots.unwrap_or_default();
        (self.cdots, self.margin) = outer;
        self.expect(")")?;
        let last = items.pop().ok_or_else(|| self.unexpected("a term"))?;
        let mut term = self.fold(start, constants::PROD_MK, items, last)?;
        for name in CDOTS[..cdots].iter().rev() {
            let binder = Binder::explicit(name, None, term.span);
            term = self.node(start, Kind::Lambda(binder, term))?;
        }
        // In `0 < (n : ℤ) → p` the parentheses are an operand, and bind nothing.
        if let Some(ty) = ty.as_ref().filter(|_| least <= ARROW)
            && let Some(arrow) = self.dependent_arrow(start, &term, ty)?
        {
            return Ok((arrow, ARROW));
        }
        if let Some(ty) = ty.as_ref().filter(|_| self.at("×") || self.at("×'"))
            && let Some(pair) = self.dependent_pair(start, &term, ty)?
        {
            return Ok((pair, PRODUCT));
        }
        Ok((if ascribed { self.node(start, Kind::Ascribe(term, ty))? } else { term }, MAX))
    }

    /// What follows `let` or `have`.
    fn let_in(&mut self, start: usize) -> Outcome<Syntax<'a>> {
        let line = &self.text[..start];
        let column = line.chars().rev().take(1000).take_while(|&c| c != '\n').count();
        let pattern = self.at_pattern().then(|| self.term_above(MAX)).transpose()?;
        let name = match pattern {
            Some(_) => MATCHED,
            None if self.at_binder_name() => self.binder_name()?,
            None => return Err(self.unexpected("a name").unsupported(None)),
        };
        let parameters = self.binders()?;
        let ty = if self.eat(":") { Some(self.term()?) } else { None };
        self.expect(":=")?;
        // Without a semicolon, the value ends at the first line that is no further indented.
        let outer = self.margin.replace(column);
        let value = self.term();
        self.margin = outer;
        let mut value = value?;
        if ty.is_some() {
            value = self.node(start, Kind::Ascribe(value, ty))?;
        }
        for parameter in parameters.into_iter().rev() {
            value = self.node(start, Kind::Lambda(parameter, value))?;
        }
        if !self.eat(";") && self.indentation().is_none() {
            let cause = "expected `;` or a new line after the value";
            return Err(Fault::new(self.token.span, cause).unsupported(None));
        }
        let mut body = self.tail()?;
        if let Some(pattern) = pattern {
            body = self.destructured(&pattern, body)?;
        }
        self.node(start, Kind::Let(name, value, body))
    }
}
