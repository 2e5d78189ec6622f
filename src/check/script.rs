//! Replays the proof of a tactic script. The tactics change their goals through this module too,
//! so a script closes nothing that `check` would refuse.
//!
//! A script works on a list of open goals, as Lean's tactics do. Each step names one goal and an
//! [`Inference`], and replaces that goal by those from which it follows. For `exact_mod_cast h` the
//! steps are: rewrite `h` to its normal form, rewrite the target to its normal form, and apply `h`.
//! The last step leaves no goal.

use super::Checker;
use super::certificate::RewritePlace;
use super::definitions::{as_equation, as_pi, is_def_eq, reduced};
use super::typing::fits;
use crate::error::{Error, Result, refuse};
use crate::limits;
use crate::proof::{Fact, Inference, ScriptStep};
use crate::term::{Expr, Relation, Term, Terms, constants, sym};
use crate::theory::pattern;
use crate::theory::signatures::Role;
use crate::theory::{Goal, Hypothesis, Solver, Theory, evaluate};

/// The theorems that a script may apply. They are assumed as stated.
pub(crate) trait Theorems {
    /// The theorem with this full name, as a closed proposition.
    fn statement(&self, terms: &mut Terms, solver: &mut Solver, name: &str) -> Result<Term>;
}

/// All that a script's steps are judged by.
pub(crate) struct Kernel<'a> {
    pub terms: &'a mut Terms,
    pub solver: &'a mut Solver,
    pub theory: &'a Theory,
    pub earlier: &'a dyn Theorems,
}

impl Kernel<'_> {
    pub fn checker<'a>(&'a mut self, goal: &'a Goal) -> Checker<'a> {
        Checker { terms: self.terms, solver: self.solver, theory: self.theory, goal }
    }

    /// Takes one step. If it is refused, `goals` stay as they are.
    pub fn step(&mut self, goals: &mut Vec<Goal>, step: &ScriptStep) -> Result<()> {
        let Some(goal) = goals.get(step.goal) else {
            refuse!("there is no open goal {}", step.goal);
        };
        let earlier = self.earlier;
        let new = self.checker(goal).infer(&step.inference, earlier)?;
        let entries = goal.vars.len() + goal.hyps.len() + 1;
        if (goals.len() + new.len()).saturating_mul(entries) > limits::SCRIPT_ENTRIES {
            let limit = limits::SCRIPT_ENTRIES;
            refuse!("the open goals hold more variables and hypotheses than the limit of {limit}");
        }
        goals.splice(step.goal..=step.goal, new);
        Ok(())
    }
}

