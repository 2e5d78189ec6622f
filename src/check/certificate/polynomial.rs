//! Turns a term into a polynomial with rational coefficients, by multiplying it out.
//!
//! Any subterm that is no ring operation is an *atom*, which is a variable of the polynomial. So
//! `(↑(m - n) + 1) * 2` in `ℤ` becomes `2 * a + 2`, where the atom `a` is the natural number `m - n`.

use std::collections::BTreeMap;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, ToPrimitive, Zero};
use rustc_hash::FxHashMap;

use crate::check::Checker;
use crate::error::{Result, refuse};
use crate::term::{BinaryOp, Expr, Term, UnaryOp, constants, sym};
use crate::theory::evaluate::bits;

/// The most operations on coefficients that one certificate may take, and the most bits of a coefficient.
const OPERATIONS: usize = 1 << 24;
const BITS: u64 = 1 << 12;
/// The highest powers of a polynomial and of a constant that are multiplied out.
const DEGREE: u32 = 16;
const CONSTANT_DEGREE: u32 = 120;

/// A linearly ordered type of numbers.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Ordered {
    Naturals,
    Integers,
    /// `ℚ≥0` or `ℝ≥0`.
    Semifield,
    Field,
}

impl Ordered {
    fn is_whole(self) -> bool {
        matches!(self, Self::Naturals | Self::Integers)
    }

    fn has_negatives(self) -> bool {
        matches!(self, Self::Integers | Self::Field)
    }
}

impl Checker<'_> {
    /// Which kind of linearly ordered type `ty` is, if it is one.
    pub(super) fn ordered(&mut self, ty: Term) -> Option<Ordered> {
        match ty {
            sym::NAT => Some(Ordered::Naturals),
            sym::INT => Some(Ordered::Integers),
            sym::NNRAT | sym::NNREAL => Some(Ordered::Semifield),
            sym::RAT | sym::REAL => Some(Ordered::Field),
            _ => {
                let classes =
                    [constants::FIELD, constants::LINEAR_ORDER, constants::IS_STRICT_ORDERED_RING];
                let is_field = classes.iter().all(|class| self.is_a(ty, class));
                (is_field || self.is_a(ty, "linear_ordered_field")).then_some(Ordered::Field)
            }
        }
    }
}

/// The exponent of each atom, by its number.
pub(super) type Monomial = BTreeMap<usize, u32>;

/// The coefficients that are not zero.
pub(super) type Polynomial = BTreeMap<Monomial, BigRational>;

fn constant(value: BigRational) -> Polynomial {
    (!value.is_zero()).then_some((Monomial::new(), value)).into_iter().collect()
}

fn as_constant(polynomial: &Polynomial) -> Option<BigRational> {
    let is_constant = polynomial.keys().all(Monomial::is_empty);
    is_constant.then(|| polynomial.values().next().cloned().unwrap_or_default())
}

/// Adds `factor * monomial` to `total`.
pub(super) fn add(total: &mut Polynomial, monomial: &Monomial, factor: BigRational) -> Result<()> {
    let sum = total.remove(monomial).unwrap_or_default() + factor;
    if bits(&sum) > BITS {
        refuse!("a coefficient is longer than the limit of {BITS} bits");
    }
    total.extend((!sum.is_zero()).then(|| (monomial.clone(), sum)));
    Ok(())
}

/// The atoms of one certificate, and the work that it has taken.
#[derive(Default)]
pub(super) struct Atoms {
    /// The number of each atom, by its term and its type.
    numbers: FxHashMap<(Term, Term), usize>,
    /// The type of each atom, by its number.
    types: Vec<Ordered>,
    operations: usize,
}

impl Atoms {
    pub fn is_whole(&self, monomial: &Monomial) -> bool {
        monomial.keys().all(|&atom| self.types[atom].is_whole())
    }

    pub fn is_nonnegative(&self, monomial: &Monomial) -> bool {
        monomial.iter().all(|(&atom, power)| power % 2 == 0 || !self.types[atom].has_negatives())
    }

    pub fn spend(&mut self, operations: usize) -> Result<()> {
        self.operations = self.operations.saturating_add(operations);
        if self.operations > OPERATIONS {
            refuse!("it takes more than the limit of {OPERATIONS} operations");
        }
        Ok(())
    }

    /// `a + factor * b`.
    pub fn sum(&mut self, mut a: Polynomial, factor: i32, b: &Polynomial) -> Result<Polynomial> {
        self.spend(b.len())?;
        b.iter().try_for_each(|(term, value)| add(&mut a, term, value * BigInt::from(factor)))?;
        Ok(a)
    }

