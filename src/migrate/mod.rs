//! Rewrites a result of uncast 0.1 in the spelling that its goal has today.
//!
//! The Lean reader has changed since. It once read `(s.max' h : ℤ) < m` with `(Finset.max' ℕ s)`,
//! and now keeps the proof `h` as one more argument. A saved step that mentions that term no longer
//! fits the goal, although it is as true as it was.
//!
//! So each step is taken again on today's term, by the same lemma, at the place where the subterm
//! [agrees](align) with its `before`. Whatever cannot be taken again stays as it was saved, for the
//! checker to refuse. The checker then judges the new result as it does any other.
//!
//! A result is therefore still refused if 0.1 misread its goal, if it rewrote a part whose types are
//! not known today, or if a notation that it took for opaque text now expands to other names.

mod align;
mod proof;
mod tokens;

use crate::check::{Kernel, as_equation};
use crate::exchange;
use crate::proof::{Claim, Equality, Inference, ScriptStep};
use crate::term::Term;
use crate::theory::Goal;
use align::Alignment;
use proof::{Migration, paths_near};

/// `claim` in today's spelling. `readings` are those of its goal, whose Lean text is `source`.
pub(crate) fn upgraded(
    kernel: &mut Kernel,
    source: &str,
    readings: &[Goal],
    claim: &Claim,
) -> Claim {
    let mut claim = claim.clone();
    let mut alignment = Alignment::new(source);
    let Some((goal, others)) = readings.split_first() else { return claim };
    let Some(mut script) = claim.script.take() else {
        Migration { checker: kernel.checker(goal), alignment: &mut alignment }
            .normal_forms(&mut claim);
        return claim;
    };
    let moment = claim.moment;
    replay(kernel, &mut alignment, goal, &mut script, |migration, step, position| {
        if moment.is_some_and(|moment| (moment.step, moment.goal) == (step, position)) {
            migration.shown_forms(&mut claim);
        }
    });
    for (goal, script) in others.iter().zip(&mut claim.other_scripts) {
        replay(kernel, &mut alignment, goal, script, |_, _, _| {});
    }
    Claim { script: Some(script), ..claim }
}

/// Migrates and takes each step of `script`, up to the first that is refused. `visit` is given each
/// open goal on the way, with the number of steps before it and its position.
fn replay(
    kernel: &mut Kernel,
    alignment: &mut Alignment,
    goal: &Goal,
    script: &mut [ScriptStep],
    mut visit: impl FnMut(&mut Migration, usize, usize),
) -> Option<()> {
    let mut goals = vec![goal.clone()];
    for number in 0.. {
        for (position, goal) in goals.iter().enumerate() {
            visit(&mut Migration { checker: kernel.checker(goal), alignment }, number, position);
        }
        let step = script.get_mut(number)?;
        let checker = kernel.checker(goals.get(step.goal)?);
        Migration { checker, alignment }.inference(&mut step.inference);
        kernel.step(&mut goals, step).ok()?;
    }
    None
}

impl Migration<'_, '_> {
    /// Migrates a result of `normalize` or `push`.
    fn normal_forms(&mut self, claim: &mut Claim) {
        let goal = self.checker.goal;
        self.equality(goal.term, &mut claim.target);
        // What was taken for a hypothesis may now be read as a variable or an instance. If it was
        // left as it stood, the result claims nothing about it.
        claim.hyps.retain(|saved| {
            let is_hypothesis = goal.hyps.iter().any(|hyp| hyp.name == saved.name);
            is_hypothesis || saved.equality.input != saved.equality.normal
        });
        for saved in &mut claim.hyps {
            let mut hyps = goal.hyps.iter().filter(|hyp| hyp.name == saved.name);
            hyps.find_map(|hyp| self.equality(hyp.proposition, &mut saved.equality));
        }
    }

    /// Migrates the claim that `start` has a normal form. The saved claim must be about that term,
    /// and its steps must lead from its own input to its own normal form.
    fn equality(&mut self, start: Term, saved: &mut Equality) -> Option<()> {
        let input = self.read(saved.input.as_ref()?, &[])?;
        let (proof, normal) = (saved.proof.as_mut()?, saved.normal.as_mut()?);
        let is_about_start = self.alignment.agrees(&mut self.checker, input, start);
        (is_about_start && self.connects(input, proof, normal)?).then_some(())?;
        if self.proof_to(start, proof, normal).is_none() {
            // Steps that came back to their start, as from `≥` to `≤` and back, are not needed. They
            // cannot be taken where the type of that relation is no longer known.
            let is_round_trip = self.read(normal, &[])? == input;
            (is_round_trip && input != start).then_some(())?;
            proof.clear();
            *normal = exchange::show(self.checker.terms, start);
        }
        saved.input = Some(exchange::show(self.checker.terms, start));
        Some(())
    }

    /// Migrates the normal forms that the result of a script shows for the goal at hand.
    fn shown_forms(&mut self, claim: &mut Claim) -> Option<()> {
        self.equality(self.checker.goal.term, &mut claim.target);
        let from = self.read(claim.from.as_ref()?, &[])?;
        let start = self.alignment.respelled(&mut self.checker, from);
        let mut given = Equality {
            input: claim.from.take(),
            normal: claim.from_normal.take(),
            proof: claim.from_proof.take(),
        };
        self.equality(start, &mut given);
        Equality { input: claim.from, normal: claim.from_normal, proof: claim.from_proof } = given;
        Some(())
    }

    fn inference(&mut self, inference: &mut Inference) -> Option<()> {
        match inference {
            Inference::Rewrite { at, proof, result } => {
                self.proof_to(self.checker.proposition(at.as_deref()).ok()?, proof, result)
            }
            Inference::Substitute { at, equation, reverse, paths } => {
                let stated = self.checker.proposition(Some(equation)).ok()?;
                let side = as_equation(self.checker.terms, stated)?[usize::from(*reverse)];
                let root = self.checker.proposition(at.as_deref()).ok()?;
                self.occurrences(root, side, paths)
            }
            Inference::Apply { arguments, .. } => {
                arguments.iter_mut().flatten().try_for_each(|text| self.respell(text))
            }
            Inference::Have { proposition, .. } => self.respell(proposition),
            Inference::Lift { term, to, .. } => self.respell(term).and(self.respell(to)),
            Inference::Arithmetic { hyps, .. } => self.premises(hyps),
            _ => Some(()),
        }
    }

    /// Moves each path to the nearest occurrence of `term` in `root` that no earlier one has taken.
    fn occurrences(&mut self, root: Term, term: Term, paths: &mut [Vec<u32>]) -> Option<()> {
        let terms = &mut *self.checker.terms;
        for index in 0..paths.len() {
            if terms.at(root, &paths[index]).is_some_and(|found| terms.same(found, term)) {
                continue;
            }
            paths[index] = paths_near(terms, root, &paths[index]).into_iter().find(|path| {
                !paths[..index].contains(path)
                    && terms.at(root, path).is_some_and(|found| terms.same(found, term))
            })?;
        }
        Some(())
    }

    /// Respells a closed term that a script brings in.
    fn respell(&mut self, text: &mut String) -> Option<()> {
        let saved = self.read(text, &[])?;
        let term = self.alignment.respelled(&mut self.checker, saved);
        *text = exchange::show(self.checker.terms, term);
        Some(())
    }
}
