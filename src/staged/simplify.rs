//! The simplifier that every pass is an instance of: bottom up, with results cached by term.

use rustc_hash::FxHashMap;

use super::Staged;
use super::discharge::discharge;
use super::trace::{Entry, Trace, Traces};
use crate::error::{Error, Result};
use crate::limits;
use crate::proof::{Discharge, Draft, Pass, RewriteStep, Rule};
use crate::rewrite::{DirectedLemma, RuleSet, Workspace};
use crate::term::{Term, sym};
use crate::theory::{Hypothesis, Label, LemmaId};

/// What a run of the simplifier rewrites with.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Stage {
    NumeralsToCasts,
    Up,
    Squash,
    NumeralsBack,
    Push,
    /// Move and squash lemmas without conditions. Equal results justify a split.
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

/// A term that another was rewritten to, and how.
pub(super) type Rewritten = (Term, Trace);

/// Rewrites that one goal may take, and that each of its atoms adds.
const BASE_STEPS: usize = 10_000;
const STEPS_PER_ATOM: usize = 100;
/// How many of the last lemmas are remembered, to name those of a loop.
const RECENT: usize = 64;

pub(super) struct Simplifier<'a> {
    pub workspace: &'a mut Workspace,
    pub traces: Traces,
    hyps: &'a [Hypothesis],
    used: Vec<usize>,
    extra: &'a [DirectedLemma],
    /// A rule of this set that is tried as if it were declared last.
    pub latest: Option<(RuleSet, DirectedLemma)>,
    cache: FxHashMap<(Stage, Term), Rewritten>,
    recent: [Option<LemmaId>; RECENT],
    steps: usize,
    allowed_steps: usize,
    depth: usize,
}

impl<'a> Simplifier<'a> {
    pub fn new(
        workspace: &'a mut Workspace,
        hyps: &'a [Hypothesis],
        extra: &'a [DirectedLemma],
        with_proof: bool,
    ) -> Self {
        let (traces, cache, recent) =
            (Traces::new(with_proof), FxHashMap::default(), [None; RECENT]);
        let (used, latest, steps, allowed_steps, depth) = Default::default();
        Self {
            workspace,
            traces,
            hyps,
            used,
            extra,
            latest,
            cache,
            recent,
            steps,
            allowed_steps,
            depth,
        }
    }

    pub fn run(mut self, mut term: Term, stages: &[Stage]) -> Result<Staged> {
        let size = self.workspace.terms.size(term);
        self.allowed_steps = BASE_STEPS + STEPS_PER_ATOM * size;
        self.cache.reserve(size * stages.len() / 2);
        let (mut draft, mut passes) = (Draft::default(), Vec::with_capacity(stages.len()));
        for &stage in stages {
            let (result, trace) = self.simplify(stage, term)?;
            self.traces.write(self.workspace, trace, stage.pass(), &mut draft)?;
            passes.push(self.workspace.terms.with_arrows(result));
            term = result;
        }
        let normal = *passes.last().unwrap_or(&term);
        Ok(Staged { normal, passes, proof: draft.steps, used: self.used })
    }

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
            (current, trace) = (inside, self.traces.then(trace, inside_trace));
            let terms = &self.workspace.terms;
            if self.steps > self.allowed_steps
                || self.depth + terms.depth(current) > limits::GROWN_NESTING
                || !terms.is_within_limits(current)
            {
                return Err(self.endless());
            }
            let Some((next, step)) = self.rewrite_root(stage, current)? else { break };
            (current, trace) = (next, self.traces.then(trace, step));
            if matches!(stage, Stage::NumeralsToCasts | Stage::NumeralsBack) {
                break;
            }
            self.steps += 1;
        }
        self.depth -= 1;
        self.cache.insert((stage, term), (current, trace));
        if current != term && matches!(stage, Stage::Up | Stage::Down | Stage::Push) {
            self.cache.insert((stage, current), (current, None));
        }
        Ok((current, trace))
    }

    fn simplify_operands(&mut self, stage: Stage, term: Term) -> Result<Rewritten> {
        if self.depth > limits::GROWN_NESTING {
            return Err(self.endless());
        }
        let mut items = self.workspace.terms.owned_items(term);
        let (mut trace, mut changed) = (None, false);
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

    /// Spells in digits a numeral that is spelled in bits, at the start and at the end.
    fn respell(&mut self, stage: Stage, term: Term) -> Option<Rewritten> {
        matches!(stage, Stage::NumeralsToCasts | Stage::NumeralsBack | Stage::Push).then_some(())?;
        let numeral = self.workspace.terms.fold_bits(term)?;
        Some(self.step(RewriteStep::new(Pass::NumeralsBack, Rule::Numeral, false, term, numeral)))
    }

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
        let (cast, bridge) = self.workspace.numeral_as_cast(from, term)?;
        let trace = self.traces.add(|| Entry::Bridge(cast, bridge));
        Some((cast, self.traces.backward(trace)))
    }

    fn cast_as_numeral(&mut self, term: Term) -> Option<Rewritten> {
        let (numeral, bridge) = self.workspace.cast_as_numeral(term)?;
        Some((numeral, self.traces.add(|| Entry::Bridge(term, bridge))))
    }

    fn reduce(&mut self, term: Term) -> Option<Rewritten> {
        let reduct = self.workspace.terms.reduce(term)?;
        Some(self.step(RewriteStep::new(Pass::Move, Rule::Beta, false, term, reduct)))
    }

    pub fn step(&mut self, step: RewriteStep) -> Rewritten {
        (step.after, self.traces.add(|| Entry::Step(step)))
    }

    fn first_rule(&mut self, set: RuleSet, term: Term, hyps: &[Hypothesis]) -> Option<Rewritten> {
        let mut rules = self.workspace.rules_for(set, term);
        if let Some((_, latest)) = self.latest.filter(|(own, _)| *own == set) {
            rules.insert(rules.partition_point(|rule| rule.rank.0 < latest.rank.0), latest);
        }
        self.first_of(&rules, term, hyps)
    }

    fn first_of(
        &mut self,
        rules: &[DirectedLemma],
        term: Term,
        hyps: &[Hypothesis],
    ) -> Option<Rewritten> {
        rules.iter().find_map(|rule| {
            let (mut conditions, timer) = (Vec::new(), self.workspace.start_timer());
            let after = self.workspace.apply(rule, term, |workspace, wanted, binding| {
                let reasons =
                    wanted.iter().map_while(|&it| discharge(workspace, hyps, it, binding));
                conditions = reasons.collect();
                conditions.len() == wanted.len()
            });
            self.workspace.book(rule.lemma, timer, usize::from(after.is_some()));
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

    fn endless(&self) -> Error {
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
