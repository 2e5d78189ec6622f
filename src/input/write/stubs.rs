//! The edits of a Lean file's theorems wait for its end: a later proof may need one as it is.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::input::written::Edit;
use crate::lean::{LeanGoal, names_in};

#[derive(Default)]
pub(super) struct Stubs {
    /// Those of each theorem, or `None` once a proof has used it.
    edits: Vec<Option<Vec<Edit>>>,
    /// The theorems by the last part of their names.
    named: FxHashMap<String, Vec<usize>>,
}

fn last_part(name: &str) -> &str {
    name.rsplit('.').next().unwrap_or(name)
}

impl Stubs {
    pub fn add(&mut self, theorem: &LeanGoal, edits: Vec<Edit>) {
        if let Some(name) = &theorem.name {
            self.named.entry(last_part(name).into()).or_default().push(self.edits.len());
        }
        self.edits.push(Some(edits));
    }

    /// Drops the edits of the theorems that the proof of `theorem` names.
    pub fn spare_those_used_by(&mut self, theorem: &LeanGoal) {
        let start = (!self.named.is_empty()).then(|| theorem.proof_start()).flatten();
        let Some((statement, proof)) = start.map(|it| theorem.source.text.split_at(it)) else {
            return;
        };
        let variables: FxHashSet<&str> = names_in(statement).collect();
        let names = names_in(proof).flat_map(|name| name.split('.'));
        for name in names.filter(|name| !variables.contains(name)) {
            self.named.remove(name).into_iter().flatten().for_each(|at| self.edits[at] = None);
        }
    }

    /// The edits in order, and the number of theorems that were spared.
    pub fn finish(self) -> (impl Iterator<Item = Edit>, usize) {
        let spared = self.edits.iter().filter(|edits| edits.is_none()).count();
        (self.edits.into_iter().flatten().flatten(), spared)
    }
}
