//! Names and notations with several meanings, such as `succ` where `Nat` and `Int` are both open.
//!
//! As Lean's `elabAppFn` does, each meaning is tried with the arguments, and the one that succeeds
//! is taken. Trying them at every level of `succ (succ (… n))` would take exponential time, so the
//! outcome of each application is remembered for the type that was expected of it.

use rustc_hash::FxHashMap;

use super::arguments::Arguments;
use super::{Dialect, Elaborator, Typed};
use crate::lean::fault::{Fault, Outcome, Span};
use crate::lean::parse::ast::{Argument, Syntax};
use crate::term::{Items, Term, sym};
use crate::theory::signatures::Constant;

/// One meaning of a name or of a notation.
#[derive(Clone, Copy)]
pub enum Candidate<'w, 'a> {
    Constant(&'a Constant),
    Term(&'w Syntax<'a>),
}

/// The key under which a choice is remembered: one place in the text, with all that the choice
/// there depends on.
#[derive(PartialEq, Eq, Hash)]
struct Occurrence {
    span: (usize, usize),
    /// A number that identifies each candidate, and then one for the arguments.
    identity: Vec<usize>,
    /// The expected type, the type of a receiver, and the types of the locals that still hold
    /// metavariables.
    types: Items,
}

/// The candidate that was chosen for an [`Occurrence`].
#[derive(Clone, Copy)]
struct Choice {
    /// The position of the meaning that fits.
    index: usize,
    /// The application, with a hole for each metavariable.
    value: Typed,
}

#[derive(Default)]
pub struct Overloads {
    /// `None` where it is not clear which candidate Lean takes.
    choices: FxHashMap<Occurrence, Outcome<Option<Choice>>>,
    /// Whether the current term is elaborated only to see whether a meaning around it fits.
    is_trial: bool,
    /// How many arguments of the current application fit only if Lean knows more than we do.
    pub doubtful_arguments: usize,
}

impl Overloads {
    /// Forgets the choices, which may have rested on a term that is opaque from now on.
    pub fn forget(&mut self) {
        self.choices.clear();
    }
}

/// How well a meaning fits. Lean's `getSuccesses` prefers those that leave nothing to do.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fit {
    /// It takes an instance or a coercion that is not declared here.
    Doubtful,
    /// It needs an instance on a type that is not known yet.
    Waiting,
    Complete,
}

/// What the meanings are applied to, and where.
#[derive(Clone, Copy)]
struct CallSite<'w, 'a> {
    arguments: Arguments<'w, 'a>,
    expected: Option<Term>,
    span: Span,
}

