//! The ways in which a goal closes without a proof term.
//!
//! `norm_cast` ends with Lean's `trivial`. Here that tries, in order: reflexivity and evaluation, a
//! hypothesis as it stands, a false hypothesis, a successor that equals a smaller numeral, sides
//! that meet, a hypothesis modulo casts, and both halves of an `∧`.
//!
//! Each `by_` method returns whether it has closed the goal. If not, it has changed nothing.

use super::{Meeting, Prover, Stop, TacticResult, difference};
use crate::arith::{self, Context, Work};
use crate::check::{as_pi, is_def_eq, unused_name};
use crate::engine::Outcome;
use crate::exchange;
use crate::proof::{Certificate, Fact, Inference};
use crate::term::{BinaryOp, Expr, Relation, Term, Terms, constants, sym};
use crate::theory::evaluate::{self, Value};

/// Levels of `∧`, `∀` and `→` under which `norm_cast` looks for a way to close a goal.
const LEVELS: usize = 16;

/// The step that applies the hypothesis `name`, whose first `premises` become goals.
fn by_hypothesis(name: &str, premises: usize) -> Inference {
    Inference::Apply {
        fact: Fact::Hyp(name.to_owned()),
        arguments: vec![None; premises],
        name: None,
    }
}

/// Whether a proposition is an equation in `ℕ` such as `n + 3 = 2` or `Nat.succ n = 0`, in which a
/// successor equals a numeral that is too small.
fn is_successor_clash(terms: &Terms, proposition: Term) -> bool {
    let exceeds = |sum: Term, numeral: Term| {
        let least = match terms.view(sum) {
            Expr::Binary { op: BinaryOp::Add, right, .. } => terms.spelled_value(right)?.0,
            _ if terms.arguments_of::<1>(constants::NAT_SUCC, sum).is_some() => 1u32.into(),
            _ => return None,
        };
        (least > terms.spelled_value(numeral)?.0).then_some(())
    };
    let Expr::Relation { op: Relation::Eq, ty: sym::NAT, left, right } = terms.view(proposition)
    else {
        return false;
    };
    exceeds(left, right).or(exceeds(right, left)).is_some()
}

