//! Finds hypotheses that contradict each other, by a certificate that the checker accepts.
//!
//! For `(n : ℕ) (h₁ : 0 < n) (h₂ : n % 2 = 0) (h₃ : n < 1)`, the solver proves `h₁ → h₂ → h₃ → False`.
//! Then each hypothesis in turn is left out if the rest still contradict, which leaves `h₁` and `h₃`.

use super::sequent::Sequent;
use crate::arith::{self, Context, Work};
use crate::rewrite::Workspace;
use crate::term::sym::FALSE;
use crate::term::{Expr, Term, Terms};
use crate::theory::Goal;

/// The most hypotheses that are looked at. The latest ones are taken.
const MAX_HYPOTHESES: usize = 32;

/// The positions of some of the sequent's hypotheses that cannot hold together. None of them can be
/// left out, as far as the solver can tell.
pub(super) fn contradiction(
    workspace: &mut Workspace,
    goal: &Goal,
    sequent: &Sequent,
) -> Option<Vec<usize>> {
    let goal = Goal { vars: sequent.variables.clone(), ..goal.clone() };
    let latest = sequent.hypotheses.len().saturating_sub(MAX_HYPOTHESES)..sequent.hypotheses.len();
    // The solver does not look into an implication that has opaque text or a proof in it.
    let is_usable = |term| !workspace.terms.has_opaque(term) && !workspace.terms.has_proof(term);
    let mut chosen: Vec<usize> =
        latest.filter(|&at| is_usable(sequent.hypotheses[at].term)).collect();
    if !chosen.iter().any(|&at| compares(&workspace.terms, sequent.hypotheses[at].term)) {
        return None;
    }
    let mut work = Work::default();
    let mut contradict = |chosen: &[usize]| {
        let assumed = chosen.iter().map(|&at| sequent.hypotheses[at].term);
        let denial = assumed.rfold(FALSE, |rest, premise| workspace.terms.arrow(premise, rest));
        let certificate = arith::prove(workspace, &Context::new(&[]), denial, &mut work);
        certificate.is_some_and(|it| workspace.checker(&goal).valid(denial, &it.deductions).is_ok())
    };
    if !contradict(&chosen) {
        return None;
    }
    for hypothesis in chosen.clone() {
        let others: Vec<usize> = chosen.iter().copied().filter(|&it| it != hypothesis).collect();
        if !others.is_empty() && contradict(&others) {
            chosen = others;
        }
    }
    Some(chosen)
}

/// Whether `proposition` has a relation, without which there is no arithmetic to go wrong.
fn compares(terms: &Terms, proposition: Term) -> bool {
    terms.any(proposition, &mut |term| matches!(terms.view(term), Expr::Relation { .. }))
}
