/-! Casts into `ℝ≥0∞` from `ℝ≥0`, `ℚ≥0` and `ℕ`. -/

variable {ι : Type*}

/-! Numerals and chains of casts -/

@[norm_cast] axiom ENNReal.coe_zero : ((0 : ℝ≥0) : ℝ≥0∞) = 0
@[norm_cast] axiom ENNReal.coe_one : ((1 : ℝ≥0) : ℝ≥0∞) = 1
@[norm_cast] axiom ENNReal.coe_ofNat (n : ℕ) [n.AtLeastTwo] : ((ofNat(n) : ℝ≥0) : ℝ≥0∞) = ofNat(n)
@[norm_cast] axiom Uncast.ennreal_coe_ofScientific (m : ℕ) (s : Bool) (e : ℕ) :
    ((OfScientific.ofScientific m s e : ℝ≥0) : ℝ≥0∞) = (OfScientific.ofScientific m s e : ℝ≥0∞)
@[norm_cast] axiom ENNReal.coe_natCast (x : ℕ) : ((x : ℝ≥0) : ℝ≥0∞) = x
@[norm_cast] axiom ENNReal.coe_nnratCast (x : ℚ≥0) : ((x : ℝ≥0) : ℝ≥0∞) = x
@[norm_cast] axiom Uncast.ennreal_nnratCast_zero : ((0 : ℚ≥0) : ℝ≥0∞) = 0
@[norm_cast] axiom Uncast.ennreal_nnratCast_one : ((1 : ℚ≥0) : ℝ≥0∞) = 1
@[norm_cast] axiom Uncast.ennreal_nnratCast_ofNat (n : ℕ) [n.AtLeastTwo] :
    ((ofNat(n) : ℚ≥0) : ℝ≥0∞) = ofNat(n)
@[norm_cast] axiom Uncast.ennreal_nnratCast_natCast (n : ℕ) : ((n : ℚ≥0) : ℝ≥0∞) = n

/-! Arithmetic. `0⁻¹` is `0` in `ℝ≥0` and `⊤` in `ℝ≥0∞`, hence the conditions. -/

@[norm_cast] axiom ENNReal.coe_add (x y : ℝ≥0) : ((x + y : ℝ≥0) : ℝ≥0∞) = x + y
@[norm_cast] axiom ENNReal.coe_sub (x y : ℝ≥0) : ((x - y : ℝ≥0) : ℝ≥0∞) = x - y
@[norm_cast] axiom ENNReal.coe_mul (x y : ℝ≥0) : ((x * y : ℝ≥0) : ℝ≥0∞) = x * y
@[norm_cast] axiom ENNReal.coe_pow (x : ℝ≥0) (k : ℕ) : ((x ^ k : ℝ≥0) : ℝ≥0∞) = (x : ℝ≥0∞) ^ k
@[norm_cast] axiom ENNReal.coe_nsmul (k : ℕ) (x : ℝ≥0) : ((k • x : ℝ≥0) : ℝ≥0∞) = k • (x : ℝ≥0∞)
@[norm_cast] axiom ENNReal.natCast_sub (m n : ℕ) : ((m - n : ℕ) : ℝ≥0∞) = m - n
@[norm_cast] axiom Uncast.ennreal_coe_inv_of_pos {x : ℝ≥0} (h : 0 < x) :
    ((x⁻¹ : ℝ≥0) : ℝ≥0∞) = (x : ℝ≥0∞)⁻¹
@[norm_cast] axiom ENNReal.coe_inv {x : ℝ≥0} (h : x ≠ 0) : ((x⁻¹ : ℝ≥0) : ℝ≥0∞) = (x : ℝ≥0∞)⁻¹
@[norm_cast] axiom Uncast.ennreal_coe_div_of_pos {x y : ℝ≥0} (h : 0 < y) :
    ((x / y : ℝ≥0) : ℝ≥0∞) = x / y
@[norm_cast] axiom ENNReal.coe_div {x y : ℝ≥0} (h : y ≠ 0) : ((x / y : ℝ≥0) : ℝ≥0∞) = x / y
@[norm_cast] axiom ENNReal.coe_zpow {x : ℝ≥0} (h : x ≠ 0) (k : ℤ) :
    ((x ^ k : ℝ≥0) : ℝ≥0∞) = (x : ℝ≥0∞) ^ k
@[norm_cast] axiom ENNReal.coe_rpow_of_ne_zero {x : ℝ≥0} (h : x ≠ 0) (y : ℝ) :
    ((x ^ y : ℝ≥0) : ℝ≥0∞) = (x : ℝ≥0∞) ^ y
@[norm_cast] axiom ENNReal.coe_rpow_of_nonneg (x : ℝ≥0) {y : ℝ} (h : 0 ≤ y) :
    ((x ^ y : ℝ≥0) : ℝ≥0∞) = (x : ℝ≥0∞) ^ y

