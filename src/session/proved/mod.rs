//! `prove` and `check` for one goal.
//!
//! The result of `prove` exists in two forms. [`Attempt`] refers to terms in the session's store,
//! and is valid only until the next goal. [`Proved`] is plain data for the caller, and is the
//! command's JSON.

mod readings;

use serde::Serialize;

use crate::check::{self, as_equation};
use crate::engine::{Options, Outcome};
use crate::error::{Error, Result, refuse};
use crate::exchange;
use crate::input::Input;
use crate::lean::Elaborated;
use crate::migrate;
use crate::proof::{self, Claim, Fact, Inference, Moment, ScriptStep, Step};
use crate::rewrite::Workspace;
use crate::session::{Answers, Session};
use crate::stuck::{self, StuckCast};
use crate::tactic::{self, Run, Shown, difference};
use crate::term::{Path, Term};
use readings::Readings;

/// How an attempt to prove a goal ended.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum ProofStatus {
    /// The goal is proved.
    Closed,
    /// The tactics did not prove it. It may still be true.
    Open,
    /// It is open, and a limit cut the search short.
    Limit,
    /// The goal or its script was refused.
    #[default]
    Error,
}

/// The result of proving a goal. It serializes to the JSON that the command writes.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Proved {
    /// The goal's name.
    pub id: String,
    /// The name of the input.
    pub file: String,
    /// The line where the goal or its row starts. If it was refused, the line of the fault.
    pub line: usize,
    /// Whether the goal is proved.
    pub status: ProofStatus,
    /// Why it is open: the tactic that failed, with its line.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
    /// The target, in the exchange format. For a script, it is the target at `moment`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub input: Option<String>,
    /// Its normal form.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub normal: Option<String>,
    /// The same normal form in Lean's notation, for a goal that came as Lean text.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub text: Option<String>,
    /// The proposition that was given for the target, if one was.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub from: Option<String>,
    /// Its normal form.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub from_normal: Option<String>,
    /// The same normal form in Lean's notation, for a goal that came as Lean text.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub from_text: Option<String>,
    /// The steps from `input` to `normal`, if they were asked for.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub proof: Option<Vec<Step>>,
    /// The steps from `from` to `from_normal`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub from_proof: Option<Vec<Step>>,
    /// The proof that the tactics made, up to where they stopped, if proofs were asked for.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub script: Option<Vec<ScriptStep>>,
    /// Where the text hides types, the proofs for the readings after the first.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub other_scripts: Vec<Vec<ScriptStep>>,
    /// The hypotheses with hidden types that the proofs use, in each of their readings.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub ambiguous_hyps: Vec<String>,
    /// Which goal of the script `input` and `from` belong to: the goal where it failed, or else the
    /// last goal whose target it normalized.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub moment: Option<Moment>,
    /// The earlier theorems that the script applies. They are assumed as stated.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub assumes: Vec<String>,
    /// The path to the smallest subterm in which the normal forms of an open goal differ.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub difference: Option<Vec<u32>>,
    /// The two subterms at that path, in Lean's notation. If there is no `from`, they are the
    /// subterms in which the two sides of an equation differ.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub differing: Option<[String; 2]>,
    /// Why the casts of `normal` at that place are stuck.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub why: Vec<StuckCast>,
    /// Why the casts of `from_normal` at that place are stuck.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub from_why: Vec<StuckCast>,
    /// Remarks on how the goal was read, and the tactics that were not needed.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub notes: Vec<String>,
    /// The guesses about a printed goal that the result rests on.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub assumed: Vec<String>,
    /// Why the goal was refused.
    #[serde(serialize_with = "crate::error::as_message", skip_serializing_if = "Option::is_none")]
    pub error: Option<Error>,
    /// The version of the format of this result, which `check` needs to read it.
    pub format_version: u32,
}

