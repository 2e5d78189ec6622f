//! Turns `egg`'s explanation trees into one list of steps, each with its position.

use std::rc::Rc;

use egg::{Id, TreeTerm};

use crate::error::{Result, refuse};
use crate::proof::{Draft, Pass, RewriteStep, Rule};
use crate::rewrite::Workspace;
use crate::saturate::extract::Choices;
use crate::saturate::graph::{self, CONGRUENCE, Graph, Reason};
use crate::saturate::language::Node;
use crate::term::{Items, Path, Term, sym};
use crate::theory::Label;

/// A step, with the two terms of the union that it stems from, as they were merged. The whole
/// passage between a numeral and its cast is one, until the end.
#[derive(Clone, Debug)]
pub(super) struct Move {
    pub union: (Term, Term),
    pub step: RewriteStep,
}

pub(super) struct Flattener<'g> {
    graph: &'g mut Graph,
    path: Path,
    draft: Draft,
    unions: Vec<(Term, Term)>,
}

impl<'g> Flattener<'g> {
    pub fn new(graph: &'g mut Graph) -> Self {
        Self { graph, path: Path::new(), draft: Draft::default(), unions: Vec::new() }
    }

    pub fn moves(self) -> Vec<Move> {
        let moves = self.unions.into_iter().zip(self.draft.steps);
        moves.map(|(union, step)| Move { union, step }).collect()
    }

    /// Follows the explanation between two ids of one class.
    pub fn between(&mut self, from: Id, to: Id) -> Result<()> {
        if from != to {
            let explanation = self.graph.explain_id_equivalence(from, to);
            self.chain(&explanation.explanation_trees, self.graph.analysis.term(from))?;
        }
        Ok(())
    }

    /// Follows the term that has the id `from` to the one that is extracted from its class.
    ///
    /// This leads to each chosen e-node in turn. Asked for the extracted term as a whole, `egg`
    /// would lead to any node that is congruent to it, however late and roundabout its making.
    pub fn towards(&mut self, from: Id, choices: &Choices) -> Result<()> {
        let Some(to) = choices.of(self.graph, from) else { return Ok(()) };
        self.between(from, to)?;
        let (term, node) = (self.graph.analysis.term(to), self.graph.id_to_node(to).clone());
        let follow = |this: &mut Self, which: usize, operand| {
            this.towards(node.operands[which], choices).map(|()| operand)
        };
        self.in_operands(term, follow).map(drop)
    }

    /// The term that a chain of links leads to from `term`.
    fn chain(&mut self, chain: &[Rc<TreeTerm<Node>>], mut term: Term) -> Result<Term> {
        // The first link only restates the term.
        for link in chain.iter().skip(1) {
            term = match link.forward_rule.or(link.backward_rule) {
                None => self.in_operands(term, |this, which, operand| {
                    this.chain(&link.child_proofs[which], operand)
                })?,
                Some(name) if name == *CONGRUENCE => {
                    self.in_operands(term, |this, which, operand| {
                        let to = link.node.operands[which];
                        let from = graph::add(this.graph, operand, this.graph.analysis.scope(to));
                        this.between(from, to).map(|()| this.graph.analysis.term(to))
                    })?
                }
                Some(_) => self.link(term, &link.node, link.forward_rule.is_some())?,
            };
        }
        Ok(term)
    }

    fn link(&mut self, from: Term, to: &Node, forward: bool) -> Result<Term> {
        let casts = &mut self.graph.analysis;
        let to = casts.term_of(to);
        let union = if forward { (from, to) } else { (to, from) };
        let Some(reason) = casts.reasons.get(&union) else {
            refuse!("internal error: a union has no recorded reason");
        };
        if let Some(step) = step(&casts.workspace, union, reason, forward) {
            self.draft.push(&casts.workspace.terms, step.under(&self.path))?;
            self.unions.push(union);
        }
        Ok(to)
    }

    /// `term` with each operand replaced by what `follow` makes of it and its number, at its position.
    fn in_operands(
        &mut self,
        term: Term,
        mut follow: impl FnMut(&mut Self, usize, Term) -> Result<Term>,
    ) -> Result<Term> {
        let operands: Vec<_> = self.graph.analysis.workspace.terms.operands(term).collect();
        let mut results = Items::new();
        for (which, (index, operand)) in operands.into_iter().enumerate() {
            self.path.push(index as u32);
            results.push(follow(self, which, operand)?);
            self.path.pop();
        }
        Ok(self.graph.analysis.with_operands(term, results))
    }
}

/// A union as a step, with the pass that follows from what it does. Renaming takes no step.
fn step(
    Workspace { terms, theory, .. }: &Workspace,
    (before, after): (Term, Term),
    reason: &Reason,
    forward: bool,
) -> Option<RewriteStep> {
    let (rule, reverse) = match reason {
        Reason::Lemma(used) => (Rule::Lemma(used.rule.lemma), used.rule.reverse),
        Reason::Split(lemma) => (Rule::Lemma(*lemma), true),
        Reason::Bridge(_) | Reason::Numeral => (Rule::Numeral, false),
        Reason::Beta => (Rule::Beta, false),
        Reason::Alpha => return None,
    };
    let step = RewriteStep::new(Pass::Move, rule, reverse, before, after);
    let step = if forward { step } else { step.inverse() };
    let from_nat = || terms.as_cast(before).is_some_and(|cast| cast.from == sym::NAT);
    let pass = match (reason, rule) {
        (Reason::Bridge(_), _) if forward => Pass::NumeralsBack,
        (Reason::Bridge(_), _) if from_nat() => Pass::NumeralsToCasts,
        (Reason::Numeral, _) => Pass::NumeralsToCasts,
        (_, Rule::Lemma(id)) if !step.reverse && theory.lemma(id).label == Some(Label::Squash) => {
            Pass::Squash
        }
        _ => Pass::Move,
    };
    Some(RewriteStep { pass, ..step })
}
