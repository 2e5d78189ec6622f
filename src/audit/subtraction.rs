//! Diagnoses a subtraction in `ℕ`, which stops at 0, or in `Fin n`, which wraps round.
//!
//! For `a - b` the solver is asked whether `b ≤ a` holds there. If that fails, the truncation may
//! still be provably harmless: `m - n = 2` means the same in `ℤ`, and `n * x ^ (n - 1)` is 0 wherever
//! its exponent truncates. Such occurrences are not reported. The others are warnings, unless a
//! [`Mitigation`] applies.

use super::diagnosis::{Cause, Diagnosis, Mitigation};
use super::exact;
use super::occurrence::{Occurrence, Validity, Witness, path_through};
use super::parent::{Parent, Position, Side, head_name};
use crate::term::sym::{self, NAT, NUMBER_TYPES};
use crate::term::{BinaryOp, Expr, Kind, Relation, Term, Terms, UnaryOp, constants};

/// The operands of `term`, if it is a subtraction in `ℕ`.
fn as_difference(terms: &Terms, term: Term) -> Option<(Term, Term)> {
    match terms.view(term) {
        Expr::Binary { op: BinaryOp::Sub, ty: NAT, left, right } => Some((left, right)),
        _ => None,
    }
}

/// `None` if the subtraction cannot truncate where its value matters.
pub(super) fn diagnose(at: &mut Occurrence) -> Option<Diagnosis> {
    let (mut a, mut b) = as_difference(at.terms(), at.term)?;
    // `a - b - c` is diagnosed as `a - (b + c)`.
    while let Some((first, second)) = as_difference(at.terms(), a) {
        a = first;
        b = at.terms_mut().binary(BinaryOp::Add, NAT, second, b);
    }
    let guard = at.terms_mut().relation(Relation::Le, NAT, b, a);
    let validity = at.validity(guard);
    if validity.holds() {
        return None;
    }
    let mut witness = validity.witness();
    let agreement = exact::agreement(at);
    if agreement.is_none() && is_said_to_be_positive(at) {
        return None;
    }

    // Each of these cases makes a truncation harmless. Look for values that are in none of them.
    let harmless_cases: Vec<Term> = zero_factors(at).into_iter().chain(agreement).collect();
    let mut seems_harmless = false;
    if !harmless_cases.is_empty() {
        let any_case = harmless_cases.into_iter().fold(guard, |cases, case| at.either(cases, case));
        match (at.validity(any_case), at.relation()) {
            (Validity::Holds, _) => return None,
            (Validity::Fails(better), Some(_)) => witness = Some(better),
            (Validity::Fails(better), None) => {
                witness = witness.map(|witness| Witness { values: better.values, ..witness });
            }
            (Validity::Unknown, Some(Relation::Eq | Relation::Ne | Relation::Dvd)) => {
                seems_harmless = !has_constant_side(at);
            }
            // An inequality that holds in `ℤ` too may still have become trivial by truncating.
            (Validity::Unknown, _) => {}
        }
    }
    let is_negative = at.terms_mut().relation(Relation::Lt, NAT, a, b);
    if at.proves(is_negative) {
        return Some(Diagnosis::evident(Cause::AlwaysZero));
    }

    let by_evidence = match &witness {
        None => Some(Mitigation::NoValues),
        Some(_) if seems_harmless => Some(Mitigation::SameRelation),
        // `n - 1` truncates only at a few values, and a proof shows that the author covered them.
        Some(witness) if witness.is_certain() => {
            (!at.terms().has_local(b)).then_some(Mitigation::IfProved)
        }
        Some(witness) if witness.has_free_terms && fails_within_bounds(at, guard) => {
            Some(Mitigation::IfProved)
        }
        Some(_) => Some(Mitigation::UnknownFacts),
    };
    let mitigation = mitigation_by_intent(at, a, b).or(by_evidence);
    Some(Diagnosis { cause: Cause::Truncates, mitigation, guard: Some(guard), witness })
}

/// `None` if the subtraction in `Fin n` cannot wrap round. Wrapping is often meant of an index, as
/// in `f (i - 1)`, and seldom of a number that is compared by size or cast.
pub(super) fn diagnose_in_fin(at: &mut Occurrence) -> Option<Diagnosis> {
    use Relation::{Ge, Gt, Le, Lt};
    let Expr::Binary { ty, left, right, .. } = at.terms().view(at.term) else { return None };
    let guard = at.terms_mut().relation(Le, ty, right, left);
    let validity = at.validity(guard);
    if validity.holds() {
        return None;
    }
    let mitigation = match at.parents.first().map(|parent| parent.position) {
        Some(
            Position::Relation { op: Lt | Le | Gt | Ge, .. }
            | Position::Cast { .. }
            | Position::Unary(UnaryOp::Abs),
        ) => Mitigation::IfProved,
        _ => Mitigation::OftenMeant,
    };
    Some(Diagnosis {
        cause: Cause::Wraps,
        mitigation: Some(mitigation),
        guard: Some(guard),
        witness: validity.witness(),
    })
}

