//! Measures what is lost without each lemma.
//!
//! Only the goals whose proofs use a lemma are run without it. Building the rule set without a
//! lemma is expensive, so goals are queued, and each such rule set then serves a whole batch of
//! them.

use std::collections::BTreeMap;
use std::convert::Infallible;
use std::num::NonZeroUsize;
use std::sync::Arc;

use serde::Serialize;

use super::measure::{self, Score};
use crate::engine::Options;
use crate::input::Input;
use crate::limits;
use crate::session::Session;
use crate::session::parallel;

/// The bytes that a queued goal counts for in addition to its text.
const GOAL_BYTES: usize = 256;

/// What happens to the goals that use a lemma when it is taken away.
#[derive(Default, Serialize)]
pub(crate) struct Loss {
    pub lemma: String,
    /// The number of goals that used the lemma, and were run without it.
    pub rerun: usize,
    pub worse: usize,
    pub better: usize,
    /// The net change in casts. It is negative for a lemma that does harm.
    pub casts_added: i64,
    /// The net number of proofs by cast tactics that no longer close.
    pub pairs_lost: i64,
    /// The first goal that gets worse.
    pub example: Option<String>,
}

/// The queued goals of one run, and the losses that have been found so far.
#[derive(Default)]
pub(super) struct Ablation {
    goals: Vec<(Input, Score)>,
    /// For each lemma, the positions in `goals` of those that use it.
    users: BTreeMap<String, Vec<usize>>,
    bytes: usize,
    losses: BTreeMap<String, Loss>,
}

impl Ablation {
    pub fn queue(&mut self, input: &Input, score: Score, lemmas: impl Iterator<Item = String>) {
        for lemma in lemmas {
            self.users.entry(lemma).or_default().push(self.goals.len());
        }
        self.bytes += input.bytes() + GOAL_BYTES;
        self.goals.push((input.clone(), score));
    }

    pub fn is_full(&self) -> bool {
        self.bytes > limits::ABLATION_BYTES
    }

    /// Runs each queued goal without each of its lemmas, and empties the queue.
    pub fn rerun(&mut self, options: &Options, jobs: Option<NonZeroUsize>) {
        let Self { goals, users, mut losses, .. } = std::mem::take(self);
        let work = |session: &mut Session, (lemma, users): (String, Vec<usize>)| {
            let mut scores = Vec::new();
            for group in
                users.chunk_by(|&a, &b| Arc::ptr_eq(&goals[a].0.theory, &goals[b].0.theory))
            {
                let theory = Arc::new(goals[group[0]].0.theory.filtered(|it| it.name != lemma));
                for &index in group {
                    let mut input = goals[index].0.clone();
                    input.theory = theory.clone();
                    scores.push((index, measure::score(session, &input, options)));
                }
            }
            (lemma, scores)
        };
        let groups = users.into_iter().map(|entry| vec![entry]);
        let Ok(()) = parallel::in_order(groups, jobs, work, |results| {
            for (lemma, scores) in results {
                let loss = losses.entry(lemma).or_default();
                scores.into_iter().for_each(|(index, score)| loss.add(&goals[index], score));
            }
            Ok::<_, Infallible>(())
        });
        self.losses = losses;
    }

    /// The losses, with the lemma that is missed most in front.
    pub fn ranking(self) -> Vec<Loss> {
        let named = self.losses.into_iter().map(|(lemma, loss)| Loss { lemma, ..loss });
        let mut losses: Vec<Loss> = named.collect();
        losses.sort_by_key(|it| (it.better as i64 - it.worse as i64, -it.casts_added));
        losses
    }
}

impl Loss {
    fn add(&mut self, (input, with): &(Input, Score), without: Score) {
        self.rerun += 1;
        self.better += usize::from(without.compare(with).is_lt());
        if without.compare(with).is_gt() {
            self.worse += 1;
            self.example.get_or_insert_with(|| input.id());
        }
        if !without.is_refused {
            self.casts_added += without.casts.left as i64 - with.casts.left as i64;
            self.pairs_lost += i64::from(without.is_open) - i64::from(with.is_open);
        }
    }
}
