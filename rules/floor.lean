/-! Floor, ceiling and rounding. -/

variable {R : Type*}

/-! Of whole numbers -/

@[norm_cast] axiom Int.floor_natCast [Ring R] [LinearOrder R] [FloorRing R] [IsOrderedRing R]
    (n : ℕ) : ⌊(n : R)⌋ = n
@[norm_cast] axiom Int.floor_intCast [Ring R] [LinearOrder R] [FloorRing R] [IsOrderedRing R]
    (n : ℤ) : ⌊(n : R)⌋ = n
@[norm_cast] axiom Int.ceil_natCast [Ring R] [LinearOrder R] [FloorRing R] [IsOrderedRing R]
    (n : ℕ) : ⌈(n : R)⌉ = n
@[norm_cast] axiom Int.ceil_intCast [Ring R] [LinearOrder R] [FloorRing R] [IsOrderedRing R]
    (n : ℤ) : ⌈(n : R)⌉ = n
@[norm_cast] axiom Nat.floor_natCast [Semiring R] [LinearOrder R] [FloorSemiring R]
    [IsStrictOrderedRing R] (n : ℕ) : ⌊(n : R)⌋₊ = n
@[norm_cast] axiom Nat.ceil_natCast [Semiring R] [LinearOrder R] [FloorSemiring R]
    [IsStrictOrderedRing R] (n : ℕ) : ⌈(n : R)⌉₊ = n
@[norm_cast] axiom round_natCast [Ring R] [LinearOrder R] [IsStrictOrderedRing R] [FloorRing R]
    (n : ℕ) : round (n : R) = n
@[norm_cast] axiom round_intCast [Ring R] [LinearOrder R] [IsStrictOrderedRing R] [FloorRing R]
    (n : ℤ) : round (n : R) = n
@[norm_cast] axiom Int.natCast_floor_eq_floor [Ring R] [LinearOrder R] [FloorRing R] {x : R}
    (h : 0 ≤ x) : (⌊x⌋₊ : ℤ) = ⌊x⌋
@[norm_cast] axiom Int.natCast_ceil_eq_ceil [Ring R] [LinearOrder R] [FloorRing R] {x : R}
    (h : 0 ≤ x) : (⌈x⌉₊ : ℤ) = ⌈x⌉
@[norm_cast] axiom Nat.ceil_intCast [Ring R] [LinearOrder R] [IsOrderedRing R] [FloorSemiring R]
    (n : ℤ) : ⌈(n : R)⌉₊ = Int.toNat n

/-! Of rationals -/

@[norm_cast] axiom Rat.floor_cast [Field R] [LinearOrder R] [IsStrictOrderedRing R] [FloorRing R]
    (q : ℚ) : ⌊(q : R)⌋ = ⌊q⌋
@[norm_cast] axiom Rat.ceil_cast [Field R] [LinearOrder R] [IsStrictOrderedRing R] [FloorRing R]
    (q : ℚ) : ⌈(q : R)⌉ = ⌈q⌉
@[norm_cast] axiom Rat.round_cast [Field R] [LinearOrder R] [IsStrictOrderedRing R] [FloorRing R]
    (q : ℚ) : round (q : R) = round q
@[norm_cast] axiom Rat.cast_fract [Field R] [LinearOrder R] [IsStrictOrderedRing R] [FloorRing R]
    (q : ℚ) : ((Int.fract q : ℚ) : R) = Int.fract (q : R)
@[norm_cast] axiom NNRat.floor_cast [Semifield R] [LinearOrder R] [IsStrictOrderedRing R]
    [FloorSemiring R] (q : ℚ≥0) : ⌊(q : R)⌋₊ = ⌊q⌋₊
@[norm_cast] axiom NNRat.ceil_cast [Semifield R] [LinearOrder R] [IsStrictOrderedRing R]
    [FloorSemiring R] (q : ℚ≥0) : ⌈(q : R)⌉₊ = ⌈q⌉₊
@[norm_cast] axiom Uncast.natFloor_nnreal_coe (x : ℝ≥0) : ⌊(x : ℝ)⌋₊ = ⌊x⌋₊
@[norm_cast] axiom Uncast.natCeil_nnreal_coe (x : ℝ≥0) : ⌈(x : ℝ)⌉₊ = ⌈x⌉₊

/-! Of quotients of whole numbers. Mathlib states these in `ℚ`; they hold in any ordered field. -/

@[norm_cast] axiom Uncast.floor_intCast_div_natCast [Field R] [LinearOrder R]
    [IsStrictOrderedRing R] [FloorRing R] (n : ℤ) (d : ℕ) : ⌊(n : R) / ((d : ℤ) : R)⌋ = n / (d : ℤ)
@[norm_cast] axiom Uncast.floor_natCast_div_natCast [Field R] [LinearOrder R]
    [IsStrictOrderedRing R] [FloorRing R] (n d : ℕ) : ⌊(n : R) / (d : R)⌋ = (n : ℤ) / (d : ℤ)
@[norm_cast] axiom Uncast.natFloor_natCast_div_natCast [Semifield R] [LinearOrder R]
    [IsStrictOrderedRing R] [FloorSemiring R] (n d : ℕ) : ⌊(n : R) / (d : R)⌋₊ = n / d
