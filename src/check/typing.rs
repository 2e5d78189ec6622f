//! The types of the terms that a script gives for variables.
//!
//! Instances are erased, and kept text has no known type, so not every term can be typed. Such a term passes only at a type that evidently has elements: whatever holds of all
//! of them holds of the one that it stands for.

use rustc_hash::FxHashSet;

use super::Checker;
use super::notation::{alike, as_product};
use crate::error::{Result, refuse};
use crate::term::{Binder, Kind, Term, sym};
use crate::theory::facts::rests_on_premise;
use crate::theory::pattern::{self, Binding};
use crate::theory::signatures::{Constant, Link, Meaning, Role};

/// Classes whose instances give a type an element.
const POINTED: [&str; 4] = ["Zero", "One", "Inhabited", "Nonempty"];

struct Typing<'c, 'a> {
    checker: &'c mut Checker<'a>,
    /// The types of the enclosing binders, outermost first.
    bound: Vec<Term>,
    /// The subterms of the goal, which its source has typed. `None` where nothing is verified.
    stated: Option<FxHashSet<Term>>,
}

impl Checker<'_> {
    /// The type that the head of a closed term gives it. Nothing is verified.
    pub fn type_of(&mut self, term: Term) -> Option<Term> {
        Typing { checker: self, bound: Vec::new(), stated: None }.infer(term).ok()?
    }

    /// What something of this type is, in a context.
    pub fn role(&mut self, ty: Term) -> Role {
        let mut result = ty;
        while let [sym::FORALL, _, _, body] | [sym::ARROW, _, body] = *self.terms.items(result) {
            result = body;
        }
        match self.theory.signatures.headed(self.terms.head(result)) {
            Some(constant) if constant.meaning == Meaning::Class => Role::Instance,
            _ if self.type_of(ty) == Some(sym::TYPE) => Role::Value,
            _ => Role::Proof,
        }
    }

    /// Checks that a closed term has the type `ty`.
    pub(super) fn has_type(&mut self, term: Term, ty: Term) -> Result<()> {
        // Two unknown types need not be one, so nothing may stand for either.
        let is_type = ty == sym::TYPE && self.terms.has_unknown(term);
        if is_type || self.terms.has_unknown(ty) {
            refuse!("the type of {} is not known in full", self.quote(term, &[]));
        }
        let mut stated = FxHashSet::default();
        let hyps = self.goal.hyps.iter().map(|hyp| hyp.proposition);
        let mut parts: Vec<Term> = hyps.chain([self.goal.term]).collect();
        while let Some(part) = parts.pop() {
            if stated.insert(part) && !rests_on_premise(self.terms, &self.theory.signatures, part) {
                parts.extend(self.terms.items(part));
            }
        }
        Typing { checker: self, bound: Vec::new(), stated: Some(stated) }.check(term, ty)
    }

    pub fn holds(&mut self, class: Term) -> bool {
        let context = self.solver.context(self.terms, &self.goal.instances);
        self.solver.holds(self.terms, &self.theory.instances, context, class)
    }

    /// Whether the class called `name` has an instance for `ty`.
    pub(super) fn is_a(&mut self, ty: Term, name: &str) -> bool {
        let class = self.terms.find_constant(name).map(|class| self.terms.list(&[class, ty]));
        class.is_some_and(|class| self.holds(class))
    }
}

impl Typing<'_, '_> {
    fn is_trusted(&self, term: Term) -> bool {
        let is_closed = self.checker.terms.loose(term) == 0;
        self.stated.as_ref().is_none_or(|stated| is_closed && stated.contains(&term))
    }

    fn check(&mut self, term: Term, ty: Term) -> Result<()> {
        match self.infer(term)? {
            Some(found) if alike(self.checker.terms, found, ty) => Ok(()),
            // Universes are erased.
            Some(sym::PROP) if ty == sym::TYPE => Ok(()),
            Some(found) => {
                let [term, found, ty] = [term, found, ty].map(|it| self.checker.quote(it, &[]));
                refuse!("{term} has the type {found}, but {ty} is wanted")
            }
            None => self.needs_element(term, ty),
        }
    }

    fn needs_element(&mut self, term: Term, ty: Term) -> Result<()> {
        if !self.has_elements(ty) {
            let [term, ty] = [term, ty].map(|it| self.checker.quote(it, &[]));
            refuse!("nothing shows that {term} is an element of {ty}");
        }
        Ok(())
    }

    fn has_elements(&mut self, ty: Term) -> bool {
        let Checker { terms, goal, .. } = &mut *self.checker;
        if matches!(ty, sym::PROP | sym::TYPE)
            || sym::NUMBER_TYPES.contains(&ty)
            || goal.vars.iter().any(|&(_, other)| terms.same(other, ty))
            || terms.loose(ty) == 0 && self.bound.contains(&ty)
        {
            return true;
        }
        match *terms.items(ty) {
            [sym::ARROW, _, result] => self.has_elements(result),
            _ => terms.loose(ty) == 0 && POINTED.iter().any(|class| self.checker.is_a(ty, class)),
        }
    }

