//! Decides the conditions of lemmas by linear arithmetic, from all that is known at their position.
//!
//! [`prove`] gives a certificate for a condition, and [`find_counterexample`] gives values that
//! break it. Both negate the condition, and search for values that meet the negation and the known
//! facts. If there are none, the condition holds. Only the facts that are linked to the condition by
//! shared variables are used, so contradictory hypotheses prove only the conditions linked to them.
//!
//! Take the condition `1 ≤ n` in `ℕ`, with the hypothesis `n ≠ 0`:
//!
//! | file | does | here |
//! |---|---|---|
//! | `context.rs` | picks the hypotheses and premises that bear on the condition | `n ≠ 0` |
//! | `problem.rs`, `polynomial.rs` | turn them into cases over linear constraints, and add facts about their terms, such as `a % 3 < 3` if `a % 3` occurs | `1 - n > 0`, and either `-n > 0` or `n > 0` |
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
pub(crate) use counterexample::{Decision, decide, find_counterexample};
pub(crate) use work::Work;

use crate::proof::Certificate;
use crate::rewrite::Workspace;
use crate::term::Term;
use problem::Problem;
use search::CaseResult;

/// A certificate that `condition` holds in `context`, if one is found. Its bound variables must have
/// been replaced by locals: see [`Context::open`].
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
