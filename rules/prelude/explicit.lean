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

protected def Finset.sum {ι M : Type*} (s : Finset ι) (f : ι → M) : M
protected def Finset.prod {ι M : Type*} (s : Finset ι) (f : ι → M) : M

def Differentiable (𝕜 : Type*) {E F : Type*} (f : E → F) : Prop
def DifferentiableAt (𝕜 : Type*) {E F : Type*} (f : E → F) (x : E) : Prop
def DifferentiableOn (𝕜 : Type*) {E F : Type*} (f : E → F) (s : Set E) : Prop

def Matrix.det {n R : Type*} (M : Matrix n n R) : R
def Matrix.trace {n R : Type*} (A : Matrix n n R) : R
def Matrix.of {m n α : Type*} : (m → n → α) ≃ Matrix m n α
def Matrix.transpose {m n α : Type*} (M : Matrix m n α) : Matrix n m α
def Matrix.rank {m n R : Type*} (A : Matrix m n R) : ℕ
def Matrix.diagonal {n α : Type*} [Zero α] (d : n → α) : Matrix n n α
def Matrix.submatrix {l m n o α : Type*} (A : Matrix m n α) (r : l → m) (c : o → n) : Matrix l o α
def Matrix.mulVec {m n α : Type*} (M : Matrix m n α) (v : n → α) : m → α
def dotProduct {m α : Type*} (v w : m → α) : α
