//! Moves relations to a larger type, as `zify`, `qify` and `rify` do before they push casts.
//!
//! This is an elim lemma from right to left: `Nat.cast_lt` turns `m < n` into `(↑m : ℤ) < ↑n`.

use super::Outcome;
use crate::proof::{Pass, RewriteStep, Rule};
use crate::rewrite::{RuleSet, Workspace};
use crate::term::{Expr, Path, Relation, Term, sym};

/// Replaces each `a R b` in `term` by `↑a R ↑b` in the type `to`, if an elim lemma says that they
/// are the same. Divisibility goes only to `ℤ`. The outcome always has its proof.
pub(crate) fn move_relations(workspace: &mut Workspace, term: Term, to: Term) -> Outcome {
    let mut mover = RelationMover { workspace, to, path: Path::new(), steps: Vec::new() };
    let normal = mover.visit(term);
    Outcome { normal, proof: mover.steps, ..Outcome::unchanged(term) }
}

struct RelationMover<'a> {
    workspace: &'a mut Workspace,
    to: Term,
    path: Path,
    steps: Vec<RewriteStep>,
}

impl RelationMover<'_> {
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

    /// The steps that move the relation at the root of `term`. The last step is at the root too.
    fn moved(&mut self, term: Term) -> Option<Vec<RewriteStep>> {
        let Expr::Relation { op, ty: from, left, right } = self.workspace.terms.view(term) else {
            return None;
        };
        let to = if op == Relation::Dvd { sym::INT } else { self.to };
        if from == to || !self.workspace.has_cast(from, to) {
            return None;
        }
        let terms = &mut self.workspace.terms;
        let cast_left = terms.cast(from, to, left);
        let cast_right = terms.cast(from, to, right);
        // The elim lemmas are about `=`, `<`, `≤` and `∣`, so the other relations are unfolded
        // first.
        let mut unfolded = |ty, a, b| match op {
            Relation::Ne => terms.relation(Relation::Eq, ty, a, b),
            Relation::Gt => terms.relation(Relation::Lt, ty, b, a),
            Relation::Ge => terms.relation(Relation::Le, ty, b, a),
            _ => terms.relation(op, ty, a, b),
        };
        let small = unfolded(from, left, right);
        let large = unfolded(to, cast_left, cast_right);
        let enlarge = self.step(large, small)?.inverse();
        Some(match op {
            Relation::Gt | Relation::Ge => vec![self.step(term, small)?, enlarge],
            Relation::Ne => {
                let terms = &mut self.workspace.terms;
                let [small, large] = [small, large].map(|equation| terms.not(equation));
                let end = terms.relation(Relation::Ne, to, cast_left, cast_right);
                vec![self.step(term, small)?, enlarge.under(&[1]), self.step(end, large)?.inverse()]
            }
            _ => vec![enlarge],
        })
    }

    /// The step by which one elim lemma rewrites `before` to `after`.
    fn step(&mut self, before: Term, after: Term) -> Option<RewriteStep> {
        let rule = self.workspace.rule_between(RuleSet::Up, before, after)?;
        Some(RewriteStep::new(Pass::Move, Rule::Lemma(rule.lemma), rule.reverse, before, after))
    }
}
