(lemma f_g (vars (?a ℕ)) (lhs (g (↑ ℕ ℤ ?a))) (rhs (f (↑ ℕ ℤ ?a))))
