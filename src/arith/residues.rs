//! Refutes polynomial equations between whole numbers by trying every residue of their atoms.

use std::ops::Range;

use super::Work;
use super::linear::{Constraint, Relation};
use super::problem::{NodeId, Problem};

/// Steps for one modulus. A certificate's checker allows more.
const STEPS: usize = 100_000;

/// A bound on an atom, with the node that gives it unless the atom's type does.
type Bound = Option<(i128, Option<NodeId>)>;

/// The terms of an equation whose coefficients do not vanish, each with its atoms.
struct Equation<'a> {
    node: NodeId,
    terms: Vec<(&'a [u32], u64)>,
    constant: u64,
    atoms: Vec<u32>,
}

struct Search<'a> {
    modulus: u64,
    /// The values that are tried for each atom.
    ranges: Vec<Range<i128>>,
    values: Vec<Option<u64>>,
    work: &'a mut Work,
}

/// Some of `constraints` that no residues meet: equations in the order to try them, then bounds.
pub(super) fn refute(
    problem: &Problem,
    constraints: &[(NodeId, &Constraint)],
    modulus: u32,
    work: &mut Work,
) -> Option<Vec<NodeId>> {
    work.at_most(STEPS, |work| {
        let is_whole = |it: &&(NodeId, &Constraint)| {
            it.1.form.terms.iter().all(|term| problem.variables[term.0 as usize].is_whole)
        };
        let (equations, inequalities): (Vec<_>, Vec<_>) =
            constraints.iter().filter(is_whole).partition(|it| it.1.relation == Relation::Zero);
        let (ranges, bounds) = ranges(problem, &inequalities, modulus.into());
        let reduce = |&(node, constraint): &(NodeId, &Constraint)| {
            Equation::new(problem, node, constraint, modulus)
        };
        let all: Vec<Equation> = equations.into_iter().map(reduce).collect();
        let values = vec![None; ranges.len()];
        let mut search = Search { modulus: modulus.into(), ranges, values, work };
        let mut needed = in_order(all.iter().collect());
        (!search.has_solution(&needed)?).then_some(())?;
        for position in (0..needed.len()).rev() {
            let mut fewer = needed.clone();
            fewer.remove(position);
            if search.has_solution(&fewer) == Some(false) {
                needed = fewer;
            }
        }
        let is_used = |atom: &u32| needed.iter().any(|equation| equation.atoms.contains(atom));
        let bounds = bounds.iter().filter(|(atom, _)| is_used(atom)).map(|bound| bound.1);
        Some(needed.iter().map(|equation| equation.node).chain(bounds).collect())
    })
}

/// For each atom the values that stand for all its residues, and the bounds that narrow those.
fn ranges(
    problem: &Problem,
    inequalities: &[&(NodeId, &Constraint)],
    modulus: i128,
) -> (Vec<Range<i128>>, Vec<(u32, NodeId)>) {
    let atoms = &problem.atoms.all;
    let mut least: Vec<Bound> =
        atoms.iter().map(|atom| atom.sort.is_nonnegative.then_some((0, None))).collect();
    let mut negated_most = vec![None; atoms.len()];
    for &&(node, Constraint { form, relation, .. }) in inequalities {
        let [(variable, factor)] = form.terms[..] else { continue };
        let [atom] = problem.monomials[variable as usize][..] else { continue };
        let constant = form.constant - i128::from(*relation == Relation::Positive);
        let side = if factor > 0 { &mut least } else { &mut negated_most };
        let bound = Some((-constant.div_euclid(factor.abs()), Some(node)));
        side[atom as usize] = side[atom as usize].max(bound);
    }
    let mut bounds = Vec::new();
    let range = |(atom, pair): (u32, (Bound, Bound))| match pair {
        (Some((least, lower)), Some((negated, upper))) if -negated - least + 1 < modulus => {
            bounds.extend([lower, upper].into_iter().flatten().map(|node| (atom, node)));
            least..1 - negated
        }
        _ => 0..modulus,
    };
    ((0u32..).zip(least.into_iter().zip(negated_most)).map(range).collect(), bounds)
}

impl<'a> Equation<'a> {
    fn new(problem: &'a Problem, node: NodeId, constraint: &Constraint, modulus: u32) -> Self {
        let residue = |number: i128| number.rem_euclid(modulus.into()) as u64;
        let term = |&(variable, factor): &(u32, i128)| {
            (&problem.monomials[variable as usize][..], residue(factor))
        };
        let terms: Vec<_> = constraint.form.terms.iter().map(term).filter(|it| it.1 > 0).collect();
        let mut atoms: Vec<u32> = terms.iter().flat_map(|term| term.0).copied().collect();
        atoms.sort_unstable();
        atoms.dedup();
        Self { node, terms, constant: residue(constraint.form.constant), atoms }
    }
}

/// Each equation in turn is one that brings in the fewest new atoms.
fn in_order<'e, 'a>(mut waiting: Vec<&'e Equation<'a>>) -> Vec<&'e Equation<'a>> {
    let (mut ordered, mut known) = (Vec::new(), Vec::<u32>::new());
    while let Some(next) = (0..waiting.len())
        .min_by_key(|&at| waiting[at].atoms.iter().filter(|it| !known.contains(it)).count())
    {
        known.extend(&waiting[next].atoms);
        ordered.push(waiting.remove(next));
    }
    ordered
}

impl Search<'_> {
    /// Whether the atoms that have no value yet can get ones that meet `equations`.
    fn has_solution(&mut self, equations: &[&Equation]) -> Option<bool> {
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
