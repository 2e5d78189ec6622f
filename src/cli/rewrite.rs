//! What `normalize` and `push` share: a result for each goal, and the input written back with them.

use std::collections::BTreeMap;
use std::io;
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
use crate::engine::{Options, Outcome};
use crate::input::{Change, Dependent, Input, InputItem, Rules};
use crate::report::listing;
use crate::session::Session;
use crate::session::normalized::{Normalized, Solved, Status};
use crate::session::statement::{Held, Policy, term_change};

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

/// One goal's part of the output, and of the summary.
struct Answer {
    /// Its record or its listing, if that is printed; or its error.
    text: String,
    status: Status,
    casts: [usize; 2],
    /// The goal and what becomes of it, if the input is written back.
    change: Option<(Input, Result<Change, Held>)>,
}

/// The goals so far, by what became of them.
#[derive(Default)]
struct Tally {
    limited: usize,
    refused: usize,
    casts: [usize; 2],
    changed: usize,
    /// The number of statements that were left alone, for each reason.
    held: BTreeMap<String, usize>,
    /// Whether `--break-proofs` would have changed more.
    has_dependents: bool,
}

/// How the summary gives the reason that statements were left alone.
fn reason(held: &Held) -> String {
    match held {
        Held::Needed(Dependent::OwnProof) => "for having a proof".into(),
        Held::Needed(Dependent::ProofInField(name)) => {
            format!("for a proof in the field `{name:.40}`")
        }
        Held::Needed(Dependent::Attribute) => "for having an attribute".into(),
        Held::Needed(Dependent::Declaration) => "for being named later".into(),
        Held::Suspect(_) => "for a warning of audit".into(),
        Held::Assumed => "for resting on a guess (see --write-assumed)".into(),
        Held::Unwritable(_) => "since no edit fits (see the notes of --format json)".into(),
    }
}

impl Tally {
    fn add(&mut self, Answer { status, casts, change, .. }: &Answer) {
        self.limited += usize::from(*status == Status::Limit);
        self.refused += usize::from(*status == Status::Error);
        self.casts = [0, 1].map(|side| self.casts[side] + casts[side]);
        match change.as_ref().map(|(_, change)| change) {
            None | Some(Ok(Change::Keep)) => {}
            Some(Ok(_)) => self.changed += 1,
            Some(Err(held)) => {
                *self.held.entry(reason(held)).or_default() += 1;
                self.has_dependents |= matches!(held, Held::Needed(_));
            }
        }
    }

    fn details(&self, goals: usize, writes: bool) -> String {
        let Self { limited, refused, casts: [before, after], .. } = *self;
        let done = goals - limited - refused;
        let mut text = format!("{done} ok, {limited} at a limit, {refused} refused; ");
        if !writes {
            return text + &format!("casts {before} → {after}");
        }
        text += &format!("{} changed", self.changed);
        for (reason, count) in &self.held {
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

    /// Whether each result is printed. Beside a file, only those are that say more than it does.
    fn prints(&self, options: &Options) -> bool {
        let says_more = options.proof || options.why || options.trace;
        !self.writes() || self.writes_files() && (self.solve.format == Format::Json || says_more)
    }

    pub fn run(&mut self, rules: &Rules, options: Options) -> Ending {
        let options = Options { proof: self.solve.proof, check: self.solve.check, ..options };
        let copy = self.output.as_deref().map(|path| WriteBack::new(&mut self.solve.input, path));
        let mut copy = copy.transpose()?;
        if self.diff {
            self.solve.input.hold_pipes()?;
        }
        let SolveArgs { input, run, format, .. } = &self.solve;
        let mut diff = self.diff.then(|| Diff::new(input)).transpose()?;
        let used = match &copy {
            Some(copy) => copy.used.clone(),
            None if self.diff => input.used_theorems()?.into(),
            None => Arc::default(),
        };
        let policy = Policy {
            trusts_guesses: self.write_assumed,
            breaks_proofs: self.break_proofs,
            used: &used,
        };
        let (mut tally, tasks) = (Tally::default(), input.tasks(rules, copy.is_some())?);
        let is_json = self.prints(&options) && *format == Format::Json;
        let work = |session: &mut Session, task| match task {
            Task::Solve(input) => Ok(self.answer(session, input, &options, &policy, is_json)),
            Task::Omit(item) => Err(Box::new(item)),
        };
        let consume = |answer: Result<Answer, Box<InputItem>>,
                       out: &mut Output|
         -> io::Result<()> {
            let answer = match answer {
                Ok(answer) => answer,
                Err(omitted) => return copy.iter_mut().try_for_each(|copy| copy.omit(&omitted)),
            };
            tally.add(&answer);
            if let Some((input, change)) = answer.change {
                if let Err(held @ Held::Suspect(_)) = &change {
                    let name = input.name().map_or(String::new(), |name| format!("{name}: "));
                    out.warn(format_args!(
                        "{name}{}: {}",
                        input.place,
                        held.note().unwrap_or_default()
                    ))?;
                }
                let change = change.unwrap_or(Change::Keep);
                match (&mut copy, &mut diff) {
                    (Some(copy), _) => copy.note(&input, change)?,
                    (_, Some(diff)) => out.write(&diff.note(&input, change)?)?,
                    _ => {}
                }
            }
            match answer.status {
                Status::Error if !is_json => out.complain(answer.text),
                _ => out.write(&answer.text),
            }
        };
        let totals = run.batch(tasks, work, consume)?;
        let is_whole = copy.map(WriteBack::finish).transpose()?.is_none_or(|it| it.is_whole);
        if let Some(mut diff) = diff {
            output::print(&diff.finish()?)?;
        }
        run.summarize(&totals, tally.details(totals.goals, self.writes()));
        Ok(tally.refused == 0 && is_whole)
    }

    fn answer(
        &self,
        session: &mut Session,
        input: Input,
        options: &Options,
        policy: &Policy,
        is_json: bool,
    ) -> Answer {
        let answer = session.open_naming(&input, options.extra_names(), |workspace, goal| {
            let solved = Solved::new(workspace, goal, options)?;
            let is_wanted = is_json || self.writes();
            let statement =
                is_wanted.then(|| solved.statement(workspace, &input, options)).flatten();
            let text = match self.prints(options) {
                true if is_json => output::json_line(
                    &solved.record(workspace, options).of(&input, statement.as_ref()),
                ),
                true => listing::solved(workspace, &solved, options, input.is_bare()),
                false => String::new(),
            };
            let count = |term| workspace.terms.casts(term);
            let add = |sum: [usize; 2], part: &Outcome| {
                [sum[0] + count(part.input), sum[1] + count(part.normal)]
            };
            let casts = solved.outcomes().fold([0, 0], add);
            let change = self.writes().then(|| match statement {
                Some(statement) => statement.change(&input, policy),
                None => Ok(term_change(workspace, &solved.target)),
            });
            Ok((text, solved.status(), casts, change))
        });
        let (text, status, casts, change) = answer.unwrap_or_else(|error| {
            let text = match is_json {
                true => output::json_line(&Normalized::refused(&input, error)),
                false => input.complaint(&error),
            };
            (text, Status::Error, [0, 0], self.writes().then_some(Ok(Change::Keep)))
        });
        Answer { text, status, casts, change: change.map(|change| (input, change)) }
    }
}
