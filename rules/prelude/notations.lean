/-!
  The notations of Lean and Mathlib that are read and printed, one on each line.

  Write full names, and no notation on the right of `=>`. A notation that stands for `sorry` has a
  known shape and no known meaning: it is an opaque term, until a project declares it.
  One with `(prettyPrint := false)` is only read. A scoped one is read everywhere, and printed only
  where it is open. The operators of arithmetic and the binders of logic are in the parser itself.
-/

-- Logic
notation:max "¬" p:40 => Not p
infixr:35 " ∧ " => And
infixr:30 " ∨ " => Or
infix:20 " ↔ " => Iff
notation:max (prettyPrint := false) "!" b:40 => Bool.not b
infixl:35 " && " => Bool.and
infixl:30 " || " => Bool.or

-- Types
notation "ℕ+" => PNat
notation "ℕ∞" => ENat
notation "ℚ≥0" => NNRat
scoped[NNReal] notation "ℝ≥0" => NNReal
scoped[ENNReal] notation "ℝ≥0∞" => ENNReal
infixr:35 " × " => Prod
infixr:30 " ⊕ " => Sum
notation3 "Σ " (...) ", " r:(scoped f => Sigma f) => r
postfix:max "ˣ" => Units
scoped[Polynomial] postfix:max (prettyPrint := false) "[X]" => Polynomial
infixl:25 " ≃ " => Equiv
infixr:25 " →+ " => AddMonoidHom
infixr:25 " →* " => MonoidHom
infixr:25 " →*₀ " => MonoidWithZeroHom
infixr:25 " →+* " => RingHom
infixl:25 " ≃o " => OrderIso
notation:35 G:35 " ⧸ " H:36 => HasQuotient.Quotient G H

-- Numbers
infix:50 " ∣ " => Dvd.dvd
postfix:max "⁻¹" => Inv.inv
postfix:max "⁺" => PosPart.posPart
postfix:max "⁻" => NegPart.negPart
infixl:75 " <<< " => HShiftLeft.hShiftLeft
infixl:75 " >>> " => HShiftRight.hShiftRight
infixl:68 (prettyPrint := false) " ⊔ " => Max.max
infixl:69 (prettyPrint := false) " ⊓ " => Min.min
scoped[Rat] infixl:70 " /. " => Rat.divInt
scoped[Nat] postfix:max (prettyPrint := false) "!" => Nat.factorial
scoped[Nat] postfix:max "‼" => Nat.doubleFactorial
notation:50 a:51 " ≡ " b " [MOD " n "]" => Nat.ModEq n a b
notation:50 a:51 " ≡ " b " [ZMOD " n "]" => Int.ModEq n a b
notation:50 a:51 " ≡ " b " [PMOD " n "]" => AddCommGroup.ModEq n a b
notation "|" a "|" => abs a
notation "⌊" a "⌋" => Int.floor a
notation "⌊" a "⌋₊" => Nat.floor a
notation "⌈" a "⌉" => Int.ceil a
notation "⌈" a "⌉₊" => Nat.ceil a
prefix:max "√" => Real.sqrt
notation (prettyPrint := false) "ofNat(" n ")" => OfNat.ofNat n
notation "⊤" => Top.top
notation "⊥" => Bot.bot
scoped[ENNReal] notation "∞" => (Top.top : ENNReal)
scoped[Real] notation (prettyPrint := false) "π" => Real.pi
scoped[Real] notation (prettyPrint := false) "rexp" => Real.exp
scoped[Complex] notation (prettyPrint := false) "cexp" => Complex.exp
scoped[ComplexConjugate] notation "conj" => starRingEnd _

