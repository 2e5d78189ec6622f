//! Reads off a term's head which type the term has, and which types it expects of its arguments.
//!
//! `(^ ℝ ℕ x n)` is real, and expects two types, a real and a natural number. The operations of the
//! exchange format say so themselves. Any other head has a signature, is a variable, or is unknown.

use smallvec::{SmallVec, smallvec};

use super::Typing;
use crate::check::Checker;
use crate::check::definitions::as_pi;
use crate::term::{Binder, Expr, Term, Terms, arity, constants, sym};
use crate::theory::pattern::{self, Binding};
use crate::theory::signatures::{Constant, Link};

/// The type that is expected of each item of a list, where that is known. The head is item 0.
pub(super) type ExpectedTypes = SmallVec<[Option<Term>; 6]>;

impl Typing<'_, '_> {
    /// The type of a well-typed term, if it is known in full.
    pub fn type_of(&mut self, term: Term) -> Option<Term> {
        self.stated_type(term).filter(|&ty| !self.checker.terms.has_unknown(ty))
    }

    /// The type that the head of `term` gives it, which may have unknown parts.
    pub(super) fn stated_type(&mut self, term: Term) -> Option<Term> {
        let Checker { terms, goal, .. } = &mut *self.checker;
        let is_sort = |ty: &Term| matches!(*ty, sym::PROP | sym::TYPE);
        match terms.view(term) {
            Expr::Constant if super::is_basic(term) => Some(sym::TYPE),
            Expr::Constant if matches!(term, sym::TRUE | sym::FALSE) => Some(sym::PROP),
            Expr::Local if term == sym::UNKNOWN => Some(sym::UNKNOWN),
            Expr::Local => goal.vars.iter().find(|it| it.0 == term).map(|&(_, ty)| ty),
            Expr::Bound(index) => {
                let &(_, ty) = self.bound.iter().rev().nth(index as usize)?;
                Some(terms.shift(ty, index + 1))
            }
            Expr::Digits => Some(sym::NAT),
            Expr::CastToSort { .. } => Some(sym::TYPE),
            Expr::CastToFunction { from, .. } => self.coerced_to_function(from),
            Expr::Arrow { codomain, .. } => self.type_of(codomain).filter(is_sort),
            Expr::Forall(binder) => {
                self.within(binder, |this| this.type_of(binder.body)).filter(is_sort)
            }
            Expr::Lambda(binder) => {
                let body = self.within(binder, |this| this.stated_type(binder.body));
                Some(self.checker.terms.forall(
                    binder.name,
                    binder.ty,
                    body.unwrap_or(sym::UNKNOWN),
                ))
            }
            Expr::Constant | Expr::Application { .. } => self.application(term).1,
            _ => terms.evident_type(term),
        }
    }

    /// The types that `term` expects of its items, where the type `own` is expected of `term`.
    pub(super) fn expected_types(&mut self, term: Term, own: Option<Term>) -> ExpectedTypes {
        const TYPE: Option<Term> = Some(sym::TYPE);
        let terms = &mut *self.checker.terms;
        let sort = own.filter(|&own| own == sym::PROP).or(TYPE);
        let mut expected: ExpectedTypes = match terms.view(term) {
            Expr::Application { .. } => self.application(term).0,
            Expr::Numeral { .. } => smallvec![None, None, TYPE],
            Expr::Ascription { .. } => smallvec![None, TYPE, None],
            Expr::Proof => smallvec![None, None],
            Expr::CastToFunction { from, .. } | Expr::CastToSort { from, .. } => {
                smallvec![None, TYPE, Some(from)]
            }
            Expr::Arrow { .. } => smallvec![None, TYPE, sort],
            Expr::Forall(_) => smallvec![None, None, TYPE, sort],
            Expr::Lambda(_) => {
                let function = own.and_then(|own| self.as_function(own));
                smallvec![None, None, TYPE, function.map(|it| it.body)]
            }
            Expr::Exists { ty, .. } => smallvec![None, TYPE, Some(terms.arrow(ty, sym::PROP))],
            Expr::Big { ty, index_ty, .. } => {
                let set =
                    terms.find_constant(constants::FINSET).map(|it| terms.list(&[it, index_ty]));
                smallvec![None, TYPE, TYPE, set, Some(terms.arrow(index_ty, ty))]
            }
            _ => (0..terms.items(term).len())
                .map(|index| terms.operand_type(term, index).or(TYPE).filter(|_| index > 0))
                .collect(),
        };
        debug_assert_eq!(expected.len(), self.checker.terms.items(term).len());
        for ty in &mut expected {
            ty.take_if(|ty| self.checker.terms.has_unknown(*ty));
        }
        expected
    }

