/-! Casts into `EReal` from `ℝ` and `ℕ`. -/

@[norm_cast] axiom EReal.coe_zero : ((0 : ℝ) : EReal) = 0
@[norm_cast] axiom EReal.coe_one : ((1 : ℝ) : EReal) = 1
@[norm_cast] axiom Uncast.ereal_coe_ofNat (n : ℕ) [n.AtLeastTwo] :
    ((ofNat(n) : ℝ) : EReal) = ofNat(n)
@[norm_cast] axiom EReal.coe_natCast {n : ℕ} : ((n : ℝ) : EReal) = n

@[norm_cast] axiom EReal.coe_neg (x : ℝ) : ((-x : ℝ) : EReal) = -x
@[norm_cast] axiom EReal.coe_add (x y : ℝ) : ((x + y : ℝ) : EReal) = x + y
@[norm_cast] axiom EReal.coe_sub (x y : ℝ) : ((x - y : ℝ) : EReal) = x - y
@[norm_cast] axiom EReal.coe_mul (x y : ℝ) : ((x * y : ℝ) : EReal) = x * y
@[norm_cast] axiom EReal.coe_pow (x : ℝ) (n : ℕ) : ((x ^ n : ℝ) : EReal) = (x : EReal) ^ n
@[norm_cast] axiom EReal.natCast_mul (m n : ℕ) : ((m * n : ℕ) : EReal) = m * n

@[norm_cast] axiom EReal.coe_eq_coe_iff {x y : ℝ} : (x : EReal) = (y : EReal) ↔ x = y
@[norm_cast] axiom EReal.coe_le_coe_iff {x y : ℝ} : (x : EReal) ≤ (y : EReal) ↔ x ≤ y
@[norm_cast] axiom EReal.coe_lt_coe_iff {x y : ℝ} : (x : EReal) < (y : EReal) ↔ x < y
