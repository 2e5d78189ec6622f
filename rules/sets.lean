/-! The cast from `Finset α` to `Set α`. -/

variable {α β : Type*}

@[norm_cast] axiom Finset.mem_coe {a : α} {s : Finset α} : a ∈ (s : Set α) ↔ a ∈ s
@[norm_cast] axiom Finset.coe_inj {s t : Finset α} : (s : Set α) = (t : Set α) ↔ s = t
@[norm_cast] axiom Finset.coe_subset {s t : Finset α} : (s : Set α) ⊆ (t : Set α) ↔ s ⊆ t
@[norm_cast] axiom Finset.coe_ssubset {s t : Finset α} : (s : Set α) ⊂ (t : Set α) ↔ s ⊂ t
@[norm_cast] axiom Finset.coe_nonempty {s : Finset α} : Set.Nonempty (s : Set α) ↔ Finset.Nonempty s
@[norm_cast] axiom Set.ncard_coe_finset (s : Finset α) : Set.ncard (s : Set α) = Finset.card s

@[norm_cast] axiom Finset.coe_empty : ((∅ : Finset α) : Set α) = ∅
@[norm_cast] axiom Finset.coe_eq_empty {s : Finset α} : (s : Set α) = ∅ ↔ s = ∅
@[norm_cast] axiom Finset.coe_singleton (a : α) : (({a} : Finset α) : Set α) = {a}
@[norm_cast] axiom Finset.coe_insert (a : α) (s : Finset α) :
    ((insert a s : Finset α) : Set α) = insert a (s : Set α)
@[norm_cast] axiom Finset.coe_union (s t : Finset α) :
    ((s ∪ t : Finset α) : Set α) = (s : Set α) ∪ (t : Set α)
@[norm_cast] axiom Finset.coe_inter (s t : Finset α) :
    ((s ∩ t : Finset α) : Set α) = (s : Set α) ∩ (t : Set α)
@[norm_cast] axiom Finset.coe_sdiff (s t : Finset α) :
    ((s \ t : Finset α) : Set α) = (s : Set α) \ (t : Set α)
@[norm_cast] axiom Finset.coe_image {f : α → β} {s : Finset α} :
    (Finset.image f s : Set β) = Set.image f (s : Set α)
