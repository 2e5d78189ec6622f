//! Shows that the cast of a numeral is that numeral: by one lemma, or bit by bit.

use num_bigint::BigUint;
use rustc_hash::FxHashMap;

use super::{RuleSet, Setting, Workspace};
use crate::error::{Result, refuse};
use crate::limits;
use crate::proof::{Pass, RewriteStep, Rule};
use crate::term::{Cast, Path, Term, sym};
use crate::theory::LemmaId;

/// The lemmas that push one cast through `bit0` and `bit1`, and squash it on `1`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bits {
    bit: [Option<LemmaId>; 2],
    one: Option<LemmaId>,
}

/// Longer numerals are too many to cache.
const CACHED_DIGITS: usize = 2;

#[derive(Default)]
pub(super) struct Numerals {
    /// By the skeleton of a cast.
    bits: FxHashMap<(Setting, Term), Bits>,
    /// By the cast of a short numeral.
    bridges: FxHashMap<(Setting, Term), Option<(Term, Bridge)>>,
}

impl Numerals {
    pub fn len(&self) -> usize {
        self.bits.len() + self.bridges.len()
    }
}

/// The reason why `↑(n : S)` is `(n : T)`. The engines take it as one step, however long `n` is.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Bridge {
    Lemma(LemmaId),
    Bits(Bits),
}

impl Workspace {
    /// The numeral that `term`, the cast of a numeral, equals by the move and squash lemmas.
    pub fn cast_as_numeral(&mut self, term: Term) -> Option<(Term, Bridge)> {
        let cast = self.terms.as_cast(term)?;
        let (digits, _) = self.terms.as_numeral(cast.operand)?;
        if self.terms.text(digits).len() > CACHED_DIGITS {
            return self.find_bridge(term, cast, digits);
        }
        if let Some(&known) = self.numerals.bridges.get(&(self.setting(), term)) {
            return known;
        }
        let found = self.find_bridge(term, cast, digits);
        self.numerals.bridges.insert((self.setting(), term), found);
        found
    }

    fn find_bridge(&mut self, term: Term, cast: Cast, digits: Term) -> Option<(Term, Bridge)> {
        let numeral = self.terms.list(&[sym::NUMERAL, digits, cast.to]);
        if let Some(rule) = self.rule_between(RuleSet::Down, term, numeral) {
            return Some((numeral, Bridge::Lemma(rule.lemma)));
        }
        if self.terms.is_zero_or_one(digits) {
            return None;
        }
        let bits = self.bit_lemmas(term, cast);
        let complete = bits.one.is_some()
            && (bits.bit.iter().all(Option::is_some)
                || low_bits(&self.terms.digits_value(digits)).all(|bit| bits.bit[bit].is_some()));
        complete.then_some((numeral, Bridge::Bits(bits)))
    }

    /// `↑(n : from)` for the numeral `(n : T)`, where that cast exists and is that numeral.
    pub fn numeral_as_cast(&mut self, from: Term, numeral: Term) -> Option<(Term, Bridge)> {
        let (digits, ty) = self.terms.as_numeral(numeral).filter(|&(_, ty)| ty != from)?;
        let inner = self.terms.list(&[sym::NUMERAL, digits, from]);
        let cast = self.terms.cast(from, ty, inner);
        let (_, bridge) = self.cast_as_numeral(cast)?;
        self.has_cast(from, ty).then_some((cast, bridge))
    }

    fn bit_lemmas(&mut self, term: Term, Cast { from, to, .. }: Cast) -> Bits {
        let key = (self.setting(), self.terms.skeleton(term));
        if let Some(&known) = self.numerals.bits.get(&key) {
            return known;
        }
        let lemma_for = |this: &mut Self, operand, target| {
            let cast = this.terms.cast(from, to, operand);
            this.rule_between(RuleSet::Down, cast, target).map(|rule| rule.lemma)
        };
        let half = self.opaque();
        let cast_half = self.terms.cast(from, to, half);
        let bit = [sym::BIT0, sym::BIT1].map(|bit| {
            let inner = self.terms.list(&[bit, from, half]);
            let outer = self.terms.list(&[bit, to, cast_half]);
            lemma_for(self, inner, outer)
        });
        let (inner, outer) = (self.terms.numeral("1", from), self.terms.numeral("1", to));
        let bits = Bits { bit, one: lemma_for(self, inner, outer) };
        self.numerals.bits.insert(key, bits);
        bits
    }

    /// A variable that no goal has: what holds of it holds of any term.
    pub fn opaque(&mut self) -> Term {
        self.terms.local("")
    }

    /// The steps from `term`, the cast of a numeral, to that numeral.
    pub fn bridge_steps(
        &mut self,
        term: Term,
        bridge: Bridge,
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
        let lemmas = match bridge {
            Bridge::Lemma(lemma) => return Ok(vec![step(Rule::Lemma(lemma), term, numeral)]),
            Bridge::Bits(lemmas) => lemmas,
        };
        let bits: Vec<usize> = low_bits(&terms.digits_value(digits)).collect();
        if bits.len() > limits::NESTING {
            refuse!(
                "a proof through bit0 and bit1 is limited to numerals of {} bits",
                limits::NESTING
            );
        }
        // From the innermost bit outward, so the steps come out last first.
        let (mut inner, mut outer) = (terms.numeral("1", from), terms.numeral("1", to));
        let mut cast = terms.cast(from, to, inner);
        let mut path = Path::from_elem(2, bits.len());
        let mut steps = Vec::with_capacity(bits.len() + 3);
        steps.extend(lemmas.one.map(|one| step(Rule::Lemma(one), cast, outer).under(&path)));
        for &bit in bits.iter().rev() {
            let head = [sym::BIT0, sym::BIT1][bit];
            let pushed = terms.list(&[head, to, cast]);
            (inner, outer) = (terms.list(&[head, from, inner]), terms.list(&[head, to, outer]));
            cast = terms.cast(from, to, inner);
            path.pop();
            steps
                .extend(lemmas.bit[bit].map(|id| step(Rule::Lemma(id), cast, pushed).under(&path)));
        }
        steps.push(step(Rule::Numeral, operand, inner).under(&[3]));
        steps.reverse();
        steps.push(step(Rule::Numeral, outer, numeral));
        Ok(steps)
    }
}

/// The bits of `value` below its leading 1, lowest first.
fn low_bits(value: &BigUint) -> impl Iterator<Item = usize> + '_ {
    (0..value.bits().saturating_sub(1)).map(|position| usize::from(value.bit(position)))
}
