//! The steps of proofs, and what the checker refuses.

use serde_json::{Value, json};
use uncast::{Engine, Rules, Session};

use crate::support::{BIT_RULES, assert_contains, goal, input, mutated, normalize, rules_of};

/// Each step of the e-graph's proof as `pass lemma path`.
fn outline(statement: &str) -> Vec<String> {
    let input = Rules::bundled().statement(statement).next().unwrap();
    let steps = normalize(&input, Engine::EGraph).proof.unwrap().into_iter();
    steps
        .map(|it| {
            format!("{} {}{} {:?}", it.pass, if it.reverse { "←" } else { "" }, it.lemma, it.path)
        })
        .collect()
}

#[test]
fn the_papers_first_walk_through() {
    let steps = ["1 ←Nat.cast_ofNat [3]", "2 ←Nat.cast_add [2]", "2 Nat.cast_lt []"];
    assert_eq!(outline("(m n : ℕ) : ↑m + ↑n < (10 : ℤ)"), steps);
}

#[test]
fn the_papers_second_walk_through() {
    let steps = [
        "1 ←Nat.cast_ofNat [3]",
        "2 ←Int.cast_natCast [2, 2]",
        "2 ←Int.cast_sub [2]",
        "2 ←Int.cast_natCast [3]",
        "2 Int.cast_lt []",
        "4 Nat.cast_ofNat [3]",
    ];
    assert_eq!(outline("(n : ℕ) (z : ℤ) : ↑n - ↑z < (5 : ℚ)"), steps);
}

#[test]
fn steps_are_sorted_by_pass_and_from_the_leaves_up() {
    let steps = [
        "1 ←Nat.cast_ofNat [2, 3, 3, 1, 3]",
        "2 ←Nat.cast_add [2, 3, 3, 1]",
        "2 Nat.cast_lt [2]",
        "3 Int.cast_natCast [1, 2]",
    ];
    let statement = "(f : ℝ → ℕ) (m n : ℕ) (x : ℝ) : ((n : ℤ) : ℝ) < x ∧ (m : ℤ) < f (n + 2)";
    assert_eq!(outline(statement), steps);
}

#[test]
fn a_form_that_needs_a_squash_first_keeps_its_true_passes() {
    let steps = ["3 NNReal.coe_natCast [2]", "2 ←Int.cast_natCast [2]", "2 Int.cast_lt []"];
    assert_eq!(outline("(n : ℕ) (z : ℤ) : ((n : NNReal) : ℝ) < z"), steps);
}

