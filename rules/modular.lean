/-! `Fin n` and `ZMod n`. Casts into `ZMod n` go by the lemmas about rings. -/

@[norm_cast] axiom Fin.val_eq_val {n : ℕ} {i j : Fin n} : (i : ℕ) = (j : ℕ) ↔ i = j
@[norm_cast] axiom Fin.val_fin_le {n : ℕ} {i j : Fin n} : (i : ℕ) ≤ (j : ℕ) ↔ i ≤ j
@[norm_cast] axiom Fin.val_fin_lt {n : ℕ} {i j : Fin n} : (i : ℕ) < (j : ℕ) ↔ i < j
@[norm_cast] axiom Fin.coe_min {n : ℕ} (i j : Fin n) : ((min i j : Fin n) : ℕ) = min (i : ℕ) (j : ℕ)
@[norm_cast] axiom Fin.coe_max {n : ℕ} (i j : Fin n) : ((max i j : Fin n) : ℕ) = max (i : ℕ) (j : ℕ)

/-! Numerals in `Fin n` wrap around, so only those below `n` survive the cast. -/

@[norm_cast] axiom Fin.val_zero (n : ℕ) [NeZero n] : ((0 : Fin n) : ℕ) = 0
@[norm_cast] axiom Uncast.fin_val_one {n : ℕ} [NeZero n] (h : 1 < n) : ((1 : Fin n) : ℕ) = 1
@[norm_cast] axiom Uncast.fin_val_ofNat {n : ℕ} [NeZero n] (k : ℕ) [k.AtLeastTwo]
    (h : ofNat(k) < n) : ((ofNat(k) : Fin n) : ℕ) = ofNat(k)

/-! Representatives -/

open Fin.NatCast in
@[norm_cast] axiom Fin.cast_val_eq_self {n : ℕ} [NeZero n] (a : Fin n) : ((a : ℕ) : Fin n) = a
@[norm_cast] axiom ZMod.natCast_zmod_val {n : ℕ} [NeZero n] (a : ZMod n) : (ZMod.val a : ZMod n) = a
@[norm_cast] axiom ZMod.intCast_zmod_cast {n : ℕ} (a : ZMod n) : ((ZMod.cast a : ℤ) : ZMod n) = a
@[norm_cast] axiom ZMod.val_natCast (n a : ℕ) : ZMod.val (a : ZMod n) = a % n

-- Lean's own theorem, which Batteries tags.
axiom Fin.val_last (n : ℕ) : (Fin.last n : ℕ) = n

/-! Remainders and congruences -/

@[norm_cast squash] axiom ZMod.natCast_mod (a n : ℕ) : ((a % n : ℕ) : ZMod n) = a
@[norm_cast squash] axiom ZMod.intCast_mod (a : ℤ) (n : ℕ) : ((a % n : ℤ) : ZMod n) = a
@[norm_cast] axiom ZMod.natCast_eq_natCast_iff (a b n : ℕ) : (a : ZMod n) = b ↔ a ≡ b [MOD n]
@[norm_cast] axiom ZMod.intCast_eq_intCast_iff (a b : ℤ) (n : ℕ) : (a : ZMod n) = b ↔ a ≡ b [ZMOD n]
