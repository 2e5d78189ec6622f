//! Files that a released version read or wrote must open in every later version. Never regenerate
//! the samples in `tests/data/v0.1*`: add a folder for a new version instead.

use crate::support::{Folder, Run};

/// Runs `check` with these words in a folder of samples, and expects it to accept `goals` goals.
#[track_caller]
fn assert_checks(folder: &str, words: &str, goals: usize) {
    let mut command = Folder::with(&[]).command(&format!("check {words}"));
    let folder = format!("{}/tests/data/{folder}", env!("CARGO_MANIFEST_DIR"));
    let run = Run::of(command.current_dir(folder), "");
    let accepted = run.stdout.matches(": ok\n").count();
    assert_eq!((run.status, accepted), (0, goals), "{words}\n{}{}", run.stdout, run.stderr);
}

#[test]
fn the_rules_goals_and_proofs_of_version_0_1_still_check() {
    assert_checks("v0.1", "--rules rules.sexp --proofs normalized.jsonl goals.sexp", 5);
    assert_checks("v0.1", "--proofs proved.jsonl Theorems.lean", 4);
}

#[test]
fn the_files_of_version_0_1_with_certificates_still_check() {
    for (words, goals) in [
        ("--rules rules.sexp --proofs exchange.jsonl goals.sexp", 5),
        ("--add-rules Lemmas.lean --proofs normalized.jsonl Goals.lean", 24),
        ("--add-rules Lemmas.lean --proofs staged.jsonl Goals.lean", 24),
        ("--add-rules Lemmas.lean --proofs pushed.jsonl Goals.lean", 24),
        ("--proofs states.jsonl states.txt", 2),
        ("--proofs rows-normalized.jsonl rows.jsonl", 2),
        ("--proofs proved.jsonl Theorems.lean", 103),
    ] {
        assert_checks("v0.1-certificates", words, goals);
    }
}

#[test]
fn the_results_of_version_0_1_check_although_their_terms_are_respelled() {
    assert_checks("v0.1-respelled", "--proofs normalized.jsonl Theorems.lean", 15);
    assert_checks("v0.1-respelled", "--proofs proved.jsonl Theorems.lean", 15);
}

#[test]
fn a_result_of_version_0_1_checks_where_its_goal_was_read_rightly() {
    let mut command =
        Folder::with(&[]).command("check --proofs kept-as-0.1-read-it.jsonl Kept.lean");
    let run =
        Run::of(command.current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/data/lean")), "");
    let printed = run.stdout + &run.stderr;
    assert!(printed.starts_with("opaque_function: ok\nproof_argument: ok\n"), "{printed}");
    assert!(run.status == 1 && printed.contains("the goal now reads otherwise"), "{printed}");
}
