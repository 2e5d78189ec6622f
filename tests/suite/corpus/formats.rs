//! Files that version 0.1 read or wrote must open in every later version. Never regenerate
//! `tests/data/v0.1`: add a folder for a new version instead.

use crate::support::{Folder, Run};

#[test]
fn the_rules_goals_and_proofs_of_version_0_1_still_check() {
    for (words, goals) in [
        ("check --rules rules.sexp --proofs normalized.jsonl goals.sexp", 5),
        ("check --proofs proved.jsonl Theorems.lean", 4),
    ] {
        let mut command = Folder::with(&[]).command(words);
        let run = Run::of(
            command.current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/data/v0.1")),
            "",
        );
        assert_eq!(
            (run.status, run.stdout.matches(": ok\n").count()),
            (0, goals),
            "{}",
            run.stdout
        );
    }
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
