//! Takes the steps of a saved proof again, on today's term.
//!
//! If `f x` has become `⇑f x`, a step inside `x` has another path today, and its `before` and `after`
//! may have other spellings. So the step is tried at its saved path and then at the paths near it,
//! until a subterm agrees with its `before`. The step's lemma then gives the new `after`.

use super::align::Alignment;
use crate::check::Checker;
use crate::exchange::{self, Names};
use crate::proof::{BETA, Condition, Deduction, Premise, Step};
use crate::term::{Term, Terms};
use crate::theory::{Statement, pattern};

/// Migrates the proofs about one goal. Each method gives `None` where it has to give up.
pub(super) struct Migration<'m, 'a> {
    pub checker: Checker<'a>,
    pub alignment: &'m mut Alignment,
}

impl Migration<'_, '_> {
    pub fn read(&mut self, text: &str, bound: &[Term]) -> Option<Term> {
        self.checker.read(text, bound).ok()
    }

    /// Whether the steps lead from `start` to `end` in their own spelling.
    pub fn connects(&mut self, start: Term, proof: &[Step], end: &str) -> Option<bool> {
        let mut current = start;
        for step in proof {
            let found = self.checker.terms.at(current, &step.path)?;
            let bound = bound_names(self.checker.terms, current, &step.path);
            let before = self.read(&step.before, &bound)?;
            let after = self.read(&step.after, &bound)?;
            self.checker.terms.same(found, before).then_some(())?;
            current = self.checker.terms.replace(current, &step.path, after);
            self.checker.terms.is_within_limits(current).then_some(())?;
        }
        let end = self.read(end, &[])?;
        Some(self.checker.terms.same(current, end))
    }

    /// Migrates a proof from `start` together with its result `end`, or else neither.
    pub fn proof_to(&mut self, start: Term, proof: &mut Vec<Step>, end: &mut String) -> Option<()> {
        let mut migrated = proof.clone();
        let reached = self.proof(start, &mut migrated)?;
        let saved = self.read(end, &[])?;
        if !self.checker.terms.same(saved, reached) {
            self.alignment.agrees(&mut self.checker, saved, reached).then_some(())?;
            *end = exchange::show(self.checker.terms, reached);
        }
        *proof = migrated;
        Some(())
    }

    /// Migrates the steps that rewrite each hypothesis for a certificate.
    pub fn premises(&mut self, premises: &mut [Premise]) -> Option<()> {
        premises.iter_mut().try_for_each(|it| self.hypothesis(&it.hyp, &mut it.proof))
    }

    fn hypothesis(&mut self, name: &str, proof: &mut [Step]) -> Option<()> {
        self.proof(self.checker.proposition(Some(name)).ok()?, proof).map(drop)
    }

    /// Migrates the steps, and gives the term that they turn `start` into.
    fn proof(&mut self, start: Term, proof: &mut [Step]) -> Option<Term> {
        let mut current = exchange::as_written(self.checker.terms, start, &mut Names::new());
        for step in proof {
            let saved_path = step.path.clone();
            current = self.step_at(current, &saved_path, step).or_else(|| {
                let paths = paths_near(self.checker.terms, current, &saved_path);
                paths.iter().find_map(|path| self.step_at(current, path, step))
            })?;
            self.checker.terms.is_within_limits(current).then_some(())?;
            for condition in &mut step.conditions {
                match condition {
                    Condition::Hypothesis { hyp, proof } => self.hypothesis(hyp, proof)?,
                    Condition::Certified { hyps, certificate, .. } => {
                        self.premises(hyps)?;
                        move_levels(certificate, &saved_path, &step.path);
                    }
                    Condition::Method { .. } => {}
                }
            }
        }
        Some(current)
    }

