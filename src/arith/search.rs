//! Searches the cases of a problem for values that meet it.
//!
//! It keeps values that meet the comparisons so far, and splits only a proposition that those
//! values break. What the condition does not need is therefore seldom touched.

use num_traits::Zero;

use super::linear::{self, Constraint, Line, Refutation, Relation, Solution};
use super::polynomial::Number;
use super::problem::{NodeId, Problem, Shape};
use super::{Work, residues};
use crate::term::Term;

/// Why no values meet what is assumed.
pub(super) enum Tree {
    /// A tree for each case of the node.
    Split(NodeId, Vec<Tree>),
    Clash([NodeId; 2]),
    Linear(Refutation),
    Residues(Vec<NodeId>, u32),
}

impl Tree {
    /// Whether it draws on a part of `node`.
    fn uses_part_of(&self, problem: &Problem, node: NodeId) -> bool {
        let is_part = |used: &NodeId| (node + 1..problem.nodes[node].end).contains(used);
        match self {
            Self::Split(used, cases) => {
                is_part(used) || cases.iter().any(|case| case.uses_part_of(problem, node))
            }
            Self::Clash(used) => used.iter().any(is_part),
            Self::Residues(used, _) => used.iter().any(is_part),
            Self::Linear(Refutation { cuts, sum }) => {
                let mut lines = cuts.iter().flat_map(|cut| &cut.0).chain(sum);
                lines.any(|(line, _)| matches!(line, Line::Given(used) if is_part(used)))
            }
        }
    }
}

pub(super) enum Verdict {
    Closed(Tree),
    /// A value for each monomial. Nothing ties it to the values of its atoms.
    Open(Vec<Number>),
}

