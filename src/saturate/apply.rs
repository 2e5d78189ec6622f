//! Applies a match: meets its conditions, then merges its two sides.

use super::graph::{self, Graph, LemmaUse, Reasons, State, Why, state};
use super::language::Scope;
use super::search::Match;
use super::select;
use crate::rewrite::Workspace;
use crate::term::{Items, Kind, Term, Terms};
use crate::theory::pattern::{self, Binding};
use crate::theory::{Label, evaluate};

pub(super) enum Conditions {
    Met(Reasons),
    /// A hypothesis may yet turn out to equal the condition.
    Open,
    Failed,
}

/// Hypotheses that one match may try for its conditions' open variables.
const TRIES: usize = 1_024;

/// Looks at a match's conditions. They and the hypotheses enter the graph, to be saturated.
pub(super) fn conditions(graph: &mut Graph, found: &mut Match) -> Conditions {
    let wanted = found.rule.conditions(&state(graph).workspace.terms);
    meet(graph, &wanted, &mut found.binding, Reasons::new(), &mut { TRIES })
}

/// Meets the conditions `wanted`, after those that `reasons` has met.
fn meet(
    graph: &mut Graph,
    wanted: &[Term],
    binding: &mut Binding,
    mut reasons: Reasons,
    tries: &mut usize,
) -> Conditions {
    let mut is_open = false;
    for (position, &condition) in wanted.iter().enumerate() {
        let hyps = state(graph).hyps;
        let terms = &mut state(graph).workspace.terms;
        let Some(fact) = pattern::instantiate(terms, condition, binding) else {
            return match is_open {
                true => Conditions::Open,
                false => meet_by_binding(graph, &wanted[position..], binding, &reasons, tries),
            };
        };
        if evaluate::is_true(terms, fact) {
            reasons.push(None);
            continue;
        }
        // No hypothesis of the goal speaks of a bound variable.
        let is_closed = terms.loose(fact) == 0;
        let known = hyps.iter().rposition(|hyp| terms.same(hyp.proposition, fact));
        let State { workspace, oracle, open, .. } = state(graph);
        if known.is_none() {
            if is_closed && oracle.as_mut().is_some_and(|it| it.prove(workspace, fact).is_some()) {
                reasons.push(None);
                continue;
            }
            open.push(fact);
        }
        if hyps.is_empty() || !is_closed {
            return Conditions::Failed;
        }
        match known.or_else(|| hypothesis_in_class(graph, fact)) {
            Some(index) => reasons.push(Some(index)),
            None => is_open = true,
        }
    }
    if is_open { Conditions::Open } else { Conditions::Met(reasons) }
}

/// Only a hypothesis, as it stands, can give the first condition's remaining variables their
/// values. Each is tried until the later conditions hold too.
fn meet_by_binding(
    graph: &mut Graph,
    wanted: &[Term],
    binding: &mut Binding,
    reasons: &Reasons,
    tries: &mut usize,
) -> Conditions {
    let mut outcome = Conditions::Failed;
    for (index, hyp) in state(graph).hyps.iter().enumerate().rev() {
        let (terms, mut extended) = (&mut state(graph).workspace.terms, binding.clone());
        if *tries > 0 && pattern::matches(terms, wanted[0], hyp.proposition, &mut extended) {
            *tries -= 1;
            let reasons = reasons.iter().copied().chain([Some(index)]).collect();
            match meet(graph, &wanted[1..], &mut extended, reasons, tries) {
                Conditions::Failed => {}
                Conditions::Open => outcome = Conditions::Open,
                met => {
                    *binding = extended;
                    return met;
                }
            }
        }
    }
    outcome
}

/// The number of members in the classes of the hypotheses. An open condition is met only if it grows.
pub(super) fn hypothesis_members(graph: &Graph) -> usize {
    let state = graph.analysis.0.borrow();
    let ids = state.hyps.iter().filter_map(|hyp| state.id(hyp.proposition, Scope::default()));
    ids.map(|id| graph[id].data.len()).sum()
}

