//! Runs the e-graph in each *region*: a subterm where more is known than at the root, because it
//! lies under a premise, in a branch of an `if` or in a sum.
//!
//! In `n ≤ m → ↑m - ↑n = ↑k`, the subtraction can move to `ℕ`, but only to the right of the arrow.
//! An e-graph cannot express that: once two classes are merged, they are equal everywhere. So:
//!
//! 1. The whole term is saturated. The condition `n ≤ m` stays open.
//! 2. Since a condition is open, each region gets an e-graph of its own, from left to right. There
//!    the oracle knows the premise, and the conclusion becomes `m - n = k`.
//! 3. Since a region has changed, the whole term is saturated once more.

use super::{ArithmeticOracle, Outcome};
use crate::error::Result;
use crate::rewrite::Workspace;
use crate::saturate::Saturation;
use crate::term::{Term, sym};

/// The normal form of `term`. The position of `oracle` must be the root.
pub(super) fn normalize(
    workspace: &mut Workspace,
    oracle: &mut ArithmeticOracle,
    term: Term,
) -> Result<Outcome> {
    let (mut outcome, is_open) = saturate(workspace, oracle, term)?;
    if is_open && refine(workspace, oracle, &mut outcome)? {
        let (again, _) = saturate(workspace, oracle, outcome.normal)?;
        outcome.extend(again);
    }
    outcome.used.append(&mut oracle.used);
    Ok(outcome)
}

/// Whether `graph` left a condition open that more knowledge could meet: one that has a variable.
pub(crate) fn has_open_conditions(graph: &mut Saturation) -> bool {
    let open = graph.open_conditions();
    let terms = &graph.workspace().terms;
    open.iter().any(|&condition| terms.has_local(condition) || terms.loose(condition) > 0)
}

/// Extends `outcome` by the rewrites that only a region allows. Returns whether there are any.
pub(crate) fn refine(
    workspace: &mut Workspace,
    oracle: &mut ArithmeticOracle,
    outcome: &mut Outcome,
) -> Result<bool> {
    let start = outcome.end(&mut workspace.terms);
    let mut walk = RegionWalk { workspace, oracle, whole: Outcome::unchanged(start) };
    walk.operands(start, 0)?;
    let whole = walk.whole;
    oracle.forget_answers();
    let is_changed = whole.normal != start;
    if is_changed {
        outcome.extend(whole);
    }
    Ok(is_changed)
}

/// Normalizes `term` in one e-graph. Also returns whether that [left conditions
/// open](has_open_conditions).
fn saturate(
    workspace: &mut Workspace,
    oracle: &mut ArithmeticOracle,
    term: Term,
) -> Result<(Outcome, bool)> {
    let hyps = oracle.context.hyps;
    let options = oracle.options;
    let graph = Saturation::new(workspace, hyps, options.limits, options.with_proof());
    let mut graph = graph.with_oracle(oracle);
    graph.saturate(&[term]);
    Ok((Outcome::of(&mut graph, term)?, has_open_conditions(&mut graph)))
}

/// A walk over a term that normalizes its regions. The oracle's context tracks the position.
struct RegionWalk<'r, 'a> {
    workspace: &'r mut Workspace,
    oracle: &'r mut ArithmeticOracle<'a>,
    /// The whole term so far.
    whole: Outcome,
}

impl RegionWalk<'_, '_> {
    /// The number of premises and bound variables that the position adds to the goal's context.
    fn known(&self) -> usize {
        self.oracle.context.premises.len() + self.oracle.context.opened.len()
    }

    /// The term at the position, as it is now.
    fn current(&mut self) -> Option<Term> {
        let terms = &mut self.workspace.terms;
        let context = &self.oracle.context;
        terms.at(self.whole.normal, &context.path).map(|term| context.open(terms, term))
    }

    /// Visits the operands of `term`. The last e-graph that held `term` had this much
    /// [`known`](Self::known).
    fn operands(&mut self, mut term: Term, known: usize) -> Result<()> {
        let operands: Vec<_> = self.workspace.terms.operands(term).collect();
        for (index, operand) in operands {
            if self.workspace.terms.items(operand).is_empty() {
                continue;
            }
            let before = self.whole.normal;
            let operand = self.oracle.context.enter(&mut self.workspace.terms, term, index);
            let visited = self.visit(operand, known);
            self.oracle.context.leave();
            visited?;
            // A premise is known to the operands after it in the form that it has now.
            if self.whole.normal != before {
                term = self.current().unwrap_or(term);
            }
        }
        Ok(())
    }

    /// Normalizes `term` if more is known here than in the last e-graph, and then the regions in
    /// it. A connective is passed through, since its operands may know more still.
    fn visit(&mut self, term: Term, known: usize) -> Result<()> {
        use sym::*;
        let terms = &self.workspace.terms;
        let is_logic =
            matches!(terms.head(term), AND | OR | IFF | NOT | ARROW | FORALL | EXISTS | LAMBDA);
        if is_logic || self.known() == known {
            return self.operands(term, known);
        }
        if terms.casts(term) == 0 || !self.rewrite(term, false)? {
            return Ok(());
        }
        let before = self.whole.normal;
        let term = self.current().unwrap_or(term);
        self.operands(term, self.known())?;
        if self.whole.normal != before {
            let term = self.current().unwrap_or(term);
            self.rewrite(term, true)?;
        }
        Ok(())
    }

    /// Normalizes the term at the position, and returns whether a condition stays open.
    ///
    /// The result is dropped unless the region has met a condition or the term `is_changed` inside.
    /// Otherwise the e-graph around it has chosen the present form, with more of the term in sight.
    fn rewrite(&mut self, term: Term, is_changed: bool) -> Result<bool> {
        self.oracle.forget_answers();
        let met = self.oracle.met;
        let (mut part, is_open) = saturate(self.workspace, self.oracle, term)?;
        let terms = &mut self.workspace.terms;
        if (is_changed || self.oracle.met > met) && !terms.same(part.normal, term) {
            let context = &self.oracle.context;
            let end = part.end(terms);
            let end = context.close(terms, end, 0);
            part.normal = terms.replace(self.whole.normal, &context.path, end);
            part.proof = self.oracle.placed(terms, term, part.proof);
            self.whole.extend(part);
        }
        Ok(is_open)
    }
}
