//! Checks the certificate of a condition, by evaluation. It shares no code with the solver.
//!
//! It knows the connectives, the arithmetic of ordered rings, and what a place in a term gives.
//! All else, even what `-` means in `ℕ`, comes from the facts of the rules.
//!
//! A certificate is a refutation, as a list of deductions over numbered lines. To show `1 ≤ n` from
//! `h : 0 < n`, it starts with line 0, `¬(1 ≤ n)`, and line 1, `0 < n`. A *cut* rounds line 1 to
//! `n - 1 ≥ 0`, which becomes line 2. The *sum* of lines 0 and 2 is `0 > 0`, which closes the only
//! case. A deduction can also split a line into *cases*, and then each must be closed in turn.

mod comparison;
mod place;
mod polynomial;
mod residues;

pub(super) use place::RewritePlace;

use super::Checker;
use crate::error::{Error, Result, refuse};
use crate::proof::Deduction;
use crate::term::{Expr, Relation, Term, sym};
use crate::theory::facts::{Fact, rests_on_premise};
use crate::theory::pattern;
use comparison::Comparison;
use polynomial::Atoms;

/// The most deductions of one certificate.
const MAX_DEDUCTIONS: usize = 1 << 20;

/// A proposition, and whether it is stated or denied.
type Signed = (Term, bool);

/// Something that is known in the present case.
enum Derived {
    Proposition(Signed),
    /// An inequality between whole numbers that was obtained by rounding.
    Cut(Comparison),
}

/// The state of a certificate that is being checked.
struct Replay<'r, 'a> {
    checker: &'r mut Checker<'a>,
    atoms: Atoms,
    /// The lines of the present case. There are none once every case is closed.
    lines: Vec<Derived>,
    /// The cases that wait, the next one last, each with the number of lines that it starts from.
    waiting: Vec<(usize, Vec<Signed>)>,
}

impl Checker<'_> {
    /// Checks that `deductions` prove `proposition` without any hypothesis.
    pub fn valid(&mut self, proposition: Term, deductions: &[Deduction]) -> Result<()> {
        self.certificate(
            proposition,
            &[],
            RewritePlace { root: proposition, path: &[] },
            deductions,
        )
    }

    /// Checks that `deductions` refute the denial of `condition`, from `hyps` and what `place` gives.
    pub(super) fn certificate(
        &mut self,
        condition: Term,
        hyps: &[Term],
        place: RewritePlace,
        deductions: &[Deduction],
    ) -> Result<()> {
        if deductions.len() > MAX_DEDUCTIONS {
            refuse!("it is longer than the limit of {MAX_DEDUCTIONS} deductions");
        }
        let given = [(condition, false)].into_iter().chain(hyps.iter().map(|&hyp| (hyp, true)));
        let lines = given.map(Derived::Proposition).collect();
        let mut replay =
            Replay { checker: self, atoms: Atoms::default(), lines, waiting: Vec::new() };
        for (number, deduction) in (1..).zip(deductions) {
            let taken = replay.take(deduction, place);
            taken.map_err(|error| error.within(format!("deduction {number}")))?;
        }
        if !replay.lines.is_empty() {
            refuse!("it leaves a case open");
        }
        Ok(())
    }
}

