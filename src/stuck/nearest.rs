//! Finds the lemma that comes nearest to moving a cast, and what that lemma lacks.
//!
//! A *near miss* is a lemma whose pattern matches at the cast or just above it, whether or not its
//! instances and conditions hold. Of several, the best is one whose needs an assumption could meet,
//! then the one with the fewest missing instances, then the one with the fewest conditions.

use std::cmp::Reverse;

use super::Reason;
use crate::rewrite::{RuleSet, Workspace};
use crate::saturate::{Limits, Saturation};
use crate::term::{Kind, Term, sym};
use crate::theory::pattern::{self, Binding};
use crate::theory::{Hypothesis, LemmaId, evaluate};

/// How far above a cast a lemma's pattern may start.
const LEVELS: usize = 3;

/// A lemma whose pattern matches, and what keeps it from rewriting.
struct NearMiss {
    lemma: LemmaId,
    instances: Vec<Term>,
    conditions: Vec<Term>,
    /// How many of those no assumption could give, because they are about numerals or known types
    /// alone.
    hopeless: usize,
    /// The position of the matched spelling among the [`spellings`].
    spelling: usize,
}

/// The most helpful near miss for a cast. `spine` has the terms along `path`, and ends with the
/// cast.
pub(super) fn unmet(
    workspace: &mut Workspace,
    hyps: &[Hypothesis],
    spine: &[Term],
    path: &[u32],
) -> Option<Reason> {
    let mut misses = Vec::new();
    for depth in (path.len().saturating_sub(LEVELS)..=path.len()).rev() {
        let term = spine[depth];
        let below = &path[depth..];
        let binders = workspace.terms.binders_along(term, below).len() as u32;
        for (spelling, term) in spellings(workspace, term, below).into_iter().enumerate() {
            for set in [RuleSet::Up, RuleSet::Squash] {
                for rule in workspace.lemmas_at(set, workspace.terms.head(term)) {
                    let Some(mut miss) = near_miss(workspace, hyps, rule, term, below) else {
                        continue;
                    };
                    // The result has to make sense at the cast, which may lie under further
                    // binders.
                    for part in miss.instances.iter_mut().chain(&mut miss.conditions) {
                        *part = workspace.terms.shift(*part, binders);
                    }
                    misses.push(NearMiss { spelling, ..miss });
                }
            }
        }
    }
    // A hypothesis is easier to come by than an instance, and the engines' order settles ties.
    let NearMiss { lemma, instances, conditions, .. } = misses.into_iter().min_by_key(|miss| {
        let rank = Reverse((workspace.theory.lemma(miss.lemma).priority, miss.lemma));
        (miss.hopeless, miss.instances.len(), miss.conditions.len(), miss.spelling, rank)
    })?;
    Some(Reason::Unmet { lemma, instances, conditions })
}

/// `term`, and the forms that splits would give it, in which all its operands are casts from one
/// type. `below` is the path to the cast in question.
fn spellings(workspace: &mut Workspace, term: Term, below: &[u32]) -> Vec<Term> {
    let mut spellings = vec![term];
    let items = workspace.terms.owned_items(term);
    let &[index] = below else { return spellings };
    let Some(own) = workspace.terms.as_cast(items[index as usize]) else { return spellings };
    let operands: Vec<_> = workspace.terms.operands(term).collect();
    let casts = operands.iter().filter_map(|&(_, operand)| workspace.terms.as_cast(operand));
    let sources: Vec<_> = casts.filter(|cast| cast.to == own.to).map(|cast| cast.from).collect();
    for source in sources.into_iter().take(LEVELS) {
        let mut items = items.clone();
        for &(index, operand) in &operands {
            let terms = &workspace.terms;
            if terms.operand_type(term, index).is_none_or(|ty| ty == own.to) {
                items[index] = as_cast_from(workspace, source, operand, own.to).unwrap_or(operand);
            }
        }
        let spelling = workspace.terms.list(&items);
        if !spellings.contains(&spelling) {
            spellings.push(spelling);
        }
    }
    spellings
}

