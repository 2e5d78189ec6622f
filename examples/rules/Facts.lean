def size (l : List ℕ) : ℕ
@[cast_fact] axiom size_pos (l : List ℕ) : 0 < size l
