//! `lint`, `classify`, `index` and `prove` speak of the user's own code.

use super::{INJ, SIZE, field, index};
use crate::support::{Folder, assert_contains};

/// A project whose package has a lemma twice and one that is ill-shaped.
fn with_package(own: &str) -> Folder {
    let flawed = "@[norm_cast] theorem no_cast (n : ℕ) : n + 0 = n := rfl\n";
    Folder::with(&[
        (
            "p/lakefile.toml",
            "defaultTargets = [\"P\"]\nlean_lib = [{name = \"P\"}, {name = \"Extra\"}]",
        ),
        (
            "p/.lake/packages/d/D.lean",
            &[SIZE, INJ, &INJ.replace("coe_inj", "again"), flawed].concat(),
        ),
        ("p/P.lean", "import D"),
        ("p/Extra.lean", &format!("import D\n{own}")),
    ])
}

#[test]
fn own_lemmas_are_checked_against_those_of_packages() {
    let folder = with_package(&INJ.replace("coe_inj", "mine"));
    let run = folder.run("lint --format json --project p");
    assert_eq!(field(&run, "lemma"), ["Size.mine"]);
    assert_contains(&run.stdout, "it repeats `Size.coe_inj`");
    assert_eq!(field(&folder.run("classify --format json --project p"), "name"), ["Size.mine"]);
    assert_eq!(index(&folder)["declarations"]["tagged_lemma"]["read"], 1);

    assert_contains(&folder.run("lint --with-packages --project p").stdout, "Size.again");
    assert_contains(&folder.run("classify --with-packages --project p").stdout, "Size.again");
    assert_contains(&folder.run("index --with-packages p").stdout, "3 read, 1 absent");
    assert_eq!(folder.run("lint --with-packages").status, 2);
}

#[test]
fn a_project_is_not_told_that_it_repeats_a_bundled_lemma() {
    let lemma = "@[norm_cast] theorem mine (m n : ℕ) : (m : ℤ) < n ↔ m < n := sorry\n";
    let folder = with_package(lemma);
    assert_eq!(folder.run("lint --project p").stdout, "");
    folder.write("Rules.lean", lemma);
    assert_contains(&folder.run("lint --add-rules Rules.lean").stdout, "]: mine");
}

#[test]
fn lint_says_how_many_of_the_users_lemmas_it_could_not_test() {
    let folder = Folder::with(&[("Rules.lean", &[SIZE, INJ].concat())]);
    let summary = folder.run("lint --add-rules Rules.lean").stderr;
    assert_contains(&summary, "not tested for truth: 1 of your lemmas");
}

#[test]
fn a_lemma_that_uncast_cannot_read_is_an_error_only_in_a_file_of_rules() {
    let lemmas = "@[norm_cast] theorem shapeless (n : ℕ) : 0 + n = n := sorry\n\
                  @[norm_cast] theorem obscure (n : ℕ) : ⟪(n : ℤ)⟫ = n := sorry\n";
    let folder = with_package(lemmas);
    let run = folder.run("lint --format json --project p");
    assert_eq!(field(&run, "severity"), ["advice", "advice"]);
    assert_eq!(field(&run, "check"), ["unreadable", "unreadable"]);
    assert_eq!(run.status, 0);
    let run = folder.run("classify --project p");
    assert_contains(&run.stdout, "unread  shapeless");
    assert_eq!(run.status, 0);

    folder.write("Rules.lean", lemmas);
    let run = folder.run("lint --errors-only --format json --project p --add-rules Rules.lean");
    assert_eq!(field(&run, "file"), ["Rules.lean", "Rules.lean"]);
    assert_eq!(run.status, 1);
}

#[test]
fn prove_passes_over_other_proofs_and_counts_them() {
    let theorem = |(name, proof)| {
        format!("theorem {name} (m n : ℕ) (h : m < n) : (m : ℤ) < n + 1 := {proof}\n")
    };
    let others = [
        ("a", "by omega"),
        ("b", "sorry"),
        ("c", "by\n  norm_cast\n  · linarith"),
        ("d", "mod_cast (by omega)"),
        ("e", "Int.unknown h"),
    ];
    let others = others.map(theorem).concat();
    let folder = Folder::with(&[("g.lean", &others)]);
    let run = folder.run("prove g.lean");
    assert_eq!((run.status, &*run.stdout), (0, ""));
    assert_contains(&run.stderr, "passed over 5 theorems");

    let own = [("f", "mod_cast h"), ("g", "mod_cast missing"), ("i", "by norm_cast at")];
    folder.write("g.lean", others + &own.map(theorem).concat());
    let run = folder.run("prove --format json g.lean");
    assert_eq!(field(&run, "id"), ["f", "g", "i"]);
    assert_eq!(field(&run, "status")[1..], ["error", "error"]);
    assert_eq!(run.status, 1);
}
