//! Problems that wait for a type, and what settles the types that nothing else does.

use super::meta::{
    DECIMAL, DEFAULTED, EXPONENT, IMMATERIAL, NEGATED, NUMERAL, OPAQUE, SLOT, Snapshot,
};
use super::outputs::Search;
use super::{Dialect, Elaborator, Note, Typed};
use crate::lean::fault::{Fault, Outcome, Span, TextId};
use crate::lean::parse::ast::{Argument, Kind, Syntax};
use crate::term::{Term, constants, sym};

pub enum Problem<'a> {
    /// `↑x`, `(↑)` or `⟨…⟩`, which waits for its expected type.
    Term(Syntax<'a>),
    /// The operand of a written cast, which waits for its own type.
    Source(Typed),
    /// `x.f a…`, which waits for the type of `x`.
    Field(Typed, &'a str, Vec<Argument<'a>>),
    /// `f a…`, which waits for the type of `f`.
    Application(Typed, Vec<Argument<'a>>),
    /// `.f a…`, which waits for its expected type.
    Dotted(&'a str, Vec<Argument<'a>>),
    /// What follows a pattern, which waits for the type of the matched value.
    Matched(Syntax<'a>),
    /// What follows a pattern, which then waits for its expected type.
    Alternative(Syntax<'a>),
    /// The outputs of a class, which wait for its inputs.
    Instance,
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
    pub span: Span,
}

/// What is left to do once the syntax has been gone through.
#[derive(Default)]
pub struct Agenda<'a> {
    /// The postponed problems, oldest first. A solved one leaves a gap.
    pub pending: Vec<Option<Pending<'a>>>,
    pub obligations: Vec<Obligation>,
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
        let (innermost, around) = (self.locals.innermost, self.keeping.around);
        self.agenda.pending.push(Some(Pending { problem, slot, awaited, innermost, around, span }));
        slot.term
    }

    /// Solves what can be solved of the problems from position `start` on.
    pub(super) fn resume(&mut self, start: usize) -> Outcome<()> {
        let mut progress = true;
        while std::mem::take(&mut progress) {
            for index in start..self.agenda.pending.len() {
                self.steps += 1;
                let Some(Some(Pending { span, .. })) = self.agenda.pending.get(index) else {
                    continue;
                };
                self.within_limits(*span)?;
                if self.is_ready(index) {
                    self.solve(index)?;
                    progress = true;
                }
            }
        }
        while self.agenda.pending.len() > start
            && self.agenda.pending.last().is_some_and(Option::is_none)
        {
            self.agenda.pending.pop();
        }
        Ok(())
    }

    /// Whether the problem at `index` has what it waits for.
    fn is_ready(&mut self, index: usize) -> bool {
        match self.agenda.pending[index] {
            Some(Pending { problem: Problem::Instance, awaited, innermost, .. }) => {
                let around = std::mem::replace(&mut self.locals.innermost, innermost);
                let is_ready = self.search_outputs(awaited) != Search::Stuck;
                self.locals.innermost = around;
                is_ready
            }
            Some(Pending { awaited, .. }) => self.unknown(awaited).is_none(),
            None => false,
        }
    }

    /// Finds the outputs of an application's `own` instances, by their indices among the problems,
    /// as Lean's `trySynthesizeAppInstMVars` does. Other problems are left for later, and
    /// `fun n => 6 ∣ ↑n - z` has a cast only because they are.
    pub(super) fn try_instances(&mut self, own: &[usize]) -> Outcome<()> {
        for &index in own {
            let is_instance = |it: &Pending| matches!(it.problem, Problem::Instance);
            if self.agenda.pending.get(index).is_some_and(|it| it.as_ref().is_some_and(is_instance))
                && self.is_ready(index)
            {
                self.solve(index)?;
            }
        }
        Ok(())
    }

    /// Applies default instances until the type `output` is known, which one of the problems at
    /// the indices `own` is to give.
    pub(super) fn find_with_defaults(&mut self, output: Term, own: &[usize]) -> Outcome<()> {
        for &index in own {
            while self.unknown(output).is_some()
                && let Some(&Some(Pending { awaited, span, .. })) = self.agenda.pending.get(index)
                && self.use_default(awaited, span)
            {
                self.try_instances(own)?;
            }
        }
        Ok(())
    }

    fn solve(&mut self, index: usize) -> Outcome<()> {
        let Some(pending) = self.agenda.pending[index].take() else { return Ok(()) };
        let Pending { problem, slot, awaited, innermost, around, span } = pending;
        let outside = (self.locals.innermost, self.keeping.around, self.overloads.misfits);
        (self.locals.innermost, self.keeping.around) = (innermost, around);
        let value = crate::limits::deeper(|| self.solution(problem, slot.ty, awaited, span));
        (self.locals.innermost, self.keeping.around, self.overloads.misfits) = outside;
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
            Problem::Matched(body) => return Ok(Some(self.alternative(&body, ty, span)?)),
            Problem::Alternative(body) => return self.check(&body, ty).map(Some),
            Problem::Application(function, arguments) => {
                let value = self.apply_value(function, &arguments, Some(ty), span)?;
                return self.ensure(value, ty, span).map(Some);
            }
            Problem::Dotted(field, arguments) => {
                let value = self.dotted(field, &arguments, ty, span)?;
                return self.ensure(value, ty, span).map(Some);
            }
            Problem::Source(value) => return self.written_cast(value, ty, span).map(Some),
            Problem::Field(receiver, field, arguments) => {
                let value = self.known_field(receiver, field, &arguments, Some(ty), span)?;
                self.record_field(span, value, arguments.is_empty());
                return self.ensure(value, ty, span).map(Some);
            }
            Problem::Instance => self.assign_outputs(awaited, span)?,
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
        for index in start.metas..self.metas.count() {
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
        self.steps += self.agenda.pending.len() - start;
        let rank = |pending: &Pending| match pending.problem {
            // In source text that is all known, Lean drops the arrow of `x ∈ ↑s`.
            Problem::Instance if !self.is_printed() && !self.log.is_partial => 2,
            Problem::Application(..) | Problem::Instance => 0,
            Problem::Term(_) | Problem::Alternative(_) => 1,
            Problem::Base => 2,
            Problem::Field(..) | Problem::Matched(_) | Problem::Dotted(..) => 3,
            Problem::Source(_) => 4,
            Problem::Power(_) => 5,
        };
        let stuck = self.agenda.pending.iter().enumerate().skip(start);
        stuck
            .filter_map(|(index, pending)| Some((rank(pending.as_ref()?), index)))
            .min()
            .map(|m| m.1)
    }

    /// Gives the type that a problem waits for a value, or solves the problem without it.
    fn force(&mut self, index: usize) -> Outcome<()> {
        let Some(pending) = self.agenda.pending[index].take() else { return Ok(()) };
        let around = std::mem::replace(&mut self.locals.innermost, pending.innermost);
        match self.forced_type(&pending) {
            _ if matches!(pending.problem, Problem::Instance) => {
                self.force_inputs(pending.awaited, pending.span)
            }
            // Its type is that of its body, and no default of the numerals beside it.
            None if matches!(pending.problem, Problem::Alternative(_)) => {}
            Some(ty) => drop(self.unify(pending.awaited, ty)),
            None => self.take_default(pending.awaited, pending.span),
        }
        self.locals.innermost = around;
        let needs_type = match &pending.problem {
            Problem::Term(syntax) => matches!(syntax.kind, Kind::BareCast),
            problem => {
                matches!(problem, Problem::Field(..) | Problem::Source(_) | Problem::Matched(_))
            }
        };
        let is_stuck = needs_type || matches!(pending.problem, Problem::Term(_));
        if is_stuck
            && (self.log.is_partial || self.is_printed())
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
        self.agenda.pending[index] = Some(pending);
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
                if self.options.assumed_type.is_none() {
                    let note = "a `↑` has no type to cast to, so Lean drops it; ascribe one";
                    self.log.note(Note::Remark(note.to_owned()));
                }
                self.options.assumed_type.or(Some(awaited))
            }
            Problem::Application(..) if marks == 0 => {
                let arrow = [sym::ARROW, self.fresh(0), self.fresh(0)];
                Some(self.terms.list(&arrow))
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
    pub(super) fn take_default(&mut self, ty: Term, span: Span) {
        let Some(marks) = self.unknown(ty) else { return };
        let mut value = match marks {
            _ if marks & OPAQUE != 0 => sym::UNKNOWN,
            _ if marks & EXPONENT != 0 && marks & DECIMAL != 0 => sym::REAL,
            _ if marks & DECIMAL != 0 => self.terms.constant(constants::FLOAT),
            _ if marks & NEGATED != 0 => sym::INT,
            _ if marks & NUMERAL != 0 => sym::NAT,
            _ => return,
        };
        if self.is_printed() && marks & (IMMATERIAL | OPAQUE) == 0 {
            if self.options.exhaustive || !self.hidden.may_guess {
                value = self.hide(
                    ty,
                    self.options.assumed_type.is_some() && marks & EXPONENT == 0,
                    span,
                );
            } else {
                let shown = self.show(value);
                self.log.note(Note::Assumed(format!(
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
            self.agenda.obligations.push(Obligation {
                class,
                certain: true,
                innermost: self.locals.innermost,
                span,
            });
        }
    }

    /// Records a function's instance argument, whose absence speaks against a hidden type.
    pub(super) fn prefer(&mut self, class: Term, span: Span) {
        if self.dialect != Dialect::Rule {
            let certain =
                matches!(self.terms.text(self.terms.head(class)), constants::INV | constants::NEG);
            self.agenda.obligations.push(Obligation {
                class,
                certain,
                innermost: self.locals.innermost,
                span,
            });
        }
    }

    fn check_obligations(&mut self, start: usize) -> Outcome<()> {
        for obligation in self.agenda.obligations.split_off(start) {
            let class = self.instantiate(obligation.class);
            if self.terms.has_meta(class) {
                // Lean's search for the instance may be what finds the type.
                self.log.is_partial = true;
                self.hidden.constraints.push(obligation);
                continue;
            }
            let Some((&head, types)) = self.terms.items(class).split_first() else { continue };
            // The declared actions are fewer than Mathlib's, and hidden types excuse numerals.
            let certain = obligation.certain
                && types.iter().all(|ty| sym::NUMBER_TYPES.contains(ty))
                && self.terms.text(head) != constants::SMUL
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
        let around = std::mem::replace(&mut self.locals.innermost, obligation.innermost);
        let holds = self.holds(obligation.class);
        self.locals.innermost = around;
        holds
    }
}
