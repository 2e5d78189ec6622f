//! Looks for values that meet every hypothesis of a statement and break its conclusion.
//!
//! The commonest mistake is a missing guard. `a / a = 1` fails only at `a = 0`, where it has a junk
//! value, and `a ≤ 2 * a` only at a negative `a`. So the search assumes the guard, `a ≠ 0` or
//! `0 < a`, and goes on. If it finds a counterexample that no guard rules out, the statement is
//! plainly false, and that one is reported. Otherwise the guards are the likely mend.

use num_traits::{Signed, Zero};
use rustc_hash::FxHashMap;

use super::sequent::{Outcome, Sequent};
use crate::sample::{Assignment, Junk, Semantics, Trace, Value};
use crate::term::sym::{INT, NAT, RAT, REAL};
use crate::term::{BinaryOp, Expr, Relation, Term, Terms};

/// The most steps of all the exact evaluations of one search.
const MAX_STEPS: usize = 8_000;
/// The search is given up after this many evaluations that end without a truth value.
const MAX_UNDECIDED: usize = 6;
/// The most guards that are suggested.
const MAX_GUARDS: usize = 8;
/// Guards are suggested only if the statement then holds for at least this many proposals. Otherwise they might
/// just contradict the hypotheses.
const MIN_CONFIRMATIONS: usize = 8;

/// A counterexample, with its likely cause and mend.
pub(super) struct Refutation {
    pub values: Assignment,
    /// The operation whose junk value the counterexample seems to rest on.
    pub cause: Option<(Term, Junk)>,
    /// Hypotheses that rule out every counterexample that was found.
    pub guards: Vec<Term>,
}

#[derive(Default)]
pub(super) struct SearchResult {
    pub refutation: Option<Refutation>,
    /// Whether some values seemed to meet all the hypotheses.
    pub meets_hypotheses: bool,
}

pub(super) fn search(terms: &mut Terms, sequent: &Sequent) -> SearchResult {
    let mut search = sequent.value_search(terms);
    let mut trace = Trace::new(MAX_STEPS);
    let mut result = SearchResult::default();
    let mut undecided = 0;
    // The proposals at which the statement held, since the last guard was assumed.
    let mut confirmations = 0;
    while undecided < MAX_UNDECIDED
        && let Some(hypotheses) = search.propose(Semantics::Lean)
    {
        // Floating-point estimates sort out most proposals.
        result.meets_hypotheses |= hypotheses.truth == Some(true);
        let conclusion = search.target(Semantics::Lean);
        let is_irrational = hypotheses.is_irrational || conclusion.is_irrational;
        // A repeated proposal counts again: the guards may leave only a few values, such as `n = 1`.
        confirmations += usize::from(conclusion.truth == Some(true));
        if conclusion.truth == Some(true) || is_irrational || search.is_repeat() {
            continue;
        }

        // Only exact evaluation can refute the statement.
        trace.junk.clear();
        let evaluated = search.assignment(terms).and_then(|values| {
            Some((sequent.outcome(terms, &values, Semantics::Lean, &mut trace)?, values))
        });
        let Some((outcome, values)) = evaluated else {
            undecided += 1;
            continue;
        };
        result.meets_hypotheses |= outcome != Outcome::HypothesisFails;
        match outcome {
            Outcome::HypothesisFails => {}
            Outcome::Holds => confirmations += 1,
            Outcome::Undecided => undecided += 1,
            Outcome::Fails => {
                confirmations = 0;
                match result.record(terms, sequent, values, &mut trace) {
                    Some(guard) => search.assume(terms, guard),
                    None => break,
                }
            }
        }
    }
    if let Some(refutation) = &mut result.refutation
        && confirmations < MIN_CONFIRMATIONS
    {
        refutation.guards.clear();
    }
    result
}

impl SearchResult {
    /// Takes note of the counterexample `values`. If a new guard rules it out, that guard joins those
    /// of the first counterexample, and is returned. If none does, it replaces the first one.
    fn record(
        &mut self,
        terms: &mut Terms,
        sequent: &Sequent,
        values: Assignment,
        trace: &mut Trace,
    ) -> Option<Term> {
        let cause = cause(terms, sequent, &values, trace);
        let guard = match cause {
            Some((operation, junk)) => guard_against(terms, operation, junk),
            None => sign_guard(terms, sequent, &values),
        };
        let earlier = self.refutation.as_ref().map_or(&[][..], |first| &first.guards);
        let new_guard =
            guard.filter(|guard| earlier.len() < MAX_GUARDS && !earlier.contains(guard));
        let refutation = Refutation { values, cause, guards: Vec::new() };
        match new_guard {
            Some(guard) => self.refutation.get_or_insert(refutation).guards.push(guard),
            None => self.refutation = Some(refutation),
        }
        new_guard
    }
}

