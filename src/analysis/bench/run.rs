//! The figures of one rule set under one engine, summed over a corpus.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};
use std::time::Duration;

use serde::Serialize;

use super::NamedRules;
use super::ablation::Loss;
use super::changes::ChangeReport;
use super::distribution::Distribution;
use super::measure::Measured;
use super::stuck_casts::{StuckExample, StuckPattern};
use crate::limits;

/// How many of the slowest goals are named.
const SLOWEST: usize = 10;

/// The results of one rule set under one engine. It serializes to the command's JSON, whose fields
/// `uncast bench --help` describes. Only the times differ from one call to the next.
#[derive(Default, Serialize)]
pub(crate) struct RunReport {
    pub set: String,
    pub engine: &'static str,
    pub goals: usize,
    pub refused: usize,
    pub with_casts: usize,
    /// The goals that had casts, and have none left.
    pub cleared: usize,
    pub casts_before: usize,
    pub casts_left: usize,
    /// How many of the remaining casts the engine itself has put on terms without variables.
    pub casts_added_to_numerals: usize,
    /// The goals with a proof by cast tactics.
    pub pairs: usize,
    pub pairs_closed: usize,
    /// The goals that reached a limit of the e-graph, or whose proof was too large.
    pub limits_hit: usize,
    pub proof_steps: Distribution,
    pub nodes: Distribution,
    pub time: Times,
    /// Every lemma, the most used first.
    pub lemmas: Vec<LemmaFigures>,
    pub unused: Vec<String>,
    /// The most frequent first.
    pub stuck: Vec<StuckGroup>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub changes: Option<ChangeReport>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub ablation: Option<Vec<Loss>>,
}

#[derive(Default, Serialize)]
pub(crate) struct Times {
    pub load_us: u64,
    pub goal_us: Distribution,
    /// Names with microseconds, the slowest first.
    pub slowest: Vec<(String, u64)>,
}

#[derive(Default, Serialize)]
pub(crate) struct LemmaFigures {
    pub name: String,
    pub matches: usize,
    /// The number of proof steps that use it.
    pub uses: usize,
    pub goals: usize,
    pub time_us: u64,
}

/// All the stuck casts with one pattern.
#[derive(Serialize)]
pub(crate) struct StuckGroup {
    pub casts: usize,
    pub goals: usize,
    /// The id of the goal in which `first` was found.
    pub example: String,
    #[serde(flatten)]
    pub first: StuckExample,
}

/// A [`RunReport`] to which goals are still being added.
pub(super) struct RunSums {
    pub run: RunReport,
    lemmas: BTreeMap<String, (LemmaFigures, Duration)>,
    stuck: BTreeMap<StuckPattern, StuckGroup>,
}

fn micros(time: Duration) -> u64 {
    time.as_nanos().div_ceil(1000) as u64
}

impl RunSums {
    pub fn new(set: &NamedRules, engine: &'static str) -> Self {
        let tagged = set.rules.theory.lemmas().filter(|(_, lemma)| lemma.label.is_some());
        let time = Times { load_us: micros(set.load_time), ..Times::default() };
        Self {
            run: RunReport { set: set.name.clone(), engine, time, ..RunReport::default() },
            lemmas: tagged.map(|(_, lemma)| (lemma.name.clone(), Default::default())).collect(),
            stuck: BTreeMap::new(),
        }
    }

    /// `None` stands for a goal that was refused.
    pub fn add(&mut self, id: &str, measured: Option<Measured>) {
        let run = &mut self.run;
        run.goals += 1;
        let Some(goal) = measured else { return run.refused += 1 };
        let casts = goal.score.casts;
        run.with_casts += usize::from(casts.before > 0);
        run.cleared += usize::from(casts.before > 0 && casts.left == 0);
        run.casts_before += casts.before;
        run.casts_left += casts.left;
        run.casts_added_to_numerals += casts.added_to_numerals;
        run.pairs += usize::from(goal.has_cast_proof);
        run.pairs_closed += usize::from(goal.has_cast_proof && !goal.score.is_open);
        run.limits_hit += usize::from(goal.hit_limit || goal.uses.is_none());
        goal.uses.iter().for_each(|uses| run.proof_steps.add(uses.steps as u64));
        run.nodes.add(goal.nodes as u64);
        run.time.add(id, micros(goal.time));
        for (name, work) in goal.work {
            let (figures, time) = self.lemmas.entry(name).or_default();
            figures.matches += work.matches;
            *time += work.time;
        }
        for (name, uses) in goal.uses.into_iter().flat_map(|uses| uses.lemmas) {
            let (figures, _) = self.lemmas.entry(name).or_default();
            figures.uses += uses;
            figures.goals += 1;
        }
        self.add_stuck(id, goal.stuck);
    }

    fn add_stuck(&mut self, id: &str, stuck: Vec<StuckExample>) {
        let mut seen = BTreeSet::new();
        for cast in stuck {
            let pattern = cast.pattern.clone();
            let is_new = seen.insert(pattern.clone());
            let found = StuckGroup { casts: 0, goals: 0, example: id.to_owned(), first: cast };
            let entry = self.stuck.entry(pattern).or_insert(found);
            entry.casts += 1;
            entry.goals += usize::from(is_new);
        }
        // Patterns mention local names, so there is no end to them. Drop the rare ones.
        if self.stuck.len() > 2 * limits::BENCH_ROWS {
            let frequent = ranked(std::mem::take(&mut self.stuck)).into_iter();
            self.stuck = frequent.map(|it| (it.first.pattern.clone(), it)).collect();
        }
    }

    pub fn finish(self) -> RunReport {
        let name =
            |(name, (figures, time))| LemmaFigures { name, time_us: micros(time), ..figures };
        let mut lemmas: Vec<LemmaFigures> = self.lemmas.into_iter().map(name).collect();
        lemmas.sort_by_key(|it| Reverse((it.uses, it.matches)));
        let unused = lemmas.iter().filter(|it| it.uses == 0).map(|it| it.name.clone()).collect();
        RunReport { lemmas, unused, stuck: ranked(self.stuck), ..self.run }
    }
}

/// The most frequent groups, in order.
fn ranked(stuck: BTreeMap<StuckPattern, StuckGroup>) -> Vec<StuckGroup> {
    let mut stuck: Vec<StuckGroup> = stuck.into_values().collect();
    stuck.sort_by_key(|it| Reverse((it.casts, it.goals)));
    stuck.truncate(limits::BENCH_ROWS);
    stuck
}

impl Times {
    fn add(&mut self, id: &str, time: u64) {
        self.goal_us.add(time);
        let rank = self.slowest.partition_point(|&(_, other)| other >= time);
        if rank < SLOWEST {
            self.slowest.insert(rank, (id.to_owned(), time));
            self.slowest.truncate(SLOWEST);
        }
    }
}
