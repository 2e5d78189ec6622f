//! The simplifier that runs every pass, after Lean's `simp`.
//!
//! It simplifies a term's operands, then tries to rewrite the root, and starts again on the result
//! until nothing applies. A [`Stage`] says what to try at the root. Results are cached by term, so
//! a subterm that occurs many times is simplified once.

use rustc_hash::FxHashMap;

use super::Staged;
use super::discharge::discharge;
use super::trace::{Trace, TraceNode, Traces};
use crate::error::{Error, Result};
use crate::limits;
use crate::proof::{Discharge, Pass, ProofBuilder, RewriteStep, Rule};
use crate::rewrite::{DirectedLemma, RuleSet, Workspace};
use crate::term::{Term, sym};
use crate::theory::{Hypothesis, Label, LemmaId};

/// What a run of the simplifier rewrites with.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Stage {
    /// Pass 1.
    NumeralsToCasts,
    /// Pass 2: elim lemmas, move lemmas from right to left, and splits.
    Up,
    /// Pass 3.
    Squash,
    /// Pass 4.
    NumeralsBack,
    /// `push_cast`.
    Push,
    /// Move and squash lemmas without conditions. Pass 2 runs this stage to justify a split: the
    /// cast before the split and the one after it must come out equal.
    Down,
}

impl Stage {
    /// The pass of every step of this stage. `push_cast` has none: its steps keep their own.
    fn pass(self) -> Option<Pass> {
        match self {
            Self::NumeralsToCasts => Some(Pass::NumeralsToCasts),
            Self::Up | Self::Down => Some(Pass::Move),
            Self::Squash => Some(Pass::Squash),
            Self::NumeralsBack => Some(Pass::NumeralsBack),
            Self::Push => None,
        }
    }
}

/// The result of rewriting a term, with the steps that lead to it.
pub(super) type Rewritten = (Term, Trace);

/// The rewrites that any goal may take, before its rules are taken to loop.
const BASE_STEPS: usize = 10_000;
/// The further rewrites that a goal may take for each of its atoms.
const STEPS_PER_ATOM: usize = 100;
/// How many of the last lemmas are remembered, to name those of a loop.
const RECENT: usize = 64;

pub(super) struct Simplifier<'a> {
    pub workspace: &'a mut Workspace,
    pub traces: Traces,
    hyps: &'a [Hypothesis],
    /// The positions of the hypotheses that have met a condition.
    used: Vec<usize>,
    /// The further rules of `push_cast [a, b]`.
    extra: &'a [DirectedLemma],
    /// A rule of this set that is tried as if it were declared last.
    pub latest: Option<(RuleSet, DirectedLemma)>,
    cache: FxHashMap<(Stage, Term), Rewritten>,
    /// A ring buffer of the lemmas that were used last.
    recent: [Option<LemmaId>; RECENT],
    steps: usize,
    allowed_steps: usize,
    /// The depth of the recursion.
    depth: usize,
}

impl<'a> Simplifier<'a> {
    pub fn new(
        workspace: &'a mut Workspace,
        hyps: &'a [Hypothesis],
        extra: &'a [DirectedLemma],
        with_proof: bool,
    ) -> Self {
        Self {
            workspace,
            traces: Traces::new(with_proof),
            hyps,
            used: Vec::new(),
            extra,
            latest: None,
            cache: FxHashMap::default(),
            recent: [None; RECENT],
            steps: 0,
            allowed_steps: 0,
            depth: 0,
        }
    }

    /// Runs the `stages` on `term`, one after the other.
    pub fn run(mut self, mut term: Term, stages: &[Stage]) -> Result<Staged> {
        let size = self.workspace.terms.size(term);
        self.allowed_steps = BASE_STEPS + STEPS_PER_ATOM * size;
        self.cache.reserve(size * stages.len() / 2);
        let mut proof = ProofBuilder::default();
        let mut passes = Vec::with_capacity(stages.len());
        for &stage in stages {
            let (result, trace) = self.simplify(stage, term)?;
            self.traces.write(self.workspace, trace, stage.pass(), &mut proof)?;
            passes.push(self.workspace.terms.with_arrows(result));
            term = result;
        }
        let normal = *passes.last().unwrap_or(&term);
        Ok(Staged { normal, passes, proof: proof.steps, used: self.used })
    }

