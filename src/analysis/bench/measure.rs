//! Runs one engine on one goal, and takes all the figures that a benchmark wants of it.

use std::cmp::Ordering;
use std::time::{Duration, Instant};

use super::places::{Place, Places};
use crate::analysis::counts::CastCounts;
use crate::analysis::uses::Uses;
use crate::engine::{self, Options, Outcome};
use crate::error::Result;
use crate::input::Input;
use crate::lean::LeanGoal;
use crate::proof::{Inference, ScriptStep};
use crate::rewrite::{LemmaWork, Profile, Workspace};
use crate::saturate::{CastCost, FormCost};
use crate::session::parts::{self, Part};
use crate::session::{Answers, Session};
use crate::tactic;
use crate::theory::{Goal, Theory};

/// How good a goal's result is.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Score {
    pub is_refused: bool,
    /// Whether it is a pair, or a theorem with a cast tactic, that did not close.
    pub is_open: bool,
    /// The cost of its normal forms, as far as that means the same under every rule set.
    form: FormCost,
    pub casts: CastCounts,
}

impl Score {
    pub fn refused() -> Self {
        Self { is_refused: true, is_open: true, ..Self::default() }
    }

    /// Less is better. Casts that one result has merely added to numerals make no difference.
    pub fn compare(&self, other: &Self) -> Ordering {
        let is_on_numerals = self.casts.exceeds_on_numerals_alone(other.casts)
            || other.casts.exceeds_on_numerals_alone(self.casts);
        let forms = if is_on_numerals { Ordering::Equal } else { self.form.cmp(&other.form) };
        (self.is_refused, self.is_open).cmp(&(other.is_refused, other.is_open)).then(forms)
    }
}

pub(super) struct Measured {
    pub score: Score,
    pub is_pair: bool,
    pub hit_limit: bool,
    pub nodes: usize,
    /// The engine's time without proofs, as `normalize` or `prove` would take it.
    pub time: Duration,
    /// `None` if the proof is over its limit, which a result can be within.
    pub uses: Option<Uses>,
    pub work: Vec<(String, LemmaWork)>,
    pub places: Vec<Place>,
    /// Each part's normal form for people, if there is another rule set to hold it against.
    pub forms: Vec<String>,
}

impl Measured {
    /// The names of the lemmas that its proofs use.
    pub fn lemmas(&self) -> impl Iterator<Item = String> {
        self.uses.iter().flat_map(|uses| uses.lemmas.keys().cloned())
    }
}

/// One thread's state for one rule set and engine.
#[derive(Default)]
pub(super) struct Meter {
    session: Session,
    places: Places,
}

/// What an engine made of each part of a goal. The parts of a pair are its two propositions.
struct Solution<'a> {
    parts: Vec<(Part<'a>, Outcome)>,
    /// Whether it closed, if there was something to prove.
    closed: Option<bool>,
    script: Vec<ScriptStep>,
}

impl Meter {
    /// Runs the engine three times, so that neither proofs nor profiling count as its time.
    pub fn measure(&mut self, input: &Input, options: &Options, shows: bool) -> Result<Measured> {
        self.session.open(input, Answers::Skip, |space, goal, _| {
            let solve = |space: &mut _, options: &_| Solution::new(space, input, &goal, options);
            let start = Instant::now();
            let solution = solve(space, options)?;
            let time = start.elapsed();
            space.profile = Some(Profile::default());
            let _ = solve(space, options);
            let profile = space.profile.take().unwrap_or_default();
            let name = |id| space.theory.lemma(id).name.clone();
            let work = profile.into_iter().map(|(id, work)| (name(id), work)).collect();
            let proven = solve(space, &Options { proof: true, ..options.clone() });
            let uses = proven.ok().map(|proven| proven.uses(&space.theory));
            let (mut places, mut forms) = (Vec::new(), Vec::new());
            for (part, outcome) in &solution.parts {
                places.extend(self.places.of(space, &goal, &part.hyps, outcome.normal, options));
                forms.extend(shows.then(|| {
                    let form = space.display(outcome.normal);
                    match part.hypothesis {
                        Some(index) => format!("{} : {form}", goal.hyps[index].name),
                        None => form,
                    }
                }));
            }
            let outcomes = || solution.parts.iter().map(|(_, outcome)| outcome);
            Ok(Measured {
                score: solution.score(space),
                is_pair: solution.closed.is_some(),
                hit_limit: outcomes().any(|outcome| outcome.hit_limit),
                nodes: outcomes().map(|outcome| outcome.nodes).max().unwrap_or(0),
                time,
                uses,
                work,
                places,
                forms,
            })
        })
    }
}

/// A goal's score alone.
pub(super) fn score(session: &mut Session, input: &Input, options: &Options) -> Score {
    let score = session.open(input, Answers::Skip, |space, goal, _| {
        Ok(Solution::new(space, input, &goal, options)?.score(space))
    });
    score.unwrap_or_else(|_| Score::refused())
}

impl<'a> Solution<'a> {
    fn new(
        space: &mut Workspace,
        input: &Input,
        goal: &'a Goal,
        options: &Options,
    ) -> Result<Self> {
        if let Some(from) = goal.from {
            let meeting = tactic::meet(space, &goal.hyps, [goal.term, from], options)?;
            let with_part = |outcome: Outcome| (Part::beside(goal, outcome.input), outcome);
            let parts = [meeting.target, meeting.from].map(with_part).into();
            return Ok(Self { parts, closed: Some(meeting.is_met), script: Vec::new() });
        }
        let solve = |part: Part<'a>| {
            let outcome = engine::run(space, &part.hyps, part.term, options)?;
            Ok((part, outcome))
        };
        let parts = parts::of(input, goal).map(solve).collect::<Result<_>>()?;
        let Some(source) = input.lean().filter(|source| has_cast_tactic(source)) else {
            return Ok(Self { parts, closed: None, script: Vec::new() });
        };
        // A script that reaches an unsupported tactic is open: other rules may close it before.
        let run = tactic::run(space, source, goal.clone(), options).ok();
        space.assume(&goal.instances);
        let closed = Some(run.as_ref().is_some_and(|run| run.failure.is_none()));
        Ok(Self { parts, closed, script: run.map(|run| run.steps).unwrap_or_default() })
    }

    fn uses(&self, theory: &Theory) -> Uses {
        let mut uses = Uses::default();
        self.parts.iter().for_each(|(_, outcome)| uses.add(theory, &outcome.proof));
        for step in &self.script {
            if let Inference::Rewrite { proof, .. } = &step.inference {
                uses.add_saved(proof);
            }
        }
        uses
    }

    fn score(&self, space: &Workspace) -> Score {
        let forms = self.parts.iter().map(|(_, it)| CastCost(space).of_term(it.normal).form);
        let form = forms.fold(FormCost::default(), FormCost::plus);
        let counts = self.parts.iter().map(|(_, it)| CastCounts::of(space, it.input, it.normal));
        let casts = counts.fold(CastCounts::default(), CastCounts::plus);
        Score { is_refused: false, is_open: self.closed == Some(false), form, casts }
    }
}

/// Whether a theorem's proof is a test of the rules, as `sorry` or `linarith` is not.
fn has_cast_tactic(source: &LeanGoal) -> bool {
    let proof = source.body().ok().flatten().map_or("", |body| &source.source.text[body]);
    ["norm_cast", "mod_cast", "push_cast"].iter().any(|tactic| proof.contains(tactic))
}