-- Collections and functions
notation:50 a:51 " ∈ " s:51 => Membership.mem s a
notation:50 a:51 " ∉ " s:51 => Not (Membership.mem s a)
infix:50 " ⊆ " => HasSubset.Subset
infix:50 " ⊂ " => HasSSubset.SSubset
infix:50 " ⊇ " => Superset
infix:50 " ⊃ " => SSuperset
infixl:65 " ∪ " => Union.union
infixl:70 " ∩ " => Inter.inter
infix:70 " \\ " => SDiff.sdiff
scoped[symmDiff] infixl:100 " ∆ " => symmDiff
postfix:max "ᶜ" => Compl.compl
notation "⟦" a "⟧" => Quotient.mk _ a
notation "∅" => EmptyCollection.emptyCollection
infixr:82 " ×ˢ " => SProd.sprod
infixr:80 " '' " => Set.image
infixr:80 " ⁻¹' " => Set.preimage
prefix:max (prettyPrint := false) "⋃₀ " => Set.sUnion
prefix:max (prettyPrint := false) "⋂₀ " => Set.sInter
scoped[Finset] prefix:max (prettyPrint := false) "#" => Finset.card
infixr:67 " :: " => List.cons
infixl:65 (prettyPrint := false) " ++ " => List.append
infixr:90 " ∘ " => Function.comp
notation:max (prettyPrint := false) f:max "^[" n "]" => Nat.iterate f n
infixl:65 " -ᵥ " => VSub.vsub
infixl:72 " ⬝ᵥ " => dotProduct
scoped[Matrix] postfix:max "ᵀ" => Matrix.transpose
notation3 "⨆ " (...) ", " r:60:(scoped f => iSup f) => r
notation3 "⨅ " (...) ", " r:60:(scoped f => iInf f) => r
notation3 "⋃ " (...) ", " r:60:(scoped f => Set.iUnion f) => r
notation3 "⋂ " (...) ", " r:60:(scoped f => Set.iInter f) => r

-- Analysis
notation "‖" x "‖" => norm x
notation "‖" x "‖₊" => nnnorm x
notation "‖" x "‖ₑ" => ENorm.enorm x
scoped[InnerProductSpace] notation:max (prettyPrint := false) "⟪" x ", " y "⟫_" K:max => Inner.inner K x y
scoped[Topology] notation (prettyPrint := false) "𝓝" => nhds
scoped[Topology] notation (prettyPrint := false) "𝓝[" s "] " x:100 => nhdsWithin x s
scoped[Topology] notation "𝓝[≠] " x:100 => nhdsWithin x (Compl.compl (Singleton.singleton x))
scoped[Topology] notation "𝓝[>] " x:100 => nhdsWithin x (Set.Ioi x)
scoped[Topology] notation "𝓝[<] " x:100 => nhdsWithin x (Set.Iio x)
scoped[Topology] notation "𝓝[≥] " x:100 => nhdsWithin x (Set.Ici x)
scoped[Topology] notation "𝓝[≤] " x:100 => nhdsWithin x (Set.Iic x)
notation3 "∑' " (...) ", " r:67:(scoped f => tsum f) => r
notation3 "∏' " (...) ", " r:67:(scoped f => tprod f) => r
notation3 (prettyPrint := false) "∀ᶠ " (...) " in " l ", " r:(scoped p => Filter.Eventually p l) => r
notation3 (prettyPrint := false) "∃ᶠ " (...) " in " l ", " r:(scoped p => Filter.Frequently p l) => r
notation3 (prettyPrint := false) "∫ " (...) " in " a ".." b ", " r:60:(scoped f => intervalIntegral f a b MeasureTheory.volume) => r
notation3 (prettyPrint := false) "∫ " (...) " in " a ".." b ", " r:60:(scoped f => f) " ∂" μ:70 => intervalIntegral r a b μ
notation3 "∫ " (...) ", " r:60:(scoped f => MeasureTheory.integral MeasureTheory.volume f) => r
notation3 "∫ " (...) ", " r:60:(scoped f => f) " ∂" μ:70 => MeasureTheory.integral μ r
notation3 "∫ " (...) " in " s ", " r:60:(scoped f => MeasureTheory.integral (MeasureTheory.Measure.restrict MeasureTheory.volume s) f) => r
notation3 "∫ " (...) " in " s ", " r:60:(scoped f => f) " ∂" μ:70 => MeasureTheory.integral (MeasureTheory.Measure.restrict μ s) r
notation3 "⨍ " (...) ", " r:60:(scoped f => MeasureTheory.average MeasureTheory.volume f) => r
notation3 "⨍ " (...) ", " r:60:(scoped f => f) " ∂" μ:70 => MeasureTheory.average μ r
notation3 "⨍ " (...) " in " s ", " r:60:(scoped f => MeasureTheory.average (MeasureTheory.Measure.restrict MeasureTheory.volume s) f) => r
notation3 "⨍ " (...) " in " s ", " r:60:(scoped f => f) " ∂" μ:70 => MeasureTheory.average (MeasureTheory.Measure.restrict μ s) r