/// Only a hypothesis that has all the variables of `fact` enters the graph for it. Saturating the
/// others would make each goal pay for its whole context.
fn hypothesis_in_class(graph: &mut Graph, fact: Term) -> Option<usize> {
    let mut variables = Items::new();
    note_variables(&state(graph).workspace.terms, fact, &mut variables);
    state(graph).hyps.iter().position(|hyp| {
        let terms = &state(graph).workspace.terms;
        variables.iter().all(|&variable| terms.any(hyp.proposition, &mut |part| part == variable))
            && {
                let [fact, hyp] =
                    [fact, hyp.proposition].map(|term| graph::add(graph, term, Scope::default()));
                graph.find(hyp) == graph.find(fact)
            }
    })
}

/// Notes the first few of the goal's variables in `term`, outside its types.
fn note_variables(terms: &Terms, term: Term, variables: &mut Items) {
    if terms.kind(term) == Kind::Local
        && !variables.contains(&term)
        && variables.len() < variables.inline_size()
    {
        variables.push(term);
    }
    terms.operands(term).for_each(|(_, operand)| note_variables(terms, operand, variables));
}

/// A match whose conditions are met, with the term that it rewrites to.
pub(super) struct Ready {
    pub found: Match,
    pub after: Term,
    reasons: Reasons,
    /// Whether it is a move lemma from left to right.
    pub is_push: bool,
    /// Whether it leaves no cast at the root, or one from the type that it matched casts from.
    keeps_source: bool,
    /// See [`select::is_side_branch`].
    pub is_on_side_branch: bool,
}

impl Ready {
    /// `None` if the lemma leaves a variable of the result open.
    pub fn new(graph: &mut Graph, found: Match, reasons: Reasons) -> Option<Self> {
        let Workspace { terms, theory, .. } = state(graph).workspace;
        let function = pattern::instantiate(terms, found.rule.to, &found.binding)?;
        let (items, matched) =
            (terms.owned_items(found.before), terms.items(found.rule.from).len());
        let after = terms.apply(function, items.get(matched.max(1)..).unwrap_or_default());
        let is_push =
            !found.rule.reverse && theory.lemma(found.rule.lemma).label == Some(Label::Move);
        let sources = terms.as_cast(after).zip(found.cast);
        let keeps_source = sources.is_none_or(|(result, (from, _))| result.from == from);
        let is_on_side_branch =
            found.cast.is_some_and(|(from, to)| select::is_side_branch(state(graph), from, to));
        Some(Self { found, after, reasons, is_push, keeps_source, is_on_side_branch })
    }

    /// Whether it makes the same rewrite needless in every larger type.
    pub fn lowers(&self) -> bool {
        self.keeps_source && !self.found.needs_numeral && !self.is_on_side_branch
    }

    /// Whether it is a step toward the normal form: one that Lean's passes could take, or one that
    /// does the same operation in a smaller type.
    pub fn normalizes(&self) -> bool {
        !self.is_push
            && !self.is_on_side_branch
            && !self.found.needs_numeral
            && (!self.found.is_rerouted || self.keeps_source)
    }
}

/// Makes the splits that a match supposed.
pub(super) fn split(graph: &mut Graph, found: &Match) {
    for (edge, scope) in &found.splits {
        let (grown, members) = (state(graph).grown.len(), state(graph).members.len());
        graph::merge(graph, edge.before, edge.after, *scope, || edge.why.clone());
        // The matcher supposes splits by itself, so a new one gives no parent a new match.
        if state(graph).members.len() > members {
            state(graph).grown.truncate(grown);
        }
    }
}

/// Merges the two sides of a match whose splits are made.
pub(super) fn rewrite(graph: &mut Graph, Ready { found, after, reasons, .. }: &Ready) {
    let member = state(graph).members[found.member];
    state(graph).used.extend(reasons.iter().flatten());
    let used =
        || LemmaUse { rule: found.rule, binding: found.binding.clone(), hyps: reasons.clone() };
    graph::merge(graph, found.before, *after, member.scope, || Why::Lemma(Box::new(used())));
    // Until the next rebuild, `egg` may not see that the instance is congruent to the member.
    let instance = graph::add(graph, found.before, member.scope);
    let is_apart = graph.find(instance) != graph.find(member.id);
    state(graph).stale |= is_apart;
}
