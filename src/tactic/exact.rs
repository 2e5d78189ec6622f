//! `exact`: closes a goal with a proof term.
//!
//! Most proof terms are facts, such as `h.le`, which say by themselves what they prove. The others,
//! such as `fun x => …`, `⟨a, b⟩` and `by …`, are run as tactics on the goal.

use super::fact::{Applied, FactArgument, PremiseProof};
use super::unify::Unknowns;
use super::{Prover, Stop, TacticResult};
use crate::check::is_def_eq;
use crate::engine::Outcome;
use crate::exchange;
use crate::lean::{Proof, Text};
use crate::proof::Inference;
use crate::term::{Term, constants, sym};

impl Prover<'_> {
    /// Whether a proof term needs the goal to tell what it proves.
    pub(super) fn needs_proposition(&self, at: usize, proof: &Proof) -> bool {
        match *proof {
            Proof::Name(
                name @ (constants::RFL
                | constants::LE_RFL
                | constants::IFF_RFL
                | constants::TRIVIAL),
                _,
            ) => self.hypothesis(at, name).is_none(),
            Proof::Name(..)
            | Proof::Dotted(_)
            | Proof::Apply(..)
            | Proof::Field(..)
            | Proof::Ascribe(..) => false,
            _ => true,
        }
    }

    /// Closes a goal with a proof term.
    pub(super) fn exact(&mut self, at: usize, text: &Text) -> TacticResult {
        let source = self.source;
        let rest = self.goals_after(at);
        self.nested(|this| match source.proof(text)? {
            proof if !this.needs_proposition(at, &proof) => {
                let unknowns = &mut Unknowns::default();
                let applied = this.fact(at, text, unknowns)?;
                let applied = this.fit_to_target(at, applied.clone(), unknowns).unwrap_or(applied);
                this.conclude(at, &applied, unknowns)
            }
            Proof::ModCast(inner) => this.exact_mod_cast(at, &inner, false),
            Proof::By(block) => this.run_block(at, rest, &block),
            Proof::Function(names, body) => {
                names.iter().try_for_each(|name| this.intro(at, name))?;
                this.exact(at, &body)
            }
            Proof::Tuple(parts) => parts.iter().enumerate().try_for_each(|(index, part)| {
                if index + 1 < parts.len() {
                    if this.workspace.terms.head(this.goals[at].term) != sym::AND {
                        return Err(source
                            .refusal(text, "`⟨…⟩` is unsupported except for `∧`")
                            .into());
                    }
                    this.step(at, Inference::Split)?;
                }
                this.exact(at, part)
            }),
            Proof::Assumption => this.assumption(at),
            Proof::Name(..) => this.reflexivity(at),
            Proof::Sorry => Err(this.sorry(at)),
            _ => Ok(()),
        })?;
        self.expect_finished(at, rest)
    }

    /// Passes `applied` further values until it states the target. Terms do not record brackets, so
    /// any variable of a hypothesis may have been implicit.
    fn fit_to_target(
        &mut self,
        at: usize,
        mut applied: Applied,
        unknowns: &mut Unknowns,
    ) -> Option<Applied> {
        while !unknowns.unify(&mut self.workspace.terms, applied.proposition, self.goals[at].term) {
            if !self.pass_unless_premise(at, &mut applied, unknowns) {
                return None;
            }
        }
        Some(applied)
    }

    /// Passes the next parameter. Returns false if there is none, or if it was a premise without a
    /// proof.
    pub(super) fn pass_unless_premise(
        &mut self,
        at: usize,
        applied: &mut Applied,
        unknowns: &mut Unknowns,
    ) -> bool {
        self.pass_next(at, applied, unknowns)
            && !matches!(
                applied.arguments.last(),
                Some(FactArgument::Premise(_, PremiseProof::Missing))
            )
    }

    /// Closes a goal with a fact that states its target. Premises without a proof become goals in
    /// its place.
    fn conclude(&mut self, at: usize, applied: &Applied, unknowns: &mut Unknowns) -> TacticResult {
        let target = self.goals[at].term;
        unknowns.unify(&mut self.workspace.terms, applied.proposition, target);
        let given = unknowns.resolve(&mut self.workspace.terms, applied.proposition);
        let is_alike = is_def_eq(&mut self.workspace.terms, given, target);
        if !is_alike || self.run.shown.is_none() {
            let from = Some(given).filter(|&given| !self.workspace.terms.has_meta(given));
            self.show_goal(at, Outcome::unchanged(target), from.map(Outcome::unchanged));
        }
        if !is_alike {
            let meets =
                !self.workspace.terms.has_meta(given) && self.meet(at, [target, given])?.is_met;
            let remark = if meets { " as it stands; `mod_cast` would make it fit" } else { "" };
            return Err(Stop::Fails(format!("{} is not the goal{remark}", self.quote(given))));
        }
        self.apply_fact(at, applied, unknowns, None)?;
        self.prove_premises(at, applied, unknowns)
    }

    /// Has the kernel apply a fact. That closes the goal or, given a `name`, adds a hypothesis.
    pub(super) fn apply_fact(
        &mut self,
        at: usize,
        applied: &Applied,
        unknowns: &mut Unknowns,
        name: Option<String>,
    ) -> TacticResult {
        unknowns.follow_types(&mut self.checker(at));
        let mut arguments = Vec::new();
        for argument in &applied.arguments {
            arguments.push(match *argument {
                FactArgument::Value(value) => {
                    let value = self.fully_resolved(value, unknowns)?;
                    Some(exchange::show(&self.workspace.terms, value))
                }
                FactArgument::Premise(..) => None,
            });
        }
        self.step(at, Inference::Apply { fact: applied.fact.clone(), arguments, name })
    }

    /// `term` with the values of its unknowns. Fails if one of them has no value.
    fn fully_resolved(&mut self, term: Term, unknowns: &Unknowns) -> TacticResult<Term> {
        let terms = &mut self.workspace.terms;
        let term = unknowns.resolve(terms, term);
        let open = unknowns.open(terms);
        match open.iter().find(|&&(unknown, _)| terms.any(term, &mut |part| part == unknown)) {
            Some(&(unknown, ty)) => {
                let name = format!(
                    "{} : {}",
                    self.workspace.terms.text(unknown),
                    self.workspace.display(ty)
                );
                self.run.shown = None;
                Err(Stop::Fails(format!("the argument `{name}` cannot be inferred; give it")))
            }
            None => Ok(term),
        }
    }

    /// Proves the premises of a fact that the kernel has just applied. They are the goals from `at`
    /// on.
    pub(super) fn prove_premises(
        &mut self,
        mut at: usize,
        applied: &Applied,
        unknowns: &mut Unknowns,
    ) -> TacticResult {
        for argument in &applied.arguments {
            let FactArgument::Premise(_, evidence) = argument else { continue };
            let rest = self.goals_after(at);
            match evidence {
                PremiseProof::Fact(inner) => {
                    self.nested(|this| this.conclude(at, inner, unknowns))?
                }
                PremiseProof::Text(text) => self.exact(at, text)?,
                PremiseProof::Instance if !self.try_step(at, Inference::Instance)? => {
                    let class = self.goals[at].term;
                    self.run.shown = None;
                    return Err(Stop::Fails(format!("there is no instance {}", self.quote(class))));
                }
                PremiseProof::Instance | PremiseProof::Missing => {}
            }
            at = self.goals.len() - rest;
        }
        Ok(())
    }
}
