axiom Size : Type
instance : Add Size := sorry
instance : LE Size := sorry
instance : Coe ℕ Size := sorry

@[norm_cast] axiom Size.coe_add (a b : ℕ) : ((a + b : ℕ) : Size) = a + b
@[norm_cast] axiom Size.coe_le (a b : ℕ) : (a : Size) ≤ b ↔ a ≤ b
