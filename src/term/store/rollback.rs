//! Forgets a goal's terms when it is done.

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
    /// About the memory that the terms take, in bytes.
    pub fn footprint(&self) -> usize {
        size_of_val(&self.nodes[..]) + size_of_val(&self.items[..]) + self.text.len()
    }

    /// Whether work that keeps making terms has to stop.
    pub fn is_full(&self) -> bool {
        self.footprint() > limits::STORE_BYTES
    }

    /// Keeps every term so far through the next [`Terms::roll_back`].
    pub fn mark(&mut self) -> Mark {
        self.settled = self.with_skeleton.len();
        let hash = |term: &Term| widen(self.nodes[term.index()].hash);
        self.kept.reserve(self.recent.len(), hash);
        for term in std::mem::take(&mut self.recent) {
            self.kept.insert_unique(hash(&term), term, hash);
        }
        self.marked = self.nodes.len();
        let (items, text, fixes) = (self.items.len(), self.text.len(), self.fixes.len());
        Mark { nodes: self.marked, items, text, fixes }
    }

    /// Forgets the terms made since `mark`, which must be the latest mark.
    pub fn roll_back(&mut self, mark: Mark) {
        let is_lost = |term: &mut Term| {
            let node = &mut self.nodes[term.index()];
            let is_lost = term.index() >= mark.nodes || node.extra as usize > mark.nodes;
            node.extra *= u32::from(!is_lost);
            is_lost
        };
        self.with_skeleton.extract_if(self.settled.., is_lost).for_each(drop);
        self.settled = self.with_skeleton.len();
        // Clearing takes as long as the table is large, so one huge goal must not leave it so.
        let room = (4 * self.recent.len()).max(1 << 10);
        self.recent.clear();
        self.recent.shrink_to(room, |_| 0);
        self.nodes.truncate(mark.nodes);
        self.items.truncate(mark.items);
        self.text.truncate(mark.text);
        self.canonical = FxHashMap::default();
    }
}
