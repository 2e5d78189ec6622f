//! Proves the conditions of lemmas by arithmetic, at one position of a term.
//!
//! Suppose that an engine needs `n ≤ m` to rewrite `↑m - ↑n`. The oracle first normalizes those
//! hypotheses about `m` and `n` that hide a cast from arithmetic. It then asks [`arith`] for a
//! certificate, and remembers the answer until the position changes.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Options, Outcome};
use crate::arith::{self, Context, Work};
use crate::proof::{Certificate, Discharge, RewriteStep, invert};
use crate::rewrite::{Oracle, Workspace};
use crate::saturate::Saturation;
use crate::term::{Term, Terms, sym};
use crate::theory::evaluate;

/// The [`Oracle`] that the engines get.
pub(crate) struct ArithmeticOracle<'a> {
    /// The position, and all that is known there.
    pub context: Context<'a>,
    pub options: &'a Options,
    /// The positions of the hypotheses that the certificates so far have used.
    pub used: Vec<usize>,
    /// How often a condition was met.
    pub met: usize,
    /// The answers at the present position.
    answers: FxHashMap<Term, Option<Discharge>>,
    /// The positions of the hypotheses that have been looked at for hidden casts.
    prepared: FxHashSet<usize>,
    /// The work that arithmetic has done for this term, which is bounded.
    work: Work,
}

impl<'a> ArithmeticOracle<'a> {
    pub fn new(context: Context<'a>, options: &'a Options) -> Self {
        Self {
            context,
            options,
            used: Vec::new(),
            met: 0,
            answers: FxHashMap::default(),
            prepared: FxHashSet::default(),
            work: Work::default(),
        }
    }

    /// Must be called when `context` has moved to another position.
    pub(super) fn forget_answers(&mut self) {
        self.answers.clear();
    }

    /// Turns `steps`, which rewrite `start`, the subterm at the position, into steps of the whole
    /// term. The variables of the binders above the position become bound variables again.
    pub(super) fn placed(
        &self,
        terms: &mut Terms,
        start: Term,
        steps: Vec<RewriteStep>,
    ) -> Vec<RewriteStep> {
        let context = &self.context;
        let mut current = start;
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

    /// The normal form of `term` without any hypotheses, with its proof.
    fn plain_normal(&self, workspace: &mut Workspace, term: Term) -> Option<Outcome> {
        let mut graph = Saturation::new(workspace, &[], self.options.limits, true);
        graph.saturate(&[term]);
        Outcome::of(&mut graph, term).ok()
    }

    /// Normalizes the hypotheses that bear on `fact` and have casts that arithmetic cannot see
    /// through.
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

    /// A simpler proof of `fact`, if `certificate` uses one hypothesis and that is `fact` modulo
    /// casts.
    fn restated(
        &self,
        workspace: &mut Workspace,
        certificate: &Certificate,
        fact: Term,
    ) -> Option<Discharge> {
        let [(index, _)] = certificate.hyps[..] else { return None };
        let stated = self.context.hyps[index].proposition;
        let hypothesis = self.plain_normal(workspace, stated)?;
        let condition = self.plain_normal(workspace, fact)?;
        let is_same =
            hypothesis.normal == condition.normal && !workspace.terms.has_binder(condition.normal);
        let steps = hypothesis.proof.into_iter().chain(invert(condition.proof));
        is_same.then(|| Discharge::Hypothesis(index, steps.collect()))
    }

    /// Proves `fact` by evaluation if it has a value, and otherwise by arithmetic.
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

impl Oracle for ArithmeticOracle<'_> {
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

/// Whether normalizing a proposition may tell arithmetic something new.
///
/// Arithmetic sees through connectives, comparisons and ring operations in `ℕ`, `ℤ`, `ℚ` and `ℝ`.
/// Any other subterm is an atom to it, and may hold a cast or be equal to one, as `(2 : ℤ) ^ k` is.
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