/// Writes `term`, a cast or a numeral of the type `to`, as a cast from `source`.
fn as_cast_from(workspace: &mut Workspace, source: Term, term: Term, to: Term) -> Option<Term> {
    let Some(cast) = workspace.terms.as_cast(term) else {
        workspace.terms.as_numeral(term).filter(|&(_, ty)| ty == to)?;
        return workspace.numeral_as_cast(source, term).map(|(cast, _)| cast);
    };
    workspace.split_lemma(cast.from, source, cast.to)?;
    let inner = workspace.terms.cast(cast.from, source, cast.operand);
    Some(workspace.terms.cast(source, cast.to, inner))
}

/// Matches a lemma against `term`, if its pattern has a cast at the path `below`, and lists the
/// instances and conditions that are missing.
fn near_miss(
    workspace: &mut Workspace,
    hyps: &[Hypothesis],
    (id, reverse): (LemmaId, bool),
    term: Term,
    below: &[u32],
) -> Option<NearMiss> {
    let theory = workspace.theory.clone();
    let terms = &mut workspace.terms;
    let lemma = theory.lemma(id);
    let (side, _) = lemma.sides(reverse);
    let cast = terms.at(side, below).filter(|&cast| terms.counts_as_cast(cast))?;
    let source = terms.arguments(cast)[0];
    let is_for_any_cast = matches!(terms.kind(source), Kind::Meta(_));
    let extra = pattern::extra_arguments(terms, side, term);
    let (function, _) = terms.split_arguments(term, extra)?;
    let mut binding = pattern::unbound(lemma.vars.len());
    if !pattern::matches(terms, side, function, &mut binding) {
        return None;
    }
    let instances = missing_instances(workspace, &lemma.instances, &mut binding);
    // A lemma that lacks such an instance is about other casts or other numerals, and would
    // mislead.
    let terms = &workspace.terms;
    let is_beside_the_point = |&class: &Term| {
        is_for_any_cast || terms.head(class) == sym::AT_LEAST_TWO || terms.has_meta(class)
    };
    if instances.iter().any(is_beside_the_point) {
        return None;
    }
    let fill = |&it: &Term| pattern::instantiate_partly(&mut workspace.terms, it, &binding);
    let mut conditions: Vec<Term> = lemma.conditions.iter().map(fill).collect();
    let is_alone = instances.is_empty() && conditions.len() == 1;
    conditions.retain(|&condition| !is_known(workspace, hyps, condition, is_alone));
    let terms = &workspace.terms;
    let is_hopeless =
        |&&part: &&Term| !terms.has_local(part) && !terms.has_meta(part) && terms.loose(part) == 0;
    let hopeless = instances.iter().chain(&conditions).filter(is_hopeless).count();
    Some(NearMiss { lemma: id, instances, conditions, hopeless, spelling: 0 })
}

/// Those of `classes` that have no instance. The others may extend `binding`.
fn missing_instances(
    workspace: &mut Workspace,
    classes: &[Term],
    binding: &mut Binding,
) -> Vec<Term> {
    let Workspace { terms, solver, theory, context, .. } = workspace;
    let mut missing = Vec::new();
    for &class in classes {
        let found = solver.solutions(terms, &theory.instances, *context, &[class], binding.clone());
        match found.into_iter().next() {
            Some(extended) => *binding = extended,
            None => missing.push(pattern::instantiate_partly(terms, class, binding)),
        }
    }
    missing
}

/// Whether `fact` holds by evaluation, or by a hypothesis modulo casts. If it `is_alone` in the
/// lemma's way, the engine has already tried it modulo casts, so that is not done again.
fn is_known(workspace: &mut Workspace, hyps: &[Hypothesis], fact: Term, is_alone: bool) -> bool {
    let terms = &mut workspace.terms;
    if evaluate::is_true(terms, fact) || hyps.iter().any(|hyp| terms.same(hyp.proposition, fact)) {
        return true;
    }
    if is_alone || hyps.is_empty() || terms.has_meta(fact) || terms.loose(fact) > 0 {
        return false;
    }
    let facts: Vec<Term> = hyps.iter().map(|hyp| hyp.proposition).chain([fact]).collect();
    let mut graph = Saturation::new(workspace, hyps, Limits::default(), false);
    graph.saturate(&facts);
    hyps.iter().any(|hyp| graph.are_equal(hyp.proposition, fact))
}
