//! Moves relations to a larger type, as `zify`, `qify` and `rify` do before they push casts.

use super::Outcome;
use crate::proof::{Pass, RewriteStep, Rule};
use crate::rewrite::{RuleSet, Workspace};
use crate::term::{Path, Term, sym};

/// `term` with `↑a R ↑b` in `to` for each `a R b` that an elim lemma says is the same. Divisibility
/// goes to `ℤ` at most. The outcome always has its proof.
pub(crate) fn move_relations(workspace: &mut Workspace, term: Term, to: Term) -> Outcome {
    let mut walk = Walk { workspace, to, path: Path::new(), steps: Vec::new() };
    let normal = walk.visit(term);
    Outcome { normal, proof: walk.steps, ..Outcome::unchanged(term) }
}

struct Walk<'a> {
    workspace: &'a mut Workspace,
    to: Term,
    path: Path,
    steps: Vec<RewriteStep>,
}

impl Walk<'_> {
    fn visit(&mut self, term: Term) -> Term {
        let mut items = self.workspace.terms.owned_items(term);
        if items.is_empty() {
            return term;
        }
        for (index, operand) in self.workspace.terms.operands(term).collect::<Vec<_>>() {
            self.path.push(index as u32);
            items[index] = self.visit(operand);
            self.path.pop();
        }
        let term = self.workspace.terms.list(&items);
        let steps = self.moved(term).unwrap_or_default();
        let end = steps.last().map_or(term, |step| step.after);
        self.steps.extend(steps.into_iter().map(|step| step.under(&self.path)));
        end
    }

    /// The steps that move the relation at the root of `term`. The last is at the root too.
    fn moved(&mut self, term: Term) -> Option<Vec<RewriteStep>> {
        use sym::*;
        let [head @ (EQ | NE | LT | LE | GT | GE | DVD), from, a, b] =
            *self.workspace.terms.items(term)
        else {
            return None;
        };
        let to = if head == DVD { INT } else { self.to };
        (from != to && self.workspace.has_cast(from, to)).then_some(())?;
        let terms = &mut self.workspace.terms;
        let (x, y) = (terms.cast(from, to, a), terms.cast(from, to, b));
        let [small, large] = [(from, a, b), (to, x, y)].map(|(ty, a, b)| match head {
            NE => terms.list(&[EQ, ty, a, b]),
            GT | GE => terms.list(&[if head == GT { LT } else { LE }, ty, b, a]),
            _ => terms.list(&[head, ty, a, b]),
        });
        let lift = self.step(large, small)?.inverse();
        Some(match head {
            GT | GE => vec![self.step(term, small)?, lift],
            NE => {
                let terms = &mut self.workspace.terms;
                let [small, large] = [small, large].map(|it| terms.list(&[NOT, it]));
                let end = terms.list(&[NE, to, x, y]);
                vec![self.step(term, small)?, lift.under(&[1]), self.step(end, large)?.inverse()]
            }
            _ => vec![lift],
        })
    }

    fn step(&mut self, before: Term, after: Term) -> Option<RewriteStep> {
        let rule = self.workspace.rule_between(RuleSet::Up, before, after)?;
        Some(RewriteStep::new(Pass::Move, Rule::Lemma(rule.lemma), rule.reverse, before, after))
    }
}
