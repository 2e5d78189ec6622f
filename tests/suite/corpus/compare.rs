//! `uncast compare`, as its users run it.

use serde_json::{Value, json};

use crate::support::reports::csv;
use crate::support::{Folder, assert_contains, goal};

const SUM: &str = "(< ℤ (+ ℤ (↑ ℕ ℤ m) (↑ ℕ ℤ n)) (↑ ℕ ℤ k))";
const SUM_IN_NAT: &str = "(< ℕ (+ ℕ m n) k)";
const DIFFERENCE: &str = "(< ℝ (- ℝ (↑ ℕ ℝ m) (↑ ℕ ℝ n)) (↑ ℕ ℝ k))";

fn expecting(id: &str, term: &str, normal: &str) -> String {
    goal(id, &format!("(term {term}) (expect (normal {normal}))"))
}

/// A goal for each verdict that the e-graph can get against recorded answers.
fn corpus() -> Folder {
    let goals = [
        expecting("same", SUM, SUM_IN_NAT),
        expecting("fewer", SUM, SUM),
        expecting("smaller", DIFFERENCE, DIFFERENCE),
        expecting("wrong", SUM, "(< ℕ m k)"),
        goal("unrecorded", &format!("(term {SUM})")),
    ];
    Folder::with_goals(&goals.concat())
}

fn verdicts(records: &[Value]) -> Vec<&str> {
    records.iter().map(|record| record["verdict"].as_str().unwrap()).collect()
}

#[test]
fn the_engines_differ_in_a_subterm_a_pass_and_lemmas() {
    let folder = Folder::with_goals(&goal("g", &format!("(term (∧ {SUM} {DIFFERENCE}))")));
    let part = &folder.json("compare")[0]["parts"][0];
    assert_eq!((&part["verdict"], &part["first_pass"]), (&json!("smaller-types"), &json!(2)));
    assert_eq!((&part["left"]["height"], &part["right"]["height"]), (&json!(2), &json!(6)));
    assert_eq!(part["left"]["only_lemmas"], json!(["chain", "int_lt", "int_sub"]));
    assert_eq!(part["right"]["only_lemmas"], json!([]));
    assert_eq!(part["differences"].as_array().unwrap().len(), 1);
    assert_eq!(part["differences"][0]["path"], json!([2]));
    let text = folder.on_goals("compare").stdout;
    for line in ["g: smaller types", "  subterm: ", "first pass that differs: 2", "1  100.0%"] {
        assert_contains(&text, line);
    }
}

#[test]
fn the_first_recorded_pass_that_differs_is_named() {
    let expect = |passes: [&str; 4]| {
        let [a, b, c, d] = passes;
        goal(
            "g",
            &format!("(term {SUM}) (expect (pass1 {a}) (pass2 {b}) (pass3 {c}) (normal {d}))"),
        )
    };
    let right = [SUM, SUM_IN_NAT, SUM_IN_NAT, SUM_IN_NAT];
    let damaged = (0..4).map(|pass| {
        let mut passes = right;
        passes[pass] = "True";
        expect(passes)
    });
    let folder = Folder::with_goals(&(damaged.collect::<String>() + &expect(right)));
    let records = folder.json("compare --left staged --right expect");
    let passes: Vec<_> = records.iter().map(|it| it["parts"][0]["first_pass"].as_u64()).collect();
    assert_eq!(passes, [Some(1), Some(2), Some(3), Some(4), None]);
}

#[test]
fn saved_results_compare_as_their_engine_does_in_any_order() {
    let folder = corpus();
    let saved = folder.on_goals("normalize --engine staged --proof --format json").stdout;
    folder.write("old.jsonl", saved.lines().rev().collect::<Vec<_>>().join("\r\n"));
    assert_eq!(folder.json("compare --right old.jsonl"), folder.json("compare"));
    folder.write("new.jsonl", folder.on_goals("normalize --format json").stdout);
    let both = folder.json("compare --left new.jsonl --right old.jsonl");
    assert_eq!(verdicts(&both), verdicts(&folder.json("compare")));
}