    /// Rewrites `term` from the leaves up until `stage` has nothing more to do.
    pub fn simplify(&mut self, stage: Stage, term: Term) -> Result<Rewritten> {
        if self.workspace.terms.items(term).is_empty() && self.extra.is_empty() {
            return Ok((term, None));
        }
        if let Some(&known) = self.cache.get(&(stage, term)) {
            return Ok(known);
        }
        self.depth += 1;
        let (mut current, mut trace) = self.respell(stage, term).unwrap_or((term, None));
        loop {
            let (inside, inside_trace) = self.simplify_operands(stage, current)?;
            current = inside;
            trace = self.traces.then(trace, inside_trace);
            if self.is_past_limits(current) {
                return Err(self.loop_error());
            }
            let Some((next, step)) = self.rewrite_root(stage, current)? else { break };
            current = next;
            trace = self.traces.then(trace, step);
            // Pass 1 would find a numeral inside the cast that it has just made, without end.
            if matches!(stage, Stage::NumeralsToCasts | Stage::NumeralsBack) {
                break;
            }
            self.steps += 1;
        }
        self.depth -= 1;
        self.cache.insert((stage, term), (current, trace));
        // These stages run to a fixed point, so their result simplifies to itself.
        if current != term && matches!(stage, Stage::Up | Stage::Down | Stage::Push) {
            self.cache.insert((stage, current), (current, None));
        }
        Ok((current, trace))
    }

    fn is_past_limits(&self, current: Term) -> bool {
        let terms = &self.workspace.terms;
        self.steps > self.allowed_steps
            || self.depth + terms.depth(current) > limits::GROWN_NESTING
            || !terms.is_within_limits(current)
    }

    fn simplify_operands(&mut self, stage: Stage, term: Term) -> Result<Rewritten> {
        if self.depth > limits::GROWN_NESTING {
            return Err(self.loop_error());
        }
        let mut items = self.workspace.terms.owned_items(term);
        let mut trace = None;
        let mut changed = false;
        for index in 1..items.len() {
            if !self.workspace.terms.is_fixed(items[0], index) {
                let (item, inner) = self.simplify(stage, items[index])?;
                changed |= item != items[index];
                items[index] = item;
                let inner = self.traces.under(index, inner);
                trace = self.traces.then(trace, inner);
            }
        }
        Ok((if changed { self.workspace.terms.list(&items) } else { term }, trace))
    }

    /// Spells in digits a numeral that is spelled in bits. Only passes 1 and 4 and `push_cast` do
    /// so.
    fn respell(&mut self, stage: Stage, term: Term) -> Option<Rewritten> {
        if !matches!(stage, Stage::NumeralsToCasts | Stage::NumeralsBack | Stage::Push) {
            return None;
        }
        let numeral = self.workspace.terms.fold_bits(term)?;
        Some(self.step(RewriteStep::new(Pass::NumeralsBack, Rule::Numeral, false, term, numeral)))
    }

    /// The first rewrite of `stage` that applies at the root of `term`.
    fn rewrite_root(&mut self, stage: Stage, term: Term) -> Result<Option<Rewritten>> {
        Ok(match stage {
            Stage::NumeralsToCasts => self.numeral_as_cast(sym::NAT, term),
            Stage::Up => match self.first_rule(RuleSet::Up, term, self.hyps) {
                None => self.split(term)?,
                rewritten => rewritten,
            },
            Stage::Squash => self.first_rule(RuleSet::Squash, term, &[]),
            Stage::NumeralsBack => match self.workspace.terms.as_cast(term) {
                Some(cast) if cast.from == sym::NAT => self.cast_as_numeral(term),
                _ => self.respell(stage, term),
            },
            Stage::Down => {
                self.cast_as_numeral(term).or_else(|| self.first_rule(RuleSet::Down, term, &[]))
            }
            Stage::Push => (self.reduce(term).or_else(|| self.respell(stage, term)))
                .or_else(|| self.cast_as_numeral(term))
                .or_else(|| self.first_of(self.extra, term, self.hyps))
                .or_else(|| self.first_rule(RuleSet::Down, term, self.hyps)),
        })
    }

