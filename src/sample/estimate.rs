//! Estimates a proposition's truth in floating point, many times faster than the evaluator.
//!
//! An estimate only chooses the values that are worth evaluating exactly. A wrong one costs time or
//! a finding, and never gives a wrong answer.
//!
//! `a + 1 < b` is compiled to five steps: `a`, `1`, `step 0 + step 1`, `b`, `step 2 < step 3`. A
//! truth value is 0 or 1, and whatever is not known is NaN.

use num_traits::ToPrimitive;

use super::{Junk, Semantics};
use crate::term::sym::{FALSE, INT, NAT, NNRAT, NNREAL, RAT, REAL, TRUE};
use crate::term::{BinaryOp, Expr, Relation, Term, Terms, UnaryOp, constants};

/// Numbers that differ by less than this share of their size count as equal.
const TOLERANCE: f64 = 1e-10;
/// Floating point holds every whole number up to this one.
const LARGEST_WHOLE: f64 = (1u64 << f64::MANTISSA_DIGITS) as f64;
/// A multiple of all the small denominators.
const DENOMINATORS: f64 = 5040.0;

/// Whether the elements of `ty` can be estimated.
pub(super) fn is_estimated(ty: Term) -> bool {
    matches!(ty, NAT | INT | NNRAT | RAT | NNREAL | REAL)
}

/// One operation. Its operands are the positions of earlier steps.
#[derive(Clone, Copy)]
enum Step {
    Constant(f64),
    Variable(usize),
    Unary(UnaryOp, usize),
    Binary(BinaryOp, Term, usize, usize),
    Power(usize, usize),
    Root(usize),
    Relation(Relation, Term, usize, usize),
    Not(usize),
    And(usize, usize),
    Iff(usize, usize),
}

/// What a proposition seems to be at some values.
#[derive(Clone, Copy)]
pub(crate) struct Estimate {
    /// `None` if only the evaluator can tell.
    pub truth: Option<bool>,
    /// Whether a root seems to be irrational, so that the evaluator will find no value.
    pub is_irrational: bool,
    /// Whether some operation was done exactly, where Lean would have truncated.
    pub departs_from_lean: bool,
}

/// A compiled proposition.
pub(super) struct Program {
    steps: Vec<Step>,
    /// The result of each step in the last run.
    results: Vec<f64>,
    /// The positions of the variables that it reads.
    pub variables: Vec<usize>,
}

impl Program {
    /// `variables` are all those that get values, each with its type.
    pub fn new(terms: &Terms, proposition: Term, variables: &[(Term, Term)]) -> Self {
        let mut program = Self { steps: Vec::new(), results: Vec::new(), variables: Vec::new() };
        program.compile(terms, proposition, variables);
        program.results = vec![0.0; program.steps.len()];
        program
    }

    pub fn cost(&self) -> usize {
        self.steps.len()
    }

    fn push(&mut self, step: Step) -> usize {
        self.steps.push(step);
        self.steps.len() - 1
    }

    fn compile(&mut self, terms: &Terms, term: Term, variables: &[(Term, Term)]) -> usize {
        let mut compile = |term| self.compile(terms, term, variables);
        let step = match terms.view(term) {
            Expr::Constant if term == TRUE || term == FALSE => Step::Constant(truth(term == TRUE)),
            Expr::Local
                if let Some(at) =
                    variables.iter().position(|&(it, ty)| it == term && is_estimated(ty)) =>
            {
                if !self.variables.contains(&at) {
                    self.variables.push(at);
                }
                Step::Variable(at)
            }
            Expr::Numeral { digits, ty } if is_estimated(ty) => {
                Step::Constant(terms.digits_value(digits).to_f64().unwrap_or(f64::NAN))
            }
            Expr::Cast { from, to, operand } if is_estimated(from) && is_estimated(to) => {
                return compile(operand);
            }
            Expr::Unary { op, ty, operand } if is_estimated(ty) => {
                Step::Unary(op, compile(operand))
            }
            Expr::Binary { op, ty, left, right } if is_estimated(ty) => {
                Step::Binary(op, ty, compile(left), compile(right))
            }
            Expr::Pow { ty, base, exponent, .. } if is_estimated(ty) => {
                Step::Power(compile(base), compile(exponent))
            }
            Expr::Relation { op, ty, left, right } if is_estimated(ty) => {
                Step::Relation(op, ty, compile(left), compile(right))
            }
            Expr::Not(p) => Step::Not(compile(p)),
            Expr::And(p, q) => Step::And(compile(p), compile(q)),
            Expr::Iff(p, q) => Step::Iff(compile(p), compile(q)),
            Expr::Or(p, q) => {
                let (p, q) = (compile(p), compile(q));
                let not_p = self.push(Step::Not(p));
                self.implication(not_p, q)
            }
            Expr::Arrow { domain, codomain } => {
                let (p, q) = (compile(domain), compile(codomain));
                self.implication(p, q)
            }
            _ if let Some([x]) = terms.arguments_of(constants::REAL_SQRT, term) => {
                Step::Root(compile(x))
            }
            _ => Step::Constant(f64::NAN),
        };
        self.push(step)
    }

