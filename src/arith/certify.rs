//! Writes a closed tableau as a certificate, with only the lines that it needs.
//!
//! The search names propositions by their ids in the problem, and a certificate by line numbers. A
//! proposition gets its line when the tableau first uses it, after the deduction that yields it.

use super::Context;
use super::linear::{ConstraintRef, LinearRefutation};
use super::problem::{Content, FormulaId, FormulaOrigin, Problem};
use super::search::Tableau;
use crate::proof::{Certificate, Deduction};
use crate::rewrite::Workspace;
use crate::term::Terms;
use crate::theory::facts::Facts;

struct CertificateWriter<'a> {
    problem: &'a Problem,
    terms: &'a Terms,
    facts: &'a Facts,
    /// The formula on each line of the present case. The line of a cut has none.
    lines: Vec<Option<FormulaId>>,
    deductions: Vec<Deduction>,
    /// The hypotheses that were needed and were not among the lines.
    missing_hyps: Vec<FormulaId>,
}

pub(super) fn certificate(
    workspace: &Workspace,
    context: &Context,
    problem: &Problem,
    tableau: &Tableau,
) -> Certificate {
    let write = |hyps: &[FormulaId]| {
        // Line 0 is the denied condition, which is formula 0.
        let mut writer = CertificateWriter {
            problem,
            terms: &workspace.terms,
            facts: &workspace.theory.facts,
            lines: [0].iter().chain(hyps).copied().map(Some).collect(),
            deductions: Vec::new(),
            missing_hyps: Vec::new(),
        };
        writer.tableau(tableau);
        writer
    };
    // The hypotheses must be the first lines, so a first draft finds out which ones are needed.
    let hypothesis = |formula: FormulaId| match problem.formulas[formula].origin {
        FormulaOrigin::Hypothesis { index, is_rewritten } => (index, is_rewritten),
        _ => (0, false),
    };
    let mut formulas = write(&[]).missing_hyps;
    formulas.sort_unstable_by_key(|&formula| hypothesis(formula));
    formulas.dedup();
    let hyps = formulas.iter().map(|&formula| match hypothesis(formula) {
        (index, true) => (index, context.rewritten[&index].1.clone()),
        (index, false) => (index, Vec::new()),
    });
    let writer = write(&formulas);
    debug_assert!(writer.missing_hyps.is_empty());
    Certificate { hyps: hyps.collect(), deductions: writer.deductions }
}

impl CertificateWriter<'_> {
    /// The line that states `formula`. If there is none yet, this adds the deductions that yield
    /// it.
    fn line(&mut self, formula: FormulaId) -> usize {
        if let Some(line) = self.lines.iter().position(|&line| line == Some(formula)) {
            return line;
        }
        match &self.problem.formulas[formula].origin {
            FormulaOrigin::Condition | FormulaOrigin::Hypothesis { .. } => {
                self.missing_hyps.push(formula)
            }
            &FormulaOrigin::Premise(level) => self.deductions.push(Deduction::Context { level }),
            FormulaOrigin::Variable(element) => self.deductions.push(match element.level {
                Some(level) => Deduction::Bound { level },
                None => Deduction::Variable { name: self.terms.text(element.variable).to_owned() },
            }),
            FormulaOrigin::Fact(id, sites) => {
                let at = sites.iter().map(|it| (self.line(it.formula), it.path.to_vec())).collect();
                self.deductions
                    .push(Deduction::Fact { name: self.facts.all()[*id].name.clone(), at });
            }
            // The whole has a single case. With several, `tableau` would have added this part
            // already.
            &FormulaOrigin::Part(whole) => {
                let line = self.line(whole);
                let start = self.lines.len();
                debug_assert_eq!(cases(self.problem, whole).len(), 1);
                self.deductions.push(Deduction::Cases { line });
                let parts = &cases(self.problem, whole)[0];
                self.lines.extend(parts.iter().copied().map(Some));
                return start + parts.iter().take_while(|&&part| part != formula).count();
            }
        }
        self.lines.push(Some(formula));
        self.lines.len() - 1
    }

    /// Adds the deductions that close every case of `tableau`.
    fn tableau(&mut self, tableau: &Tableau) {
        let closing = match tableau {
            Tableau::Split(formula, tableaux) => {
                let line = self.line(*formula);
                self.deductions.push(Deduction::Cases { line });
                let start = self.lines.len();
                for (parts, tableau) in cases(self.problem, *formula).iter().zip(tableaux) {
                    self.lines.truncate(start);
                    self.lines.extend(parts.iter().copied().map(Some));
                    self.tableau(tableau);
                }
                return;
            }
            Tableau::Clash(formulas) => {
                Deduction::Clash { lines: formulas.map(|formula| self.line(formula)) }
            }
            Tableau::Residues(formulas, modulus) => {
                let lines = formulas.iter().map(|&formula| self.line(formula)).collect();
                Deduction::Residues { lines, modulus: *modulus }
            }
            Tableau::Linear(LinearRefutation { cuts, sum }) => {
                let mut made = Vec::new();
                for (lines, divisor) in cuts {
                    let lines = self.sum(lines, &made);
                    self.deductions.push(Deduction::Cut { lines, divisor: *divisor });
                    made.push(self.lines.len());
                    self.lines.push(None);
                }
                Deduction::Sum { lines: self.sum(sum, &made) }
            }
        };
        self.deductions.push(closing);
    }

    /// Gives each summand its line number. `cuts` has the line of each cut so far.
    fn sum(&mut self, lines: &[(ConstraintRef, i64)], cuts: &[usize]) -> Vec<(usize, i64)> {
        let numbered = |&(line, factor): &(ConstraintRef, i64)| match line {
            ConstraintRef::Given(formula) => (self.line(formula), factor),
            ConstraintRef::Cut(cut) => (cuts[cut], factor),
        };
        lines.iter().map(numbered).collect()
    }
}

fn cases(problem: &Problem, formula: FormulaId) -> &[Vec<FormulaId>] {
    if let Content::Cases(cases) = &problem.formulas[formula].content { cases } else { &[] }
}
