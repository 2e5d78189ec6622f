//! Keeps a lemma from bringing in a second spelling of an operation.
//!
//! From right to left, Mathlib's lemmas turn `↑m - ↑n` into `↑(Int.subNatNat m n)`, which only
//! hides its casts. They also turn `↑n + 1` into `↑(Nat.succ n)`, where `↑(n + 1)` does as well.
//! Nobody wants those results, and each would double the terms above it.
//!
//! Such a lemma therefore applies only when two terms are to be shown equal, as `exact_mod_cast`
//! needs, and only if the graph has the lemma's result already.

use super::analysis::Graph;
use super::graph;
use super::language::Scope;
use crate::rewrite::{DirectedLemma, RuleSet, Workspace};
use crate::term::{Term, sym};
use crate::theory::pattern::{self, Binding};

/// Whether `rule`, at the values of `binding`, would bring in a second spelling that is not needed.
pub(super) fn is_unwanted(
    graph: &mut Graph,
    rule: &DirectedLemma,
    binding: &Binding,
    scope: Scope,
) -> bool {
    let workspace = &mut *graph.analysis.workspace;
    let spelling = hiding_part(workspace, rule).or_else(|| special_case(workspace, rule, binding));
    let Some(spelling) = spelling else { return false };
    if !graph.analysis.is_comparing {
        return true;
    }
    let term = pattern::instantiate(&mut graph.analysis.workspace.terms, spelling, binding);
    term.and_then(|term| graph::lookup(graph, term, scope)).is_none()
}

/// The subterm of a rule's result that brings in a function which hides casts, if there is one.
pub(super) fn hiding_part(workspace: &Workspace, rule: &DirectedLemma) -> Option<Term> {
    if !workspace.functions.hides_any() {
        return None;
    }
    let terms = &workspace.terms;
    let mut found = None;
    terms.any(rule.to, &mut |part| {
        let head = terms.head(part);
        let is_new = workspace.functions.of(head).hidden.is_some()
            && !terms.any(rule.from, &mut |it| terms.head(it) == head);
        found = is_new.then_some(part);
        is_new
    });
    found
}

/// The result of `rule`, if the rule is only a special case for a numeral.
///
/// Examples are `↑n + 1 ⇒ ↑(Nat.succ n)` and `↑n < 1 ⇒ n = 0`. Such a rule is not needed where a
/// general lemma applies once the numeral is written as a cast. Lean's first pass has the same
/// effect.
fn special_case(
    workspace: &mut Workspace,
    rule: &DirectedLemma,
    binding: &Binding,
) -> Option<Term> {
    let terms = &mut workspace.terms;
    let (index, _) = terms.operands(rule.from).find(|&(_, it)| terms.head(it) == sym::NUMERAL)?;
    let source = terms.operands(rule.from).find_map(|(_, it)| terms.as_cast(it))?.from;
    let source = pattern::instantiate(terms, source, binding)?;
    let result = terms.as_cast(rule.to).map_or(rule.to, |cast| cast.operand);
    let has_numeral = terms.operands(result).any(|(_, it)| terms.head(it) == sym::NUMERAL);
    let is_relation_to_numeral = has_numeral && terms.evident_type(result) == Some(sym::PROP);
    if !rule.reverse && !is_relation_to_numeral {
        return None;
    }
    let matched = pattern::instantiate(terms, rule.from, binding)?;
    let (cast, _) = workspace.numeral_as_cast(source, workspace.terms.items(matched)[index])?;
    let general = workspace.terms.replace(matched, &[index as u32], cast);
    let applies = workspace.rules_for(RuleSet::Up, general).into_iter().any(|other| {
        hiding_part(workspace, &other).is_none()
            && workspace.terms.casts(other.from) > 0
            && workspace.apply_unconditional(&other, general).is_some()
    });
    applies.then_some(result)
}