    fn infer(&mut self, term: Term) -> Result<Option<Term>> {
        let (theory, terms) = (self.checker.theory, &mut *self.checker.terms);
        if let Some(binder) = terms.as_binder(term) {
            return self.binder(term, binder);
        }
        let (head, items) = (terms.head(term), terms.owned_items(term));
        let is_trusted = self.is_trusted(term);
        let (ty, arguments) = match items[..] {
            [] if matches!(term, sym::PROP | sym::TYPE) => return Ok(Some(sym::TYPE)),
            [sym::ARROW, premise, result] => {
                if !is_trusted {
                    self.check(premise, sym::TYPE)?;
                }
                return self.infer(result);
            }
            [sym::NUMERAL, _, ty] if is_trusted => return Ok(Some(ty)),
            [sym::NUMERAL, _, ty] => return self.needs_element(term, ty).map(|()| Some(ty)),
            [sym::CAST, from, to] => {
                return Ok(is_trusted.then(|| self.checker.terms.list(&[sym::ARROW, from, to])));
            }
            [sym::CAST, from, to, operand, ref rest @ ..] => {
                let class = self.checker.terms.list(&[sym::HAS_CAST, from, to]);
                if !is_trusted {
                    self.check(operand, from)?;
                    if !self.checker.holds(class) {
                        self.needs_element(term, to)?;
                    }
                }
                (Some(to), rest)
            }
            [sym::CAST_FN, from, operand, ref rest @ ..] => {
                if !is_trusted {
                    self.check(operand, from)?;
                }
                (self.as_function(from), rest)
            }
            [sym::CAST_SORT, _, _] => return Ok(Some(sym::TYPE)),
            [sym::ASCRIBE, ty, _, ref rest @ ..] => {
                if !is_trusted {
                    self.needs_element(term, ty)?;
                }
                (Some(ty), rest)
            }
            [sym::APPLY, function, ref rest @ ..] => (self.infer(function)?, rest),
            _ => match theory.signatures.headed(head) {
                Some(constant) => return self.constant(term, constant),
                None => (self.variable(head), items.get(1..).unwrap_or_default()),
            },
        };
        self.applied(ty, arguments, is_trusted)
    }

    /// The type of the function that a declared coercion makes of an element of `from`.
    fn as_function(&mut self, from: Term) -> Option<Term> {
        let Checker { terms, solver, theory, goal } = &mut *self.checker;
        let (signatures, context) = (&theory.signatures, solver.context(terms, &goal.instances));
        let all = signatures.coercions(terms, from, None, signatures.view());
        all.into_iter().filter(|it| it.link == Link::ToFunction).find_map(|coercion| {
            let mut binding = pattern::unbound(coercion.variables);
            pattern::matches(terms, coercion.from, from, &mut binding).then_some(())?;
            let found =
                solver.solutions(terms, &theory.instances, context, &coercion.premises, binding);
            pattern::instantiate(terms, coercion.to, found.first()?)
        })
    }

    fn variable(&mut self, atom: Term) -> Option<Term> {
        let Checker { terms, goal, .. } = &mut *self.checker;
        let ty = match terms.kind(atom) {
            Kind::Var(index) => {
                terms.raise(*self.bound.iter().rev().nth(index as usize)?, index + 1)
            }
            _ => goal.vars.iter().find(|&&(variable, _)| variable == atom)?.1,
        };
        (ty != sym::UNKNOWN).then_some(ty)
    }

    fn binder(&mut self, term: Term, binder: Binder) -> Result<Option<Term>> {
        if !self.is_trusted(term) {
            self.check(binder.ty, sym::TYPE)?;
        }
        self.bound.push(binder.ty);
        let body = self.infer(binder.body);
        self.bound.pop();
        Ok(body?.and_then(|body| match binder.head {
            sym::LAMBDA => Some(self.checker.terms.forall(binder.name, binder.ty, body)),
            _ => matches!(body, sym::PROP | sym::TYPE).then_some(body),
        }))
    }

    fn applied(
        &mut self,
        ty: Option<Term>,
        all: &[Term],
        is_trusted: bool,
    ) -> Result<Option<Term>> {
        let Some(mut ty) = ty else { return Ok(None) };
        for &argument in all {
            let Some(binder) = as_product(self.checker.terms, ty) else { return Ok(None) };
            // Nothing here can verify a proof's text.
            if !is_trusted && self.checker.terms.head(argument) == sym::PROOF {
                return Ok(None);
            }
            if !is_trusted {
                self.check(argument, binder.ty)?;
            }
            ty = self.checker.terms.substitute(binder.body, argument);
        }
        Ok(Some(ty))
    }

    fn constant(&mut self, term: Term, constant: &Constant) -> Result<Option<Term>> {
        let (items, is_trusted) = (self.checker.terms.owned_items(term), self.is_trusted(term));
        let arguments = items.get(1..).unwrap_or_default();
        let Some((own, extra)) = arguments.split_at_checked(constant.values().count()) else {
            return Ok(None);
        };
        let binding: Binding = own.iter().copied().map(Some).collect();
        let result = pattern::instantiate_partly(self.checker.terms, constant.result, &binding);
        if !is_trusted {
            // A signature may leave out the instance that lets it give an element of any type.
            let mut is_sure = !matches!(self.checker.terms.kind(constant.result), Kind::Meta(_));
            let (mut values, mut has_element) = (own.iter(), false);
            for parameter in &constant.parameters {
                let ty = pattern::instantiate_partly(self.checker.terms, parameter.ty, &binding);
                match parameter.variable.and_then(|_| values.next()) {
                    Some(_) if parameter.role == Role::Proof => is_sure = false,
                    Some(&value) => {
                        self.check(value, ty)?;
                        has_element |= ty == result;
                    }
                    None => is_sure &= parameter.role == Role::Instance && self.checker.holds(ty),
                }
            }
            if !is_sure && !has_element {
                self.needs_element(term, result)?;
            }
        }
        self.applied(Some(result), extra, is_trusted)
    }
}
