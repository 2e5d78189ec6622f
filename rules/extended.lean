/-! A type with a new least or greatest element. -/

variable {α ι : Type*}

/-! `WithBot ℕ` holds the degrees of polynomials. -/

@[norm_cast] axiom WithBot.coe_zero [Zero α] : ((0 : α) : WithBot α) = 0
@[norm_cast] axiom WithBot.coe_one [One α] : ((1 : α) : WithBot α) = 1
@[norm_cast] axiom WithBot.coe_ofNat [AddMonoidWithOne α] (n : ℕ) [n.AtLeastTwo] :
    ((ofNat(n) : α) : WithBot α) = ofNat(n)
@[norm_cast] axiom WithBot.coe_natCast [AddMonoidWithOne α] (n : ℕ) : ((n : α) : WithBot α) = n
@[norm_cast] axiom WithBot.coe_add [Add α] (x y : α) : ((x + y : α) : WithBot α) = x + y
@[norm_cast] axiom WithBot.coe_mul [MulZeroClass α] (x y : α) : ((x * y : α) : WithBot α) = x * y
@[norm_cast] axiom WithBot.coe_pow [MonoidWithZero α] [NoZeroDivisors α] [Nontrivial α] (x : α)
    (n : ℕ) : ((x ^ n : α) : WithBot α) = (x : WithBot α) ^ n
@[norm_cast] axiom WithBot.coe_sum [AddCommMonoid α] (s : Finset ι) (f : ι → α) :
    ((∑ i ∈ s, f i : α) : WithBot α) = ∑ i ∈ s, (f i : WithBot α)
@[norm_cast] axiom WithBot.coe_min [LinearOrder α] (x y : α) :
    ((min x y : α) : WithBot α) = min (x : WithBot α) (y : WithBot α)
@[norm_cast] axiom WithBot.coe_max [LinearOrder α] (x y : α) :
    ((max x y : α) : WithBot α) = max (x : WithBot α) (y : WithBot α)
@[norm_cast] axiom WithBot.coe_inj {x y : α} : (x : WithBot α) = y ↔ x = y
@[norm_cast] axiom WithBot.coe_le_coe [LE α] {x y : α} : (x : WithBot α) ≤ y ↔ x ≤ y
@[norm_cast] axiom WithBot.coe_lt_coe [LT α] {x y : α} : (x : WithBot α) < y ↔ x < y
@[norm_cast] axiom WithBot.coe_top [Top α] : ((⊤ : α) : WithBot α) = ⊤

/-! `WithTop α` holds valuations and orders of vanishing. It subtracts only where `α` has a `⊥`. -/

@[norm_cast] axiom WithTop.coe_zero [Zero α] : ((0 : α) : WithTop α) = 0
@[norm_cast] axiom WithTop.coe_one [One α] : ((1 : α) : WithTop α) = 1
@[norm_cast] axiom WithTop.coe_ofNat [AddMonoidWithOne α] (n : ℕ) [n.AtLeastTwo] :
    ((ofNat(n) : α) : WithTop α) = ofNat(n)
@[norm_cast] axiom WithTop.coe_natCast [AddMonoidWithOne α] (n : ℕ) : ((n : α) : WithTop α) = n
@[norm_cast] axiom WithTop.coe_add [Add α] (x y : α) : ((x + y : α) : WithTop α) = x + y
@[norm_cast] axiom WithTop.coe_mul [MulZeroClass α] (x y : α) : ((x * y : α) : WithTop α) = x * y
@[norm_cast] axiom WithTop.coe_pow [MonoidWithZero α] [NoZeroDivisors α] [Nontrivial α] (x : α)
    (n : ℕ) : ((x ^ n : α) : WithTop α) = (x : WithTop α) ^ n
@[norm_cast] axiom WithTop.coe_sum [AddCommMonoid α] (s : Finset ι) (f : ι → α) :
    ((∑ i ∈ s, f i : α) : WithTop α) = ∑ i ∈ s, (f i : WithTop α)
@[norm_cast] axiom WithTop.coe_min [LinearOrder α] (x y : α) :
    ((min x y : α) : WithTop α) = min (x : WithTop α) (y : WithTop α)
@[norm_cast] axiom WithTop.coe_max [LinearOrder α] (x y : α) :
    ((max x y : α) : WithTop α) = max (x : WithTop α) (y : WithTop α)
@[norm_cast] axiom WithTop.coe_inj {x y : α} : (x : WithTop α) = y ↔ x = y
@[norm_cast] axiom WithTop.coe_le_coe [LE α] {x y : α} : (x : WithTop α) ≤ y ↔ x ≤ y
@[norm_cast] axiom WithTop.coe_lt_coe [LT α] {x y : α} : (x : WithTop α) < y ↔ x < y
@[norm_cast] axiom WithTop.coe_sub [Sub α] [Bot α] {x y : α} : ((x - y : α) : WithTop α) = x - y
