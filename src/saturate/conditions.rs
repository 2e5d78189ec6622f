//! Meets a lemma's conditions: by evaluation, by a hypothesis that equals them modulo casts, or by
//! what an oracle has proved.

use super::graph::{self, Evidence, Graph, Met};
use super::language::Scope;
use crate::rewrite::DirectedLemma;
use crate::term::{Items, Kind, Term, Terms};
use crate::theory::evaluate;
use crate::theory::pattern::{self, Binding};

/// Hypotheses that one match may try for the variables that only its conditions have.
const TRIES: usize = 1_024;

/// The evidence for all of a rule's conditions, which may bind further variables. Without it, the
/// conditions that are not met are noted as open.
pub(super) fn meet(
    graph: &mut Graph,
    rule: &DirectedLemma,
    binding: &mut Binding,
) -> Option<Evidence> {
    let wanted = rule.conditions(&graph.analysis.workspace.terms);
    let open = graph.analysis.open.len();
    let evidence = meet_rest(graph, &wanted, binding, Evidence::new(), &mut { TRIES })?;
    graph.analysis.open.truncate(open);
    for met in &evidence {
        if let &Met::Hypothesis(index) = met {
            graph.analysis.used_hyps.insert(index);
        }
    }
    Some(evidence)
}

/// Meets the conditions `wanted`, after those that `evidence` has met.
fn meet_rest(
    graph: &mut Graph,
    wanted: &[Term],
    binding: &mut Binding,
    mut evidence: Evidence,
    tries: &mut usize,
) -> Option<Evidence> {
    let mut is_met = true;
    for (position, &condition) in wanted.iter().enumerate() {
        let terms = &mut graph.analysis.workspace.terms;
        let Some(fact) = pattern::instantiate(terms, condition, binding) else {
            is_met.then_some(())?;
            return meet_by_binding(graph, &wanted[position..], binding, &evidence, tries);
        };
        if evaluate::is_true(terms, fact) {
            evidence.push(Met::Evaluation);
        } else if graph.analysis.proved.contains(&fact) {
            evidence.push(Met::Oracle);
        } else if let Some(index) = hypothesis_for(graph, fact) {
            evidence.push(Met::Hypothesis(index));
        } else {
            graph.analysis.open.push(fact);
            is_met = false;
        }
    }
    is_met.then_some(evidence)
}

/// Only a hypothesis, as it stands, can give the first condition's remaining variables their
/// values. Each is tried until the later conditions hold too.
fn meet_by_binding(
    graph: &mut Graph,
    wanted: &[Term],
    binding: &mut Binding,
    evidence: &Evidence,
    tries: &mut usize,
) -> Option<Evidence> {
    (0..graph.analysis.hyps.len()).rev().find_map(|index| {
        let (hyp, mut extended) = (graph.analysis.hyps[index], binding.clone());
        let terms = &mut graph.analysis.workspace.terms;
        (*tries > 0 && pattern::matches(terms, wanted[0], hyp, &mut extended)).then_some(())?;
        *tries -= 1;
        let evidence = evidence.iter().copied().chain([Met::Hypothesis(index)]).collect();
        let evidence = meet_rest(graph, &wanted[1..], &mut extended, evidence, tries)?;
        *binding = extended;
        Some(evidence)
    })
}

/// A hypothesis that is `fact`, or shares its class by now.
fn hypothesis_for(graph: &mut Graph, fact: Term) -> Option<usize> {
    let (hyps, terms) = (&graph.analysis.hyps, &mut graph.analysis.workspace.terms);
    hyps.iter().rposition(|&hyp| terms.same(hyp, fact)).or_else(|| {
        let may_look = !graph.analysis.has_oracle || graph.analysis.conditions.contains_key(&fact);
        may_look.then(|| hypothesis_in_class(graph, fact))?
    })
}

/// A hypothesis that shares the class of `fact`. The fact enters the graph, to be saturated, with the
/// hypotheses about just its variables: the others would make each goal pay for its whole context.
pub(super) fn hypothesis_in_class(graph: &mut Graph, fact: Term) -> Option<usize> {
    let terms = &graph.analysis.workspace.terms;
    // No hypothesis of the goal speaks of a bound variable.
    if graph.analysis.hyps.is_empty() || terms.loose(fact) > 0 {
        return None;
    }
    if !graph.analysis.conditions.contains_key(&fact) {
        let mut variables = Items::new();
        each_variable(terms, fact, &mut |variable| {
            if !variables.contains(&variable) {
                variables.push(variable);
            }
            variables.len() <= u64::BITS as usize
        });
        let hyps = graph.analysis.hyps.iter().copied().enumerate();
        let hyps: Vec<_> = hyps.filter(|&(_, hyp)| has_variables(terms, hyp, &variables)).collect();
        graph.analysis.end_goal();
        let add =
            |(index, hyp)| (index, [fact, hyp].map(|it| graph::add(graph, it, Scope::default())));
        let candidates = hyps.into_iter().map(add).collect();
        graph.analysis.conditions.insert(fact, candidates);
    }
    let mut candidates = graph.analysis.conditions[&fact].iter();
    candidates
        .find(|(_, [fact, hyp])| graph.find(*fact) == graph.find(*hyp))
        .map(|&(index, _)| index)
}

/// Whether these, and no others, are the goal's variables in `term`. Of more than 64, the first
/// must be there.
fn has_variables(terms: &Terms, term: Term, variables: &[Term]) -> bool {
    let (wanted, rest) = variables.split_at(variables.len().min(u64::BITS as usize));
    let mut seen = 0u64;
    let has_no_other = each_variable(terms, term, &mut |variable| {
        let position = wanted.iter().position(|&other| other == variable);
        seen |= position.map_or(0, |position| 1 << position);
        position.is_some() || !rest.is_empty()
    });
    has_no_other && seen.count_ones() as usize == wanted.len()
}

/// Visits the goal's variables in `term`, outside its types, for as long as `visit` says true.
fn each_variable(terms: &Terms, term: Term, visit: &mut impl FnMut(Term) -> bool) -> bool {
    !terms.has_local(term)
        || (terms.kind(term) != Kind::Local || visit(term))
            && terms.operands(term).all(|(_, operand)| each_variable(terms, operand, visit))
}
