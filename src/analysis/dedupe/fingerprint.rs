//! A hash of a goal that ignores the names of its variables and the order of its hypotheses.
//!
//! The variables are numbered in an order that depends only on the shape of the goal, and the goal
//! is then hashed with those numbers in place of names. For `(a b c : ℕ) (g : c < b) (h : b < a) :
//! a ≠ 0`:
//!
//! 1. The variables of the target are numbered as they occur, so `a` is 0.
//! 2. Every other variable gets a *colour*, a hash of where it occurs and of the colours next to
//!    it. `b` stands beside variable 0 and `c` does not, so their colours differ. This is colour
//!    refinement, as used for graph isomorphism.
//! 3. The variables are numbered in the order of their colours.
//!
//! In a highly symmetric goal the colours may not settle the order. That can only keep two equal
//! goals apart. It never merges different goals, because the numbered goal is hashed in full.

use std::fmt;
use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use sha2::{Digest, Sha256};

use crate::term::{Kind, Term, Terms};
use crate::theory::Goal;

/// How often colours are passed on from each variable to its neighbours.
const REFINEMENT_ROUNDS: usize = 4;

// The tags of fragments. That of the target is the least, so the target sorts first.
const TARGET: u8 = b'A';
const FROM: u8 = b'F';
const PREMISE: u8 = b'H';
const VARIABLE: u8 = b'V';

/// The first 128 bits of a SHA-256.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Fingerprint([u8; 16]);

impl fmt::Display for Fingerprint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:032x}", u128::from_be_bytes(self.0))
    }
}

/// The target, a hypothesis or the type of a variable, with its variables taken out.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Fragment {
    /// A tag for its role in the goal, and then its terms with a placeholder for each variable.
    shape: Vec<u8>,
    /// The variables for those placeholders, in order.
    variables: Vec<usize>,
}

impl Fragment {
    fn new(terms: &mut Terms, positions: &FxHashMap<Term, usize>, tag: u8, all: &[Term]) -> Self {
        let mut part = Self { shape: vec![tag], variables: Vec::new() };
        for &term in all {
            let term = terms.canonical(term);
            part.spell(terms, positions, term);
        }
        part
    }

    /// A hash of the shape, and of which placeholders stand for the same variable.
    fn shape_hash(&self) -> u64 {
        let mut first = FxHashMap::default();
        let occurrences = self.variables.iter().enumerate();
        let pattern: Vec<usize> =
            occurrences.map(|(at, it)| *first.entry(it).or_insert(at)).collect();
        FxBuildHasher.hash_one((&self.shape, pattern))
    }

    /// Appends `term`. The encoding is prefix-free, so different terms never give the same bytes.
    fn spell(&mut self, terms: &Terms, positions: &FxHashMap<Term, usize>, term: Term) {
        if let Some(&position) = positions.get(&term) {
            self.variables.push(position);
            return self.shape.push(b'x');
        }
        let text = terms.text(term);
        let items = terms.items(term);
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

    /// The fingerprint of a goal that can be compared only by its text.
    pub(super) fn of_text(text: &str) -> Self {
        Self::of(Sha256::new().chain_update("text").chain_update(text))
    }

    pub(super) fn of_goal(terms: &mut Terms, goal: &Goal) -> Self {
        let positions = goal.vars.iter().enumerate().map(|(at, &(var, _))| (var, at)).collect();
        let mut part = |tag, all: &[Term]| Fragment::new(terms, &positions, tag, all);
        let mut parts = vec![part(TARGET, &[goal.term])];
        parts.extend(goal.from.map(|from| part(FROM, &[from])));
        // `[Field K] : P` is the same goal as `Field K → P`, so types and instances count as
        // premises.
        let hyps = goal.hyps.iter().map(|hyp| hyp.proposition);
        let types = goal.vars.iter().map(|&(_, ty)| ty).chain(goal.instances.iter().copied());
        parts.extend(hyps.chain(types).map(|premise| part(PREMISE, &[premise])));
        let used: FxHashSet<usize> = parts.iter().flat_map(|it| it.variables.clone()).collect();
        parts.extend(used.iter().map(|&at| part(VARIABLE, &<[Term; 2]>::from(goal.vars[at]))));
        // A hypothesis that is repeated counts once.
        parts.sort_unstable();
        parts.dedup();
        let numbers = numbering(&parts, goal.vars.len(), &used);
        for part in &mut parts {
            part.variables.iter_mut().for_each(|variable| *variable = numbers[*variable]);
        }
        parts.sort_unstable();
        let mut hasher = Sha256::new().chain_update("goal");
        for Fragment { shape, variables } in parts {
            hasher.update(shape);
            variables.iter().for_each(|&number| hasher.update((number as u32).to_le_bytes()));
        }
        Self::of(hasher)
    }
}

/// Assigns a number to each `used` variable among `count`. The first of `parts` must be the target.
fn numbering(parts: &[Fragment], count: usize, used: &FxHashSet<usize>) -> Vec<usize> {
    /// How many ties between colours are broken one at a time, with new colours after each.
    const MAX_TIE_BREAKS: usize = 32;
    debug_assert_eq!(parts[0].shape[0], TARGET);
    let shapes: Vec<u64> = parts.iter().map(Fragment::shape_hash).collect();
    let mut numbers = vec![None; count];
    let mut next = 0..;
    for &variable in &parts[0].variables {
        numbers[variable] = numbers[variable].or_else(|| next.next());
    }
    for round in 1.. {
        let is_unnumbered = |it: &usize| numbers[*it].is_none() && used.contains(it);
        let mut unnumbered: Vec<usize> = (0..count).filter(is_unnumbered).collect();
        if unnumbered.is_empty() {
            break;
        }
        let colours = colours(parts, &shapes, &numbers);
        unnumbered.sort_by_key(|&variable| colours[variable]);
        // At a tie, any variable may come first. That choice changes the colours of the others, so
        // they wait for the next round.
        let tie = unnumbered.windows(2).position(|pair| colours[pair[0]] == colours[pair[1]]);
        let settled = tie.filter(|_| round <= MAX_TIE_BREAKS).map_or(unnumbered.len(), |at| at + 1);
        unnumbered[..settled].iter().for_each(|&variable| numbers[variable] = next.next());
    }
    numbers.into_iter().map(Option::unwrap_or_default).collect()
}

/// For each variable, a hash of where it occurs and of the variables that it occurs with.
fn colours(parts: &[Fragment], shapes: &[u64], numbers: &[Option<usize>]) -> Vec<u64> {
    let mut colours: Vec<u64> = numbers.iter().map(|it| FxBuildHasher.hash_one(it)).collect();
    for _ in 0..REFINEMENT_ROUNDS {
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