impl Session {
    /// Runs a theorem's tactics, or `exact_mod_cast` on a goal with a `from`.
    pub fn prove(&mut self, input: &Input, options: &Options) -> Proved {
        let proved = self.open_as_read(input, Answers::Skip, |workspace, read, _| {
            Ok(Attempt::new(workspace, input, read, options)?.record(workspace, options.proof))
        });
        let mut proved = proved.unwrap_or_else(|error| Proved {
            id: input.id(),
            error: Some(error),
            format_version: proof::FORMAT_VERSION,
            ..Proved::default()
        });
        (proved.file, proved.line) = input.location(proved.error.as_ref());
        proved
    }

    /// Checks one saved result, a line of JSON, against its goal and the rules. A result of
    /// version 0.1 is first respelled as its goal is read today.
    ///
    /// # Errors
    /// Why the proof is refused, with the number of the step.
    pub fn check(&mut self, input: &Input, result: &str) -> Result<(), Error> {
        let claim = &Claim::parse(result)?;
        self.open_naming(input, claim.lemmas(), |workspace, read| {
            check_claim(workspace, input, read, claim)
        })
    }
}

/// The outcome of running the tactics on a goal. Its terms are valid until the next goal is opened.
pub(crate) struct Attempt {
    pub id: String,
    pub run: Run,
    is_script: bool,
    readings: Readings,
}

impl Attempt {
    pub fn new(
        workspace: &mut Workspace,
        input: &Input,
        read: Elaborated,
        options: &Options,
    ) -> Result<Self> {
        let (run, readings) = match (input.lean(), read.goal.from) {
            (Some(source), _) => readings::run(workspace, source, read.clone(), options)?,
            (None, Some(from)) => {
                let goal = read.goal.clone();
                let meeting = tactic::meet(workspace, &goal.hyps, [goal.term, from], options)?;
                let failure = (!meeting.is_met).then(|| tactic::FORMS_DIFFER.to_owned());
                let hit_limit = meeting.hit_limit();
                let from = Some(meeting.from);
                let shown = Some(Shown { moment: None, goal, target: meeting.target, from });
                (Run { shown, failure, hit_limit, ..Run::default() }, Readings::default())
            }
            (None, None) => {
                refuse!("there is nothing to prove it with: the goal has no `(from …)`")
            }
        };
        let attempt = Self { id: read.goal.id.clone(), run, is_script: read.is_lean, readings };
        if options.check {
            // The result is checked in its saved form, so that the code that saves it is checked
            // too.
            let saved = serde_json::to_string(&attempt.record(workspace, true));
            check_claim(workspace, input, read, &Claim::parse(&saved.unwrap_or_default())?)
                .map_err(|error| error.within("the proof failed its check"))?;
        }
        Ok(attempt)
    }

    pub fn status(&self) -> ProofStatus {
        match self.run.failure {
            None => ProofStatus::Closed,
            Some(_) if self.run.hit_limit => ProofStatus::Limit,
            Some(_) => ProofStatus::Open,
        }
    }

    pub fn notes(&self) -> Vec<String> {
        [&self.readings.notes[..], &self.run.notes].concat()
    }

    /// The earlier theorems that the proofs apply.
    fn assumes(&self) -> Vec<String> {
        let theorem = |step: &ScriptStep| match &step.inference {
            Inference::Apply { fact: Fact::Theorem(name), .. } => Some(name.clone()),
            _ => None,
        };
        let steps = self.run.steps.iter().chain(self.readings.scripts.iter().flatten());
        let mut names: Vec<String> = steps.filter_map(theorem).collect();
        names.sort_unstable();
        names.dedup();
        names
    }

