(goal g (vars (k ℕ) (m ℕ) (n ℕ))
  (term (f (↑ ℕ ℤ m)))
  (expect (normal (g (↑ ℕ ℤ m)))))
