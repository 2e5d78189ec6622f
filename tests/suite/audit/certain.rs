//! Counterexamples and contradictory hypotheses.

use uncast::{Finding, FindingKind, Session};

use super::{audited, audited_file, check_table};
use crate::support::BUNDLED;

fn of_kind(findings: Vec<Finding>, kind: FindingKind) -> impl Iterator<Item = Finding> {
    findings.into_iter().filter(move |finding| finding.kind == kind)
}

fn counterexample(statement: &str) -> Option<Finding> {
    of_kind(audited(statement).findings, FindingKind::Counterexample).next()
}

#[test]
fn a_counterexample_meets_every_hypothesis() {
    check_table(
        "(x : ℝ) (h : 3 * x + 1 = 5) : x = 1 ⟹ x = 4/3
        (n : ℕ) (h : 99 < n) (g : n < 101) : n % 2 = 1 ⟹ n = 100
        (n : ℕ) [NeZero n] (h : n < 2) : n = 0 ⟹ n = 1
        (p : ℕ) [Fact p.Prime] : p % 2 = 1 ⟹ p = 2
        (n : ℕ) (h : n = 2) : ∀ n : ℕ, n ≠ 3 ⟹ n = 2, n✝ = 3
        (n : ℕ) (h : ∀ k < 3, k < n) : 3 < n ⟹ n = 3
        (a b : ℤ) (h : a + b = 7) (g : b = 12) : 0 < a ⟹ a = -5, b = 12
        (x : ℝ) (h : x = -2) : Real.nnabs x = 3 ⟹ x = -2
        (x : ℝ) : 0 ≤ x ^ 2 ⟹ nothing
        (x y : ℝ) (h : x + y = 1) : x * y ≤ 1 / 4 ⟹ nothing
        (x : ℝ) : x + 1 / 10 ^ 30 > x ⟹ nothing
        (i : Fin 0) : 1 = 2 ⟹ nothing",
        |audited| {
            let found = of_kind(audited.findings, FindingKind::Counterexample);
            let values =
                |it: Finding| Vec::from_iter(it.values.iter().map(|(x, v)| format!("{x} = {v}")));
            found.map(|finding| values(finding).join(", ")).collect()
        },
    );
}

#[test]
fn there_is_no_counterexample_without_certainty() {
    assert!(counterexample("(n : ℕ) : n = 1").is_some());
    for statement in [
        "(n : ℕ) (h : Mystery n) : n = 1",
        "(n : ℕ) [Mystery n] : n = 1",
        "(n : ℕ) (h : ∀ k, k < 1000 ∨ k = n) : n = 1",
        "(n : ℕ) (x : Mystery) : n = 1",
        "(f : ℕ → ℕ) (m n : ℕ) (h : f m = f n) : m = n",
    ] {
        assert_eq!(counterexample(statement), None, "{statement}");
    }
    let guessed = BUNDLED.statement("x : ℝ ⊢ x ^ (1 / 3) = 2").next().unwrap();
    let audited = uncast::audit(&mut Session::new(), &guessed);
    assert!(!audited.assumed.is_empty() && audited.warnings().count() == 0);
}

#[test]
fn a_counterexample_names_its_cause_and_the_guard() {
    check_table(
        "(a : ℝ) : a / a = 1 ⟹ `a / a` divides by 0: add the hypothesis `a ≠ 0`
        (n : ℕ) : n - 1 + 1 = n ⟹ `n - 1` truncates: add the hypothesis `1 ≤ n`
        (z : ℤ) : (z.toNat : ℤ) = z ⟹ `z.toNat` turns a negative number into 0: add the hypothesis `0 ≤ z`
        (x : ℝ) : √x ^ 2 = x ⟹ `√x` is the root of a negative number: add the hypothesis `0 ≤ x`
        (n : ℕ) : n / 2 + n / 2 = n ⟹ `n / 2` is rounded: write `(n / 2 : ℝ)`
        (x : ℝ) : x ≤ 2 * x ⟹ no junk: add the hypothesis `0 < x`
        (a : ℝ) : a / a = 2 ⟹ no junk: correct the statement, or add the hypothesis that it lacks
        (x : ℝ) (h : x = -1) : x = 1 ⟹ no junk: correct the statement, or add the hypothesis that it lacks",
        |audited| {
            let found = of_kind(audited.findings, FindingKind::Counterexample);
            let cause = |it: &Finding| it.reason.split(", where ").nth(1).unwrap_or("no junk").to_owned();
            found.map(|finding| format!("{}: {}", cause(&finding), finding.mend)).collect()
        },
    );
}

