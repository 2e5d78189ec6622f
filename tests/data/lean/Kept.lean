theorem opaque_function (m n : ℕ) : P m ∧ (m : ℤ) < n := sorry
theorem proof_argument (s : Finset ℕ) (h : s.Nonempty) (m : ℕ) : (s.max' h : ℤ) < m := sorry
theorem misread (m n : ℕ) (z : ℤ) (x : ℝ) : z + Real.foo x = m / n := sorry
