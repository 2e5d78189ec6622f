axiom Size : Type
instance : Add Size := sorry
instance : LT Size := sorry
@[coe] def Size.ofNat (n : ℕ) : Size := sorry
instance : Coe ℕ Size := ⟨Size.ofNat⟩
@[norm_cast] axiom Size.coe_add (a b : ℕ) : ((a + b : ℕ) : Size) = a + b
@[norm_cast] axiom Size.coe_lt (a b : ℕ) : (a : Size) < b ↔ a < b
