//! Lets the hypotheses of a goal justify each other's rewrites, but never in a circle.
//!
//! Two hypotheses that each say `(a : ℤ) - b = 0` both give `b ≤ a`. If each were rewritten to
//! `a - b = 0` on the strength of the other, they would together say less than before.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Outcome;
use crate::arith::{Context, Index};
use crate::error::Result;
use crate::rewrite::Workspace;
use crate::term::sym;
use crate::theory::Hypothesis;

/// The most hypotheses that an engine is given for one of them. It looks at each for each condition.
const OFFERED: usize = 32;

/// Which hypotheses of one goal have drawn on which.
#[derive(Default)]
pub(crate) struct Siblings {
    users: FxHashMap<usize, Vec<usize>>,
    index: Index,
    /// For a goal with many hypotheses, a copy of them that all state `True` between uses.
    few: Vec<Hypothesis>,
}

impl Siblings {
    /// Runs `rewrite` for the hypothesis at `own`, without it and without those that rest on it.
    pub(super) fn without_circles(
        &mut self,
        workspace: &mut Workspace,
        hyps: &mut [Hypothesis],
        own: usize,
        rewrite: impl FnOnce(&mut Workspace, Context) -> Result<Outcome>,
    ) -> Result<Outcome> {
        let (mut hidden, mut seen, mut done) = (vec![own], FxHashSet::default(), 0);
        while let Some(users) = hidden.get(done).map(|hyp| self.users.get(hyp)) {
            hidden.extend(users.into_iter().flatten().filter(|&&user| seen.insert(user)));
            done += 1;
        }
        let hide = |&hyp: &usize| (hyp, std::mem::replace(&mut hyps[hyp].proposition, sym::TRUE));
        let stated: Vec<_> = hidden.iter().map(hide).collect();
        let context = Context::with_index(hyps, self.index.clone(), &stated);
        let outcome = if hyps.len() <= OFFERED {
            rewrite(workspace, context)
        } else {
            let blank = |hyp: &Hypothesis| Hypothesis { proposition: sym::TRUE, ..hyp.clone() };
            self.few.extend(hyps[self.few.len()..].iter().map(blank));
            let (near, _) = context.nearest(&workspace.terms, stated[0].1, OFFERED);
            near.iter().for_each(|&hyp| self.few[hyp].proposition = hyps[hyp].proposition);
            let outcome =
                rewrite(workspace, Context::with_index(&self.few, self.index.clone(), &stated));
            near.iter().for_each(|&hyp| self.few[hyp].proposition = sym::TRUE);
            outcome
        };
        stated.into_iter().rev().for_each(|(hyp, proposition)| hyps[hyp].proposition = proposition);
        let mut outcome = outcome?;
        outcome.used.sort_unstable();
        outcome.used.dedup();
        outcome.used.iter().for_each(|&hyp| self.users.entry(hyp).or_default().push(own));
        Ok(outcome)
    }
}
