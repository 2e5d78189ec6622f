//! How reading grows with the declarations of a file, and what all of Mathlib costs.

use std::path::{Path, PathBuf};
use std::process::Stdio;
use std::time::Instant;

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

    // These take minutes, so each is run once, and only where the measurement above was.
    if ledger.has(&name("e-graph with Mathlib")) {
        let cache = starts(ledger, &folder);
        own_statements(ledger, &folder, cache.path());
    }
    let cold = "Mathlib/cold start";
    ledger.compare("Mathlib/warm start", cold, Target::AtMost(0.1));
    ledger.compare("Mathlib/cold start on one thread", cold, Target::AtLeast(1.5));
    ledger.compare("Mathlib/statements with --project", "Mathlib/statements", Target::AtMost(3.0));
}

/// Times a run on one goal, without an index and with one. Gives the cache, which then has it.
fn starts(ledger: &mut Ledger, mathlib: &Path) -> tempfile::TempDir {
    let start = |cache: &Path, threads: &str| {
        let mut command = normalize();
        command.args(["-e", "(m n : ℕ) : (m : ℤ) < n", "--project"]).arg(mathlib);
        time(command.env("UNCAST_CACHE", cache).env("RAYON_NUM_THREADS", threads)).as_secs_f64()
    };
    let [other, cache] = [(); 2].map(|()| tempfile::tempdir().expect("a temporary folder"));
    ledger.record("Mathlib/cold start on one thread", start(other.path(), "1"), "s");
    ledger.record("Mathlib/cold start", start(cache.path(), "2"), "s");
    let warm = [(); 3].map(|()| start(cache.path(), "2"));
    ledger.record("Mathlib/warm start", warm.into_iter().fold(f64::INFINITY, f64::min), "s");
    cache
}

/// Times `normalize` on all of Mathlib's own files, without the project and with its index.
fn own_statements(ledger: &mut Ledger, mathlib: &Path, cache: &Path) {
    let with_project = [Path::new("--project"), mathlib];
    for (name, flags) in [("statements", &[][..]), ("statements with --project", &with_project)] {
        let mut command = normalize();
        command.args(flags).arg(mathlib.join("Mathlib"));
        command.env("UNCAST_CACHE", cache).stderr(Stdio::null());
        let start = Instant::now();
        let status = command.status().expect("the binary runs");
        // The status is 1 if any statement is refused, as a few are.
        assert!(matches!(status.code(), Some(0 | 1)));
        ledger.record(&format!("Mathlib/{name}"), start.elapsed().as_secs_f64(), "s");
    }
}