-- Notations that are frequent enough for their precedences to be worth knowing
infixl:2 " on " => sorry
infixr:10 " ⟶ " => sorry
infixr:10 " ≅ " => sorry
infixr:10 " ≌ " => sorry
infixr:26 " ⥤ " => sorry
infix:50 " == " => sorry
infix:50 " != " => sorry
infix:50 " ≈ " => sorry
infix:50 " ≍ " => sorry
infix:50 " ~ " => sorry
infix:50 " ⋖ " => sorry
infix:50 " ⩿ " => sorry
infix:50 " ≪ " => sorry
infix:50 " <+ " => sorry
infix:50 " <+: " => sorry
infix:50 " <:+ " => sorry
infix:50 " <:+: " => sorry
infix:50 " <+~ " => sorry
infixr:60 " ⇨ " => sorry
infixr:65 " +ᵥ " => sorry
infixr:67 " ::ₘ " => sorry
infixr:73 " *ᵥ " => sorry
infixl:73 " ᵥ* " => sorry
infixr:80 " ≫ " => sorry
infixr:80 " ⋙ " => sorry
infixr:80 " ≪≫ " => sorry
infixr:80 " ∘L " => sorry
infixr:80 " ∘ₗ " => sorry
notation "⟪" x ", " y "⟫" => sorry
notation3 "∑ᶠ " (...) ", " r:67:(scoped f => sorry) => r
notation3 "∏ᶠ " (...) ", " r:67:(scoped f => sorry) => r
notation3 "Σ' " (...) ", " r:(scoped f => sorry) => r
notation3 "Π₀ " (...) ", " r:(scoped f => sorry) => r
notation3 "⨁ " (...) ", " r:(scoped f => sorry) => r
notation3 "∀ᵐ " (...) ", " r:(scoped p => sorry) => r
notation3 "∀ᵐ " (...) " ∂" μ ", " r:(scoped p => sorry) => r
notation3 "∃ᵐ " (...) " ∂" μ ", " r:(scoped p => sorry) => r
notation3 "∮ " (...) " in " c ", " r:60:(scoped f => sorry) => r
notation3 "∫⁻ " (...) ", " r:60:(scoped f => sorry) => r
notation3 "∫⁻ " (...) ", " r:60:(scoped f => f) " ∂" μ:70 => sorry
notation3 "∫⁻ " (...) " in " s ", " r:60:(scoped f => sorry) => r
notation3 "∫⁻ " (...) " in " s ", " r:60:(scoped f => f) " ∂" μ:70 => sorry
notation3 "⨍⁻ " (...) ", " r:60:(scoped f => f) " ∂" μ:70 => sorry
notation3 "⨍⁻ " (...) " in " s ", " r:60:(scoped f => f) " ∂" μ:70 => sorry
infixl:70 " ⌊/⌋ " => sorry
infixl:70 " ⌈/⌉ " => sorry
scoped[FinsetFamily] infixl:74 " \\\\ " => sorry
scoped[RightActions] notation3:74 r:75 " •> " m:74 => sorry
scoped[RightActions] notation3:73 m:73 " <• " r:74 => sorry
