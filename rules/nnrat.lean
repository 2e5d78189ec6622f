/-! Casts from `ℚ≥0`. -/

variable {R ι : Type*}

/-! Numerals and chains of casts -/

@[norm_cast] axiom NNRat.cast_zero [DivisionSemiring R] : ((0 : ℚ≥0) : R) = 0
@[norm_cast] axiom NNRat.cast_one [DivisionSemiring R] : ((1 : ℚ≥0) : R) = 1
@[norm_cast] axiom NNRat.cast_ofNat [DivisionSemiring R] (n : ℕ) [n.AtLeastTwo] :
    ((ofNat(n) : ℚ≥0) : R) = ofNat(n)
@[norm_cast] axiom NNRat.cast_ofScientific [NNRatCast R] (m : ℕ) (s : Bool) (e : ℕ) :
    ((OfScientific.ofScientific m s e : ℚ≥0) : R) = (OfScientific.ofScientific m s e : R)
@[norm_cast] axiom NNRat.cast_natCast [DivisionSemiring R] (p : ℕ) : ((p : ℚ≥0) : R) = p
@[norm_cast] axiom NNRat.cast_id (q : ℚ≥0) : (NNRat.cast q : ℚ≥0) = q

/-! Arithmetic -/

@[norm_cast] axiom NNRat.cast_pow [DivisionSemiring R] (p : ℚ≥0) (k : ℕ) :
    ((p ^ k : ℚ≥0) : R) = (p : R) ^ k
@[norm_cast] axiom NNRat.cast_add [DivisionSemiring R] [CharZero R] (p q : ℚ≥0) :
    ((p + q : ℚ≥0) : R) = p + q
@[norm_cast] axiom NNRat.cast_mul [DivisionSemiring R] [CharZero R] (p q : ℚ≥0) :
    ((p * q : ℚ≥0) : R) = p * q
@[norm_cast] axiom NNRat.cast_div [DivisionSemiring R] [CharZero R] (p q : ℚ≥0) :
    ((p / q : ℚ≥0) : R) = p / q
@[norm_cast] axiom NNRat.cast_inv [DivisionSemiring R] [CharZero R] (p : ℚ≥0) :
    ((p⁻¹ : ℚ≥0) : R) = (p : R)⁻¹
@[norm_cast] axiom NNRat.cast_zpow [DivisionSemiring R] [CharZero R] (p : ℚ≥0) (k : ℤ) :
    ((p ^ k : ℚ≥0) : R) = (p : R) ^ k
@[norm_cast] axiom Uncast.nnratCast_sub_of_lt [DivisionRing R] [CharZero R] {p q : ℚ≥0}
    (h : q < p) : ((p - q : ℚ≥0) : R) = p - q
@[norm_cast] axiom Uncast.nnratCast_sub [DivisionRing R] [CharZero R] {p q : ℚ≥0} (h : q ≤ p) :
    ((p - q : ℚ≥0) : R) = p - q

/-! Equality and order -/

@[norm_cast] axiom NNRat.cast_inj [DivisionSemiring R] [CharZero R] {p q : ℚ≥0} :
    (p : R) = (q : R) ↔ p = q
@[norm_cast] axiom NNRat.cast_le [Semifield R] [LinearOrder R] [IsStrictOrderedRing R] {p q : ℚ≥0} :
    (p : R) ≤ (q : R) ↔ p ≤ q
@[norm_cast] axiom NNRat.cast_lt [Semifield R] [LinearOrder R] [IsStrictOrderedRing R] {p q : ℚ≥0} :
    (p : R) < (q : R) ↔ p < q
@[norm_cast] axiom NNRat.cast_min [Semifield R] [LinearOrder R] [IsStrictOrderedRing R]
    (p q : ℚ≥0) : ((min p q : ℚ≥0) : R) = min (p : R) (q : R)
@[norm_cast] axiom NNRat.cast_max [Semifield R] [LinearOrder R] [IsStrictOrderedRing R]
    (p q : ℚ≥0) : ((max p q : ℚ≥0) : R) = max (p : R) (q : R)
@[norm_cast] axiom Uncast.abs_nnratCast [Field R] [LinearOrder R] [IsStrictOrderedRing R]
    (q : ℚ≥0) : |(q : R)| = q

/-! Branches, sums and products -/

@[norm_cast] axiom Uncast.nnratCast_ite [NNRatCast R] (P : Prop) (p q : ℚ≥0) :
    ((if P then p else q : ℚ≥0) : R) = if P then (p : R) else (q : R)
@[norm_cast] axiom NNRat.cast_sum [DivisionSemiring R] [CharZero R] (s : Finset ι) (f : ι → ℚ≥0) :
    ((∑ i ∈ s, f i : ℚ≥0) : R) = ∑ i ∈ s, (f i : R)
@[norm_cast] axiom NNRat.cast_prod [Semifield R] [CharZero R] (s : Finset ι) (f : ι → ℚ≥0) :
    ((∏ i ∈ s, f i : ℚ≥0) : R) = ∏ i ∈ s, (f i : R)
