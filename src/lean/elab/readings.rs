//! The readings of a printed proposition that hides some of its types.
//!
//! Lean prints `↑a / ↑b < 1` without saying where the casts lead. For `a b : ℕ` it may be `ℤ`, `ℚ`,
//! `ℝ` or another type, and the normal form depends on which.
//!
//! The proposition is elaborated once, with a metavariable for each hidden type. The casts and
//! instances that it needs become constraints: here a cast from `ℕ`, and instances of `Div` and
//! `LT`. A *reading* gives each hidden type a value. Of a list of likely types, those are taken
//! that meet the constraints best. The caller normalizes each reading, and refuses the goal if the
//! results differ.
//!
//! Hidden types that share no atomic proposition are independent, and are searched for in separate
//! [`Group`]s.

use super::meta::Marks;
use super::postpone::Obligation;
use super::{Elaborator, Note, Typed};
use crate::lean::fault::{Fault, Outcome, Span};
use crate::limits;
use crate::term::{Items, Kind, Term, constants, sym};
use crate::theory::signatures::Role;

const HAVE_LEAN_PRINT: &str = "have Lean print it with `set_option pp.coercions.types true` \
    (`pp.funBinderTypes` for a variable's, `pp.numericTypes` for a numeral's)";

/// The penalties for a choice of types: it orders `ℂ`, or it lacks an instance. Only the choices
/// with the least sum of penalties are read.
const COMPLEX_ORDER: usize = 1;
const NO_INSTANCE: usize = 2;

/// One type that the text does not show.
#[derive(Clone, Copy)]
struct HiddenType {
    meta: Term,
    /// Whether a cast leads to it, and not from it. `--assume-type` names only such types.
    is_target: bool,
    /// The local context where it occurs.
    innermost: Option<usize>,
    span: Span,
}

/// What to do about the types that a part of a printed goal hides.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum HiddenTypePolicy {
    /// Try the likely types, as in a hypothesis or the target.
    Guess,
    /// Leave them unknown, as in the type of a variable.
    #[default]
    LeaveUnknown,
}

/// The hidden types of one proposition.
#[derive(Default)]
pub struct HiddenTypes {
    variables: Vec<HiddenType>,
    /// The instances and casts that are needed at types with metavariables.
    pub constraints: Vec<Obligation>,
    /// Whether a hidden type was given the default of its numerals.
    pub has_defaults: bool,
    pub policy: HiddenTypePolicy,
}

/// The readings of a proposition, where the text leaves types open.
#[derive(Clone, Debug)]
pub(crate) struct Ambiguity<E = crate::error::Error> {
    /// Each reading, with the names of the types that it chose. The first is the one in the goal.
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
    variables: Vec<HiddenType>,
    /// Each has a value for each of `variables`. There is at least one.
    choices: Vec<Items>,
    /// Whether no guess was made: the user has named the types, or they stay unknown.
    is_sure: bool,
}

impl<'a> Elaborator<'a> {
    /// Makes the metavariable `ty` a hidden type, and gives what it is to be unified with: itself,
    /// or the unknown type where nothing may be guessed.
    pub(super) fn hide_type(&mut self, ty: Term, is_target: bool, span: Span) -> Term {
        if self.hidden.policy == HiddenTypePolicy::LeaveUnknown {
            return sym::UNKNOWN;
        }
        self.mark(ty, Marks::HIDDEN);
        self.hidden.variables.push(HiddenType {
            meta: ty,
            is_target,
            innermost: self.locals.innermost,
            span,
        });
        ty
    }

