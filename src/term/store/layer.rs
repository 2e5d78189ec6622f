//! What one declaration adds to a store, in a form that can be replayed on a copy of that store.

use super::{IS_ITEM, Kind, Mark, Term, TermData, Terms, widen};

/// The tails of a store's arrays, from some mark on.
#[derive(Debug)]
pub(in crate::term) struct Layer {
    nodes: Vec<TermData>,
    items: Vec<Term>,
    text: String,
    /// Each atom that had an argument fixed, with its new mask of fixed items.
    fixes: Vec<(Term, u32)>,
}

impl Terms {
    /// What was added since `mark`, if anything.
    pub(in crate::term) fn layer_since(&self, mark: Mark) -> Option<Layer> {
        let fixed = self.fixes[mark.fixes..].iter();
        let fixes: Vec<_> = fixed.map(|&(atom, _)| (atom, self.node(atom).extra)).collect();
        let mut nodes = self.nodes[mark.nodes..].to_vec();
        // A cached skeleton may lie outside the layer.
        nodes.iter_mut().filter(|node| node.kind == Kind::List).for_each(|list| list.extra = 0);
        let items = self.items[mark.items..].to_vec();
        let text = self.text[mark.text..].to_owned();
        let is_empty = nodes.is_empty() && fixes.is_empty();
        (!is_empty).then_some(Layer { nodes, items, text, fixes })
    }

    /// Appends `layer`. The store must be in the state that the layer was taken from.
    pub(in crate::term) fn add_layer(&mut self, layer: &Layer) {
        self.items.extend_from_slice(&layer.items);
        self.text.push_str(&layer.text);
        for node in &layer.nodes {
            self.push(node.clone());
        }
        for item in &layer.items {
            self.nodes[item.index()].flags |= IS_ITEM;
        }
        for &(atom, fixed) in &layer.fixes {
            self.fixes.push((atom, std::mem::replace(&mut self.nodes[atom.index()].extra, fixed)));
        }
    }

    /// Forgets all that was added since `mark`, which need not be the latest.
    pub(in crate::term) fn truncate(&mut self, mark: Mark) {
        for (atom, fixed) in self.fixes.drain(mark.fixes..).rev() {
            self.nodes[atom.index()].extra = fixed;
        }
        self.with_skeleton.drain(..).for_each(|list| self.nodes[list.index()].extra = 0);
        for index in mark.nodes..self.stable_count {
            let hash = widen(self.nodes[index].hash);
            if let Ok(entry) = self.stable.find_entry(hash, |term| term.index() == index) {
                entry.remove();
            }
        }
        self.stable_count = mark.nodes;
        self.stable_skeletons = 0;
        self.roll_back(mark);
    }

    /// Rebuilds the hash table of a store that has just been deserialized.
    pub(in crate::term) fn rehash(&mut self) {
        let hash = |term: &Term| widen(self.nodes[term.index()].hash);
        self.stable.reserve(self.nodes.len(), hash);
        for term in (0..self.nodes.len()).map(Term::from_index) {
            self.stable.insert_unique(hash(&term), term, hash);
        }
        self.stable_count = self.nodes.len();
    }
}
