//! Binders: shifting, substitution, β, and equality up to names and η.
//!
//! A bound variable is a de Bruijn index: the number of binders between it and its own. In
//! `λ x, λ y, x + y`, the body is `#1 + #0`. A variable is *loose* in a subterm if its binder lies
//! outside that subterm. Moving a term under further binders *shifts* its loose variables up.

use smallvec::SmallVec;

use super::{BODY, Expr, Items, Kind, Term, Terms, sym};

/// The parts of `(λ name ty body)` or `(∀ name ty body)`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Binder {
    /// [`sym::LAMBDA`] or [`sym::FORALL`].
    pub head: Term,
    /// A constant that holds the name.
    pub name: Term,
    pub ty: Term,
    pub body: Term,
}

impl Terms {
    pub fn as_binder(&self, term: Term) -> Option<Binder> {
        match *self.items(term) {
            [head @ (sym::LAMBDA | sym::FORALL), name, ty, body] => {
                Some(Binder { head, name, ty, body })
            }
            _ => None,
        }
    }

    pub fn as_lambda(&self, term: Term) -> Option<Binder> {
        self.as_binder(term).filter(|binder| binder.head == sym::LAMBDA)
    }

    pub fn lambda(&mut self, name: Term, ty: Term, body: Term) -> Term {
        self.list(&[sym::LAMBDA, name, ty, body])
    }

    /// A `∀`, or a `→` where the body does not use the variable.
    pub fn forall(&mut self, name: Term, ty: Term, body: Term) -> Term {
        match self.unshift(body, 1) {
            Some(result) => self.list(&[sym::ARROW, ty, result]),
            None => self.list(&[sym::FORALL, name, ty, body]),
        }
    }

    /// What is left of a proposition or a type after all the `∀`s and `→`s that it starts with.
    pub fn conclusion(&self, term: Term) -> Term {
        match self.view(term) {
            Expr::Forall(Binder { body, .. }) | Expr::Arrow { codomain: body, .. } => {
                self.conclusion(body)
            }
            _ => term,
        }
    }

    /// Applies `function` without β-reduction. Applications are flat: `(f a)` applied to `b` is
    /// `(f a b)`. A function that cannot head a list, such as a `λ`, gives `(@ function b)`.
    pub fn apply(&mut self, function: Term, arguments: &[Term]) -> Term {
        if arguments.is_empty() {
            return function;
        }
        let mut items = match self.items(function) {
            [] => Items::from_slice(&[function]),
            [sym::LAMBDA | sym::FORALL | sym::ARROW | sym::NUMERAL, ..] => {
                Items::from_slice(&[sym::APPLY, function])
            }
            items => Items::from_slice(items),
        };
        items.extend_from_slice(arguments);
        self.list(&items)
    }

    /// Undoes [`Terms::apply`]: splits `term` into a function and its last `count` arguments.
    pub fn split_arguments(
        &mut self,
        term: Term,
        count: usize,
    ) -> Option<(Term, SmallVec<[Term; 2]>)> {
        if count == 0 {
            return Some((term, SmallVec::new()));
        }
        let items = self.owned_items(term);
        let (function, arguments) = items.split_at(items.len().checked_sub(count)?);
        let function = match *function {
            [] | [sym::APPLY] | [sym::LAMBDA | sym::FORALL | sym::ARROW | sym::NUMERAL, ..] => {
                return None;
            }
            [function] | [sym::APPLY, function] => function,
            _ => self.list(function),
        };
        Some((function, SmallVec::from_slice(arguments)))
    }

    /// Applies `function`, substituting the arguments for as many `λ`s as it starts with.
    pub fn beta(&mut self, mut function: Term, mut arguments: &[Term]) -> Term {
        while let (Some(lambda), [first, rest @ ..]) = (self.as_lambda(function), arguments) {
            function = self.substitute(lambda.body, *first);
            arguments = rest;
        }
        self.apply(function, arguments)
    }

    /// The β-reduct of `term`, if it is an applied `λ`.
    pub fn reduce(&mut self, term: Term) -> Option<Term> {
        match *self.owned_items(term) {
            [sym::APPLY, function, ref arguments @ ..] if self.as_lambda(function).is_some() => {
                Some(self.beta(function, arguments))
            }
            _ => None,
        }
    }

    /// Replaces each item of a list by `change(self, item, binders)`, where `binders` is 1 for the
    /// body of a binder and 0 otherwise. An atom stays as it is.
    pub fn map_items(
        &mut self,
        term: Term,
        mut change: impl FnMut(&mut Self, Term, u32) -> Term,
    ) -> Term {
        let mut items = self.owned_items(term);
        let binds = self.as_binder(term).is_some();
        let mut changed = false;
        for (index, item) in items.iter_mut().enumerate() {
            let new = change(self, *item, u32::from(binds && index == BODY));
            changed |= new != *item;
            *item = new;
        }
        if changed { self.apply(items[0], &items[1..]) } else { term }
    }

