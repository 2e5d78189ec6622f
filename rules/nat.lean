/-! Casts from `ℕ`. -/

variable {R ι : Type*}

/-! Numerals -/

@[norm_cast] axiom Nat.cast_zero [AddMonoidWithOne R] : ((0 : ℕ) : R) = 0
@[norm_cast] axiom Nat.cast_one [AddMonoidWithOne R] : ((1 : ℕ) : R) = 1
@[norm_cast] axiom Nat.cast_ofNat [NatCast R] (n : ℕ) [n.AtLeastTwo] :
    ((ofNat(n) : ℕ) : R) = ofNat(n)
@[norm_cast] axiom Nat.cast_id (n : ℕ) : (Nat.cast n : ℕ) = n

/-! Arithmetic -/

@[norm_cast 500] axiom Nat.cast_succ [AddMonoidWithOne R] (n : ℕ) : ((Nat.succ n : ℕ) : R) = n + 1
@[norm_cast] axiom Nat.cast_add [AddMonoidWithOne R] (m n : ℕ) : ((m + n : ℕ) : R) = m + n
@[norm_cast] axiom Nat.cast_mul [NonAssocSemiring R] (m n : ℕ) : ((m * n : ℕ) : R) = m * n
@[norm_cast] axiom Nat.cast_pow [Semiring R] (m n : ℕ) : ((m ^ n : ℕ) : R) = (m : R) ^ n
@[norm_cast] axiom Nat.cast_div_charZero [DivisionSemiring R] [CharZero R] {m n : ℕ} (h : n ∣ m) :
    ((m / n : ℕ) : R) = m / n

/-! Subtraction -/

@[norm_cast] axiom Nat.cast_sub [AddGroupWithOne R] {m n : ℕ} (h : m ≤ n) :
    ((n - m : ℕ) : R) = n - m
@[norm_cast] axiom Nat.cast_tsub [CommSemiring R] [PartialOrder R] [IsOrderedRing R]
    [CanonicallyOrderedAdd R] [Sub R] [OrderedSub R] [AddLeftReflectLE R] (m n : ℕ) :
    ((m - n : ℕ) : R) = m - n

/-! Equality and order -/

@[norm_cast] axiom Nat.cast_inj [AddMonoidWithOne R] [CharZero R] {m n : ℕ} : (m : R) = n ↔ m = n
@[norm_cast] axiom Nat.cast_le [AddMonoidWithOne R] [PartialOrder R] [AddLeftMono R]
    [ZeroLEOneClass R] [CharZero R] {m n : ℕ} : (m : R) ≤ n ↔ m ≤ n
@[norm_cast] axiom Nat.cast_lt [AddMonoidWithOne R] [PartialOrder R] [AddLeftMono R]
    [ZeroLEOneClass R] [CharZero R] {m n : ℕ} : (m : R) < n ↔ m < n
@[norm_cast] axiom Nat.cast_min [Semiring R] [LinearOrder R] [IsStrictOrderedRing R] (m n : ℕ) :
    ((min m n : ℕ) : R) = min (m : R) (n : R)
@[norm_cast] axiom Nat.cast_max [Semiring R] [LinearOrder R] [IsStrictOrderedRing R] (m n : ℕ) :
    ((max m n : ℕ) : R) = max (m : R) (n : R)
@[norm_cast] axiom Nat.abs_cast [Ring R] [Lattice R] [IsOrderedRing R] (n : ℕ) : |(n : R)| = n

/-! Branches, sums and products -/

@[norm_cast] axiom Nat.cast_ite [AddMonoidWithOne R] (P : Prop) (m n : ℕ) :
    ((if P then m else n : ℕ) : R) = if P then (m : R) else (n : R)
@[norm_cast] axiom Nat.cast_sum [AddCommMonoidWithOne R] (s : Finset ι) (f : ι → ℕ) :
    ((∑ i ∈ s, f i : ℕ) : R) = ∑ i ∈ s, (f i : R)
@[norm_cast] axiom Nat.cast_prod [CommSemiring R] (f : ι → ℕ) (s : Finset ι) :
    ((∏ i ∈ s, f i : ℕ) : R) = ∏ i ∈ s, (f i : R)

/-! `Nat.cast_sub` with its condition spelled in other ways. These are no rules: saved proofs name them. -/


axiom Uncast.natCast_sub_of_gt [AddGroupWithOne R] {m k n : ℕ} (h : n > k)
    (hm : m ≤ k + 1) : ((n - m : ℕ) : R) = n - m
axiom Uncast.natCast_sub_of_ge [AddGroupWithOne R] {m k n : ℕ} (h : n ≥ k)
    (hm : m ≤ k) : ((n - m : ℕ) : R) = n - m
axiom Uncast.natCast_sub_of_le_of_lt [AddGroupWithOne R] {m k n : ℕ} (h : k < n)
    (hm : m ≤ k + 1) : ((n - m : ℕ) : R) = n - m
axiom Uncast.natCast_sub_of_le_of_le [AddGroupWithOne R] {m k n : ℕ} (h : k ≤ n)
    (hm : m ≤ k) : ((n - m : ℕ) : R) = n - m
axiom Uncast.natCast_pred_of_ne_zero [AddGroupWithOne R] {n : ℕ} (h : n ≠ 0) :
    ((n - 1 : ℕ) : R) = n - ((1 : ℕ) : R)
axiom Uncast.natCast_pred_of_pos [AddGroupWithOne R] {n : ℕ} (h : 0 < n) :
    ((n - 1 : ℕ) : R) = n - ((1 : ℕ) : R)
axiom Uncast.natCast_sub_of_lt [AddGroupWithOne R] {m n : ℕ} (h : m < n) :
    ((n - m : ℕ) : R) = n - m
