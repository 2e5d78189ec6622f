import Mathlib

theorem cube_root (x : ℝ) (h : x = 8) : x ^ (1 / 3) = 2 := sorry

theorem steps (w : ℕ → ℝ) (h : ∀ k, w k = w (k - 1) + 4) : w 3 = w 0 + 12 := sorry

theorem ratio (a b : ℝ) : a / b * b = a := sorry

theorem tens_digit (n : ℕ) : n / 10 % 10 < 10 := sorry
