//! Applies a match: meets its conditions, then merges its two sides.

use smallvec::SmallVec;

use super::graph::{self, Graph, LemmaUse, Why, state};
use super::language::Scope;
use super::search::Match;
use crate::limits;
use crate::term::Term;
use crate::theory::evaluate;
use crate::theory::pattern;

/// For each condition, the hypothesis that equals it, or `None` if it evaluates to true.
pub(super) type Reasons = SmallVec<[Option<usize>; 2]>;

pub(super) enum Conditions {
    Met(Reasons),
    /// A hypothesis may yet turn out to equal the condition.
    Open,
    Failed,
}

/// Looks at a match's conditions. They and the hypotheses enter the graph, to be saturated.
pub(super) fn conditions(graph: &mut Graph, found: &mut Match) -> Conditions {
    let (mut reasons, mut is_open) = (Reasons::new(), false);
    for condition in found.rule.conditions(&state(graph).workspace.terms) {
        let hyps = state(graph).hyps;
        let terms = &mut state(graph).workspace.terms;
        let Some(fact) = pattern::instantiate(terms, condition, &found.binding) else {
            // Only a hypothesis, as it stands, can give the remaining variables their values.
            let binder = hyps.iter().enumerate().rev().find_map(|(index, hyp)| {
                let mut binding = found.binding.clone();
                pattern::matches(terms, condition, hyp.proposition, &mut binding)
                    .then_some((index, binding))
            });
            let Some((index, binding)) = binder else { return Conditions::Failed };
            found.binding = binding;
            reasons.push(Some(index));
            continue;
        };
        if evaluate::is_true(terms, fact) {
            reasons.push(None);
            continue;
        }
        // No hypothesis of the goal speaks of a bound variable.
        if hyps.is_empty() || terms.loose(fact) > 0 {
            return Conditions::Failed;
        }
        let known = hyps.iter().rposition(|hyp| terms.same(hyp.proposition, fact));
        match known.or_else(|| hypothesis_in_class(graph, fact)) {
            Some(index) => reasons.push(Some(index)),
            None => is_open = true,
        }
    }
    if is_open { Conditions::Open } else { Conditions::Met(reasons) }
}

fn hypothesis_in_class(graph: &mut Graph, fact: Term) -> Option<usize> {
    let fact = graph::add(graph, fact, Scope::default());
    state(graph).hyps.iter().position(|hyp| {
        let hyp = graph::add(graph, hyp.proposition, Scope::default());
        graph.find(hyp) == graph.find(fact)
    })
}

/// The term that a match rewrites to. `None` if the lemma leaves a variable of it open.
pub(super) fn result(graph: &mut Graph, found: &Match) -> Option<Term> {
    let terms = &mut state(graph).workspace.terms;
    let function = pattern::instantiate(terms, found.rule.to, &found.binding)?;
    let (items, matched) = (terms.owned_items(found.before), terms.items(found.rule.from).len());
    Some(terms.apply(function, items.get(matched.max(1)..).unwrap_or_default()))
}

/// Whether the graph can take a term that rewriting has made.
pub(super) fn fits(graph: &mut Graph, term: Term) -> bool {
    let terms = &state(graph).workspace.terms;
    terms.depth(term) <= limits::GROWN_NESTING && terms.size(term) <= limits::GROWN_SIZE
}

/// Makes the splits that a match supposed.
pub(super) fn split(graph: &mut Graph, found: &Match) {
    for (edge, scope) in &found.splits {
        graph::merge(graph, edge.before, edge.after, *scope, || edge.why.clone());
    }
}

/// Merges the two sides of a match whose splits are made. False if they were merged already.
pub(super) fn rewrite(graph: &mut Graph, found: &Match, after: Term, hyps: Reasons) -> bool {
    let member = state(graph).members[found.member];
    let why = || {
        Why::Lemma(Box::new(LemmaUse { rule: found.rule, binding: found.binding.clone(), hyps }))
    };
    let merged = graph::merge(graph, found.before, after, member.scope, why);
    // Until the next rebuild, `egg` may not see that the instance is congruent to the member.
    let instance = graph::add(graph, found.before, member.scope);
    let is_apart = graph.find(instance) != graph.find(member.id);
    state(graph).stale |= is_apart;
    merged
}
