//! Coercions to another type, to a function and to a sort, as in Lean's `Meta/Coe.lean`.
//!
//! Where `i : Fin n` stands in the place of a real number, Lean inserts a chain of two casts:
//! `Fin n` to `ℕ`, and `ℕ` to `ℝ`. Lean finds the chain by instance search. Here it is a
//! breadth-first search over the declared [`Coercion`]s, whose [`Link`] says where in a chain each
//! may stand.
//!
//! Lean may know coercions that are not declared here. So a missing chain is an error only between
//! types that are known in full. Elsewhere the term is left as it is, under an ascription that no
//! rule looks into.

use rustc_hash::FxHashSet;

use super::postpone::Problem;
use super::{Dialect, Elaborator, Note, Typed};
use crate::lean::fault::{Fault, Outcome, Span};
use crate::term::{Items, Kind, Term, constants, sym};
use crate::theory::signatures::{Coercion, Link, Meaning};

/// The most casts in one chain.
const LONGEST_CHAIN: usize = 5;

impl<'a> Elaborator<'a> {
    /// `value` at the type `to`, with the casts that Lean inserts by itself: Lean's
    /// `ensureHasType`.
    pub(super) fn ensure_has_type(&mut self, value: Typed, to: Term, span: Span) -> Outcome<Term> {
        let has_unknown = self.has_unknown(value.ty) || self.has_unknown(to);
        self.overloads.doubtful_arguments +=
            usize::from(has_unknown || self.is_type_of_opaque(value.ty));
        // `Type` stands for every sort.
        let is_proposition =
            self.instantiate_head(value.ty) == sym::PROP && self.instantiate_head(to) == sym::TYPE;
        if is_proposition || self.unify(value.ty, to) {
            return Ok(value.term);
        }
        if has_unknown {
            return Ok(self.with_unknown_coercion(value, to));
        }
        // A class that is declared without its sort may be a proposition.
        let head = self.env.headed(self.terms.head(value.term));
        if self.instantiate_head(to) == sym::PROP
            && head.is_some_and(|it| it.meaning == Meaning::Class && it.result == value.ty)
        {
            return Ok(value.term);
        }
        // A `Bool` is coerced to the proposition `b = true`.
        if self.instantiate_head(to) == sym::PROP
            && self.namespace_of(value.ty) == Some(constants::BOOL)
        {
            let truth = self.terms.constant(constants::BOOL_TRUE);
            return Ok(self.terms.list(&[sym::EQ, value.ty, value.term, truth]));
        }
        // A printed goal shows every cast, so types that differ there are most likely equal by
        // definition.
        self.overloads.doubtful_arguments += usize::from(self.is_printed());
        let between_numbers = self.is_number(value.ty) && self.is_number(to);
        if self.is_printed() && !between_numbers && self.instantiate_head(to) != sym::TYPE {
            return Ok(self.with_unknown_coercion(value, to));
        }
        if let Some(term) = self.coerce(value, to, span)? {
            if self.is_printed() && between_numbers {
                self.note_unshown_cast(value.ty, to);
            }
            return Ok(term);
        }
        // No number type unfolds to a type variable, so only a cast can take a number there.
        let (from, to) = (self.instantiate(value.ty), self.instantiate(to));
        if self.is_number(from) && self.terms.kind(to) == Kind::Local {
            return Ok(self.terms.cast(from, to, value.term));
        }
        self.overloads.doubtful_arguments += 1;
        if !self.is_partly_known(from) && !self.is_partly_known(to) {
            let (from, to) = (self.show(from), self.show(to));
            self.log.note(Note::Opaque(format!("the step from {from} to {to}")));
        }
        Ok(self.with_unknown_coercion(value, to))
    }

    /// `value`, where it is not known what Lean does to give it the type `to`. Lean may learn more
    /// about either type from that, so their metavariables become unknown.
    fn with_unknown_coercion(&mut self, value: Typed, to: Term) -> Term {
        self.log.lean_knows_more = true;
        self.make_unknown(value.ty);
        self.make_unknown(to);
        if self.has_unknown(to) { value.term } else { self.ascribed(to, value.term) }
    }

    /// Notes the guess that a cast is inserted into a printed goal. Lean shows every cast, so this
    /// goal was written by hand.
    fn note_unshown_cast(&mut self, from: Term, to: Term) {
        let (from, to) = (self.show(from), self.show(to));
        let guess = format!(
            "a cast from {from} to {to} is not shown, and is put where Lean would put it in source text"
        );
        self.log.note(Note::Assumed(guess));
    }

