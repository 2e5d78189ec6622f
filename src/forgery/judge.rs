//! Judges an accepted proof with a plain type checker of its own, and on random values.

use fastrand::Rng;

use crate::check::{self, Kernel, is_def_eq};
use crate::error::Error;
use crate::exchange::{self, show};
use crate::proof::{Claim, Equality};
use crate::sample::{Assignment, Value};
use crate::term::{Expr, Term, Terms, sym};
use crate::theory::{Goal, Theory, pattern};

/// Constants that nothing declares, with the types that the judge alone knows.
pub(super) const UNDECLARED: [(&str, &str); 5] = [
    ("secretNat", "ℕ"),
    ("secretInt", "ℤ"),
    ("secretReal", "ℝ"),
    ("ofNat?", "(→ ℕ Prop)"),
    ("ofInt?", "(→ ℤ Prop)"),
];

/// What became of one forged proof.
pub(super) enum Judgement {
    /// The checker refused it.
    Refused,
    /// It was accepted and is well typed, but its terms could not be evaluated.
    WellTyped,
    /// It was accepted, is well typed, and held at all the values that were tried.
    Evaluated,
    /// It was accepted although it is wrong, for this reason.
    Wrong(String),
}

/// The subterm at fault.
pub(super) struct IllTyped(Term);

/// A type checker that unfolds only `Set`. It passes over what has no known type.
pub(super) struct ReferenceTyper<'a> {
    pub terms: &'a mut Terms,
    pub theory: &'a Theory,
    pub vars: &'a [(Term, Term)],
    /// The types of the enclosing binders, outermost first.
    pub bound: Vec<Term>,
}

impl ReferenceTyper<'_> {
    pub fn check(&mut self, term: Term, ty: Term) -> Result<(), IllTyped> {
        let Some(found) = self.infer(term)? else { return Ok(()) };
        let (found, ty) = (self.unfolded(found), self.unfolded(ty));
        let is_vague = self.terms.has_unknown(ty) || self.terms.has_unknown(found);
        let fits =
            is_vague || (found, ty) == (sym::PROP, sym::TYPE) || is_def_eq(self.terms, found, ty);
        if fits { Ok(()) } else { Err(IllTyped(term)) }
    }

    /// A set is a predicate by definition.
    fn unfolded(&mut self, ty: Term) -> Term {
        let set = self.terms.arguments_of("Set", ty);
        set.map_or(ty, |[element]| self.terms.arrow(element, sym::PROP))
    }

    pub fn infer(&mut self, term: Term) -> Result<Option<Term>, IllTyped> {
        let (parts, ty) = match self.terms.view(term) {
            Expr::Local => return Ok(self.vars.iter().find(|it| it.0 == term).map(|it| it.1)),
            Expr::Bound(index) => {
                let ty = self.bound.iter().rev().nth(index as usize).ok_or(IllTyped(term))?;
                return Ok(Some(self.terms.shift(*ty, index + 1)));
            }
            Expr::Proof => return Ok(None),
            Expr::Constant if matches!(term, sym::PROP | sym::TYPE) => (vec![], sym::TYPE),
            Expr::Numeral { ty, .. } | Expr::Ascription { ty, .. } => (vec![(ty, sym::TYPE)], ty),
            Expr::Unary { ty, operand, .. } => (vec![(ty, sym::TYPE), (operand, ty)], ty),
            Expr::Cast { from, to, operand } => (vec![(to, sym::TYPE), (operand, from)], to),
            Expr::CastToSort { from, operand } => (vec![(operand, from)], sym::TYPE),
            Expr::Arrow { domain, codomain } => {
                self.check(domain, sym::TYPE)?;
                self.check(codomain, sym::TYPE)?;
                return self.infer(codomain);
            }
            Expr::Lambda(binder) | Expr::Forall(binder) => {
                self.check(binder.ty, sym::TYPE)?;
                self.bound.push(binder.ty);
                let body = self.infer(binder.body);
                self.bound.pop();
                return Ok(body?.map(|body| match binder.head {
                    sym::LAMBDA => self.terms.forall(binder.name, binder.ty, body),
                    _ => body,
                }));
            }
            _ => return self.application(term),
        };
        parts.into_iter().try_for_each(|(part, ty)| self.check(part, ty))?;
        Ok(Some(ty))
    }

    /// The function type of the maps of type `ty`, whose last two arguments are its two ends.
    fn bundled_function(&mut self, ty: Term) -> Option<Term> {
        let name = self.terms.text(self.terms.head(ty));
        let is_map = name.ends_with("Hom") || matches!(name, "Equiv" | "OrderIso" | "LinearMap");
        let [.., domain, codomain] = *self.terms.arguments(ty) else { return None };
        is_map.then(|| self.terms.arrow(domain, codomain))
    }

    /// ReferenceTyper all else by the signatures of the prelude, the format's operations too.
    fn application(&mut self, term: Term) -> Result<Option<Term>, IllTyped> {
        let (head, arguments) = (self.terms.head(term), self.terms.arguments(term).to_vec());
        let secret = UNDECLARED.iter().find(|it| it.0 == self.terms.text(head));
        let (mut ty, taken) = match (self.theory.signatures.headed(head), secret) {
            (Some(constant), _) if constant.values().count() <= arguments.len() => {
                let mut binding = pattern::unbound(constant.parameters.len());
                for (parameter, &argument) in constant.values().zip(&arguments) {
                    pattern::matches(
                        self.terms,
                        parameter.variable.unwrap(),
                        argument,
                        &mut binding,
                    );
                }
                for (parameter, &argument) in constant.values().zip(&arguments) {
                    let ty = pattern::instantiate_partly(self.terms, parameter.ty, &binding);
                    self.check(argument, ty)?;
                }
                let result = pattern::instantiate(self.terms, constant.result, &binding);
                (result, constant.values().count())
            }
            (_, Some((_, ty))) => (exchange::read_term(self.terms, ty, &[], &[]).ok(), 0),
            _ if head == sym::CAST && arguments.len() > 3 => {
                let cast = self.terms.cast(arguments[0], arguments[1], arguments[2]);
                (self.infer(cast)?, 3)
            }
            _ if head == sym::CAST_FN && arguments.len() >= 2 => {
                self.check(arguments[1], arguments[0])?;
                (self.bundled_function(arguments[0]), 2)
            }
            _ if head == sym::APPLY => (self.infer(arguments[0])?, 1),
            _ if matches!(self.terms.view(head), Expr::Local | Expr::Bound(_)) => {
                (self.infer(head)?, 0)
            }
            _ => (None, 0),
        };
        for &argument in &arguments[taken..] {
            ty = ty.map(|ty| self.unfolded(ty));
            let may_unfold = ty.is_none_or(|ty| {
                let name = self.terms.text(self.terms.head(ty));
                self.terms.has_unknown(ty) || self.terms.is_opaque(ty) || name == "Matrix"
            });
            ty = match ty.and_then(|ty| check::as_pi(self.terms, ty)) {
                Some(function) => {
                    self.check(argument, function.ty)?;
                    Some(self.terms.substitute(function.body, argument))
                }
                None if !may_unfold => return Err(IllTyped(term)),
                None => self.infer(argument).map(|_| None)?,
            };
        }
        Ok(ty)
    }
}

