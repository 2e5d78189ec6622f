//! Records a simplifier's steps as a graph, so that a cached result can share its proof.

use crate::error::Result;
use crate::proof::{Draft, Pass, RewriteStep, invert};
use crate::rewrite::{Bridge, Workspace};
use crate::term::{Path, Term};

/// A proof of one term's rewriting. `None` has no steps, or was not recorded.
pub(super) type Trace = Option<u32>;

pub(super) enum Entry {
    Step(RewriteStep),
    /// From this cast of a numeral to the numeral.
    Bridge(Term, Bridge),
    Then(u32, u32),
    Under(usize, u32),
    Backward(u32),
}

pub(super) struct Traces {
    /// `None` while no proof is wanted.
    entries: Option<Vec<Entry>>,
}

impl Traces {
    pub fn new(wanted: bool) -> Self {
        Self { entries: wanted.then(Vec::new) }
    }

    pub fn are_wanted(&self) -> bool {
        self.entries.is_some()
    }

    pub fn add(&mut self, entry: impl FnOnce() -> Entry) -> Trace {
        let entries = self.entries.as_mut()?;
        entries.push(entry());
        Some(entries.len() as u32 - 1)
    }

    pub fn then(&mut self, first: Trace, second: Trace) -> Trace {
        match (first, second) {
            (Some(first), Some(second)) => self.add(|| Entry::Then(first, second)),
            _ => first.or(second),
        }
    }

    pub fn under(&mut self, index: usize, trace: Trace) -> Trace {
        trace.and_then(|trace| self.add(|| Entry::Under(index, trace)))
    }

    pub fn backward(&mut self, trace: Trace) -> Trace {
        trace.and_then(|trace| self.add(|| Entry::Backward(trace)))
    }

    /// Appends the steps of `trace`. With a `pass`, they all belong to it.
    pub fn write(
        &self,
        workspace: &mut Workspace,
        trace: Trace,
        pass: Option<Pass>,
        draft: &mut Draft,
    ) -> Result<()> {
        let (Some(entries), Some(root)) = (&self.entries, trace) else { return Ok(()) };
        let mut todo = vec![(root, Path::new(), false)];
        while let Some((entry, mut path, backward)) = todo.pop() {
            let steps = match entries[entry as usize] {
                Entry::Step(ref step) => vec![step.clone()],
                Entry::Bridge(cast, bridge) => {
                    workspace.bridge_steps(cast, bridge, Pass::NumeralsBack)?
                }
                Entry::Then(first, second) => {
                    let order = if backward { [first, second] } else { [second, first] };
                    todo.extend(order.map(|entry| (entry, path.clone(), backward)));
                    continue;
                }
                Entry::Under(index, inner) => {
                    path.push(index as u32);
                    todo.push((inner, path, backward));
                    continue;
                }
                Entry::Backward(inner) => {
                    todo.push((inner, path, !backward));
                    continue;
                }
            };
            for step in if backward { invert(steps).collect() } else { steps } {
                let step = RewriteStep { pass: pass.unwrap_or(step.pass), ..step };
                draft.push(&workspace.terms, step.under(&path))?;
            }
        }
        Ok(())
    }
}
