//! Finds the types of subterms for a proposed lemma, with the help of the checker's type inference.

use crate::rewrite::Workspace;
use crate::term::Term;
use crate::theory::Goal;

/// The type of `term`, if it can be inferred.
pub(super) fn of(workspace: &mut Workspace, goal: &Goal, term: Term) -> Option<Term> {
    workspace.terms.evident_type(term).or_else(|| workspace.checker(goal).type_of(term))
}

/// The type that the application `term` expects for its child `index`.
pub(super) fn expected(
    workspace: &mut Workspace,
    goal: &Goal,
    term: Term,
    index: usize,
) -> Option<Term> {
    workspace.checker(goal).expected_type(term, index)
}

/// The type of the subterm at `path`, from itself or else from what is around it.
pub(super) fn at(workspace: &mut Workspace, goal: &Goal, root: Term, path: &[u32]) -> Option<Term> {
    of(workspace, goal, workspace.terms.at(root, path)?).or_else(|| {
        let (&index, around) = path.split_last()?;
        expected(workspace, goal, workspace.terms.at(root, around)?, index as usize)
    })
}
