/-! Orders, ordered algebra and norms. -/

class LE (α : Type*)
class LT (α : Type*)
class Min (α : Type*)
class Max (α : Type*)
class Top (α : Type*)
class Bot (α : Type*)
class Preorder (α : Type*) extends LE α, LT α
class PartialOrder (α : Type*) extends Preorder α
class SemilatticeSup (α : Type*) extends PartialOrder α, Max α
class SemilatticeInf (α : Type*) extends PartialOrder α, Min α
class Lattice (α : Type*) extends SemilatticeSup α, SemilatticeInf α
class LinearOrder (α : Type*) extends Lattice α
class ConditionallyCompleteLinearOrder (α : Type*) extends LinearOrder α
class CompleteLinearOrder (α : Type*) extends ConditionallyCompleteLinearOrder α, Top α, Bot α
class OrderTop (α : Type*) [LE α] extends Top α
class OrderBot (α : Type*) [LE α] extends Bot α
class LocallyFiniteOrder (α : Type*) [Preorder α]
instance {α : Type*} [Preorder α] : Subsingleton (LocallyFiniteOrder α)

/-! Mixins that tie an order to the arithmetic -/

class AddLeftMono (α : Type*) [Add α] [LE α] : Prop
class AddLeftReflectLE (α : Type*) [Add α] [LE α] : Prop
class ZeroLEOneClass (α : Type*) [Zero α] [One α] [LE α] : Prop
class OrderedSub (α : Type*) [LE α] [Add α] [Sub α] : Prop
class CanonicallyOrderedAdd (α : Type*) [Add α] [LE α] : Prop
class IsOrderedMonoid (α : Type*) [CommMonoid α] [Preorder α] : Prop
class IsOrderedAddMonoid (α : Type*) [AddCommMonoid α] [Preorder α] : Prop extends AddLeftMono α
class IsOrderedCancelAddMonoid (α : Type*) [AddCommMonoid α] [Preorder α] : Prop
  extends IsOrderedAddMonoid α, AddLeftReflectLE α
class IsOrderedRing (α : Type*) [Semiring α] [PartialOrder α] : Prop
  extends IsOrderedAddMonoid α, ZeroLEOneClass α
class IsStrictOrderedRing (α : Type*) [Semiring α] [PartialOrder α] : Prop
  extends IsOrderedRing α, IsOrderedCancelAddMonoid α, Nontrivial α, CharZero α
class Archimedean (α : Type*) [AddCommMonoid α] [PartialOrder α] : Prop
class FloorSemiring (α : Type*) [Semiring α] [PartialOrder α]
class FloorRing (α : Type*) [Ring α] [LinearOrder α] extends FloorSemiring α
instance {α : Type*} [Semiring α] [PartialOrder α] : Subsingleton (FloorSemiring α)
instance {α : Type*} [Ring α] [LinearOrder α] : Subsingleton (FloorRing α)

/-! The bundled classes that Mathlib has replaced by those mixins, for older corpora -/

class OrderedAddCommMonoid (α : Type*)
  extends AddCommMonoid α, PartialOrder α, IsOrderedAddMonoid α
class OrderedAddCommGroup (α : Type*)
  extends AddCommGroup α, OrderedAddCommMonoid α, IsOrderedCancelAddMonoid α
class LinearOrderedAddCommGroup (α : Type*) extends OrderedAddCommGroup α, LinearOrder α
class OrderedSemiring (α : Type*) extends Semiring α, PartialOrder α, IsOrderedRing α
class OrderedCommSemiring (α : Type*) extends OrderedSemiring α, CommSemiring α
class OrderedRing (α : Type*) extends Ring α, OrderedSemiring α, OrderedAddCommGroup α
class OrderedCommRing (α : Type*) extends OrderedRing α, CommRing α
class StrictOrderedSemiring (α : Type*) extends OrderedSemiring α, IsStrictOrderedRing α
class StrictOrderedCommSemiring (α : Type*) extends StrictOrderedSemiring α, CommSemiring α
class StrictOrderedRing (α : Type*) extends OrderedRing α, StrictOrderedSemiring α
class StrictOrderedCommRing (α : Type*) extends StrictOrderedRing α, CommRing α
class LinearOrderedSemiring (α : Type*) extends StrictOrderedSemiring α, LinearOrder α
class LinearOrderedCommSemiring (α : Type*) extends LinearOrderedSemiring α, CommSemiring α
class LinearOrderedRing (α : Type*) extends StrictOrderedRing α, LinearOrder α
class LinearOrderedCommRing (α : Type*) extends LinearOrderedRing α, CommRing α
class LinearOrderedSemifield (α : Type*) extends LinearOrderedCommSemiring α, Semifield α
class LinearOrderedField (α : Type*) extends LinearOrderedCommRing α, Field α
class CanonicallyOrderedCommSemiring (α : Type*)
  extends OrderedCommSemiring α, CanonicallyOrderedAdd α

/-! Distances and norms -/

class TopologicalSpace (α : Type*)
class Dist (α : Type*)
class Norm (α : Type*)
class NNNorm (α : Type*)
class ENorm (E : Type*)
class PseudoMetricSpace (α : Type*) extends Dist α, TopologicalSpace α
class MetricSpace (α : Type*) extends PseudoMetricSpace α
class SeminormedAddGroup (α : Type*) extends Norm α, NNNorm α, AddGroup α, PseudoMetricSpace α
class SeminormedAddCommGroup (α : Type*) extends SeminormedAddGroup α, AddCommGroup α
class NormedAddCommGroup (α : Type*) extends SeminormedAddCommGroup α, MetricSpace α
class SeminormedRing (α : Type*) extends SeminormedAddCommGroup α, Ring α
class NormedRing (α : Type*) extends SeminormedRing α, NormedAddCommGroup α
class NormedCommRing (α : Type*) extends NormedRing α, CommRing α
class NormedDivisionRing (α : Type*) extends NormedRing α, DivisionRing α
class NormedField (α : Type*) extends NormedCommRing α, NormedDivisionRing α, Field α
class NontriviallyNormedField (α : Type*) extends NormedField α
class RCLike (α : Type*) extends NontriviallyNormedField α, CharZero α
class NormedSpace (K : Type*) (E : Type*) [NormedField K] [SeminormedAddCommGroup E]
  extends Module K E
