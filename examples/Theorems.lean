import Mathlib

theorem lt_of_cast_lt (m n : ℕ) (h : (m : ℝ) < n) : m < n := by
  exact_mod_cast h

theorem cast_square (m n : ℕ) : ((m ^ 2 + n : ℕ) : ℚ) = m ^ 2 + n := by
  push_cast
  rfl

theorem cast_gap (m n : ℕ) (h : n ≤ m) (small : m - n < 5) : (m : ℤ) - n < 5 := by
  exact_mod_cast small
