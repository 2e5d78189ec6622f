//! What is lost without each lemma. Only the goals whose proofs use a lemma are run without it.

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

/// What a kept goal weighs apart from its text.
const GOAL_BYTES: usize = 256;

/// What happens to the goals that use a lemma when it is taken away.
#[derive(Default, Serialize)]
pub(crate) struct Loss {
    pub lemma: String,
    pub rerun: usize,
    pub worse: usize,
    pub better: usize,
    /// Net figures, which are negative for a lemma that does harm.
    pub casts_added: i64,
    pub pairs_lost: i64,
    /// The first goal that gets worse.
    pub example: Option<String>,
}

/// Keeps goals until there are enough to pay for building a rule set without each lemma.
#[derive(Default)]
pub(super) struct Ablation {
    goals: Vec<(Input, Score)>,
    /// For each lemma, the positions in `goals` of those that use it.
    users: BTreeMap<String, Vec<usize>>,
    bytes: usize,
    losses: BTreeMap<String, Loss>,
}

impl Ablation {
    pub fn keep(&mut self, input: &Input, score: Score, lemmas: impl Iterator<Item = String>) {
        for lemma in lemmas {
            self.users.entry(lemma).or_default().push(self.goals.len());
        }
        self.bytes += input.bytes() + GOAL_BYTES;
        self.goals.push((input.clone(), score));
    }

    pub fn is_full(&self) -> bool {
        self.bytes > limits::ABLATION_BYTES
    }

    /// Runs the kept goals without each of their lemmas, and lets go of them.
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

    /// The lemmas that are missed most come first.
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