    /// `p → q`, as `¬(p ∧ ¬q)`.
    fn implication(&mut self, p: usize, q: usize) -> Step {
        let not_q = self.push(Step::Not(q));
        Step::Not(self.push(Step::And(p, not_q)))
    }

    pub fn run(&mut self, values: &[f64], semantics: Semantics) -> Estimate {
        let mut estimate = Estimate { truth: None, is_irrational: false, departs_from_lean: false };
        let results = &mut self.results;
        for (at, &step) in self.steps.iter().enumerate() {
            results[at] = match step {
                Step::Constant(number) => number,
                Step::Variable(variable) => values[variable],
                Step::Unary(op, a) => unary(op, results[a]),
                Step::Binary(BinaryOp::Add, _, a, b) => results[a] + results[b],
                Step::Binary(BinaryOp::Mul, _, a, b) => results[a] * results[b],
                Step::Binary(op, ty, a, b) => {
                    let (exact, in_lean) = binary(op, ty, results[a], results[b]);
                    let junk = if op == BinaryOp::Sub { Junk::Difference } else { Junk::Quotient };
                    let is_exact = semantics == Semantics::Without(junk);
                    estimate.departs_from_lean |= is_exact && (exact - in_lean).abs() > 0.0;
                    if is_exact { exact } else { in_lean }
                }
                Step::Power(base, exponent) => {
                    let (base, exponent) = (results[base], results[exponent]);
                    let times = exponent as i32;
                    let is_whole = f64::from(times) == exponent;
                    estimate.is_irrational |= !is_whole && !exponent.is_nan();
                    match (is_whole, times < 0) {
                        (false, _) => f64::NAN,
                        (true, false) => base.powi(times),
                        (true, true) => quotient(1.0, base.powi(times.saturating_neg())),
                    }
                }
                Step::Root(x) => {
                    let root = if results[x] < 0.0 { 0.0 } else { results[x].sqrt() };
                    let scaled = root * DENOMINATORS;
                    estimate.is_irrational |= (scaled - scaled.round()).abs() > 1e-6;
                    root
                }
                Step::Relation(op, ty, a, b) => relate(op, ty, results[a], results[b]),
                Step::Not(p) => 1.0 - results[p],
                Step::And(p, q) if results[p] == 0.0 || results[q] == 0.0 => 0.0,
                Step::And(p, q) => results[p] * results[q],
                Step::Iff(p, q) => 1.0 - (results[p] - results[q]).abs(),
            };
        }
        estimate.truth = results.last().filter(|last| !last.is_nan()).map(|&last| last == 1.0);
        estimate
    }

    /// The left side less the right side in the last run, if the proposition is an equation.
    pub fn residual(&self) -> Option<f64> {
        let Step::Relation(Relation::Eq, _, left, right) = *self.steps.last()? else { return None };
        Some(self.results[left] - self.results[right])
    }
}

fn truth(holds: bool) -> f64 {
    f64::from(u8::from(holds))
}

fn quotient(a: f64, b: f64) -> f64 {
    if b.abs() < TOLERANCE * TOLERANCE.sqrt() { 0.0 } else { a / b }
}

fn unary(op: UnaryOp, a: f64) -> f64 {
    match op {
        UnaryOp::Neg => -a,
        UnaryOp::Inv => quotient(1.0, a),
        UnaryOp::Abs => a.abs(),
        UnaryOp::Bit0 => a + a,
        UnaryOp::Bit1 => a + a + 1.0,
    }
}

/// The exact result, and Lean's.
fn binary(op: BinaryOp, ty: Term, a: f64, b: f64) -> (f64, f64) {
    let exact = match op {
        _ if a.is_nan() || b.is_nan() => f64::NAN,
        BinaryOp::Add => a + b,
        BinaryOp::Sub => a - b,
        BinaryOp::Mul => a * b,
        BinaryOp::Div => quotient(a, b),
        BinaryOp::Mod => remainder(ty, a, b),
        BinaryOp::Max => a.max(b),
        BinaryOp::Min => a.min(b),
    };
    let in_lean = match (op, ty) {
        (BinaryOp::Sub, NAT | NNRAT | NNREAL) if exact < 0.0 => 0.0,
        (BinaryOp::Div, NAT | INT) => quotient(a - remainder(ty, a, b), b),
        _ => exact,
    };
    (exact, in_lean)
}

fn remainder(ty: Term, a: f64, b: f64) -> f64 {
    match (matches!(ty, NAT | INT) && a.abs() <= LARGEST_WHOLE, b == 0.0) {
        (false, _) => f64::NAN,
        (true, true) => a,
        (true, false) => a.rem_euclid(b),
    }
}

fn relate(op: Relation, ty: Term, a: f64, b: f64) -> f64 {
    let is_equal = (a - b).abs() <= TOLERANCE * (1.0 + a.abs());
    truth(match op {
        _ if !(a - b).is_finite() => return f64::NAN,
        Relation::Dvd => return relate(Relation::Eq, ty, remainder(ty, b, a), 0.0),
        Relation::Eq => is_equal,
        Relation::Ne => !is_equal,
        Relation::Lt => a < b && !is_equal,
        Relation::Le => a < b || is_equal,
        Relation::Gt => a > b && !is_equal,
        Relation::Ge => a > b || is_equal,
    })
}
