//! Gives terms their types, and verifies the terms that a proof brings in.
//!
//! The goal is taken to be well typed, and each step must keep it so. A term has the type `T` if
//!
//! - its head gives it that type, and its arguments have the types that the head expects; or
//! - it already stands in the goal at a place that expects `T`.
//!
//! The second rule covers what has no known type. With an undeclared `f` and the goal `f x + 1 = n`
//! in `ℕ`, a step may use `f x` as a natural number, but not as an integer, and it may not use `f y`.
//!
//! Instances and proofs are erased, so the head alone does not show that `(0 : Fin n)` exists: it
//! needs `NeZero n`. A new term of that kind is accepted only if its type evidently has elements. A
//! lemma holds of every element, so it does not matter which one the term stands for.
//!
//! | a step may | it may not |
//! |---|---|
//! | bring in opaque text as a proposition, as a type, or with an ascription | replace opaque text where its type is not known |
//! | bring in an undeclared name of the exchange format as a type | use a term of the goal as a type if it has another type |

mod eta;
mod infer;
mod known;

use super::Checker;
use super::definitions::is_def_eq;
use crate::error::{Error, Result, refuse};
use crate::term::{BODY, BigOp, Binder, Expr, Term, Terms, constants, sym};
use crate::theory::pattern;
use crate::theory::signatures::{Meaning, Role};
pub(super) use known::KnownTerms;

/// Classes whose instances give a type an element.
const POINTED: [&str; 4] =
    [constants::ZERO, constants::ONE, constants::INHABITED, constants::NONEMPTY];

/// Infers and checks types at one position of a goal.
pub(super) struct Typing<'c, 'a> {
    pub checker: &'c mut Checker<'a>,
    /// The binders around the term at hand, outermost first, each as its name and its type.
    bound: Vec<(Term, Term)>,
}

impl<'a> Checker<'a> {
    /// Types terms that lie under no binder.
    pub(super) fn typing(&mut self) -> Typing<'_, 'a> {
        Typing { checker: self, bound: Vec::new() }
    }

    /// The type that the head of a closed term gives it. Nothing is verified.
    pub fn type_of(&mut self, term: Term) -> Option<Term> {
        self.typing().type_of(term)
    }

    /// The type that a closed term expects of its item `index`.
    pub fn expected_type(&mut self, term: Term, index: usize) -> Option<Term> {
        self.typing().expected_types(term, None).get(index).copied().flatten()
    }

    /// Whether an element of `ty` is a value, a proof or an instance.
    pub fn role(&mut self, ty: Term) -> Role {
        let result = self.terms.conclusion(ty);
        match self.theory.signatures.headed(self.terms.head(result)) {
            Some(constant) if constant.meaning == Meaning::Class => Role::Instance,
            _ if self.type_of(ty) == Some(sym::TYPE) => Role::Value,
            _ => Role::Proof,
        }
    }

    /// The closed term that `text` spells, which must have the type `ty`.
    pub(super) fn read_typed(&mut self, text: &str, ty: Term) -> Result<Term> {
        let term = self.read(text, &[])?;
        self.has_type(term, ty).map(|()| term)
    }

    /// Checks that a closed term, which a script brings in, has the type `ty`.
    pub(super) fn has_type(&mut self, term: Term, ty: Term) -> Result<()> {
        let mut typing = self.typing();
        let known_terms = typing.known_in_goal();
        typing.has_type(term, ty, &known_terms)
    }
}

impl Typing<'_, '_> {
    /// Checks that `term` has the type `ty`. It need not look inside the `known_terms`.
    pub fn has_type(&mut self, term: Term, ty: Term, known_terms: &KnownTerms) -> Result<()> {
        // Two unknown types are both spelled `_`, but may differ. So no term can be shown to have one.
        let terms = &self.checker.terms;
        if terms.has_unknown(ty) || ty == sym::TYPE && terms.has_unknown(term) {
            refuse!("the type of {} is not known in full", self.quote(term));
        }
        self.verify(term, Some(ty), known_terms)
    }

    /// Does `work` under one more binder.
    fn within<T>(&mut self, binder: Binder, work: impl FnOnce(&mut Self) -> T) -> T {
        self.bound.push((binder.name, binder.ty));
        let result = work(self);
        self.bound.pop();
        result
    }