    /// `↑value` at the type `to`.
    pub(super) fn written_cast(&mut self, value: Typed, to: Term, span: Span) -> Outcome<Term> {
        // Lean drops the `↑` if the operand can take the type `to`. But where Lean knew the
        // operand's type and we do not know it yet, we have to wait for it.
        if !self.is_determined(value.ty) && (self.is_printed() || self.is_type_of_opaque(value.ty))
        {
            return Ok(self.postpone(Problem::CastOperand(value), to, value.ty, span));
        }
        let (from, to) = (self.instantiate(value.ty), self.instantiate(to));
        if to == sym::TYPE && !matches!(from, sym::TYPE | sym::PROP) {
            return Ok(self.coerce_to_sort(value, span)?.term);
        }
        if self.has_unknown(from) || self.has_unknown(to) {
            self.make_unknown(from);
            self.make_unknown(to);
        } else if self.is_printed()
            && [from, to].iter().any(|&ty| self.unassigned_marks(ty).is_some())
        {
            // A hidden type must be one for which this cast exists.
            let class = self.terms.list(&[sym::HAS_CAST, from, to]);
            self.expect_instance(class, span);
        } else if self.is_printed() && !(self.is_number(from) && self.is_number(to)) {
            // Lean prints a `↑` for each cast of a chain, so this is a single cast.
            if let Some(function) = self.coerce_to_function_at(value, to) {
                return Ok(function);
            }
            // The search is only for the metavariables that it assigns.
            self.coercion_chain(from, to);
        } else if !self.is_printed() && self.unify(from, to) {
            return Ok(value.term);
        } else if from != to
            && let Some(term) = self.coerce(value, to, span)?
        {
            let is_chain = self.terms.as_cast(term).is_some_and(|cast| cast.operand != value.term);
            if self.is_printed() && is_chain {
                self.note_unshown_cast(from, to);
            }
            return Ok(term);
        } else {
            self.make_unknown(from);
            self.make_unknown(to);
        }
        let (from, to) = (self.instantiate(from), self.instantiate(to));
        Ok(self.cast_term(from, to, value.term))
    }

    /// `⇑value`, if that has the type `to`.
    fn coerce_to_function_at(&mut self, value: Typed, to: Term) -> Option<Term> {
        self.as_function_type(to)?;
        let function = self.coerce_to_function(value).filter(|it| it.term != value.term)?;
        self.unify(function.ty, to).then_some(function.term)
    }

    /// `value` with the declared casts that lead to the type `to`: Lean's `coerce?`. `None` if none
    /// are declared but Lean may know some, and an error if Lean surely knows none.
    fn coerce(&mut self, value: Typed, to: Term, span: Span) -> Outcome<Option<Term>> {
        let (from, to) = (self.instantiate(value.ty), self.instantiate(to));
        if to == sym::TYPE {
            return Ok(Some(self.coerce_to_sort(value, span)?.term));
        }
        if let Some(chain) = self.coercion_chain(from, to) {
            let link = |(term, from), to| (self.terms.cast(from, to, term), to);
            return Ok(Some(chain.into_iter().fold((value.term, from), link).0));
        }
        if let Some(function) = self.coerce_to_function_at(value, to) {
            return Ok(Some(function));
        }
        self.within_limits(span)?;
        let is_error = match self.dialect {
            Dialect::Rule => !(self.is_number(from) && self.is_partly_known(to)),
            _ => self.is_mismatch(from, to),
        };
        if !is_error {
            return Ok(None);
        }
        let (source, target) = (self.show(from), self.show(to));
        let cause = format!("this has type {source}, and there is no cast from that to {target}");
        let hint = format!("if Lean has one, declare it: `instance : Coe ({source}) ({target})`");
        Err(Fault::new(span, cause).hint(hint))
    }

    /// The types to which one declared coercion takes `from`. Coercions that end a chain, such as
    /// `Nat.cast`, are left out.
    pub(super) fn direct_targets(&mut self, from: Term) -> Items {
        let mut targets = Items::new();
        for coercion in self.coercions(from, None).into_iter().filter(|coercion| coercion.leads_on)
        {
            if matches!(coercion.link, Link::First | Link::Middle) {
                let snapshot = self.snapshot();
                let target = self.apply_coercion(coercion, from, None);
                targets.extend(target.filter(|&ty| !self.terms.has_meta(ty)));
                self.restore(snapshot);
            }
        }
        targets
    }

