theorem through_integers (m n : ℕ) : ↑m - ↑n < (5 : ℝ) := sorry
theorem through_rationals (m : ℕ) : ((m : ℝ) - 1) / 2 < 1 := sorry
theorem hypothesis_with_casts (m n : ℕ) (h : (n : ℝ) ≤ m) : (m : ℤ) - n < 3 := sorry
theorem evaluation (n : ℕ) : (9 - 4 : ℤ) = n := sorry
theorem evaluation_of_a_rewritten_operand (x : ℝ) : ((8 - ⌈(5 : ℝ)⌉₊ : ℕ) : ℝ) < x := sorry
theorem numerals_stay (x : ℝ) : x < 2 * 3 := sorry
theorem push_to_remove (x : ℝ) (n : ℕ) : x < (n - 1 : ℤ) := sorry
theorem decimal (q : ℚ) : (q : ℝ) * 2 ≤ 0.25 := sorry
theorem split_to_squash (x : ℝ) : ((Int.natAbs (4 - 9) : ℕ) : ℝ) < x := sorry
