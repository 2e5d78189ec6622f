/-! Signatures of functions on sets, lists and other functions. -/

variable {α β : Type*}

def id (a : α) : α
def Function.const (β : Type*) (a : α) (b : β) : α
def Prod.map {α₁ α₂ β₁ β₂ : Type*} (f : α₁ → α₂) (g : β₁ → β₂) (p : α₁ × β₁) : α₂ × β₂
def Prod.swap (p : α × β) : β × α
protected def Sum.elim {γ : Type*} (f : α → γ) (g : β → γ) (x : α ⊕ β) : γ
protected def Sum.map {α α' β β' : Type*} (f : α → α') (g : β → β') (x : α ⊕ β) : α' ⊕ β'
protected def Option.map (f : α → β) (x : Option α) : Option β
class Setoid (α : Type*) where
  r : α → α → Prop
def Inhabited.default [Inhabited α] : α
export Inhabited (default)
structure PLift (α : Type*) where
  up ::
  down : α
def Quot (r : α → α → Prop) : Type
def Quot.mk (r : α → α → Prop) (a : α) : Quot r
def Quotient (s : Setoid α) : Type
protected def Quotient.mk (s : Setoid α) (a : α) : Quotient s
def Function.Injective (f : α → β) : Prop
def Function.Surjective (f : α → β) : Prop
def Function.Bijective (f : α → β) : Prop
def Function.Periodic (f : α → β) (c : α) : Prop
def Function.LeftInverse (g : β → α) (f : α → β) : Prop
def Function.RightInverse (g : β → α) (f : α → β) : Prop
def Function.Involutive (f : α → α) : Prop
def Function.IsFixedPt (f : α → α) (x : α) : Prop
def Function.invFun [Nonempty α] (f : α → β) (b : β) : α
def Function.uncurry {γ : Type*} (f : α → β → γ) (p : α × β) : γ
def Monotone (f : α → β) : Prop
def Antitone (f : α → β) : Prop
def StrictMono (f : α → β) : Prop
def StrictAnti (f : α → β) : Prop
def MonotoneOn (f : α → β) (s : Set α) : Prop
def StrictMonoOn (f : α → β) (s : Set α) : Prop
def AntitoneOn (f : α → β) (s : Set α) : Prop
def StrictAntiOn (f : α → β) (s : Set α) : Prop
def IsMaxOn [Preorder β] (f : α → β) (s : Set α) (a : α) : Prop
def IsMinOn [Preorder β] (f : α → β) (s : Set α) (a : α) : Prop
def Matrix.vecEmpty : Fin 0 → α
def Matrix.vecCons {n : ℕ} (a : α) (v : Fin n → α) : Fin (n + 1) → α
def Option.none : Option α
def Option.some (a : α) : Option α
export Option (none some)
def Nat.iterate (f : α → α) (n : ℕ) (a : α) : α
def Disjoint (s t : α) : Prop
structure Equiv (α β : Type*) where
  toFun : α → β
  invFun : β → α
  left_inv : Function.LeftInverse invFun toFun
  right_inv : Function.RightInverse invFun toFun
protected def Equiv.symm (e : Equiv α β) : Equiv β α
def Fintype.card (γ : Type*) [Fintype γ] : ℕ

def setOf (p : α → Prop) : Set α
def IsLeast (s : Set α) (a : α) : Prop
def IsGreatest (s : Set α) (a : α) : Prop
def IsLUB (s : Set α) (a : α) : Prop
def IsGLB (s : Set α) (a : α) : Prop
def BddAbove (s : Set α) : Prop
def BddBelow (s : Set α) : Prop
def upperBounds (s : Set α) : Set α
def lowerBounds (s : Set α) : Set α
def sSup (s : Set α) : α
def sInf (s : Set α) : α
def iSup (f : β → α) : α
def iInf (f : β → α) : α

namespace Set
def univ : Set α
def Icc (a b : α) : Set α
def Ico (a b : α) : Set α
def Ioc (a b : α) : Set α
def Ioo (a b : α) : Set α
def Ici (a : α) : Set α
def Ioi (a : α) : Set α
def Iic (a : α) : Set α
def Iio (a : α) : Set α
def range (f : β → α) : Set α
def image (f : α → β) (s : Set α) : Set β
def preimage (f : α → β) (s : Set β) : Set α
def indicator (s : Set α) (f : α → β) (a : α) : β
def iUnion (s : β → Set α) : Set α
def iInter (s : β → Set α) : Set α
def sUnion (s : Set (Set α)) : Set α
def sInter (s : Set (Set α)) : Set α
def EqOn (f g : α → β) (s : Set α) : Prop
def InjOn (f : α → β) (s : Set α) : Prop
def MapsTo (f : α → β) (s : Set α) (t : Set β) : Prop
def SurjOn (f : α → β) (s : Set α) (t : Set β) : Prop
def BijOn (f : α → β) (s : Set α) (t : Set β) : Prop
def uIcc (a b : α) : Set α
def powerset (s : Set α) : Set (Set α)
def prod (s : Set α) (t : Set β) : Set (α × β)
def diagonal (γ : Type*) : Set (γ × γ)
def toFinset (s : Set α) : Finset α
def ncard (s : Set α) : ℕ
def encard (s : Set α) : ℕ∞
protected def Finite (s : Set α) : Prop
protected def Infinite (s : Set α) : Prop
protected def Nonempty (s : Set α) : Prop
protected def Countable (s : Set α) : Prop
protected def Subsingleton (s : Set α) : Prop
protected def Pairwise (s : Set α) (r : α → α → Prop) : Prop
protected def Finite.toFinset {s : Set α} (h : Set.Finite s) : Finset α
end Set

