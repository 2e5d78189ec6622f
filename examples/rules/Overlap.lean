import Mathlib

def quotient (a b : ℤ) : ℚ := a / b

@[norm_cast] axiom cast_div (a b : ℤ) (h : b ∣ a) : ((a / b : ℤ) : ℝ) = a / b
@[norm_cast] axiom cast_quotient (a b : ℤ) : (quotient a b : ℝ) = a / b
