/-! Signatures of algebra: groups and their subgroups, rings and modules. -/

class IsCyclic (G : Type*) : Prop
class IsSimpleGroup (G : Type*) [Group G] : Prop extends Nontrivial G
class IsPrincipalIdealRing (R : Type*) [Semiring R] : Prop
class FiniteDimensional (K V : Type*) [DivisionRing K] [AddCommGroup V] [Module K V] : Prop

variable {G N : Type*}

def IsPGroup (p : ℕ) (G : Type*) [Group G] : Prop
def IsField (R : Type*) [Semiring R] : Prop
def IsAlgebraic (R : Type*) {A : Type*} [CommRing R] [Ring A] (x : A) : Prop
def Transcendental (R : Type*) {A : Type*} [CommRing R] [Ring A] (x : A) : Prop
def LinearIndependent {ι : Type*} (R : Type*) {M : Type*} (v : ι → M) : Prop
def Module.finrank (R M : Type*) : ℕ
def algebraMap (R A : Type*) [CommSemiring R] [Semiring A] : R →+* A
def Int.castRingHom (R : Type*) [NonAssocRing R] : ℤ →+* R

def Set.center (M : Type*) [Mul M] : Set M
def Set.centralizer [Mul G] (S : Set G) : Set G

def Subgroup (G : Type*) [Group G] : Type
instance [Group G] : SetLike (Subgroup G) G
instance [Group G] : Lattice (Subgroup G)
instance [Group G] : Top (Subgroup G)
instance [Group G] : Bot (Subgroup G)
instance [Group G] (H : Subgroup G) : Group ↥H
instance [CommGroup G] (H : Subgroup G) : CommGroup ↥H

namespace Subgroup
class Normal {G : Type*} [Group G] (H : Subgroup G) : Prop
class Characteristic {G : Type*} [Group G] (H : Subgroup G) : Prop
def index [Group G] (H : Subgroup G) : ℕ
def relIndex [Group G] (H K : Subgroup G) : ℕ
def closure [Group G] (k : Set G) : Subgroup G
def center (G : Type*) [Group G] : Subgroup G
def centralizer [Group G] (s : Set G) : Subgroup G
def zpowers [Group G] (g : G) : Subgroup G
def map [Group G] [Group N] (f : G →* N) (H : Subgroup G) : Subgroup N
def comap [Group G] [Group N] (f : G →* N) (H : Subgroup N) : Subgroup G
end Subgroup
