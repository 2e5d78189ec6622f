//! Positions in a term.

use smallvec::SmallVec;

use super::{BODY, Binder, Items, Term, Terms};

/// Item indices from the root down; the head of a list is item 0.
pub(crate) type Path = SmallVec<[u32; 8]>;

impl Terms {
    /// The subterm at `path`, if there is one.
    pub fn at(&self, term: Term, path: &[u32]) -> Option<Term> {
        path.iter().try_fold(term, |term, &index| self.items(term).get(index as usize).copied())
    }

    /// `term` with `new` at `path`. The path must exist.
    pub fn replace(&mut self, term: Term, path: &[u32], new: Term) -> Term {
        let Some((&index, rest)) = path.split_first() else { return new };
        let mut items = self.owned_items(term);
        items[index as usize] = self.replace(items[index as usize], rest, new);
        self.list(&items)
    }

    /// The binders whose bodies `path` enters, outermost first.
    pub fn binders_along(&self, mut term: Term, path: &[u32]) -> Vec<Binder> {
        let mut binders = Vec::new();
        for &index in path {
            binders.extend(self.as_binder(term).filter(|_| index as usize == BODY));
            let Some(&item) = self.items(term).get(index as usize) else { break };
            term = item;
        }
        binders
    }

    /// The items of `term` that can be rewritten, with their indices.
    pub fn operands(&self, term: Term) -> impl Iterator<Item = (usize, Term)> + '_ {
        let items = self.items(term);
        items.iter().copied().enumerate().filter(|&(index, _)| !self.is_fixed(items[0], index))
    }
    /// `term` with `operands` in place of its own, in order.
    pub fn with_operands(&mut self, term: Term, operands: Items) -> Term {
        if operands.is_empty() {
            return term;
        }
        debug_assert_eq!(operands.len(), self.operands(term).count());
        let mut items = self.owned_items(term);
        for ((index, _), operand) in self.operands(term).zip(operands) {
            items[index] = operand;
        }
        self.list(&items)
    }

    /// Whether `test` holds of `term` or of anything within it, types included.
    pub fn any(&self, term: Term, test: &mut impl FnMut(Term) -> bool) -> bool {
        test(term) || self.items(term).iter().any(|&item| self.any(item, test))
    }
}
