/-! What the operations and the intervals mean, in the terms of linear arithmetic. -/

variable {α : Type*}

/-! Subtraction that stops at zero -/

@[cast_fact] axiom Uncast.tsub_cases [AddCommMonoid α] [LinearOrder α] [CanonicallyOrderedAdd α]
    [Sub α] [OrderedSub α] (a b : α) : b ≤ a ∧ a - b + b = a ∨ a < b ∧ a - b = 0
@[cast_fact] axiom Nat.succ_eq_add_one (n : ℕ) : Nat.succ n = n + 1
@[cast_fact] axiom Uncast.pred_cases (n : ℕ) : Nat.pred n + 1 = n ∨ n = 0 ∧ Nat.pred n = 0

/-! Quotients and remainders -/

@[cast_fact] axiom Nat.div_add_mod (m n : ℕ) : n * (m / n) + m % n = m
@[cast_fact] axiom Nat.mod_lt (m : ℕ) {n : ℕ} (h : 0 < n) : m % n < n
@[cast_fact] axiom Nat.div_le_self (m n : ℕ) : m / n ≤ m
@[cast_fact] axiom Nat.dvd_iff_mod_eq_zero {m n : ℕ} : m ∣ n ↔ n % m = 0
@[cast_fact] axiom Nat.even_iff {n : ℕ} : Even n ↔ n % 2 = 0
@[cast_fact] axiom Nat.odd_iff {n : ℕ} : Odd n ↔ n % 2 = 1
@[cast_fact] axiom Uncast.nat_modEq_iff {n a b : ℕ} : Nat.ModEq n a b ↔ a % n = b % n

@[cast_fact] axiom Int.mul_ediv_add_emod (m n : ℤ) : n * (m / n) + m % n = m
@[cast_fact] axiom Uncast.emod_bounds (m : ℤ) {n : ℤ} (h : 0 < n) : 0 ≤ m % n ∧ m % n < n
@[cast_fact] axiom Uncast.emod_bounds_of_neg (m : ℤ) {n : ℤ} (h : n < 0) : 0 ≤ m % n ∧ m % n < -n
@[cast_fact] axiom Int.dvd_iff_emod_eq_zero {m n : ℤ} : m ∣ n ↔ n % m = 0
@[cast_fact] axiom Int.even_iff {n : ℤ} : Even n ↔ n % 2 = 0
@[cast_fact] axiom Int.odd_iff {n : ℤ} : Odd n ↔ n % 2 = 1
@[cast_fact] axiom Uncast.int_modEq_iff {n a b : ℤ} : Int.ModEq n a b ↔ a % n = b % n

/-! Choices between two values -/

@[cast_fact] axiom min_cases [LinearOrder α] (a b : α) : min a b = a ∧ a ≤ b ∨ min a b = b ∧ b < a
@[cast_fact] axiom max_cases [LinearOrder α] (a b : α) : max a b = a ∧ b ≤ a ∨ max a b = b ∧ a < b
@[cast_fact] axiom abs_cases [AddCommGroup α] [LinearOrder α] [IsOrderedAddMonoid α] (a : α) :
    |a| = a ∧ 0 ≤ a ∨ |a| = -a ∧ a < 0
@[cast_fact] axiom Uncast.ite_cases (P : Prop) (a b : α) :
    P ∧ (if P then a else b) = a ∨ ¬P ∧ (if P then a else b) = b
@[cast_fact] axiom Int.natAbs_eq (z : ℤ) : z = Int.natAbs z ∨ z = -(Int.natAbs z : ℤ)
@[cast_fact] axiom Uncast.toNat_cases (z : ℤ) : z = Int.toNat z ∨ z < 0 ∧ Int.toNat z = 0

/-! Intervals -/

@[cast_fact] axiom Finset.mem_range {m n : ℕ} : m ∈ Finset.range n ↔ m < n
@[cast_fact] axiom Finset.mem_filter {p : α → Prop} {s : Finset α} {a : α} :
    a ∈ Finset.filter p s ↔ a ∈ s ∧ p a
@[cast_fact] axiom Set.mem_setOf {p : α → Prop} {a : α} : a ∈ setOf p ↔ p a

section
variable [Preorder α] {a b x : α}

@[cast_fact] axiom Set.mem_Icc : x ∈ Set.Icc a b ↔ a ≤ x ∧ x ≤ b
@[cast_fact] axiom Set.mem_Ico : x ∈ Set.Ico a b ↔ a ≤ x ∧ x < b
@[cast_fact] axiom Set.mem_Ioc : x ∈ Set.Ioc a b ↔ a < x ∧ x ≤ b
@[cast_fact] axiom Set.mem_Ioo : x ∈ Set.Ioo a b ↔ a < x ∧ x < b
@[cast_fact] axiom Set.mem_Ici : x ∈ Set.Ici a ↔ a ≤ x
@[cast_fact] axiom Set.mem_Ioi : x ∈ Set.Ioi a ↔ a < x
@[cast_fact] axiom Set.mem_Iic : x ∈ Set.Iic b ↔ x ≤ b
@[cast_fact] axiom Set.mem_Iio : x ∈ Set.Iio b ↔ x < b
@[cast_fact] axiom Finset.mem_Iic : x ∈ Finset.Iic b ↔ x ≤ b
@[cast_fact] axiom Finset.mem_Iio : x ∈ Finset.Iio b ↔ x < b

variable [LocallyFiniteOrder α]

@[cast_fact] axiom Finset.mem_Icc : x ∈ Finset.Icc a b ↔ a ≤ x ∧ x ≤ b
@[cast_fact] axiom Finset.mem_Ico : x ∈ Finset.Ico a b ↔ a ≤ x ∧ x < b
@[cast_fact] axiom Finset.mem_Ioc : x ∈ Finset.Ioc a b ↔ a < x ∧ x ≤ b
@[cast_fact] axiom Finset.mem_Ioo : x ∈ Finset.Ioo a b ↔ a < x ∧ x < b
end
