/-! What the tactic `lift` can do: each element of `α` that meets `cond` is a cast from `β`. -/

class CanLift (α β : Type*) (coe : β → α) (cond : α → Prop)

instance : CanLift ℤ ℕ (fun n : ℕ => (n : ℤ)) (fun z : ℤ => 0 ≤ z)
instance : CanLift ℕ ℕ+ (fun n : ℕ+ => (n : ℕ)) (fun n : ℕ => 0 < n)
instance : CanLift ℤ ℕ+ (fun n : ℕ+ => ((n : ℕ) : ℤ)) (fun z : ℤ => 0 < z)
instance (n : ℕ) : CanLift ℕ (Fin n) (fun i : Fin n => (i : ℕ)) (fun k : ℕ => k < n)
instance : CanLift ℚ ℤ (fun z : ℤ => (z : ℚ)) (fun q : ℚ => Rat.den q = 1)
instance : CanLift ℚ ℚ≥0 (fun q : ℚ≥0 => (q : ℚ)) (fun q : ℚ => 0 ≤ q)
instance : CanLift ℝ ℝ≥0 (fun r : ℝ≥0 => (r : ℝ)) (fun r : ℝ => 0 ≤ r)
instance : CanLift ℂ ℝ (fun r : ℝ => (r : ℂ)) (fun z : ℂ => Complex.im z = 0)
instance : CanLift ℕ∞ ℕ (fun n : ℕ => (n : ℕ∞)) (fun x : ℕ∞ => x ≠ ⊤)
instance : CanLift ℝ≥0∞ ℝ≥0 (fun r : ℝ≥0 => (r : ℝ≥0∞)) (fun x : ℝ≥0∞ => x ≠ ⊤)
instance : CanLift EReal ℝ (fun r : ℝ => (r : EReal)) (fun x : EReal => x ≠ ⊤ ∧ x ≠ ⊥)
instance {α : Type*} : CanLift (WithTop α) α (fun a : α => (a : WithTop α)) (fun x : WithTop α => x ≠ ⊤)
instance {α : Type*} : CanLift (WithBot α) α (fun a : α => (a : WithBot α)) (fun x : WithBot α => x ≠ ⊥)
