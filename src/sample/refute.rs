//! Seeks a counterexample to a lemma, at the number types that meet its instances.
//!
//! For `↑(a - b) = (↑a - ↑b : R)` with `[Ring R]`, the sampler first chooses types, such as `R = ℤ`.
//! Each choice is a [`Case`]. It then draws small values, and finds that the sides differ at `a = 0, b = 1`.

use std::fmt;

use fastrand::Rng;
use serde::Serialize;

use super::evaluate::Evaluator;
use super::{Assignment, Value};
use crate::term::sym::{NAT, NUMBER_TYPES, NUMERAL, TYPE};
use crate::term::{Kind, Term, Terms};
use crate::theory::pattern::{self, Binding};
use crate::theory::{InstanceContext, Instances, Solver, Statement};

/// The most choices of types, and of the numbers in instances, at which one lemma is tested.
const CHOICES: usize = 16;
/// The draws that may go into finding those choices.
const DRAWS: usize = 160;
/// The magnitudes of the values. Small ones come first, to make counterexamples small.
const SIZES: [i32; 6] = [1, 2, 3, 5, 9, 30];
/// Trials at each magnitude: at least this many for each choice, and eight times as many in all.
const TRIALS: usize = 8;

/// The result of testing a lemma.
#[derive(Clone, Debug)]
pub(crate) enum Verdict {
    Refuted(Counterexample),
    /// Both sides had the same value whenever they had one and the conditions held.
    Held,
    /// No trial met the conditions and gave both sides a value.
    Untested,
}

/// Types and values at which the conditions hold and the sides differ.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Counterexample {
    /// Each variable's name and value, in the order of the lemma.
    pub values: Vec<(String, String)>,
    pub lhs: String,
    pub rhs: String,
}

impl fmt::Display for Counterexample {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, (name, value)) in self.values.iter().enumerate() {
            write!(f, "{}{name} = {value}, ", if index == 0 { "at " } else { "" })?;
        }
        write!(f, "the left side is {} and the right side is {}", self.lhs, self.rhs)
    }
}

/// Tests lemmas whose terms are in `terms`. The solver must belong to that store.
pub(crate) struct Sampler<'a> {
    pub terms: &'a mut Terms,
    pub solver: &'a mut Solver,
    pub instances: &'a Instances,
}

/// A lemma at one choice of its types, with the variables that are left.
struct Case {
    choice: Binding,
    vars: Vec<(Term, Term)>,
    conditions: Vec<Term>,
    lhs: Term,
    rhs: Term,
}

