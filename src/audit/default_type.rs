//! Diagnoses a variable or an interval whose type is not written, and is likely not the one meant.
//!
//! Where nothing gives a numeral its type, Lean takes `ℕ`. So `∃ c, 0 < c ∧ c < 1` is about a
//! natural number, and is false. Such a variable is found by what the statement does with it, and
//! never by its name: its range is empty in `ℕ`, or its small values are the ones that count.

use super::diagnosis::{Cause, Diagnosis};
use super::guards::premises;
use super::monotone::{Trend, filter_predicate, trend};
use super::occurrence::Occurrence;
use super::parent::head_name;
use crate::term::sym::{FALSE, NAT, REAL};
use crate::term::{BODY, BinaryOp, Expr, Relation, Term, Terms, constants};

/// A bound variable, with what is said of it.
struct Quantified {
    /// The variable, as a local.
    variable: Term,
    is_universal: bool,
    /// The premises after a `∀`, or the conjuncts after `∃` or in `{x | …}`.
    conditions: Vec<Term>,
    body: Term,
}

/// Diagnoses a binder without a written type. `is_defaulted` says that its type is `ℕ` only by
/// default, and was not inferred from another term.
pub(super) fn diagnose_binder(at: &mut Occurrence, is_defaulted: bool) -> Option<Diagnosis> {
    if at.terms().as_binder(at.term)?.ty != NAT {
        return is_summand_of_series(at).then(|| Diagnosis::evident(Cause::RealIndex));
    }
    let quantified = quantified(at)?;
    if let Some(cause) = use_as_real_constant(at.terms(), &quantified, is_defaulted) {
        return Some(Diagnosis::evident(cause));
    }
    has_empty_range(at, quantified, is_defaulted).then(|| Diagnosis::evident(Cause::Empty))
}

/// Diagnoses a comparison among the hypotheses that is in `ℕ` by default. It is a mistake if it
/// contradicts the other hypotheses.
pub(super) fn diagnose_hypothesis(at: &mut Occurrence) -> Option<Diagnosis> {
    at.refutes(at.term).then(|| Diagnosis::evident(Cause::Empty))
}

/// Diagnoses an open interval that is in `ℕ` by default. It is a mistake if its ends are
/// consecutive numbers, as in `Set.Ioo 0 1`.
pub(super) fn diagnose_interval(at: &mut Occurrence) -> Option<Diagnosis> {
    let [_, low, high] = *at.terms().arguments(at.term) else { return None };
    if at.terms().has_local(at.term) || is_range_of_variable(at) {
        return None;
    }
    let terms = at.terms_mut();
    let one = terms.numeral("1", NAT);
    let next = terms.binary(BinaryOp::Add, NAT, low, one);
    let are_consecutive = terms.relation(Relation::Eq, NAT, next, high);
    at.is_tautology(are_consecutive).then(|| Diagnosis::evident(Cause::Empty))
}

/// Whether no natural number meets the conditions on the variable.
fn has_empty_range(at: &mut Occurrence, quantified: Quantified, is_defaulted: bool) -> bool {
    let Quantified { variable, mut conditions, .. } = quantified;
    let terms = at.terms();
    // If another variable gave this one its type, only the conditions on it alone show a mistake.
    if !is_defaulted {
        let is_other = |part| matches!(terms.view(part), Expr::Local) && part != variable;
        conditions.retain(|&condition| !terms.any(condition, &mut |part| is_other(part)));
    }
    // The solver does not look into an implication that has opaque text in it.
    conditions.retain(|&condition| !terms.has_opaque(condition));
    // Mostly there are only lower bounds. Those can be met, so the solver need not be asked.
    let is_lower_bound = |&condition: &Term| match terms.view(condition) {
        Expr::Relation { op: Relation::Gt | Relation::Ge, left, .. } => left == variable,
        _ => false,
    };
    if conditions.iter().all(is_lower_bound) {
        return false;
    }
    let terms = at.terms_mut();
    let contradiction = conditions.into_iter().rfold(FALSE, |rest, it| terms.arrow(it, rest));
    at.is_tautology(contradiction)
}

/// Whether the occurrence is the function of `∑' i, …` or `∏' i, …`.
fn is_summand_of_series(at: &Occurrence) -> bool {
    at.parents.first().is_some_and(|parent| {
        matches!(head_name(at.terms(), parent.term), constants::TSUM | constants::TPROD)
    })
}

