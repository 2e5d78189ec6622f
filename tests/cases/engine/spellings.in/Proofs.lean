@[norm_cast] axiom divInt_cast {K : Type} [DivisionRing K] [CharZero K] (a b : ℤ) :
    ((Rat.divInt a b : ℚ) : K) = a / b

theorem quotient (a b : ℤ) (q : ℚ) (h : (a : ℝ) / b < q) : Rat.divInt a b < q := by exact_mod_cast h
theorem successor (m n : ℕ) (h : (n : ℝ) + 1 < m) : Nat.succ n < m := by exact_mod_cast h
