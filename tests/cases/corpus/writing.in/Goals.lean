import Mathlib

/-- A comment with a cast: `(m : ℤ)`. -/
theorem stub (m n : ℕ) (h : m ≥ 1) :
    (m : ℤ) + n < 10 := by
  sorry

theorem proved (m n : ℕ) (h : m < n) : (m : ℝ) < n := by
  exact_mod_cast h

theorem pushed (m n : ℕ) (x : ℝ) : ((m + n : ℕ) : ℝ) = x := sorry

theorem needed (k : ℕ) : (k : ℝ) < 2 ^ k := sorry

example (stub : ℕ) : (stub : ℝ) ≤ 2 ^ stub := (needed stub).le
