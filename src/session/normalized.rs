//! `normalize` and `push` for one goal.
//!
//! The result exists in two forms. [`Solved`] refers to terms in the session's store, and is valid
//! only until the next goal. [`Normalized`] is plain data for the caller, and is the command's
//! JSON.

use serde::Serialize;

use super::agreement::{self, Agreed, Agreement};
use super::statement::{PartResult, StatementEdits};
use crate::engine::{self, Options, Outcome};
use crate::error::{Error, Result};
use crate::exchange;
use crate::input::Input;
use crate::lean::{Elaborated, Printer, Style};
use crate::proof::{self, Step};
use crate::rewrite::Workspace;
use crate::session::{Answers, Session};
use crate::stuck::{self, StuckCast};
use crate::theory::{Goal, Recorded};

/// How a goal's normalization ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Status {
    /// The result is the normal form.
    Ok,
    /// A limit was reached. The result is correct, but may not be the best form.
    Limit,
    /// The goal was refused.
    Error,
}

/// A goal's result. It serializes to the JSON that the command writes.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Normalized {
    /// The goal's name.
    pub id: String,
    /// The name of the input.
    pub file: String,
    /// The line where the goal or its row starts. If it was refused, the line of the fault.
    pub line: usize,
    /// Whether there is a result, and whether it is the best.
    pub status: Status,
    /// The goal's term, in the exchange format.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub input: Option<String>,
    /// The result, in the exchange format.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub normal: Option<String>,
    /// The result in Lean's notation, for a goal that came as Lean text.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub text: Option<String>,
    /// The source of a goal that came as Lean text, with only the parts replaced whose casts went
    /// or moved.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub statement: Option<String>,
    /// Whether `statement` differs from that source.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub changed: Option<bool>,
    /// The results for the hypotheses of a goal that came as Lean text.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub hyps: Option<Vec<NormalizedHypothesis>>,
    /// The hypotheses that are ambiguous or could not be read. They justify no step.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub skipped_hyps: Vec<SkippedHypothesis>,
    /// Remarks on how the goal was read, such as which names are unknown. They include the guesses.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub notes: Vec<String>,
    /// The guesses about Lean text that the result rests on.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub assumed: Vec<String>,
    /// The term after each of the four passes, if a trace was asked for.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub passes: Vec<String>,
    /// The steps from `input` to `normal`, if they were asked for.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub proof: Option<Vec<Step>>,
    /// Why each cast of `normal` is there, if that was asked for.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub why: Option<Vec<StuckCast>>,
    /// Why the goal was refused.
    #[serde(serialize_with = "crate::error::as_message", skip_serializing_if = "Option::is_none")]
    pub error: Option<Error>,
    /// The version of the format of this result, which `check` needs to read it.
    pub format_version: u32,
}

/// The result for one hypothesis.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct NormalizedHypothesis {
    /// Its name, followed by `✝` if a later hypothesis shadows it.
    pub name: String,
    /// Its proposition, in the exchange format.
    pub input: String,
    /// The result, in the exchange format.
    pub normal: String,
    /// The result in Lean's notation.
    pub text: String,
    /// The steps from `input` to `normal`, if they were asked for.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub proof: Option<Vec<Step>>,
    /// Why each cast of `normal` is there, if that was asked for.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub why: Option<Vec<StuckCast>>,
}

/// A hypothesis that has no result.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct SkippedHypothesis {
    /// Its name.
    pub name: String,
    /// Why it has none.
    #[serde(flatten)]
    pub error: Error,
}

impl Session {
    /// Rewrites a goal's casts. A goal that is refused gets a result with the error.
    pub fn normalize(&mut self, input: &Input, options: &Options) -> Normalized {
        let normalized = self.open_naming(input, options.extra_names(), |workspace, goal| {
            let solved = Solved::new(workspace, goal, options)?;
            let statement = solved.statement(workspace, input, options);
            Ok(solved.record(workspace, options).of(input, statement.as_ref()))
        });
        normalized.unwrap_or_else(|error| Normalized::refused(input, error))
    }

