//! Judges a variable or an interval that is in `ℕ` only because it is given no type.

use super::guards::premises;
use super::parent::name;
use super::site::Site;
use super::verdict::{Cause, Verdict};
use crate::term::sym::*;
use crate::term::{BODY, Term, Terms};

/// A warning, if no natural number meets the variable's bounds, or if it is the `ε` of a limit.
/// Where other terms gave it its type, only the bounds that are about nothing else count.
pub(super) fn judge(site: &mut Site, is_defaulted: bool) -> Option<Verdict> {
    let (variable, mut bounds) = bounds(site)?;
    let (zero, terms) = (site.numeral("0", NAT), site.terms());
    let is_small = matches!(terms.text(terms.as_binder(site.term)?.name), "ε" | "δ");
    let is_positive = |bound: &Term| {
        [[GT, NAT, variable, zero], [LT, NAT, zero, variable]]
            .iter()
            .any(|it| it == terms.items(*bound))
    };
    if is_small && bounds.iter().any(is_positive) {
        return Some(Verdict::evident(Cause::NeverSmall));
    }
    let is_other = |part| terms.items(part).is_empty() && terms.has_local(part) && part != variable;
    bounds.retain(|&bound| is_defaulted || !terms.any(bound, &mut |part| is_other(part)));
    // One lower bound is the usual case, and can be met.
    let is_lower =
        |bound: Term| matches!(*terms.items(bound), [GT | GE, _, it, _] if it == variable);
    if bounds.iter().all(|&bound| is_lower(bound)) {
        return None;
    }
    let claim = bounds.into_iter().rfold(FALSE, |rest, bound| site.list(&[ARROW, bound, rest]));
    site.is_valid(claim).then(|| Verdict::evident(Cause::Empty))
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

/// The site's variable and what is asked of it: the premises after a `∀`, or the conjuncts of `∃`
/// or `{x | …}`. There are none where the statement itself says that nothing meets them.
fn bounds(site: &mut Site) -> Option<(Term, Vec<Term>)> {
    let terms = site.terms();
    let is_forall = terms.head(site.term) == FORALL;
    let around = |level: usize| site.parents.get(level).map(|parent| parent.term);
    let denies = |term| {
        terms.head(term) == NOT
            || terms.items(term).iter().any(|&it| name(terms, it).ends_with(".emptyCollection"))
    };
    let asks =
        |term| terms.head(term) == EXISTS || matches!(name(terms, term), "setOf" | "ExistsUnique");
    if !is_forall && (!asks(around(0)?) || around(1).is_some_and(denies)) {
        return None;
    }
    let body = site.context.enter(&mut site.workspace.terms, site.term, BODY);
    let variable = *site.context.opened.last()?;
    site.context.leave();
    let terms = site.terms();
    Some((variable, if is_forall { premises(terms, body) } else { conjuncts(terms, body) }))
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
        name(terms, parent.term) == "Membership.mem" && element == variable
    })
}
