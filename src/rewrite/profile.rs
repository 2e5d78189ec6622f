//! Counts and times the work of each lemma, for benchmarks of rule sets.

use std::time::{Duration, Instant};

use rustc_hash::FxHashMap;

use super::Workspace;
use crate::theory::LemmaId;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct LemmaWork {
    pub matches: usize,
    /// The time spent on matching, successful or not.
    pub time: Duration,
}

pub(crate) type Profile = FxHashMap<LemmaId, LemmaWork>;

impl Workspace {
    /// Runs `search`, which returns the number of matches of `lemma`, and books it if profiling.
    pub fn profiled(&mut self, lemma: LemmaId, search: impl FnOnce(&mut Self) -> usize) {
        let start = self.profile.is_some().then(Instant::now);
        let matches = search(self);
        if let (Some(profile), Some(start)) = (&mut self.profile, start) {
            let work = profile.entry(lemma).or_default();
            work.matches += matches;
            work.time += start.elapsed();
        }
    }
}
