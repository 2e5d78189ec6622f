//! A benchmark for people: as text, and as a page.

pub(crate) mod sheets;

use std::cmp::Reverse;
use std::fmt::Write;

use anstyle::Style;

use crate::analysis::bench::Run;
use crate::analysis::bench::changes::Changes;
use crate::analysis::bench::distribution::Distribution;
use crate::report::html;
use crate::report::marks::Marked;
use sheets::{Table, cells};

const BOLD: Style = Style::new().bold();
const DIM: Style = Style::new().dimmed();

/// All the tables, or just `only`, with up to `top` rows of each.
pub(crate) fn text(runs: &[Run], only: Option<Table>, top: usize) -> String {
    use Table::*;
    let is_wanted = |table| only.is_none_or(|only| only == table);
    let mut text = if is_wanted(Runs) { overview(runs) } else { String::new() };
    for table in [Changes, Ablation, Stuck, Lemmas, Unused, Slowest] {
        for run in runs.iter().filter(|_| is_wanted(table)) {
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

fn overview(runs: &[Run]) -> String {
    type Figure<'a> = &'a dyn Fn(&Run) -> String;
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

/// A table's title, its text, and the number of rows that it has in all.
fn section(run: &Run, table: Table, top: usize) -> Option<(String, String, usize)> {
    let grid = |header: Vec<String>, rows: Vec<Vec<String>>| {
        let count = rows.len();
        (aligned(std::iter::once(header).chain(rows.into_iter().take(top)).collect()), count)
    };
    let (title, (body, rows)) = match table {
        Table::Runs => return None,
        Table::Changes => return run.changes.as_ref().map(|changes| changed(changes, top)),
        Table::Ablation => {
            let header = cells!["lemma", "rerun", "worse", "better", "casts added", "proofs lost"];
            let rows = run.ablation.as_ref()?.iter().map(|it| {
                cells![it.lemma, it.rerun, it.worse, it.better, it.casts_added, it.pairs_lost]
            });
            let (mut body, rows) = grid(header, rows.collect());
            // These rank last, where `top` would hide them.
            let harmful = run.ablation.iter().flatten().rev().filter(|it| it.better > it.worse);
            let harmful: Vec<&str> = harmful.take(top).map(|it| it.lemma.as_str()).collect();
            if !harmful.is_empty() {
                body.insert_str(0, &format!("  more harm than good: {}\n", harmful.join(", ")));
            }
            ("Goals that change without each lemma", (body, rows))
        }
        Table::Stuck => ("Where casts stay stuck", (stuck(run, top), run.stuck.len())),
        Table::Lemmas => {
            let rows = (run.lemmas.iter().filter(|it| it.uses + it.matches > 0))
                .map(|it| cells![it.name, it.uses, it.goals, it.matches, duration(it.time_us)]);
            ("Lemmas", grid(cells!["lemma", "uses", "goals", "matches", "time"], rows.collect()))
        }
        Table::Unused => {
            let names = run.unused.iter().take(top).map(|name| format!("  {name}\n"));
            ("Lemmas never used", (names.collect(), run.unused.len()))
        }
        Table::Slowest => {
            let rows = run.time.slowest.iter().map(|(id, time)| cells![id, duration(*time)]);
            ("Slowest goals", grid(cells!["goal", "time"], rows.collect()))
        }
    };
    Some((title.into(), if rows == 0 { "  none\n".into() } else { body }, rows))
}

fn stuck(run: &Run, top: usize) -> String {
    let mut text = String::new();
    for found in run.stuck.iter().take(top) {
        let (site, trial) = (&found.place.site, &found.place.trial);
        let _ = write!(text, "  {} × ↑ : {} → {}", found.casts, site.from, site.to);
        if !site.operator.is_empty() {
            let _ = write!(text, " under `{}`", site.operator);
        }
        let _ = writeln!(text, "\n      in {}: {}", found.example, found.place.reason);
        let _ = match &site.statement {
            Some(statement) => {
                let (verdict, detail) = (trial.verdict, &trial.detail);
                writeln!(text, "      lemma {statement}\n      {verdict}: {detail}")
            }
            None => writeln!(text, "      no lemma to propose: {}", trial.detail),
        };
    }
    text
}

fn changed(changes: &Changes, top: usize) -> (String, String, usize) {
    let Changes { against, balance, lemmas, goals } = changes;
    let mut lemmas: Vec<_> = lemmas.iter().collect();
    lemmas.sort_by_key(|(_, it)| Reverse(it.better + it.worse));
    let mut rows = vec![cells!["lemma responsible", "better", "worse"]];
    rows.extend(lemmas.iter().take(top).map(|(name, it)| cells![name, it.better, it.worse]));
    let mut text = if lemmas.is_empty() { String::new() } else { aligned(rows) };
    // What got worse matters most, and must not be crowded out.
    let mut goals: Vec<_> = goals.iter().collect();
    goals.sort_by_key(|change| change.is_better);
    for change in goals.into_iter().take(top) {
        let direction = if change.is_better { "better" } else { "worse" };
        let _ = write!(text, "  {}: {direction}, {}", change.id, change.what);
        if !change.lemmas.is_empty() {
            let _ = write!(text, " ({})", change.lemmas.join(", "));
        }
        let forms = Marked::pair(&change.before, &change.after);
        let [before, after] = forms.map(|form| form.styled(BOLD.underline()));
        let _ = writeln!(text, "\n      was  {before}\n      now  {after}");
    }
    let title = format!("Against {against}: {} better, {} worse", balance.better, balance.worse);
    (title, text, balance.better + balance.worse)
}

/// Columns of equal width: the first to the left, the others to the right.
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

/// Each run's JSON, with its histograms and the marked forms of its changes, then the corpus's name.
pub(crate) fn page(runs: &[Run], corpus: &str) -> String {
    let mut page = html::head("uncast bench");
    for run in runs {
        let histograms = [&run.time.goal_us, &run.proof_steps, &run.nodes].map(|it| &it.counts);
        let changes = run.changes.iter().flat_map(|changes| &changes.goals);
        let forms: Vec<_> = changes.map(|it| Marked::pair(&it.before, &it.after)).collect();
        page += &html::record(&(run, histograms, forms));
    }
    page + &html::record(&corpus) + &html::tail(include_str!("page.js"))
}
