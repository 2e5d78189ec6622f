//! Reads a term as a polynomial over *atoms*, the subterms that arithmetic does not see through.
//!
//! In `ℝ`, `(↑n + 1) * (x / 2)` is `½·n·x + ½·x`, with the atoms `n` and `x`. A cast that keeps
//! order is seen through, so `n` is still known to be a natural number. In `ℕ`, `m - n` is one
//! atom, since that subtraction truncates. Facts say what there is to know about such atoms.

use num_rational::Ratio;
use num_traits::{CheckedAdd, CheckedDiv, CheckedMul, One, ToPrimitive, Zero};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::Work;
use crate::rewrite::Workspace;
use crate::term::{BinaryOp, Expr, Term, UnaryOp, constants, sym};

/// The highest power of a polynomial that is multiplied out.
const DEGREE: i128 = 16;
/// The most terms of a polynomial, and the most factors of one of them.
const LENGTH: usize = 128;

/// An exact rational. An operation that would overflow gives `None`, and the solver does without
/// it.
pub(super) type Number = Ratio<i128>;

/// Numbers stay below this, so that negating and rounding them is safe.
const LARGEST: u128 = 1 << 120;

/// `number`, unless it is too large to compute with.
pub(super) fn small(number: i128) -> Option<i128> {
    (number.unsigned_abs() < LARGEST).then_some(number)
}

fn bounded(number: Number) -> Option<Number> {
    small(*number.numer()).and(small(*number.denom())).map(|_| number)
}

pub(super) fn sum(a: Number, b: Number) -> Option<Number> {
    match a.is_integer() && b.is_integer() {
        true => small(a.numer() + b.numer()).map(Number::from_integer),
        false => bounded(a.checked_add(&b)?),
    }
}

pub(super) fn product(a: Number, b: Number) -> Option<Number> {
    match a.is_integer() && b.is_integer() {
        true => small(a.numer().checked_mul(b.numer())?).map(Number::from_integer),
        false => bounded(a.checked_mul(&b)?),
    }
}

pub(super) fn quotient(a: Number, b: Number) -> Option<Number> {
    if b.is_one() { Some(a) } else { bounded(a.checked_div(&b)?) }
}

/// What arithmetic knows of an ordered type of numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Sort {
    pub is_whole: bool,
    pub is_nonnegative: bool,
}

/// A product of atoms, as their sorted positions with repeats. The empty product is 1.
pub(super) type Monomial = SmallVec<[u32; 4]>;

/// A sum of monomials, each with a coefficient that is not zero.
#[derive(Clone, Debug, Default)]
pub(super) struct Polynomial(pub SmallVec<[(Monomial, Number); 4]>);

impl Polynomial {
    fn constant(value: Number) -> Self {
        Self((!value.is_zero()).then(|| (Monomial::new(), value)).into_iter().collect())
    }

    fn as_constant(&self) -> Option<Number> {
        match &self.0[..] {
            [] => Some(Number::zero()),
            [(monomial, value)] if monomial.is_empty() => Some(*value),
            _ => None,
        }
    }

    /// Adds `factor * monomial`. `None` if a number or the polynomial grows too large.
    fn add(&mut self, monomial: &[u32], factor: Number) -> Option<()> {
        match self.0.iter().position(|(known, _)| **known == *monomial) {
            Some(at) => {
                self.0[at].1 = sum(self.0[at].1, factor)?;
                if self.0[at].1.is_zero() {
                    self.0.remove(at);
                }
            }
            None if factor.is_zero() => {}
            None => self.0.push((Monomial::from_slice(monomial), factor)),
        }
        (self.0.len().max(monomial.len()) <= LENGTH).then_some(())
    }

    /// Adds `factor * a * b`.
    fn add_product(&mut self, factor: Number, [a, b]: [&Self; 2], work: &mut Work) -> Option<()> {
        work.spend(4 * a.0.len() * b.0.len())?;
        for (left, x) in &a.0 {
            for (right, y) in &b.0 {
                let mut monomial: Monomial = left.iter().chain(right).copied().collect();
                monomial.sort_unstable();
                self.add(&monomial, product(factor, product(*x, *y)?)?)?;
            }
        }
        Some(())
    }
}

/// A subterm that arithmetic takes for an unknown number.
#[derive(Clone, Copy, Debug)]
pub(super) struct Atom {
    pub term: Term,
    pub ty: Term,
    pub sort: Sort,
}

/// The atoms of one problem.
#[derive(Default)]
pub(super) struct Atoms {
    pub all: Vec<Atom>,
    positions: FxHashMap<(Term, Term), u32>,
}

/// The sort of a number type, or of any linearly ordered field.
pub(super) fn sort(workspace: &mut Workspace, ty: Term) -> Option<Sort> {
    let (is_whole, is_nonnegative) = match ty {
        sym::NAT => (true, true),
        sym::INT => (true, false),
        sym::NNRAT | sym::NNREAL => (false, true),
        sym::RAT | sym::REAL => (false, false),
        sym::ENNREAL | sym::COMPLEX => return None,
        _ => {
            let mut is_a = |name: &str| {
                let class = workspace.terms.find_constant(name);
                let class = class.map(|class| workspace.terms.list(&[class, ty]));
                class.is_some_and(|class| workspace.holds(class))
            };
            let is_field = is_a(constants::IS_STRICT_ORDERED_RING)
                && is_a(constants::FIELD)
                && is_a(constants::LINEAR_ORDER)
                || is_a("linear_ordered_field");
            is_field.then_some((false, false))?
        }
    };
    Some(Sort { is_whole, is_nonnegative })
}