impl Checker<'_> {
    /// The goals from which this one follows by `inference`.
    fn infer(&mut self, inference: &Inference, earlier: &dyn Theorems) -> Result<Vec<Goal>> {
        let target = self.goal.term;
        let (holds, what) = match inference {
            Inference::Intro { name } => return Ok(vec![self.intro(name)?]),
            Inference::Rewrite { at, proof, result } => {
                let result = self.proof(self.proposition(at.as_deref())?, proof, result)?;
                return Ok(vec![self.replaced(at.as_deref(), result)?]);
            }
            Inference::Substitute { at, equation, reverse, paths } => {
                let result = self.substitute(at.as_deref(), equation, *reverse, paths)?;
                return Ok(vec![self.replaced(at.as_deref(), result)?]);
            }
            Inference::Apply { fact, arguments, name } => {
                let statement = match fact {
                    Fact::Hyp(hyp) => self.proposition(Some(hyp))?,
                    Fact::Theorem(theorem) => {
                        earlier.statement(self.terms, self.solver, theorem)?
                    }
                };
                return self.apply(statement, arguments, name.as_deref());
            }
            Inference::Have { name, proposition } => {
                let proposition = self.read_typed(proposition, sym::PROP)?;
                let first = self.replaced(None, proposition)?;
                return Ok(vec![first, self.assuming(name, proposition)?]);
            }
            Inference::Lift { term, to, name, equation } => {
                let term = self.read(term, &[])?;
                let to = self.read_typed(to, sym::TYPE)?;
                return self.lift(term, to, name, equation);
            }
            Inference::Arithmetic { hyps, certificate } => {
                let hyps = self.premises(hyps, 0)?;
                self.certificate(
                    target,
                    &hyps,
                    RewritePlace { root: target, path: &[] },
                    certificate,
                )?;
                return Ok(Vec::new());
            }
            Inference::Split => match self.terms.view(target) {
                Expr::And(left, right) => {
                    return Ok(vec![self.replaced(None, left)?, self.replaced(None, right)?]);
                }
                _ => (false, "a conjunction"),
            },
            Inference::Exfalso => return Ok(vec![self.replaced(None, sym::FALSE)?]),
            Inference::Reflexivity => (self.is_reflexive(target), "true by reflexivity"),
            Inference::Evaluation => (evaluate::is_true(self.terms, target), "true by evaluation"),
            Inference::Instance => (self.has_instance(target), "a class with an instance"),
        };
        if !holds {
            refuse!("{} is not {what}", self.quote(target, &[]));
        }
        Ok(Vec::new())
    }

    /// The index of the latest hypothesis that is called `name`.
    fn position(&self, name: &str) -> Result<usize> {
        let position = self.goal.hyps.iter().rposition(|hyp| hyp.name == name);
        position.ok_or_else(|| Error::new(format!("the goal has no hypothesis `{name}`")))
    }

    /// What the hypothesis `at` states, or else the target.
    pub fn proposition(&self, at: Option<&str>) -> Result<Term> {
        at.map_or(Ok(self.goal.term), |name| Ok(self.goal.hyps[self.position(name)?].proposition))
    }

    /// `term`, unless it is too large.
    fn bounded(&self, term: Term) -> Result<Term> {
        if !self.terms.is_within_limits(term) {
            refuse!("the goal outgrows the limits on nesting and size");
        }
        Ok(term)
    }

    /// The goal with `term` for the hypothesis `at`, or else for the target.
    fn replaced(&self, at: Option<&str>, term: Term) -> Result<Goal> {
        let mut goal = self.goal.clone();
        *match at {
            Some(name) => &mut goal.hyps[self.position(name)?].proposition,
            None => &mut goal.term,
        } = self.bounded(term)?;
        Ok(goal)
    }

    /// The goal with one more hypothesis.
    fn assuming(&self, name: &str, proposition: Term) -> Result<Goal> {
        if is_taken(self.terms, self.goal, name) {
            refuse!("the name `{name}` is taken");
        }
        let mut goal = self.goal.clone();
        goal.hyps.push(Hypothesis { name: name.to_owned(), proposition });
        Ok(goal)
    }

    /// Moves the variable or the premise at the start of the target into the context.
    fn intro(&mut self, name: &str) -> Result<Goal> {
        // `_` is the type of whatever has no known type.
        if name == "_" {
            refuse!("`_` is no name");
        }
        let goal = &with_name_freed(self.terms, self.goal.clone(), name);
        let Some(binder) = as_pi(self.terms, goal.term) else {
            refuse!("{} has nothing to introduce", self.quote(goal.term, &[]));
        };
        // Each role only assumes an element of the type. A wrong role can make a proof fail, but not pass.
        let role =
            Checker { goal, terms: self.terms, solver: self.solver, ..*self }.role(binder.ty);
        let mut goal = goal.clone();
        let variable = self.terms.local(name);
        if role == Role::Value || self.terms.unshift(binder.body, 1).is_none() {
            goal.vars.push((variable, binder.ty));
        }
        if role == Role::Proof {
            goal.hyps.push(Hypothesis { name: name.to_owned(), proposition: binder.ty });
        }
        goal.instances.extend((role == Role::Instance).then_some(binder.ty));
        goal.term = self.terms.substitute(binder.body, variable);
        Ok(goal)
    }

    /// The cast and the condition of the instance `CanLift from to _ _`, as functions.
    pub fn lifting(&mut self, from: Term, to: Term) -> Option<[Term; 2]> {
        let class = self.terms.find_constant(constants::CAN_LIFT)?;
        let all = &self.theory.instances;
        let context = self.solver.context(self.terms, &self.goal.instances);
        all.giving(class).find_map(|clause| {
            let [larger, smaller, cast, condition] =
                self.terms.arguments_of(constants::CAN_LIFT, clause.gives)?;
            let mut binding = pattern::unbound(clause.vars);
            let mut fits = |part, ty| pattern::matches(self.terms, part, ty, &mut binding);
            (fits(larger, from) && fits(smaller, to)).then_some(())?;
            let found = self.solver.solutions(self.terms, all, context, &clause.premises, binding);
            let mut fill = |part| pattern::instantiate(self.terms, part, found.first()?);
            Some([fill(cast)?, fill(condition)?])
        })
    }

    /// Lean's `lift term to to`. The first new goal is the condition of the `CanLift` instance. The second
    /// has a variable `name` of the type `to`, and the hypothesis `equation : ↑name = term`.
    fn lift(&mut self, term: Term, to: Term, name: &str, equation: &str) -> Result<Vec<Goal>> {
        let lifting = self.type_of(term).and_then(|from| Some((from, self.lifting(from, to)?)));
        let Some((from, [cast, condition])) = lifting else {
            let [term, to] = [term, to].map(|it| self.quote(it, &[]));
            refuse!("no instance of `CanLift` takes {term} to {to}");
        };
        self.has_type(term, from)?;
        let condition = self.terms.beta(condition, &[term]);
        // What follows from some such value follows from all: `∀ name, ↑name = term → target`.
        let variable = self.terms.var(0);
        let image = self.terms.beta(cast, &[variable]);
        let stated = self.terms.relation(Relation::Eq, from, image, term);
        let body = self.terms.arrow(stated, self.goal.term);
        let general = self.terms.list(&[sym::FORALL, sym::HOLE, to, body]);
        let mut goal = self.replaced(None, general)?;
        for name in [name, equation] {
            goal = Checker { goal: &goal, terms: self.terms, solver: self.solver, ..*self }
                .intro(name)?;
        }
        Ok(vec![self.replaced(None, condition)?, goal])
    }

    /// Rewrites the hypothesis `at`, or else the target, with the hypothesis `equation` at each of `paths`.
    fn substitute(
        &mut self,
        at: Option<&str>,
        equation: &str,
        reverse: bool,
        paths: &[Vec<u32>],
    ) -> Result<Term> {
        let stated = self.proposition(Some(equation))?;
        let Some([left, right]) = as_equation(self.terms, stated) else {
            refuse!("`{equation}` states no `=` and no `↔`");
        };
        let ty = match self.terms.view(stated) {
            Expr::Relation { ty, .. } => ty,
            _ => sym::PROP,
        };
        if self.terms.has_unknown(ty) {
            refuse!("the type of the sides of `{equation}` is not known");
        }
        let (before, after) = if reverse { (right, left) } else { (left, right) };
        let mut term = self.proposition(at)?;
        for path in paths {
            let found = self.follow(term, path)?;
            if !self.terms.same(found, before) {
                let [found, before] = [found, before].map(|it| self.quote(it, &[]));
                refuse!("a path leads to {found}, not to {before}");
            }
            // Opaque text means one thing where a proposition is expected, and may mean another elsewhere.
            if self.type_of(before).is_none() {
                let mut typing = self.typing();
                let expected = typing.descend(term, Some(sym::PROP), path);
                if !expected.is_some_and(|expected| fits(typing.checker.terms, ty, expected)) {
                    return Err(typing.unproven(found, ty).within("at a path"));
                }
            }
            let next = self.terms.replace(term, path, after);
            term = self.bounded(next)?;
        }
        Ok(term)
    }

    /// Applies `statement` to `arguments`. Each one that is missing is a premise, and becomes a goal. The
    /// conclusion becomes the hypothesis `name`. Without a name it must be the target.
    fn apply(
        &mut self,
        mut statement: Term,
        arguments: &[Option<String>],
        name: Option<&str>,
    ) -> Result<Vec<Goal>> {
        let mut goals = Vec::new();
        for (number, argument) in (1..).zip(arguments) {
            let Some(binder) = as_pi(self.terms, statement) else {
                refuse!("{} takes no argument {number}", self.quote(statement, &[]));
            };
            let rest = match (argument, self.terms.unshift(binder.body, 1)) {
                (Some(text), _) => {
                    let typed = self.read_typed(text, binder.ty);
                    let value =
                        typed.map_err(|error| error.within(format!("argument {number}")))?;
                    if self.role(binder.ty) != Role::Value && binder.head == sym::ARROW {
                        refuse!("argument {number} is a premise, which needs a proof");
                    }
                    self.terms.substitute(binder.body, value)
                }
                (None, Some(conclusion)) => {
                    goals.push(self.replaced(None, binder.ty)?);
                    conclusion
                }
                (None, None) => refuse!("argument {number} is a variable, which needs a value"),
            };
            let rest = self.bounded(rest)?;
            statement = reduced(self.terms, rest);
        }
        match name {
            Some(name) => goals.insert(0, self.assuming(name, statement)?),
            None if is_def_eq(self.terms, statement, self.goal.term) => {}
            None => {
                let [given, target] = [statement, self.goal.term].map(|it| self.quote(it, &[]));
                refuse!("it gives {given}, but the target is {target}");
            }
        }
        Ok(goals)
    }

    /// Whether a proposition is `True`, or a reflexive relation between a term and itself.
    pub fn is_reflexive(&mut self, proposition: Term) -> bool {
        match self.terms.view(proposition) {
            Expr::Relation { op: Relation::Eq, left, right, .. } | Expr::Iff(left, right) => {
                is_def_eq(self.terms, left, right)
            }
            Expr::Relation { op: Relation::Le | Relation::Ge, ty, left, right } => {
                is_def_eq(self.terms, left, right) && self.is_a(ty, constants::PREORDER)
            }
            Expr::Relation { op: Relation::Dvd, ty, left, right } => {
                is_def_eq(self.terms, left, right) && self.is_a(ty, constants::MONOID)
            }
            _ => proposition == sym::TRUE,
        }
    }

    /// Whether `class` has an instance. Classically, every proposition is decidable.
    pub fn has_instance(&mut self, class: Term) -> bool {
        let head = self.terms.head(class);
        let is_head = |name: &&str| self.terms.find_constant(name) == Some(head);
        constants::DECIDABILITY_CLASSES.iter().any(is_head) || self.holds(class)
    }
}

