//! `uncast dedupe`: workers hash the goals, and the hashes are then grouped in input order, so the
//! first goal of a group is the same on any number of threads. The hash is in
//! [`crate::analysis::dedupe`].

use std::path::PathBuf;

use clap::Args;
use serde::Serialize;

use super::args::{EngineName, Format, RunArgs};
use super::input::InputArgs;
use super::limits::LimitArgs;
use super::rules::RuleArgs;
use super::stream::Task;
use super::write_back::WriteBack;
use super::{Ending, Failure, output};
use crate::analysis::dedupe::{self, Fingerprint, Groups};
use crate::error::{self, Error};
use crate::input::{Change, Input, Rules};
use crate::lean::ASSUMED;
use crate::session::normalized::Status;
use crate::session::{Answers, Session};

/// Find the goals that are the same up to casts and names
#[derive(Args)]
#[command(after_help = "\
Examples:
  uncast dedupe Theorems.lean
  uncast dedupe states.jsonl --field state_before --output distinct.jsonl
  uncast dedupe train.jsonl --against minif2f.jsonl --field formal_statement -o clean.jsonl
  uncast dedupe --format json goals.sexp")]
pub(super) struct Dedupe {
    /// Write the input without the duplicates to PATH: a file, `-`, or a folder
    #[arg(short, long, value_name = "PATH", conflicts_with = "expression")]
    output: Option<PathBuf>,
    /// Look only for the goals that also occur in this benchmark, a file or a folder (repeatable)
    #[arg(long, value_name = "FILE")]
    against: Vec<PathBuf>,
    /// The field of the benchmark's rows that holds the Lean text [default: as --field]
    #[arg(long, value_name = "NAME", requires = "against")]
    against_field: Option<String>,
    /// The procedure that normalizes
    #[arg(long, value_enum, default_value_t = EngineName::Egraph)]
    engine: EngineName,
    /// The form of the report
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    rules: RuleArgs,
    #[command(flatten)]
    run: RunArgs,
    #[command(flatten)]
    limits: LimitArgs,
}

/// The answer for one goal. It serializes to the command's JSON.
#[derive(Serialize)]
struct DedupeResult {
    id: String,
    file: String,
    line: usize,
    status: Status,
    #[serde(skip_serializing_if = "Option::is_none")]
    group: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    duplicate_of: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    duplicate_file: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    duplicate_line: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    fingerprint: Option<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    notes: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    assumed: Vec<String>,
    #[serde(serialize_with = "error::as_message", skip_serializing_if = "Option::is_none")]
    error: Option<Error>,
}

/// A goal, with its fingerprint and the guesses about its text.
struct Hashed {
    input: Input,
    fingerprint: Result<Fingerprint, Error>,
    assumed: Vec<String>,
}

impl Hashed {
    /// Adds the goal to its group, and returns its result. With `only_known`, the goal may join a
    /// group but does not start a new one.
    fn record(&mut self, groups: &mut Groups, only_known: bool) -> DedupeResult {
        let id = self.input.id();
        let error = self.fingerprint.clone().err();
        let (file, line) = self.input.location(error.as_ref());
        let fingerprint = self.fingerprint.clone().ok();
        let joins = fingerprint.filter(|&it| !only_known || groups.has(it));
        let (group, first) = joins.map(|it| groups.add(&id, &self.input.place, it)).unzip();
        let first = first.flatten();
        DedupeResult {
            status: if error.is_some() { Status::Error } else { Status::Ok },
            duplicate_of: first.map(|first| first.id.to_string()),
            duplicate_file: first.map(|first| first.place.file.to_string()),
            duplicate_line: first.map(|first| first.place.line),
            fingerprint: fingerprint.map(|it| it.to_string()),
            notes: self.assumed.iter().map(|guess| format!("{ASSUMED}{guess}")).collect(),
            assumed: std::mem::take(&mut self.assumed),
            id,
            file,
            line,
            group,
            error,
        }
    }
}

impl Dedupe {
    pub fn writes_files(&self) -> bool {
        self.output.as_deref().is_some_and(|path| path != "-")
    }

