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
enum Source {
    /// It is an argument of a function that the lemma names, in a well-typed term. Or the rules
    /// gave it, as a part of a type or of an instance.
    Typed,
    /// It is a part of a well-typed term, but nothing in the lemma says which type it has there.
    Moved,
    /// It is taken from the text of the step.
    New,
}

/// The source of each variable of a lemma that has a value so far.
pub(super) struct Sources(SmallVec<[Option<Source>; 8]>);

impl Sources {
    pub fn new(lemma: &Statement) -> Self {
        Self(SmallVec::from_elem(None, lemma.vars.len()))
    }

    /// Records that `pattern` has matched a well-typed term.
    pub fn matched(&mut self, terms: &Terms, pattern: Term, binding: &Binding) {
        self.mark_arguments(terms, pattern, false);
        self.mark_others(binding, Source::Moved);
    }

    /// Records that the values without a source are taken from the step's text.
    pub fn brought_in(&mut self, binding: &Binding) {
        self.mark_others(binding, Source::New);
    }

    /// Records that the values without a source are parts of the types of others.
    pub fn typed_by_rules(&mut self, binding: &Binding) {
        self.mark_others(binding, Source::Typed);
    }

    fn mark_others(&mut self, binding: &Binding, source: Source) {
        for (known, _) in self.0.iter_mut().zip(binding).filter(|(_, value)| value.is_some()) {
            known.get_or_insert(source);
        }
    }

    /// Marks the variables whose place in `pattern` settles their type. `is_settled` says whether
    /// the place of `pattern` does.
    fn mark_arguments(&mut self, terms: &Terms, pattern: Term, is_settled: bool) {
        if !terms.has_meta(pattern) {
            return;
        }
        let (head, arguments) = (terms.head(pattern), terms.arguments(pattern));
        if let Expr::Meta(index) = terms.view(head) {
            // `?f x` settles `?f` if `x` is bound. In `?f ?a`, the type of `?a` could be any.
            let is_bound = |&argument: &Term| matches!(terms.view(argument), Expr::Bound(_));
            let source = &mut self.0[index as usize];
            if is_settled && arguments.iter().all(is_bound) && *source != Some(Source::New) {
                *source = Some(Source::Typed);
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

    /// Checks the value of each variable against its type. One without a value must be able to have one.
    pub(super) fn variables(
        &mut self,
        lemma: &Statement,
        binding: &Binding,
        sources: &Sources,
        at: &Replacement,
    ) -> Result<()> {
        let mut typing = self.typing().under(at.binders);
        for (index, &(variable, _)) in lemma.vars.iter().enumerate() {
            // Instance search gives the last values.
            let source = sources.0[index].unwrap_or(Source::Typed);
            typing.variable(lemma, index, binding, source, at).map_err(|error| {
                error.within(format!("the variable `{}`", typing.checker.terms.text(variable)))
            })?;
        }
        Ok(())
    }
}

impl Typing<'_, '_> {
    fn variable(
        &mut self,
        lemma: &Statement,
        index: usize,
        binding: &Binding,
        source: Source,
        at: &Replacement,
    ) -> Result<()> {
        let declared = match lemma.vars[index] {
            (_, sym::HOLE) if source == Source::Typed => return Ok(()),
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
        if source == Source::Typed {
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
        let places = at.places(self);
        if source == Source::Moved && found.is_none() && !self.is_known_at(&places, value, ty) {
            return Err(self.unproven(value, ty));
        }
        self.has_type(value, ty, &places)
    }

    /// The type of a variable that a lemma of the exchange format uses without declaring it.
    fn implied_type(&mut self, lemma: &Statement, variable: Term) -> Result<Term> {
        let mut places = self.no_places();
        for &part in [lemma.lhs, lemma.rhs].iter().chain(&lemma.conditions) {
            self.add_places(&mut places, part, None);
        }
        match places.type_of(variable) {
            Some(ty) => Ok(ty),
            None => refuse!("its type is not known: declare it in the lemma's `vars`"),
        }
    }

    /// Refuses a step whose two terms cannot have one type. Only an ill-typed lemma has such steps.
    pub fn keeps_type(&mut self, before: Term, after: Term) -> Result<()> {
        match (self.type_of(after), self.type_of(before)) {
            (Some(found), Some(ty)) if clashes(self.checker.terms, found, ty) => {
                Err(self.mismatch(after, found, ty))
            }
            _ => Ok(()),
        }
    }
}
