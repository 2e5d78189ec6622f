//! Looks for values that meet every hypothesis of a statement and break its conclusion.
//!
//! The commonest mistake is a missing guard. `a / a = 1` fails only at `a = 0`, where it has a junk
//! value, and `a ≤ 2 * a` only at a negative `a`. So the search assumes the guard, `a ≠ 0` or
//! `0 < a`, and goes on. If it finds a counterexample that no guard rules out, the statement is
//! plainly false, and that one is reported. Otherwise the guards are the likely mend.

use num_traits::{Signed, Zero};

use super::claim::{Claim, Outcome};
use crate::sample::{Assignment, Junk, Semantics, Trace, Value};
use crate::term::sym::{INT, NAT, RAT, REAL};
use crate::term::{BinaryOp, Expr, Relation, Term, Terms};

/// The steps of all the exact evaluations of one search.
const STEPS: usize = 8_000;
/// The evaluations that may end without a value before the search is given up.
const UNDECIDED: usize = 6;
/// The most guards that are suggested.
const GUARDS: usize = 8;
/// The proposals that must have met the guards, for those to be more than a contradiction.
const CONFIRMATIONS: usize = 8;

pub(super) struct Counterexample {
    pub values: Assignment,
    /// The operation whose junk value the counterexample seems to rest on.
    pub cause: Option<(Term, Junk)>,
    /// Hypotheses that rule out every counterexample that was found.
    pub guards: Vec<Term>,
}

pub(super) struct Searched {
    pub counterexample: Option<Counterexample>,
    /// Whether some values seemed to meet all the hypotheses.
    pub meets_hypotheses: bool,
}

pub(super) fn search(terms: &mut Terms, claim: &Claim) -> Searched {
    let (mut search, mut trace) = (claim.search(terms), Trace::new(STEPS));
    let mut searched = Searched { counterexample: None, meets_hypotheses: false };
    let (mut undecided, mut confirmations) = (0, 0);
    while undecided < UNDECIDED
        && let Some(hypotheses) = search.propose(Semantics::Lean)
    {
        searched.meets_hypotheses |= hypotheses.truth == Some(true);
        let conclusion = search.target(Semantics::Lean);
        let is_irrational = hypotheses.is_irrational || conclusion.is_irrational;
        confirmations += usize::from(conclusion.truth == Some(true));
        if conclusion.truth == Some(true) || is_irrational || search.is_repeat() {
            continue;
        }
        trace.junk.clear();
        let evaluated = search.assignment(terms).and_then(|values| {
            Some((claim.outcome(terms, &values, Semantics::Lean, &mut trace)?, values))
        });
        let values = match evaluated {
            Some((Outcome::Fails, values)) => values,
            Some((Outcome::HypothesisFails, _)) => continue,
            Some((outcome, _)) => {
                searched.meets_hypotheses = true;
                confirmations += usize::from(outcome == Outcome::Holds);
                undecided += usize::from(outcome == Outcome::Open);
                continue;
            }
            None => {
                undecided += 1;
                continue;
            }
        };
        (searched.meets_hypotheses, confirmations) = (true, 0);
        let cause = cause(terms, claim, &values, &mut trace);
        let guard = match cause {
            Some((operation, junk)) => guard(terms, operation, junk),
            None => sign_guard(terms, claim, &values),
        };
        let found = Counterexample { values, cause, guards: Vec::new() };
        let earlier = searched.counterexample.as_ref().map_or(&[][..], |first| &first.guards);
        match guard.filter(|guard| earlier.len() < GUARDS && !earlier.contains(guard)) {
            Some(guard) => {
                searched.counterexample.get_or_insert(found).guards.push(guard);
                search.assume(terms, guard);
            }
            None => {
                searched.counterexample = Some(found);
                break;
            }
        }
    }
    if let Some(found) = &mut searched.counterexample
        && confirmations < CONFIRMATIONS
    {
        found.guards.clear();
    }
    searched
}

/// `0 < x` for a variable that is not positive in `values`. A negative one is the likelier cause.
fn sign_guard(terms: &mut Terms, claim: &Claim, values: &Assignment) -> Option<Term> {
    let numbers =
        claim.variables.iter().zip(&values.0).filter_map(|(&(variable, ty), (_, value))| {
            let Value::Number(number) = value else { return None };
            matches!(ty, NAT | INT | RAT | REAL).then_some((number, variable, ty))
        });
    let not_positive = numbers.filter(|(number, ..)| !number.is_positive());
    let (_, variable, ty) = not_positive.min_by_key(|(number, ..)| number.is_zero())?;
    let zero = terms.numeral("0", ty);
    Some(terms.relation(Relation::Lt, ty, zero, variable))
}

/// The first junk value in `trace` without which the claim might not fail at `values`.
fn cause(
    terms: &Terms,
    claim: &Claim,
    values: &Assignment,
    trace: &mut Trace,
) -> Option<(Term, Junk)> {
    let (met, mut harmless) = (std::mem::take(&mut trace.junk), Vec::new());
    met.into_iter().find(|&(_, junk)| {
        if matches!(junk, Junk::ZeroDivisor | Junk::NegativeRoot) {
            return true;
        }
        let fails_anyway = harmless.contains(&junk)
            || claim.outcome(terms, values, Semantics::Without(junk), trace)
                == Some(Outcome::Fails);
        harmless.extend(fails_anyway.then_some(junk));
        !fails_anyway
    })
}

/// A hypothesis that keeps `operation` from giving `junk`. A rounded quotient has none that is
/// likely to be meant, and an operation on numerals or on bound variables has none at all.
fn guard(terms: &mut Terms, operation: Term, junk: Junk) -> Option<Term> {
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