    /// Turns the result into plain data.
    pub fn record(&self, workspace: &mut Workspace, with_proof: bool) -> Proved {
        let saves_script = with_proof && self.is_script;
        let mut proved = Proved {
            id: self.id.clone(),
            status: self.status(),
            reason: self.run.failure.clone(),
            script: saves_script.then(|| self.run.steps.clone()),
            other_scripts: if saves_script { self.readings.scripts.clone() } else { Vec::new() },
            ambiguous_hyps: self.readings.hyps.clone(),
            assumes: self.assumes(),
            notes: self.notes(),
            assumed: self.readings.assumed.clone(),
            format_version: proof::FORMAT_VERSION,
            ..Proved::default()
        };
        let Some(shown @ Shown { goal, .. }) = &self.run.shown else { return proved };
        let mut side = |outcome: &Outcome| {
            let text = self.is_script.then(|| workspace.display(outcome.normal));
            let Workspace { terms, theory, .. } = workspace;
            let steps =
                with_proof.then(|| proof::save(terms, theory, goal, outcome.input, &outcome.proof));
            let show = |term| Some(exchange::show(terms, term));
            (show(outcome.input), show(outcome.normal), text, steps)
        };
        (proved.input, proved.normal, proved.text, proved.proof) = side(&shown.target);
        (proved.from, proved.from_normal, proved.from_text, proved.from_proof) =
            shown.from.as_ref().map(side).unwrap_or_default();
        proved.moment = shown.moment.filter(|_| saves_script);
        if self.run.failure.is_some() {
            let Gap { path, subterms, why, from_why } = Gap::of(workspace, shown);
            let difference = path.map(|path| path.to_vec());
            proved = Proved { difference, differing: subterms, why, from_why, ..proved };
        }
        proved
    }
}

/// Checks a saved result of any command against its goal, as `input` states it.
fn check_claim(
    workspace: &mut Workspace,
    input: &Input,
    read: Elaborated,
    claim: &Claim,
) -> Result<()> {
    let source = input.lean();
    let readings = match claim.script {
        Some(_) => readings::for_script(workspace, source, read, claim)?,
        None => vec![read.goal],
    };
    let Workspace { terms, solver, theory, .. } = workspace;
    let earlier = &tactic::Earlier { source, theory };
    let kernel = &mut check::Kernel { terms, solver, theory, earlier };
    // A result without a version is from uncast 0.1, which spelled some Lean terms differently.
    let old_source = source.filter(|_| claim.format_version.is_none());
    let upgraded =
        old_source.map(|goal| migrate::upgraded(kernel, &goal.source.text, &readings, claim));
    check::claim(kernel, &readings, upgraded.as_ref().unwrap_or(claim))
}

/// Why a goal stays open: where its two normal forms differ, and which casts are stuck there.
pub(crate) struct Gap {
    /// Where the normal forms differ, if there are two.
    pub path: Option<Path>,
    pub subterms: Option<[String; 2]>,
    pub why: Vec<StuckCast>,
    pub from_why: Vec<StuckCast>,
}

impl Gap {
    pub fn of(workspace: &mut Workspace, Shown { goal, target, from, .. }: &Shown) -> Self {
        workspace.assume(&goal.instances);
        let from = from.as_ref().map(|from| from.normal);
        let pair = from.map(|from| [target.normal, from]);
        let pair = pair.or_else(|| as_equation(&workspace.terms, target.normal));
        let path = pair.map(|pair| difference(&mut workspace.terms, pair));
        let subterms =
            pair.zip(path.as_deref()).filter(|([a, b], _)| a != b).map(|(pair, path)| {
                let part = |root| workspace.terms.at(root, path).unwrap_or(root);
                pair.map(|root| stuck::display_at(workspace, (root, path), part(root)))
            });
        let path = path.filter(|_| from.is_some());
        let mut obstacles = |term: Term| {
            let mut casts = stuck::analyze(workspace, &goal.hyps, term);
            let place = path.as_deref().unwrap_or_default();
            casts.retain(|cast| cast.path.starts_with(place) && cast.reason.is_obstacle());
            stuck::describe_with_values(workspace, &goal.hyps, term, &casts)
        };
        let why = obstacles(target.normal);
        let from_why = from.map(obstacles).unwrap_or_default();
        Self { path, subterms, why, from_why }
    }
}
