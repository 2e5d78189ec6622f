//! Whether a second declaration of a constant is about the same terms as the first.
//!
//! The prelude declares `Finset.sum {α β} (s : Finset β) (f : β → α) : α`, and so terms hold the
//! type of the values first. Mathlib declares `{ι M} [AddCommMonoid M] (s : Finset ι) (f : ι → M)`.
//! The two agree once `ι` is `β` and `M` is `α`, so text is read by Mathlib's declaration, and its
//! values go to the positions 1, 0, 2 and 3 of the term.

use crate::limits::deeper;
use crate::term::{Kind, Term, Terms, constants, sym};
use crate::theory::signatures::{Brackets, Constant, Parameter, Role};

/// A renaming of the variables of one pattern to those of another, which is found by comparing them.
pub struct Renaming<'t> {
    terms: &'t Terms,
    /// For each variable of the new pattern, its number in the old one, once that is known.
    positions: Vec<Option<usize>>,
}

impl<'t> Renaming<'t> {
    pub fn new(terms: &'t Terms) -> Self {
        Renaming { terms, positions: Vec::new() }
    }

    /// Whether `new` is `old` under this renaming, which grows as needed.
    pub fn align(&mut self, new: Term, old: Term) -> bool {
        let terms = self.terms;
        // Mathlib may write the type `Fin (n + 1)` as `Fin n.succ`, which Lean takes for the same.
        if let (Some([new]), &[sym::ADD, sym::NAT, old, one]) =
            (terms.arguments_of(constants::NAT_SUCC, new), terms.items(old))
            && terms.as_numeral(one).is_some_and(|(digits, _)| terms.text(digits) == "1")
        {
            return self.align(new, old);
        }
        match (terms.kind(new), terms.kind(old)) {
            (Kind::Meta(new), Kind::Meta(old)) => {
                let (new, old) = (new as usize, old as usize);
                self.positions.resize(self.positions.len().max(new + 1), None);
                *self.positions[new].get_or_insert(old) == old
            }
            (Kind::List, Kind::List) => {
                let (left, right) = (terms.items(new), terms.items(old));
                let is_name = |at| at == 1 && terms.as_binder(new).is_some();
                let mut pairs = left.iter().zip(right).enumerate().filter(|it| !is_name(it.0));
                left.len() == right.len()
                    && pairs.all(|(_, (&new, &old))| deeper(|| self.align(new, old)))
            }
            _ => new == old,
        }
    }
}

/// For each value of the new signature, the position at which the terms of `known` hold it. `None`
/// if the two signatures differ in more than names, instances and the order of implicit values.
/// Several values may share a position, if the new signature is more general.
pub fn positions(
    terms: &Terms,
    known: &Constant,
    parameters: &[Parameter],
    result: Term,
) -> Option<Vec<usize>> {
    let old: Vec<_> = known.values().collect();
    let new: Vec<_> = parameters.iter().filter(|it| it.variable.is_some()).collect();
    let is_explicit = |it: &&&Parameter| it.brackets == Brackets::Explicit;
    let mut renaming = Renaming::new(terms);
    for (new, old) in new.iter().filter(is_explicit).zip(old.iter().filter(is_explicit)) {
        renaming.align(new.variable?, old.variable?).then_some(())?;
    }
    // Lean infers the sort of a class, and the prelude may not have said it.
    let is_sort = |ty| matches!(ty, sym::TYPE | sym::PROP);
    let agrees = is_sort(result) && is_sort(known.result) || renaming.align(result, known.result);
    let count = |all: &[&Parameter]| all.iter().filter(is_explicit).count();
    (agrees && count(&new) == count(&old)).then_some(())?;
    // The type of a value mentions only earlier ones, so those are found by the time they are met.
    for (position, parameter) in new.iter().enumerate().rev() {
        let held = old.get((*renaming.positions.get(position)?)?)?;
        let agrees = parameter.role == held.role
            && (renaming.align(parameter.ty, held.ty) || parameter.role == Role::Proof);
        agrees.then_some(())?;
    }
    let positions: Vec<usize> = renaming.positions.into_iter().collect::<Option<_>>()?;
    (0..old.len()).all(|position| positions.contains(&position)).then_some(positions)
}
