//! Answers an engine's questions about conditions, at one position of a term.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Options, Outcome};
use crate::arith::{self, Context, Work};
use crate::proof::{Certificate, Discharge, RewriteStep, invert};
use crate::rewrite::{Oracle, Workspace};
use crate::saturate::Saturation;
use crate::term::{Term, Terms, sym};
use crate::theory::evaluate;

pub(crate) struct Conditions<'a> {
    pub context: Context<'a>,
    pub options: &'a Options,
    /// The hypotheses of all the certificates so far.
    pub used: Vec<usize>,
    /// How often a condition was met.
    pub met: usize,
    /// The answers at the present position.
    answers: FxHashMap<Term, Option<Discharge>>,
    /// The hypotheses that have been looked at for hidden casts.
    prepared: FxHashSet<usize>,
    work: Work,
}

impl<'a> Conditions<'a> {
    pub fn new(context: Context<'a>, options: &'a Options) -> Self {
        let (used, met, answers, prepared, work) = Default::default();
        Self { context, options, used, met, answers, prepared, work }
    }

    /// Must be called when `context` has moved to another position.
    pub(super) fn forget(&mut self) {
        self.answers.clear();
    }

    /// Steps that start at the term at the position, as steps of the whole term.
    pub(super) fn placed(
        &self,
        terms: &mut Terms,
        start: Term,
        steps: Vec<RewriteStep>,
    ) -> Vec<RewriteStep> {
        let (mut current, context) = (start, &self.context);
        let place = |mut step: RewriteStep| {
            if !context.opened.is_empty() {
                let depth = terms.binders_along(current, &step.path).len() as u32;
                current = terms.replace(current, &step.path, step.after);
                step.before = context.close(terms, step.before, depth);
                step.after = context.close(terms, step.after, depth);
            }
            step.under(&context.path)
        };
        steps.into_iter().map(place).collect()
    }

    /// The normal form that needs no hypothesis, with its proof.
    fn plain_normal(&self, workspace: &mut Workspace, term: Term) -> Option<Outcome> {
        let mut graph = Saturation::new(workspace, &[], self.options.limits, true);
        graph.saturate(&[term]);
        Outcome::of(&mut graph, term).ok()
    }

    /// Normalizes the hypotheses near `fact` whose casts arithmetic does not see through by itself.
    fn prepare(&mut self, workspace: &mut Workspace, fact: Term) {
        for index in self.context.relevant(&workspace.terms, fact).0 {
            let stated = self.context.hyps[index].proposition;
            if self.prepared.insert(index)
                && workspace.terms.casts(stated) > 0
                && hides_casts(&workspace.terms, stated)
                && let Some(Outcome { normal, proof, .. }) = self.plain_normal(workspace, stated)
                && !workspace.terms.has_binder(normal)
            {
                self.context.rewritten.insert(index, (normal, proof));
            }
        }
    }

    /// The simpler reason, where the one hypothesis of a certificate is the condition modulo casts.
    fn restated(
        &self,
        workspace: &mut Workspace,
        it: &Certificate,
        fact: Term,
    ) -> Option<Discharge> {
        let [(index, _)] = it.hyps[..] else { return None };
        let stated = self.context.hyps[index].proposition;
        let (have, want) =
            (self.plain_normal(workspace, stated)?, self.plain_normal(workspace, fact)?);
        let is_same = have.normal == want.normal && !workspace.terms.has_binder(have.normal);
        let steps = have.proof.into_iter().chain(invert(want.proof));
        is_same.then(|| Discharge::Hypothesis(index, steps.collect()))
    }

    fn decide(&mut self, workspace: &mut Workspace, fact: Term) -> Option<Discharge> {
        if !workspace.terms.has_local(fact) && evaluate::value(&workspace.terms, fact).is_some() {
            return evaluate::is_true(&workspace.terms, fact).then_some(Discharge::Evaluation);
        }
        self.prepare(workspace, fact);
        let certificate = arith::prove(workspace, &self.context, fact, &mut self.work)?;
        self.used.extend(certificate.hyps.iter().map(|hyp| hyp.0));
        let simpler =
            self.options.with_proof().then(|| self.restated(workspace, &certificate, fact));
        Some(simpler.flatten().unwrap_or_else(|| Discharge::Arithmetic(Arc::new(certificate))))
    }
}

impl Oracle for Conditions<'_> {
    fn prove(&mut self, workspace: &mut Workspace, fact: Term) -> Option<Discharge> {
        let answer = self.answers.get(&fact).cloned().unwrap_or_else(|| {
            let answer = self.decide(workspace, fact);
            self.answers.insert(fact, answer.clone());
            answer
        });
        self.met += usize::from(answer.is_some());
        answer
    }
}

/// Whether a proposition has a part, outside the ring operations of an ordered type, that holds a
/// cast or may be one, as `(2 : ℤ) ^ k` is.
fn hides_casts(terms: &Terms, term: Term) -> bool {
    use sym::*;
    match *terms.items(term) {
        [FORALL | EXISTS, ..] => false,
        [AND | OR | IFF | ARROW | NOT, ..]
        | [EQ | NE | LT | LE | GT | GE | ADD | SUB | MUL | NEG, NAT | INT | RAT | REAL, ..]
        | [CAST, _, NAT | INT | RAT | REAL, _] => {
            terms.operands(term).any(|(_, operand)| hides_casts(terms, operand))
        }
        [] | [NUMERAL, ..] => false,
        _ => terms.casts(term) > 0 || terms.evident_type(term).is_some_and(|ty| ty != NAT),
    }
}
