//! The bundled rules load, lint clean, and remove the casts that they should and no others.

use uncast::{Engine, Session};

use crate::support::{BUNDLED, Folder, checked};

/// Each line of `table` is a statement, `⟹`, and its normal form.
#[track_caller]
fn check(table: &str) {
    let rows: Vec<_> = table.lines().filter_map(|line| line.trim().split_once(" ⟹ ")).collect();
    let file: String = rows.iter().map(|(goal, _)| format!("example {goal} := sorry\n")).collect();
    let (mut session, options) = (Session::new(), checked(Engine::EGraph));
    let inputs: Vec<_> = BUNDLED.goals("table.lean", file.as_bytes()).collect();
    assert_eq!(inputs.len(), table.trim().lines().count());
    for ((goal, expected), input) in rows.iter().zip(&inputs) {
        let result = session.normalize(input, &options);
        assert_eq!(result.text.as_deref(), Some(*expected), "{goal}: {:?}", result.error);
    }
}

#[test]
fn every_tagged_lemma_loads_and_lints_clean() {
    let folder = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/rules")).unwrap();
    let paths = folder.map(|entry| entry.unwrap().path());
    let tagged: usize = paths
        .filter(|path| path.extension().is_some_and(|extension| extension == "lean"))
        .map(|path| std::fs::read_to_string(path).unwrap().matches("@[norm_cast").count())
        .sum();
    let run = Folder::with(&[]).run("lint");
    assert_eq!((run.status, &*run.stdout), (0, ""));
    let summary = run.stderr;
    assert!(summary.starts_with(&format!("{tagged} lemmas, ")), "{tagged} tagged, but {summary}");
}

#[test]
fn number_types() {
    check(
        "(m n : ℕ) : ↑m + ↑n < (10 : ℤ) ⟹ m + n < 10
        (z : ℤ) : (z : ℝ) * -2 ≥ -1 ⟹ -1 ≤ z * -2
        (p q : ℚ) : (p : ℂ) / q = (p : ℂ)⁻¹ ⟹ p / q = p⁻¹
        (x y : ℝ) : Complex.exp (x + y) = 1 ⟹ Real.exp (x + y) = 1
        (p q : ℚ≥0) : (p : ℝ) / q + 1 < 2 ⟹ p / q + 1 < 2
        (a b : ℝ≥0) : (a : ℂ) * b = 2 ⟹ a * b = 2
        (a b : ℝ≥0) : (a : ℝ≥0∞) ^ 2 - b ≤ 3 ⟹ a ^ 2 - b ≤ 3
        (a b : ℕ) : (a : ℕ∞) - b = min (a : ℕ∞) 2 ⟹ a - b = min a 2
        (x y : ℝ) : (x : EReal) + y ≤ 2 ⟹ x + y ≤ 2
        (q : ℚ) : (q : ℝ) * 2.5 < -0.25 ⟹ q * 2.5 < -0.25
        (p q : ℕ+) : (p : ℝ) * q + 1 ≤ 12 ⟹ p * q + 1 ≤ 12",
    );
}

