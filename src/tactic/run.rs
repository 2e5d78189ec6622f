//! Runs a script's tactics in order.
//!
//! All open goals stand in one list. A block of tactics sees those from `at` on, except for the
//! last `rest`, which belong to the blocks around it. Counting from the end keeps `rest` right
//! while the block adds and closes goals. With the goals `[a, b, c]`, the block of a `·` has
//! `at = 0, rest = 2`.

use super::{Prover, Run, Stop, TacticResult};
use crate::check::{as_pi, unused_name};
use crate::engine::{Engine, Options, Outcome};
use crate::error::Result;
use crate::lean::{Equation, LeanGoal, Location, Tactic, Text, escaped};
use crate::limits;
use crate::proof::{Inference, ScriptStep};
use crate::rewrite::Workspace;
use crate::term::{Term, sym};
use crate::theory::Goal;

/// Runs the proof of `source`, whose goal is `goal`. Without a proof, it runs `norm_cast`.
pub(crate) fn run(
    workspace: &mut Workspace,
    source: &LeanGoal,
    goal: Goal,
    options: &Options,
) -> Result<Run> {
    let attempt = |workspace: &mut _| run_with(workspace, source, goal.clone(), options);
    let first = options.engine.with_its_lemmas(workspace, attempt)?;
    // A script is written for Lean's normal forms, and may not fit the e-graph's better ones. So a
    // script that has rewritten something and then failed gets a second try with the staged engine.
    let is_rewrite = |step: &ScriptStep| matches!(step.inference, Inference::Rewrite { .. });
    let may_be_engines_fault =
        options.engine == Engine::EGraph && first.steps.iter().any(is_rewrite);
    if first.failure.is_some() && may_be_engines_fault {
        let staged = Options { engine: Engine::Staged, ..options.clone() };
        if let Ok(second @ Run { failure: None, .. }) = run_with(workspace, source, goal, &staged) {
            return Ok(second);
        }
    }
    Ok(first)
}

/// Runs the proof once, with the engine of `options`.
fn run_with(
    workspace: &mut Workspace,
    source: &LeanGoal,
    goal: Goal,
    options: &Options,
) -> Result<Run> {
    let body = source.body()?;
    let mut prover = Prover {
        workspace,
        source,
        options: Options { proof: true, extra_lemmas: Vec::new(), ..options.clone() },
        goals: vec![goal],
        run: Run::default(),
        tactic: body.clone().unwrap_or_default(),
        depth: 0,
        steps_spent: 0,
    };
    let ended = match &body {
        Some(body) => prover.exact(0, body),
        None => {
            let target = Location { target: true, ..Location::default() };
            prover
                .run_tactic(0, 0, Tactic::NormCast(target), true)
                .and_then(|()| prover.expect_finished(0, 0))
        }
    };
    match ended {
        Ok(()) => {}
        Err(Stop::Refused(error)) => return Err(error),
        Err(Stop::Fails(reason)) if body.is_none() => prover.run.failure = Some(reason),
        Err(Stop::Fails(reason)) => {
            let line = source.source.place_of(prover.tactic.start).line;
            let tactic = source.excerpt(&prover.tactic);
            prover.run.failure = Some(format!("line {line}, `{tactic}`: {reason}"));
        }
    }
    Ok(prover.run)
}