impl Sampler<'_> {
    /// Tests `lemma` on random values. The draws are seeded, so the result is the same in every run.
    pub fn test(&mut self, lemma: &Statement) -> Verdict {
        let mut rng = Rng::with_seed(0);
        let cases = self.cases(lemma, &mut rng);
        let trials = TRIALS.max(8 * TRIALS / cases.len().max(1));
        let mut verdict = Verdict::Untested;
        for (size, case) in SIZES.iter().flat_map(|&size| cases.iter().map(move |c| (size, c))) {
            for _ in 0..if case.vars.is_empty() { 1 } else { trials } {
                let values = Assignment::random(self.terms, &case.vars, &mut rng, size);
                match case.sides(self.terms, &values) {
                    Some((lhs, rhs)) if lhs != rhs => {
                        let values = self.describe(lemma, case, &values);
                        let (lhs, rhs) = (lhs.to_string(), rhs.to_string());
                        return Verdict::Refuted(Counterexample { values, lhs, rhs });
                    }
                    Some(_) => verdict = Verdict::Held,
                    None => {}
                }
            }
        }
        verdict
    }

    /// Some choices of types at which the lemma's instances exist and its sides can be evaluated.
    fn cases(&mut self, lemma: &Statement, rng: &mut Rng) -> Vec<Case> {
        if lemma.vars.iter().any(|&(_, ty)| ty != TYPE && !self.may_sample(lemma, ty)) {
            return Vec::new();
        }
        let types = self.types();
        let options: Vec<_> =
            (0..lemma.vars.len()).map(|i| self.options(lemma, i, &types)).collect();
        let mut seen: Vec<Binding> = Vec::new();
        let mut cases = Vec::new();
        // The first draws go through the options in order, so that each is tried.
        for draw in 0..DRAWS {
            let mut pick = |options: &Vec<Term>| options.get(draw).or(rng.choice(options)).copied();
            let choice: Option<Binding> = options
                .iter()
                .map(|o| o.as_ref().map_or(Some(None), |o| pick(o).map(Some)))
                .collect();
            let Some(choice) = choice.filter(|choice| !seen.contains(choice)) else { continue };
            seen.push(choice.clone());
            // Evaluating is much cheaper than a search for an instance that does not exist.
            let case = Case::new(self.terms, lemma, choice);
            if case.can_be_evaluated(self.terms, rng)
                && lemma
                    .instances
                    .iter()
                    .all(|&class| self.holds(class, &case.choice) == Some(true))
            {
                cases.push(case);
            }
            if cases.len() == CHOICES {
                break;
            }
        }
        cases
    }

    /// Whether `ty` has elements to draw when its type variables are `ℕ` and its numbers are 2.
    /// This spares the instance search for the many lemmas about other structures.
    fn may_sample(&mut self, lemma: &Statement, ty: Term) -> bool {
        let two = self.terms.numeral("2", NAT);
        let known =
            |&(_, ty): &(Term, Term)| [(TYPE, NAT), (NAT, two)].into_iter().find(|p| p.0 == ty);
        let binding = lemma.vars.iter().map(|var| known(var).map(|(_, value)| value)).collect();
        let ty = pattern::instantiate_partly(self.terms, ty, &binding);
        let nothing = Assignment::default();
        let is_domain = Evaluator::new(self.terms, &nothing).domain(ty).is_some();
        is_domain
            || !Assignment::random(self.terms, &[(ty, ty)], &mut Rng::with_seed(0), 1).0.is_empty()
    }

    /// The types that a type variable may become.
    fn types(&mut self) -> Vec<Term> {
        let find = |names: &[&str]| names.iter().find_map(|name| self.terms.find_constant(name));
        // Each type has its spellings in Lean 4 and in Lean 3.
        let plain = [find(&["ℕ∞", "ENat", "enat"]), find(&["ℕ+", "PNat", "pnat"])];
        let modular = find(&["ZMod", "zmod"]);
        let mut types: Vec<_> =
            NUMBER_TYPES.into_iter().chain(plain.into_iter().flatten()).collect();
        for (head, modulus) in modular.into_iter().flat_map(|head| [(head, "2"), (head, "6")]) {
            let modulus = self.terms.numeral(modulus, NAT);
            types.push(self.terms.list(&[head, modulus]));
        }
        types
    }

    /// The types or numerals that are chosen for the variable at `index`, before any values are drawn.
    /// A number needs that if an instance mentions it. `None` for a variable that takes random values.
    fn options(&mut self, lemma: &Statement, index: usize, types: &[Term]) -> Option<Vec<Term>> {
        let (var, ty) = lemma.vars[index];
        let terms = &mut *self.terms;
        let is_digits = [lemma.lhs, lemma.rhs].iter().chain(&lemma.conditions).any(|&part| {
            terms.any(part, &mut |term| terms.items(term).starts_with(&[NUMERAL, var]))
        });
        let in_instance = lemma.instances.iter().any(|&class| terms.any(class, &mut |t| t == var));
        let mut options = if ty == TYPE {
            types.to_vec()
        } else if is_digits || in_instance && NUMBER_TYPES.contains(&ty) {
            let numeral = |digits| terms.numeral(digits, ty);
            let numerals = ["0", "1", "2", "3", "6", "11"].map(numeral);
            numerals
                .map(|numeral| if is_digits { terms.items(numeral)[1] } else { numeral })
                .to_vec()
        } else {
            return None;
        };
        options.retain(|&option| {
            let mut alone = pattern::unbound(lemma.vars.len());
            alone[index] = Some(option);
            lemma.instances.iter().all(|&class| self.holds(class, &alone) != Some(false))
        });
        Some(options)
    }

    /// Whether the instance exists, if `choice` settles its variables.
    fn holds(&mut self, class: Term, choice: &Binding) -> Option<bool> {
        let class = pattern::instantiate(self.terms, class, choice)?;
        Some(self.solver.holds(self.terms, self.instances, InstanceContext::default(), class))
    }

    /// Each variable's name, and its type or value as text.
    fn describe(
        &self,
        lemma: &Statement,
        case: &Case,
        values: &Assignment,
    ) -> Vec<(String, String)> {
        let terms = &*self.terms;
        let show = |term| match values.evaluate(terms, term) {
            Some(value) => value.to_string(),
            None => terms.text(term).to_owned(),
        };
        let describe = |(&(var, _), chosen): (&(Term, Term), &Option<Term>)| {
            let term = chosen.unwrap_or(var);
            let value = match *terms.items(term) {
                [head, modulus] if terms.kind(head) == Kind::Const => {
                    format!("{} {}", terms.text(head), show(modulus))
                }
                _ => show(term),
            };
            (terms.text(var).to_owned(), value)
        };
        lemma.vars.iter().zip(&case.choice).map(describe).collect()
    }
}

impl Case {
    fn new(terms: &mut Terms, lemma: &Statement, choice: Binding) -> Self {
        let mut at = |term| pattern::instantiate_partly(terms, term, &choice);
        let left = lemma.vars.iter().zip(&choice).filter(|(_, chosen)| chosen.is_none());
        Self {
            vars: left.map(|(&(var, ty), _)| (var, at(ty))).collect(),
            conditions: lemma.conditions.iter().map(|&condition| at(condition)).collect(),
            lhs: at(lemma.lhs),
            rhs: at(lemma.rhs),
            choice,
        }
    }

    fn can_be_evaluated(&self, terms: &Terms, rng: &mut Rng) -> bool {
        (0..TRIALS).any(|_| {
            let values = Assignment::random(terms, &self.vars, rng, SIZES[0]);
            [self.lhs, self.rhs].iter().all(|&side| values.evaluate(terms, side).is_some())
        })
    }

    /// The values of both sides, if the conditions hold and the values can be compared.
    fn sides(&self, terms: &Terms, values: &Assignment) -> Option<(Value, Value)> {
        // A variable without a value may range over an empty type, where any lemma holds.
        (values.0.len() == self.vars.len()).then_some(())?;
        values.comparable(terms, &self.conditions, [self.lhs, self.rhs])
    }
}
