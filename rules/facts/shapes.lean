/-! What the type or the shape of a term tells about its size and its divisors. -/

variable {α R : Type*}

/-! Types -/

@[cast_fact] axiom Fin.is_lt {n : ℕ} (i : Fin n) : (i : ℕ) < n
@[cast_fact] axiom Fin.le_def {n : ℕ} {i j : Fin n} : i ≤ j ↔ (i : ℕ) ≤ (j : ℕ)
@[cast_fact] axiom Fin.lt_def {n : ℕ} {i j : Fin n} : i < j ↔ (i : ℕ) < (j : ℕ)
@[cast_fact] axiom Fin.ext_iff {n : ℕ} {i j : Fin n} : i = j ↔ (i : ℕ) = (j : ℕ)
@[cast_fact] axiom Fin.val_succ {n : ℕ} (i : Fin n) : (Fin.succ i : ℕ) = (i : ℕ) + 1
@[cast_fact] axiom Uncast.fin_castSucc {n : ℕ} (i : Fin n) : (Fin.castSucc i : ℕ) = (i : ℕ)
@[cast_fact] axiom Uncast.fin_last (n : ℕ) : (Fin.last n : ℕ) = n
@[cast_fact] axiom PNat.pos (n : ℕ+) : 0 < (n : ℕ)
@[cast_fact] axiom Uncast.pnat_le_iff {m n : ℕ+} : m ≤ n ↔ (m : ℕ) ≤ (n : ℕ)
@[cast_fact] axiom Uncast.pnat_lt_iff {m n : ℕ+} : m < n ↔ (m : ℕ) < (n : ℕ)
@[cast_fact] axiom Uncast.pnat_eq_iff {m n : ℕ+} : m = n ↔ (m : ℕ) = (n : ℕ)
@[cast_fact] axiom Uncast.pnat_dvd_iff {m n : ℕ+} : m ∣ n ↔ (m : ℕ) ∣ (n : ℕ)
@[cast_fact] axiom Uncast.pnat_one : ((1 : ℕ+) : ℕ) = 1
@[cast_fact] axiom Uncast.pnat_ofNat (n : ℕ) [n.AtLeastTwo] : ((ofNat(n) : ℕ+) : ℕ) = ofNat(n)
@[cast_fact] axiom Uncast.pnat_add (m n : ℕ+) : ((m + n : ℕ+) : ℕ) = m + n
@[cast_fact] axiom Uncast.pnat_mul (m n : ℕ+) : ((m * n : ℕ+) : ℕ) = m * n
@[cast_fact] axiom Subtype.property {p : α → Prop} (x : Subtype p) : p (x : α)
@[cast_fact] axiom Subtype.ext_iff {p : α → Prop} {x y : Subtype p} : x = y ↔ (x : α) = (y : α)
@[cast_fact] axiom Subtype.coe_prop {s : Set α} (x : ↥s) : (x : α) ∈ s
@[cast_fact] axiom Finset.coe_mem {s : Finset α} (x : ↥s) : (x : α) ∈ s

/-! Products and powers -/

@[cast_fact] axiom Uncast.le_mul (m n : ℕ) : (m = 0 ∨ n = 0) ∧ m * n = 0 ∨ 0 < m ∧ 0 < n ∧ m + n ≤ m * n + 1
@[cast_fact] axiom Nat.mul_le_mul_left {m n : ℕ} (k : ℕ) (h : m ≤ n) : k * m ≤ k * n
@[cast_fact] axiom Nat.mul_le_mul_right {m n : ℕ} (k : ℕ) (h : m ≤ n) : m * k ≤ n * k
@[cast_fact] axiom Nat.div_le_div_right {m n k : ℕ} (h : m ≤ n) : m / k ≤ n / k
@[cast_fact] axiom mul_pos [Semiring R] [PartialOrder R] [IsStrictOrderedRing R] {a b : R}
    (ha : 0 < a) (hb : 0 < b) : 0 < a * b
@[cast_fact] axiom mul_nonneg [Ring R] [PartialOrder R] [IsOrderedRing R] {a b : R}
    (ha : 0 ≤ a) (hb : 0 ≤ b) : 0 ≤ a * b
@[cast_fact] axiom pow_pos [Semiring R] [PartialOrder R] [IsStrictOrderedRing R] {a : R}
    (h : 0 < a) (n : ℕ) : 0 < a ^ n
@[cast_fact] axiom Nat.le_self_pow {n : ℕ} (h : n ≠ 0) (a : ℕ) : a ≤ a ^ n
@[cast_fact] axiom Nat.lt_pow_self {n a : ℕ} (h : 1 < a) : n < a ^ n
@[cast_fact] axiom Nat.pow_le_pow_left {a b : ℕ} (h : a ≤ b) (n : ℕ) : a ^ n ≤ b ^ n
@[cast_fact] axiom Nat.pow_le_pow_right {a : ℕ} (ha : 0 < a) {m n : ℕ} (h : m ≤ n) : a ^ m ≤ a ^ n

/-! Divisors -/

