/-! Signatures of topology and convex geometry. -/

class T1Space (X : Type*) [TopologicalSpace X] : Prop
class T2Space (X : Type*) [TopologicalSpace X] : Prop extends T1Space X
class RegularSpace (X : Type*) [TopologicalSpace X] : Prop
class NormalSpace (X : Type*) [TopologicalSpace X] : Prop
class CompactSpace (X : Type*) [TopologicalSpace X] : Prop
class LocallyCompactSpace (X : Type*) [TopologicalSpace X] : Prop
class ConnectedSpace (X : Type*) [TopologicalSpace X] : Prop
class CompleteSpace (X : Type*) : Prop
class OrderTopology (X : Type*) [TopologicalSpace X] [Preorder X] : Prop
class InnerProductSpace (K : Type*) (E : Type*) [RCLike K] [SeminormedAddCommGroup E]
  extends NormedSpace K E

variable {X Y ι : Type*}

def IsOpen [TopologicalSpace X] (s : Set X) : Prop
class IsClosed {X : Type*} [TopologicalSpace X] (s : Set X) : Prop
def IsClopen [TopologicalSpace X] (s : Set X) : Prop
def IsCompact [TopologicalSpace X] (s : Set X) : Prop
def IsConnected [TopologicalSpace X] (s : Set X) : Prop
def IsPreconnected [TopologicalSpace X] (s : Set X) : Prop
def IsPathConnected [TopologicalSpace X] (F : Set X) : Prop
def Dense [TopologicalSpace X] (s : Set X) : Prop
def closure [TopologicalSpace X] (s : Set X) : Set X
def interior [TopologicalSpace X] (s : Set X) : Set X
def frontier [TopologicalSpace X] (s : Set X) : Set X
def ClusterPt [TopologicalSpace X] (x : X) (F : Filter X) : Prop
def MapClusterPt [TopologicalSpace X] (x : X) (F : Filter ι) (u : ι → X) : Prop
def IsOpenMap [TopologicalSpace X] [TopologicalSpace Y] (f : X → Y) : Prop
def IsLocalMax [TopologicalSpace X] [Preorder Y] (f : X → Y) (a : X) : Prop
def IsLocalMin [TopologicalSpace X] [Preorder Y] (f : X → Y) (a : X) : Prop
def UniformContinuous (f : X → Y) : Prop
def UniformContinuousOn (f : X → Y) (s : Set X) : Prop
def TendstoUniformly (F : ι → X → Y) (f : X → Y) (p : Filter ι) : Prop
def TendstoUniformlyOn (F : ι → X → Y) (f : X → Y) (p : Filter ι) (s : Set X) : Prop
def Bornology.IsBounded (s : Set X) : Prop
def Metric.diam [PseudoMetricSpace X] (s : Set X) : ℝ

def EuclideanSpace (K : Type*) (n : Type*) : Type
instance {K n : Type*} : CoeFun (EuclideanSpace K n) (fun _ => n → K)
instance {K n : Type*} [RCLike K] [Fintype n] : NormedAddCommGroup (EuclideanSpace K n)
instance {K n : Type*} [RCLike K] [Fintype n] : InnerProductSpace K (EuclideanSpace K n)

def ClosureOperator (α : Type*) : Type
instance : FunLike (ClosureOperator X) X X
def convexHull (K : Type*) {E : Type*} : ClosureOperator (Set E)
def Convex (K : Type*) {E : Type*} (s : Set E) : Prop
def ConvexOn (K : Type*) {E β : Type*} (s : Set E) (f : E → β) : Prop
def ConcaveOn (K : Type*) {E β : Type*} (s : Set E) (f : E → β) : Prop
def StrictConvexOn (K : Type*) {E β : Type*} (s : Set E) (f : E → β) : Prop
def StrictConcaveOn (K : Type*) {E β : Type*} (s : Set E) (f : E → β) : Prop
def segment (K : Type*) {E : Type*} (x y : E) : Set E
def midpoint (R : Type*) {P : Type*} (x y : P) : P
def Collinear (K : Type*) {P : Type*} (s : Set P) : Prop

class VSub (G : outParam Type*) (P : Type*) where
  vsub : P → P → G
