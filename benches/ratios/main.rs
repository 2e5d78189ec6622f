//! The speed targets, each as a ratio of two measurements of one run.
//!
//! Goals are generated from a seed. Where `../shared/corpus` is there, it is measured too.

mod conditions;
#[path = "../../tests/suite/support/generate.rs"]
mod generate;
mod ledger;
mod process;

use std::collections::HashSet;
use std::fs::File;
use std::hint::black_box;
use std::path::Path;
use std::time::{Duration, Instant};

use criterion::Criterion;
use uncast::{Condition, Engine, Input, Options, Rules, Session, Step, baselines};

use generate::{Generator, wide_goal};
use ledger::{Ledger, Target};

/// Goals as text, so that cutting the stream is measured with the rest.
#[derive(Clone)]
struct Corpus {
    name: &'static str,
    rules: Rules,
    text: String,
}

impl Corpus {
    fn inputs(&self) -> impl Iterator<Item = Input> {
        self.rules.goals("goals.sexp", self.text.as_bytes())
    }

    /// Measures `work` on every goal, in one session, as a batch runs.
    fn measure(
        &self,
        ledger: &mut Ledger,
        what: &str,
        mut work: impl FnMut(&mut Session, &Input) + 'static,
    ) {
        let (corpus, mut session) = (self.clone(), Session::new());
        ledger.measure(&format!("{}/{what}", self.name), self.inputs().count(), move || {
            let start = Instant::now();
            corpus.inputs().for_each(|input| work(&mut session, &input));
            start.elapsed()
        });
    }

    fn measure_engine(&self, ledger: &mut Ledger, what: &str, engine: Engine, proof: bool) {
        let options = options(engine, proof);
        self.measure(ledger, what, move |session, input| {
            drop(black_box(session.normalize(input, &options)))
        });
    }

    fn engines(&self, ledger: &mut Ledger) {
        self.measure(ledger, "read and print", |session, input| {
            drop(black_box(baselines::echo(session, input)))
        });
        self.measure_engine(ledger, "staged", Engine::Staged, false);
        self.measure_engine(ledger, "e-graph", Engine::EGraph, false);
        self.measure_engine(ledger, "staged with proofs", Engine::Staged, true);
        self.measure_engine(ledger, "e-graph with proofs", Engine::EGraph, true);
        let (corpus, mut session) = (self.clone(), Session::new());
        ledger.measure(&format!("{}/stock runner", self.name), self.inputs().count(), move || {
            let time =
                |input| baselines::stock_runner(&mut session, &input).expect("a valid goal").1;
            corpus.inputs().map(time).sum()
        });
        for (slow, fast, target) in [
            ("stock runner", "e-graph", Target::AtLeast(20.0)),
            ("e-graph", "staged", Target::AtMost(5.0)),
            ("staged", "read and print", Target::AtMost(4.0)),
            ("e-graph with proofs", "e-graph", Target::AtMost(3.0)),
            ("staged with proofs", "staged", Target::AtMost(3.0)),
        ] {
            ledger.compare(
                &format!("{}/{slow}", self.name),
                &format!("{}/{fast}", self.name),
                target,
            );
        }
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
        let lean = Corpus {
            name: self.name,
            rules: baselines::restricted(&self.rules, &used),
            text: self.text.clone(),
        };
        lean.measure_engine(ledger, "e-graph, used lemmas only", Engine::EGraph, false);
        let name = self.name;
        ledger.compare(
            &format!("{name}/e-graph"),
            &format!("{name}/e-graph, used lemmas only"),
            Target::AtMost(1.3),
        );
    }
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

/// The corpus's terms, without their recorded answers: reading those would flatter the ratios.
fn mathlib() -> Option<Corpus> {
    let folder = std::env::var_os("UNCAST_CORPUS").unwrap_or("../shared/corpus".into());
    let (folder, mut rules, mut text) = (Path::new(&folder), Rules::empty(), String::new());
    let file = File::open(folder.join("mathlib3.sexp")).ok()?;
    rules.load("mathlib3.sexp", file).expect("valid rules");
    for name in ["library-terms.sexp", "generated-terms.sexp"] {
        for line in std::fs::read_to_string(folder.join(name)).ok()?.lines() {
            text += &line
                .split_once(" (expect ")
                .map_or(format!("{line}\n"), |(goal, _)| format!("{goal})\n"));
        }
    }
    Some(Corpus { name: "mathlib", rules, text })
}

fn main() {
    let criterion = Criterion::default().sample_size(10).warm_up_time(Duration::from_millis(500));
    let mut ledger =
        Ledger::new(criterion.measurement_time(Duration::from_secs(3)).configure_from_args());

    let text = Generator::new(1).goals(1_000);
    Corpus { name: "generated", rules: Rules::bundled(), text }.engines(&mut ledger);
    if let Some(mathlib) = mathlib() {
        mathlib.engines(&mut ledger);
        mathlib.unused_lemmas(&mut ledger);
    }
    for casts in [100, 1_000] {
        let wide = Corpus { name: "wide", rules: Rules::bundled(), text: wide_goal(casts) };
        wide.measure_engine(&mut ledger, &format!("{casts} casts"), Engine::EGraph, false);
    }
    ledger.compare("wide/1000 casts", "wide/100 casts", Target::AtMost(20.0));
    conditions::conditions(&mut ledger);
    process::threads(&mut ledger);
    process::start_up(&mut ledger);
    process::memory(&mut ledger);
    ledger.finish();
}
