//! The speed targets, each as a ratio of two measurements of one run.
//!
//! Goals are generated from a seed. Where `../shared/corpus` is there, it is measured too.

mod audit;
mod conditions;
mod folder;
#[path = "../../tests/suite/support/generate.rs"]
mod generate;
mod ledger;
mod lint;
mod process;
mod project;
mod reading;

use std::collections::HashSet;
use std::fs::File;
use std::hint::black_box;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use criterion::Criterion;
use uncast::egraph::egg::{Extractor, Runner};
use uncast::egraph::{self, CastCost};
use uncast::{Condition, Engine, Input, Options, Rules, Session, Step, baselines};

use generate::{Generator, wide_goal};
use ledger::{Ledger, Target};

/// The stock runner is slow, so it gets one goal in this many.
const SAMPLE: usize = 10;
/// Runs of one goal, of which the fastest counts.
const RUNS: usize = 7;

/// Goals as text, so that cutting the stream is measured with the rest.
#[derive(Clone)]
struct Corpus {
    name: &'static str,
    /// Its extension tells the format.
    file: &'static str,
    rules: Rules,
    text: String,
}

impl Corpus {
    fn inputs(&self) -> impl Iterator<Item = Input> {
        self.rules.goals(self.file, self.text.as_bytes())
    }

    /// Measures `work` on every goal, in one session, as a batch runs.
    fn measure(&self, ledger: &mut Ledger, what: &str, mut work: impl FnMut(&mut Session, &Input)) {
        let mut session = Session::new();
        ledger.measure(&format!("{}/{what}", self.name), self.inputs().count(), || {
            let start = Instant::now();
            self.inputs().for_each(|input| work(&mut session, &input));
            start.elapsed()
        });
    }

    fn measure_engine(&self, ledger: &mut Ledger, what: &str, engine: Engine, proof: bool) {
        let options = options(engine, proof);
        self.measure(ledger, what, move |session, input| {
            drop(black_box(session.normalize(input, &options)))
        });
    }

    /// Measures `check` on the e-graph's saved results: it reads each goal and its line of JSON.
    fn measure_checker(&self, ledger: &mut Ledger) {
        let (mut session, options) = (Session::new(), options(Engine::EGraph, true));
        let save = |input| serde_json::json!(session.normalize(&input, &options)).to_string();
        let saved: Vec<String> = self.inputs().map(save).collect();
        let mut saved = saved.iter().cycle();
        self.measure(ledger, "check", |session, input| {
            drop(black_box(saved.next().map(|result| session.check(input, result))))
        });
    }

    /// Both engines, of which the e-graph may take `factor` times as long.
    fn engines(&self, ledger: &mut Ledger, factor: f64) {
        self.measure(ledger, "read and print", |session, input| {
            drop(black_box(baselines::echo(session, input)))
        });
        self.measure_engine(ledger, "staged", Engine::Staged, false);
        self.measure_engine(ledger, "e-graph", Engine::EGraph, false);
        self.measure_engine(ledger, "staged with proofs", Engine::Staged, true);
        self.measure_engine(ledger, "e-graph with proofs", Engine::EGraph, true);
        self.measure_checker(ledger);
        ledger.measure(
            &format!("{}/stock runner", self.name),
            self.inputs().step_by(SAMPLE).count(),
            || self.inputs().step_by(SAMPLE).map(|input| stock_runner(&input)).sum(),
        );
        for (slow, fast, target) in [
            ("stock runner", "e-graph", Target::None),
            ("e-graph", "staged", Target::AtMost(factor)),
            ("staged", "read and print", Target::AtMost(4.0)),
            ("e-graph with proofs", "e-graph", Target::AtMost(3.0)),
            ("check", "e-graph with proofs", Target::AtMost(1.0)),
            ("staged with proofs", "staged", Target::AtMost(3.0)),
        ] {
            ledger.compare(
                &format!("{}/{slow}", self.name),
                &format!("{}/{fast}", self.name),
                target,
            );
        }
        self.worst_goal(ledger);
    }

    /// Finds the goal on which the e-graph is slowest against the staged engine.
    fn worst_goal(&self, ledger: &mut Ledger) {
        if !ledger.has(&format!("{}/e-graph", self.name)) {
            return;
        }
        let mut session = Session::new();
        let times = self.inputs().map(|input| {
            let times = [Engine::EGraph, Engine::Staged].map(|engine| {
                let time = |_| {
                    let start = Instant::now();
                    black_box(session.normalize(&input, &options(engine, false)));
                    start.elapsed()
                };
                (0..RUNS).map(time).min().unwrap_or_default().as_secs_f64() * 1e6
            });
            (input.id(), times)
        });
        let ratio = |(_, [egraph, staged]): &(String, [f64; 2])| egraph / staged;
        let Some((id, times)) = times.max_by(|a, b| ratio(a).total_cmp(&ratio(b))) else { return };
        let names =
            ["e-graph", "staged"].map(|it| format!("{}/{it} on its worst goal {id}", self.name));
        names.iter().zip(times).for_each(|(name, time)| ledger.record(name, time, "µs"));
        ledger.compare(&names[0], &names[1], Target::AtMost(50.0));
    }

