//! Problems that wait for a type, and what settles the types that nothing else does.

use super::meta::{
    DECIMAL, DEFAULTED, EXPONENT, IMMATERIAL, NEGATED, NUMERAL, OPAQUE, SLOT, Snapshot,
};
use super::{Dialect, Elaborator, Note, Typed};
use crate::lean::fault::{Fault, Outcome, Span, TextId};
use crate::lean::parse::ast::{Argument, Kind, Syntax};
use crate::term::{Term, sym};

pub enum Problem<'a> {
    /// `↑x`, `(↑)` or `⟨…⟩`, which waits for its expected type.
    Term(Syntax<'a>),
    /// The operand of a written cast, which waits for its own type.
    Source(Typed),
    /// `x.f a…`, which waits for the type of `x`.
    Field(Typed, &'a str, Vec<Argument<'a>>),
    /// What follows a pattern, which waits for the type of the matched value.
    Body(Syntax<'a>),
    /// The type of a collection's members, which waits for the collection's type.
    Element,
    /// The base of a power, which waits for the type of the exponent.
    Power(Typed),
    /// The type of a base, which is that of its real or complex exponent unless something differs.
    Base,
}

pub struct Pending<'a> {
    problem: Problem<'a>,
    /// The metavariable that stands for the result, and the result's type.
    slot: Typed,
    awaited: Term,
    innermost: Option<usize>,
    around: Option<TextId>,
    span: Span,
}

/// An instance that the term needs.
#[derive(Clone, Copy)]
pub struct Obligation {
    pub class: Term,
    /// Whether it is an operator's, whose instances for the number types are all declared.
    certain: bool,
    pub innermost: Option<usize>,
    span: Span,
}

impl<'a> Elaborator<'a> {
    /// A stand-in of type `ty` for the result of `problem`, which is solved once `awaited` is known.
    pub(super) fn postpone(
        &mut self,
        problem: Problem<'a>,
        ty: Term,
        awaited: Term,
        span: Span,
    ) -> Term {
        let slot = Typed { term: self.fresh(SLOT), ty };
        let (innermost, around) = (self.innermost, self.around);
        self.pending.push(Some(Pending { problem, slot, awaited, innermost, around, span }));
        slot.term
    }

    /// Solves what can be solved of the problems from position `start` on.
    pub(super) fn resume(&mut self, start: usize) -> Outcome<()> {
        let mut progress = true;
        while std::mem::take(&mut progress) {
            for index in start..self.pending.len() {
                self.steps += 1;
                let Some(Some(Pending { awaited, span, .. })) = self.pending.get(index) else {
                    continue;
                };
                let (awaited, span) = (*awaited, *span);
                self.within_limits(span)?;
                if self.unknown(awaited).is_none() {
                    self.solve(index)?;
                    progress = true;
                }
            }
        }
        while self.pending.len() > start && self.pending.last().is_some_and(Option::is_none) {
            self.pending.pop();
        }
        Ok(())
    }

    /// As [`Self::resume`], for the types of members only. Lean leaves the rest for later, and
    /// `fun n => 6 ∣ ↑n - z` has a cast only because it does.
    pub(super) fn resume_members(&mut self, start: usize) -> Outcome<()> {
        if let Some(Some(Pending { problem: Problem::Element, awaited, .. })) =
            self.pending.get(start)
            && self.unknown(*awaited).is_none()
        {
            self.solve(start)?;
        }
        Ok(())
    }

    fn solve(&mut self, index: usize) -> Outcome<()> {
        let Some(pending) = self.pending[index].take() else { return Ok(()) };
        let Pending { problem, slot, awaited, innermost, around, span } = pending;
        let outside = (self.innermost, self.around, self.misfits);
        (self.innermost, self.around) = (innermost, around);
        let value = crate::limits::deeper(|| self.solution(problem, slot.ty, awaited, span));
        (self.innermost, self.around, self.misfits) = outside;
        if !value
            .map_err(|fault| fault.within(around))?
            .is_none_or(|value| self.unify(slot.term, value))
        {
            self.within_limits(span)?;
            let fault = Fault::new(span, "this term does not fit the type that it occurs in");
            return Err(self.keeping(around, fault));
        }
        Ok(())
    }

