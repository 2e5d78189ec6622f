//! Binders, and the notations that bind: quantifiers, `fun` and dependent arrows.
//!
//! Each node of syntax binds one variable, and a bound becomes a premise. So `∃ x y > 0, p` is
//! expanded to `Exists fun x => x > 0 ∧ Exists fun y => y > 0 ∧ p`.

use super::Parser;
use super::ast::{Binder, Brackets, Kind, Syntax};
use super::generated;
use super::lexer::Class;
use super::notation::{ARROW, MAX, PRODUCT};
use crate::lean::fault::{Fault, Outcome, Span};
use crate::term::constants;

/// How deep in a term a bracket is still tried as a binder. A failed trial reads it twice, which
/// would take exponential time if it were done at every depth.
const NESTED_BINDERS: usize = 12;

/// A binder with the bound that follows it, such as `> 0`.
pub(super) struct Bounded<'a> {
    pub binder: Binder<'a>,
    /// The relation and its right side.
    pub bound: Option<(&'a str, Syntax<'a>)>,
}

impl<'a> Parser<'a> {
    pub(super) fn at_binder_name(&self) -> bool {
        (self.token.class == Class::Name || self.at("_")) && !self.past_margin()
    }

    pub(super) fn binder_name(&mut self) -> Outcome<&'a str> {
        if self.eat("_") { Ok("_") } else { self.name() }
    }

    /// Names with no brackets and no type yet.
    pub fn bare_binders(&mut self) -> Vec<Binder<'a>> {
        let mut binders = Vec::new();
        while self.at_binder_name() {
            let token = self.advance();
            binders.push(Binder::explicit(token.text, None, token.span));
        }
        binders
    }

    /// Takes a `: T`, if there is one, as the type of all of `binders`. `is_last` says that only a
    /// closing bracket or a `:=` can follow it.
    fn shared_type(&mut self, binders: &mut [Binder<'a>], is_last: bool) -> Outcome<()> {
        if self.eat(":") {
            let ty = if is_last { self.last_term() } else { self.term() }?;
            binders.iter_mut().for_each(|binder| binder.ty = Some(ty.clone()));
        }
        Ok(())
    }

    /// Any number of binders, bracketed or bare.
    pub fn binders(&mut self) -> Outcome<Vec<Binder<'a>>> {
        let mut binders = Vec::new();
        loop {
            if self.at_pattern() {
                return Ok(binders);
            }
            let group = match self.bracketed()? {
                Some(group) => group,
                None => self.bare_binders(),
            };
            if group.is_empty() {
                return Ok(binders);
            }
            binders.extend(group);
        }
    }

    /// One pair of brackets with its binders, if one opens here.
    pub fn bracketed(&mut self) -> Outcome<Option<Vec<Binder<'a>>>> {
        let (close, brackets) = match (self.token.class, self.token.text) {
            (Class::Symbol, "(") => (")", Brackets::Explicit),
            (Class::Symbol, "{") => ("}", Brackets::Implicit),
            (Class::Symbol, "⦃") => ("⦄", Brackets::Implicit),
            (Class::Symbol, "[") => ("]", Brackets::Instance),
            _ => return Ok(None),
        };
        let start = self.advance().span.start;
        let doubled = close == "}" && self.eat("{");
        let margin = self.margin.take();
        let mut group;
        if brackets == Brackets::Instance && self.peek().text != ":" {
            let ty = self.last_term()?;
            let span = Span { start, end: self.taken };
            group = vec![Binder::explicit("_", Some(ty), span)];
        } else {
            group = self.bare_binders();
            if group.is_empty() {
                return Err(self.unexpected("a name"));
            }
            let mut ahead = self.clone();
            while ahead.eat(":") || ahead.eat("(") {}
            group.iter_mut().for_each(|binder| binder.is_output = ahead.token.text == "outParam");
            self.shared_type(&mut group, true)?;
        }
        if self.at_bound() && group.iter().all(|binder| binder.ty.is_none()) {
            // `(x ∈ s)` binds `x`, then a proof of the bound.
            let bound = self.bound()?;
            for binder in std::mem::take(&mut group) {
                let ty =
                    self.condition(&Bounded { binder: binder.clone(), bound: bound.clone() })?;
                group.extend([binder.clone(), Binder { name: "_", ty, ..binder }]);
            }
        }
        let default = self.eat(":=").then(|| self.default_value()).transpose()?;
        self.margin = margin;
        self.expect(close)?;
        if doubled {
            self.expect(close)?;
        }
        let bracketed = |binder| Binder { brackets, default: default.clone(), ..binder };
        Ok(Some(group.into_iter().map(bracketed).collect()))
    }

    /// What follows the `:=` in a binder. It is opaque if it cannot be parsed.
    fn default_value(&mut self) -> Outcome<Syntax<'a>> {
        let start = self.position();
        let mut ahead = self.clone();
        if let Ok(value) = ahead.last_term()
            && ahead.token.closes()
        {
            *self = ahead;
            return Ok(value);
        }
        self.skip_to_close();
        while self.eat(",") {
            self.skip_to_close();
        }
        self.opaque(start, 0, Vec::new())
    }

    /// Takes a bound such as `> 0` or `∈ s`, if one follows.
    pub(super) fn bound(&mut self) -> Outcome<Option<(&'a str, Syntax<'a>)>> {
        if !self.at_bound() {
            return Ok(None);
        }
        Ok(Some((self.advance().text, self.term()?)))
    }

    /// The proposition that a bound makes of its variable.
    pub(super) fn condition(&mut self, bounded: &Bounded<'a>) -> Outcome<Option<Syntax<'a>>> {
        let Some((relation, limit)) = &bounded.bound else { return Ok(None) };
        let start = bounded.binder.span.start;
        let variable = self.node(start, Kind::Name(bounded.binder.name))?;
        self.binary(start, relation, variable, limit.clone()).map(Some)
    }

    /// At least one binder, then a type or a bound for all of them.
    pub(super) fn bounded_binders(&mut self) -> Outcome<Vec<Bounded<'a>>> {
        let mut binders = self.binders()?;
        if binders.is_empty() {
            return Err(self.unexpected("a variable's name"));
        }
        if binders.iter().all(|binder| binder.ty.is_none()) {
            self.shared_type(&mut binders, false)?;
        }
        let bound = self.bound()?;
        let with_bound = |mut binder: Binder<'a>| {
            if binder.name == "_" && bound.is_some() {
                binder.name = generated::UNNAMED;
            }
            Bounded { binder, bound: bound.clone() }
        };
        Ok(binders.into_iter().map(with_bound).collect())
    }

    pub(super) fn one_binder(&mut self) -> Outcome<Bounded<'a>> {
        let mut all = self.bounded_binders()?;
        if let Some(second) = all.get(1) {
            let fault = Fault::new(second.binder.span, "only one variable can be bound here");
            return Err(fault.unsupported(None));
        }
        Ok(all.remove(0))
    }

    /// `fun binder => body`.
    pub(super) fn function(&self, binder: Binder<'a>, body: Syntax<'a>) -> Outcome<Syntax<'a>> {
        self.node(binder.span.start, Kind::Lambda(binder, body))
    }

    /// What follows `fun`.
    pub(super) fn lambda(&mut self, start: usize) -> Outcome<Syntax<'a>> {
        if self.at_pattern() {
            let pattern = self.term_above(MAX)?;
            let body = match self.eat("↦") {
                true => self.tail()?,
                false => self.nested(|this| this.lambda(start))?,
            };
            return self.matching(&pattern, None, body);
        }
        let binders = self.bounded_binders()?;
        if binders.iter().any(|bounded| bounded.bound.is_some()) {
            return Err(self.unexpected("no bound").unsupported(None));
        }
        if self.at_pattern() {
            let body = self.nested(|this| this.lambda(start))?;
            return self.functions(start, binders, body);
        }
        self.expect("↦")?;
        let body = self.tail()?;
        self.functions(start, binders, body)
    }

    fn functions(
        &self,
        start: usize,
        binders: Vec<Bounded<'a>>,
        body: Syntax<'a>,
    ) -> Outcome<Syntax<'a>> {
        let wrap = |body, next: Bounded<'a>| self.node(start, Kind::Lambda(next.binder, body));
        binders.into_iter().rev().try_fold(body, wrap)
    }

    /// What follows the `symbol` `∀`, `Π`, `∃` or `∃!`.
    pub(super) fn quantifier(&mut self, start: usize, symbol: &str) -> Outcome<Syntax<'a>> {
        let binders = self.bounded_binders()?;
        self.expect(",")?;
        let body = self.tail()?;
        self.quantified(start, symbol, binders, body)
    }

    /// `body` under the quantifier `symbol`, once for each of `binders`.
    pub(super) fn quantified(
        &mut self,
        start: usize,
        symbol: &str,
        binders: Vec<Bounded<'a>>,
        mut body: Syntax<'a>,
    ) -> Outcome<Syntax<'a>> {
        let universal = matches!(symbol, "∀" | "Π");
        for bounded in binders.into_iter().rev() {
            if let Some(condition) = self.condition(&bounded)? {
                body = self.binary(start, if universal { "→" } else { "∧" }, condition, body)?;
            }
            body = if universal {
                self.node(start, Kind::Forall(bounded.binder, body))?
            } else {
                let function =
                    if symbol == "∃" { constants::EXISTS } else { constants::EXISTS_UNIQUE };
                self.call(start, function, [self.function(bounded.binder, body)?])?
            };
        }
        Ok(body)
    }

    /// The names of `(a b : T)`, which was parsed as an ascription before its arrow was seen.
    fn binder_names(term: &Syntax<'a>) -> Option<Vec<(&'a str, Span)>> {
        let name = |term: &Syntax<'a>| match term.kind {
            Kind::Name(name) if !name.contains('.') => Some((name, term.span)),
            Kind::Hole => Some(("_", term.span)),
            _ => None,
        };
        match &term.kind {
            Kind::Apply(head, rest) => {
                std::iter::once(head).chain(rest.iter().map(|a| &a.value)).map(name).collect()
            }
            _ => Some(vec![name(term)?]),
        }
    }

    /// The function type that starts here, if it starts like `{n : ℕ} →` or `[Ring R] →`.
    pub(super) fn implicit_arrow(&mut self, least: u32) -> Outcome<Option<Syntax<'a>>> {
        let start = self.position();
        let mut ahead = self.clone();
        let may_bind = least <= ARROW && self.depth < NESTED_BINDERS && !self.at("(");
        if !may_bind || ahead.skip().is_err() || !ahead.at("→") {
            return Ok(None);
        }
        ahead = self.clone();
        let group = ahead.bracketed().ok().flatten();
        let Some(group) =
            group.filter(|group| group.iter().all(|it| it.ty.is_some()) && ahead.eat("→"))
        else {
            return Ok(None);
        };
        *self = ahead;
        let body = self.term_above(ARROW)?;
        group
            .into_iter()
            .try_rfold(body, |body, binder| self.node(start, Kind::Forall(binder, body)))
            .map(Some)
    }

    /// The `Σ` type that `(term : ty)` opens, if `term` is a list of names. The next token is `×`
    /// or `×'`.
    pub(super) fn dependent_pair(
        &mut self,
        start: usize,
        term: &Syntax<'a>,
        ty: &Syntax<'a>,
    ) -> Outcome<Option<Syntax<'a>>> {
        let Some(names) = Self::binder_names(term) else { return Ok(None) };
        let function =
            if self.advance().text == "×" { constants::SIGMA } else { constants::PSIGMA };
        let mut body = self.term_above(PRODUCT)?;
        for (name, span) in names.into_iter().rev() {
            let family = self.function(Binder::explicit(name, Some(ty.clone()), span), body)?;
            body = self.call(start, function, [family])?;
        }
        Ok(Some(body))
    }

    /// The dependent arrow that `(term : ty)` opens, if `term` is a list of names and an arrow
    /// follows.
    pub(super) fn dependent_arrow(
        &mut self,
        start: usize,
        term: &Syntax<'a>,
        ty: &Syntax<'a>,
    ) -> Outcome<Option<Syntax<'a>>> {
        let Some(names) = Self::binder_names(term).filter(|_| self.eat("→")) else {
            return Ok(None);
        };
        let mut body = self.term_above(ARROW)?;
        for (name, span) in names.into_iter().rev() {
            let binder = Binder::explicit(name, Some(ty.clone()), span);
            body = self.node(start, Kind::Forall(binder, body))?;
        }
        Ok(Some(body))
    }
}
