//! The readings of a printed proposition that hides some of its types.
//!
//! It is elaborated once, with a variable for each hidden type and the casts and instances that
//! those types need. Variables that meet in no atomic proposition are then given values apart.

use super::meta::{HIDDEN, OPAQUE};
use super::pending::Obligation;
use super::{Elaborator, Note, Typed};
use crate::lean::fault::{Fault, Outcome, Span};
use crate::limits;
use crate::term::{Items, Kind, Term, constants, sym};
use crate::theory::signatures::Role;

const REMEDIES: &str = "name the type with `--assume-type`, or have Lean print it with \
                        `set_option pp.coercions.types true` (`pp.funBinderTypes` for a variable's, \
                        `pp.numericTypes` for a numeral's)";

/// What counts against a choice of types. Only those with the least doubt are read.
const COMPLEX_ORDER: usize = 1;
const NO_INSTANCE: usize = 2;

#[derive(Clone, Copy)]
struct Variable {
    meta: Term,
    /// Whether a cast leads to it, and not from it.
    is_target: bool,
    innermost: Option<usize>,
    span: Span,
}

/// The hidden types of one proposition.
#[derive(Default)]
pub struct Hidden {
    variables: Vec<Variable>,
    pub constraints: Vec<Obligation>,
    /// Whether a hidden type was given the default of its numerals.
    pub has_defaults: bool,
    /// False in the type of a variable, where a hidden type stays unknown.
    pub may_guess: bool,
}

/// The readings of a proposition, where the text leaves types open.
#[derive(Clone, Debug)]
pub(crate) struct Ambiguity<E = crate::error::Error> {
    /// Each reading, with the types that it chose. The first is the one in the goal.
    pub readings: Vec<(Term, String)>,
    /// What to report if the readings have different results.
    pub error: E,
    /// Whether some numerals, with no cast near them, show no type and were given the default.
    pub has_defaults: bool,
}

impl<E> Ambiguity<E> {
    /// What the readings chose, for a message.
    pub fn labels(&self) -> String {
        let mut labels: Vec<&str> = self.readings.iter().take(8).map(|it| &*it.1).collect();
        labels.extend((self.readings.len() > labels.len()).then_some("…"));
        labels.join(", ")
    }
}

/// Hidden types that have to be chosen together, with the best ways to choose them.
struct Group {
    variables: Vec<Variable>,
    choices: Vec<Items>,
    /// Whether the choice is the user's, or leaves the types unknown.
    is_sure: bool,
}

impl<'a> Elaborator<'a> {
    /// The value for the type `ty`, which the text does not show.
    pub(super) fn hide(&mut self, ty: Term, is_target: bool, span: Span) -> Term {
        if !self.hidden.may_guess {
            return sym::UNKNOWN;
        }
        self.mark(ty, HIDDEN);
        self.hidden.variables.push(Variable {
            meta: ty,
            is_target,
            innermost: self.locals.innermost,
            span,
        });
        ty
    }

