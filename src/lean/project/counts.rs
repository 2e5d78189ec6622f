//! How many of a project's declarations were read, and why the others were not.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::lean::modules::{DeclarationKind, ModuleSummary};

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct DeclarationCounts {
    pub modules: usize,
    pub theorems: usize,
    pub kinds: BTreeMap<DeclarationKind, KindCount>,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct KindCount {
    pub read: usize,
    /// The declarations that were not read, grouped by the kind of their cause.
    pub absent: BTreeMap<String, Absent>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Absent {
    pub count: usize,
    /// The message for the first of them.
    pub example: String,
}

impl KindCount {
    pub fn absent(&self) -> usize {
        self.absent.values().map(|absent| absent.count).sum()
    }
}

impl DeclarationCounts {
    /// Counts the declarations of one module.
    pub(super) fn add(&mut self, module: &ModuleSummary) {
        self.modules += 1;
        self.theorems += module.theorems.len();
        for (kind, outcome) in &module.outcomes {
            let count = self.kinds.entry(*kind).or_default();
            let Err(error) = outcome else {
                count.read += 1;
                continue;
            };
            let example = || error.to_string().lines().next().unwrap_or_default().to_owned();
            let absent = count.absent.entry(general(error.cause()));
            absent.or_insert_with(|| Absent { count: 0, example: example() }).count += 1;
        }
    }
}

/// The first line of a cause, without the names, types and places that are special to one case.
fn general(cause: &str) -> String {
    let line = cause.lines().next().unwrap_or_default();
    let parts: Vec<&str> = line.split('`').step_by(2).collect();
    let line = parts.join("…");
    let line = line.strip_prefix("in …: ").unwrap_or(&line);
    if line.starts_with("this has type") {
        return "a term does not have the type that is known for its place".to_owned();
    }
    line.split([':', '(']).next().unwrap_or(line).trim_end().to_owned()
}
