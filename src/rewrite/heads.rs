//! What a rule set says about each function, whatever its types.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::term::{Kind, Term, Terms};
use crate::theory::{Label, Theory};

#[derive(Default)]
pub(crate) struct Heads {
    carried: FxHashMap<Term, u64>,
    interior: FxHashSet<Term>,
}

impl Heads {
    pub(super) fn new(theory: &Theory) -> Self {
        let (terms, mut heads) = (&theory.terms, Self::default());
        for (_, lemma) in theory.lemmas().filter(|(_, lemma)| lemma.label.is_some()) {
            for side in [lemma.lhs, lemma.rhs] {
                terms.operands(side).for_each(|(_, operand)| heads.note_interior(terms, operand));
            }
            if lemma.label != Some(Label::Elim)
                && terms.counts_as_cast(lemma.lhs)
                && let Some((_, inside)) = terms.operands(lemma.lhs).next()
            {
                let carried =
                    terms.operands(inside).filter(|&(_, item)| is_carried(terms, item, lemma.rhs));
                let mask = carried.fold(0, |mask, (index, _)| mask | bit(index));
                *heads.carried.entry(terms.head(inside)).or_insert(mask) &= mask;
            }
        }
        heads
    }

    fn note_interior(&mut self, terms: &Terms, pattern: Term) {
        for (_, operand) in terms.operands(pattern) {
            if terms.kind(terms.head(operand)) == Kind::Const {
                self.interior.insert(terms.head(pattern));
                self.note_interior(terms, operand);
            }
        }
    }

    /// Whether some lemma pushes a cast through `head`, or squashes one that stands on it.
    pub fn admits_cast(&self, head: Term) -> bool {
        self.carried.contains_key(&head)
    }

    /// Whether every such lemma leaves a cast on item `index`, as on a base but not an exponent.
    pub fn carries(&self, head: Term, index: usize) -> bool {
        self.carried.get(&head).is_some_and(|mask| mask & bit(index) != 0)
    }

    /// Whether some pattern looks through `head` at what lies below it.
    pub fn is_interior(&self, head: Term) -> bool {
        self.interior.contains(&head)
    }
}

fn bit(index: usize) -> u64 {
    1u64.checked_shl(index as u32).unwrap_or(0)
}

/// Whether the part `item` of a lemma's left side is anything but a variable that `rhs` leaves bare.
fn is_carried(terms: &Terms, item: Term, rhs: Term) -> bool {
    let variable = terms.head(terms.as_lambda(item).map_or(item, |lambda| lambda.body));
    let casts_it = &mut |term| {
        terms.counts_as_cast(term)
            && terms.operands(term).any(|(_, inner)| terms.head(inner) == variable)
    };
    !matches!(terms.kind(variable), Kind::Meta(_)) || terms.any(rhs, casts_it)
}
