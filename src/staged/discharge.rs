//! Lean's `assumption`, which is how the staged passes meet a lemma's conditions.

use crate::proof::{Discharge, Pass, RewriteStep, Rule};
use crate::rewrite::{RuleSet, Workspace};
use crate::term::Term;
use crate::theory::Hypothesis;
use crate::theory::pattern::{self, Binding};

/// The latest hypothesis that is the pattern `condition`. It may bind variables.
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
    let unfolded = instance.and_then(|instance| unfold(workspace, instance));
    hyps.iter().enumerate().rev().find_map(|(index, hyp)| {
        let mut extended = binding.clone();
        if pattern::matches(&mut workspace.terms, condition, hyp.proposition, &mut extended) {
            *binding = extended;
            return Some(Discharge::Hypothesis(index, Vec::new()));
        }
        let opened = unfold(workspace, hyp.proposition);
        let have = opened.as_ref().map_or(hyp.proposition, |step| step.after);
        let want = unfolded.as_ref().map_or(instance?, |step| step.after);
        let steps = opened.into_iter().chain(unfolded.clone().map(RewriteStep::inverse));
        workspace.terms.same(have, want).then(|| Discharge::Hypothesis(index, steps.collect()))
    })
}

/// Lean sees through notations such as `≥`. A rule set spells them out as elim lemmas without casts.
fn unfold(workspace: &mut Workspace, term: Term) -> Option<RewriteStep> {
    let root = workspace.root(RuleSet::Up, term)?;
    (0..workspace.unanchored(root).len()).find_map(|index| {
        let rule = workspace.unanchored(root)[index];
        (workspace.terms.casts(rule.from) == 0).then_some(())?;
        let after = workspace.apply(&rule, term, |_, _, _| false)?;
        Some(RewriteStep::new(Pass::Move, Rule::Lemma(rule.lemma), rule.reverse, term, after))
    })
}
