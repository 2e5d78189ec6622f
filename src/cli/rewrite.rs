//! The work that `normalize` and `push` share: they compute a result for each goal, and then print
//! it, write it back into the input, or show it as a diff.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Arc;

use clap::{ArgGroup, Args};

use super::Ending;
use super::args::Format;
use super::diff::Diff;
use super::output::{self, Output};
use super::solve::SolveArgs;
use super::stream::Task;
use super::write_back::WriteBack;
use crate::engine::Options;
use crate::input::{Change, Dependent, Input, InputItem, Rules};
use crate::report::listing;
use crate::session::Session;
use crate::session::normalized::{Normalized, Solved, Status};
use crate::session::statement::{LeftAlone, Policy, term_change};

#[derive(Args)]
#[command(group(ArgGroup::new("writing").args(["output", "diff"])))]
pub(super) struct RewriteArgs {
    /// Write the input to PATH with its statements rewritten, and everything else as it was
    ///
    /// PATH is a file, `-` for standard output, or a folder that gets one file for each
    /// input. End the name of a new folder with `/`. A file is compressed if its name ends
    /// in .gz or .zst. The results themselves are then printed only if you also pass
    /// --format json, --proof, --why or --trace.
    #[arg(short, long, value_name = "PATH", conflicts_with = "expression", verbatim_doc_comment)]
    output: Option<PathBuf>,
    /// Show what --output would change, and write nothing
    #[arg(long, conflicts_with_all = ["format", "proof"])]
    diff: bool,
    /// Also write the results that rest on a guess, such as the type of a printed `↑a < ↑b`
    #[arg(long, requires = "writing")]
    write_assumed: bool,
    /// Also rewrite the statements that have a proof or an attribute, or that later text names
    #[arg(long, requires = "writing")]
    break_proofs: bool,
    #[command(flatten)]
    pub solve: SolveArgs,
}

/// What a worker hands over for one goal.
struct GoalOutput {
    /// The text to print, which may be empty. For a refused goal in text output, the error message.
    text: String,
    status: Status,
    casts_before: usize,
    casts_after: usize,
    /// The goal and what becomes of it, if the input is written back.
    change: Option<(Input, Result<Change, LeftAlone>)>,
}

/// The counts for the closing summary.
#[derive(Default)]
struct RewriteCounts {
    limited: usize,
    refused: usize,
    casts_before: usize,
    casts_after: usize,
    changed: usize,
    /// The number of statements that were left alone, for each reason.
    left_alone: BTreeMap<String, usize>,
    /// Whether `--break-proofs` would have changed more.
    has_dependents: bool,
}

/// How the summary gives the reason that statements were left alone.
fn reason(left_alone: &LeftAlone) -> String {
    match left_alone {
        LeftAlone::Needed(Dependent::OwnProof) => "for having a proof".into(),
        LeftAlone::Needed(Dependent::ProofInField(name)) => {
            format!("for a proof in the field `{name:.40}`")
        }
        LeftAlone::Needed(Dependent::Attribute) => "for having an attribute".into(),
        LeftAlone::Needed(Dependent::Declaration) => "for being named later".into(),
        LeftAlone::Suspect(_) => "for a warning of audit".into(),
        LeftAlone::Assumed => "for resting on a guess (see --write-assumed)".into(),
        LeftAlone::Unwritable(_) => "for lack of a safe edit".into(),
    }
}

impl RewriteCounts {
    fn add(&mut self, goal: &GoalOutput) {
        let GoalOutput { status, casts_before, casts_after, change, .. } = goal;
        self.limited += usize::from(*status == Status::Limit);
        self.refused += usize::from(*status == Status::Error);
        self.casts_before += casts_before;
        self.casts_after += casts_after;
        match change.as_ref().map(|(_, change)| change) {
            None | Some(Ok(Change::Keep)) => {}
            Some(Ok(_)) => self.changed += 1,
            Some(Err(left_alone)) => {
                *self.left_alone.entry(reason(left_alone)).or_default() += 1;
                self.has_dependents |= matches!(left_alone, LeftAlone::Needed(_));
            }
        }
    }

    fn details(&self, goals: usize, writes: bool) -> String {
        let Self { limited, refused, casts_before, casts_after, .. } = *self;
        let done = goals - limited - refused;
        let mut text = format!("{done} ok, {limited} at a limit, {refused} refused; ");
        if !writes {
            return text + &format!("casts {casts_before} → {casts_after}");
        }
        text += &format!("{} changed", self.changed);
        for (reason, count) in &self.left_alone {
            text += &format!(", {count} left alone {reason}");
        }
        text + if self.has_dependents { "; see --break-proofs" } else { "" }
    }
}

impl RewriteArgs {
    pub fn writes_files(&self) -> bool {
        self.output.as_deref().is_some_and(|path| path != "-")
    }

