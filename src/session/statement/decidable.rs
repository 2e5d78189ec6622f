//! Results that are true, and that Lean would not elaborate for want of `DecidableEq`.
//!
//! Rules ignore decidability, which always holds classically. But `insert a s` is a term for a
//! `Finset` only where an instance is at hand.

use crate::engine::Outcome;
use crate::term::{Kind, Term, Terms};
use crate::theory::Goal;

/// The operations on a `Finset` that compare its elements.
const COMPARING: [&str; 4] = ["Insert.insert", "Union.union", "Inter.inter", "SDiff.sdiff"];

/// Whether `part` compares the elements of a type that is a variable, and that type.
fn compared(terms: &Terms, part: Term) -> Option<Term> {
    let (head, items) = (terms.text(terms.head(part)), terms.items(part));
    let element = |&ty: &Term| match *terms.items(ty) {
        [finset, element] if terms.text(finset) == "Finset" => Some(element),
        _ => None,
    };
    let ty = match head {
        "Finset.image" => items.get(2).copied(),
        _ => items.iter().find_map(element).filter(|_| COMPARING.contains(&head)),
    };
    ty.filter(|&ty| terms.kind(ty) == Kind::Local)
}

/// Whether the result compares elements that its input did not, and that `goal` has no way to.
pub(super) fn lacks_instance(terms: &Terms, goal: &Goal, outcome: &Outcome) -> bool {
    let decides = |ty: Term, &class: &Term| {
        let name = terms.text(terms.head(class));
        terms.items(class).get(1) == Some(&ty)
            && (name == "DecidableEq" || name.contains("LinearOrder"))
    };
    let is_known = |ty| {
        goal.instances.iter().any(|class| decides(ty, class))
            || terms.any(outcome.input, &mut |part| compared(terms, part) == Some(ty))
    };
    terms.any(outcome.normal, &mut |part| compared(terms, part).is_some_and(|ty| !is_known(ty)))
}
