//! What the checker accepts as the certificate of a condition, and what it refuses.

use serde_json::{Value, json};
use uncast::{Engine, Input, Rules, Session};

use crate::support::{BUNDLED, assert_contains, normalize};

fn input(statement: &str) -> Input {
    BUNDLED.statement(statement).next().unwrap()
}

fn verdict(input: &Input, result: &Value) -> Result<(), String> {
    Session::new().check(input, &result.to_string()).map_err(|error| error.cause().to_owned())
}

/// Judges `certificate` for `Nat.cast_sub` at the first `↑a - ↑b` of the target.
fn judged(context: &str, target: &str, hyps: &[&str], certificate: Value) -> Result<(), String> {
    let variables = "(a b c : ℕ) (z : ℤ) (x : ℝ) (p : Prop)";
    let stated = input(&format!("{variables} (stated : b ≤ a) : {target}"));
    let mut result = json!(normalize(&stated, Engine::EGraph));
    let steps = result["proof"].as_array_mut().unwrap();
    let step = steps.iter_mut().find(|step| step["lemma"] == "Nat.cast_sub").unwrap();
    let hyps: Vec<Value> = hyps.iter().map(|hyp| json!({"hyp": hyp})).collect();
    step["conditions"] = json!([{"by": "arithmetic", "hyps": hyps, "certificate": certificate}]);
    result["hyps"] = json!([]);
    verdict(&input(&format!("{variables} {context} : {target}")), &result)
}

const TARGET: &str = "(a : ℤ) - b = z";

fn sum(lines: &[(usize, i64)]) -> Value {
    json!({"do": "sum", "lines": lines})
}

fn cases(line: usize) -> Value {
    json!({"do": "cases", "line": line})
}

fn cut(lines: &[(usize, i64)], divisor: i64) -> Value {
    json!({"do": "cut", "lines": lines, "divisor": divisor})
}

#[test]
fn sums_and_cuts() {
    let both = || json!([sum(&[(0, 1), (1, 1)])]);
    let rounded = || json!([cut(&[(1, 1)], 2), sum(&[(0, 1), (2, 1)])]);
    for (hyp, certificate, refusal) in [
        ("b + c ≤ a", both(), None),
        ("b + z ≤ a", both(), Some("no contradiction")),
        ("b + z ^ 2 ≤ a", both(), None),
        ("b ≤ a + 1", both(), Some("no contradiction")),
        ("(b : ℝ) / 2 ≤ a / 2", json!([sum(&[(0, 1), (1, 2)])]), None),
        ("b / 2 ≤ a / 2", json!([sum(&[(0, 1), (1, 2)])]), Some("no contradiction")),
        ("0 ≤ (a : ℤ) - b", both(), None),
        ("0 ≤ a - b", both(), Some("no contradiction")),
        ("a = b", json!([sum(&[(0, 1), (1, -1)])]), None),
        ("a ≤ b", json!([sum(&[(0, 1), (1, -1)])]), Some("positive factor")),
        ("0 < c", json!([sum(&[(1, 0)])]), Some("positive factor")),
        ("(b : ZMod 5) = a", both(), Some("no ordered type")),
        ("(b : ENNReal) + ⊤ ≤ a + ⊤", both(), Some("no ordered type")),
        ("2 * b ≤ 2 * a + 1", rounded(), None),
        ("2 * b ≤ 2 * a + 2", rounded(), Some("no contradiction")),
        ("2 * b ≤ 2 * a + z", rounded(), Some("need not be a whole number")),
        ("2 * b ≤ 2 * a + 2 * x", rounded(), Some("need not be a whole number")),
        ("a ≤ b", json!([cut(&[(1, 1)], -1), sum(&[(0, 1), (2, 1)])]), Some("divisor")),
        ("b ≤ a", json!([sum(&[])]), Some("no contradiction")),
        ("b ≤ a", json!([sum(&[(0, 1), (2, 1)])]), Some("no line 2")),
        ("b ≤ a", json!([]), Some("leaves a case open")),
        ("b ≤ a", json!([both()[0], both()[0]]), Some("closed already")),
        ("b ≤ a", json!([{"do": "trust"}]), Some("malformed")),
    ] {
        let found = judged(&format!("(h : {hyp})"), TARGET, &["h"], certificate);
        expect(found, refusal, hyp);
    }
    expect(judged("", TARGET, &["h"], both()), Some("no hypothesis `h`"), "a missing one");
}

#[track_caller]
fn expect(found: Result<(), String>, refusal: Option<&str>, case: &str) {
    match (found, refusal) {
        (Err(cause), Some(part)) => assert!(cause.contains(part), "{case}: {cause}"),
        (found, _) => assert!(found.is_ok() && refusal.is_none(), "{case}: {found:?}"),
    }
}

