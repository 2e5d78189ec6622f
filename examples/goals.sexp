(lemma cast_lt (vars (?m ℕ) (?n ℕ))
  (lhs (< ℤ (↑ ℕ ℤ ?m) (↑ ℕ ℤ ?n))) (rhs (< ℕ ?m ?n)))
(goal small (vars (i ℕ) (j ℕ)) (hyps (h (≤ ℕ i j)))
  (term (< ℤ (↑ ℕ ℤ i) (↑ ℕ ℤ j))))