    /// Replaces each loose variable by `change(self, index, depth)`. Here `index` counts from
    /// outside the term that the walk began at, and `depth` is the number of binders that the walk
    /// has entered.
    fn map_loose(
        &mut self,
        term: Term,
        depth: u32,
        change: &mut impl FnMut(&mut Self, u32, u32) -> Term,
    ) -> Term {
        match self.kind(term) {
            _ if self.loose(term) <= depth => term,
            Kind::Var(index) => change(self, index - depth, depth),
            _ => self.map_items(term, |terms, item, by| terms.map_loose(item, depth + by, change)),
        }
    }

    /// Renumbers the loose variables of `term`. `None` if `rename` refuses one.
    pub fn renumber(&mut self, term: Term, rename: impl Fn(u32) -> Option<u32>) -> Option<Term> {
        let mut refused = false;
        let renamed = self.map_loose(term, 0, &mut |terms, index, depth| {
            let new = rename(index);
            refused |= new.is_none();
            terms.var(new.unwrap_or(0) + depth)
        });
        (!refused).then_some(renamed)
    }

    /// Shifts the loose variables of `term` up, so that it can stand under `by` more binders.
    pub fn shift(&mut self, term: Term, by: u32) -> Term {
        if by == 0 {
            return term;
        }
        self.map_loose(term, 0, &mut |terms, index, depth| terms.var(index + depth + by))
    }

    /// Shifts the loose variables of `term` down, so that it can stand outside its `by` nearest
    /// binders. `None` if it uses the variable of one of them.
    pub fn unshift(&mut self, term: Term, by: u32) -> Option<Term> {
        match self.loose(term) {
            loose if by == 0 || loose == 0 => Some(term),
            loose if loose <= by => None,
            _ => self.renumber(term, |index| index.checked_sub(by)),
        }
    }

    /// A binder's `body` with `value` for its variable.
    pub fn substitute(&mut self, body: Term, value: Term) -> Term {
        self.map_loose(body, 0, &mut |terms, index, depth| match index {
            0 => terms.shift(value, depth),
            _ => terms.var(index - 1 + depth),
        })
    }

    /// `f` where `body` is `f x` for the nearest bound variable `x`, which `f` does not use.
    pub fn eta_reduce(&mut self, body: Term) -> Option<Term> {
        // The type of `x` may be all that says which instance of an opaque function is meant.
        let may_need_type = self.is_opaque(body) || self.items(body).contains(&sym::UNKNOWN);
        if may_need_type || self.kind(*self.items(body).last()?) != Kind::Var(0) {
            return None;
        }
        let (function, _) = self.split_arguments(body, 1)?;
        self.unshift(function, 1)
    }

    /// The representative of all terms that differ from `term` only by the names of bound
    /// variables, by proof arguments and by η.
    pub fn canonical(&mut self, term: Term) -> Term {
        if !self.has_variants(term) {
            return term;
        }
        if self.head(term) == sym::PROOF {
            return self.any_proof();
        }
        if let Some(&known) = self.canonical.get(&term) {
            return known;
        }
        let inner = self.map_items(term, |terms, item, _| terms.canonical(item));
        let canonical = match *self.owned_items(inner) {
            [sym::FORALL, _, ty, body] => self.forall(sym::HOLE, ty, body),
            [sym::LAMBDA, _, ty, body] => {
                self.eta_reduce(body).unwrap_or_else(|| self.lambda(sym::HOLE, ty, body))
            }
            [sym::APPLY, function, ref arguments @ ..] => self.apply(function, arguments),
            _ => inner,
        };
        self.canonical.insert(term, canonical);
        canonical
    }

    /// Whether two terms are equal up to the names of bound variables, proofs and η.
    pub fn same(&mut self, a: Term, b: Term) -> bool {
        if a == b {
            return true;
        }
        let may_be_variants = self.has_variants(a) || self.has_variants(b);
        may_be_variants && self.canonical(a) == self.canonical(b)
    }

    /// Whether `term` may differ from its canonical form.
    fn has_variants(&self, term: Term) -> bool {
        self.has_binder(term) || self.has_proof(term)
    }

    /// A proof argument that does not say how it was written.
    pub fn any_proof(&mut self) -> Term {
        self.list(&[sym::PROOF, sym::UNKNOWN])
    }

    /// Spells as `→` each `∀` whose variable rewriting has removed.
    pub fn with_arrows(&mut self, term: Term) -> Term {
        if !self.has_binder(term) {
            return term;
        }
        let term = self.map_items(term, |terms, item, _| terms.with_arrows(item));
        match self.as_binder(term) {
            Some(Binder { head: sym::FORALL, name, ty, body }) => self.forall(name, ty, body),
            _ => term,
        }
    }
}
