//! Shows that the cast of a numeral is that numeral, as in `↑(5 : ℕ) = (5 : ℝ)`.
//!
//! Lean 4 has one lemma for all numerals from 2 on. Lean 3 spells `5` as `bit1 (bit0 1)`, and
//! pushes the cast through one bit at a time:
//!
//! ```text
//! ↑(bit1 (bit0 1)) = bit1 ↑(bit0 1) = bit1 (bit0 ↑1) = bit1 (bit0 1)
//! ```
//!
//! The engines take either way as a single step. It is spelled out only when a proof is written.

use num_bigint::BigUint;
use rustc_hash::FxHashMap;

use super::{CacheContext, RuleSet, Workspace};
use crate::error::{Result, refuse};
use crate::limits;
use crate::proof::{Pass, RewriteStep, Rule};
use crate::term::{Cast, Path, Term, sym};
use crate::theory::LemmaId;

/// The lemmas that push one cast through `bit0` and `bit1`, and squash it on `1`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct BitLemmas {
    /// The lemmas for `bit0` and for `bit1`.
    bit: [Option<LemmaId>; 2],
    one: Option<LemmaId>,
}

/// The most digits of a numeral whose cast is cached.
const CACHED_DIGITS: usize = 2;

/// The position of `a` in `(bit0 T a)`, and in `(↑ S T a)`.
const BIT_OPERAND: u32 = 2;
const CAST_OPERAND: u32 = 3;

/// The caches of this module.
#[derive(Default)]
pub(super) struct Numerals {
    /// By the skeleton of a cast.
    bits: FxHashMap<(CacheContext, Term), BitLemmas>,
    /// By the cast of a short numeral.
    proofs: FxHashMap<(CacheContext, Term), Option<(Term, NumeralProof)>>,
}

impl Numerals {
    pub fn len(&self) -> usize {
        self.bits.len() + self.proofs.len()
    }
}

/// Why `↑(n : S)` is `(n : T)`: by one lemma, or bit by bit.
#[derive(Clone, Copy, Debug)]
pub(crate) enum NumeralProof {
    Lemma(LemmaId),
    Bitwise(BitLemmas),
}

impl Workspace {
    /// Turns `↑(n : S)` into `(n : T)`, if `term` is such a cast and the lemmas show the two equal.
    pub fn cast_as_numeral(&mut self, term: Term) -> Option<(Term, NumeralProof)> {
        let cast = self.terms.as_cast(term)?;
        let (digits, _) = self.terms.as_numeral(cast.operand)?;
        if self.terms.text(digits).len() > CACHED_DIGITS {
            return self.find_numeral_proof(term, cast, digits);
        }
        if let Some(&known) = self.numerals.proofs.get(&(self.cache_context(), term)) {
            return known;
        }
        let found = self.find_numeral_proof(term, cast, digits);
        self.numerals.proofs.insert((self.cache_context(), term), found);
        found
    }

    fn find_numeral_proof(
        &mut self,
        term: Term,
        cast: Cast,
        digits: Term,
    ) -> Option<(Term, NumeralProof)> {
        let numeral = self.terms.list(&[sym::NUMERAL, digits, cast.to]);
        if let Some(rule) = self.rule_between(RuleSet::Down, term, numeral) {
            return Some((numeral, NumeralProof::Lemma(rule.lemma)));
        }
        if self.terms.is_zero_or_one(digits) {
            return None;
        }
        let bits = self.bit_lemmas(term, cast);
        let has_all_bits = bits.bit.iter().all(Option::is_some);
        let has_own_bits =
            || low_bits(&self.terms.digits_value(digits)).all(|bit| bits.bit[bit].is_some());
        let is_complete = bits.one.is_some() && (has_all_bits || has_own_bits());
        is_complete.then_some((numeral, NumeralProof::Bitwise(bits)))
    }

    /// Turns `(n : T)` into `↑(n : from)`, if that cast exists and the lemmas show the two equal.
    pub fn numeral_as_cast(&mut self, from: Term, numeral: Term) -> Option<(Term, NumeralProof)> {
        let (digits, ty) = self.terms.as_numeral(numeral).filter(|&(_, ty)| ty != from)?;
        let inner = self.terms.list(&[sym::NUMERAL, digits, from]);
        let cast = self.terms.cast(from, ty, inner);
        let (_, proof) = self.cast_as_numeral(cast)?;
        self.has_cast(from, ty).then_some((cast, proof))
    }

