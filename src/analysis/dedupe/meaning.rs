//! Adds to a goal what else decides its meaning: the definitions and instances of its file, the
//! open namespaces, and its universes.
//!
//! Two rows may both state `f 2 = 4`, while their headers define `f` differently. So the goal gets
//! an extra premise whose name is a hash of the definitions that it reaches. These premises are not
//! Lean terms. They exist only to become a part of the fingerprint.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use crate::lean::{LeanGoal, Level};
use crate::term::{Kind, Term, Terms, constants, sym};
use crate::theory::Goal;

/// Adds to `goal` the premises that stand for the rest of the meaning of `source`.
pub(super) fn add_premises(terms: &mut Terms, source: &LeanGoal, goal: &mut Goal) {
    let mut constants = FxHashSet::default();
    for part in parts(goal) {
        terms.any(part, &mut |term| {
            constants.extend((terms.kind(term) == Kind::Const).then_some(term));
            false
        });
    }
    // The name of an opaque term is its text, which may name a constructor through an `open`.
    let opened: BTreeSet<&str> = source.open_namespaces().collect();
    let is_partly_opaque = parts(goal).any(|part| terms.has_opaque(part));
    let names = constants.iter().map(|&constant| terms.text(constant));
    let reached = source
        .definitions
        .reached(names.chain(opened.iter().copied().filter(|_| is_partly_opaque)));
    let mut premises = Vec::from_iter((reached != 0).then(|| format!("definitions·{reached:x}")));
    // Scoped instances, such as the norms of matrices, are for other types than the numbers.
    if !is_about_numbers(terms, goal) {
        let unusual = opened
            .iter()
            .filter(|name| !constants::NAMESPACES_WITHOUT_OTHER_INSTANCES.contains(name));
        premises.extend(unusual.map(|name| format!("open·{name}")));
    }
    if !add_universes(terms, source, goal) {
        premises.push(format!("text·{}", source.anonymous_statement()));
    }
    goal.instances.extend(premises.iter().map(|premise| terms.constant(premise)));
}

fn parts(goal: &Goal) -> impl Iterator<Item = Term> {
    let hyps = goal.hyps.iter().map(|hyp| hyp.proposition);
    hyps.chain(goal.vars.iter().map(|&(_, ty)| ty))
        .chain(goal.instances.iter().copied())
        .chain([goal.term])
}

/// Whether every type in `goal` is made of the number types, functions and sets.
fn is_about_numbers(terms: &Terms, goal: &Goal) -> bool {
    let has_other_type = |ty: Term| {
        terms.any(ty, &mut |part| {
            let is_usual = matches!(
                part,
                sym::NAT
                    | sym::INT
                    | sym::RAT
                    | sym::REAL
                    | sym::COMPLEX
                    | sym::PROP
                    | sym::ARROW
                    | sym::HOLE
            ) || matches!(terms.text(part), constants::SET | constants::FINSET);
            terms.kind(part) == Kind::Const && !is_usual
        })
    };
    let mut has_other_argument = |term: Term| {
        let items = terms.items(term);
        // The first argument of a binder is its variable's name.
        let first = if terms.as_binder(term).is_some() { 2 } else { 1 };
        (first..items.len()).any(|at| terms.is_fixed(items[0], at) && has_other_type(items[at]))
    };
    !goal.vars.iter().any(|&(_, ty)| has_other_type(ty))
        && !parts(goal).any(|part| terms.any(part, &mut has_other_argument))
}

/// Adds a premise with the level of each type variable that is not in the lowest universe. A level
/// parameter becomes a variable of the goal, so that its name does not count. Returns false if the
/// text has universes that cannot be expressed in this way.
fn add_universes(terms: &mut Terms, source: &LeanGoal, goal: &mut Goal) -> bool {
    let universes =
        source.universes(|name| goal.vars.iter().any(|&(it, _)| terms.text(it) == name));
    let mut pending: Vec<Term> =
        goal.vars.iter().filter(|it| it.1 == sym::TYPE).map(|it| it.0).collect();
    let mut levels = Vec::new();
    for universe in &universes {
        if universe.level != Level::Zero
            && (universe.variables.is_empty() || universe.level == Level::Other)
        {
            return false;
        }
        for name in &universe.variables {
            match pending.iter().position(|&variable| terms.text(variable) == name) {
                Some(at) => levels.push((pending.remove(at), &universe.level)),
                None if universe.level == Level::Zero => {}
                None => return false,
            }
        }
    }
    // Lean binds an undeclared type variable in a universe of its own.
    let undeclared = pending.into_iter().filter(|&it| !terms.text(it).starts_with("intro "));
    levels.extend(undeclared.map(|variable| (variable, &Level::Fresh)));
    let head = terms.constant("universe·");
    for (variable, level) in levels {
        let level = match level {
            Level::Parameter(name) => terms.local(&format!("level {name}")),
            Level::Fresh => terms.local(&format!("level of {}", terms.text(variable))),
            Level::Zero | Level::Other => continue,
        };
        if !goal.vars.contains(&(level, head)) {
            goal.vars.push((level, head));
        }
        goal.instances.push(terms.list(&[head, variable, level]));
    }
    true
}
