/-! Casts into and out of `ℕ∞`. -/

/-! From `ℕ`: what the lemmas about cancellative semirings do not cover -/

@[norm_cast] axiom ENat.natCast_sub (m n : ℕ) : ((m - n : ℕ) : ℕ∞) = m - n
@[norm_cast] axiom Uncast.enat_natCast_min (m n : ℕ) : ((min m n : ℕ) : ℕ∞) = min (m : ℕ∞) (n : ℕ∞)
@[norm_cast] axiom Uncast.enat_natCast_max (m n : ℕ) : ((max m n : ℕ) : ℕ∞) = max (m : ℕ∞) (n : ℕ∞)
@[norm_cast] axiom ENat.toNat_natCast (n : ℕ) : ENat.toNat (n : ℕ∞) = n
@[norm_cast] axiom Uncast.enat_natCast_toNat_of_lt {n : ℕ∞} (h : n < ⊤) : (ENat.toNat n : ℕ∞) = n
@[norm_cast] axiom ENat.natCast_toNat {n : ℕ∞} (h : n ≠ ⊤) : (ENat.toNat n : ℕ∞) = n

/-! To `ℝ≥0∞` -/

@[norm_cast] axiom ENat.toENNReal_zero : ((0 : ℕ∞) : ℝ≥0∞) = 0
@[norm_cast] axiom ENat.toENNReal_one : ((1 : ℕ∞) : ℝ≥0∞) = 1
@[norm_cast] axiom ENat.toENNReal_ofNat (n : ℕ) [n.AtLeastTwo] : ((ofNat(n) : ℕ∞) : ℝ≥0∞) = ofNat(n)
@[norm_cast] axiom ENat.toENNReal_coe (m : ℕ) : ((m : ℕ∞) : ℝ≥0∞) = m
@[norm_cast] axiom ENat.toENNReal_top : ((⊤ : ℕ∞) : ℝ≥0∞) = ⊤
@[norm_cast] axiom ENat.toENNReal_add (m n : ℕ∞) : ((m + n : ℕ∞) : ℝ≥0∞) = m + n
@[norm_cast] axiom ENat.toENNReal_sub (m n : ℕ∞) : ((m - n : ℕ∞) : ℝ≥0∞) = m - n
@[norm_cast] axiom ENat.toENNReal_mul (m n : ℕ∞) : ((m * n : ℕ∞) : ℝ≥0∞) = m * n
@[norm_cast] axiom ENat.toENNReal_pow (m : ℕ∞) (k : ℕ) : ((m ^ k : ℕ∞) : ℝ≥0∞) = (m : ℝ≥0∞) ^ k
@[norm_cast] axiom ENat.toENNReal_inj {m n : ℕ∞} : (m : ℝ≥0∞) = (n : ℝ≥0∞) ↔ m = n
@[norm_cast] axiom ENat.toENNReal_le {m n : ℕ∞} : (m : ℝ≥0∞) ≤ (n : ℝ≥0∞) ↔ m ≤ n
@[norm_cast] axiom ENat.toENNReal_lt {m n : ℕ∞} : (m : ℝ≥0∞) < (n : ℝ≥0∞) ↔ m < n
@[norm_cast] axiom ENat.toENNReal_min (m n : ℕ∞) :
    ((min m n : ℕ∞) : ℝ≥0∞) = min (m : ℝ≥0∞) (n : ℝ≥0∞)
@[norm_cast] axiom ENat.toENNReal_max (m n : ℕ∞) :
    ((max m n : ℕ∞) : ℝ≥0∞) = max (m : ℝ≥0∞) (n : ℝ≥0∞)
@[norm_cast] axiom Uncast.toENNReal_ite (P : Prop) (m n : ℕ∞) :
    ((if P then m else n : ℕ∞) : ℝ≥0∞) = if P then (m : ℝ≥0∞) else (n : ℝ≥0∞)
@[norm_cast] axiom ENat.toENNReal_eq_top {n : ℕ∞} : (n : ℝ≥0∞) = ⊤ ↔ n = ⊤
@[norm_cast] axiom ENat.toENNReal_lt_top {n : ℕ∞} : (n : ℝ≥0∞) < ⊤ ↔ n < ⊤
