//! Checks that a step is an instance of its lemma, and that the lemma's premises hold there.
//!
//! For `Nat.cast_sub : b ≤ a → ↑(a - b) = ↑a - ↑b`, the step's `before` and `after` must be the two
//! sides at the same `a` and `b`, the target type must have the lemma's instances, and the step must
//! justify `b ≤ a` by a hypothesis, by evaluation, or by a certificate.
//!
//! The variables get their values in this order: from `before`, from `after`, from the hypotheses
//! that meet conditions, from the types of other values, and from instances.

use super::Checker;
use super::certificate::RewritePlace;
use super::step::Replacement;
use super::variables::Provenances;
use crate::error::{Error, Result, refuse};
use crate::proof::{ARITHMETIC, Condition, EVALUATION, Premise, Step};
use crate::term::Term;
use crate::theory::pattern::{self, Binding};
use crate::theory::{Statement, evaluate};

impl Checker<'_> {
    /// Checks that `lemma` justifies the step `at`.
    pub(super) fn lemma(&mut self, lemma: &Statement, at: &Replacement) -> Result<()> {
        let (from, to) = lemma.sides(at.step.reverse);
        // Both sides may be applied to further arguments. A variable side does not tell how many.
        let extra = pattern::extra_arguments(self.terms, from, at.before)
            .max(pattern::extra_arguments(self.terms, to, at.after));
        let mut provenances = Provenances::new(lemma);
        let mut binding = self.matching(lemma, at, extra, &mut provenances)?;
        if at.step.conditions.len() != lemma.conditions.len() {
            let needed = lemma.conditions.len();
            let given = at.step.conditions.len();
            refuse!("the lemma has {needed} conditions, but the step justifies {given}");
        }
        let conditions = || lemma.conditions.iter().copied().zip(&at.step.conditions);
        for (condition, reason) in conditions() {
            if let Condition::Hypothesis { hyp, proof } = reason {
                binding = self.hypothesis(hyp, proof, condition, &binding, at)?;
                provenances.matched(self.terms, condition, &binding);
            }
        }
        self.bind_types(lemma, &mut binding, at);
        provenances.typed_by_rules(&binding);
        let mut verdict = Ok(());
        for binding in self.instances(lemma, binding, at.bound)? {
            verdict = self.variables(lemma, &binding, &provenances, at).and_then(|()| {
                self.result(to, &binding, extra, at)?;
                conditions().try_for_each(|(it, reason)| self.condition(it, reason, &binding, at))
            });
            if verdict.is_ok() {
                break;
            }
        }
        verdict
    }

    /// The values of the lemma's variables at which its two sides are `before` and `after`, without
    /// their last `extra` arguments.
    fn matching(
        &mut self,
        lemma: &Statement,
        at: &Replacement,
        extra: usize,
        provenances: &mut Provenances,
    ) -> Result<Binding> {
        let (from, to) = lemma.sides(at.step.reverse);
        let [from_name, to_name] =
            if at.step.reverse { ["right", "left"] } else { ["left", "right"] };
        let mut binding = pattern::unbound(lemma.vars.len());
        let before = self.terms.split_arguments(at.before, extra);
        let Some((_, arguments)) = before
            .filter(|(function, _)| pattern::matches(self.terms, from, *function, &mut binding))
        else {
            refuse!("`before` is no instance of the lemma's {from_name} side");
        };
        provenances.matched(self.terms, from, &binding);
        let fits = match pattern::instantiate(self.terms, to, &binding) {
            Some(result) => {
                let result = self.terms.apply(result, &arguments);
                self.terms.same(result, at.after)
            }
            None => self.terms.split_arguments(at.after, extra).is_some_and(|(function, rest)| {
                rest == arguments && pattern::matches(self.terms, to, function, &mut binding)
            }),
        };
        if !fits {
            refuse!("`after` is not the lemma's {to_name} side at the values that `before` gives");
        }
        provenances.brought_in(&binding);
        Ok(binding)
    }

    /// Checks that `after`, as it is written, is as well typed as the side `to` of the lemma.
    fn result(
        &mut self,
        to: Term,
        binding: &Binding,
        extra: usize,
        at: &Replacement,
    ) -> Result<()> {
        let side = pattern::instantiate_partly(self.terms, to, binding);
        let items = self.terms.owned_items(at.before);
        let result = self.terms.apply(side, &items[items.len() - extra..]);
        self.typing().under(at.binders).preserves_type(at.before, result)?;
        self.verify_after(result, at)
    }

    /// Checks a condition that no hypothesis states.
    fn condition(
        &mut self,
        condition: Term,
        reason: &Condition,
        binding: &Binding,
        at: &Replacement,
    ) -> Result<()> {
        let fact = pattern::instantiate_partly(self.terms, condition, binding);
        match reason {
            Condition::Hypothesis { .. } => Ok(()),
            _ if self.terms.has_meta(fact) => {
                refuse!("the condition {} has a variable left", self.quote(fact, at.bound))
            }
            Condition::Method { by } if by == EVALUATION => {
                if !evaluate::is_true(self.terms, fact) {
                    refuse!(
                        "the condition {} does not evaluate to true",
                        self.quote(fact, at.bound)
                    );
                }
                Ok(())
            }
            Condition::Certified { by, hyps, certificate } if by == ARITHMETIC => {
                let hyps = self.premises(hyps, at.nesting)?;
                let place = RewritePlace { root: at.root, path: &at.step.path };
                self.certificate(fact, &hyps, place, certificate).map_err(|error| {
                    error.within(format!("the certificate for {}", self.quote(fact, at.bound)))
                })
            }
            Condition::Method { by } if by == ARITHMETIC => {
                refuse!("the certificate is missing or malformed")
            }
            Condition::Method { by } | Condition::Certified { by, .. } => {
                refuse!("`{by}` is no way to justify a condition")
            }
        }
    }

    /// `binding`, extended so that `condition` is what `proof` makes of the hypothesis `name`.
    fn hypothesis(
        &mut self,
        name: &str,
        proof: &[Step],
        condition: Term,
        binding: &Binding,
        at: &Replacement,
    ) -> Result<Binding> {
        let mut verdict = Err(Error::new(format!("the goal has no hypothesis `{name}`")));
        for hyp in self.goal.hyps.iter().filter(|hyp| hyp.name == name) {
            verdict = verdict.or_else(|_| {
                let replayed = self.replay(hyp.proposition, proof, at.nesting + 1);
                let shown = replayed.map_err(|error| error.within(format!("from `{name}`")))?;
                let mut extended = binding.clone();
                if pattern::matches(self.terms, condition, shown, &mut extended) {
                    return Ok(extended);
                }
                let needed = pattern::instantiate_partly(self.terms, condition, binding);
                let note = if self.terms.loose(needed) > 0 { ", of a bound variable" } else { "" };
                let shown = self.quote(shown, &[]);
                let needed = self.quote(needed, at.bound);
                refuse!(
                    "the hypothesis `{name}` gives {shown}, but the condition is {needed}{note}"
                )
            });
        }
        verdict
    }

    /// The propositions that a certificate starts from. Each is the latest hypothesis of its name,
    /// rewritten by the steps beside that name.
    pub(super) fn premises(&mut self, premises: &[Premise], nesting: usize) -> Result<Vec<Term>> {
        let premise = |Premise { hyp, proof }: &Premise| {
            let replayed = self.replay(self.proposition(Some(hyp))?, proof, nesting + 1);
            replayed.map_err(|error| error.within(format!("from `{hyp}`")))
        };
        premises.iter().map(premise).collect()
    }

    /// The extensions of `binding` that meet the lemma's instances. There is at least one.
    fn instances(
        &mut self,
        lemma: &Statement,
        binding: Binding,
        bound: &[Term],
    ) -> Result<Vec<Binding>> {
        let context = self.solver.context(self.terms, &self.goal.instances);
        let mut solve = |premises: &[Term]| {
            let all = &self.theory.instances;
            self.solver.solutions(self.terms, all, context, premises, binding.clone())
        };
        let solutions = solve(&lemma.instances);
        if !solutions.is_empty() {
            return Ok(solutions.into_vec());
        }
        // For the message, find the first instance that cannot be met together with those before it.
        let count = (1..lemma.instances.len()).find(|&n| solve(&lemma.instances[..n]).is_empty());
        let missing = lemma.instances[count.unwrap_or(lemma.instances.len()) - 1];
        let missing = pattern::instantiate_partly(self.terms, missing, &binding);
        refuse!("there is no instance {}", self.quote(missing, bound))
    }
}
