//! One way to run either engine, or `push_cast`, on a term, with arithmetic for their conditions.

mod conditions;
mod options;
mod order;
mod outcome;
mod push;
mod regions;
mod relations;
mod siblings;

pub(crate) use conditions::Conditions;
pub(crate) use options::directed_name;
pub use options::{Engine, NumberType, Options};
pub(crate) use outcome::Outcome;
pub(crate) use regions::{is_open, refine};
pub(crate) use relations::move_relations;
pub(crate) use siblings::Siblings;

use crate::arith::Context;
use crate::error::Result;
use crate::rewrite::Workspace;
use crate::saturate::{Picture, Saturation};
use crate::staged::{self, Staged};
use crate::term::{Term, sym};
use crate::theory::Hypothesis;

/// Rewrites `term`, under the instances that `workspace` assumes.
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

/// Rewrites the hypothesis at `index` of `hyps`, which are the same at each call for one `siblings`.
pub(crate) fn run_hypothesis(
    workspace: &mut Workspace,
    siblings: &mut Siblings,
    (hyps, index): (&mut [Hypothesis], usize),
    options: &Options,
) -> Result<Outcome> {
    let term = hyps[index].proposition;
    // Without casts there is nothing for a hypothesis to free, and most have none.
    if workspace.terms.casts(term) == 0 && options.to.is_none() {
        return run(workspace, &[], term, options);
    }
    siblings.without_circles(workspace, hyps, index, |workspace, context| {
        let hyps = context.hyps;
        let mut outcome = run_in(workspace, context, term, options)?;
        if options.engine == Engine::EGraph && !outcome.is_in_pass_order() {
            // A further hypothesis might close a circle, so the new proof may draw on no other.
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

/// The e-graph of the whole of `term`, without those of its regions.
pub(crate) fn picture(
    workspace: &mut Workspace,
    hyps: &[Hypothesis],
    term: Term,
    options: &Options,
) -> Picture {
    let conditions = &mut Conditions::new(Context::new(hyps), options);
    conditions.context.subjects.push(term);
    let mut graph = Saturation::new(workspace, hyps, options.limits, false).with_oracle(conditions);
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
            regions::normalize(workspace, &mut Conditions::new(context, options), term)
        }
        Engine::Push => push::push(workspace, &mut Conditions::new(context, options), term),
        Engine::Staged => {
            let Staged { normal, passes, proof, used } = workspace.with_own_tags(|workspace| {
                staged::normalize(workspace, context.hyps, term, options.with_proof())
            })?;
            Ok(Outcome { normal, passes, proof, used, ..Outcome::unchanged(term) })
        }
    }
}
