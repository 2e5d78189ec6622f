//! `uncast check`.

use std::path::PathBuf;

use clap::Args;
use serde::Serialize;

use super::Ending;
use super::args::{Format, RunArgs};
use super::files::name_of;
use super::input::InputArgs;
use super::output::{self, Output};
use super::rules::RuleArgs;
use crate::error::Error;
use crate::input::Input;
use crate::session::Session;

/// Replay saved proofs against the rules and the goals
#[derive(Args)]
#[command(after_help = "\
Example:
  uncast normalize --proof --format json Goals.lean > results.jsonl
  uncast check --proofs results.jsonl Goals.lean")]
pub(super) struct Check {
    /// The results of normalize, push or prove, written with `--proof --format json`
    #[arg(long, value_name = "RESULTS.jsonl")]
    proofs: PathBuf,
    /// Pass over goals that have no saved result, and results that have no goal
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

#[derive(Serialize)]
struct Verdict {
    id: String,
    status: &'static str,
    #[serde(flatten)]
    error: Option<Error>,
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
            (input.id(), checked.err().map(|error| error.at(&input.place)))
        };
        let mut refused = 0;
        let totals = self.run.batch(stream, work, |(id, error), out| {
            refused += usize::from(error.is_some());
            self.report(id, error, out)
        })?;
        let accepted = totals.goals - refused;
        let (faults, unused) = saved.finish();
        let unreadable = faults.into_iter().map(|fault| (name_of(&self.proofs), fault));
        let unused = unused.into_iter().filter(|_| !self.partial);
        let unused =
            unused.map(|(id, place)| (id, Error::new("no goal has this result's id").at(&place)));
        let mut out = Output::new();
        for (id, error) in unreadable.chain(unused) {
            refused += 1;
            self.report(id, Some(error), &mut out)?;
        }
        out.flush()?;
        self.run.summarize(&totals, format_args!("{accepted} accepted, {refused} refused"));
        Ok(refused == 0)
    }

    fn report(&self, id: String, error: Option<Error>, out: &mut Output) -> std::io::Result<()> {
        match (self.format, error) {
            (Format::Json, error) => {
                let status = if error.is_some() { "error" } else { "ok" };
                out.write(&output::json_line(&Verdict { id, status, error }))
            }
            (Format::Text, Some(error)) => out.write(&format!("{id}: refused: {error}\n")),
            (Format::Text, None) => out.write(&format!("{id}: ok\n")),
        }
    }
}
