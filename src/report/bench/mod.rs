//! Renders the reports of `bench` as text and as an HTML page. `sheets` renders them as CSV.

pub(crate) mod sheets;

use std::cmp::Reverse;
use std::fmt::Write;

use anstyle::Style;

use crate::analysis::bench::RunReport;
use crate::analysis::bench::changes::ChangeReport;
use crate::analysis::bench::distribution::Distribution;
use crate::report::html;
use crate::report::marks::Marked;
use sheets::{BenchTable, cells};

const BOLD: Style = Style::new().bold();
const DIM: Style = Style::new().dimmed();

/// All the tables, or just `only`, with up to `top` rows of each.
pub(crate) fn text(runs: &[RunReport], only: Option<BenchTable>, top: usize) -> String {
    use BenchTable::*;
    let is_shown = |table| only.is_none_or(|only| only == table);
    let mut text = if is_shown(Runs) { overview(runs) } else { String::new() };
    for table in [Changes, Ablation, Stuck, Lemmas, Unused, Slowest] {
        for run in runs.iter().filter(|_| is_shown(table)) {
            let Some((title, body, rows)) = section(run, table, top) else { continue };
            let gap = if text.is_empty() { "" } else { "\n" };
            let of = if runs.len() > 1 {
                format!("[{} · {}] ", run.set, run.engine)
            } else {
                String::new()
            };
            let _ = write!(text, "{gap}{of}{BOLD}{title}{BOLD:#}\n{body}");
            if rows > top {
                let _ = writeln!(text, "  {DIM}… and {} more{DIM:#}", rows - top);
            }
        }
    }
    text
}

/// The table `runs`, with one column for each run.
fn overview(runs: &[RunReport]) -> String {
    type Figure<'a> = &'a dyn Fn(&RunReport) -> String;
    let spread =
        |it: &Distribution| format!("{} / {} / {}", it.percentile(50), it.percentile(99), it.max);
    let figures: [(&str, Figure); 16] = [
        ("rules", &|run| run.set.clone()),
        ("engine", &|run| run.engine.into()),
        ("goals", &|run| run.goals.to_string()),
        ("refused", &|run| run.refused.to_string()),
        ("cleared of casts", &|run| format!("{} of {}", run.cleared, run.with_casts)),
        ("casts left", &|run| format!("{} of {}", run.casts_left, run.casts_before)),
        ("… of those, added to numerals", &|run| run.casts_added_to_numerals.to_string()),
        ("proofs by cast tactics that close", &|run| {
            format!("{} of {}", run.pairs_closed, run.pairs)
        }),
        ("limits hit", &|run| run.limits_hit.to_string()),
        ("lemmas used", &|run| {
            format!("{} of {}", run.lemmas.len() - run.unused.len(), run.lemmas.len())
        }),
        ("proof steps (median / 99% / most)", &|run| spread(&run.proof_steps)),
        ("e-nodes (median / 99% / most)", &|run| {
            if run.nodes.max > 0 { spread(&run.nodes) } else { "-".into() }
        }),
        ("median time per goal", &|run| duration(run.time.goal_us.percentile(50))),
        ("99th percentile of that", &|run| duration(run.time.goal_us.percentile(99))),
        ("time for all goals", &|run| duration(run.time.goal_us.total)),
        ("time to load", &|run| duration(run.time.load_us)),
    ];
    let row = |(label, figure): &(&str, Figure)| {
        std::iter::once(label.to_string()).chain(runs.iter().map(figure)).collect()
    };
    aligned(figures.iter().map(row).collect())
}

/// Returns the title of a table, its first `top` rows as text, and its total number of rows.
/// Returns `None` if the run has no such table.
fn section(run: &RunReport, table: BenchTable, top: usize) -> Option<(String, String, usize)> {
    let grid = |header: Vec<String>, rows: Vec<Vec<String>>| {
        let count = rows.len();
        (aligned(std::iter::once(header).chain(rows.into_iter().take(top)).collect()), count)
    };
    let (title, (body, rows)) = match table {
        BenchTable::Runs => return None,
        BenchTable::Changes => return run.changes.as_ref().map(|changes| changed(changes, top)),
        BenchTable::Ablation => {
            let header = cells!["lemma", "rerun", "worse", "better", "casts added", "proofs lost"];
            let rows = run.ablation.as_ref()?.iter().map(|it| {
                cells![it.lemma, it.rerun, it.worse, it.better, it.casts_added, it.pairs_lost]
            });
            let (mut body, rows) = grid(header, rows.collect());
            // Harmful lemmas rank last, where `top` would hide them, so they get a line of their
            // own.
            let harmful = run.ablation.iter().flatten().rev().filter(|it| it.better > it.worse);
            let harmful: Vec<&str> = harmful.take(top).map(|it| it.lemma.as_str()).collect();
            if !harmful.is_empty() {
                body.insert_str(0, &format!("  more harm than good: {}\n", harmful.join(", ")));
            }
            ("Goals that change without each lemma", (body, rows))
        }
        BenchTable::Stuck => ("Where casts stay stuck", (stuck(run, top), run.stuck.len())),
        BenchTable::Lemmas => {
            let rows = (run.lemmas.iter().filter(|it| it.uses + it.matches > 0))
                .map(|it| cells![it.name, it.uses, it.goals, it.matches, duration(it.time_us)]);
            ("Lemmas", grid(cells!["lemma", "uses", "goals", "matches", "time"], rows.collect()))
        }
        BenchTable::Unused => {
            let names = run.unused.iter().take(top).map(|name| format!("  {name}\n"));
            ("Lemmas never used", (names.collect(), run.unused.len()))
        }
        BenchTable::Slowest => {
            let rows = run.time.slowest.iter().map(|(id, time)| cells![id, duration(*time)]);
            ("Slowest goals", grid(cells!["goal", "time"], rows.collect()))
        }
    };
    Some((title.into(), if rows == 0 { "  none\n".into() } else { body }, rows))
}

