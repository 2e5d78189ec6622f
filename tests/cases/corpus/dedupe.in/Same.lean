theorem same1 (m n : ℕ) (h : n ≤ m) (k : 0 < n) : ∀ i : ℕ, m - n < i := sorry
theorem same2 (b a : ℕ) (pos : b > 0) (le : b ≤ a) : ∀ j : ℕ, (a : ℝ) - b < j := sorry
theorem same3 (n m : ℕ) (h : (0 : ℚ) < m) (k : (m : ℤ) ≤ n) : ∀ m' : ℕ, (m' : ℤ) > n - m := sorry
