//! Why two terms were merged. `egg` remembers only the name of the rewrite, and a proof needs more.

use smallvec::SmallVec;

use crate::rewrite::{DirectedLemma, NumeralProof};
use crate::theory::LemmaId;
use crate::theory::pattern::Binding;

/// Why a term equals the term that it was rewritten to.
#[derive(Clone, Debug)]
pub(super) enum UnionReason {
    Lemma(Box<LemmaUse>),
    /// This squash lemma, from right to left.
    Split(LemmaId),
    /// The first term is the cast of a numeral, and the second is that numeral.
    CastOfNumeral(NumeralProof),
    /// The first term spells a numeral in bits, and the second in digits.
    Digits,
    Beta,
    /// The terms differ only in the names of bound variables.
    Alpha,
}

/// One application of a lemma.
#[derive(Clone, Debug)]
pub(super) struct LemmaUse {
    pub rule: DirectedLemma,
    pub binding: Binding,
    pub evidence: Evidence,
}

/// How each condition of a lemma was met, in order.
pub(super) type Evidence = SmallVec<[MetBy; 2]>;

/// How one condition was met.
#[derive(Clone, Copy, Debug)]
pub(super) enum MetBy {
    Evaluation,
    /// The hypothesis at this position, which equals the condition or shares its class.
    Hypothesis(usize),
    Oracle,
}
