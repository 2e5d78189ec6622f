//! Positions in a term.

use smallvec::SmallVec;

use super::{BODY, Binder, Term, Terms};

/// Item indices from the root down; the head of a list is item 0.
pub(crate) type Path = SmallVec<[u32; 8]>;

impl Terms {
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

    /// Whether `wanted` holds of `term` or of anything within it.
    pub fn any(&self, term: Term, wanted: &mut impl FnMut(Term) -> bool) -> bool {
        wanted(term) || self.items(term).iter().any(|&item| self.any(item, wanted))
    }
}
