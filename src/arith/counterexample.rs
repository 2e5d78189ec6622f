//! Finds values at which a condition fails and its context holds.
//!
//! The solver's values are tried first. They are only a guess, because the solver takes a product
//! such as `x * y` for a variable of its own. So every candidate is evaluated exactly, and if the
//! guess fails, seeded random values follow.

use fastrand::Rng;
use num_bigint::BigInt;
use num_rational::BigRational;

use super::polynomial::Number;
use super::problem::{FormulaOrigin, Problem};
use super::search::{self, CaseResult};
use super::{Context, Work};
use crate::rewrite::Workspace;
use crate::sample::{Assignment, Value};
use crate::term::{Kind, Term, Terms};

/// The magnitudes of random values.
const SIZES: [i32; 5] = [1, 2, 4, 9, 30];
/// The number of draws at each magnitude.
const DRAWS: usize = 24;

/// Values at which a condition is false, and all that can be evaluated of its context is true.
#[derive(Clone, Debug)]
pub(crate) struct Counterexample {
    /// The value of each variable, and of each term such as `f n` that cannot be computed from the
    /// variables. Those that the condition mentions come first.
    pub values: Vec<(Term, Value)>,
    /// Whether everything that bears on the condition was evaluated.
    pub is_evaluated: bool,
    /// Whether, beyond that, the terms can really take these values together. The condition then
    /// certainly does not follow.
    pub is_certain: bool,
}

/// What one search finds out about a condition.
pub(crate) enum Decision {
    Holds,
    Fails(Counterexample),
    /// Neither a proof nor a counterexample was found.
    Open,
}

/// An atom that is given a value directly, with the local that stands for it in evaluation.
struct FreeAtom {
    term: Term,
    local: Term,
    ty: Term,
    /// Its position among the problem's atoms.
    atom: usize,
}

