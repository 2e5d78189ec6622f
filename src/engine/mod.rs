//! One way to run either engine, or `push_cast`, on a term.
//!
//! The engines themselves know nothing of arithmetic, of premises or of a goal's other hypotheses.
//! This layer adds those:
//!
//! | file | adds |
//! |---|---|
//! | `oracle.rs` | arithmetic for the conditions of lemmas |
//! | `regions.rs` | what is known under a premise, in a branch or in a sum |
//! | `siblings.rs` | the other hypotheses, when one hypothesis is rewritten |
//! | `push.rs`, `relations.rs` | `push_cast` with arithmetic, and `zify`, `qify` and `rify` |
//! | `order.rs` | a proof in the order of the four passes |

mod options;
mod oracle;
mod order;
mod outcome;
mod push;
mod regions;
mod relations;
mod siblings;

pub(crate) use options::directed_name;
pub use options::{Engine, NumberType, Options};
pub(crate) use oracle::ArithmeticOracle;
pub(crate) use outcome::Outcome;
pub(crate) use regions::{has_open_conditions, refine};
pub(crate) use relations::move_relations;
pub(crate) use siblings::Siblings;

use crate::arith::Context;
use crate::error::Result;
use crate::rewrite::Workspace;
use crate::saturate::{Picture, Saturation};
use crate::staged::{self, Staged};
use crate::term::{Term, sym};
use crate::theory::Hypothesis;

/// Rewrites `term` with the engine of `options`, under `hyps` and the instances that `workspace`
/// assumes.
pub(crate) fn run(
    workspace: &mut Workspace,
    hyps: &[Hypothesis],
    term: Term,
    options: &Options,
) -> Result<Outcome> {
    let mut outcome = run_in(workspace, Context::new(hyps), term, options)?;
    if options.engine == Engine::EGraph {
        outcome.put_in_pass_order(workspace, hyps);
    }
    Ok(outcome)
}

/// Rewrites the hypothesis at `index` with the help of the other `hyps`. All the calls that share
/// `siblings` must pass the same `hyps`, which come back unchanged.
pub(crate) fn run_hypothesis(
    workspace: &mut Workspace,
    siblings: &mut Siblings,
    (hyps, index): (&mut [Hypothesis], usize),
    options: &Options,
) -> Result<Outcome> {
    let term = hyps[index].proposition;
    // A hypothesis without casts needs no help from the others, and most have no casts.
    if workspace.terms.casts(term) == 0 && options.to.is_none() {
        return run(workspace, &[], term, options);
    }
    siblings.without_circles(workspace, hyps, index, |workspace, context| {
        let hyps = context.hyps;
        let mut outcome = run_in(workspace, context, term, options)?;
        if options.engine == Engine::EGraph && !outcome.is_in_pass_order() {
            // Any further hypothesis might close a circle, so the new proof may use only the same
            // ones.
            let offer = |(index, hyp): (usize, &Hypothesis)| match outcome.used.contains(&index) {
                true => hyp.clone(),
                false => Hypothesis { proposition: sym::TRUE, ..hyp.clone() },
            };
            let used: Vec<_> = hyps.iter().enumerate().map(offer).collect();
            outcome.put_in_pass_order(workspace, &used);
        }
        Ok(outcome)
    })
}

/// The saturated e-graph of `term`, for drawing. The e-graphs of its regions are left out.
pub(crate) fn picture(
    workspace: &mut Workspace,
    hyps: &[Hypothesis],
    term: Term,
    options: &Options,
) -> Picture {
    let oracle = &mut ArithmeticOracle::new(Context::new(hyps), options);
    oracle.context.subjects.push(term);
    let mut graph = Saturation::new(workspace, hyps, options.limits, false).with_oracle(oracle);
    graph.saturate(&[term]);
    graph.picture(term)
}

fn run_in(
    workspace: &mut Workspace,
    mut context: Context,
    term: Term,
    options: &Options,
) -> Result<Outcome> {
    context.subjects.push(term);
    match options.engine {
        Engine::EGraph => {
            regions::normalize(workspace, &mut ArithmeticOracle::new(context, options), term)
        }
        Engine::Push => push::push(workspace, &mut ArithmeticOracle::new(context, options), term),
        Engine::Staged => {
            let Staged { normal, passes, proof, used } = workspace.with_own_tags(|workspace| {
                staged::normalize(workspace, context.hyps, term, options.with_proof())
            })?;
            Ok(Outcome { normal, passes, proof, used, ..Outcome::unchanged(term) })
        }
    }
}
