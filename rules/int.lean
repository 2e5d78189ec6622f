/-! Casts from `ℤ`, and what only the cast from `ℕ` to `ℤ` preserves. -/

variable {R ι : Type*}

/-! Numerals and chains of casts -/

@[norm_cast] axiom Int.cast_zero [AddGroupWithOne R] : ((0 : ℤ) : R) = 0
@[norm_cast] axiom Int.cast_one [AddGroupWithOne R] : ((1 : ℤ) : R) = 1
@[norm_cast] axiom Int.cast_ofNat [AddGroupWithOne R] (n : ℕ) [n.AtLeastTwo] :
    ((ofNat(n) : ℤ) : R) = ofNat(n)
@[norm_cast] axiom Int.cast_natCast [AddGroupWithOne R] (m : ℕ) : ((m : ℤ) : R) = m
@[norm_cast] axiom Int.cast_id (n : ℤ) : (Int.cast n : ℤ) = n

/-! Arithmetic -/

@[norm_cast] axiom Int.cast_neg [AddGroupWithOne R] (m : ℤ) : ((-m : ℤ) : R) = -m
@[norm_cast] axiom Int.cast_add [AddGroupWithOne R] (m n : ℤ) : ((m + n : ℤ) : R) = m + n
@[norm_cast] axiom Int.cast_sub [AddGroupWithOne R] (m n : ℤ) : ((m - n : ℤ) : R) = m - n
@[norm_cast] axiom Int.cast_mul [NonAssocRing R] (m n : ℤ) : ((m * n : ℤ) : R) = m * n
@[norm_cast] axiom Int.cast_pow [Ring R] (m : ℤ) (k : ℕ) : ((m ^ k : ℤ) : R) = (m : R) ^ k
@[norm_cast] axiom Int.cast_div_charZero [DivisionRing R] [CharZero R] {m n : ℤ} (h : n ∣ m) :
    ((m / n : ℤ) : R) = m / n

/-! Equality and order -/

@[norm_cast] axiom Int.cast_inj [AddGroupWithOne R] [CharZero R] {m n : ℤ} :
    (m : R) = (n : R) ↔ m = n
@[norm_cast] axiom Int.cast_le [AddCommGroupWithOne R] [PartialOrder R] [AddLeftMono R]
    [ZeroLEOneClass R] [NeZero (1 : R)] {m n : ℤ} : (m : R) ≤ (n : R) ↔ m ≤ n
@[norm_cast] axiom Int.cast_lt [AddCommGroupWithOne R] [PartialOrder R] [AddLeftMono R]
    [ZeroLEOneClass R] [NeZero (1 : R)] {m n : ℤ} : (m : R) < (n : R) ↔ m < n
@[norm_cast] axiom Int.cast_min [Ring R] [LinearOrder R] [IsStrictOrderedRing R] (m n : ℤ) :
    ((min m n : ℤ) : R) = min (m : R) (n : R)
@[norm_cast] axiom Int.cast_max [Ring R] [LinearOrder R] [IsStrictOrderedRing R] (m n : ℤ) :
    ((max m n : ℤ) : R) = max (m : R) (n : R)
@[norm_cast] axiom Int.cast_abs [Ring R] [LinearOrder R] [IsStrictOrderedRing R] (m : ℤ) :
    ((|m| : ℤ) : R) = |(m : R)|

/-! Branches, sums and products -/

@[norm_cast] axiom Int.cast_ite [IntCast R] (P : Prop) (m n : ℤ) :
    ((if P then m else n : ℤ) : R) = if P then (m : R) else (n : R)
@[norm_cast] axiom Int.cast_sum [AddCommGroupWithOne R] (s : Finset ι) (f : ι → ℤ) :
    ((∑ i ∈ s, f i : ℤ) : R) = ∑ i ∈ s, (f i : R)
@[norm_cast] axiom Int.cast_prod [CommRing R] (s : Finset ι) (f : ι → ℤ) :
    ((∏ i ∈ s, f i : ℤ) : R) = ∏ i ∈ s, (f i : R)

/-! Division and divisibility, from `ℕ` -/

@[norm_cast] axiom Int.natCast_ediv (m n : ℕ) : ((m / n : ℕ) : ℤ) = m / n
@[norm_cast] axiom Int.natCast_mod (m n : ℕ) : ((m % n : ℕ) : ℤ) = m % n
@[norm_cast] axiom Int.natCast_dvd_natCast {m n : ℕ} : (m : ℤ) ∣ (n : ℤ) ↔ m ∣ n
@[norm_cast] axiom Int.natCast_modEq_iff {a b n : ℕ} :
    Int.ModEq (n : ℤ) (a : ℤ) (b : ℤ) ↔ Nat.ModEq n a b
@[norm_cast] axiom Int.gcd_natCast_natCast (m n : ℕ) : Int.gcd (m : ℤ) (n : ℤ) = Nat.gcd m n
@[norm_cast] axiom Uncast.lcm_natCast_natCast (m n : ℕ) : Int.lcm (m : ℤ) (n : ℤ) = Nat.lcm m n
@[norm_cast] axiom Nat.isCoprime_iff_coprime {m n : ℕ} : IsCoprime (m : ℤ) (n : ℤ) ↔ Nat.Coprime m n
@[norm_cast] axiom Uncast.prime_natCast {n : ℕ} : Prime (n : ℤ) ↔ Nat.Prime n
@[norm_cast] axiom Int.even_coe_nat (n : ℕ) : Even (n : ℤ) ↔ Even n
@[norm_cast] axiom Int.odd_coe_nat (n : ℕ) : Odd (n : ℤ) ↔ Odd n
@[norm_cast] axiom Int.isSquare_natCast_iff {n : ℕ} : IsSquare (n : ℤ) ↔ IsSquare n
@[norm_cast] axiom Int.ofNat_isUnit {n : ℕ} : IsUnit (n : ℤ) ↔ IsUnit n
@[norm_cast] axiom Int.sqrt_natCast (n : ℕ) : Int.sqrt (n : ℤ) = (Nat.sqrt n : ℤ)

/-! Shifts, from `ℕ`. `ℤ` has no `&&&`, `|||` or `^^^`. -/

@[norm_cast] axiom Int.natCast_shiftLeft (n s : ℕ) :
    ((HShiftLeft.hShiftLeft n s : ℕ) : ℤ) = HShiftLeft.hShiftLeft (n : ℤ) s
@[norm_cast] axiom Int.natCast_shiftRight (n s : ℕ) :
    ((HShiftRight.hShiftRight n s : ℕ) : ℤ) = HShiftRight.hShiftRight (n : ℤ) s

/-! Back to `ℕ` -/

@[norm_cast] axiom Int.natAbs_natCast (n : ℕ) : Int.natAbs (n : ℤ) = n
@[norm_cast] axiom Int.toNat_natCast (n : ℕ) : Int.toNat (n : ℤ) = n
@[norm_cast] axiom Int.toNat_sub (m n : ℕ) : Int.toNat ((m : ℤ) - n) = m - n
@[norm_cast] axiom Int.natCast_natAbs (n : ℤ) : (Int.natAbs n : ℤ) = |n|
@[norm_cast] axiom Int.toNat_of_nonneg {n : ℤ} (h : 0 ≤ n) : (Int.toNat n : ℤ) = n
