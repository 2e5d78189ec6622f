//! An audit's findings, as text and as CSV.

use std::fmt::Write;

use anstyle::{AnsiColor, Style};

use super::csv;
use crate::audit::{Finding, FindingKind, Severity};
use crate::session::audited::Audited;

const WARNING: Style = AnsiColor::Yellow.on_default().bold();
const NOTE: Style = AnsiColor::Cyan.on_default().bold();

const COLUMNS: [&str; 12] = [
    "id",
    "file",
    "line",
    "severity",
    "kind",
    "within",
    "text",
    "reason",
    "type",
    "type_reason",
    "values",
    "mend",
];

/// One finding of a goal, and a blank line. `is_named` is false for a goal that has no name.
pub(crate) fn text(goal: &Audited, finding: &Finding, is_named: bool) -> String {
    let Finding { severity, kind, reason, line, excerpt, ty, mend, .. } = finding;
    let style = if *severity == Severity::Warning { WARNING } else { NOTE };
    let name = if is_named { format!("{}: ", goal.id) } else { String::new() };
    let mut text = format!("{}:{line}: {style}{severity}[{kind}]{style:#}: ", goal.file);
    let _ = write!(text, "{name}{reason}\n{excerpt}");
    // These two are about a proposition, and their reasons have the values.
    if !matches!(kind, FindingKind::Counterexample | FindingKind::Vacuous) {
        let _ = write!(text, "\n  type    {ty}");
        text.extend(finding.type_reason.iter().map(|why| format!(": {why}")));
        if !finding.values.is_empty() {
            let _ = write!(text, "\n  values  {}", values(finding));
        }
    }
    let _ = writeln!(text, "\n  mend    {mend}");
    text.extend(goal.assumed.iter().map(|guess| format!("  assumed {guess}\n")));
    text + "\n"
}

pub(crate) fn csv_header() -> String {
    csv::row(COLUMNS)
}

pub(crate) fn csv_row(goal: &Audited, finding: &Finding) -> String {
    let cells: [&str; COLUMNS.len()] = [
        &goal.id,
        &goal.file,
        &finding.line.to_string(),
        &finding.severity.to_string(),
        &finding.kind.to_string(),
        finding.within.as_deref().unwrap_or_default(),
        &finding.text,
        &finding.reason,
        &finding.ty,
        finding.type_reason.as_deref().unwrap_or_default(),
        &values(finding),
        &finding.mend,
    ];
    csv::row(cells)
}

fn values(finding: &Finding) -> String {
    let values = finding.values.iter().map(|(term, value)| format!("{term} = {value}"));
    values.collect::<Vec<_>>().join(", ")
}