    fn solution(
        &mut self,
        problem: Problem<'a>,
        ty: Term,
        awaited: Term,
        span: Span,
    ) -> Outcome<Option<Term>> {
        match problem {
            Problem::Term(syntax) => return self.at_known_type(&syntax, ty).map(Some),
            Problem::Body(syntax) => return self.check(&syntax, ty).map(Some),
            Problem::Source(value) => return self.written_cast(value, ty, span).map(Some),
            Problem::Field(receiver, field, arguments) => {
                let value = self.known_field(receiver, field, &arguments, Some(ty), span)?;
                self.record_field(span, value, arguments.is_empty());
                return self.ensure(value, ty, span).map(Some);
            }
            Problem::Element => match self.member_type(awaited) {
                Some(element) if self.unify(ty, element) => {}
                Some(element) if !self.is_vague(element) => {
                    let is_error = self.is_mismatch(ty, element) && !self.can_cast(ty, element);
                    let (ty, element) = (self.show(ty), self.show(element));
                    let cause =
                        format!("a member has type {ty}, and the collection holds {element}");
                    let fault = Fault::new(span, cause).hint("ascribe the type to the member");
                    return Err(if is_error { fault } else { self.keeping(self.around, fault) });
                }
                _ => {
                    self.is_partial = true;
                    self.obscure(ty);
                }
            },
            Problem::Base => {}
            Problem::Power(base) if self.unknown(base.ty).is_some() => {
                match self.resolve(awaited) {
                    exponent @ (sym::REAL | sym::COMPLEX) => {
                        self.postpone(Problem::Base, exponent, base.ty, span);
                    }
                    exponent if self.is_foreign(exponent) => self.mark(base.ty, OPAQUE),
                    _ => {}
                }
            }
            Problem::Power(_) => {}
        }
        Ok(None)
    }

    /// Solves every problem since `start`, and gives each type since then a value if it can.
    pub(super) fn settle(&mut self, start: Snapshot, span: Span) -> Outcome<()> {
        self.resume(start.pending)?;
        while let Some(index) = self.most_urgent(start.pending) {
            self.force(index)?;
            self.resume(start.pending)?;
        }
        for index in start.metas..self.metas.len() {
            let ty = self.terms.meta(index, "");
            if self.metas[index].value.is_none() && self.metas[index].marks & !SLOT != 0 {
                self.take_default(ty, span);
            }
        }
        self.check_obligations(start.obligations)?;
        self.within_limits(span)
    }

    /// The stuck problem to force first. Lean forces casts before it gives numerals a type.
    fn most_urgent(&mut self, start: usize) -> Option<usize> {
        self.steps += self.pending.len() - start;
        let rank = |pending: &Pending| match pending.problem {
            Problem::Element => 0,
            Problem::Term(_) => 1,
            Problem::Base => 2,
            Problem::Field(..) | Problem::Body(_) => 3,
            Problem::Source(_) => 4,
            Problem::Power(_) => 5,
        };
        let stuck = self.pending.iter().enumerate().skip(start);
        stuck
            .filter_map(|(index, pending)| Some((rank(pending.as_ref()?), index)))
            .min()
            .map(|m| m.1)
    }

    /// Gives the type that a problem waits for a value, or solves the problem without it.
    fn force(&mut self, index: usize) -> Outcome<()> {
        let Some(pending) = self.pending[index].take() else { return Ok(()) };
        let around = std::mem::replace(&mut self.innermost, pending.innermost);
        match self.forced_type(&pending) {
            Some(ty) => drop(self.unify(pending.awaited, ty)),
            None => self.take_default(pending.awaited, pending.span),
        }
        self.innermost = around;
        let needs_type = match &pending.problem {
            Problem::Term(syntax) => matches!(syntax.kind, Kind::BareCast),
            problem => {
                matches!(problem, Problem::Field(..) | Problem::Source(_) | Problem::Body(_))
            }
        };
        let is_stuck = needs_type || matches!(pending.problem, Problem::Term(_));
        if is_stuck
            && (self.is_partial || self.is_printed())
            && self.unknown(pending.awaited).is_some()
        {
            self.unify(pending.awaited, sym::UNKNOWN);
        }
        if needs_type && self.unknown(pending.awaited).is_some() {
            let fault = Fault::new(pending.span, "the type of the value here is not known");
            return Err(fault
                .hint("give its variable a type, or ascribe one")
                .within(pending.around));
        }
        self.pending[index] = Some(pending);
        self.solve(index)
    }

