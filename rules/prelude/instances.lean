/-! The classes that each concrete type belongs to. -/

instance : CommSemiring ℕ
instance : LinearOrder ℕ
instance : IsStrictOrderedRing ℕ
instance : CanonicallyOrderedAdd ℕ
instance : Sub ℕ
instance : OrderedSub ℕ
instance : Div ℕ
instance : Mod ℕ
instance : OrderBot ℕ
instance : FloorSemiring ℕ
instance : LocallyFiniteOrder ℕ
instance : Archimedean ℕ
instance : IsDomain ℕ
instance : MetricSpace ℕ
instance : AndOp ℕ
instance : OrOp ℕ
instance : XorOp ℕ
instance : HShiftLeft ℕ ℕ ℕ
instance : HShiftRight ℕ ℕ ℕ

instance : EuclideanDomain ℤ
instance : NormedCommRing ℤ
instance : LinearOrder ℤ
instance : IsStrictOrderedRing ℤ
instance : FloorRing ℤ
instance : LocallyFiniteOrder ℤ
instance : Archimedean ℤ
instance : IsDomain ℤ
instance : HShiftLeft ℤ ℕ ℤ
instance : HShiftRight ℤ ℕ ℤ
instance : HShiftLeft ℤ ℤ ℤ
instance : HShiftRight ℤ ℤ ℤ

instance : NormedField ℚ
instance : LinearOrder ℚ
instance : IsStrictOrderedRing ℚ
instance : FloorRing ℚ
instance : Archimedean ℚ

instance : RCLike ℝ
instance : ConditionallyCompleteLinearOrder ℝ
instance : IsStrictOrderedRing ℝ
instance : FloorRing ℝ
instance : Archimedean ℝ
instance : Pow ℝ ℝ

instance : RCLike ℂ
instance : Pow ℂ ℂ
instance : Algebra ℝ ℂ
-- The order of `open scoped ComplexOrder`, the only one that Mathlib gives `ℂ`.
instance : PartialOrder ℂ
instance : IsStrictOrderedRing ℂ

instance : Semifield ℚ≥0
instance : LinearOrder ℚ≥0
instance : IsStrictOrderedRing ℚ≥0
instance : CanonicallyOrderedAdd ℚ≥0
instance : Sub ℚ≥0
instance : OrderedSub ℚ≥0
instance : OrderBot ℚ≥0
instance : FloorSemiring ℚ≥0

instance : Semifield ℝ≥0
instance : ConditionallyCompleteLinearOrder ℝ≥0
instance : IsStrictOrderedRing ℝ≥0
instance : CanonicallyOrderedAdd ℝ≥0
instance : Sub ℝ≥0
instance : OrderedSub ℝ≥0
instance : OrderBot ℝ≥0
instance : FloorSemiring ℝ≥0
instance : MetricSpace ℝ≥0
instance : Pow ℝ≥0 ℝ

instance : CommSemiring ℝ≥0∞
instance : DivInvMonoid ℝ≥0∞
instance : CompleteLinearOrder ℝ≥0∞
instance : IsOrderedRing ℝ≥0∞
instance : CanonicallyOrderedAdd ℝ≥0∞
instance : CharZero ℝ≥0∞
instance : Sub ℝ≥0∞
instance : OrderedSub ℝ≥0∞
instance : NNRatCast ℝ≥0∞
instance : TopologicalSpace ℝ≥0∞
instance : Pow ℝ≥0∞ ℝ

instance : CommSemiring ℕ∞
instance : CompleteLinearOrder ℕ∞
instance : IsOrderedRing ℕ∞
instance : CanonicallyOrderedAdd ℕ∞
instance : CharZero ℕ∞
instance : Sub ℕ∞
instance : OrderedSub ℕ∞

instance : AddCommMonoidWithOne EReal
instance : CommMonoidWithZero EReal
instance : SubNegMonoid EReal
instance : DivInvMonoid EReal
instance : CompleteLinearOrder EReal
instance : IsOrderedAddMonoid EReal
instance : ZeroLEOneClass EReal
instance : CharZero EReal

instance : CommMonoid ℕ+
instance : AddCommSemigroup ℕ+
instance : LinearOrder ℕ+
instance : Sub ℕ+
instance : LocallyFiniteOrder ℕ+

variable {α : Type*} (n : ℕ)

instance [n.AtLeastTwo] : NeZero n
instance : NeZero (n + 1)

instance : CommRing (ZMod n)
instance : Inv (ZMod n)
instance : CharP (ZMod n) n
instance [NeZero n] : Fintype (ZMod n)
instance [Fact (Nat.Prime n)] : Field (ZMod n)

