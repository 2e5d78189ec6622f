//! The splitting heuristic: gives the last two arguments of a function casts from one type.

use super::simplify::{Rewritten, Simplifier, Stage};
use crate::error::Result;
use crate::proof::{Pass, RewriteStep, Rule};
use crate::rewrite::{Bridge, RuleSet};
use crate::term::{Cast, Term, sym};

impl Simplifier<'_> {
    pub(super) fn split(&mut self, term: Term) -> Result<Option<Rewritten>> {
        let terms = &self.workspace.terms;
        let &[head, .., x, y] = terms.items(term) else { return Ok(None) };
        let last = terms.items(term).len() - 1;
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
            (Some(cast), None) => self.beside(cast, y).map(|cast| (last, cast)),
            (None, Some(cast)) => self.beside(cast, x).map(|cast| (last - 1, cast)),
            (None, None) => None,
        };
        Ok(found.map(|(index, (operand, trace))| {
            let term = self.workspace.terms.replace(term, &[index as u32], operand);
            (term, self.traces.under(index, trace))
        }))
    }

    /// A bare numeral beside a cast, as the cast of the same numeral. Lean 3 does this for `0` and
    /// `1`, and Lean 4 for all: in both, for the numerals that one lemma covers.
    fn beside(&mut self, cast: Cast, term: Term) -> Option<Rewritten> {
        let (_, ty) = self.workspace.terms.as_numeral(term)?;
        self.workspace.terms.same(ty, cast.to).then_some(())?;
        let (_, Bridge::Lemma(_)) = self.workspace.numeral_as_cast(cast.from, term)? else {
            return None;
        };
        self.numeral_as_cast(cast.from, term)
    }

    /// `term`, a cast, routed through the type `via`.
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
        // Lean's proof goes through the common normal form. Mostly one squash lemma says the same.
        if self.traces.are_wanted()
            && let Some(rule) = self.workspace.rule_between(RuleSet::Down, routed, term)
        {
            let step = RewriteStep::new(Pass::Move, Rule::Lemma(rule.lemma), true, term, routed);
            return Ok(Some(self.step(step)));
        }
        let back = self.traces.backward(right_trace);
        Ok(Some((routed, self.traces.then(left_trace, back))))
    }
}
