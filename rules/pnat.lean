/-! The cast from `ℕ+` to `ℕ`. -/

variable {ι : Type*}

@[norm_cast] axiom PNat.one_coe : ((1 : ℕ+) : ℕ) = 1
@[norm_cast] axiom Uncast.pnat_val_ofNat (n : ℕ) [n.AtLeastTwo] : ((ofNat(n) : ℕ+) : ℕ) = ofNat(n)
@[norm_cast] axiom PNat.add_coe (m n : ℕ+) : ((m + n : ℕ+) : ℕ) = m + n
@[norm_cast] axiom PNat.mul_coe (m n : ℕ+) : ((m * n : ℕ+) : ℕ) = m * n
@[norm_cast] axiom PNat.pow_coe (m : ℕ+) (k : ℕ) : ((m ^ k : ℕ+) : ℕ) = (m : ℕ) ^ k
@[norm_cast] axiom Uncast.pnat_val_sub {m n : ℕ+} (h : n < m) :
    ((m - n : ℕ+) : ℕ) = (m : ℕ) - (n : ℕ)
@[norm_cast] axiom PNat.coe_inj {m n : ℕ+} : (m : ℕ) = (n : ℕ) ↔ m = n
@[norm_cast] axiom PNat.coe_le_coe {m n : ℕ+} : (m : ℕ) ≤ (n : ℕ) ↔ m ≤ n
@[norm_cast] axiom PNat.coe_lt_coe {m n : ℕ+} : (m : ℕ) < (n : ℕ) ↔ m < n
@[norm_cast] axiom Uncast.pnat_val_dvd {m n : ℕ+} : (m : ℕ) ∣ (n : ℕ) ↔ m ∣ n
@[norm_cast] axiom Uncast.pnat_val_min (m n : ℕ+) : ((min m n : ℕ+) : ℕ) = min (m : ℕ) (n : ℕ)
@[norm_cast] axiom Uncast.pnat_val_max (m n : ℕ+) : ((max m n : ℕ+) : ℕ) = max (m : ℕ) (n : ℕ)
@[norm_cast] axiom Uncast.pnat_val_ite (P : Prop) (m n : ℕ+) :
    ((if P then m else n : ℕ+) : ℕ) = if P then (m : ℕ) else (n : ℕ)
@[norm_cast] axiom Uncast.pnat_val_prod (s : Finset ι) (f : ι → ℕ+) :
    ((∏ i ∈ s, f i : ℕ+) : ℕ) = ∏ i ∈ s, (f i : ℕ)
@[norm_cast] axiom PNat.gcd_coe (m n : ℕ+) : (PNat.gcd m n : ℕ) = Nat.gcd (m : ℕ) (n : ℕ)
@[norm_cast] axiom PNat.lcm_coe (m n : ℕ+) : (PNat.lcm m n : ℕ) = Nat.lcm (m : ℕ) (n : ℕ)
@[norm_cast] axiom PNat.coprime_coe {m n : ℕ+} : Nat.Coprime (m : ℕ) (n : ℕ) ↔ PNat.Coprime m n
