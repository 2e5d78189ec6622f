/-! Mathlib's algebraic hierarchy, from the notation classes up to fields. -/

/-! Notation -/

class Zero (α : Type*)
class One (α : Type*)
class Add (α : Type*)
class Mul (α : Type*)
class Sub (α : Type*)
class Div (α : Type*)
class Mod (α : Type*)
class Neg (α : Type*)
class Inv (α : Type*)
class Dvd (α : Type*)
class NatCast (α : Type*)
class IntCast (α : Type*)
class NNRatCast (α : Type*)
class RatCast (α : Type*)
class OfScientific (α : Type*)
class Pow (α : Type*) (β : Type*)
class SMul (M : Type*) (α : Type*)

/-! Facts about a type or a value -/

class Inhabited (α : Type*)
class Nonempty (α : Type*) : Prop
class Nontrivial (α : Type*) : Prop
class Finite (α : Type*) : Prop
class Infinite (α : Type*) : Prop
class Countable (α : Type*) : Prop
class IsEmpty (α : Type*) : Prop
class Fintype (α : Type*)
class DecidableEq (α : Type*)
class DecidableLE (α : Type*)
class DecidableLT (α : Type*)
class Decidable (p : Prop)
class DecidablePred {α : Type*} (p : α → Prop)
class DecidableRel {α β : Type*} (r : α → β → Prop)
class Subsingleton (α : Type*) : Prop
class Fact (p : Prop) : Prop
class NeZero {α : Type*} (n : α) : Prop

/-! Monoids and groups -/

class AddSemigroup (α : Type*) extends Add α
class AddCommSemigroup (α : Type*) extends AddSemigroup α
class AddZeroClass (α : Type*) extends Zero α, Add α
class AddMonoid (α : Type*) extends AddSemigroup α, AddZeroClass α
class AddCommMonoid (α : Type*) extends AddMonoid α, AddCommSemigroup α
class SubNegMonoid (α : Type*) extends AddMonoid α, Neg α, Sub α
class AddGroup (α : Type*) extends SubNegMonoid α
class AddCommGroup (α : Type*) extends AddGroup α, AddCommMonoid α

class Semigroup (α : Type*) extends Mul α
class CommSemigroup (α : Type*) extends Semigroup α
class MulOneClass (α : Type*) extends One α, Mul α
class Monoid (α : Type*) extends Semigroup α, MulOneClass α
class CommMonoid (α : Type*) extends Monoid α, CommSemigroup α
class DivInvMonoid (α : Type*) extends Monoid α, Inv α, Div α
class DivisionMonoid (α : Type*) extends DivInvMonoid α
class Group (α : Type*) extends DivisionMonoid α
class CommGroup (α : Type*) extends Group α, CommMonoid α

class MulZeroClass (α : Type*) extends Mul α, Zero α
class MulZeroOneClass (α : Type*) extends MulOneClass α, MulZeroClass α
class MonoidWithZero (α : Type*) extends Monoid α, MulZeroOneClass α
class CommMonoidWithZero (α : Type*) extends CommMonoid α, MonoidWithZero α
class GroupWithZero (α : Type*) extends MonoidWithZero α, DivisionMonoid α, Nontrivial α
class CommGroupWithZero (α : Type*) extends CommMonoidWithZero α, GroupWithZero α

class AddMonoidWithOne (α : Type*) extends NatCast α, AddMonoid α, One α
class AddCommMonoidWithOne (α : Type*) extends AddMonoidWithOne α, AddCommMonoid α
class AddGroupWithOne (α : Type*) extends IntCast α, AddMonoidWithOne α, AddGroup α
class AddCommGroupWithOne (α : Type*)
  extends AddCommGroup α, AddGroupWithOne α, AddCommMonoidWithOne α

/-! Rings and fields -/

