//! Comparisons of a polynomial with zero: their sums, their rounding, and when they are false.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use super::polynomial::{Atoms, Monomial, Polynomial, add};
use crate::check::Checker;
use crate::error::{Result, refuse};
use crate::term::{Expr, Relation, Term};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Sign {
    Zero,
    Nonnegative,
    Positive,
}

/// The claim that a polynomial has a sign.
#[derive(Clone)]
pub(super) struct Comparison {
    pub polynomial: Polynomial,
    pub sign: Sign,
}

impl Comparison {
    /// `0 ≥ 0`.
    pub fn trivial() -> Self {
        Self { polynomial: Polynomial::new(), sign: Sign::Nonnegative }
    }

    /// What a stated `=`, `≤` or `<` says of its right side minus its left. For a denied `≤` or
    /// `<`, it is the left minus the right.
    pub fn read(checker: &mut Checker, atoms: &mut Atoms, term: Term, holds: bool) -> Result<Self> {
        let Expr::Relation { op, ty, left, right } = checker.terms.view(term) else {
            refuse!("it is no comparison");
        };
        let (sign, larger, smaller) = match (op, holds) {
            (Relation::Eq, true) => (Sign::Zero, right, left),
            (Relation::Le, true) => (Sign::Nonnegative, right, left),
            (Relation::Lt, true) => (Sign::Positive, right, left),
            (Relation::Le, false) => (Sign::Positive, left, right),
            (Relation::Lt, false) => (Sign::Nonnegative, left, right),
            _ => refuse!("it is no comparison"),
        };
        let (larger, smaller) =
            (atoms.read(checker, ty, larger)?, atoms.read(checker, ty, smaller)?);
        Ok(Self { polynomial: atoms.sum(larger, -1, &smaller)?, sign })
    }

    /// This comparison plus `factor` times `other`.
    pub fn plus(mut self, factor: i64, other: &Self) -> Result<Self> {
        if factor <= 0 && other.sign != Sign::Zero {
            refuse!("an inequality needs a positive factor");
        }
        for (monomial, value) in &other.polynomial {
            add(&mut self.polynomial, monomial, value * BigInt::from(factor))?;
        }
        self.sign = if other.sign == Sign::Positive { other.sign } else { self.sign };
        Ok(self)
    }

    fn constant(&self) -> BigRational {
        self.polynomial.get(&Monomial::new()).cloned().unwrap_or_default()
    }

    /// Whether the comparison is evidently false, as `-n - 1 ≥ 0` is for a natural number `n`. No term
    /// of the polynomial can be positive, and either the comparison is strict or the constant is negative.
    pub fn is_absurd(&self, atoms: &Atoms) -> bool {
        let mut terms = self.polynomial.iter();
        terms.all(|(monomial, value)| value.is_negative() && atoms.is_nonnegative(monomial))
            && (self.sign == Sign::Positive || self.constant().is_negative())
    }

    /// The Chvátal–Gomory cut: divides by `divisor`, rounds the coefficients up, and then rounds the
    /// constant down. So `2 * n - 1 ≥ 0` with the divisor 2 gives `n - 1 ≥ 0`.
    pub fn rounded(self, divisor: i64, atoms: &Atoms) -> Result<Self> {
        if divisor <= 0 {
            refuse!("the divisor must be positive");
        }
        let divisor = BigInt::from(divisor);
        let mut polynomial = Polynomial::new();
        for (monomial, value) in self.polynomial.iter().filter(|term| !term.0.is_empty()) {
            let value = value / &divisor;
            let raised = match (atoms.is_whole(monomial), atoms.is_nonnegative(monomial)) {
                (true, true) => value.ceil(),
                (true, false) if value.is_integer() => value,
                (false, true) if value.is_negative() => BigRational::zero(),
                _ => refuse!("a term of the cut need not be a whole number"),
            };
            add(&mut polynomial, monomial, raised)?;
        }
        let constant = self.constant() / divisor;
        let lowered = match self.sign {
            Sign::Positive => constant.ceil() - BigRational::one(),
            _ => constant.floor(),
        };
        add(&mut polynomial, &Monomial::new(), lowered)?;
        Ok(Self { polynomial, sign: Sign::Nonnegative })
    }
}
