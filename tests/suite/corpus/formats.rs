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