    /// Runs `read`, which says whether hidden types may be guessed, and gives the first reading.
    /// Metavariables from before must all have values.
    pub(super) fn readings(
        &mut self,
        part: &str,
        span: Span,
        mut read: impl FnMut(&mut Self) -> Outcome<(Typed, bool)>,
    ) -> Outcome<(Typed, Option<Ambiguity<Fault>>)> {
        let value = self.retrying(|this| {
            this.hidden = Hidden::default();
            let (start, value) = (this.snapshot(), read(this)?);
            this.hidden.may_guess = value.1;
            this.settle(start, span)?;
            this.check_rivals(start).map(|()| value.0)
        })?;
        let groups = self.groups(value.term);
        let sizes = groups.iter().map(|group| group.choices.len());
        let count = match self.options.exhaustive {
            true => sizes.fold(1, usize::saturating_mul),
            false => sizes.max().unwrap_or(1),
        };
        let place = groups.first().map_or(span, |group| group.variables[0].span);
        if count > limits::READINGS {
            let cause = format!(
                "ambiguous: there are more readings than the limit of {}",
                limits::READINGS
            );
            return Err(Fault::new(place, cause).hint(REMEDIES));
        }
        // The first reading comes last, so that its values stay.
        let mut readings = Vec::with_capacity(count);
        for number in (0..count).rev() {
            let start = self.snapshot();
            let label = self.choose(&groups, number);
            readings.push((self.finished(value.term, span)?, label));
            if number > 0 {
                self.restore(start);
            }
        }
        readings.reverse();
        let value = Typed { term: readings[0].0, ty: self.instantiate(value.ty) };
        let cause =
            "ambiguous: the text does not say which type this is, and the result depends on it";
        let (error, has_defaults) =
            (Fault::new(place, cause).hint(REMEDIES), self.hidden.has_defaults);
        let ambiguity = Ambiguity { readings, error, has_defaults };
        if groups.iter().any(|group| !group.is_sure) {
            let (each, labels) = (if count > 1 { "each of " } else { "" }, ambiguity.labels());
            self.log.note(Note::Assumed(format!(
                "{part} does not show all its types; it is read with {each}{labels}"
            )));
        }
        Ok((value, (count > 1 || has_defaults).then_some(ambiguity)))
    }

    /// Gives the hidden types their values in reading `number`, and names those values. The parts of
    /// a proposition are normalized apart, so it is enough that each choice for a group is in some
    /// reading. A proof needs every combination.
    fn choose(&mut self, groups: &[Group], mut number: usize) -> String {
        let mut chosen = Vec::new();
        for Group { variables, choices, .. } in groups.iter().rev() {
            let mut index = number.min(choices.len() - 1);
            if self.options.exhaustive {
                (index, number) = (number % choices.len(), number / choices.len());
            }
            for (variable, &ty) in variables.iter().zip(&choices[index]).rev() {
                self.unify(variable.meta, ty);
                chosen.push(ty);
            }
        }
        let mut labels: Vec<String> = Vec::new();
        for ty in chosen.into_iter().rev().filter(|&ty| ty != sym::UNKNOWN) {
            let label = self.show(ty);
            labels.extend((!labels.contains(&label)).then_some(label));
        }
        labels.join(" and ")
    }

    /// The hidden types of `term`, in independent groups.
    fn groups(&mut self, term: Term) -> Vec<Group> {
        let mut variables: Vec<Variable> = Vec::new();
        for variable in std::mem::take(&mut self.hidden.variables) {
            let meta = self.resolve(variable.meta);
            if self.meta_index(meta).is_none() || variables.iter().any(|other| other.meta == meta) {
                continue;
            }
            if self.is_lone(meta) {
                self.unify(meta, sym::UNKNOWN);
            } else {
                variables.push(Variable { meta, ..variable });
            }
        }
        if variables.is_empty() {
            return Vec::new();
        }
        // Each variable has the number of the first in its group.
        let mut leaders: Vec<usize> = (0..variables.len()).collect();
        let mut parts = vec![self.instantiate(term)];
        while let Some(part) = parts.pop() {
            match *self.terms.items(part) {
                [sym::AND | sym::OR | sym::IFF | sym::NOT | sym::ARROW, ref sides @ ..] => {
                    parts.extend(sides)
                }
                [sym::FORALL | sym::LAMBDA, _, _, body] | [sym::EXISTS, _, body] => {
                    parts.push(body)
                }
                _ => {
                    let metas = self.metas_in(part);
                    let met =
                        variables.iter().zip(&leaders).filter(|it| metas.contains(&it.0.meta));
                    let met: Vec<usize> = met.map(|it| *it.1).collect();
                    let first = met.iter().copied().min().unwrap_or(0);
                    leaders.iter_mut().filter(|it| met.contains(it)).for_each(|it| *it = first);
                    self.steps += variables.len();
                }
            }
        }
        let firsts = (0..variables.len()).filter(|&index| leaders[index] == index);
        let members =
            |first| variables.iter().zip(&leaders).filter(move |it| *it.1 == first).map(|it| *it.0);
        firsts.map(|first| self.group(members(first).collect(), term)).collect()
    }

