/-! Norms, distances, series and limits. -/

variable {E ι : Type*}

/-! Norms -/

@[norm_cast] axiom Int.norm_natCast (n : ℕ) : ‖(n : ℤ)‖ = n
@[norm_cast] axiom Int.norm_cast_rat (n : ℤ) : ‖(n : ℚ)‖ = ‖n‖
@[norm_cast] axiom Int.norm_cast_real (n : ℤ) : ‖(n : ℝ)‖ = ‖n‖
@[norm_cast] axiom Rat.norm_cast_real (q : ℚ) : ‖(q : ℝ)‖ = ‖q‖
@[norm_cast] axiom Real.norm_natCast (n : ℕ) : ‖(n : ℝ)‖ = n
@[norm_cast] axiom NNReal.norm_eq (x : ℝ≥0) : ‖(x : ℝ)‖ = x
@[norm_cast] axiom Complex.norm_natCast (n : ℕ) : ‖(n : ℂ)‖ = n
@[norm_cast] axiom Complex.norm_intCast (n : ℤ) : ‖(n : ℂ)‖ = |(n : ℝ)|
@[norm_cast] axiom Complex.norm_ratCast (q : ℚ) : ‖(q : ℂ)‖ = |(q : ℝ)|
@[norm_cast] axiom Complex.norm_real (x : ℝ) : ‖(x : ℂ)‖ = ‖x‖
@[norm_cast] axiom Complex.nnnorm_real (x : ℝ) : ‖(x : ℂ)‖₊ = ‖x‖₊
@[norm_cast] axiom coe_nnnorm [SeminormedAddGroup E] (a : E) : (‖a‖₊ : ℝ) = ‖a‖

/-! Distances -/

@[norm_cast] axiom Nat.dist_cast_rat (m n : ℕ) : Dist.dist (m : ℚ) (n : ℚ) = Dist.dist m n
@[norm_cast] axiom Nat.dist_cast_real (m n : ℕ) : Dist.dist (m : ℝ) (n : ℝ) = Dist.dist m n
@[norm_cast] axiom Int.dist_cast_rat (m n : ℤ) : dist (m : ℚ) (n : ℚ) = dist m n
@[norm_cast] axiom Int.dist_cast_real (m n : ℤ) : dist (m : ℝ) (n : ℝ) = dist m n
@[norm_cast] axiom Rat.dist_cast (p q : ℚ) : dist (p : ℝ) (q : ℝ) = dist p q

/-! Series and limits -/

@[norm_cast] axiom NNReal.coe_tsum {f : ι → ℝ≥0} :
    ((tsum (fun i => f i) : ℝ≥0) : ℝ) = tsum (fun i => (f i : ℝ))
@[norm_cast] axiom Complex.ofReal_tsum (f : ι → ℝ) :
    ((tsum (fun i => f i) : ℝ) : ℂ) = tsum (fun i => (f i : ℂ))
@[norm_cast] axiom NNReal.summable_coe {f : ι → ℝ≥0} : Summable (fun i => (f i : ℝ)) ↔ Summable f
@[norm_cast] axiom Complex.summable_ofReal {f : ι → ℝ} : Summable (fun i => (f i : ℂ)) ↔ Summable f
@[norm_cast] axiom NNReal.hasSum_coe {f : ι → ℝ≥0} {x : ℝ≥0} :
    HasSum (fun i => (f i : ℝ)) (x : ℝ) ↔ HasSum f x
@[norm_cast] axiom ENNReal.hasSum_coe {f : ι → ℝ≥0} {x : ℝ≥0} :
    HasSum (fun i => (f i : ℝ≥0∞)) (x : ℝ≥0∞) ↔ HasSum f x
@[norm_cast] axiom Complex.hasSum_ofReal {f : ι → ℝ} {x : ℝ} :
    HasSum (fun i => (f i : ℂ)) (x : ℂ) ↔ HasSum f x
@[norm_cast] axiom NNReal.tendsto_coe {l : Filter ι} {f : ι → ℝ≥0} {x : ℝ≥0} :
    Filter.Tendsto (fun i => (f i : ℝ)) l (nhds (x : ℝ)) ↔ Filter.Tendsto f l (nhds x)
@[norm_cast] axiom ENNReal.tendsto_coe {l : Filter ι} {f : ι → ℝ≥0} {x : ℝ≥0} :
    Filter.Tendsto (fun i => (f i : ℝ≥0∞)) l (nhds (x : ℝ≥0∞)) ↔ Filter.Tendsto f l (nhds x)
