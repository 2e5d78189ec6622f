//! Runs a command's work over a stream of goals, with progress and a closing summary.

use std::io;
use std::time::{Duration, Instant};

use super::Failure;
use super::args::RunArgs;
use super::output::{self, Output};
use super::stream::{Stream, Task, listed};
use crate::input::{Input, OpaqueGoals};
use crate::session::parallel;

/// A thread takes goals in groups of about this many bytes.
const GROUP_BYTES: usize = 1 << 14;
/// The bytes that each goal counts for in addition to its text.
const GOAL_BYTES: usize = 128;

/// A unit of work.
pub(super) trait WorkItem {
    /// Its size, as an estimate of the work and memory that it takes.
    fn bytes(&self) -> usize;

    /// Whether it counts among the run's goals.
    fn is_goal(&self) -> bool {
        true
    }
}

impl WorkItem for Task {
    fn bytes(&self) -> usize {
        match self {
            Task::Solve(input) => input.bytes(),
            Task::Omit(item) => item.row().map_or(0, |row| row.weight()),
        }
    }

    fn is_goal(&self) -> bool {
        matches!(self, Task::Solve(_))
    }
}

impl WorkItem for Input {
    fn bytes(&self) -> usize {
        self.bytes()
    }
}

/// A goal, with its line from each file of saved results.
impl<const FILES: usize> WorkItem for (Input, [Option<String>; FILES]) {
    fn bytes(&self) -> usize {
        self.0.bytes() + self.1.iter().flatten().map(String::len).sum::<usize>()
    }
}

/// How many goals a run took, and how long.
pub(super) struct BatchTotals {
    pub goals: usize,
    /// The goals of which nothing was understood.
    pub wholly_opaque: OpaqueGoals,
    pub rows_without_goal: usize,
    pub time: Duration,
}

impl RunArgs {
    /// Runs `work` on each item in parallel, and `consume` on each result in input order.
    pub fn batch<I: WorkItem, T: Send, State: Default>(
        &self,
        stream: Stream<impl Iterator<Item = I> + Send>,
        work: impl Fn(&mut State, I) -> T + Sync,
        mut consume: impl FnMut(T, &mut Output) -> io::Result<()> + Send,
    ) -> Result<BatchTotals, Failure> {
        let Stream { items, progress, is_interactive, state: stream_state } = stream;
        let threads = parallel::threads(self.jobs);
        let work = |state: &mut State, item: I| {
            if threads > 1 && !is_interactive {
                stream_state.read_ahead(threads);
            }
            (item.is_goal(), work(state, item))
        };
        let start = Instant::now();
        let mut goals = 0;
        let mut out = Output::beside(progress.clone());
        // A program at the other end of a pipe may wait for each answer before it writes the next
        // goal.
        let weight = if is_interactive { 0 } else { GROUP_BYTES };
        let groups = parallel::grouped(items, weight, |item| item.bytes() + GOAL_BYTES);
        let ended = parallel::in_order(groups, self.jobs, work, |results: Vec<(bool, T)>| {
            goals += results.iter().filter(|(is_goal, _)| *is_goal).count();
            results.into_iter().try_for_each(|(_, result)| consume(result, &mut out))?;
            if !progress.is_hidden() {
                progress.set_message(output::count(goals, "goal"));
            }
            if is_interactive { out.flush() } else { Ok(()) }
        });
        progress.finish_and_clear();
        ended.and_then(|()| out.flush())?;
        let wholly_opaque = stream_state.wholly_opaque();
        Ok(BatchTotals {
            goals,
            wholly_opaque,
            rows_without_goal: stream_state.finish()?,
            time: start.elapsed(),
        })
    }

    /// Prints `12 goals in 0.01 s: details` on standard error.
    pub fn summarize(&self, totals: &BatchTotals, details: impl std::fmt::Display) {
        if !self.quiet {
            let goals = output::count(totals.goals, "goal");
            let seconds = totals.time.as_secs_f64();
            let rows = match totals.rows_without_goal {
                0 => String::new(),
                rows => format!("; {} without a goal", output::count(rows, "row")),
            };
            let names: Vec<String> = totals.wholly_opaque.first.values().cloned().collect();
            let opaque = match totals.wholly_opaque.count {
                0 => String::new(),
                goals => format!("; {goals} not understood at all ({})", listed(&names, goals)),
            };
            output::note(format_args!("{goals} in {seconds:.2} s: {details}{opaque}{rows}"));
        }
    }
}