    pub fn numeral_as_cast(&mut self, from: Term, term: Term) -> Option<Rewritten> {
        let (cast, numeral_proof) = self.workspace.numeral_as_cast(from, term)?;
        let trace = self.traces.add(|| TraceNode::Numeral(cast, numeral_proof));
        Some((cast, self.traces.backward(trace)))
    }

    fn cast_as_numeral(&mut self, term: Term) -> Option<Rewritten> {
        let (numeral, numeral_proof) = self.workspace.cast_as_numeral(term)?;
        Some((numeral, self.traces.add(|| TraceNode::Numeral(term, numeral_proof))))
    }

    fn reduce(&mut self, term: Term) -> Option<Rewritten> {
        let reduct = self.workspace.terms.reduce(term)?;
        Some(self.step(RewriteStep::new(Pass::Move, Rule::Beta, false, term, reduct)))
    }

    pub fn step(&mut self, step: RewriteStep) -> Rewritten {
        (step.after, self.traces.add(|| TraceNode::Step(step)))
    }

    /// Rewrites `term` by the first rule of `set` that applies, in Lean's order.
    fn first_rule(&mut self, set: RuleSet, term: Term, hyps: &[Hypothesis]) -> Option<Rewritten> {
        let mut rules = self.workspace.rules_for(set, term);
        if let Some((_, latest)) = self.latest.filter(|(own, _)| *own == set) {
            rules.insert(rules.partition_point(|rule| rule.rank.0 < latest.rank.0), latest);
        }
        self.first_of(&rules, term, hyps)
    }

    /// Rewrites `term` by the first of `rules` that changes it and whose conditions `hyps` meet.
    fn first_of(
        &mut self,
        rules: &[DirectedLemma],
        term: Term,
        hyps: &[Hypothesis],
    ) -> Option<Rewritten> {
        rules.iter().find_map(|rule| {
            let mut conditions = Vec::new();
            let timer = self.workspace.start_timer();
            let after = self.workspace.apply(rule, term, |workspace, patterns, binding| {
                let reasons =
                    patterns.iter().map_while(|&it| discharge(workspace, hyps, it, binding));
                conditions = reasons.collect();
                conditions.len() == patterns.len()
            });
            self.workspace.record_search(rule.lemma, timer, usize::from(after.is_some()));
            let after = after.filter(|&after| !self.workspace.terms.same(after, term))?;
            self.recent[self.steps % RECENT] = Some(rule.lemma);
            self.used.extend(conditions.iter().filter_map(|reason| match reason {
                Discharge::Hypothesis(index, _) => Some(*index),
                _ => None,
            }));
            let pass = match self.workspace.theory.lemma(rule.lemma).label {
                Some(Label::Squash) => Pass::Squash,
                _ => Pass::Move,
            };
            let step = RewriteStep::new(pass, Rule::Lemma(rule.lemma), rule.reverse, term, after);
            Some(self.step(RewriteStep { conditions, ..step }))
        })
    }

    /// The error for rewriting that does not end. It names the lemmas of the loop.
    fn loop_error(&self) -> Error {
        // Lemmas that merely led into the loop were used once.
        let uses = |lemma| self.recent.iter().filter(|&&other| other == Some(lemma)).count();
        let mut lemmas: Vec<LemmaId> = self.recent.iter().flatten().copied().collect();
        lemmas.retain(|&lemma| uses(lemma) > 1);
        lemmas.sort_unstable();
        lemmas.dedup();
        let name = |&lemma: &LemmaId| format!("`{}`", self.workspace.theory.lemma(lemma).name);
        Error::new(match lemmas.iter().map(name).collect::<Vec<_>>().join(", ") {
            names if names.is_empty() => {
                "rewriting does not end: the term outgrows the limits".into()
            }
            names => format!("rewriting does not end: the rules loop through {names}"),
        })
    }
}
