theorem other1 (m n : ℕ) : m - n < 5 := sorry
theorem other2 (m n : ℕ) : (m : ℤ) - n < 5 := sorry
theorem other3 (m n : ℤ) : m - n < 5 := sorry
theorem other4 (m n : ℕ) : m - m < 5 := sorry
theorem other5 (m n : ℕ) : m - n < 6 := sorry
theorem other6 (m n : ℕ) (h : m < n) : m - n < 5 := sorry
theorem other7 (m n : ℕ) (h : n < m) : m - n < 5 := sorry
theorem other8 (m n : ℕ) (i : Fin 0) : m - n < 5 := sorry
theorem other9 (n : ℕ) : ∃ m : ℕ, m - n < 5 := sorry
theorem other10 (n : ℕ) : ∃ m : ℕ, n - m < 5 := sorry
theorem other11 {R : Type} [Ring R] (x : R) : x = 0 := sorry
theorem other12 {R : Type} [Field R] (x : R) : x = 0 := sorry
theorem other13 (f : ℕ → ℕ) : f 0 = 0 := sorry
theorem other14 : Nat.factorial 0 = 0 := sorry
theorem other15 (a b c : ℕ) (h : a < b) (k : b < c) : False := sorry
theorem other16 (a b c : ℕ) (h : a < b) (k : a < c) : False := sorry