struct Search<'a> {
    problem: &'a Problem,
    work: &'a mut Work,
    /// What the present case assumes.
    comparisons: Vec<(NodeId, &'a Constraint)>,
    atoms: Vec<(Term, bool, NodeId)>,
    choices: Vec<(NodeId, &'a [Vec<NodeId>])>,
    is_split: Vec<bool>,
    /// The comparisons that some values have broken. The others need no solving.
    is_active: Vec<bool>,
    values: Vec<Number>,
}

/// `None` if the work runs out.
pub(super) fn run(problem: &Problem, work: &mut Work) -> Option<Verdict> {
    let (comparisons, atoms, choices) = Default::default();
    let (is_split, is_active) =
        (vec![false; problem.nodes.len()], vec![false; problem.nodes.len()]);
    let values = vec![Number::zero(); problem.variables.len()];
    let roots: Vec<NodeId> = problem.roots.iter().map(|root| root.0).collect();
    Search { problem, work, comparisons, atoms, choices, is_split, is_active, values }.case(&roots)
}

impl<'a> Search<'a> {
    /// Searches on with `parts` assumed.
    fn case(&mut self, parts: &[NodeId]) -> Option<Verdict> {
        let before = (self.comparisons.len(), self.atoms.len(), self.choices.len());
        let verdict = match parts.iter().find_map(|&part| self.assume(part)) {
            Some(tree) => Some(Verdict::Closed(tree)),
            None => self.decide(),
        };
        self.comparisons.truncate(before.0);
        self.atoms.truncate(before.1);
        self.choices.truncate(before.2);
        verdict
    }

    /// Gives a tree if that closes the case at once.
    fn assume(&mut self, node: NodeId) -> Option<Tree> {
        match &self.problem.nodes[node].shape {
            Shape::Ignored => {}
            Shape::Comparison(constraint) if constraint.is_false() => {
                let sum =
                    vec![(Line::Given(node), if constraint.form.constant > 0 { -1 } else { 1 })];
                return Some(Tree::Linear(Refutation { cuts: Vec::new(), sum }));
            }
            Shape::Comparison(constraint) => self.comparisons.push((node, constraint)),
            &Shape::Atom(term, holds) => match self.stating(term, !holds) {
                Some(other) => return Some(Tree::Clash([other, node])),
                None => self.atoms.push((term, holds, node)),
            },
            Shape::Cases(cases) => match &cases[..] {
                [parts] => return parts.iter().find_map(|&part| self.assume(part)),
                cases => self.choices.push((node, cases)),
            },
        }
        None
    }

    fn stating(&self, term: Term, holds: bool) -> Option<NodeId> {
        self.atoms.iter().find(|atom| (atom.0, atom.1) == (term, holds)).map(|atom| atom.2)
    }

    fn decide(&mut self) -> Option<Verdict> {
        self.work.spend(8 * self.choices.len() + self.comparisons.len())?;
        let forced = self.open_choices().rfind(|(_, cases)| {
            let is_possible = |case: &&Vec<NodeId>| !case.iter().any(|&it| self.is_refuted(it));
            cases.iter().filter(is_possible).count() <= 1
        });
        if let Some(choice) = forced {
            return self.split(choice);
        }
        if let Some(refutation) = self.solve()? {
            return Some(Verdict::Closed(Tree::Linear(refutation)));
        }
        let broken = self.open_choices().find(|choice| !self.is_met(choice.0));
        if let Some(choice) = broken {
            return self.split(choice);
        }
        if self.may_need_residues() {
            for &modulus in &self.problem.moduli {
                let used = residues::refute(self.problem, &self.comparisons, modulus, self.work);
                if let Some(used) = used {
                    return Some(Verdict::Closed(Tree::Residues(used, modulus)));
                }
            }
            let narrowing = self.open_choices().find(|choice| self.may_narrow(choice.0));
            if let Some(choice) = narrowing {
                return self.split(choice);
            }
        }
        Some(Verdict::Open(self.values.clone()))
    }

    fn open_choices(&self) -> impl DoubleEndedIterator<Item = (NodeId, &'a [Vec<NodeId>])> {
        self.choices.iter().copied().filter(|choice| !self.is_split[choice.0])
    }

    fn split(&mut self, (node, cases): (NodeId, &[Vec<NodeId>])) -> Option<Verdict> {
        self.is_split[node] = true;
        let (mut trees, mut verdict) = (Vec::new(), None);
        for case in cases {
            match self.case(case)? {
                Verdict::Closed(tree) if tree.uses_part_of(self.problem, node) => trees.push(tree),
                // A tree that does without this case closes the others too.
                other => {
                    verdict = Some(other);
                    break;
                }
            }
        }
        self.is_split[node] = false;
        Some(verdict.unwrap_or(Verdict::Closed(Tree::Split(node, trees))))
    }

    /// Makes the values meet the comparisons, or else refutes those.
    fn solve(&mut self) -> Option<Option<Refutation>> {
        let mut is_solved = false;
        loop {
            self.work.spend(4 * self.comparisons.len())?;
            let (mut is_met, mut is_new) = (true, false);
            for (node, _) in self.comparisons.iter().filter(|it| !it.1.is_met(&self.values)) {
                is_met = false;
                is_new |= !std::mem::replace(&mut self.is_active[*node], true);
            }
            if is_met {
                return Some(None);
            }
            // Values that were solved for break their own comparisons only by overflowing.
            (is_new || !is_solved).then_some(())?;
            let active = self.comparisons.iter().copied().filter(|it| self.is_active[it.0]);
            match linear::solve(active, &self.problem.variables, self.work)? {
                Solution::Refuted(refutation) => return Some(Some(refutation)),
                Solution::Values(values) => (self.values, is_solved) = (values, true),
            }
        }
    }

    /// Whether a node is false whatever the values are.
    fn is_refuted(&self, node: NodeId) -> bool {
        match &self.problem.nodes[node].shape {
            Shape::Ignored => false,
            Shape::Comparison(constraint) => constraint.is_false(),
            &Shape::Atom(term, holds) => self.stating(term, !holds).is_some(),
            Shape::Cases(cases) => cases.iter().all(|it| it.iter().any(|&it| self.is_refuted(it))),
        }
    }

    /// Whether the values meet a node. An atom that is not stated counts as false.
    fn is_met(&self, node: NodeId) -> bool {
        match &self.problem.nodes[node].shape {
            Shape::Ignored => true,
            Shape::Comparison(constraint) => constraint.is_met(&self.values),
            &Shape::Atom(term, holds) => self.stating(term, true).is_some() == holds,
            Shape::Cases(cases) => cases.iter().any(|it| it.iter().all(|&it| self.is_met(it))),
        }
    }

    /// Whether the values are none that the atoms can have: a product is off, or a whole is not.
    fn may_need_residues(&self) -> bool {
        let Problem { monomials, variables, moduli, .. } = self.problem;
        let is_doubtful = |&(variable, _): &(u32, i128)| {
            let variable = variable as usize;
            variables[variable].is_whole
                && (monomials[variable].len() > 1 || !self.values[variable].is_integer())
        };
        let mut equations = self.comparisons.iter().filter(|it| it.1.relation == Relation::Zero);
        !moduli.is_empty() && equations.any(|it| it.1.form.terms.iter().any(is_doubtful))
    }

    /// Whether a case of `node` could rule residues out: it has an equation, or denies one.
    fn may_narrow(&self, node: NodeId) -> bool {
        let parts = &self.problem.nodes[node..self.problem.nodes[node].end];
        let comparisons = parts.iter().filter_map(|part| match &part.shape {
            Shape::Comparison(constraint) => Some(constraint),
            _ => None,
        });
        let is_denial = parts.len() == 3;
        comparisons.into_iter().any(|it| {
            it.relation == Relation::Zero
                || is_denial && it.relation == Relation::Positive && it.form.terms.len() == 1
        })
    }
}
