//! Writes a closed search as a certificate that holds only the lines which it needs.

use super::Context;
use super::linear::{Line, Refutation};
use super::problem::{NodeId, Origin, Problem, Shape};
use super::search::Tree;
use crate::proof::{Certificate, Deduction};
use crate::rewrite::Workspace;
use crate::term::Terms;
use crate::theory::facts::Facts;

struct Writer<'a> {
    problem: &'a Problem,
    terms: &'a Terms,
    facts: &'a Facts,
    /// The node on each line of the present case. A cut is no node.
    lines: Vec<Option<NodeId>>,
    deductions: Vec<Deduction>,
    /// The hypotheses that were needed, and were not among the lines.
    missed: Vec<NodeId>,
}

pub(super) fn certificate(
    workspace: &Workspace,
    context: &Context,
    problem: &Problem,
    tree: &Tree,
) -> Certificate {
    let write = |hyps: &[NodeId]| {
        let lines = [0].iter().chain(hyps).copied().map(Some).collect();
        let (facts, deductions, missed) = (&*workspace.theory.facts, Vec::new(), Vec::new());
        let mut writer =
            Writer { problem, terms: &workspace.terms, facts, lines, deductions, missed };
        writer.tree(tree);
        writer
    };
    // The hypotheses are the first lines, so a first draft finds out which they are.
    let hypothesis = |node: NodeId| match problem.nodes[node].origin {
        Origin::Hypothesis { index, is_rewritten } => (index, is_rewritten),
        _ => (0, false),
    };
    let mut nodes = write(&[]).missed;
    nodes.sort_unstable_by_key(|&node| hypothesis(node));
    nodes.dedup();
    let hyps = nodes.iter().map(|&node| match hypothesis(node) {
        (index, true) => (index, context.rewritten[&index].1.clone()),
        (index, false) => (index, Vec::new()),
    });
    Certificate { hyps: hyps.collect(), deductions: write(&nodes).deductions }
}

impl Writer<'_> {
    /// The line that states `node`. It is deduced first, if need be.
    fn line(&mut self, node: NodeId) -> usize {
        if let Some(line) = self.lines.iter().position(|&line| line == Some(node)) {
            return line;
        }
        match &self.problem.nodes[node].origin {
            Origin::Condition | Origin::Hypothesis { .. } => self.missed.push(node),
            &Origin::Premise(level) => self.deductions.push(Deduction::Context { level }),
            Origin::Element(element) => self.deductions.push(match element.level {
                Some(level) => Deduction::Bound { level },
                None => Deduction::Variable { name: self.terms.text(element.variable).to_owned() },
            }),
            Origin::Fact(id, sites) => {
                let at = sites.iter().map(|it| (self.line(it.node), it.path.to_vec())).collect();
                self.deductions
                    .push(Deduction::Fact { name: self.facts.all()[*id].name.clone(), at });
            }
            // The parts of a node with several cases are lines by the time that they are used.
            &Origin::Part(whole) => {
                let (line, start) = (self.line(whole), self.lines.len());
                self.deductions.push(Deduction::Cases { line });
                let parts = &cases(self.problem, whole)[0];
                self.lines.extend(parts.iter().copied().map(Some));
                return start + parts.iter().take_while(|&&part| part != node).count();
            }
        }
        self.lines.push(Some(node));
        self.lines.len() - 1
    }

    fn tree(&mut self, tree: &Tree) {
        let closing = match tree {
            Tree::Split(node, trees) => {
                let line = self.line(*node);
                self.deductions.push(Deduction::Cases { line });
                let start = self.lines.len();
                for (parts, tree) in cases(self.problem, *node).iter().zip(trees) {
                    self.lines.truncate(start);
                    self.lines.extend(parts.iter().copied().map(Some));
                    self.tree(tree);
                }
                return;
            }
            Tree::Clash(nodes) => Deduction::Clash { lines: nodes.map(|node| self.line(node)) },
            Tree::Residues(nodes, modulus) => {
                let lines = nodes.iter().map(|&node| self.line(node)).collect();
                Deduction::Residues { lines, modulus: *modulus }
            }
            Tree::Linear(Refutation { cuts, sum }) => {
                let mut made = Vec::new();
                for (lines, divisor) in cuts {
                    let lines = self.sum(lines, &made);
                    self.deductions.push(Deduction::Cut { lines, divisor: *divisor });
                    made.push(self.lines.len());
                    self.lines.push(None);
                }
                Deduction::Sum { lines: self.sum(sum, &made) }
            }
        };
        self.deductions.push(closing);
    }

    fn sum(&mut self, lines: &[(Line, i64)], cuts: &[usize]) -> Vec<(usize, i64)> {
        let numbered = |&(line, factor): &(Line, i64)| match line {
            Line::Given(node) => (self.line(node), factor),
            Line::Cut(cut) => (cuts[cut], factor),
        };
        lines.iter().map(numbered).collect()
    }
}

fn cases(problem: &Problem, node: NodeId) -> &[Vec<NodeId>] {
    if let Shape::Cases(cases) = &problem.nodes[node].shape { cases } else { &[] }
}
