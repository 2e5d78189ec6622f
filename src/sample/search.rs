//! Proposes small values for a statement's variables that seem to meet its hypotheses.
//!
//! Values are drawn at random, the smallest first, and then repaired. For `0 < a` and `a + b = 3`,
//! the draw `a = -1, b = 0` gets another `a`, say 2, and then the equation is solved for `b`. All of
//! that is done on [estimates](super::estimate): the caller evaluates the proposals that interest
//! it. The draws are seeded and the work is counted, so a search always gives the same proposals.

use fastrand::Rng;
use num_rational::{BigRational, Ratio};
use num_traits::ToPrimitive;
use rustc_hash::FxHashSet;

use super::estimate::{Estimate, Program, is_estimated};
use super::{Assignment, Semantics, Value};
use crate::term::sym::{INT, NAT, NNRAT, NNREAL};
use crate::term::{Expr, Term, Terms};

/// The steps of all the estimates of one search.
const STEPS: usize = 60_000;
/// The draws for a statement with no variable, with one, and with more.
const DRAWS: [usize; 3] = [1, 100, 500];
/// How often all hypotheses are gone through in one draw, and the repairs of each in one round.
const ROUNDS: usize = 3;
const REPAIRS: usize = 4;
/// The largest denominator of the solution of an equation.
const DENOMINATOR: i64 = 1_000;
/// The most numerals of the statement that values are drawn near.
const NUMERALS: usize = 16;

type Fraction = Ratio<i64>;

/// A search for values of one statement's variables.
pub(crate) struct ValueSearch {
    /// Each variable with its type.
    variables: Vec<(Term, Term)>,
    hypotheses: Vec<Program>,
    target: Program,
    /// The larger numerals of the statement. Some values are drawn near them.
    numerals: Vec<i64>,
    /// The present proposal, with 0 for each variable that is no plain number.
    values: Vec<Fraction>,
    /// The present proposal in floating point.
    floats: Vec<f64>,
    /// The proposals that were handed out for evaluation.
    evaluated: FxHashSet<Vec<Fraction>>,
    rng: Rng,
    draws: usize,
    steps_left: usize,
}

impl ValueSearch {
    pub fn new(
        terms: &Terms,
        variables: &[(Term, Term)],
        hypotheses: &[Term],
        target: Term,
    ) -> Self {
        let mut search = Self {
            variables: variables.to_vec(),
            hypotheses: Vec::new(),
            target: Program::new(terms, target, variables),
            numerals: Vec::new(),
            values: vec![Fraction::ZERO; variables.len()],
            floats: vec![0.0; variables.len()],
            evaluated: FxHashSet::default(),
            rng: Rng::with_seed(0),
            draws: 0,
            steps_left: STEPS,
        };
        hypotheses.iter().for_each(|&hypothesis| search.assume(terms, hypothesis));
        for &proposition in hypotheses.iter().chain([&target]) {
            terms.any(proposition, &mut |term| search.note_numeral(terms, term));
        }
        search
    }

    /// Adds a hypothesis that later proposals must meet.
    pub fn assume(&mut self, terms: &Terms, hypothesis: Term) {
        if let Expr::And(p, q) = terms.view(hypothesis) {
            self.assume(terms, p);
            self.assume(terms, q);
        } else {
            self.hypotheses.push(Program::new(terms, hypothesis, &self.variables));
        }
    }

    /// Remembers `term` if it is a numeral that small draws would miss. True once there are enough.
    fn note_numeral(&mut self, terms: &Terms, term: Term) -> bool {
        if let Expr::Numeral { digits, .. } = terms.view(term)
            && let Ok(number) = terms.text(digits).parse::<i32>()
            && number > 4
            && !self.numerals.contains(&number.into())
        {
            self.numerals.push(number.into());
        }
        self.numerals.len() >= NUMERALS
    }

    /// Moves to the next proposal, and estimates whether all the hypotheses hold there. A proposal
    /// at which one seems false is passed over. `None` once the draws or the steps run out.
    pub fn propose(&mut self, semantics: Semantics) -> Option<Estimate> {
        while self.draws < DRAWS[self.variables.len().min(2)] && self.steps_left > 0 {
            self.draws += 1;
            self.steps_left = self.steps_left.saturating_sub(self.variables.len());
            (0..self.variables.len()).for_each(|variable| self.redraw(variable));
            if let Some(estimate) = (0..ROUNDS).find_map(|_| self.check_or_repair(semantics)) {
                return Some(estimate);
            }
        }
        None
    }

    /// The estimate of the target at the present proposal.
    pub fn target(&mut self, semantics: Semantics) -> Estimate {
        self.steps_left = self.steps_left.saturating_sub(self.target.cost());
        self.target.run(&self.floats, semantics)
    }

    /// The estimate of the whole statement at the present proposal: that the hypotheses imply the
    /// target.
    pub fn estimate(&mut self, semantics: Semantics) -> Estimate {
        let (hypotheses, target) = (self.hypotheses(semantics), self.target(semantics));
        Estimate {
            truth: match (hypotheses.truth, target.truth) {
                (Some(false), _) | (_, Some(true)) => Some(true),
                (Some(true), Some(false)) => Some(false),
                _ => None,
            },
            is_irrational: hypotheses.is_irrational || target.is_irrational,
            departs_from_lean: hypotheses.departs_from_lean || target.departs_from_lean,
        }
    }

