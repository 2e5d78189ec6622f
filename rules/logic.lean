/-! `≥`, `>` and `≠` become `≤`, `<` and `¬ =`, so that the other lemmas need only those. -/

variable {α : Type*}

@[norm_cast elim] axiom ge_iff_le [LE α] {x y : α} : x ≥ y ↔ y ≤ x
@[norm_cast elim] axiom gt_iff_lt [LT α] {x y : α} : x > y ↔ y < x
@[norm_cast elim] axiom ne_eq (a b : α) : (a ≠ b) = ¬(a = b)

/-! Facts that a script may name, as in `h.le`, `h.symm` or `push_cast [add_zero]`. They are no rules. -/

theorem Eq.symm {a b : α} (h : a = b) : b = a
theorem Eq.trans {a b c : α} (h₁ : a = b) (h₂ : b = c) : a = c
theorem Ne.symm {a b : α} (h : a ≠ b) : b ≠ a
theorem And.intro {a b : Prop} (left : a) (right : b) : a ∧ b
theorem And.left {a b : Prop} (self : a ∧ b) : a
theorem And.right {a b : Prop} (self : a ∧ b) : b
theorem And.symm {a b : Prop} (h : a ∧ b) : b ∧ a
theorem Or.inl {a b : Prop} (h : a) : a ∨ b
theorem Or.inr {a b : Prop} (h : b) : a ∨ b
theorem Iff.mp {a b : Prop} (self : a ↔ b) : a → b
theorem Iff.mpr {a b : Prop} (self : a ↔ b) : b → a
theorem Iff.symm {a b : Prop} (h : a ↔ b) : b ↔ a
theorem False.elim {C : Prop} (h : False) : C
theorem absurd {a b : Prop} (h₁ : a) (h₂ : ¬a) : b

section
variable [Preorder α] {a b c : α}

theorem le_refl (a : α) : a ≤ a
theorem le_of_eq (hab : a = b) : a ≤ b
theorem le_of_lt (hab : a < b) : a ≤ b
theorem ne_of_lt (h : a < b) : a ≠ b
theorem ne_of_gt (h : b < a) : a ≠ b
theorem le_trans : a ≤ b → b ≤ c → a ≤ c
theorem lt_trans : a < b → b < c → a < c
theorem lt_of_lt_of_le (hab : a < b) (hbc : b ≤ c) : a < c
theorem lt_of_le_of_lt (hab : a ≤ b) (hbc : b < c) : a < c
theorem Eq.le (hab : a = b) : a ≤ b
theorem Eq.ge (hab : a = b) : b ≤ a
theorem LT.lt.le (hab : a < b) : a ≤ b
theorem LT.lt.ne (h : a < b) : a ≠ b
theorem LT.lt.ne' (h : b < a) : a ≠ b
theorem LE.le.trans : a ≤ b → b ≤ c → a ≤ c
theorem LT.lt.trans : a < b → b < c → a < c
theorem LT.lt.trans_le (hab : a < b) (hbc : b ≤ c) : a < c
theorem LE.le.trans_lt (hab : a ≤ b) (hbc : b < c) : a < c
end

theorem le_antisymm [PartialOrder α] {a b : α} : a ≤ b → b ≤ a → a = b
theorem not_le [LinearOrder α] {a b : α} : ¬a ≤ b ↔ b < a
theorem not_lt [LinearOrder α] {a b : α} : ¬a < b ↔ b ≤ a
theorem add_zero [AddZeroClass α] (a : α) : a + 0 = a
theorem zero_add [AddZeroClass α] (a : α) : 0 + a = a
theorem mul_one [MulOneClass α] (a : α) : a * 1 = a
theorem one_mul [MulOneClass α] (a : α) : 1 * a = a
theorem add_assoc [AddSemigroup α] (a b c : α) : a + b + c = a + (b + c)
theorem mul_assoc [Semigroup α] (a b c : α) : a * b * c = a * (b * c)

/-! Mathlib states the next four for weaker classes, which the prelude does not have. -/

theorem add_comm [AddCommSemigroup α] (a b : α) : a + b = b + a
theorem mul_comm [CommSemigroup α] (a b : α) : a * b = b * a
theorem mul_add [NonUnitalNonAssocSemiring α] (a b c : α) : a * (b + c) = a * b + a * c
theorem add_mul [NonUnitalNonAssocSemiring α] (a b c : α) : (a + b) * c = a * c + b * c

protected theorem Nat.zero_le (n : ℕ) : 0 ≤ n
protected theorem Nat.pos_of_ne_zero {n : ℕ} : n ≠ 0 → 0 < n
theorem Nat.succ_ne_zero (n : ℕ) : Nat.succ n ≠ 0
theorem Nat.succ_pos (n : ℕ) : 0 < Nat.succ n
theorem Nat.factorial_pos (n : ℕ) : 0 < n !
theorem Nat.factorial_ne_zero (n : ℕ) : n ! ≠ 0
theorem Nat.cast_nonneg [Semiring α] [PartialOrder α] [IsOrderedRing α] (n : ℕ) : 0 ≤ (n : α)
theorem Nat.cast_pos [Semiring α] [PartialOrder α] [IsOrderedRing α] [Nontrivial α] {n : ℕ} :
    (0 : α) < n ↔ 0 < n