    fn writes(&self) -> bool {
        self.output.is_some() || self.diff
    }

    /// Whether the results are printed. When a file is written, they are printed only if they say
    /// more than that file does.
    fn prints(&self, options: &Options) -> bool {
        let says_more = options.proof || options.why || options.trace;
        !self.writes() || self.writes_files() && (self.solve.format == Format::Json || says_more)
    }

    pub fn run(&mut self, rules: &Rules, options: Options) -> Ending {
        let options = Options { proof: self.solve.proof, check: self.solve.check, ..options };
        let write_back =
            self.output.as_deref().map(|path| WriteBack::new(&mut self.solve.input, path));
        let mut write_back = write_back.transpose()?;
        if self.diff {
            self.solve.input.buffer_pipes()?;
        }
        let SolveArgs { input, run, format, .. } = &self.solve;
        let mut diff = self.diff.then(|| Diff::new(input)).transpose()?;
        let used = match &write_back {
            Some(write_back) => write_back.used.clone(),
            None if self.diff => input.used_theorems()?.into(),
            None => Arc::default(),
        };
        let policy = Policy {
            trusts_guesses: self.write_assumed,
            breaks_proofs: self.break_proofs,
            used: &used,
        };
        let mut counts = RewriteCounts::default();
        let tasks = input.tasks(rules, write_back.is_some())?;
        let is_json = self.prints(&options) && *format == Format::Json;
        let work = |session: &mut Session, task| match task {
            Task::Solve(input) => Ok(self.answer(session, input, &options, &policy, is_json)),
            Task::Omit(item) => Err(Box::new(item)),
        };
        let consume = |output: Result<GoalOutput, Box<InputItem>>, out: &mut Output| {
            let output = match output {
                Ok(output) => output,
                Err(omitted) => return write_back.iter_mut().try_for_each(|it| it.omit(&omitted)),
            };
            counts.add(&output);
            if let Some((input, change)) = output.change {
                if let Some(note) = change.as_ref().err().and_then(LeftAlone::note) {
                    let name = input.name().map_or(String::new(), |name| format!("{name}: "));
                    out.warn(format_args!("{name}{}: {note}", input.place))?;
                }
                let change = change.unwrap_or(Change::Keep);
                match (&mut write_back, &mut diff) {
                    (Some(write_back), _) => write_back.add_change(&input, change)?,
                    (_, Some(diff)) => out.write(&diff.add_change(&input, change)?)?,
                    _ => {}
                }
            }
            match output.status {
                Status::Error if !is_json => out.complain(output.text),
                _ => out.write(&output.text),
            }
        };
        let totals = run.batch(tasks, work, consume)?;
        input.check_goal_was_found(totals.goals)?;
        let is_whole = write_back.map(WriteBack::finish).transpose()?.is_none_or(|it| it.is_whole);
        if let Some(mut diff) = diff {
            output::print(&diff.finish()?)?;
        }
        run.summarize(&totals, counts.details(totals.goals, self.writes()));
        Ok(counts.refused == 0 && is_whole)
    }

    /// Normalizes one goal. This runs on a worker's thread.
    fn answer(
        &self,
        session: &mut Session,
        input: Input,
        options: &Options,
        policy: &Policy,
        is_json: bool,
    ) -> GoalOutput {
        let answer = session.open_naming(&input, options.extra_names(), |workspace, goal| {
            let solved = Solved::new(workspace, goal, options)?;
            let needs_statement = is_json || self.writes();
            let statement =
                needs_statement.then(|| solved.statement(workspace, &input, options)).flatten();
            let text = match self.prints(options) {
                true if is_json => output::json_line(
                    &solved.record(workspace, options).of(&input, statement.as_ref()),
                ),
                true => listing::solved(workspace, &solved, options, input.is_bare()),
                false => String::new(),
            };
            let casts_before = solved.outcomes().map(|it| workspace.terms.casts(it.input)).sum();
            let casts_after = solved.outcomes().map(|it| workspace.terms.casts(it.normal)).sum();
            let change = self.writes().then(|| match statement {
                Some(statement) => statement.change(&input, policy),
                None => Ok(term_change(workspace, &solved.target)),
            });
            let output = GoalOutput {
                text,
                status: solved.status(),
                casts_before,
                casts_after,
                change: None,
            };
            Ok((output, change))
        });
        let (output, change) = answer.unwrap_or_else(|error| {
            let text = match is_json {
                true => output::json_line(&Normalized::refused(&input, error)),
                false => input.complaint(&error),
            };
            let output = GoalOutput {
                text,
                status: Status::Error,
                casts_before: 0,
                casts_after: 0,
                change: None,
            };
            (output, self.writes().then_some(Ok(Change::Keep)))
        });
        GoalOutput { change: change.map(|change| (input, change)), ..output }
    }
}