class NonUnitalNonAssocSemiring (α : Type*) extends AddCommMonoid α, MulZeroClass α
class NonAssocSemiring (α : Type*)
  extends NonUnitalNonAssocSemiring α, MulZeroOneClass α, AddCommMonoidWithOne α
class NonAssocRing (α : Type*) extends NonAssocSemiring α, AddCommGroupWithOne α
class Semiring (α : Type*) extends NonAssocSemiring α, MonoidWithZero α
class CommSemiring (α : Type*) extends Semiring α, CommMonoidWithZero α
class Ring (α : Type*) extends Semiring α, NonAssocRing α
class CommRing (α : Type*) extends Ring α, CommSemiring α
class EuclideanDomain (α : Type*) extends CommRing α, Nontrivial α, Div α, Mod α
class DivisionSemiring (α : Type*) extends Semiring α, GroupWithZero α, NNRatCast α
class DivisionRing (α : Type*) extends Ring α, DivisionSemiring α, RatCast α
class Semifield (α : Type*) extends CommSemiring α, DivisionSemiring α, CommGroupWithZero α
class Field (α : Type*) extends CommRing α, DivisionRing α, Semifield α

class HasDistribNeg (α : Type*) [Mul α] extends Neg α
class NoZeroDivisors (α : Type*) [Mul α] [Zero α] : Prop
class IsDomain (α : Type*) [Semiring α] : Prop extends NoZeroDivisors α, Nontrivial α
class CharZero (α : Type*) [AddMonoidWithOne α] : Prop
class CharP (α : Type*) [AddMonoidWithOne α] (p : ℕ) : Prop
class Module (R : Type*) (M : Type*) [Semiring R] [AddCommMonoid M] extends SMul R M
class Algebra (R : Type*) (A : Type*) [CommSemiring R] [Semiring A] extends Module R A

/-! What follows from them -/

variable {α : Type*}

instance [Inhabited α] : Nonempty α
instance [Nontrivial α] : Nonempty α
instance [Fintype α] : Finite α
instance [Semigroup α] : Dvd α
instance [Monoid α] : Pow α ℕ
instance [DivInvMonoid α] : Pow α ℤ
instance [AddMonoid α] : SMul ℕ α
instance [SubNegMonoid α] : SMul ℤ α
instance [Mul α] : SMul α α
instance [NNRatCast α] : OfScientific α
instance [NonAssocRing α] : HasDistribNeg α
instance [DivisionSemiring α] : IsDomain α
instance [Field α] : Mod α
instance [Semiring α] : Module α α
instance [DivisionRing α] : SMul ℚ α
instance [MulZeroOneClass α] [Nontrivial α] : NeZero (1 : α)
instance [AddMonoidWithOne α] [CharZero α] : NeZero (1 : α)
instance [AddMonoidWithOne α] [CharZero α] : Nontrivial α
instance : Subsingleton (Fintype α)

/-! The operators, in terms of those classes -/

variable {β : Type*} (n : ℕ)

@[default_instance] instance [Add α] : HAdd α α α
@[default_instance] instance [Sub α] : HSub α α α
@[default_instance] instance [Mul α] : HMul α α α
@[default_instance] instance [Div α] : HDiv α α α
@[default_instance] instance [Mod α] : HMod α α α
@[default_instance] instance [AndOp α] : HAnd α α α
@[default_instance] instance [OrOp α] : HOr α α α
@[default_instance] instance [XorOp α] : HXor α α α
instance [Pow α β] : HPow α β α
instance [SMul α β] : HSMul α β β
instance [Zero α] : OfNat α 0
instance [One α] : OfNat α 1
instance [NatCast α] [Nat.AtLeastTwo n] : OfNat α n

def Classical.propDecidable (p : Prop) : Decidable p
def Classical.dec (p : Prop) : Decidable p
def Classical.decEq (α : Type*) : DecidableEq α
def Classical.decPred (p : α → Prop) : DecidablePred p
def Classical.decRel (p : α → α → Prop) : DecidableRel p