#[test]
fn other_types() {
    check(
        "(i j : Fin 5) : (i : ℝ) < j ⟹ i < j
        (n : ℕ) (i : Fin (n + 1)) : (i : ℕ) = 0 ⟹ i = 0
        (a : ZMod 7) : (a.val : ZMod 7) = 3 ⟹ a = 3
        (u v : ℤˣ) : (u : ℤ) * v = 1 ⟹ u * v = 1
        (x y : {n : ℕ // 0 < n}) : (x : ℝ) < y ⟹ x < y
        (s : Set ℚ) (x y : s) : (x : ℝ) ≤ y ⟹ x ≤ y
        (s : Finset ℕ) (x y : s) : (x : ℕ) = y ⟹ x = y
        (s t : Finset ℕ) (a : ℕ) : a ∈ (s : Set ℕ) ∪ t ⟹ a ∈ s ∪ t
        (K : Type) [Field K] [LinearOrder K] [IsStrictOrderedRing K] (q : ℚ) : (q : K) < 2 ⟹ q < 2
        (K : Type) [LinearOrderedField K] (n : ℕ) : (0 : K) < n ⟹ 0 < n
        (K : Type) [RCLike K] (m n : ℕ) : (m : K) = n ⟹ m = n",
    );
}

#[test]
fn types_with_infinities() {
    check(
        "(a b : ℕ) : (a : WithTop ℕ) * b + 1 < 7 ⟹ a * b + 1 < 7
        (a b : ℕ) : (a : WithTop ℕ) - b = 2 ⟹ a - b = 2
        (x y : ℝ) : max (x : WithBot ℝ) y ≤ x + y ⟹ max x y ≤ x + y
        (p q : Polynomial ℚ) : (p.natDegree : WithBot ℕ) + 2 = q.natDegree ⟹ p.natDegree + 2 = q.natDegree
        (a b : ℝ≥0∞) : (a : EReal) * b < a ^ 2 + 1 ⟹ a * b < a ^ 2 + 1
        (a b : ℝ≥0∞) : (a : EReal) - b = 0 ⟹ (↑a : EReal) - ↑b = 0
        (x y : ℝ) : (x : EReal) / y = 3 ⟹ x / y = 3",
    );
}

#[test]
fn functions_that_lead_back_down() {
    check(
        "(x y : ℝ) (h : 0 ≤ x) : (x.toNNReal : ℝ) < y ⟹ x < y
        (x y : ℝ) : (x.toNNReal : ℝ) < y ⟹ ↑(Real.toNNReal x) < y
        (a b : ℕ∞) (h : a ≠ ⊤) : (a.toNat : ℕ∞) < b ⟹ a < b
        (a b : ℝ≥0∞) (h : a < ⊤) : (a.toNNReal : ℝ≥0∞) < b ⟹ a < b
        (x : ℝ) (z : ℤ) (h : 0 ≤ x) : (⌈x⌉₊ : ℤ) = z ⟹ ⌈x⌉ = z
        (a b : ℕ) : ((a : ℤ) - b).toNat = 3 ⟹ a - b = 3
        (x : ℝ) : (x : EReal).toReal = 2 ⟹ x = 2",
    );
}

#[test]
fn equations_modulo_a_number_become_congruences() {
    check(
        "(n : ℕ) : (n : ZMod 7) = 0 ⟹ n ≡ 0 [MOD 7]
        (y z : ℤ) : (y : ZMod 4) ^ 2 = z + 1 ⟹ y ^ 2 ≡ z + 1 [ZMOD 4]
        (n : ℕ) : (n : ZMod 5).val = 2 ⟹ n % 5 = 2",
    );
}

#[test]
fn operations() {
    check(
        "(m n : ℕ) : (m : ℝ) ^ (n : ℝ) = 4 ⟹ m ^ n = 4
        (m n : ℕ) : (m : ℤ) % n = 1 ∧ (m : ℤ) / 2 ∣ n ⟹ m % n = 1 ∧ m / 2 ∣ n
        (m n : ℕ) : (m : ℤ) ≡ n [ZMOD 3] ⟹ m ≡ n [MOD 3]
        (y z : ℤ) : max (y : ℝ) z < |(z : ℝ)| ⟹ max y z < |z|
        (n : ℕ) : ‖(n : ℂ)‖ ≤ 3 ⟹ n ≤ 3
        (q : ℚ) : ⌊(q : ℝ) + 1⌋ = 3 ⟹ ⌊q + 1⌋ = 3
        (z : ℤ) : ⌊(z : ℝ) / 2⌋ = 3 ⟹ z / 2 = 3
        (n : ℕ) : (if n = 1 then (n : ℝ) else 0) ≤ 1 ⟹ (if n = 1 then n else 0) ≤ 1
        (s : Finset ℕ) : ∑ i ∈ s, (i : ℝ) ^ 2 = ∏ i ∈ s, (i : ℝ) ⟹ ∑ i ∈ s, i ^ 2 = ∏ i ∈ s, i
        (n : ℕ) (x : ℝ) : (n : ℝ) • x = 2 ⟹ n • x = 2",
    );
}

#[test]
fn hypotheses_free_subtraction_and_division() {
    check(
        "(m n : ℕ) (h : n < m) : (m : ℝ) - n = 4 ⟹ m - n = 4
        (n : ℕ) (h : n ≠ 0) : (n : ℝ) - 1 = 4 ⟹ n - 1 = 4
        (n : ℕ) (h : n ≥ 3) : (n : ℝ) - 2 = 4 ⟹ n - 2 = 4
        (n : ℕ) (h : 3 < n) : (n : ℝ) - 4 = 4 ⟹ n - 4 = 4
        (i j n : ℕ) (h : i ≤ j) (g : j ≤ n) (f : 1 ≤ n) : (n : ℝ) - i = 4 ⟹ n - i = 4
        (m n : ℕ) (h : n ∣ m) : (m : ℚ) / n = 4 ⟹ m / n = 4
        (a b : ℝ≥0) (h : 0 < b) : (a : ℝ≥0∞) / b = 1 ⟹ a / b = 1",
    );
}

#[test]
fn casts_that_matter_stay_readable() {
    check(
        "(n : ℕ) : (n : ℤ) - 1 < 5 ⟹ (↑n : ℤ) - 1 < 5
        (n : ℕ) (h : n > 3) : (n : ℤ) - 5 = 4 ⟹ (↑n : ℤ) - 5 = 4
        (i k : ℕ) : (i : ℚ) / k < 2 ⟹ (↑i : ℚ) / ↑k < 2
        (a b : ℝ≥0) : (a : ℝ≥0∞) / b = 1 ⟹ (↑a : ℝ≥0∞) / ↑b = 1
        (i : Fin 5) : (i : ℕ) = 7 ⟹ (↑i : ℕ) = 7
        (R : Type) [CommRing R] (n : ℕ) : (n : R) = 2 ⟹ (↑n : R) = 2",
    );
}
