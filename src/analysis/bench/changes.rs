//! The goals that got better or worse between two rule sets, and the lemmas responsible.

use std::collections::BTreeMap;

use serde::Serialize;

use super::measure::{Measured, Score};
use crate::error::Result;
use crate::exchange;
use crate::input::Input;
use crate::limits;
use crate::theory::{Label, Theory};

/// A goal whose result is better or worse under some rule set than under the first.
#[derive(Serialize)]
pub(crate) struct ChangedGoal {
    pub id: String,
    pub is_better: bool,
    /// What changed, in words.
    pub what: String,
    pub lemmas: Vec<String>,
    /// The forms that differ, under the first set and under this one.
    pub before: String,
    pub after: String,
}

/// A goal as one rule set read it, and its result.
pub(super) type GoalResult<'a> = (&'a Input, &'a Result<Measured>);

impl ChangedGoal {
    pub(super) fn between(before: GoalResult, after: GoalResult) -> Option<Self> {
        let score =
            |(_, result): GoalResult| result.as_ref().map_or(Score::refused(), |it| it.score);
        let old = score(before);
        let new = score(after);
        let order = new.compare(&old);
        if order.is_eq() {
            return None;
        }
        let is_better = order.is_lt();
        let what = if new.is_refused {
            "refused".to_owned()
        } else if old.is_refused {
            "no longer refused".to_owned()
        } else if new.is_open != old.is_open {
            if new.is_open { "open" } else { "closed" }.to_owned()
        } else if new.casts.left != old.casts.left {
            format!("casts {} → {}", old.casts.left, new.casts.left)
        } else {
            if is_better { "smaller types" } else { "larger types" }.to_owned()
        };
        let lemmas =
            if is_better { responsible(after, before) } else { responsible(before, after) };
        let id = before.0.id();
        Some(Self {
            id,
            is_better,
            what,
            lemmas,
            before: differing_forms(before, after),
            after: differing_forms(after, before),
        })
    }
}

/// The normal forms of the first result that the second result lacks, or the cause of its error.
fn differing_forms((_, own): GoalResult, (_, other): GoalResult) -> String {
    let forms = match own {
        Ok(own) => own.forms.iter().enumerate(),
        Err(error) => return error.cause().to_owned(),
    };
    let is_shared = |index, form| other.as_ref().is_ok_and(|it| it.forms.get(index) == Some(form));
    let forms = forms.filter(|&(index, form)| !is_shared(index, form));
    forms.map(|(_, form)| form.as_str()).collect::<Vec<_>>().join(";  ")
}

/// The lemmas to credit or blame for a change. These are the first of the following that exist:
///
/// 1. the lemmas of the better proof that differ between the two rule sets;
/// 2. the lemmas of the worse proof that differ between them;
/// 3. the lemmas that differ between them and are named in an error, as in that of a loop;
/// 4. the lemmas that only the better proof uses, as when the sets differ in an instance.
fn responsible(better: GoalResult, worse: GoalResult) -> Vec<String> {
    let uses = |(_, result): GoalResult| -> Vec<String> {
        result.iter().flat_map(Measured::lemmas).collect()
    };
    let differs =
        |name: &String| versions(&better.0.theory, name) != versions(&worse.0.theory, name);
    let cause = worse.1.as_ref().err().map_or("", |error| error.cause());
    let words: Vec<String> = cause.split([' ', ',', '`']).map(String::from).collect();
    let helping = uses(better);
    let harming = uses(worse);
    for names in [&helping, &harming, &words] {
        let mut names: Vec<String> = names.iter().filter(|name| differs(name)).cloned().collect();
        if !names.is_empty() {
            names.sort();
            names.dedup();
            return names;
        }
    }
    helping.into_iter().filter(|name| !harming.contains(name)).collect()
}

/// The label, priority and statement of each lemma with this name, for comparing two rule sets.
fn versions(theory: &Theory, name: &str) -> Vec<(Label, u32, Vec<String>)> {
    let version = |&id: &_| {
        let lemma = theory.lemma(id);
        let parts = [&lemma.lhs, &lemma.rhs].into_iter().chain(&lemma.conditions);
        let parts = parts.chain(&lemma.instances).map(|&it| exchange::show(&theory.terms, it));
        Some((lemma.label?, lemma.priority, parts.collect()))
    };
    theory.named(name).iter().filter_map(version).collect()
}

/// Goals that got better and goals that got worse.
#[derive(Clone, Copy, Default, Serialize)]
pub(crate) struct Balance {
    pub better: usize,
    pub worse: usize,
}

impl Balance {
    fn add(&mut self, is_better: bool) {
        *if is_better { &mut self.better } else { &mut self.worse } += 1;
    }
}

/// How a rule set fares against the first.
#[derive(Default, Serialize)]
pub(crate) struct ChangeReport {
    pub against: String,
    #[serde(flatten)]
    pub balance: Balance,
    /// The goals that each lemma is responsible for.
    pub lemmas: BTreeMap<String, Balance>,
    /// The first [`limits::BENCH_ROWS`] goals that got better, and as many that got worse.
    pub goals: Vec<ChangedGoal>,
}

impl ChangeReport {
    pub(super) fn add(&mut self, change: ChangedGoal) {
        self.balance.add(change.is_better);
        for lemma in &change.lemmas {
            self.lemmas.entry(lemma.clone()).or_default().add(change.is_better);
        }
        let so_far = if change.is_better { self.balance.better } else { self.balance.worse };
        if so_far <= limits::BENCH_ROWS {
            self.goals.push(change);
        }
    }
}
