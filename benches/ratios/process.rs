//! The measurements that need the whole command: threads, start-up and peak memory.

use std::io::{BufWriter, Write};
use std::process::{Command, Stdio};
use std::rc::Rc;
use std::time::{Duration, Instant};

use crate::generate::Generator;
use crate::ledger::{Ledger, Target};

pub fn normalize() -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_uncast"));
    command.args(["normalize", "--quiet", "--format", "json"]).stdout(Stdio::null());
    command
}

pub fn time(command: &mut Command) -> Duration {
    let start = Instant::now();
    assert!(command.status().expect("the binary runs").success());
    start.elapsed()
}

pub fn threads(ledger: &mut Ledger) {
    const GOALS: usize = 10_000;
    let mut file = tempfile::Builder::new().suffix(".sexp").tempfile().expect("a temporary file");
    file.write_all(Generator::new(2).goals(GOALS).as_bytes()).expect("room for the goals");
    let file = Rc::new(file);
    for jobs in ["1", "2"] {
        let file = file.clone();
        let name = format!("command/--jobs {jobs}");
        ledger.measure(&name, GOALS, move || {
            time(normalize().args(["--jobs", jobs]).arg(file.path()))
        });
    }
    ledger.compare("command/--jobs 1", "command/--jobs 2", Target::AtLeast(1.7));
}

pub fn start_up(ledger: &mut Ledger) {
    let goal = "(m n : ℕ) : ↑m + ↑n < (10 : ℤ)";
    ledger.measure("command/one goal, with start-up", 1, move || {
        time(normalize().args(["-e", goal]))
    });
}

/// Runs with the other measurements of the command, where Linux's `/proc` tells a peak.
pub fn memory(ledger: &mut Ledger) {
    for goals in [100_000, 1_000_000] {
        let mut generator = Generator::new(3);
        let texts = (0..goals).map(|index| generator.goal(&format!("g{index}")));
        if ledger.has("command/--jobs 2")
            && let Some(peak) = peak_mebibytes(texts)
        {
            ledger.record(&format!("peak memory/{goals} goals"), peak, "MiB");
        }
    }
    ledger.compare("peak memory/1000000 goals", "peak memory/100000 goals", Target::AtMost(1.2));
}

/// The peak memory of `normalize` on this input.
pub fn peak_mebibytes(input: impl Iterator<Item = String>) -> Option<f64> {
    let mut child = normalize().arg("-").stdin(Stdio::piped()).spawn().expect("the binary runs");
    let mut pipe = BufWriter::new(child.stdin.take().expect("a pipe"));
    input.for_each(|text| pipe.write_all(text.as_bytes()).expect("the binary reads"));
    pipe.flush().expect("the binary reads");
    // The process lives while its input is open, and has read all but a pipe's buffer.
    let status = std::fs::read_to_string(format!("/proc/{}/status", child.id()));
    drop(pipe);
    assert!(child.wait().expect("the binary ends").success());
    let status = status.ok()?;
    let kibibytes = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?;
    Some(kibibytes.trim_end_matches("kB").trim().parse::<f64>().ok()? / 1024.0)
}
