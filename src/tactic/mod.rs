//! `exact_mod_cast` and its family, over either engine.
//!
//! The tactics only search. Each change to a goal is a step of [`Kernel`], which `check` replays.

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

use crate::check::{Checker, Kernel, alike};
use crate::engine::{self, Options, Outcome};
use crate::error::{Error, Result, refuse};
use crate::exchange;
use crate::lean::{LeanGoal, Text};
use crate::limits;
use crate::proof::{self, Inference, Moment, ScriptStep};
use crate::rewrite::Workspace;
use crate::term::{Term, sym};
use crate::theory::Goal;

pub(crate) const FORMS_DIFFER: &str = "the normal forms differ";

/// What a theorem's script did.
#[derive(Default)]
pub(crate) struct Run {
    pub steps: Vec<ScriptStep>,
    /// The last target that was normalized or compared.
    pub shown: Option<Shown>,
    /// Why the theorem is open, if it is.
    pub failure: Option<String>,
    /// One for each tactic that came after its goal was closed.
    pub notes: Vec<String>,
    pub hit_limit: bool,
}

/// A goal's target and the proposition that was given for it, each with its normal form.
#[derive(Clone)]
pub(crate) struct Shown {
    /// `None` outside scripts.
    pub moment: Option<Moment>,
    pub goal: Goal,
    pub target: Outcome,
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

type Progress<T = ()> = Result<T, Stop>;

/// A script while it runs. Its methods name a goal by its position `at` among the open ones.
struct Prover<'a> {
    workspace: &'a mut Workspace,
    source: &'a LeanGoal,
    options: Options,
    goals: Vec<Goal>,
    run: Run,
    /// The tactic at hand.
    tactic: Text,
    depth: usize,
    work: usize,
}

impl Prover<'_> {
    fn spend(&mut self) -> Result<()> {
        self.work += 1;
        if self.work > limits::SCRIPT_STEPS {
            refuse!("the script takes more than the limit of {} steps", limits::SCRIPT_STEPS);
        }
        Ok(())
    }

    /// Runs `work` one level further into the script's text.
    fn nested<T>(&mut self, work: impl FnOnce(&mut Self) -> Progress<T>) -> Progress<T> {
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

    /// Has the kernel take a step.
    fn step(&mut self, at: usize, inference: Inference) -> Progress {
        self.spend()?;
        let (Workspace { terms, solver, theory, .. }, step) =
            (&mut *self.workspace, ScriptStep { goal: at, inference });
        let earlier = &Earlier { source: Some(self.source), theory };
        let taken = Kernel { terms, solver, theory, earlier }.step(&mut self.goals, &step);
        taken.map_err(|error| Stop::Fails(format!("the checker refuses a step: {error}")))?;
        self.run.steps.push(step);
        Ok(())
    }

    /// Runs `work`, and undoes its steps unless it says that it succeeded.
    fn attempt(&mut self, work: impl FnOnce(&mut Self) -> Progress<bool>) -> Progress<bool> {
        let before = (self.goals.clone(), self.run.steps.len(), self.run.shown.clone());
        match work(self) {
            Ok(false) | Err(Stop::Fails(_)) => {}
            kept => return kept,
        }
        (self.goals, self.run.shown) = (before.0, before.2);
        self.run.steps.truncate(before.1);
        Ok(false)
    }

    /// Runs the engine on a term, among a goal's hypotheses.
    fn normal(&mut self, at: usize, term: Term, options: &Options) -> Result<Outcome> {
        self.normal_among(at, term, options, |_| true)
    }

    /// As [`Self::normal`]. Only a hypothesis whose name `may_use` accepts meets a condition.
    fn normal_among(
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
            alike(&mut self.workspace.terms, meeting.target.normal, meeting.from.normal);
        self.run.hit_limit |= meeting.hit_limit();
        Ok(meeting)
    }

    /// Rewrites the hypothesis `hyp`, or else the target, as an engine did.
    fn rewrite(&mut self, at: usize, hyp: Option<&str>, outcome: &Outcome) -> Progress {
        if outcome.proof.is_empty() {
            return Ok(());
        }
        let Workspace { terms, theory, .. } = &mut *self.workspace;
        let proof = proof::save(terms, theory, &self.goals[at], outcome.input, &outcome.proof);
        let result = exchange::show(terms, outcome.normal);
        self.step(at, Inference::Rewrite { at: hyp.map(str::to_owned), proof, result })
    }

    /// Makes a goal, as it stands now, the one that the result shows.
    fn show(&mut self, at: usize, target: Outcome, from: Option<Outcome>) {
        let moment = Some(Moment { step: self.run.steps.len(), goal: at });
        self.run.shown = Some(Shown { moment, goal: self.goals[at].clone(), target, from });
    }

    /// A term in Lean's notation, for a message.
    fn quote(&self, term: Term) -> String {
        format!("`{}`", self.workspace.display(term))
    }
}
