//! How `lint` grows with the number of lemmas.

use std::io::Write;
use std::process::{Command, Stdio};
use std::time::Instant;

use crate::ledger::{Ledger, Target};

/// A move, an elim and a squash lemma in turn. They share their roots, as a library's lemmas do,
/// but each has a function or a type of its own.
fn lemma(i: usize) -> String {
    let (vars, lhs, rhs) = match i % 3 {
        0 => ("(?n ℕ)".to_owned(), format!("(↑ ℕ ℤ (f{i} ?n))"), format!("(g{i} (↑ ℕ ℤ ?n))")),
        1 => (
            format!("(?a T{i}) (?b T{i})"),
            format!("(= ℝ (↑ T{i} ℝ ?a) (↑ T{i} ℝ ?b))"),
            format!("(= T{i} ?a ?b)"),
        ),
        _ => ("(?n ℕ)".to_owned(), format!("(↑ T{i} ℝ (↑ ℕ T{i} ?n))"), "(↑ ℕ ℝ ?n)".to_owned()),
    };
    format!("(lemma l{i} (vars {vars}) (lhs {lhs}) (rhs {rhs}))\n")
}

pub fn growth(ledger: &mut Ledger) {
    for count in [2_000, 20_000] {
        let mut file =
            tempfile::Builder::new().suffix(".sexp").tempfile().expect("a temporary file");
        let rules: String = (0..count).map(lemma).collect();
        file.write_all(rules.as_bytes()).expect("room for the lemmas");
        ledger.measure(&format!("lint/{count} lemmas"), 1, move || {
            let mut command = Command::new(env!("CARGO_BIN_EXE_uncast"));
            command.arg("lint").arg(file.path()).stdout(Stdio::null()).stderr(Stdio::null());
            let start = Instant::now();
            assert!(command.status().expect("the binary runs").success());
            start.elapsed()
        });
    }
    ledger.compare("lint/20000 lemmas", "lint/2000 lemmas", Target::AtMost(15.0));
}
