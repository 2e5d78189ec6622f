//! Decides side conditions by linear arithmetic, from all that is known at their place.
//!
//! A [`Context`] holds what is known. [`prove`] gives a certificate for a condition, and [`refute`]
//! gives values that break it. Both deny the condition, add the facts of the rules that its terms
//! trigger, and search the cases for values that meet everything. All work is counted.

mod certify;
mod context;
mod counterexample;
mod linear;
mod polynomial;
mod problem;
mod residues;
mod search;
mod work;

pub(crate) use context::{Context, Index};
pub(crate) use counterexample::{Decision, decide, refute};
pub(crate) use work::Work;

use crate::proof::Certificate;
use crate::rewrite::Workspace;
use crate::term::Term;
use problem::Problem;
use search::Verdict;

/// A certificate that the closed proposition `condition` holds in `context`, if one is found.
pub(crate) fn prove(
    workspace: &mut Workspace,
    context: &Context,
    condition: Term,
    work: &mut Work,
) -> Option<Certificate> {
    work.for_condition(|work| {
        let problem = Problem::new(workspace, context, condition, work)?;
        match search::run(&problem, work)? {
            Verdict::Closed(tree) => {
                Some(certify::certificate(workspace, context, &problem, &tree))
            }
            Verdict::Open(_) => None,
        }
    })
}
