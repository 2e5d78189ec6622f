//! Cuts a flat proof's detours and sorts its steps into the four passes.
//!
//! Both come down to exchanging neighbours. Two steps commute where their positions are apart, or
//! where one works inside a term that the other's lemma only carries along as a variable.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::flatten::Move;
use crate::proof::{Pass, RewriteStep, Rule};
use crate::term::{BODY, Kind, Path, Term, Terms};
use crate::theory::{Lemma, LemmaId, Theory};

/// Where a lemma's variables stand on its left and its right, for those that occur once on each.
type Slots = Vec<(Path, Path)>;

/// Comparisons of two steps that cutting, and then sorting, may take. A longer proof stays valid,
/// but keeps some of its detours and its disorder.
const BUDGET: usize = 100_000_000;

struct Sorter<'s> {
    terms: &'s mut Terms,
    theory: &'s Theory,
    slots: FxHashMap<LemmaId, Slots>,
    budget: usize,
}

pub(super) fn reorder(terms: &mut Terms, theory: &Theory, moves: Vec<Move>) -> Vec<Move> {
    let mut sorter = Sorter { terms, theory, slots: FxHashMap::default(), budget: BUDGET };
    let mut direct = Vec::with_capacity(moves.len());
    for next in moves {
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
    fn cancel_last(&mut self, moves: &mut Vec<Move>) {
        let Some((last, earlier)) = moves.split_last() else { return };
        let opposes = |other: &Move| match last.step.rule {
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
                self.move_last_to(moves, index + 1);
                let (there, back) = (&moves[index].step, &moves[index + 1].step);
                if self.terms.same(there.before, back.after) {
                    moves.drain(index..index + 2);
                }
                return;
            }
            if !self.trace_back(&earlier[index].step, &mut path) {
                return;
            }
        }
    }

    /// Moves the last step before those of later passes and, in pass 2, before those above it.
    fn place_last(&mut self, moves: &mut [Move]) {
        let Some((last, earlier)) = moves.split_last() else { return };
        let (pass, mut path, mut place) = (last.step.pass, last.step.path.clone(), earlier.len());
        for (index, Move { step, .. }) in earlier.iter().enumerate().rev() {
            let is_above = path.len() > step.path.len() && path.starts_with(&step.path);
            if step.pass < pass
                || step.pass == pass && pass != Pass::Move
                || !self.trace_back(step, &mut path)
            {
                break;
            }
            if step.pass > pass || is_above {
                place = index;
            }
        }
        self.move_last_to(moves, place);
    }

    /// Turns a position after `step` into the same position before it. False where a step at that
    /// position does not commute with `step`.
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
        let slots =
            self.slots.entry(lemma).or_insert_with(|| slots(self.terms, self.theory.lemma(lemma)));
        slots.iter().find_map(|(left, right)| {
            let (from, to) = if step.reverse { (right, left) } else { (left, right) };
            let rest = inside.strip_prefix(&to[..])?;
            let carried = self.terms.at(step.before, from)?;
            (Some(carried) == self.terms.at(step.after, to))
                .then(|| from.iter().chain(rest).copied().collect())
        })
    }

    /// Exchanges the last step with its predecessors, which `trace_back` has let it pass.
    fn move_last_to(&mut self, moves: &mut [Move], place: usize) {
        for index in (place..moves.len() - 1).rev() {
            let [Move { step: outer, .. }, Move { step: inner, .. }] = &mut moves[index..index + 2]
            else {
                return;
            };
            if let Some(inside) = inner.path.strip_prefix(&outer.path[..]) {
                let Some(source) = self.carried(outer, inside) else { return };
                outer.before = self.terms.replace(outer.before, &source, inner.after);
                outer.after = self.terms.replace(outer.after, inside, inner.after);
                inner.path = outer.path.iter().chain(&source).copied().collect();
            }
            moves.swap(index, index + 1);
        }
    }
}

fn slots(terms: &Terms, lemma: &Lemma) -> Slots {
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

/// A variable's positions, each with its number of arguments; `None` for one in a fixed argument.
type Occurrences = SmallVec<[Option<(Path, usize)>; 1]>;

fn occurrences(terms: &Terms, pattern: Term, path: Option<Path>, found: &mut [Occurrences]) {
    let (head, items) = (terms.head(pattern), terms.items(pattern));
    let is_variable = |kind| matches!(kind, Kind::Meta(_));
    if let Kind::Meta(index) = terms.kind(head) {
        let is_plain = items.iter().skip(1).all(|&item| matches!(terms.kind(item), Kind::Var(_)));
        found[index as usize].push(
            path.clone().filter(|_| is_plain).map(|path| (path, items.len().saturating_sub(1))),
        );
    }
    for (index, &item) in
        items.iter().enumerate().skip(1).filter(|&(_, &item)| terms.has_meta(item))
    {
        let is_open = !terms.is_fixed(head, index) && !is_variable(terms.kind(head));
        let path = path
            .as_ref()
            .filter(|_| is_open)
            .map(|path| path.iter().copied().chain([index as u32]).collect());
        occurrences(terms, item, path, found);
    }
}