#[test]
fn cases_and_clashes() {
    let with = |line| sum(&[(0, 1), (line, 1)]);
    let clash = |lines: [usize; 2]| json!({"do": "clash", "lines": lines});
    for (hyp, certificate, refusal) in [
        ("p ∧ b ≤ a", json!([cases(1), with(3)]), None),
        ("b < a ∨ b = a", json!([cases(1), with(2), with(2)]), None),
        ("b < a ∨ p", json!([cases(1), with(2)]), Some("leaves a case open")),
        ("b < a ∨ p", json!([cases(1), with(2), with(2)]), Some("no comparison")),
        ("p ∧ (p → b ≤ a)", json!([cases(1), cases(3), clash([2, 4]), with(4)]), None),
        ("p ∧ p", json!([cases(1), clash([2, 3])]), Some("do not contradict")),
        ("p", json!([clash([0, 1])]), Some("do not contradict")),
        ("False", json!([cases(1)]), None),
        ("True", json!([cases(1)]), Some("leaves a case open")),
        ("p", json!([cases(1)]), Some("has no cases")),
        ("¬(a : ℂ) = b", json!([cases(1), cases(2)]), Some("has no cases")),
    ] {
        expect(judged(&format!("(h : {hyp})"), TARGET, &["h"], certificate), refusal, hyp);
    }
}

#[test]
fn facts_and_residues() {
    let fact = |name: &str, path: &[u32]| json!({"do": "fact", "name": name, "at": [[1, path]]});
    let factorial = |fact| json!([fact, cases(2), sum(&[(0, 1), (1, 1), (4, 1)])]);
    let residues = |modulus: u32| json!([{"do": "residues", "lines": [1], "modulus": modulus}]);
    for (hyp, certificate, refusal) in [
        ("b.factorial ≤ a", factorial(fact("Uncast.factorial_bounds", &[2])), None),
        ("b.sqrt ≤ a", factorial(fact("Uncast.factorial_bounds", &[2])), Some("no trigger")),
        ("b.factorial ≤ a", factorial(fact("Nat.cast_add", &[2])), Some("no fact")),
        ("b.factorial ≤ a", factorial(fact("Nat.lt_pow_self", &[7])), Some("leaves its term")),
        (
            "∃ k : ℕ, k.factorial ≤ a",
            json!([fact("Nat.div_le_self", &[2, 3, 2])]),
            Some("a binder"),
        ),
        ("p ∨ ((1 : Fin 3) : ℕ) ≤ a", json!([fact("Fin.is_lt", &[2, 2])]), Some("a case open")),
        (
            "∀ [NeZero c], ((0 : Fin c) : ℕ) ≤ a",
            json!([fact("Fin.is_lt", &[2, 2])]),
            Some("a binder"),
        ),
        ("∀ [NeZero c], ((0 : Fin c) : ℕ) ≤ a", json!([cases(1)]), Some("has no cases")),
        ("unknown a ≥ unknown b", json!([cases(1)]), Some("has no cases")),
        ("z - 1 ≤ a", json!([fact("Uncast.tsub_cases", &[2])]), Some("no instance")),
        ("c * c = 4 * a + 2", residues(4), None),
        ("c * c = 4 * a + 2", residues(2), Some("some residues")),
        ("c * c = 4 * a + 1", residues(4), Some("some residues")),
        ("x * x = 4 * a + 2", residues(4), Some("only whole numbers")),
        ("c * c ≤ 4 * a + 2", residues(4), Some("bound one atom")),
        ("c * c = 4 * a + 2", residues(0), Some("must be positive")),
    ] {
        expect(judged(&format!("(h : {hyp})"), TARGET, &["h"], certificate), refusal, hyp);
    }
}

#[test]
fn only_what_a_place_gives_may_be_assumed() {
    let direct = json!([{"do": "context", "level": 0}, sum(&[(0, 1), (1, 1)])]);
    let denied = json!([{"do": "context", "level": 0}, cases(1), sum(&[(0, 1), (2, 1)])]);
    for (target, certificate, refusal) in [
        ("b ≤ a → •", &direct, None),
        ("b ≤ a ∧ •", &direct, None),
        ("• ∧ b ≤ a", &direct, Some("gives nothing")),
        ("• → b ≤ a", &direct, Some("gives nothing")),
        ("b ≤ a ↔ •", &direct, Some("gives nothing")),
        ("b ≤ a ∨ •", &direct, Some("no comparison")),
        ("a < b ∨ •", &denied, None),
        ("if b ≤ a then • else p", &direct, None),
        ("if b ≤ a then p else •", &direct, Some("no comparison")),
        ("if a < b then p else •", &denied, None),
        ("¬•", &direct, Some("gives nothing")),
    ] {
        let found = judged("", &target.replace('•', TARGET), &[], certificate.clone());
        expect(found, refusal, target);
    }
}

#[test]
fn a_premise_about_one_bound_variable_says_nothing_of_another() {
    let good = "(n : ℕ) (z : ℤ) : ∀ i : ℕ, i ≤ n → ∀ j : ℕ, (n : ℤ) - i + j = z";
    let saved = json!(normalize(&input(good), Engine::EGraph));
    assert_eq!(verdict(&input(good), &saved), Ok(()));
    // The same steps, where the inner variable has taken the place of the outer.
    let mut swapped = saved.to_string();
    for (from, to) in [("ℤ i)", "ℤ j)"), ("n i)", "n j)")] {
        swapped = swapped.replace(from, to);
    }
    let bad = input(&good.replace("- i", "- j"));
    let refusal = verdict(&bad, &serde_json::from_str(&swapped).unwrap()).unwrap_err();
    assert_contains(&refusal, "the certificate for `(≤ ℕ j n)`");
}

