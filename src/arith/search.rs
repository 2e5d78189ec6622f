//! Searches the cases of a problem for values that meet it. This is a tableau, guided by a model.
//!
//! The search keeps values that meet the comparisons so far, and splits only a disjunction that
//! those values break. Given `a < b` and `p ∨ c ≤ 5`, say, it finds `a = 0, b = 1, c = 0`. Those
//! values meet the disjunction already, so it is never split. Hypotheses that the condition does
//! not need are therefore seldom touched.

use num_traits::Zero;

use super::linear::{
    self, Constraint, ConstraintRef, LinearRefutation, LinearResult, SignCondition,
};
use super::polynomial::Number;
use super::problem::{Content, FormulaId, Problem};
use super::{Work, residues};
use crate::term::Term;

/// Why no values meet what is assumed: a tree of case splits, with a refutation at each leaf.
pub(super) enum Tableau {
    /// A tableau for each case of the formula.
    Split(FormulaId, Vec<Tableau>),
    /// One formula states an atom, and the other denies it.
    Clash([FormulaId; 2]),
    Linear(LinearRefutation),
    /// No residues modulo this number meet these formulas.
    Residues(Vec<FormulaId>, u32),
}

impl Tableau {
    /// Whether the tableau uses a part of `formula`.
    fn uses_part_of(&self, problem: &Problem, formula: FormulaId) -> bool {
        let is_part =
            |used: &FormulaId| (formula + 1..problem.formulas[formula].end).contains(used);
        match self {
            Self::Split(used, cases) => {
                is_part(used) || cases.iter().any(|case| case.uses_part_of(problem, formula))
            }
            Self::Clash(used) => used.iter().any(is_part),
            Self::Residues(used, _) => used.iter().any(is_part),
            Self::Linear(LinearRefutation { cuts, sum }) => {
                let mut lines = cuts.iter().flat_map(|(summands, _)| summands).chain(sum);
                lines.any(|(line, _)| matches!(line, ConstraintRef::Given(used) if is_part(used)))
            }
        }
    }
}

pub(super) enum CaseResult {
    /// No values meet the problem.
    Closed(Tableau),
    /// A value for each monomial. That of `x * y` need not be the product of those of `x` and `y`.
    Open(Vec<Number>),
}

