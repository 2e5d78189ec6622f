//! The types of positions in a term: that of the subterm there, else the one that its place wants.

use crate::rewrite::Workspace;
use crate::term::Term;
use crate::theory::Goal;

pub(super) fn of(space: &mut Workspace, goal: &Goal, term: Term) -> Option<Term> {
    space.terms.evident_type(term).or_else(|| space.checker(goal).type_of(term))
}

/// The type that an application wants at item `index`.
pub(super) fn wanted(space: &mut Workspace, goal: &Goal, term: Term, index: usize) -> Option<Term> {
    space.checker(goal).wanted_type(term, index)
}

/// The type of the subterm at `path`, from itself or else from what is around it.
pub(super) fn at(space: &mut Workspace, goal: &Goal, root: Term, path: &[u32]) -> Option<Term> {
    of(space, goal, space.terms.at(root, path)?).or_else(|| {
        let (&index, around) = path.split_last()?;
        wanted(space, goal, space.terms.at(root, around)?, index as usize)
    })
}
