//! Cuts a flat proof's detours and sorts its steps into the four passes.
//!
//! Both come down to exchanging neighbouring steps. Two steps commute if they work at separate
//! positions. They also commute if one works inside a subterm that the other only *carries* along,
//! as the value of a variable of its lemma. For example, with `a ⇒ b` as the inner step:
//!
//! ```text
//! ↑a + ↑c  ⇒  ↑(a + c)  ⇒  ↑(b + c)      becomes      ↑a + ↑c  ⇒  ↑b + ↑c  ⇒  ↑(b + c)
//! ```
//!
//! The inner step gets a new path, and the outer step gets new terms. The sort is an insertion
//! sort, in which a step moves back only for as long as it commutes.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::flatten::UnionStep;
use crate::proof::{Pass, RewriteStep, Rule};
use crate::term::{BODY, Kind, Path, Term, Terms};
use crate::theory::{Lemma, LemmaId, Theory};

/// For each variable that occurs once on each side of a lemma, its paths on the left and the right.
type CarriedVariables = Vec<(Path, Path)>;

/// How many comparisons of two steps cutting may take, and how many sorting may take. A longer
/// proof stays valid, but keeps some of its detours and some steps out of order.
const BUDGET: usize = 100_000_000;

struct Sorter<'s> {
    terms: &'s mut Terms,
    theory: &'s Theory,
    carried_variables: FxHashMap<LemmaId, CarriedVariables>,
    budget: usize,
}

/// The same proof, without steps that undo each other, and as near to the passes' order as it can
/// be.
pub(super) fn reorder(terms: &mut Terms, theory: &Theory, steps: Vec<UnionStep>) -> Vec<UnionStep> {
    let mut sorter =
        Sorter { terms, theory, carried_variables: FxHashMap::default(), budget: BUDGET };
    let mut direct = Vec::with_capacity(steps.len());
    for next in steps {
        direct.push(next);
        sorter.cancel_last(&mut direct);
    }
    sorter.budget = BUDGET;
    let mut sorted = Vec::with_capacity(direct.len());
    for next in direct {
        sorted.push(next);
        sorter.place_last(&mut sorted);
    }
    sorted
}

impl Sorter<'_> {
    /// Drops the last step together with an earlier one that it undoes.
    fn cancel_last(&mut self, steps: &mut Vec<UnionStep>) {
        let Some((last, earlier)) = steps.split_last() else { return };
        let opposes = |other: &UnionStep| match last.step.rule {
            Rule::Numeral => {
                other.step.before == last.step.after && other.step.after == last.step.before
            }
            rule => other.step.rule == rule && other.step.reverse != last.step.reverse,
        };
        self.budget = self.budget.saturating_sub(earlier.len());
        let Some(first) = earlier.iter().take(self.budget).position(opposes) else { return };
        let mut path = last.step.path.clone();
        for index in (first..earlier.len()).rev() {
            if earlier[index].step.path == path && opposes(&earlier[index]) {
                self.move_last_to(steps, index + 1);
                let there = &steps[index].step;
                let back = &steps[index + 1].step;
                if self.terms.same(there.before, back.after) {
                    steps.drain(index..index + 2);
                }
                return;
            }
            if !self.trace_back(&earlier[index].step, &mut path) {
                return;
            }
        }
    }

    /// Moves the last step before the steps of later passes. Within pass 2, which works from the
    /// leaves up, it also moves before the steps that are above it in the term.
    fn place_last(&mut self, steps: &mut [UnionStep]) {
        let Some((last, earlier)) = steps.split_last() else { return };
        let pass = last.step.pass;
        let mut path = last.step.path.clone();
        let mut place = earlier.len();
        for (index, UnionStep { step, .. }) in earlier.iter().enumerate().rev() {
            let is_above = path.len() > step.path.len() && path.starts_with(&step.path);
            let is_in_order = step.pass < pass || (step.pass == pass && pass != Pass::Move);
            if is_in_order || !self.trace_back(step, &mut path) {
                break;
            }
            if step.pass > pass || is_above {
                place = index;
            }
        }
        self.move_last_to(steps, place);
    }

    /// Turns `path`, a position in the term after `step`, into the position of the same subterm
    /// before `step`. Returns false if a step at that position does not commute with `step`.
    fn trace_back(&mut self, step: &RewriteStep, path: &mut Path) -> bool {
        self.budget = self.budget.saturating_sub(1);
        if self.budget == 0 || self.terms.is_full() || step.path.starts_with(path) {
            return false;
        }
        let Some(inside) = path.strip_prefix(&step.path[..]) else { return true };
        let Some(source) = self.carried(step, inside) else { return false };
        path.truncate(step.path.len());
        path.extend_from_slice(&source);
        true
    }

    /// The position in `step.before` of what stands at `inside` in `step.after`, if it is carried.
    fn carried(&mut self, step: &RewriteStep, inside: &[u32]) -> Option<Path> {
        let Rule::Lemma(lemma) = step.rule else { return None };
        let carried_variables = self
            .carried_variables
            .entry(lemma)
            .or_insert_with(|| carried_variables(self.terms, self.theory.lemma(lemma)));
        carried_variables.iter().find_map(|(left, right)| {
            let (from, to) = if step.reverse { (right, left) } else { (left, right) };
            let rest = inside.strip_prefix(&to[..])?;
            let carried = self.terms.at(step.before, from)?;
            (Some(carried) == self.terms.at(step.after, to))
                .then(|| from.iter().chain(rest).copied().collect())
        })
    }

    /// Moves the last step back to `place`. [`Sorter::trace_back`] must have let it pass each step
    /// on the way.
    fn move_last_to(&mut self, steps: &mut [UnionStep], place: usize) {
        for index in (place..steps.len() - 1).rev() {
            let [UnionStep { step: outer, .. }, UnionStep { step: inner, .. }] =
                &mut steps[index..index + 2]
            else {
                return;
            };
            if let Some(inside) = inner.path.strip_prefix(&outer.path[..]) {
                let Some(source) = self.carried(outer, inside) else { return };
                outer.before = self.terms.replace(outer.before, &source, inner.after);
                outer.after = self.terms.replace(outer.after, inside, inner.after);
                inner.path = outer.path.iter().chain(&source).copied().collect();
            }
            steps.swap(index, index + 1);
        }
    }
}