    /// Checks that `term` is well typed, and has the type `expected` if one is given.
    pub fn verify(
        &mut self,
        term: Term,
        expected: Option<Term>,
        known_terms: &KnownTerms,
    ) -> Result<()> {
        let is_in_goal = self.is_known(known_terms, term, None);
        if is_in_goal && expected.is_none_or(|ty| self.is_known_at(known_terms, term, ty)) {
            return Ok(());
        }
        match (self.checker.terms.view(term), expected) {
            (Expr::Lambda(_) | Expr::Forall(_) | Expr::Arrow { .. }, _) => {
                return self.verify_binder(term, expected, known_terms);
            }
            (Expr::Proof, _) => return expected.map_or(Ok(()), |ty| self.needs_element(term, ty)),
            _ if is_in_goal => {}
            _ => self.verify_new(term, known_terms)?,
        }
        match (self.type_of(term), expected) {
            (_, None) => Ok(()),
            (Some(found), Some(ty)) if fits(self.checker.terms, found, ty) => Ok(()),
            (Some(found), Some(ty)) => Err(self.mismatch(term, found, ty)),
            // Opaque text means whatever Lean makes of it where a proposition or a type is expected.
            (None, Some(sym::PROP | sym::TYPE)) if self.checker.terms.is_opaque(term) => Ok(()),
            (None, Some(sym::TYPE)) if term == sym::UNKNOWN => Ok(()),
            // The exchange format declares no types, so a new name may be one.
            (None, Some(sym::TYPE)) if !is_in_goal && self.is_undeclared(term) => Ok(()),
            (None, Some(ty)) => Err(self.unproven(term, ty)),
        }
    }

    /// Passes the type that is expected of a binder on to its body.
    fn verify_binder(
        &mut self,
        term: Term,
        expected: Option<Term>,
        known_terms: &KnownTerms,
    ) -> Result<()> {
        let is_possible = match (self.checker.terms.view(term), expected) {
            (_, None) => true,
            (Expr::Lambda(lambda), Some(ty)) => self
                .as_function(ty)
                .is_some_and(|function| is_def_eq(self.checker.terms, function.ty, lambda.ty)),
            (_, Some(ty)) => matches!(ty, sym::PROP | sym::TYPE),
        };
        if let Some(ty) = expected.filter(|_| !is_possible) {
            return Err(self.unproven(term, ty));
        }
        self.verify_items(term, expected, known_terms)
    }

    /// Checks a term that is no binder and does not stand in the goal, apart from its own type.
    fn verify_new(&mut self, term: Term, known_terms: &KnownTerms) -> Result<()> {
        self.verify_items(term, None, known_terms)?;
        let is_opaque = self.checker.terms.is_opaque(term) || self.is_undeclared(term);
        match self.stated_type(term) {
            Some(ty) if self.checker.terms.has_unknown(ty) || self.surely_exists(term) => Ok(()),
            Some(ty) => self.needs_element(term, ty),
            None if is_opaque => Ok(()),
            None => refuse!("{} has no type", self.quote(term)),
        }
    }

    /// Checks each argument of `term` against the type that is expected of it.
    fn verify_items(
        &mut self,
        term: Term,
        own: Option<Term>,
        known_terms: &KnownTerms,
    ) -> Result<()> {
        let items = self.checker.terms.owned_items(term);
        let binder = self.checker.terms.as_binder(term);
        for (index, expected) in self.expected_types(term, own).into_iter().enumerate().skip(1) {
            match binder {
                // The name of the variable.
                Some(_) if index == 1 => {}
                Some(binder) if index == BODY => {
                    self.within(binder, |this| this.verify(binder.body, expected, known_terms))?;
                }
                // Nothing here can verify a proof's text. See `surely_exists` for what that costs.
                None if self.is_proof_argument(term, items[index], expected) => {}
                _ => self.verify(items[index], expected, known_terms)?,
            }
        }
        Ok(())
    }

    /// Whether `argument` is a proof that `function` takes, and does not stand for a value.
    fn is_proof_argument(
        &mut self,
        function: Term,
        argument: Term,
        expected: Option<Term>,
    ) -> bool {
        matches!(self.checker.terms.view(function), Expr::Application { .. })
            && matches!(self.checker.terms.view(argument), Expr::Proof)
            && expected.is_none_or(|ty| self.type_of(ty) != Some(sym::TYPE))
    }