/// The values must be a counterexample by Rust's own arithmetic, and an easy one must be found.
#[test]
fn counterexamples_agree_with_a_search_through_small_values() {
    let mut rng = fastrand::Rng::with_seed(23);
    let (mut refuted, mut left) = (0, 0);
    for _ in 0..150 {
        let [p, q, r, s, t]: [u64; 5] = std::array::from_fn(|_| rng.u64(1..5));
        let statement = format!(
            "(a b : ℕ) (h : {p} * b ≤ a + {q}) : ({r} * a - b) / {s} ≤ {t} * a - a / (b % 3)"
        );
        let breaks = |a: u64, b: u64| {
            let right = (t * a).saturating_sub(a.checked_div(b % 3).unwrap_or(0));
            p * b <= a + q && (r * a).saturating_sub(b) / s > right
        };
        match counterexample(&statement) {
            Some(finding) => {
                let value = |at: usize| finding.values[at].1.parse().unwrap();
                assert!(breaks(value(0), value(1)), "{statement}: {:?}", finding.values);
                refuted += 1;
            }
            None => {
                assert!(!(0..16).any(|k| breaks(k / 4, k % 4)), "{statement}");
                left += 1;
            }
        }
    }
    assert!(refuted > 20 && left > 20, "{refuted} refuted, {left} left");
}

#[test]
fn a_guard_that_the_signs_imply_is_left_out() {
    let finding = counterexample("(x y : ℝ) : 0 < x / (x + y) ∧ 0 < y / (x + y)").unwrap();
    assert_eq!(finding.mend, "add the hypotheses `0 < x` and `0 < y`");
}

#[test]
fn contradictory_hypotheses_are_named() {
    check_table(
        "(x : ℝ) (h : 0 < x) (k : x < 7) (g : x + 1 < 1) : x = 3 ⟹ warning `0 < x` and `x + 1 < 1`
        (n : ℕ) (h : n - 5 < 0) : n = 3 ⟹ warning `n - 5 < 0`
        : ∀ z : ℤ, 2 * z = 1 → z = 0 ⟹ warning `2 * z = 1`
        (n : ℕ) (k : Mystery n) (h : n < 1) (g : 1 < n) : Other n ⟹ warning `n < 1` and `1 < n`
        (n : ℕ) (h : n < 0) : False ⟹ note `n < 0`
        (n : ℕ) (h : n < 0) : n = 3 := by omega ⟹ note `n < 0`
        (n : ℕ) (h : n < 0) : n = 3 := by sorry ⟹ warning `n < 0`
        (n : ℕ) (h : n < 0) : n = 3 := by ⟹ warning `n < 0`
        (x : ℝ) (h : x ^ 2 = 2) : 1 < x ^ 2 ⟹ nothing
        (n : ℕ) (h : 12345 < n) (g : n % 1000 = 77) : 0 < n ⟹ nothing",
        |audited| {
            let describe = |Finding { severity, reason, .. }| {
                let (start, end) = (reason.find('`').unwrap(), reason.rfind('`').unwrap());
                format!("{severity} {}", &reason[start..=end])
            };
            of_kind(audited.findings, FindingKind::Vacuous).map(describe).collect()
        },
    );
}

#[test]
fn a_definition_claims_nothing() {
    assert_eq!(audited_file("def IsSmall (n : ℕ) (h : n < 0) : Prop := n = 1").findings, []);
}

#[test]
fn a_quotient_that_only_defines_a_number_is_not_blamed() {
    let finding = counterexample("(p k : ℕ) (hp : p = 2) (hk : k = 2 * p / 3) : p ∣ k").unwrap();
    assert_eq!(finding.reason, "the statement is false at p = 2, k = 1");
}
