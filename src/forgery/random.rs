//! Draws terms of a given type, and now and then of another.

use fastrand::Rng;

use super::judge::UNDECLARED;
use crate::exchange;
use crate::term::{BinaryOp, Expr, Relation, Term, Terms, sym};

const TYPES: [&str; 20] = [
    "ℕ",
    "ℕ",
    "ℤ",
    "ℤ",
    "ℚ",
    "ℝ",
    "ℝ",
    "ℂ",
    "ℚ≥0",
    "ℝ≥0",
    "ℝ≥0∞",
    "ℕ∞",
    "ℕ+",
    "EReal",
    "(ZMod (# 1 ℕ))",
    "(ZMod (# 6 ℕ))",
    "(Fin (# 0 ℕ))",
    "(Fin (# 3 ℕ))",
    "(Units ℤ)",
    "(WithBot ℕ)",
];

/// Draws closed terms. It adds a variable to `vars` where it needs one.
pub(super) struct Draw<'a> {
    pub terms: &'a mut Terms,
    pub rng: &'a mut Rng,
    pub vars: &'a mut Vec<(Term, Term)>,
}

impl Draw<'_> {
    pub fn one_in(&mut self, count: usize) -> bool {
        self.rng.usize(..count) == 0
    }

    pub fn ty(&mut self) -> Term {
        exchange::read_term(self.terms, self.rng.choice(TYPES).unwrap(), &[], &[]).unwrap()
    }

    pub fn numeral(&mut self, ty: Term) -> Term {
        self.terms.numeral(self.rng.choice(["0", "1", "2", "3", "7"]).unwrap(), ty)
    }

    /// A term that has the type `ty`, or once in `odds` times a random one.
    pub fn perhaps_of(&mut self, ty: Term, odds: usize) -> Term {
        let ty = match self.rng.usize(..8 * odds) {
            0 => sym::TYPE,
            1 => sym::PROP,
            2..8 => self.ty(),
            _ => ty,
        };
        self.term(ty, 2)
    }

    pub fn term(&mut self, ty: Term, depth: usize) -> Term {
        let is_number = sym::NUMBER_TYPES.contains(&ty);
        let secret = UNDECLARED.iter().find(|it| it.1 == self.terms.text(ty));
        match (self.terms.view(ty), self.rng.u8(..10)) {
            _ if ty == sym::TYPE => self.ty(),
            _ if ty == sym::PROP => {
                let op = self.rng.choice([Relation::Eq, Relation::Le, Relation::Lt]).unwrap();
                let ty = self.rng.choice([sym::NAT, sym::INT, sym::REAL]).unwrap();
                let [left, right] = [(); 2].map(|()| self.term(ty, depth.saturating_sub(1)));
                self.terms.relation(op, ty, left, right)
            }
            (Expr::Arrow { domain, codomain }, 0..3) => {
                let body =
                    if domain == codomain { self.terms.var(0) } else { self.term(codomain, 1) };
                let name = self.terms.constant("i");
                self.terms.lambda(name, domain, body)
            }
            (_, 0) if let Some((name, _)) = secret => self.terms.constant(name),
            (_, 0..3) if is_number => self.numeral(ty),
            (_, 3..5) if is_number && depth > 0 => {
                let op = self.rng.choice([BinaryOp::Add, BinaryOp::Sub, BinaryOp::Mul]).unwrap();
                let [left, right] = [(); 2].map(|()| self.term(ty, depth - 1));
                self.terms.binary(op, ty, left, right)
            }
            (_, 5) if is_number && depth > 0 && ty != sym::NAT => {
                let operand = self.term(sym::NAT, depth - 1);
                self.terms.cast(sym::NAT, ty, operand)
            }
            _ => self.variable(ty),
        }
    }

    fn variable(&mut self, ty: Term) -> Term {
        let known: Vec<Term> = self.vars.iter().filter(|it| it.1 == ty).map(|it| it.0).collect();
        if let Some(&variable) = known.get(self.rng.usize(..2)) {
            return variable;
        }
        let variable = self.terms.local(&format!("v{}", self.vars.len()));
        self.vars.push((variable, ty));
        variable
    }

    /// The path to a random subterm. It enters fixed arguments only if that is allowed.
    pub fn path(&mut self, mut term: Term, with_fixed: bool) -> Vec<u32> {
        let mut path = Vec::new();
        while !self.one_in(4) {
            let (head, items) = (self.terms.head(term), self.terms.items(term));
            let is_name =
                |index| index == 1 && matches!(head, sym::LAMBDA | sym::FORALL | sym::NUMERAL);
            let is_open =
                |&index: &usize| !self.terms.is_fixed(head, index) || with_fixed && !is_name(index);
            let open: Vec<usize> = (1..items.len()).filter(is_open).collect();
            let Some(index) = self.rng.choice(open) else { break };
            term = items[index];
            path.push(index as u32);
        }
        path
    }

    /// `term` with one subterm replaced by its η-expansion at a random type, or by a random term.
    pub fn damaged(&mut self, term: Term) -> Term {
        let path = self.path(term, true);
        let part = self.terms.at(term, &path).unwrap();
        let new = if self.rng.bool() {
            let (function, variable) = (self.terms.shift(part, 1), self.terms.var(0));
            let (name, ty) = (self.terms.constant("η"), self.ty());
            let body = self.terms.apply(function, &[variable]);
            self.terms.lambda(name, ty, body)
        } else {
            let ty = self.terms.evident_type(part).unwrap_or(sym::NAT);
            self.perhaps_of(ty, 2)
        };
        self.terms.replace(term, &path, new)
    }
}
