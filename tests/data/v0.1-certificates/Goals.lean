import Mathlib
open Finset
open scoped NNReal ENNReal

theorem sizes (a b c : ℕ) : (a : Size) + b < c := sorry
theorem gap (a b c : ℕ) (h : (b : ℤ) + c < a) : (a : ℝ) - b = c + 3 := sorry
theorem in_sum (n : ℕ) : ∑ k ∈ range n, ((n : ℚ) - k) = 6 := sorry
theorem premise (m n : ℕ) : n < m → (m : ℤ) - n = 1 := sorry
theorem branch (m n : ℕ) : (if n ≤ m then (m : ℤ) - n else 0) = 1 := sorry
theorem either (m n : ℕ) (h : n < m ∨ n = m) : (m : ℝ) - n < 2 := sorry
theorem halves (n : ℕ) : (n : ℚ) * (n + 1) / 2 = 6 := sorry
theorem rounded (m n : ℕ) (h : 2 * n ≤ 2 * m + 1) : (m : ℤ) - n = 4 := sorry
theorem prime (p : ℕ) (h : p.Prime) : (p : ℝ) - 1 = 4 := sorry
theorem square (n : ℕ) : (n : ℤ) ^ 2 - n = 2 := sorry
theorem bounded (i : Fin 5) : (5 : ℤ) - (i : ℕ) = 2 := sorry
theorem bound_variable (n : ℕ) : ∀ i : Fin n, (n : ℤ) - (i : ℕ) = 2 := sorry
theorem positive (p : ℕ+) : ((p : ℕ) : ℤ) - 1 = 2 := sorry
theorem subset (s t : Finset ℤ) (h : s ⊆ t) : (t.card : ℚ) - s.card = 1 := sorry
theorem extended (x y : ℝ≥0) (h : y ≠ 0) : (x : ℝ≥0∞) / y ≤ 2 := sorry
theorem unknown (m n : ℕ) (x : ℝ) : Real.foo x = m / n ∧ (m : ℤ) < n := sorry
theorem conjugate (x : ℝ) : (starRingEnd ℂ) x = x ∧ Complex.normSq x = 4 := sorry
theorem shifted (m n : ℕ) : (m : ℤ) >>> n = 1 ∧ (m : ℤ) < n := sorry
theorem polynomial (n : ℕ) (p : Polynomial ℝ) : Polynomial.C ((n : ℝ) + 1) * p = 0 := sorry
theorem root (x y : ℝ≥0) : (NNReal.sqrt x : ℝ) < y := sorry
theorem sets (s t : Finset ℕ) : (s : Set ℕ) ∪ t = s := sorry
theorem vector (n : ℕ) : ![(n : ℝ) + 1, 2] = ![3, (n : ℝ) * 2] := sorry
theorem pattern (s : Finset (ℕ × ℕ)) : ∑ p ∈ s, ((p.1 : ℤ) + p.2) = 3 := sorry
theorem floor (n : ℕ) (x : ℝ) : ⌊x + n⌋ < (n : ℝ) * 2 := sorry
