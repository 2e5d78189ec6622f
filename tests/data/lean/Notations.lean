open Real Nat

class Tidy (R : Type*) extends CommRing R, CharZero R where
  scale : R → R

variable {R : Type u} [Tidy R] (m n : ℕ) (z : ℤ) (x : ℝ) (s : Finset ℕ) (f : ℝ → ℝ)

example : ∀ ε > 0, ∃ N : ℕ, ∀ k ≥ N, |f k - x| < ε := sorry
example : ⌊x⌋ + ⌈x⌉₊ = z ∨ ‖(z : ℝ)‖ = √n * 1.5e2 := sorry
example : ∑ i ∈ s with Even i, (i : ℝ)⁻¹ ≤ ∏ i : Fin n, (i + 1 : ℝ) := sorry
example : {k : ℕ | (k : ℤ) ≡ z [ZMOD 5]} ⊆ {1, 2} ∪ Nat.succ ⁻¹' ∅ := sorry
example : (if h : m = 0 then (n : R) else Tidy.scale m) = (m, z).2 := sorry
example : Filter.Tendsto (fun k : ℕ ↦ f^[k] x) Filter.atTop (𝓝 (∑' k : ℕ, 1 / (k ! : ℝ))) := sorry
example (e : ℕ ≃ ℤ) (u : ℝˣ) : (e n : ℝ) = u * (⟨m, by simp⟩ : Fin 9).val := sorry
example : ∫ t in (0 : ℝ)..n, f t = [x, z].sum ∧ ((↑) : ℕ → ℝ) = (fun k : ℕ => k + x) := sorry
example (g : ℝ →ₗ[ℝ] ℝ) (y : {t : ℝ // 0 < t}) : g (y.1 + n) = @Nat.cast ℝ _ m := sorry
example : let k : ℤ := n; k.natAbs = #s → (n : ℝ≥0∞) ≠ ∞ := sorry
example (S : Set ℕ) (i : S) (p : ℝ[X]) : p.eval (i : ℝ) = Int.cast (R := ℝ) z := sorry
example : ∀ᶠ k : ℕ in Filter.atTop, sqrt (k + x) ≤ ⨆ j ∈ s, (· + x) (max (j : ℝ) 1) := sorry
