-- Theorems whose terms were spelled in another way when their results were saved.
open ComplexConjugate Polynomial

theorem conjugate (z : ℂ) (m n : ℕ) (h : conj (((m + n : ℕ) : ℂ)) = z) : conj ((m : ℂ) + n) = z := by
  exact_mod_cast h
theorem norm_square (x : ℝ) (h : x * x = 2) : Complex.normSq (x : ℂ) = 2 := by exact_mod_cast h
theorem norm_inside (m n : ℕ) (h : Complex.normSq ((m * n : ℕ) : ℂ) < 3) :
    Complex.normSq ((m : ℂ) * n) < 3 := by exact_mod_cast h
theorem norm_argument (z : ℂ) (h : ∀ x : ℝ, x < (2 : ℕ)) : Complex.normSq z < 2 := by
  exact_mod_cast h (Complex.normSq z)
theorem constant (p : ℝ[X]) (m n : ℕ) (h : p = C ((m + n : ℕ) : ℝ)) : p = C ((m : ℝ) + n) := by
  exact_mod_cast h
theorem constant_in_sum (p : ℝ[X]) (n : ℕ) (h : p = ∑ i ∈ Finset.range n, C ((n - i : ℕ) : ℝ)) :
    p = ∑ i ∈ Finset.range n, C ((n : ℝ) - i) := by exact_mod_cast h
theorem constant_rewritten (p : ℝ[X]) (m n : ℕ) (e : m = n) (h : p = C (n : ℝ)) : p = C (m : ℝ) := by
  rw_mod_cast [e]
  exact h
theorem shift (a b k : ℕ) (h : a >>> k < b) : ((a >>> k : ℕ) : ℤ) < b := by exact_mod_cast h
theorem shift_inside (a b k : ℕ) (z : ℤ) (h : ((a + b : ℕ) : ℤ) >>> k = z) :
    ((a : ℤ) + b) >>> k = z := by exact_mod_cast h
theorem shift_left (a b k : ℕ) (h : a <<< k ≤ b) : (b : ℝ) - (a <<< k : ℕ) = (b - a <<< k : ℕ) := by
  norm_cast
theorem proof_argument (s : Finset ℕ) (h : s.Nonempty) (m : ℕ) (k : s.max' h < m) :
    (s.max' h : ℤ) < m := by exact_mod_cast k
theorem tactic_argument (n m : ℕ) (f : Fin (n + 1) → ℕ) (k : f ⟨0, by omega⟩ < m) :
    (f ⟨0, by omega⟩ : ℤ) < m := by exact_mod_cast k
theorem kept_function (m n : ℕ) (h : Nat.fib m < n ∧ Nat.Squarefree n) :
    (m : ℤ) < n ∨ Nat.Squarefree n := by
  norm_cast
theorem kept_notation (m n : ℕ) (x : ℝ) (h : (⨆ i : Fin m, x) = 1 ∧ m < n) :
    (⨆ i : Fin m, x) = 1 ∧ (m : ℤ) < n := by exact_mod_cast h
theorem kept_match (m n : ℕ) (h : (match m with | 0 => 1 | _ => n) = n ∧ m < n) :
    (match m with | 0 => 1 | _ => n) = n ∧ (m : ℤ) < n := by exact_mod_cast h