/// What shows that the variable of `∀ c > 0, …` or `∃ c > 0, …` is meant to be real, if anything does.
fn use_as_real_constant(
    terms: &Terms,
    quantified: &Quantified,
    is_defaulted: bool,
) -> Option<Cause> {
    let &Quantified { variable, is_universal, body, .. } = quantified;
    let (Expr::Arrow { domain: bound, codomain: rest } | Expr::And(bound, rest)) = terms.view(body)
    else {
        return None;
    };
    if !says_positive(terms, bound, variable) || !is_estimate(terms, rest, quantified) {
        return None;
    }
    // `∀ ε > 0, p ε` is about small values if `p` is harder there, and `∃ δ > 0, p δ` if it is easier.
    let small_values_count = if is_universal { Trend::Rises } else { Trend::Falls };
    match trend(terms, rest, variable) {
        trend if trend == small_values_count => Some(Cause::NeverSmall),
        // Where a larger constant does as well, a whole number can be chosen.
        Trend::Rises => None,
        _ => {
            let is_only_exponent = is_only_real_exponent(terms, rest, variable);
            (is_defaulted && !is_universal && is_only_exponent).then_some(Cause::WholeExponent)
        }
    }
}

/// Whether `bound` is `variable > 0` or `0 < variable`.
fn says_positive(terms: &Terms, bound: Term, variable: Term) -> bool {
    let (Expr::Relation { op: Relation::Gt, left: larger, right: smaller, .. }
    | Expr::Relation { op: Relation::Lt, left: smaller, right: larger, .. }) = terms.view(bound)
    else {
        return false;
    };
    larger == variable && terms.spelled_value(smaller).is_some_and(|(value, _)| value.bits() == 0)
}

/// Whether `proposition` has the shape of an estimate in analysis, where further quantifiers depend
/// on the constant. `∀ n > 0, 1 < 2 ^ n` has no such quantifier, and is really about `ℕ`.
fn is_estimate(terms: &Terms, proposition: Term, quantified: &Quantified) -> bool {
    terms.any(proposition, &mut |part| {
        let is_further_quantifier = match terms.view(part) {
            Expr::Exists { .. } => true,
            Expr::Forall(_) => !quantified.is_universal,
            _ => filter_predicate(terms, part).is_some(),
        };
        is_further_quantifier && terms.any(part, &mut |inner| inner == quantified.variable)
    })
}

/// Whether `term` has `variable` only in the exponents of real numbers that are no numerals.
fn is_only_real_exponent(terms: &Terms, term: Term, variable: Term) -> bool {
    let is_real = |ty, base| ty == REAL || head_name(terms, base).starts_with("Real.");
    match terms.view(term) {
        Expr::Pow { ty, base, .. } if is_real(ty, base) && terms.as_numeral(base).is_none() => {
            is_only_real_exponent(terms, base, variable)
        }
        _ => {
            let mut items = terms.items(term).iter();
            term != variable && items.all(|&item| is_only_real_exponent(terms, item, variable))
        }
    }
}

/// The variable that the occurrence binds, if that is in `∀`, `∃`, `∃!` or `{x | …}`. `None` also if
/// the statement itself says that there is no such element, as `¬∃ x, …` and `{x | …} = ∅` do.
fn quantified(at: &mut Occurrence) -> Option<Quantified> {
    let terms = at.terms();
    let is_universal = matches!(terms.view(at.term), Expr::Forall(_));
    if !is_universal {
        let quantifier = at.parents.first()?.term;
        let is_existential = matches!(terms.view(quantifier), Expr::Exists { .. })
            || matches!(head_name(terms, quantifier), constants::SET_OF | constants::EXISTS_UNIQUE);
        let is_denied = at.parents.get(1).is_some_and(|around| denies(terms, around.term));
        if !is_existential || is_denied {
            return None;
        }
    }
    let body = at.context.enter(&mut at.workspace.terms, at.term, BODY);
    let variable = *at.context.opened.last()?;
    at.context.leave();
    let terms = at.terms();
    let conditions = if is_universal { premises(terms, body) } else { conjuncts(terms, body) };
    Some(Quantified { variable, is_universal, conditions, body })
}

/// Whether `term` is a negation, or has the empty set as an operand.
fn denies(terms: &Terms, term: Term) -> bool {
    let is_empty_set = |&item: &Term| head_name(terms, item) == constants::EMPTY_COLLECTION;
    matches!(terms.view(term), Expr::Not(_)) || terms.arguments(term).iter().any(is_empty_set)
}

fn conjuncts(terms: &Terms, mut proposition: Term) -> Vec<Term> {
    let mut conjuncts = Vec::new();
    while let Expr::And(first, rest) = terms.view(proposition) {
        conjuncts.push(first);
        proposition = rest;
    }
    conjuncts.push(proposition);
    conjuncts
}

/// Whether the occurrence is the set of `∀ x ∈ s` or `∃ x ∈ s`. Then `x` is reported in its place.
fn is_range_of_variable(at: &Occurrence) -> bool {
    let parent = at.parents.first();
    let membership = parent.and_then(|parent| at.terms().arguments_of(constants::MEM, parent.term));
    membership.is_some_and(|[_, _, _, element]| at.context.opened.last() == Some(&element))
}
