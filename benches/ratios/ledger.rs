//! Runs each measurement under `criterion`, and ends with a table of ratios between them.
//!
//! A measurement's figure is the fastest of the samples that `criterion` takes. Other work on the
//! machine only ever adds time, so that sample is the least disturbed.
//!
//! To add a row, call [`Ledger::measure`] for both sides and [`Ledger::compare`] for their ratio.
//! Measure the two sides one after the other, so that they meet the same load.

use std::collections::HashMap;
use std::time::Duration;

use criterion::{Criterion, SamplingMode, Throughput};

/// The bound that a ratio should keep.
#[derive(Clone, Copy)]
pub enum Target {
    AtLeast(f64),
    AtMost(f64),
    /// The ratio is only reported.
    None,
}

impl Target {
    fn verdict(self, ratio: f64) -> String {
        let (sign, bound, is_met) = match self {
            Self::AtLeast(bound) => ('≥', bound, ratio >= bound),
            Self::AtMost(bound) => ('≤', bound, ratio <= bound),
            Self::None => return "no target".into(),
        };
        format!("target {sign} {bound}: {}", if is_met { "met" } else { "MISSED" })
    }
}

struct Figure {
    value: f64,
    unit: &'static str,
}

struct Ratio {
    numerator: String,
    denominator: String,
    target: Target,
}

pub struct Ledger {
    criterion: Criterion,
    /// By name. A measurement that a filter has left out has no figure.
    figures: HashMap<String, Figure>,
    ratios: Vec<Ratio>,
}

impl Ledger {
    pub fn new(criterion: Criterion) -> Self {
        Self { criterion, figures: HashMap::new(), ratios: Vec::new() }
    }

    /// Measures `run`, which handles `goals` goals and returns the time that counts.
    pub fn measure(&mut self, name: &str, goals: usize, mut run: impl FnMut() -> Duration) {
        let (group, what) = name.split_once('/').expect("a name of the form group/what");
        let mut seconds_per_round = Vec::new();
        let mut group = self.criterion.benchmark_group(group);
        group.sampling_mode(SamplingMode::Flat).throughput(Throughput::Elements(goals as u64));
        group.bench_function(what, |bencher| {
            bencher.iter_custom(|rounds| {
                let time: Duration = (0..rounds).map(|_| run()).sum();
                seconds_per_round.push(time.as_secs_f64() / rounds as f64);
                time
            });
        });
        group.finish();
        // A single sample is `cargo test --benches`, which only sees that everything runs.
        if seconds_per_round.len() > 1 {
            let fastest = seconds_per_round.into_iter().fold(f64::INFINITY, f64::min);
            self.record(name, fastest * 1e6 / goals as f64, "µs a goal");
        }
    }

    /// Whether this run has taken the measurement called `name`.
    pub fn has(&self, name: &str) -> bool {
        self.figures.contains_key(name)
    }

    /// Adds a figure that is no repeated timing, such as a peak of memory.
    pub fn record(&mut self, name: &str, value: f64, unit: &'static str) {
        self.figures.insert(name.to_owned(), Figure { value, unit });
    }

    /// Adds the ratio of two figures to the table.
    pub fn compare(&mut self, numerator: &str, denominator: &str, target: Target) {
        self.ratios.push(Ratio {
            numerator: numerator.to_owned(),
            denominator: denominator.to_owned(),
            target,
        });
    }

    /// Prints each ratio of which both figures were taken.
    pub fn finish(self) {
        self.criterion.final_summary();
        for Ratio { numerator, denominator, target } in &self.ratios {
            let Some(above) = self.figures.get(numerator) else { continue };
            let Some(below) = self.figures.get(denominator) else { continue };
            let ratio = above.value / below.value;
            println!(
                "{numerator} ÷ {denominator} = {:.1} ÷ {:.1} {} = {ratio:.2} ({})",
                above.value,
                below.value,
                above.unit,
                target.verdict(ratio)
            );
        }
    }
}
