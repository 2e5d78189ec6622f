//! Threads on a folder of Lean files, where reading a file's declarations is much of the work.

use std::fmt::Write;
use std::process::{Command, Stdio};
use std::rc::Rc;
use std::time::Instant;

use crate::ledger::{Ledger, Target};

const FILES: usize = 200;
const THEOREMS: usize = 24;

/// A file in the manner of a library: definitions and tagged lemmas between its theorems.
fn module(rng: &mut fastrand::Rng) -> String {
    let mut text = String::from("import Mathlib\n\nnamespace Sample\n\nvariable (m n : ℕ)\n\n");
    for index in 0..THEOREMS {
        let (f, g) = (format!("f{}", index / 6), format!("g{}", index / 6));
        if index % 6 == 0 {
            let _ = writeln!(text, "def {f} (k : ℕ) : ℕ := k\ndef {g} (z : ℤ) : ℤ := z");
            let _ = writeln!(text, "@[norm_cast] axiom cast_{f} : ({f} n : ℤ) = {g} n\n");
        }
        let (sign, bound) = (["+", "-", "*"][rng.usize(..3)], rng.u8(..));
        let _ = writeln!(text, "/-- A bound. -/\ntheorem t{index} (h : (n : ℝ) ≤ m) :");
        let _ = writeln!(text, "    {g} m {sign} n < {bound} := by\n  sorry\n");
    }
    text + "end Sample\n"
}

pub fn threads(ledger: &mut Ledger) {
    let (folder, mut rng) = (tempfile::tempdir().expect("a folder"), fastrand::Rng::with_seed(5));
    for index in 0..FILES {
        let path = folder.path().join(format!("Module{index}.lean"));
        std::fs::write(path, module(&mut rng)).expect("room for the files");
    }
    let folder = Rc::new(folder);
    for jobs in ["1", "2"] {
        let folder = folder.clone();
        ledger.measure(&format!("folder/--jobs {jobs}"), FILES * THEOREMS, move || {
            let mut command = Command::new(env!("CARGO_BIN_EXE_uncast"));
            command.args(["normalize", "--quiet", "--format", "json", "--jobs", jobs]);
            let start = Instant::now();
            let status = command.arg(folder.path()).stdout(Stdio::null()).status();
            assert!(status.expect("the binary runs").success());
            start.elapsed()
        });
    }
    ledger.compare("folder/--jobs 1", "folder/--jobs 2", Target::AtLeast(1.6));
}
