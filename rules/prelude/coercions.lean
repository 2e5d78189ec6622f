/-! The casts, and the functions that spell them out. -/

variable {R : Type*}

structure Subtype {α : Type*} (p : α → Prop) where
  val : α
  property : p val
structure Fin (n : ℕ) where
  val : ℕ
  isLt : val < n
structure Units (α : Type*) [Monoid α] where
  val : α
  inv : α
  val_inv : val * inv = 1
  inv_val : inv * val = 1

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
@[coe] def WithBot.some (a : R) : WithBot R
@[coe] def WithTop.some (a : R) : WithTop R
attribute [coe] Subtype.val Fin.val Units.val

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
abbrev Set.Elem (s : Set R) : Type := ↥s
instance {F : Type*} {β : R → Type*} [DFunLike F R β] : CoeFun F (fun _ => (a : R) → β a)
instance {F S : Type*} [FunLike F R S] : CoeFun F (fun _ => R → S)
instance {E S : Type*} [EquivLike E R S] : CoeFun E (fun _ => R → S)
instance {E S : Type*} [EquivLike E R S] : FunLike E R S
instance {S : Type*} : EquivLike (Equiv R S) R S
instance {S : Type*} : EquivLike (OrderIso R S) R S
instance {M : Type*} : FunLike (Finsupp R M) R M
instance {S : Type*} : FunLike (MonoidWithZeroHom R S) R S
instance {S M N : Type*} (σ : R →+* S) : FunLike (LinearMap σ M N) M N
instance {A B : Type*} : FunLike (AlgHom R A B) A B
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

/-! The members of collections -/

instance : Membership R (Set R)
instance : Insert R (Set R)
instance : Singleton R (Set R)
instance : Membership R (Finset R)
instance : Insert R (Finset R)
instance : Singleton R (Finset R)
instance : Membership R (Multiset R)
instance : Insert R (Multiset R)
instance : Singleton R (Multiset R)
instance : Membership R (List R)
instance : Insert R (List R)
instance : Singleton R (List R)
instance : Membership R (Option R)
instance : Membership (Set R) (Filter R)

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

namespace Fin.CommRing
scoped instance (n : ℕ) [NeZero n] : CommRing (Fin n)
end Fin.CommRing
