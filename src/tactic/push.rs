//! `push_cast` with its extra arguments, and `zify`, `qify` and `rify`, which first move each
//! relation to a larger type.
//!
//! An extra, such as the `h` of `push_cast [h]`, is used in one of three ways:
//!
//! | the extra is | it is |
//! |---|---|
//! | the bare name of a lemma of the rules | given to the engine, which can use it under binders too |
//! | any other `=` or `↔` | rewritten with here, in turns with the engine |
//! | anything else, such as `n ≤ m` | made a hypothesis, so that it can meet a condition |

use super::fact::{Applied, FactArgument, PremiseProof};
use super::rewrite::RewriteArgument;
use super::unify::Unknowns;
use super::{Prover, Stop, TacticResult};
use crate::check::as_equation;
use crate::engine::{self, Engine, Options};
use crate::lean::{Equation, Location, Proof};
use crate::proof::Fact;
use crate::term::Term;
use crate::theory::evaluate;

/// The most rewrites by the extras of one `push_cast`, in one hypothesis or target.
const EXTRA_REWRITES: usize = 200;

/// What one tactic does to each hypothesis or target of its location.
struct PushPlan {
    /// The type that relations are moved to first.
    to: Option<Term>,
    /// The extras that are rewritten with outside the engine.
    rules: Vec<RewriteArgument>,
    options: Options,
    /// The names of the hypotheses that may meet a condition. `None` if all may.
    given: Option<Vec<String>>,
}

impl Prover<'_> {
    /// Runs `push_cast` or, given a type `to`, one of `zify`, `qify` and `rify`. In those three,
    /// only the `extras` may meet a condition, as in Lean.
    pub(super) fn push_cast(
        &mut self,
        at: usize,
        to: Option<Term>,
        extras: &[Equation],
        location: &Location,
    ) -> TacticResult {
        let mut options = Options { engine: Engine::Push, ..self.options.clone() };
        let mut locations = self.locations_of(at, location)?;
        let mut rules = Vec::new();
        let mut given = Vec::new();
        for extra in extras {
            let mut rule = self.rewrite_argument(at, extra)?;
            let is_proved_by_fact =
                |it: &FactArgument| matches!(it, FactArgument::Premise(_, PremiseProof::Fact(_)));
            let is_name = matches!(self.source.proof(&extra.proof)?, Proof::Name(..));
            let is_bare = is_name && !rule.applied.arguments.iter().any(is_proved_by_fact);
            match &rule.applied.fact {
                Fact::Theorem(name) if is_bare && !self.workspace.theory.named(name).is_empty() => {
                    let arrow = if rule.reverse { "←" } else { "" };
                    options.extra_lemmas.push(format!("{arrow}{name}"));
                }
                _ if as_equation(&self.workspace.terms, rule.applied.proposition).is_some() => {
                    rules.push(rule)
                }
                // Any other fact is there to meet a condition.
                _ if self.meets_premises(at, &rule.applied, &mut rule.unknowns) => {
                    given.push(self.add_with_premises_closed(
                        at,
                        &rule.applied,
                        &mut rule.unknowns,
                    )?);
                }
                _ => {}
            }
        }
        // A hypothesis that is given for a condition must stay as it is until the others are done.
        locations.sort_by_key(|hyp| hyp.as_ref().is_some_and(|name| given.contains(name)));
        let plan = PushPlan { to, rules, options, given: to.map(|_| given) };
        locations.iter().try_for_each(|hyp| self.push_at(at, hyp.as_deref(), &plan))
    }

    /// Rewrites the hypothesis `hyp`, or else the target. The extras and the engine take turns
    /// until the term is one that has been seen before.
    fn push_at(
        &mut self,
        at: usize,
        hyp: Option<&str>,
        PushPlan { to, rules, options, given }: &PushPlan,
    ) -> TacticResult {
        let mut seen = vec![self.checker(at).proposition(hyp)?];
        for _ in 0..EXTRA_REWRITES {
            let mut is_rewritten = false;
            for rule in rules {
                is_rewritten = is_rewritten
                    || self.attempt(|this| this.rewrite_by_extra(at, hyp, rule, &seen))?;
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
                let pushed = self.normal_form_with(at, term, options, may_use)?;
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

    /// Rewrites once by an extra whose premises hold. Returns false if it does not apply, or if it
    /// leads back to a term in `seen`.
    fn rewrite_by_extra(
        &mut self,
        at: usize,
        hyp: Option<&str>,
        rule: &RewriteArgument,
        seen: &[Term],
    ) -> TacticResult<bool> {
        if matches!(&rule.applied.fact, Fact::Hyp(name) if Some(name.as_str()) == hyp) {
            return Ok(false);
        }
        let term = self.checker(at).proposition(hyp)?;
        let accepts =
            |this: &mut Self, guess: &mut Unknowns| this.meets_premises(at, &rule.applied, guess);
        let Some(mut guess) = self.first_match(at, rule, rule.applied.proposition, term, accepts)
        else {
            return Ok(false);
        };
        let name = self.add_with_premises_closed(at, &rule.applied, &mut guess)?;
        Ok(self.substitute(at, hyp, name, rule.reverse)?
            && !seen.contains(&self.checker(at).proposition(hyp)?))
    }

    /// Whether each premise without a proof is an instance, a hypothesis or true by evaluation, and
    /// all unknowns then have values.
    fn meets_premises(&mut self, at: usize, applied: &Applied, unknowns: &mut Unknowns) -> bool {
        let met = applied.arguments.iter().all(|argument| {
            let FactArgument::Premise(premise, evidence) = argument else { return true };
            let terms = &mut self.workspace.terms;
            let premise = unknowns.resolve(terms, *premise);
            match evidence {
                PremiseProof::Missing => {
                    let mut hyps = self.goals[at].hyps.iter().rev();
                    evaluate::is_true(terms, premise)
                        || hyps.any(|hyp| unknowns.unify(terms, premise, hyp.proposition))
                }
                PremiseProof::Instance => {
                    !terms.has_meta(premise) && self.checker(at).has_instance(premise)
                }
                _ => true,
            }
        });
        met && unknowns.follow_types(&mut self.checker(at))
            && unknowns.open(&mut self.workspace.terms).is_empty()
    }

    /// As [`Self::add_as_hypothesis`], and closes the goals for the premises. The fact must
    /// [meet its premises](Self::meets_premises).
    fn add_with_premises_closed(
        &mut self,
        at: usize,
        applied: &Applied,
        unknowns: &mut Unknowns,
    ) -> TacticResult<String> {
        let count = self.goals.len();
        let name = self.add_as_hypothesis(at, applied, unknowns)?;
        while self.goals.len() > count {
            if !self.by_reflexivity(at + 1)? {
                self.assumption(at + 1)?;
            }
        }
        Ok(name)
    }
}