/// `0 < x` for a variable that is not positive in `values`. A negative one is the likelier cause.
fn sign_guard(terms: &mut Terms, sequent: &Sequent, values: &Assignment) -> Option<Term> {
    let numbers =
        sequent.variables.iter().zip(&values.0).filter_map(|(&(variable, ty), (_, value))| {
            let Value::Number(number) = value else { return None };
            matches!(ty, NAT | INT | RAT | REAL).then_some((number, variable, ty))
        });
    let not_positive = numbers.filter(|(number, ..)| !number.is_positive());
    // `false` sorts first, so this is the first negative variable, or else the first that is 0.
    let (_, variable, ty) = not_positive.min_by_key(|(number, ..)| number.is_zero())?;
    let zero = terms.numeral("0", ty);
    Some(terms.relation(Relation::Lt, ty, zero, variable))
}

/// The first junk value in `trace` without which the sequent might not fail at `values`. All the
/// operations of one kind are done exactly together, so this is only the likely cause.
fn cause(
    terms: &Terms,
    sequent: &Sequent,
    values: &Assignment,
    trace: &mut Trace,
) -> Option<(Term, Junk)> {
    let junk_values = std::mem::take(&mut trace.junk);
    let mut exact_outcomes = FxHashMap::default();
    junk_values.into_iter().find(|&(operation, junk)| {
        // These have no exact value to compare with.
        if matches!(junk, Junk::ZeroDivisor | Junk::NegativeRoot) {
            return true;
        }
        let exact_outcome = exact_outcomes
            .entry(junk)
            .or_insert_with(|| sequent.outcome(terms, values, Semantics::Without(junk), trace));
        match exact_outcome {
            Some(Outcome::Fails) => false,
            // Do not blame `n / 2` just because `k = n / 2` fails with exact division. Such a
            // hypothesis mostly defines `k` as the rounded quotient.
            Some(Outcome::HypothesisFails) => !is_division_by_constant(terms, operation),
            _ => true,
        }
    })
}

/// Whether `operation` divides a term with a variable in it by a constant, as `n / 2` does.
fn is_division_by_constant(terms: &Terms, operation: Term) -> bool {
    let Expr::Binary { op: BinaryOp::Div, left, right, .. } = terms.view(operation) else {
        return false;
    };
    terms.has_local(left) && !terms.has_local(right)
}

/// A hypothesis that keeps `operation` from giving `junk`. A rounded quotient has none that is
/// likely to be meant, and an operation on numerals or on bound variables has none at all.
fn guard_against(terms: &mut Terms, operation: Term, junk: Junk) -> Option<Term> {
    let (relation, ty, left, right) = match (terms.view(operation), junk) {
        (_, Junk::Quotient) => return None,
        (Expr::Binary { op: BinaryOp::Sub, ty, left, right }, _) => (Relation::Le, ty, right, left),
        (Expr::Binary { ty, right: divisor, .. } | Expr::Unary { ty, operand: divisor, .. }, _) => {
            let divisor = without_power(terms, divisor);
            let (ty, divisor) = match terms.view(divisor) {
                Expr::Cast { from: from @ (NAT | INT), operand, .. } => (from, operand),
                _ => (ty, divisor),
            };
            (Relation::Ne, ty, divisor, terms.numeral("0", ty))
        }
        _ => {
            let (ty, operand) = super::clamp::operand(terms, operation)?;
            (Relation::Le, ty, terms.numeral("0", ty), operand)
        }
    };
    let guard = terms.relation(relation, ty, left, right);
    (terms.has_local(guard) && terms.loose(guard) == 0).then_some(guard)
}

/// `x` for `x ^ 2`, which is 0 only where `x` is.
fn without_power(terms: &Terms, term: Term) -> Term {
    match terms.view(term) {
        Expr::Pow { base, exponent, .. } if terms.as_numeral(exponent).is_some() => base,
        _ => term,
    }
}
