/-! Casts into `EReal` from `ℝ`, `ℝ≥0∞` and `ℕ`. -/

/-! From `ℝ` and `ℕ`. -/

@[norm_cast] axiom EReal.coe_zero : ((0 : ℝ) : EReal) = 0
@[norm_cast] axiom EReal.coe_one : ((1 : ℝ) : EReal) = 1
@[norm_cast] axiom Uncast.ereal_coe_ofNat (n : ℕ) [n.AtLeastTwo] :
    ((ofNat(n) : ℝ) : EReal) = ofNat(n)
@[norm_cast] axiom EReal.coe_natCast {n : ℕ} : ((n : ℝ) : EReal) = n

@[norm_cast] axiom EReal.coe_neg (x : ℝ) : ((-x : ℝ) : EReal) = -x
@[norm_cast] axiom EReal.coe_add (x y : ℝ) : ((x + y : ℝ) : EReal) = x + y
@[norm_cast] axiom EReal.coe_sub (x y : ℝ) : ((x - y : ℝ) : EReal) = x - y
@[norm_cast] axiom EReal.coe_mul (x y : ℝ) : ((x * y : ℝ) : EReal) = x * y
@[norm_cast] axiom EReal.coe_inv (x : ℝ) : ((x⁻¹ : ℝ) : EReal) = (x : EReal)⁻¹
@[norm_cast] axiom EReal.coe_div (x y : ℝ) : ((x / y : ℝ) : EReal) = x / y
@[norm_cast] axiom EReal.coe_pow (x : ℝ) (n : ℕ) : ((x ^ n : ℝ) : EReal) = (x : EReal) ^ n
@[norm_cast] axiom EReal.natCast_mul (m n : ℕ) : ((m * n : ℕ) : EReal) = m * n

@[norm_cast] axiom EReal.coe_eq_coe_iff {x y : ℝ} : (x : EReal) = (y : EReal) ↔ x = y
@[norm_cast] axiom EReal.coe_le_coe_iff {x y : ℝ} : (x : EReal) ≤ (y : EReal) ↔ x ≤ y
@[norm_cast] axiom EReal.coe_lt_coe_iff {x y : ℝ} : (x : EReal) < (y : EReal) ↔ x < y

/-! From `ℝ≥0∞`. Subtraction stops at 0 there, and `0⁻¹` is `⊤`, so neither passes. -/

@[norm_cast] axiom EReal.coe_ennreal_zero : ((0 : ℝ≥0∞) : EReal) = 0
@[norm_cast] axiom EReal.coe_ennreal_one : ((1 : ℝ≥0∞) : EReal) = 1
@[norm_cast] axiom EReal.coe_ennreal_top : ((⊤ : ℝ≥0∞) : EReal) = ⊤
@[norm_cast] axiom Uncast.ereal_coe_ennreal_ofNat (n : ℕ) [n.AtLeastTwo] :
    ((ofNat(n) : ℝ≥0∞) : EReal) = ofNat(n)
@[norm_cast] axiom Uncast.ereal_coe_ennreal_natCast (n : ℕ) : ((n : ℝ≥0∞) : EReal) = n
@[norm_cast] axiom EReal.coe_ennreal_add (x y : ℝ≥0∞) : ((x + y : ℝ≥0∞) : EReal) = x + y
@[norm_cast] axiom EReal.coe_ennreal_mul (x y : ℝ≥0∞) : ((x * y : ℝ≥0∞) : EReal) = x * y
@[norm_cast] axiom EReal.coe_ennreal_pow (x : ℝ≥0∞) (n : ℕ) :
    ((x ^ n : ℝ≥0∞) : EReal) = (x : EReal) ^ n
@[norm_cast] axiom EReal.coe_ennreal_eq_coe_ennreal_iff {x y : ℝ≥0∞} :
    (x : EReal) = (y : EReal) ↔ x = y
@[norm_cast] axiom EReal.coe_ennreal_le_coe_ennreal_iff {x y : ℝ≥0∞} :
    (x : EReal) ≤ (y : EReal) ↔ x ≤ y
@[norm_cast] axiom EReal.coe_ennreal_lt_coe_ennreal_iff {x y : ℝ≥0∞} :
    (x : EReal) < (y : EReal) ↔ x < y

/-! Back to `ℝ` and `ℝ≥0∞` -/

@[norm_cast] axiom EReal.toReal_coe (x : ℝ) : EReal.toReal (x : EReal) = x
@[norm_cast] axiom EReal.toReal_coe_ennreal {x : ℝ≥0∞} :
    EReal.toReal (x : EReal) = ENNReal.toReal x
@[norm_cast] axiom EReal.toENNReal_coe {x : ℝ≥0∞} : EReal.toENNReal (x : EReal) = x
@[norm_cast] axiom EReal.coe_toReal {x : EReal} (hx : x ≠ ⊤) (h'x : x ≠ ⊥) :
    (EReal.toReal x : EReal) = x
@[norm_cast] axiom EReal.coe_toENNReal {x : EReal} (hx : 0 ≤ x) : (EReal.toENNReal x : EReal) = x
