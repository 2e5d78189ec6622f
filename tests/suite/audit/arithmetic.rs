//! `audit` warns of arithmetic that truncates by mistake, and of little else.

use uncast::{Audited, Finding, FindingKind, Severity};

use super::{audited, check_table};

/// The findings about operations and variables, without those about the whole statement.
fn arithmetic(mut audited: Audited) -> Vec<Finding> {
    let is_whole = |kind| matches!(kind, FindingKind::Counterexample | FindingKind::Vacuous);
    audited.findings.retain(|finding| !is_whole(finding.kind));
    audited.findings
}

/// Each line of `table` is a statement, `⟹`, and its findings: `warning` or `note` with the text.
#[track_caller]
fn check(table: &str) {
    let describe = |finding: Finding| format!("{} {}", finding.severity, finding.text);
    check_table(table, |audited| arithmetic(audited).into_iter().map(describe).collect());
}

#[test]
fn a_subtraction_that_its_context_guards_is_not_reported() {
    check(
        "(a b : ℕ) (h : b < a) : (a - b) % 3 = 1 → a = 4 ⟹ nothing
        (a b : ℕ) (h : (b : ℝ) ≤ a) (h : True) : 3 ∣ a - b ⟹ nothing
        (f : ℕ → ℝ) : ∃ i j, f (i - j) = 0 ∧ j ≤ i ⟹ nothing
        (f : ℕ → ℝ) : ∀ i, f (i - 2) = 0 → 2 ≤ i → f i = 0 ⟹ nothing
        (f : ℕ → ℝ) (i : ℕ) : f (i - 1) = 0 ∨ i = 0 ⟹ nothing
        (f : ℕ → ℝ) (n : ℕ) : ∏ i ∈ Finset.Icc 1 n, f (n - i) * f (i - 1) = 1 ⟹ nothing
        (f : ℕ → ℝ) (n : ℕ) [NeZero n] : f (n - 1) = 0 ⟹ nothing
        (f : ℕ → ℝ) (p : ℕ) [Fact p.Prime] : f (p - 2) = 0 ⟹ nothing
        (f : ℕ → ℝ) (n : ℕ) : ∀ i : Fin n, f (n - 1) = f i ⟹ nothing
        (m n : ℕ) (h : m - n = 2) : Even (m + n) ⟹ nothing
        (m n : ℕ) (h : Nat.Prime (m - n)) : n < m ⟹ nothing
        (n : ℕ) (x : ℝ) : deriv (fun y => y ^ n) x = n * x ^ (n - 1) ⟹ nothing
        (n : ℕ) : 6 ∣ n * (n - 1) * (n - 2) ⟹ nothing
        (n : ℕ) (p : Polynomial ℝ) : p = n • Polynomial.X ^ (n - 1) ⟹ nothing
        (f : ℕ → ℝ) (n : ℕ) (h : ∃ k, n = k + 1) : f (n - 1) = 0 ⟹ nothing
        (n : ℕ) : ((Finset.Icc 1 n).image fun i => i - 1).card = n ⟹ nothing
        (f : ℕ → ℝ) : {i ∈ Set.Ici 1 | f (i - 1) = 0}.Finite ⟹ nothing
        (n : ℕ) : ∀ p ∈ n.primeFactors, p - 1 ∣ n ⟹ nothing",
    );
}

#[test]
fn a_subtraction_is_judged_by_what_it_does_to_its_relation() {
    check(
        "(a b : ℕ) : a - b ≤ 7 ⟹ nothing
        (a b : ℕ) (h : 0 < a - b) : b < a ⟹ nothing
        (a b c : ℕ) (h : a - b - c = 2) : c < a ⟹ nothing
        (a b : ℕ) : 0 ≤ a - b ⟹ warning a - b
        (a b : ℕ) (h : (a - b) ^ 2 = 4) : b < a ⟹ warning a - b
        (x : ℕ) (h : x ^ 2 - 5 * x + 6 = 0) : x = 2 ⟹ warning x ^ 2 - 5 * x
        (a b c : ℕ) (h : b ≤ a) : 5 ∣ a - b - c ⟹ warning a - b - c
        (x : ℕ) (h : x ^ 2 - 5 * x + 7 = 0) : x = 2 ⟹ note x ^ 2 - 5 * x
        (n : ℕ) : (Nat.primesBelow n).card = n - 3 ⟹ note n - 3",
    );
}