impl Replay<'_, '_> {
    /// Checks one deduction, which adds a line, splits the present case, or closes it.
    fn take(&mut self, deduction: &Deduction, place: RewritePlace) -> Result<()> {
        if self.lines.is_empty() {
            refuse!("every case is closed already");
        }
        let line = match deduction {
            &Deduction::Context { level } => match place.premise_at(self.checker.terms, level) {
                Some(premise) => Derived::Proposition((premise, true)),
                None => refuse!("the term at level {level} of the path gives nothing"),
            },
            // `x = x` says nothing, but it gives the triggers of facts a line in which to find `x`.
            Deduction::Variable { name } => {
                let Checker { terms, goal, .. } = &mut *self.checker;
                let Some(&(it, ty)) = goal.vars.iter().find(|it| terms.text(it.0) == name) else {
                    refuse!("the goal has no variable `{name}`");
                };
                Derived::Proposition((terms.relation(Relation::Eq, ty, it, it), true))
            }
            &Deduction::Bound { level } => match place.variable_at(self.checker.terms, level) {
                Some([it, ty]) => Derived::Proposition((
                    self.checker.terms.relation(Relation::Eq, ty, it, it),
                    true,
                )),
                None => refuse!("the term at level {level} of the path binds nothing here"),
            },
            Deduction::Fact { name, at } => Derived::Proposition((self.fact(name, at)?, true)),
            Deduction::Cut { lines, divisor } => {
                Derived::Cut(self.sum(lines)?.rounded(*divisor, &self.atoms)?)
            }
            &Deduction::Cases { line } => {
                let cases = self.cases(line)?;
                let start = self.lines.len();
                self.waiting.extend(cases.into_iter().rev().map(|case| (start, case)));
                self.next_case();
                return Ok(());
            }
            closing => {
                self.close(closing)?;
                self.next_case();
                return Ok(());
            }
        };
        self.lines.push(line);
        Ok(())
    }

    /// Checks that `deduction` shows the present case to be contradictory.
    fn close(&mut self, deduction: &Deduction) -> Result<()> {
        match deduction {
            Deduction::Sum { lines } if self.sum(lines)?.is_absurd(&self.atoms) => Ok(()),
            Deduction::Residues { lines, modulus } => {
                let lines: Result<Vec<_>> = lines.iter().map(|&it| self.comparison(it)).collect();
                residues::refute(&lines?, *modulus, &self.atoms)
            }
            &Deduction::Clash { lines: [first, second] } => {
                let (p, p_holds) = self.proposition(first)?;
                let (q, q_holds) = self.proposition(second)?;
                if p_holds == q_holds || !self.checker.terms.same(p, q) {
                    refuse!("lines {first} and {second} do not contradict each other");
                }
                Ok(())
            }
            _ => refuse!("the sum is no contradiction"),
        }
    }

    fn next_case(&mut self) {
        let (start, parts) = self.waiting.pop().unwrap_or_default();
        self.lines.truncate(start);
        self.lines.extend(parts.into_iter().map(Derived::Proposition));
    }

    fn proposition(&self, line: usize) -> Result<Signed> {
        match self.lines.get(line) {
            Some(&Derived::Proposition(signed)) => Ok(signed),
            Some(Derived::Cut(_)) => refuse!("line {line} is a cut, which can only be summed"),
            None => refuse!("there is no line {line}"),
        }
    }

    /// Whether the parts of a proposition may mean nothing, or something else, outside it.
    fn is_indivisible(&self, term: Term) -> bool {
        let Checker { terms, theory, .. } = &*self.checker;
        match terms.view(term) {
            Expr::Relation { ty, .. } => terms.has_unknown(ty),
            // The text of a proof is never typed.
            Expr::Proof => true,
            _ => rests_on_premise(terms, &theory.signatures, term),
        }
    }

