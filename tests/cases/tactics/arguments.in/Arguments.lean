variable {α β : Type} {R : Type} [Ring R]

axiom Set.size_image (f : α → β) (s : Set α) : (f '' s).ncard ≤ s.ncard
def Bounded (x : ℝ) : Prop
axiom Bounded.of_nat (n : ℕ) : Bounded n
axiom Bounded.neg {x : ℝ} (h : Bounded x) : Bounded (-x)
def Central (x : R) : Prop
axiom central_add (x : R) (n : ℕ) : Central (x + n)
def size (x : α) : ℝ
def nnsize (x : α) : NNReal
@[norm_cast] axiom coe_nnsize (x : α) : (nnsize x : ℝ) = size x

theorem cast_argument (f : α → β) (s : Finset α) : (f '' (s : Set α)).ncard ≤ (s : Set α).ncard :=
  mod_cast Set.size_image f s
theorem numeral_argument : Central (2 + 1 : R) := mod_cast central_add 2 1
theorem dotted : Bounded 3 := mod_cast .of_nat 3
theorem dotted_premise (n : ℕ) : Bounded (-n) := Bounded.neg (.of_nat n)
theorem larger_type (x : α) (r : NNReal) (h : nnsize x ≤ r) : size x ≤ r := mod_cast h
theorem smaller_type (x y : α) (h : size x < size y) : nnsize x < nnsize y := mod_cast h
theorem open_larger_type (x y : α) (h : nnsize x - nnsize y = 0) : size x - size y = 0 := mod_cast h