/// Reads terms as polynomials. Each method takes `at`, the type of its terms with the sort of that
/// type.
pub(super) struct PolynomialReader<'a> {
    pub workspace: &'a mut Workspace,
    pub atoms: &'a mut Atoms,
    pub work: &'a mut Work,
}

impl PolynomialReader<'_> {
    /// `a - b`, without truncation, whatever the type.
    pub fn difference(&mut self, at: (Term, Sort), a: Term, b: Term) -> Option<Polynomial> {
        let mut total = self.read(at, a)?;
        self.add(&mut total, at, b, -Number::one())?;
        Some(total)
    }

    fn read(&mut self, at: (Term, Sort), term: Term) -> Option<Polynomial> {
        let mut total = Polynomial::default();
        self.add(&mut total, at, term, Number::one())?;
        Some(total)
    }

    /// Adds `factor * term` to `total`. Whatever is not taken apart here becomes an atom.
    fn add(
        &mut self,
        total: &mut Polynomial,
        at @ (ty, own): (Term, Sort),
        term: Term,
        factor: Number,
    ) -> Option<()> {
        self.work.spend(4 + total.0.len())?;
        let terms = &self.workspace.terms;
        match terms.view(term) {
            _ if terms.evident_type(term) != Some(ty) => {}
            Expr::Numeral { .. } | Expr::Unary { op: UnaryOp::Bit0 | UnaryOp::Bit1, .. } => {
                if let Some((value, _)) =
                    terms.spelled_value(term).filter(|&(_, own_ty)| own_ty == ty)
                {
                    return total.add(&[], product(factor, small(value.to_i128()?)?.into())?);
                }
            }
            Expr::Binary { op: BinaryOp::Add, left, right, .. } => {
                self.add(total, at, left, factor)?;
                return self.add(total, at, right, factor);
            }
            Expr::Binary { op: BinaryOp::Sub, left, right, .. } if !own.is_nonnegative => {
                self.add(total, at, left, factor)?;
                return self.add(total, at, right, -factor);
            }
            Expr::Unary { op: UnaryOp::Neg, operand: a, .. } if !own.is_nonnegative => {
                return self.add(total, at, a, -factor);
            }
            Expr::Binary { op: BinaryOp::Mul, left: a, right: b, .. } => {
                let a = self.read(at, a)?;
                let b = self.read(at, b)?;
                return total.add_product(factor, [&a, &b], self.work);
            }
            Expr::Binary { op: BinaryOp::Div, left: a, right: b, .. } if !own.is_whole => {
                let divisor = self.read(at, b).and_then(|b| b.as_constant());
                if let Some(divisor) = divisor.filter(|it| !it.is_zero()) {
                    return self.add(total, at, a, quotient(factor, divisor)?);
                }
            }
            Expr::Pow { exponent_ty: sym::NAT, base: a, exponent: n, .. } => {
                if let Some(power) = self.power(at, a, n) {
                    let one = Polynomial::constant(Number::one());
                    return total.add_product(factor, [&power, &one], self.work);
                }
            }
            Expr::Cast { from, to, operand: a } => {
                let keeps_order = match from {
                    sym::NAT => true,
                    sym::INT => !own.is_nonnegative,
                    sym::NNRAT => !own.is_whole,
                    sym::RAT => !own.is_whole && !own.is_nonnegative,
                    _ => (from, to) == (sym::NNREAL, sym::REAL),
                };
                if keeps_order {
                    let inner = sort(self.workspace, from)?;
                    return self.add(total, (from, inner), a, factor);
                }
            }
            _ => {}
        }
        let Atoms { all, positions } = &mut *self.atoms;
        let position = positions.entry((self.workspace.terms.canonical(term), ty));
        let position = *position.or_insert_with(|| {
            all.push(Atom { term, ty, sort: own });
            all.len() as u32 - 1
        });
        total.add(&[position], factor)
    }

    /// Multiplies out a power, if the exponent is a small constant.
    fn power(&mut self, at: (Term, Sort), base: Term, exponent: Term) -> Option<Polynomial> {
        let naturals = (sym::NAT, Sort { is_whole: true, is_nonnegative: true });
        let exponent = self.read(naturals, exponent)?.as_constant()?.to_integer();
        let base = self.read(at, base)?;
        let most = if base.as_constant().is_some() { LARGEST.ilog2().into() } else { DEGREE };
        if exponent > most {
            return None;
        }
        (0..exponent).try_fold(Polynomial::constant(Number::one()), |power, _| {
            let mut next = Polynomial::default();
            next.add_product(Number::one(), [&power, &base], self.work).map(|()| next)
        })
    }
}
