import Mathlib

/-- Every operation can be done in ℕ. -/
theorem sum_lt (m n : ℕ) : (m : ℤ) + n < 10 := by
  sorry

/-- The subtraction moves to ℕ, since `h` says that it does not truncate. -/
theorem gap_le (m n : ℕ) (h : (n : ℝ) ≤ m) :
    (m : ℝ) - n ≤ 5 := by
  sorry

/-- Here it might truncate, so it stops in ℤ. -/
theorem gap (m n : ℕ) : (m : ℝ) - n < 5 := by
  sorry

theorem gauss (n : ℕ) : 2 * ∑ i ∈ Finset.range (n + 1), (i : ℚ) = n * (n + 1) := by
  sorry

theorem mean_pos (a b : ℤ) : 0 < ((a : ℝ) + b) / 2 := by
  sorry

theorem no_casts (x : ℝ) (h : x > 0) : x ^ 2 > 0 := by
  sorry

/-- A real proof would not fit another statement, so `-o` leaves this one alone. -/
theorem proved (m n : ℕ) (h : m < n) : (m : ℝ) < n := by
  exact_mod_cast h
