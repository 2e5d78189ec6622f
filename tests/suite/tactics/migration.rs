//! Results without a format version, whose goals are read in another way than when they were saved.

use serde_json::{Value, json};
use uncast::{Engine, Input, ProofStatus, Rules, Session};

use crate::support::{assert_contains, checked};

/// Ways to read `twice`: as kept text, as a function, and as a bundled function.
const READINGS: [&str; 3] = ["", "def twice (x : ℤ) : ℤ", "def twice : ℤ →+ ℤ"];

fn goal(declarations: &str, theorem: &str) -> Input {
    let mut rules = Rules::bundled();
    rules.load("Rules.lean", declarations.as_bytes()).unwrap();
    let text = format!("theorem t (m n : ℕ) (z : ℤ) {theorem}");
    rules.goals("Goal.lean", text.as_bytes()).next().unwrap()
}

fn without_version(mut result: Value) -> Value {
    assert_eq!(result.as_object_mut().unwrap().remove("format_version"), Some(json!(2)));
    result
}

fn normalized(goal: &Input) -> Value {
    json!(Session::new().normalize(goal, &checked(Engine::EGraph)))
}

fn verdict(goal: &Input, result: &Value) -> Result<(), String> {
    Session::new().check(goal, &result.to_string()).map_err(|error| error.cause().to_owned())
}

#[test]
fn a_result_is_migrated_only_if_it_has_no_version() {
    let theorem =
        "(h : twice z < z ∧ (n : ℤ) ≤ m) : twice ((m : ℤ) + n : ℤ) = z ∧ (m : ℤ) - n = z := sorry";
    for (saved, today) in [(0, 1), (0, 2), (1, 2), (1, 0), (2, 1)] {
        let result = normalized(&goal(READINGS[saved], theorem));
        let today = goal(READINGS[today], theorem);
        assert_contains(&verdict(&today, &result).unwrap_err(), "the goal now reads otherwise");
        assert_eq!(verdict(&today, &without_version(result)), Ok(()), "{saved}");
    }
}

#[test]
fn a_certificate_follows_its_step_to_another_level() {
    let theorem = ": twice (∑ i ∈ Finset.range n, ((n : ℤ) - i)) = z := sorry";
    let result = without_version(normalized(&goal(READINGS[1], theorem)));
    assert_contains(&result.to_string(), r#""do":"context""#);
    assert_eq!(verdict(&goal(READINGS[2], theorem), &result), Ok(()));
}

#[test]
fn scripts_are_migrated() {
    for theorem in [
        "(h : twice ((m + n : ℕ) : ℤ) = z) : twice ((m : ℤ) + n) = z := by exact_mod_cast h",
        "(h : ∀ x : ℤ, x < (2 : ℕ)) : twice z < 2 := by exact_mod_cast h (twice z)",
        "(e : m = n) (h : twice n = z) : twice m = z := by rw_mod_cast [e]; exact h",
    ] {
        let proved = Session::new().prove(&goal(READINGS[1], theorem), &checked(Engine::EGraph));
        assert_eq!(proved.status, ProofStatus::Closed, "{theorem}");
        let today = goal(READINGS[2], theorem);
        assert!(verdict(&today, &json!(proved)).is_err(), "{theorem}");
        assert_eq!(verdict(&today, &without_version(json!(proved))), Ok(()), "{theorem}");
    }
}

#[test]
fn an_edited_goal_or_result_is_not_taken_for_another_spelling() {
    let theorem = ": twice z < z ∧ (m : ℤ) < n := sorry";
    for reading in &READINGS[..2] {
        let result = without_version(normalized(&goal(reading, theorem)));
        for (old, new) in [
            ("twice z", "twice (z + 1)"),
            ("twice z", "twice m"),
            ("twice z", "twice z + 1"),
            ("twice z", "thrice z"),
            ("twice z", "Int.sign z"),
            ("< z", "≤ z"),
            ("(m : ℤ)", "(m : ℝ)"),
        ] {
            let edited = goal(READINGS[2], &theorem.replace(old, new));
            assert!(verdict(&edited, &result).is_err(), "{reading}: {new}");
        }
        let mut damaged = result.clone();
        damaged["normal"] = json!(result["normal"].as_str().unwrap().replace("m n", "n m"));
        assert_eq!(verdict(&goal(READINGS[2], theorem), &result), Ok(()));
        assert!(verdict(&goal(READINGS[2], theorem), &damaged).is_err());
    }
}

#[test]
fn what_was_left_alone_needs_no_steps() {
    let (stated, turned) = ("(≥ ℤ (twice z) z)", "(≤ ℤ z (twice z))");
    let step = |reverse, before, after| json!({"pass": 2, "lemma": "ge_iff_le", "reverse": reverse, "path": [], "before": before, "after": after});
    let mut result = json!({
        "input": stated, "normal": stated, "proof": [step(false, stated, turned), step(true, turned, stated)],
        "hyps": [{"name": "m", "input": "ℕ", "normal": "ℕ", "proof": []}],
    });
    let goal = goal("", ": twice z ≥ z := sorry");
    assert_eq!(verdict(&goal, &result), Ok(()));
    result["hyps"][0]["normal"] = json!("False");
    assert_contains(&verdict(&goal, &result).unwrap_err(), "no hypothesis of this name");
}

#[test]
fn readings_of_another_structure_agree_if_they_have_the_same_tokens() {
    let unchanged = |term: &str| json!({"input": term, "normal": term, "proof": []});
    let theorem = "(G : Type) : ∃ i : Fintype G, @Fintype.card G i = n := sorry";
    let saved = "(∃ (Fintype G) (λ i (Fintype G) (= _ (⟦@Fintype.card␣◼␣◼⟧1022 G i) n)))";
    assert_eq!(verdict(&goal("", theorem), &unchanged(saved)), Ok(()));
    for (old, new) in
        [("G i =", "G i + 1 ="), ("= n", "= m"), ("@Fintype.card G i", "Set.ncard {_g : G | True}")]
    {
        let edited = goal("", &theorem.replace(old, new));
        assert_contains(&verdict(&edited, &unchanged(saved)).unwrap_err(), "now reads otherwise");
    }
    for forged in ["True", "⟦anything⟧", "(= ℕ n n)"] {
        assert!(verdict(&goal("", theorem), &unchanged(forged)).is_err(), "{forged}");
    }
}

#[test]
fn a_later_format_is_refused() {
    let goal = goal("", ": (m : ℤ) < n := sorry");
    let mut result = normalized(&goal);
    result["format_version"] = json!(3);
    assert_contains(&verdict(&goal, &result).unwrap_err(), "needs a later uncast");
}
