//! What one declaration adds to a store, in a form that a copy of that store can take over.

use super::{IS_ITEM, Kind, Mark, Node, Term, Terms, widen};

#[derive(Debug)]
pub(in crate::term) struct Layer {
    nodes: Vec<Node>,
    items: Vec<Term>,
    text: String,
    /// Each atom that had an argument fixed, with all that are fixed now.
    fixes: Vec<(Term, u32)>,
}

impl Terms {
    /// What was added since `mark`, if anything.
    pub(in crate::term) fn layer_since(&self, mark: Mark) -> Option<Layer> {
        let fixed = self.fixes[mark.fixes..].iter();
        let fixes: Vec<_> = fixed.map(|&(atom, _)| (atom, self.node(atom).extra)).collect();
        let mut nodes = self.nodes[mark.nodes..].to_vec();
        nodes.iter_mut().filter(|node| node.kind == Kind::List).for_each(|list| list.extra = 0);
        let (items, text) = (self.items[mark.items..].to_vec(), self.text[mark.text..].to_owned());
        let is_empty = nodes.is_empty() && fixes.is_empty();
        (!is_empty).then_some(Layer { nodes, items, text, fixes })
    }

    /// Takes over `layer`. The store must be as it was where the layer starts.
    pub(in crate::term) fn add_layer(&mut self, layer: &Layer) {
        self.items.extend_from_slice(&layer.items);
        self.text.push_str(&layer.text);
        layer.nodes.iter().for_each(|node| _ = self.push(node.clone()));
        layer.items.iter().for_each(|item| self.nodes[item.index()].flags |= IS_ITEM);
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
        for index in mark.nodes..self.marked {
            let hash = widen(self.nodes[index].hash);
            _ = self
                .kept
                .find_entry(hash, |term| term.index() == index)
                .map(|entry| entry.remove());
        }
        (self.marked, self.settled) = (mark.nodes, 0);
        self.roll_back(mark);
    }

    /// Makes a store that was deserialized find its terms.
    pub(in crate::term) fn rehash(&mut self) {
        let hash = |term: &Term| widen(self.nodes[term.index()].hash);
        self.kept.reserve(self.nodes.len(), hash);
        for term in (0..self.nodes.len()).map(Term::from_index) {
            self.kept.insert_unique(hash(&term), term, hash);
        }
        self.marked = self.nodes.len();
    }
}
