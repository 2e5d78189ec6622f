//! `exact`: closes a goal with a proof term.

use super::fact::{Applied, Argument, Evidence};
use super::unify::Unknowns;
use super::{Progress, Prover, Stop};
use crate::check::alike;
use crate::engine::Outcome;
use crate::exchange;
use crate::lean::{Proof, Text};
use crate::proof::Inference;
use crate::term::{Term, constants, sym};

impl Prover<'_> {
    /// Whether a proof term cannot say by itself what it proves.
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
    pub(super) fn exact(&mut self, at: usize, text: &Text) -> Progress {
        let (source, rest) = (self.source, self.goals.len() - at - 1);
        self.nested(|this| match source.proof(text)? {
            proof if !this.needs_proposition(at, &proof) => {
                let all = &mut Unknowns::default();
                let applied = this.fact(at, text, all)?;
                let applied = this.fitted(at, applied.clone(), all).unwrap_or(applied);
                this.conclude(at, &applied, all)
            }
            Proof::ModCast(inner) => this.exact_mod_cast(at, &inner, false),
            Proof::By(block) => this.block(at, rest, &block),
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
        self.finished(at, rest)
    }

    /// A fact with as many more variables passed as make it the target. The brackets of a
    /// hypothesis are erased, so any of its variables may be implicit.
    fn fitted(&mut self, at: usize, mut applied: Applied, all: &mut Unknowns) -> Option<Applied> {
        while !all.unify(&mut self.workspace.terms, applied.proposition, self.goals[at].term) {
            self.advance_to_premise(at, &mut applied, all).then_some(())?;
        }
        Some(applied)
    }

    /// Passes the next parameter unless it needs a proof.
    pub(super) fn advance_to_premise(
        &mut self,
        at: usize,
        applied: &mut Applied,
        all: &mut Unknowns,
    ) -> bool {
        self.advance(at, applied, all)
            && !matches!(applied.arguments.last(), Some(Argument::Premise(_, Evidence::Missing)))
    }

    /// Closes a goal with a fact that states its target. Missing premises are left in its place.
    fn conclude(&mut self, at: usize, applied: &Applied, all: &mut Unknowns) -> Progress {
        let target = self.goals[at].term;
        all.unify(&mut self.workspace.terms, applied.proposition, target);
        let given = all.resolve(&mut self.workspace.terms, applied.proposition);
        let is_alike = alike(&mut self.workspace.terms, given, target);
        if !is_alike || self.run.shown.is_none() {
            let from = Some(given).filter(|&given| !self.workspace.terms.has_meta(given));
            self.show(at, Outcome::unchanged(target), from.map(Outcome::unchanged));
        }
        if !is_alike {
            let meets =
                !self.workspace.terms.has_meta(given) && self.meet(at, [target, given])?.is_met;
            let remark = if meets { " as it stands; `mod_cast` would make it fit" } else { "" };
            return Err(Stop::Fails(format!("{} is not the goal{remark}", self.quote(given))));
        }
        self.take(at, applied, all, None)?;
        self.premises(at, applied, all)
    }

    /// Has the kernel apply a fact: to close the goal, or as the new hypothesis `name`.
    pub(super) fn take(
        &mut self,
        at: usize,
        applied: &Applied,
        all: &mut Unknowns,
        name: Option<String>,
    ) -> Progress {
        all.follow_types(&mut self.checker(at));
        let mut arguments = Vec::new();
        for argument in &applied.arguments {
            arguments.push(match *argument {
                Argument::Value(value) => {
                    let value = self.known(value, all)?;
                    Some(exchange::show(&self.workspace.terms, value))
                }
                Argument::Premise(..) => None,
            });
        }
        self.step(at, Inference::Apply { fact: applied.fact.clone(), arguments, name })
    }

    /// `term` with the values of its unknowns, which must all have one.
    fn known(&mut self, term: Term, all: &Unknowns) -> Progress<Term> {
        let terms = &mut self.workspace.terms;
        let (term, open) = (all.resolve(terms, term), all.open(terms));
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

    /// Proves the premises of a fact that was just taken, which are the goals from `at` on.
    pub(super) fn premises(
        &mut self,
        mut at: usize,
        applied: &Applied,
        all: &mut Unknowns,
    ) -> Progress {
        for argument in &applied.arguments {
            let Argument::Premise(_, evidence) = argument else { continue };
            let rest = self.goals.len() - at - 1;
            match evidence {
                Evidence::Fact(inner) => self.nested(|this| this.conclude(at, inner, all))?,
                Evidence::Text(text) => self.exact(at, text)?,
                Evidence::Instance if !self.tries(at, Inference::Instance)? => {
                    let class = self.goals[at].term;
                    self.run.shown = None;
                    return Err(Stop::Fails(format!("there is no instance {}", self.quote(class))));
                }
                Evidence::Instance | Evidence::Missing => {}
            }
            at = self.goals.len() - rest;
        }
        Ok(())
    }
}
