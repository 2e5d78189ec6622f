//! The command `audit`: its limits, its choice of findings, and `--output`.

use crate::support::{Folder, assert_contains};

/// The id of each record with the kinds of its findings.
fn kinds(file: &str, flags: &str) -> Vec<String> {
    let run = Folder::with(&[("A.lean", file)]).run(&format!("audit --format json {flags}A.lean"));
    let describe = |record: &serde_json::Value| {
        let kinds = record["findings"].as_array().unwrap().iter().map(|it| &it["kind"]);
        let words = [&record["id"]].into_iter().chain(kinds).map(|it| it.as_str().unwrap());
        words.collect::<Vec<_>>().join(" ")
    };
    run.records().iter().map(describe).collect()
}

const FAULTY: &str = "(n : ℕ) : n - 1 + 1 = n + 1 / 2 := sorry";

#[test]
fn flags_choose_the_kinds() {
    let file = format!("theorem t {FAULTY}");
    assert_eq!(kinds(&file, ""), ["t subtraction fraction counterexample"]);
    assert_eq!(kinds(&file, "--only fraction,subtraction "), ["t subtraction fraction"]);
    assert_eq!(kinds(&file, "--ignore fraction --ignore subtraction "), ["t counterexample"]);
    let folder = Folder::with(&[("A.lean", &file)]);
    assert_eq!(folder.run("audit --only vacuous A.lean").status, 0);
    let run = folder.run("audit --only fractions A.lean");
    assert_eq!(run.status, 2);
    assert_contains(&run.stderr, "default-type");
}

#[test]
fn a_comment_silences_findings_of_its_own_declaration() {
    let file = format!(
        "theorem before {FAULTY}

-- uncast: ignore fraction, counterexample -- the half is meant
/-- A doc comment. -/
@[simp]
theorem above {FAULTY}
theorem beside {FAULTY} -- uncast: ignore
theorem within
    -- uncast: ignore subtraction
    {FAULTY}
-- uncast: ignored nothing
theorem after {FAULTY}"
    );
    let all = "subtraction fraction counterexample";
    let (before, after) = (format!("before {all}"), format!("after {all}"));
    let expected =
        [&before, "above subtraction", "beside", "within fraction counterexample", &after];
    assert_eq!(kinds(&file, ""), expected);
}

#[test]
fn a_definition_gets_a_record_from_audit_alone() {
    let file = "noncomputable def root (y : ℝ) := y ^ (1 / 2)\ntheorem t : root 1 = root 1 := rfl";
    assert_eq!(kinds(file, ""), ["root fraction", "t"]);
    let run = Folder::with(&[("A.lean", file)]).run("normalize --format json A.lean");
    assert_eq!(run.records().len(), 1);
}

#[test]
fn output_leaves_out_the_rows_with_a_warning() {
    let row =
        |id: &str, text: &str| format!("{}\n", serde_json::json!({"id": id, "statement": text}));
    let good = row("good", "def two : ℕ := 2\ntheorem t (n : ℕ) : n ≤ n + 1 := sorry");
    let noted = row("noted", "theorem t (n : ℕ) : n / 10 % 10 < 10 := sorry");
    let is_false = row("false", "theorem t (n : ℕ) : n < 3 := sorry");
    let defines = row("defines", "def half : ℕ := 1 / 2\ntheorem t : half = half := sorry");
    let folder = Folder::with(&[("rows.jsonl", &[&*good, &is_false, &defines, &noted].concat())]);
    let run = folder.run("audit rows.jsonl -o -");
    assert_eq!((run.status, run.stdout), (1, [&*good, &noted].concat()));
    let run = folder.run("audit rows.jsonl --ignore counterexample -o -");
    assert_eq!(run.stdout, [&*good, &is_false, &noted].concat());
    let ids = folder.run("audit rows.jsonl --format json -o clean.jsonl").records();
    let ids: Vec<_> = ids.iter().map(|record| record["id"].as_str().unwrap()).collect();
    assert_eq!(ids, ["two", "good", "false", "half", "defines", "noted"]);
}

#[test]
fn output_keeps_what_the_rest_of_a_file_may_use() {
    let kept = "def half : ℕ := 1 / 2\n\ntheorem good : half = half := rfl\n\n";
    let file = format!("{kept}theorem bad {FAULTY}\n");
    let run = Folder::with(&[("A.lean", &file)]).run("audit A.lean -o -");
    assert_eq!(run.stdout, kept);
    assert_contains(&run.stderr, "1 kept since the rest of the file may use them");
}

#[test]
fn too_many_findings_are_a_limit() {
    let sum = vec!["1 / 2"; 300].join(" + ");
    let run = Folder::with(&[("Long.lean", &format!("theorem long : {sum} = 150 := sorry"))])
        .run("audit Long.lean");
    assert_eq!((run.status, run.stdout.matches("warning[fraction]").count()), (1, 256));
    assert_contains(&run.stderr, "long: the audit reached a limit");
}

#[test]
fn a_goal_that_is_refused_costs_no_other_its_audit() {
    let rows = r#"{"name": "broken", "formal_statement": "theorem t (n : ℕ) : (n = := sorry"}
{"name": "halved", "formal_statement": "theorem t (n : ℕ) :\n  n = 1 / 2 := sorry"}"#;
    let run = Folder::with(&[("rows.jsonl", rows)]).run("audit --format json rows.jsonl");
    let records = run.records();
    assert_eq!((run.status, records[0]["status"].as_str()), (1, Some("error")));
    assert_eq!(records[1]["findings"][0]["text"], "1 / 2");
    assert_eq!(records[1]["findings"][0]["line"], 2);
}

#[test]
fn goals_in_the_exchange_format_are_printed() {
    let goal = "(goal g (vars (m ℕ) (n ℕ)) (term (∣ ℕ (# 3 ℕ) (- ℕ m n))))";
    let run = Folder::with(&[("g.sexp", goal)]).run("audit g.sexp");
    assert_contains(&run.stdout, "  | 3 ∣ m - n\n  |     ^^^^^\n");
}
