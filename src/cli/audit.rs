//! `uncast audit`.

use std::path::PathBuf;

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};

use super::Ending;
use super::args::{ReportFormat, RunArgs};
use super::input::InputArgs;
use super::output;
use super::rules::RuleArgs;
use super::stream::Task;
use super::write_back::WriteBack;
use crate::audit::{FindingKind, Severity};
use crate::input::{Change, Input};
use crate::report::audit as report;
use crate::session::Session;
use crate::session::audited::{Audited, audit};
use crate::session::normalized::Status;

/// Find arithmetic that truncates by mistake, counterexamples, and contradictory hypotheses
#[derive(Args)]
#[command(after_help = "\
Examples:
  uncast audit -e '(x : ℝ) (h : x = 8) : x ^ (1 / 3) = 2'
  uncast audit --notes --ignore counterexample Theorems/
  uncast audit --field formal_statement --format csv minif2f.jsonl > findings.csv
  uncast audit corpus.jsonl -o clean.jsonl

The comment `-- uncast: ignore KIND`, above or within a declaration, silences that kind there.

Exit status: 1 if there is a warning, or if a goal was refused or reached a limit.")]
pub(super) struct Audit {
    /// Also show what is not known to be exact, but may be meant. JSON and CSV always hold it
    #[arg(long)]
    notes: bool,
    /// Report only findings of this kind (repeatable, or with commas)
    #[arg(long, value_name = "KIND", value_delimiter = ',', value_parser = kind_parser())]
    only: Vec<FindingKind>,
    /// Report no findings of this kind (repeatable, or with commas)
    #[arg(long, value_name = "KIND", value_delimiter = ',', value_parser = kind_parser())]
    ignore: Vec<FindingKind>,
    /// Write the input to PATH without the rows and theorems that have a warning: a file, `-`, or
    /// a folder that gets a file for each input
    #[arg(short, long, value_name = "PATH", conflicts_with = "expression")]
    output: Option<PathBuf>,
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

fn kind_parser() -> impl TypedValueParser<Value = FindingKind> {
    PossibleValuesParser::new(FindingKind::ALL.map(FindingKind::name)).try_map(|name| {
        FindingKind::ALL.into_iter().find(|kind| kind.name() == name).ok_or("no such kind")
    })
}

/// What a run has found so far.
#[derive(Default)]
struct Tally {
    warnings: usize,
    /// The goals with a warning.
    warned: usize,
    notes: usize,
    limited: usize,
    refused: usize,
}

impl Tally {
    fn add(&mut self, audited: &Audited) {
        let warnings = audited.warnings().count();
        self.warnings += warnings;
        self.warned += usize::from(warnings > 0);
        self.notes += audited.findings.len() - warnings;
        self.limited += usize::from(audited.status == Status::Limit);
        self.refused += usize::from(audited.status == Status::Error);
    }
}

impl Audit {
    pub fn writes_files(&self) -> bool {
        self.output.as_deref().is_some_and(|path| path != "-")
    }

    /// Whether the findings are printed. With `-o -`, the output is the corpus alone.
    fn reports(&self) -> bool {
        self.output.is_none() || self.writes_files()
    }

    pub fn run(mut self) -> Ending {
        let rules = self.rules.load()?;
        self.input.reads_definitions = true;
        let copy = self.output.as_deref().map(|path| WriteBack::new(&mut self.input, path));
        let mut copy = copy.transpose()?;
        let tasks = self.input.tasks(&rules, copy.is_some())?;
        if self.format == ReportFormat::Csv && self.reports() {
            output::print(&report::csv_header())?;
        }
        let work = |session: &mut Session, task| match task {
            Task::Solve(input) => {
                let mut audited = audit(session, &input);
                audited.findings.retain(|finding| self.wants(finding.kind));
                let text = if self.reports() { self.text(&input, &audited) } else { String::new() };
                Ok((input, audited, text))
            }
            Task::Omit(item) => Err(Box::new(item)),
        };
        let mut tally = Tally::default();
        let totals = self.run.batch(tasks, work, |result, out| {
            let (input, audited, text) = match result {
                Ok(result) => result,
                Err(omitted) => return copy.iter_mut().try_for_each(|copy| copy.omit(&omitted)),
            };
            tally.add(&audited);
            if let Some(copy) = &mut copy {
                let is_warned = audited.warnings().next().is_some();
                copy.add_change(
                    &input,
                    if is_warned { Change::RemoveWithRow } else { Change::Keep },
                )?;
            }
            out.write(&text)?;
            self.complaint(&input, &audited).map_or(Ok(()), |complaint| out.complain(complaint))
        })?;
        let written = copy.map(WriteBack::finish).transpose()?;
        let stayed = written.as_ref().map_or(0, |written| written.stayed);
        self.run.summarize(&totals, self.summary(&tally, stayed));
        let is_clean = tally.warnings + tally.limited + tally.refused == 0;
        Ok(is_clean && written.is_none_or(|written| written.is_whole))
    }

    fn wants(&self, kind: FindingKind) -> bool {
        (self.only.is_empty() || self.only.contains(&kind)) && !self.ignore.contains(&kind)
    }

    /// `stayed` counts the declarations that have a warning and could not be removed.
    fn summary(&self, tally: &Tally, stayed: usize) -> String {
        let &Tally { warnings, warned, notes, limited, refused } = tally;
        let is_hidden = notes > 0 && !self.notes && self.format == ReportFormat::Text;
        let mut summary = format!(
            "{} in {}, {}{}, {limited} at a limit, {refused} refused",
            output::count(warnings, "warning"),
            output::count(warned, "goal"),
            output::count(notes, "note"),
            if is_hidden { " (see --notes)" } else { "" },
        );
        if stayed > 0 {
            summary += &format!("; {stayed} kept since the rest of the file may use them");
        }
        summary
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
            _ if self.format == ReportFormat::Json && self.reports() => None,
            Some(error) => Some(input.complaint(error)),
            None => (audited.status == Status::Limit)
                .then(|| format!("{}: the audit reached a limit, and is not complete", audited.id)),
        }
    }
}
