axiom K : Type
instance : Field K := sorry
def g (x : K) : K := sorry
def h (x : K) : K := sorry
def F (z : ℤ) : ℤ := sorry
def G (a b : ℕ) : ℤ := sorry
axiom c : K

@[norm_cast] axiom g_one (n : ℕ) : g (n : K) = 1
@[norm_cast] axiom g_other (n : ℕ) : g (n : K) = h c
@[norm_cast] axiom F_add (a b : ℕ) : F ((a : ℤ) + b) = G a b

theorem two_results (n : ℕ) : g (n : K) + 2 = 3 := sorry
theorem pushed (a b : ℕ) : F ((a + b : ℕ) : ℤ) = 0 := sorry
theorem pushed_further (a b k : ℕ) : F ((a + b * k : ℕ) : ℤ) = 0 := sorry
theorem dropped (n k m : ℕ) (z : ℤ) : (fun _ : ℤ => k) ((n : ℤ) + z) = m := sorry
theorem dropped_with_numeral (n k m : ℕ) : (fun _ : ℤ => k) ((n : ℤ) + 1) = m := sorry
theorem norms (x y : ℂ) : ((‖x‖₊ : NNReal) : ℝ) ≤ (‖y‖₊ : NNReal) + 1 := sorry
