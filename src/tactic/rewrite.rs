//! `norm_cast` and `rw_mod_cast`, and rewriting by a proof term as Lean's `rw` does.
//!
//! To rewrite by `add_comm`, the prover finds the first subterm that matches `?a + ?b`, adds that
//! instance of the theorem as a hypothesis, and has the kernel substitute by it.

use super::fact::Applied;
use super::unify::Unknowns;
use super::{Prover, TacticResult};
use crate::check::{as_equation, unused_name};
use crate::engine::{Engine, Options, Outcome};
use crate::lean::{Equation, Location};
use crate::proof::{Fact, Inference};
use crate::term::{Kind, Path, Term, Terms};

/// An argument of `rw_mod_cast` or `push_cast`: a proof term with all its parameters passed.
pub(super) struct RewriteArgument {
    pub applied: Applied,
    pub unknowns: Unknowns,
    /// Whether it has a `←`, so that its right side is the one to look for.
    pub reverse: bool,
}

/// Visits the subterms that can be rewritten and use no bound variable, outermost and leftmost
/// first.
fn each_closed_subterm(
    terms: &Terms,
    term: Term,
    path: &mut Path,
    visit: &mut impl FnMut(Term, &Path),
) {
    if terms.loose(term) == 0 {
        visit(term, path);
    }
    for (index, operand) in terms.operands(term) {
        path.push(index as u32);
        each_closed_subterm(terms, operand, path, visit);
        path.pop();
    }
}

