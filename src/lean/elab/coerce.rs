//! Coercions: which chain of casts leads from one type to another, to a function or to a type.

use super::meta::OPAQUE;
use super::pending::Problem;
use super::readings::doubt;
use super::{Dialect, Elaborator, Typed};
use crate::lean::fault::{Fault, Outcome, Span};
use crate::term::{Items, Kind, Term, sym};
use crate::theory::signatures::{Coercion, Link};

/// The most casts in one chain.
const LONGEST_CHAIN: usize = 5;

impl Elaborator<'_> {
    /// `value` at type `to`, with the casts that Lean inserts by itself.
    pub(super) fn ensure(&mut self, value: Typed, to: Term, span: Span) -> Outcome<Term> {
        // `Type` stands for every sort.
        let is_proposition = self.resolve(value.ty) == sym::PROP && self.resolve(to) == sym::TYPE;
        if is_proposition || self.unify(value.ty, to) {
            return Ok(value.term);
        }
        if self.resolve(to) == sym::PROP && self.namespace_of(value.ty) == Some("Bool") {
            let truth = self.terms.constant("Bool.true");
            return Ok(self.terms.list(&[sym::EQ, value.ty, value.term, truth]));
        }
        if matches!(self.dialect, Dialect::Printed) {
            self.choices.doubt += doubt::UNSHOWN_CAST;
        }
        self.cast(value, to, span)
    }

    /// `↑value` at type `to`.
    pub(super) fn written_cast(&mut self, value: Typed, to: Term, span: Span) -> Outcome<Term> {
        let is_printed = self.dialect == Dialect::Printed;
        // Lean drops an arrow whose operand can take the type. Here that needs the operand's type.
        if self.unknown(value.ty).is_some() && (is_printed || self.is_opaque(value.ty)) {
            return Ok(self.postpone(Problem::Source(value), to, value.ty, span));
        }
        let unknown = self.unknown_type();
        if self.resolve(value.ty) != unknown && self.unify(value.ty, to) {
            // A choice of type under which a written arrow vanishes is a poor one.
            if is_printed || self.choices.any_made() {
                self.choices.doubt += doubt::NO_SUCH_CAST;
            }
            return Ok(value.term);
        }
        let term = self.cast(value, to, span)?;
        // Lean prints an arrow for each cast of a chain.
        if is_printed && self.terms.as_cast(term).is_some_and(|cast| cast.operand != value.term) {
            self.choices.doubt += doubt::UNSHOWN_CAST;
        }
        Ok(term)
    }

    fn cast(&mut self, value: Typed, to: Term, span: Span) -> Outcome<Term> {
        let (from, to) = (self.instantiate(value.ty), self.instantiate(to));
        if to == sym::TYPE {
            return Ok(self.cast_to_type(value, span)?.term);
        }
        if let Some(chain) = self.chain(from, to) {
            let link = |(term, from), to| (self.terms.cast(from, to, term), to);
            return Ok(chain.into_iter().fold((value.term, from), link).0);
        }
        if self.as_function_type(to).is_some() && self.as_function_type(from).is_none() {
            let function = self.cast_to_function(value, span)?;
            if self.unify(function.ty, to) {
                return Ok(function.term);
            }
        }
        self.within_limits(span)?;
        let (source, target) = (self.show(from), self.show(to));
        let between_numbers = self.is_number(from) && self.is_number(to);
        let trusted = match self.dialect {
            Dialect::Rule => self.is_number(from) && self.is_foreign(to),
            Dialect::Printed if !between_numbers => to != sym::PROP,
            _ => self.is_foreign(from) || self.is_foreign(to),
        };
        if !trusted {
            let cause =
                format!("this has type {source}, and there is no cast from that to {target}");
            let hint =
                format!("if Lean has one, declare it: `instance : Coe ({source}) ({target})`");
            return Err(Fault::new(span, cause).hint(hint));
        }
        let unknown = self.unknown_type();
        if from != unknown && to != unknown {
            if !(self.is_number(from) && self.may_be_ring(to)) {
                self.choices.doubt += doubt::NO_SUCH_CAST;
            }
            self.note(format!("no cast from {source} to {target} is declared; one is assumed"));
        }
        Ok(self.terms.cast(from, to, value.term))
    }

    pub(super) fn can_cast(&mut self, from: Term, to: Term) -> bool {
        let (snapshot, from, to) = (self.snapshot(), self.instantiate(from), self.instantiate(to));
        let found = self.chain(from, to).is_some()
            || self.as_function_type(to).is_some() && self.follow(Link::ToFunction, from).is_some();
        self.restore(snapshot);
        found
    }

    /// The types along a shortest chain of coercions, without the first.
    fn chain(&mut self, from: Term, to: Term) -> Option<Items> {
        let mut paths = vec![Items::from_slice(&[from])];
        for length in 0..LONGEST_CHAIN {
            let usable = |coercion: &&Coercion| match coercion.link {
                Link::First => length == 0,
                link => matches!(link, Link::Middle | Link::Last),
            };
            let coercions = self.env.coercions.iter().rev().filter(usable);
            for path in &paths {
                let mut direct = coercions.clone();
                if direct.any(|coercion| self.target(coercion, path[length], Some(to)).is_some()) {
                    return Some(path[1..].iter().copied().chain([to]).collect());
                }
            }
            let mut longer: Vec<Items> = Vec::new();
            for path in &paths {
                for coercion in coercions.clone().filter(|coercion| coercion.leads_on) {
                    if let Some(next) = self.target(coercion, path[length], None)
                        && self.unknown(next).is_none()
                        && !longer.iter().any(|known| known[length + 1] == next)
                    {
                        longer.push(path.iter().copied().chain([next]).collect());
                    }
                }
            }
            paths = longer;
        }
        None
    }

    /// Where `coercion` takes the type `from`, if it applies and that can be `to`.
    fn target(&mut self, coercion: &Coercion, from: Term, to: Option<Term>) -> Option<Term> {
        let clash = |pattern: Term, ty: Term| {
            let (a, b) = (self.terms.head(pattern), self.terms.head(ty));
            a != b && self.terms.kind(a) == Kind::Const && !self.terms.has_meta(b)
        };
        let clashes = clash(coercion.from, from) || to.is_some_and(|to| clash(coercion.to, to));
        if !self.step() || clashes {
            return None;
        }
        let snapshot = self.snapshot();
        let values: Items = (0..coercion.variables).map(|_| self.fresh(0)).collect();
        let source = self.specialize(coercion.from, &values);
        let target = self.specialize(coercion.to, &values);
        let applies = self.unify(source, from)
            && to.is_none_or(|to| self.unify(target, to))
            && coercion.premises.iter().all(|&premise| {
                let premise = self.specialize(premise, &values);
                // `n * X` casts `n`, whatever the coefficients turn out to be.
                let is_ring = to.is_some_and(|to| self.namespace_of(to) == Some("Polynomial"));
                self.holds(premise)
                    .unwrap_or(coercion.leads_on || is_ring || self.terms.has_meta(from))
            });
        if !applies {
            self.restore(snapshot);
        }
        applies.then(|| self.instantiate(target))
    }

    /// The function type or sort that a declared coercion of this kind gives `from`.
    fn follow(&mut self, link: Link, from: Term) -> Option<Term> {
        let mut coercions = self.env.coercions.iter().rev().filter(|c| c.link == link);
        coercions.find_map(|coercion| self.target(coercion, from, None))
    }

    pub(super) fn cast_to_function(&mut self, value: Typed, span: Span) -> Outcome<Typed> {
        if self.as_function_type(value.ty).is_some() {
            return Ok(value);
        }
        let from = self.instantiate(value.ty);
        let assumed =
            self.local_instances().into_iter().find_map(|class| match *self.terms.items(class) {
                [head, ty, a, b]
                    if ty == from && matches!(self.terms.text(head), "FunLike" | "EquivLike") =>
                {
                    Some([sym::ARROW, a, b])
                }
                _ => None,
            });
        let mut ty = assumed
            .map(|arrow| self.terms.list(&arrow))
            .or_else(|| self.follow(Link::ToFunction, from));
        if ty.is_none() && self.may_hide_coercion(from) {
            let (domain, result) = (self.fresh(OPAQUE), self.fresh(OPAQUE));
            ty = Some(self.terms.list(&[sym::ARROW, domain, result]));
        }
        let Some(ty) = ty else {
            let cause = format!("this has type {}, and cannot be applied", self.show(from));
            return Err(Fault::new(span, cause).hint("an operator may be missing after it"));
        };
        Ok(Typed { term: self.terms.list(&[sym::CAST_FN, from, value.term]), ty })
    }

    pub(super) fn cast_to_type(&mut self, value: Typed, span: Span) -> Outcome<Typed> {
        let from = self.instantiate(value.ty);
        if self.namespace_of(from) == Some("Bool") {
            return Ok(Typed { term: self.ensure(value, sym::PROP, span)?, ty: sym::PROP });
        }
        let is_function = self.as_function_type(from).is_some();
        if is_function || self.follow(Link::ToType, from).is_none() && !self.may_hide_coercion(from)
        {
            let cause = format!("this has type {}: it is no type or proposition", self.show(from));
            return Err(Fault::new(span, cause).hint("a relation such as `=` may be missing"));
        }
        Ok(Typed { term: self.terms.list(&[sym::CAST_SORT, from, value.term]), ty: sym::TYPE })
    }

    /// Whether Lean may coerce a value of type `ty` to a function or a type, as it does the
    /// bundled maps and subobjects, although no instance here says so.
    fn may_hide_coercion(&mut self, ty: Term) -> bool {
        let is_plain = self.is_number(ty)
            || matches!(ty, sym::PROP | sym::TYPE)
            || self.element_type(ty).is_some();
        self.dialect != Dialect::Rule
            && (self.is_opaque(ty) || !is_plain && self.unknown(ty).is_none())
    }
}
