//! `uncast dedupe`.

use std::collections::HashMap;
use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use clap::Args;
use serde::Serialize;

use super::args::{EngineName, Format, RunArgs};
use super::files::name_of;
use super::input::InputArgs;
use super::limits::LimitArgs;
use super::rules::RuleArgs;
use super::{Ending, Failure, output};
use crate::analysis::dedupe::{self, Groups};
use crate::error::Error;
use crate::input::Cuts;
use crate::input::{self, Input};
use crate::session::{Answers, Session};

/// Group the goals that are the same modulo casts and the names of variables
#[derive(Args)]
#[command(after_help = "\
Examples:
  uncast dedupe Theorems.lean
  uncast dedupe states.jsonl --field state_before --output distinct.jsonl
  uncast dedupe --format json goals.sexp")]
pub(super) struct Dedupe {
    /// Write the input to PATH with one goal of each group: a file, `-`, or an existing folder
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
    status: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    group: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    duplicate_of: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    fingerprint: Option<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    notes: Vec<String>,
    #[serde(flatten)]
    error: Option<&'a Error>,
}

impl Dedupe {
    pub fn writes_files(&self) -> bool {
        self.output.as_deref().is_some_and(|path| path != "-")
    }

    pub fn run(mut self) -> Ending {
        let rules = self.rules.load()?;
        let targets = self.targets()?;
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
        let mut cuts = HashMap::<Arc<str>, Cuts>::new();
        let totals =
            self.run.batch(self.input.stream(&rules)?, work, |(input, found, notes), out| {
                let id = &input.id();
                let mut record = Record {
                    id,
                    status: "error",
                    notes,
                    error: found.as_ref().err(),
                    ..Record::default()
                };
                if let Ok(fingerprint) = found {
                    let (group, duplicate_of) = groups.add(id, fingerprint);
                    let (group, fingerprint) = (Some(group), Some(fingerprint.to_string()));
                    record = Record { status: "ok", group, duplicate_of, fingerprint, ..record };
                }
                if self.output.is_some() {
                    let cuts = cuts.entry(input.place.file.clone()).or_default();
                    cuts.note(input.extent(), record.duplicate_of.is_some());
                }
                refused += usize::from(found.is_err());
                match record.error {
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
        let stayed = self.write(&targets, cuts)?;
        let (distinct, several) = (groups.count(), output::count(groups.repeated().len(), "group"));
        let repeats = output::count(totals.goals - distinct - refused, "duplicate");
        let mut details = format!("{distinct} distinct, {repeats} in {several}, {refused} refused");
        if stayed > 0 {
            details += &format!("; {stayed} kept since the rest of the file may use them");
        }
        self.run.summarize(&totals, details);
        Ok(refused == 0)
    }

    /// Where each input is to be written. Those that cannot be read twice are read now.
    fn targets(&mut self) -> Result<Vec<PathBuf>, Failure> {
        let Some(output) = &self.output else { return Ok(Vec::new()) };
        self.input.hold_pipes()?;
        let unusable = |message: String| Err(Failure::Unusable(message));
        let files = &self.input.files;
        let mut targets = Vec::new();
        for (index, path) in files.iter().enumerate() {
            let target = match path.file_name() {
                Some(name) if output.is_dir() && path != "-" => output.join(name),
                _ => output.clone(),
            };
            let (name, shown) = (name_of(path), target.display());
            if files[..index].contains(path) {
                return unusable(format!("{name} is named twice"));
            } else if targets.contains(&target) && !can_join(&files[0], path, output) {
                return unusable(format!(
                    "{name} cannot share {shown} with another input; give `--output` a folder, and the inputs distinct names"
                ));
            }
            targets.push(target);
        }
        self.input.spare(&targets)?;
        Ok(targets)
    }

    /// Copies the inputs without their duplicates, and gives the number that had to stay.
    fn write(
        &self,
        targets: &[PathBuf],
        mut cuts: HashMap<Arc<str>, Cuts>,
    ) -> Result<usize, Failure> {
        let mut stayed = 0;
        for (index, (path, target)) in self.input.files.iter().zip(targets).enumerate() {
            let (input, goes_on) =
                (input::utf8(self.input.open(path)?), index > 0 && targets[index - 1] == *target);
            let cuts = cuts.remove(name_of(path).as_str()).unwrap_or_default();
            let copy = |out: &mut dyn Write| {
                let mut out = BufWriter::new(out);
                // The input before may lack its last line ending.
                out.write_all(if goes_on { b"\n" } else { b"" })?;
                cuts.copy(input, &mut out).and_then(|stayed| out.flush().map(|()| stayed))
            };
            stayed += if target == "-" {
                copy(&mut io::stdout().lock())?
            } else {
                let file = File::options()
                    .create(true)
                    .write(true)
                    .append(goes_on)
                    .truncate(!goes_on)
                    .open(target);
                file.and_then(|mut file| copy(&mut file)).map_err(|error| {
                    Failure::Unusable(format!("cannot write {}: {error}", target.display()))
                })?
            };
        }
        Ok(stayed)
    }
}

/// Whether two inputs make one file of their format when they are written one after the other.
fn can_join(first: &Path, other: &Path, output: &Path) -> bool {
    !output.is_dir()
        && first.extension() == other.extension()
        && first.extension() != Some("lean".as_ref())
}