    /// The estimate of all the hypotheses together at the present proposal.
    fn hypotheses(&mut self, semantics: Semantics) -> Estimate {
        let mut all =
            Estimate { truth: Some(true), is_irrational: false, departs_from_lean: false };
        for at in 0..self.hypotheses.len() {
            let estimate = self.hypothesis(at, semantics);
            all.is_irrational |= estimate.is_irrational;
            all.departs_from_lean |= estimate.departs_from_lean;
            if estimate.truth != Some(true) && all.truth != Some(false) {
                all.truth = estimate.truth;
            }
        }
        all
    }

    /// Whether the present proposal was handed out before.
    pub fn is_repeat(&self) -> bool {
        self.variables.iter().all(|&(_, ty)| is_estimated(ty))
            && self.evaluated.contains(&self.values)
    }

    /// The present proposal, with random values for functions, sets and the like. `None` if some
    /// variable gets no value: its type may be empty, and then the statement says nothing.
    pub fn assignment(&mut self, terms: &Terms) -> Option<Assignment> {
        self.evaluated.insert(self.values.clone());
        let mut assignment = Assignment::default();
        let size = self.magnitude() as i32;
        for (&(variable, ty), value) in self.variables.iter().zip(&self.values) {
            if is_estimated(ty) {
                let number = BigRational::new_raw((*value.numer()).into(), (*value.denom()).into());
                assignment.0.push((variable, Value::Number(number)));
            } else {
                assignment.draw(terms, (variable, ty), &mut self.rng, size)?;
            }
        }
        Some(assignment)
    }

    fn hypothesis(&mut self, at: usize, semantics: Semantics) -> Estimate {
        self.steps_left = self.steps_left.saturating_sub(self.hypotheses[at].cost());
        self.hypotheses[at].run(&self.floats, semantics)
    }

    /// Repairs each hypothesis that fails. Gives their estimate if none fails afterwards.
    fn check_or_repair(&mut self, semantics: Semantics) -> Option<Estimate> {
        for at in 0..self.hypotheses.len() {
            for _ in 0..REPAIRS {
                if self.hypothesis(at, semantics).truth != Some(false) {
                    break;
                }
                let variable = *self.rng.choice(&self.hypotheses[at].variables)?;
                if self.solve(at, variable, semantics).is_none() {
                    self.redraw(variable);
                }
            }
        }
        Some(self.hypotheses(semantics)).filter(|all| all.truth != Some(false))
    }

    /// Gives `variable` the value that would solve the hypothesis `at`, if that were an equation
    /// that is linear in it.
    fn solve(&mut self, at: usize, variable: usize, semantics: Semantics) -> Option<()> {
        let start = self.floats[variable];
        let here = self.hypotheses[at].residual()?;
        self.floats[variable] = start + 1.0;
        self.hypothesis(at, semantics);
        self.floats[variable] = start;
        let slope = self.hypotheses[at].residual()? - here;
        let root = small_fraction(start - here / slope)?;
        let ty = self.variables[variable].1;
        let fits = (root.is_integer() || !matches!(ty, NAT | INT))
            && (root >= Fraction::ZERO || !matches!(ty, NAT | NNRAT | NNREAL));
        fits.then(|| self.set(variable, root))
    }

    fn set(&mut self, variable: usize, value: Fraction) {
        self.values[variable] = value;
        self.floats[variable] = *value.numer() as f64 / *value.denom() as f64;
    }

    /// The size of the values grows with the draws, so that the first counterexample is small.
    fn magnitude(&self) -> i64 {
        match self.draws {
            ..=6 => 1,
            7..=16 => 2,
            17..=48 => 4,
            _ => 6,
        }
    }

    fn redraw(&mut self, variable: usize) {
        let (_, ty) = self.variables[variable];
        let magnitude = self.magnitude();
        if !is_estimated(ty) {
            return;
        }
        let is_unusual = magnitude > 4 && self.rng.u8(..8) == 0;
        // Statements mostly speak of positive numbers, so those are drawn more often.
        let may_be_negative = !matches!(ty, NAT | NNRAT | NNREAL) && self.rng.u8(..4) > 0;
        let numerator = match self.rng.choice(&self.numerals) {
            Some(numeral) if is_unusual && self.rng.bool() => numeral + self.rng.i64(-1..=1),
            _ if is_unusual => self.rng.i64(0..=40),
            _ => self.rng.i64(if may_be_negative { -magnitude } else { 0 }..=magnitude),
        };
        let denominator = match self.rng.u8(..16) {
            _ if magnitude < 4 || matches!(ty, NAT | INT) => 1,
            ..9 => 1,
            9..14 => 2,
            _ => self.rng.i64(3..=10),
        };
        self.set(variable, Fraction::new(numerator, denominator));
    }
}

/// The fraction with a small denominator that `number` seems to be, by its continued fraction.
fn small_fraction(number: f64) -> Option<Fraction> {
    // Each convergent is a numerator and a denominator.
    let mut previous = (0, 1);
    let mut convergent = (1, 0);
    let mut rest = number;
    loop {
        let whole = i64::from(rest.floor().to_i32()?);
        let next = (whole * convergent.0 + previous.0, whole * convergent.1 + previous.1);
        if next.1 > DENOMINATOR || next.0.abs() > i64::from(i32::MAX) {
            return None;
        }
        if (next.0 as f64 / next.1 as f64 - number).abs() < 1e-9 {
            return Some(Fraction::new(next.0, next.1));
        }
        previous = std::mem::replace(&mut convergent, next);
        rest = 1.0 / (rest - rest.floor());
    }
}
