//! Runs one engine on one goal, and takes all the measurements that a benchmark needs.

use std::cmp::Ordering;
use std::time::{Duration, Instant};

use super::stuck_casts::{LemmaProposer, StuckExample};
use crate::analysis::counts::CastCounts;
use crate::analysis::uses::LemmaUses;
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
    /// Whether it has a proof by cast tactics that did not close.
    pub is_open: bool,
    /// The part of the cost of its normal forms that is comparable between rule sets.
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

/// The measurements of one goal in one run.
pub(super) struct Measured {
    pub score: Score,
    /// Whether it has a proof by cast tactics, or is a `.sexp` goal with a `from`.
    pub has_cast_proof: bool,
    pub hit_limit: bool,
    pub nodes: usize,
    /// The engine's time without proofs, as `normalize` or `prove` would take it.
    pub time: Duration,
    /// `None` if the proof was too large to build.
    pub uses: Option<LemmaUses>,
    /// The matches and the time of each lemma.
    pub work: Vec<(String, LemmaWork)>,
    pub stuck: Vec<StuckExample>,
    /// The normal form of each part in Lean's notation. Empty unless there is another rule set to
    /// compare with.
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
    proposer: LemmaProposer,
}

/// The outcome for each part of a goal. A goal with a `from` has two parts: its term and that
/// `from`.
struct EngineResult<'a> {
    parts: Vec<(Part<'a>, Outcome)>,
    /// Whether it closed, if there was something to prove.
    is_closed: Option<bool>,
    script: Vec<ScriptStep>,
}

impl Meter {
    /// Runs the engine three times: for the time, for the profile of each lemma, and for the proof.
    /// In this way neither profiling nor proofs count as time.
    pub fn measure(
        &mut self,
        input: &Input,
        options: &Options,
        prints_forms: bool,
    ) -> Result<Measured> {
        self.session.open(input, Answers::Skip, |workspace, goal, _| {
            let solve = |workspace: &mut _, options: &_| {
                EngineResult::new(workspace, input, &goal, options)
            };
            let start = Instant::now();
            let solution = solve(workspace, options)?;
            let time = start.elapsed();
            workspace.profile = Some(Profile::default());
            let _ = solve(workspace, options);
            let profile = workspace.profile.take().unwrap_or_default();
            let name = |id| workspace.theory.lemma(id).name.clone();
            let work = profile.into_iter().map(|(id, work)| (name(id), work)).collect();
            let proven = solve(workspace, &Options { proof: true, ..options.clone() });
            let uses = proven.ok().map(|proven| proven.uses(&workspace.theory));
            // A tagged lemma is not yet a rule at its own place, so it would be proposed as missing.
            let is_rule = input.lean().is_some_and(is_tagged);
            let mut stuck = Vec::new();
            let mut forms = Vec::new();
            for (part, outcome) in &solution.parts {
                if !is_rule {
                    let Part { hyps, .. } = part;
                    stuck.extend(self.proposer.stuck_casts(
                        workspace,
                        &goal,
                        hyps,
                        outcome.normal,
                        options,
                    ));
                }
                forms.extend(prints_forms.then(|| {
                    let form = workspace.display(outcome.normal);
                    match part.hypothesis {
                        Some(index) => format!("{} : {form}", goal.hyps[index].name),
                        None => form,
                    }
                }));
            }
            let outcomes = || solution.parts.iter().map(|(_, outcome)| outcome);
            Ok(Measured {
                score: solution.score(workspace),
                has_cast_proof: solution.is_closed.is_some(),
                hit_limit: outcomes().any(|outcome| outcome.hit_limit),
                nodes: outcomes().map(|outcome| outcome.nodes).max().unwrap_or(0),
                time,
                uses,
                work,
                stuck,
                forms,
            })
        })
    }
}

/// Runs the engine once, for the score alone.
pub(super) fn score(session: &mut Session, input: &Input, options: &Options) -> Score {
    let score = session.open(input, Answers::Skip, |workspace, goal, _| {
        Ok(EngineResult::new(workspace, input, &goal, options)?.score(workspace))
    });
    score.unwrap_or_else(|_| Score::refused())
}

impl<'a> EngineResult<'a> {
    fn new(
        workspace: &mut Workspace,
        input: &Input,
        goal: &'a Goal,
        options: &Options,
    ) -> Result<Self> {
        if let Some(from) = goal.from {
            let meeting = tactic::meet(workspace, &goal.hyps, [goal.term, from], options)?;
            let with_part = |outcome: Outcome| (Part::beside(goal, outcome.input), outcome);
            let parts = [meeting.target, meeting.from].map(with_part).into();
            return Ok(Self { parts, is_closed: Some(meeting.is_met), script: Vec::new() });
        }
        let solve = |part: Part<'a>| {
            let outcome = engine::run(workspace, &part.hyps, part.term, options)?;
            Ok((part, outcome))
        };
        let parts = parts::of(input, goal).map(solve).collect::<Result<_>>()?;
        let Some(source) = input.lean().filter(|source| has_cast_tactic(source)) else {
            return Ok(Self { parts, is_closed: None, script: Vec::new() });
        };
        // A script that reaches an unsupported tactic is open: other rules may close it before.
        let run = tactic::run(workspace, source, goal.clone(), options).ok();
        workspace.assume(&goal.instances);
        let is_closed = Some(run.as_ref().is_some_and(|run| run.failure.is_none()));
        Ok(Self { parts, is_closed, script: run.map(|run| run.steps).unwrap_or_default() })
    }

    fn uses(&self, theory: &Theory) -> LemmaUses {
        let mut uses = LemmaUses::default();
        self.parts.iter().for_each(|(_, outcome)| uses.add(theory, &outcome.proof));
        for step in &self.script {
            if let Inference::Rewrite { proof, .. } = &step.inference {
                uses.add_saved(proof);
            }
        }
        uses
    }

    fn score(&self, workspace: &Workspace) -> Score {
        let forms = self.parts.iter().map(|(_, it)| CastCost(workspace).of_term(it.normal).form);
        let form = forms.fold(FormCost::default(), FormCost::plus);
        let counts =
            self.parts.iter().map(|(_, it)| CastCounts::of(workspace, it.input, it.normal));
        let casts = counts.fold(CastCounts::default(), CastCounts::plus);
        Score { is_refused: false, is_open: self.is_closed == Some(false), form, casts }
    }
}

/// Whether a theorem has the attribute `@[norm_cast]`.
fn is_tagged(source: &LeanGoal) -> bool {
    let attributes = source.source.text.split_once("@[").and_then(|(_, rest)| rest.split_once(']'));
    source.has_attributes() && attributes.is_some_and(|(list, _)| list.contains("norm_cast"))
}

/// Whether a theorem's proof uses a cast tactic. Only such a proof says anything about the rules.
fn has_cast_tactic(source: &LeanGoal) -> bool {
    let proof = source.body().ok().flatten().map_or("", |body| &source.source.text[body]);
    ["norm_cast", "mod_cast", "push_cast"].iter().any(|tactic| proof.contains(tactic))
}
