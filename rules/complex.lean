/-! The cast from `ℝ` to `ℂ`. -/

variable {ι : Type*}

/-! Numerals and chains of casts -/

@[norm_cast] axiom Complex.ofReal_zero : ((0 : ℝ) : ℂ) = 0
@[norm_cast] axiom Complex.ofReal_one : ((1 : ℝ) : ℂ) = 1
@[norm_cast] axiom Complex.ofReal_ofNat (n : ℕ) [n.AtLeastTwo] : ((ofNat(n) : ℝ) : ℂ) = ofNat(n)
@[norm_cast] axiom Complex.ofReal_ofScientific (m : ℕ) (s : Bool) (e : ℕ) :
    ((OfScientific.ofScientific m s e : ℝ) : ℂ) = (OfScientific.ofScientific m s e : ℂ)
@[norm_cast] axiom Complex.ofReal_natCast (x : ℕ) : ((x : ℝ) : ℂ) = x
@[norm_cast] axiom Complex.ofReal_intCast (x : ℤ) : ((x : ℝ) : ℂ) = x
@[norm_cast] axiom Complex.ofReal_nnratCast (x : ℚ≥0) : ((x : ℝ) : ℂ) = x
@[norm_cast] axiom Complex.ofReal_ratCast (x : ℚ) : ((x : ℝ) : ℂ) = x

/-! Arithmetic -/

@[norm_cast] axiom Complex.ofReal_neg (x : ℝ) : ((-x : ℝ) : ℂ) = -x
@[norm_cast] axiom Complex.ofReal_add (x y : ℝ) : ((x + y : ℝ) : ℂ) = x + y
@[norm_cast] axiom Complex.ofReal_sub (x y : ℝ) : ((x - y : ℝ) : ℂ) = x - y
@[norm_cast] axiom Complex.ofReal_mul (x y : ℝ) : ((x * y : ℝ) : ℂ) = x * y
@[norm_cast] axiom Complex.ofReal_div (x y : ℝ) : ((x / y : ℝ) : ℂ) = x / y
@[norm_cast] axiom Complex.ofReal_inv (x : ℝ) : ((x⁻¹ : ℝ) : ℂ) = (x : ℂ)⁻¹
@[norm_cast] axiom Complex.ofReal_pow (x : ℝ) (k : ℕ) : ((x ^ k : ℝ) : ℂ) = (x : ℂ) ^ k
@[norm_cast] axiom Complex.ofReal_zpow (x : ℝ) (k : ℤ) : ((x ^ k : ℝ) : ℂ) = (x : ℂ) ^ k
@[norm_cast] axiom Complex.ofReal_nsmul (k : ℕ) (x : ℝ) : ((k • x : ℝ) : ℂ) = k • (x : ℂ)
@[norm_cast] axiom Complex.ofReal_zsmul (k : ℤ) (x : ℝ) : ((k • x : ℝ) : ℂ) = k • (x : ℂ)

/-! Equality and order -/

@[norm_cast] axiom Complex.ofReal_inj {x y : ℝ} : (x : ℂ) = (y : ℂ) ↔ x = y
@[norm_cast] axiom Complex.real_le_real {x y : ℝ} : (x : ℂ) ≤ (y : ℂ) ↔ x ≤ y
@[norm_cast] axiom Complex.real_lt_real {x y : ℝ} : (x : ℂ) < (y : ℂ) ↔ x < y

/-! Branches, sums and products -/

@[norm_cast] axiom Uncast.ofReal_ite (P : Prop) (x y : ℝ) :
    ((if P then x else y : ℝ) : ℂ) = if P then (x : ℂ) else (y : ℂ)
@[norm_cast] axiom Complex.ofReal_sum (s : Finset ι) (f : ι → ℝ) :
    ((∑ i ∈ s, f i : ℝ) : ℂ) = ∑ i ∈ s, (f i : ℂ)
@[norm_cast] axiom Complex.ofReal_prod (s : Finset ι) (f : ι → ℝ) :
    ((∏ i ∈ s, f i : ℝ) : ℂ) = ∏ i ∈ s, (f i : ℂ)

/-! Real and imaginary parts -/

@[norm_cast] axiom Complex.ofReal_re (x : ℝ) : Complex.re (x : ℂ) = x
@[norm_cast] axiom Complex.ofReal_im (x : ℝ) : Complex.im (x : ℂ) = 0
@[norm_cast] axiom Complex.normSq_ofReal (x : ℝ) : Complex.normSq (x : ℂ) = x * x
@[norm_cast] axiom Complex.natCast_re (n : ℕ) : Complex.re (n : ℂ) = n
@[norm_cast] axiom Complex.natCast_im (n : ℕ) : Complex.im (n : ℂ) = 0
@[norm_cast] axiom Complex.intCast_re (n : ℤ) : Complex.re (n : ℂ) = n
@[norm_cast] axiom Complex.intCast_im (n : ℤ) : Complex.im (n : ℂ) = 0
@[norm_cast] axiom Complex.ratCast_re (q : ℚ) : Complex.re (q : ℂ) = q
@[norm_cast] axiom Complex.ratCast_im (q : ℚ) : Complex.im (q : ℂ) = 0

/-! Elementary functions -/

@[norm_cast] axiom Complex.ofReal_exp (x : ℝ) : (Real.exp x : ℂ) = Complex.exp (x : ℂ)
@[norm_cast] axiom Complex.ofReal_sin (x : ℝ) : (Real.sin x : ℂ) = Complex.sin (x : ℂ)
@[norm_cast] axiom Complex.ofReal_cos (x : ℝ) : (Real.cos x : ℂ) = Complex.cos (x : ℂ)
@[norm_cast] axiom Complex.ofReal_tan (x : ℝ) : (Real.tan x : ℂ) = Complex.tan (x : ℂ)
@[norm_cast] axiom Complex.ofReal_cot (x : ℝ) : (Real.cot x : ℂ) = Complex.cot (x : ℂ)
@[norm_cast] axiom Complex.ofReal_arctan (x : ℝ) : (Real.arctan x : ℂ) = Complex.arctan (x : ℂ)
@[norm_cast] axiom Complex.ofReal_sinh (x : ℝ) : (Real.sinh x : ℂ) = Complex.sinh (x : ℂ)
@[norm_cast] axiom Complex.ofReal_cosh (x : ℝ) : (Real.cosh x : ℂ) = Complex.cosh (x : ℂ)
@[norm_cast] axiom Complex.ofReal_tanh (x : ℝ) : (Real.tanh x : ℂ) = Complex.tanh (x : ℂ)
@[norm_cast] axiom Complex.ofReal_cpow {x : ℝ} (h : 0 ≤ x) (y : ℝ) :
    ((x ^ y : ℝ) : ℂ) = (x : ℂ) ^ (y : ℂ)
@[norm_cast] axiom Complex.ofReal_log {x : ℝ} (h : 0 ≤ x) : (Real.log x : ℂ) = Complex.log (x : ℂ)
@[norm_cast] axiom Complex.natCast_log {n : ℕ} : (Real.log (n : ℝ) : ℂ) = Complex.log (n : ℂ)
