//! Benchmarks rule sets on a corpus.
//!
//! A *run* is one rule set under one engine. The corpus is streamed once, and each goal goes
//! through all the runs: a worker measures it (`measure`), compares each result with that of the
//! first rule set (`changes`), and proposes lemmas for the casts that stay (`stuck_casts`). The
//! results are then added up in input order (`run`), and goals are queued for the `ablation`.

mod ablation;
mod align;
pub(crate) mod changes;
pub(crate) mod distribution;
mod measure;
mod proposal;
mod run;
mod stuck_casts;
mod typing;

use std::num::NonZeroUsize;
use std::time::Duration;

use ablation::Ablation;
pub(crate) use align::{AlignedGoals, rows};
use changes::{ChangeReport, ChangedGoal};
use measure::{Measured, Meter};
pub(crate) use run::RunReport;
use run::RunSums;

use crate::engine::{Engine, Options};
use crate::error::Result;
use crate::input::{Input, Rules};

pub(crate) struct NamedRules {
    pub name: String,
    pub rules: Rules,
    pub load_time: Duration,
}

/// What to run: each rule set under each engine. The other sets are compared with the first.
pub(crate) struct BenchPlan {
    pub sets: Vec<NamedRules>,
    pub engines: Vec<Options>,
    pub ablates: bool,
    pub jobs: Option<NonZeroUsize>,
}

/// One thread's state. It has a session for each run, because a session loses its caches when the
/// rules change.
#[derive(Default)]
pub(crate) struct Worker(Vec<Meter>);

/// One goal's results, in the order of the runs.
pub(crate) struct Results(Vec<Option<RunResult>>);

/// The result of one goal in one run.
struct RunResult {
    input: Input,
    measured: Result<Measured>,
    /// How it differs from the result under the first rule set, if it is better or worse.
    change: Option<ChangedGoal>,
}

/// The sums of all runs so far.
pub(crate) struct Accumulator<'a> {
    plan: &'a BenchPlan,
    runs: Vec<(RunSums, Ablation)>,
}

fn engine_name(options: &Options) -> &'static str {
    if options.engine == Engine::EGraph { "egraph" } else { "staged" }
}

impl BenchPlan {
    /// For each run, the index of its rule set and the options of its engine.
    fn runs(&self) -> impl Iterator<Item = (usize, &Options)> {
        (0..self.sets.len()).flat_map(|set| self.engines.iter().map(move |engine| (set, engine)))
    }

    /// Runs one goal through all the runs.
    pub fn measure(&self, Worker(meters): &mut Worker, row: &AlignedGoals) -> Results {
        meters.resize_with(self.sets.len() * self.engines.len(), Meter::default);
        let mut entries: Vec<Option<RunResult>> = Vec::new();
        for ((set, options), meter) in self.runs().zip(meters) {
            // The result of the first rule set under the same engine, unless this is that run.
            let first = entries.get(entries.len() % self.engines.len()).and_then(Option::as_ref);
            let entry = row[set].clone().map(|input| {
                let measured = meter.measure(&input, options, self.sets.len() > 1);
                let change = first.and_then(|first| {
                    ChangedGoal::between((&first.input, &first.measured), (&input, &measured))
                });
                RunResult { input, measured, change }
            });
            entries.push(entry);
        }
        Results(entries)
    }
}

impl<'a> Accumulator<'a> {
    pub fn new(plan: &'a BenchPlan) -> Self {
        let begin = |(set, options)| {
            let mut sums = RunSums::new(&plan.sets[set], engine_name(options));
            let against = plan.sets[0].name.clone();
            sums.run.changes =
                (set > 0).then(|| ChangeReport { against, ..ChangeReport::default() });
            (sums, Ablation::default())
        };
        Self { plan, runs: plan.runs().map(begin).collect() }
    }

    /// Adds one goal's results. Returns a message for each distinct reason why the goal was
    /// refused.
    pub fn add(&mut self, Results(entries): Results) -> Vec<String> {
        let mut complaints = Vec::new();
        let runs = self.plan.runs().zip(&mut self.runs);
        for (((_, options), (sums, ablation)), entry) in runs.zip(entries) {
            let Some(RunResult { input, measured, change }) = entry else { continue };
            match &measured {
                Ok(goal) if self.plan.ablates && goal.lemmas().next().is_some() => {
                    ablation.queue(&input, goal.score, goal.lemmas());
                }
                Ok(_) => {}
                Err(error) => {
                    let complaint = input.complaint(error);
                    complaints.extend((!complaints.contains(&complaint)).then_some(complaint));
                }
            }
            if ablation.is_full() {
                ablation.rerun(options, self.plan.jobs);
            }
            if let (Some(changes), Some(change)) = (&mut sums.run.changes, change) {
                changes.add(change);
            }
            sums.add(&input.id(), measured.ok());
        }
        complaints
    }

    /// Completes the reports. This reruns the goals that are queued for the ablation, and so can
    /// take as long as the runs did.
    pub fn finish(self) -> Vec<RunReport> {
        let Self { plan, runs } = self;
        let finish = |((_, options), (sums, mut ablation)): (_, (RunSums, Ablation))| {
            let ablation = plan.ablates.then(|| {
                ablation.rerun(options, plan.jobs);
                ablation.ranking()
            });
            RunReport { ablation, ..sums.finish() }
        };
        plan.runs().zip(runs).map(finish).collect()
    }
}
