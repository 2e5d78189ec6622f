/-! Signatures of polynomials, monoid algebras and matrices. -/

variable {α β σ : Type*}

def Polynomial.X : Polynomial α
def Polynomial.C [Semiring α] : α →+* Polynomial α
def Polynomial.eval (x : α) (p : Polynomial α) : α
def Polynomial.coeff (p : Polynomial α) (n : ℕ) : α
def Polynomial.leadingCoeff (p : Polynomial α) : α
def Polynomial.natDegree (p : Polynomial α) : ℕ
def Polynomial.degree (p : Polynomial α) : WithBot ℕ
def Polynomial.support (p : Polynomial α) : Finset ℕ
def RingHom.id (α : Type*) : α →+* α
def Polynomial.derivative [Semiring α] : LinearMap (RingHom.id α) (Polynomial α) (Polynomial α)
def Polynomial.aeval {A : Type*} (x : A) : AlgHom α (Polynomial α) A
def Polynomial.roots (p : Polynomial α) : Multiset α
def Polynomial.comp (p q : Polynomial α) : Polynomial α
def Polynomial.reverse (f : Polynomial α) : Polynomial α
def Polynomial.Monic (p : Polynomial α) : Prop
def Polynomial.IsRoot (p : Polynomial α) (a : α) : Prop
def Polynomial.map [Semiring α] [Semiring β] (f : α →+* β) (p : Polynomial α) : Polynomial β
def Polynomial.eval₂ [Semiring α] [Semiring β] (f : α →+* β) (x : β) (p : Polynomial α) : β
def Polynomial.rootSet [CommRing α] (p : Polynomial α) (S : Type*) [CommRing S] : Set S
def Polynomial.rootMultiplicity [Ring α] (a : α) (p : Polynomial α) : ℕ
def Polynomial.cyclotomic (n : ℕ) (R : Type*) [Ring R] : Polynomial R

-- Mathlib writes these as `R[M]`, by a macro, so a project's index cannot read their instances.
def MonoidAlgebra (R M : Type*) [Semiring R] : Type
instance [Semiring α] [Monoid β] : Semiring (MonoidAlgebra α β)
instance [CommSemiring α] [CommMonoid β] : CommSemiring (MonoidAlgebra α β)
instance [Ring α] [Monoid β] : Ring (MonoidAlgebra α β)
instance [CommRing α] [CommMonoid β] : CommRing (MonoidAlgebra α β)
def AddMonoidAlgebra (R M : Type*) [Semiring R] : Type
instance [Semiring α] [AddMonoid β] : Semiring (AddMonoidAlgebra α β)
instance [CommSemiring α] [AddCommMonoid β] : CommSemiring (AddMonoidAlgebra α β)
instance [Ring α] [AddMonoid β] : Ring (AddMonoidAlgebra α β)
instance [CommRing α] [AddCommMonoid β] : CommRing (AddMonoidAlgebra α β)

def MvPolynomial (σ : Type*) (R : Type*) [CommSemiring R] : Type
instance [CommSemiring α] : CommSemiring (MvPolynomial σ α)
instance [CommRing α] : CommRing (MvPolynomial σ α)
instance [CommSemiring α] : Algebra α (MvPolynomial σ α)
def MvPolynomial.X [CommSemiring α] (n : σ) : MvPolynomial σ α
def MvPolynomial.C [CommSemiring α] : α →+* MvPolynomial σ α
def MvPolynomial.eval [CommSemiring α] (f : σ → α) : MvPolynomial σ α →+* α
def MvPolynomial.coeff [CommSemiring α] (m : Finsupp σ ℕ) (p : MvPolynomial σ α) : α
def MvPolynomial.support [CommSemiring α] (p : MvPolynomial σ α) : Finset (Finsupp σ ℕ)
def MvPolynomial.totalDegree [CommSemiring α] (p : MvPolynomial σ α) : ℕ

def Matrix.det {n : Type*} (M : Matrix n n α) : α
def Matrix.trace {n : Type*} (M : Matrix n n α) : α
def Matrix.of {m n : Type*} : (m → n → α) ≃ Matrix m n α
def Matrix.transpose {m n : Type*} (M : Matrix m n α) : Matrix n m α
def Matrix.rank {m n : Type*} (M : Matrix m n α) : ℕ
def Matrix.diagonal {n : Type*} [Zero α] (d : n → α) : Matrix n n α
def Matrix.submatrix {l m n o : Type*} (A : Matrix m n α) (r : l → m) (c : o → n) : Matrix l o α
def Matrix.mulVec {m n : Type*} (M : Matrix m n α) (v : n → α) : m → α
def Matrix.charpoly {n : Type*} [CommRing α] (M : Matrix n n α) : Polynomial α
def Matrix.IsSymm {n : Type*} (A : Matrix n n α) : Prop
def dotProduct {n : Type*} (v w : n → α) : α