struct CaseSearch<'a> {
    problem: &'a Problem,
    work: &'a mut Work,
    /// The comparisons that the present case assumes.
    comparisons: Vec<(FormulaId, &'a Constraint)>,
    /// The atoms that it assumes, each with its truth value.
    atoms: Vec<(Term, bool, FormulaId)>,
    /// The disjunctions that it assumes, each with its cases.
    disjunctions: Vec<(FormulaId, &'a [Vec<FormulaId>])>,
    /// By formula: whether the search is inside one of its cases.
    is_split: Vec<bool>,
    /// By formula: whether some values have broken it. Only such comparisons go to the solver.
    is_active: Vec<bool>,
    /// The present value of each variable.
    values: Vec<Number>,
}

/// Searches all the cases of `problem`. `None` if the work runs out.
pub(super) fn run(problem: &Problem, work: &mut Work) -> Option<CaseResult> {
    let mut search = CaseSearch {
        problem,
        work,
        comparisons: Vec::new(),
        atoms: Vec::new(),
        disjunctions: Vec::new(),
        is_split: vec![false; problem.formulas.len()],
        is_active: vec![false; problem.formulas.len()],
        values: vec![Number::zero(); problem.variables.len()],
    };
    let roots: Vec<FormulaId> = problem.roots.iter().map(|&(formula, _)| formula).collect();
    search.case(&roots)
}

impl<'a> CaseSearch<'a> {
    /// Assumes `parts`, searches on, and then takes the assumptions back.
    fn case(&mut self, parts: &[FormulaId]) -> Option<CaseResult> {
        let comparisons = self.comparisons.len();
        let atoms = self.atoms.len();
        let disjunctions = self.disjunctions.len();
        let result = match parts.iter().find_map(|&part| self.assume(part)) {
            Some(tableau) => Some(CaseResult::Closed(tableau)),
            None => self.decide(),
        };
        self.comparisons.truncate(comparisons);
        self.atoms.truncate(atoms);
        self.disjunctions.truncate(disjunctions);
        result
    }

    /// Adds `formula` to the present case. Returns a tableau if that closes the case at once.
    fn assume(&mut self, formula: FormulaId) -> Option<Tableau> {
        match &self.problem.formulas[formula].content {
            Content::Ignored => {}
            Content::Comparison(constraint) if constraint.is_false() => {
                let sum = vec![(
                    ConstraintRef::Given(formula),
                    if constraint.form.constant > 0 { -1 } else { 1 },
                )];
                return Some(Tableau::Linear(LinearRefutation { cuts: Vec::new(), sum }));
            }
            Content::Comparison(constraint) => self.comparisons.push((formula, constraint)),
            &Content::Atom(term, holds) => match self.stating(term, !holds) {
                Some(other) => return Some(Tableau::Clash([other, formula])),
                None => self.atoms.push((term, holds, formula)),
            },
            Content::Cases(cases) => match &cases[..] {
                [parts] => return parts.iter().find_map(|&part| self.assume(part)),
                cases => self.disjunctions.push((formula, cases)),
            },
        }
        None
    }

    /// The assumed formula that gives the atom `term` the truth value `holds`.
    fn stating(&self, term: Term, holds: bool) -> Option<FormulaId> {
        let found = self.atoms.iter().find(|&&(atom, truth, _)| atom == term && truth == holds);
        found.map(|&(_, _, formula)| formula)
    }

    /// Closes the present case or finds values for it. In order, it tries a disjunction with at
    /// most one case left, the linear solver, a disjunction that the values break, and residues.
    fn decide(&mut self) -> Option<CaseResult> {
        self.work.spend(8 * self.disjunctions.len() + self.comparisons.len())?;
        let forced = self.unsplit_disjunctions().rfind(|(_, cases)| {
            let is_possible = |case: &&Vec<FormulaId>| !case.iter().any(|&it| self.is_refuted(it));
            cases.iter().filter(is_possible).count() <= 1
        });
        if let Some(disjunction) = forced {
            return self.split(disjunction);
        }
        if let Some(refutation) = self.solve()? {
            return Some(CaseResult::Closed(Tableau::Linear(refutation)));
        }
        let broken = self.unsplit_disjunctions().find(|&(id, _)| !self.is_met(id));
        if let Some(disjunction) = broken {
            return self.split(disjunction);
        }
        if self.may_need_residues() {
            for &modulus in &self.problem.moduli {
                let used = residues::refute(self.problem, &self.comparisons, modulus, self.work);
                if let Some(used) = used {
                    return Some(CaseResult::Closed(Tableau::Residues(used, modulus)));
                }
            }
            let narrowing = self.unsplit_disjunctions().find(|&(id, _)| self.may_narrow(id));
            if let Some(disjunction) = narrowing {
                return self.split(disjunction);
            }
        }
        Some(CaseResult::Open(self.values.clone()))
    }

    fn unsplit_disjunctions(
        &self,
    ) -> impl DoubleEndedIterator<Item = (FormulaId, &'a [Vec<FormulaId>])> {
        self.disjunctions.iter().copied().filter(|&(id, _)| !self.is_split[id])
    }

    /// Searches each case of a disjunction.
    fn split(&mut self, (formula, cases): (FormulaId, &[Vec<FormulaId>])) -> Option<CaseResult> {
        self.is_split[formula] = true;
        let mut tableaux = Vec::new();
        let mut result = None;
        for case in cases {
            match self.case(case)? {
                CaseResult::Closed(tableau) if tableau.uses_part_of(self.problem, formula) => {
                    tableaux.push(tableau)
                }
                // Either the case has values, or its tableau does not use it and so closes all the
                // cases.
                other => {
                    result = Some(other);
                    break;
                }
            }
        }
        self.is_split[formula] = false;
        Some(result.unwrap_or(CaseResult::Closed(Tableau::Split(formula, tableaux))))
    }

    /// Changes the values until they meet the comparisons. Returns `Some(None)` once they do, a
    /// refutation if no values can, and `None` if it gives up.
    fn solve(&mut self) -> Option<Option<LinearRefutation>> {
        let mut is_solved = false;
        loop {
            self.work.spend(4 * self.comparisons.len())?;
            let mut is_met = true;
            let mut is_new = false;
            for (formula, _) in self.comparisons.iter().filter(|(_, it)| !it.is_met(&self.values)) {
                is_met = false;
                is_new |= !std::mem::replace(&mut self.is_active[*formula], true);
            }
            if is_met {
                return Some(None);
            }
            // The solver's values break a comparison that it has seen only if a number overflows.
            if is_solved && !is_new {
                return None;
            }
            let active = self.comparisons.iter().copied().filter(|&(id, _)| self.is_active[id]);
            match linear::solve(active, &self.problem.variables, self.work)? {
                LinearResult::Refuted(refutation) => return Some(Some(refutation)),
                LinearResult::Values(values) => {
                    self.values = values;
                    is_solved = true;
                }
            }
        }
    }

    /// Whether a formula is false whatever the values are.
    fn is_refuted(&self, formula: FormulaId) -> bool {
        match &self.problem.formulas[formula].content {
            Content::Ignored => false,
            Content::Comparison(constraint) => constraint.is_false(),
            &Content::Atom(term, holds) => self.stating(term, !holds).is_some(),
            Content::Cases(cases) => {
                cases.iter().all(|it| it.iter().any(|&it| self.is_refuted(it)))
            }
        }
    }

    /// Whether the values meet a formula. An atom that is not stated counts as false.
    fn is_met(&self, formula: FormulaId) -> bool {
        match &self.problem.formulas[formula].content {
            Content::Ignored => true,
            Content::Comparison(constraint) => constraint.is_met(&self.values),
            &Content::Atom(term, holds) => self.stating(term, true).is_some() == holds,
            Content::Cases(cases) => cases.iter().any(|it| it.iter().all(|&it| self.is_met(it))),
        }
    }

    /// Whether the values may be spurious in a way that residues can show: an equation has a
    /// product of whole atoms, or a whole variable with a fraction as its value.
    fn may_need_residues(&self) -> bool {
        let Problem { monomials, variables, moduli, .. } = self.problem;
        let is_doubtful = |&(variable, _): &(u32, i128)| {
            let variable = variable as usize;
            variables[variable].is_whole
                && (monomials[variable].len() > 1 || !self.values[variable].is_integer())
        };
        let mut equations =
            self.comparisons.iter().filter(|(_, it)| it.sign == SignCondition::Zero);
        !moduli.is_empty() && equations.any(|(_, it)| it.form.terms.iter().any(is_doubtful))
    }

    /// Whether a case of `formula` could rule residues out, because it has an equation or denies
    /// one.
    fn may_narrow(&self, formula: FormulaId) -> bool {
        let parts = &self.problem.formulas[formula..self.problem.formulas[formula].end];
        let comparisons = parts.iter().filter_map(|part| match &part.content {
            Content::Comparison(constraint) => Some(constraint),
            _ => None,
        });
        // `x ≠ c` is a formula with the two parts `x < c` and `c < x`.
        let is_denial = parts.len() == 3;
        comparisons.into_iter().any(|it| {
            let excludes_a_value =
                is_denial && it.sign == SignCondition::Positive && it.form.terms.len() == 1;
            it.sign == SignCondition::Zero || excludes_a_value
        })
    }
}
