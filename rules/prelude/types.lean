/-! The types that goals mention. The number types also go by their usual symbols. -/

def Nat : Type
def Int : Type
def Rat : Type
def Real : Type
def Complex : Type
def NNRat : Type
def NNReal : Type
def ENNReal : Type
def ENat : Type
def PNat : Type
def EReal : Type
def ZMod (n : ℕ) : Type
def Fin (n : ℕ) : Type
def Units (α : Type*) : Type
def Subtype {α : Type*} (p : α → Prop) : Type
def WithBot (α : Type*) : Type
def WithTop (α : Type*) : Type

def Bool : Type
def Empty : Type
def PUnit : Type
def Unit : Type
def Option (α : Type*) : Type
structure Prod (α β : Type*) where
  fst : α
  snd : β
structure Sigma {α : Type*} (β : α → Type*) where
  fst : α
  snd : β fst
inductive Sum (α β : Type*) where
  | inl (val : α) : Sum α β
  | inr (val : β) : Sum α β
def List (α : Type*) : Type
def Multiset (α : Type*) : Type
def Finset (α : Type*) : Type
def Set (α : Type*) : Type
def Filter (α : Type*) : Type
def Equiv (α : Type*) (β : Type*) : Type
def RingHom (α : Type*) (β : Type*) : Type
def MonoidHom (α : Type*) (β : Type*) : Type
def AddMonoidHom (α : Type*) (β : Type*) : Type
def MonoidWithZeroHom (α : Type*) (β : Type*) : Type
def OrderIso (α : Type*) (β : Type*) : Type
def LinearMap {R S : Type*} (σ : RingHom R S) (M M₂ : Type*) : Type
def AlgHom (R A B : Type*) : Type
def Finsupp (α : Type*) (M : Type*) : Type
def Polynomial (R : Type*) : Type
def Matrix (m : Type*) (n : Type*) (α : Type*) : Type
def MeasureTheory.Measure (α : Type*) : Type
abbrev Equiv.Perm (α : Type*) := Equiv α α
