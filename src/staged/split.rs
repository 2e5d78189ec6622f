//! Lean's splitting heuristic, which rewrites the last two arguments of a function as casts from
//! the same type.
//!
//! No lemma rewrites `↑n < ↑z` in `ℝ`, for `n : ℕ` and `z : ℤ`. The heuristic splits `↑n` into
//! `↑(↑n : ℤ)`. Both sides are then casts from `ℤ`, and `Int.cast_lt` applies.

use super::simplify::{Rewritten, Simplifier, Stage};
use crate::error::Result;
use crate::proof::{Pass, RewriteStep, Rule};
use crate::rewrite::{NumeralProof, RuleSet};
use crate::term::{Cast, Term, sym};

impl Simplifier<'_> {
    /// Splits one of the last two arguments of `term`, if both are then casts from the same type.
    pub(super) fn split(&mut self, term: Term) -> Result<Option<Rewritten>> {
        let terms = &self.workspace.terms;
        let &[head, .., x, y] = terms.items(term) else { return Ok(None) };
        let last = terms.items(term).len() - 1;
        // A fixed argument, such as a type, cannot be rewritten.
        if head == sym::ARROW || terms.is_fixed(head, last - 1) || terms.is_fixed(head, last) {
            return Ok(None);
        }
        let found = match (terms.as_cast(x), terms.as_cast(y)) {
            (Some(a), Some(b)) => {
                let terms = &mut self.workspace.terms;
                if terms.same(a.from, b.from) || !terms.same(a.to, b.to) {
                    return Ok(None);
                }
                match self.route(x, a, b.from)? {
                    Some(routed) => Some((last - 1, routed)),
                    None => self.route(y, b, a.from)?.map(|routed| (last, routed)),
                }
            }
            (Some(cast), None) => self.numeral_beside(cast, y).map(|numeral| (last, numeral)),
            (None, Some(cast)) => self.numeral_beside(cast, x).map(|numeral| (last - 1, numeral)),
            (None, None) => None,
        };
        Ok(found.map(|(index, (operand, trace))| {
            let term = self.workspace.terms.replace(term, &[index as u32], operand);
            (term, self.traces.under(index, trace))
        }))
    }

    /// Writes the numeral `term`, which stands beside `cast`, as a cast from the same type.
    ///
    /// Lean 3 does this for `0` and `1`, and Lean 4 for all numerals. To agree with both, it is
    /// done exactly where one lemma of the rules, such as `Nat.cast_one`, says `↑1 = 1` for this numeral.
    fn numeral_beside(&mut self, cast: Cast, term: Term) -> Option<Rewritten> {
        let (_, ty) = self.workspace.terms.as_numeral(term)?;
        if !self.workspace.terms.same(ty, cast.to) {
            return None;
        }
        let (_, NumeralProof::Lemma(_)) = self.workspace.numeral_as_cast(cast.from, term)? else {
            return None;
        };
        self.numeral_as_cast(cast.from, term)
    }

    /// Writes `term`, which is `cast`, as two casts by way of the type `via`, if the lemmas show
    /// the two forms equal.
    fn route(&mut self, term: Term, cast: Cast, via: Term) -> Result<Option<Rewritten>> {
        if !self.workspace.has_cast(cast.from, via) {
            return Ok(None);
        }
        let inner = self.workspace.terms.cast(cast.from, via, cast.operand);
        let routed = self.workspace.terms.cast(via, cast.to, inner);
        let (left, left_trace) = self.simplify(Stage::Down, term)?;
        let (right, right_trace) = self.simplify(Stage::Down, routed)?;
        if !self.workspace.terms.same(left, right) {
            return Ok(None);
        }
        // Lean's proof goes through the common normal form. Usually one squash lemma, used from right
        // to left, says the same. Squash lemmas are in the set `Down`, and splits belong to pass 2.
        if self.traces.is_recording()
            && let Some(rule) = self.workspace.rule_between(RuleSet::Down, routed, term)
        {
            let is_reversed = true;
            let step =
                RewriteStep::new(Pass::Move, Rule::Lemma(rule.lemma), is_reversed, term, routed);
            return Ok(Some(self.step(step)));
        }
        let back = self.traces.backward(right_trace);
        Ok(Some((routed, self.traces.then(left_trace, back))))
    }
}
