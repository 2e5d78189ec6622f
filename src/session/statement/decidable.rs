//! Finds results that are true, but that Lean would reject for lack of a `Decidable` instance.
//!
//! The rules ignore decidability, which always holds classically. But for two terms of type `Finset
//! α`, Lean accepts `s ∪ t` only if there is a `DecidableEq α`. So `↑s ∪ ↑t = ↑u` cannot always be
//! written as `s ∪ t = u`.
//!
//! The instances that a term needs come from two places: the `Decidable` parameters of each
//! function that it applies, and the premises of the instance behind a notation such as `∪`.

use crate::rewrite::Workspace;
use crate::term::{Term, Terms, constants, sym};
use crate::theory::signatures::Role;
use crate::theory::{Clause, Goal, pattern};

/// The longest chain of instances that is followed.
const MAX_DEPTH: usize = 8;

/// Whether `result` needs an instance that the `goal` does not provide, and that `input` did not
/// need already.
pub(super) fn lacks_instance(
    workspace: &mut Workspace,
    goal: &Goal,
    input: Term,
    result: Term,
) -> bool {
    let needed = needs(workspace, result);
    if needed.is_empty() {
        return false;
    }
    // The input compiles, so whatever it needs is there.
    let mut given = needs(workspace, input);
    given.extend(goal.instances.iter().flat_map(|&class| simplest(&mut workspace.terms, class)));
    !needed.into_iter().all(|class| is_available(workspace, &given, class, MAX_DEPTH))
}

fn is_decidable_class(terms: &Terms, class: Term) -> bool {
    constants::is_decidability(terms.text(terms.head(terms.conclusion(class))))
}

/// The `Decidable` instances that Lean looks for in elaborating `term`, each in its simplest form.
fn needs(workspace: &mut Workspace, term: Term) -> Vec<Term> {
    let mut applications = Vec::new();
    let mut classes = Vec::new();
    workspace.terms.any(term, &mut |part| {
        applications.extend((!workspace.terms.items(part).is_empty()).then_some(part));
        false
    });
    for application in applications {
        classes.extend(premises_of_function(workspace, application));
        classes.extend(premises_of_instance(workspace, application));
    }
    let terms = &mut workspace.terms;
    classes.retain(|&class| is_decidable_class(terms, class));
    classes.into_iter().flat_map(|class| simplest(terms, class)).collect()
}

/// The instance parameters of the function that `application` applies.
fn premises_of_function(workspace: &mut Workspace, application: Term) -> Vec<Term> {
    let Workspace { terms, theory, .. } = workspace;
    let Some(function) = theory.signatures.headed(terms.head(application)) else {
        return Vec::new();
    };
    let arguments = terms.owned_items(application);
    let binding = (1..=function.values().count()).map(|at| arguments.get(at).copied()).collect();
    let mut premises = Vec::new();
    for parameter in function.parameters.iter().filter(|it| it.role == Role::Instance) {
        if is_decidable_class(terms, parameter.ty) {
            premises.extend(pattern::instantiate(terms, parameter.ty, &binding));
        }
    }
    premises
}

/// If `application` applies a function of a class, the premises of the instance for its types.
fn premises_of_instance(workspace: &mut Workspace, application: Term) -> Vec<Term> {
    let Workspace { terms, theory, .. } = workspace;
    let class = match terms.head(application) {
        sym::NEG => Some(constants::NEG),
        sym::INV => Some(constants::INV),
        sym::ADD => Some(constants::ADD),
        sym::SUB => Some(constants::SUB),
        sym::MUL => Some(constants::MUL),
        sym::DIV => Some(constants::DIV),
        sym::POW => Some(constants::POW),
        sym::SMUL => Some(constants::SMUL),
        head => terms.text(head).rsplit_once('.').map(|(class, _)| class),
    };
    let Some(class) = class.and_then(|class| terms.find_constant(class)) else { return Vec::new() };
    let arguments = terms.owned_items(application);
    let premises = theory.instances.about_decidability(class).find_map(|clause| {
        let types = arguments.get(1..terms.items(clause.gives).len())?;
        let needed = terms.apply(class, types);
        premises_for(terms, clause, needed)
    });
    premises.unwrap_or_default()
}

/// The premises under which `clause` gives `class`, or `None` if it does not match.
fn premises_for(terms: &mut Terms, clause: &Clause, class: Term) -> Option<Vec<Term>> {
    let mut binding = pattern::unbound(clause.vars);
    pattern::matches(terms, clause.gives, class, &mut binding).then_some(())?;
    clause.premises.iter().map(|&premise| pattern::instantiate(terms, premise, &binding)).collect()
}

/// Breaks a class such as `Decidable (a = b ∧ c < d)` into one class for each relation, here
/// `DecidableEq` and `DecidableLT` of the types. The operands are dropped, since no instance for
/// the numbers depends on them.
fn simplest(terms: &mut Terms, class: Term) -> Vec<Term> {
    let class = terms.conclusion(class);
    let proposition = match (terms.text(terms.head(class)), terms.items(class)) {
        (
            constants::DECIDABLE | constants::DECIDABLE_PRED | constants::DECIDABLE_REL,
            &[_, .., proposition],
        ) => proposition,
        _ => return vec![class],
    };
    let mut pending = vec![proposition];
    let mut classes = Vec::new();
    while let Some(proposition) = pending.pop() {
        let (name, argument) = match *terms.items(proposition) {
            [sym::AND | sym::OR | sym::IFF | sym::ARROW | sym::NOT, ref operands @ ..] => {
                pending.extend(operands);
                continue;
            }
            [sym::LAMBDA, _, _, body] => {
                pending.push(body);
                continue;
            }
            [sym::EQ | sym::NE, ty, _, _] => (constants::DECIDABLE_EQ, ty),
            [sym::LE | sym::GE, ty, _, _] => (constants::DECIDABLE_LE, ty),
            [sym::LT | sym::GT, ty, _, _] => (constants::DECIDABLE_LT, ty),
            _ => (constants::DECIDABLE, terms.head(proposition)),
        };
        let head = terms.constant(name);
        classes.push(terms.list(&[head, argument]));
    }
    classes
}

/// Whether Lean would find an instance of `class`, if it has the instances in `given`.
fn is_available(workspace: &mut Workspace, given: &[Term], class: Term, depth: usize) -> bool {
    if !is_decidable_class(&workspace.terms, class) {
        return workspace.terms.loose(class) == 0 && workspace.holds(class);
    }
    if given.iter().any(|&known| workspace.terms.same(known, class)) {
        return true;
    }
    let theory = workspace.theory.clone();
    let mut clauses = theory.instances.about_decidability(workspace.terms.head(class));
    depth > 0
        && clauses.any(|clause| {
            premises_for(&mut workspace.terms, clause, class).is_some_and(|premises| {
                premises.into_iter().all(|it| is_available(workspace, given, it, depth - 1))
            })
        })
}