    /// The ways in which a line can hold. In each, all the parts hold.
    fn cases(&mut self, line: usize) -> Result<Vec<Vec<Signed>>> {
        let (term, holds) = self.proposition(line)?;
        if self.is_indivisible(term) {
            refuse!("line {line} has no cases that are sure to have a meaning");
        }
        let either = |a: Signed, b: Signed| vec![vec![a], vec![b]];
        Ok(match self.checker.terms.view(term) {
            Expr::Constant if term == if holds { sym::TRUE } else { sym::FALSE } => {
                vec![Vec::new()]
            }
            Expr::Constant if term == if holds { sym::FALSE } else { sym::TRUE } => Vec::new(),
            Expr::Not(p) => vec![vec![(p, !holds)]],
            Expr::And(p, q) if holds => vec![vec![(p, true), (q, true)]],
            Expr::And(p, q) => either((p, false), (q, false)),
            Expr::Or(p, q) if holds => either((p, true), (q, true)),
            Expr::Or(p, q) => vec![vec![(p, false), (q, false)]],
            Expr::Arrow { domain: p, codomain: q } if holds => either((p, false), (q, true)),
            Expr::Arrow { domain: p, codomain: q } => vec![vec![(p, true), (q, false)]],
            Expr::Iff(p, q) => vec![vec![(p, true), (q, holds)], vec![(p, false), (q, !holds)]],
            Expr::Relation { op, ty, left, right } => {
                let is_linear = op == Relation::Eq && self.checker.ordered(ty).is_some();
                let mut relation = |op, a, b| self.checker.terms.relation(op, ty, a, b);
                match op {
                    Relation::Ne => vec![vec![(relation(Relation::Eq, left, right), !holds)]],
                    Relation::Ge => vec![vec![(relation(Relation::Le, right, left), holds)]],
                    Relation::Gt => vec![vec![(relation(Relation::Lt, right, left), holds)]],
                    Relation::Eq if is_linear && !holds => either(
                        (relation(Relation::Lt, left, right), true),
                        (relation(Relation::Lt, right, left), true),
                    ),
                    _ => refuse!("line {line} has no cases"),
                }
            }
            _ => refuse!("line {line} has no cases"),
        })
    }

    fn comparison(&mut self, line: usize) -> Result<Comparison> {
        if let Some(Derived::Cut(cut)) = self.lines.get(line) {
            return Ok(cut.clone());
        }
        let (term, holds) = self.proposition(line)?;
        Comparison::read(self.checker, &mut self.atoms, term, holds)
            .map_err(|error| error.within(format!("line {line}")))
    }

    /// The sum of some lines, each times its factor.
    fn sum(&mut self, lines: &[(usize, i64)]) -> Result<Comparison> {
        lines.iter().try_fold(Comparison::trivial(), |total, &(line, factor)| {
            let part = self.comparison(line)?;
            self.atoms.spend(part.polynomial.len())?;
            total.plus(factor, &part).map_err(|error| error.within(format!("line {line}")))
        })
    }

    /// The instance of a fact at which one of its triggers matches the subterms `at`.
    fn fact(&mut self, name: &str, at: &[(usize, Vec<u32>)]) -> Result<Term> {
        let mut subterms = Vec::new();
        for (line, path) in at {
            let (whole, _) = self.proposition(*line)?;
            let terms = &*self.checker.terms;
            let inside = path.iter().try_fold(whole, |term, &index| {
                let is_closed = terms.as_binder(term).is_some() || self.is_indivisible(term);
                terms.at(term, &[index]).filter(|_| !is_closed)
            });
            match inside {
                Some(subterm) => subterms.push(subterm),
                None => refuse!("the path in line {line} leaves its term or enters a binder"),
            }
        }
        let mut verdict = Err(Error::new(format!("the rules have no fact `{name}`")));
        for fact in self.checker.theory.facts.named(name) {
            for trigger in &fact.triggers {
                verdict = verdict.or_else(|_| self.instance(fact, trigger, &subterms));
            }
        }
        verdict
    }

    fn instance(&mut self, fact: &Fact, trigger: &[Term], subterms: &[Term]) -> Result<Term> {
        let terms = &mut *self.checker.terms;
        let mut binding = pattern::unbound(fact.vars);
        let mut pairs = trigger.iter().zip(subterms);
        let matches = trigger.len() == subterms.len()
            && pairs.all(|(&part, &term)| pattern::matches(terms, part, term, &mut binding));
        let statement = pattern::instantiate(terms, fact.statement, &binding);
        let Some(statement) = statement.filter(|&it| matches && terms.is_within_limits(it)) else {
            refuse!("no trigger of `{}` matches there", fact.name);
        };
        for &class in &fact.instances {
            let class = pattern::instantiate_partly(self.checker.terms, class, &binding);
            if self.checker.terms.has_meta(class) || !self.checker.holds(class) {
                refuse!("there is no instance {}", self.checker.quote(class, &[]));
            }
        }
        Ok(statement)
    }
}
