//! Arithmetic and relations, where one leaf of a tree shows the type of all.

use super::evidence::Evidence;
use super::{Place, Printer, Typing};
use crate::lean::parse::notation::{self, Infix, NEGATION};
use crate::term::{Term, sym};

impl Printer<'_> {
    /// Writes `term` if it is arithmetic or a relation, and says whether it was.
    pub(super) fn operator(&mut self, term: Term, place: Place) -> bool {
        use sym::*;
        let items = self.terms.items(term);
        // A function that is a sum or a product, with its arguments: `(f * g) x`.
        if let [head @ (ADD | SUB | MUL | DIV), _, _, _, _, ..] = *items
            && let Some(infix) = notation::operator(self.terms.text(head))
        {
            let operands = [(2, Typing::Forced), (3, Typing::Forced)];
            self.applied(term, 4, Typing::Known, place, |this, at| {
                this.infix(infix, term, operands, at)
            });
            return true;
        }
        let (ty, roots, typing) = match *items {
            [EQ | NE | LT | LE | GT | GE, ty, _, _] => (ty, &items[2..], Typing::Free),
            [SMUL, _, ty, _, _] | [_, ty, ..] if self.is_branch(term) => {
                (ty, &[term][..], place.typing)
            }
            _ => return false,
        };
        if typing == Typing::Branch {
            self.operation(term, place);
            return true;
        }
        let shows = !self.plain && !self.terms.has_unknown(ty);
        let anchor = Some(typing).filter(|&typing| typing != Typing::Known && shows);
        let anchor = anchor.and_then(|typing| {
            let (evidence, leaf) = self.best_leaf(roots);
            let needed = match typing {
                Typing::Later => evidence == Evidence::Waits,
                Typing::Free if evidence.defaults_to(ty) => false,
                _ => evidence != Evidence::Own,
            };
            needed.then_some((leaf, ty))
        });
        let outer = std::mem::replace(&mut self.anchor, anchor);
        self.operation(term, place);
        self.anchor = outer;
        true
    }

    fn operation(&mut self, term: Term, place: Place) {
        let items = self.terms.items(term);
        // An exponent or a scalar is on its own, and only `ℕ` is a safe default for it.
        let apart = |ty| if ty == sym::NAT { Typing::Free } else { Typing::Forced };
        // In a tree of unknown type, each leaf has to hold on to its own.
        let is_vague = self.terms.has_unknown(items[if items[0] == sym::SMUL { 2 } else { 1 }]);
        let branch = |index: usize| match items.get(index) {
            Some(&operand) if is_vague && self.is_branch(operand) => {
                let is_leaf = !self.terms.has_unknown(
                    self.terms.items(operand)
                        [1 + usize::from(self.terms.head(operand) == sym::SMUL)],
                );
                (index, if is_leaf { Typing::Alone } else { Typing::Branch })
            }
            _ if is_vague && !self.is_like_state() => (index, Typing::Forced),
            _ => (index, Typing::Branch),
        };
        let operands = match items[0] {
            sym::POW => [branch(3), (4, apart(items[2]))],
            sym::SMUL => [(3, apart(items[1])), branch(4)],
            _ => [branch(2), branch(3)],
        };
        let name = self.terms.text(items[0]);
        match notation::operator(notation::bitwise(name).map_or(name, |it| it.symbol)) {
            Some(infix) => self.infix(infix, term, operands, place),
            None => self.form(place, NEGATION, NEGATION, |this, follow| {
                // Two minus signs together start a comment, and `-[` is a notation.
                let next = this.terms.head(items[2]);
                this.push(if next == sym::NEG || this.terms.text(next).starts_with("List.") {
                    "- "
                } else {
                    "-"
                });
                this.item(term, 2, Place { level: NEGATION, follow, typing: operands[0].1 });
            }),
        }
    }

    fn infix(&mut self, infix: Infix, term: Term, operands: [(usize, Typing); 2], place: Place) {
        let [(left, left_typing), (right, typing)] = operands;
        self.form(place, infix.level, infix.right, |this, follow| {
            this.item(
                term,
                left,
                Place { level: infix.left, follow: infix.level, typing: left_typing },
            );
            this.out.extend([" ", infix.symbol, " "]);
            this.item(term, right, Place { level: infix.right, follow, typing });
        });
    }
}
