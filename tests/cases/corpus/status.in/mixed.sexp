(goal bad (term (#)))
(goal good (vars (n ℕ)) (term (< ℤ (↑ ℕ ℤ n) (# 3 ℤ))))
