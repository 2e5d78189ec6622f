//! The figures of one rule set under one engine, summed over a corpus.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};
use std::time::Duration;

use serde::Serialize;

use super::RuleSet;
use super::ablation::Loss;
use super::changes::Changes;
use super::distribution::Distribution;
use super::measure::Measured;
use super::places::{Place, Site};
use crate::limits;

/// How many of the slowest goals are named.
const SLOWEST: usize = 10;

/// It serializes to the JSON that the command writes. Only the fields `time` and `time_us` differ
/// from one run to the next.
#[derive(Default, Serialize)]
pub(crate) struct Run {
    pub set: String,
    pub engine: &'static str,
    pub goals: usize,
    pub refused: usize,
    pub with_casts: usize,
    /// The goals that had casts, and have none left.
    pub cleared: usize,
    pub casts_before: usize,
    pub casts_left: usize,
    /// Those of the casts left that the engine itself has put on terms without variables.
    pub casts_added_to_numerals: usize,
    pub pairs: usize,
    pub pairs_closed: usize,
    /// The goals that reached a limit of the e-graph, or that on the size of a proof.
    pub limits_hit: usize,
    pub proof_steps: Distribution,
    pub nodes: Distribution,
    pub time: Times,
    /// Every lemma, the most used first.
    pub lemmas: Vec<LemmaFigures>,
    pub unused: Vec<String>,
    /// The most frequent first.
    pub stuck: Vec<StuckPlace>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub changes: Option<Changes>,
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
    /// Steps of final proofs, and the goals that have such a step.
    pub uses: usize,
    pub goals: usize,
    pub time_us: u64,
}

#[derive(Serialize)]
pub(crate) struct StuckPlace {
    pub casts: usize,
    pub goals: usize,
    /// The first goal with a cast here, which `reason` speaks of.
    pub example: String,
    #[serde(flatten)]
    pub place: Place,
}

/// A [`Run`] that is still taking goals.
pub(super) struct Sums {
    pub run: Run,
    lemmas: BTreeMap<String, (LemmaFigures, Duration)>,
    places: BTreeMap<Site, StuckPlace>,
}

fn micros(time: Duration) -> u64 {
    time.as_nanos().div_ceil(1000) as u64
}

impl Sums {
    pub fn new(set: &RuleSet, engine: &'static str) -> Self {
        let tagged = set.rules.theory.lemmas().filter(|(_, lemma)| lemma.label.is_some());
        let time = Times { load_us: micros(set.load_time), ..Times::default() };
        Self {
            run: Run { set: set.name.clone(), engine, time, ..Run::default() },
            lemmas: tagged.map(|(_, lemma)| (lemma.name.clone(), Default::default())).collect(),
            places: BTreeMap::new(),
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
        run.pairs += usize::from(goal.is_pair);
        run.pairs_closed += usize::from(goal.is_pair && !goal.score.is_open);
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
        self.add_places(id, goal.places);
    }

    fn add_places(&mut self, id: &str, places: Vec<Place>) {
        let mut seen = BTreeSet::new();
        for place in places {
            let (site, example) = (place.site.clone(), id.to_owned());
            let is_new = seen.insert(site.clone());
            let found = StuckPlace { casts: 0, goals: 0, example, place };
            let entry = self.places.entry(site).or_insert(found);
            entry.casts += 1;
            entry.goals += usize::from(is_new);
        }
        // Names of local types and functions make rare places without end.
        if self.places.len() > 2 * limits::BENCH_ROWS {
            let kept = ranked(std::mem::take(&mut self.places)).into_iter();
            self.places = kept.map(|it| (it.place.site.clone(), it)).collect();
        }
    }

    pub fn finish(self) -> Run {
        let name =
            |(name, (figures, time))| LemmaFigures { name, time_us: micros(time), ..figures };
        let mut lemmas: Vec<LemmaFigures> = self.lemmas.into_iter().map(name).collect();
        lemmas.sort_by_key(|it| Reverse((it.uses, it.matches)));
        let unused = lemmas.iter().filter(|it| it.uses == 0).map(|it| it.name.clone()).collect();
        Run { lemmas, unused, stuck: ranked(self.places), ..self.run }
    }
}

fn ranked(places: BTreeMap<Site, StuckPlace>) -> Vec<StuckPlace> {
    let mut places: Vec<StuckPlace> = places.into_values().collect();
    places.sort_by_key(|it| Reverse((it.casts, it.goals)));
    places.truncate(limits::BENCH_ROWS);
    places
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
