/-! Casts in exponents and scalars. -/

variable {G R M : Type*}

@[norm_cast] axiom zpow_natCast [DivInvMonoid G] (a : G) (n : ℕ) : a ^ (n : ℤ) = a ^ n

-- These come first, because a whole exponent spares the base's lemmas their conditions.
@[norm_cast 1100] axiom Real.rpow_natCast (x : ℝ) (n : ℕ) : x ^ (n : ℝ) = x ^ n
@[norm_cast 1100] axiom Real.rpow_intCast (x : ℝ) (n : ℤ) : x ^ (n : ℝ) = x ^ n
@[norm_cast 1100] axiom NNReal.rpow_natCast (x : ℝ≥0) (n : ℕ) : x ^ (n : ℝ) = x ^ n
@[norm_cast 1100] axiom NNReal.rpow_intCast (x : ℝ≥0) (n : ℤ) : x ^ (n : ℝ) = x ^ n
@[norm_cast 1100] axiom ENNReal.rpow_natCast (x : ℝ≥0∞) (n : ℕ) : x ^ (n : ℝ) = x ^ n
@[norm_cast 1100] axiom ENNReal.rpow_intCast (x : ℝ≥0∞) (n : ℤ) : x ^ (n : ℝ) = x ^ n
@[norm_cast 1100] axiom Complex.cpow_natCast (x : ℂ) (n : ℕ) : x ^ (n : ℂ) = x ^ n
@[norm_cast 1100] axiom Complex.cpow_intCast (x : ℂ) (n : ℤ) : x ^ (n : ℂ) = x ^ n
@[norm_cast 1100] axiom Real.rpow_neg_natCast (x : ℝ) (n : ℕ) :
    x ^ (-(n : ℝ)) = x ^ (-(n : ℤ))

@[norm_cast] axiom natCast_zsmul [SubNegMonoid G] (a : G) (n : ℕ) : (n : ℤ) • a = n • a
@[norm_cast] axiom Nat.cast_smul_eq_nsmul [Semiring R] [AddCommMonoid M] [Module R M] (n : ℕ)
    (b : M) : (n : R) • b = n • b
@[norm_cast] axiom Int.cast_smul_eq_zsmul [Ring R] [AddCommGroup M] [Module R M] (n : ℤ) (b : M) :
    (n : R) • b = n • b