    /// Moves `step` to `path`, if it can be taken there, and gives what it makes of `root`.
    fn step_at(&mut self, root: Term, path: &[u32], step: &mut Step) -> Option<Term> {
        let before = self.checker.terms.at(root, path)?;
        let bound = bound_names(self.checker.terms, root, path);
        let saved_before = self.read(&step.before, &bound)?;
        self.alignment.agrees(&mut self.checker, saved_before, before).then_some(())?;
        let saved_after = self.read(&step.after, &bound)?;
        let theory = self.checker.theory;
        let result = match &theory.named(&step.lemma)[..] {
            [] if step.lemma == BETA && !step.reverse => self.checker.terms.reduce(before)?,
            [] => self.alignment.respelled(&mut self.checker, saved_after),
            lemmas => lemmas.iter().find_map(|&lemma| {
                self.rewritten(theory.lemma(lemma), step.reverse, before, saved_after)
            })?,
        };
        self.alignment.agrees(&mut self.checker, saved_after, result).then_some(())?;
        let terms = &mut *self.checker.terms;
        // Later paths and names follow the saved spelling, where it is still right.
        let result = if terms.same(saved_after, result) { saved_after } else { result };
        let mut names: Names = bound.iter().map(|&name| terms.text(name).to_owned()).collect();
        let after = exchange::as_written(terms, result, &mut names);
        for (text, term) in [(&mut step.before, before), (&mut step.after, after)] {
            text.clear();
            exchange::write(terms, term, &mut names, text);
        }
        step.path = path.to_vec();
        Some(terms.replace(root, path, after))
    }

    /// What `lemma` makes of `before`. A variable that does not occur in `before` takes its value
    /// from `saved`, which is the saved result of the step.
    fn rewritten(
        &mut self,
        lemma: &Statement,
        reverse: bool,
        before: Term,
        saved: Term,
    ) -> Option<Term> {
        let (from, to) = lemma.sides(reverse);
        let terms = &mut *self.checker.terms;
        let extra = pattern::extra_arguments(terms, from, before)
            .max(pattern::extra_arguments(terms, to, saved));
        let (function, arguments) = terms.split_arguments(before, extra)?;
        let mut binding = pattern::unbound(lemma.vars.len());
        pattern::matches(terms, from, function, &mut binding).then_some(())?;
        if pattern::instantiate(terms, to, &binding).is_none() {
            let (saved, _) = terms.split_arguments(saved, extra)?;
            let mut values = pattern::unbound(lemma.vars.len());
            pattern::matches(terms, to, saved, &mut values).then_some(())?;
            for (open, value) in binding.iter_mut().zip(values).filter(|it| it.0.is_none()) {
                *open = value.map(|value| self.alignment.respelled(&mut self.checker, value));
            }
        }
        let result = pattern::instantiate(self.checker.terms, to, &binding)?;
        Some(self.checker.terms.apply(result, &arguments))
    }
}

fn bound_names(terms: &Terms, root: Term, path: &[u32]) -> Vec<Term> {
    terms.binders_along(root, path).iter().map(|binder| binder.name).collect()
}

/// The number of entries that two paths share at their start, and at their end.
fn shared_ends(a: &[u32], b: &[u32]) -> (usize, usize) {
    let start = a.iter().zip(b).take_while(|(a, b)| a == b).count();
    let end = a[start..].iter().rev().zip(b[start..].iter().rev());
    (start, end.take_while(|(a, b)| a == b).count())
}

/// The paths in `root` that can be rewritten, those that are most like `saved` first.
pub(super) fn paths_near(terms: &Terms, root: Term, saved: &[u32]) -> Vec<Vec<u32>> {
    /// No subterm is looked for in a larger term: each path would cost a reading of the step.
    const LARGEST: usize = 10_000;
    let mut waiting = Vec::from_iter((terms.size(root) <= LARGEST).then(|| (root, Vec::new())));
    let mut paths = Vec::new();
    while let Some((term, path)) = waiting.pop() {
        let below = |(index, operand)| (operand, [&path[..], &[index as u32]].concat());
        waiting.extend(terms.operands(term).map(below));
        paths.push(path);
    }
    paths.sort_by_cached_key(|path| (std::cmp::Reverse(shared_ends(path, saved)), path.clone()));
    paths
}

/// A certificate names the terms around its step by their levels on the path, which has moved.
fn move_levels(certificate: &mut [Deduction], saved: &[u32], path: &[u32]) {
    for deduction in certificate {
        if let Deduction::Context { level } | Deduction::Bound { level } = deduction
            && *level >= shared_ends(saved, path).0
        {
            *level = level.saturating_add(path.len()).saturating_sub(saved.len());
        }
    }
}
