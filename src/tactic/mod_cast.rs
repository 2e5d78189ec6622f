//! `exact_mod_cast` and `apply_mod_cast`: finds the instance of a fact that meets the target.

use super::fact::Applied;
use super::unify::Unknowns;
use super::{FORMS_DIFFER, Meeting, Progress, Prover, Stop};
use crate::check::{reduced, unused_name};
use crate::engine::{Engine, Options};
use crate::lean::Text;
use crate::proof::Fact;
use crate::term::{Kind, Term, Terms, sym};
use crate::theory::pattern::{self, Binding};

impl Prover<'_> {
    /// `exact_mod_cast`, or with `leaves_premises`, `apply_mod_cast`.
    pub(super) fn exact_mod_cast(
        &mut self,
        at: usize,
        text: &Text,
        leaves_premises: bool,
    ) -> Progress {
        let rest = self.goals.len() - at - 1;
        if self.needs_proposition(at, &self.source.proof(text)?) {
            self.normalize(at, None)?;
            return self.exact(at, text);
        }
        let (applied, mut all, meeting) = self.nearest_instance(at, text, leaves_premises)?;
        let Some(meeting) = meeting else {
            let given = all.resolve(&mut self.workspace.terms, applied.proposition);
            let (target, options) = (self.goals[at].term, self.options.clone());
            let target = self.normal(at, target, &options)?;
            self.show(at, target, None);
            let given = self.quote(given);
            return Err(Stop::Fails(format!("the goal is no instance of {given}, modulo casts")));
        };
        self.show(at, meeting.target.clone(), Some(meeting.from.clone()));
        if !meeting.is_met {
            return Err(Stop::Fails(FORMS_DIFFER.into()));
        }
        // What the premises' proofs show must not displace this comparison.
        let shown = self.run.shown.clone();
        match &applied.fact {
            Fact::Hyp(name) if applied.arguments.is_empty() => {
                self.close_met(at, name, &meeting)?
            }
            _ => {
                let name = unused_name(&self.workspace.terms, &self.goals[at], "this");
                self.take(at, &applied, &mut all, Some(name.clone()))?;
                self.close_met(at, &name, &meeting)?;
                self.premises(at, &applied, &mut all)?;
            }
        }
        if !leaves_premises {
            self.finished(at, rest)?;
        }
        (at..self.goals.len() - rest).try_for_each(|at| self.normalize(at, None))?;
        self.run.shown = shown;
        Ok(())
    }

    /// The instance of a proof term that meets the target, or else the one that came nearest.
    fn nearest_instance(
        &mut self,
        at: usize,
        text: &Text,
        leaves_premises: bool,
    ) -> Progress<(Applied, Unknowns, Option<Meeting>)> {
        let mut all = Unknowns::default();
        let mut applied = self.fact(at, text, &mut all)?;
        let target = self.goals[at].term;
        let mut nearest = (applied.clone(), all.clone(), None::<Meeting>);
        loop {
            let mut guesses = self.guesses(at, applied.proposition, target, &all)?;
            if self.workspace.terms.has_meta(applied.proposition) {
                let (mut aligned, terms) = (all.clone(), &mut self.workspace.terms);
                aligned.align(terms, applied.proposition, target);
                if aligned.open(terms).len() < all.open(terms).len() {
                    guesses.extend(self.guesses(at, applied.proposition, target, &aligned)?);
                }
            }
            for mut guess in guesses {
                let given = guess.resolve(&mut self.workspace.terms, applied.proposition);
                let given = reduced(&mut self.workspace.terms, given);
                if self.workspace.terms.has_meta(given)
                    || !guess.follow_types(&mut self.checker(at))
                {
                    continue;
                }
                let meeting = self.meet(at, [target, given])?;
                if meeting.is_met {
                    return Ok((applied, guess, Some(meeting)));
                } else if nearest.2.is_none() || leaves_premises && !self.is_product(target) {
                    nearest = (applied.clone(), guess, Some(meeting));
                }
            }
            let is_last =
                matches!(self.workspace.terms.head(applied.proposition), sym::NOT | sym::NE);
            let advances = match leaves_premises {
                true => {
                    (!is_last || target == sym::FALSE) && self.advance(at, &mut applied, &mut all)
                }
                false => self.advance_to_premise(at, &mut applied, &mut all),
            };
            if !advances {
                return Ok(nearest);
            }
            if leaves_premises
                && !self.is_product(target)
                && self.workspace.terms.has_meta(applied.proposition)
            {
                nearest = (applied.clone(), all.clone(), None);
            }
        }
    }

    pub(super) fn is_product(&self, term: Term) -> bool {
        matches!(self.workspace.terms.head(term), sym::FORALL | sym::ARROW)
    }

    /// Values for the unknowns of `pattern` at which it may be `target` modulo casts.
    fn guesses(
        &mut self,
        at: usize,
        pattern: Term,
        target: Term,
        all: &Unknowns,
    ) -> Progress<Vec<Unknowns>> {
        let mut all = all.clone();
        all.follow_types(&mut self.checker(at));
        let pattern = all.resolve(&mut self.workspace.terms, pattern);
        if !self.workspace.terms.has_meta(pattern) {
            return Ok(vec![all]);
        }
        let (mut patterns, mut targets) = (vec![pattern], vec![target]);
        for engine in [self.options.engine, Engine::Push] {
            let options = Options { engine, proof: false, ..self.options.clone() };
            patterns.push(self.normal_pattern(at, pattern, &all, &options)?);
            targets.push(self.normal(at, target, &options)?.normal);
        }
        // Normal forms come first, then the pushed ones, then the target as it is.
        targets.rotate_left(1);
        let (mut guesses, mut seen) = (Vec::new(), Vec::new());
        for (form, target) in
            targets.iter().flat_map(|&it| patterns.iter().map(move |&form| (form, it)))
        {
            let (mut guess, terms) = (all.clone(), &mut self.workspace.terms);
            if guess.unify(terms, form, target) && !seen.contains(&guess.resolve(terms, pattern)) {
                seen.push(guess.resolve(terms, pattern));
                guesses.push(guess);
            }
        }
        Ok(guesses)
    }

    /// The normal form of a term whose unknowns count as variables.
    pub(super) fn normal_pattern(
        &mut self,
        at: usize,
        pattern: Term,
        all: &Unknowns,
        options: &Options,
    ) -> Progress<Term> {
        fn restore(terms: &mut Terms, term: Term, pairs: &[(Term, Term)]) -> Term {
            match pairs.iter().find(|pair| pair.1 == term) {
                Some(pair) => pair.0,
                None => terms.map_items(term, |terms, item, _| restore(terms, item, pairs)),
            }
        }
        let terms = &mut self.workspace.terms;
        let (mut binding, mut pairs) = (Binding::new(), Vec::new());
        for (unknown, _) in all.open(terms) {
            let Kind::Meta(index) = terms.kind(unknown) else { continue };
            let variable = terms.local(&format!("?{index}"));
            binding.resize(index as usize, None);
            binding.push(Some(variable));
            pairs.push((unknown, variable));
        }
        let resolved = all.resolve(terms, pattern);
        let closed = pattern::instantiate_partly(terms, resolved, &binding);
        let normal = self.normal(at, closed, options)?.normal;
        Ok(restore(&mut self.workspace.terms, normal, &pairs))
    }
}