    /// The type for a stuck problem, where that is not the default of a numeral's.
    fn forced_type(&mut self, pending: &Pending<'a>) -> Option<Term> {
        let Pending { ref problem, slot, awaited, span, .. } = *pending;
        let (is_printed, marks) = (self.is_printed(), self.unknown(awaited).unwrap_or(0));
        match problem {
            Problem::Term(syntax) if is_printed && matches!(syntax.kind, Kind::Cast(_)) => {
                Some(self.hide(awaited, true, span))
            }
            _ if marks & OPAQUE != 0 => None,
            Problem::Term(syntax) if matches!(syntax.kind, Kind::Cast(_)) => {
                if self.assumed_type.is_none() {
                    let note = "a `↑` has no type to cast to, so Lean drops it; ascribe one";
                    self.note(Note::Remark(note.to_owned()));
                }
                self.assumed_type.or(Some(awaited))
            }
            Problem::Element => {
                if is_printed {
                    let guess = "a collection does not show its type, and is read as a `Set`";
                    self.note(Note::Assumed(guess.to_owned()));
                }
                self.env.named("Set").map(|set| self.terms.list(&[set.head, slot.ty]))
            }
            Problem::Base => Some(slot.ty),
            Problem::Source(_) if is_printed && marks & NUMERAL != 0 => {
                Some(self.hide(awaited, false, span))
            }
            Problem::Field(..) if is_printed => Some(sym::UNKNOWN),
            // `↑n ^ (1 / 2)` can be a root, and then the cast must stay.
            Problem::Power(base) if is_printed => {
                let base = self.instantiate(base.term);
                self.steps += self.terms.size(base);
                (self.terms.casts(base) > 0).then(|| self.hide(awaited, false, span))
            }
            _ => None,
        }
    }

    /// Gives an unknown type the value that Lean's default instances would, if there is one.
    fn take_default(&mut self, ty: Term, span: Span) {
        let Some(marks) = self.unknown(ty) else { return };
        let mut value = match marks {
            _ if marks & OPAQUE != 0 => sym::UNKNOWN,
            _ if marks & EXPONENT != 0 && marks & DECIMAL != 0 => sym::REAL,
            _ if marks & DECIMAL != 0 => self.terms.constant("Float"),
            _ if marks & NEGATED != 0 => sym::INT,
            _ if marks & NUMERAL != 0 => sym::NAT,
            _ => return,
        };
        if self.is_printed() && marks & (IMMATERIAL | OPAQUE) == 0 {
            if self.exhaustive || !self.hidden.may_guess {
                value = self.hide(ty, self.assumed_type.is_some() && marks & EXPONENT == 0, span);
            } else {
                let shown = self.show(value);
                self.note(Note::Assumed(format!(
                    "some numerals show no type, and are read in {shown}"
                )));
                self.hidden.has_defaults = true;
            }
        } else if marks & OPAQUE == 0 {
            self.mark(ty, DEFAULTED);
        }
        self.unify(ty, value);
    }

    /// Records that an operator needs the class `name` at `types`.
    pub(super) fn require(&mut self, name: &str, types: &[Term], span: Span) {
        if let Some(class) = self.env.named(name).filter(|_| self.dialect != Dialect::Rule) {
            let class = self.terms.apply(class.head, types);
            self.obligations.push(Obligation {
                class,
                certain: true,
                innermost: self.innermost,
                span,
            });
        }
    }

    /// Records a function's instance argument, whose absence speaks against a hidden type.
    pub(super) fn prefer(&mut self, class: Term, span: Span) {
        if self.dialect != Dialect::Rule {
            let certain = matches!(self.terms.text(self.terms.head(class)), "Inv" | "Neg");
            self.obligations.push(Obligation { class, certain, innermost: self.innermost, span });
        }
    }

    fn check_obligations(&mut self, start: usize) -> Outcome<()> {
        for obligation in self.obligations.split_off(start) {
            let class = self.instantiate(obligation.class);
            if self.terms.has_meta(class) {
                // Lean's search for the instance may be what finds the type.
                self.is_partial = true;
                self.hidden.constraints.push(obligation);
                continue;
            }
            let Some((&head, types)) = self.terms.items(class).split_first() else { continue };
            // The declared actions are fewer than Mathlib's, and hidden types excuse numerals.
            let certain = obligation.certain
                && types.iter().all(|ty| sym::NUMBER_TYPES.contains(ty))
                && self.terms.text(head) != "SMul"
                && !self.hidden.has_defaults;
            if certain && self.is_met(obligation) == Some(false) {
                let cause = format!("there is no instance `{}`", self.show(class));
                let hint = "ascribe a type that has this operation, as in `(-n : ℤ)`";
                return Err(Fault::new(obligation.span, cause).hint(hint));
            }
        }
        Ok(())
    }

    /// Whether the instance exists at its place; `None` while its class is not fully known.
    pub(super) fn is_met(&mut self, obligation: Obligation) -> Option<bool> {
        let around = std::mem::replace(&mut self.innermost, obligation.innermost);
        let holds = self.holds(obligation.class);
        self.innermost = around;
        holds
    }
}
