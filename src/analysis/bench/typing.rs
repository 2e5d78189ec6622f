//! The types of positions in a term: that of the subterm there, else the one that its place wants.

use crate::rewrite::Workspace;
use crate::term::{Kind, Term};
use crate::theory::Goal;
use crate::theory::pattern;

pub(super) fn of(space: &mut Workspace, goal: &Goal, term: Term) -> Option<Term> {
    space.terms.evident_type(term).or_else(|| space.checker(goal).type_of(term))
}

/// The type that an application wants at item `index`.
pub(super) fn wanted(space: &mut Workspace, term: Term, index: usize) -> Option<Term> {
    space.terms.operand_type(term, index).or_else(|| parameter(space, term, index))
}

/// The type of the subterm at `path`, from itself or else from what is around it.
pub(super) fn at(space: &mut Workspace, goal: &Goal, root: Term, path: &[u32]) -> Option<Term> {
    of(space, goal, space.terms.at(root, path)?).or_else(|| {
        let (&index, around) = path.split_last()?;
        wanted(space, space.terms.at(root, around)?, index as usize)
    })
}

/// What the signature of a fully applied constant says of item `index`.
fn parameter(space: &mut Workspace, term: Term, index: usize) -> Option<Term> {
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
    pattern::instantiate(terms, parameters[index - 1].ty, &binding)
}
