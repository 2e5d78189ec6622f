//! `uncast bench`, as its users run it.

use serde_json::{Value, json};

use crate::support::reports::{csv, rules};
use crate::support::{Folder, goal};

const SUM: &str = "(term (< ℤ (+ ℤ (↑ ℕ ℤ m) (↑ ℕ ℤ n)) (↑ ℕ ℤ k)))";
const DIFFERENCE: &str = "(term (< ℤ (- ℤ (↑ ℕ ℤ m) (↑ ℕ ℤ n)) a))";
const PRODUCT: &str = "(term (< ℝ (* ℝ (↑ ℤ ℝ a) (↑ ℤ ℝ b)) x))";
const INT_MUL: &str = "(lemma int_mul (vars (?a ℤ) (?b ℤ))
    (lhs (↑ ℤ ℝ (* ℤ ?a ?b))) (rhs (* ℝ (↑ ℤ ℝ ?a) (↑ ℤ ℝ ?b))))";

fn corpus() -> Folder {
    let goals = [
        goal("sum", SUM),
        goal("difference", DIFFERENCE),
        goal("product", PRODUCT),
        goal("plain", "(term (< ℕ m n))"),
        goal("closes", &format!("{SUM} (from (< ℕ (+ ℕ m n) k))")),
        goal("open", "(term (< ℤ (↑ ℕ ℤ m) (↑ ℕ ℤ n))) (from (< ℕ n m))"),
    ];
    let folder = Folder::with_goals(&goals.concat());
    folder.write("mul.sexp", INT_MUL);
    folder
}

/// Asserts the fields that `expected` has.
#[track_caller]
fn assert_fields(record: &Value, expected: Value) {
    for (key, value) in expected.as_object().unwrap() {
        assert_eq!(&record[key], value, "`{key}` of {record}");
    }
}

fn find<'a>(list: &'a Value, key: &str, value: &str) -> &'a Value {
    let found = list.as_array().unwrap().iter().find(|record| record[key] == value);
    found.unwrap_or_else(|| panic!("no {key} is {value} in {list}"))
}

fn without_times(value: &mut Value) {
    match value {
        Value::Array(items) => items.iter_mut().for_each(without_times),
        Value::Object(fields) => {
            fields.retain(|key, _| !["time", "time_us"].contains(&key.as_str()));
            fields.values_mut().for_each(without_times);
        }
        _ => {}
    }
}

#[test]
fn totals_and_lemmas_are_counted_for_each_engine() {
    let runs = corpus().json("bench --engine both");
    assert_eq!([&runs[0]["engine"], &runs[1]["engine"]], ["egraph", "staged"]);
    for run in &runs {
        assert_fields(run, json!({"goals": 6, "refused": 0, "with_casts": 5, "cleared": 3}));
        assert_fields(run, json!({"casts_before": 12, "casts_left": 4, "limits_hit": 0}));
        assert_fields(run, json!({"pairs": 2, "pairs_closed": 1}));
        assert_fields(&run["proof_steps"], json!({"total": 5, "median": 0, "max": 2}));
        let lemma = find(&run["lemmas"], "name", "nat_lt");
        assert_fields(lemma, json!({"uses": 3, "goals": 3}));
        assert!(lemma["matches"].as_u64() >= Some(3));
        assert_eq!(run["unused"].as_array().unwrap().len(), 8);
        assert_eq!(run["time"]["slowest"].as_array().unwrap().len(), 6);
    }
    assert!(runs[0]["nodes"]["max"].as_u64() > Some(0) && runs[1]["nodes"]["max"] == 0);
    assert!(corpus().json("bench --max-nodes 1")[0]["limits_hit"].as_u64() > Some(0));
}

#[test]
fn stuck_casts_get_a_statement_that_is_tested() {
    let stuck = &corpus().json("bench")[0]["stuck"];
    let (difference, product) = (find(stuck, "operator", "-"), find(stuck, "operator", "*"));
    assert_fields(difference, json!({"casts": 2, "goals": 1, "from": "ℕ", "to": "ℤ"}));
    assert_eq!(difference["statement"], "(a b : ℕ) : (↑(a - b) : ℤ) = ↑a - ↑b");
    assert_eq!(difference["verdict"], "refuted");
    assert!(difference["reason"].as_str().unwrap().contains("`nat_sub` needs `n ≤ m`"));
    assert_eq!(product["statement"], "(a b : ℤ) : (↑(a * b) : ℝ) = ↑a * ↑b");
    assert_fields(product, json!({"verdict": "held", "example": "product"}));
}

#[test]
fn no_statement_is_recommended_that_lean_would_reject_or_that_the_rules_have() {
    let goals = [
        goal("neg", "(term (neg ℤ (↑ ℕ ℤ n)))"),
        goal("power", "(term (^ ℝ ℤ (↑ ℕ ℝ n) a))"),
        goal("function", "(term (f (↑ ℕ ℝ n)))"),
        goal("mixed", "(term (+ ℝ (↑ ℤ ℝ a) (↑ ℝ≥0 ℝ r)))"),
    ];
    let stuck = &Folder::with_goals(&goals.concat()).json("bench")[0]["stuck"];
    assert_fields(find(stuck, "example", "neg"), json!({"statement": null, "verdict": "none"}));
    assert_fields(find(stuck, "example", "power"), json!({"statement": null, "verdict": "none"}));
    assert_eq!(find(stuck, "example", "function")["verdict"], "untested");
    let is_advised = |place: &Value| place["from"] == "ℤ" && place["verdict"] == "held";
    assert!(!stuck.as_array().unwrap().iter().any(is_advised), "{stuck}");
}

