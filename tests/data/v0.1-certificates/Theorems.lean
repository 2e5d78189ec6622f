import Mathlib
open scoped NNReal ENNReal

theorem plain (a b : ℕ) (h : a < b) : (a : ℝ) < b := by exact_mod_cast h
theorem term_mode (a b : ℤ) (h : (a : ℚ) ≠ b) : a ≠ b := mod_cast h
theorem in_exact (a : ℕ) (h : a > 0) : (0 : ℝ) < a := by exact mod_cast h
theorem parenthesized (a : ℕ) (h : a > 0) : (0 : ℝ) < a := (by exact ((mod_cast (h))))
theorem symmetric (a b : ℕ) (h : a = b) : (b : ℝ) = a := by exact_mod_cast h.symm
theorem weakened (a b : ℕ) (h : a < b) : (a : ℝ) ≤ b := by exact_mod_cast h.le
theorem positive (n : ℕ) (h : 0 < n) : (n : ℝ) ≠ 0 := by exact_mod_cast h.ne'
theorem positive_gt (n : ℕ) (h : n > 0) : (n : ℝ) ≠ 0 := by exact_mod_cast h.ne'
theorem by_name (a b : ℕ) (h : a < b) : (a : ℚ) ≤ b := by exact_mod_cast le_of_lt h
theorem chained (a b c : ℕ) (h : a ≤ b) (k : b < c) : (a : ℤ) ≤ c := mod_cast (h.trans_lt k).le
theorem second (a b : ℕ) (h : 0 < a ∧ a ∣ b) : (a : ℤ) ∣ b := by exact_mod_cast h.2
theorem forward (p : Prop) (a : ℕ) (h : p ↔ a = 3) (hp : p) : (a : ℝ) = 3 := mod_cast h.mp hp
theorem at_value (f : ℕ → ℕ) (h : ∀ n, f n ≤ n * n) (k : ℕ) : (f (k + 1) : ℝ) ≤ (k + 1) * (k + 1) := by
  exact_mod_cast h (k + 1)
theorem at_numeral (f : ℕ → ℕ) (h : ∀ n, f n ≤ n) : (f 3 : ℝ) ≤ 3 := by exact_mod_cast h 3
theorem at_hole (f : ℕ → ℕ) (h : ∀ n, f n ≤ n) (k : ℕ) : (f k : ℝ) ≤ k := by exact_mod_cast h _
theorem at_cast (h : ∀ x : ℝ, 0 ≤ x ^ 2) (z : ℤ) : 0 ≤ z ^ 2 := by exact_mod_cast h z
theorem bounded (s : Finset ℕ) (h : ∀ i ∈ s, i < 5) (j : ℕ) (hj : j ∈ s) : (j : ℝ) < 5 :=
  mod_cast h j hj
theorem implicit (h : ∀ {a b : ℕ}, a < b → a + 1 ≤ b) (m n : ℕ) (lt : m < n) : (m : ℝ) + 1 ≤ n :=
  mod_cast h lt
theorem whole (f : ℕ → ℕ) (h : ∀ n, f n ≤ n) : ∀ k, (f k : ℝ) ≤ k := by exact_mod_cast h
theorem witness (n : ℕ) (h : ∃ k : ℕ, n = 2 * k) : ∃ k : ℕ, (n : ℤ) = 2 * k := by exact_mod_cast h
theorem nested (h : ∀ a b : ℕ, a < b → a ≠ b) (m n : ℕ) (lt : (m : ℝ) < n) : (m : ℚ) ≠ n := by
  exact_mod_cast h m n (by exact_mod_cast lt)
theorem nested_term (h : ∀ a b : ℕ, a < b → a ≠ b) (m n : ℕ) (lt : (m : ℝ) < n) : (m : ℚ) ≠ n :=
  mod_cast h _ _ <| mod_cast lt
theorem ascribed (a b : ℕ) (h : (a : ℝ) < b) : a ≤ b := (mod_cast h : a < b).le
theorem shown (a b : ℕ) (h : (a : ℝ) < b) : (a : ℤ) ≤ b := by
  exact_mod_cast le_of_lt (show a < b by exact_mod_cast h)