#[test]
fn a_subtraction_with_values_that_truncate_is_a_warning() {
    check(
        "(a b : ℕ) : (a - b) % 3 = 0 ↔ a % 3 = b % 3 ⟹ warning a - b
        (a : ℕ → ℚ) (h : ∀ n, a n = 2 * a (n - 1)) : a 1 = 2 ⟹ warning n - 1
        (f : ℕ → ℝ) (n : ℕ) (h : 1 ≤ n) : f (n - 2) = f n ⟹ warning n - 2
        (a b : ℕ) (h : a + 2 ≤ b) : Even (a - b) ⟹ warning a - b
        (f : ℕ → ℝ) (n : ℕ) (i j : Fin n) : f (i.val - j.val) = 0 ⟹ warning i.val - j.val
        (f : ℕ → ℝ) : ∑ i : Fin 5, f (3 - i.val) = 0 ⟹ warning 3 - i.val
        (s t : Finset ℕ) : Even (s.card - t.card) ⟹ warning s.card - t.card
        (f : ℕ → ℕ) (h : ∀ n, f n = 2 * n - 7) : f 2 < 1 ⟹ warning 2 * n - 7
        (x : ℝ) : x ^ (2 - 5) = 1 / x ^ 3 ⟹ warning 2 - 5
        (a b c : ℕ) : (a - b) * (a - b) = c ⟹ warning a - b",
    );
}

#[test]
fn a_subtraction_that_may_be_harmless_is_a_note() {
    check(
        "(n : ℕ) : ∑ i ∈ Finset.range (n - 1), i ≤ n ^ 2 ⟹ note n - 1
        (n : ℕ) (v : Fin (n - 1) → ℝ) : v = v ⟹ note n - 1
        (n k : ℕ) : ∑ i ∈ Finset.Icc (n - k) n, i ≤ n ^ 2 ⟹ note n - k
        (f : ℕ → ℝ) : ∃ N, ∀ n ≥ N, f (n - 1) ≤ f n ⟹ note n - 1
        (a b : ℕ) : (a - b) + (b - a) = 7 ⟹ note a - b; note b - a
        (f : ℕ → ℝ) : Tendsto (fun n => f (n - 1)) atTop (𝓝 0) ⟹ note n - 1
        (f : ℕ → ℕ) (h : ∀ n, f n = 3 * n - 1) : f 2 = 5 ⟹ note 3 * n - 1
        (n k : ℕ) : k = 2 ^ (Nat.nth Nat.Prime n - 1) ⟹ note Nat.nth Nat.Prime n - 1
        (f : ℕ → ℝ) (n : ℕ) (h : ∀ k < 3, k < n) : f (n - 1) = 0 ⟹ note n - 1",
    );
}

#[test]
fn an_exact_division_is_not_reported() {
    check(
        "(n : ℕ) (x : ℝ) : x = (n * (n + 1) * (2 * n + 1) / 6 : ℕ) ⟹ nothing
        (z : ℤ) (x : ℝ) (h : Odd z) : x ^ ((z - 1) / 2) = 1 ⟹ nothing
        (a b : ℕ) (x : ℝ) : x = (a / Nat.gcd a b : ℕ) ⟹ nothing
        (x : ℝ) : x ^ (12 / 4) = 8 ⟹ nothing
        (n : ℕ) (x : ℝ) : x = n / 2 + 1 / 3 ⟹ nothing",
    );
}