/// The first ill-typed subterm of a goal.
pub(super) fn type_error(terms: &mut Terms, theory: &Theory, goal: &Goal) -> Option<Term> {
    let mut types = ReferenceTyper { terms, theory, vars: &goal.vars, bound: Vec::new() };
    let hyps = goal.hyps.iter().map(|hyp| hyp.proposition);
    let mut all = goal.vars.iter().map(|it| it.1).chain(hyps).chain([goal.term]);
    all.find_map(|term| Some(types.check(term, sym::TYPE).err()?.0))
}

/// Gives `claim` about a well-typed `goal` to the checker, and judges it if it is accepted.
pub(super) fn judge(kernel: &mut Kernel, goal: &Goal, claim: &Claim, rng: &mut Rng) -> Judgement {
    if check::claim(kernel, std::slice::from_ref(goal), claim).is_err() {
        return Judgement::Refused;
    }
    // Every goal on the way must be well typed, and the two terms of each pair must have one value.
    let mut reached = Vec::new();
    let mut equal = Vec::new();
    if let Some(script) = &claim.script {
        let mut goals = vec![goal.clone()];
        for step in script {
            kernel.step(&mut goals, step).unwrap();
            reached.extend(goals.iter().cloned());
        }
        equal.extend(claim.is_closed().then_some([goal.term, sym::TRUE]));
    } else {
        let hyps = claim.hyps.iter().filter_map(|saved| {
            let hyp = goal.hyps.iter().find(|hyp| hyp.name == saved.name)?;
            Some((hyp.proposition, &saved.equality))
        });
        for (start, equality) in hyps.chain([(goal.term, &claim.target)]) {
            let Ok(all) = passed_through(kernel, goal, start, equality) else {
                return Judgement::Wrong(format!("a term is evidently ill typed\n  {claim:?}"));
            };
            equal.extend(all.last().map(|&end| [start, end]));
            reached.extend(all.into_iter().map(|term| Goal { term, ..goal.clone() }));
        }
    }
    let terms = &mut *kernel.terms;
    let wrong = |terms: &Terms, reason: String| {
        let hyps: Vec<_> = goal.hyps.iter().map(|hyp| show(terms, hyp.proposition)).collect();
        Judgement::Wrong(format!("{reason}\n  {hyps:?} ⊢ {}\n  {claim:?}", show(terms, goal.term)))
    };
    if let Some(term) = reached.iter().find_map(|goal| type_error(terms, kernel.theory, goal)) {
        return wrong(terms, format!("{} is ill typed", show(terms, term)));
    }
    let conditions: Vec<Term> = goal.hyps.iter().map(|hyp| hyp.proposition).collect();
    let mut judgement = Judgement::WellTyped;
    for size in [1, 2, 2, 3, 3, 5, 9, 30] {
        let values = Assignment::random(terms, &goal.vars, rng, size);
        // A variable without a value may range over an empty type, where anything holds.
        for &pair in equal.iter().filter(|_| values.0.len() == goal.vars.len()) {
            match values.comparable(terms, &conditions, pair) {
                Some((left, right)) if left != right => {
                    let values: Vec<&Value> = values.0.iter().map(|it| &it.1).collect();
                    return wrong(terms, format!("{left} is not {right} at {values:?}"));
                }
                Some(_) => judgement = Judgement::Evaluated,
                None => {}
            }
        }
    }
    judgement
}

/// The term after each step of an accepted proof, and then its result.
fn passed_through(
    kernel: &mut Kernel,
    goal: &Goal,
    start: Term,
    equality: &Equality,
) -> Result<Vec<Term>, Error> {
    let mut current = exchange::as_written(kernel.terms, start, &mut Vec::new());
    let mut all = Vec::new();
    for step in equality.proof.iter().flatten() {
        let binders = kernel.terms.binders_along(current, &step.path);
        let bound: Vec<Term> = binders.iter().map(|binder| binder.name).collect();
        let after = kernel.checker(goal).read(&step.after, &bound)?;
        current = kernel.terms.replace(current, &step.path, after);
        all.push(current);
    }
    all.push(kernel.checker(goal).read(equality.normal.as_ref().unwrap(), &[])?);
    Ok(all)
}
