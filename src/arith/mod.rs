//! Decides the conditions of lemmas by linear arithmetic, from all that is known at their position.
//!
//! [`prove`] gives a certificate for a condition, and [`refute`] gives values that break it. Both
//! deny the condition, and search for values that meet the denial and everything that is known. If
//! there are none, the condition holds. So where what is known is contradictory, every condition
//! that shares a variable with it holds.
//!
//! Take the condition `1 ≤ n` in `ℕ`, with the hypothesis `n ≠ 0`:
//!
//! | file | does | here |
//! |---|---|---|
//! | `context.rs` | picks the hypotheses and premises that bear on the condition | `n ≠ 0` |
//! | `problem.rs`, `polynomial.rs` | turn them into cases over linear constraints, and add the facts that their terms trigger | `1 - n > 0`, and either `-n > 0` or `n > 0` |
//! | `search.rs` | splits into cases | two cases |
//! | `linear.rs`, `residues.rs` | refute a case, or find values for it | both are refuted, since `n` is a natural number |
//! | `certify.rs` | writes the refutation down for the checker | |
//! | `counterexample.rs` | otherwise, confirms the values by evaluation | |
//!
//! All [`Work`] is counted, so a search gives up at the same point on every machine.

mod certify;
mod context;
mod counterexample;
mod linear;
mod polynomial;
mod problem;
mod residues;
mod search;
mod work;

pub(crate) use context::{Context, HypothesisIndex};
pub(crate) use counterexample::{Decision, decide, refute};
pub(crate) use work::Work;

use crate::proof::Certificate;
use crate::rewrite::Workspace;
use crate::term::Term;
use problem::Problem;
use search::CaseResult;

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
            CaseResult::Closed(tableau) => {
                Some(certify::certificate(workspace, context, &problem, &tableau))
            }
            CaseResult::Open(_) => None,
        }
    })
}
