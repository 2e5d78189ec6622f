//! Runs a theorem's tactic script: `exact_mod_cast` and its family, with the e-graph or the staged engine.
//!
//! The tactics only search. Every change to a goal is a step of the checker's [`Kernel`], which
//! `uncast check` can replay. Take `(h : m < n) : (m : ℤ) < n := by exact_mod_cast h`:
//!
//! 1. `fact.rs` reads the proof term `h` as a fact that states `m < n`.
//! 2. `meet.rs` normalizes that and the target in one e-graph. They *meet*: both become `m < n`.
//! 3. The kernel takes two steps: it rewrites the target, and it applies `h`.
//!
//! | tactic | does | in |
//! |---|---|---|
//! | `norm_cast` | normalizes, then tries to close the goal as Lean's `trivial` does, modulo casts | `rewrite.rs`, `close.rs` |
//! | `exact_mod_cast e`, `mod_cast e` | closes the goal if `e` states it modulo casts | `mod_cast.rs` |
//! | `apply_mod_cast e` | does the same with the conclusion of `e`, whose premises become goals | `mod_cast.rs` |
//! | `assumption_mod_cast` | closes the goal by a hypothesis, modulo casts | `close.rs` |
//! | `rw_mod_cast [e, …]` | runs `norm_cast at *` before each rewrite and at the end | `rewrite.rs` |
//! | `push_cast [e, …]` | pushes casts to the leaves, then tries reflexivity | `push.rs` |
//! | `zify`, `qify`, `rify` | move each relation to `ℤ`, `ℚ` or `ℝ`, then do as `push_cast` | `push.rs` |
//! | `lift e to T` | replaces `e` by the cast of a new variable of the type `T` | `lift.rs` |
//! | `exact`, `intro`, `rfl`, `assumption`, `;`, `<;>`, `·` | as in Lean | `exact.rs`, `run.rs` |
//!
//! A script sees through β, `≥`, `>`, `≠`, `¬` and `Nat.succ`, and knows that `a < b` is
//! `a + 1 ≤ b` in `ℕ` and `ℤ`. It unfolds no other definition.

mod arguments;
mod close;
mod earlier;
mod exact;
mod fact;
mod lift;
mod meet;
mod mod_cast;
mod push;
mod rewrite;
mod run;
mod unify;

pub(crate) use earlier::Earlier;
pub(crate) use meet::{Meeting, difference, meet};
pub(crate) use run::run;

use std::borrow::Cow;

use crate::check::{Checker, Kernel, is_def_eq};
use crate::engine::{self, Options, Outcome};
use crate::error::{Error, Result, refuse};
use crate::exchange;
use crate::lean::{LeanGoal, Text};
use crate::limits;
use crate::proof::{self, Inference, Moment, ScriptStep};
use crate::rewrite::Workspace;
use crate::term::{Term, sym};
use crate::theory::Goal;

/// The reason for a failure when the target and the given fact have different normal forms.
pub(crate) const FORMS_DIFFER: &str = "the normal forms differ";

/// What a theorem's script did.
#[derive(Default)]
pub(crate) struct Run {
    /// The steps that the kernel has taken.
    pub steps: Vec<ScriptStep>,
    /// The goal that the result shows: the last one whose target was normalized or compared.
    pub shown: Option<Shown>,
    /// Why the theorem is open, if it is.
    pub failure: Option<String>,
    /// A note for each tactic that came after its goal was closed.
    pub notes: Vec<String>,
    /// Whether an e-graph was cut short by a limit.
    pub hit_limit: bool,
}

/// A goal's target and the proposition that was given for it, each with its normal form.
#[derive(Clone)]
pub(crate) struct Shown {
    /// Where the goal stands in the script. `None` if there is no script.
    pub moment: Option<Moment>,
    pub goal: Goal,
    pub target: Outcome,
    /// The proposition that `exact_mod_cast` was given. Saved results call it `from`.
    pub from: Option<Outcome>,
}

/// Why a script stops before its end.
enum Stop {
    /// A tactic does not apply, for this reason. The theorem is open.
    Fails(String),
    /// The script cannot be run.
    Refused(Error),
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Refused(error)
    }
}

/// The result of a part of a script.
type TacticResult<T = ()> = Result<T, Stop>;

/// A script while it runs. Its methods name a goal by its position `at` among the open goals.
struct Prover<'a> {
    workspace: &'a mut Workspace,
    source: &'a LeanGoal,
    options: Options,
    /// The open goals.
    goals: Vec<Goal>,
    run: Run,
    /// The tactic that is running, for messages.
    tactic: Text,
    /// How deep in the script's text the run is.
    depth: usize,
    /// The steps and engine runs so far.
    steps_spent: usize,
}