#[test]
fn faults_in_saved_results_are_named_and_cost_only_their_goal() {
    let folder = corpus();
    let lines = [
        json!({"id": "same", "input": DIFFERENCE, "normal": DIFFERENCE}).to_string(),
        json!({"id": "fewer", "normal": SUM_IN_NAT}).to_string(),
        "not json".to_owned(),
        json!({"id": "smaller", "status": "error", "error": "it loops"}).to_string(),
        json!({"id": "wrong", "normal": "(< ℕ m"}).to_string(),
        json!({"id": "gone", "normal": "True"}).to_string(),
    ];
    folder.write("old.jsonl", lines.join("\n"));
    assert_eq!(
        verdicts(&folder.json("compare --right old.jsonl")),
        ["error", "identical", "error", "error", "not-recorded"]
    );
    let run = folder.on_goals("compare --right old.jsonl");
    assert_eq!(run.status, 1);
    for words in ["is for another term", "old.jsonl:3", "it loops", "`gone` at old.jsonl:6"] {
        assert_contains(&run.stderr, words);
    }
}

#[test]
fn the_exit_status_follows_fail_on() {
    let folder = corpus();
    for (words, status) in [
        ("", 0),
        ("--fail-on worse", 0),
        ("--fail-on different", 1),
        ("--fail-on more-casts,smaller-types", 1),
        ("--left staged --right egraph --fail-on worse", 1),
        ("--left staged --right egraph --fail-on more-casts", 0),
        ("--right expect --fail-on worse", 1),
        // With nothing to compare, the check must not pass.
        ("--right expect --shard 5/5", 1),
        ("--fail-on worst", 2),
        ("--right egraph", 2),
        ("--right stagde", 2),
        ("--html no/such/folder.html", 2),
    ] {
        assert_eq!(folder.on_goals(&format!("compare {words}")).status, status, "{words}");
    }
}

#[test]
fn output_is_the_same_on_any_number_of_threads() {
    let mut rng = fastrand::Rng::with_seed(3);
    let mut term = || rng.choice([SUM, DIFFERENCE, SUM_IN_NAT, "(+ ℕ)"]).unwrap();
    let goals = (0..600).map(|index| expecting(&format!("g{index}"), term(), term()));
    let folder = Folder::with_goals(&goals.collect::<String>());
    let records = folder.json("compare --right expect --jobs 1");
    assert_eq!(records.len(), 600);
    assert_eq!(records, folder.json("compare --right expect --jobs 3"));
}

#[test]
fn names_stay_text_in_csv_and_on_the_page() {
    let ids = ["=1+1", "</script><b>x"];
    let folder = Folder::with_goals(&ids.map(|id| expecting(id, SUM, SUM)).concat());
    let rows = csv(&folder.on_goals("compare --right expect --format csv --html p.html").stdout);
    assert_eq!(rows[0][..5], ["id", "hypothesis", "verdict", "left_casts", "right_casts"]);
    assert_eq!(rows[1][..5], ["'=1+1", "", "fewer-casts", "0", "3"]);
    let page = folder.page("p.html");
    assert_eq!([&page[0][0], &page[1][0]], ids);
    assert_eq!(page[2], json!([["egraph", "expect"], [6, 0, 6], "goals.sexp"]));
}

#[test]
fn each_hypothesis_of_lean_text_is_compared_in_leans_notation() {
    let folder = Folder::with_goals("");
    let theorem = "theorem t (m n : ℕ) (h : (m : ℝ) - n < 5) : (m : ℤ) < n := sorry\n";
    folder.write("Goals.lean", theorem);
    let saved = folder.run("normalize --engine staged --proof --format json Goals.lean");
    folder.write("old.jsonl", &saved.stdout);
    for right in ["staged", "old.jsonl"] {
        let run = folder.run(&format!("compare --right {right} --format json Goals.lean"));
        let record = &run.records()[0];
        assert_eq!(record["verdict"], "smaller-types");
        let parts = record["parts"].as_array().unwrap();
        assert_eq!(verdicts(parts), ["identical", "smaller-types"]);
        assert_eq!([&parts[0]["left"]["text"], &parts[1]["hypothesis"]], ["m < n", "h"]);
        assert!(parts[1]["left"]["text"].as_str().unwrap().contains('ℤ'));
        assert_eq!(parts[1]["first_pass"], 2);
    }
}

#[test]
fn a_lemma_that_rewrites_a_hypothesis_for_arithmetic_counts_as_used() {
    let text = "theorem t (a b : ℕ) (h : (a : ℂ) = b + 1) : (a : ℤ) - b < 5 := sorry";
    let folder = Folder::with(&[("T.lean", text)]);
    let records = folder.run("compare --format json T.lean").records();
    assert_contains(&records[0]["parts"][0]["left"]["only_lemmas"].to_string(), "Nat.cast_inj");
}