    fn product(&mut self, a: &Polynomial, b: &Polynomial) -> Result<Polynomial> {
        self.spend(a.len().saturating_mul(b.len()).saturating_mul(8))?;
        let mut total = Polynomial::new();
        for ((left, x), (right, y)) in a.iter().flat_map(|a| b.iter().map(move |b| (a, b))) {
            let mut monomial = left.clone();
            for (&atom, &power) in right {
                let sum = monomial.get(&atom).unwrap_or(&0).checked_add(power);
                let Some(sum) = sum else { refuse!("an exponent overflows") };
                monomial.insert(atom, sum);
            }
            add(&mut total, &monomial, x * y)?;
        }
        Ok(total)
    }

    /// The polynomial that `term`, of the ordered type `ty`, equals.
    pub fn read(&mut self, checker: &mut Checker, ty: Term, term: Term) -> Result<Polynomial> {
        let Some(ordered) = checker.ordered(ty) else {
            refuse!("{} is no ordered type of numbers", checker.quote(ty, &[]));
        };
        self.spend(1)?;
        if let Some(polynomial) = self.operation(checker, ty, ordered, term)? {
            return Ok(polynomial);
        }
        let atom = *self.numbers.entry((checker.terms.canonical(term), ty)).or_insert_with(|| {
            self.types.push(ordered);
            self.types.len() - 1
        });
        Ok([([(atom, 1)].into(), BigRational::one())].into())
    }

    /// The polynomial of a numeral or a ring operation. `None` for an atom.
    fn operation(
        &mut self,
        checker: &mut Checker,
        ty: Term,
        ordered: Ordered,
        term: Term,
    ) -> Result<Option<Polynomial>> {
        if let Some((value, _)) = checker.terms.spelled_value(term).filter(|it| it.1 == ty) {
            return Ok(Some(constant(BigInt::from(value).into())));
        }
        if checker.terms.evident_type(term) != Some(ty) {
            return Ok(None);
        }
        let view = checker.terms.view(term);
        let mut read = |this: &mut Self, ty, term| this.read(checker, ty, term);
        Ok(Some(match view {
            Expr::Binary { op: BinaryOp::Add, left, right, .. } => {
                let (a, b) = (read(self, ty, left)?, read(self, ty, right)?);
                self.sum(a, 1, &b)?
            }
            Expr::Binary { op: BinaryOp::Sub, left, right, .. } if ordered.has_negatives() => {
                let (a, b) = (read(self, ty, left)?, read(self, ty, right)?);
                self.sum(a, -1, &b)?
            }
            Expr::Unary { op: UnaryOp::Neg, operand: a, .. } if ordered.has_negatives() => {
                let a = read(self, ty, a)?;
                self.sum(Polynomial::new(), -1, &a)?
            }
            Expr::Binary { op: BinaryOp::Mul, left: a, right: b, .. } => {
                let (a, b) = (read(self, ty, a)?, read(self, ty, b)?);
                self.product(&a, &b)?
            }
            Expr::Binary { op: BinaryOp::Div, left: a, right: b, .. } if !ordered.is_whole() => {
                let divisor = read(self, ty, b).ok().and_then(|b| as_constant(&b));
                let Some(divisor) = divisor.filter(|it| !it.is_zero()) else { return Ok(None) };
                let a = read(self, ty, a)?;
                self.product(&a, &constant(divisor.recip()))?
            }
            Expr::Pow { exponent_ty: sym::NAT, base: a, exponent: n, .. } => {
                let exponent = read(self, sym::NAT, n).ok().and_then(|n| as_constant(&n)?.to_u32());
                let Some(exponent) = exponent else { return Ok(None) };
                let Ok(base) = read(self, ty, a) else { return Ok(None) };
                if exponent > if as_constant(&base).is_some() { CONSTANT_DEGREE } else { DEGREE } {
                    return Ok(None);
                }
                let times = |power, _| self.product(&power, &base);
                return Ok((0..exponent).try_fold(constant(One::one()), times).ok());
            }
            // Each of these casts is an embedding of ordered semirings.
            Expr::Cast { from, operand: a, .. } => match (from, ordered) {
                (sym::NAT, _)
                | (sym::INT, Ordered::Integers | Ordered::Field)
                | (sym::NNRAT, Ordered::Semifield | Ordered::Field)
                | (sym::RAT, Ordered::Field) => read(self, from, a)?,
                (sym::NNREAL, _) if ty == sym::REAL => read(self, from, a)?,
                _ => return Ok(None),
            },
            _ => return Ok(None),
        }))
    }
}