#[test]
fn no_certificate_survives_the_weakening_of_its_context() {
    for (strong, weak, target) in [
        ("Odd a", "Odd (a + 1)", "((a : ℚ) + 1) / 2 = b"),
        ("a % 6 = 3", "a % 6 = 2", "(a : ℚ) / 3 = b"),
        ("0 < a - b", "0 ≤ a - b", "(a : ℤ) - b = a"),
        ("a ∈ Finset.Ioc b 9", "a ∈ Finset.Icc b 9", "(a : ℤ) - b - 1 = a"),
        ("Odd a", "Odd b", "((a : ℚ) ^ 2 + 7) / 8 = b"),
    ] {
        let [strong, weak] =
            [strong, weak].map(|it| input(&format!("(a b : ℕ) (h : {it}) : {target}")));
        let mut saved = json!(normalize(&strong, Engine::EGraph));
        saved["hyps"] = json!([]);
        assert_eq!(verdict(&strong, &saved), Ok(()));
        assert_contains(&verdict(&weak, &saved).unwrap_err(), "the certificate for");
    }
}

#[test]
fn hypotheses_may_not_justify_each_other() {
    let twins = input("(a b : ℕ) (h : (a : ℤ) - b = 0) (g : (a : ℤ) - b = 0) : a = b");
    let mut saved = json!(normalize(&twins, Engine::EGraph));
    assert_eq!(verdict(&twins, &saved), Ok(()));
    assert_eq!(saved["hyps"][1]["normal"], saved["hyps"][1]["input"]);
    let mirrored = saved["hyps"][0].to_string().replace("\"g\"", "\"?\"").replace("\"h\"", "\"g\"");
    saved["hyps"][1] = serde_json::from_str(&mirrored.replace("\"?\"", "\"h\"")).unwrap();
    assert_contains(&verdict(&twins, &saved).unwrap_err(), "in a circle");
}

#[test]
fn a_saved_proof_may_name_a_lemma_that_no_longer_rewrites() {
    let goal = input("(a b : ℕ) (z : ℤ) (h : b < a) : (a : ℤ) - b = z");
    let mut saved = json!(normalize(&goal, Engine::EGraph));
    saved["proof"][0]["lemma"] = json!("Uncast.natCast_sub_of_lt");
    saved["proof"][0]["conditions"] = json!([{"hyp": "h", "proof": []}]);
    assert_eq!(verdict(&goal, &saved), Ok(()));
}

#[test]
fn a_file_of_rules_can_add_facts() {
    let mut rules = Rules::bundled();
    let facts = "def size (s : List ℕ) : ℕ\n\
                 @[cast_fact] axiom size_pos (s : List ℕ) : 0 < size s\n\
                 @[cast_fact] axiom nowhere (m n : ℕ) : m ≤ m + n";
    rules.load("Facts.lean", facts.as_bytes()).unwrap();
    let skipped: Vec<_> = rules.skipped().map(|(name, error)| (name, error.cause())).collect();
    assert!(matches!(skipped[..], [("nowhere", cause)] if cause.contains("must occur under")));
    let goal = rules.statement("(s : List ℕ) (n : ℕ) : (size s : ℝ) - 1 = n").next().unwrap();
    assert_eq!(normalize(&goal, Engine::EGraph).text.as_deref(), Some("size s - 1 = n"));
}

#[test]
fn only_a_variable_in_scope_tells_of_its_type() {
    let rest = |first: Value| {
        let fact = |name: &str, line: usize, path: &[u32]| json!({"do": "fact", "name": name, "at": [[line, path]]});
        let facts = [fact("Fin.ext_iff", 2, &[]), fact("Fin.is_lt", 3, &[2, 2])];
        json!([first, facts[0], facts[1], sum(&[(0, 1), (1, 1), (4, 1)])])
    };
    let (own, bound) = (json!({"do": "variable", "name": "i"}), json!({"do": "bound", "level": 0}));
    let (inside, h) = ("∀ i : Fin c, (a : ℤ) - b = z ∧ i = i", "(h : b + c ≤ a + 1)");
    for (context, target, first, refusal) in [
        ("(i : Fin c) (h : b ≤ a + c)", TARGET, &own, Some("no contradiction")),
        ("(j : Fin c) (h : b + c ≤ a)", TARGET, &own, Some("no variable `i`")),
        ("(i : ℕ) (h : b + c ≤ a)", TARGET, &own, Some("no trigger")),
        ("(i : Fin c) (h : b + c ≤ a)", TARGET, &own, None),
        ("(h : b + c ≤ a)", inside, &bound, None),
        (h, "(∀ i : Fin c, i = i) ∧ (a : ℤ) - b = z", &bound, Some("binds nothing")),
    ] {
        expect(judged(context, target, &["h"], rest(first.clone())), refusal, context);
    }
}
