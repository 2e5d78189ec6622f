//! Decides whether two propositions *meet*, which means that they are the same modulo casts.
//!
//! The staged engine compares their normal forms, as Lean does. The e-graph engine saturates both
//! in one graph, so they meet whenever the lemmas connect them, even by rewrites that no normal
//! form needs.

use crate::arith::Context;
use crate::engine::{self, ArithmeticOracle, Engine, Options, Outcome};
use crate::error::Result;
use crate::rewrite::Workspace;
use crate::saturate::Saturation;
use crate::term::{Expr, Path, Relation, Term, Terms};
use crate::theory::Hypothesis;

/// Two terms, each rewritten to its normal form.
pub(crate) struct Meeting {
    /// The goal's target.
    pub target: Outcome,
    /// The proposition that was given for it.
    pub from: Outcome,
    /// Whether the two normal forms are the same.
    pub is_met: bool,
}

impl Meeting {
    pub fn hit_limit(&self) -> bool {
        self.target.hit_limit || self.from.hit_limit
    }
}

/// Normalizes two terms, to one form if the engine can.
pub(crate) fn meet(
    workspace: &mut Workspace,
    hyps: &[Hypothesis],
    [target, from]: [Term; 2],
    options: &Options,
) -> Result<Meeting> {
    let [target, from] = match options.engine {
        Engine::EGraph => in_one_type(workspace, hyps, [target, from], options)?,
        _ => [
            engine::run(workspace, hyps, target, options)?,
            engine::run(workspace, hyps, from, options)?,
        ],
    };
    Ok(Meeting { is_met: workspace.terms.same(target.normal, from.normal), target, from })
}

/// Saturates two terms. If they then have a relation in different types, this moves the one in the
/// smaller type to the larger, and tries again.
///
/// No rewrite leads from `‖x‖₊ ≤ r` to `‖x‖ ≤ ↑r` or back, but both are reached from `↑‖x‖₊ ≤ ↑r`.
fn in_one_type(
    workspace: &mut Workspace,
    hyps: &[Hypothesis],
    terms: [Term; 2],
    options: &Options,
) -> Result<[Outcome; 2]> {
    let outcomes = saturate(workspace, hyps, terms, options)?;
    let normals = outcomes.each_ref().map(|outcome| outcome.normal);
    let Some(types) = differing_types(&workspace.terms, normals) else { return Ok(outcomes) };
    let Some(side) = (0..2).find(|&side| workspace.has_cast(types[side], types[1 - side])) else {
        return Ok(outcomes);
    };
    let mut moved = outcomes.clone();
    let start = moved[side].end(&mut workspace.terms);
    moved[side].extend(engine::move_relations(workspace, start, types[1 - side]));
    if !options.with_proof() {
        moved[side].proof.clear();
    }
    let ends = moved.each_ref().map(|outcome| outcome.end(&mut workspace.terms));
    let next = saturate(workspace, hyps, ends, options)?;
    moved.iter_mut().zip(next).for_each(|(outcome, next)| outcome.extend(next));
    Ok(if workspace.terms.same(moved[0].normal, moved[1].normal) { moved } else { outcomes })
}

/// The two types of the first relation at which two terms of the same structure differ in type.
fn differing_types(terms: &Terms, [a, b]: [Term; 2]) -> Option<[Term; 2]> {
    let left = terms.items(a);
    let right = terms.items(b);
    if a == b || left.len() != right.len() || left.first() != right.first() {
        return None;
    }
    match (terms.view(a), terms.view(b)) {
        (
            Expr::Relation { op: Relation::Eq | Relation::Lt | Relation::Le, ty, .. },
            Expr::Relation { ty: other, .. },
        ) if ty != other => Some([ty, other]),
        _ => terms.operands(a).find_map(|(index, it)| differing_types(terms, [it, right[index]])),
    }
}

/// Saturates two terms in one e-graph. If they do not meet and a condition is open, this normalizes
/// their regions, and saturates the results once more.
fn saturate(
    workspace: &mut Workspace,
    hyps: &[Hypothesis],
    terms: [Term; 2],
    options: &Options,
) -> Result<[Outcome; 2]> {
    let oracle = &mut ArithmeticOracle::new(Context::new(hyps), options);
    oracle.context.subjects.extend(terms);
    let ([mut a, mut b], is_open) = in_one_graph(workspace, oracle, terms)?;
    if is_open && !workspace.terms.same(a.normal, b.normal) {
        let mut is_changed = false;
        for outcome in [&mut a, &mut b] {
            is_changed |= engine::refine(workspace, oracle, outcome)?;
        }
        if is_changed {
            let ends = [&a, &b].map(|outcome| outcome.end(&mut workspace.terms));
            let ([next_a, next_b], _) = in_one_graph(workspace, oracle, ends)?;
            a.extend(next_a);
            b.extend(next_b);
        }
    }
    a.put_in_pass_order(workspace, hyps);
    b.put_in_pass_order(workspace, hyps);
    Ok([a, b])
}

/// The outcomes of two terms in one e-graph, and whether it left a condition open.
fn in_one_graph(
    workspace: &mut Workspace,
    oracle: &mut ArithmeticOracle,
    [a, b]: [Term; 2],
) -> Result<([Outcome; 2], bool)> {
    let both = |graph: &mut Saturation| -> Result<_> {
        Ok([Outcome::of(graph, a)?, Outcome::of(graph, b)?])
    };
    let hyps = oracle.context.hyps;
    let options = oracle.options;
    let graph = Saturation::new(workspace, hyps, options.limits, options.with_proof());
    let mut graph = graph.with_oracle(oracle);
    graph.saturate(&[a, b]);
    // The search for a common form may lead away from the normal forms, so they are taken first.
    let mut outcomes = both(&mut graph)?;
    if !graph.workspace().terms.same(outcomes[0].normal, outcomes[1].normal) {
        if graph.shows_equal(a, b) {
            outcomes = both(&mut graph)?;
        }
        for outcome in &mut outcomes {
            outcome.hit_limit = graph.hit_limit();
            outcome.nodes = graph.nodes();
        }
    }
    Ok((outcomes, engine::has_open_conditions(&mut graph)))
}

/// The path to the smallest subterm outside which two terms agree.
pub(crate) fn difference(terms: &mut Terms, [mut a, mut b]: [Term; 2]) -> Path {
    let mut path = Path::new();
    while terms.skeleton(a) == terms.skeleton(b) {
        let others = terms.owned_items(b);
        let mut operands: Vec<_> = terms.operands(a).collect();
        operands.retain(|&(index, operand)| !terms.same(operand, others[index]));
        let [(index, operand)] = operands[..] else { break };
        path.push(index as u32);
        a = operand;
        b = others[index];
    }
    path
}
