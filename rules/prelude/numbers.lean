/-! Signatures of functions and predicates on numbers. -/

variable {α : Type*}

def Even [Add α] (a : α) : Prop
def Odd [Semiring α] (a : α) : Prop
def IsSquare [Mul α] (a : α) : Prop
def IsUnit [Monoid α] (a : α) : Prop
def Prime [CommMonoidWithZero α] (p : α) : Prop
def Irreducible [Monoid α] (p : α) : Prop
def Squarefree [Monoid α] (a : α) : Prop
def IsCoprime [CommSemiring α] (a b : α) : Prop
def IsRelPrime [Monoid α] (a b : α) : Prop
def IsPrimePow [CommMonoidWithZero α] (a : α) : Prop
def Irrational (x : ℝ) : Prop
def IsNilpotent [Zero α] [Pow α ℕ] (x : α) : Prop
def IsPrimitiveRoot [CommMonoid α] (ζ : α) (k : ℕ) : Prop
def Associated [Monoid α] (x y : α) : Prop
def orderOf [Monoid α] (a : α) : ℕ
def addOrderOf [AddMonoid α] (x : α) : ℕ
def multiplicity [Monoid α] (a b : α) : ℕ
def emultiplicity [Monoid α] (a b : α) : ℕ∞
def padicValNat (p n : ℕ) : ℕ
def padicValInt (p : ℕ) (z : ℤ) : ℕ
def padicValRat (p : ℕ) (q : ℚ) : ℤ
def legendreSym (p : ℕ) (a : ℤ) : ℤ
def jacobiSym (a : ℤ) (b : ℕ) : ℤ
def catalan (n : ℕ) : ℕ
def harmonic (n : ℕ) : ℚ
def bernoulli (n : ℕ) : ℚ
def round [Ring α] [LinearOrder α] [FloorRing α] (x : α) : ℤ
def gcd (a b : α) : α
def lcm (a b : α) : α
def PosPart.posPart (a : α) : α
def NegPart.negPart (a : α) : α
def Top.top [Top α] : α
def Bot.bot [Bot α] : α

namespace Nat
def succ (n : ℕ) : ℕ
def pred (n : ℕ) : ℕ
def gcd (m n : ℕ) : ℕ
def lcm (m n : ℕ) : ℕ
def dist (m n : ℕ) : ℕ
def sqrt (n : ℕ) : ℕ
def log (b n : ℕ) : ℕ
def clog (b n : ℕ) : ℕ
def log2 (n : ℕ) : ℕ
def size (n : ℕ) : ℕ
def testBit (m n : ℕ) : Bool
def factorial (n : ℕ) : ℕ
def doubleFactorial (n : ℕ) : ℕ
def ascFactorial (n k : ℕ) : ℕ
def descFactorial (n k : ℕ) : ℕ
def choose (n k : ℕ) : ℕ
def multichoose (n k : ℕ) : ℕ
def centralBinom (n : ℕ) : ℕ
def fib (n : ℕ) : ℕ
def totient (n : ℕ) : ℕ
def minFac (n : ℕ) : ℕ
def primeCounting (n : ℕ) : ℕ
def nth (p : ℕ → Prop) (n : ℕ) : ℕ
def count (p : ℕ → Prop) [DecidablePred p] (n : ℕ) : ℕ
protected def find {p : ℕ → Prop} [DecidablePred p] (H : ∃ n, p n) : ℕ
def divisors (n : ℕ) : Finset ℕ
def properDivisors (n : ℕ) : Finset ℕ
def primeFactors (n : ℕ) : Finset ℕ
def primeFactorsList (n : ℕ) : List ℕ
def primesBelow (n : ℕ) : Finset ℕ
def divisorsAntidiagonal (n : ℕ) : Finset (ℕ × ℕ)
def factorization (n : ℕ) : Finsupp ℕ ℕ
def digits (b n : ℕ) : List ℕ
def ofDigits [Semiring α] (b : α) (l : List ℕ) : α
def floor [Semiring α] [PartialOrder α] [FloorSemiring α] (x : α) : ℕ
def ceil [Semiring α] [PartialOrder α] [FloorSemiring α] (x : α) : ℕ
protected def card (β : Type*) : ℕ
def Prime (p : ℕ) : Prop
def Coprime (m n : ℕ) : Prop
def Perfect (n : ℕ) : Prop
def ModEq (n a b : ℕ) : Prop
end Nat