/// A result for this goal uses an instance of the goal, a hypothesis behind casts, and evaluation.
const SECTIONS: &str =
    "(instances (ordered K)) (hyps (h (≤ ℤ (↑ ℕ ℤ n) (↑ ℕ ℤ m))) (other (≤ ℕ m n)))
    (term (< K (- K (↑ ℕ K m) (↑ ℕ K n)) (- K (↑ ℕ K (# 9 ℕ)) (↑ ℕ K (# 4 ℕ)))))";

fn saved() -> Value {
    serde_json::to_value(normalize(
        &input(&rules_of(BIT_RULES), &goal("g", SECTIONS)),
        Engine::EGraph,
    ))
    .unwrap()
}

fn verdict(sections: &str, result: &Value) -> Result<(), String> {
    let input = input(&rules_of(BIT_RULES), &goal("g", sections));
    Session::new().check(&input, &result.to_string()).map_err(|error| error.cause().to_owned())
}

#[test]
fn every_condition_carries_its_justification() {
    let saved = saved();
    assert_eq!(verdict(SECTIONS, &saved), Ok(()));
    let steps = saved["proof"].as_array().unwrap();
    let from_hypothesis = json!({"hyp": "h", "proof": [{
        "pass": 2, "lemma": "nat.le", "reverse": false, "path": [],
        "before": "(≤ ℤ (↑ ℕ ℤ n) (↑ ℕ ℤ m))", "after": "(≤ ℕ n m)", "conditions": [],
    }]});
    let conditions: Vec<&Value> = steps.iter().map(|step| &step["conditions"]).collect();
    assert_eq!(conditions, [&json!([from_hypothesis]), &json!([{"by": "evaluation"}]), &json!([])]);
}

#[test]
fn each_kind_of_damage_is_refused() {
    for (pointer, value, reason) in [
        ("/proof/2/lemma", json!("nat.le"), "step 3 (nat.le): `before` is no instance"),
        ("/proof/2/lemma", json!("unheard_of"), "step 3 (unheard_of): the rules have no lemma"),
        ("/proof/2/lemma", json!("numeral"), "not two spellings of one numeral"),
        ("/proof/2/lemma", json!("beta"), "not the reduction"),
        (
            "/proof/0/reverse",
            json!(false),
            "step 1 (nat.sub): `before` is no instance of the lemma's left",
        ),
        ("/proof/0/path", json!([3]), "step 1 (nat.sub): the path leads to"),
        ("/proof/0/path", json!([2, 9]), "the path leaves the term"),
        ("/proof/0/path", json!([1]), "which is fixed"),
        ("/proof/0/pass", json!(5), "there is no pass 5"),
        ("/proof/0/after", json!("(↑ ℕ K (- ℕ n m))"), "`after` is not the lemma's left side"),
        ("/proof/0/after", json!("(↑ ℕ K (- ℕ m n)) junk"), "expected one term"),
        ("/proof/0/conditions", json!([]), "has 1 conditions, but the step justifies 0"),
        (
            "/proof/0/conditions/0",
            json!({"by": "evaluation"}),
            "`(≤ ℕ n m)` does not evaluate to true",
        ),
        ("/proof/0/conditions/0", json!({"by": "trust"}), "`trust` is no way"),
        (
            "/proof/0/conditions/0",
            json!({"hyp": "other"}),
            "gives `(≤ ℕ m n)`, but the condition is `(≤ ℕ n m)`",
        ),
        ("/proof/0/conditions/0/hyp", json!("absent"), "no hypothesis `absent`"),
        ("/proof/0/conditions/0/proof", json!([]), "the hypothesis `h` gives"),
        ("/proof/0/conditions/0/proof/0/lemma", json!("nat.lt"), "from `h`: step 1 (nat.lt)"),
        ("/normal", json!("True"), "not at the claimed result"),
        ("/input", json!("True"), "but the goal now reads otherwise"),
        ("/proof", json!(null), "has no proof"),
        ("/status", json!("closed"), "called closed"),
    ] {
        let mut damaged = saved();
        *damaged.pointer_mut(pointer).unwrap() = value;
        assert_contains(&verdict(SECTIONS, &damaged).expect_err(pointer), reason);
    }
}

#[test]
fn a_missing_step_is_refused() {
    for sections in [SECTIONS, "(term (< ℤ (↑ ℕ ℤ n) (# 6 ℤ)))"] {
        let result = normalize(&input(&rules_of(BIT_RULES), &goal("g", sections)), Engine::EGraph);
        for index in 0..result.proof.as_ref().unwrap().len() {
            let mut damaged = serde_json::to_value(&result).unwrap();
            damaged["proof"].as_array_mut().unwrap().remove(index);
            assert_contains(&verdict(sections, &damaged).unwrap_err(), "step ");
        }
    }
}

#[test]
fn a_proof_needs_its_hypothesis_and_its_instance() {
    let without = |part, instead| verdict(&SECTIONS.replace(part, instead), &saved()).unwrap_err();
    assert_contains(&without("(h (≤", "(renamed (≤"), "the goal has no hypothesis `h`");
    assert_contains(
        &without("(ordered K)", "(ring K)"),
        "step 3 (nat.lt): there is no instance `(ordered K)`",
    );
}

/// A result for `term` whose proof is the one step.
fn forged(step: Value, normal: &str) -> Value {
    json!({"id": "g", "normal": normal, "proof": [step]})
}

#[test]
fn a_shadowed_hypothesis_is_refused() {
    let (before, after) = ("(↑ ℕ ℤ (- ℕ m n))", "(- ℤ (↑ ℕ ℤ m) (↑ ℕ ℤ n))");
    let step = json!({"pass": 2, "lemma": "nat.sub", "path": [3, 2], "before": before, "after": after, "conditions": [{"hyp": "h"}]});
    let check = |name| {
        let sections =
            format!("(hyps (h (≤ ℕ n m))) (term (∀ {name} ℕ (< ℤ {before} (↑ ℕ ℤ {name}))))");
        verdict(
            &sections,
            &forged(step.clone(), &format!("(∀ {name} ℕ (< ℤ {after} (↑ ℕ ℤ {name})))")),
        )
    };
    assert_eq!(check("i"), Ok(()));
    assert_contains(&check("n").unwrap_err(), "of a bound variable");
}

#[test]
fn a_captured_variable_is_refused() {
    let before = "(↑ ℕ ℤ (∑ ℕ ℕ s (λ i ℕ (+ ℕ i n))))";
    let check = |name| {
        let after = format!("(∑ ℤ ℕ s (λ {name} ℕ (↑ ℕ ℤ (+ ℕ {name} n))))");
        let step =
            json!({"pass": 2, "lemma": "nat.sum", "path": [], "before": before, "after": after});
        verdict(&format!("(term {before})"), &forged(step, &after))
    };
    assert_eq!(check("j"), Ok(()));
    assert_contains(&check("n").unwrap_err(), "`after` is not");
}

#[test]
fn a_fixed_argument_is_never_rewritten() {
    let inner = "(nat_abs (↑ ℕ ℤ n))";
    let check = |index, normal: String| {
        let step =
            json!({"pass": 2, "lemma": "int.abs", "path": [index], "before": inner, "after": "n"});
        verdict(&format!("(term (size {inner} {inner}))"), &forged(step, &normal))
    };
    assert_eq!(check(2, format!("(size {inner} n)")), Ok(()));
    assert_contains(
        &check(1, format!("(size n {inner})")).unwrap_err(),
        "item 1 of `size`, which is fixed",
    );
}

#[test]
fn a_mutated_result_is_refused_unless_it_claims_the_same() {
    let (input, saved) = (input(&rules_of(BIT_RULES), &goal("g", SECTIONS)), saved());
    let (mut rng, mut session, mut refused) = (fastrand::Rng::with_seed(1), Session::new(), 0);
    for _ in 0..5_000 {
        let pieces =
            ["(", ")", "\"", "[", "{", " m", " ?x", "λ", "#", "4294967296", "-1", "\\\"", "@ "];
        let text =
            String::from_utf8_lossy(&mutated(&mut rng, &saved.to_string(), &pieces)).into_owned();
        match session.check(&input, &text) {
            Ok(()) => {
                let normal = |result: &Value| result["normal"].as_str().unwrap().replace(' ', "");
                assert_eq!(normal(&serde_json::from_str(&text).unwrap()), normal(&saved));
            }
            Err(error) => {
                assert!(!error.cause().contains("internal error"), "{text}");
                refused += 1;
            }
        }
    }
    assert!(refused > 3_000, "only {refused} were refused");
}

#[test]
fn the_checker_imports_no_engine_and_no_reader() {
    let mut paths = vec![std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("src/check")];
    while let Some(path) = paths.pop() {
        if path.is_dir() {
            paths.extend(path.read_dir().unwrap().map(|entry| entry.unwrap().path()));
            continue;
        }
        let source = std::fs::read_to_string(path).unwrap();
        for module in
            "egg:: saturate staged rewrite:: engine:: tactic:: arith:: lean:: migrate".split(' ')
        {
            assert!(!source.contains(module), "the checker mentions `{module}`");
        }
    }
}