    /// Whether the hidden type `meta` is that of kept text and of one cast beside it. No guess
    /// could remove that cast.
    fn is_lone(&mut self, meta: Term) -> bool {
        let classes: Vec<Term> = self.hidden.constraints.iter().map(|it| it.class).collect();
        let is_opaque = self.marks(meta).is_some_and(|marks| marks & OPAQUE != 0);
        let needs = |class: &Term| {
            let is_order =
                matches!(self.terms.text(self.terms.head(*class)), constants::LE | constants::LT);
            !is_order && self.metas_in(*class).contains(&meta)
        };
        is_opaque && classes.into_iter().filter(needs).count() <= 1
    }

    fn group(&mut self, variables: Vec<Variable>, term: Term) -> Group {
        // Each constraint is tested once the last of its variables has a value.
        let mut tests = vec![Vec::new(); variables.len()];
        for constraint in self.hidden.constraints.clone() {
            let metas = self.metas_in(constraint.class);
            if let Some(last) = variables.iter().rposition(|it| metas.contains(&it.meta)) {
                tests[last].push(constraint);
            }
        }
        let usual: Vec<Items> = variables
            .iter()
            .zip(&tests)
            .map(|(it, tests)| self.candidates(*it, tests, term))
            .collect();
        let assumed = self.options.assumed_type.map(|ty| {
            let only = |(it, usual): (&Variable, &Items)| {
                if it.is_target { Items::from_slice(&[ty]) } else { usual.clone() }
            };
            variables.iter().zip(&usual).map(only).collect::<Vec<_>>()
        });
        let is_all_targets = variables.iter().all(|variable| variable.is_target);
        for (candidates, is_assumed) in
            assumed.map(|it| (it, true)).into_iter().chain([(usual, false)])
        {
            let mut search = Search {
                variables: &variables,
                candidates,
                tests: &tests,
                found: Vec::new(),
                least: usize::MAX,
                tried: 0,
            };
            self.search(&mut search, &mut Items::new(), 0);
            let (choices, is_whole) = (search.found, search.tried <= limits::READINGS);
            if is_whole && !choices.is_empty() {
                return Group { variables, choices, is_sure: is_assumed && is_all_targets };
            }
        }
        Group {
            choices: vec![Items::from_elem(sym::UNKNOWN, variables.len())],
            variables,
            is_sure: true,
        }
    }

    /// The usual number types, and those that the goal suggests.
    fn candidates(&mut self, variable: Variable, tests: &[Obligation], term: Term) -> Items {
        use sym::*;
        let mut candidates = Items::from_slice(&[INT, RAT, REAL, COMPLEX, NNREAL, ENNREAL]);
        // A cast into `ℕ` is rare, and one out of it is the commonest.
        candidates.insert(if variable.is_target { candidates.len() } else { 0 }, NAT);
        let around = std::mem::replace(&mut self.locals.innermost, variable.innermost);
        let locals: Vec<_> = self.locals.in_scope().copied().collect();
        self.locals.innermost = around;
        let mut suggested = Vec::new();
        for local in locals.iter().filter(|local| local.role == Role::Value) {
            let mut ty = self.instantiate(local.ty);
            while let [ARROW, _, result] = *self.terms.items(ty) {
                ty = result;
            }
            suggested.push(if ty == TYPE { local.term } else { ty });
        }
        // In `ZMod n` a cast can make two numbers equal.
        let residues = self.env.named(constants::ZMOD).map(|constant| constant.head);
        for part in locals.iter().map(|local| local.ty).chain([term]) {
            let part = self.instantiate(part);
            self.steps += self.terms.size(part);
            self.terms.any(part, &mut |inner| {
                suggested.extend((Some(self.terms.head(inner)) == residues).then_some(inner));
                false
            });
        }
        for test in tests {
            let class = self.instantiate(test.class);
            if let [HAS_CAST, from, _] = *self.terms.items(class)
                && !self.terms.has_meta(from)
                && !self.is_number(from)
            {
                suggested.extend(self.direct_targets(from));
            }
        }
        for ty in suggested {
            let is_unseen = &mut |part| {
                self.terms.kind(part) == Kind::Local && locals.iter().all(|it| it.term != part)
            };
            let is_type =
                ty != PROP && self.terms.as_binder(ty).is_none() && self.terms.loose(ty) == 0;
            let is_new = !candidates.contains(&ty) && candidates.len() < limits::CANDIDATE_TYPES;
            if is_type && is_new && !self.terms.has_meta(ty) && !self.terms.any(ty, is_unseen) {
                candidates.push(ty);
            }
        }
        candidates
    }

