//! Rebuilds an ordered proof from `egg`'s explanation.
//!
//! An explanation names unions, not substitutions or conditions. Each union's reason therefore
//! points to the [`Edge`] that records the two terms, the lemma and the values of its variables.

mod flatten;
mod reorder;

use std::cell::RefCell;

use egg::Symbol;

use flatten::Flattener;

use super::extract::Choices;
use super::graph::{self, Edge, Graph, LemmaUse, State, Why, state};
use super::language::Scope;
use crate::error::{Error, Result, refuse};
use crate::proof::{Discharge, Draft, Pass, Rewrite, invert};
use crate::term::Term;
use crate::theory::{evaluate, pattern};

/// Levels of proofs within the conditions of proofs.
const CONDITION_NESTING: usize = 16;

/// The name under which `egg` knows the edge at `index`.
pub(super) fn reason(index: usize) -> Symbol {
    // Interning a symbol takes a global lock, so each thread does it once.
    thread_local!(static REASONS: RefCell<Vec<Symbol>> = const { RefCell::new(Vec::new()) });
    REASONS.with_borrow_mut(|reasons| {
        reasons.extend((reasons.len()..=index).map(|index| Symbol::from(index.to_string())));
        reasons[index]
    })
}

/// A use of an edge. The whole passage between a numeral and its cast is one, until the end.
#[derive(Clone, Debug)]
struct Move {
    edge: usize,
    step: Rewrite,
}

/// The steps from a closed term to the one that `choices` extract from its class.
pub(super) fn explain(graph: &mut Graph, start: Term, choices: &Choices) -> Result<Vec<Rewrite>> {
    let from = graph::add(graph, start, Scope::default());
    let mut flat = Flattener::new(graph);
    flat.towards(start, from, choices)?;
    let moves = flat.moves();
    in_order(graph, moves, 0)
}

/// The steps from a hypothesis to a condition of its class.
fn explain_condition(
    graph: &mut Graph,
    hyp: Term,
    fact: Term,
    nesting: usize,
) -> Result<Vec<Rewrite>> {
    if state(graph).workspace.terms.same(hyp, fact) {
        return Ok(Vec::new());
    }
    let [from, to] = [hyp, fact].map(|term| graph::add(graph, term, Scope::default()));
    if graph.find(from) != graph.find(to) || nesting > CONDITION_NESTING {
        refuse!("the e-graph has no proof of a condition");
    }
    let mut flat = Flattener::new(graph);
    flat.between(hyp, from, to)?;
    let moves = flat.moves();
    in_order(graph, moves, nesting)
}

fn in_order(graph: &mut Graph, moves: Vec<Move>, nesting: usize) -> Result<Vec<Rewrite>> {
    let State { workspace, edges, .. } = state(graph);
    let has_conditions =
        |it: &Move| matches!(&edges[it.edge].why, Why::Lemma(it) if !it.hyps.is_empty());
    // Moving a step across a conditional one changes the condition, which may cost it its reason.
    let fallback = moves.iter().any(has_conditions).then(|| moves.clone());
    let ordered = reorder::reorder(&mut workspace.terms, &workspace.theory, moves);
    complete(graph, ordered, nesting)
        .or_else(|error| complete(graph, fallback.ok_or(error)?, nesting))
}

/// Spells out the numerals' passages, and gives each condition its reason.
fn complete(graph: &mut Graph, moves: Vec<Move>, nesting: usize) -> Result<Vec<Rewrite>> {
    let mut draft = Draft::default();
    for Move { edge, mut step } in moves {
        let state = state(graph);
        match &state.edges[edge] {
            &Edge { before, why: Why::Bridge(bridge), .. } => {
                let steps = state.workspace.bridge_steps(before, bridge, step.pass)?;
                let is_forward = step.pass == Pass::NumeralsBack;
                for part in if is_forward { steps } else { invert(steps).collect() } {
                    draft.push(&state.workspace.terms, part.under(&step.path))?;
                }
                continue;
            }
            Edge { why: Why::Lemma(used), .. } if !used.hyps.is_empty() => {
                let used = LemmaUse::clone(used);
                step.conditions = conditions(graph, &used, &step, nesting)?;
            }
            _ => {}
        }
        draft.push(&self::state(graph).workspace.terms, step)?;
    }
    Ok(draft.steps)
}

/// The reasons for the conditions of a step, at the values that its variables now have.
fn conditions(
    graph: &mut Graph,
    used: &LemmaUse,
    step: &Rewrite,
    nesting: usize,
) -> Result<Vec<Discharge>> {
    let lost = || Error::new("a condition has lost its justification");
    let terms = &mut state(graph).workspace.terms;
    let source = if step.reverse == used.rule.reverse { step.before } else { step.after };
    let extra = pattern::extra_arguments(terms, used.rule.from, source);
    let (source, _) = terms.split_arguments(source, extra).ok_or_else(lost)?;
    let mut binding = pattern::unbound(used.rule.vars);
    pattern::matches(terms, used.rule.from, source, &mut binding).then_some(()).ok_or_else(lost)?;
    binding
        .iter_mut()
        .zip(&used.binding)
        .for_each(|(value, &original)| *value = value.or(original));
    let patterns = used.rule.conditions(terms);
    let discharge = |(&condition, &hyp): (&Term, &Option<usize>)| {
        let state = state(graph);
        let fact = pattern::instantiate(&mut state.workspace.terms, condition, &binding)
            .ok_or_else(lost)?;
        let Some(hyp) = hyp else {
            return evaluate::is_true(&state.workspace.terms, fact)
                .then_some(Discharge::Evaluation)
                .or_else(|| state.oracle.as_mut()?.prove(state.workspace, fact))
                .ok_or_else(lost);
        };
        let start = state.hyps[hyp].proposition;
        Ok(Discharge::Hypothesis(hyp, explain_condition(graph, start, fact, nesting + 1)?))
    };
    patterns.iter().zip(&used.hyps).map(discharge).collect()
}
