//! `push_cast`, with arithmetic for the casts that it leaves, and after a change of type.
//!
//! Lean's `push_cast` leaves `↑(m - n)` alone unless `n ≤ m` is a hypothesis. With arithmetic, two
//! phases take turns: the staged `push_cast`, and one walk that pushes each cast whose condition
//! arithmetic can prove. They stop when the walk finds nothing.

use super::{ArithmeticOracle, Outcome, directed_name, move_relations};
use crate::error::{Result, refuse};
use crate::proof::{Pass, RewriteStep, Rule};
use crate::rewrite::{DirectedLemma, Oracle, RuleSet, Workspace};
use crate::staged::{self, Staged};
use crate::term::Term;
use crate::theory::pattern;

/// The most turns that the two phases take.
const ROUNDS: usize = 64;

pub(super) fn push(
    workspace: &mut Workspace,
    oracle: &mut ArithmeticOracle,
    term: Term,
) -> Result<Outcome> {
    let hyps = oracle.context.hyps;
    let options = oracle.options;
    let mut extra = extra_rules(workspace, &options.extra_lemmas)?;
    let Workspace { terms, theory, .. } = workspace;
    extra.extend(theory.push_only().map(|lemma| DirectedLemma::new(terms, theory, lemma, false)));
    let uses_arithmetic = options.arithmetic || options.to.is_some();
    let mut outcome = match options.to {
        Some(to) => move_relations(workspace, term, to.term()),
        None => Outcome::unchanged(term),
    };
    for round in 0.. {
        let start = outcome.normal;
        let Staged { normal, proof, used, .. } =
            staged::push(workspace, hyps, start, &extra, options.with_proof())?;
        let pushed = Outcome { normal, proof, used, ..Outcome::unchanged(start) };
        let end = pushed.end(&mut workspace.terms);
        outcome.extend(pushed);
        if !uses_arithmetic {
            return Ok(outcome);
        }
        let mut pusher = ConditionalPusher { workspace, oracle, whole: Outcome::unchanged(end) };
        pusher.visit(end);
        outcome.hit_limit = round == ROUNDS;
        if pusher.whole.proof.is_empty() || outcome.hit_limit {
            break;
        }
        outcome.extend(pusher.whole);
    }
    outcome.used.append(&mut oracle.used);
    if !options.with_proof() {
        outcome.proof.clear();
    }
    Ok(outcome)
}

fn extra_rules(workspace: &mut Workspace, names: &[String]) -> Result<Vec<DirectedLemma>> {
    let rule = |name: &String| {
        let (name, reverse) = directed_name(name);
        let Some(&lemma) = workspace.theory.named(name).last() else {
            refuse!("the rules have no lemma `{name}`");
        };
        Ok(DirectedLemma::new(&mut workspace.terms, &workspace.theory, lemma, reverse))
    };
    names.iter().map(rule).collect()
}

/// One pass over a term, which pushes each cast whose condition arithmetic meets.
struct ConditionalPusher<'r, 'a> {
    workspace: &'r mut Workspace,
    oracle: &'r mut ArithmeticOracle<'a>,
    /// The whole term so far, and the steps to it.
    whole: Outcome,
}

impl ConditionalPusher<'_, '_> {
    fn visit(&mut self, mut term: Term) {
        if let Some(step) = self.step(term) {
            let terms = &mut self.workspace.terms;
            let after = step.after;
            for step in self.oracle.placed(terms, term, vec![step]) {
                self.whole.normal = terms.replace(self.whole.normal, &step.path, step.after);
                self.whole.proof.push(step);
            }
            term = after;
        }
        for (index, _) in self.workspace.terms.operands(term).collect::<Vec<_>>() {
            let before = self.whole.normal;
            let operand = self.oracle.context.enter(&mut self.workspace.terms, term, index);
            self.visit(operand);
            let terms = &mut self.workspace.terms;
            let context = &mut self.oracle.context;
            context.leave();
            // A premise is known to the operands after it in the form that it has now.
            if self.whole.normal != before {
                term = terms
                    .at(self.whole.normal, &context.path)
                    .map_or(term, |it| context.open(terms, it));
            }
        }
    }

    /// The step that pushes the cast `term` by a lemma with conditions, if arithmetic proves them.
    fn step(&mut self, term: Term) -> Option<RewriteStep> {
        let terms = &self.workspace.terms;
        if terms.as_cast(term).is_none() || !terms.is_within_limits(self.whole.normal) {
            return None;
        }
        self.oracle.forget_answers();
        self.workspace.rules_for(RuleSet::Down, term).into_iter().find_map(|rule| {
            let mut reasons = Vec::new();
            let after = self.workspace.apply(&rule, term, |workspace, patterns, binding| {
                let prove = |&condition: &Term| {
                    let fact = pattern::instantiate(&mut workspace.terms, condition, binding)?;
                    self.oracle.prove(workspace, fact)
                };
                let Some(all) = patterns.iter().map(prove).collect() else { return false };
                reasons = all;
                true
            })?;
            let step =
                RewriteStep::new(Pass::Move, Rule::Lemma(rule.lemma), rule.reverse, term, after);
            (!reasons.is_empty()).then_some(RewriteStep { conditions: reasons, ..step })
        })
    }
}
