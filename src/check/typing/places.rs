//! The types that terms have by standing where they do.
//!
//! In `(+ ℕ (f x) y)`, the term `(f x)` is a natural number even if nothing declares `f`.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Typing, fits};
use crate::term::{BODY, Binder, Expr, Term, sym};
use crate::theory::facts::rests_on_premise;
use crate::theory::signatures::Role;

/// Terms that are known to be well typed, each with the types that its places want.
pub(in crate::check) struct Places {
    /// The number of binders that the terms and their types lie under.
    depth: usize,
    wanted: FxHashMap<Term, SmallVec<[Term; 1]>>,
}

impl Places {
    /// The first type that is wanted of `term`.
    pub fn type_of(&self, term: Term) -> Option<Term> {
        self.wanted.get(&term)?.first().copied()
    }
}

impl Typing<'_, '_> {
    /// Goes down `path`, and gives the type that is wanted at its end. That of `root` is `wanted`.
    pub fn descend(&mut self, root: Term, mut wanted: Option<Term>, path: &[u32]) -> Option<Term> {
        let mut term = root;
        for &index in path {
            let index = index as usize;
            wanted = self.wanted_types(term, wanted)[index];
            let binder = self.checker.terms.as_binder(term).filter(|_| index == BODY);
            self.bound.extend(binder.map(|binder| (binder.name, binder.ty)));
            term = self.checker.terms.items(term)[index];
        }
        wanted
    }

    /// Goes under these binders, which are given outermost first.
    pub fn under(mut self, binders: &[Binder]) -> Self {
        self.bound.extend(binders.iter().map(|binder| (binder.name, binder.ty)));
        self
    }

    /// No terms at all, at the present depth.
    pub fn no_places(&self) -> Places {
        Places { depth: self.bound.len(), wanted: FxHashMap::default() }
    }

    /// The places in the goal's target and context.
    pub fn places_in_goal(&mut self) -> Places {
        let (goal, mut places) = (self.checker.goal, self.no_places());
        for &(_, ty) in &goal.vars {
            self.add_places(&mut places, ty, Some(sym::TYPE));
        }
        for &class in &goal.instances {
            self.add_places(&mut places, class, Some(sym::TYPE));
        }
        for hyp in &goal.hyps {
            self.add_places(&mut places, hyp.proposition, Some(sym::PROP));
        }
        for term in goal.from.into_iter().chain([goal.term]) {
            self.add_places(&mut places, term, None);
        }
        places
    }

    /// Adds `term`, which is well typed and has the type `wanted`, and all its parts.
    pub fn add_places(&mut self, places: &mut Places, term: Term, wanted: Option<Term>) {
        self.add_part(places, term, wanted, false);
    }

    fn add_part(&mut self, places: &mut Places, term: Term, own: Option<Term>, is_inner: bool) {
        let entered = (self.bound.len() - places.depth) as u32;
        let terms = &mut *self.checker.terms;
        // In `∀ i : Fin n, (⟨0, by omega⟩ : Fin n) ≤ i`, the proof may rest on `i` without naming it.
        let may_rest_on_binder = is_inner && (terms.has_proof(term) || terms.has_opaque(term));
        if let Some(outside) = terms.unshift(term, entered).filter(|_| !may_rest_on_binder) {
            let ty = own.and_then(|ty| terms.unshift(ty, entered));
            let known = places.wanted.entry(outside).or_default();
            known.extend(ty.filter(|ty| !known.contains(ty)));
        }
        let items = terms.owned_items(term);
        let view = terms.view(term);
        let has_premise = rests_on_premise(terms, &self.checker.theory.signatures, term);
        for (index, wanted) in self.wanted_types(term, own).into_iter().enumerate().skip(1) {
            match view {
                Expr::Lambda(_) | Expr::Forall(_) if index == 1 => {}
                Expr::Lambda(binder) | Expr::Forall(binder) if index == BODY => {
                    // Under `[NeZero n]`, the numeral `(0 : Fin n)` rests on that instance.
                    let may_be_instance = self.checker.terms.is_opaque(binder.ty)
                        || self.checker.role(binder.ty) == Role::Instance;
                    if may_be_instance {
                        continue;
                    }
                    self.within(binder, |this| this.add_part(places, binder.body, wanted, true));
                }
                // The text of a proof is never typed.
                Expr::Proof => {}
                Expr::Arrow { .. } if has_premise && index == 2 => {}
                _ => self.add_part(places, items[index], wanted, is_inner),
            }
        }
    }

    /// Whether `term` is among `places`, and if `ty` is given, at a place that wants that type.
    pub(super) fn stands_among(&mut self, places: &Places, term: Term, ty: Option<Term>) -> bool {
        let entered = (self.bound.len() - places.depth) as u32;
        let terms = &mut *self.checker.terms;
        let Some(known) = terms.unshift(term, entered).and_then(|it| places.wanted.get(&it)) else {
            return false;
        };
        ty.is_none_or(|ty| {
            known.iter().any(|&known| {
                let known = terms.shift(known, entered);
                fits(terms, known, ty)
            })
        })
    }

    /// Whether a well-typed term has the type `ty`, by its head or by one of its `places`.
    pub fn is_known_at(&mut self, places: &Places, term: Term, ty: Term) -> bool {
        self.type_of(term).is_some_and(|found| fits(self.checker.terms, found, ty))
            || self.stands_among(places, term, Some(ty))
    }
}
