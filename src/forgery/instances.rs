//! Builds proofs from random instances of the bundled lemmas, in both directions and at wrong types.
//!
//! For `Nat.cast_add` it may draw `m := 2` and `n := x`, where `x` is now and then not a natural number.
//! It puts one side of the lemma into a goal, writes down the step to the other side, and may damage
//! that step or add more. Only forgeries whose goal is well typed are judged.

use fastrand::Rng;
use serde_json::{Value, json};

use super::Round;
use super::judge::{ReferenceTyper, UNDECLARED, judge, type_error};
use super::random::Draw;
use crate::Rules;
use crate::check::Kernel;
use crate::exchange::{self, Names};
use crate::rewrite::Workspace;
use crate::tactic::Earlier;
use crate::term::{Expr, Relation, Term, UnaryOp, sym};
use crate::theory::pattern::{self, Binding};
use crate::theory::{Goal, Hypothesis, Statement, Theory};

/// Forges and judges `count` proofs.
pub(super) fn run(count: usize) -> Round {
    let theory = Rules::bundled().statement("True").next().unwrap().theory;
    let lemmas: Vec<&Statement> = theory.lemmas().map(|(_, lemma)| &lemma.statement).collect();
    let mut workspace = Workspace::new(theory.clone());
    let mut round = Round::default();
    let mut rng = Rng::with_seed(20);
    while round.total() < count {
        workspace.begin(&theory);
        let Workspace { terms, solver, .. } = &mut workspace;
        let draw = Draw { terms, rng: &mut rng, vars: &mut Vec::new() };
        let forger = Forger { draw, theory: &theory, lemmas: &lemmas, hyps: Vec::new() };
        let Some((goal, claim)) = forger.forge() else { continue };
        if type_error(terms, &theory, &goal).is_none() {
            let earlier = &Earlier { source: None, theory: &theory };
            let kernel = &mut Kernel { terms, solver, theory: &theory, earlier };
            round.add(judge(kernel, &goal, &serde_json::from_value(claim).unwrap(), &mut rng));
        }
    }
    round
}

struct Forger<'a> {
    draw: Draw<'a>,
    theory: &'a Theory,
    lemmas: &'a [&'a Statement],
    hyps: Vec<Hypothesis>,
}

/// A step's justification as JSON, and the term that it gives.
type Forged = (Value, Term);

