//! Text that is not Lean 4 is refused with its likely cause, and never passes for a clean corpus.

use serde_json::json;
use uncast::{Options, Session};

use crate::support::{BUNDLED, Folder, assert_contains};

fn cause(text: &str) -> Option<String> {
    let goal = BUNDLED.statement(text).last().unwrap();
    Session::new().normalize(&goal, &Options::default()).error.map(|it| it.cause().to_owned())
}

#[test]
fn the_likely_cause_is_named() {
    for (text, words) in [
        ("Show that the sum of two even numbers is even", "prose"),
        ("Show that x + 1 = 2", "prose"),
        ("Compute 1 + 1.", "prose"),
        ("Let $x = 2$ and $y = 3$", "prose"),
        ("(a) Find all primes below 10.", "prose"),
        ("证明 x = 1", "prose"),
        ("Run this:\n```python\nprint(1)\n```", "prose"),
        ("amc12a_2019_p21", "a name"),
        ("valid", "a name"),
        ("36", "a name"),
        ("examples/Goals.lean", "path"),
        ("theorem t (n : ℕ) : ∑ i in finset.range n, i = 3 := sorry", "`finset.range` is Lean 3"),
        ("theorem t (n : ℕ) : n = n :=\nbegin\n  refl,\nend", "`begin` is Lean 3"),
        ("x : ℝ\n⊢ real.sqrt x = 1", "`real.sqrt` is Lean 3"),
    ] {
        assert_contains(&cause(text).unwrap_or_else(|| format!("{text} is accepted")), words);
    }
}

#[test]
fn lean_4_that_resembles_those_is_read() {
    for text in [
        "True",
        "x + y = y + x",
        "Foo.bar x y",
        "(foo bar baz : ℕ) : frob foo bar baz = 1",
        "∀ one two three : ℕ, one + two = three",
        "(set : Finset ℕ) (begin : ℕ) : set.card = begin",
        "set : Finset ℕ\n⊢ set.card = 1",
        "def real.half : ℝ := 1\ntheorem t : real.half = 1 := sorry",
    ] {
        assert_eq!(cause(text), None, "{text}");
    }
}

#[test]
fn a_field_without_statements_is_an_error_and_a_single_row_is_refused() {
    let row = |name, text| format!("{}\n", json!({"name": name, "text": text}));
    let rows = row("p_1", "Show that one is small.") + &row("p_2", "theorem t : 1 < 2 := sorry");
    let folder = Folder::with(&[("a.jsonl", &rows)]);
    for words in ["--field name --against-field text", "--field text --against-field name"] {
        let run = folder.run(&format!("dedupe a.jsonl --against a.jsonl {words}"));
        assert_eq!(run.status, 2);
        assert_contains(&run.stderr, "the field `name` holds no statements");
    }
    let run = folder.run("normalize a.jsonl --field text");
    assert_eq!((run.status, &*run.stdout), (1, "p_2: 1 < 2\n"));
    assert_contains(&run.stderr, "p_1: a.jsonl:1: `Show that one is small.` looks like prose");
    assert_eq!(BUNDLED.goals("a.jsonl", rows.as_bytes()).field("name").count(), 2);
}

#[test]
fn each_summary_counts_the_goals_that_are_not_understood_at_all() {
    let text = "theorem a (x : Foo) : ∀ y : Foo, Bar x y := by norm_cast\ntheorem b (n : ℕ) : Bar n ∧ n < 1 := by norm_cast";
    let folder = Folder::with(&[("A.lean", text)]);
    for command in ["normalize", "push", "prove", "audit", "dedupe", "compare", "bench"] {
        assert_contains(
            &folder.run(&format!("{command} A.lean")).stderr,
            "; 1 not understood at all (",
        );
    }
}

#[test]
fn no_file_of_a_folder_that_looks_like_data_is_passed_over_in_silence() {
    let row = "{\"goal\": \"⊢ 1 < 2\"}\n";
    let folder = Folder::with(&[
        ("a.jsonl", row),
        ("bench/LICENSE", "Free."),
        ("bench/README.md", "# About"),
        ("bench/rows.data", row),
        ("bench/states.txt", "n : ℕ\n⊢ n = 1"),
    ]);
    folder.write("bench/test.jsonl.zst", zstd::encode_all(row.as_bytes(), 0).unwrap());
    folder.write("bench/valid.jsonl.xz", b"\xfd7zXZ\0");
    let run = folder.run("dedupe a.jsonl --against bench");
    assert_contains(&run.stderr, "1 in the benchmark");
    assert_contains(
        &run.stderr,
        "read it: bench/rows.data, bench/states.txt, bench/valid.jsonl.xz\n",
    );
}
