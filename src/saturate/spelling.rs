//! Keeps a lemma from bringing in a second spelling of an operation.
//!
//! From right to left, Mathlib's lemmas turn `↑m - ↑n` into `↑(Int.subNatNat m n)`, which only hides
//! its casts, and `↑n + 1` into `↑(Nat.succ n)`, where `↑(n + 1)` does as well. Nobody wants those
//! results, and each would double the terms above it. So such a lemma applies only to show two terms
//! equal, as `exact_mod_cast` has to, and only if one of them has its result already.

use super::graph::{self, Graph};
use super::language::Scope;
use crate::rewrite::{DirectedLemma, RuleSet, Workspace};
use crate::term::{Term, sym};
use crate::theory::pattern::{self, Binding};

/// Whether the rule, at these values, would bring in a second spelling that is not called for.
pub(super) fn is_unwanted(
    graph: &mut Graph,
    rule: &DirectedLemma,
    binding: &Binding,
    scope: Scope,
) -> bool {
    let workspace = &mut *graph.analysis.workspace;
    let spelling = hiding_part(workspace, rule).or_else(|| special_case(workspace, rule, binding));
    spelling.is_some_and(|spelling| {
        let term = pattern::instantiate(&mut graph.analysis.workspace.terms, spelling, binding);
        let term = term.filter(|_| graph.analysis.is_comparing);
        term.and_then(|term| graph::lookup(graph, term, scope)).is_none()
    })
}

/// The part of a rule's result in which it brings in a function that hides casts.
pub(super) fn hiding_part(workspace: &Workspace, rule: &DirectedLemma) -> Option<Term> {
    let (terms, mut found) = (&workspace.terms, None);
    workspace.functions.hides_any().then_some(())?;
    terms.any(rule.to, &mut |part| {
        let head = terms.head(part);
        let is_new = workspace.functions.of(head).hidden.is_some()
            && !terms.any(rule.from, &mut |it| terms.head(it) == head);
        found = is_new.then_some(part);
        is_new
    });
    found
}

/// The result of a rule that respells an operation on a numeral, as `↑(Nat.succ n)` does `↑n + 1` and
/// `n = 0` does `↑n < 1`, if another lemma takes that numeral as a cast like any other. Lean's first
/// pass has the same effect.
fn special_case(
    workspace: &mut Workspace,
    rule: &DirectedLemma,
    binding: &Binding,
) -> Option<Term> {
    let terms = &mut workspace.terms;
    let (index, _) = terms.operands(rule.from).find(|it| terms.head(it.1) == sym::NUMERAL)?;
    let source = terms.operands(rule.from).find_map(|(_, it)| terms.as_cast(it))?.from;
    let source = pattern::instantiate(terms, source, binding)?;
    let result = terms.as_cast(rule.to).map_or(rule.to, |cast| cast.operand);
    let has_numeral = terms.operands(result).any(|(_, it)| terms.head(it) == sym::NUMERAL);
    let is_respelling =
        rule.reverse || has_numeral && terms.evident_type(result) == Some(sym::PROP);
    is_respelling.then_some(())?;
    let matched = pattern::instantiate(terms, rule.from, binding)?;
    let (cast, _) = workspace.numeral_as_cast(source, workspace.terms.items(matched)[index])?;
    let general = workspace.terms.replace(matched, &[index as u32], cast);
    let applies = workspace.rules_for(RuleSet::Up, general).into_iter().any(|other| {
        hiding_part(workspace, &other).is_none()
            && workspace.terms.casts(other.from) > 0
            && workspace.apply(&other, general, |_, _, _| false).is_some()
    });
    applies.then_some(result)
}
