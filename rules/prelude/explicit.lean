/-!
  Lean's own parameters, for the functions whose terms hold fewer types or hold them in another
  order. They matter after `@`, and where the type of a result is an `outParam`.
-/

section
variable {α β γ : Type*}

def HAdd.hAdd [HAdd α β γ] (a : α) (b : β) : γ
def HSub.hSub [HSub α β γ] (a : α) (b : β) : γ
def HMul.hMul [HMul α β γ] (a : α) (b : β) : γ
def HDiv.hDiv [HDiv α β γ] (a : α) (b : β) : γ
def HMod.hMod [HMod α β γ] (a : α) (b : β) : γ
def HPow.hPow [HPow α β γ] (a : α) (b : β) : γ
def HSMul.hSMul [HSMul α β γ] (a : α) (b : β) : γ
def HAnd.hAnd [HAnd α β γ] (a : α) (b : β) : γ
def HOr.hOr [HOr α β γ] (a : α) (b : β) : γ
def HXor.hXor [HXor α β γ] (a : α) (b : β) : γ
def HShiftLeft.hShiftLeft [HShiftLeft α β γ] (a : α) (b : β) : γ
def HShiftRight.hShiftRight [HShiftRight α β γ] (a : α) (b : β) : γ
def OfNat.ofNat (n : ℕ) [OfNat α n] : α
end
