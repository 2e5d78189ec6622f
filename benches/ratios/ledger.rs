//! Runs each measurement under `criterion`, then all of them in turns for a table of ratios.
//!
//! A shared machine's speed drifts by more than some targets allow. Taking turns, and keeping each
//! measurement's best round, gives both sides of a ratio the same chances.

use std::collections::HashMap;
use std::time::Duration;

use criterion::{Criterion, SamplingMode, Throughput};

const TURNS: usize = 25;
/// A slow measurement sits out the remaining turns once it has taken this long.
const ALLOWANCE: Duration = Duration::from_secs(30);

#[derive(Clone, Copy)]
pub enum Target {
    AtLeast(f64),
    AtMost(f64),
    /// The ratio is only reported.
    None,
}

struct Measurement {
    name: String,
    goals: usize,
    run: Box<dyn FnMut() -> Duration>,
    times: Vec<Duration>,
}

pub struct Ledger {
    criterion: Criterion,
    /// Those that no filter has left out.
    measurements: Vec<Measurement>,
    figures: HashMap<String, (f64, &'static str)>,
    ratios: Vec<(String, String, Target)>,
}

impl Ledger {
    pub fn new(criterion: Criterion) -> Self {
        Self { criterion, measurements: Vec::new(), figures: HashMap::new(), ratios: Vec::new() }
    }

    /// `run` handles `goals` goals, and returns the time that counts.
    pub fn measure(
        &mut self,
        name: &str,
        goals: usize,
        mut run: impl FnMut() -> Duration + 'static,
    ) {
        let (group, what) = name.split_once('/').expect("a name of the form group/what");
        let (mut group, mut samples) = (self.criterion.benchmark_group(group), 0);
        group.sampling_mode(SamplingMode::Flat).throughput(Throughput::Elements(goals as u64));
        group.bench_function(what, |bencher| {
            samples += 1;
            bencher.iter_custom(|rounds| (0..rounds).map(|_| run()).sum());
        });
        group.finish();
        // A single sample is `cargo test --benches`, which only sees that everything runs.
        if samples > 1 {
            let (name, run) = (name.to_owned(), Box::new(run));
            self.measurements.push(Measurement { name, goals, run, times: Vec::new() });
        }
    }

    pub fn has(&self, name: &str) -> bool {
        self.measurements.iter().any(|measurement| measurement.name == name)
    }

    pub fn record(&mut self, name: &str, figure: f64, unit: &'static str) {
        self.figures.insert(name.to_owned(), (figure, unit));
    }

    pub fn compare(&mut self, what: &str, against: &str, target: Target) {
        self.ratios.push((what.to_owned(), against.to_owned(), target));
    }

    pub fn finish(mut self) {
        self.criterion.final_summary();
        for _ in 0..TURNS {
            for Measurement { run, times, .. } in &mut self.measurements {
                if times.iter().sum::<Duration>() < ALLOWANCE {
                    times.push(run());
                }
            }
        }
        for Measurement { name, goals, times, .. } in std::mem::take(&mut self.measurements) {
            let best =
                times.into_iter().min().unwrap_or_default().as_secs_f64() * 1e6 / goals as f64;
            println!("{name}: {best:.1} µs a goal");
            self.record(&name, best, "µs a goal");
        }
        for (what, against, target) in &self.ratios {
            if let (Some((a, unit)), Some((b, _))) =
                (self.figures.get(what), self.figures.get(against))
            {
                let ratio = a / b;
                let verdict = |is_met| if is_met { "met" } else { "MISSED" };
                let target = match *target {
                    Target::AtLeast(bound) => {
                        format!("target ≥ {bound}: {}", verdict(ratio >= bound))
                    }
                    Target::AtMost(bound) => {
                        format!("target ≤ {bound}: {}", verdict(ratio <= bound))
                    }
                    Target::None => "no target".into(),
                };
                println!("{what} ÷ {against} = {a:.1} ÷ {b:.1} {unit} = {ratio:.2} ({target})");
            }
        }
    }
}