#[test]
fn a_rounded_quotient_is_judged_by_its_use() {
    check(
        "(x : ℝ) (n : ℕ) (h : 2 ≤ n) : x ^ (1 / n) = 2 ⟹ warning 1 / n
        (x : ℝ) (n : ℕ) : x ^ (n / 2) = 2 ⟹ warning n / 2
        (n : ℕ) (h : n % 2 = 1) : (9 : ℝ) ^ (1 / 2) = n ⟹ warning 1 / 2
        (z : ℤ) (q : ℚ) : q = (z / 4 + 1 : ℤ) ⟹ warning z / 4
        (n : ℕ) : ⌈n / 4⌉₊ = 3 ⟹ warning n / 4
        (c : ℕ → ℕ) : ∑' n, c n / 2 ^ n = 1 ⟹ warning c n / 2 ^ n
        (a b : ℕ) : 3 < a / b ⟹ warning a / b
        (a b : ℕ) : a / 3 * b = 12 ⟹ warning a / 3
        (a b : ℕ) (h : 1 / a + b = 3) : a = 1 ⟹ warning 1 / a
        : Tendsto (fun n => Nat.primeCounting n / n) atTop (𝓝 0) ⟹ warning Nat.primeCounting n / n
        (x : ℝ) : let r := 1 / 2; x ^ r = 2 ^ r ⟹ warning 1 / 2
        (n : ℕ) : mystery n ^ (1 / n) = 1 ⟹ warning 1 / n
        (n : ℕ) : mystery n ^ (n / 2) = 1 ⟹ note n / 2
        (a b : ℕ) : a / b ≤ a ⟹ note a / b
        (n k : ℕ) : n / 2 ≤ k ⟹ note n / 2
        (n : ℕ) (a : ZMod 7) : a ^ (n / 2) = 1 ⟹ note n / 2
        (a b : ℕ) : 3 ≤ a / b ⟹ note a / b
        (n : ℕ) : ⌊n / 4⌋₊ = 3 ⟹ note n / 4
        (n : ℕ) : n / 10 * 10 = 30 ⟹ note n / 10
        (n : ℕ) (x : ℝ) : x = (-1) ^ (n / 2) ⟹ note n / 2
        (n : ℕ) (h : n % 10 = 3) : n / 10 ≤ 7 ⟹ note n / 10
        (f : ℕ → ℕ) (n : ℕ) : f n = f (n / 2) + 1 ⟹ note n / 2",
    );
}

#[test]
fn a_range_that_only_the_default_type_empties_is_a_warning() {
    check(
        ": ∀ t, 0 < t → t < 1 → t * t < t ⟹ warning ∀ t, 0 < t → t < 1 → t * t < t
        : ∃ t, 2 * t = 3 ⟹ warning ∃ t, 2 * t = 3
        : (Set.Ioo 2 3).Infinite ⟹ warning Set.Ioo 2 3
        (x) (h : 0 < x) (g : x < 1) : x * x < x ⟹ warning 0 < x
        (f : ℕ → ℕ) : ∃ c > 0, c < 1 ∧ c ≤ f 0 ⟹ warning ∃ c > 0, c < 1 ∧ c ≤ f 0
        (f : ℕ → ℕ) : ∀ ε > 0, ∃ n, f n < ε ⟹ warning ∀ ε > 0, ∃ n, f n < ε
        (f : ℕ → ℕ) : ∀ ε : ℕ, ε > 0 → ∃ n, f n < ε ⟹ nothing
        (x : ℕ) (h : 0 < x) (g : x < 1) : False ⟹ nothing
        : ¬∃ t, 2 * t = 3 ⟹ nothing
        : ¬∃ t : ℕ, 2 * t = 3 ⟹ nothing
        : ∃ t ∈ Set.Ioo 0 2, t = 1 ⟹ nothing
        (f : ℝ → ℝ) : ∀ t ∈ Set.Ioo 0 1, f t = 0 ⟹ nothing",
    );
}

#[test]
fn a_part_that_is_kept_gets_no_warning() {
    for statement in ["(x : ℝ) : mystery (1 / 2) = x", "(m n : ℕ) : mystery m - n = m / 2 * n"]
    {
        assert_eq!(audited(statement).warnings().count(), 0, "{statement}");
    }
}

