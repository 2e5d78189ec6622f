//! Forgets a goal's terms when the goal is done, so that a worker's memory does not grow.

use rustc_hash::FxHashMap;

use super::{Term, Terms, widen};
use crate::limits;

/// A state of the store to roll back to.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Mark {
    pub(super) nodes: usize,
    pub(super) items: usize,
    pub(super) text: usize,
    pub(super) fixes: usize,
}

impl Terms {
    /// Roughly the bytes that the terms take.
    pub fn footprint(&self) -> usize {
        size_of_val(&self.nodes[..]) + size_of_val(&self.items[..]) + self.text.len()
    }

    /// Whether work that keeps making terms has to stop.
    pub fn is_full(&self) -> bool {
        self.footprint() > limits::STORE_BYTES
    }

    /// Returns the current state. Every term so far survives a [`Terms::roll_back`] to it.
    pub fn mark(&mut self) -> Mark {
        self.stable_skeletons = self.with_skeleton.len();
        let hash = |term: &Term| widen(self.nodes[term.index()].hash);
        self.stable.reserve(self.recent.len(), hash);
        for term in std::mem::take(&mut self.recent) {
            self.stable.insert_unique(hash(&term), term, hash);
        }
        self.stable_count = self.nodes.len();
        Mark {
            nodes: self.nodes.len(),
            items: self.items.len(),
            text: self.text.len(),
            fixes: self.fixes.len(),
        }
    }

    /// Forgets the terms made since `mark`, which must be the latest mark.
    pub fn roll_back(&mut self, mark: Mark) {
        debug_assert_eq!(
            mark.nodes, self.stable_count,
            "only the latest mark can be rolled back to"
        );
        // A list that stays must forget a skeleton that goes.
        let is_lost = |term: &mut Term| {
            let node = &mut self.nodes[term.index()];
            let is_lost = term.index() >= mark.nodes || node.extra as usize > mark.nodes;
            if is_lost {
                node.extra = 0;
            }
            is_lost
        };
        self.with_skeleton.extract_if(self.stable_skeletons.., is_lost).for_each(drop);
        self.stable_skeletons = self.with_skeleton.len();
        // Clearing takes time in proportion to the table's capacity, so shrink it after a huge
        // goal.
        let room = (4 * self.recent.len()).max(1 << 10);
        self.recent.clear();
        self.recent.shrink_to(room, |_| 0);
        self.nodes.truncate(mark.nodes);
        self.items.truncate(mark.items);
        self.text.truncate(mark.text);
        self.canonical = FxHashMap::default();
    }
}
