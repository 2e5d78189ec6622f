/-! The instances that give decidability, and those that need it. No rule depends on them. They tell
whether a rewritten statement still compiles. -/

variable {α β : Type*}

instance [LinearOrder α] : DecidableEq α
instance [LinearOrder α] : DecidableLE α
instance [LinearOrder α] : DecidableLT α
instance : DecidableEq ℂ
instance : DecidableEq Bool
instance (n : ℕ) : DecidableEq (ZMod n)
instance [DecidableEq α] [DecidableEq β] : DecidableEq (α × β)
instance [DecidableEq α] : DecidableEq (List α)
instance [DecidableEq α] : DecidableEq (Multiset α)
instance [DecidableEq α] : DecidableEq (Finset α)

class Union (α : Type*)
class Inter (α : Type*)
class SDiff (α : Type*)
class Compl (α : Type*)

instance [DecidableEq α] : Insert α (Finset α)
instance [DecidableEq α] : Union (Finset α)
instance [DecidableEq α] : Inter (Finset α)
instance [DecidableEq α] : SDiff (Finset α)
instance [Fintype α] [DecidableEq α] : Compl (Finset α)

scoped[Pointwise] instance [DecidableEq α] [Neg α] : Neg (Finset α)
scoped[Pointwise] instance [DecidableEq α] [Inv α] : Inv (Finset α)
scoped[Pointwise] instance [DecidableEq α] [Add α] : Add (Finset α)
scoped[Pointwise] instance [DecidableEq α] [Sub α] : Sub (Finset α)
scoped[Pointwise] instance [DecidableEq α] [Mul α] : Mul (Finset α)
scoped[Pointwise] instance [DecidableEq α] [Div α] : Div (Finset α)
scoped[Pointwise] instance [DecidableEq α] [One α] [Mul α] : Pow (Finset α) ℕ
scoped[Pointwise] instance [DecidableEq β] [SMul α β] : SMul α (Finset β)
