//! Refutes equations between whole numbers by trying every residue of their atoms.
//!
//! `x ^ 2 = 4 * k + 2` has no solution, because modulo 4 its left side is 0 or 1 for each of the four
//! residues of `x`. Bounds on an atom, such as `0 ≤ r` and `r < 2`, narrow the residues that are tried.

use std::collections::BTreeMap;

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive};

use super::comparison::{Comparison, Sign};
use super::polynomial::{Atoms, Monomial};
use crate::error::{Result, refuse};

/// The most terms that are evaluated, and the most atoms and equations.
const EVALUATIONS: usize = 1 << 22;
const ENTRIES: usize = 1 << 12;

/// An equation's terms whose coefficients do not vanish.
type Congruence<'a> = Vec<(&'a Monomial, u64)>;

/// A backtracking search for residues that meet all the equations.
struct ResidueSearch<'a> {
    modulus: u64,
    /// The least and the greatest value of each atom, where they are known.
    least: BTreeMap<usize, BigInt>,
    greatest: BTreeMap<usize, BigInt>,
    atoms: &'a Atoms,
    /// The residues that have been chosen so far.
    values: BTreeMap<usize, u64>,
    evaluations: usize,
}

/// Checks that no whole values within the bounds among `lines` meet the equations among them.
pub(super) fn refute(lines: &[Comparison], modulus: u32, atoms: &Atoms) -> Result<()> {
    if modulus == 0 {
        refuse!("the modulus must be positive");
    }
    if lines.iter().map(|line| 1 + line.polynomial.len()).sum::<usize>() > ENTRIES {
        refuse!("the lines have more than the limit of {ENTRIES} terms");
    }
    let mut search = ResidueSearch {
        modulus: modulus.into(),
        least: BTreeMap::new(),
        greatest: BTreeMap::new(),
        atoms,
        values: BTreeMap::new(),
        evaluations: 0,
    };
    let mut congruences = Vec::new();
    for line in lines {
        if !line.polynomial.keys().all(|monomial| atoms.is_whole(monomial)) {
            refuse!("only whole numbers have residues");
        }
        match line.sign {
            Sign::Zero => congruences.push(search.congruence(line)),
            _ => search.bound(line)?,
        }
    }
    if search.can_meet(&congruences)? {
        refuse!("some residues meet all the equations");
    }
    Ok(())
}

impl ResidueSearch<'_> {
    fn residue(&self, number: &BigInt) -> u64 {
        number.mod_floor(&self.modulus.into()).to_u64().unwrap_or(0)
    }

    /// `equation` without denominators, and with its coefficients reduced.
    fn congruence<'l>(&self, equation: &'l Comparison) -> Congruence<'l> {
        let denominators = equation.polynomial.values().map(BigRational::denom);
        let scale = denominators.fold(BigInt::one(), |scale, denominator| scale.lcm(denominator));
        let term = |(monomial, value): (_, &BigRational)| {
            (monomial, self.residue(&(value * &scale).to_integer()))
        };
        equation.polynomial.iter().map(term).filter(|term| term.1 != 0).collect()
    }

    /// Records the bound that the inequality `line` puts on its only atom.
    fn bound(&mut self, line: &Comparison) -> Result<()> {
        let terms: Vec<_> = line.polynomial.iter().filter(|term| !term.0.is_empty()).collect();
        let (atom, factor) = match terms[..] {
            [(monomial, factor)] if let [(&atom, 1)] = Vec::from_iter(monomial)[..] => {
                (atom, factor)
            }
            _ => refuse!("an inequality here must bound one atom"),
        };
        // `factor * atom + constant ≥ 0` bounds the atom from below, or its negation if `factor < 0`.
        let constant = line.polynomial.get(&Monomial::new()).cloned().unwrap_or_default();
        let bound = -constant / factor.abs();
        let bound = match line.sign {
            Sign::Positive => bound.floor().to_integer() + 1,
            _ => bound.ceil().to_integer(),
        };
        match factor.is_positive() {
            true => self.least.insert(atom, bound),
            false => self.greatest.insert(atom, -bound),
        };
        Ok(())
    }

    /// The first residue that an atom can have, and how many follow each other from there.
    fn range(&self, atom: usize) -> (u64, u64) {
        let zero = self.atoms.is_nonnegative(&[(atom, 1)].into()).then(BigInt::default);
        match (self.least.get(&atom).or(zero.as_ref()), self.greatest.get(&atom)) {
            (Some(least), Some(greatest)) => {
                let count = (greatest - least + 1u32).clamp(0.into(), self.modulus.into());
                (self.residue(least), count.to_u64().unwrap_or(self.modulus))
            }
            _ => (0, self.modulus),
        }
    }

    /// Whether the residues so far can be extended to some that meet all the `congruences`.
    fn can_meet(&mut self, congruences: &[Congruence]) -> Result<bool> {
        let Some((first, rest)) = congruences.split_first() else { return Ok(true) };
        self.evaluations += 1 + first.len();
        if self.evaluations > EVALUATIONS {
            refuse!("the residues take more than the limit of {EVALUATIONS} evaluations");
        }
        let mut atoms = first.iter().flat_map(|(monomial, _)| monomial.keys());
        let Some(&atom) = atoms.find(|atom| !self.values.contains_key(atom)) else {
            return Ok(self.value(first) == 0 && self.can_meet(rest)?);
        };
        let (start, count) = self.range(atom);
        for offset in 0..count {
            self.values.insert(atom, (start + offset) % self.modulus);
            if self.can_meet(congruences)? {
                return Ok(true);
            }
        }
        self.values.remove(&atom);
        Ok(false)
    }

    fn value(&self, congruence: &Congruence) -> u64 {
        let modulus = self.modulus;
        let power = |base: u64, exponent: u32| {
            (0..u32::BITS - exponent.leading_zeros()).rev().fold(1, |total: u64, bit| {
                total * total % modulus * if exponent >> bit & 1 == 1 { base } else { 1 } % modulus
            })
        };
        congruence.iter().fold(0, |total, (monomial, factor)| {
            let powers =
                monomial.iter().map(|(atom, &exponent)| power(self.values[atom], exponent));
            (total + powers.fold(*factor, |term, power| term * power % modulus)) % modulus
        })
    }
}
