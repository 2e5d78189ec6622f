theorem exact (m n : ℕ) (h : m + n < 10) : ↑m + ↑n < (10 : ℤ) := by exact_mod_cast h

theorem applied (h : ∀ a b : ℕ, a < b → a ≤ b) (m n : ℕ) : (m : ℝ) < n → (m : ℚ) ≤ n := by
  intro lt
  apply_mod_cast h
  exact_mod_cast lt

theorem rewritten (m n : ℕ) (h : m + 1 = n) : ((m : ℝ) + 1) * 2 = n * 2 := by rw_mod_cast [h]

theorem pushed (a b : ℕ) (x : ℝ) (h : ((a + 2 * b : ℕ) : ℝ) = x) : a + 2 * b = x := by
  push_cast at h
  exact h
