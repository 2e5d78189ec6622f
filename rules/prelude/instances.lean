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

instance : EuclideanDomain ℤ
instance : NormedCommRing ℤ
instance : LinearOrder ℤ
instance : IsStrictOrderedRing ℤ
instance : FloorRing ℤ
instance : LocallyFiniteOrder ℤ
instance : Archimedean ℤ
instance : IsDomain ℤ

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

instance [Add α] : Add (WithBot α)
instance [Mul α] : Mul (WithBot α)
instance [LE α] : LE (WithBot α)
instance [LT α] : LT (WithBot α)
instance [NatCast α] : NatCast (WithBot α)
instance : Bot (WithBot α)
