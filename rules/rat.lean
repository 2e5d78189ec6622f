/-! Casts from `ℚ`. -/

variable {R ι : Type*}

/-! Numerals and chains of casts -/

@[norm_cast] axiom Rat.cast_zero [DivisionRing R] : ((0 : ℚ) : R) = 0
@[norm_cast] axiom Rat.cast_one [DivisionRing R] : ((1 : ℚ) : R) = 1
@[norm_cast] axiom Rat.cast_ofNat [DivisionRing R] (n : ℕ) [n.AtLeastTwo] :
    ((ofNat(n) : ℚ) : R) = ofNat(n)
@[norm_cast] axiom Rat.cast_ofScientific [DivisionRing R] (m : ℕ) (s : Bool) (e : ℕ) :
    ((OfScientific.ofScientific m s e : ℚ) : R) = (OfScientific.ofScientific m s e : R)
@[norm_cast] axiom Rat.cast_natCast [DivisionRing R] (p : ℕ) : ((p : ℚ) : R) = p
@[norm_cast] axiom Rat.cast_intCast [DivisionRing R] (p : ℤ) : ((p : ℚ) : R) = p
@[norm_cast] axiom Rat.cast_nnratCast [DivisionRing R] (p : ℚ≥0) : ((p : ℚ) : R) = p
@[norm_cast] axiom Rat.cast_id (q : ℚ) : (Rat.cast q : ℚ) = q

/-! Arithmetic -/

@[norm_cast] axiom Rat.cast_neg [DivisionRing R] (p : ℚ) : ((-p : ℚ) : R) = -p
@[norm_cast] axiom Rat.cast_pow [DivisionRing R] (p : ℚ) (k : ℕ) : ((p ^ k : ℚ) : R) = (p : R) ^ k
@[norm_cast] axiom Rat.cast_add [DivisionRing R] [CharZero R] (p q : ℚ) : ((p + q : ℚ) : R) = p + q
@[norm_cast] axiom Rat.cast_sub [DivisionRing R] [CharZero R] (p q : ℚ) : ((p - q : ℚ) : R) = p - q
@[norm_cast] axiom Rat.cast_mul [DivisionRing R] [CharZero R] (p q : ℚ) : ((p * q : ℚ) : R) = p * q
@[norm_cast] axiom Rat.cast_div [DivisionRing R] [CharZero R] (p q : ℚ) : ((p / q : ℚ) : R) = p / q
@[norm_cast] axiom Rat.cast_inv [DivisionRing R] [CharZero R] (p : ℚ) : ((p⁻¹ : ℚ) : R) = (p : R)⁻¹
@[norm_cast] axiom Rat.cast_zpow [DivisionRing R] [CharZero R] (p : ℚ) (k : ℤ) :
    ((p ^ k : ℚ) : R) = (p : R) ^ k

/-! Equality and order -/

@[norm_cast] axiom Rat.cast_inj [DivisionRing R] [CharZero R] {p q : ℚ} : (p : R) = (q : R) ↔ p = q
@[norm_cast] axiom Rat.cast_le [Field R] [LinearOrder R] [IsStrictOrderedRing R] {p q : ℚ} :
    (p : R) ≤ (q : R) ↔ p ≤ q
@[norm_cast] axiom Rat.cast_lt [Field R] [LinearOrder R] [IsStrictOrderedRing R] {p q : ℚ} :
    (p : R) < (q : R) ↔ p < q
@[norm_cast] axiom Rat.cast_min [Field R] [LinearOrder R] [IsStrictOrderedRing R] (p q : ℚ) :
    ((min p q : ℚ) : R) = min (p : R) (q : R)
@[norm_cast] axiom Rat.cast_max [Field R] [LinearOrder R] [IsStrictOrderedRing R] (p q : ℚ) :
    ((max p q : ℚ) : R) = max (p : R) (q : R)
@[norm_cast] axiom Rat.cast_abs [Field R] [LinearOrder R] [IsStrictOrderedRing R] (p : ℚ) :
    ((|p| : ℚ) : R) = |(p : R)|

/-! Branches, sums and products -/

@[norm_cast] axiom Uncast.ratCast_ite [RatCast R] (P : Prop) (p q : ℚ) :
    ((if P then p else q : ℚ) : R) = if P then (p : R) else (q : R)
@[norm_cast] axiom Rat.cast_sum [DivisionRing R] [CharZero R] (s : Finset ι) (f : ι → ℚ) :
    ((∑ i ∈ s, f i : ℚ) : R) = ∑ i ∈ s, (f i : R)
@[norm_cast] axiom Rat.cast_prod [Field R] [CharZero R] (s : Finset ι) (f : ι → ℚ) :
    ((∏ i ∈ s, f i : ℚ) : R) = ∏ i ∈ s, (f i : R)

/-! Whole numbers in `ℚ` -/

@[norm_cast] axiom Rat.num_natCast (n : ℕ) : Rat.num (n : ℚ) = n
@[norm_cast] axiom Rat.den_natCast (n : ℕ) : Rat.den (n : ℚ) = 1
@[norm_cast] axiom Rat.num_intCast (n : ℤ) : Rat.num (n : ℚ) = n
@[norm_cast] axiom Rat.den_intCast (n : ℤ) : Rat.den (n : ℚ) = 1
@[norm_cast] axiom Rat.isSquare_natCast_iff {n : ℕ} : IsSquare (n : ℚ) ↔ IsSquare n
@[norm_cast] axiom Rat.isSquare_intCast_iff {n : ℤ} : IsSquare (n : ℚ) ↔ IsSquare n
