//! Runs measurements under `criterion`, and keeps their medians for the closing table of ratios.

use std::collections::HashMap;
use std::time::Duration;

use criterion::{Criterion, SamplingMode, Throughput};

#[derive(Clone, Copy)]
pub enum Target {
    AtLeast(f64),
    AtMost(f64),
}

pub struct Ledger {
    criterion: Criterion,
    /// Each measurement that was not filtered out, with its unit.
    figures: HashMap<String, (f64, &'static str)>,
    rows: Vec<String>,
}

impl Ledger {
    pub fn new(criterion: Criterion) -> Self {
        Self { criterion, figures: HashMap::new(), rows: Vec::new() }
    }

    /// `run` handles `goals` goals, and returns the time that counts.
    pub fn measure(&mut self, name: &str, goals: usize, mut run: impl FnMut() -> Duration) {
        let (group, what) = name.split_once('/').expect("a name of the form group/what");
        let (mut group, mut times) = (self.criterion.benchmark_group(group), Vec::new());
        group.sampling_mode(SamplingMode::Flat).throughput(Throughput::Elements(goals as u64));
        group.bench_function(what, |bencher| {
            bencher.iter_custom(|rounds| {
                (0..rounds).map(|_| run()).inspect(|&time| times.push(time)).sum()
            });
        });
        group.finish();
        times.sort_unstable();
        if let Some(median) = times.get(times.len() / 2) {
            self.record(name, median.as_secs_f64() * 1e6 / goals as f64, "µs a goal");
        }
    }

    pub fn has(&self, name: &str) -> bool {
        self.figures.contains_key(name)
    }

    pub fn record(&mut self, name: &str, figure: f64, unit: &'static str) {
        self.figures.insert(name.to_owned(), (figure, unit));
    }

    pub fn compare(&mut self, what: &str, against: &str, target: Target) {
        let (Some(&(a, unit)), Some(&(b, _))) = (self.figures.get(what), self.figures.get(against))
        else {
            return;
        };
        let (sign, bound, is_met) = match target {
            Target::AtLeast(bound) => ('≥', bound, a / b >= bound),
            Target::AtMost(bound) => ('≤', bound, a / b <= bound),
        };
        let verdict = if is_met { "met" } else { "MISSED" };
        self.rows.push(format!("{what} ÷ {against} = {a:.1} ÷ {b:.1} {unit} = {:.2} (target {sign} {bound}: {verdict})", a / b));
    }

    pub fn finish(self) {
        self.criterion.final_summary();
        self.rows.iter().for_each(|row| println!("{row}"));
    }
}
