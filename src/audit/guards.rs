//! What guards an operation, beyond what the solver's context takes.
//!
//! A rewrite may only rest on what a certificate can cite. An audit keeps no certificate, so it
//! also counts later conjuncts and premises, instances, and what types say.

use super::parent::{Parent, name};
use crate::lean::Elaborated;
use crate::limits::deeper;
use crate::rewrite::Workspace;
use crate::term::sym::*;
use crate::term::{BODY, Term, Terms, constants};
use crate::theory::Hypothesis;

/// The hypotheses, then what the goal's instances, types and values say. They have no names, so a
/// hypothesis that is shadowed still counts.
pub(super) fn known(terms: &mut Terms, read: &Elaborated) -> Vec<Hypothesis> {
    let hyps = read.goal.hyps.iter().zip(&read.hyps);
    let mut known: Vec<_> =
        hyps.map(|(hyp, open)| if open.is_some() { TRUE } else { hyp.proposition }).collect();
    known.extend(read.goal.instances.iter().map(|&class| said_by(terms, class).unwrap_or(class)));
    known.extend(read.goal.vars.iter().filter_map(|&(_, ty)| said_by(terms, ty)));
    known.extend(&read.values);
    let hypothesis = |it| Hypothesis { name: String::new(), proposition: witnessed(terms, it) };
    known.into_iter().map(hypothesis).collect()
}

/// `proposition` with a local of its own for the variable of each `∃` that it asserts.
fn witnessed(terms: &mut Terms, proposition: Term) -> Term {
    match *terms.items(proposition) {
        [head @ (AND | OR), p, q] => {
            let items = [head, deeper(|| witnessed(terms, p)), deeper(|| witnessed(terms, q))];
            terms.list(&items)
        }
        [EXISTS, _, predicate] if let Some(binder) = terms.as_lambda(predicate) => {
            let witness = terms.local(&format!("witness of {proposition:?}"));
            let body = terms.substitute(binder.body, witness);
            deeper(|| witnessed(terms, body))
        }
        _ => proposition,
    }
}

/// What it says that `ty` has an element: `0 < n` for `Fin n`.
pub(super) fn said_by(terms: &mut Terms, ty: Term) -> Option<Term> {
    match (name(terms, ty), terms.items(ty)) {
        (constants::FACT, &[_, proposition]) => Some(proposition),
        (constants::NE_ZERO, &[_, ty, number]) => {
            let zero = terms.numeral("0", ty);
            Some(terms.list(&[NE, ty, number, zero]))
        }
        (constants::FIN, &[_, size]) => {
            let zero = terms.numeral("0", NAT);
            Some(terms.list(&[LT, NAT, zero, size]))
        }
        (constants::MEM, _) => Some(ty),
        _ => (terms.evident_type(ty) == Some(PROP)).then_some(ty),
    }
}

/// What must hold for an item of the last of `parents` to matter. `variable` is the innermost one.
pub(super) fn guards(
    space: &mut Workspace,
    parents: &[Parent],
    variable: Option<Term>,
) -> Vec<Term> {
    let (Some((parent, outer)), terms) = (parents.split_last(), &mut space.terms) else {
        return Vec::new();
    };
    match (&terms.owned_items(parent.term)[..], parent.index) {
        (&[AND, _, later], 1) => vec![witnessed(terms, later)],
        (&[AND | ARROW, earlier, _], 2) => {
            Some(witnessed(terms, earlier)).filter(|&it| it != earlier).into_iter().collect()
        }
        (&[OR, _, later], 1) => vec![terms.list(&[NOT, later])],
        (&[ARROW, _, rest], 1) => premises(terms, rest),
        (&[FORALL | LAMBDA, _, ty, _], BODY) => {
            let said = said_by(terms, ty);
            let member = outer.last().zip(variable);
            let member = member.and_then(|(around, it)| membership(space, around.term, ty, it));
            said.into_iter().chain(member).collect()
        }
        _ => Vec::new(),
    }
}

/// The premises of `p → q → …`.
pub(super) fn premises(terms: &Terms, mut proposition: Term) -> Vec<Term> {
    let mut found = Vec::new();
    while let [ARROW, premise, rest] = *terms.items(proposition) {
        found.push(premise);
        proposition = rest;
    }
    found
}

/// `variable ∈ s`, if `call` has a collection `s` of `ty` beside the function of `variable`, as
/// `s.image fun i => …` and `StrictMonoOn (fun i => …) s` do.
fn membership(space: &mut Workspace, call: Term, ty: Term, variable: Term) -> Option<Term> {
    let terms = &mut space.terms;
    let member = terms.find_constant(constants::MEM)?;
    if let (constants::SEP, &[_, _, sets, set, _]) = (name(terms, call), terms.items(call)) {
        return Some(terms.list(&[member, ty, sets, set, variable]));
    }
    let constant = space.theory.signatures.headed(terms.head(call))?;
    let arguments = || constant.values().zip(terms.items(call).iter().skip(1));
    let (kind, set) = arguments().find_map(|(parameter, &argument)| {
        let [kind, element] = *terms.items(parameter.ty) else { return None };
        let is_of_type =
            arguments().any(|(it, &value)| it.variable == Some(element) && value == ty);
        let is_collection =
            [constants::SET, constants::FINSET, constants::LIST, constants::MULTISET]
                .contains(&terms.text(kind));
        (is_collection && is_of_type).then_some((kind, argument))
    })?;
    let sets = terms.list(&[kind, ty]);
    Some(terms.list(&[member, ty, sets, set, variable]))
}