impl<'a> Elaborator<'a> {
    /// The application of the one among `constants` that fits, or `None` if it is not clear which.
    /// If `is_guess`, Lean may mean none of them.
    pub(super) fn apply_overloaded(
        &mut self,
        constants: &[&'a Constant],
        is_guess: bool,
        arguments: Arguments<'_, 'a>,
        expected: Option<Term>,
        span: Span,
    ) -> Outcome<Option<(&'a Constant, Typed)>> {
        if !is_guess && let [only] = constants {
            return Ok(Some((only, self.apply_constant(only, arguments, expected, span)?)));
        }
        let meanings: Vec<_> = constants.iter().map(|it| Candidate::Constant(it)).collect();
        let applied =
            self.apply_fitting(&meanings, is_guess, CallSite { arguments, expected, span })?;
        Ok(applied.map(|choice| (constants[choice.index], choice.value)))
    }

    /// The one among the `meanings` of a notation that fits, applied to `written`.
    pub(super) fn choice(
        &mut self,
        meanings: &[Syntax<'a>],
        written: &[Argument<'a>],
        expected: Option<Term>,
        span: Span,
    ) -> Outcome<Typed> {
        let meanings: Vec<_> = meanings.iter().map(Candidate::Term).collect();
        let site = CallSite { arguments: written.into(), expected, span };
        let applied = self.apply_fitting(&meanings, false, site)?.map(|choice| choice.value);
        applied.ok_or_else(|| self.unsupported(span, "this notation has several meanings"))
    }

    /// Chooses among `meanings`, or recalls the choice, and applies the chosen one.
    fn apply_fitting(
        &mut self,
        meanings: &[Candidate<'_, 'a>],
        is_guess: bool,
        site: CallSite<'_, 'a>,
    ) -> Outcome<Option<Choice>> {
        let occurrence = self.occurrence_of(meanings, site);
        let choice = self.overloads.choices.get(&occurrence).cloned().unwrap_or_else(|| {
            let choice = self.choose_meaning(meanings, is_guess, site);
            self.overloads.choices.insert(occurrence, choice.clone());
            choice
        });
        let Some(Choice { index, value }) = choice? else { return Ok(None) };
        // A trial is undone anyway, so the remembered term will do for it.
        let value = match self.overloads.is_trial {
            true => Typed { term: self.with_metas(value.term), ty: self.with_metas(value.ty) },
            false => self.apply_meaning(meanings[index], site)?,
        };
        Ok(Some(Choice { index, value }))
    }

    fn apply_meaning(
        &mut self,
        meaning: Candidate<'_, 'a>,
        site: CallSite<'_, 'a>,
    ) -> Outcome<Typed> {
        let CallSite { arguments, expected, span } = site;
        match meaning {
            Candidate::Constant(constant) => {
                self.apply_constant(constant, arguments, expected, span)
            }
            Candidate::Term(term) if arguments.written.is_empty() => self.elaborate(term, expected),
            Candidate::Term(head) => self.application(head, arguments.written, expected, span),
        }
    }

    fn occurrence_of(&mut self, meanings: &[Candidate], site: CallSite) -> Occurrence {
        let mut types = Items::from_slice(&[site.expected.unwrap_or(sym::HOLE)]);
        types.extend(site.arguments.receiver.map(|receiver| receiver.ty));
        types.extend(self.locals.in_scope().map(|it| it.ty).filter(|&ty| self.terms.has_meta(ty)));
        self.steps += types.len();
        let numbers = meanings.iter().map(|meaning| match meaning {
            Candidate::Constant(constant) => constant.head.index(),
            Candidate::Term(term) => term.address(),
        });
        let arguments = site.arguments.written.first().map(|first| first.value.address());
        Occurrence {
            span: (site.span.start, site.span.end),
            identity: numbers.chain(arguments).collect(),
            types: types.into_iter().map(|ty| self.with_holes(ty)).collect(),
        }
    }

    /// Tries each of `meanings`, and takes the one that fits best, if that is sure to be Lean's
    /// choice.
    fn choose_meaning(
        &mut self,
        meanings: &[Candidate<'_, 'a>],
        is_guess: bool,
        site: CallSite<'_, 'a>,
    ) -> Outcome<Option<Choice>> {
        let mut successes = Vec::new();
        let mut failures = Vec::new();
        let span = site.span;
        for (index, &meaning) in meanings.iter().enumerate() {
            let tried = self.try_meaning(meaning, site);
            self.within_limits(span)?;
            match tried {
                Ok((fit, value)) => successes.push((fit, Choice { index, value })),
                Err(fault) if fault.is_unsupported() => return Err(fault),
                Err(fault) => failures.push(fault),
            }
        }
        let Some(best) = successes.iter().map(|success| success.0).max() else {
            return if is_guess { Ok(None) } else { Err(failures.swap_remove(0)) };
        };
        // Lean has accepted the text, so no other meaning succeeds beside one that surely does.
        let is_sure = best > Fit::Doubtful || successes.len() == 1 && !is_guess;
        successes.retain(|success| success.0 == best);
        match successes[..] {
            [(_, only)] if is_sure => Ok(Some(only)),
            [_, _, ..] if self.dialect == Dialect::Rule => {
                let fault = Fault::new(span, "ambiguous: this name has several meanings");
                Err(fault.hint("write the full name"))
            }
            _ => Ok(None),
        }
    }

    /// Elaborates the application of one meaning, and undoes all that this did.
    fn try_meaning(
        &mut self,
        meaning: Candidate<'_, 'a>,
        site: CallSite<'_, 'a>,
    ) -> Outcome<(Fit, Typed)> {
        let CallSite { expected, span, .. } = site;
        let start = self.snapshot();
        let doubtful_arguments = std::mem::take(&mut self.overloads.doubtful_arguments);
        let was_trial = std::mem::replace(&mut self.overloads.is_trial, true);
        let tried = self.apply_meaning(meaning, site).and_then(|value| {
            if let Some(ty) = expected.filter(|&ty| !self.has_unknown(ty)) {
                self.ensure_has_type(value, ty, span)?;
            }
            self.resume_postponed(start.postponed)?;
            let mut fit =
                if self.overloads.doubtful_arguments > 0 { Fit::Doubtful } else { Fit::Complete };
            for index in start.obligations..self.agenda.obligations.len() {
                let obligation = self.agenda.obligations[index];
                fit = fit.min(match self.is_met(obligation) {
                    _ if obligation.span != span => Fit::Complete,
                    Some(true) => Fit::Complete,
                    None => Fit::Waiting,
                    Some(false) => Fit::Doubtful,
                });
            }
            Ok((fit, Typed { term: self.with_holes(value.term), ty: self.with_holes(value.ty) }))
        });
        (self.overloads.doubtful_arguments, self.overloads.is_trial) =
            (doubtful_arguments, was_trial);
        self.restore(start);
        tried
    }

    /// `term` with one and the same hole for every unassigned metavariable, so that it can outlast
    /// a trial.
    fn with_holes(&mut self, term: Term) -> Term {
        let term = self.instantiate(term);
        let hole = self.terms.meta(0, "hole");
        if !self.terms.has_meta(term) {
            return term;
        }
        self.replace_atoms(term, &mut |this, atom| this.meta_index(atom).map(|_| hole))
    }

    /// `term` with a new metavariable for each hole.
    fn with_metas(&mut self, term: Term) -> Term {
        if !self.terms.has_meta(term) {
            return term;
        }
        self.replace_atoms(term, &mut |this, atom| {
            this.terms.has_meta(atom).then(|| this.fresh_meta())
        })
    }
}
