//! Writes casts in the way that depends least on Lean's elaborator, for text that has to compile.
//!
//! `↑(n + 1)` needs the type ℝ to reach it in time. In `Polynomial.C ↑(n + 1) * p` it does not, and
//! Lean drops the arrow. `((n + 1 : ℕ) : ℝ)` needs nothing from its neighbours.

use super::evidence::Evidence;
use super::{Position, Printer, Typing};
use crate::term::{Kind, Term, sym};

impl Printer<'_> {
    /// Writes each cast as an ascription, unless the term is for a goal that Lean printed.
    pub fn with_ascribed_casts(mut self) -> Self {
        self.ascribes_casts = !self.is_like_state();
        self
    }

    /// Whether casts are written as ascriptions.
    pub fn ascribes_casts(&self) -> bool {
        self.ascribes_casts
    }

    /// Whether `term` has one type, whatever is expected of it. `f n` does, and `n + 1` does not.
    pub fn has_own_type(&self, term: Term) -> bool {
        let head = self.terms.head(term);
        match self.terms.kind(head) {
            Kind::Local | Kind::Var(_) => true,
            _ => self.layout(head).is_some_and(|layout| layout.result == 0),
        }
    }

    /// Whether the printed `term` tells its type, as `(n : ℝ) + 1` does.
    pub fn shows_type(&self, term: Term) -> bool {
        self.evidence(term) == Evidence::Own
    }

    /// Whether `term` may stand before a dot. Lean expects no type there, so `(2 * x).sqrt` has to
    /// find its own.
    pub(super) fn may_be_receiver(&self, term: Term) -> bool {
        !self.ascribes_casts || self.has_own_type(term)
    }

    /// Whether `term` is a cast that is written as an ascription. Between equal types, none can be.
    pub(super) fn is_ascribed_cast(&self, term: Term) -> bool {
        let cast = self.terms.as_cast(term).filter(|_| self.ascribes_casts);
        cast.is_some_and(|it| {
            it.from != it.to && !self.terms.has_unknown(it.from) && !self.terms.has_unknown(it.to)
        })
    }

    /// Writes a cast as `(x : T)`, or as `((e : S) : T)` if the expected type could reach into `e`.
    pub(super) fn ascribed_cast(&mut self, term: Term, position: Position) {
        let &[sym::CAST, from, to, operand] = self.terms.items(term) else { return };
        let forced = Position { typing: Typing::Forced, ..position };
        self.ascribed(forced, to, |this, inside| {
            if this.has_own_type(operand) || this.is_ascribed_cast(operand) {
                this.item(term, 3, inside);
            } else {
                this.ascribed(forced, from, |this, inside| this.item(term, 3, inside));
            }
        });
    }
}