    /// Compares the whole rule set with the lemmas that some proof of either engine uses.
    fn unused_lemmas(&self, ledger: &mut Ledger) {
        let (mut session, mut used) = (Session::new(), HashSet::new());
        for engine in [Engine::EGraph, Engine::Staged] {
            for input in self.inputs() {
                let proof = session.normalize(&input, &options(engine, true)).proof;
                note_lemmas(&proof.unwrap_or_default(), &mut used);
            }
        }
        let lean = Corpus { rules: baselines::restricted(&self.rules, &used), ..self.clone() };
        lean.measure_engine(ledger, "e-graph, used lemmas only", Engine::EGraph, false);
        let name = self.name;
        ledger.compare(
            &format!("{name}/e-graph"),
            &format!("{name}/e-graph, used lemmas only"),
            Target::AtMost(1.3),
        );
    }
}

/// The time that a default `egg::Runner` and `egg::Extractor` take, without compiling the rewrites.
fn stock_runner(input: &Input) -> Duration {
    let Ok((mut casts, term)) = egraph::read(input) else { return Duration::ZERO };
    let rewrites = egraph::rewrites(&mut casts, &term);
    let start = Instant::now();
    let runner: Runner<_, _> = Runner::new(casts).with_expr(&term).run(&rewrites);
    let cost = CastCost::new(&runner.egraph.analysis);
    black_box(Extractor::new(&runner.egraph, cost).find_best(runner.roots[0]));
    start.elapsed()
}

fn options(engine: Engine, proof: bool) -> Options {
    let mut options = Options::default();
    (options.engine, options.proof) = (engine, proof);
    options
}

fn note_lemmas(proof: &[Step], used: &mut HashSet<String>) {
    for step in proof {
        used.insert(step.lemma.clone());
        for condition in &step.conditions {
            if let Condition::Hypothesis { proof, .. } = condition {
                note_lemmas(proof, used);
            }
        }
    }
}

fn shared() -> PathBuf {
    std::env::var_os("UNCAST_CORPUS").unwrap_or("../shared/corpus".into()).into()
}

/// The statements of miniF2F, as one Lean file under the bundled rules.
fn minif2f() -> Option<Corpus> {
    let mut text = String::from("open BigOperators Real Nat Topology Rat\n");
    for line in std::fs::read_to_string(shared().join("minif2f.jsonl")).ok()?.lines() {
        let row: serde_json::Value = serde_json::from_str(line).expect("a row of JSON");
        text += &format!("\n{} sorry\n", row["formal_statement"].as_str()?.trim_end());
    }
    Some(Corpus { name: "miniF2F", file: "MiniF2F.lean", rules: Rules::bundled(), text })
}

/// Printed goals of one to five parts, each of which hides the type of its casts.
fn hidden_types() -> Corpus {
    let state = |parts| {
        let parts: Vec<_> = (0..parts).map(|part| format!("↑a + {part} < ↑b")).collect();
        format!("a b : ℕ\n⊢ {}\n\n", parts.join(" ∧ "))
    };
    let text = (1..=5).cycle().take(100).map(state).collect();
    Corpus { name: "hidden types", file: "states.txt", rules: Rules::bundled(), text }
}

/// The corpus's terms, without their recorded answers: reading those would flatter the ratios.
fn mathlib() -> Option<Corpus> {
    let (folder, mut rules, mut text) = (shared(), Rules::empty(), String::new());
    let file = File::open(folder.join("mathlib3.sexp")).ok()?;
    rules.load("mathlib3.sexp", file).expect("valid rules");
    for name in ["library-terms.sexp", "generated-terms.sexp"] {
        for line in std::fs::read_to_string(folder.join(name)).ok()?.lines() {
            text += &line
                .split_once(" (expect ")
                .map_or(format!("{line}\n"), |(goal, _)| format!("{goal})\n"));
        }
    }
    Some(Corpus { name: "mathlib", file: "goals.sexp", rules, text })
}

fn main() {
    let criterion = Criterion::default().sample_size(10).warm_up_time(Duration::from_millis(500));
    let mut ledger =
        Ledger::new(criterion.measurement_time(Duration::from_secs(3)).configure_from_args());

    let text = Generator::new(1).goals(1_000);
    let generated = Corpus { name: "generated", file: "goals.sexp", rules: Rules::bundled(), text };
    generated.engines(&mut ledger, 3.0);
    if let Some(mathlib) = mathlib() {
        mathlib.engines(&mut ledger, 3.0);
        mathlib.unused_lemmas(&mut ledger);
    }
    if let Some(minif2f) = minif2f() {
        minif2f.engines(&mut ledger, 2.0);
        hidden_types().measure_engine(&mut ledger, "e-graph", Engine::EGraph, false);
        ledger.compare("hidden types/e-graph", "miniF2F/e-graph", Target::AtMost(10.0));
        project::mathlib(&mut ledger, &minif2f);
    }
    for casts in [100, 1_000] {
        let wide = Corpus { name: "wide", text: wide_goal(casts), ..generated.clone() };
        wide.measure_engine(&mut ledger, &format!("{casts} casts"), Engine::EGraph, false);
    }
    ledger.compare("wide/1000 casts", "wide/100 casts", Target::AtMost(20.0));
    conditions::conditions(&mut ledger);
    reading::overloads(&mut ledger);
    project::growth(&mut ledger);
    lint::growth(&mut ledger);
    audit::ratios(&mut ledger);
    process::threads(&mut ledger);
    folder::threads(&mut ledger);
    process::start_up(&mut ledger);
    process::memory(&mut ledger);
    ledger.finish();
}
