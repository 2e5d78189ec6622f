//! Arithmetic and relations.
//!
//! Lean gives a whole tree of operators one type, so it is enough that one leaf shows it:
//! `(↑m : ℤ) - ↑n < 5`. The root of the tree decides whether that is needed, and picks the leaf.

use super::evidence::Evidence;
use super::{Position, Printer, Typing};
use crate::lean::parse::notation::{self, Infix, NEGATION};
use crate::term::{Term, sym};

impl Printer<'_> {
    /// Writes `term` if it is arithmetic or a relation, and says whether it was.
    pub(super) fn operator(&mut self, term: Term, position: Position) -> bool {
        use sym::*;
        let items = self.terms.items(term);
        // A function that is a sum or a product, with its arguments: `(f * g) x`.
        if let [head @ (ADD | SUB | MUL | DIV), _, _, _, _, ..] = *items
            && let Some(infix) = notation::operator(self.terms.text(head))
        {
            let operands = [(2, Typing::Forced), (3, Typing::Forced)];
            self.applied(term, 4, Typing::Known, position, |this, at| {
                this.infix(infix, term, operands, at)
            });
            return true;
        }
        let (ty, roots, typing) = match *items {
            [EQ | NE | LT | LE | GT | GE, ty, _, _] => (ty, &items[2..], Typing::Free),
            [SMUL, _, ty, _, _] | [_, ty, ..] if self.is_branch(term) => {
                (ty, &[term][..], position.typing)
            }
            _ => return false,
        };
        if typing == Typing::Branch {
            self.operation(term, position);
            return true;
        }
        // This is the root of a tree.
        let shows = !self.plain && !self.terms.has_unknown(ty);
        let ascribed_leaf = Some(typing).filter(|&typing| typing != Typing::Known && shows);
        let ascribed_leaf = ascribed_leaf.and_then(|typing| {
            let (evidence, leaf) = self.best_leaf(roots);
            let needed = match typing {
                Typing::Later => evidence == Evidence::Waits,
                Typing::Free if evidence.defaults_to(ty) => false,
                _ => evidence != Evidence::Own,
            };
            needed.then_some((leaf, ty))
        });
        let outer = std::mem::replace(&mut self.ascribed_leaf, ascribed_leaf);
        self.operation(term, position);
        self.ascribed_leaf = outer;
        true
    }

    /// Writes one operator of a tree with its operands.
    fn operation(&mut self, term: Term, position: Position) {
        let items = self.terms.items(term);
        // An exponent or a scalar is outside the tree, and only `ℕ` is a safe default for it.
        let apart = |ty| if ty == sym::NAT { Typing::Free } else { Typing::Forced };
        let terms = self.terms;
        let has_unknown_type = |operation: Term| {
            let nth = if terms.head(operation) == sym::SMUL { 2 } else { 1 };
            terms.has_unknown(terms.items(operation)[nth])
        };
        // In a tree of unknown type, each leaf has to keep its own type. A subtree whose type is
        // known counts as a leaf there.
        let is_unknown = has_unknown_type(term);
        let branch = |index: usize| match items.get(index) {
            Some(&operand) if is_unknown && self.is_branch(operand) => {
                (index, if has_unknown_type(operand) { Typing::Branch } else { Typing::Alone })
            }
            _ if is_unknown && !self.is_like_state() => (index, Typing::Forced),
            _ => (index, Typing::Branch),
        };
        let operands = match items[0] {
            sym::POW => [branch(3), (4, apart(items[2]))],
            sym::SMUL => [(3, apart(items[1])), branch(4)],
            _ => [branch(2), branch(3)],
        };
        let name = self.terms.text(items[0]);
        match notation::operator(notation::bitwise(name).map_or(name, |it| it.symbol)) {
            Some(infix) => self.infix(infix, term, operands, position),
            None => self.parenthesized(position, NEGATION, NEGATION, |this, follow| {
                // Two minus signs together start a comment, and `-[` is a notation.
                let next = this.terms.head(items[2]);
                this.push(if next == sym::NEG || this.terms.text(next).starts_with("List.") {
                    "- "
                } else {
                    "-"
                });
                this.item(term, 2, Position { level: NEGATION, follow, typing: operands[0].1 });
            }),
        }
    }

    /// Writes two items of `term`, each with its typing, around an infix operator.
    fn infix(
        &mut self,
        infix: Infix,
        term: Term,
        operands: [(usize, Typing); 2],
        position: Position,
    ) {
        let [(left, left_typing), (right, typing)] = operands;
        self.parenthesized(position, infix.level, infix.right, |this, follow| {
            this.item(
                term,
                left,
                Position { level: infix.left, follow: infix.level, typing: left_typing },
            );
            this.out.extend([" ", infix.symbol, " "]);
            this.item(term, right, Position { level: infix.right, follow, typing });
        });
    }
}
