//! One side of a comparison: where its normal forms come from, and the proofs behind them.

use std::collections::BTreeSet;

use serde::Deserialize;

use super::field::RecordedGoal;
use crate::analysis::uses::LemmaUses;
use crate::engine::{self, Options};
use crate::error::{Error, Result, refuse};
use crate::exchange::{self, Names};
use crate::proof::{self, Step};
use crate::rewrite::Workspace;
use crate::session::parts::Part;
use crate::term::Term;
use crate::theory::{Goal, Recorded};

/// Where a side's normal forms come from.
pub(crate) enum Side {
    Engine(Options),
    /// The answers that are recorded with each goal.
    Expect,
    /// The results of another run.
    Saved,
    /// A field of each row, such as `state_after`. The number is its position among the fields that
    /// are read in addition to the goal's own.
    Field(usize),
}

/// The fields of a saved result, or of one of its hypotheses, that a comparison reads.
#[derive(Deserialize)]
pub(super) struct SavedResult {
    name: Option<String>,
    status: Option<String>,
    error: Option<String>,
    input: Option<String>,
    normal: Option<String>,
    #[serde(default)]
    passes: Vec<String>,
    proof: Option<Vec<Step>>,
    #[serde(default)]
    hyps: Vec<SavedResult>,
}

impl SavedResult {
    pub fn parse(line: &str) -> Result<Self> {
        let saved: Self = serde_json::from_str(line)
            .map_err(|error| Error::new(format!("this is not a saved result: {error}")))?;
        match (&saved.normal, &saved.error) {
            (Some(_), _) => Ok(saved),
            (None, Some(error)) => refuse!("the saved result is an error: {error}"),
            (None, None) => refuse!("the saved result has no `normal`"),
        }
    }

    /// The entry for the target or a hypothesis. If several hypotheses have the same name, the n-th
    /// of them gets the n-th entry of that name.
    fn of(&self, goal: &Goal, part: &Part) -> Option<&Self> {
        let Some(index) = part.hypothesis else { return Some(self) };
        let name = &goal.hyps[index].name;
        let earlier = goal.hyps[..index].iter().filter(|hyp| hyp.name == *name).count();
        self.hyps.iter().filter(|hyp| hyp.name.as_ref() == Some(name)).nth(earlier)
    }
}

/// One side's result for one part of a goal.
pub(super) struct SideResult {
    pub normal: Term,
    /// If `normal` was read from text that hides types, the other terms that this text may mean.
    pub other_readings: Vec<Term>,
    pub hit_limit: bool,
    /// The term after each of the first three passes. After the fourth it is `normal`.
    pub passes: [Option<Term>; 3],
    /// Whether `passes` was worked out from a proof. A proof turns only those numerals into casts
    /// that it needs to, so such passes are compared more loosely.
    pub has_passes_from_proof: bool,
    /// The lemmas of its proof, if it has one.
    pub lemmas: Option<BTreeSet<String>>,
    /// Whether the checker accepts that proof.
    pub is_proven: bool,
}

/// A side, together with whatever was recorded for the current goal.
pub(super) struct SideData<'a> {
    pub side: &'a Side,
    /// The answers in the goal's `expect` form, for [`Side::Expect`].
    pub recorded: &'a Recorded,
    /// The goal's result in another run, for [`Side::Saved`].
    pub saved: Option<SavedResult>,
    /// What the other field of the goal's row says, for [`Side::Field`].
    pub field: RecordedGoal,
}

