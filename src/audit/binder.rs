//! Judges a variable or an interval whose type is not written, and is likely not the one meant.

use super::guards::premises;
use super::monotone::{Trend, said_of_a_filter, trend};
use super::parent::name;
use super::site::Site;
use super::verdict::{Cause, Verdict};
use crate::term::sym::*;
use crate::term::{BODY, Expr, Relation, Term, Terms, constants};

/// A bound variable, with what is said of it.
struct Quantified {
    variable: Term,
    is_universal: bool,
    /// The premises after a `∀`, or the conjuncts of `∃` or `{x | …}`.
    conditions: Vec<Term>,
    body: Term,
}

/// A warning, if no natural number meets the variable's bounds, or if it is used as a small or a
/// real number. Where other terms gave it its type, only the bounds that are about nothing else count.
pub(super) fn judge(site: &mut Site, is_defaulted: bool) -> Option<Verdict> {
    if site.terms().as_binder(site.term)?.ty != NAT {
        return is_index_of_series(site).then(|| Verdict::evident(Cause::RealIndex));
    }
    let quantified = quantified(site)?;
    let terms = site.terms();
    if let Some(cause) = use_of_positive(terms, &quantified, is_defaulted) {
        return Some(Verdict::evident(cause));
    }
    let Quantified { variable, conditions: mut bounds, .. } = quantified;
    let is_other = |part| terms.items(part).is_empty() && terms.has_local(part) && part != variable;
    bounds.retain(|&bound| is_defaulted || !terms.any(bound, &mut |part| is_other(part)));
    // The solver does not look into an implication that has unknown text in it.
    bounds.retain(|&bound| !terms.has_opaque(bound));
    // One lower bound is the usual case, and can be met.
    let is_lower =
        |bound: Term| matches!(*terms.items(bound), [GT | GE, _, it, _] if it == variable);
    if bounds.iter().all(|&bound| is_lower(bound)) {
        return None;
    }
    let claim = bounds.into_iter().rfold(FALSE, |rest, bound| site.list(&[ARROW, bound, rest]));
    site.is_valid(claim).then(|| Verdict::evident(Cause::Empty))
}

/// Whether the site is the summand of `∑' i, …` or `∏' i, …`.
fn is_index_of_series(site: &Site) -> bool {
    let around = site.parents.first();
    around.is_some_and(|parent| {
        matches!(name(site.terms(), parent.term), constants::TSUM | constants::TPROD)
    })
}

/// What shows that the variable of `∀ c > 0, …` or `∃ c > 0, …` is meant to be real, if anything.
fn use_of_positive(terms: &Terms, quantified: &Quantified, is_defaulted: bool) -> Option<Cause> {
    let &Quantified { variable, is_universal, body, .. } = quantified;
    let (Expr::Arrow { domain: bound, codomain: rest } | Expr::And(bound, rest)) = terms.view(body)
    else {
        return None;
    };
    let (Expr::Relation { op: Relation::Gt, left: larger, right: smaller, .. }
    | Expr::Relation { op: Relation::Lt, left: smaller, right: larger, .. }) = terms.view(bound)
    else {
        return None;
    };
    let is_zero = terms.spelled_value(smaller).is_some_and(|(number, _)| number.bits() == 0);
    // `∀ n > 0, 1 < 2 ^ n` is no estimate: in one, further variables depend on the constant.
    let is_estimate = terms.any(rest, &mut |part| {
        let is_inner = match terms.view(part) {
            Expr::Exists { .. } => true,
            Expr::Forall(_) => !is_universal,
            _ => said_of_a_filter(terms, part).is_some(),
        };
        is_inner && terms.any(part, &mut |it| it == variable)
    });
    if larger != variable || !is_zero || !is_estimate {
        return None;
    }
    let best_when_small = if is_universal { Trend::Rises } else { Trend::Falls };
    match trend(terms, rest, variable) {
        trend if trend == best_when_small => return Some(Cause::NeverSmall),
        // Where a larger constant does as well, a whole one can be chosen.
        Trend::Rises => return None,
        _ => {}
    }
    let is_exponent = is_defaulted && !is_universal && is_only_real_exponent(terms, rest, variable);
    is_exponent.then_some(Cause::WholeExponent)
}

/// Whether `term` has `variable` only in the exponents of real numbers that are no numerals.
fn is_only_real_exponent(terms: &Terms, term: Term, variable: Term) -> bool {
    let is_real = |ty, base| ty == REAL || name(terms, base).starts_with("Real.");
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

/// A warning, if the site is a hypothesis that no natural numbers meet, given the others.
pub(super) fn judge_hypothesis(site: &mut Site) -> Option<Verdict> {
    let denied = site.list(&[NOT, site.term]);
    site.proves(denied).then(|| Verdict::evident(Cause::Empty))
}

/// A warning, if the ends of an open interval are consecutive numbers.
pub(super) fn judge_interval(site: &mut Site) -> Option<Verdict> {
    let [_, _, low, high] = *site.terms().items(site.term) else { return None };
    if site.terms().has_local(site.term) || is_bound(site) {
        return None;
    }
    let one = site.numeral("1", NAT);
    let next = site.list(&[ADD, NAT, low, one]);
    let claim = site.list(&[EQ, NAT, next, high]);
    site.is_valid(claim).then(|| Verdict::evident(Cause::Empty))
}

/// The site's variable. There is none where the statement itself says that nothing meets its bounds.
fn quantified(site: &mut Site) -> Option<Quantified> {
    let terms = site.terms();
    let is_universal = terms.head(site.term) == FORALL;
    let around = |level: usize| site.parents.get(level).map(|parent| parent.term);
    let denies = |term| {
        terms.head(term) == NOT
            || terms.items(term).iter().any(|&it| name(terms, it).ends_with(".emptyCollection"))
    };
    let asks = |term| {
        terms.head(term) == EXISTS
            || matches!(name(terms, term), constants::SET_OF | constants::EXISTS_UNIQUE)
    };
    if !is_universal && (!asks(around(0)?) || around(1).is_some_and(denies)) {
        return None;
    }
    let body = site.context.enter(&mut site.workspace.terms, site.term, BODY);
    let variable = *site.context.opened.last()?;
    site.context.leave();
    let terms = site.terms();
    let conditions = if is_universal { premises(terms, body) } else { conjuncts(terms, body) };
    Some(Quantified { variable, is_universal, conditions, body })
}

fn conjuncts(terms: &Terms, mut proposition: Term) -> Vec<Term> {
    let mut found = Vec::new();
    while let [AND, first, rest] = *terms.items(proposition) {
        found.push(first);
        proposition = rest;
    }
    found.push(proposition);
    found
}

/// Whether the interval bounds a variable, which is then reported in its place.
fn is_bound(site: &Site) -> bool {
    let terms = site.terms();
    site.parents.first().is_some_and(|parent| {
        let (element, variable) = (terms.items(parent.term).last(), site.context.opened.last());
        name(terms, parent.term) == constants::MEM && element == variable
    })
}
