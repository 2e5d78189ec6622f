//! Numerals of any size. `(# 5 ℤ)` spells a numeral in digits. Lean 3 spells the same numeral in
//! bits, as `bit1 (bit0 1)`, where `bit0 n` is `2 * n` and `bit1 n` is `2 * n + 1`.

use num_bigint::BigUint;

use super::{Expr, Kind, Term, Terms, UnaryOp, sym};

impl Terms {
    /// `(# digits ty)`. The digits are decimal, and may have leading zeros.
    pub fn numeral(&mut self, digits: &str, ty: Term) -> Term {
        let digits = match digits.trim_start_matches('0') {
            "" => "0",
            digits => digits,
        };
        let digits = self.atom(Kind::Digits, digits);
        self.list(&[sym::NUMERAL, digits, ty])
    }

    /// The digits and the type of `(# digits ty)`.
    pub fn as_numeral(&self, term: Term) -> Option<(Term, Term)> {
        match *self.items(term) {
            [sym::NUMERAL, digits, ty] if self.kind(digits) == Kind::Digits => Some((digits, ty)),
            _ => None,
        }
    }

    pub fn digits_value(&self, digits: Term) -> BigUint {
        BigUint::parse_bytes(self.text(digits).as_bytes(), 10).unwrap_or_default()
    }

    pub fn is_zero_or_one(&self, digits: Term) -> bool {
        matches!(self.text(digits), "0" | "1")
    }

    /// The value and type of a numeral in any spelling.
    pub fn spelled_value(&self, mut term: Term) -> Option<(BigUint, Term)> {
        let mut bits = Vec::new();
        while let Expr::Unary { op: op @ (UnaryOp::Bit0 | UnaryOp::Bit1), ty, operand } =
            self.view(term)
        {
            bits.push((op == UnaryOp::Bit1, ty));
            term = operand;
        }
        let (digits, ty) = self.as_numeral(term)?;
        let mut value = self.digits_value(digits) << bits.len();
        for (position, &(odd, bit_ty)) in bits.iter().enumerate() {
            if bit_ty != ty {
                return None;
            }
            value.set_bit(position as u64, odd);
        }
        Some((value, ty))
    }

    /// The numeral that a term headed by `bit0` or `bit1` spells.
    pub fn fold_bits(&mut self, term: Term) -> Option<Term> {
        if !matches!(self.head(term), sym::BIT0 | sym::BIT1) {
            return None;
        }
        let (value, ty) = self.spelled_value(term)?;
        Some(self.numeral(&value.to_string(), ty))
    }

    /// The term with each numeral spelled in digits.
    pub fn fold_all_bits(&mut self, term: Term) -> Term {
        if !self.has_bit(term) {
            return term;
        }
        self.fold_bits(term)
            .unwrap_or_else(|| self.map_items(term, |terms, item, _| terms.fold_all_bits(item)))
    }
}
