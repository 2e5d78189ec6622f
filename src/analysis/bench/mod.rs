//! Benchmarks rule sets over a corpus: what each achieves, which lemmas matter, which are missing.

mod ablation;
mod align;
pub(crate) mod changes;
pub(crate) mod distribution;
mod measure;
mod places;
mod proposal;
mod run;
mod typing;

use std::num::NonZeroUsize;
use std::time::Duration;

use ablation::Ablation;
pub(crate) use align::{Row, rows};
use changes::{Change, Changes};
use measure::{Measured, Meter};
pub(crate) use run::Run;
use run::Sums;

use crate::engine::{Engine, Options};
use crate::error::Result;
use crate::input::{Input, Rules};

pub(crate) struct RuleSet {
    pub name: String,
    pub rules: Rules,
    pub load_time: Duration,
}

/// What to run: each rule set under each engine. The first set is the one to beat.
pub(crate) struct Plan {
    pub sets: Vec<RuleSet>,
    pub engines: Vec<Options>,
    pub ablates: bool,
    pub jobs: Option<NonZeroUsize>,
}

/// One thread's state. Each run has its own, since a change of rules empties the caches.
#[derive(Default)]
pub(crate) struct Worker(Vec<Meter>);

/// One goal's results, in the order of the runs.
pub(crate) struct Results(Vec<Option<Entry>>);

struct Entry {
    input: Input,
    measured: Result<Measured>,
    change: Option<Change>,
}

/// The sums of all runs so far.
pub(crate) struct Totals<'a> {
    plan: &'a Plan,
    runs: Vec<(Sums, Ablation)>,
}

fn engine_name(options: &Options) -> &'static str {
    if options.engine == Engine::EGraph { "egraph" } else { "staged" }
}

impl Plan {
    /// The position of each run's rule set, and its engine.
    fn runs(&self) -> impl Iterator<Item = (usize, &Options)> {
        (0..self.sets.len()).flat_map(|set| self.engines.iter().map(move |engine| (set, engine)))
    }

    pub fn measure(&self, Worker(meters): &mut Worker, row: &Row) -> Results {
        meters.resize_with(self.sets.len() * self.engines.len(), Meter::default);
        let mut entries: Vec<Option<Entry>> = Vec::new();
        for ((set, options), meter) in self.runs().zip(meters) {
            let first = entries.get(entries.len() % self.engines.len()).and_then(Option::as_ref);
            let entry = row[set].clone().map(|input| {
                let measured = meter.measure(&input, options, self.sets.len() > 1);
                let change = first.and_then(|first| {
                    Change::between((&first.input, &first.measured), (&input, &measured))
                });
                Entry { input, measured, change }
            });
            entries.push(entry);
        }
        Results(entries)
    }
}

impl<'a> Totals<'a> {
    pub fn new(plan: &'a Plan) -> Self {
        let begin = |(set, options)| {
            let mut sums = Sums::new(&plan.sets[set], engine_name(options));
            let against = plan.sets[0].name.clone();
            sums.run.changes = (set > 0).then(|| Changes { against, ..Changes::default() });
            (sums, Ablation::default())
        };
        Self { plan, runs: plan.runs().map(begin).collect() }
    }

    /// Gives a message for each distinct reason why the goal was refused.
    pub fn add(&mut self, Results(entries): Results) -> Vec<String> {
        let mut complaints = Vec::new();
        let runs = self.plan.runs().zip(&mut self.runs);
        for (((_, options), (sums, ablation)), entry) in runs.zip(entries) {
            let Some(Entry { input, measured, change }) = entry else { continue };
            match &measured {
                Ok(goal) if self.plan.ablates && goal.lemmas().next().is_some() => {
                    ablation.keep(&input, goal.score, goal.lemmas());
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

    /// Ends the ablation, which may take as long as the runs did.
    pub fn finish(self) -> Vec<Run> {
        let Self { plan, runs } = self;
        let finish = |((_, options), (sums, mut ablation)): (_, (Sums, Ablation))| {
            let ablation = plan.ablates.then(|| {
                ablation.rerun(options, plan.jobs);
                ablation.ranking()
            });
            Run { ablation, ..sums.finish() }
        };
        plan.runs().zip(runs).map(finish).collect()
    }
}