    pub fn run(mut self) -> Ending {
        let rules = self.rules.load()?;
        let mut groups = Groups::default();
        let is_against = !self.against.is_empty();
        let is_whole = !is_against || self.read_benchmark(&rules, &mut groups)?;
        let write_back = self.output.as_deref().map(|path| WriteBack::new(&mut self.input, path));
        let mut write_back = write_back.transpose()?;
        // With `-o -`, standard output carries the corpus and nothing else.
        let reports = self.output.is_none() || self.writes_files();
        let mut refused = 0;
        let mut repeats = 0;
        let work = |session: &mut Session, task| match task {
            Task::Solve(input) => Ok(self.hash(session, input)),
            Task::Omit(item) => Err(Box::new(item)),
        };
        let tasks = self.input.tasks(&rules, write_back.is_some())?;
        let totals = self.run.batch(tasks, work, |hashed, out| {
            let mut hashed = match hashed {
                Ok(hashed) => hashed,
                Err(omitted) => return write_back.iter_mut().try_for_each(|it| it.omit(&omitted)),
            };
            let record = hashed.record(&mut groups, is_against);
            let is_repeat = record.duplicate_of.is_some();
            if let Some(write_back) = &mut write_back {
                let change = if is_repeat { Change::Remove } else { Change::Keep };
                write_back.add_change(&hashed.input, change)?;
            }
            refused += usize::from(record.error.is_some());
            repeats += usize::from(is_repeat);
            match &record.error {
                _ if reports && self.format == Format::Json => {
                    out.write(&output::json_line(&record))
                }
                Some(error) => out.complain(hashed.input.complaint(error)),
                None if reports && is_repeat => {
                    let line = |note| format!("-- note: {}: {note}\n", record.id);
                    out.write(&record.notes.iter().map(line).collect::<String>())
                }
                None => Ok(()),
            }
        })?;
        if reports && self.format == Format::Text {
            let line = |ids: &[Box<str>]| format!("{} = {}\n", ids[0], ids[1..].join(", "));
            output::print(&groups.repeated().map(line).collect::<String>())?;
        }
        let written = write_back.map(WriteBack::finish).transpose()?;
        let stayed = written.as_ref().map_or(0, |written| written.stayed);
        let others = totals.goals - repeats - refused;
        let mut details = if is_against {
            format!("{repeats} in the benchmark, {others} not, {refused} refused")
        } else {
            let duplicates = output::count(repeats, "duplicate");
            let groups = output::count(groups.repeated().len(), "group");
            format!("{others} distinct, {duplicates} in {groups}, {refused} refused")
        };
        if stayed > 0 {
            details += &format!("; {stayed} kept since the rest of the file may use them");
        }
        self.run.summarize(&totals, details);
        Ok(refused == 0 && is_whole && written.is_none_or(|written| written.is_whole))
    }

    fn hash(&self, session: &mut Session, input: Input) -> Hashed {
        let options = self.limits.options(self.engine);
        let mut assumed = Vec::new();
        let fingerprint = session.open_as_read(&input, Answers::Skip, |workspace, read, _| {
            assumed = read.assumed.clone();
            dedupe::fingerprint(workspace, &input, read, &options)
        });
        Hashed { input, fingerprint, assumed }
    }

    /// Starts a group for each goal of `--against`. Returns false if some of those goals were
    /// refused.
    fn read_benchmark(&self, rules: &Rules, groups: &mut Groups) -> Result<bool, Failure> {
        let stream =
            self.input.with_files(&self.against, self.against_field.as_ref())?.stream(rules)?;
        let work = |session: &mut Session, input| self.hash(session, input);
        let mut is_whole = true;
        let read = self.run.batch(stream, work, |Hashed { input, fingerprint, .. }, out| {
            is_whole &= fingerprint.is_ok();
            match fingerprint {
                Ok(it) if !groups.has(it) => _ = groups.add(&input.id(), &input.place, it),
                Ok(_) => {}
                Err(error) => out.complain(input.complaint(&error))?,
            }
            Ok(())
        });
        match read {
            Ok(_) if groups.is_empty() => {
                Err(Failure::Unusable("`--against` has no goal that can be read".into()))
            }
            Err(Failure::Unusable(message)) if message.contains("field") => Err(Failure::Unusable(
                format!("{message}\n`--against-field` names the field of the benchmark alone"),
            )),
            Ok(totals) if totals.wholly_opaque.count > 0 => {
                let goals = output::count(totals.wholly_opaque.count, "goal");
                output::warn(format_args!(
                    "the benchmark has {goals} not understood at all; such a goal matches only the same text"
                ));
                Ok(is_whole)
            }
            read => read.map(|_| is_whole),
        }
    }
}
