-- Lemmas in the manner of Mathlib's, which spell an operation in a second way.
@[norm_cast] axiom subNatNat_cast (m n : ℕ) : ((Int.subNatNat m n : ℤ) : ℝ) = m - n
@[norm_cast] axiom mkRat_cast {K : Type} [DivisionRing K] [CharZero K] (a : ℤ) (b : ℕ) :
    ((mkRat a b : ℚ) : K) = a / b
@[norm_cast] axiom divInt_cast {K : Type} [DivisionRing K] [CharZero K] (a b : ℤ) :
    ((Rat.divInt a b : ℚ) : K) = a / b

theorem numerals (x : ℝ) : (1 / 2 + 1 / 3 : ℚ) = 5 / 6 ∧ x < 11 - 70 := sorry
theorem quotient (a : ℤ) (b : ℕ) : (a : ℝ) / b < 1 / 2 := sorry
theorem product (n : ℕ) :
    (n / 2 * (n / 3) * (n / 5) * (n / 7) * (n / 11) * (n / 13) * (n / 17) * (n / 19) : ℝ) < 1 := sorry
theorem difference (m n : ℕ) : (m : ℝ) - n < 5 := sorry
theorem written (a b : ℤ) (q : ℚ) : ((Rat.divInt a b : ℚ) : ℝ) < q := sorry
theorem hidden_and_shown (m n : ℕ) (x : ℝ) : ((Int.subNatNat m n : ℤ) : ℝ) < x := sorry
theorem successor (m n : ℕ) : ((Nat.succ n : ℕ) : ℝ) < m + 1 := sorry
