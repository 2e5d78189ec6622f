/-! Units and subtypes. -/

variable {M α ι : Type*}

@[norm_cast] axiom Units.val_one [Monoid M] : ((1 : Mˣ) : M) = 1
@[norm_cast] axiom Units.val_mul [Monoid M] (u v : Mˣ) : ((u * v : Mˣ) : M) = u * v
@[norm_cast] axiom Units.val_pow_eq_pow_val [Monoid M] (u : Mˣ) (k : ℕ) :
    ((u ^ k : Mˣ) : M) = (u : M) ^ k
@[norm_cast] axiom Units.val_inj [Monoid M] {u v : Mˣ} : (u : M) = (v : M) ↔ u = v
@[norm_cast] axiom Units.val_neg [Monoid M] [HasDistribNeg M] (u : Mˣ) : ((-u : Mˣ) : M) = -u
@[norm_cast] axiom Units.val_inv_eq_inv_val [DivisionMonoid M] (u : Mˣ) :
    ((u⁻¹ : Mˣ) : M) = (u : M)⁻¹
@[norm_cast] axiom Units.val_div_eq_div_val [DivisionMonoid M] (u v : Mˣ) :
    ((u / v : Mˣ) : M) = u / v
@[norm_cast] axiom Units.val_zpow_eq_zpow_val [DivisionMonoid M] (u : Mˣ) (k : ℤ) :
    ((u ^ k : Mˣ) : M) = (u : M) ^ k
@[norm_cast] axiom Units.coe_prod [CommMonoid M] (s : Finset ι) (f : ι → Mˣ) :
    ((∏ i ∈ s, f i : Mˣ) : M) = ∏ i ∈ s, (f i : M)
@[norm_cast] axiom Units.val_le_val [Monoid M] [Preorder M] {u v : Mˣ} : (u : M) ≤ (v : M) ↔ u ≤ v
@[norm_cast] axiom Units.val_lt_val [Monoid M] [Preorder M] {u v : Mˣ} : (u : M) < (v : M) ↔ u < v
@[norm_cast] axiom Units.min_val [Monoid M] [LinearOrder M] (u v : Mˣ) :
    ((min u v : Mˣ) : M) = min (u : M) (v : M)
@[norm_cast] axiom Units.max_val [Monoid M] [LinearOrder M] (u v : Mˣ) :
    ((max u v : Mˣ) : M) = max (u : M) (v : M)

@[norm_cast] axiom Subtype.coe_inj {p : α → Prop} {x y : Subtype p} : (x : α) = (y : α) ↔ x = y
@[norm_cast] axiom Subtype.coe_le_coe [LE α] {p : α → Prop} {x y : Subtype p} :
    (x : α) ≤ (y : α) ↔ x ≤ y
@[norm_cast] axiom Subtype.coe_lt_coe [LT α] {p : α → Prop} {x y : Subtype p} :
    (x : α) < (y : α) ↔ x < y

/-! The elements of a set or of a finite set, as a subtype -/

@[norm_cast] axiom SetCoe.ext_iff {s : Set α} {x y : ↥s} :
    (x : α) = (y : α) ↔ x = y
@[norm_cast] axiom Uncast.set_coe_le [LE α] {s : Set α} {x y : ↥s} :
    (x : α) ≤ (y : α) ↔ x ≤ y
@[norm_cast] axiom Uncast.set_coe_lt [LT α] {s : Set α} {x y : ↥s} :
    (x : α) < (y : α) ↔ x < y
@[norm_cast] axiom Uncast.finset_coe_inj {s : Finset α} {x y : ↥s} :
    (x : α) = (y : α) ↔ x = y
@[norm_cast] axiom Uncast.finset_coe_le [LE α] {s : Finset α} {x y : ↥s} :
    (x : α) ≤ (y : α) ↔ x ≤ y
@[norm_cast] axiom Uncast.finset_coe_lt [LT α] {s : Finset α} {x y : ↥s} :
    (x : α) < (y : α) ↔ x < y
