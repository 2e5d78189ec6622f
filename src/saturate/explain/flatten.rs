//! Turns `egg`'s explanation trees into one list of steps, each with its path.
//!
//! An explanation is a *chain* of *links*. A link either applies a rewrite at the root, or holds
//! one chain for each operand. This walks the links in order, and keeps track of the term and the
//! path.

use std::rc::Rc;

use egg::{Id, TreeTerm};

use crate::error::{Result, refuse};
use crate::proof::{Pass, ProofBuilder, RewriteStep, Rule};
use crate::rewrite::Workspace;
use crate::saturate::analysis::{Casts, Graph};
use crate::saturate::extract::Choices;
use crate::saturate::graph::{self, CONGRUENCE};
use crate::saturate::language::Node;
use crate::saturate::reason::UnionReason;
use crate::term::{Items, Path, Term, sym};
use crate::theory::Label;

/// A step, with the union that it stems from. All the way between a numeral and its cast is one
/// such step, which is spelled out only after the steps have been sorted.
#[derive(Clone, Debug)]
pub(super) struct UnionStep {
    /// The two terms as they were merged, which is the key of the union's [`UnionReason`].
    pub union: (Term, Term),
    pub step: RewriteStep,
}

pub(super) struct Flattener<'g> {
    graph: &'g mut Graph,
    /// The position in the whole term that the walk is at.
    path: Path,
    proof: ProofBuilder,
    /// For each step of `proof`, its union.
    unions: Vec<(Term, Term)>,
}

impl<'g> Flattener<'g> {
    pub fn new(graph: &'g mut Graph) -> Self {
        Self { graph, path: Path::new(), proof: ProofBuilder::default(), unions: Vec::new() }
    }

    pub fn finish(self) -> Vec<UnionStep> {
        debug_assert_eq!(self.unions.len(), self.proof.steps.len());
        let steps = self.unions.into_iter().zip(self.proof.steps);
        steps.map(|(union, step)| UnionStep { union, step }).collect()
    }

    /// Follows the explanation between two ids of one class.
    pub fn between(&mut self, from: Id, to: Id) -> Result<()> {
        if from != to {
            let explanation = self.graph.explain_id_equivalence(from, to);
            self.chain(&explanation.explanation_trees, self.graph.analysis.term(from))?;
        }
        Ok(())
    }

    /// Adds the steps from the term with the id `from` to the term that is extracted from its
    /// class.
    ///
    /// This goes to each chosen e-node in turn, from the root down. If `egg` were asked for the
    /// extracted term as a whole, it could lead to any congruent node, however roundabout the way.
    pub fn towards(&mut self, from: Id, choices: &Choices) -> Result<()> {
        let Some(to) = choices.of(self.graph, from) else { return Ok(()) };
        self.between(from, to)?;
        let term = self.graph.analysis.term(to);
        let node = self.graph.id_to_node(to).clone();
        let follow = |this: &mut Self, operand_index: usize, operand| {
            this.towards(node.operands[operand_index], choices).map(|()| operand)
        };
        self.in_operands(term, follow).map(drop)
    }

    /// Adds the steps of a chain that starts at `term`, and returns the term at its end.
    fn chain(&mut self, chain: &[Rc<TreeTerm<Node>>], mut term: Term) -> Result<Term> {
        // The first link only restates the term.
        for link in chain.iter().skip(1) {
            term = match link.forward_rule.or(link.backward_rule) {
                None => self.in_operands(term, |this, operand_index, operand| {
                    this.chain(&link.child_proofs[operand_index], operand)
                })?,
                Some(name) if name == *CONGRUENCE => {
                    self.in_operands(term, |this, operand_index, operand| {
                        let to = link.node.operands[operand_index];
                        let from = graph::add(this.graph, operand, this.graph.analysis.scope(to));
                        this.between(from, to).map(|()| this.graph.analysis.term(to))
                    })?
                }
                Some(_) => self.link(term, &link.node, link.forward_rule.is_some())?,
            };
        }
        Ok(term)
    }

    /// Adds the step of a link that applies a rewrite, and returns the term after it.
    fn link(&mut self, from: Term, to: &Node, forward: bool) -> Result<Term> {
        let Casts { workspace, nodes, reasons, .. } = &mut self.graph.analysis;
        let to = nodes.term_of(&mut workspace.terms, to);
        let union = if forward { (from, to) } else { (to, from) };
        let Some(reason) = reasons.get(&union) else {
            refuse!("internal error: a union has no recorded reason");
        };
        if let Some(step) = step(workspace, union, reason, forward) {
            self.proof.push(&workspace.terms, step.under(&self.path))?;
            self.unions.push(union);
        }
        Ok(to)
    }

    /// Calls `follow` with each operand of `term` and its number, while `path` points to that
    /// operand. Returns `term` with the results as its operands.
    fn in_operands(
        &mut self,
        term: Term,
        mut follow: impl FnMut(&mut Self, usize, Term) -> Result<Term>,
    ) -> Result<Term> {
        let operands: Vec<_> = self.graph.analysis.workspace.terms.operands(term).collect();
        let mut results = Items::new();
        for (operand_index, (index, operand)) in operands.into_iter().enumerate() {
            self.path.push(index as u32);
            results.push(follow(self, operand_index, operand)?);
            self.path.pop();
        }
        Ok(self.graph.analysis.workspace.terms.with_operands(term, results))
    }
}

/// A union as a step, in the pass that would make such a step. Renaming a variable takes no step.
fn step(
    Workspace { terms, theory, .. }: &Workspace,
    (before, after): (Term, Term),
    reason: &UnionReason,
    forward: bool,
) -> Option<RewriteStep> {
    let (rule, reverse) = match reason {
        UnionReason::Lemma(used) => (Rule::Lemma(used.rule.lemma), used.rule.reverse),
        UnionReason::Split(lemma) => (Rule::Lemma(*lemma), true),
        UnionReason::CastOfNumeral(_) | UnionReason::Digits => (Rule::Numeral, false),
        UnionReason::Beta => (Rule::Beta, false),
        UnionReason::Alpha => return None,
    };
    let step = RewriteStep::new(Pass::Move, rule, reverse, before, after);
    let step = if forward { step } else { step.inverse() };
    let from_nat = || terms.as_cast(before).is_some_and(|cast| cast.from == sym::NAT);
    let pass = match (reason, rule) {
        (UnionReason::CastOfNumeral(_), _) if forward => Pass::NumeralsBack,
        (UnionReason::CastOfNumeral(_), _) if from_nat() => Pass::NumeralsToCasts,
        (UnionReason::Digits, _) => Pass::NumeralsToCasts,
        (_, Rule::Lemma(id)) if !step.reverse && theory.lemma(id).label == Some(Label::Squash) => {
            Pass::Squash
        }
        _ => Pass::Move,
    };
    Some(RewriteStep { pass, ..step })
}