impl Prover<'_> {
    /// What a location such as `at h ⊢` names: `None` for the target, and then each hypothesis.
    pub(super) fn locations_of(
        &self,
        at: usize,
        location: &Location,
    ) -> TacticResult<Vec<Option<String>>> {
        let mut locations = Vec::from_iter(location.target.then_some(None));
        let hyps = self.goals[at].hyps.iter().filter(|_| location.all_hyps);
        locations.extend(hyps.map(|hyp| Some(hyp.name.clone())));
        for name in &location.hyps {
            let Some(Applied { fact: Fact::Hyp(name), .. }) = self.hypothesis(at, name) else {
                let cause = format!("there is no hypothesis `{name}`");
                return Err(self.source.refusal(&self.tactic, cause).into());
            };
            locations.push(Some(name));
        }
        Ok(locations)
    }

    /// Normalizes the hypothesis `hyp`, or else the target.
    pub(super) fn normalize(&mut self, at: usize, hyp: Option<&str>) -> TacticResult {
        self.rewrite_with(at, hyp, &self.options.clone())
    }

    /// Runs the engine of `options` on the hypothesis `hyp`, or else on the target.
    pub(super) fn rewrite_with(
        &mut self,
        at: usize,
        hyp: Option<&str>,
        options: &Options,
    ) -> TacticResult {
        let term = self.checker(at).proposition(hyp)?;
        // A hypothesis that justified its own rewriting would come out weaker than Lean's.
        let outcome = self.normal_form_with(at, term, options, |name| Some(name) != hyp)?;
        self.rewrite_shown(at, hyp, &outcome)
    }

    /// As [`Self::rewrite`]. A target that changes becomes the one that the result shows.
    pub(super) fn rewrite_shown(
        &mut self,
        at: usize,
        hyp: Option<&str>,
        outcome: &Outcome,
    ) -> TacticResult {
        if hyp.is_none() && (self.run.shown.is_none() || !outcome.proof.is_empty()) {
            self.show_goal(at, outcome.clone(), None);
        }
        self.rewrite(at, hyp, outcome)
    }

    /// Normalizes everything in `location`, and does not try to close the goal.
    pub(super) fn norm_cast(&mut self, at: usize, location: &Location) -> TacticResult {
        let locations = self.locations_of(at, location)?;
        locations.iter().try_for_each(|hyp| self.normalize(at, hyp.as_deref()))
    }

    /// Reads an argument of `rw_mod_cast` or `push_cast`, with unknowns for what is not written.
    pub(super) fn rewrite_argument(
        &mut self,
        at: usize,
        equation: &Equation,
    ) -> TacticResult<RewriteArgument> {
        let mut unknowns = Unknowns::default();
        let mut applied = self.fact(at, &equation.proof, &mut unknowns)?;
        loop {
            let terms = &mut self.workspace.terms;
            applied.proposition = unknowns.resolve(terms, applied.proposition);
            if !self.is_forall_or_arrow(applied.proposition)
                || !self.pass_next(at, &mut applied, &mut unknowns)
            {
                return Ok(RewriteArgument { applied, unknowns, reverse: equation.reverse });
            }
        }
    }

    /// Finds the first subterm of `term` that matches the side of `equation` which `rule` looks
    /// for, at values that `accepts` takes. Returns those values. `equation` is some form of what
    /// `rule` states.
    pub(super) fn first_match(
        &mut self,
        at: usize,
        rule: &RewriteArgument,
        equation: Term,
        term: Term,
        mut accepts: impl FnMut(&mut Self, &mut Unknowns) -> bool,
    ) -> Option<Unknowns> {
        let terms = &self.workspace.terms;
        let side = as_equation(terms, equation)?[usize::from(rule.reverse)];
        let head = terms.head(side);
        let matches_any_head = matches!(terms.kind(head), Kind::Meta(_));
        let mut candidates = Vec::new();
        each_closed_subterm(terms, term, &mut Path::new(), &mut |part, _| {
            if matches_any_head || terms.head(part) == head {
                candidates.push(part);
            }
        });
        candidates.into_iter().find_map(|part| {
            let mut guess = rule.unknowns.clone();
            let fits = guess.matches(&mut self.workspace.terms, side, part)
                && guess.follow_types(&mut self.checker(at))
                && accepts(self, &mut guess);
            fits.then_some(guess)
        })
    }

    /// Adds an instance of a fact as a hypothesis, and returns its name. Premises without a proof
    /// become the goals after `at`.
    pub(super) fn add_as_hypothesis(
        &mut self,
        at: usize,
        applied: &Applied,
        unknowns: &mut Unknowns,
    ) -> TacticResult<String> {
        if let (Fact::Hyp(name), []) = (&applied.fact, &applied.arguments[..]) {
            return Ok(name.clone());
        }
        let name = unused_name(&self.workspace.terms, &self.goals[at], "this");
        self.apply_fact(at, applied, unknowns, Some(name.clone()))?;
        let shown = self.run.shown.clone();
        self.prove_premises(at + 1, applied, unknowns)?;
        self.run.shown = shown;
        Ok(name)
    }

    /// Replaces each occurrence of one side of the hypothesis `equation`. Returns false if there is
    /// none.
    pub(super) fn substitute(
        &mut self,
        at: usize,
        hyp: Option<&str>,
        equation: String,
        reverse: bool,
    ) -> TacticResult<bool> {
        let checker = self.checker(at);
        let term = checker.proposition(hyp)?;
        let stated = checker.proposition(Some(&equation))?;
        let terms = &mut self.workspace.terms;
        let Some(sides) = as_equation(terms, stated) else { return Ok(false) };
        let side = sides[usize::from(reverse)];
        let mut found = Vec::new();
        each_closed_subterm(terms, term, &mut Path::new(), &mut |part, path| {
            let may_be_variant = terms.has_binder(part) && terms.head(part) == terms.head(side);
            if part == side || may_be_variant {
                found.push((part, path.to_vec()));
            }
        });
        found.retain(|&(part, _)| terms.same(part, side));
        if found.is_empty() {
            return Ok(false);
        }
        let paths = found.into_iter().map(|(_, path)| path).collect();
        self.step(
            at,
            Inference::Substitute { at: hyp.map(str::to_owned), equation, reverse, paths },
        )?;
        Ok(true)
    }

    /// Runs `rw_mod_cast`, except for its last attempt to close the goal. Returns whether the goal
    /// is still open.
    pub(super) fn rw_mod_cast(
        &mut self,
        at: usize,
        equations: &[Equation],
        location: &Location,
    ) -> TacticResult<bool> {
        for equation in equations {
            self.norm_cast(at, &Location::EVERYWHERE)?;
            if self.try_step(at, Inference::Reflexivity)? {
                return Ok(false);
            }
            let mut missed = Vec::new();
            let locations = self.locations_of(at, location)?;
            for hyp in &locations {
                missed.extend(self.rewrite_once(at, hyp.as_deref(), equation)?);
            }
            // `at *` has to succeed somewhere, and any other location everywhere.
            let allowed_misses = if location.all_hyps { locations.len() - 1 } else { 0 };
            if missed.len() > allowed_misses {
                return self.or_fail(at, false, &missed[0]).map(|()| false);
            }
            if self.try_step(at, Inference::Reflexivity)? {
                return Ok(false);
            }
        }
        self.norm_cast(at, &Location::EVERYWHERE).map(|()| true)
    }

    /// Rewrites as Lean's `rw` does. If it cannot, it returns the reason.
    fn rewrite_once(
        &mut self,
        at: usize,
        hyp: Option<&str>,
        equation: &Equation,
    ) -> TacticResult<Option<String>> {
        let rule = self.rewrite_argument(at, equation)?;
        let stated = rule.applied.proposition;
        let term = self.checker(at).proposition(hyp)?;
        let Some(sides) = as_equation(&self.workspace.terms, stated) else {
            return Ok(Some(format!("{} is no `=` and no `↔`", self.quote(stated))));
        };
        // A lemma may fit only after it is normalized too, or after the casts of both are pushed
        // inward.
        let normalizing = self.options.clone();
        let pushing = Options { engine: Engine::Push, ..self.options.clone() };
        let is_itself = matches!(&rule.applied.fact, Fact::Hyp(name) if Some(name.as_str()) == hyp);
        // The first try is not undone: it changes nothing unless it finds a match, and the user
        // should see why it fails after that.
        let is_rewritten = !is_itself
            && (self.rewrite_as(at, hyp, &rule, None)?
                || self.attempt(|this| this.rewrite_as(at, hyp, &rule, Some(&normalizing)))?
                || self.attempt(|this| this.rewrite_as(at, hyp, &rule, Some(&pushing)))?);
        if is_rewritten {
            return Ok(None);
        }
        let side = self.quote(sides[usize::from(rule.reverse)]);
        let term = self.quote(term);
        Ok(Some(format!("{side} does not occur in {term}")))
    }

    /// Rewrites by `rule`. If `options` are given, their engine first runs on both the rule and the
    /// term to be rewritten.
    fn rewrite_as(
        &mut self,
        at: usize,
        hyp: Option<&str>,
        rule: &RewriteArgument,
        options: Option<&Options>,
    ) -> TacticResult<bool> {
        let mut form = rule.applied.proposition;
        if let Some(options) = options {
            form = self.normal_pattern(at, form, &rule.unknowns, options)?;
            self.rewrite_with(at, hyp, options)?;
        }
        let term = self.checker(at).proposition(hyp)?;
        let Some(mut guess) = self.first_match(at, rule, form, term, |_, _| true) else {
            return Ok(false);
        };
        let name = self.add_as_hypothesis(at, &rule.applied, &mut guess)?;
        if let Some(options) = options {
            self.rewrite_with(at, Some(&name), options)?;
        }
        self.substitute(at, hyp, name, rule.reverse)
    }
}