/-! Equality and order -/

@[norm_cast] axiom ENNReal.coe_inj {x y : ℝ≥0} : (x : ℝ≥0∞) = (y : ℝ≥0∞) ↔ x = y
@[norm_cast] axiom ENNReal.coe_le_coe {x y : ℝ≥0} : (x : ℝ≥0∞) ≤ (y : ℝ≥0∞) ↔ x ≤ y
@[norm_cast] axiom ENNReal.coe_lt_coe {x y : ℝ≥0} : (x : ℝ≥0∞) < (y : ℝ≥0∞) ↔ x < y
@[norm_cast] axiom ENNReal.coe_min (x y : ℝ≥0) :
    ((min x y : ℝ≥0) : ℝ≥0∞) = min (x : ℝ≥0∞) (y : ℝ≥0∞)
@[norm_cast] axiom ENNReal.coe_max (x y : ℝ≥0) :
    ((max x y : ℝ≥0) : ℝ≥0∞) = max (x : ℝ≥0∞) (y : ℝ≥0∞)
@[norm_cast] axiom Uncast.ennreal_natCast_min (m n : ℕ) :
    ((min m n : ℕ) : ℝ≥0∞) = min (m : ℝ≥0∞) (n : ℝ≥0∞)
@[norm_cast] axiom Uncast.ennreal_natCast_max (m n : ℕ) :
    ((max m n : ℕ) : ℝ≥0∞) = max (m : ℝ≥0∞) (n : ℝ≥0∞)

/-! Branches, sums and products -/

@[norm_cast] axiom Uncast.ennreal_coe_ite (P : Prop) (x y : ℝ≥0) :
    ((if P then x else y : ℝ≥0) : ℝ≥0∞) = if P then (x : ℝ≥0∞) else (y : ℝ≥0∞)
@[norm_cast] axiom ENNReal.ofNNReal_finsetSum (s : Finset ι) (f : ι → ℝ≥0) :
    ((∑ i ∈ s, f i : ℝ≥0) : ℝ≥0∞) = ∑ i ∈ s, (f i : ℝ≥0∞)
@[norm_cast] axiom ENNReal.ofNNReal_finsetProd (s : Finset ι) (f : ι → ℝ≥0) :
    ((∏ i ∈ s, f i : ℝ≥0) : ℝ≥0∞) = ∏ i ∈ s, (f i : ℝ≥0∞)

/-! To and from the finite types -/

@[norm_cast] axiom ENNReal.toNNReal_coe (x : ℝ≥0) : ENNReal.toNNReal (x : ℝ≥0∞) = x
@[norm_cast] axiom ENNReal.toNNReal_natCast (n : ℕ) : ENNReal.toNNReal (n : ℝ≥0∞) = n
@[norm_cast] axiom ENNReal.coe_toReal (x : ℝ≥0) : ENNReal.toReal (x : ℝ≥0∞) = x
@[norm_cast] axiom ENNReal.toReal_natCast (n : ℕ) : ENNReal.toReal (n : ℝ≥0∞) = n
@[norm_cast] axiom ENNReal.coe_toNNReal_eq_toReal (x : ℝ≥0∞) :
    (ENNReal.toNNReal x : ℝ) = ENNReal.toReal x
@[norm_cast] axiom ENNReal.ofReal_coe_nnreal {x : ℝ≥0} : ENNReal.ofReal (x : ℝ) = x
@[norm_cast] axiom ENNReal.ofReal_natCast (n : ℕ) : ENNReal.ofReal (n : ℝ) = n
@[norm_cast] axiom Uncast.ennreal_coe_toNNReal_of_lt {x : ℝ≥0∞} (h : x < ⊤) :
    (ENNReal.toNNReal x : ℝ≥0∞) = x
@[norm_cast] axiom ENNReal.coe_toNNReal {x : ℝ≥0∞} (h : x ≠ ⊤) : (ENNReal.toNNReal x : ℝ≥0∞) = x
@[norm_cast] axiom ENNReal.ofNNReal_toNNReal (x : ℝ) : (Real.toNNReal x : ℝ≥0∞) = ENNReal.ofReal x
@[norm_cast] axiom ENNReal.ofReal_le_coe {x : ℝ} {y : ℝ≥0} : ENNReal.ofReal x ≤ y ↔ x ≤ y
@[norm_cast] axiom ENNReal.ofReal_le_natCast {x : ℝ} {n : ℕ} : ENNReal.ofReal x ≤ n ↔ x ≤ n
@[norm_cast] axiom ENNReal.coe_lt_ofReal {x : ℝ≥0} {y : ℝ} : x < ENNReal.ofReal y ↔ x < y
@[norm_cast] axiom ENNReal.natCast_lt_ofReal {n : ℕ} {x : ℝ} : n < ENNReal.ofReal x ↔ n < x
