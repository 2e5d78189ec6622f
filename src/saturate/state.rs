//! What the rewrites of one goal tell the schedule, and the schedule them.
//!
//! `egg` gives a searcher or an applier nothing but the graph, so this state has to live in the
//! analysis. A stock `egg::Runner` ignores it.

use std::cell::Cell;
use std::collections::BTreeSet;

use egg::Id;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::term::Term;

/// What the rewrites have done. They write it, and the schedule reads it.
#[derive(Default)]
pub(super) struct Activity {
    /// The classes that were added or have changed since the schedule last emptied this list.
    pub changed: Vec<Id>,
    /// The number of e-nodes, without those that only explanations tell apart.
    pub nodes: usize,
    /// The number of matches that were instances of their rewrite, whether they added anything or
    /// not.
    pub applied: usize,
    /// Whether a rewrite was left out because its result is past the limits on terms.
    pub has_overgrown: bool,
    /// The number of e-nodes that searches have looked at. A searcher has only `&EGraph`.
    work: Cell<usize>,
}

impl Activity {
    /// Counts `nodes` more e-nodes as looked at.
    pub fn add_work(&self, nodes: usize) {
        self.work.update(|work| work + nodes);
    }

    pub fn work(&self) -> usize {
        self.work.get()
    }
}

/// What is known about the conditions of lemmas. [`conditions`](super::conditions) uses it.
#[derive(Default)]
pub(super) struct ConditionState {
    /// The goal's hypotheses.
    pub hyps: Vec<Term>,
    /// The positions of the hypotheses that have met a condition.
    pub used_hyps: BTreeSet<usize>,
    /// For each condition that has been added to the graph, the hypotheses that may come to equal
    /// it.
    pub candidates: FxHashMap<Term, Vec<CandidateHypothesis>>,
    /// The conditions that matches have failed on since the schedule last emptied this list.
    pub open: Vec<Term>,
    /// Whether the schedule has an oracle. If so, a condition is added to the graph only once the
    /// oracle has failed on it.
    pub has_oracle: bool,
    /// The conditions that the oracle has proved.
    pub proved: FxHashSet<Term>,
}

/// A hypothesis that meets a condition as soon as the two share a class.
pub(super) struct CandidateHypothesis {
    /// Its position among the goal's hypotheses.
    pub position: usize,
    pub condition: Id,
    pub hypothesis: Id,
}