impl Prover<'_> {
    pub(super) fn sorry(&mut self, at: usize) -> Stop {
        self.show_goal(at, Outcome::unchanged(self.goals[at].term), None);
        Stop::Fails("it is left as `sorry`".into())
    }

    /// The number of open goals after the goal `at`.
    pub(super) fn goals_after(&self, at: usize) -> usize {
        self.goals.len() - at - 1
    }

    /// The number of goals that a block sees.
    fn visible_goals(&self, at: usize, rest: usize) -> usize {
        self.goals.len() - rest - at
    }

    /// Fails unless a block has closed its goals.
    pub(super) fn expect_finished(&mut self, at: usize, rest: usize) -> TacticResult {
        let reason = match self.visible_goals(at, rest) {
            0 => return Ok(()),
            1 => "a goal is left".to_owned(),
            count => format!("{count} goals are left; this is the first"),
        };
        self.show_goal(at, Outcome::unchanged(self.goals[at].term), None);
        Err(Stop::Fails(reason))
    }

    /// Runs the tactics of a block in order.
    pub(super) fn run_block(&mut self, at: usize, rest: usize, text: &Text) -> TacticResult {
        let tactics = self.source.block(text);
        let mut each = tactics.iter().enumerate();
        each.try_for_each(|(index, text)| {
            self.parse_and_run(at, rest, text, index + 1 == tactics.len())
        })
    }

    /// Parses and runs one tactic, unless its block has no goal left.
    fn parse_and_run(
        &mut self,
        at: usize,
        rest: usize,
        text: &Text,
        is_last: bool,
    ) -> TacticResult {
        // The e-graph closes goals that Lean leaves to later tactics, so this is no error.
        if self.visible_goals(at, rest) == 0 {
            let tactic = self.source.excerpt(text);
            let is_known = self.source.tactic(text).is_ok();
            let remark = if is_known { "is not run" } else { "is unsupported, but not needed" };
            self.run.notes.push(format!("`{tactic}` {remark}: its goal is closed"));
            self.run.notes.truncate(limits::NOTES);
            return Ok(());
        }
        self.tactic = text.clone();
        let source = self.source;
        self.nested(|this| this.run_tactic(at, rest, source.tactic(text)?, is_last))
    }

    /// Runs a parsed tactic on the goal `at`. `is_last` says that it ends its block.
    fn run_tactic(
        &mut self,
        at: usize,
        rest: usize,
        tactic: Tactic,
        is_last: bool,
    ) -> TacticResult {
        // A final tactic may close more than it would in Lean, since no later tactic expects the
        // goal.
        let is_final = is_last && self.visible_goals(at, rest) == 1;
        let others = self.goals_after(at);
        match tactic {
            Tactic::NormCast(location) => {
                let closes = |this: &mut Self| {
                    this.norm_cast(at, &location)?;
                    this.trivial(at, is_final)
                };
                // An elim lemma may take a relation apart whose sides would have met.
                if self.attempt(closes)? || (location.target && self.by_sides(at)?) {
                    return Ok(());
                }
                self.norm_cast(at, &location)
            }
            Tactic::PushCast(extras, location) => self.push(at, None, &extras, &location, is_final),
            Tactic::MoveTo(to, extras, location) => {
                self.push(at, Some(to), &extras, &location, is_final)
            }
            Tactic::Lift(lift) => self.lift(at, &lift),
            Tactic::RewriteModCast(equations, location) => {
                if self.rw_mod_cast(at, &equations, &location)? {
                    self.trivial(at, is_final)?;
                }
                Ok(())
            }
            Tactic::Exact(proof) => self.exact(at, &proof),
            Tactic::ExactModCast(proof) => self.exact_mod_cast(at, &proof, false),
            Tactic::ApplyModCast(proof) => self.exact_mod_cast(at, &proof, true),
            Tactic::Assumption => self.assumption(at),
            Tactic::AssumptionModCast => self.assumption_mod_cast(at),
            Tactic::Intro { all: true, .. } => {
                while self.is_forall_or_arrow(self.goals[at].term) {
                    self.intro(at, "_")?;
                }
                Ok(())
            }
            Tactic::Intro { names, .. } if names.is_empty() => self.intro(at, "_"),
            Tactic::Intro { names, .. } => names.iter().try_for_each(|name| self.intro(at, name)),
            Tactic::Reflexivity => self.reflexivity(at),
            Tactic::Sorry => Err(self.sorry(at)),
            Tactic::Focus(block) => {
                self.run_block(at, others, &block)?;
                self.expect_finished(at, others)
            }
            Tactic::Group(block) => self.run_block(at, rest, &block),
            Tactic::Each(first, each) => {
                self.parse_and_run(at, others, &first, false)?;
                // `later` counts the goals from `first` that come after the one whose turn it is.
                (0..self.visible_goals(at, others)).rev().try_for_each(|later| {
                    let rest = others + later;
                    self.parse_and_run(self.goals.len() - rest - 1, rest, &each, is_last)
                })
            }
        }
    }

    /// Runs `push_cast`, `zify`, `qify` or `rify`, and then tries to close the goal.
    fn push(
        &mut self,
        at: usize,
        to: Option<Term>,
        extras: &[Equation],
        location: &Location,
        is_final: bool,
    ) -> TacticResult {
        self.push_cast(at, to, extras, location)?;
        let is_closed = location.target && self.by_reflexivity(at)?;
        // An extra may be about another cast than the goal's, so a final tactic also tries
        // normalizing.
        if !is_closed && is_final && !self.by_assumption(at)? && !extras.is_empty() {
            self.attempt(|this| {
                this.normalize(at, None)?;
                this.by_reflexivity(at)
            })?;
        }
        Ok(())
    }

    /// The tactic `assumption_mod_cast`.
    fn assumption_mod_cast(&mut self, at: usize) -> TacticResult {
        let Err(nearest) = self.by_assumption_mod_cast(at)? else { return Ok(()) };
        // Lean normalizes everything first, which may close the goal by itself.
        let closes = |this: &mut Self| {
            this.norm_cast(at, &Location::EVERYWHERE)?;
            this.trivial(at, false)
        };
        match (self.attempt(closes)?, nearest) {
            (false, Some(meeting)) => {
                self.show_goal(at, meeting.target, Some(meeting.from));
                Err(Stop::Fails(
                    "no hypothesis has the goal's normal form; this one is nearest".into(),
                ))
            }
            (is_closed, _) => self.or_fail(at, is_closed, "there is no hypothesis"),
        }
    }

    /// Introduces a variable or a hypothesis. `_` gives it a name that no script can write.
    pub(super) fn intro(&mut self, at: usize, name: &str) -> TacticResult {
        let goal = &self.goals[at];
        let terms = &mut self.workspace.terms;
        let Some(binder) = as_pi(terms, goal.term) else {
            return self.or_fail(at, false, "there is nothing to introduce");
        };
        let name = match name {
            "rfl" => {
                let cause =
                    "the pattern `rfl` is unsupported; name the equation, and use `rw_mod_cast`";
                return Err(self.source.refusal(&self.tactic, cause).into());
            }
            "_" if binder.name == sym::HOLE => unused_name(terms, goal, "a"),
            "_" => unused_name(terms, goal, terms.text(binder.name)),
            name => escaped(name),
        };
        self.step(at, Inference::Intro { name })
    }
}
