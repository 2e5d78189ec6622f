(lemma f_first (lhs (f (↑ ℕ ℤ ?n))) (rhs (f_first ?n)))
(lemma f_second (lhs (f (↑ ℕ ℤ ?n))) (rhs (f_second ?n)))
(lemma g_first (priority 1001) (lhs (g (↑ ℕ ℤ ?n))) (rhs (g_first ?n)))
(lemma g_second (lhs (g (↑ ℕ ℤ ?n))) (rhs (g_second ?n)))

(fixed p 0)
(fixed q 0)
(instance i (gives (has_lift_t ℕ Side)))
(lemma chain (lhs (↑ Side ℝ (↑ ℕ Side ?n))) (rhs (↑ ℕ ℝ ?n)))
(lemma p_side (lhs (p ℝ (↑ Side ℝ ?s))) (rhs (p Side ?s)))
(lemma p_nat (lhs (p Side (↑ ℕ Side ?n))) (rhs (p ℕ ?n)))
(lemma q_side (lhs (q ℝ (↑ Side ℝ ?s))) (rhs (q Side ?s)))

(lemma unapplied (lhs (image (↑ ℕ ℤ) (wrap (↑ A B ?s)))) (rhs (plain ?s)))
