/-! The casts, and the functions that spell them out. -/

variable {R : Type*}

@[coe] protected def Nat.cast [NatCast R] (n : ℕ) : R
@[coe] protected def Int.cast [IntCast R] (n : ℤ) : R
@[coe] protected def NNRat.cast [NNRatCast R] (q : ℚ≥0) : R
@[coe] protected def Rat.cast [RatCast R] (q : ℚ) : R
@[coe] def Int.ofNat (n : ℕ) : ℤ
@[coe] def Complex.ofReal (r : ℝ) : ℂ
@[coe] def NNReal.toReal (r : ℝ≥0) : ℝ
@[coe] def ENNReal.ofNNReal (r : ℝ≥0) : ℝ≥0∞
@[coe] def ENat.toENNReal (n : ℕ∞) : ℝ≥0∞
@[coe] def Real.toEReal (r : ℝ) : EReal
@[coe] def ENNReal.toEReal (r : ℝ≥0∞) : EReal
@[coe] def PNat.val (n : ℕ+) : ℕ
@[coe] def Fin.val {n : ℕ} (i : Fin n) : ℕ
@[coe] def WithBot.some (a : R) : WithBot R
@[coe] def WithTop.some (a : R) : WithTop R
@[coe] def Units.val (u : Units R) : R
@[coe] def Subtype.val {p : R → Prop} (x : Subtype p) : R

instance [NatCast R] : CoeTail ℕ R
instance [IntCast R] : CoeTail ℤ R
instance [NNRatCast R] : CoeTail ℚ≥0 R
instance [RatCast R] : CoeTail ℚ R
instance : Coe ℝ ℂ
instance : Coe ℝ≥0 ℝ
instance : Coe ℝ≥0 ℝ≥0∞
instance : Coe ℕ∞ ℝ≥0∞
instance : Coe ℝ EReal
instance : Coe ℝ≥0∞ EReal
instance : Coe ℕ+ ℕ
instance (n : ℕ) : CoeOut (Fin n) ℕ
instance : CoeTail R (WithBot R)
instance : CoeTail R (WithTop R)
instance : CoeHead (Units R) R
instance (p : R → Prop) : CoeOut (Subtype p) R

@[coe] def Finset.toSet (s : Finset R) : Set R
instance : CoeOut (Finset R) (Set R)
instance : CoeSort (Set R) Type
instance : CoeSort (Finset R) Type
instance {S : Type*} : CoeFun (Equiv R S) (fun _ => R → S)
instance {M : Type*} : CoeFun (Finsupp R M) (fun _ => R → M)
instance {S : Type*} : FunLike (RingHom R S) R S
instance {S : Type*} : FunLike (MonoidHom R S) R S
instance {S : Type*} : FunLike (AddMonoidHom R S) R S
instance : FunLike (MeasureTheory.Measure R) (Set R) ℝ≥0∞
instance (s : Set R) : CoeOut ↥s R
instance (s : Finset R) : CoeOut ↥s R
instance {A : Type*} [SetLike A R] : CoeTC A (Set R)
instance {A : Type*} [SetLike A R] : CoeSort A Type
instance {A : Type*} [SetLike A R] : Membership R A
instance {A : Type*} [SetLike A R] (p : A) : CoeOut ↥p R

/-! The elements of a set are ordered as their values are. -/

instance (s : Set R) [LE R] : LE ↥s
instance (s : Set R) [LT R] : LT ↥s
instance (s : Set R) [LinearOrder R] : LinearOrder ↥s
instance (s : Finset R) [LE R] : LE ↥s
instance (s : Finset R) [LT R] : LT ↥s
instance (s : Finset R) [LinearOrder R] : LinearOrder ↥s

namespace Fin.NatCast
scoped instance (n : ℕ) [NeZero n] : NatCast (Fin n)
end Fin.NatCast