impl SideData<'_> {
    /// This side's form of `part`, without a proof. Returns `None` if nothing is recorded for it.
    pub fn answer(
        &self,
        workspace: &mut Workspace,
        goal: &Goal,
        part: &Part,
    ) -> Result<Option<SideResult>> {
        match self.side {
            Side::Engine(options) => {
                let outcome = engine::run(workspace, &part.hyps, part.term, options)?;
                let passes = [0, 1, 2].map(|pass| outcome.passes.get(pass).copied());
                Ok(Some(SideResult::new(outcome.normal, passes, outcome.hit_limit)))
            }
            Side::Expect => {
                let normal = self.recorded.normal.filter(|_| part.hypothesis.is_none());
                Ok(normal.map(|normal| SideResult::new(normal, self.recorded.passes, false)))
            }
            Side::Field(_) => Ok(self.field.forms(goal, part).map(|forms| SideResult {
                other_readings: forms[1..].to_vec(),
                ..SideResult::new(forms[0], [None; 3], false)
            })),
            Side::Saved => {
                let Some(saved) = self.saved(goal, part) else { return Ok(None) };
                let mut read = |text: Option<&String>| {
                    text.map(|text| {
                        exchange::read_term(&mut workspace.terms, text, &goal.vars, &[])
                    })
                    .transpose()
                };
                let input = read(saved.input.as_ref())?;
                let normal = read(saved.normal.as_ref())?;
                let mut pass = |index| read(saved.passes.get(index));
                let passes = [pass(0)?, pass(1)?, pass(2)?];
                if input.is_some_and(|input| !workspace.terms.same(input, part.term)) {
                    refuse!("the saved result has this goal's name, but is for another term");
                }
                let hit_limit = saved.status.as_deref() == Some("limit");
                Ok(normal.map(|normal| SideResult::new(normal, passes, hit_limit)))
            }
        }
    }

    /// Adds the lemmas and passes of the proof, if this side has one. That is slow, so it is done
    /// only where the two forms differ.
    pub fn explain(
        &self,
        workspace: &mut Workspace,
        goal: &Goal,
        part: &Part,
        answer: &mut SideResult,
    ) {
        match self.side {
            Side::Engine(options) => {
                let options = Options { proof: true, ..options.clone() };
                // Recording a proof can reach a limit that normalizing did not. Then there is none.
                if let Ok(outcome) = engine::run(workspace, &part.hyps, part.term, &options) {
                    let context = part.goal(goal);
                    let terms = &mut workspace.terms;
                    let theory = &workspace.theory;
                    let steps = proof::save(terms, theory, &context, part.term, &outcome.proof);
                    answer.add_proof(workspace, &context, &steps);
                }
            }
            Side::Saved => {
                if let Some(steps) = self.saved(goal, part).and_then(|saved| saved.proof.as_ref()) {
                    answer.add_proof(workspace, &part.goal(goal), steps);
                }
            }
            Side::Expect | Side::Field(_) => {}
        }
    }

    fn saved(&self, goal: &Goal, part: &Part) -> Option<&SavedResult> {
        self.saved.as_ref()?.of(goal, part)
    }
}

impl SideResult {
    fn new(normal: Term, passes: [Option<Term>; 3], hit_limit: bool) -> Self {
        Self {
            normal,
            other_readings: Vec::new(),
            hit_limit,
            passes,
            has_passes_from_proof: false,
            lemmas: None,
            is_proven: false,
        }
    }

    /// Checks the `steps`, and records their lemmas and passes.
    fn add_proof(&mut self, workspace: &mut Workspace, goal: &Goal, steps: &[Step]) {
        let end = exchange::show(&workspace.terms, self.normal);
        self.is_proven = workspace.checker(goal).proof(goal.term, steps, &end).is_ok();
        let mut uses = LemmaUses::default();
        uses.add_saved(steps);
        self.lemmas = Some(uses.lemmas.into_keys().collect());
        if self.is_proven
            && self.passes == [None; 3]
            && let Some(passes) = passes(workspace, goal, steps)
        {
            self.passes = passes.map(Some);
            self.has_passes_from_proof = true;
        }
    }
}

/// The term after the last step of each pass of a checked proof.
fn passes(workspace: &mut Workspace, goal: &Goal, steps: &[Step]) -> Option<[Term; 3]> {
    let terms = &mut workspace.terms;
    let mut current = exchange::as_written(terms, goal.term, &mut Names::new());
    let mut passes = [current; 3];
    for step in steps {
        let binders = terms.binders_along(current, &step.path);
        let bound: Vec<Term> = binders.iter().map(|binder| binder.name).collect();
        let after = exchange::read_term(terms, &step.after, &goal.vars, &bound).ok()?;
        current = terms.replace(current, &step.path, after);
        passes.get_mut(usize::from(step.pass) - 1..)?.fill(current);
    }
    Some(passes)
}
