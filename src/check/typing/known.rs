//! The terms that are known to be well typed because the goal has them, with the types that their
//! positions there give them.
//!
//! In `(+ ℕ (f x) y)`, the term `(f x)` is a natural number even if nothing declares `f`.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Typing, fits};
use crate::term::{BODY, Binder, Expr, Term, sym};
use crate::theory::facts::rests_on_premise;
use crate::theory::signatures::Role;

/// Terms that are known to be well typed, each with the types that are expected at its positions.
pub(in crate::check) struct KnownTerms {
    /// The number of binders that the terms and their types lie under.
    depth: usize,
    expected: FxHashMap<Term, SmallVec<[Term; 1]>>,
}

impl KnownTerms {
    /// The first type that is expected of `term`.
    pub fn type_of(&self, term: Term) -> Option<Term> {
        self.expected.get(&term)?.first().copied()
    }
}

impl Typing<'_, '_> {
    /// Goes down `path`, and gives the type that is expected at its end. That of `root` is `expected`.
    pub fn descend(
        &mut self,
        root: Term,
        mut expected: Option<Term>,
        path: &[u32],
    ) -> Option<Term> {
        let mut term = root;
        for &index in path {
            let index = index as usize;
            expected = self.expected_types(term, expected)[index];
            let binder = self.checker.terms.as_binder(term).filter(|_| index == BODY);
            self.bound.extend(binder.map(|binder| (binder.name, binder.ty)));
            term = self.checker.terms.items(term)[index];
        }
        expected
    }

    /// Goes under these binders, which are given outermost first.
    pub fn under(mut self, binders: &[Binder]) -> Self {
        self.bound.extend(binders.iter().map(|binder| (binder.name, binder.ty)));
        self
    }

    /// No terms at all, at the present depth.
    pub fn no_known_terms(&self) -> KnownTerms {
        KnownTerms { depth: self.bound.len(), expected: FxHashMap::default() }
    }

    /// The subterms of the goal's target and context.
    pub fn known_in_goal(&mut self) -> KnownTerms {
        let goal = self.checker.goal;
        let mut known_terms = self.no_known_terms();
        for &(_, ty) in &goal.vars {
            self.add_known(&mut known_terms, ty, Some(sym::TYPE));
        }
        for &class in &goal.instances {
            self.add_known(&mut known_terms, class, Some(sym::TYPE));
        }
        for hyp in &goal.hyps {
            self.add_known(&mut known_terms, hyp.proposition, Some(sym::PROP));
        }
        for term in goal.from.into_iter().chain([goal.term]) {
            self.add_known(&mut known_terms, term, None);
        }
        known_terms
    }

    /// Adds `term`, which is well typed and has the type `expected`, and all its parts.
    pub fn add_known(&mut self, known_terms: &mut KnownTerms, term: Term, expected: Option<Term>) {
        self.add_part(known_terms, term, expected, false);
    }

    /// Adds a subterm that has the type `own`. `is_inner` says that it lies under one of the binders
    /// of the term that is being added.
    fn add_part(
        &mut self,
        known_terms: &mut KnownTerms,
        term: Term,
        own: Option<Term>,
        is_inner: bool,
    ) {
        let entered = (self.bound.len() - known_terms.depth) as u32;
        let terms = &mut *self.checker.terms;
        // In `∀ i : Fin n, (⟨0, by omega⟩ : Fin n) ≤ i`, the proof may rest on `i` without naming it.
        let may_rest_on_binder = is_inner && (terms.has_proof(term) || terms.has_opaque(term));
        if let Some(outside) = terms.unshift(term, entered).filter(|_| !may_rest_on_binder) {
            let ty = own.and_then(|ty| terms.unshift(ty, entered));
            let known = known_terms.expected.entry(outside).or_default();
            known.extend(ty.filter(|ty| !known.contains(ty)));
        }
        let items = terms.owned_items(term);
        let view = terms.view(term);
        let has_premise = rests_on_premise(terms, &self.checker.theory.signatures, term);
        for (index, expected) in self.expected_types(term, own).into_iter().enumerate().skip(1) {
            match view {
                Expr::Lambda(_) | Expr::Forall(_) if index == 1 => {}
                Expr::Lambda(binder) | Expr::Forall(binder) if index == BODY => {
                    // Under `[NeZero n]`, the numeral `(0 : Fin n)` rests on that instance.
                    let may_be_instance = self.checker.terms.is_opaque(binder.ty)
                        || self.checker.role(binder.ty) == Role::Instance;
                    if may_be_instance {
                        continue;
                    }
                    self.within(binder, |this| {
                        this.add_part(known_terms, binder.body, expected, true)
                    });
                }
                // The text of a proof is never typed.
                Expr::Proof => {}
                // The conclusion may need the premise to have a meaning.
                Expr::Arrow { .. } if has_premise && index == 2 => {}
                _ => self.add_part(known_terms, items[index], expected, is_inner),
            }
        }
    }

    /// Whether `term` is known. If `ty` is given, it must be known at a position that expects that type.
    pub(super) fn is_known(
        &mut self,
        known_terms: &KnownTerms,
        term: Term,
        ty: Option<Term>,
    ) -> bool {
        let entered = (self.bound.len() - known_terms.depth) as u32;
        let terms = &mut *self.checker.terms;
        let Some(known) = terms.unshift(term, entered).and_then(|it| known_terms.expected.get(&it))
        else {
            return false;
        };
        ty.is_none_or(|ty| {
            known.iter().any(|&known| {
                let known = terms.shift(known, entered);
                fits(terms, known, ty)
            })
        })
    }

    /// Whether a well-typed term has the type `ty`, by its head or by one of its known positions.
    pub fn is_known_at(&mut self, known_terms: &KnownTerms, term: Term, ty: Term) -> bool {
        self.type_of(term).is_some_and(|found| fits(self.checker.terms, found, ty))
            || self.is_known(known_terms, term, Some(ty))
    }
}