impl Forger<'_> {
    /// A goal that holds one side of a lemma, and a result that starts by rewriting with that lemma.
    fn forge(mut self) -> Option<(Goal, Value)> {
        let lemma = *self.draw.rng.choice(self.lemmas)?;
        let reverse = self.draw.rng.bool();
        let binding = self.completed(lemma, pattern::unbound(lemma.vars.len()));
        let before = pattern::instantiate(self.draw.terms, lemma.sides(reverse).0, &binding)?;
        let (term, mut path) = self.context(before)?;
        let term = exchange::as_written(self.draw.terms, term, &mut Names::new());
        let mut current = term;
        let mut proof = Vec::new();
        let mut next = self.instance(lemma, reverse, &binding);
        while let Some((mut step, mut after)) = next {
            if self.draw.one_in(8) {
                after = self.draw.damaged(after);
            }
            let terms = &mut *self.draw.terms;
            let binders = terms.binders_along(current, &path);
            let mut names: Names =
                binders.iter().map(|it| terms.text(it.name).to_owned()).collect();
            let after = exchange::as_written(terms, after, &mut names);
            for (field, term) in [("before", terms.at(current, &path)?), ("after", after)] {
                let mut text = String::new();
                exchange::write(terms, term, &mut names, &mut text);
                step[field] = json!(text);
            }
            (step["path"], step["pass"]) = (json!(path), json!(2));
            proof.push(step);
            current = terms.replace(current, &path, after);
            path = self.draw.path(current, false);
            let before = self.draw.terms.at(current, &path)?;
            next = if self.draw.rng.bool() { self.step_from(before) } else { None };
        }
        let claim = json!({"normal": exchange::show(self.draw.terms, current), "proof": proof});
        let vars = self.draw.vars.clone();
        let from = Some(self.mention_of_undeclared());
        let goal = Goal { id: "g".into(), vars, instances: vec![], hyps: self.hyps, term, from };
        Some((goal, claim))
    }

    /// A proposition that shows the checker the types of the undeclared numbers.
    fn mention_of_undeclared(&mut self) -> Term {
        let equation = |(name, ty): &(&str, &str)| format!("(= {ty} {name} {name})");
        let all = UNDECLARED.iter().map(equation).reduce(|a, b| format!("(∧ {a} {b})")).unwrap();
        exchange::read_term(self.draw.terms, &all, &[], &[]).unwrap()
    }

    /// A proposition with `term` in it, and the path to that place.
    fn context(&mut self, term: Term) -> Option<(Term, Vec<u32>)> {
        let Draw { terms, vars, .. } = &mut self.draw;
        let ty = ReferenceTyper { terms, theory: self.theory, vars, bound: Vec::new() }
            .infer(term)
            .ok()??;
        let predicate = format!("(→ {} Prop)", self.draw.terms.text(ty));
        let (inner, path) = match UNDECLARED.iter().find(|it| it.1 == predicate) {
            _ if ty == sym::PROP => (term, vec![]),
            Some((name, _)) if self.draw.one_in(4) => {
                let head = self.draw.terms.constant(name);
                (self.draw.terms.apply(head, &[term]), vec![1])
            }
            _ => {
                let other = if self.draw.rng.bool() { term } else { self.draw.term(ty, 1) };
                (self.draw.terms.relation(Relation::Eq, ty, term, other), vec![2])
            }
        };
        if !self.draw.one_in(5) {
            return Some((inner, path));
        }
        let (name, ty) = (self.draw.terms.constant("j"), self.draw.ty());
        Some((self.draw.terms.list(&[sym::FORALL, name, ty, inner]), [vec![3], path].concat()))
    }

    /// `binding` with a random value for each variable that has none.
    fn completed(&mut self, lemma: &Statement, mut binding: Binding) -> Binding {
        for (index, &(variable, ty)) in lemma.vars.iter().enumerate() {
            let terms = &mut *self.draw.terms;
            let has_as_digits = &mut |part| matches!(terms.view(part), Expr::Numeral { digits, .. } if digits == variable);
            let is_digits =
                terms.any(lemma.lhs, has_as_digits) || terms.any(lemma.rhs, has_as_digits);
            let ty = pattern::instantiate_partly(terms, ty, &binding);
            if binding[index].is_none() && is_digits {
                let numeral = self.draw.numeral(sym::NAT);
                binding[index] = self.draw.terms.as_numeral(numeral).map(|(digits, _)| digits);
            } else if binding[index].is_none() && terms.loose(ty) == 0 {
                binding[index] = Some(self.draw.perhaps_of(ty, 5));
            }
        }
        binding
    }

    /// The step by `lemma` at these values. Each condition becomes a hypothesis, or is evaluated.
    fn instance(&mut self, lemma: &Statement, reverse: bool, binding: &Binding) -> Option<Forged> {
        let mut conditions = Vec::new();
        for &condition in &lemma.conditions {
            let proposition = pattern::instantiate(self.draw.terms, condition, binding)?;
            if self.draw.one_in(4) || self.draw.terms.loose(proposition) > 0 {
                conditions.push(json!({"by": "evaluation"}));
                continue;
            }
            let name = format!("h{}", self.hyps.len());
            conditions.push(json!({"hyp": name}));
            let proposition =
                if self.draw.one_in(4) { self.draw.damaged(proposition) } else { proposition };
            self.hyps.push(Hypothesis { name, proposition });
        }
        let after = pattern::instantiate(self.draw.terms, lemma.sides(reverse).1, binding)?;
        Some((json!({"lemma": lemma.name, "reverse": reverse, "conditions": conditions}), after))
    }

    /// A step from `before`: by β in reverse, by respelling a numeral, or by any lemma that matches.
    fn step_from(&mut self, before: Term) -> Option<Forged> {
        if self.draw.one_in(4) {
            let ty = self.draw.terms.evident_type(before).filter(|_| self.draw.rng.bool());
            let ty = ty.unwrap_or_else(|| self.draw.ty());
            let (body, argument) = match self.draw.rng.bool() {
                true => (self.draw.terms.var(0), before),
                false => (self.draw.terms.shift(before, 1), self.draw.perhaps_of(ty, 2)),
            };
            let name = self.draw.terms.constant("β");
            let function = self.draw.terms.lambda(name, ty, body);
            let redex = self.draw.terms.apply(function, &[argument]);
            return Some((json!({"lemma": "beta", "reverse": true}), redex));
        }
        if let Some((_, ty)) = self.draw.terms.as_numeral(before).filter(|_| self.draw.one_in(3)) {
            let bit = self.draw.rng.choice([UnaryOp::Bit0, UnaryOp::Bit1])?;
            let half = self.draw.numeral(ty);
            return Some((
                json!({"lemma": "numeral"}),
                self.draw.terms.list(&[bit.into(), ty, half]),
            ));
        }
        (0..200).find_map(|_| {
            let lemma = *self.draw.rng.choice(self.lemmas)?;
            let reverse = self.draw.rng.bool();
            let mut binding = pattern::unbound(lemma.vars.len());
            let from = lemma.sides(reverse).0;
            pattern::matches(self.draw.terms, from, before, &mut binding).then_some(())?;
            let binding = self.completed(lemma, binding);
            self.instance(lemma, reverse, &binding)
        })
    }
}
