//! `push_cast` with its extra lemmas, and `zify`, `qify` and `rify`, which first move each
//! relation.

use super::fact::{Applied, Argument, Evidence};
use super::rewrite::Rule;
use super::unify::Unknowns;
use super::{Progress, Prover, Stop};
use crate::check::as_equation;
use crate::engine::{self, Engine, Options};
use crate::lean::{Equation, Location, Proof};
use crate::proof::Fact;
use crate::term::Term;
use crate::theory::evaluate;

/// Rewrites by the extra lemmas of one `push_cast`, at one place.
const EXTRA_REWRITES: usize = 200;

/// What one tactic does at each of its places.
struct Pushing {
    to: Option<Term>,
    rules: Vec<Rule>,
    options: Options,
    /// The hypotheses that may meet a condition, unless all may.
    given: Option<Vec<String>>,
}

impl Prover<'_> {
    /// With a type in `to`, a condition must be among the `extras`, as in Lean.
    pub(super) fn push_cast(
        &mut self,
        at: usize,
        to: Option<Term>,
        extras: &[Equation],
        location: &Location,
    ) -> Progress {
        let mut options = Options { engine: Engine::Push, ..self.options.clone() };
        let (mut places, mut rules) = (self.places_of(at, location)?, Vec::new());
        let mut given = Vec::new();
        for extra in extras {
            let mut rule = self.rule(at, extra)?;
            let is_bare = matches!(self.source.proof(&extra.proof)?, Proof::Name(..))
                && !rule
                    .applied
                    .arguments
                    .iter()
                    .any(|it| matches!(it, Argument::Premise(_, Evidence::Fact(_))));
            match &rule.applied.fact {
                // The engine can use a lemma of the rules under binders too.
                Fact::Theorem(name) if is_bare && !self.workspace.theory.named(name).is_empty() => {
                    options
                        .extra_lemmas
                        .push(format!("{}{name}", if rule.reverse { "←" } else { "" }));
                }
                _ if as_equation(&self.workspace.terms, rule.applied.proposition).is_some() => {
                    rules.push(rule)
                }
                // Any other fact is there to meet a condition.
                _ if self.meets_premises(at, &rule.applied, &mut rule.unknowns) => {
                    given.push(self.state_closed(at, &rule.applied, &mut rule.unknowns)?);
                }
                _ => {}
            }
        }
        // A fact that is given for a condition must keep its type until the other places are done.
        places.sort_by_key(|place| place.as_ref().is_some_and(|name| given.contains(name)));
        let pushing = Pushing { to, rules, options, given: to.map(|_| given) };
        places.iter().try_for_each(|place| self.push_at(at, place.as_deref(), &pushing))
    }

    /// Takes turns between the extra rules and the engine, until the term is one seen before.
    fn push_at(
        &mut self,
        at: usize,
        hyp: Option<&str>,
        Pushing { to, rules, options, given }: &Pushing,
    ) -> Progress {
        let mut seen = vec![self.checker(at).proposition(hyp)?];
        for _ in 0..EXTRA_REWRITES {
            let mut is_rewritten = false;
            for rule in rules {
                is_rewritten =
                    is_rewritten || self.attempt(|this| this.simplify(at, hyp, rule, &seen))?;
            }
            if !is_rewritten {
                if let Some(to) = *to {
                    let term = self.checker(at).proposition(hyp)?;
                    self.workspace.assume(&self.goals[at].instances);
                    let moved = engine::move_relations(self.workspace, term, to);
                    self.rewrite(at, hyp, &moved)?;
                }
                let term = self.checker(at).proposition(hyp)?;
                let may_use =
                    |name: &str| given.as_ref().is_none_or(|all| all.iter().any(|it| it == name));
                let pushed = self.normal_among(at, term, options, may_use)?;
                self.rewrite_shown(at, hyp, &pushed)?;
            }
            let term = self.checker(at).proposition(hyp)?;
            if seen.contains(&term) || rules.is_empty() {
                return Ok(());
            }
            seen.push(term);
        }
        Err(Stop::Fails("rewriting with the extra lemmas does not end".into()))
    }

    /// Rewrites by a rule whose premises hold, unless that leads back to a term in `seen`.
    fn simplify(
        &mut self,
        at: usize,
        hyp: Option<&str>,
        rule: &Rule,
        seen: &[Term],
    ) -> Progress<bool> {
        if matches!(&rule.applied.fact, Fact::Hyp(name) if Some(name.as_str()) == hyp) {
            return Ok(false);
        }
        let term = self.checker(at).proposition(hyp)?;
        let accepts =
            |this: &mut Self, guess: &mut Unknowns| this.meets_premises(at, &rule.applied, guess);
        let Some(mut guess) = self.instance(at, (rule, rule.applied.proposition), term, accepts)
        else {
            return Ok(false);
        };
        let name = self.state_closed(at, &rule.applied, &mut guess)?;
        Ok(self.substitute(at, hyp, name, rule.reverse)?
            && !seen.contains(&self.checker(at).proposition(hyp)?))
    }

    /// Whether the premises that a rule was not given are instances, hypotheses or evidently true.
    fn meets_premises(&mut self, at: usize, applied: &Applied, all: &mut Unknowns) -> bool {
        let met = applied.arguments.iter().all(|argument| {
            let Argument::Premise(premise, evidence) = argument else { return true };
            let terms = &mut self.workspace.terms;
            let premise = all.resolve(terms, *premise);
            match evidence {
                Evidence::Missing => {
                    let mut hyps = self.goals[at].hyps.iter().rev();
                    evaluate::is_true(terms, premise)
                        || hyps.any(|hyp| all.unify(terms, premise, hyp.proposition))
                }
                Evidence::Instance => {
                    !terms.has_meta(premise) && self.checker(at).has_instance(premise)
                }
                _ => true,
            }
        });
        met && all.follow_types(&mut self.checker(at))
            && all.open(&mut self.workspace.terms).is_empty()
    }

    /// As [`Self::state`], for a rule that [meets its premises](Self::meets_premises).
    fn state_closed(
        &mut self,
        at: usize,
        applied: &Applied,
        all: &mut Unknowns,
    ) -> Progress<String> {
        let count = self.goals.len();
        let name = self.state(at, applied, all)?;
        while self.goals.len() > count {
            if !self.by_reflexivity(at + 1)? {
                self.assumption(at + 1)?;
            }
        }
        Ok(name)
    }
}
