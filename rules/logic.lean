/-! `≥`, `>` and `≠` become `≤`, `<` and `¬ =`, so that the other lemmas need only those. -/

variable {α : Type*}

@[norm_cast elim] axiom ge_iff_le [LE α] {x y : α} : x ≥ y ↔ y ≤ x
@[norm_cast elim] axiom gt_iff_lt [LT α] {x y : α} : x > y ↔ y < x
@[norm_cast elim] axiom ne_eq (a b : α) : (a ≠ b) = ¬(a = b)