/// The text of the table `stuck`.
fn stuck(run: &RunReport, top: usize) -> String {
    let mut text = String::new();
    for found in run.stuck.iter().take(top) {
        let pattern = &found.first.pattern;
        let test = &found.first.test;
        let _ = write!(text, "  {} × ↑ : {} → {}", found.casts, pattern.from, pattern.to);
        if !pattern.operator.is_empty() {
            let _ = write!(text, " under `{}`", pattern.operator);
        }
        let _ = writeln!(text, "\n      in {}: {}", found.example, found.first.reason);
        let _ = match &pattern.statement {
            Some(statement) => {
                let verdict = test.verdict;
                let detail = &test.detail;
                writeln!(text, "      lemma {statement}\n      {verdict}: {detail}")
            }
            None => writeln!(text, "      no lemma to propose: {}", test.detail),
        };
    }
    text
}

/// The table `changes`, in the form that [`section`] returns.
fn changed(changes: &ChangeReport, top: usize) -> (String, String, usize) {
    let ChangeReport { against, balance, lemmas, goals } = changes;
    let mut lemmas: Vec<_> = lemmas.iter().collect();
    lemmas.sort_by_key(|(_, it)| Reverse(it.better + it.worse));
    let mut rows = vec![cells!["lemma responsible", "better", "worse"]];
    rows.extend(lemmas.iter().take(top).map(|(name, it)| cells![name, it.better, it.worse]));
    let mut text = if lemmas.is_empty() { String::new() } else { aligned(rows) };
    // The goals that got worse come first, so that `top` does not hide them.
    let mut goals: Vec<_> = goals.iter().collect();
    goals.sort_by_key(|change| change.is_better);
    for change in goals.into_iter().take(top) {
        let direction = if change.is_better { "better" } else { "worse" };
        let _ = write!(text, "  {}: {direction}, {}", change.id, change.what);
        if !change.lemmas.is_empty() {
            let _ = write!(text, " ({})", change.lemmas.join(", "));
        }
        text.push('\n');
        // A proof can stop closing while the normal forms stay the same.
        if change.before == change.after {
            continue;
        }
        let forms = Marked::pair(&change.before, &change.after);
        let [before, after] = forms.map(|form| form.styled(BOLD.underline()));
        let _ = writeln!(text, "      was  {before}\n      now  {after}");
    }
    let title = format!("Against {against}: {} better, {} worse", balance.better, balance.worse);
    (title, text, balance.better + balance.worse)
}

/// Lays out a table. The first column is aligned to the left, and the others to the right.
fn aligned(rows: Vec<Vec<String>>) -> String {
    let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).max();
    let widths: Vec<usize> = (0..rows.first().map_or(0, Vec::len)).filter_map(width).collect();
    let mut text = String::new();
    for row in &rows {
        for (column, (cell, &width)) in row.iter().zip(&widths).enumerate() {
            let padding = " ".repeat(width - cell.chars().count());
            text.extend(if column == 0 { ["  ", cell, &padding] } else { ["   ", &padding, cell] });
        }
        text.push('\n');
    }
    text
}

fn duration(micros: u64) -> String {
    match micros {
        0..1_000 => format!("{micros} µs"),
        1_000..1_000_000 => format!("{:.1} ms", micros as f64 / 1e3),
        _ => format!("{:.2} s", micros as f64 / 1e6),
    }
}

/// The HTML page. Its data has one record for each run, with the report, its histograms and its
/// marked changes. The last record is the name of the corpus.
pub(crate) fn page(runs: &[RunReport], corpus: &str) -> String {
    let mut page = html::head("uncast bench");
    for run in runs {
        let histograms = [&run.time.goal_us, &run.proof_steps, &run.nodes].map(|it| &it.counts);
        let changes = run.changes.iter().flat_map(|changes| &changes.goals);
        let forms: Vec<_> = changes.map(|it| Marked::pair(&it.before, &it.after)).collect();
        page += &html::record(&(run, histograms, forms));
    }
    page + &html::record(&corpus) + &html::tail(include_str!("page.js"))
}
