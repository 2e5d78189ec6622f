//! A benchmark's tables as CSV.

use crate::analysis::bench::RunReport;
use crate::report::csv;

/// One of the tables.
#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum BenchTable {
    /// The totals of each rule set and engine
    Runs,
    /// The goals that took longest
    Slowest,
    /// Each lemma's matches, uses and time
    Lemmas,
    /// The lemmas that no proof uses
    Unused,
    /// The places where casts stay stuck
    Stuck,
    /// The goals that got better or worse against the first set
    Changes,
    /// What is lost without each lemma
    Ablation,
}

/// Makes a row of strings from any values that implement `Display`.
macro_rules! cells {
    ($($cell:expr),* $(,)?) => { vec![$($cell.to_string()),*] };
}
pub(super) use cells;

/// The table for all runs. Each row starts with its rule set and engine.
pub(crate) fn sheet(runs: &[RunReport], table: BenchTable) -> String {
    let columns = match table {
        BenchTable::Runs => {
            "goals refused with_casts cleared casts_before casts_left pairs pairs_closed \
             limits_hit unused_lemmas steps_total steps_median steps_p99 steps_max \
             nodes_total nodes_median nodes_p99 nodes_max \
             time_total_us time_median_us time_p99_us time_max_us time_load_us \
             casts_added_to_numerals"
        }
        BenchTable::Slowest => "id time_us",
        BenchTable::Lemmas => "lemma matches uses goals time_us",
        BenchTable::Unused => "lemma",
        BenchTable::Stuck => "casts goals from to operator statement verdict detail example reason",
        BenchTable::Changes => "id change what lemmas before after",
        BenchTable::Ablation => "lemma rerun worse better casts_added pairs_lost example",
    };
    let mut text = csv::row(["set", "engine"].into_iter().chain(columns.split_whitespace()));
    for run in runs {
        for row in rows(run, table) {
            text += &csv::row(cells![run.set, run.engine].into_iter().chain(row));
        }
    }
    text
}

fn rows(run: &RunReport, table: BenchTable) -> Vec<Vec<String>> {
    match table {
        BenchTable::Runs => {
            let mut row = cells![run.goals, run.refused, run.with_casts, run.cleared];
            row.extend(cells![run.casts_before, run.casts_left, run.pairs, run.pairs_closed]);
            row.extend(cells![run.limits_hit, run.unused.len()]);
            for spread in [&run.proof_steps, &run.nodes, &run.time.goal_us] {
                row.extend(spread.figures().map(|(_, value)| value.to_string()));
            }
            row.extend(cells![run.time.load_us, run.casts_added_to_numerals]);
            vec![row]
        }
        BenchTable::Slowest => run.time.slowest.iter().map(|(id, time)| cells![id, time]).collect(),
        BenchTable::Lemmas => (run.lemmas.iter())
            .map(|it| cells![it.name, it.matches, it.uses, it.goals, it.time_us])
            .collect(),
        BenchTable::Unused => run.unused.iter().map(|name| cells![name]).collect(),
        BenchTable::Stuck => (run.stuck.iter())
            .map(|it| {
                let pattern = &it.first.pattern;
                let test = &it.first.test;
                let statement = pattern.statement.as_deref().unwrap_or_default();
                let mut row =
                    cells![it.casts, it.goals, pattern.from, pattern.to, pattern.operator];
                row.extend(cells![statement, test.verdict, test.detail]);
                row.extend(cells![it.example, it.first.reason]);
                row
            })
            .collect(),
        BenchTable::Changes => (run.changes.iter().flat_map(|changes| &changes.goals))
            .map(|it| {
                let change = if it.is_better { "better" } else { "worse" };
                cells![it.id, change, it.what, it.lemmas.join(" "), it.before, it.after]
            })
            .collect(),
        BenchTable::Ablation => (run.ablation.iter().flatten())
            .map(|it| {
                let example = it.example.as_deref().unwrap_or_default();
                let mut row = cells![it.lemma, it.rerun, it.worse, it.better];
                row.extend(cells![it.casts_added, it.pairs_lost, example]);
                row
            })
            .collect(),
    }
}
