//! The types of subterms, as far as their shapes, the goal and the Lean signatures tell them.

use crate::rewrite::Workspace;
use crate::term::{Kind, Term};
use crate::theory::Goal;
use crate::theory::pattern;

pub(super) fn of(space: &mut Workspace, goal: &Goal, term: Term) -> Option<Term> {
    match space.terms.kind(term) {
        Kind::Local => goal.vars.iter().rfind(|&&(var, _)| var == term).map(|&(_, ty)| ty),
        _ => space.terms.evident_type(term).or_else(|| declared(space, term, None)),
    }
}

/// The type that an application wants at item `index`.
pub(super) fn wanted(space: &mut Workspace, term: Term, index: usize) -> Option<Term> {
    space.terms.operand_type(term, index).or_else(|| declared(space, term, Some(index)))
}

/// The type of the subterm at `path`, from itself or else from what is around it.
pub(super) fn at(space: &mut Workspace, goal: &Goal, root: Term, path: &[u32]) -> Option<Term> {
    of(space, goal, space.terms.at(root, path)?).or_else(|| {
        let (&index, around) = path.split_last()?;
        wanted(space, space.terms.at(root, around)?, index as usize)
    })
}

/// What the signature of a fully applied constant says of item `index`, or of the result.
fn declared(space: &mut Workspace, term: Term, index: Option<usize>) -> Option<Term> {
    let Workspace { terms, theory, .. } = space;
    let constant = theory.signatures.headed(terms.head(term))?;
    let (parameters, arguments) = (Vec::from_iter(constant.values()), terms.items(term).get(1..)?);
    if parameters.len() != arguments.len() {
        return None;
    }
    let mut binding = pattern::unbound(constant.parameters.len());
    for (parameter, &argument) in parameters.iter().zip(arguments) {
        if let Kind::Meta(slot) = terms.kind(parameter.variable?) {
            *binding.get_mut(slot as usize)? = Some(argument);
        }
    }
    let ty = index.map_or(constant.result, |index| parameters[index - 1].ty);
    pattern::instantiate(terms, ty, &binding)
}