/// Values that break the closed proposition `condition` in `context`, if some are found.
pub(crate) fn find_counterexample(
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

/// As [`find_counterexample`], and also tells whether `condition` follows. No certificate is made.
pub(crate) fn decide(
    workspace: &mut Workspace,
    context: &Context,
    condition: Term,
    work: &mut Work,
) -> Decision {
    let searched = work.for_condition(|work| {
        let problem = Problem::new(workspace, context, condition, work)?;
        let result = search::run(&problem, work);
        Some((problem, result))
    });
    let (problem, solved) = match searched {
        None => return Decision::Open,
        Some((_, Some(CaseResult::Closed(_)))) => return Decision::Holds,
        Some((problem, Some(CaseResult::Open(values)))) => (problem, values),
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
    let (_, condition) = problem.roots[0];
    let free_atoms = free_atoms(terms, problem);
    // The condition, and then all that is known. Each is flagged if it is true by the rules alone.
    let flagged = |&(formula, proposition): &(usize, Term)| {
        let origin = &problem.formulas[formula].origin;
        let is_fact = matches!(origin, FormulaOrigin::Fact(..) | FormulaOrigin::Variable(_));
        (is_fact, with_locals(terms, proposition, &free_atoms))
    };
    let known: Vec<(bool, Term)> = problem.roots.iter().map(flagged).collect();
    let terms = &*terms;
    let vars: Vec<_> = free_atoms.iter().map(|it| (it.local, it.ty)).collect();
    let guess = |free_atom: &FreeAtom| {
        let position = problem.monomials.iter().position(|it| it[..] == [free_atom.atom as u32]);
        let value = position.and_then(|it| solved.get(it)).copied().unwrap_or_default();
        let is_whole = problem.atoms.all[free_atom.atom].sort.is_whole;
        (free_atom.local, number(if is_whole { value.ceil() } else { value }))
    };
    let mut rng = Rng::with_seed(0);
    let sizes = SIZES.iter().flat_map(|&size| [size; DRAWS]).filter(|_| !vars.is_empty());
    let random = sizes.map(|size| Assignment::random(terms, &vars, &mut rng, size));
    let size: usize = known.iter().map(|&(_, proposition)| terms.size(proposition)).sum();
    let candidates = [Assignment(free_atoms.iter().map(guess).collect())].into_iter().chain(random);
    let mut candidates = candidates.take_while(|_| work.spend(size).is_some());
    let (assignment, is_evaluated) = candidates.find_map(|assignment| {
        let is_evaluated = confirm(terms, &assignment, &known)?;
        Some((assignment, is_evaluated))
    })?;
    let value = |it: &FreeAtom| Some((it.term, assignment.evaluate(terms, it.local)?));
    let mut values: Vec<_> = free_atoms.iter().filter_map(value).collect();
    let mentions = |term: Term| terms.any(condition, &mut |part| part == term);
    values.sort_by(|&(a, _), &(b, _)| {
        mentions(b).cmp(&mentions(a)).then_with(|| terms.compare(a, b))
    });
    let is_evaluated = is_evaluated && problem.is_complete;
    let is_certain = is_evaluated && are_free(terms, &free_atoms);
    Some(Counterexample { values, is_evaluated, is_certain })
}

/// `Some` if `assignment` makes the first of `propositions` false and none of the others. It then
/// says whether all the others could be evaluated, apart from those that are flagged as facts.
fn confirm(terms: &Terms, assignment: &Assignment, propositions: &[(bool, Term)]) -> Option<bool> {
    let truth = |term| assignment.evaluate(terms, term).and_then(|value| value.truth());
    let (&(_, condition), known) = propositions.split_first()?;
    if truth(condition)? {
        return None;
    }
    let mut is_evaluated = true;
    for &(is_fact, proposition) in known {
        match truth(proposition) {
            Some(true) => {}
            Some(false) => return None,
            None => is_evaluated &= is_fact,
        }
    }
    Some(is_evaluated)
}

fn number(value: Number) -> Value {
    Value::Number(BigRational::new(BigInt::from(*value.numer()), BigInt::from(*value.denom())))
}

/// The atoms that cannot be computed from smaller ones. `n % 2` can be computed from `n`, and `f n`
/// cannot. The test is whether an atom has a value when all smaller free atoms are 1.
fn free_atoms(terms: &mut Terms, problem: &Problem) -> Vec<FreeAtom> {
    let mut atoms: Vec<_> = problem.atoms.all.iter().enumerate().collect();
    atoms.sort_by_key(|(_, atom)| terms.size(atom.term));
    let mut free_atoms = Vec::new();
    let mut ones = Assignment::default();
    for (position, atom) in atoms {
        let spelled = with_locals(terms, atom.term, &free_atoms);
        if ones.evaluate(terms, spelled).is_none() {
            let local = match terms.kind(atom.term) {
                Kind::Local => atom.term,
                _ => terms.local(&format!("unknown {position}")),
            };
            ones.0.push((local, number(1.into())));
            free_atoms.push(FreeAtom { term: atom.term, local, ty: atom.ty, atom: position });
        }
    }
    free_atoms
}

/// `term`, with each free atom replaced by its local.
fn with_locals(terms: &mut Terms, term: Term, free_atoms: &[FreeAtom]) -> Term {
    match free_atoms.iter().find(|free_atom| free_atom.term == term) {
        Some(free_atom) => free_atom.local,
        None => terms.map_items(term, |terms, item, _| with_locals(terms, item, free_atoms)),
    }
}

/// Whether the atoms can take any values together. They can if each is a variable, the cast of one,
/// or the only application of a function that is a variable.
fn are_free(terms: &Terms, free_atoms: &[FreeAtom]) -> bool {
    let mut variables = Vec::new();
    free_atoms.iter().all(|free_atom| {
        let variable =
            terms.head(terms.as_cast(free_atom.term).map_or(free_atom.term, |cast| cast.operand));
        let is_new = !variables.contains(&variable);
        variables.push(variable);
        is_new && terms.kind(variable) == Kind::Local
    })
}
