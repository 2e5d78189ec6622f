//! Replaces an e-graph's proof by that of the staged engine, if its steps are out of the passes'
//! order.

use super::Outcome;
use crate::rewrite::Workspace;
use crate::staged;
use crate::theory::Hypothesis;

impl Outcome {
    /// Whether no step of the proof comes after one of a later pass.
    pub fn is_in_pass_order(&self) -> bool {
        self.proof.is_sorted_by_key(|step| step.pass)
    }

    /// Puts the proof in the order of the four passes, if the passes reach the same form.
    ///
    /// Sorting an explanation cannot do this alone. `egg` may have joined two terms by a squash and
    /// then a move, where the passes join them by other lemmas.
    pub fn put_in_pass_order(&mut self, workspace: &mut Workspace, hyps: &[Hypothesis]) {
        if !self.is_in_pass_order()
            && let Ok(passes) =
                workspace.with_own_tags(|it| staged::normalize(it, hyps, self.input, true))
            && workspace.terms.same(passes.normal, self.normal)
        {
            self.proof = passes.proof;
        }
    }
}
