//! Fixed arguments, which no rule rewrites, and the skeleton that is left without the others.
//!
//! In `(+ ℤ a b)`, the type `ℤ` is fixed and the skeleton is `(+ ℤ _ _)`. The rule index looks
//! rules up by skeleton, and the e-graph uses skeletons as its operators.

use std::num::NonZeroU32;

use super::{Kind, Term, Terms};
use crate::term::sym;

impl Terms {
    /// The number of argument positions that can be declared fixed.
    pub const FIXABLE: usize = 31;

    /// Declares that argument `position` (from 0) of the atom `head` is never rewritten.
    pub fn fix(&mut self, head: Term, position: usize) {
        if position < Self::FIXABLE {
            self.fixes.push((head, self.node(head).extra));
            self.nodes[head.index()].extra |= 2 << position;
        }
    }

    /// Whether item `index` of a list with this head is never rewritten. The head itself never is.
    pub fn is_fixed(&self, head: Term, index: usize) -> bool {
        index == 0 || (index <= Self::FIXABLE && (self.node(head).extra >> index) & 1 == 1)
    }

    /// The term with a hole for each item that can be rewritten: its operator, types included.
    /// Terms that are the [`same`](Terms::same) in their fixed items have one skeleton.
    pub fn skeleton(&mut self, term: Term) -> Term {
        let node = self.node(term);
        if node.kind != Kind::List {
            return term;
        }
        if let Some(known) = NonZeroU32::new(node.extra) {
            return Term(known);
        }
        let mut items = self.owned_items(term);
        let head = items[0];
        for (index, item) in items.iter_mut().enumerate() {
            let is_name = index == 1 && matches!(head, sym::LAMBDA | sym::FORALL);
            let stays = self.is_fixed(head, index) && !is_name;
            *item = if stays { self.canonical(*item) } else { sym::HOLE };
        }
        let skeleton = self.list(&items);
        self.nodes[term.index()].extra = skeleton.0.get();
        self.with_skeleton.push(term);
        skeleton
    }
}
