import Mathlib

/-! A file as users write them: sections, a type of their own, and proofs to skip. -/

open Finset
set_option maxHeartbeats 400000

theorem before_the_rules (a b : ℕ) : (a : ℤ) + b = 3 := by
  open Real in simp -- theorem in a comment
  sorry

namespace Shop

structure Price where
  cents : ℕ
  positive : 0 < cents

instance : Add Price := ⟨fun a b => ⟨a.cents + b.cents, by omega⟩⟩
attribute [coe] Price.cents
instance : Coe Price ℕ := ⟨Price.cents⟩

theorem too_early (p q : Price) : (p : ℕ) + q = 5 := sorry

@[simp, norm_cast]
theorem coe_add (p q : Price) : ((p + q : Price) : ℕ) = p + q := rfl

theorem coe_inj {p q : Price} : (p : ℕ) = q ↔ p = q := by
  cases p; cases q; simp

attribute [norm_cast] coe_inj

/-- A doc comment /- with a nested one -/ and the word theorem. -/
lemma chained (p q r : Price) : (p : ℝ) + q = r := sorry

def total (prices : List Price) : ℕ
  | _ => 0

end Shop

section
variable {K : Type*} [Field K] [CharZero K] (m n : ℕ) {unused : ℝ} (hmn : n ≤ m)

example : (m : K) = n := sorry

include hmn in
theorem with_bound : (m : K) - n = 1 := sorry

theorem without_bound : (m : K) - n = 1 := sorry
end

abbrev Count := ℕ

open Shop in
theorem opened (l : List Price) (c : Count) : (total l : ℚ) ≤ ∑ i ∈ range c, (i : ℚ) := sorry

#check opened
