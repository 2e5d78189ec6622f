//! The trusted core: replays a saved proof against the rules and its goal.
//!
//! It relies on terms, matching, instance search and evaluation, and on no engine.

mod certificate;
mod circles;
mod claim;
mod earlier;
mod notation;
mod script;
mod typing;

pub(crate) use circles::no_circles;
pub(crate) use claim::{Claim, claim, script_claim};
pub(crate) use earlier::{Earlier, Theorem};
pub(crate) use notation::{alike, as_equation, as_product, by_definition, reduced, unfolded};
pub(crate) use script::{Kernel, unused_name};

use crate::error::{Error, Result, refuse};
use crate::exchange::{self, Names};
use crate::proof::{ARITHMETIC, BETA, Condition, EVALUATION, NUMERAL, Premise, Step};
use crate::term::{Term, Terms};
use crate::theory::pattern::{self, Binding};
use crate::theory::{Goal, Solver, Statement, Theory, evaluate};
use certificate::Place;

/// Levels of proofs within the conditions of proofs.
const CONDITION_NESTING: usize = 32;

pub(crate) struct Checker<'a> {
    pub terms: &'a mut Terms,
    pub solver: &'a mut Solver,
    pub theory: &'a Theory,
    pub goal: &'a Goal,
}

impl Checker<'_> {
    /// Checks that `proof` leads from `start` to the term that `end` spells, and returns that term.
    pub fn proof(&mut self, start: Term, proof: &[Step], end: &str) -> Result<Term> {
        let reached = self.replay(start, proof, 0)?;
        let claimed = self.read(end, &[]).map_err(|error| error.within("the result"))?;
        if !self.terms.same(reached, claimed) {
            let reached = self.quote(reached, &[]);
            refuse!(
                "after step {} the proof ends at {reached}, not at the claimed result",
                proof.len()
            );
        }
        Ok(claimed)
    }

    /// Checks that `text` spells `term`.
    pub fn states(&mut self, text: &str, term: Term) -> Result<()> {
        let claimed =
            self.read_likely(text, &[], Some(term)).map_err(|error| error.within("the input"))?;
        if !self.terms.same(claimed, term) {
            let (claimed, term) = (self.quote(claimed, &[]), self.quote(term, &[]));
            refuse!("the proof starts at {claimed}, but the goal now reads otherwise, as {term}");
        }
        Ok(())
    }

    /// The term that `proof` turns `start` into.
    fn replay(&mut self, start: Term, proof: &[Step], nesting: usize) -> Result<Term> {
        if nesting > CONDITION_NESTING {
            refuse!("conditions nest deeper than the limit of {CONDITION_NESTING} levels");
        }
        let mut current = exchange::as_written(self.terms, start, &mut Names::new());
        for (number, step) in (1..).zip(proof) {
            let stepped = self.step(current, step, nesting);
            current =
                stepped.map_err(|error| error.within(format!("step {number} ({})", step.lemma)))?;
        }
        Ok(current)
    }

    fn step(&mut self, current: Term, step: &Step, nesting: usize) -> Result<Term> {
        if !(1..=4).contains(&step.pass) {
            refuse!("there is no pass {}", step.pass);
        }
        let found = self.follow(current, &step.path)?;
        // Names resolve as the binders along the path bind them, so nothing is captured unseen.
        let binders = self.terms.binders_along(current, &step.path);
        let bound: Vec<Term> = binders.iter().map(|binder| binder.name).collect();
        let before = self.read_likely(&step.before, &bound, Some(found))?;
        let after = self.expected(step, before);
        let after = self.read_likely(&step.after, &bound, after)?;
        if !self.terms.same(found, before) {
            refuse!("the path leads to {}, which is not `before`", self.quote(found, &bound));
        }
        match (step.lemma.as_str(), &self.theory.named(&step.lemma)[..]) {
            (NUMERAL | BETA, []) if !step.conditions.is_empty() => {
                refuse!("it takes no conditions")
            }
            (NUMERAL, []) => self.numeral(before, after)?,
            (BETA, []) if step.reverse => self.beta(after, before)?,
            (BETA, []) => self.beta(before, after)?,
            (_, lemmas) => {
                let mut verdict = Err(Error::new("the rules have no lemma of this name"));
                for &lemma in lemmas {
                    let lemma = self.theory.lemma(lemma);
                    verdict = verdict.or_else(|_| {
                        self.lemma(lemma, step, [current, before, after], &bound, nesting)
                    });
                }
                verdict?;
            }
        }
        let next = self.terms.replace(current, &step.path, after);
        if !self.terms.is_within_limits(next) {
            refuse!("the terms outgrow the limits on nesting and size");
        }
        Ok(next)
    }

    /// The subterm at `path`, which must not lie in a fixed argument.
    fn follow(&self, mut term: Term, path: &[u32]) -> Result<Term> {
        for (level, &index) in path.iter().enumerate() {
            let Some(&item) = self.terms.items(term).get(index as usize) else {
                refuse!("the path leaves the term at its entry {}", level + 1);
            };
            let head = self.terms.head(term);
            if self.terms.is_fixed(head, index as usize) {
                refuse!(
                    "the path enters item {index} of `{}`, which is fixed",
                    self.terms.text(head)
                );
            }
            term = item;
        }
        Ok(term)
    }

    fn numeral(&self, before: Term, after: Term) -> Result<()> {
        match (self.terms.spelled_value(before), self.terms.spelled_value(after)) {
            (Some(before), Some(after)) if before == after => Ok(()),
            _ => refuse!("`before` and `after` are not two spellings of one numeral"),
        }
    }

    fn beta(&mut self, redex: Term, reduct: Term) -> Result<()> {
        match self.terms.reduce(redex) {
            Some(reduced) if self.terms.same(reduced, reduct) => Ok(()),
            _ => refuse!("this is not the reduction of an applied `λ`"),
        }
    }

    fn lemma(
        &mut self,
        lemma: &Statement,
        step: &Step,
        [root, before, after]: [Term; 3],
        bound: &[Term],
        nesting: usize,
    ) -> Result<()> {
        let mut binding = self.instance(lemma, step.reverse, before, after)?;
        if step.conditions.len() != lemma.conditions.len() {
            let (wanted, given) = (lemma.conditions.len(), step.conditions.len());
            refuse!("the lemma has {wanted} conditions, but the step justifies {given}");
        }
        let (mut evaluated, mut certified) = (Vec::new(), Vec::new());
        for (&condition, reason) in lemma.conditions.iter().zip(&step.conditions) {
            match reason {
                Condition::Hypothesis { hyp, proof } => {
                    binding = self.hypothesis(hyp, proof, condition, &binding, bound, nesting)?;
                }
                Condition::Method { by } if by == EVALUATION => evaluated.push(condition),
                Condition::Certified { by, hyps, certificate } if by == ARITHMETIC => {
                    let hyps = hyps.iter().map(|premise| self.premise(premise, nesting));
                    certified.push((condition, hyps.collect::<Result<Vec<_>>>()?, certificate));
                }
                Condition::Method { by } if by == ARITHMETIC => {
                    refuse!("the certificate is missing or malformed")
                }
                Condition::Method { by } | Condition::Certified { by, .. } => {
                    refuse!("`{by}` is no way to justify a condition")
                }
            }
        }
        let mut verdict = Ok(());
        for binding in self.instances(lemma, binding, bound)? {
            verdict = evaluated.iter().try_for_each(|&fact| self.evaluation(fact, &binding, bound));
            for (condition, hyps, deductions) in &certified {
                let fact = pattern::instantiate_partly(self.terms, *condition, &binding);
                verdict = verdict.and_then(|()| {
                    if self.terms.has_meta(fact) {
                        refuse!("the condition {} has a variable left", self.quote(fact, bound));
                    }
                    let place = Place { root, path: &step.path };
                    self.certificate(fact, hyps, place, deductions).map_err(|error| {
                        error.within(format!("the certificate for {}", self.quote(fact, bound)))
                    })
                });
            }
            if verdict.is_ok() {
                break;
            }
        }
        verdict
    }

    /// The values of the lemma's variables at which its two sides are `before` and `after`.
    fn instance(
        &mut self,
        lemma: &Statement,
        reverse: bool,
        before: Term,
        after: Term,
    ) -> Result<Binding> {
        let (from, to) = lemma.sides(reverse);
        // Both sides may be applied to further arguments. A variable side does not tell how many.
        let extra = pattern::extra_arguments(self.terms, from, before)
            .max(pattern::extra_arguments(self.terms, to, after));
        let mut binding = pattern::unbound(lemma.vars.len());
        let (from_name, to_name) = if reverse { ("right", "left") } else { ("left", "right") };
        let before = self.terms.split_arguments(before, extra);
        let Some((_, arguments)) = before
            .filter(|(function, _)| pattern::matches(self.terms, from, *function, &mut binding))
        else {
            refuse!("`before` is no instance of the lemma's {from_name} side");
        };
        let fits = match pattern::instantiate(self.terms, to, &binding) {
            Some(result) => {
                let result = self.terms.apply(result, &arguments);
                self.terms.same(result, after)
            }
            None => self.terms.split_arguments(after, extra).is_some_and(|(function, rest)| {
                rest == arguments && pattern::matches(self.terms, to, function, &mut binding)
            }),
        };
        if !fits {
            refuse!("`after` is not the lemma's {to_name} side at the values that `before` gives");
        }
        Ok(binding)
    }

    /// `binding`, extended so that `condition` is what `proof` makes of the hypothesis.
    fn hypothesis(
        &mut self,
        name: &str,
        proof: &[Step],
        condition: Term,
        binding: &Binding,
        bound: &[Term],
        nesting: usize,
    ) -> Result<Binding> {
        let mut verdict = Err(Error::new(format!("the goal has no hypothesis `{name}`")));
        for hyp in self.goal.hyps.iter().filter(|hyp| hyp.name == name) {
            verdict = verdict.or_else(|_| {
                let replayed = self.replay(hyp.proposition, proof, nesting + 1);
                let shown = replayed.map_err(|error| error.within(format!("from `{name}`")))?;
                let mut extended = binding.clone();
                if pattern::matches(self.terms, condition, shown, &mut extended) {
                    return Ok(extended);
                }
                let wanted = pattern::instantiate_partly(self.terms, condition, binding);
                let note = if self.terms.loose(wanted) > 0 { ", of a bound variable" } else { "" };
                let (shown, wanted) = (self.quote(shown, &[]), self.quote(wanted, bound));
                refuse!(
                    "the hypothesis `{name}` gives {shown}, but the condition is {wanted}{note}"
                )
            });
        }
        verdict
    }

    /// What a certificate takes from a hypothesis: the latest of its name, after the given steps.
    fn premise(&mut self, Premise { hyp, proof }: &Premise, nesting: usize) -> Result<Term> {
        let replayed = self.replay(self.proposition(Some(hyp))?, proof, nesting + 1);
        replayed.map_err(|error| error.within(format!("from `{hyp}`")))
    }

    /// The extensions of `binding` that meet the lemma's instances. There is at least one.
    fn instances(
        &mut self,
        lemma: &Statement,
        binding: Binding,
        bound: &[Term],
    ) -> Result<Vec<Binding>> {
        let context = self.solver.context(self.terms, &self.goal.instances);
        let mut solve = |terms: &mut Terms, premises: &[Term]| {
            self.solver.solutions(terms, &self.theory.instances, context, premises, binding.clone())
        };
        let solutions = solve(self.terms, &lemma.instances);
        if !solutions.is_empty() {
            return Ok(solutions.into_vec());
        }
        let count = (1..lemma.instances.len())
            .find(|&n| solve(self.terms, &lemma.instances[..n]).is_empty());
        let missing = lemma.instances[count.unwrap_or(lemma.instances.len()) - 1];
        let missing = pattern::instantiate_partly(self.terms, missing, &binding);
        refuse!("there is no instance {}", self.quote(missing, bound))
    }

    fn evaluation(&mut self, condition: Term, binding: &Binding, bound: &[Term]) -> Result<()> {
        let fact = pattern::instantiate_partly(self.terms, condition, binding);
        if !evaluate::is_true(self.terms, fact) {
            refuse!("the condition {} does not evaluate to true", self.quote(fact, bound));
        }
        Ok(())
    }

    fn read(&mut self, text: &str, bound: &[Term]) -> Result<Term> {
        exchange::read_term(self.terms, text, &self.goal.vars, bound)
    }

    /// The term that `text` spells. Printing a `likely` one costs a tenth of parsing the text.
    fn read_likely(&mut self, text: &str, bound: &[Term], likely: Option<Term>) -> Result<Term> {
        if let Some(likely) = likely.filter(|&it| self.terms.bytes(it) <= 2 * text.len()) {
            let mut names = self.names(bound);
            let (likely, mut spelled) =
                (exchange::as_written(self.terms, likely, &mut names), String::new());
            exchange::write(self.terms, likely, &mut names, &mut spelled);
            if spelled == text {
                return Ok(likely);
            }
        }
        self.read(text, bound)
    }

    /// A guess at a step's `after`. It only speeds up reading: the step is checked regardless.
    fn expected(&mut self, step: &Step, before: Term) -> Option<Term> {
        let lemma = self.theory.lemma(*self.theory.named(&step.lemma).first()?);
        let ((from, to), mut binding) =
            (lemma.sides(step.reverse), pattern::unbound(lemma.vars.len()));
        pattern::matches(self.terms, from, before, &mut binding).then_some(())?;
        pattern::instantiate(self.terms, to, &binding)
    }

    fn names(&self, bound: &[Term]) -> Names {
        bound.iter().map(|&name| self.terms.text(name).to_owned()).collect()
    }

    /// A term for a message, cut short if it is long.
    fn quote(&self, term: Term, bound: &[Term]) -> String {
        const SHOWN: usize = 200;
        let mut text = String::new();
        exchange::write(self.terms, term, &mut self.names(bound), &mut text);
        let more = if text.chars().count() > SHOWN { " …" } else { "" };
        format!("`{text:.SHOWN$}{more}`")
    }
}