    /// Whether a value of type `from` can be coerced to `to`: `hasCoe` in Lean's `Elab/Extra.lean`.
    /// It assigns nothing.
    pub(super) fn has_coercion(&mut self, from: Term, to: Term) -> bool {
        let snapshot = self.snapshot();
        let (from, to) = (self.instantiate(from), self.instantiate(to));
        let found = self.coercion_chain(from, to).is_some()
            || self.as_function_type(to).is_some() && self.function_type_of(from).is_some();
        self.restore(snapshot);
        found
    }

    /// The types along a shortest chain of coercions, after `from` and up to `to`.
    fn coercion_chain(&mut self, from: Term, to: Term) -> Option<Items> {
        let mut paths = vec![Items::from_slice(&[from])];
        for length in 0..LONGEST_CHAIN {
            debug_assert!(paths.iter().all(|path| path.len() == length + 1));
            let usable = |coercion: &&Coercion| match coercion.link {
                Link::First => length == 0,
                link => matches!(link, Link::Middle | Link::Last),
            };
            for path in &paths {
                let mut direct = self.coercions(path[length], Some(to)).into_iter().filter(usable);
                if direct
                    .any(|coercion| self.apply_coercion(coercion, path[length], Some(to)).is_some())
                {
                    return Some(path[1..].iter().copied().chain([to]).collect());
                }
            }
            let mut longer = Vec::new();
            let mut reached = FxHashSet::default();
            for path in &paths {
                let onward = self.coercions(path[length], None).into_iter().filter(usable);
                for coercion in onward.filter(|coercion| coercion.leads_on) {
                    if let Some(next) = self.apply_coercion(coercion, path[length], None)
                        && self.is_determined(next)
                        && reached.insert(next)
                    {
                        longer.push(path.iter().copied().chain([next]).collect());
                    }
                }
            }
            paths = longer;
        }
        None
    }

