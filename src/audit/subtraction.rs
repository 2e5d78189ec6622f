//! Judges a subtraction in `ℕ`.

use super::exact;
use super::parent::{Parent, name};
use super::site::{Breach, Site};
use super::verdict::{Cause, Excuse, Verdict};
use crate::term::sym::*;
use crate::term::{BODY, Kind, Term, Terms};

/// Nothing, if `a - b` cannot truncate where its value matters.
pub(super) fn judge(site: &mut Site, mut a: Term, mut b: Term) -> Option<Verdict> {
    while let [SUB, NAT, first, second] = *site.terms().items(a) {
        (a, b) = (first, site.list(&[ADD, NAT, second, b]));
    }
    let condition = site.list(&[LE, NAT, b, a]);
    let mut breach = site.doubt(condition)?;
    let agreement = exact::agreement(site);
    if agreement.is_none() && is_said_to_be_positive(site) {
        return None;
    }
    let mut is_harmless = false;
    let ways: Vec<_> = zero_factors(site).into_iter().chain(agreement).collect();
    if !ways.is_empty() {
        let claim = ways.into_iter().fold(condition, |claim, way| site.list(&[OR, claim, way]));
        match (site.doubt(claim)?, site.relation()) {
            (Some(better), Some(_)) => breach = Some(better),
            (Some(better), None) => {
                breach = breach.map(|it| Breach { values: better.values, ..it })
            }
            // An inequality that holds in `ℤ` too may have become trivial.
            (None, relation) => is_harmless = matches!(relation, Some(EQ | NE | DVD)),
        }
    }
    let reversed = site.list(&[LT, NAT, a, b]);
    if site.proves(reversed) {
        return Some(Verdict::evident(Cause::AlwaysZero));
    }
    let excuse = excuse(site, a, b).or(match &breach {
        None => Some(Excuse::NoValues),
        Some(_) if is_harmless => Some(Excuse::SameRelation),
        Some(breach) if breach.is_plain && breach.is_evaluated => None,
        Some(_) => Some(Excuse::UnknownFacts),
    });
    Some(Verdict { cause: Cause::Truncates, excuse, condition: Some(condition), breach })
}

/// For each factor beside the site, that it is 0. So it is wherever `n * x ^ (n - 1)` truncates.
fn zero_factors(site: &mut Site) -> Vec<Term> {
    let mut found = Vec::new();
    for Parent { term, index } in site.atom().to_vec() {
        let terms = site.terms();
        let is_difference = |part| terms.items(part).starts_with(&[SUB, NAT]);
        let (ty, factor) = match (terms.items(term), index) {
            (&[MUL, ty, left, _], 3) | (&[SMUL, ty, _, left, _], 4) => (ty, left),
            // Two truncated factors must not excuse each other.
            (&[MUL, ty, _, right], 2) if !terms.any(right, &mut |it| is_difference(it)) => {
                (ty, right)
            }
            _ => continue,
        };
        let (ty, factor) = match *terms.items(factor) {
            [CAST, NAT, _, number] => (NAT, number),
            // In a tree of unknown type, the cast is not known either.
            _ if terms.items(site.term)[2] == factor => (NAT, factor),
            _ => (ty, factor),
        };
        if NUMBER_TYPES.contains(&ty) && terms.has_local(factor) {
            let zero = site.numeral("0", ty);
            found.push(site.list(&[EQ, ty, factor, zero]));
        }
    }
    found
}

/// Whether the site is an argument of a predicate that is false when it is 0, as `(m - n).Prime` is.
fn is_said_to_be_positive(site: &mut Site) -> bool {
    let terms = site.terms();
    let Some(atom) = site.atom().last().map(|parent| parent.term) else { return false };
    let is_unknown = |parent: &Parent| terms.kind(terms.head(parent.term)) == Kind::Local;
    if terms.evident_type(atom).is_some_and(|ty| ty != PROP) || site.atom().iter().any(is_unknown) {
        return false;
    }
    let path: Vec<u32> = site.atom().iter().rev().map(|parent| parent.index as u32).collect();
    let zero = site.numeral("0", NAT);
    let at_zero = site.workspace.terms.replace(atom, &path, zero);
    let denied = site.list(&[NOT, at_zero]);
    site.proves(denied)
}

