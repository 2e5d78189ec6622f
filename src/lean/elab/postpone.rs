//! Postponed problems and default instances, as in Lean's `Elab/SyntheticMVars.lean`.
//!
//! Some syntax cannot be elaborated until a type is determined. In `∀ x, x.re = 0 → x = Complex.I`,
//! the field `x.re` needs the type of `x`, which only the last equation gives. So `x.re` is
//! *postponed*: a metavariable stands in its place, and the problem goes on the [`Agenda`] with its
//! local context. It is *resumed* once the type is there.
//!
//! At the end, [`Elaborator::synthesize_all`] *forces* the problems that are still stuck, one at a
//! time, and gives the types that nothing has determined their defaults. That is how `2 + 2 = 4`
//! comes to be about `ℕ`, and `-2 < 0` about `ℤ`.

use super::meta::{Marks, MetavarDecl, Snapshot};
use super::outputs::OutputSearch;
use super::readings::HiddenTypePolicy;
use super::{Dialect, Elaborator, Note, Typed};
use crate::lean::fault::{Fault, Outcome, Span, TextId};
use crate::lean::parse::ast::{Argument, Kind, Syntax};
use crate::term::{Term, constants, sym};

/// What was postponed, and what it waits for.
pub enum Problem<'a> {
    /// `↑x`, `(↑)` or `⟨…⟩`, which waits for its expected type.
    Term(Syntax<'a>),
    /// The operand of a written cast, which waits for its own type.
    CastOperand(Typed),
    /// `x.f a…`, which waits for the type of `x`.
    Field(Typed, &'a str, Vec<Argument<'a>>),
    /// `f a…`, which waits for the type of `f`.
    Application(Typed, Vec<Argument<'a>>),
    /// `.f a…`, which waits for its expected type.
    Dotted(&'a str, Vec<Argument<'a>>),
    /// The body after a pattern, which waits for the type of the value that is matched.
    Matched(Syntax<'a>),
    /// The same body, which then waits for its expected type.
    Alternative(Syntax<'a>),
    /// An instance whose class has `outParam`s, which waits for the other arguments of the class.
    Instance,
    /// The base of a power, which waits for the type of the exponent.
    Power(Typed),
    /// The type of a base whose exponent is real or complex. If nothing else determines it, it is
    /// the type of the exponent.
    BaseType,
}

/// A problem on the agenda, with all that it takes to resume it.
pub struct Postponed<'a> {
    problem: Problem<'a>,
    /// The metavariable that stands for the result, and the result's type.
    placeholder: Typed,
    /// The type that it waits for, or the class of a [`Problem::Instance`].
    awaited: Term,
    /// Its local context.
    innermost: Option<usize>,
    /// The text to make opaque if it fails.
    enclosing: Option<TextId>,
    span: Span,
}

/// An instance that the term needs. Terms hold no instances, so it is only asked whether there is
/// one.
#[derive(Clone, Copy)]
pub struct Obligation {
    pub class: Term,
    /// Whether it is the instance of an operator. All of those are declared for the number types,
    /// so a missing one is an error. Any other may exist in Lean without being declared here.
    is_of_operator: bool,
    /// Its local context.
    pub innermost: Option<usize>,
    pub span: Span,
}

/// What is left to do once the syntax has been gone through.
#[derive(Default)]
pub struct Agenda<'a> {
    /// The postponed problems, oldest first. A solved one leaves a gap.
    pub postponed: Vec<Option<Postponed<'a>>>,
    pub obligations: Vec<Obligation>,
}

impl<'a> Elaborator<'a> {
    /// Postpones `problem` until the type `awaited` is determined, and gives a metavariable of type
    /// `ty` that stands for its result.
    pub(super) fn postpone(
        &mut self,
        problem: Problem<'a>,
        ty: Term,
        awaited: Term,
        span: Span,
    ) -> Term {
        let placeholder = Typed { term: self.fresh_marked_meta(Marks::POSTPONED), ty };
        let innermost = self.locals.innermost;
        let enclosing = self.opaque.enclosing;
        self.agenda.postponed.push(Some(Postponed {
            problem,
            placeholder,
            awaited,
            innermost,
            enclosing,
            span,
        }));
        placeholder.term
    }

    /// Solves the problems from position `start` on that are no longer stuck, until none is left.
    /// This is Lean's `synthesizeSyntheticMVars` where it may postpone again.
    pub(super) fn resume_postponed(&mut self, start: usize) -> Outcome<()> {
        let mut progress = true;
        while std::mem::take(&mut progress) {
            for index in start..self.agenda.postponed.len() {
                self.steps += 1;
                let Some(Some(Postponed { span, .. })) = self.agenda.postponed.get(index) else {
                    continue;
                };
                self.within_limits(*span)?;
                if self.is_ready(index) {
                    self.solve_postponed(index)?;
                    progress = true;
                }
            }
        }
        while self.agenda.postponed.len() > start
            && self.agenda.postponed.last().is_some_and(Option::is_none)
        {
            self.agenda.postponed.pop();
        }
        Ok(())
    }

    /// Whether a `↑` is waiting for the metavariable `ty`, as the type of its operand.
    pub(super) fn is_type_of_cast_operand(&mut self, ty: Term) -> bool {
        let ty = self.instantiate_head(ty);
        self.steps += self.agenda.postponed.len();
        (0..self.agenda.postponed.len()).any(|index| match self.agenda.postponed[index] {
            Some(Postponed { problem: Problem::CastOperand(_), awaited, .. }) => {
                self.instantiate_head(awaited) == ty
            }
            _ => false,
        })
    }

    /// Whether the problem at `index` has what it waits for.
    fn is_ready(&mut self, index: usize) -> bool {
        match self.agenda.postponed[index] {
            Some(Postponed { problem: Problem::Instance, awaited, innermost, .. }) => self
                .in_local_context(innermost, |this| {
                    this.search_outputs(awaited) != OutputSearch::Stuck
                }),
            Some(Postponed { awaited, .. }) => self.is_determined(awaited),
            None => false,
        }
    }

    /// Solves those of an application's `own` instance problems that are ready, as Lean's
    /// `trySynthesizeAppInstMVars` does. `own` has their positions on the agenda.
    ///
    /// Other problems must be left for later. If they were resumed here, `fun n => 6 ∣ ↑n - z`
    /// would lose the cast that Lean gives it.
    pub(super) fn try_instances(&mut self, own: &[usize]) -> Outcome<()> {
        for &index in own {
            let is_instance = |it: &Postponed| matches!(it.problem, Problem::Instance);
            if self
                .agenda
                .postponed
                .get(index)
                .is_some_and(|it| it.as_ref().is_some_and(is_instance))
                && self.is_ready(index)
            {
                self.solve_postponed(index)?;
            }
        }
        Ok(())
    }

    /// Applies default instances to an application's `own` instance problems, until one of them has
    /// determined the type `output`.
    pub(super) fn determine_by_default_instances(
        &mut self,
        output: Term,
        own: &[usize],
    ) -> Outcome<()> {
        for &index in own {
            while !self.is_determined(output)
                && let Some(&Some(Postponed { awaited, span, .. })) =
                    self.agenda.postponed.get(index)
                && self.apply_default_instance(awaited, span)
            {
                self.try_instances(own)?;
            }
        }
        Ok(())
    }

    /// Takes the problem at `index` off the agenda, solves it in its own context, and assigns its
    /// placeholder.
    fn solve_postponed(&mut self, index: usize) -> Outcome<()> {
        let Some(postponed) = self.agenda.postponed[index].take() else { return Ok(()) };
        let Postponed { problem, placeholder, awaited, innermost, enclosing, span } = postponed;
        let outer_text = std::mem::replace(&mut self.opaque.enclosing, enclosing);
        let doubtful_arguments = self.overloads.doubtful_arguments;
        let value = self.in_local_context(innermost, |this| {
            crate::limits::deeper(|| this.solve_problem(problem, placeholder.ty, awaited, span))
        });
        self.opaque.enclosing = outer_text;
        self.overloads.doubtful_arguments = doubtful_arguments;
        if let Some(value) = value.map_err(|fault| fault.within(enclosing))?
            && !self.unify(placeholder.term, value)
        {
            self.within_limits(span)?;
            let fault = Fault::new(span, "this term does not fit the type that it occurs in");
            return Err(self.ask_for_opaque(enclosing, fault));
        }
        Ok(())
    }

    /// The term of type `ty` that `problem` stands for. `None` for a problem that only assigns
    /// types.
    fn solve_problem(
        &mut self,
        problem: Problem<'a>,
        ty: Term,
        awaited: Term,
        span: Span,
    ) -> Outcome<Option<Term>> {
        match problem {
            Problem::Term(syntax) => return self.elaborate_at_known_type(&syntax, ty).map(Some),
            Problem::Matched(body) => return Ok(Some(self.match_alternative(&body, ty, span)?)),
            Problem::Alternative(body) => return self.elaborate_ensuring_type(&body, ty).map(Some),
            Problem::Application(function, arguments) => {
                let value = self.apply_value(function, &arguments, Some(ty), span)?;
                return self.ensure_has_type(value, ty, span).map(Some);
            }
            Problem::Dotted(field, arguments) => {
                let value = self.dotted(field, &arguments, ty, span)?;
                return self.ensure_has_type(value, ty, span).map(Some);
            }
            Problem::CastOperand(value) => return self.written_cast(value, ty, span).map(Some),
            Problem::Field(receiver, field, arguments) => {
                let value =
                    self.field_of_known_type(receiver, field, &arguments, Some(ty), span)?;
                self.add_field_info(span, value, arguments.is_empty());
                return self.ensure_has_type(value, ty, span).map(Some);
            }
            Problem::Instance => self.assign_outputs(awaited, span)?,
            Problem::BaseType => {}
            Problem::Power(base) if !self.is_determined(base.ty) => {
                match self.instantiate_head(awaited) {
                    exponent @ (sym::REAL | sym::COMPLEX) => {
                        self.postpone(Problem::BaseType, exponent, base.ty, span);
                    }
                    exponent if self.is_partly_known(exponent) => self.mark(base.ty, Marks::OPAQUE),
                    _ => {}
                }
            }
            Problem::Power(_) => {}
        }
        Ok(None)
    }

    /// Solves every problem that was postponed since `start`, by force if need be, and gives the
    /// types that are still undetermined their defaults. This is Lean's `synthesizeSyntheticMVars`
    /// where it may not postpone.
    pub(super) fn synthesize_all(&mut self, start: Snapshot, span: Span) -> Outcome<()> {
        self.resume_postponed(start.postponed)?;
        while let Some(index) = self.next_to_force(start.postponed) {
            self.force(index)?;
            self.resume_postponed(start.postponed)?;
        }
        debug_assert!(self.agenda.postponed.iter().skip(start.postponed).all(Option::is_none));
        for index in start.metas..self.metas.count() {
            let ty = self.terms.meta(index, "");
            let MetavarDecl { value, marks, .. } = self.metas[index];
            if value.is_none() && marks.without(Marks::POSTPONED) != Marks::NONE {
                self.assign_default_type(ty, span);
            }
        }
        self.check_obligations(start.obligations)?;
        self.within_limits(span)
    }

    /// The position of the stuck problem to force first: the oldest of the lowest rank. Lean forces
    /// casts before it gives numerals a type.
    fn next_to_force(&mut self, start: usize) -> Option<usize> {
        self.steps += self.agenda.postponed.len() - start;
        let rank = |postponed: &Postponed| match postponed.problem {
            // In source text that is all known, Lean drops the arrow of `x ∈ ↑s`.
            Problem::Instance if !self.is_printed() && !self.log.lean_knows_more => 2,
            Problem::Application(..) | Problem::Instance => 0,
            Problem::Term(_) | Problem::Alternative(_) => 1,
            Problem::BaseType => 2,
            Problem::Field(..) | Problem::Matched(_) | Problem::Dotted(..) => 3,
            Problem::CastOperand(_) => 4,
            Problem::Power(_) => 5,
        };
        let stuck = self.agenda.postponed.iter().enumerate().skip(start);
        stuck
            .filter_map(|(index, postponed)| Some((rank(postponed.as_ref()?), index)))
            .min()
            .map(|m| m.1)
    }

    /// Solves the stuck problem at `index`. The type that it waits for gets a value first, if there
    /// is a rule for that.
    fn force(&mut self, index: usize) -> Outcome<()> {
        let Some(postponed) = self.agenda.postponed[index].take() else { return Ok(()) };
        self.in_local_context(postponed.innermost, |this| match this.forced_type(&postponed) {
            _ if matches!(postponed.problem, Problem::Instance) => {
                this.force_inputs(postponed.awaited, postponed.span)
            }
            // It gets the type of its body, and not the default of the numerals beside it.
            None if matches!(postponed.problem, Problem::Alternative(_)) => {}
            Some(ty) => _ = this.unify(postponed.awaited, ty),
            None => this.assign_default_type(postponed.awaited, postponed.span),
        });
        let needs_type = match &postponed.problem {
            Problem::Term(syntax) => matches!(syntax.kind, Kind::BareCast),
            problem => {
                matches!(
                    problem,
                    Problem::Field(..) | Problem::CastOperand(_) | Problem::Matched(_)
                )
            }
        };
        let depends_on_type = needs_type || matches!(postponed.problem, Problem::Term(_));
        let lean_may_know_type = self.log.lean_knows_more || self.is_printed();
        if depends_on_type && lean_may_know_type && !self.is_determined(postponed.awaited) {
            self.unify(postponed.awaited, sym::UNKNOWN);
        }
        if needs_type && !self.is_determined(postponed.awaited) {
            let fault = Fault::new(postponed.span, "the type of the value here is not known");
            return Err(fault
                .hint("give its variable a type, or ascribe one")
                .within(postponed.enclosing));
        }
        self.agenda.postponed[index] = Some(postponed);
        self.solve_postponed(index)
    }

    /// The value for the type that a stuck problem waits for. `None` leaves it to the default of
    /// numerals.
    fn forced_type(&mut self, postponed: &Postponed<'a>) -> Option<Term> {
        let Postponed { ref problem, placeholder, awaited, span, .. } = *postponed;
        let is_printed = self.is_printed();
        let marks = self.undetermined_marks(awaited).unwrap_or(Marks::NONE);
        match problem {
            Problem::Term(syntax) if is_printed && matches!(syntax.kind, Kind::Cast(_)) => {
                Some(self.hide_type(awaited, true, span))
            }
            _ if marks.has(Marks::OPAQUE) => None,
            Problem::Term(syntax) if matches!(syntax.kind, Kind::Cast(_)) => {
                if self.options.assumed_type.is_none() {
                    let note = "a `↑` has no type to cast to, so Lean drops it; ascribe one";
                    self.log.note(Note::Remark(note.to_owned()));
                }
                self.options.assumed_type.or(Some(awaited))
            }
            Problem::Application(..) if marks == Marks::NONE => {
                let arrow = [sym::ARROW, self.fresh_meta(), self.fresh_meta()];
                Some(self.terms.list(&arrow))
            }
            Problem::BaseType => Some(placeholder.ty),
            Problem::CastOperand(_) if is_printed && marks.has(Marks::NUMERAL) => {
                Some(self.hide_type(awaited, false, span))
            }
            Problem::Field(..) if is_printed => Some(sym::UNKNOWN),
            // In a printed `↑n ^ (1 / 2)` the exponent may be real. Then it is a root, and the cast
            // must stay.
            Problem::Power(base) if is_printed => {
                let base = self.instantiate(base.term);
                self.steps += self.terms.size(base);
                (self.terms.casts(base) > 0).then(|| self.hide_type(awaited, false, span))
            }
            _ => None,
        }
    }

    /// Gives an undetermined type the value that Lean's default instances would, if there is one.
    ///
    /// In a printed goal that value is a guess, since Lean may have hidden any type. The guess is
    /// noted, or the type gets a value in each reading.
    pub(super) fn assign_default_type(&mut self, ty: Term, span: Span) {
        let Some(marks) = self.undetermined_marks(ty) else { return };
        let mut value = match marks {
            _ if marks.has(Marks::OPAQUE) => sym::UNKNOWN,
            _ if marks.has(Marks::EXPONENT) && marks.has(Marks::DECIMAL) => sym::REAL,
            _ if marks.has(Marks::DECIMAL) => self.terms.constant(constants::FLOAT),
            _ if marks.has(Marks::NEGATED) => sym::INT,
            _ if marks.has(Marks::NUMERAL) => sym::NAT,
            _ => return,
        };
        if self.is_printed() && !marks.has(Marks::LITERAL_EXPONENT | Marks::OPAQUE) {
            if self.options.exhaustive || self.hidden.policy == HiddenTypePolicy::LeaveUnknown {
                let is_target = self.options.assumed_type.is_some() && !marks.has(Marks::EXPONENT);
                value = self.hide_type(ty, is_target, span);
            } else {
                let shown = self.show(value);
                self.log.note(Note::Assumed(format!(
                    "some numerals show no type, and are read in {shown}"
                )));
                self.hidden.has_defaults = true;
            }
        } else if !marks.has(Marks::OPAQUE) {
            self.mark(ty, Marks::DEFAULTED);
        }
        self.unify(ty, value);
    }

    /// Records that an operator needs an instance of the class `name` at `types`.
    pub(super) fn require_operator_instance(&mut self, name: &str, types: &[Term], span: Span) {
        if let Some(class) = self.env.named(name).filter(|_| self.dialect != Dialect::Rule) {
            let class = self.terms.apply(class.head, types);
            self.agenda.obligations.push(Obligation {
                class,
                is_of_operator: true,
                innermost: self.locals.innermost,
                span,
            });
        }
    }

    /// Records that a function takes an instance of `class`. If there is none, that counts against
    /// an overloaded name or a hidden type.
    pub(super) fn expect_instance(&mut self, class: Term, span: Span) {
        if self.dialect != Dialect::Rule {
            let name = self.terms.text(self.terms.head(class));
            let is_of_operator = matches!(name, constants::INV | constants::NEG);
            self.agenda.obligations.push(Obligation {
                class,
                is_of_operator,
                innermost: self.locals.innermost,
                span,
            });
        }
    }

    /// Takes the obligations from position `start` on off the agenda, and fails if Lean would
    /// surely find no instance for one, as for `-n` with `n : ℕ`.
    fn check_obligations(&mut self, start: usize) -> Outcome<()> {
        for obligation in self.agenda.obligations.split_off(start) {
            let class = self.instantiate(obligation.class);
            if self.terms.has_meta(class) {
                // Lean's search for the instance may be what finds the type.
                self.log.lean_knows_more = true;
                self.hidden.constraints.push(obligation);
                continue;
            }
            let Some((&head, types)) = self.terms.items(class).split_first() else { continue };
            // Mathlib has more instances of `SMul` than are declared here, and a type that was
            // guessed may be the wrong one.
            let all_are_declared = obligation.is_of_operator
                && types.iter().all(|ty| sym::NUMBER_TYPES.contains(ty))
                && self.terms.text(head) != constants::SMUL
                && !self.hidden.has_defaults;
            if all_are_declared && self.is_met(obligation) == Some(false) {
                let cause = format!("there is no instance `{}`", self.show(class));
                let hint = "ascribe a type that has this operation, as in `(-n : ℤ)`";
                return Err(Fault::new(obligation.span, cause).hint(hint));
            }
        }
        Ok(())
    }

    /// Whether the instance exists in its own local context. `None` while its class holds a
    /// metavariable.
    pub(super) fn is_met(&mut self, obligation: Obligation) -> Option<bool> {
        self.in_local_context(obligation.innermost, |this| this.has_instance(obligation.class))
    }
}