    /// The types that an application expects of its items, and its own type.
    fn application(&mut self, term: Term) -> (ExpectedTypes, Option<Term>) {
        let items = self.checker.terms.owned_items(term);
        let (mut expected, mut ty) = self.function(term);
        for &argument in items.iter().skip(expected.len()) {
            let function = ty.and_then(|ty| self.as_function(ty));
            expected.push(function.map(|it| it.ty));
            ty = match function {
                Some(function) => Some(self.checker.terms.substitute(function.body, argument)),
                None => ty.filter(|&ty| ty == sym::UNKNOWN),
            };
        }
        (expected, ty)
    }

    /// As [`Self::application`], but only for the head and the arguments that its signature declares.
    fn function(&mut self, term: Term) -> (ExpectedTypes, Option<Term>) {
        let Checker { terms, theory, .. } = &mut *self.checker;
        let head = terms.head(term);
        let items = terms.owned_items(term);
        let own_arguments = match head {
            sym::CAST_FN | sym::ASCRIBE => Some(2),
            _ => arity(head),
        };
        if let Some(count) = own_arguments.filter(|&count| count + 1 < items.len()) {
            let operation = terms.list(&items[..=count]);
            return (self.expected_types(operation, None), self.stated_type(operation));
        }
        match (&items[..], theory.signatures.headed(head)) {
            (&[sym::APPLY, function, ..], _) => (smallvec![None, None], self.stated_type(function)),
            (&[sym::CAST, from, to], _) => {
                (smallvec![None, Some(sym::TYPE), Some(sym::TYPE)], Some(terms.arrow(from, to)))
            }
            (_, Some(constant)) => declared(terms, constant, term),
            ([], None) => (ExpectedTypes::new(), None),
            (_, None) => (smallvec![None], self.stated_type(head)),
        }
    }

    /// Whether the head of `term` is a constant without a signature, and none of the format's own.
    pub(super) fn is_undeclared(&self, term: Term) -> bool {
        let head = self.checker.terms.head(term);
        matches!(self.checker.terms.view(head), Expr::Constant)
            && !sym::is_reserved(head)
            && self.checker.theory.signatures.headed(head).is_none()
    }

    /// A function type as a binder. Sets and matrices are functions by definition.
    pub(super) fn as_function(&mut self, ty: Term) -> Option<Binder> {
        let terms = &mut *self.checker.terms;
        let ty = if let Some([element]) = terms.arguments_of(constants::SET, ty) {
            terms.arrow(element, sym::PROP)
        } else if let Some([rows, columns, entry]) = terms.arguments_of(constants::MATRIX, ty) {
            let row = terms.arrow(columns, entry);
            terms.arrow(rows, row)
        } else {
            ty
        };
        as_pi(terms, ty)
    }

    /// The type of the function that a declared coercion makes of an element of `from`.
    fn coerced_to_function(&mut self, from: Term) -> Option<Term> {
        let Checker { terms, solver, theory, goal } = &mut *self.checker;
        for &class in &goal.instances {
            let arguments = terms.arguments_of(constants::FUN_LIKE, class);
            if let Some([ty, domain, codomain]) =
                arguments.or_else(|| terms.arguments_of(constants::EQUIV_LIKE, class))
                && ty == from
            {
                return Some(terms.arrow(domain, codomain));
            }
        }
        let signatures = &theory.signatures;
        let context = solver.context(terms, &goal.instances);
        let all = signatures.coercions(terms, from, None, signatures.view());
        all.into_iter().filter(|it| it.link == Link::ToFunction).find_map(|coercion| {
            let mut binding = pattern::unbound(coercion.variables);
            pattern::matches(terms, coercion.from, from, &mut binding).then_some(())?;
            let found =
                solver.solutions(terms, &theory.instances, context, &coercion.premises, binding);
            pattern::instantiate(terms, coercion.to, found.first()?)
        })
    }
}

/// What the signature of `constant` says of `term`, which applies it to some of its arguments or all.
fn declared(terms: &mut Terms, constant: &Constant, term: Term) -> (ExpectedTypes, Option<Term>) {
    let binding = parameter_values(terms, constant, term);
    let mut expected: ExpectedTypes = smallvec![None];
    expected.extend(constant.values().map(|it| pattern::instantiate(terms, it.ty, &binding)));
    let mut ty = pattern::instantiate(terms, constant.result, &binding);
    // Where arguments are missing, it is a function of those.
    while expected.len() > terms.items(term).len().max(1) {
        let domain = expected.pop().flatten();
        ty = domain.zip(ty).map(|(domain, codomain)| terms.arrow(domain, codomain));
    }
    (expected, ty)
}

/// The values that `term` gives the variables in the signature of its head.
pub(super) fn parameter_values(terms: &Terms, constant: &Constant, term: Term) -> Binding {
    let mut binding = pattern::unbound(constant.parameters.len());
    for (parameter, &argument) in constant.values().zip(terms.arguments(term)) {
        if let Some(Expr::Meta(index)) = parameter.variable.map(|it| terms.view(it)) {
            binding[index as usize] = Some(argument);
        }
    }
    binding
}
