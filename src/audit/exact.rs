//! States that a site's relation says the same with exact arithmetic as with truncation.

use super::parent::Parent;
use super::site::Site;
use crate::term::sym::*;
use crate::term::{Term, Terms};

/// `relation ↔ exact`, where `exact` has the site's tree of arithmetic in `ℤ` for a subtraction, or
/// in `ℚ` for a division. `None` unless that tree is a side of a relation, or is cast within one.
pub(super) fn agreement(site: &mut Site) -> Option<Term> {
    let (operator, atom) = (site.terms().head(site.term), site.atom().to_vec());
    let mut lift = Lift { terms: &mut site.workspace.terms, operator };
    let to = if operator == SUB { INT } else { RAT };
    let top = atom.iter().position(|&parent| !lift.passes(parent))?;
    let exact = match *lift.terms.owned_items(atom[top].term) {
        [head @ (EQ | NE | LT | LE | GT | GE | DVD), from, a, b] if head != DVD || to == INT => {
            let items = [head, to, lift.tree(a, from, to), lift.tree(b, from, to)];
            lift.terms.list(&items)
        }
        [CAST, from, own, a] if own == to || matches!(own, RAT | REAL) => lift.tree(a, from, own),
        _ => return None,
    };
    let (terms, relation) = (lift.terms, atom.last()?.term);
    let path: Vec<u32> = atom[top + 1..].iter().rev().map(|it| it.index as u32).collect();
    let exact = terms.replace(relation, &path, exact);
    (terms.evident_type(relation) == Some(PROP)).then(|| terms.list(&[IFF, relation, exact]))
}

/// Moves the operations above each `operator` to a larger type.
struct Lift<'a> {
    terms: &'a mut Terms,
    operator: Term,
}

impl Lift<'_> {
    /// Whether `parent` has a counterpart in the larger type, with the same operand there.
    fn passes(&self, Parent { term, index }: Parent) -> bool {
        match (self.terms.items(term), index) {
            ([ADD | SUB | MUL | NEG, ..], 2 | 3) | ([POW, _, NAT, _, _], 3) => true,
            ([DIV, ..], 2 | 3) | ([CAST, NAT, INT, _], 3) => self.operator == DIV,
            _ => false,
        }
    }

    fn has_operator(&self, term: Term) -> bool {
        let mut items = self.terms.items(term).iter().enumerate();
        self.terms.head(term) == self.operator
            || items
                .any(|(index, &it)| self.passes(Parent { term, index }) && self.has_operator(it))
    }

    fn tree(&mut self, term: Term, from: Term, to: Term) -> Term {
        if !self.has_operator(term) {
            return self.terms.cast(from, to, term);
        }
        let items = match *self.terms.owned_items(term) {
            [CAST, inner, _, a] => return self.tree(a, inner, to),
            [NEG, _, a] => vec![NEG, to, self.tree(a, from, to)],
            [POW, _, _, a, n] => vec![POW, to, NAT, self.tree(a, from, to), n],
            [head, _, a, b] => vec![head, to, self.tree(a, from, to), self.tree(b, from, to)],
            _ => return self.terms.cast(from, to, term),
        };
        self.terms.list(&items)
    }
}
