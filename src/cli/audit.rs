//! `uncast audit`.

use clap::Args;

use super::Ending;
use super::args::{ReportFormat, RunArgs};
use super::input::InputArgs;
use super::output;
use super::rules::RuleArgs;
use crate::audit::Severity;
use crate::input::Input;
use crate::report::audit as report;
use crate::session::Session;
use crate::session::audited::{Audited, audit};
use crate::session::normalized::Status;

/// Find subtractions and divisions that truncate by mistake
#[derive(Args)]
#[command(after_help = "\
Examples:
  uncast audit -e '(x : ℝ) (h : x = 8) : x ^ (1 / 3) = 2'
  uncast audit --notes Theorems/
  uncast audit --field formal_statement --format csv minif2f.jsonl > findings.csv

Exit status: 1 if there is a warning, or if a goal was refused or reached a limit.")]
pub(super) struct Audit {
    /// Also show what is not known to be exact, but may be meant. JSON and CSV always hold it
    #[arg(long)]
    notes: bool,
    /// The form of the output
    #[arg(long, value_enum, default_value_t = ReportFormat::Text)]
    format: ReportFormat,
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    rules: RuleArgs,
    #[command(flatten)]
    run: RunArgs,
}

impl Audit {
    pub fn run(self) -> Ending {
        let rules = self.rules.load()?;
        let stream = self.input.stream(&rules)?;
        if self.format == ReportFormat::Csv {
            output::print(&report::csv_header())?;
        }
        let work = |session: &mut Session, input: Input| {
            let audited = audit(session, &input);
            (self.text(&input, &audited), self.complaint(&input, &audited), audited)
        };
        let (mut warned, mut warnings, mut notes, mut limited, mut refused) = (0, 0, 0, 0, 0);
        let totals = self.run.batch(stream, work, |(text, complaint, audited), out| {
            let count = audited.warnings().count();
            warned += usize::from(count > 0);
            warnings += count;
            notes += audited.findings.len() - count;
            limited += usize::from(audited.status == Status::Limit);
            refused += usize::from(audited.status == Status::Error);
            out.write(&text)?;
            complaint.map_or(Ok(()), |complaint| out.complain(complaint))
        })?;
        let is_hidden = notes > 0 && !self.notes && self.format == ReportFormat::Text;
        let details = format!(
            "{} in {}, {}{}, {limited} at a limit, {refused} refused",
            output::count(warnings, "warning"),
            output::count(warned, "goal"),
            output::count(notes, "note"),
            if is_hidden { " (see --notes)" } else { "" },
        );
        self.run.summarize(&totals, details);
        Ok(warnings + limited + refused == 0)
    }

    fn text(&self, input: &Input, audited: &Audited) -> String {
        let findings = audited.findings.iter();
        match self.format {
            ReportFormat::Json => output::json_line(audited),
            ReportFormat::Csv => findings.map(|it| report::csv_row(audited, it)).collect(),
            ReportFormat::Text => findings
                .filter(|finding| self.notes || finding.severity == Severity::Warning)
                .map(|finding| {
                    report::text(audited, finding, audited.id != input.place.to_string())
                })
                .collect(),
        }
    }

    /// Why a goal was not audited in full, unless its record says so.
    fn complaint(&self, input: &Input, audited: &Audited) -> Option<String> {
        match &audited.error {
            _ if self.format == ReportFormat::Json => None,
            Some(error) => Some(input.complaint(error)),
            None => (audited.status == Status::Limit)
                .then(|| format!("{}: the audit reached a limit, and is not complete", audited.id)),
        }
    }
}
