import Mathlib

open NNReal ENNReal

theorem sum_le (a b c : ℝ≥0) : (a : ℝ≥0∞) + b ≤ c := by sorry

theorem gap_le (a b c : ℝ≥0) : (a : ℝ≥0∞) - b ≤ c := by sorry

theorem real_gap_le (a b c : ℝ≥0) : (a : ℝ) - b ≤ c := by sorry
