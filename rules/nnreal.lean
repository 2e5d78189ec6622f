/-! The cast from `ℝ≥0` to `ℝ`. -/

variable {ι : Type*}

/-! Numerals and chains of casts -/

@[norm_cast] axiom NNReal.coe_zero : ((0 : ℝ≥0) : ℝ) = 0
@[norm_cast] axiom NNReal.coe_one : ((1 : ℝ≥0) : ℝ) = 1
@[norm_cast] axiom NNReal.coe_ofNat (n : ℕ) [n.AtLeastTwo] : ((ofNat(n) : ℝ≥0) : ℝ) = ofNat(n)
@[norm_cast] axiom NNReal.coe_ofScientific (m : ℕ) (s : Bool) (e : ℕ) :
    ((OfScientific.ofScientific m s e : ℝ≥0) : ℝ) = (OfScientific.ofScientific m s e : ℝ)
@[norm_cast] axiom NNReal.coe_natCast (x : ℕ) : ((x : ℝ≥0) : ℝ) = x
@[norm_cast] axiom Uncast.nnreal_coe_nnratCast (x : ℚ≥0) : ((x : ℝ≥0) : ℝ) = x

/-! Arithmetic -/

@[norm_cast] axiom NNReal.coe_add (x y : ℝ≥0) : ((x + y : ℝ≥0) : ℝ) = x + y
@[norm_cast] axiom NNReal.coe_mul (x y : ℝ≥0) : ((x * y : ℝ≥0) : ℝ) = x * y
@[norm_cast] axiom NNReal.coe_div (x y : ℝ≥0) : ((x / y : ℝ≥0) : ℝ) = x / y
@[norm_cast] axiom NNReal.coe_inv (x : ℝ≥0) : ((x⁻¹ : ℝ≥0) : ℝ) = (x : ℝ)⁻¹
@[norm_cast] axiom NNReal.coe_pow (x : ℝ≥0) (k : ℕ) : ((x ^ k : ℝ≥0) : ℝ) = (x : ℝ) ^ k
@[norm_cast] axiom NNReal.coe_zpow (x : ℝ≥0) (k : ℤ) : ((x ^ k : ℝ≥0) : ℝ) = (x : ℝ) ^ k
@[norm_cast] axiom NNReal.coe_rpow (x : ℝ≥0) (k : ℝ) : ((x ^ k : ℝ≥0) : ℝ) = (x : ℝ) ^ k
@[norm_cast] axiom NNReal.coe_nsmul (k : ℕ) (x : ℝ≥0) : ((k • x : ℝ≥0) : ℝ) = k • (x : ℝ)
@[norm_cast] axiom NNReal.coe_sub_of_lt {x y : ℝ≥0} (h : y < x) : ((x - y : ℝ≥0) : ℝ) = x - y
@[norm_cast] axiom NNReal.coe_sub {x y : ℝ≥0} (h : y ≤ x) : ((x - y : ℝ≥0) : ℝ) = x - y
@[norm_cast] axiom Real.coe_sqrt {x : ℝ≥0} : (NNReal.sqrt x : ℝ) = Real.sqrt (x : ℝ)

/-! Equality and order -/

@[norm_cast] axiom NNReal.coe_inj {x y : ℝ≥0} : (x : ℝ) = (y : ℝ) ↔ x = y
@[norm_cast] axiom NNReal.coe_le_coe {x y : ℝ≥0} : (x : ℝ) ≤ (y : ℝ) ↔ x ≤ y
@[norm_cast] axiom NNReal.coe_lt_coe {x y : ℝ≥0} : (x : ℝ) < (y : ℝ) ↔ x < y
@[norm_cast] axiom NNReal.coe_min (x y : ℝ≥0) : ((min x y : ℝ≥0) : ℝ) = min (x : ℝ) (y : ℝ)
@[norm_cast] axiom NNReal.coe_max (x y : ℝ≥0) : ((max x y : ℝ≥0) : ℝ) = max (x : ℝ) (y : ℝ)
@[norm_cast] axiom NNReal.abs_eq (x : ℝ≥0) : |(x : ℝ)| = x

/-! Branches, sums and products -/

@[norm_cast] axiom Uncast.nnreal_coe_ite (P : Prop) (x y : ℝ≥0) :
    ((if P then x else y : ℝ≥0) : ℝ) = if P then (x : ℝ) else (y : ℝ)
@[norm_cast] axiom NNReal.coe_sum (s : Finset ι) (f : ι → ℝ≥0) :
    ((∑ i ∈ s, f i : ℝ≥0) : ℝ) = ∑ i ∈ s, (f i : ℝ)
@[norm_cast] axiom NNReal.coe_prod (s : Finset ι) (f : ι → ℝ≥0) :
    ((∏ i ∈ s, f i : ℝ≥0) : ℝ) = ∏ i ∈ s, (f i : ℝ)

/-! Back to `ℝ≥0` -/

@[norm_cast] axiom Real.toNNReal_coe {x : ℝ≥0} : Real.toNNReal (x : ℝ) = x
@[norm_cast] axiom Real.toNNReal_natCast (n : ℕ) : Real.toNNReal (n : ℝ) = n
@[norm_cast] axiom Real.coe_toNNReal (x : ℝ) (h : 0 ≤ x) : (Real.toNNReal x : ℝ) = x
@[norm_cast] axiom Real.coe_nnabs (x : ℝ) : (Real.nnabs x : ℝ) = |x|
