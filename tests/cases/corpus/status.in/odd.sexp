(lemma odd (lhs a) (rhs b))