-- `Fin n` is no ring by default: Mathlib keeps the cast from `ℕ` out of scope.
instance : LinearOrder (Fin n)
instance : Fintype (Fin n)
instance : LocallyFiniteOrder (Fin n)
instance : Add (Fin n)
instance : Sub (Fin n)
instance : Mul (Fin n)
instance : Div (Fin n)
instance : Mod (Fin n)
instance [NeZero n] : AddCommGroup (Fin n)
instance [NeZero n] : CommMonoid (Fin n)

instance [Monoid α] : Group (Units α)
instance [CommMonoid α] : CommGroup (Units α)
instance [Monoid α] [HasDistribNeg α] : HasDistribNeg (Units α)
instance [Monoid α] [Preorder α] : Preorder (Units α)
instance [Monoid α] [LinearOrder α] : LinearOrder (Units α)

instance (p : α → Prop) [LE α] : LE (Subtype p)
instance (p : α → Prop) [LT α] : LT (Subtype p)
instance (p : α → Prop) [LinearOrder α] : LinearOrder (Subtype p)

instance [Semiring α] : Semiring (Polynomial α)
instance [CommSemiring α] : CommSemiring (Polynomial α)
instance [Field α] : EuclideanDomain (Polynomial α)
instance [Ring α] : Ring (Polynomial α)
instance [CommRing α] : CommRing (Polynomial α)
instance [Semiring α] [CharZero α] : CharZero (Polynomial α)

instance [Zero α] : Zero (WithBot α)
instance [One α] : One (WithBot α)
instance [Add α] : Add (WithBot α)
instance [NatCast α] : NatCast (WithBot α)
instance [AddMonoid α] : AddMonoid (WithBot α)
instance [AddCommMonoid α] : AddCommMonoid (WithBot α)
instance [AddMonoidWithOne α] : AddMonoidWithOne (WithBot α)
instance [AddCommMonoidWithOne α] : AddCommMonoidWithOne (WithBot α)
instance [AddMonoidWithOne α] [CharZero α] : CharZero (WithBot α)
instance [MulZeroClass α] : MulZeroClass (WithBot α)
instance [MonoidWithZero α] [NoZeroDivisors α] [Nontrivial α] : MonoidWithZero (WithBot α)
instance [CommSemiring α] [PartialOrder α] [CanonicallyOrderedAdd α] [NoZeroDivisors α]
    [Nontrivial α] : CommSemiring (WithBot α)
instance [LE α] : LE (WithBot α)
instance [LT α] : LT (WithBot α)
instance [Preorder α] : Preorder (WithBot α)
instance [PartialOrder α] : PartialOrder (WithBot α)
instance [LinearOrder α] : LinearOrder (WithBot α)
instance [Add α] [LE α] [AddLeftMono α] : AddLeftMono (WithBot α)
instance [Zero α] [One α] [LE α] [ZeroLEOneClass α] : ZeroLEOneClass (WithBot α)
instance : Bot (WithBot α)
instance [Top α] : Top (WithBot α)

instance [Zero α] : Zero (WithTop α)
instance [One α] : One (WithTop α)
instance [Add α] : Add (WithTop α)
instance [NatCast α] : NatCast (WithTop α)
instance [AddMonoid α] : AddMonoid (WithTop α)
instance [AddCommMonoid α] : AddCommMonoid (WithTop α)
instance [AddMonoidWithOne α] : AddMonoidWithOne (WithTop α)
instance [AddCommMonoidWithOne α] : AddCommMonoidWithOne (WithTop α)
instance [AddMonoidWithOne α] [CharZero α] : CharZero (WithTop α)
instance [MulZeroClass α] : MulZeroClass (WithTop α)
instance [MonoidWithZero α] [NoZeroDivisors α] [Nontrivial α] : MonoidWithZero (WithTop α)
instance [CommSemiring α] [PartialOrder α] [CanonicallyOrderedAdd α] [NoZeroDivisors α]
    [Nontrivial α] : CommSemiring (WithTop α)
instance [LE α] : LE (WithTop α)
instance [LT α] : LT (WithTop α)
instance [Preorder α] : Preorder (WithTop α)
instance [PartialOrder α] : PartialOrder (WithTop α)
instance [LinearOrder α] : LinearOrder (WithTop α)
instance [Add α] [LE α] [AddLeftMono α] : AddLeftMono (WithTop α)
instance [Zero α] [One α] [LE α] [ZeroLEOneClass α] : ZeroLEOneClass (WithTop α)
instance : Top (WithTop α)
instance [Bot α] : Bot (WithTop α)
instance [Sub α] [Bot α] : Sub (WithTop α)
