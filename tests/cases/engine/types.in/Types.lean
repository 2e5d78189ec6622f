open NNReal ENNReal
theorem quotient (m n : ℕ) : ↑m / ↑n < (3 : ℝ) := sorry
theorem product_of_ones (n : ℕ) (u : ℝˣ) : ∏ k ∈ Finset.range n, (1 : ℝ) = 1 ∨ (u : ℝ) = 1 := sorry
theorem product_of_numerals (n : ℕ) (p : ℕ+) : ∏ k ∈ Finset.range n, (3 : ℕ) ≠ 4 ∨ (p : ℕ) = 3 := sorry
theorem root_stays (r : ℝ≥0) : (r : ℝ) ≤ 7 ∨ √5 ≤ 3 := sorry
theorem root_moves (r : ℝ≥0) : (r : ℝ) ≤ √5 := sorry
theorem numeral_on_the_left (i : Fin 9) (p : ℕ+) : 0 ≤ (i : ℕ) ∨ 3 < (p : ℤ) := sorry
theorem out_of_the_extended_reals (n : ℕ) (e : EReal) : e ≤ ((√n : ℝ) : EReal) - 1 := sorry
theorem names (f : ℕ → ℕ) (s : Finset ℕ) : ∑ a ∈ s, (f a : ℝ) ≤ ∑ b ∈ s, (f b : ℝ) := sorry
theorem decimal (a b : ℕ) : (0.75 : ℚ) * a ≤ b := sorry
theorem constant_divisor (n : ℕ) (q : ℚ≥0) : (n : ℚ≥0) / (((1 : Fin 5) : ℕ) : ℚ≥0) ≤ q := sorry
