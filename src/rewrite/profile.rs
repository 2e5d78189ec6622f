//! Counts and times the work of each lemma, for benchmarks of rule sets.

use std::time::{Duration, Instant};

use rustc_hash::FxHashMap;

use super::Workspace;
use crate::theory::LemmaId;

/// The work that one lemma has caused.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct LemmaWork {
    pub matches: usize,
    /// The time spent on matching, successful or not.
    pub time: Duration,
}

pub(crate) type Profile = FxHashMap<LemmaId, LemmaWork>;

impl Workspace {
    /// The time now, if a profile is being taken.
    pub fn start_timer(&self) -> Option<Instant> {
        self.profile.is_some().then(Instant::now)
    }

    /// Adds to the profile a search for `lemma` that began at `start` and found `matches`.
    pub fn record_search(&mut self, lemma: LemmaId, start: Option<Instant>, matches: usize) {
        if let (Some(profile), Some(start)) = (&mut self.profile, start) {
            let work = profile.entry(lemma).or_default();
            work.matches += matches;
            work.time += start.elapsed();
        }
    }
}
