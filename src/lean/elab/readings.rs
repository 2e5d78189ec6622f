//! Goes through the ways to read a term whose text does not settle all its types.

use super::meta::Snapshot;
use super::{Elaborator, Typed};
use crate::lean::fault::{Fault, Outcome, Span};
use crate::limits;
use crate::term::{Term, sym};
use crate::theory::signatures::Role;

/// What counts against a reading. Only the readings with the least doubt are kept.
pub mod doubt {
    /// It needs a cast that a printed goal would have shown.
    pub const UNSHOWN_CAST: usize = 2;
    pub const COMPLEX_ORDER: usize = 1;
    pub const NO_INSTANCE: usize = 2;
    pub const NO_SUCH_FIELD: usize = 4;
    /// It takes a type to be none of the candidates.
    pub const UNKNOWN_TYPE: usize = 1_000;
    pub const NO_SUCH_CAST: usize = 10_000;
}

const REMEDIES: &str = "name the type with `--assume-type`, or have Lean print it with \
                        `set_option pp.coercions.types true` (`pp.funBinderTypes` for a variable's, \
                        `pp.numericTypes` for a numeral's)";

/// The state of one pass over a term.
#[derive(Default)]
pub struct Choices {
    /// The option to take at each choice, and how many there are. Further choices take the first.
    path: Vec<(usize, usize)>,
    made: usize,
    labels: Vec<String>,
    first_place: Option<Span>,
    pub doubt: usize,
    /// Whether a hidden type was given the default of its numerals.
    pub defaulted: bool,
    /// Whether the pass is a trial, whose choices do not count.
    pub trying: bool,
    /// Whether the assumed type has failed, and every candidate is to be tried.
    unassuming: bool,
    /// The least doubt of a reading so far.
    best: Option<usize>,
}

impl Choices {
    pub fn any_made(&self) -> bool {
        self.made > 0
    }

    pub fn label(&mut self, label: &str) {
        if !self.trying && !self.labels.iter().any(|known| known == label) {
            self.labels.push(label.to_owned());
        }
    }

    /// Moves to the next way to choose, if there is one.
    fn advance(&mut self) -> bool {
        self.path.truncate(self.made);
        while let Some((taken, count)) = self.path.pop() {
            if taken + 1 < count {
                self.path.push((taken + 1, count));
                return true;
            }
        }
        false
    }
}

/// The readings of a proposition, where the text leaves types or names open.
#[derive(Clone, Debug)]
pub(crate) struct Ambiguity<E = crate::error::Error> {
    /// Each reading, with what it chose. The first is the one in the goal.
    pub readings: Vec<(Term, String)>,
    /// What to report if the readings have different results.
    pub error: E,
    /// Whether some numerals, with no cast near them, show no type and were given the default.
    pub has_defaults: bool,
}

impl Ambiguity {
    /// What the readings chose, for a message.
    pub fn labels(&self) -> String {
        let mut labels: Vec<&str> = self.readings.iter().take(8).map(|it| &*it.1).collect();
        labels.extend((self.readings.len() > labels.len()).then_some("…"));
        labels.join(", ")
    }
}

struct Reading {
    value: Typed,
    label: String,
    doubt: usize,
    has_defaults: bool,
    notes: Vec<String>,
}

impl<'a> Elaborator<'a> {
    pub(super) fn choose(&mut self, count: usize, span: Span) -> usize {
        let choices = &mut self.choices;
        if choices.trying || choices.best.is_some_and(|best| choices.doubt > best) {
            return 0;
        }
        choices.first_place.get_or_insert(span);
        if choices.made == choices.path.len() {
            choices.path.push((0, count));
        }
        choices.made += 1;
        choices.path[choices.made - 1].0.min(count - 1)
    }

    /// Chooses a hidden type: among the usual number types, and those of the variables in scope.
    pub(super) fn choose_type(&mut self, is_target: bool, span: Span) -> Term {
        if let Some(assumed) = self.assumed.filter(|_| is_target && !self.choices.unassuming) {
            return assumed;
        }
        use sym::*;
        let mut candidates = vec![INT, RAT, REAL, COMPLEX, NNREAL, ENNREAL];
        // A cast into `ℕ` is rare, and one out of it is the commonest.
        candidates.insert(if is_target { candidates.len() } else { 0 }, NAT);
        self.steps += self.locals.len();
        let values = self.in_scope().filter(|local| local.role == Role::Value);
        for (variable, ty) in values.map(|local| (local.term, local.ty)).collect::<Vec<_>>() {
            let mut ty = self.instantiate(ty);
            while let [ARROW, _, result] = *self.terms.items(ty) {
                ty = result;
            }
            let ty = if ty == TYPE { variable } else { ty };
            let is_type =
                ty != PROP && !self.terms.has_meta(ty) && self.terms.as_binder(ty).is_none();
            if is_type && !candidates.contains(&ty) && candidates.len() < limits::CANDIDATE_TYPES {
                candidates.push(ty);
            }
        }
        let chosen = self.choose(candidates.len() + 1, span);
        let Some(&ty) = candidates.get(chosen) else {
            self.choices.doubt += doubt::UNKNOWN_TYPE;
            return self.unknown_type();
        };
        let label = self.show(ty);
        self.choices.label(&label);
        ty
    }

