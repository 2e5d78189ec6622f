//! Meets a lemma's conditions: by evaluation, by what an oracle has proved, or by a hypothesis.
//!
//! `Nat.cast_sub` turns `↑m - ↑n` into `↑(m - n)` only if `n ≤ m`. Suppose that the goal has the
//! hypothesis `↑n ≤ ↑m`, which says the same modulo casts. Then:
//!
//! 1. The match fails, and `n ≤ m` is noted as *open*.
//! 2. If no oracle proves it, the condition and the hypothesis are both added to the graph.
//! 3. Saturation puts them in one class, and the schedule visits the subtraction again.

use super::analysis::Graph;
use super::graph;
use super::language::Scope;
use super::reason::{Evidence, MetBy};
use super::state::CandidateHypothesis;
use crate::rewrite::DirectedLemma;
use crate::term::{Items, Kind, Term, Terms};
use crate::theory::evaluate;
use crate::theory::pattern::{self, Binding};

/// The hypotheses that one match may try, to find values for variables that only conditions have.
const TRIES: usize = 1_024;

/// Meets all the conditions of `rule`, which may bind further variables. If that fails, the
/// conditions that are not met stay noted as open.
pub(super) fn meet(
    graph: &mut Graph,
    rule: &DirectedLemma,
    binding: &mut Binding,
) -> Option<Evidence> {
    let patterns = rule.conditions(&graph.analysis.workspace.terms);
    let open = graph.analysis.conditions.open.len();
    let evidence = meet_rest(graph, &patterns, binding, Evidence::new(), &mut { TRIES })?;
    graph.analysis.conditions.open.truncate(open);
    for met in &evidence {
        if let &MetBy::Hypothesis(index) = met {
            graph.analysis.conditions.used_hyps.insert(index);
        }
    }
    Some(evidence)
}

/// Meets the conditions `patterns`, and adds to the `evidence` for the earlier ones. It goes on
/// after a failure, so that all open conditions are noted at once.
fn meet_rest(
    graph: &mut Graph,
    patterns: &[Term],
    binding: &mut Binding,
    mut evidence: Evidence,
    tries: &mut usize,
) -> Option<Evidence> {
    let mut is_met = true;
    for (position, &condition) in patterns.iter().enumerate() {
        let terms = &mut graph.analysis.workspace.terms;
        let Some(fact) = pattern::instantiate(terms, condition, binding) else {
            if !is_met {
                return None;
            }
            return meet_by_binding(graph, &patterns[position..], binding, &evidence, tries);
        };
        if evaluate::is_true(terms, fact) {
            evidence.push(MetBy::Evaluation);
        } else if graph.analysis.conditions.proved.contains(&fact) {
            evidence.push(MetBy::Oracle);
        } else if let Some(index) = hypothesis_for(graph, fact) {
            evidence.push(MetBy::Hypothesis(index));
        } else {
            graph.analysis.conditions.open.push(fact);
            is_met = false;
        }
    }
    is_met.then_some(evidence)
}

/// As [`meet_rest`], where the first condition has variables without a value. Only a hypothesis
/// that matches it as written can give them one. Each is tried until the later conditions hold too.
fn meet_by_binding(
    graph: &mut Graph,
    patterns: &[Term],
    binding: &mut Binding,
    evidence: &Evidence,
    tries: &mut usize,
) -> Option<Evidence> {
    (0..graph.analysis.conditions.hyps.len()).rev().find_map(|index| {
        let hyp = graph.analysis.conditions.hyps[index];
        let mut extended = binding.clone();
        let terms = &mut graph.analysis.workspace.terms;
        if *tries == 0 || !pattern::matches(terms, patterns[0], hyp, &mut extended) {
            return None;
        }
        *tries -= 1;
        let evidence = evidence.iter().copied().chain([MetBy::Hypothesis(index)]).collect();
        let evidence = meet_rest(graph, &patterns[1..], &mut extended, evidence, tries)?;
        *binding = extended;
        Some(evidence)
    })
}