theorem pair (a : ℕ) (h : 1 ≤ a) (k : a < 9) : (1 : ℝ) ≤ a ∧ (a : ℚ) < 9 := ⟨mod_cast h, mod_cast k⟩
theorem function (a : ℕ) (h : a ≠ 0) : (a : ℝ) ≠ 0 := fun zero => h (mod_cast zero)
theorem notations (a b : ℝ) (h : a ≥ b) : b ≤ a := by exact h
theorem found (a : ℕ) (h : 1 ≤ a) : 1 ≤ a := ‹_›
axiom square_bound (n : ℕ) : n ≤ n ^ 2
theorem uses_axiom (k : ℕ) : (k : ℝ) ≤ k ^ 2 := by exact_mod_cast square_bound k
theorem uses_earlier (a b : ℕ) (h : a < b) : (a : ℤ) < b := by exact_mod_cast plain a b h
theorem uses_named (a b : ℕ) (h : a < b) : (a : ℤ) < b := by exact_mod_cast plain (b := b) a h
theorem uses_rule (m n : ℕ) (h : n ≤ m) : ((m - n : ℕ) : ℝ) = m - n := Nat.cast_sub h
theorem uses_iff (n : ℕ) (h : 0 < n) : (0 : ℚ) < n := by exact Nat.cast_pos.mpr h
theorem uses_instances (n : ℕ) : (0 : ℝ) ≤ n := Nat.cast_nonneg n
theorem uses_core (n : ℕ) : (0 : ℝ) ≤ n := by exact_mod_cast Nat.zero_le n
theorem uses_hole (n : ℕ) : (0 : ℝ) ≤ n := by exact_mod_cast Nat.zero_le _
axiom ordered_square {K : Type*} [Field K] [LinearOrder K] [IsStrictOrderedRing K] (x : K) : 0 ≤ x * x
theorem uses_generic (z : ℤ) : 0 ≤ z * z := by exact_mod_cast ordered_square (z : ℚ)
namespace Counting
variable (n : ℕ) {k : ℕ}
def count (n : ℕ) : ℕ := n
axiom count_le : count n ≤ n
theorem in_section : (count n : ℝ) ≤ n := by exact_mod_cast count_le n
end Counting
theorem outside (n : ℕ) : (Counting.count n : ℤ) ≤ n := by exact_mod_cast Counting.count_le n
theorem introduced : ∀ a b : ℕ, a < b → (a : ℝ) < b := by
  intro a b h
  exact_mod_cast h
theorem on_one_line : ∀ a : ℕ, a = 2 → (a : ℝ) = 2 := by intro a h; exact_mod_cast h
theorem anonymous : ∀ a : ℕ, a = 2 → (a : ℝ) = 2 := by intros; assumption_mod_cast
theorem negation (a : ℕ) (h : a ≠ 0) : ¬(a : ℝ) = 0 := by
  intro zero
  apply_mod_cast h
  exact_mod_cast zero
theorem shadowing (a : ℕ) (h : a = 0) : ∀ a : ℕ, a = 1 → (a : ℝ) = 1 := by
  intro a h
  exact_mod_cast h
theorem with_instance {R : Type} [Ring R] : ∀ [CharZero R] (a b : ℕ), (a : R) = b → a = b := by
  intro _ a b h
  exact_mod_cast h
theorem bullets (a b : ℕ) (h : (a : ℝ) ≤ b) (k : (b : ℚ) ≤ a) (anti : ∀ x y : ℕ, x ≤ y → y ≤ x → x = y) :
    (a : ℤ) = b := by
  apply_mod_cast anti
  · exact_mod_cast h -- a comment
  · norm_cast at k
theorem each (a b : ℕ) (h : (a : ℝ) ≤ b) (k : (b : ℚ) ≤ a) : a = b := by
  apply_mod_cast le_antisymm <;> assumption_mod_cast
theorem lemma_with_casts (h : ∀ a b : ℕ, (a : ℝ) < b → (a : ℝ) + 1 ≤ b) (m n : ℕ) (lt : m < n) :
    m + 1 ≤ n := by
  apply_mod_cast h
  exact lt
theorem wrapped (a b : ℕ) (h : a < b) : (a : ℤ) < b := by
  exact_mod_cast plain
    a b
    h
theorem hanging (a b : ℕ) (h : a < b) : (a : ℤ) < b := by exact_mod_cast
  h
theorem everywhere (a b : ℕ) (h : (a : ℝ) = b) : (a : ℤ) = b := by norm_cast at *
theorem both (a b : ℕ) (h : (a : ℝ) = b) : (a : ℤ) = b := by
  norm_cast at h ⊢
