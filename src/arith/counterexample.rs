//! Finds values at which a condition fails and its context holds.
//!
//! The solver's values come first. It takes a product for a variable of its own, so they are only a
//! guess: every candidate is evaluated, and seeded random ones follow.

use fastrand::Rng;
use num_bigint::BigInt;
use num_rational::BigRational;

use super::polynomial::Number;
use super::problem::{Origin, Problem};
use super::search::{self, Verdict};
use super::{Context, Work};
use crate::rewrite::Workspace;
use crate::sample::{Assignment, Value};
use crate::term::{Kind, Term, Terms};

/// The magnitudes of random values, and the draws at each.
const SIZES: [i32; 5] = [1, 2, 4, 9, 30];
const DRAWS: usize = 24;

/// Values at which a condition is false, and all that can be evaluated of its context is true.
#[derive(Clone, Debug)]
pub(crate) struct Counterexample {
    /// Each variable, or term such as `f n` that has no value of its own. The condition's come first.
    pub values: Vec<(Term, Value)>,
    /// Whether all that bears on the condition was evaluated.
    pub is_evaluated: bool,
    /// Whether the terms can also take these values together, so that it does not follow.
    pub is_certain: bool,
}

/// What one search finds out about a condition.
pub(crate) enum Decision {
    Holds,
    Fails(Counterexample),
    Open,
}

/// A term that is given a value, and the local that stands for it.
struct Unknown {
    term: Term,
    local: Term,
    ty: Term,
    /// Its position among the problem's atoms.
    atom: usize,
}

/// Values that break the closed proposition `condition` in `context`, if some are found.
pub(crate) fn refute(
    workspace: &mut Workspace,
    context: &Context,
    condition: Term,
    work: &mut Work,
) -> Option<Counterexample> {
    match decide(workspace, context, condition, work) {
        Decision::Fails(counterexample) => Some(counterexample),
        Decision::Holds | Decision::Open => None,
    }
}

/// As [`refute`], and also tells whether `condition` follows. No certificate is made.
pub(crate) fn decide(
    workspace: &mut Workspace,
    context: &Context,
    condition: Term,
    work: &mut Work,
) -> Decision {
    let searched = work.for_condition(|work| {
        let problem = Problem::new(workspace, context, condition, work)?;
        let verdict = search::run(&problem, work);
        Some((problem, verdict))
    });
    let (problem, solved) = match searched {
        None => return Decision::Open,
        Some((_, Some(Verdict::Closed(_)))) => return Decision::Holds,
        Some((problem, Some(Verdict::Open(values)))) => (problem, values),
        Some((problem, None)) => (problem, Vec::new()),
    };
    let found = counterexample(&mut workspace.terms, &problem, &solved, work);
    found.map_or(Decision::Open, Decision::Fails)
}

/// Tries the values that the solver found for the monomials, and then random ones.
fn counterexample(
    terms: &mut Terms,
    problem: &Problem,
    solved: &[Number],
    work: &mut Work,
) -> Option<Counterexample> {
    let (condition, unknowns) = (problem.roots[0].1, unknowns(terms, problem));
    let known: Vec<(bool, Term)> = (problem.roots.iter())
        .map(|&(node, proposition)| {
            let is_fact =
                matches!(problem.nodes[node].origin, Origin::Fact(..) | Origin::Element(_));
            (is_fact, with_locals(terms, proposition, &unknowns))
        })
        .collect();
    let terms = &*terms;
    let vars: Vec<_> = unknowns.iter().map(|it| (it.local, it.ty)).collect();
    let guess = |unknown: &Unknown| {
        let position = problem.monomials.iter().position(|it| it[..] == [unknown.atom as u32]);
        let value = position.and_then(|it| solved.get(it)).copied().unwrap_or_default();
        let is_whole = problem.atoms.all[unknown.atom].sort.is_whole;
        (unknown.local, number(if is_whole { value.ceil() } else { value }))
    };
    let mut rng = Rng::with_seed(0);
    let sizes = SIZES.iter().flat_map(|&size| [size; DRAWS]).filter(|_| !vars.is_empty());
    let random = sizes.map(|size| Assignment::random(terms, &vars, &mut rng, size));
    let size: usize = known.iter().map(|it| terms.size(it.1)).sum();
    let candidates = [Assignment(unknowns.iter().map(guess).collect())].into_iter().chain(random);
    let (assignment, is_evaluated) =
        candidates.take_while(|_| work.spend(size).is_some()).find_map(|assignment| {
            let truth = |term| assignment.evaluate(terms, term).and_then(|value| value.truth());
            (!truth(known[0].1)?).then_some(())?;
            let mut is_evaluated = true;
            for &(is_fact, proposition) in &known[1..] {
                match truth(proposition) {
                    Some(holds) => holds.then_some(())?,
                    None => is_evaluated &= is_fact,
                }
            }
            Some((assignment, is_evaluated))
        })?;
    let value = |it: &Unknown| Some((it.term, assignment.evaluate(terms, it.local)?));
    let mut values: Vec<_> = unknowns.iter().filter_map(value).collect();
    let mentions = |term: Term| terms.any(condition, &mut |part| part == term);
    values.sort_by(|a, b| mentions(b.0).cmp(&mentions(a.0)).then_with(|| terms.compare(a.0, b.0)));
    let is_evaluated = is_evaluated && problem.is_complete;
    let is_certain = is_evaluated && are_free(terms, &unknowns);
    Some(Counterexample { values, is_evaluated, is_certain })
}

fn number(value: Number) -> Value {
    Value::Number(BigRational::new(BigInt::from(*value.numer()), BigInt::from(*value.denom())))
}

/// The atoms that cannot be computed from smaller ones.
fn unknowns(terms: &mut Terms, problem: &Problem) -> Vec<Unknown> {
    let mut atoms: Vec<_> = problem.atoms.all.iter().enumerate().collect();
    atoms.sort_by_key(|(_, atom)| terms.size(atom.term));
    let (mut unknowns, mut ones) = (Vec::new(), Assignment::default());
    for (position, atom) in atoms {
        let spelled = with_locals(terms, atom.term, &unknowns);
        if ones.evaluate(terms, spelled).is_none() {
            let local = match terms.kind(atom.term) {
                Kind::Local => atom.term,
                _ => terms.local(&format!("unknown {position}")),
            };
            ones.0.push((local, number(1.into())));
            unknowns.push(Unknown { term: atom.term, local, ty: atom.ty, atom: position });
        }
    }
    unknowns
}

fn with_locals(terms: &mut Terms, term: Term, unknowns: &[Unknown]) -> Term {
    match unknowns.iter().find(|unknown| unknown.term == term) {
        Some(unknown) => unknown.local,
        None => terms.map_items(term, |terms, item, _| with_locals(terms, item, unknowns)),
    }
}

/// Whether the unknowns can take any values together: each is a variable, a cast of one, or the
/// one application of a function that is a variable.
fn are_free(terms: &Terms, unknowns: &[Unknown]) -> bool {
    let mut variables = Vec::new();
    unknowns.iter().all(|unknown| {
        let variable =
            terms.head(terms.as_cast(unknown.term).map_or(unknown.term, |cast| cast.operand));
        let is_new = !variables.contains(&variable);
        variables.push(variable);
        is_new && terms.kind(variable) == Kind::Local
    })
}
