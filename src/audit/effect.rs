//! Finds out by evaluation whether a truncation matters.
//!
//! It matters if the statement has another truth value, at some values, with the operation done
//! exactly. `m - 1` truncates only at `m = 0`. There `2 * 2 ^ (m - 1) = 2 ^ m` is false in Lean and
//! true with the exponent `-1`, while `m ≤ 2 ^ (m - 1)` is true either way.

use rustc_hash::FxHashMap;

use super::sequent::{Outcome, Sequent};
use crate::sample::{Assignment, Junk, Semantics, Trace};
use crate::term::{Term, Terms};

/// The most steps of the exact evaluations in one search.
const MAX_STEPS: usize = 6_000;
/// The most proposals that one search evaluates exactly where the estimates show a difference. As
/// many again are evaluated where the estimates show none.
const MAX_EVALUATED: usize = 12;

/// What a truncation does to its statement. A later variant is stronger evidence of a mistake.
#[derive(Clone)]
pub(super) enum Effect {
    /// The statement was true either way, at all the values that were tried and that truncate.
    Harmless,
    /// The statement could not be evaluated where the operation truncates.
    Unknown,
    /// At these values, the truncation decides whether the hypotheses hold.
    ChangesHypotheses(Assignment),
    /// At these values, the statement is true only thanks to the truncation.
    MakesTrue(Assignment),
    /// At these values, the statement is false only because of the truncation.
    MakesFalse(Assignment),
}

impl Effect {
    fn rank(&self) -> u8 {
        match self {
            Self::Harmless => 0,
            Self::Unknown => 1,
            Self::ChangesHypotheses(_) => 2,
            Self::MakesTrue(_) => 3,
            Self::MakesFalse(_) => 4,
        }
    }
}

/// The effects of a sequent's operations. One search serves all that truncate in the same way.
#[derive(Default)]
pub(super) struct Effects(FxHashMap<Junk, FxHashMap<Term, Effect>>);

impl Effects {
    /// The effect of `operation`, a subterm of `sequent` that may give `junk`.
    pub fn of(&mut self, terms: &Terms, sequent: &Sequent, operation: Term, junk: Junk) -> &Effect {
        let effects = self.0.entry(junk).or_insert_with(|| search(terms, sequent, junk));
        effects.get(&operation).unwrap_or(&Effect::Unknown)
    }
}

/// The strongest effect that is found for each operation that gives `junk` at some values.
fn search(terms: &Terms, sequent: &Sequent, junk: Junk) -> FxHashMap<Term, Effect> {
    let exact = Semantics::Without(junk);
    let mut effects = FxHashMap::default();
    // The hypotheses may hold at other values in Lean than in exact arithmetic, so both are tried.
    for semantics in [Semantics::Lean, exact] {
        let mut search = sequent.value_search(terms);
        let mut trace = Trace::new(MAX_STEPS);
        let mut with_difference = 0;
        let mut without_difference = 0;
        while with_difference < MAX_EVALUATED && search.propose(semantics).is_some() {
            let [in_lean, exactly] = [Semantics::Lean, exact].map(|it| search.estimate(it));
            let are_known = in_lean.truth.is_some() && exactly.truth.is_some();
            let differs = are_known && in_lean.truth != exactly.truth;
            let may_truncate = exactly.departs_from_lean || !are_known || junk == Junk::Clamp;
            let is_wanted = differs || may_truncate && without_difference < MAX_EVALUATED;
            if !is_wanted || in_lean.is_irrational || search.is_repeat() {
                continue;
            }
            with_difference += usize::from(differs);
            without_difference += usize::from(!differs);
            let Some(values) = search.assignment(terms) else { continue };
            let Some(effect) = effect_at(terms, sequent, values, junk, &mut trace) else {
                continue;
            };
            for &(operation, _) in trace.junk.iter().filter(|met| met.1 == junk) {
                let known = effects.entry(operation).or_insert(Effect::Harmless);
                if effect.rank() > known.rank() {
                    *known = effect.clone();
                }
            }
        }
    }
    effects
}

/// Compares Lean's result at `values` with the exact one. Afterwards `trace` lists the operations
/// that truncated. `None` if none did, or if the hypotheses fail either way.
fn effect_at(
    terms: &Terms,
    sequent: &Sequent,
    values: Assignment,
    junk: Junk,
    trace: &mut Trace,
) -> Option<Effect> {
    trace.junk.clear();
    let in_lean = sequent.outcome(terms, &values, Semantics::Lean, trace);
    if trace.junk.iter().all(|met| met.1 != junk) {
        return None;
    }
    let exactly = sequent.outcome(terms, &values, Semantics::Without(junk), trace);
    use Outcome::*;
    Some(match in_lean.zip(exactly) {
        Some((HypothesisFails, HypothesisFails)) => return None,
        // No value of `k` meets `k = n / 2` exactly for an odd `n`, also where rounding is meant.
        Some((_, HypothesisFails)) if junk == Junk::Quotient => Effect::ChangesHypotheses(values),
        Some((Fails, Holds | HypothesisFails)) => Effect::MakesFalse(values),
        Some((Holds | HypothesisFails, Fails)) => Effect::MakesTrue(values),
        Some((HypothesisFails, _) | (_, HypothesisFails)) => Effect::ChangesHypotheses(values),
        // A few random functions are too little to call anything harmless.
        Some((Holds, Holds)) if sequent.has_no_function(terms) => Effect::Harmless,
        _ => Effect::Unknown,
    })
}
