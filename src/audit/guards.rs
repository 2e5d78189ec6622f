//! The facts that may guard an operation, beyond those that the solver's context finds by itself.
//!
//! A rewrite may only rest on facts that a certificate can cite. An audit saves no certificate, and
//! only asks whether a truncation can matter. So in `f (n - 1) = 0 ∧ 0 < n` it counts the later
//! conjunct as a guard. It also counts instances such as `NeZero n`, and what a type such as `Fin n`
//! implies by having an element.

use super::parent::{Parent, Position, Side, head_name};
use crate::lean::Elaborated;
use crate::limits::deeper;
use crate::rewrite::Workspace;
use crate::term::{Expr, Relation, Term, Terms, constants, sym};
use crate::theory::Hypothesis;

/// The facts that hold throughout a goal: first its hypotheses, in order, and then what its
/// instances, types and `let` values imply. They have no names, so a shadowed hypothesis still counts.
pub(super) fn global_facts(terms: &mut Terms, read: &Elaborated) -> Vec<Hypothesis> {
    let mut facts = Vec::new();
    for (hypothesis, ambiguity) in read.goal.hyps.iter().zip(&read.hyps) {
        facts.push(if ambiguity.is_some() { sym::TRUE } else { hypothesis.proposition });
    }
    facts
        .extend(read.goal.instances.iter().map(|&class| implied_by(terms, class).unwrap_or(class)));
    facts.extend(read.goal.vars.iter().filter_map(|&(_, ty)| implied_by(terms, ty)));
    facts.extend(&read.values);
    let unnamed = |fact| Hypothesis { name: String::new(), proposition: skolemized(terms, fact) };
    facts.into_iter().map(unnamed).collect()
}

/// `proposition` with a new local in place of the variable of each `∃` that it asserts.
fn skolemized(terms: &mut Terms, proposition: Term) -> Term {
    match terms.view(proposition) {
        Expr::And(p, q) | Expr::Or(p, q) => {
            let p = deeper(|| skolemized(terms, p));
            let q = deeper(|| skolemized(terms, q));
            terms.list(&[terms.head(proposition), p, q])
        }
        Expr::Exists { predicate, .. } if let Some(binder) = terms.as_lambda(predicate) => {
            let witness = terms.local(&format!("witness of {proposition:?}"));
            let body = terms.substitute(binder.body, witness);
            deeper(|| skolemized(terms, body))
        }
        _ => proposition,
    }
}

/// What follows if `ty` has an element, such as `0 < n` for `Fin n`. A proposition implies itself.
pub(super) fn implied_by(terms: &mut Terms, ty: Term) -> Option<Term> {
    match (head_name(terms, ty), terms.arguments(ty)) {
        (constants::FACT, &[proposition]) => Some(proposition),
        (constants::NE_ZERO, &[ty, number]) => {
            let zero = terms.numeral("0", ty);
            Some(terms.relation(Relation::Ne, ty, number, zero))
        }
        (constants::FIN, &[size]) => {
            let zero = terms.numeral("0", sym::NAT);
            Some(terms.relation(Relation::Lt, sym::NAT, zero, size))
        }
        (constants::MEM, _) => Some(ty),
        _ => (terms.evident_type(ty) == Some(sym::PROP)).then_some(ty),
    }
}

/// The facts that must hold for the item of the innermost parent to matter. `parents` are listed
/// outermost first, and `variable` is the innermost bound variable, as a local.
pub(super) fn guards(
    workspace: &mut Workspace,
    parents: &[Parent],
    variable: Option<Term>,
) -> Vec<Term> {
    let Some((parent, outer)) = parents.split_last() else { return Vec::new() };
    let terms = &mut workspace.terms;
    match parent.position {
        Position::Conjunct { side: Side::Left, other: later } => vec![skolemized(terms, later)],
        Position::Conjunct { side: Side::Right, other: earlier }
        | Position::Conclusion { premise: earlier } => {
            // The solver's context has `earlier` already, but does not look into an `∃`.
            let fact = skolemized(terms, earlier);
            if fact == earlier { Vec::new() } else { vec![fact] }
        }
        Position::Disjunct { side: Side::Left, other: later } => vec![terms.not(later)],
        Position::Premise { conclusion } => premises(terms, conclusion),
        Position::Body(binder) => {
            let mut facts = Vec::from_iter(implied_by(terms, binder.ty));
            if let (Some(call), Some(variable)) = (outer.last(), variable) {
                facts.extend(membership(workspace, call.term, binder.ty, variable));
            }
            facts
        }
        _ => Vec::new(),
    }
}

/// The premises of `p → q → …`.
pub(super) fn premises(terms: &Terms, mut proposition: Term) -> Vec<Term> {
    let mut premises = Vec::new();
    while let Expr::Arrow { domain, codomain } = terms.view(proposition) {
        premises.push(domain);
        proposition = codomain;
    }
    premises
}

/// The fact `variable ∈ s`, if `call` takes a collection `s` beside the function that binds
/// `variable : ty`. Examples are `s.image fun i => …` and `StrictMonoOn (fun i => …) s`.
fn membership(workspace: &mut Workspace, call: Term, ty: Term, variable: Term) -> Option<Term> {
    use constants::{FINSET, LIST, MEM, MULTISET, SEP, SET};
    let terms = &mut workspace.terms;
    let member = terms.find_constant(MEM)?;
    if let Some([_, set_ty, set, _]) = terms.arguments_of(SEP, call) {
        return Some(terms.apply(member, &[ty, set_ty, set, variable]));
    }
    let constant = workspace.theory.signatures.headed(terms.head(call))?;
    let arguments = || constant.values().zip(terms.arguments(call));
    let (container, collection) = arguments().find_map(|(parameter, &argument)| {
        let [container, element_ty] = *terms.items(parameter.ty) else { return None };
        let is_collection = matches!(terms.text(container), SET | FINSET | LIST | MULTISET);
        let has_elements_of_ty =
            arguments().any(|(other, &value)| other.variable == Some(element_ty) && value == ty);
        (is_collection && has_elements_of_ty).then_some((container, argument))
    })?;
    let collection_ty = terms.apply(container, &[ty]);
    Some(terms.apply(member, &[ty, collection_ty, collection, variable]))
}
