//! `uncast dedupe`.

use std::path::PathBuf;

use clap::Args;
use serde::Serialize;

use super::args::{EngineName, Format, RunArgs};
use super::input::InputArgs;
use super::limits::LimitArgs;
use super::rules::RuleArgs;
use super::write_back::WriteBack;
use super::{Ending, output};
use crate::analysis::dedupe::{self, Groups};
use crate::error::{self, Error};
use crate::input::{Change, Input};
use crate::session::{Answers, Session};

/// Group the goals that are the same modulo casts and the names of variables
#[derive(Args)]
#[command(after_help = "\
Examples:
  uncast dedupe Theorems.lean
  uncast dedupe states.jsonl --field state_before --output distinct.jsonl
  uncast dedupe --format json goals.sexp")]
pub(super) struct Dedupe {
    /// Write the input to PATH with one goal of each group: a file, `-`, or a folder
    /// that gets a file for each input
    #[arg(short, long, value_name = "PATH", conflicts_with_all = ["expression", "shard"])]
    output: Option<PathBuf>,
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

#[derive(Default, Serialize)]
struct Record<'a> {
    id: &'a str,
    file: String,
    line: usize,
    status: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    group: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    duplicate_of: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    fingerprint: Option<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    notes: Vec<String>,
    #[serde(serialize_with = "error::as_message", skip_serializing_if = "Option::is_none")]
    error: Option<Error>,
}

impl Dedupe {
    pub fn writes_files(&self) -> bool {
        self.output.as_deref().is_some_and(|path| path != "-")
    }

    pub fn run(mut self) -> Ending {
        let rules = self.rules.load()?;
        let copy = self.output.as_deref().map(|path| WriteBack::new(&mut self.input, path));
        let mut copy = copy.transpose()?;
        let options = self.limits.options(self.engine);
        let reports = self.output.is_none() || self.writes_files();
        let work = |session: &mut Session, input: Input| {
            let mut notes = Vec::new();
            let found = session.open_as_read(&input, Answers::Skip, |workspace, read, _| {
                notes = read.doubts();
                dedupe::fingerprint(workspace, &input, read, &options)
            });
            (input, found, notes)
        };
        let (mut groups, mut refused) = (Groups::default(), 0);
        let totals =
            self.run.batch(self.input.stream(&rules)?, work, |(input, found, notes), out| {
                let (id, (file, line)) = (&input.id(), input.location(found.as_ref().err()));
                let mut record = Record {
                    id,
                    file,
                    line,
                    status: "error",
                    notes,
                    error: found.clone().err(),
                    ..Record::default()
                };
                if let Ok(fingerprint) = found {
                    let (group, duplicate_of) = groups.add(id, fingerprint);
                    let (group, fingerprint) = (Some(group), Some(fingerprint.to_string()));
                    record = Record { status: "ok", group, duplicate_of, fingerprint, ..record };
                }
                if let Some(copy) = &mut copy {
                    copy.note(
                        &input,
                        record.duplicate_of.map_or(Change::Keep, |_| Change::Remove),
                    )?;
                }
                refused += usize::from(found.is_err());
                match &record.error {
                    _ if reports && self.format == Format::Json => {
                        out.write(&output::json_line(&record))
                    }
                    Some(error) => out.complain(input.complaint(error)),
                    None if reports && record.duplicate_of.is_some() => {
                        let mut notes = record.notes.iter();
                        notes.try_for_each(|note| out.write(&format!("-- note: {id}: {note}\n")))
                    }
                    None => Ok(()),
                }
            })?;
        if reports && self.format == Format::Text {
            let line = |ids: &[Box<str>]| format!("{} = {}\n", ids[0], ids[1..].join(", "));
            output::print(&groups.repeated().map(line).collect::<String>())?;
        }
        let stayed = copy.map_or(Ok(0), WriteBack::finish)?;
        let (distinct, several) = (groups.count(), output::count(groups.repeated().len(), "group"));
        let repeats = output::count(totals.goals - distinct - refused, "duplicate");
        let mut details = format!("{distinct} distinct, {repeats} in {several}, {refused} refused");
        if stayed > 0 {
            details += &format!("; {stayed} kept since the rest of the file may use them");
        }
        self.run.summarize(&totals, details);
        Ok(refused == 0)
    }
}
