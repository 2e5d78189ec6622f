//! Refutes polynomial equations between whole numbers by trying every residue of their atoms.
//!
//! Linear arithmetic takes `x * x` for a variable, so it cannot refute `x * x = 4 * k + 2`. Modulo
//! 4, the right side is 2, and the left side is 0 or 1 for each of the four residues of `x`.

use std::ops::Range;

use super::Work;
use super::linear::{Constraint, SignCondition};
use super::problem::{FormulaId, Problem};

/// Steps for one modulus. A certificate's checker allows more.
const STEPS: usize = 100_000;

/// A bound on an atom, with the formula that states it. A bound from the atom's type has no
/// formula.
type Bound = Option<(i128, Option<FormulaId>)>;

/// An equation modulo the modulus: the sum of `terms` and `constant` is zero.
struct ReducedEquation<'a> {
    formula: FormulaId,
    /// Each monomial whose coefficient does not vanish, with that coefficient.
    terms: Vec<(&'a [u32], u64)>,
    constant: u64,
    /// The atoms of those monomials, each once.
    atoms: Vec<u32>,
}

struct ResidueSearch<'a> {
    modulus: u64,
    /// The values that are tried for each atom.
    ranges: Vec<Range<i128>>,
    /// The residue that each atom has been given so far.
    values: Vec<Option<u64>>,
    work: &'a mut Work,
}

/// Finds some of `constraints` that no residues meet. Returns the equations, in the order in which
/// a checker should try them, and then the bounds that narrow their atoms.
pub(super) fn refute(
    problem: &Problem,
    constraints: &[(FormulaId, &Constraint)],
    modulus: u32,
    work: &mut Work,
) -> Option<Vec<FormulaId>> {
    work.at_most(STEPS, |work| {
        let is_whole = |(_, constraint): &&(FormulaId, &Constraint)| {
            let mut terms = constraint.form.terms.iter();
            terms.all(|&(variable, _)| problem.variables[variable as usize].is_whole)
        };
        let (equations, inequalities): (Vec<_>, Vec<_>) =
            constraints.iter().filter(is_whole).partition(|(_, it)| it.sign == SignCondition::Zero);
        let (ranges, bounds) = ranges(problem, &inequalities, modulus.into());
        let reduce = |&(formula, constraint): &(FormulaId, &Constraint)| {
            ReducedEquation::new(problem, formula, constraint, modulus)
        };
        let all: Vec<ReducedEquation> = equations.into_iter().map(reduce).collect();
        let values = vec![None; ranges.len()];
        let mut search = ResidueSearch { modulus: modulus.into(), ranges, values, work };
        let mut needed = in_order(all.iter().collect());
        if search.has_solution(&needed)? {
            return None;
        }
        // Drop the equations that the refutation can do without.
        for position in (0..needed.len()).rev() {
            let mut fewer = needed.clone();
            fewer.remove(position);
            if search.has_solution(&fewer) == Some(false) {
                needed = fewer;
            }
        }
        let is_used = |atom: &u32| needed.iter().any(|equation| equation.atoms.contains(atom));
        let bounds = bounds.iter().filter(|(atom, _)| is_used(atom)).map(|&(_, formula)| formula);
        Some(needed.iter().map(|equation| equation.formula).chain(bounds).collect())
    })
}

/// For each atom, the values to try: all residues, or fewer if bounds confine the atom to a shorter
/// range. Also returns those bounds, each as its atom and its formula.
fn ranges(
    problem: &Problem,
    inequalities: &[&(FormulaId, &Constraint)],
    modulus: i128,
) -> (Vec<Range<i128>>, Vec<(u32, FormulaId)>) {
    let atoms = &problem.atoms.all;
    let mut least: Vec<Bound> =
        atoms.iter().map(|atom| atom.sort.is_nonnegative.then_some((0, None))).collect();
    let mut negated_most = vec![None; atoms.len()];
    for &&(formula, Constraint { form, sign, .. }) in inequalities {
        let [(variable, factor)] = form.terms[..] else { continue };
        let [atom] = problem.monomials[variable as usize][..] else { continue };
        let constant = form.constant - i128::from(*sign == SignCondition::Positive);
        let side = if factor > 0 { &mut least } else { &mut negated_most };
        let bound = Some((-constant.div_euclid(factor.abs()), Some(formula)));
        side[atom as usize] = side[atom as usize].max(bound);
    }
    let mut bounds = Vec::new();
    let range = |(atom, pair): (u32, (Bound, Bound))| match pair {
        (Some((least, lower)), Some((negated, upper))) if -negated - least + 1 < modulus => {
            bounds.extend([lower, upper].into_iter().flatten().map(|formula| (atom, formula)));
            least..1 - negated
        }
        _ => 0..modulus,
    };
    ((0u32..).zip(least.into_iter().zip(negated_most)).map(range).collect(), bounds)
}

impl<'a> ReducedEquation<'a> {
    fn new(
        problem: &'a Problem,
        formula: FormulaId,
        constraint: &Constraint,
        modulus: u32,
    ) -> Self {
        let residue = |number: i128| number.rem_euclid(modulus.into()) as u64;
        let term = |&(variable, factor): &(u32, i128)| {
            (&problem.monomials[variable as usize][..], residue(factor))
        };
        let terms: Vec<_> =
            constraint.form.terms.iter().map(term).filter(|&(_, factor)| factor > 0).collect();
        let mut atoms: Vec<u32> = terms.iter().flat_map(|&(atoms, _)| atoms).copied().collect();
        atoms.sort_unstable();
        atoms.dedup();
        Self { formula, terms, constant: residue(constraint.form.constant), atoms }
    }
}

/// Orders the equations so that the search fails early: next is always one with the fewest new
/// atoms.
fn in_order<'e, 'a>(mut waiting: Vec<&'e ReducedEquation<'a>>) -> Vec<&'e ReducedEquation<'a>> {
    let mut ordered = Vec::new();
    let mut known = Vec::<u32>::new();
    while let Some(next) = (0..waiting.len())
        .min_by_key(|&at| waiting[at].atoms.iter().filter(|it| !known.contains(it)).count())
    {
        known.extend(&waiting[next].atoms);
        ordered.push(waiting.remove(next));
    }
    ordered
}

impl ResidueSearch<'_> {
    /// Whether the atoms without a value can get values that meet `equations`. `None` if the work
    /// runs out.
    fn has_solution(&mut self, equations: &[&ReducedEquation]) -> Option<bool> {
        let Some((first, rest)) = equations.split_first() else { return Some(true) };
        self.work.spend(1 + first.terms.len())?;
        let mut atoms = first.atoms.iter().map(|&atom| atom as usize);
        let Some(atom) = atoms.find(|&atom| self.values[atom].is_none()) else {
            let times = |total: u64, atom: &u32| {
                total * self.values[*atom as usize].unwrap_or(0) % self.modulus
            };
            let terms = first.terms.iter().map(|(atoms, factor)| atoms.iter().fold(*factor, times));
            let is_met = (first.constant + terms.sum::<u64>()).is_multiple_of(self.modulus);
            return if is_met { self.has_solution(rest) } else { Some(false) };
        };
        let mut found = Some(false);
        for value in self.ranges[atom].clone() {
            self.values[atom] = Some(value.rem_euclid(self.modulus.into()) as u64);
            found = self.has_solution(equations);
            if found != Some(false) {
                break;
            }
        }
        self.values[atom] = None;
        found
    }
}
