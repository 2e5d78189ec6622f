/-- An amount of money. -/
structure Price where
  cents : ℕ

namespace Price

attribute [coe] cents
instance : Coe Price ℕ := ⟨cents⟩
instance : Add Price := ⟨fun p q => ⟨p.cents + q.cents⟩⟩
instance : LE Price := ⟨fun p q => p.cents ≤ q.cents⟩

@[norm_cast] theorem coe_add (p q : Price) : ((p + q : Price) : ℕ) = p + q := rfl
@[norm_cast] theorem coe_le (p q : Price) : (p : ℕ) ≤ q ↔ p ≤ q := Iff.rfl

theorem cents_le_add (p q : Price) : (p : ℕ) ≤ p + q := Nat.le_add_right _ _

end Price