namespace Int
def succ (a : ℤ) : ℤ
def pred (a : ℤ) : ℤ
def natAbs (n : ℤ) : ℕ
def toNat (n : ℤ) : ℕ
def sign (n : ℤ) : ℤ
def gcd (m n : ℤ) : ℕ
def lcm (m n : ℤ) : ℕ
def sqrt (n : ℤ) : ℤ
def ediv (m n : ℤ) : ℤ
def emod (m n : ℤ) : ℤ
def tdiv (m n : ℤ) : ℤ
def tmod (m n : ℤ) : ℤ
def fdiv (m n : ℤ) : ℤ
def fmod (m n : ℤ) : ℤ
def negSucc (n : ℕ) : ℤ
def subNatNat (m n : ℕ) : ℤ
def floor [Ring α] [LinearOrder α] [FloorRing α] (x : α) : ℤ
def ceil [Ring α] [LinearOrder α] [FloorRing α] (x : α) : ℤ
def fract [Ring α] [LinearOrder α] [FloorRing α] (x : α) : α
def log [Semifield α] [LinearOrder α] [FloorSemiring α] (b : ℕ) (r : α) : ℤ
def clog [Semifield α] [LinearOrder α] [FloorSemiring α] (b : ℕ) (r : α) : ℤ
def ModEq (n a b : ℤ) : Prop
end Int

structure Rat where
  mk' ::
  num : ℤ
  den : ℕ
  den_nz : den ≠ 0
  reduced : Nat.Coprime (Int.natAbs num) den
def Rat.isInt (q : ℚ) : Bool
def Rat.sqrt (q : ℚ) : ℚ
protected def Rat.floor (q : ℚ) : ℤ
protected def Rat.ceil (q : ℚ) : ℤ
def Rat.divInt (n d : ℤ) : ℚ
def mkRat (n : ℤ) (d : ℕ) : ℚ
def NNRat.num (q : ℚ≥0) : ℕ
def NNRat.den (q : ℚ≥0) : ℕ
def NNRat.divNat (n d : ℕ) : ℚ≥0
def PNat.gcd (m n : ℕ+) : ℕ+
def PNat.lcm (m n : ℕ+) : ℕ+
def PNat.Coprime (m n : ℕ+) : Prop
def PNat.Prime (p : ℕ+) : Prop
def ENat.toNat (n : ℕ∞) : ℕ
def ZMod.val {n : ℕ} (a : ZMod n) : ℕ
def ZMod.valMinAbs {n : ℕ} (a : ZMod n) : ℤ
def ZMod.cast [AddGroupWithOne α] {n : ℕ} (a : ZMod n) : α
def Bool.toNat (b : Bool) : ℕ
def Fin.rev {n : ℕ} (i : Fin n) : Fin n
def Fin.last (n : ℕ) : Fin (n + 1)
def Fin.succ {n : ℕ} (i : Fin n) : Fin (n + 1)
def Fin.castSucc {n : ℕ} (i : Fin n) : Fin (n + 1)
def Fin.castLE {n m : ℕ} (h : n ≤ m) (i : Fin n) : Fin m
protected def Fin.cast {n m : ℕ} (eq : n = m) (i : Fin n) : Fin m
def Fin.castAdd {n : ℕ} (m : ℕ) (i : Fin n) : Fin (n + m)
def Fin.natAdd {m : ℕ} (n : ℕ) (i : Fin m) : Fin (n + m)
def Fin.castLT {n m : ℕ} (i : Fin m) (h : Fin.val i < n) : Fin n