namespace Finset
def univ : Finset α
protected def Nonempty (s : Finset α) : Prop
def range (n : ℕ) : Finset ℕ
def Icc [LocallyFiniteOrder α] (a b : α) : Finset α
def Ico [LocallyFiniteOrder α] (a b : α) : Finset α
def Ioc [LocallyFiniteOrder α] (a b : α) : Finset α
def Ioo [LocallyFiniteOrder α] (a b : α) : Finset α
def Iic (a : α) : Finset α
def Iio (a : α) : Finset α
def Ici (a : α) : Finset α
def Ioi (a : α) : Finset α
def uIcc [LocallyFiniteOrder α] (a b : α) : Finset α
def antidiagonal (n : α) : Finset (Prod α α)
protected def biUnion (s : Finset α) (f : α → Finset β) : Finset β
def min' (s : Finset α) (h : Finset.Nonempty s) : α
def max' (s : Finset α) (h : Finset.Nonempty s) : α
protected def min [LinearOrder α] (s : Finset α) : WithTop α
protected def max [LinearOrder α] (s : Finset α) : WithBot α
def card (s : Finset α) : ℕ
def toList (s : Finset α) : List α
def filter (p : α → Prop) [DecidablePred p] (s : Finset α) : Finset α
def image [DecidableEq β] (f : α → β) (s : Finset α) : Finset β
def erase (s : Finset α) (a : α) : Finset α
def powerset (s : Finset α) : Finset (Finset α)
def powersetCard (n : ℕ) (s : Finset α) : Finset (Finset α)
def sup (s : Finset β) (f : β → α) : α
def inf (s : Finset β) (f : β → α) : α
def gcd (s : Finset β) (f : β → α) : α
def lcm (s : Finset β) (f : β → α) : α
protected def product (s : Finset α) (t : Finset β) : Finset (Prod α β)
end Finset

namespace List
def nil : List α
def cons (a : α) (l : List α) : List α
def range (n : ℕ) : List ℕ
def length (l : List α) : ℕ
def count (a : α) (l : List α) : ℕ
def sum (l : List α) : α
def prod (l : List α) : α
def map (f : α → β) (l : List α) : List β
def get (l : List α) (i : Fin (length l)) : α
def getD (l : List α) (i : ℕ) (fallback : α) : α
def head (l : List α) (h : l ≠ []) : α
def getLast (l : List α) (h : l ≠ []) : α
def headI (l : List α) : α
def getLastI (l : List α) : α
def head! (l : List α) : α
def getLast! (l : List α) : α
def tail (l : List α) : List α
def replicate (n : ℕ) (a : α) : List α
def ofFn {n : ℕ} (f : Fin n → α) : List α
def Ico (n m : ℕ) : List ℕ
def foldl (f : α → β → α) (init : α) (l : List β) : α
def foldr (f : α → β → β) (init : β) (l : List α) : β
def reverse (l : List α) : List α
def take (n : ℕ) (l : List α) : List α
def drop (n : ℕ) (l : List α) : List α
def toFinset (l : List α) : Finset α
def append (l m : List α) : List α
def Palindrome (l : List α) : Prop
def Nodup (l : List α) : Prop
def Pairwise (r : α → α → Prop) (l : List α) : Prop
end List

def Multiset.range (n : ℕ) : Multiset ℕ
def Multiset.filter (p : α → Prop) [DecidablePred p] (s : Multiset α) : Multiset α
def Multiset.replicate (n : ℕ) (a : α) : Multiset α
def Multiset.erase (s : Multiset α) (a : α) : Multiset α
def Multiset.Nodup (s : Multiset α) : Prop
def Multiset.toList (s : Multiset α) : List α
def Multiset.card (s : Multiset α) : ℕ
def Multiset.count (a : α) (s : Multiset α) : ℕ
def Multiset.toFinset (s : Multiset α) : Finset α
def Multiset.sum (s : Multiset α) : α
def Multiset.prod (s : Multiset α) : α
def Multiset.map (f : α → β) (s : Multiset α) : Multiset β
