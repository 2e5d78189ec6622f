//! Judges a subtraction in `ℕ`, which stops at 0, or in `Fin n`, which wraps round.

use super::exact;
use super::parent::{Parent, name};
use super::site::{Breach, Site};
use super::verdict::{Cause, Excuse, Verdict};
use crate::term::sym::*;
use crate::term::{BODY, Expr, Kind, Term, Terms, constants};

/// Nothing, if `a - b` cannot truncate where its value matters.
pub(super) fn judge(site: &mut Site) -> Option<Verdict> {
    let Expr::Binary { left: mut a, right: mut b, .. } = site.terms().view(site.term) else {
        return None;
    };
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
            (None, Some(EQ | NE | DVD)) => is_harmless = !has_unknown_side(site),
            (None, _) => {}
        }
    }
    let reversed = site.list(&[LT, NAT, a, b]);
    if site.proves(reversed) {
        return Some(Verdict::evident(Cause::AlwaysZero));
    }
    let excuse = excuse(site, a, b).or(match &breach {
        None => Some(Excuse::NoValues),
        Some(_) if is_harmless => Some(Excuse::SameRelation),
        // A proof shows that the statement covers the few values at which `n - 1` truncates.
        Some(breach) if breach.is_plain && breach.is_evaluated => {
            (!site.terms().has_local(b)).then_some(Excuse::Proved)
        }
        Some(breach) if breach.is_plain && is_unbounded(site, condition) => Some(Excuse::Proved),
        Some(_) => Some(Excuse::UnknownFacts),
    });
    Some(Verdict { cause: Cause::Truncates, excuse, condition: Some(condition), breach })
}

/// Whether a side of the site's relation is a constant, such as a problem's answer. No values can be
/// found for such a relation, whatever truncating does to it.
fn has_unknown_side(site: &Site) -> bool {
    let (terms, relation) = (site.terms(), site.atom().last());
    relation
        .is_some_and(|it| terms.operands(it.term).any(|(_, side)| terms.kind(side) == Kind::Const))
}

/// Whether `condition` fails at values that meet all the facts that could bound its variables.
fn is_unbounded(site: &mut Site, condition: Term) -> bool {
    site.doubt_by_bounds(condition).is_some_and(|breach| breach.is_plain && breach.is_evaluated)
}

/// Nothing, if `a - b` in `Fin n` cannot wrap round. That is often meant of an index, as in
/// `f (i - 1)`, and seldom of a number that is compared by size or cast.
pub(super) fn judge_in_fin(site: &mut Site) -> Option<Verdict> {
    let Expr::Binary { ty, left, right, .. } = site.terms().view(site.term) else { return None };
    let condition = site.list(&[LE, ty, right, left]);
    let breach = site.doubt(condition)?;
    let parent = site.parents.first().map(|parent| site.terms().head(parent.term));
    let is_measured = matches!(parent, Some(LT | LE | GT | GE | CAST | ABS));
    let excuse = Some(if is_measured { Excuse::Proved } else { Excuse::OftenMeant });
    Some(Verdict { cause: Cause::Wraps, excuse, condition: Some(condition), breach })
}

/// Whether the site is the whole value of a definition, and takes one of its quantities from
/// another. Such a result is often meant to have a sign, as `n - 1` is not.
pub(super) fn is_signed_result(site: &Site) -> bool {
    let terms = site.terms();
    let Expr::Binary { left, right, .. } = terms.view(site.term) else { return false };
    let is_whole_value = site.parents.iter().all(|it| terms.head(it.term) == LAMBDA);
    // `2 ^ n - n` or `f (n + 1) - f n` is likely known to be positive.
    let is_function =
        |part| matches!(terms.view(part), Expr::Application { .. } | Expr::Pow { .. });
    let is_simple = terms.has_local(left) && !terms.any(left, &mut |part| is_function(part));
    is_whole_value && is_simple && terms.has_local(right)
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
    // `3 ^ (1 - m) = 1 / 9` is false at the exponent 0 because a negative one is meant.
    let is_exponent = |parent: &Parent| terms.head(parent.term) == POW && parent.index == 4;
    let is_proposition = terms.evident_type(atom).is_none_or(|ty| ty == PROP);
    if !is_proposition || site.atom().iter().any(|it| is_unknown(it) || is_exponent(it)) {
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
    if let Some(excuse) = excuse_by_place(site, a, b) {
        Some(excuse)
    } else if site.atom_has(|part| site.terms().items(part) == [SUB, NAT, b, a]) {
        Some(Excuse::Distance)
    } else if is_in_definition(site) && truncates_only_at_zero(site, a, b) {
        Some(Excuse::Definition)
    } else {
        None
    }
}

/// Why the place of the site makes it harmless that it gives 0 where `a` is below `b`, if it does.
pub(super) fn excuse_by_place(site: &Site, a: Term, b: Term) -> Option<Excuse> {
    if site.parents.first().is_some_and(|&parent| keeps_range(site.terms(), parent)) {
        Some(Excuse::SameRange)
    } else {
        is_eventual(site, a, b).then_some(Excuse::Eventually)
    }
}

/// Whether the site is an end of a range that has the same natural numbers if that end is negative.
fn keeps_range(terms: &Terms, Parent { term, index }: Parent) -> bool {
    let items = terms.items(term);
    let is_positive = |start| terms.spelled_value(start).is_some_and(|it| it.0.bits() > 0);
    match (name(terms, term).rsplit('.').next(), index + 1 == items.len()) {
        (Some("range" | constants::FIN | "Ico" | "Ioo" | "Ioc" | "Iio" | "Ici"), true) => true,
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
                items
                    .iter()
                    .any(|&it| name(terms, it) == constants::FILTER_AT_TOP)
                    .then_some(variable),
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