/// The values of a warning must truncate, and a subtraction that can must be reported.
#[test]
fn findings_agree_with_a_search_through_small_values() {
    let mut rng = fastrand::Rng::with_seed(16);
    let (mut silent, mut warned) = (0, 0);
    for _ in 0..120 {
        let [p, q, r, s, t]: [u32; 5] = std::array::from_fn(|_| rng.u32(1..5));
        let statement = format!(
            "(f : ℕ → ℝ) (a b : ℕ) (h : {p} * b + {q} ≤ {r} * a) : f ({s} * a - (b + {t})) = 0"
        );
        let breaks = |a: u32, b: u32| p * b + q <= r * a && s * a < b + t;
        match &arithmetic(audited(&statement))[..] {
            [] => {
                assert!(!(0..900).any(|k| breaks(k / 30, k % 30)), "{statement}");
                silent += 1;
            }
            [finding] => {
                let value = |name| finding.values.iter().find(|it| it.0 == name).unwrap().1.parse();
                assert!(breaks(value("a").unwrap(), value("b").unwrap()), "{statement}");
                assert_eq!(finding.severity, Severity::Warning, "{statement}");
                warned += 1;
            }
            findings => panic!("{statement}: {findings:?}"),
        }
    }
    assert!(silent > 10 && warned > 10, "{silent} silent, {warned} warned");
}

#[test]
fn evaluation_tells_whether_a_truncation_matters() {
    check(
        "(m : ℕ) : 3 * 3 ^ (m - 1) = 3 ^ m ⟹ warning m - 1
        (m : ℕ) : m ≤ 3 ^ (m - 1) ⟹ note m - 1
        (m : ℕ) (h : (2 : ℝ) ^ (2 - m) = 1 / 8) : m = 5 ⟹ warning 2 - m
        (n : ℕ) : n / 3 + 2 * n / 3 = n ⟹ warning n / 3; warning 2 * n / 3
        (a b : ℤ) (h : a / b + b / a = 3) : ∃ k, a = k * k * k ⟹ warning a / b; warning b / a
        (n k : ℕ) (h : k = n / 2) : k < 3 ⟹ note n / 2
        (q : ℕ → ℕ) : ∀ n, (q n).Prime ∧ q (n - 1) < q n → q 0 = 2 ⟹ warning n - 1
        (q : ℕ → ℕ) (P : ℕ → Prop) : ∀ n, P n ∧ q (n - 1) < q n → q 0 = 2 ⟹ note n - 1",
    );
}

#[test]
fn a_proof_speaks_for_the_author() {
    check(
        "(f : ℕ → ℕ) (n : ℕ) : f (n - 1) ≤ f n ⟹ warning n - 1
        (f : ℕ → ℕ) (n : ℕ) : f (n - 1) ≤ f n := by simp ⟹ note n - 1
        (n : ℕ) : n / (n + 1) = 0 ⟹ warning n / (n + 1)
        (n : ℕ) : n / (n + 1) = 0 := by simp ⟹ note n / (n + 1)
        (a b : ℕ) : 0 ≤ a - b := by simp ⟹ warning a - b",
    );
}

#[test]
fn other_operations_truncate_too() {
    check(
        "(x : ℝ) : (⌊x⌋₊ : ℝ) ≤ x ⟹ warning ⌊x⌋₊
        (x : ℝ) (h : 1 < x) : (⌊x⌋₊ : ℝ) ≤ x ⟹ nothing
        (f : ℕ → ℕ) (n : ℕ) : f ⌊√n⌋₊ = 0 ⟹ nothing
        (f : ℕ → ℕ) (x : ℝ) : ∑ i ∈ Finset.range ⌊x⌋₊, f i = 0 ⟹ note ⌊x⌋₊
        (z : ℤ) (h : z < 0) : mystery z.toNat ⟹ warning z.toNat
        (x : ℝ) : (Real.toNNReal x : ℝ) ≤ x ⟹ warning Real.toNNReal x
        (f : Fin 5 → ℕ) (i j : Fin 5) (h : 2 ≤ i - j) : f i = f j ⟹ warning i - j
        (f : Fin 5 → ℕ) (i j : Fin 5) (g : j < i) (h : 2 ≤ i - j) : f i = f j ⟹ nothing
        (f : Fin 5 → ℕ) (i : Fin 5) : f (i - 1) = f i ⟹ note i - 1
        (f : ℕ → ℕ) : Summable (1 / f) ⟹ warning 1 / f
        (a b : ℕ) : ∃ k : ℕ, a ^ b / b = k ⟹ warning a ^ b / b
        : (3 ^ 5000 + 1) / 3 ^ 4000 = 3 ^ 1000 ⟹ warning (3 ^ 5000 + 1) / 3 ^ 4000",
    );
}

