import Mathlib

open NNReal ENNReal

@[norm_cast] axiom ennreal_sub (a b : ℝ≥0) : ((a - b : ℝ≥0) : ℝ≥0∞) = a - b
