import Mathlib

theorem a (n : ℕ) : n < 3 := by
  sorry

open Nat in
/-- Said
 again. -/
theorem b (k : ℕ) :
    (k : ℝ) < 3 := by
  -- so
  sorry

-- About c.
theorem c (k : ℕ) : (k : ℤ) < 3 := sorry
@[simp]
theorem d (k : ℕ) : 3 > k := sorry
example : 1 < 3 := mod_cast c 1