    /// Finds the lemmas for bits at the two types of the cast `term`.
    fn bit_lemmas(&mut self, term: Term, Cast { from, to, .. }: Cast) -> BitLemmas {
        let key = (self.cache_context(), self.terms.skeleton(term));
        if let Some(&known) = self.numerals.bits.get(&key) {
            return known;
        }
        let lemma_for = |this: &mut Self, operand, target| {
            let cast = this.terms.cast(from, to, operand);
            this.rule_between(RuleSet::Down, cast, target).map(|rule| rule.lemma)
        };
        let half = self.arbitrary();
        let cast_half = self.terms.cast(from, to, half);
        let bit = [sym::BIT0, sym::BIT1].map(|bit| {
            let inner = self.terms.list(&[bit, from, half]);
            let outer = self.terms.list(&[bit, to, cast_half]);
            lemma_for(self, inner, outer)
        });
        let inner = self.terms.numeral("1", from);
        let outer = self.terms.numeral("1", to);
        let bits = BitLemmas { bit, one: lemma_for(self, inner, outer) };
        self.numerals.bits.insert(key, bits);
        bits
    }

    /// A variable that no goal has. Whatever the lemmas show of it holds of every term.
    pub fn arbitrary(&mut self) -> Term {
        self.terms.local("")
    }

    /// Spells out `proof` as the steps from `term`, the cast of a numeral, to that numeral.
    pub fn numeral_steps(
        &mut self,
        term: Term,
        proof: NumeralProof,
        pass: Pass,
    ) -> Result<Vec<RewriteStep>> {
        let terms = &mut self.terms;
        let parts =
            terms.as_cast(term).and_then(|cast| Some((cast, terms.as_numeral(cast.operand)?)));
        let Some((Cast { from, to, operand }, (digits, _))) = parts else {
            refuse!("internal error: a numeral step without a numeral");
        };
        let numeral = terms.list(&[sym::NUMERAL, digits, to]);
        let step = |rule, before, after| RewriteStep::new(pass, rule, false, before, after);
        let lemmas = match proof {
            NumeralProof::Lemma(lemma) => return Ok(vec![step(Rule::Lemma(lemma), term, numeral)]),
            NumeralProof::Bitwise(lemmas) => lemmas,
        };
        let bits: Vec<usize> = low_bits(&terms.digits_value(digits)).collect();
        if bits.len() > limits::NESTING {
            refuse!(
                "a proof through bit0 and bit1 is limited to numerals of {} bits",
                limits::NESTING
            );
        }
        // The terms are built from the innermost bit outward, so the steps come out in reverse.
        // `inner` is the numeral so far in the source type, and `outer` in the target type.
        let mut inner = terms.numeral("1", from);
        let mut outer = terms.numeral("1", to);
        let mut cast = terms.cast(from, to, inner);
        let mut path = Path::from_elem(BIT_OPERAND, bits.len());
        let mut steps = Vec::with_capacity(bits.len() + 3);
        steps.extend(lemmas.one.map(|one| step(Rule::Lemma(one), cast, outer).under(&path)));
        for &bit in bits.iter().rev() {
            let head = [sym::BIT0, sym::BIT1][bit];
            let pushed = terms.list(&[head, to, cast]);
            inner = terms.list(&[head, from, inner]);
            outer = terms.list(&[head, to, outer]);
            cast = terms.cast(from, to, inner);
            path.pop();
            steps
                .extend(lemmas.bit[bit].map(|id| step(Rule::Lemma(id), cast, pushed).under(&path)));
        }
        steps.push(step(Rule::Numeral, operand, inner).under(&[CAST_OPERAND]));
        steps.reverse();
        steps.push(step(Rule::Numeral, outer, numeral));
        Ok(steps)
    }
}

/// The bits of `value` below its leading 1, lowest first.
fn low_bits(value: &BigUint) -> impl Iterator<Item = usize> + '_ {
    (0..value.bits().saturating_sub(1)).map(|position| usize::from(value.bit(position)))
}
