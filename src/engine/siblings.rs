//! Lets the hypotheses of a goal justify each other's rewrites, but never in a circle.
//!
//! Two hypotheses that each say `(a : ℤ) - b = 0` both give `b ≤ a`. If each were rewritten to
//! `a - b = 0` on the strength of the other, they would together say less than before.
//!
//! So each rewrite records which hypotheses it has used. While a hypothesis is rewritten, it and
//! all that rest on it are *hidden*: they state `True`, which keeps every position as it is.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Outcome;
use crate::arith::{Context, HypothesisIndex};
use crate::error::Result;
use crate::rewrite::Workspace;
use crate::term::sym;
use crate::theory::Hypothesis;

/// The most hypotheses that an engine gets, since it looks at each of them for each condition.
const OFFERED: usize = 32;

/// Records which hypotheses of one goal have been rewritten with the help of which others.
#[derive(Default)]
pub(crate) struct Siblings {
    /// For each hypothesis, the hypotheses whose rewrites have used it.
    users: FxHashMap<usize, Vec<usize>>,
    index: HypothesisIndex,
    /// For a goal with more than [`OFFERED`] hypotheses, a copy in which only the nearest are
    /// stated. Between uses they all state `True`.
    nearest_only: Vec<Hypothesis>,
}

impl Siblings {
    /// Runs `rewrite` for the hypothesis at `own`, while it and all that rest on it are hidden.
    pub(super) fn without_circles(
        &mut self,
        workspace: &mut Workspace,
        hyps: &mut [Hypothesis],
        own: usize,
        rewrite: impl FnOnce(&mut Workspace, Context) -> Result<Outcome>,
    ) -> Result<Outcome> {
        let hidden = self.resting_on(own);
        let hide = |&hyp: &usize| (hyp, std::mem::replace(&mut hyps[hyp].proposition, sym::TRUE));
        let stated: Vec<_> = hidden.iter().map(hide).collect();
        let context = Context::with_index(hyps, self.index.clone(), &stated);
        let outcome = if hyps.len() <= OFFERED {
            rewrite(workspace, context)
        } else {
            let blank = |hyp: &Hypothesis| Hypothesis { proposition: sym::TRUE, ..hyp.clone() };
            self.nearest_only.extend(hyps[self.nearest_only.len()..].iter().map(blank));
            let subject = stated[0].1;
            let (near, _) = context.nearest(&workspace.terms, subject, OFFERED);
            for &hyp in &near {
                self.nearest_only[hyp].proposition = hyps[hyp].proposition;
            }
            let context = Context::with_index(&self.nearest_only, self.index.clone(), &stated);
            let outcome = rewrite(workspace, context);
            for &hyp in &near {
                self.nearest_only[hyp].proposition = sym::TRUE;
            }
            outcome
        };
        for (hyp, proposition) in stated.into_iter().rev() {
            hyps[hyp].proposition = proposition;
        }
        let mut outcome = outcome?;
        outcome.used.sort_unstable();
        outcome.used.dedup();
        debug_assert!(
            !outcome.used.iter().any(|hyp| hidden.contains(hyp)),
            "a proof rests on itself"
        );
        for &hyp in &outcome.used {
            self.users.entry(hyp).or_default().push(own);
        }
        Ok(outcome)
    }

    /// `own`, followed by the hypotheses whose rewrites have used it, directly or not.
    fn resting_on(&self, own: usize) -> Vec<usize> {
        let mut found = vec![own];
        let mut seen = FxHashSet::default();
        let mut done = 0;
        while let Some(users) = found.get(done).map(|hyp| self.users.get(hyp)) {
            found.extend(users.into_iter().flatten().filter(|&&user| seen.insert(user)));
            done += 1;
        }
        found
    }
}
