(goal g (vars (n ℕ)) (term (f (↑ ℕ ℤ n))))
(lemma own (lhs (f (↑ ℕ ℤ ?n))) (rhs ?n))
(goal g (vars (n ℕ)) (term (f (↑ ℕ ℤ n))))
