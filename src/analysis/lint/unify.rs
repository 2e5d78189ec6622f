//! Unifies parts of two lemmas, to find the most general term that both are about.
//!
//! `↑(?m + ?n)` and `↑(?k + 1)` unify with `?k := ?m` and `?n := 1`. Both lemmas then rewrite `↑(m + 1)`,
//! under the instances and the conditions of both.

use super::Rule;
use crate::term::{Kind, Term, Terms};
use crate::theory::Statement;
use crate::theory::pattern::{self, Binding};

/// The variables, instances and conditions of one or two lemmas, with some variables solved.
pub(super) struct LemmaContext {
    pub vars: Vec<(Term, Term)>,
    pub instances: Vec<Term>,
    pub conditions: Vec<Term>,
    /// The values that unifying has given. None of them mentions a variable that has a value itself.
    pub solved: Binding,
}

impl LemmaContext {
    pub fn of(lemma: &Statement) -> Self {
        Self {
            vars: lemma.vars.clone(),
            instances: lemma.instances.clone(),
            conditions: lemma.conditions.clone(),
            solved: pattern::unbound(lemma.vars.len()),
        }
    }

    /// The most general context in which `other` rewrites `part`, a part of `lemma`.
    pub fn joint(terms: &mut Terms, lemma: &Statement, part: Term, other: &Rule) -> Option<Self> {
        may_unify(terms, part, other.from).then_some(())?;
        let mut context = Self::of(lemma);
        let fresh = |(index, &(var, _)): (usize, &(Term, Term))| {
            let name = terms.text(var).to_owned();
            Some(terms.meta(lemma.vars.len() + index, &name))
        };
        let renaming: Binding = other.lemma.vars.iter().enumerate().map(fresh).collect();
        let mut rename = |term| pattern::instantiate_partly(terms, term, &renaming);
        context.vars.extend(other.lemma.vars.iter().map(|&(var, ty)| (rename(var), rename(ty))));
        context.instances.extend(other.lemma.instances.iter().map(|&class| rename(class)));
        context
            .conditions
            .extend(other.lemma.conditions.iter().map(|&condition| rename(condition)));
        context.solved.resize(context.vars.len(), None);
        let from = rename(other.from);
        unify(terms, from, part, &mut context.solved).then_some(context)
    }
}

/// A quick test that passes whenever the terms unify.
fn may_unify(terms: &Terms, a: Term, b: Term) -> bool {
    if a == b || [a, b].iter().any(|&term| matches!(terms.kind(term), Kind::Meta(_))) {
        return true;
    }
    let (left, right) = (terms.items(a), terms.items(b));
    !left.is_empty()
        && left.len() == right.len()
        && parts(terms, a).all(|index| may_unify(terms, left[index], right[index]))
}

/// The indices of a list's items, without that of a binder's name.
fn parts(terms: &Terms, term: Term) -> impl Iterator<Item = usize> + use<> {
    let is_binder = terms.as_binder(term).is_some();
    (0..terms.items(term).len()).filter(move |&index| !is_binder || index != 1)
}

/// First-order: an applied variable unifies only with an application of as many arguments.
fn unify(terms: &mut Terms, a: Term, b: Term, solved: &mut Binding) -> bool {
    let [a, b] = [a, b].map(|term| pattern::instantiate_partly(terms, term, solved));
    match (terms.kind(a), terms.kind(b)) {
        _ if a == b => true,
        (Kind::Meta(index), _) => solve(terms, index, a, b, solved),
        (_, Kind::Meta(index)) => solve(terms, index, b, a, solved),
        (Kind::List, Kind::List) => {
            let (left, right) = (terms.owned_items(a), terms.owned_items(b));
            left.len() == right.len()
                && parts(terms, a).all(|index| unify(terms, left[index], right[index], solved))
        }
        _ => false,
    }
}

fn solve(terms: &mut Terms, index: u32, var: Term, value: Term, solved: &mut Binding) -> bool {
    // Values can double in size with each variable solved, so their size is bounded.
    const LARGEST: usize = 1 << 10;
    if terms.loose(value) > 0 || terms.size(value) > LARGEST || terms.any(value, &mut |t| t == var)
    {
        return false;
    }
    solved[index as usize] = Some(value);
    let update =
        |value: &Option<Term>| value.map(|v| pattern::instantiate_partly(terms, v, solved));
    *solved = solved.iter().map(update).collect();
    solved.iter().flatten().all(|&value| terms.size(value) <= LARGEST)
}
