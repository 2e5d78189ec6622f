theorem pull (m n : ℕ) : ↑m + ↑n < (10 : ℤ) := sorry
theorem split (n : ℕ) (z : ℤ) : ↑n + ↑z = (2 : ℚ) := sorry
theorem unfold (n : ℕ) (z : ℤ) : -(z : ℝ) ≥ n := sorry
theorem numeral_beside (p : ℕ+) : (p : ℕ) = 2 := sorry
theorem condition (m n : ℕ) (h : n ≤ m) : (m : ℤ) - n < 3 := sorry
theorem condition_unfolded (m n : ℕ) (h : m ≥ n) : (m : ℤ) - n < 3 := sorry
theorem condition_open (m n : ℕ) : (m : ℤ) - n < 3 := sorry
theorem instance_missing {R : Type} [CommRing R] (m n : ℕ) : (m : R) = n := sorry
theorem instance_given {R : Type} [CommRing R] [CharZero R] (m n : ℕ) : (m : R) = n := sorry
theorem binders (n : ℕ) : ∀ i : ℕ, ∃ j : ℤ, (i : ℝ) + n < j := sorry
theorem long_numeral (n : ℕ) : (n : ℝ) < 340282366920938463463374607431768211457 := sorry