    /// The declared coercions that may apply, as far as the heads of the types tell.
    fn coercions(&mut self, from: Term, to: Option<Term>) -> Vec<&'a Coercion> {
        let (from, to) = (self.instantiate_head(from), to.map(|to| self.instantiate_head(to)));
        self.env.coercions(self.terms, from, to, self.view)
    }

    /// The type to which `coercion` takes the type `from`, if it applies. If `to` is given, that
    /// type must unify with it. On failure nothing is assigned.
    fn apply_coercion(
        &mut self,
        coercion: &Coercion,
        from: Term,
        to: Option<Term>,
    ) -> Option<Term> {
        let clash = |pattern: Term, ty: Term| {
            let (a, b) = (self.terms.head(pattern), self.terms.head(ty));
            a != b && self.terms.kind(a) == Kind::Const && !self.terms.has_meta(b)
        };
        let clashes = clash(coercion.from, from) || to.is_some_and(|to| clash(coercion.to, to));
        if !self.step() || clashes {
            return None;
        }
        let snapshot = self.snapshot();
        let values: Items = (0..coercion.variables).map(|_| self.fresh_meta()).collect();
        let source = self.specialize(coercion.from, &values);
        let target = self.specialize(coercion.to, &values);
        // The premises with outputs come first, since they determine the types of the others.
        let mut premises = Items::from_slice(&coercion.premises);
        premises.sort_by_key(|&premise| self.outputs_of(premise).is_empty());
        let applies = self.unify(source, from)
            && to.is_none_or(|to| self.unify(target, to))
            && premises.iter().all(|&premise| {
                let premise = self.specialize(premise, &values);
                // A premise that cannot be decided yet is mostly taken to hold. So `n * X` casts
                // `n`, whatever the coefficients turn out to be.
                let is_ring =
                    to.is_some_and(|to| self.namespace_of(to) == Some(constants::POLYNOMIAL));
                // But a premise with an `outParam` is not, since only its instance can tell the
                // output.
                let class = self.env.headed(self.terms.head(premise));
                let is_likely = class.is_none_or(|class| class.outputs.is_empty())
                    && (coercion.leads_on || is_ring || self.terms.has_meta(from));
                self.find_outputs(premise).unwrap_or(is_likely)
            });
        if !applies {
            self.restore(snapshot);
        }
        applies.then(|| self.instantiate(target))
    }

    /// The first declared coercion of the kind `link` that applies to `from`, with the function
    /// type or the sort that it gives.
    fn find_coercion(&mut self, link: Link, from: Term) -> Option<(&'a Coercion, Term)> {
        let mut coercions = self.coercions(from, None).into_iter().filter(|it| it.link == link);
        coercions.find_map(|coercion| Some((coercion, self.apply_coercion(coercion, from, None)?)))
    }

    /// `value` as a function, if it is one or a declared coercion makes it one: Lean's
    /// `coerceToFunction?`.
    pub(super) fn coerce_to_function(&mut self, value: Typed) -> Option<Typed> {
        if self.as_function_type(value.ty).is_some() {
            return Some(value);
        }
        if self.unassigned_marks(value.ty).is_some() || self.has_unknown(value.ty) {
            return None;
        }
        let from = self.instantiate(value.ty);
        let (coercion, ty) = self.find_coercion(Link::ToFunction, from)?;
        if coercion.is_composite {
            // Lean unfolds this instance, so it has `⇑↑value`, and not `⇑value`.
            let element = self.as_element(value)?;
            (self.function_type_of(element.ty) == Some(ty)).then_some(())?;
            return self.coerce_to_function(element);
        }
        Some(Typed { term: self.terms.list(&[sym::CAST_FN, from, value.term]), ty })
    }

    /// `↑value`, the member of `s` that a `value` of the type `↥s` holds.
    pub(super) fn as_element(&mut self, value: Typed) -> Option<Typed> {
        let from = self.instantiate(value.ty);
        let [sym::CAST_SORT, collection, _] = *self.terms.items(from) else { return None };
        let ty = self.member_type(collection)?;
        Some(Typed { term: self.cast_term(from, ty, value.term), ty })
    }

    /// The type of the function that a value of type `from` is coerced to.
    pub(super) fn function_type_of(&mut self, from: Term) -> Option<Term> {
        self.find_coercion(Link::ToFunction, from).map(|(_, ty)| ty)
    }

    /// Refuses to use a value of type `ty` as a function, unless Lean may know how.
    pub(super) fn may_be_function(&mut self, ty: Term, span: Span) -> Outcome<()> {
        if self.may_hide_coercion(ty) {
            return Ok(());
        }
        let cause = format!("this has type {}, and cannot be applied", self.show(ty));
        Err(Fault::new(span, cause).hint("an operator may be missing after it"))
    }

    /// `↥value`, or the proposition that a `Bool` is true: Lean's `coerceToSort?`.
    pub(super) fn coerce_to_sort(&mut self, value: Typed, span: Span) -> Outcome<Typed> {
        let from = self.instantiate(value.ty);
        if self.namespace_of(from) == Some(constants::BOOL) {
            return Ok(Typed {
                term: self.ensure_has_type(value, sym::PROP, span)?,
                ty: sym::PROP,
            });
        }
        let is_declared = self.find_coercion(Link::ToType, from).is_some();
        if !is_declared
            && let Some(element) = self.as_element(value)
            && self.find_coercion(Link::ToType, element.ty).is_some()
        {
            return self.coerce_to_sort(element, span);
        }
        let is_function = self.as_function_type(from).is_some() && !self.has_unknown(from);
        if is_function || !is_declared && !self.may_hide_coercion(from) {
            let cause = format!("this has type {}: it is no type or proposition", self.show(from));
            return Err(Fault::new(span, cause).hint("a relation such as `=` may be missing"));
        }
        Ok(Typed { term: self.terms.list(&[sym::CAST_SORT, from, value.term]), ty: sym::TYPE })
    }

    /// Whether Lean may coerce a value of type `ty` to a function or a type although no instance
    /// here says so, as it does bundled maps and subobjects.
    fn may_hide_coercion(&mut self, ty: Term) -> bool {
        let is_plain = self.is_number(ty)
            || matches!(self.instantiate_head(ty), sym::PROP | sym::TYPE)
            || matches!(
                self.namespace_of(ty),
                Some(
                    constants::SET
                        | constants::FINSET
                        | constants::MULTISET
                        | constants::LIST
                        | constants::OPTION
                )
            );
        self.dialect != Dialect::Rule && !is_plain
    }
}
