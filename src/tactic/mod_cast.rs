//! `exact_mod_cast` and `apply_mod_cast`: finds the instance of a fact that meets the target.
//!
//! The fact may have unknowns, as `h : ∀ k, k < k + 1` does once its variable is passed. For the
//! target `(↑n : ℤ) < ↑n + 1`, unification fails on the casts. So both sides are normalized first,
//! with the unknown as a variable: `?k < ?k + 1` against `n < n + 1` gives the *guess* `?k := n`. A
//! guess is accepted only if the fact, at those values, meets the target.

use super::fact::Applied;
use super::unify::Unknowns;
use super::{FORMS_DIFFER, Meeting, Prover, Stop, TacticResult};
use crate::check::{reduced, unused_name};
use crate::engine::{Engine, Options};
use crate::lean::Text;
use crate::proof::Fact;
use crate::term::{Kind, Term, Terms, sym};
use crate::theory::pattern::{self, Binding};

/// An instance of a fact, and how it compares with the target.
struct TriedInstance {
    applied: Applied,
    unknowns: Unknowns,
    /// `None` if no values were found for the unknowns.
    meeting: Option<Meeting>,
}

impl Prover<'_> {
    /// Runs `exact_mod_cast` or, with `leaves_premises`, `apply_mod_cast`.
    pub(super) fn exact_mod_cast(
        &mut self,
        at: usize,
        text: &Text,
        leaves_premises: bool,
    ) -> TacticResult {
        let rest = self.goals_after(at);
        if self.needs_proposition(at, &self.source.proof(text)?) {
            self.normalize(at, None)?;
            return self.exact(at, text);
        }
        let TriedInstance { applied, mut unknowns, meeting } =
            self.nearest_instance(at, text, leaves_premises)?;
        let Some(meeting) = meeting else {
            let given = unknowns.resolve(&mut self.workspace.terms, applied.proposition);
            let options = self.options.clone();
            let target = self.normal_form(at, self.goals[at].term, &options)?;
            self.show_goal(at, target, None);
            let given = self.quote(given);
            return Err(Stop::Fails(format!("the goal is no instance of {given}, modulo casts")));
        };
        self.show_goal(at, meeting.target.clone(), Some(meeting.from.clone()));
        if !meeting.is_met {
            return Err(Stop::Fails(FORMS_DIFFER.into()));
        }
        // The result should show this comparison, and not one from the proof of a premise.
        let shown = self.run.shown.clone();
        match &applied.fact {
            Fact::Hyp(name) if applied.arguments.is_empty() => {
                self.close_met(at, name, &meeting)?
            }
            _ => {
                let name = unused_name(&self.workspace.terms, &self.goals[at], "this");
                self.apply_fact(at, &applied, &mut unknowns, Some(name.clone()))?;
                self.close_met(at, &name, &meeting)?;
                self.prove_premises(at, &applied, &mut unknowns)?;
            }
        }
        if !leaves_premises {
            self.expect_finished(at, rest)?;
        }
        (at..self.goals.len() - rest).try_for_each(|at| self.normalize(at, None))?;
        self.run.shown = shown;
        Ok(())
    }

    /// The instance of a proof term that meets the target, or else the one that came nearest. It
    /// tries the fact as it is, and again after each further parameter that may be passed.
    fn nearest_instance(
        &mut self,
        at: usize,
        text: &Text,
        leaves_premises: bool,
    ) -> TacticResult<TriedInstance> {
        let mut unknowns = Unknowns::default();
        let mut applied = self.fact(at, text, &mut unknowns)?;
        let target = self.goals[at].term;
        let mut nearest =
            TriedInstance { applied: applied.clone(), unknowns: unknowns.clone(), meeting: None };
        // Unless the target has premises itself, `apply_mod_cast` is about the fact's conclusion,
        // so a later comparison says more than an earlier one.
        let prefers_later = leaves_premises && !self.is_forall_or_arrow(target);
        loop {
            for mut guess in self.all_guesses(at, applied.proposition, target, &unknowns)? {
                let given = guess.resolve(&mut self.workspace.terms, applied.proposition);
                let given = reduced(&mut self.workspace.terms, given);
                if self.workspace.terms.has_meta(given)
                    || !guess.follow_types(&mut self.checker(at))
                {
                    continue;
                }
                let meeting = self.meet(at, [target, given])?;
                if meeting.is_met {
                    return Ok(TriedInstance { applied, unknowns: guess, meeting: Some(meeting) });
                }
                if nearest.meeting.is_none() || prefers_later {
                    nearest = TriedInstance {
                        applied: applied.clone(),
                        unknowns: guess,
                        meeting: Some(meeting),
                    };
                }
            }
            let has_passed = if leaves_premises {
                // `¬p` is `p → False`, but it is applied to a premise only if the target is
                // `False`.
                let is_negation =
                    matches!(self.workspace.terms.head(applied.proposition), sym::NOT | sym::NE);
                (!is_negation || target == sym::FALSE)
                    && self.pass_next(at, &mut applied, &mut unknowns)
            } else {
                self.pass_unless_premise(at, &mut applied, &mut unknowns)
            };
            if !has_passed {
                return Ok(nearest);
            }
            if prefers_later && self.workspace.terms.has_meta(applied.proposition) {
                nearest = TriedInstance {
                    applied: applied.clone(),
                    unknowns: unknowns.clone(),
                    meeting: None,
                };
            }
        }
    }

    pub(super) fn is_forall_or_arrow(&self, term: Term) -> bool {
        matches!(self.workspace.terms.head(term), sym::FORALL | sym::ARROW)
    }

    /// The [guesses](Self::guesses) from `unknowns`, and then those from
    /// [aligning](Unknowns::align) `pattern` with `target` first, if that settles any unknown.
    fn all_guesses(
        &mut self,
        at: usize,
        pattern: Term,
        target: Term,
        unknowns: &Unknowns,
    ) -> TacticResult<Vec<Unknowns>> {
        let mut guesses = self.guesses(at, pattern, target, unknowns)?;
        let terms = &mut self.workspace.terms;
        if terms.has_meta(pattern) {
            let mut aligned = unknowns.clone();
            aligned.align(terms, pattern, target);
            if aligned.open(terms).len() < unknowns.open(terms).len() {
                guesses.extend(self.guesses(at, pattern, target, &aligned)?);
            }
        }
        Ok(guesses)
    }

    /// Values for the unknowns of `pattern` at which it may be `target` modulo casts. Each term is
    /// tried in three forms: as it is, normalized, and with its casts pushed inward.
    fn guesses(
        &mut self,
        at: usize,
        pattern: Term,
        target: Term,
        unknowns: &Unknowns,
    ) -> TacticResult<Vec<Unknowns>> {
        let mut unknowns = unknowns.clone();
        unknowns.follow_types(&mut self.checker(at));
        let pattern = unknowns.resolve(&mut self.workspace.terms, pattern);
        if !self.workspace.terms.has_meta(pattern) {
            return Ok(vec![unknowns]);
        }
        let mut patterns = vec![pattern];
        let mut targets = vec![target];
        for engine in [self.options.engine, Engine::Push] {
            let options = Options { engine, proof: false, ..self.options.clone() };
            patterns.push(self.normal_pattern(at, pattern, &unknowns, &options)?);
            targets.push(self.normal_form(at, target, &options)?.normal);
        }
        // The target's normal form comes first, then its pushed form, then the target as it is.
        targets.rotate_left(1);
        let mut guesses = Vec::new();
        let mut seen = Vec::new();
        let terms = &mut self.workspace.terms;
        for &target in &targets {
            for &form in &patterns {
                let mut guess = unknowns.clone();
                if guess.unify(terms, form, target)
                    && let instance = guess.resolve(terms, pattern)
                    && !seen.contains(&instance)
                {
                    seen.push(instance);
                    guesses.push(guess);
                }
            }
        }
        Ok(guesses)
    }

    /// The normal form of a term with unknowns. An engine takes only closed terms, so each unknown
    /// is replaced by a variable for the run, and put back afterwards.
    pub(super) fn normal_pattern(
        &mut self,
        at: usize,
        pattern: Term,
        unknowns: &Unknowns,
        options: &Options,
    ) -> TacticResult<Term> {
        fn restore(terms: &mut Terms, term: Term, pairs: &[(Term, Term)]) -> Term {
            match pairs.iter().find(|&&(_, variable)| variable == term) {
                Some(&(unknown, _)) => unknown,
                None => terms.map_items(term, |terms, item, _| restore(terms, item, pairs)),
            }
        }
        let terms = &mut self.workspace.terms;
        let mut binding = Binding::new();
        let mut pairs = Vec::new();
        for (unknown, _) in unknowns.open(terms) {
            let Kind::Meta(index) = terms.kind(unknown) else { continue };
            let variable = terms.local(&format!("?{index}"));
            binding.resize(index as usize, None);
            binding.push(Some(variable));
            pairs.push((unknown, variable));
        }
        let resolved = unknowns.resolve(terms, pattern);
        let closed = pattern::instantiate_partly(terms, resolved, &binding);
        let normal = self.normal_form(at, closed, options)?.normal;
        Ok(restore(&mut self.workspace.terms, normal, &pairs))
    }
}
