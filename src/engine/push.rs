//! `push_cast`, with arithmetic for the casts that it leaves, and after a change of type.

use super::{Conditions, Outcome, directed_name, move_relations};
use crate::error::{Result, refuse};
use crate::proof::{Pass, RewriteStep, Rule};
use crate::rewrite::{DirectedLemma, Oracle, RuleSet, Workspace};
use crate::staged::{self, Staged};
use crate::term::Term;
use crate::theory::pattern;

/// How often pushing goes on after arithmetic has freed casts.
const ROUNDS: usize = 64;

pub(super) fn push(
    workspace: &mut Workspace,
    conditions: &mut Conditions,
    term: Term,
) -> Result<Outcome> {
    let (hyps, options) = (conditions.context.hyps, conditions.options);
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
        let mut walk = Walk { workspace, conditions, whole: Outcome::unchanged(end) };
        walk.visit(end);
        outcome.hit_limit = round == ROUNDS;
        if walk.whole.proof.is_empty() || outcome.hit_limit {
            break;
        }
        outcome.extend(walk.whole);
    }
    outcome.used.append(&mut conditions.used);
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
struct Walk<'r, 'a> {
    workspace: &'r mut Workspace,
    conditions: &'r mut Conditions<'a>,
    whole: Outcome,
}

impl Walk<'_, '_> {
    fn visit(&mut self, mut term: Term) {
        if let Some(step) = self.step(term) {
            let (terms, after) = (&mut self.workspace.terms, step.after);
            for step in self.conditions.placed(terms, term, vec![step]) {
                self.whole.normal = terms.replace(self.whole.normal, &step.path, step.after);
                self.whole.proof.push(step);
            }
            term = after;
        }
        for (index, _) in self.workspace.terms.operands(term).collect::<Vec<_>>() {
            let before = self.whole.normal;
            let operand = self.conditions.context.enter(&mut self.workspace.terms, term, index);
            self.visit(operand);
            let (terms, context) = (&mut self.workspace.terms, &mut self.conditions.context);
            context.leave();
            // What an operand tells the next ones is what it says now.
            if self.whole.normal != before {
                term = terms
                    .at(self.whole.normal, &context.path)
                    .map_or(term, |it| context.open(terms, it));
            }
        }
    }

    fn step(&mut self, term: Term) -> Option<RewriteStep> {
        self.workspace
            .terms
            .as_cast(term)
            .filter(|_| self.workspace.terms.is_within_limits(self.whole.normal))?;
        self.conditions.forget();
        self.workspace.rules_for(RuleSet::Down, term).into_iter().find_map(|rule| {
            let mut reasons = Vec::new();
            let after = self.workspace.apply(&rule, term, |workspace, wanted, binding| {
                let prove = |&condition: &Term| {
                    let fact = pattern::instantiate(&mut workspace.terms, condition, binding)?;
                    self.conditions.prove(workspace, fact)
                };
                wanted.iter().map(prove).collect::<Option<_>>().map(|all| reasons = all).is_some()
            })?;
            let step =
                RewriteStep::new(Pass::Move, Rule::Lemma(rule.lemma), rule.reverse, term, after);
            (!reasons.is_empty()).then_some(RewriteStep { conditions: reasons, ..step })
        })
    }
}
