//! Binders, and the notations that bind: quantifiers, `fun`, big operators and comprehensions.

use super::Parser;
use super::ast::{Binder, Brackets, Kind, Syntax};
use super::lexer::Class;
use super::notation::{self, ARROW, INTEGRAND, RELATION, SUMMAND};
use crate::syntax::lean::fault::{Fault, Outcome, Span};

/// A binder with the bound that follows it, such as `> 0`.
struct Bounded<'a> {
    binder: Binder<'a>,
    bound: Option<(&'a str, Syntax<'a>)>,
}

impl<'a> Parser<'a> {
    fn at_binder_name(&self) -> bool {
        (self.token.class == Class::Name || self.at("_")) && !self.past_margin()
    }

    pub(super) fn binder_name(&mut self) -> Outcome<&'a str> {
        if self.eat("_") { Ok("_") } else { self.name() }
    }

    /// Names with no brackets and no type yet.
    pub fn bare_binders(&mut self) -> Vec<Binder<'a>> {
        let mut binders = Vec::new();
        while self.at_binder_name() {
            let (token, brackets) = (self.advance(), Brackets::Explicit);
            let (name, span) = (token.text, token.span);
            binders.push(Binder { name, ty: None, brackets, optional: false, span });
        }
        binders
    }

    /// Takes a `: T`, if there is one, as the type of all of `binders`.
    fn shared_type(&mut self, binders: &mut [Binder<'a>]) -> Outcome<()> {
        if self.eat(":") {
            let ty = self.term()?;
            binders.iter_mut().for_each(|binder| binder.ty = Some(ty.clone()));
        }
        Ok(())
    }

    /// Any number of binders, bracketed or bare.
    pub fn binders(&mut self) -> Outcome<Vec<Binder<'a>>> {
        let mut binders = Vec::new();
        loop {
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
            let ty = self.term()?;
            let span = Span { start, end: self.taken };
            group = vec![Binder { name: "_", ty: Some(ty), brackets, optional: false, span }];
        } else {
            group = self.bare_binders();
            if group.is_empty() {
                return Err(self.unexpected("a name"));
            }
            self.shared_type(&mut group)?;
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
        let optional = self.eat(":=");
        if optional {
            self.skip_to_close();
        }
        self.margin = margin;
        self.expect(close)?;
        if doubled {
            self.expect(close)?;
        }
        Ok(Some(group.into_iter().map(|binder| Binder { brackets, optional, ..binder }).collect()))
    }

    fn bound(&mut self) -> Outcome<Option<(&'a str, Syntax<'a>)>> {
        if !self.at_bound() {
            return Ok(None);
        }
        Ok(Some((self.advance().text, self.term()?)))
    }

    /// The proposition that a bound makes of its variable.
    fn condition(&mut self, bounded: &Bounded<'a>) -> Outcome<Option<Syntax<'a>>> {
        let Some((relation, limit)) = &bounded.bound else { return Ok(None) };
        let start = bounded.binder.span.start;
        let variable = self.node(start, Kind::Name(bounded.binder.name))?;
        self.binary(start, relation, variable, limit.clone()).map(Some)
    }

    /// At least one binder, then a type or a bound for all of them.
    fn bounded_binders(&mut self) -> Outcome<Vec<Bounded<'a>>> {
        let mut binders = self.binders()?;
        if binders.is_empty() {
            return Err(self.unexpected("a variable's name"));
        }
        if binders.iter().all(|binder| binder.ty.is_none()) {
            self.shared_type(&mut binders)?;
        }
        let bound = self.bound()?;
        let with_bound = |mut binder: Binder<'a>| {
            if binder.name == "_" && bound.is_some() {
                binder.name = "·0";
            }
            Bounded { binder, bound: bound.clone() }
        };
        Ok(binders.into_iter().map(with_bound).collect())
    }

    fn one_binder(&mut self) -> Outcome<Bounded<'a>> {
        let mut all = self.bounded_binders()?;
        if let Some(second) = all.get(1) {
            let fault = Fault::new(second.binder.span, "only one variable can be bound here");
            return Err(fault.hint("nest the notation, one variable each"));
        }
        Ok(all.remove(0))
    }

    fn function(&self, binder: Binder<'a>, body: Syntax<'a>) -> Outcome<Syntax<'a>> {
        self.node(binder.span.start, Kind::Lambda(binder, body))
    }

    pub(super) fn lambda(&mut self, start: usize) -> Outcome<Syntax<'a>> {
        let binders = self.bounded_binders()?;
        self.expect("↦")?;
        let body = self.term()?;
        let wrap = |body, next: Bounded<'a>| self.node(start, Kind::Lambda(next.binder, body));
        binders.into_iter().rev().try_fold(body, wrap)
    }

    pub(super) fn quantifier(&mut self, start: usize, symbol: &str) -> Outcome<Syntax<'a>> {
        let binders = self.bounded_binders()?;
        self.expect(",")?;
        let mut body = self.term()?;
        let universal = matches!(symbol, "∀" | "Π");
        for bounded in binders.into_iter().rev() {
            if let Some(condition) = self.condition(&bounded)? {
                body = self.binary(start, if universal { "→" } else { "∧" }, condition, body)?;
            }
            body = if universal {
                self.node(start, Kind::Forall(bounded.binder, body))?
            } else {
                let function = if symbol == "∃" { "Exists" } else { "ExistsUnique" };
                self.call(start, function, [self.function(bounded.binder, body)?])?
            };
        }
        Ok(body)
    }

    /// `∑ x ∈ s with p, a` and its variants, with the older `in` for `∈`.
    pub(super) fn big_operator(&mut self, start: usize, symbol: &str) -> Outcome<Syntax<'a>> {
        let Bounded { binder, mut bound } = self.one_binder_before_member()?;
        if bound.is_none() && self.eat("in") {
            bound = Some(("∈", self.term()?));
        }
        let mut range = match bound {
            None => {
                let all = self.node(start, Kind::Global("Finset.univ"))?;
                let ty =
                    binder.ty.clone().map(|ty| self.call(start, "Finset", [ty])).transpose()?;
                if ty.is_some() { self.node(start, Kind::Ascribe(all, ty))? } else { all }
            }
            Some(("∈", range)) => range,
            Some(("<", limit)) => self.call(start, "Finset.Iio", [limit])?,
            Some(("≤", limit)) => self.call(start, "Finset.Iic", [limit])?,
            Some((">", limit)) => self.call(start, "Finset.Ioi", [limit])?,
            Some(("≥", limit)) => self.call(start, "Finset.Ici", [limit])?,
            Some((_, limit)) => {
                let fault = Fault::new(limit.span, "this kind of range is not supported");
                return Err(fault.hint("write the finite set out, after `∈`"));
            }
        };
        if self.eat("with") {
            let filter = self.term()?;
            range =
                self.call(start, "Finset.filter", [self.function(binder.clone(), filter)?, range])?;
        }
        self.expect(",")?;
        let body = self.term_above(SUMMAND)?;
        let function = if symbol == "∑" { "Finset.sum" } else { "Finset.prod" };
        self.call(start, function, [range, self.function(binder, body)?])
    }

    /// One binder whose type, if it has one, stops before `∈`.
    fn one_binder_before_member(&mut self) -> Outcome<Bounded<'a>> {
        if !(self.at_binder_name() && self.peek().text == ":") {
            return self.one_binder();
        }
        let mut binder = self.bare_binders().remove(0);
        self.advance();
        let start = self.position();
        let mut ty = self.term_above(RELATION + 1)?;
        while let Some(infix) =
            notation::infix(self.token.text).filter(|infix| infix.level < RELATION)
        {
            self.advance();
            let right = self.term_above(infix.right)?;
            ty = self.binary(start, infix.symbol, ty, right)?;
        }
        binder.ty = Some(ty);
        Ok(Bounded { binder, bound: self.bound()? })
    }

    /// `∑' i, a`, `⨆ i ∈ s, a` and their kin: a bound nests the operator over its proof.
    pub(super) fn indexed(&mut self, start: usize, symbol: &str) -> Outcome<Syntax<'a>> {
        let (function, level) = match symbol {
            "∑'" => ("tsum", SUMMAND),
            "∏'" => ("tprod", SUMMAND),
            "⨆" => ("iSup", INTEGRAND),
            "⨅" => ("iInf", INTEGRAND),
            "⋃" => ("Set.iUnion", INTEGRAND),
            _ => ("Set.iInter", INTEGRAND),
        };
        let binders = self.bounded_binders()?;
        self.expect(",")?;
        let mut body = self.term_above(level)?;
        for bounded in binders.into_iter().rev() {
            if let ty @ Some(_) = self.condition(&bounded)? {
                let proof = Binder { name: "_", ty, ..bounded.binder };
                body = self.call(start, function, [self.function(proof, body)?])?;
            }
            body = self.call(start, function, [self.function(bounded.binder, body)?])?;
        }
        Ok(body)
    }

    /// `∀ᶠ x in l, p`, `∃ᶠ x in l, p` or `∫ x in a..b, f`.
    pub(super) fn over_domain(&mut self, start: usize, symbol: &str) -> Outcome<Syntax<'a>> {
        let binder = self.one_binder()?.binder;
        self.expect("in")?;
        let mut arguments = vec![self.term()?];
        let (function, level) = match symbol {
            "∀ᶠ" => ("Filter.Eventually", 0),
            "∃ᶠ" => ("Filter.Frequently", 0),
            _ => {
                self.expect("..")?;
                arguments.push(self.term()?);
                ("intervalIntegral", INTEGRAND)
            }
        };
        self.expect(",")?;
        let body = self.term_above(level)?;
        arguments.insert(0, self.function(binder, body)?);
        self.call(start, function, arguments)
    }

    /// What follows the `{` of `{x | p}`, `{x ∈ s | p}` or `{x // p}`.
    pub(super) fn comprehension(&mut self, start: usize) -> Outcome<Syntax<'a>> {
        let bounded = self.one_binder()?;
        let function =
            if self.eat("//") { "Subtype" } else { self.expect("|").map(|()| "setOf")? };
        let mut body = self.term()?;
        self.expect("}")?;
        if let Some(("∈", set)) = bounded.bound {
            // A filter if `set` is a finite set, else a subset: only its type can tell.
            return self.call(start, "Sep.sep", [set, self.function(bounded.binder, body)?]);
        }
        if let Some(condition) = self.condition(&bounded)? {
            body = self.binary(start, "∧", condition, body)?;
        }
        self.call(start, function, [self.function(bounded.binder, body)?])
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

    /// The dependent arrow that `(term : ty)` opens, if `term` is names and an arrow follows.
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
            let (ty, brackets) = (Some(ty.clone()), Brackets::Explicit);
            let binder = Binder { name, ty, brackets, optional: false, span };
            body = self.node(start, Kind::Forall(binder, body))?;
        }
        Ok(Some(body))
    }
}