/// A reason to think that truncating is meant here, or does no harm.
fn excuse(site: &mut Site, a: Term, b: Term) -> Option<Excuse> {
    let terms = site.terms();
    if site.parents.first().is_some_and(|&parent| keeps_range(terms, parent)) {
        Some(Excuse::SameRange)
    } else if site.atom_has(|part| terms.items(part) == [SUB, NAT, b, a]) {
        Some(Excuse::Distance)
    } else if is_eventual(site, a, b) {
        Some(Excuse::Eventually)
    } else if is_in_definition(site) && truncates_only_at_zero(site, a, b) {
        Some(Excuse::Definition)
    } else {
        None
    }
}

/// Whether the site is an end of a range that has the same natural numbers if that end is negative.
fn keeps_range(terms: &Terms, Parent { term, index }: Parent) -> bool {
    let items = terms.items(term);
    let is_positive = |start| terms.spelled_value(start).is_some_and(|it| it.0.bits() > 0);
    match (name(terms, term).rsplit('.').next(), index + 1 == items.len()) {
        (Some("range" | "Fin" | "Ico" | "Ioo" | "Ioc" | "Iio" | "Ici"), true) => true,
        (Some("Icc"), true) => is_positive(items[index - 1]),
        (Some("Icc" | "Ico"), false) => true,
        _ => false,
    }
}

/// Whether `a - b` is exact once its bound variables are positive, as if they counted from 1.
fn truncates_only_at_zero(site: &mut Site, a: Term, b: Term) -> bool {
    let (mut claim, zero) = (site.list(&[LE, NAT, b, a]), site.numeral("0", NAT));
    let binders = site.parents.iter().rev().filter(|parent| parent.index == BODY);
    let types = binders.filter_map(|parent| site.terms().as_binder(parent.term)).map(|it| it.ty);
    let variables: Vec<_> = site.context.opened.iter().copied().zip(types).collect();
    for (variable, _) in variables.into_iter().filter(|it| it.1 == NAT) {
        let is_zero = site.list(&[EQ, NAT, variable, zero]);
        claim = site.list(&[OR, claim, is_zero]);
    }
    site.proves(claim)
}

/// Whether only large values count of a bound variable that is in `a` and not in `b`. So it is in
/// a limit, and in `∃ N, ∀ n ≥ N, …`.
fn is_eventual(site: &Site, a: Term, b: Term) -> bool {
    let terms = site.terms();
    let has = |term, variable| terms.any(term, &mut |part| part == variable);
    let mut variables = site.context.opened.iter().rev();
    let (mut large, mut chosen) = (Vec::new(), Vec::new());
    for (level, parent) in site.parents.iter().enumerate() {
        if matches!((terms.head(parent.term), parent.index), (FORALL | LAMBDA, BODY))
            && let (Some(&variable), Some(around)) = (variables.next(), site.parents.get(level + 1))
        {
            let items = terms.items(around.term);
            large.extend(
                items.iter().any(|&it| name(terms, it) == "Filter.atTop").then_some(variable),
            );
            chosen.extend((items[0] == EXISTS).then_some(variable));
        }
    }
    large.extend(site.context.premises.iter().filter_map(|it| match *terms.items(it.1) {
        [GE | GT, NAT, n, bound] | [LE | LT, NAT, bound, n] => {
            (chosen.contains(&bound) && !chosen.contains(&n)).then_some(n)
        }
        _ => None,
    }));
    large.into_iter().any(|variable| has(a, variable) && !has(b, variable))
}

/// Whether the site depends on a parameter of `∀ n, f n = …` or `f = fun n => …`, which is not
/// recursive. Such an equation often gives junk values at arguments that are never used.
fn is_in_definition(site: &Site) -> bool {
    let terms = site.terms();
    let is_prefix = |parent: &&Parent| {
        matches!((terms.head(parent.term), parent.index), (FORALL, BODY) | (ARROW, 2) | (AND, _))
    };
    let Some(equation) = site.parents.iter().rev().find(|parent| !is_prefix(parent)) else {
        return false;
    };
    let (([EQ, _, left, right], 3) | ([IFF, left, right], 2)) =
        (terms.items(equation.term), equation.index)
    else {
        return false;
    };
    let (function, opened) = (terms.head(*left), &site.context.opened);
    terms.kind(function) == Kind::Local
        && !opened.contains(&function)
        && (function != *left || terms.as_lambda(*right).is_some())
        && terms.items(*left).iter().skip(1).all(|argument| opened.contains(argument))
        && !terms.any(*right, &mut |part| part == function)
        && terms.any(site.term, &mut |part| opened.contains(&part))
}