fn carried_variables(terms: &Terms, lemma: &Lemma) -> CarriedVariables {
    let [left, right] = [lemma.lhs, lemma.rhs].map(|side| {
        let mut found = vec![Occurrences::new(); lemma.vars.len()];
        occurrences(terms, side, Some(Path::new()), &mut found);
        found
    });
    let slot = |(left, right): (Occurrences, Occurrences)| match (&left[..], &right[..]) {
        ([Some((left, left_arity))], [Some((right, right_arity))]) => {
            // Where one side has `?f` and the other `?f x`, the slot is the body of the `λ`.
            let body = |path: &Path, missing| {
                path.iter().copied().chain(std::iter::repeat_n(BODY as u32, missing)).collect()
            };
            Some((
                body(left, right_arity.saturating_sub(*left_arity)),
                body(right, left_arity.saturating_sub(*right_arity)),
            ))
        }
        _ => None,
    };
    left.into_iter().zip(right).filter_map(slot).collect()
}

/// The paths at which a variable occurs, each with the number of its arguments there. `None` stands
/// for an occurrence that cannot carry a step, such as one in a type.
type Occurrences = SmallVec<[Option<(Path, usize)>; 1]>;

/// Adds the occurrences in `pattern`, which stands at `path`, to `found`, by the variable's number.
fn occurrences(terms: &Terms, pattern: Term, path: Option<Path>, found: &mut [Occurrences]) {
    let head = terms.head(pattern);
    let items = terms.items(pattern);
    let arguments = terms.arguments(pattern);
    let mut is_applied_variable = false;
    if let Kind::Meta(index) = terms.kind(head) {
        is_applied_variable = true;
        let has_only_bound_arguments =
            arguments.iter().all(|&it| matches!(terms.kind(it), Kind::Var(_)));
        let path = path.clone().filter(|_| has_only_bound_arguments);
        found[index as usize].push(path.map(|path| (path, arguments.len())));
    }
    for (index, &item) in items.iter().enumerate().skip(1) {
        if terms.has_meta(item) {
            let can_carry = !terms.is_fixed(head, index) && !is_applied_variable;
            let mut path = path.clone().filter(|_| can_carry);
            if let Some(path) = &mut path {
                path.push(index as u32);
            }
            occurrences(terms, item, path, found);
        }
    }
}