#[test]
fn a_statement_that_the_rules_have_points_to_the_numeral_beside_the_cast() {
    let folder = Folder::with(&[("Goals.lean", "example (p : ℕ+) : (p : ℕ) = 0 := sorry")]);
    assert_fields(
        &folder.run("bench --format json Goals.lean").records()[0]["stuck"][0],
        json!({"verdict": "known", "reason": "no lemma writes `0` as a cast from ℕ+"}),
    );
}

#[test]
fn a_proposed_lemma_frees_its_cast_once_it_is_tagged() {
    let folder = Folder::with_goals("");
    folder.write("Base.lean", "@[norm_cast] axiom lt (a b : ℕ) : (a : ℤ) < b ↔ a < b\n");
    folder.write("Goals.lean", "theorem t (m n : ℕ) (h : (m : ℤ) * n < n) : m = 0 := sorry\n");
    let bench = |words| {
        folder.run(&format!("bench --rules Base.lean Goals.lean --format json {words}")).records()
    };
    let runs = bench("");
    let statement = find(&runs[0]["stuck"], "operator", "*")["statement"].as_str().unwrap();
    folder.write("New.lean", format!("@[norm_cast] axiom new {statement}\n"));
    let runs = bench("--plus New.lean");
    assert_eq!([&runs[0]["casts_left"], &runs[1]["casts_left"]], [3, 0]);
    assert_fields(
        &runs[1]["changes"]["goals"][0],
        json!({"lemmas": ["new"], "after": "h : m * n < n"}),
    );
}

#[test]
fn changes_name_the_lemma_responsible() {
    let folder = corpus();
    folder
        .write("other.sexp", rules().replace("(lemma nat_add", "(lemma nat_add (override squash)"));
    let runs = folder.json("bench --minus nat_add --plus mul.sexp --against other.sexp");
    let names: Vec<_> = runs.iter().map(|run| &run["set"]).collect();
    assert_eq!(names, ["rules.sexp", "other.sexp", "with mul.sexp", "without nat_add"]);
    assert_eq!(runs[0]["changes"], Value::Null);
    assert_fields(&runs[2]["changes"], json!({"lemmas": {"int_mul": {"better": 1, "worse": 0}}}));
    assert_fields(&runs[2]["changes"]["goals"][0], json!({"id": "product", "what": "casts 2 → 1"}));
    // `nat_lt` is in both better proofs too, but all sets have it.
    for run in [&runs[1], &runs[3]] {
        assert_eq!(
            Vec::from_iter(run["changes"]["lemmas"].as_object().unwrap().keys()),
            ["nat_add"]
        );
    }
    assert_fields(find(&runs[3]["changes"]["goals"], "id", "closes"), json!({"what": "open"}));
}

#[test]
fn a_lemma_that_loops_is_blamed_for_the_refusal() {
    let folder = corpus();
    let back = "(lemma back (vars (?a ℕ) (?b ℕ) (?c ℤ))
        (lhs (< ℤ (- ℤ (↑ ℕ ℤ ?a) (↑ ℕ ℤ ?b)) ?c)) (rhs (< ℤ (- ℤ (↑ ℕ ℤ ?b) (↑ ℕ ℤ ?a)) ?c)))";
    folder.write("back.sexp", back);
    let changes = &folder.json("bench --engine staged --plus back.sexp")[1]["changes"];
    assert_fields(&changes["goals"][0], json!({"what": "refused", "lemmas": ["back"]}));
    assert_eq!(folder.on_goals("bench --engine staged --plus back.sexp").status, 1);
}

fn random_corpus() -> Folder {
    fn term(rng: &mut fastrand::Rng, depth: u32) -> String {
        match rng.choice(["+", "-", "*", ""]).filter(|op| depth > 0 && !op.is_empty()) {
            Some(op) => format!("({op} ℝ {} {})", term(rng, depth - 1), term(rng, depth - 1)),
            None => rng.choice(["(↑ ℕ ℝ m)", "(↑ ℕ ℝ n)", "(↑ ℤ ℝ a)", "x"]).unwrap().into(),
        }
    }
    let rng = &mut fastrand::Rng::with_seed(5);
    let goals = (0..200).map(|index| {
        let (left, right) = (term(rng, 2), term(rng, 1));
        goal(&format!("g{index}"), &format!("(hyps (h (≤ ℕ n m))) (term (< ℝ {left} {right}))"))
    });
    Folder::with_goals(&goals.collect::<String>())
}

