/-! Signatures of real and complex functions, norms and limits. -/

variable {α β : Type*}

def norm [Norm α] (x : α) : ℝ
def nnnorm [NNNorm α] (x : α) : ℝ≥0
def dist [Dist α] (x y : α) : ℝ
alias Norm.norm := norm
alias NNNorm.nnnorm := nnnorm
alias Dist.dist := dist
def ENorm.enorm [ENorm α] (x : α) : ℝ≥0∞
export ENorm (enorm)
def starRingEnd (R : Type*) [CommSemiring R] : R →+* R
def Metric.ball (x : α) (r : ℝ) : Set α
def Metric.closedBall (x : α) (r : ℝ) : Set α
def Metric.sphere (x : α) (r : ℝ) : Set α

namespace Real
protected def pi : ℝ
def sqrt (x : ℝ) : ℝ
def exp (x : ℝ) : ℝ
def log (x : ℝ) : ℝ
def sin (x : ℝ) : ℝ
def cos (x : ℝ) : ℝ
def tan (x : ℝ) : ℝ
def cot (x : ℝ) : ℝ
def arcsin (x : ℝ) : ℝ
def arccos (x : ℝ) : ℝ
def arctan (x : ℝ) : ℝ
def sinh (x : ℝ) : ℝ
def cosh (x : ℝ) : ℝ
def tanh (x : ℝ) : ℝ
def sign (x : ℝ) : ℝ
def Gamma (x : ℝ) : ℝ
def rpow (x y : ℝ) : ℝ
def logb (b x : ℝ) : ℝ
def toNNReal (x : ℝ) : ℝ≥0
def nnabs : ℝ →*₀ ℝ≥0
end Real

structure Complex where
  re : ℝ
  im : ℝ

namespace Complex
def I : ℂ
def normSq : ℂ →*₀ ℝ
def arg (z : ℂ) : ℝ
protected def abs (z : ℂ) : ℝ
def exp (z : ℂ) : ℂ
def log (z : ℂ) : ℂ
def sin (z : ℂ) : ℂ
def cos (z : ℂ) : ℂ
def tan (z : ℂ) : ℂ
def cot (z : ℂ) : ℂ
def arctan (z : ℂ) : ℂ
def sinh (z : ℂ) : ℂ
def cosh (z : ℂ) : ℂ
def tanh (z : ℂ) : ℂ
def Gamma (z : ℂ) : ℂ
end Complex

def NNReal.sqrt : ℝ≥0 ≃o ℝ≥0
protected def ENNReal.ofReal (x : ℝ) : ℝ≥0∞
protected def ENNReal.toReal (x : ℝ≥0∞) : ℝ
protected def ENNReal.toNNReal (x : ℝ≥0∞) : ℝ≥0
def EReal.toReal (x : EReal) : ℝ
def EReal.toENNReal (x : EReal) : ℝ≥0∞

def nhds (x : α) : Filter α
def nhdsWithin (x : α) (s : Set α) : Filter α
def Filter.atTop : Filter α
def Filter.atBot : Filter α
def Filter.cofinite : Filter α
def Filter.Tendsto (f : α → β) (l : Filter α) (m : Filter β) : Prop
protected def Filter.Eventually (p : α → Prop) (l : Filter α) : Prop
protected def Filter.Frequently (p : α → Prop) (l : Filter α) : Prop
def Filter.limsup (u : β → α) (l : Filter β) : α
def Filter.liminf (u : β → α) (l : Filter β) : α
def intervalIntegral (f : ℝ → α) (a b : ℝ) (μ : MeasureTheory.Measure ℝ) : α
def tsum (f : β → α) : α
def tprod (f : β → α) : α
def Summable (f : β → α) : Prop
def Multipliable (f : β → α) : Prop
def HasSum (f : β → α) (a : α) : Prop
def CauchySeq (u : β → α) : Prop
def Continuous (f : α → β) : Prop
def ContinuousAt (f : α → β) (x : α) : Prop
def ContinuousOn (f : α → β) (s : Set α) : Prop
def Differentiable (K : Type*) (f : α → β) : Prop
def DifferentiableAt (K : Type*) (f : α → β) (x : α) : Prop
def DifferentiableOn (K : Type*) (f : α → β) (s : Set α) : Prop
def HasDerivAt (f : α → β) (d : β) (x : α) : Prop
def deriv (f : α → β) (x : α) : β
def derivWithin (f : α → β) (s : Set α) (x : α) : β
def iteratedDeriv (n : ℕ) (f : α → β) (x : α) : β
def iteratedDerivWithin (n : ℕ) (f : α → β) (s : Set α) (x : α) : β
def ContDiff (K : Type*) {E F : Type*} (n : WithTop ℕ∞) (f : E → F) : Prop
def ContDiffAt (K : Type*) {E F : Type*} (n : WithTop ℕ∞) (f : E → F) (x : E) : Prop
def ContDiffOn (K : Type*) {E F : Type*} (n : WithTop ℕ∞) (f : E → F) (s : Set E) : Prop
def Measurable (f : α → β) : Prop
def MeasurableSet (s : Set α) : Prop
def IntervalIntegrable (f : ℝ → α) (μ : MeasureTheory.Measure ℝ) (a b : ℝ) : Prop

namespace MeasureTheory
class IsProbabilityMeasure {α : Type*} (μ : Measure α) : Prop
def volume : Measure α
def Measure.restrict (μ : Measure α) (s : Set α) : Measure α
def integral (μ : Measure α) (f : α → β) : β
def average (μ : Measure α) (f : α → β) : β
end MeasureTheory

def Inner.inner (𝕜 : Type*) {E : Type*} (x y : E) : 𝕜
