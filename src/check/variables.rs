//! Checks that each variable of a lemma gets a value of its own type.
//!
//! Take `ZMod.intCast_zmod_cast : ↑(ZMod.cast a) = a`, for `a : ZMod n`. From left to right, `a` is
//! matched as the argument of `ZMod.cast`, and has its type by standing there. From right to left,
//! `a` matches any term at all and `n` is whatever the step says, so both have to be typed.

use smallvec::SmallVec;

use super::Checker;
use super::step::Replacement;
use super::typing::{Typing, clashes};
use crate::error::{Result, refuse};
use crate::term::{Expr, Term, Terms, sym};
use crate::theory::Statement;
use crate::theory::pattern::{self, Binding};

/// Where the value of a variable comes from.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Provenance {
    /// It is an argument of a function that the lemma names, in a well-typed term. Or the rules
    /// gave it, as a part of a type or of an instance.
    Typed,
    /// It is a part of a well-typed term, but nothing in the lemma says which type it has there.
    Moved,
    /// It is taken from the text of the step.
    New,
}

/// The provenance of each variable of a lemma that has a value so far.
pub(super) struct Provenances(SmallVec<[Option<Provenance>; 8]>);

impl Provenances {
    pub fn new(lemma: &Statement) -> Self {
        Self(SmallVec::from_elem(None, lemma.vars.len()))
    }

    /// Records that `pattern` has matched a well-typed term.
    pub fn matched(&mut self, terms: &Terms, pattern: Term, binding: &Binding) {
        self.mark_arguments(terms, pattern, false);
        self.mark_others(binding, Provenance::Moved);
    }

    /// Records that the values without a provenance are taken from the step's text.
    pub fn brought_in(&mut self, binding: &Binding) {
        self.mark_others(binding, Provenance::New);
    }

    /// Records that the values without a provenance are parts of the types of others.
    pub fn typed_by_rules(&mut self, binding: &Binding) {
        self.mark_others(binding, Provenance::Typed);
    }

    fn mark_others(&mut self, binding: &Binding, provenance: Provenance) {
        for (known, _) in self.0.iter_mut().zip(binding).filter(|(_, value)| value.is_some()) {
            known.get_or_insert(provenance);
        }
    }

    /// Marks each variable whose position in `pattern` determines its type. `is_settled` says whether
    /// the position of `pattern` itself determines a type.
    fn mark_arguments(&mut self, terms: &Terms, pattern: Term, is_settled: bool) {
        if !terms.has_meta(pattern) {
            return;
        }
        let head = terms.head(pattern);
        let arguments = terms.arguments(pattern);
        if let Expr::Meta(index) = terms.view(head) {
            // The type of `?f x` determines that of `?f` if `x` is bound. In `?f ?a`, the type of `?a` could be any.
            let is_bound = |&argument: &Term| matches!(terms.view(argument), Expr::Bound(_));
            let provenance = &mut self.0[index as usize];
            if is_settled && arguments.iter().all(is_bound) && *provenance != Some(Provenance::New)
            {
                *provenance = Some(Provenance::Typed);
            }
        }
        let settles_arguments = match terms.view(head) {
            Expr::Constant if matches!(head, sym::LAMBDA | sym::FORALL) => is_settled,
            Expr::Constant => head != sym::APPLY,
            _ => false,
        };
        for &argument in arguments {
            self.mark_arguments(terms, argument, settles_arguments);
        }
    }
}

impl Checker<'_> {
    /// Gives values to the variables that occur only in the types of others.
    pub(super) fn bind_types(
        &mut self,
        lemma: &Statement,
        binding: &mut Binding,
        at: &Replacement,
    ) {
        for (index, &(_, declared)) in lemma.vars.iter().enumerate().rev() {
            if binding.contains(&None)
                && self.terms.has_meta(declared)
                && let Some(value) = binding[index]
                && let Some(found) = self.typing().under(at.binders).type_of(value)
                && let mut extended = binding.clone()
                && pattern::matches(self.terms, declared, found, &mut extended)
            {
                *binding = extended;
            }
        }
    }

    /// Checks the value of each variable against its type. If a variable has no value, its type
    /// must have an element, or else the lemma might hold only vacuously.
    pub(super) fn variables(
        &mut self,
        lemma: &Statement,
        binding: &Binding,
        provenances: &Provenances,
        at: &Replacement,
    ) -> Result<()> {
        let mut typing = self.typing().under(at.binders);
        for (index, &(variable, _)) in lemma.vars.iter().enumerate() {
            // A variable without a record got its value from instance search, which gives typed values.
            let provenance = provenances.0[index].unwrap_or(Provenance::Typed);
            typing.variable(lemma, index, binding, provenance, at).map_err(|error| {
                error.within(format!("the variable `{}`", typing.checker.terms.text(variable)))
            })?;
        }
        Ok(())
    }
}

impl Typing<'_, '_> {
    /// Checks the variable at `index` among those of `lemma`.
    fn variable(
        &mut self,
        lemma: &Statement,
        index: usize,
        binding: &Binding,
        provenance: Provenance,
        at: &Replacement,
    ) -> Result<()> {
        let declared = match lemma.vars[index] {
            (_, sym::HOLE) if provenance == Provenance::Typed => return Ok(()),
            (variable, sym::HOLE) => self.implied_type(lemma, variable)?,
            (_, declared) => declared,
        };
        let ty = pattern::instantiate_partly(self.checker.terms, declared, binding);
        let Some(value) = binding[index] else {
            // A type variable without a value may be any type, such as `ℕ`.
            let is_free = matches!(self.checker.terms.view(ty), Expr::Meta(_));
            if !is_free && !self.has_elements(ty) {
                refuse!("it gets no value, and {} may be empty", self.quote(ty));
            }
            return Ok(());
        };
        let found = self.type_of(value);
        if provenance == Provenance::Typed {
            return match found {
                Some(found) if clashes(self.checker.terms, found, ty) => {
                    Err(self.mismatch(value, found, ty))
                }
                _ => Ok(()),
            };
        }
        if found == Some(ty) && self.checker.terms.items(value).is_empty() {
            return Ok(());
        }
        let known_terms = at.known_terms(self);
        if provenance == Provenance::Moved
            && found.is_none()
            && !self.is_known_at(&known_terms, value, ty)
        {
            return Err(self.unproven(value, ty));
        }
        self.has_type(value, ty, &known_terms)
    }

    /// The type of a variable that a lemma of the exchange format uses without declaring it.
    fn implied_type(&mut self, lemma: &Statement, variable: Term) -> Result<Term> {
        let mut known_terms = self.no_known_terms();
        for &part in [lemma.lhs, lemma.rhs].iter().chain(&lemma.conditions) {
            self.add_known(&mut known_terms, part, None);
        }
        match known_terms.type_of(variable) {
            Some(ty) => Ok(ty),
            None => refuse!("its type is not known: declare it in the lemma's `vars`"),
        }
    }

    /// Refuses a step whose two terms cannot have one type. Only an ill-typed lemma has such steps.
    pub fn preserves_type(&mut self, before: Term, after: Term) -> Result<()> {
        match (self.type_of(after), self.type_of(before)) {
            (Some(found), Some(ty)) if clashes(self.checker.terms, found, ty) => {
                Err(self.mismatch(after, found, ty))
            }
            _ => Ok(()),
        }
    }
}