#[test]
fn ablation_finds_what_a_whole_run_without_the_lemma_finds() {
    let folder = random_corpus();
    let ablation = folder.json("bench --ablate").remove(0)["ablation"].take();
    let losses = ablation.as_array().unwrap();
    assert!(losses.len() >= 5 && losses.is_sorted_by_key(|loss| -loss["worse"].as_i64().unwrap()));
    let name = |loss: &Value| format!("--minus {} ", loss["lemma"].as_str().unwrap());
    let runs = folder.json(&format!("bench {}", losses.iter().map(name).collect::<String>()));
    for (loss, run) in losses.iter().zip(&runs[1..]) {
        let added = run["casts_left"].as_i64().unwrap() - runs[0]["casts_left"].as_i64().unwrap();
        let goals = &find(&runs[0]["lemmas"], "name", loss["lemma"].as_str().unwrap())["goals"];
        let worse = &run["changes"]["worse"];
        assert_fields(loss, json!({"worse": worse, "casts_added": added, "rerun": goals}));
    }
}

#[test]
fn only_times_depend_on_the_threads() {
    let folder = random_corpus();
    let [one, three] = [1, 3].map(|jobs| {
        let mut runs =
            folder.json(&format!("bench --engine both --minus chain --ablate -j {jobs}"));
        runs.iter_mut().for_each(without_times);
        runs
    });
    assert_eq!((one.len(), &one), (4, &three));
}

#[test]
fn a_malformed_goal_is_named_once_and_the_rest_go_on() {
    let folder = Folder::with_goals(&[goal("bad", "(term (+ ℕ) ℕ)"), goal("sum", SUM)].concat());
    let run = folder.on_goals("bench --engine both --format json");
    assert_eq!((run.status, run.stderr.matches("goals.sexp:1").count()), (1, 1));
    assert_fields(&run.records()[1], json!({"goals": 2, "refused": 1, "cleared": 1}));
}

#[test]
fn unusable_calls_are_refused() {
    let folder = corpus();
    for words in ["--minus nothing", "--plus missing.sexp", "--table changes", "--minus chain -"] {
        assert_eq!(folder.on_goals(&format!("bench {words}")).status, 2, "{words}");
    }
}

#[test]
fn every_table_comes_as_text_and_csv_and_names_stay_text() {
    let folder = Folder::with_goals(&[goal("=A1</script>", PRODUCT), goal("sum", SUM)].concat());
    folder.write("mul.sexp", INT_MUL);
    let bench = |words: &str| folder.on_goals(&format!("bench --plus mul.sexp {words}")).stdout;
    for (table, cell) in [
        ("runs", "with mul.sexp"),
        ("slowest", "'=A1</script>"),
        ("lemmas", "nat_lt"),
        ("unused", "chain"),
        ("stuck", "held"),
        ("changes", "int_mul"),
        ("ablation", "nat_add"),
    ] {
        let rows = csv(&bench(&format!("--table {table} --format csv")));
        assert!(rows[1..].concat().iter().any(|found| found == cell), "{table}: {rows:?}");
        assert!(bench(&format!("--table {table}")).contains(cell.trim_start_matches('\'')));
    }
    bench("--html page.html");
    assert_eq!(folder.page("page.html")[1][0]["changes"]["goals"][0]["id"], "=A1</script>");
}

#[test]
fn theorems_with_cast_tactics_count_as_pairs() {
    let folder = Folder::with_goals("");
    folder.write("Base.lean", "@[norm_cast] axiom lt (a b : ℕ) : (a : ℤ) < b ↔ a < b\n");
    folder.write(
        "Goals.lean",
        "axiom fact (n : ℕ) : (n : ℤ) < (n.succ : ℕ)
theorem closes (n : ℕ) : n < n.succ := by exact_mod_cast fact n
theorem fails (m n : ℕ) (h : (m : ℤ) < n) : n < m := by exact_mod_cast h
theorem other (m n : ℕ) : m < n := sorry\n",
    );
    let run = folder.run("bench --rules Base.lean Goals.lean --ablate --format json");
    let run = &run.records()[0];
    assert_fields(run, json!({"pairs": 2, "pairs_closed": 1}));
    assert_fields(&run["ablation"][0], json!({"lemma": "lt", "pairs_lost": 1}));
}

#[test]
fn rule_sets_stay_in_step_past_a_declaration_that_only_one_can_read() {
    let folder = Folder::with_goals("");
    folder.write("Extra.lean", "axiom extra (a b : ℕ) : (a : ℤ) ≤ b ↔ a ≤ b\n");
    let theorem = "theorem t (m n : ℕ) : (m : ℤ) < n := sorry\n";
    folder.write("Goals.lean", format!("attribute [norm_cast] extra\n{theorem}"));
    folder.write("More.lean", theorem);
    let run = folder.run("bench --plus Extra.lean Goals.lean More.lean --format json");
    let runs = run.records();
    assert_eq!([&runs[0]["refused"], &runs[1]["refused"]], [1, 0]);
    assert_eq!([&runs[0]["cleared"], &runs[1]["cleared"]], [2, 2]);
    assert_fields(&runs[1]["changes"], json!({"better": 0, "worse": 0}));
}