#[test]
fn a_variable_without_a_type_is_judged_by_its_use() {
    let reasons = |audited: Audited| arithmetic(audited).into_iter().map(|it| it.reason).collect();
    check_table(
        "(f : ℕ → ℕ) : ∀ t > 0, ∃ n, f n < t * n ⟹ `t` is a natural number, so it is never below 1
        (f : ℕ → ℕ) : ∃ c > 0, ∀ n, c * n ≤ f n ⟹ `c` is a natural number, so it is never below 1
        (f : ℕ → ℕ) : ∃ c > 0, ∀ n, f n ≤ c * n ⟹ nothing
        (f : ℕ → ℕ) : ∀ ε > 0, ∃ n, ε < f n ⟹ nothing
        : ∀ n > 0, 1 < 2 ^ n ⟹ nothing
        (f : ℝ → ℝ) : ∃ c > 0, ∀ x, f x = x ^ c ⟹ `c` stands only in exponents, so it is a natural number
        (f : ℝ → ℝ) : ∃ c > 0, ∀ x, f x ≤ x ^ c ⟹ nothing
        (x : ℝ) : ∑' i, x / (i + 1) = 1 ⟹ the index `i` ranges over all the numbers of its summand's type
        (x : ℝ) : ∑' i : ℕ, x / (i + 1) = 1 ⟹ nothing
        (h : 0 < s ∧ s < 1) : s * s < s ⟹ no natural number meets what is asked of `s`
        : ∃ t ∈ Set.Ioo 3 4, Mystery 2 ⟹ no natural number meets what is asked of `t`",
        reasons,
    );
}

#[test]
fn an_unknown_name_hides_only_what_it_could_decide() {
    check(
        "(y : ℝ) : Mystery (y ^ (1 / 3)) ⟹ warning 1 / 3
        (y : ℝ) : y.mystery = y ^ (1 / 3) ⟹ warning 1 / 3
        (f : ℕ → ℕ) (n : ℕ) : Mystery (f (n - 1)) ⟹ note n - 1",
    );
}

#[test]
fn the_value_of_a_definition_is_audited() {
    check(
        "def root (y : ℝ) : ℝ := y ^ (1 / 3) ⟹ warning 1 / 3
        def third : ℝ := 1 / 3 ⟹ nothing
        def margin (won lost : ℕ) := won - lost ⟹ warning won - lost
        def margin (won lost : ℕ) : ℤ := won - lost ⟹ nothing
        def gap (f : ℕ → ℕ) (n : ℕ) := f (n + 1) - f n ⟹ note f (n + 1) - f n
        def previous (f : ℕ → ℕ) (n : ℕ) := f (n - 1) ⟹ note n - 1",
    );
}

#[test]
fn a_ratio_that_is_natural_only_by_default_is_a_warning() {
    let severity = |text: &str| arithmetic(audited(text))[0].severity;
    let claim = "a ^ 2 + b ^ 2 + c ^ 2 + d ^ 2 = 4 → a / (b + 3) + c / (d + 3) ≤ 1";
    assert_eq!(severity(&format!(": ∀ a b c d, {claim}")), uncast::Severity::Warning);
    assert_eq!(severity(&format!(": ∀ a b c d : ℕ, {claim}")), uncast::Severity::Note);
}

#[test]
fn a_mend_can_be_followed() {
    let mend = |text: &str| arithmetic(audited(text)).remove(0).mend;
    assert_eq!(mend("(n : ℕ) : (Set.Icc 0 (1 / n)).Nonempty"), "write `(1 / n : ℝ)`");
    let long = ["x"; 40].join(" + ");
    assert_eq!(
        mend(&format!("(x y : ℕ) : y - ({long}) < y + 1 ∧ y - ({long}) + ({long}) = y")),
        "add a hypothesis that makes it exact, or give it the type ℤ, as in `(… : ℤ)`"
    );
}
