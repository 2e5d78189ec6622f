//! What a term's structure tells without a theory: its casts, and often its type.

use super::{Expr, Term, Terms, sym};

/// `(↑ from to operand)`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cast {
    pub from: Term,
    pub to: Term,
    pub operand: Term,
}

impl Terms {
    pub fn cast(&mut self, from: Term, to: Term, operand: Term) -> Term {
        self.list(&[sym::CAST, from, to, operand])
    }

    pub fn as_cast(&self, term: Term) -> Option<Cast> {
        match *self.items(term) {
            [sym::CAST, from, to, operand] => Some(Cast { from, to, operand }),
            _ => None,
        }
    }

    /// Whether the root is an applied `↑`, `⇑` or `↥`, with further arguments or without.
    pub fn counts_as_cast(&self, term: Term) -> bool {
        matches!(
            self.items(term),
            [sym::CAST, _, _, _, ..] | [sym::CAST_FN | sym::CAST_SORT, _, _, ..]
        )
    }

    /// The number of casts outside fixed arguments.
    pub fn casts(&self, term: Term) -> usize {
        let inner: usize = self.operands(term).map(|(_, operand)| self.casts(operand)).sum();
        inner + usize::from(self.counts_as_cast(term))
    }

    /// The number of casts stacked at the root.
    pub fn head_casts(&self, mut term: Term) -> usize {
        let mut count = 0;
        while let Expr::Cast { operand, .. }
        | Expr::CastToFunction { operand, .. }
        | Expr::CastToSort { operand, .. } = self.view(term)
        {
            count += 1;
            term = operand;
        }
        count
    }

    /// The type of a cast, a numeral, or one of the format's operations with all its arguments.
    pub fn evident_type(&self, term: Term) -> Option<Term> {
        match self.view(term) {
            Expr::Numeral { ty, .. }
            | Expr::Cast { to: ty, .. }
            | Expr::Ascription { ty, .. }
            | Expr::Unary { ty, .. }
            | Expr::Binary { ty, .. }
            | Expr::Pow { ty, .. }
            | Expr::SMul { ty, .. }
            | Expr::Ite { ty, .. }
            | Expr::Big { ty, .. } => Some(ty),
            Expr::Relation { .. }
            | Expr::Not(_)
            | Expr::And(..)
            | Expr::Or(..)
            | Expr::Iff(..)
            | Expr::Exists { .. } => Some(sym::PROP),
            _ => None,
        }
    }

    /// The type that item `index` of `term` must have, if `term` is an operation of the format.
    pub fn operand_type(&self, term: Term, index: usize) -> Option<Term> {
        use sym::*;
        let items = self.items(term);
        match (*items.first()?, index) {
            (
                ADD | SUB | MUL | DIV | MOD | MAX | MIN | EQ | NE | LT | LE | GT | GE | DVD,
                2 | 3,
            )
            | (NEG | INV | ABS | BIT0 | BIT1, 2)
            | (CAST | POW | SMUL | ITE, 3)
            | (ITE, 4) => items.get(1).copied(),
            (POW | SMUL, 4) => items.get(2).copied(),
            (AND | OR | IFF, 1 | 2) | (NOT, 1) | (ITE, 2) => Some(PROP),
            _ => None,
        }
    }
}

/// The number of arguments, types included, that one of the format's operations takes.
pub(crate) fn arity(head: Term) -> Option<usize> {
    use sym::*;
    match head {
        NOT => Some(1),
        NUMERAL | NEG | INV | ABS | BIT0 | BIT1 | AND | OR | IFF | ARROW | EXISTS => Some(2),
        ADD | SUB | MUL | DIV | MOD | MAX | MIN | EQ | NE | LT | LE | GT | GE | DVD => Some(3),
        CAST | LAMBDA | FORALL => Some(3),
        POW | SMUL | ITE | SUM | PRODUCT => Some(4),
        _ => None,
    }
}