    /// Runs `read` once for each way to choose, and gives the first of the best readings.
    /// Metavariables from before must all have values.
    pub(super) fn readings(
        &mut self,
        span: Span,
        read: &mut dyn FnMut(&mut Self) -> Outcome<Typed>,
    ) -> Outcome<(Typed, Option<Ambiguity<Fault>>)> {
        let mut found = self.all_readings(false, span, read);
        let is_poor = |found: &[Reading]| found[0].doubt >= doubt::NO_SUCH_CAST;
        if self.assumed.is_some() && found.as_ref().map_or(true, |found| is_poor(&found.0)) {
            found = self.all_readings(true, span, read);
        }
        let (mut found, place) = found?;
        std::mem::take(&mut found[0].notes).into_iter().for_each(|note| self.note(note));
        let first = found[0].value;
        let (place, has_defaults) = (place.unwrap_or(span), found[0].has_defaults);
        let ambiguity = (found.len() > 1 || has_defaults).then(|| {
            let cause = "ambiguous: the text does not say which type or function this is, and the result depends on it";
            let readings = found.into_iter().map(|r| (r.value.term, r.label)).collect();
            Ambiguity { readings, error: Fault::new(place, cause).hint(REMEDIES), has_defaults }
        });
        Ok((first, ambiguity))
    }

    fn all_readings(
        &mut self,
        unassuming: bool,
        span: Span,
        read: &mut dyn FnMut(&mut Self) -> Outcome<Typed>,
    ) -> Outcome<(Vec<Reading>, Option<Span>)> {
        self.choices = Choices { unassuming, ..Choices::default() };
        let (mut found, mut first_fault) = (Vec::<Reading>::new(), None);
        for _ in 0..limits::READINGS {
            let start = self.snapshot();
            (self.choices.made, self.choices.defaulted) = (0, false);
            match self.one_reading(start, span, read) {
                Err(fault) if fault.is_limit() && !self.choices.any_made() => return Err(fault),
                Err(fault) if fault.is_limit() => break,
                Err(fault) => drop(first_fault.get_or_insert(fault)),
                // Without a choice there is nothing to take back.
                Ok(reading) if !self.choices.any_made() => return Ok((vec![reading], None)),
                Ok(reading) => found.push(reading),
            }
            self.choices.best = found.iter().map(|reading| reading.doubt).min();
            self.restore(start);
            self.choices.labels.clear();
            if !self.choices.advance() {
                found.retain(|reading| Some(reading.doubt) == self.choices.best);
                found.dedup_by_key(|reading| reading.value.term);
                return match first_fault.filter(|_| found.is_empty()) {
                    Some(fault) => Err(fault),
                    None => Ok((found, self.choices.first_place)),
                };
            }
        }
        let cause =
            format!("ambiguous: there are more readings than the limit of {}", limits::READINGS);
        Err(Fault::new(self.choices.first_place.unwrap_or(span), cause).hint(REMEDIES))
    }

    fn one_reading(
        &mut self,
        start: Snapshot,
        span: Span,
        read: &mut dyn FnMut(&mut Self) -> Outcome<Typed>,
    ) -> Outcome<Reading> {
        let value = read(self)?;
        self.settle(start, span)?;
        let value =
            Typed { term: self.finished(value.term, span)?, ty: self.instantiate(value.ty) };
        let (label, notes) = (self.choices.labels.join(" and "), self.notes.split_off(start.notes));
        Ok(Reading {
            value,
            label,
            doubt: self.choices.doubt,
            has_defaults: self.choices.defaulted,
            notes,
        })
    }

    /// `term` without metavariables. Only a printed goal may leave types unknown.
    pub(super) fn finished(&mut self, term: Term, span: Span) -> Outcome<Term> {
        let mut term = self.instantiate(term);
        if self.terms.has_meta(term) {
            self.within_limits(span)?;
            if self.dialect != super::Dialect::Printed && self.notes.is_empty() {
                let fault =
                    Fault::new(span, "a type or an implicit argument here cannot be inferred");
                return Err(fault.hint("give each variable its type, as in `(n : ℕ)`"));
            }
            let unknown = self.unknown_type();
            term = self.replace(term, &mut |this, atom| this.meta_index(atom).map(|_| unknown));
        }
        self.bounded(term, span).map(|()| term)
    }
}