fn is_taken(terms: &Terms, goal: &Goal, name: &str) -> bool {
    goal.vars.iter().any(|&(variable, _)| terms.text(variable) == name)
        || goal.hyps.iter().any(|hyp| hyp.name == name)
}

/// `stem` with a dagger, and a number if the goal needs one to tell it apart.
pub(crate) fn unused_name(terms: &Terms, goal: &Goal, stem: &str) -> String {
    let mut name = format!("{stem}✝");
    let mut numbers = 1..;
    while is_taken(terms, goal, &name) {
        name = format!("{stem}✝{}", numbers.next().unwrap_or(0u32));
    }
    name
}

/// The goal with `name✝` for whatever is called `name`, so that a new entry can take that name.
fn with_name_freed(terms: &mut Terms, mut goal: Goal, name: &str) -> Goal {
    fn rename(terms: &mut Terms, term: Term, [old, new]: [Term; 2]) -> Term {
        match term {
            _ if term == old => new,
            _ if !terms.has_local(term) => term,
            _ => terms.map_items(term, |terms, item, _| rename(terms, item, [old, new])),
        }
    }
    if !is_taken(terms, &goal, name) {
        return goal;
    }
    let hidden = unused_name(terms, &goal, name);
    let atoms = [terms.local(name), terms.local(&hidden)];
    goal.hyps
        .iter_mut()
        .filter(|hyp| hyp.name == name)
        .for_each(|hyp| hyp.name.clone_from(&hidden));
    let vars = goal.vars.iter_mut().flat_map(|(variable, ty)| [variable, ty]);
    let hyps = goal.hyps.iter_mut().map(|hyp| &mut hyp.proposition);
    let others = goal.instances.iter_mut().chain(&mut goal.from).chain([&mut goal.term]);
    for term in vars.chain(hyps).chain(others) {
        *term = rename(terms, *term, atoms);
    }
    goal
}
