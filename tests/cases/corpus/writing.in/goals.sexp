; (term in a comment)
(goal term (vars (n ℕ) (term ℕ))
  (term ; the sum
    (< ℤ (↑ ℕ ℤ n) (# 3 ℤ)))
  (hyps (h (< ℕ term n))))
(goal plain (vars (n ℕ)) (term (> ℕ   n n)))
