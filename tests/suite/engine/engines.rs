//! The engines' options. Examples that are a goal and its result are in `tests/cases/engine`.

use uncast::{Engine, Session};

use crate::support::{BIT_RULES, assert_contains, checked, goal, input, rules_of};

#[test]
fn push_takes_extra_lemmas_by_name() {
    let rules = rules_of(&format!("{BIT_RULES}(lemma plus_zero (lhs (+ ℤ ?a (# 0 ℤ))) (rhs ?a))"));
    let input = input(&rules, &goal("g", "(term (↑ ℕ ℤ (+ ℕ n (# 0 ℕ))))"));
    let mut options = checked(Engine::Push);
    options.extra_lemmas = vec!["plus_zero".into()];
    assert_eq!(Session::new().normalize(&input, &options).normal.unwrap(), "(↑ ℕ ℤ n)");
    options.extra_lemmas = vec!["no_such".into()];
    let error = Session::new().normalize(&input, &options).error.unwrap();
    assert_contains(error.cause(), "no lemma `no_such`");
}

#[test]
fn a_trace_has_the_term_after_each_pass() {
    let term = "(term (< ℝ (+ ℝ (↑ ℕ ℝ n) (↑ ℤ ℝ a)) (+ ℝ (↑ ℤ ℝ (↑ ℕ ℤ m)) (+ ℝ x (# 2 ℝ)))))";
    let mut options = checked(Engine::Staged);
    options.trace = true;
    let passes =
        Session::new().normalize(&input(&rules_of(BIT_RULES), &goal("g", term)), &options).passes;
    let (split, moved) = ("(+ ℝ (↑ ℕ ℝ n) (↑ ℤ ℝ a))", "(↑ ℤ ℝ (+ ℤ (↑ ℕ ℤ n) a))");
    let (twice, once, cast) = ("(↑ ℤ ℝ (↑ ℕ ℤ m))", "(↑ ℕ ℝ m)", "(↑ ℕ ℝ (# 2 ℕ))");
    let expected =
        [(split, twice, cast), (moved, twice, cast), (moved, once, cast), (moved, once, "(# 2 ℝ)")];
    assert_eq!(
        passes,
        expected.map(|(left, m, two)| format!("(< ℝ {left} (+ ℝ {m} (+ ℝ x {two})))"))
    );
}