    /// Like [`Session::open_as_read`], but for work on a single reading. It fails if the normal
    /// form of the goal depends on how its text is read.
    pub(crate) fn open<T>(
        &mut self,
        input: &Input,
        answers: Answers,
        work: impl FnOnce(&mut Workspace, Goal, Recorded) -> Result<T>,
    ) -> Result<T> {
        self.open_as_read(input, answers, |workspace, read, recorded| {
            let (goal, _) = agreement::settled(workspace, read)?;
            work(workspace, goal, recorded)
        })
    }
}

impl Normalized {
    pub(crate) fn refused(input: &Input, error: Error) -> Self {
        Self { error: Some(error), ..Self::empty(input.id(), Status::Error) }.of(input, None)
    }

    /// Fills in the place of the goal, and its rewritten text.
    pub(crate) fn of(mut self, input: &Input, statement: Option<&StatementEdits>) -> Self {
        (self.changed, self.statement) = statement.and_then(|it| it.applied_to(input)).unzip();
        self.notes.extend(statement.and_then(StatementEdits::note));
        (self.file, self.line) = input.location(self.error.as_ref());
        self
    }

    fn empty(id: String, status: Status) -> Self {
        Self {
            id,
            file: String::new(),
            line: 0,
            status,
            input: None,
            normal: None,
            text: None,
            statement: None,
            changed: None,
            hyps: None,
            skipped_hyps: Vec::new(),
            notes: Vec::new(),
            assumed: Vec::new(),
            passes: Vec::new(),
            proof: None,
            why: None,
            error: None,
            format_version: proof::FORMAT_VERSION,
        }
    }
}

/// A goal and the outcomes of an engine for it. Its terms are valid until the next goal is opened.
pub(crate) struct Solved {
    pub goal: Goal,
    pub target: Outcome,
    pub lean: Option<LeanParts>,
}

/// The parts of the result that only a goal in Lean text has.
pub(crate) struct LeanParts {
    /// See [`Agreed::hides_types`].
    pub hides_types: bool,
    pub hyps: Vec<(String, Agreed)>,
    pub skipped: Vec<SkippedHypothesis>,
    pub notes: Vec<String>,
    pub assumed: Vec<String>,
    pub style: Style,
}

impl Solved {
    pub fn new(workspace: &mut Workspace, read: Elaborated, options: &Options) -> Result<Self> {
        let (target, lean) = match read.is_lean {
            true => lean_parts(workspace, &read, options)
                .map(|(target, parts)| (target, Some(parts)))?,
            false => (engine::run(workspace, &read.goal.hyps, read.goal.term, options)?, None),
        };
        let solved = Self { goal: read.goal, target, lean };
        if options.check {
            solved.outcomes().try_for_each(|outcome| check(workspace, &solved.goal, outcome))?;
        }
        Ok(solved)
    }

    /// The target's outcome, then those of the hypotheses.
    pub fn outcomes(&self) -> impl Iterator<Item = &Outcome> {
        let hyps = self.lean.iter().flat_map(|lean| &lean.hyps);
        std::iter::once(&self.target).chain(hyps.map(|(_, agreed)| &agreed.outcome))
    }

    /// The edits that the results make to the text of `input`. `None` if it is not Lean text.
    pub fn statement(
        &self,
        workspace: &mut Workspace,
        input: &Input,
        options: &Options,
    ) -> Option<StatementEdits> {
        let lean = self.lean.as_ref()?;
        let mut names = self.goal.hyps.iter().map(|hyp| &hyp.name).enumerate();
        let hyps = lean.hyps.iter().map(|(name, Agreed { outcome, hides_types })| {
            let hypothesis = names.find(|it| it.1 == name).map(|(index, _)| index);
            PartResult { hypothesis, outcome, hides_types: *hides_types }
        });
        let target =
            PartResult { hypothesis: None, outcome: &self.target, hides_types: lean.hides_types };
        let rests_on_guess = !lean.assumed.is_empty();
        Some(StatementEdits::new(
            workspace,
            input,
            &self.goal,
            hyps.chain([target]),
            options,
            rests_on_guess,
        ))
    }

    pub fn status(&self) -> Status {
        if self.outcomes().any(|outcome| outcome.hit_limit) { Status::Limit } else { Status::Ok }
    }

