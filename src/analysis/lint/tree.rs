//! A discrimination tree: finds the patterns that may unify with a term, without trying them all.
//!
//! A pattern is stored as the sequence of its symbols, so `f ?x (g a)` is a path through `f`, `g`, `a`
//! and a wildcard. A lookup follows the term's own symbols. Where either side has a wildcard, it skips
//! a whole subterm of the other side.

use rustc_hash::FxHashMap;

use crate::term::{Kind, Term, Terms, sym};

/// A function with its number of arguments, or [`ANY`]. A term is the sequence of its symbols.
type Symbol = (Term, usize);

/// A variable, whether applied or not, or a binder, which η may turn into anything.
const ANY: Symbol = (sym::HOLE, 0);

/// Longer terms are told apart by this many symbols.
const SYMBOLS: usize = 64;

#[derive(Default)]
struct Branch {
    next: FxHashMap<Symbol, usize>,
    /// The numbers of the patterns that end here.
    patterns: Vec<usize>,
}

pub(super) struct DiscriminationTree(Vec<Branch>);

impl DiscriminationTree {
    /// The tree of these patterns, numbered from 0.
    pub fn new(terms: &Terms, patterns: impl Iterator<Item = Term>) -> Self {
        let mut branches = vec![Branch::default()];
        for (number, pattern) in patterns.enumerate() {
            let mut at = 0;
            for symbol in symbols(terms, pattern) {
                let new = branches.len();
                at = *branches[at].next.entry(symbol).or_insert(new);
                branches.extend((at == new).then(Branch::default));
            }
            branches[at].patterns.push(number);
        }
        Self(branches)
    }

    /// The numbers of the patterns that may unify with `term`, in order.
    pub fn find(&self, terms: &Terms, term: Term) -> Vec<usize> {
        let symbols = symbols(terms, term);
        // Each state is a branch, a place in `symbols`, and the subterms of the tree yet to skip.
        let mut states = vec![(0, 0, 0)];
        let mut found = Vec::new();
        while let Some((at, place, skip)) = states.pop() {
            let Branch { next, patterns } = &self.0[at];
            match symbols.get(place) {
                _ if skip > 0 => {
                    states.extend(
                        next.iter().map(|(&(_, arity), &to)| (to, place, skip - 1 + arity)),
                    );
                }
                None => found.extend(patterns),
                Some(&ANY) => states.push((at, place + 1, 1)),
                Some(symbol) => {
                    states.extend(next.get(symbol).map(|&to| (to, place + 1, 0)));
                    states
                        .extend(next.get(&ANY).map(|&to| (to, after_subterm(&symbols, place), 0)));
                }
            }
        }
        found.sort_unstable();
        found
    }
}

fn symbols(terms: &Terms, term: Term) -> Vec<Symbol> {
    let mut symbols = Vec::new();
    let mut todo = vec![term];
    while let Some(term) = todo.pop() {
        let head = terms.head(term);
        let arguments = terms.items(term).get(1..).unwrap_or_default();
        let is_open = matches!(terms.kind(head), Kind::Meta(_))
            || matches!(head, sym::LAMBDA | sym::FORALL | sym::ARROW);
        if is_open || symbols.len() >= SYMBOLS {
            symbols.push(ANY);
        } else {
            symbols.push((head, arguments.len()));
            // Operands come before types, as they tell lemmas apart sooner.
            todo.extend(arguments);
        }
    }
    symbols
}

/// The place after the subterm that starts at `place`.
fn after_subterm(symbols: &[Symbol], mut place: usize) -> usize {
    let mut open = 1;
    while open > 0 {
        open = open - 1 + symbols[place].1;
        place += 1;
    }
    place
}
