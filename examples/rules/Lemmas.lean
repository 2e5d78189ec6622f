import Mathlib

open NNReal ENNReal

@[norm_cast] axiom real_add (a b : ℝ≥0) : ((a + b : ℝ≥0) : ℝ) = a + b
@[norm_cast] axiom real_le (a b : ℝ≥0) : (a : ℝ) ≤ b ↔ a ≤ b
@[norm_cast] axiom ennreal_add (a b : ℝ≥0) : ((a + b : ℝ≥0) : ℝ≥0∞) = a + b
@[norm_cast] axiom ennreal_le (a b : ℝ≥0) : (a : ℝ≥0∞) ≤ b ↔ a ≤ b
