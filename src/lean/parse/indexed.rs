//! The operators that range over an index: sums, products, suprema, filters and integrals.

use super::Parser;
use super::ast::{Binder, Kind, Syntax};
use super::binder::Bounded;
use super::notation::{self, INTEGRAND, MEASURE, RELATION, SUMMAND};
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

    fn unbounded_binder(&mut self) -> Outcome<Binder<'a>> {
        match self.one_binder()? {
            Bounded { binder, bound: None } => Ok(binder),
            _ => Err(self.unexpected("no bound").unsupported(None)),
        }
    }

    /// `∀ᶠ x in l, p` or `∃ᶠ x in l, p`.
    pub(super) fn along_filter(&mut self, start: usize, symbol: &str) -> Outcome<Syntax<'a>> {
        let binder = self.unbounded_binder()?;
        self.expect("in")?;
        let filter = self.term()?;
        self.expect(",")?;
        let body = self.tail()?;
        let function = if symbol == "∀ᶠ" { "Filter.Eventually" } else { "Filter.Frequently" };
        self.call(start, function, [self.function(binder, body)?, filter])
    }

    /// `∫ x in a..b, f`, or `∫ x in s, f ∂μ` where the set and the measure may be left out.
    pub(super) fn integral(&mut self, start: usize, symbol: &str) -> Outcome<Syntax<'a>> {
        let binder = self.unbounded_binder()?;
        let set = self.eat("in").then(|| self.term()).transpose()?;
        let end = (symbol == "∫" && self.eat("..")).then(|| self.term()).transpose()?;
        self.expect(",")?;
        let body = self.term_above(INTEGRAND)?;
        let function = self.function(binder, body)?;
        let mut measure = match self.eat("∂") {
            true => self.term_above(MEASURE)?,
            false => self.node(start, Kind::Global("MeasureTheory.volume"))?,
        };
        if let (Some(first), Some(last)) = (set.clone(), end) {
            return self.call(start, "intervalIntegral", [function, first, last, measure]);
        }
        if let Some(set) = set {
            measure = self.call(start, "MeasureTheory.Measure.restrict", [measure, set])?;
        }
        let name = if symbol == "∫" { "MeasureTheory.integral" } else { "MeasureTheory.average" };
        self.call(start, name, [measure, function])
    }
}
