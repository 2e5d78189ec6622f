//! Finite sums, products and averages, whose binders have forms of their own.

use super::Parser;
use super::ast::{Kind, Syntax};
use super::binder::Bounded;
use super::notation::{self, RELATION, SUMMAND};
use crate::lean::fault::{Fault, Outcome};

impl<'a> Parser<'a> {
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
                return Err(fault.unsupported(None));
            }
        };
        if self.eat("with") {
            let filter = self.term()?;
            range =
                self.call(start, "Finset.filter", [self.function(binder.clone(), filter)?, range])?;
        }
        self.expect(",")?;
        let body = self.term_above(SUMMAND)?;
        let function = match symbol {
            "∑" => "Finset.sum",
            "∏" => "Finset.prod",
            _ => "Finset.expect",
        };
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
}