/// Whether the occurrence is the whole value of a definition, and takes one of its quantities from
/// another, as in `def margin (won lost : ℕ) := won - lost`. Such a result is often meant to have a
/// sign, which `n - 1` is not.
pub(super) fn is_signed_result(at: &Occurrence) -> bool {
    let terms = at.terms();
    let Expr::Binary { left, right, .. } = terms.view(at.term) else { return false };
    let is_whole_value = at.parents.iter().all(|parent| terms.as_lambda(parent.term).is_some());
    // The author of `2 ^ n - n` or `f (n + 1) - f n` likely knows that it is positive.
    let is_call = |part| matches!(terms.view(part), Expr::Application { .. } | Expr::Pow { .. });
    let is_left_simple = terms.has_local(left) && !terms.any(left, &mut |part| is_call(part));
    is_whole_value && is_left_simple && terms.has_local(right)
}

/// Whether a side of the atomic formula is a named constant, such as a problem's answer. No values
/// can be found for such a formula, whatever truncating does to it.
fn has_constant_side(at: &Occurrence) -> bool {
    let terms = at.terms();
    at.atom()
        .is_some_and(|atom| terms.operands(atom).any(|(_, side)| terms.kind(side) == Kind::Const))
}

/// Whether `guard` fails at values that meet all the facts that could bound its variables.
fn fails_within_bounds(at: &mut Occurrence, guard: Term) -> bool {
    at.validity_by_bounds(guard).witness().is_some_and(|witness| witness.is_certain())
}

/// The proposition `factor = 0` for each factor that multiplies the occurrence, or a term around it.
fn zero_factors(at: &mut Occurrence) -> Vec<Term> {
    let mut equations = Vec::new();
    for parent in at.parents_in_atom().to_vec() {
        let terms = at.terms();
        let has_difference =
            |term| terms.any(term, &mut |part| as_difference(terms, part).is_some());
        let (ty, factor) = match parent.position {
            // Two truncated factors must not both pass because the other one is 0.
            Position::Binary { op: BinaryOp::Mul, ty, side, other }
                if side == Side::Right || !has_difference(other) =>
            {
                (ty, other)
            }
            Position::Scaled { scalar_ty, scalar } => (scalar_ty, scalar),
            _ => continue,
        };
        let is_minuend = as_difference(terms, at.term).is_some_and(|(a, _)| a == factor);
        let (ty, factor) = match terms.view(factor) {
            Expr::Cast { from: NAT, operand, .. } => (NAT, operand),
            // Where the type of the product is not known, the reader has inserted no cast.
            _ if is_minuend => (NAT, factor),
            _ => (ty, factor),
        };
        if NUMBER_TYPES.contains(&ty) && terms.has_local(factor) {
            equations.push(at.equals_zero(ty, factor));
        }
    }
    equations
}

/// Whether the atomic formula is false when the difference is 0, as `(m - n).Prime` is.
fn is_said_to_be_positive(at: &mut Occurrence) -> bool {
    let terms = at.terms();
    let Some(atom) = at.atom() else { return false };
    let is_proposition = terms.evident_type(atom).is_none_or(|ty| ty == sym::PROP);
    let parents = at.parents_in_atom();
    let is_under_variable = parents.iter().any(|it| terms.kind(terms.head(it.term)) == Kind::Local);
    // `3 ^ (1 - m) = 1 / 9` is false at the exponent 0, but there a negative exponent is meant.
    let is_in_exponent = parents.iter().any(|it| matches!(it.position, Position::Exponent { .. }));
    if !is_proposition || is_under_variable || is_in_exponent {
        return false;
    }
    let path = path_through(parents);
    let zero = at.terms_mut().numeral("0", NAT);
    let atom_at_zero = at.terms_mut().replace(atom, &path, zero);
    at.refutes(atom_at_zero)
}

/// A sign, in the terms around `a - b`, that truncating is meant or does no harm.
fn mitigation_by_intent(at: &mut Occurrence, a: Term, b: Term) -> Option<Mitigation> {
    if let Some(mitigation) = mitigation_by_position(at, a, b) {
        Some(mitigation)
    } else if at.atom_has(|part| as_difference(at.terms(), part) == Some((b, a))) {
        Some(Mitigation::Distance)
    } else if is_in_defining_equation(at) && truncates_only_at_zero(at, a, b) {
        Some(Mitigation::DefiningEquation)
    } else {
        None
    }
}