    /// Goes through the values for the variables after those that are `chosen`.
    fn search(&mut self, search: &mut Search, chosen: &mut Items, doubt: usize) {
        let position = chosen.len();
        let Some(&Variable { meta, .. }) = search.variables.get(position) else {
            if doubt < search.least {
                (search.least, search.found) = (doubt, Vec::new());
            }
            return search.found.push(chosen.clone());
        };
        for ty in search.candidates[position].clone() {
            search.tried += 1;
            if search.tried > limits::READINGS {
                return;
            }
            let start = self.snapshot();
            let fits = self.unify(meta, ty);
            let tests = search.tests[position].iter();
            let more = tests.map(|&test| self.doubt(test)).sum::<Option<usize>>().filter(|_| fits);
            if let Some(doubt) = more.map(|more| doubt + more).filter(|&it| it <= search.least) {
                chosen.push(ty);
                self.search(search, chosen, doubt);
                chosen.pop();
            }
            self.restore(start);
        }
    }

    /// How much a constraint counts against the types chosen. `None` if it rules them out.
    fn doubt(&mut self, constraint: Obligation) -> Option<usize> {
        let (is_met, class) = (self.is_met(constraint), self.instantiate(constraint.class));
        match *self.terms.owned_items(class) {
            [sym::HAS_CAST, from, to] => (from != to && is_met == Some(true)).then_some(0),
            // `ℂ` is ordered only where a file asks for it.
            [head, sym::COMPLEX]
                if matches!(self.terms.text(head), constants::LT | constants::LE) =>
            {
                Some(COMPLEX_ORDER)
            }
            _ => Some(if is_met == Some(false) { NO_INSTANCE } else { 0 }),
        }
    }

    /// `term` with the unknown type for each metavariable.
    pub(super) fn without_metas(&mut self, term: Term) -> Term {
        let term = self.instantiate(term);
        if !self.terms.has_meta(term) {
            return term;
        }
        self.replace(term, &mut |this, atom| this.meta_index(atom).map(|_| sym::UNKNOWN))
    }

    /// `term` without metavariables. It is an error if Lean cannot infer them either.
    pub(super) fn finished(&mut self, term: Term, span: Span) -> Outcome<Term> {
        let term = self.instantiate(term);
        self.within_limits(span)?;
        let may_be_open = self.is_printed()
            || self.doubts_signatures()
            || self.log.is_partial && self.dialect != super::Dialect::Rule;
        if self.terms.has_meta(term) && !may_be_open {
            let fault = Fault::new(span, "a type or an implicit argument here cannot be inferred");
            return Err(fault.hint("give each variable its type, as in `(n : ℕ)`"));
        }
        let term = self.without_metas(term);
        self.bounded(term, span).map(|()| term)
    }
}

/// The search for the best values of one group's variables.
struct Search<'s> {
    variables: &'s [Variable],
    candidates: Vec<Items>,
    /// For each variable, the constraints that its value completes.
    tests: &'s [Vec<Obligation>],
    found: Vec<Items>,
    /// The doubt of those found.
    least: usize,
    tried: usize,
}
