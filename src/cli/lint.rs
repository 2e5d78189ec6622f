//! `uncast lint`.

use clap::Args;

use super::Ending;
use super::args::Format;
use super::output;
use super::rules::InspectArgs;
use crate::analysis::lint::{Severity, lint};

/// Find lemmas that are false, loop, never fire, repeat or overlap others
#[derive(Args)]
#[command(after_help = "\
Examples:
  uncast lint --add-rules MyLemmas.lean     # yours, together with the bundled ones
  uncast lint --project .                   # your project's, together with its packages'
  uncast lint --errors-only rules.sexp

Exit status: 1 if there is an error; advice alone gives 0.")]
pub(super) struct Lint {
    /// Leave out the advice
    #[arg(long)]
    errors_only: bool,
    #[command(flatten)]
    args: InspectArgs,
}

impl Lint {
    pub fn run(mut self) -> Ending {
        let (rules, own) = self.args.load()?;
        let report = lint(&rules.theory, own);
        let shown = report.findings.iter();
        let shown = shown.filter(|it| it.severity == Severity::Error || !self.errors_only);
        let show = |finding| match self.args.format {
            Format::Json => output::json_line(finding),
            Format::Text => format!("{finding}\n\n"),
        };
        output::print(&shown.map(show).collect::<String>())?;
        if report.lemmas == 0 {
            output::warn("there is nothing to lint: no lemma is tagged `@[norm_cast]`");
        }
        if !self.args.run.quiet {
            output::note(report.summary());
        }
        Ok(report.count(Severity::Error) == 0)
    }
}
