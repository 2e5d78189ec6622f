
(lemma l (lhs a))
