//! A hash of a goal that ignores names, and the order of its context.
//!
//! Variables are numbered in an order that the goal's shape gives, and the goal is then spelled
//! out in full with those numbers. An unlucky order can only keep two equal goals apart: equal
//! spellings always mean equal goals.

use std::fmt;
use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use sha2::{Digest, Sha256};

use crate::term::{Kind, Term, Terms};
use crate::theory::Goal;

/// Rounds in which variables are told apart by the facts that they occur in.
const ROUNDS: usize = 4;

/// The first 128 bits of a SHA-256.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Fingerprint([u8; 16]);

impl fmt::Display for Fingerprint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:032x}", u128::from_be_bytes(self.0))
    }
}

/// One part of a goal: its spelling without its variables, and those in order of occurrence.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Part {
    shape: Vec<u8>,
    variables: Vec<usize>,
}

impl Part {
    fn new(terms: &mut Terms, positions: &FxHashMap<Term, usize>, tag: u8, all: &[Term]) -> Self {
        let mut part = Self { shape: vec![tag], variables: Vec::new() };
        for &term in all {
            let term = terms.canonical(term);
            part.spell(terms, positions, term);
        }
        part
    }

    /// A hash of the shape, and of which occurrences are of one variable.
    fn outline(&self) -> u64 {
        let mut first = FxHashMap::default();
        let occurrences = self.variables.iter().enumerate();
        let pattern: Vec<usize> =
            occurrences.map(|(at, it)| *first.entry(it).or_insert(at)).collect();
        FxBuildHasher.hash_one((&self.shape, pattern))
    }

    /// No spelling is the start of another.
    fn spell(&mut self, terms: &Terms, positions: &FxHashMap<Term, usize>, term: Term) {
        if let Some(&position) = positions.get(&term) {
            self.variables.push(position);
            return self.shape.push(b'x');
        }
        let (text, items) = (terms.text(term), terms.items(term));
        let (tag, number) = match terms.kind(term) {
            Kind::List => (b'(', items.len() as u32),
            Kind::Var(index) => (b'b', index),
            Kind::Digits => (b'#', text.len() as u32),
            Kind::Const => (b'c', text.len() as u32),
            Kind::Local | Kind::Meta(_) => (b'?', text.len() as u32),
        };
        self.shape.push(tag);
        self.shape.extend(number.to_le_bytes().into_iter().chain(text.bytes()));
        items.iter().for_each(|&item| self.spell(terms, positions, item));
    }
}

impl Fingerprint {
    fn of(hasher: Sha256) -> Self {
        let digest = hasher.finalize();
        Self(std::array::from_fn(|index| digest[index]))
    }

    pub(super) fn of_text(text: &str) -> Self {
        Self::of(Sha256::new().chain_update("text").chain_update(text))
    }

    pub(super) fn of_goal(terms: &mut Terms, goal: &Goal) -> Self {
        let positions = goal.vars.iter().enumerate().map(|(at, &(var, _))| (var, at)).collect();
        let mut part = |tag, all: &[Term]| Part::new(terms, &positions, tag, all);
        let mut parts = vec![part(b'A', &[goal.term])];
        parts.extend(goal.from.map(|from| part(b'F', &[from])));
        // After the colon, an instance and a variable that is not used are premises like any other.
        let hyps = goal.hyps.iter().map(|hyp| hyp.proposition);
        let types = goal.vars.iter().map(|&(_, ty)| ty).chain(goal.instances.iter().copied());
        parts.extend(hyps.chain(types).map(|premise| part(b'H', &[premise])));
        let used: FxHashSet<usize> = parts.iter().flat_map(|it| it.variables.clone()).collect();
        parts.extend(used.iter().map(|&at| part(b'V', &<[Term; 2]>::from(goal.vars[at]))));
        // The target sorts first by its tag. A hypothesis that is repeated counts once.
        parts.sort_unstable();
        parts.dedup();
        let numbers = numbering(&parts, goal.vars.len(), &used);
        for part in &mut parts {
            part.variables.iter_mut().for_each(|variable| *variable = numbers[*variable]);
        }
        parts.sort_unstable();
        let mut hasher = Sha256::new().chain_update("goal");
        for Part { shape, variables } in parts {
            hasher.update(shape);
            variables.iter().for_each(|&number| hasher.update((number as u32).to_le_bytes()));
        }
        Self::of(hasher)
    }
}

/// A number for each of `count` variables that is `used`. Those of the first part, the target, come first.
fn numbering(parts: &[Part], count: usize, used: &FxHashSet<usize>) -> Vec<usize> {
    /// Variables that are singled out one at a time, each with a refinement of its own.
    const SINGLED_OUT: usize = 32;
    let shapes: Vec<u64> = parts.iter().map(Part::outline).collect();
    let (mut numbers, mut next) = (vec![None; count], 0..);
    for &variable in &parts[0].variables {
        numbers[variable] = numbers[variable].or_else(|| next.next());
    }
    for round in 1.. {
        let is_left = |it: &usize| numbers[*it].is_none() && used.contains(it);
        let mut left: Vec<usize> = (0..count).filter(is_left).collect();
        if left.is_empty() {
            break;
        }
        let colours = colours(parts, &shapes, &numbers);
        left.sort_by_key(|&variable| colours[variable]);
        // Of variables that nothing tells apart, any may be first, but the choice marks the others.
        let tie = left.windows(2).position(|pair| colours[pair[0]] == colours[pair[1]]);
        let settled = tie.filter(|_| round <= SINGLED_OUT).map_or(left.len(), |at| at + 1);
        left[..settled].iter().for_each(|&variable| numbers[variable] = next.next());
    }
    numbers.into_iter().map(Option::unwrap_or_default).collect()
}

/// For each variable, a hash of where it occurs, and beside what.
fn colours(parts: &[Part], shapes: &[u64], numbers: &[Option<usize>]) -> Vec<u64> {
    let mut colours: Vec<u64> = numbers.iter().map(|it| FxBuildHasher.hash_one(it)).collect();
    for _ in 0..ROUNDS {
        let mut seen: Vec<Vec<(u64, usize)>> = vec![Vec::new(); numbers.len()];
        for (part, shape) in parts.iter().zip(shapes) {
            let others: Vec<u64> = part.variables.iter().map(|&it| colours[it]).collect();
            let whole = FxBuildHasher.hash_one((shape, others));
            part.variables.iter().enumerate().for_each(|(at, &it)| seen[it].push((whole, at)));
        }
        for (colour, mut places) in colours.iter_mut().zip(seen) {
            places.sort_unstable();
            *colour = FxBuildHasher.hash_one((*colour, places));
        }
    }
    colours
}
