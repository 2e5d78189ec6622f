//! How reading grows with the declarations of a file, and what all of Mathlib costs.

use std::path::PathBuf;

use uncast::{Engine, Rules};

use crate::Corpus;
use crate::ledger::{Ledger, Target};
use crate::process::{normalize, peak_mebibytes, time};

/// Two types, with a cast to `ℕ` and one from it, their lemmas, and a goal that needs one.
fn declarations(number: usize) -> String {
    format!(
        "def T{number} : Type := ℕ\ninstance : Coe T{number} ℕ := sorry\n\
         def U{number} : Type := ℕ\ninstance : Coe ℕ U{number} := sorry\ninstance : Add U{number} := sorry\n\
         @[norm_cast] theorem add{number} (a b : ℕ) : ((a + b : ℕ) : U{number}) = a + b := sorry\n\
         @[norm_cast] axiom inj{number} (a b : T{number}) : (a : ℕ) = b ↔ a = b\n\
         theorem goal{number} (a b : T{number}) : (a : ℤ) = b := sorry\n"
    )
}

pub fn growth(ledger: &mut Ledger) {
    let names = [1_000, 10_000].map(|types| {
        let (text, name) = ((0..types).map(declarations).collect(), format!("{types} types"));
        let corpus =
            Corpus { name: "declarations", file: "Types.lean", rules: Rules::bundled(), text };
        corpus.measure_engine(ledger, &name, Engine::EGraph, false);
        let (time, memory) = (format!("declarations/{name}"), format!("peak memory/{name}"));
        if ledger.has(&time)
            && let Some(peak) = peak_mebibytes((0..types).map(declarations))
        {
            ledger.record(&memory, peak, "MiB");
        }
        [time, memory]
    });
    // Times are for one goal, and there are 10 times as many.
    ledger.compare(&names[1][0], &names[0][0], Target::AtMost(1.5));
    ledger.compare(&names[1][1], &names[0][1], Target::AtMost(15.0));
}

/// Needs a checkout of Mathlib 4 at `UNCAST_MATHLIB`. `corpus` has been measured on the bundled rules.
pub fn mathlib(ledger: &mut Ledger, corpus: &Corpus) {
    let Some(folder) = std::env::var_os("UNCAST_MATHLIB").map(PathBuf::from) else { return };
    let rules = Rules::project(&folder).expect("a Lake project");
    Corpus { rules, ..corpus.clone() }.measure_engine(
        ledger,
        "e-graph with Mathlib",
        Engine::EGraph,
        false,
    );
    let name = |what| format!("{}/{what}", corpus.name);
    ledger.compare(&name("e-graph with Mathlib"), &name("e-graph"), Target::AtMost(3.0));

    if ledger.has(&name("e-graph with Mathlib")) {
        let cache = tempfile::tempdir().expect("a temporary folder");
        let start = || {
            let mut command = normalize();
            command.args(["-e", "(m n : ℕ) : (m : ℤ) < n", "--project"]).arg(&folder);
            time(command.env("UNCAST_CACHE", cache.path())).as_secs_f64()
        };
        ledger.record("Mathlib/cold start", start(), "s");
        ledger.record("Mathlib/warm start", start().min(start()).min(start()), "s");
    }
    ledger.compare("Mathlib/warm start", "Mathlib/cold start", Target::AtMost(0.1));
}
