//! Counts the goals of a run in which nothing was understood, and remembers the first few.
//!
//! Whether a goal is understood is known only once a worker has parsed it, which may happen deep
//! inside any command. So each goal carries an [`OpaqueCounter`] that leads back to the run's total.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, PoisonError};

use crate::term::{Term, Terms, sym};
use crate::theory::Goal;

/// The most goals whose names are remembered.
const MAX_NAMES: usize = 3;

/// The goals of a run in which nothing was understood.
#[derive(Clone, Debug, Default)]
pub(crate) struct OpaqueGoals {
    pub count: usize,
    /// The ids of the first goals, by their position in the run. Workers report in any order.
    pub first: BTreeMap<usize, String>,
}

/// Adds one goal to [`OpaqueGoals`], at most once, although the goal may be parsed several times.
#[derive(Debug)]
pub(super) struct OpaqueCounter {
    total: Arc<Mutex<OpaqueGoals>>,
    position: usize,
    is_counted: AtomicBool,
}

impl OpaqueCounter {
    pub fn new(total: Arc<Mutex<OpaqueGoals>>, position: usize) -> Self {
        Self { total, position, is_counted: AtomicBool::new(false) }
    }

    pub fn count_if_opaque(&self, terms: &Terms, goal: &Goal) {
        if !is_wholly_opaque(terms, goal) || self.is_counted.swap(true, Ordering::Relaxed) {
            return;
        }
        let mut total = self.total.lock().unwrap_or_else(PoisonError::into_inner);
        total.count += 1;
        total.first.insert(self.position, goal.id.clone());
        if total.first.len() > MAX_NAMES {
            total.first.pop_last();
        }
    }
}

/// Whether no rule could apply to a goal, because each of its propositions is opaque, apart from
/// connectives and quantifiers.
fn is_wholly_opaque(terms: &Terms, goal: &Goal) -> bool {
    fn is_opaque(terms: &Terms, term: Term) -> bool {
        use sym::*;
        match terms.head(term) {
            AND | OR | IFF | NOT | ARROW | FORALL | EXISTS | LAMBDA => {
                let mut operands =
                    terms.operands(term).filter(|&(_, it)| !terms.items(it).is_empty());
                operands.all(|(_, operand)| is_opaque(terms, operand))
            }
            EQ | NE | LT | LE | GT | GE => terms.items(term).get(1) == Some(&UNKNOWN),
            _ => terms.is_opaque(term),
        }
    }
    let mut parts = goal.hyps.iter().map(|hyp| hyp.proposition).chain([goal.term]);
    terms.has_opaque(goal.term) && parts.all(|it| is_opaque(terms, it) && terms.casts(it) == 0)
}
