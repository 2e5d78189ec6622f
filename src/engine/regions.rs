//! Runs the e-graph where more is known than at the root: under a premise, in a branch, in a sum.
//!
//! One e-graph has one context, so nothing that holds in a region can leak out of it. The whole
//! term goes first. If a condition stays open, each region gets an e-graph of its own, from left
//! to right, and then the term around them is normalized again.

use super::{Conditions, Outcome};
use crate::error::Result;
use crate::rewrite::Workspace;
use crate::saturate::Saturation;
use crate::term::{Term, sym};

/// The normal form of the term at the root of `conditions`.
pub(super) fn normalize(
    workspace: &mut Workspace,
    conditions: &mut Conditions,
    term: Term,
) -> Result<Outcome> {
    let (mut outcome, is_open) = saturate(workspace, conditions, term)?;
    if is_open && refine(workspace, conditions, &mut outcome)? {
        let (again, _) = saturate(workspace, conditions, outcome.normal)?;
        outcome.extend(again);
    }
    outcome.used.append(&mut conditions.used);
    Ok(outcome)
}

/// Whether more knowledge could meet a condition that `graph` left open.
pub(crate) fn is_open(graph: &mut Saturation) -> bool {
    let (open, terms) = (graph.open_conditions(), &graph.workspace().terms);
    open.iter().any(|&condition| terms.has_local(condition) || terms.loose(condition) > 0)
}

/// Goes on from `outcome` with the rewrites that only a region allows. False if there are none.
pub(crate) fn refine(
    workspace: &mut Workspace,
    conditions: &mut Conditions,
    outcome: &mut Outcome,
) -> Result<bool> {
    let start = outcome.end(&mut workspace.terms);
    let mut regions = Regions { workspace, conditions, whole: Outcome::unchanged(start) };
    regions.operands(start, 0)?;
    let whole = regions.whole;
    conditions.forget();
    let is_changed = whole.normal != start;
    if is_changed {
        outcome.extend(whole);
    }
    Ok(is_changed)
}

fn saturate(
    workspace: &mut Workspace,
    conditions: &mut Conditions,
    term: Term,
) -> Result<(Outcome, bool)> {
    let (hyps, options) = (conditions.context.hyps, conditions.options);
    let graph = Saturation::new(workspace, hyps, options.limits, options.with_proof());
    let mut graph = graph.with_oracle(conditions);
    graph.saturate(&[term]);
    Ok((Outcome::of(&mut graph, term)?, is_open(&mut graph)))
}

struct Regions<'r, 'a> {
    workspace: &'r mut Workspace,
    conditions: &'r mut Conditions<'a>,
    /// The whole term so far.
    whole: Outcome,
}

impl Regions<'_, '_> {
    /// How much the position adds to the goal's context.
    fn known(&self) -> usize {
        self.conditions.context.premises.len() + self.conditions.context.opened.len()
    }

    /// The term at the position, as it is now.
    fn current(&mut self) -> Option<Term> {
        let (terms, context) = (&mut self.workspace.terms, &self.conditions.context);
        terms.at(self.whole.normal, &context.path).map(|term| context.open(terms, term))
    }

    /// Visits the operands of `term`, which an e-graph has seen when `known` was that much.
    fn operands(&mut self, mut term: Term, known: usize) -> Result<()> {
        let operands: Vec<_> = self.workspace.terms.operands(term).collect();
        for (index, operand) in operands {
            if self.workspace.terms.items(operand).is_empty() {
                continue;
            }
            let before = self.whole.normal;
            let operand = self.conditions.context.enter(&mut self.workspace.terms, term, index);
            let visited = self.visit(operand, known);
            self.conditions.context.leave();
            visited?;
            // What an operand tells the next ones is what it says now.
            if self.whole.normal != before {
                term = self.current().unwrap_or(term);
            }
        }
        Ok(())
    }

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
        let (before, term) = (self.whole.normal, self.current().unwrap_or(term));
        self.operands(term, self.known())?;
        if self.whole.normal != before {
            let term = self.current().unwrap_or(term);
            self.rewrite(term, true)?;
        }
        Ok(())
    }

    /// Normalizes the term at the position, and tells whether a condition stays open. The result
    /// is dropped if it owes nothing to the region, since the term around it chose the present form.
    fn rewrite(&mut self, term: Term, is_changed: bool) -> Result<bool> {
        self.conditions.forget();
        let met = self.conditions.met;
        let (mut part, is_open) = saturate(self.workspace, self.conditions, term)?;
        let terms = &mut self.workspace.terms;
        if (is_changed || self.conditions.met > met) && !terms.same(part.normal, term) {
            let context = &self.conditions.context;
            let end = part.end(terms);
            let end = context.close(terms, end, 0);
            part.normal = terms.replace(self.whole.normal, &context.path, end);
            part.proof = self.conditions.placed(terms, term, part.proof);
            self.whole.extend(part);
        }
        Ok(is_open)
    }
}