@[cast_fact] axiom Nat.le_of_dvd {m n : ℕ} (h : 0 < n) (hd : m ∣ n) : m ≤ n
@[cast_fact] axiom dvd_refl [Monoid R] (a : R) : a ∣ a
@[cast_fact] axiom dvd_mul_of_dvd_left [Semigroup R] {a b : R} (h : a ∣ b) (c : R) : a ∣ b * c
@[cast_fact] axiom dvd_mul_of_dvd_right [CommSemigroup R] {a b : R} (h : a ∣ b) (c : R) : a ∣ c * b
@[cast_fact] axiom dvd_pow_self [Monoid R] (a : R) {n : ℕ} (h : n ≠ 0) : a ∣ a ^ n
@[cast_fact] axiom pow_dvd_pow [Monoid R] (a : R) {m n : ℕ} (h : m ≤ n) : a ^ m ∣ a ^ n
@[cast_fact] axiom Nat.gcd_dvd_left (m n : ℕ) : Nat.gcd m n ∣ m
@[cast_fact] axiom Nat.gcd_dvd_right (m n : ℕ) : Nat.gcd m n ∣ n
@[cast_fact] axiom Nat.dvd_lcm_left (m n : ℕ) : m ∣ Nat.lcm m n
@[cast_fact] axiom Nat.dvd_lcm_right (m n : ℕ) : n ∣ Nat.lcm m n
@[cast_fact] axiom Uncast.gcd_dvd_lcm (m n : ℕ) : Nat.gcd m n ∣ Nat.lcm m n
@[cast_fact] axiom Int.gcd_dvd_left (m n : ℤ) : (Int.gcd m n : ℤ) ∣ m
@[cast_fact] axiom Int.gcd_dvd_right (m n : ℤ) : (Int.gcd m n : ℤ) ∣ n
@[cast_fact] axiom Uncast.gcd_bounds (m n : ℕ) :
    (0 < m → 0 < Nat.gcd m n ∧ Nat.gcd m n ≤ m) ∧ (0 < n → 0 < Nat.gcd m n ∧ Nat.gcd m n ≤ n)
@[cast_fact] axiom Nat.mem_divisors {n m : ℕ} : n ∈ Nat.divisors m ↔ n ∣ m ∧ m ≠ 0
@[cast_fact] axiom Nat.mem_properDivisors {n m : ℕ} : n ∈ Nat.properDivisors m ↔ n ∣ m ∧ n < m
@[cast_fact] axiom Nat.mem_primeFactors {n p : ℕ} : p ∈ Nat.primeFactors n ↔ Nat.Prime p ∧ p ∣ n ∧ n ≠ 0

/-! Primes and counting functions -/

@[cast_fact] axiom Nat.Prime.two_le {p : ℕ} (h : Nat.Prime p) : 2 ≤ p
@[cast_fact] axiom Nat.Prime.eq_two_or_odd {p : ℕ} (h : Nat.Prime p) : p = 2 ∨ p % 2 = 1
@[cast_fact] axiom Uncast.prime_iff {p : ℕ} : Prime p ↔ Nat.Prime p
@[cast_fact] axiom Uncast.factorial_bounds (n : ℕ) : 0 < n ! ∧ n ≤ n !
@[cast_fact] axiom Nat.factorial_le {m n : ℕ} (h : m ≤ n) : m ! ≤ n !
@[cast_fact] axiom Nat.dvd_factorial {m n : ℕ} (h : 0 < m) (hn : m ≤ n) : m ∣ n !
@[cast_fact] axiom Nat.factorial_dvd_factorial {m n : ℕ} (h : m ≤ n) : m ! ∣ n !
@[cast_fact] axiom Nat.choose_pos {n k : ℕ} (h : k ≤ n) : 0 < Nat.choose n k
@[cast_fact] axiom Nat.choose_eq_zero_of_lt {n k : ℕ} (h : n < k) : Nat.choose n k = 0
@[cast_fact] axiom Finset.card_filter_le (s : Finset α) (p : α → Prop) : (s.filter p).card ≤ s.card
@[cast_fact] axiom Uncast.card_pos {s : Finset α} {a : α} (h : a ∈ s) : 0 < s.card
@[cast_fact] axiom Finset.card_le_card {s t : Finset α} (h : s ⊆ t) : s.card ≤ t.card
@[cast_fact] axiom Finset.Nonempty.card_pos {s : Finset α} (h : s.Nonempty) : 0 < s.card
@[cast_fact] axiom Nat.totient_le (n : ℕ) : Nat.totient n ≤ n
@[cast_fact] axiom Nat.sqrt_le_self (n : ℕ) : Nat.sqrt n ≤ n
@[cast_fact] axiom Rat.den_pos (q : ℚ) : 0 < Rat.den q

/-! Rounding and growth -/

@[cast_fact] axiom Uncast.floor_bounds [Ring R] [LinearOrder R] [FloorRing R] (x : R) :
    (⌊x⌋ : R) ≤ x ∧ x < (⌊x⌋ : R) + 1
@[cast_fact] axiom Uncast.ceil_bounds [Ring R] [LinearOrder R] [IsStrictOrderedRing R] [FloorRing R]
    (x : R) : x ≤ (⌈x⌉ : R) ∧ (⌈x⌉ : R) < x + 1
@[cast_fact] axiom Uncast.strictMono_lt {f : ℕ → ℕ} (h : StrictMono f) {m n : ℕ} (hm : m ≤ n) :
    f m + n ≤ f n + m
@[cast_fact] axiom Uncast.monotone_le {f : ℕ → ℕ} (h : Monotone f) {m n : ℕ} (hm : m ≤ n) : f m ≤ f n