theorem then_exact (a b : ℕ) (h : ∀ c, a + c ≤ b + c) : (a : ℝ) + 1 ≤ b + 1 := by
  norm_cast
  exact h 1
theorem then_intro : ∀ a : ℕ, (a : ℝ) + 1 = (a + 1 : ℕ) := by
  norm_cast
  intro a
  rfl
theorem numerals : ((2 : ℕ) : ℝ) < ((7 : ℤ) : ℝ) := by norm_cast
theorem at_most_itself (n : ℕ) : (n : ℝ) ≤ ((n : ℤ) : ℝ) := by norm_cast
theorem contradictory (n : ℕ) (h : (n : ℝ) ≠ (n : ℤ)) : False := by norm_cast at h
theorem false_numerals (h : ((3 : ℕ) : ℝ) = 4) : 0 = 1 := by norm_cast at h
theorem guarded (m n : ℕ) : n ≤ m → ((m - n : ℕ) : ℤ) = m - n := by norm_cast
theorem two_rules (a b c : ℕ) (h : (a : ℝ) = b + 1) (k : c = b) : (a : ℤ) * 2 = (c + 1) * 2 := by
  rw_mod_cast [h, ← k]
theorem in_hypothesis (a b : ℕ) (h : a = b) (k : (a : ℝ) < 3) : (b : ℚ) < 3 := by
  rw_mod_cast [h] at k
  exact k
theorem quantified (f : ℕ → ℕ) (h : ∀ n, f n = 2 * n) (k : ℕ) : (f k : ℝ) + 1 = 2 * k + 1 := by
  rw_mod_cast [h]
theorem side_goal (f : ℕ → ℕ) (h : ∀ n, 0 < n → f n = n) (k : ℕ) (pos : (0 : ℝ) < k) : (f k : ℝ) = k := by
  rw_mod_cast [h]
  exact_mod_cast pos
theorem commuted (a b : ℕ) : (a : ℝ) + b = b + a := by rw_mod_cast [add_comm]
axiom double (n : ℕ) : (n : ℝ) * 2 = n + n
theorem rule_with_casts (k : ℕ) : (k : ℤ) * 2 = k + k := by rw_mod_cast [double]
theorem pushes (a b : ℕ) (h : b ≤ a) : ((a - b + 1 : ℕ) : ℝ) = a - b + 1 := by push_cast [h]; rfl
theorem pushes_instance (a b : ℕ) (h : b ≤ a) : ((a - b : ℕ) : ℝ) = a - b := by
  push_cast [Nat.cast_sub h]
theorem pushes_weakened (a b : ℕ) (h : b < a) : ((a - b : ℕ) : ℝ) = a - b := by push_cast [h.le]
theorem pushes_equation (a b : ℕ) (h : a = b + 1) : (a : ℝ) = b + 1 := by push_cast [h]; rfl
theorem pushes_simp (a : ℕ) : ((a * 1 + 0 : ℕ) : ℝ) = a := by push_cast [mul_one, add_zero]
theorem pushes_everywhere (a b : ℕ) (x : ℝ) (h : ((a * b : ℕ) : ℝ) < x) : ((a : ℤ) * b : ℤ) < x := by
  push_cast at *
  assumption
theorem pushes_sum (s : Finset ℕ) : ((∑ i ∈ s, i * i : ℕ) : ℝ) = ∑ i ∈ s, (i : ℝ) * i := by
  push_cast
  rfl
theorem smaller_type (a b : ℕ) (h : (a : ℤ) - b < 5) : (a : ℝ) - b < 5 := by exact_mod_cast h
theorem absolute (a b : ℤ) (h : |a - b| ≤ 1) : |(a : ℝ) - b| ≤ 1 := by exact_mod_cast h
theorem nonnegative (x y : ℝ≥0) (h : x * y ≤ 1) : (x : ℝ) * y ≤ 1 := by exact_mod_cast h
theorem complex (x : ℝ) (h : x ^ 2 = 2) : (x : ℂ) ^ 2 = 2 := by exact_mod_cast h
theorem at_least_one (n : ℕ) (h : 0 < n) : (1 : ℝ) ≤ n := by exact_mod_cast h
theorem above_one (n : ℕ) (h : 2 ≤ n) : (n : ℝ) > 1 := by assumption_mod_cast
theorem next_integer (a b : ℤ) (h : a < b) : (a : ℝ) + 1 ≤ b := by exact_mod_cast h
theorem successor (n : ℕ) : (n : ℝ) + 1 ≠ 0 := by exact_mod_cast Nat.succ_ne_zero n
theorem successor_hole (n : ℕ) : (0 : ℝ) < n + 1 := by exact_mod_cast Nat.succ_pos _
theorem nonzero (n : ℕ) (h : n ≠ 0) : (0 : ℝ) < n := by exact_mod_cast Nat.pos_of_ne_zero h
theorem inside_cast (a b : ℕ) (x : ℝ) (h : (a : ℝ) = x) : ((a + b : ℕ) : ℝ) = x + b := by rw_mod_cast [h]
theorem across_cast (a b : ℕ) (x : ℝ) (h : (a : ℝ) + b = x) : ((a + b : ℕ) : ℝ) * 2 = x * 2 := by
  rw_mod_cast [h]