    /// Turns the result into plain data.
    pub fn record(&self, workspace: &mut Workspace, options: &Options) -> Normalized {
        let proof = options.proof.then(|| save(workspace, &self.goal, &self.target));
        let hides_types = self.lean.as_ref().is_some_and(|lean| lean.hides_types);
        let why = reasons(workspace, &self.goal, &self.target, hides_types, options);
        let show = |&term: &_| exchange::show(&workspace.terms, term);
        let record = Normalized {
            input: Some(show(&self.target.input)),
            normal: Some(show(&self.target.normal)),
            passes: self.target.passes.iter().filter(|_| options.trace).map(show).collect(),
            proof,
            why,
            ..Normalized::empty(self.goal.id.clone(), self.status())
        };
        let Some(lean) = &self.lean else { return record };
        let text = Some(self.text(workspace, &self.target, lean.hides_types));
        let hyps =
            lean.hyps.iter().map(|(name, Agreed { outcome, hides_types })| NormalizedHypothesis {
                name: name.clone(),
                input: exchange::show(&workspace.terms, outcome.input),
                normal: exchange::show(&workspace.terms, outcome.normal),
                text: self.text(workspace, outcome, *hides_types),
                proof: options.proof.then(|| save(workspace, &self.goal, outcome)),
                why: reasons(workspace, &self.goal, outcome, *hides_types, options),
            });
        let skipped_hyps = lean.skipped.clone();
        let notes = lean.notes.clone();
        let assumed = lean.assumed.clone();
        Normalized { text, hyps: Some(hyps.collect()), skipped_hyps, notes, assumed, ..record }
    }

    /// The normal form of one of its parts, in Lean's notation.
    pub fn text(&self, workspace: &Workspace, outcome: &Outcome, hides_types: bool) -> String {
        let mut printer = Printer::new(&workspace.terms, &workspace.theory.signatures);
        if let Some(lean) = &self.lean {
            printer = printer.in_place_of(outcome.input, &lean.style);
        }
        if hides_types { printer.plain() } else { printer }.show(outcome.normal)
    }
}

/// Why each cast of a result remains, if the options ask for that. The reasons depend on the types
/// of the casts, so there are none for a result that `hides_types`.
pub(crate) fn reasons(
    workspace: &mut Workspace,
    goal: &Goal,
    outcome: &Outcome,
    hides_types: bool,
    options: &Options,
) -> Option<Vec<StuckCast>> {
    let is_known = !hides_types || workspace.terms.casts(outcome.normal) == 0;
    let explain = |workspace: &mut _| stuck::explain(workspace, &goal.hyps, outcome.normal);
    (options.why && is_known).then(|| options.engine.with_its_lemmas(workspace, explain))
}

fn lean_parts(
    workspace: &mut Workspace,
    read: &Elaborated,
    options: &Options,
) -> Result<(Outcome, LeanParts)> {
    let mut agreement = Agreement::new(workspace, read, options);
    let Agreed { outcome, hides_types } = agreement.target(workspace, read)?;
    let mut hyps = Vec::new();
    let mut skipped = read.unread.clone();
    for (index, hyp) in read.goal.hyps.iter().enumerate() {
        match agreement.hypothesis(workspace, index) {
            Ok(agreed) => hyps.push((hyp.name.clone(), agreed)),
            Err(error) => skipped.push((hyp.name.clone(), error)),
        }
    }
    let skipped =
        skipped.into_iter().map(|(name, error)| SkippedHypothesis { name, error }).collect();
    let notes = read.notes.clone();
    let assumed = read.assumed.clone();
    let style = read.style.clone();
    Ok((outcome, LeanParts { hides_types, hyps, skipped, notes, assumed, style }))
}

fn save(workspace: &mut Workspace, goal: &Goal, outcome: &Outcome) -> Vec<Step> {
    proof::save(&mut workspace.terms, &workspace.theory, goal, outcome.input, &outcome.proof)
}

/// Checks the proof in its saved form, so that the code that saves it is checked too.
fn check(workspace: &mut Workspace, goal: &Goal, outcome: &Outcome) -> Result<()> {
    let steps = save(workspace, goal, outcome);
    let end = exchange::show(&workspace.terms, outcome.normal);
    let verdict = workspace.checker(goal).proof(outcome.input, &steps, &end);
    verdict.map(drop).map_err(|error| error.within("the proof failed its check"))
}
