//! Finite sums, products and averages, whose binders have forms of their own.
//!
//! `∑ i < n with p i, f i` is expanded to `Finset.sum (Finset.filter (fun i => p i) (Finset.Iio n))
//! fun i => f i`.

use super::Parser;
use super::ast::{Kind, Syntax};
use super::binder::Bounded;
use super::notation::{self, RELATION, SUMMAND};
use crate::lean::fault::{Fault, Outcome};
use crate::term::constants;

impl<'a> Parser<'a> {
    /// `∑ x ∈ s with p, a` and its variants, with the older `in` for `∈`.
    pub(super) fn big_operator(&mut self, start: usize, symbol: &str) -> Outcome<Syntax<'a>> {
        let Bounded { binder, mut bound } = self.one_binder_before_member()?;
        if bound.is_none() && self.eat("in") {
            bound = Some(("∈", self.term()?));
        }
        let mut range = match bound {
            None => {
                let all = self.node(start, Kind::Global(constants::FINSET_UNIV))?;
                let ty = binder
                    .ty
                    .clone()
                    .map(|ty| self.call(start, constants::FINSET, [ty]))
                    .transpose()?;
                if ty.is_some() { self.node(start, Kind::Ascribe(all, ty))? } else { all }
            }
            Some(("∈", range)) => range,
            Some(("<", limit)) => self.call(start, constants::FINSET_IIO, [limit])?,
            Some(("≤", limit)) => self.call(start, constants::FINSET_IIC, [limit])?,
            Some((">", limit)) => self.call(start, constants::FINSET_IOI, [limit])?,
            Some(("≥", limit)) => self.call(start, constants::FINSET_ICI, [limit])?,
            Some((_, limit)) => {
                let fault = Fault::new(limit.span, "this kind of range is not supported");
                return Err(fault.unsupported(None));
            }
        };
        if self.eat("with") {
            let filter = self.term()?;
            range = self.call(
                start,
                constants::FINSET_FILTER,
                [self.function(binder.clone(), filter)?, range],
            )?;
        }
        self.expect(",")?;
        let body = self.term_above(SUMMAND)?;
        let function = match symbol {
            "∑" => constants::FINSET_SUM,
            "∏" => constants::FINSET_PROD,
            _ => constants::FINSET_EXPECT,
        };
        self.call(start, function, [range, self.function(binder, body)?])
    }

    /// One binder of a big operator. In `∑ i : ℕ ∈ s, …` the type ends before the `∈`.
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
