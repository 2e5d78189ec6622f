//! Lean's `assumption`, which is how the staged passes meet a lemma's conditions.

use crate::proof::{Discharge, Pass, RewriteStep, Rule};
use crate::rewrite::{RuleSet, Workspace};
use crate::term::Term;
use crate::theory::Hypothesis;
use crate::theory::pattern::{self, Binding};

/// Finds the latest hypothesis that matches the pattern `condition`, and extends `binding` by the
/// match. A hypothesis `m ≥ n` also meets the condition `n ≤ m`, and the other way round.
pub(super) fn discharge(
    workspace: &mut Workspace,
    hyps: &[Hypothesis],
    condition: Term,
    binding: &mut Binding,
) -> Option<Discharge> {
    if hyps.is_empty() {
        return None;
    }
    let instance = pattern::instantiate(&mut workspace.terms, condition, binding);
    let unfolded_condition = instance.and_then(|instance| unfold(workspace, instance));
    hyps.iter().enumerate().rev().find_map(|(index, hyp)| {
        let mut extended = binding.clone();
        if pattern::matches(&mut workspace.terms, condition, hyp.proposition, &mut extended) {
            *binding = extended;
            return Some(Discharge::Hypothesis(index, Vec::new()));
        }
        let unfolded_hyp = unfold(workspace, hyp.proposition);
        let have = unfolded_hyp.as_ref().map_or(hyp.proposition, |step| step.after);
        let want = unfolded_condition.as_ref().map_or(instance?, |step| step.after);
        let steps =
            unfolded_hyp.into_iter().chain(unfolded_condition.clone().map(RewriteStep::inverse));
        workspace.terms.same(have, want).then(|| Discharge::Hypothesis(index, steps.collect()))
    })
}

/// Unfolds a notation such as `≥` at the root of `term`, which Lean sees through. A rule set spells
/// such notations out as elim lemmas without casts.
fn unfold(workspace: &mut Workspace, term: Term) -> Option<RewriteStep> {
    let root = workspace.root(RuleSet::Up, term)?;
    (0..workspace.unkeyed(root).len()).find_map(|index| {
        let rule = workspace.unkeyed(root)[index];
        if workspace.terms.casts(rule.from) > 0 {
            return None;
        }
        let after = workspace.apply_unconditional(&rule, term)?;
        Some(RewriteStep::new(Pass::Move, Rule::Lemma(rule.lemma), rule.reverse, term, after))
    })
}
