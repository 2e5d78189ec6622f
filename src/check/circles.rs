//! Refuses hypotheses whose rewrites justify each other.
//!
//! With `h₁ h₂ : p`, a result could rewrite `h₁` to `True` by `h₂`, and `h₂` to `True` by `h₁`. Each
//! step is right, but together they lose `p`. Without such a circle, the old hypotheses can be
//! recovered from the new ones, one after the other.

use rustc_hash::FxHashMap;

use crate::error::{Result, refuse};
use crate::proof::{Condition, Step};

/// Checks that no hypothesis, given by name with its proof, relies on itself through any others.
pub(crate) fn no_circles<'a>(proofs: impl Iterator<Item = (&'a str, &'a [Step])>) -> Result<()> {
    let uses: Vec<(&str, Vec<&str>)> = proofs
        .map(|(name, proof)| (name, hypotheses_used(proof)))
        .filter(|(_, used)| !used.is_empty())
        .collect();
    // This is Kahn's topological sort. For each name, `open` counts the hypotheses that it uses and
    // that are not yet sorted.
    let mut open: FxHashMap<&str, usize> = uses.iter().map(|(name, _)| (*name, 0)).collect();
    let mut users: FxHashMap<&str, Vec<&str>> = FxHashMap::default();
    for (name, hyp) in uses.iter().flat_map(|(name, used)| used.iter().map(move |it| (name, it))) {
        if open.contains_key(hyp) {
            *open.entry(name).or_default() += 1;
            users.entry(hyp).or_default().push(name);
        }
    }
    let mut settled: Vec<&str> = open.iter().filter(|it| *it.1 == 0).map(|it| *it.0).collect();
    while let Some(name) = settled.pop() {
        for user in users.remove(name).unwrap_or_default() {
            let count = open.entry(user).or_default();
            *count -= 1;
            settled.extend((*count == 0).then_some(user));
        }
    }
    match uses.iter().find(|(name, _)| open[name] > 0) {
        Some((name, _)) => {
            refuse!(
                "the rewrite of `{name}` rests on hypotheses that justify each other in a circle"
            )
        }
        None => Ok(()),
    }
}

/// The hypotheses that meet conditions in `proof`, and in the proofs of those conditions.
fn hypotheses_used(proof: &[Step]) -> Vec<&str> {
    let mut used = Vec::new();
    let mut waiting = vec![proof];
    while let Some(steps) = waiting.pop() {
        let conditions = steps.iter().flat_map(|step| &step.conditions);
        for (hyp, proof) in conditions.flat_map(Condition::hypotheses) {
            used.push(hyp);
            waiting.push(proof);
        }
    }
    used
}