impl Prover<'_> {
    /// Takes a step if the kernel accepts it, and returns whether it did.
    pub(super) fn try_step(&mut self, at: usize, inference: Inference) -> TacticResult<bool> {
        match self.step(at, inference) {
            Err(Stop::Fails(_)) => Ok(false),
            taken => taken.map(|()| true),
        }
    }

    /// The name of the latest hypothesis that states `proposition`.
    pub(super) fn hypothesis_stating(&mut self, at: usize, proposition: Term) -> Option<String> {
        let states = |term| is_def_eq(&mut self.workspace.terms, term, proposition);
        let position = self.goals[at].hyps.iter().map(|hyp| hyp.proposition).rposition(states)?;
        Some(self.goals[at].hyps[position].name.clone())
    }

    pub(super) fn by_assumption(&mut self, at: usize) -> TacticResult<bool> {
        match self.hypothesis_stating(at, self.goals[at].term) {
            Some(name) => self.try_step(at, by_hypothesis(&name, 0)),
            None => Ok(false),
        }
    }

    pub(super) fn by_reflexivity(&mut self, at: usize) -> TacticResult<bool> {
        Ok(self.try_step(at, Inference::Reflexivity)?
            || self.try_step(at, Inference::Evaluation)?)
    }

    /// The tactic `assumption`.
    pub(super) fn assumption(&mut self, at: usize) -> TacticResult {
        let is_closed = self.by_assumption(at)?;
        self.or_fail(at, is_closed, "no hypothesis states the goal")
    }

    /// The tactic `rfl`.
    pub(super) fn reflexivity(&mut self, at: usize) -> TacticResult {
        let is_closed = self.by_reflexivity(at)?;
        self.or_fail(at, is_closed, "the goal does not hold by reflexivity")
    }

    /// Unless `holds`, fails for this `reason` and shows the goal `at`.
    pub(super) fn or_fail(&mut self, at: usize, holds: bool, reason: &str) -> TacticResult {
        if holds {
            return Ok(());
        }
        self.show_goal(at, Outcome::unchanged(self.goals[at].term), None);
        Err(Stop::Fails(reason.to_owned()))
    }

    /// Closes a goal whose target has met the hypothesis `name`.
    pub(super) fn close_met(&mut self, at: usize, name: &str, meeting: &Meeting) -> TacticResult {
        // The target goes first, since its conditions may come from the hypothesis as it is now.
        self.rewrite(at, None, &meeting.target)?;
        self.rewrite(at, Some(name), &meeting.from)?;
        self.step(at, by_hypothesis(name, 0))
    }

    /// Closes a goal by a hypothesis, modulo casts. If none meets the target, the inner error has
    /// the one that came nearest.
    pub(super) fn by_assumption_mod_cast(
        &mut self,
        at: usize,
    ) -> TacticResult<Result<(), Option<Meeting>>> {
        let target = self.goals[at].term;
        let mut nearest = None;
        for hyp in self.goals[at].hyps.clone().iter().rev() {
            let meeting = self.meet(at, [target, hyp.proposition])?;
            if meeting.is_met {
                self.show_goal(at, meeting.target.clone(), Some(meeting.from.clone()));
                return self.close_met(at, &hyp.name, &meeting).map(Ok);
            }
            let terms = &mut self.workspace.terms;
            let normals = [meeting.target.normal, meeting.from.normal];
            // The deeper down the two forms differ, the more they have in common.
            let agreement = (
                difference(terms, normals).len(),
                terms.head(normals[0]) == terms.head(normals[1]),
            );
            if nearest.as_ref().is_none_or(|(best, _)| agreement > *best) {
                nearest = Some((agreement, meeting));
            }
        }
        Ok(Err(nearest.map(|(_, meeting)| meeting)))
    }

    /// Closes a goal `a = b`, `a ≤ b`, `a ∣ b` or `a ↔ b` whose two sides meet.
    pub(super) fn by_sides(&mut self, at: usize) -> TacticResult<bool> {
        let target = self.goals[at].term;
        let terms = &self.workspace.terms;
        let (Expr::Relation {
            op: Relation::Eq | Relation::Le | Relation::Dvd, left, right, ..
        }
        | Expr::Iff(left, right)) = terms.view(target)
        else {
            return Ok(false);
        };
        let last = terms.items(target).len() as u32 - 1;
        let Meeting { target: left, from: right, is_met: true } = self.meet(at, [left, right])?
        else {
            return Ok(false);
        };
        let mut outcome = Outcome::unchanged(target);
        for (index, side) in [(last - 1, left), (last, right)] {
            outcome.normal = self.workspace.terms.replace(outcome.normal, &[index], side.normal);
            outcome.proof.extend(side.proof.into_iter().map(|step| step.under(&[index])));
        }
        self.attempt(|this| {
            this.rewrite(at, None, &outcome)?;
            this.try_step(at, Inference::Reflexivity)
        })
    }

    /// Closes any goal that has an evidently false hypothesis: one that evaluates to false, or that
    /// denies a reflexive relation or another hypothesis.
    fn by_contradiction(&mut self, at: usize) -> TacticResult<bool> {
        for hyp in self.goals[at].hyps.clone() {
            let terms = &mut self.workspace.terms;
            let value = evaluate::value(terms, hyp.proposition);
            let negated = as_pi(terms, hyp.proposition).filter(|it| it.body == sym::FALSE);
            let closed = match negated.map(|binder| binder.ty) {
                Some(denied)
                    if self.checker(at).is_reflexive(denied)
                        || self.hypothesis_stating(at, denied).is_some() =>
                {
                    self.attempt(|this| {
                        this.step(at, Inference::Exfalso)?;
                        this.step(at, by_hypothesis(&hyp.name, 1))?;
                        Ok(this.by_reflexivity(at)? || this.by_assumption(at)?)
                    })?
                }
                _ if value == Some(Value::Truth(false)) => {
                    let negation = self.workspace.terms.not(hyp.proposition);
                    self.by_negation(at, &hyp.name, negation, Inference::Evaluation)?
                }
                _ => false,
            };
            if closed {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Closes a goal that denies or assumes an equation such as `n + 1 = 0`. Lean sees that the two
    /// sides are different constructors of `ℕ`. Here arithmetic proves it.
    fn by_successor(&mut self, at: usize) -> TacticResult<bool> {
        let goal = &self.goals[at];
        let terms = &mut self.workspace.terms;
        let denied = as_pi(terms, goal.term).filter(|binder| binder.body == sym::FALSE);
        let assumed = goal.hyps.iter().rfind(|hyp| is_successor_clash(terms, hyp.proposition));
        let claim = match (denied, assumed) {
            (Some(denied), _) if is_successor_clash(terms, denied.ty) => goal.term,
            (_, Some(hyp)) => terms.not(hyp.proposition),
            _ => return Ok(false),
        };
        let assumed = assumed.filter(|_| claim != goal.term).map(|hyp| hyp.name.clone());
        let found = arith::prove(self.workspace, &Context::new(&[]), claim, &mut Work::default());
        let Some(Certificate { deductions, .. }) = found else { return Ok(false) };
        let proof = Inference::Arithmetic { hyps: Vec::new(), certificate: deductions };
        match assumed {
            Some(hyp) => self.by_negation(at, &hyp, claim, proof),
            None => self.try_step(at, proof),
        }
    }

    /// Closes a goal from its hypothesis `hyp` and the `negation` of that, which the step `proof`
    /// proves.
    fn by_negation(
        &mut self,
        at: usize,
        hyp: &str,
        negation: Term,
        proof: Inference,
    ) -> TacticResult<bool> {
        self.attempt(|this| {
            let name = unused_name(&this.workspace.terms, &this.goals[at], "this");
            let proposition = exchange::show(&this.workspace.terms, negation);
            this.step(at, Inference::Have { name: name.clone(), proposition })?;
            this.step(at, proof)?;
            this.step(at, Inference::Exfalso)?;
            this.step(at, by_hypothesis(&name, 1))?;
            this.try_step(at, by_hypothesis(hyp, 0))
        })
    }

    /// Tries to close a goal as Lean's `trivial` does, modulo casts. If the tactic `is_final`, so
    /// that no later tactic expects the goal, this looks under `∀` and `→` too.
    pub(super) fn trivial(&mut self, at: usize, is_final: bool) -> TacticResult<bool> {
        self.trivial_within(at, is_final, LEVELS)
    }

    fn trivial_within(&mut self, at: usize, is_final: bool, levels: usize) -> TacticResult<bool> {
        if self.by_reflexivity(at)?
            || self.by_assumption(at)?
            || self.by_contradiction(at)?
            || self.by_successor(at)?
            || self.by_sides(at)?
            || self.by_assumption_mod_cast(at)?.is_ok()
        {
            return Ok(true);
        }
        let Some(levels) = levels.checked_sub(1) else { return Ok(false) };
        match self.workspace.terms.head(self.goals[at].term) {
            sym::AND => self.attempt(|this| {
                this.step(at, Inference::Split)?;
                Ok(this.trivial_within(at, is_final, levels)?
                    && this.trivial_within(at, is_final, levels)?)
            }),
            sym::FORALL | sym::ARROW if is_final => self.attempt(|this| {
                this.intro(at, "_")?;
                this.trivial_within(at, is_final, levels)
            }),
            _ => Ok(false),
        }
    }
}