/// The position of a hypothesis that is `fact`, or that shares its class by now.
fn hypothesis_for(graph: &mut Graph, fact: Term) -> Option<usize> {
    let state = &graph.analysis.conditions;
    let terms = &mut graph.analysis.workspace.terms;
    if let Some(position) = state.hyps.iter().rposition(|&hyp| terms.same(hyp, fact)) {
        return Some(position);
    }
    // The oracle is cheaper than saturating the condition, so it gets the first try.
    let is_oracles_turn = state.has_oracle && !state.candidates.contains_key(&fact);
    if is_oracles_turn { None } else { hypothesis_in_class(graph, fact) }
}

/// The position of a hypothesis that shares the class of `fact`. The first call for a `fact` adds
/// it to the graph, to be saturated.
pub(super) fn hypothesis_in_class(graph: &mut Graph, fact: Term) -> Option<usize> {
    // No hypothesis of the goal speaks of a bound variable.
    let has_bound_variable = graph.analysis.workspace.terms.loose(fact) > 0;
    if graph.analysis.conditions.hyps.is_empty() || has_bound_variable {
        return None;
    }
    if !graph.analysis.conditions.candidates.contains_key(&fact) {
        add_with_candidates(graph, fact);
    }
    let mut candidates = graph.analysis.conditions.candidates[&fact].iter();
    let found = candidates.find(|it| graph.find(it.condition) == graph.find(it.hypothesis))?;
    Some(found.position)
}

/// The most variables of a condition that are compared with those of a hypothesis.
const COMPARED_VARIABLES: usize = u64::BITS as usize;

/// Adds `fact` to the graph, with the hypotheses that have exactly its variables. Adding the others
/// would make each goal pay for its whole context.
fn add_with_candidates(graph: &mut Graph, fact: Term) {
    let terms = &graph.analysis.workspace.terms;
    let mut variables = Items::new();
    each_variable(terms, fact, &mut |variable| {
        if !variables.contains(&variable) {
            variables.push(variable);
        }
        variables.len() <= COMPARED_VARIABLES
    });
    let hyps = graph.analysis.conditions.hyps.iter().copied().enumerate();
    let hyps: Vec<_> = hyps.filter(|&(_, hyp)| has_variables(terms, hyp, &variables)).collect();
    graph.analysis.nodes.end_goal();
    let add = |(position, hyp)| CandidateHypothesis {
        position,
        condition: graph::add(graph, fact, Scope::default()),
        hypothesis: graph::add(graph, hyp, Scope::default()),
    };
    let candidates = hyps.into_iter().map(add).collect();
    graph.analysis.conditions.candidates.insert(fact, candidates);
}

/// Whether `term` has exactly these variables of the goal. If they are more than
/// [`COMPARED_VARIABLES`], it need only have that many of the first.
fn has_variables(terms: &Terms, term: Term, variables: &[Term]) -> bool {
    let (compared, rest) = variables.split_at(variables.len().min(COMPARED_VARIABLES));
    let mut seen = 0u64;
    let has_no_other = each_variable(terms, term, &mut |variable| {
        let position = compared.iter().position(|&other| other == variable);
        seen |= position.map_or(0, |position| 1 << position);
        position.is_some() || !rest.is_empty()
    });
    has_no_other && seen.count_ones() as usize == compared.len()
}

/// Visits the goal's variables in `term`, outside its types. Stops and returns false as soon as
/// `visit` returns false.
fn each_variable(terms: &Terms, term: Term, visit: &mut impl FnMut(Term) -> bool) -> bool {
    if !terms.has_local(term) {
        return true;
    }
    if terms.kind(term) == Kind::Local {
        return visit(term);
    }
    terms.operands(term).all(|(_, operand)| each_variable(terms, operand, visit))
}
