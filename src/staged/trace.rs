//! Records a simplifier's steps as a graph, so that a cached result can share its proof.
//!
//! A subterm that occurs twice is simplified once. Its trace is then referred to twice, each time
//! [under](TraceNode::Under) another position. Only [`Traces::write`] expands the graph into a
//! list.

use crate::error::Result;
use crate::proof::{Pass, ProofBuilder, RewriteStep, invert};
use crate::rewrite::{NumeralProof, Workspace};
use crate::term::{Path, Term};

/// The position in [`Traces`] of a term's proof. `None` if it has no steps, or was not recorded.
pub(super) type Trace = Option<u32>;

/// A proof. The numbers are the positions of earlier proofs.
pub(super) enum TraceNode {
    Step(RewriteStep),
    /// From this cast of a numeral to the numeral.
    Numeral(Term, NumeralProof),
    /// One proof, and then another.
    Then(u32, u32),
    /// A proof about the item at this index.
    Under(usize, u32),
    /// A proof, read from its end to its start.
    Backward(u32),
}

pub(super) struct Traces {
    /// `None` while no proof is wanted.
    nodes: Option<Vec<TraceNode>>,
}

impl Traces {
    pub fn new(with_proof: bool) -> Self {
        Self { nodes: with_proof.then(Vec::new) }
    }

    pub fn is_recording(&self) -> bool {
        self.nodes.is_some()
    }

    pub fn add(&mut self, node: impl FnOnce() -> TraceNode) -> Trace {
        let nodes = self.nodes.as_mut()?;
        nodes.push(node());
        Some(nodes.len() as u32 - 1)
    }

    pub fn then(&mut self, first: Trace, second: Trace) -> Trace {
        match (first, second) {
            (Some(first), Some(second)) => self.add(|| TraceNode::Then(first, second)),
            _ => first.or(second),
        }
    }

    pub fn under(&mut self, index: usize, trace: Trace) -> Trace {
        trace.and_then(|trace| self.add(|| TraceNode::Under(index, trace)))
    }

    pub fn backward(&mut self, trace: Trace) -> Trace {
        trace.and_then(|trace| self.add(|| TraceNode::Backward(trace)))
    }

    /// Appends the steps of `trace` to `proof`. If a `pass` is given, they are all put in that
    /// pass.
    pub fn write(
        &self,
        workspace: &mut Workspace,
        trace: Trace,
        pass: Option<Pass>,
        proof: &mut ProofBuilder,
    ) -> Result<()> {
        let (Some(nodes), Some(root)) = (&self.nodes, trace) else { return Ok(()) };
        let mut todo = vec![(root, Path::new(), false)];
        while let Some((node, mut path, backward)) = todo.pop() {
            let steps = match nodes[node as usize] {
                TraceNode::Step(ref step) => vec![step.clone()],
                TraceNode::Numeral(cast, numeral_proof) => {
                    workspace.numeral_steps(cast, numeral_proof, Pass::NumeralsBack)?
                }
                TraceNode::Then(first, second) => {
                    let order = if backward { [first, second] } else { [second, first] };
                    todo.extend(order.map(|node| (node, path.clone(), backward)));
                    continue;
                }
                TraceNode::Under(index, inner) => {
                    path.push(index as u32);
                    todo.push((inner, path, backward));
                    continue;
                }
                TraceNode::Backward(inner) => {
                    todo.push((inner, path, !backward));
                    continue;
                }
            };
            for step in if backward { invert(steps).collect() } else { steps } {
                let step = RewriteStep { pass: pass.unwrap_or(step.pass), ..step };
                proof.push(&workspace.terms, step.under(&path))?;
            }
        }
        Ok(())
    }
}