    /// Whether well-typed arguments are all that `term` needs to be an element of its type. That is
    /// not so if it needs an erased proof, or an erased instance that cannot be found.
    fn surely_exists(&mut self, term: Term) -> bool {
        let terms = &mut *self.checker.terms;
        let head = match terms.view(term) {
            Expr::Numeral { .. } | Expr::Ascription { .. } | Expr::Big { .. } => return false,
            Expr::Cast { from, to, .. } => {
                let class = terms.list(&[sym::HAS_CAST, from, to]);
                return self.checker.holds(class);
            }
            Expr::Constant | Expr::Application { .. } => terms.head(term),
            _ => return true,
        };
        let arguments = terms.owned_items(term);
        let expected = self.expected_types(term, None);
        let is_verified = |(&argument, expected): (&Term, &Option<Term>)| {
            expected.is_some() && !matches!(self.checker.terms.view(argument), Expr::Proof)
        };
        let first = if head == sym::APPLY { 2 } else { 1 };
        if !arguments.iter().zip(&expected).skip(first).all(is_verified) {
            return false;
        }
        let Some(constant) = self.checker.theory.signatures.headed(head) else {
            return !matches!(head, sym::CAST | sym::ASCRIBE) && BigOp::of(head).is_none();
        };
        let binding = infer::parameter_values(self.checker.terms, constant, term);
        let result = pattern::instantiate_partly(self.checker.terms, constant.result, &binding);
        // An argument of the result's type shows that this type has an element.
        if expected.contains(&Some(result)) {
            return true;
        }
        // A signature may leave out the instance that lets it give an element of any type.
        let gives_any_type = matches!(self.checker.terms.view(constant.result), Expr::Meta(_));
        let mut erased = constant.parameters.iter().filter(|it| it.variable.is_none());
        !gives_any_type
            && erased.all(|parameter| {
                let class = pattern::instantiate(self.checker.terms, parameter.ty, &binding);
                parameter.role == Role::Instance && class.is_some_and(|it| self.checker.holds(it))
            })
    }

    /// Refuses `term` unless its type `ty` evidently has an element.
    fn needs_element(&mut self, term: Term, ty: Term) -> Result<()> {
        if self.has_elements(ty) { Ok(()) } else { Err(self.unproven(term, ty)) }
    }

    /// Whether a type evidently has an element.
    pub fn has_elements(&mut self, ty: Term) -> bool {
        if is_basic(ty) {
            return true;
        }
        let Checker { terms, goal, .. } = &mut *self.checker;
        let mut binders = self.bound.iter().rev().zip(1..);
        let has_variable = goal.vars.iter().any(|&(_, other)| terms.same(other, ty))
            || binders.any(|(&(_, other), depth)| terms.shift(other, depth) == ty);
        match terms.view(ty) {
            _ if has_variable => true,
            Expr::Arrow { codomain, .. } => self.has_elements(codomain),
            _ => POINTED.iter().any(|class| self.checker.is_a(ty, class)),
        }
    }

    pub fn mismatch(&self, term: Term, found: Term, expected: Term) -> Error {
        let [term, found, expected] = [term, found, expected].map(|it| self.quote(it));
        Error::new(format!("{term} has the type {found}, but {expected} is wanted"))
    }

    pub fn unproven(&self, term: Term, ty: Term) -> Error {
        let [term, ty] = [term, ty].map(|it| self.quote(it));
        Error::new(format!("nothing shows that {term} is an element of {ty}"))
    }

    pub fn quote(&self, term: Term) -> String {
        let names: Vec<Term> = self.bound.iter().map(|&(name, _)| name).collect();
        self.checker.quote(term, &names)
    }
}

fn is_basic(ty: Term) -> bool {
    matches!(ty, sym::PROP | sym::TYPE) || sym::NUMBER_TYPES.contains(&ty)
}

/// Whether a term of the type `found` may stand where `expected` is expected. Universes are erased,
/// so a proposition may stand for a type.
pub(super) fn fits(terms: &mut Terms, found: Term, expected: Term) -> bool {
    match (terms.view(found), terms.view(expected)) {
        _ if found == expected => true,
        (Expr::Arrow { domain, codomain }, Expr::Arrow { domain: other, codomain: result }) => {
            is_def_eq(terms, domain, other) && fits(terms, codomain, result)
        }
        _ => (found, expected) == (sym::PROP, sym::TYPE) || is_def_eq(terms, found, expected),
    }
}

/// Whether no unfolding could make `found` fit `expected`. Lean unfolds definitions that are not
/// known here, so two types may neither fit nor clash: `ℕ∞` and `WithTop ℕ` are such a pair.
pub(super) fn clashes(terms: &mut Terms, found: Term, expected: Term) -> bool {
    match (terms.view(found), terms.view(expected)) {
        (Expr::Arrow { domain, codomain }, Expr::Arrow { domain: other, codomain: result }) => {
            clashes(terms, other, domain) || clashes(terms, codomain, result)
        }
        _ => is_basic(found) && is_basic(expected) && !fits(terms, found, expected),
    }
}