theorem gap_from_sum (a b c : ℕ) (h : b + c < a) (g : a - b = c + 3) : (a : ℝ) - b = c + 3 := by
  exact_mod_cast g
theorem gap_in_sum (n : ℕ) (g : ∑ k ∈ Finset.range n, (n - k) = 6) :
    ∑ k ∈ Finset.range n, ((n : ℚ) - k) = 6 := mod_cast g
theorem written_for_leans_form (a b : ℕ) (h : b < a) (g : (a : ℝ) - b = 2) : (a : ℤ) - b = 2 := by
  norm_cast at g
  exact g
theorem never_zero (k : ℕ) : 3 * (k : ℚ) + 2 ≠ 1 := by norm_cast
theorem zero_successor (k : ℕ) (h : (k : ℝ) + 1 = 0) : k = 7 := by norm_cast at h
theorem gap_of_products (a b k : ℕ) (h : b < a) (g : k * a - k * b = 1) : (k : ℤ) * a - k * b = 1 :=
  mod_cast g
theorem gap_of_subset (s t : Finset ℤ) (h : s ⊆ t) (g : t.card - s.card = 1) :
    (t.card : ℚ) - s.card = 1 := mod_cast g
def Tame {K : Type} (x : K) : Prop
axiom tame_natCast {K : Type} [Ring K] (k : ℕ) : Tame (k : K)
axiom Tame.after {x : ℤ} (k : ℕ) (h : Tame x) : x < k
theorem type_from_the_goal : Tame (1 : ℝ) := mod_cast tame_natCast 1
theorem receiver_second (x : ℤ) (h : Tame x) : (x : ℝ) < 3 := mod_cast h.after 3
theorem field_of_value (f : ℕ → Fin 4) : ((f 0 : ℕ) : ℝ) < 4 := mod_cast (f 0).isLt
theorem zify_both (a b : ℕ) (h : a ≥ b ∧ a ≠ 3) : (b : ℤ) ≤ a ∧ (a : ℤ) ≠ 3 := by
  zify at h
  exact h
theorem zify_given (a b : ℕ) (h : b < a) (g : a - b = 2) : (a : ℤ) - b = 2 := by
  zify [h.le] at g
  exact g
theorem zify_not_given (a b : ℕ) (h : b ≤ a) (g : a - b = 2) : ((a - b : ℕ) : ℤ) = 2 := by
  zify at g
  exact g
theorem zify_everywhere (a b : ℕ) (h : b ≤ a) (g : a - b = 2) : a - b = 2 := by
  zify [h] at *
theorem qify_divides (a : ℕ) (z : ℤ) (h : 3 ∣ a ∧ z < 2) : (3 : ℤ) ∣ a ∧ (z : ℚ) < 2 := by
  qify at h
  exact h
theorem rify_under_binder (q : ℚ) (h : ∀ k : ℕ, (q : ℝ) < k + 1) : ∀ k : ℕ, q < k + 1 := by
  rify
  exact h
theorem lift_variable (z : ℤ) (h : 0 ≤ z) (g : z < 3) (all : ∀ k : ℕ, k < 3 → k ≤ 2) : z ≤ 2 := by
  lift z to ℕ using h
  exact_mod_cast all z (mod_cast g)
theorem lift_term (y z : ℤ) (h : 0 ≤ y * z) (all : ∀ k : ℕ, k ≠ k + 1) : y * z ≠ y * z + 1 := by
  lift y * z to ℕ using h with k hk
  exact_mod_cast all k
theorem lift_later (x : ENNReal) (h : x ≠ ⊤) (all : ∀ r : NNReal, r < r + 1) : x < x + 1 := by
  lift x to NNReal
  · exact h
  exact_mod_cast all x
