//! `uncast check`: pairs each goal with its saved result, and runs the checker on the pair.

use std::path::PathBuf;

use clap::Args;
use serde::Serialize;

use super::Ending;
use super::args::{Format, RunArgs};
use super::files::name_of;
use super::input::InputArgs;
use super::output::{self, Output};
use super::rules::RuleArgs;
use crate::error::{self, Error, Place};
use crate::input::Input;
use crate::session::Session;
use crate::session::normalized::Status;

/// Check saved proofs against their goals and the rules
#[derive(Args)]
#[command(after_help = "\
Example:
  uncast normalize --proof --format json Goals.lean > results.jsonl
  uncast check --proofs results.jsonl Goals.lean")]
pub(super) struct Check {
    /// The results of normalize, push or prove, written with `--proof --format json`
    #[arg(long, value_name = "RESULTS.jsonl")]
    proofs: PathBuf,
    /// Skip goals that have no saved result, and results that have no goal
    #[arg(long)]
    partial: bool,
    /// The form of the output
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    rules: RuleArgs,
    #[command(flatten)]
    run: RunArgs,
}

/// The checker's answer for one goal or one saved result. It serializes to the command's JSON.
#[derive(Serialize)]
struct CheckResult {
    id: String,
    file: String,
    line: usize,
    status: Status,
    #[serde(serialize_with = "error::as_message", skip_serializing_if = "Option::is_none")]
    error: Option<Error>,
}

impl CheckResult {
    fn new(id: String, place: &Place, error: Option<Error>) -> Self {
        let error = error.map(|error| error.at(place));
        let Place { file, line } = error.as_ref().and_then(Error::place).unwrap_or(place).clone();
        let status = if error.is_some() { Status::Error } else { Status::Ok };
        Self { id, file: file.to_string(), line, status, error }
    }
}

impl Check {
    pub fn run(self) -> Ending {
        let rules = self.rules.load()?;
        let mut saved = self.input.saved_results(&self.proofs)?;
        let stream = self.input.stream(&rules)?.map(|goals| {
            let pairs = goals.map(|input| {
                let result = saved.take(&input.id());
                (input, [result])
            });
            pairs.filter(|(_, [result])| result.is_some() || !self.partial)
        });
        let work = |session: &mut Session, (input, [result]): (Input, [Option<String>; 1])| {
            let checked = match result {
                Some(result) => session.check(&input, &result),
                None => Err(Error::new("there is no saved result for this goal")),
            };
            CheckResult::new(input.id(), &input.place, checked.err())
        };
        let mut refused = 0;
        let totals = self.run.batch(stream, work, |checked, out| {
            refused += usize::from(checked.error.is_some());
            self.report(&checked, out)
        })?;
        let accepted = totals.goals - refused;
        // The lines of the saved file that no goal has taken are refused too.
        let (faults, unused) = saved.finish();
        let unreadable = faults.into_iter().map(|fault| (name_of(&self.proofs), fault));
        let unused = unused.into_iter().filter(|_| !self.partial);
        let unused =
            unused.map(|(id, place)| (id, Error::new("no goal has this result's id").at(&place)));
        let mut out = Output::new();
        let start = Place { file: name_of(&self.proofs).into(), line: 1 };
        for (id, error) in unreadable.chain(unused) {
            refused += 1;
            self.report(&CheckResult::new(id, &start, Some(error)), &mut out)?;
        }
        out.flush()?;
        self.run.summarize(&totals, format_args!("{accepted} accepted, {refused} refused"));
        Ok(refused == 0)
    }

    fn report(&self, checked: &CheckResult, out: &mut Output) -> std::io::Result<()> {
        out.write(&match (self.format, &checked.error) {
            (Format::Json, _) => output::json_line(checked),
            (Format::Text, Some(error)) => format!("{}: refused: {error}\n", checked.id),
            (Format::Text, None) => format!("{}: ok\n", checked.id),
        })
    }
}