impl Prover<'_> {
    /// Counts one step against the limit.
    fn spend(&mut self) -> Result<()> {
        self.steps_spent += 1;
        if self.steps_spent > limits::SCRIPT_STEPS {
            refuse!("the script takes more than the limit of {} steps", limits::SCRIPT_STEPS);
        }
        Ok(())
    }

    /// Runs `work` one level further into the script's text.
    fn nested<T>(&mut self, work: impl FnOnce(&mut Self) -> TacticResult<T>) -> TacticResult<T> {
        self.spend()?;
        if self.depth == limits::SCRIPT_NESTING {
            let cause = format!("the script nests deeper than the limit of {} levels", self.depth);
            return Err(self.source.refusal(&self.tactic, cause).into());
        }
        self.depth += 1;
        let result = work(self);
        self.depth -= 1;
        result
    }

    fn checker(&mut self, at: usize) -> Checker<'_> {
        self.workspace.checker(&self.goals[at])
    }

    /// Has the kernel take a step, and records it.
    fn step(&mut self, at: usize, inference: Inference) -> TacticResult {
        self.spend()?;
        let Workspace { terms, solver, theory, .. } = &mut *self.workspace;
        let step = ScriptStep { goal: at, inference };
        let earlier = &Earlier { source: Some(self.source), theory };
        let taken = Kernel { terms, solver, theory, earlier }.step(&mut self.goals, &step);
        taken.map_err(|error| Stop::Fails(format!("the checker refuses a step: {error}")))?;
        self.run.steps.push(step);
        Ok(())
    }

    /// Runs `work`, and undoes all its steps if it fails or returns false. A step that the kernel
    /// refuses is such a failure: tactics try steps to find out whether they apply.
    fn attempt(
        &mut self,
        work: impl FnOnce(&mut Self) -> TacticResult<bool>,
    ) -> TacticResult<bool> {
        let goals = self.goals.clone();
        let step_count = self.run.steps.len();
        let note_count = self.run.notes.len();
        let shown = self.run.shown.clone();
        match work(self) {
            Ok(false) | Err(Stop::Fails(_)) => {}
            result => return result,
        }
        self.goals = goals;
        self.run.steps.truncate(step_count);
        self.run.notes.truncate(note_count);
        self.run.shown = shown;
        Ok(false)
    }

    /// Runs the engine on `term`, with the hypotheses of the goal `at`.
    fn normal_form(&mut self, at: usize, term: Term, options: &Options) -> Result<Outcome> {
        self.normal_form_with(at, term, options, |_| true)
    }

    /// As [`Self::normal_form`], but with only the hypotheses whose names `may_use` accepts.
    fn normal_form_with(
        &mut self,
        at: usize,
        term: Term,
        options: &Options,
        may_use: impl Fn(&str) -> bool,
    ) -> Result<Outcome> {
        self.spend()?;
        self.workspace.assume(&self.goals[at].instances);
        let mut hyps = Cow::from(&self.goals[at].hyps);
        if !hyps.iter().all(|hyp| may_use(&hyp.name)) {
            let others = hyps.to_mut().iter_mut().filter(|hyp| !may_use(&hyp.name));
            others.for_each(|hyp| hyp.proposition = sym::TRUE);
        }
        let outcome = engine::run(self.workspace, &hyps, term, options)?;
        self.run.hit_limit |= outcome.hit_limit;
        Ok(outcome)
    }

    /// As [`meet()`], but normal forms that are equal by definition meet too.
    fn meet(&mut self, at: usize, terms: [Term; 2]) -> Result<Meeting> {
        self.spend()?;
        self.workspace.assume(&self.goals[at].instances);
        let mut meeting = meet(self.workspace, &self.goals[at].hyps, terms, &self.options)?;
        meeting.is_met |=
            is_def_eq(&mut self.workspace.terms, meeting.target.normal, meeting.from.normal);
        self.run.hit_limit |= meeting.hit_limit();
        Ok(meeting)
    }

    /// Has the kernel replay an engine's `outcome` on the hypothesis `hyp`, or else on the target.
    fn rewrite(&mut self, at: usize, hyp: Option<&str>, outcome: &Outcome) -> TacticResult {
        if outcome.proof.is_empty() {
            return Ok(());
        }
        let Workspace { terms, theory, .. } = &mut *self.workspace;
        let proof = proof::save(terms, theory, &self.goals[at], outcome.input, &outcome.proof);
        let result = exchange::show(terms, outcome.normal);
        self.step(at, Inference::Rewrite { at: hyp.map(str::to_owned), proof, result })
    }

    /// Makes the goal `at`, as it stands now, the goal that the result shows.
    fn show_goal(&mut self, at: usize, target: Outcome, from: Option<Outcome>) {
        let moment = Some(Moment { step: self.run.steps.len(), goal: at });
        self.run.shown = Some(Shown { moment, goal: self.goals[at].clone(), target, from });
    }

    /// A term in Lean's notation, for a message.
    fn quote(&self, term: Term) -> String {
        format!("`{}`", self.workspace.display(term))
    }
}
