/-!
  The signatures of the operations that have a notation, or a form of their own as terms.

  The first declaration of a function fixes which arguments its terms hold, and in which order.
  Where Lean's own parameters differ from that, `explicit.lean` declares the function again.
-/

class Membership (α : outParam Type) (γ : Type)
class Insert (α : outParam Type) (γ : Type)
class Singleton (α : outParam Type) (β : Type)
class Nat.AtLeastTwo (n : ℕ) : Prop
class Coe (α β : Type)
class CoeTC (α β : Type)
class CoeOut (α β : Type)
class CoeHead (α β : Type)
class CoeTail (α β : Type)
class CoeHTCT (α β : Type)
class CoeSort (α β : Type)
class CoeFun (α : Type) (γ : α → Type)
class DFunLike (F : Type) (α : outParam Type) (β : outParam (α → Type))
class FunLike (F : Type) (α β : outParam Type)
class EquivLike (E : Type) (α β : outParam Type)
class SetLike (A : Type) (α : outParam Type)
class AndOp (α : Type)
class OrOp (α : Type)
class XorOp (α : Type)
class HAdd (α β : Type) (γ : outParam Type)
class HSub (α β : Type) (γ : outParam Type)
class HMul (α β : Type) (γ : outParam Type)
class HDiv (α β : Type) (γ : outParam Type)
class HMod (α β : Type) (γ : outParam Type)
class HPow (α β : Type) (γ : outParam Type)
class HSMul (α β : Type) (γ : outParam Type)
class HAnd (α β : Type) (γ : outParam Type)
class HOr (α β : Type) (γ : outParam Type)
class HXor (α β : Type) (γ : outParam Type)
class HShiftLeft (α β : Type) (γ : outParam Type)
class HShiftRight (α β : Type) (γ : outParam Type)
class OfNat (α : Type) (n : ℕ)

def True : Prop
def False : Prop
def Not (p : Prop) : Prop
def And (p q : Prop) : Prop
def Or (p q : Prop) : Prop
def Iff (p q : Prop) : Prop
def Xor' (p q : Prop) : Prop
def Float : Type
def Bool.true : Bool
def Bool.false : Bool
def Bool.not (b : Bool) : Bool
def Bool.and (x y : Bool) : Bool
def Bool.or (x y : Bool) : Bool
def Bool.xor (x y : Bool) : Bool
export Bool (true false not and or xor)

variable {α β γ : Type}

def DFunLike.coe {F α : Type} {β : α → Type} [DFunLike F α β] (f : F) : Type
def Exists (p : α → Prop) : Prop
def ExistsUnique (p : α → Prop) : Prop
def ite (c : Prop) [Decidable c] (a b : α) : α
def dite (c : Prop) [Decidable c] (t : c → α) (e : ¬c → α) : α
def Eq (a b : α) : Prop
def Ne (a b : α) : Prop
def LT.lt [LT α] (a b : α) : Prop
def LE.le [LE α] (a b : α) : Prop
def GT.gt [LT α] (a b : α) : Prop
def GE.ge [LE α] (a b : α) : Prop
def Dvd.dvd [Dvd α] (a b : α) : Prop
def HAdd.hAdd (a b : α) : α
def HSub.hSub (a b : α) : α
def HMul.hMul (a b : α) : α
def HDiv.hDiv (a b : α) : α
def HMod.hMod (a b : α) : α
def HPow.hPow (a : α) (n : β) : α
def HSMul.hSMul (s : α) (a : β) : β
def HAnd.hAnd [AndOp α] (a b : α) : α
def HOr.hOr [OrOp α] (a b : α) : α
def HXor.hXor [XorOp α] (a b : α) : α
def HShiftLeft.hShiftLeft [HShiftLeft α β α] (a : α) (n : β) : α
def HShiftRight.hShiftRight [HShiftRight α β α] (a : α) (n : β) : α
def Neg.neg [Neg α] (a : α) : α
def Inv.inv [Inv α] (a : α) : α
def abs [Lattice α] [AddGroup α] (a : α) : α
def Max.max [Max α] (a b : α) : α
def Min.min [Min α] (a b : α) : α
export Max (max)
export Min (min)
protected def Finset.sum (s : Finset β) (f : β → α) : α
protected def Finset.prod (s : Finset β) (f : β → α) : α
def OfNat.ofNat (n : ℕ) : α
def OfScientific.ofScientific (mantissa : ℕ) (negative : Bool) (exponent : ℕ) : α
def Function.comp (f : β → γ) (g : α → β) : α → γ

def Membership.mem [Membership α γ] (s : γ) (a : α) : Prop
def Insert.insert [Insert α γ] (a : α) (s : γ) : γ
def Singleton.singleton [Singleton α γ] (a : α) : γ
def Sep.sep [Membership α γ] (s : γ) (p : α → Prop) : γ
def EmptyCollection.emptyCollection : α
def HasSubset.Subset (s t : α) : Prop
def HasSSubset.SSubset (s t : α) : Prop
def Superset (s t : α) : Prop
def SSuperset (s t : α) : Prop
def symmDiff (s t : α) : α
def SProd.sprod {F : Type → Type} (s : F α) (t : F β) : F (Prod α β)
def getElem [Membership α γ] (xs : γ) (i : β) : α
def getElem! [Membership α γ] (xs : γ) (i : β) : α
def Union.union (s t : α) : α
def Inter.inter (s t : α) : α
def SDiff.sdiff (s t : α) : α
def Compl.compl (s : α) : α
export Insert (insert)
export Singleton (singleton)
