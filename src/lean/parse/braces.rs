//! What stands in braces: finite collections, comprehensions and subtypes.

use super::Parser;
use super::ast::{Binder, Kind, Syntax};
use super::binder::Bounded;
use super::generated::MEMBER;
use super::lexer::Class;
use super::notation::{self, RELATION};
use super::pattern::is_tuple;
use crate::lean::fault::Outcome;
use crate::term::constants;

/// How many tokens are looked at to tell binders from a proposition.
const LOOKAHEAD: usize = 1_024;

impl<'a> Parser<'a> {
    /// What follows a `{`.
    pub(super) fn braces(&mut self, start: usize) -> Outcome<Syntax<'a>> {
        let mut ahead = self.clone();
        let names_a_binder = ahead.advance().class == Class::Name
            && (ahead.at(":") || ahead.at("|") || ahead.at("//") || ahead.at_bound());
        if names_a_binder {
            return self.comprehension(start);
        }
        if self.eat("}") {
            return self.node(start, Kind::Global(constants::EMPTY_COLLECTION));
        }
        let mut items = Vec::new();
        let mut last = self.term()?;
        if self.at("|") || self.at(":") {
            return self.set_builder(start, last);
        }
        while self.eat(",") {
            items.push(std::mem::replace(&mut last, self.term()?));
        }
        self.expect("}")?;
        let last = self.call(start, constants::SINGLETON, [last])?;
        self.fold(start, constants::INSERT, items, last)
    }

    /// What follows the `{` of `{x | p}`, `{x ∈ s | p}` or `{x // p}`.
    fn comprehension(&mut self, start: usize) -> Outcome<Syntax<'a>> {
        let bounded = self.one_binder()?;
        let function = if self.eat("//") {
            constants::SUBTYPE
        } else {
            self.expect("|").map(|()| constants::SET_OF)?
        };
        let mut body = self.term()?;
        self.expect("}")?;
        let predicate = self.function(bounded.binder.clone(), body.clone())?;
        if let Some(condition) = self.condition(&bounded)? {
            body = self.binary(start, "∧", condition, body)?;
        }
        let plain = self.call(start, function, [self.function(bounded.binder, body)?])?;
        match bounded.bound {
            Some(("∈", set)) if function == constants::SET_OF => {
                self.node(start, Kind::Separation([set, predicate], plain))
            }
            _ => Ok(plain),
        }
    }

    /// The rest of `{f x | x ∈ s}`, `{(a, b) | p}` or `{(a, b) : T | p}`, after its `member`.
    fn set_builder(&mut self, start: usize, member: Syntax<'a>) -> Outcome<Syntax<'a>> {
        let ty = self.eat(":").then(|| self.term()).transpose()?;
        self.expect("|")?;
        let is_ascribed = matches!(member.kind, Kind::Ascribe(..));
        // As in Mathlib, what follows the bar is read as binders if it can be. Otherwise the member
        // is a pattern.
        let predicate =
            if ty.is_some() || (is_tuple(&member) || is_ascribed) && !self.at_last_binders() {
                let body = self.term()?;
                match &member.kind {
                    Kind::Ascribe(pattern, ty) => self.matching(pattern, ty.clone(), body)?,
                    _ => self.matching(&member, ty, body)?,
                }
            } else {
                let binders = self.extended_binders()?;
                let span = member.span;
                let equation =
                    self.binary(start, "=", member, self.node(start, Kind::Name(MEMBER))?)?;
                let body = self.quantified(start, "∃", binders, equation)?;
                self.function(Binder::explicit(MEMBER, None, span), body)?
            };
        self.expect("}")?;
        self.call(start, constants::SET_OF, [predicate])
    }

    /// Whether the text up to the closing brace can be binders, as far as its outermost tokens
    /// tell.
    fn at_last_binders(&self) -> bool {
        let mut ahead = self.clone();
        if !ahead.at("(") {
            let is_name = ahead.advance().class == Class::Name;
            if !is_name || !ahead.at_bound() {
                return is_name && ahead.at(":");
            }
        }
        let only_groups = self.at("(");
        let mut depth = 0usize;
        for _ in 0..LOOKAHEAD {
            if ahead.at_end() || depth == 0 && ahead.at("}") {
                break;
            }
            let text = ahead.advance().text;
            let is_connective = notation::infix(text).is_some_and(|infix| infix.level < RELATION);
            match text {
                "(" if depth == 0 && only_groups && ahead.token.class != Class::Name => {
                    return false;
                }
                "(" | "{" => depth += 1,
                ")" | "}" => depth = depth.saturating_sub(1),
                _ if depth == 0 && (only_groups || is_connective) => return false,
                _ => {}
            }
        }
        true
    }

    /// One binder with its type or bound, or any number of them in parentheses.
    pub(super) fn extended_binders(&mut self) -> Outcome<Vec<Bounded<'a>>> {
        if !self.at("(") {
            return self.bounded_binders();
        }
        let mut binders = Vec::new();
        while self.eat("(") {
            binders.extend(self.bounded_binders()?);
            self.expect(")")?;
        }
        Ok(binders)
    }
}
