//! `uncast lint`.

use std::path::PathBuf;

use clap::Args;

use super::Ending;
use super::args::{Format, RuleArgs, RunArgs};
use super::output::{self, Output};
use crate::report::lint::{Severity, lint};

/// Find lemmas that are false, loop, never fire, repeat or overlap others
#[derive(Args)]
#[command(after_help = "\
Examples:
  uncast lint --add-rules MyLemmas.lean     your lemmas, together with the bundled ones
  uncast lint --errors-only rules.sexp

Exit status: 1 if there is an error; advice alone gives 0.")]
pub(super) struct Lint {
    /// Rule files, as with --rules
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Leave out the advice
    #[arg(long)]
    errors_only: bool,
    /// The form of the output
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    #[command(flatten)]
    rules: RuleArgs,
    #[command(flatten)]
    run: RunArgs,
}

impl Lint {
    pub fn run(mut self) -> Ending {
        self.rules.rules.append(&mut self.files);
        // A malformed rule is one more finding.
        let (rules, _) = self.rules.load_all()?;
        let (report, mut out) = (lint(&rules.theory), Output::new());
        for finding in &report.findings {
            if finding.severity == Severity::Error || !self.errors_only {
                out.write(&match self.format {
                    Format::Json => output::json_line(finding),
                    Format::Text => format!("{finding}\n\n"),
                })?;
            }
        }
        out.flush()?;
        if !self.run.quiet {
            output::note(report.summary());
        }
        Ok(report.count(Severity::Error) == 0)
    }
}