    /// Elaborates one `part` of a goal, and gives its first reading, with all readings if it is
    /// ambiguous.
    ///
    /// `read` elaborates the part, and says whether its hidden types may be guessed. The
    /// metavariables of earlier parts must all have values.
    pub(super) fn readings(
        &mut self,
        part: &str,
        span: Span,
        mut read: impl FnMut(&mut Self) -> Outcome<(Typed, HiddenTypePolicy)>,
    ) -> Outcome<(Typed, Option<Ambiguity<Fault>>)> {
        let value = self.retry_with_opaque(|this| {
            this.hidden = HiddenTypes::default();
            let start = this.snapshot();
            let (value, policy) = read(this)?;
            this.hidden.policy = policy;
            this.synthesize_all(start, span)?;
            this.check_second_instances(start).map(|()| value)
        })?;
        let groups = self.groups(value.term);
        debug_assert!(groups.iter().all(|group| !group.choices.is_empty()));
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
            return Err(Fault::new(place, cause).hint(self.ambiguity_hint()));
        }
        // The first reading comes last, so that its values stay.
        let mut readings = Vec::with_capacity(count);
        for number in (0..count).rev() {
            let start = self.snapshot();
            let label = self.assign_reading(&groups, number);
            readings.push((self.finish_term(value.term, span)?, label));
            if number > 0 {
                self.restore(start);
            }
        }
        readings.reverse();
        let value = Typed { term: readings[0].0, ty: self.instantiate(value.ty) };
        let cause =
            "ambiguous: the text does not say which type this is, and the result depends on it";
        let error = Fault::new(place, cause).hint(self.ambiguity_hint());
        let has_defaults = self.hidden.has_defaults;
        let ambiguity = Ambiguity { readings, error, has_defaults };
        if groups.iter().any(|group| !group.is_sure) {
            let each = if count > 1 { "each of " } else { "" };
            let labels = ambiguity.labels();
            self.log.note(Note::Assumed(format!(
                "{part} does not show all its types; it is read with {each}{labels}"
            )));
        }
        Ok((value, (count > 1 || has_defaults).then_some(ambiguity)))
    }

    /// What the user can do about a hidden type.
    fn ambiguity_hint(&self) -> String {
        match self.options.assumed_type {
            None => format!("name the type with `--assume-type`, or {HAVE_LEAN_PRINT}"),
            Some(_) => format!("`--assume-type` does not decide this type; {HAVE_LEAN_PRINT}"),
        }
    }

    /// Gives the hidden types their values in reading `number`, and names those values.
    ///
    /// The atomic propositions are normalized independently, so it is enough that each choice for a
    /// group occurs in some reading. Only a proof needs every combination of choices.
    fn assign_reading(&mut self, groups: &[Group], mut number: usize) -> String {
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
        let mut variables: Vec<HiddenType> = Vec::new();
        for variable in std::mem::take(&mut self.hidden.variables) {
            let meta = self.instantiate_head(variable.meta);
            if self.meta_index(meta).is_none() || variables.iter().any(|other| other.meta == meta) {
                continue;
            }
            if self.is_not_worth_guessing(meta) {
                self.unify(meta, sym::UNKNOWN);
            } else {
                variables.push(HiddenType { meta, ..variable });
            }
        }
        if variables.is_empty() {
            return Vec::new();
        }
        // For each variable, the index of the first one in its group.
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
        firsts.map(|first| self.best_choices(members(first).collect(), term)).collect()
    }

    /// Whether the hidden type `meta` is only that of an opaque term and of one cast beside it, as
    /// in `foo x < ↑n`. No choice of the type could remove that cast.
    fn is_not_worth_guessing(&mut self, meta: Term) -> bool {
        let classes: Vec<Term> = self.hidden.constraints.iter().map(|it| it.class).collect();
        let is_opaque = self.unassigned_marks(meta).is_some_and(|marks| marks.has(Marks::OPAQUE));
        let needs = |class: &Term| {
            let is_order =
                matches!(self.terms.text(self.terms.head(*class)), constants::LE | constants::LT);
            !is_order && self.metas_in(*class).contains(&meta)
        };
        is_opaque && classes.into_iter().filter(needs).count() <= 1
    }

    /// Finds the best values for `variables`: with the type of `--assume-type` if that fits, or
    /// else among the likely types. If none fit, or there are too many, the types are unknown.
    fn best_choices(&mut self, variables: Vec<HiddenType>, term: Term) -> Group {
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
            let only = |(it, usual): (&HiddenType, &Items)| {
                if it.is_target { Items::from_slice(&[ty]) } else { usual.clone() }
            };
            variables.iter().zip(&usual).map(only).collect::<Vec<_>>()
        });
        let is_all_targets = variables.iter().all(|variable| variable.is_target);
        for (candidates, is_assumed) in
            assumed.map(|it| (it, true)).into_iter().chain([(usual, false)])
        {
            let mut search = ChoiceSearch {
                variables: &variables,
                candidates,
                tests: &tests,
                found: Vec::new(),
                least: usize::MAX,
                tried: 0,
            };
            self.search_choices(&mut search, &mut Items::new(), 0);
            let is_complete = search.tried <= limits::READINGS;
            // In `↑↑x` the two casts cannot both lead to the assumed type, but one of them can.
            let has_assumed_type = |choice: &Items| {
                let mut pairs = variables.iter().zip(choice);
                pairs.any(|(it, &ty)| it.is_target && Some(ty) == self.options.assumed_type)
            };
            if search.found.iter().any(has_assumed_type) {
                search.found.retain(|choice| has_assumed_type(choice));
            }
            if is_complete && !search.found.is_empty() {
                return Group {
                    choices: search.found,
                    variables,
                    is_sure: is_assumed && is_all_targets,
                };
            }
        }
        Group {
            choices: vec![Items::from_elem(sym::UNKNOWN, variables.len())],
            variables,
            is_sure: true,
        }
    }

    /// The types to try for `variable`: the usual number types, and those that the goal mentions.
    fn candidates(&mut self, variable: HiddenType, tests: &[Obligation], term: Term) -> Items {
        use sym::*;
        let mut candidates = Items::from_slice(&[INT, RAT, REAL, COMPLEX, NNREAL, ENNREAL]);
        // A cast into `ℕ` is rare, and one out of it is the commonest.
        candidates.insert(if variable.is_target { candidates.len() } else { 0 }, NAT);
        let locals: Vec<_> = self
            .in_local_context(variable.innermost, |this| this.locals.in_scope().copied().collect());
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

    /// Goes through the values for the variables after those that are `chosen`, depth first.
    /// `penalty` is that of the choices so far.
    fn search_choices(&mut self, search: &mut ChoiceSearch, chosen: &mut Items, penalty: usize) {
        let position = chosen.len();
        let Some(&HiddenType { meta, .. }) = search.variables.get(position) else {
            if penalty < search.least {
                search.least = penalty;
                search.found.clear();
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
            let more =
                tests.map(|&test| self.penalty(test)).sum::<Option<usize>>().filter(|_| fits);
            if let Some(total) = more.map(|more| penalty + more).filter(|&it| it <= search.least) {
                chosen.push(ty);
                self.search_choices(search, chosen, total);
                chosen.pop();
            }
            self.restore(start);
        }
    }

    /// How much a constraint counts against the types chosen. `None` if it rules them out.
    fn penalty(&mut self, constraint: Obligation) -> Option<usize> {
        let is_met = self.is_met(constraint);
        let class = self.instantiate(constraint.class);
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
        self.replace_atoms(term, &mut |this, atom| this.meta_index(atom).map(|_| sym::UNKNOWN))
    }

    /// `term` without metavariables. One that is unassigned is an error, unless Lean may have been
    /// able to infer it: then it becomes the unknown type.
    pub(super) fn finish_term(&mut self, term: Term, span: Span) -> Outcome<Term> {
        let term = self.instantiate(term);
        self.within_limits(span)?;
        let may_be_open = self.is_printed()
            || self.signature_may_be_wrong()
            || self.log.lean_knows_more && self.dialect != super::Dialect::Rule;
        if self.terms.has_meta(term) && !may_be_open {
            let fault = Fault::new(span, "a type or an implicit argument here cannot be inferred");
            return Err(fault.hint("give each variable its type, as in `(n : ℕ)`"));
        }
        let term = self.without_metas(term);
        self.check_size(term, span).map(|()| term)
    }
}

/// The search for the best values of one group's variables.
struct ChoiceSearch<'s> {
    variables: &'s [HiddenType],
    /// For each variable, the types to try.
    candidates: Vec<Items>,
    /// For each variable, the constraints that its value completes.
    tests: &'s [Vec<Obligation>],
    /// The best choices so far.
    found: Vec<Items>,
    /// The penalty of each of those choices.
    least: usize,
    /// How many values have been tried.
    tried: usize,
}