/// Why it is harmless at this position that the occurrence gives 0 where `a < b`, if it is.
pub(super) fn mitigation_by_position(at: &Occurrence, a: Term, b: Term) -> Option<Mitigation> {
    if at.parents.first().is_some_and(|parent| is_harmless_end(at.terms(), parent)) {
        return Some(Mitigation::SameRange);
    }
    let mentions = |term, variable| at.terms().any(term, &mut |part| part == variable);
    let is_large = large_variables(at).into_iter().any(|n| mentions(a, n) && !mentions(b, n));
    is_large.then_some(Mitigation::Eventually)
}

/// Whether the item of `range` is an end that gives it the same natural numbers whether that end is
/// negative or 0. `Finset.range (n - 1)` is empty either way at `n = 0`, but `Icc 0 (n - 1)` is not.
fn is_harmless_end(terms: &Terms, range: &Parent) -> bool {
    let items = terms.items(range.term);
    let is_upper_end = range.index + 1 == items.len();
    let is_positive = |end| terms.spelled_value(end).is_some_and(|(value, _)| value.bits() > 0);
    let short_name = head_name(terms, range.term).rsplit('.').next().unwrap_or_default();
    match short_name {
        "range" | constants::FIN | "Ioo" | "Ioc" | "Iio" | "Ici" => is_upper_end,
        "Ico" => true,
        "Icc" => !is_upper_end || is_positive(items[range.index - 1]),
        _ => false,
    }
}

/// The bound variables of which only large values count: the variable of a limit at infinity, and
/// the `n` of `∃ N, ∀ n ≥ N, …`.
fn large_variables(at: &Occurrence) -> Vec<Term> {
    let terms = at.terms();
    let mut large = Vec::new();
    let mut existential = Vec::new();
    let is_body = |&level: &usize| matches!(at.parents[level].position, Position::Body(_));
    let binder_levels = (0..at.parents.len()).filter(is_body);
    for (level, &variable) in binder_levels.zip(at.context.opened.iter().rev()) {
        let Some(around) = at.parents.get(level + 1) else { continue };
        let is_at_top = |&argument: &Term| head_name(terms, argument) == constants::FILTER_AT_TOP;
        if terms.arguments(around.term).iter().any(is_at_top) {
            large.push(variable);
        }
        if matches!(terms.view(around.term), Expr::Exists { .. }) {
            existential.push(variable);
        }
    }
    for &(_, premise) in &at.context.premises {
        if let Expr::Relation { op: Relation::Ge | Relation::Gt, ty: NAT, left: n, right: bound }
        | Expr::Relation { op: Relation::Le | Relation::Lt, ty: NAT, left: bound, right: n } =
            terms.view(premise)
            && existential.contains(&bound)
            && !existential.contains(&n)
        {
            large.push(n);
        }
    }
    large
}

/// Whether `a - b` is exact once its bound variables are positive, as if they counted from 1.
fn truncates_only_at_zero(at: &mut Occurrence, a: Term, b: Term) -> bool {
    let types = at.parents.iter().rev().filter_map(|parent| match parent.position {
        Position::Body(binder) => Some(binder.ty),
        _ => None,
    });
    let variables: Vec<(Term, Term)> = at.context.opened.iter().copied().zip(types).collect();
    let mut cases = at.terms_mut().relation(Relation::Le, NAT, b, a);
    for (variable, _) in variables.into_iter().filter(|&(_, ty)| ty == NAT) {
        let is_zero = at.equals_zero(NAT, variable);
        cases = at.either(cases, is_zero);
    }
    at.proves(cases)
}

/// Whether the occurrence depends on a parameter of `∀ n, f n = …` or `f = fun n => …`, where the
/// right side does not mention `f`. Such an equation often gives junk values at unused arguments.
fn is_in_defining_equation(at: &Occurrence) -> bool {
    let terms = at.terms();
    let is_prefix = |parent: &&Parent| match parent.position {
        Position::Body(binder) => binder.head == sym::FORALL,
        Position::Conclusion { .. } | Position::Conjunct { .. } => true,
        _ => false,
    };
    let Some(equation) = at.parents.iter().rev().find(|parent| !is_prefix(parent)) else {
        return false;
    };
    let (Position::Relation { op: Relation::Eq, side: Side::Right, other: left }
    | Position::Iff { side: Side::Right, other: left }) = equation.position
    else {
        return false;
    };
    let right = terms.items(equation.term)[equation.index];
    let function = terms.head(left);
    let is_parameter = |term: &Term| at.context.opened.contains(term);

    let defines_variable = terms.kind(function) == Kind::Local && !is_parameter(&function);
    let has_parameters = function != left || terms.as_lambda(right).is_some();
    let is_general = terms.arguments(left).iter().all(is_parameter);
    let is_recursive = terms.any(right, &mut |part| part == function);
    let uses_parameter = terms.any(at.term, &mut |part| is_parameter(&part));
    defines_variable && has_parameters && is_general && !is_recursive && uses_parameter
}
