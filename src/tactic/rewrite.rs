//! `norm_cast` and `rw_mod_cast`, and rewriting by a proof term.

use super::fact::Applied;
use super::unify::Unknowns;
use super::{Progress, Prover};
use crate::check::{as_equation, unused_name};
use crate::engine::{Engine, Options, Outcome};
use crate::lean::{Equation, Location};
use crate::proof::{Fact, Inference};
use crate::term::{Kind, Path, Term, Terms};

/// A proof term with all its parameters passed, and which side of it is looked for.
pub(super) struct Rule {
    pub applied: Applied,
    pub unknowns: Unknowns,
    pub reverse: bool,
}

/// The subterms that can be rewritten and use no bound variable, outermost and leftmost first.
fn places(terms: &Terms, term: Term, path: &mut Path, visit: &mut impl FnMut(Term, &Path)) {
    if terms.loose(term) == 0 {
        visit(term, path);
    }
    for (index, operand) in terms.operands(term) {
        path.push(index as u32);
        places(terms, operand, path, visit);
        path.pop();
    }
}

impl Prover<'_> {
    /// The hypotheses of a location, and `None` for its target, which comes first.
    pub(super) fn places_of(
        &self,
        at: usize,
        location: &Location,
    ) -> Progress<Vec<Option<String>>> {
        let mut places = Vec::from_iter(location.target.then_some(None));
        let all = self.goals[at].hyps.iter().filter(|_| location.all_hyps);
        places.extend(all.map(|hyp| Some(hyp.name.clone())));
        for name in &location.hyps {
            let Some(Applied { fact: Fact::Hyp(name), .. }) = self.hypothesis(at, name) else {
                let cause = format!("there is no hypothesis `{name}`");
                return Err(self.source.refusal(&self.tactic, cause).into());
            };
            places.push(Some(name));
        }
        Ok(places)
    }

    /// Normalizes the hypothesis `hyp`, or else the target.
    pub(super) fn normalize(&mut self, at: usize, hyp: Option<&str>) -> Progress {
        self.rewrite_with(at, hyp, &self.options.clone())
    }

    pub(super) fn rewrite_with(
        &mut self,
        at: usize,
        hyp: Option<&str>,
        options: &Options,
    ) -> Progress {
        let term = self.checker(at).proposition(hyp)?;
        // A hypothesis that justified its own rewriting would come out weaker than Lean's.
        let outcome = self.normal_among(at, term, options, |name| Some(name) != hyp)?;
        self.rewrite_shown(at, hyp, &outcome)
    }

    /// As [`Self::rewrite`]. A target that changes becomes the one that the result shows.
    pub(super) fn rewrite_shown(
        &mut self,
        at: usize,
        hyp: Option<&str>,
        outcome: &Outcome,
    ) -> Progress {
        if hyp.is_none() && (self.run.shown.is_none() || !outcome.proof.is_empty()) {
            self.show(at, outcome.clone(), None);
        }
        self.rewrite(at, hyp, outcome)
    }

    pub(super) fn norm_cast(&mut self, at: usize, location: &Location) -> Progress {
        let places = self.places_of(at, location)?;
        places.iter().try_for_each(|place| self.normalize(at, place.as_deref()))
    }

    pub(super) fn rule(&mut self, at: usize, equation: &Equation) -> Progress<Rule> {
        let mut unknowns = Unknowns::default();
        let mut applied = self.fact(at, &equation.proof, &mut unknowns)?;
        loop {
            let terms = &mut self.workspace.terms;
            applied.proposition = unknowns.resolve(terms, applied.proposition);
            if !self.is_product(applied.proposition)
                || !self.advance(at, &mut applied, &mut unknowns)
            {
                return Ok(Rule { applied, unknowns, reverse: equation.reverse });
            }
        }
    }

    /// The first values at which one side of `equation` is a subterm of `term`, and `accepts`.
    pub(super) fn instance(
        &mut self,
        at: usize,
        (rule, equation): (&Rule, Term),
        term: Term,
        mut accepts: impl FnMut(&mut Self, &mut Unknowns) -> bool,
    ) -> Option<Unknowns> {
        let terms = &self.workspace.terms;
        let side = as_equation(terms, equation)?[usize::from(rule.reverse)];
        let (head, mut candidates) = (terms.head(side), Vec::new());
        places(terms, term, &mut Path::new(), &mut |part, _| {
            let is_open = matches!(terms.kind(head), Kind::Meta(_));
            candidates.extend((is_open || terms.head(part) == head).then_some(part));
        });
        candidates.into_iter().find_map(|part| {
            let mut guess = rule.unknowns.clone();
            let fits = guess.matches(&mut self.workspace.terms, side, part)
                && guess.follow_types(&mut self.checker(at))
                && accepts(self, &mut guess);
            fits.then_some(guess)
        })
    }

    /// Makes a hypothesis of a rule's instance. Its missing premises become the goals after `at`.
    pub(super) fn state(
        &mut self,
        at: usize,
        applied: &Applied,
        all: &mut Unknowns,
    ) -> Progress<String> {
        if let (Fact::Hyp(name), []) = (&applied.fact, &applied.arguments[..]) {
            return Ok(name.clone());
        }
        let name = unused_name(&self.workspace.terms, &self.goals[at], "this");
        self.take(at, applied, all, Some(name.clone()))?;
        let shown = self.run.shown.clone();
        self.premises(at + 1, applied, all)?;
        self.run.shown = shown;
        Ok(name)
    }

    /// Replaces each occurrence of one side of the hypothesis `equation`. False if there is none.
    pub(super) fn substitute(
        &mut self,
        at: usize,
        hyp: Option<&str>,
        equation: String,
        reverse: bool,
    ) -> Progress<bool> {
        let checker = self.checker(at);
        let (term, stated) = (checker.proposition(hyp)?, checker.proposition(Some(&equation))?);
        let terms = &mut self.workspace.terms;
        let Some(sides) = as_equation(terms, stated) else { return Ok(false) };
        let (side, mut found) = (sides[usize::from(reverse)], Vec::new());
        places(terms, term, &mut Path::new(), &mut |part, path| {
            let may_be =
                part == side || terms.has_binder(part) && terms.head(part) == terms.head(side);
            found.extend(may_be.then(|| (part, path.to_vec())));
        });
        found.retain(|&(part, _)| terms.same(part, side));
        if found.is_empty() {
            return Ok(false);
        }
        let (at_hyp, paths) = (hyp.map(str::to_owned), found.into_iter().map(|it| it.1).collect());
        self.step(at, Inference::Substitute { at: at_hyp, equation, reverse, paths })?;
        Ok(true)
    }

    /// Runs `rw_mod_cast` but for its last attempt to close. False if the goal is closed already.
    pub(super) fn rw_mod_cast(
        &mut self,
        at: usize,
        equations: &[Equation],
        location: &Location,
    ) -> Progress<bool> {
        for equation in equations {
            self.norm_cast(at, &Location::EVERYWHERE)?;
            if self.tries(at, Inference::Reflexivity)? {
                return Ok(false);
            }
            let mut missed = Vec::new();
            let places = self.places_of(at, location)?;
            for place in &places {
                missed.extend(self.rewrite_once(at, place.as_deref(), equation)?);
            }
            if missed.len() > if location.all_hyps { places.len() - 1 } else { 0 } {
                return self.or_fail(at, false, &missed[0]).map(|()| false);
            }
            if self.tries(at, Inference::Reflexivity)? {
                return Ok(false);
            }
        }
        self.norm_cast(at, &Location::EVERYWHERE).map(|()| true)
    }

    /// Rewrites as Lean's `rw` does, or says why it cannot.
    fn rewrite_once(
        &mut self,
        at: usize,
        hyp: Option<&str>,
        equation: &Equation,
    ) -> Progress<Option<String>> {
        let rule = self.rule(at, equation)?;
        let (stated, term) = (rule.applied.proposition, self.checker(at).proposition(hyp)?);
        let Some(sides) = as_equation(&self.workspace.terms, stated) else {
            return Ok(Some(format!("{} is no `=` and no `↔`", self.quote(stated))));
        };
        // A lemma may fit only once it has lost its casts too, or with those of both pushed inward.
        let pushing = Options { engine: Engine::Push, ..self.options.clone() };
        let is_itself = matches!(&rule.applied.fact, Fact::Hyp(name) if Some(name.as_str()) == hyp);
        for options in [None, Some(&self.options.clone()), Some(&pushing)] {
            let rewrite = |this: &mut Self| this.rewrite_as(at, hyp, &rule, options);
            // The first try changes nothing unless it finds a place, and its failures are the
            // user's to see.
            if !is_itself && if options.is_none() { rewrite(self)? } else { self.attempt(rewrite)? }
            {
                return Ok(None);
            }
        }
        let (side, term) = (self.quote(sides[usize::from(rule.reverse)]), self.quote(term));
        Ok(Some(format!("{side} does not occur in {term}")))
    }

    /// Rewrites by a rule, after the engine of `options` has run on both it and the place.
    fn rewrite_as(
        &mut self,
        at: usize,
        hyp: Option<&str>,
        rule: &Rule,
        options: Option<&Options>,
    ) -> Progress<bool> {
        let mut form = rule.applied.proposition;
        if let Some(options) = options {
            form = self.normal_pattern(at, form, &rule.unknowns, options)?;
            self.rewrite_with(at, hyp, options)?;
        }
        let term = self.checker(at).proposition(hyp)?;
        let Some(mut guess) = self.instance(at, (rule, form), term, |_, _| true) else {
            return Ok(false);
        };
        let name = self.state(at, &rule.applied, &mut guess)?;
        if let Some(options) = options {
            self.rewrite_with(at, Some(&name), options)?;
        }
        self.substitute(at, hyp, name, rule.reverse)
    }
}
