//! One side of a comparison: where its forms come from, and what is known of how they arose.

use std::collections::BTreeSet;

use serde::Deserialize;

use super::field::Field;
use crate::analysis::uses::Uses;
use crate::engine::{self, Options};
use crate::error::{Error, Result, refuse};
use crate::exchange::{self, Names};
use crate::proof::{self, Step};
use crate::rewrite::Workspace;
use crate::session::parts::Part;
use crate::term::Term;
use crate::theory::{Goal, Recorded};

/// Where a side's forms come from.
pub(crate) enum Side {
    Engine(Options),
    /// The answers that are recorded with each goal.
    Expect,
    /// The results of another run.
    Saved,
    /// Another field of each row: the one with this index among those that are read.
    Field(usize),
}

/// The fields of a saved result, or of one of its hypotheses, that a comparison reads.
#[derive(Deserialize)]
pub(super) struct Saved {
    name: Option<String>,
    status: Option<String>,
    error: Option<String>,
    input: Option<String>,
    normal: Option<String>,
    #[serde(default)]
    passes: Vec<String>,
    proof: Option<Vec<Step>>,
    #[serde(default)]
    hyps: Vec<Saved>,
}

impl Saved {
    pub fn parse(line: &str) -> Result<Self> {
        let saved: Self = serde_json::from_str(line)
            .map_err(|error| Error::new(format!("this is no saved result: {error}")))?;
        match (&saved.normal, &saved.error) {
            (Some(_), _) => Ok(saved),
            (None, Some(error)) => refuse!("the saved result is an error: {error}"),
            (None, None) => refuse!("the saved result has no `normal`"),
        }
    }

    /// The entry for a part. Of hypotheses that share a name, the n-th gets the n-th entry.
    fn of(&self, goal: &Goal, part: &Part) -> Option<&Self> {
        let Some(index) = part.hypothesis else { return Some(self) };
        let name = &goal.hyps[index].name;
        let earlier = goal.hyps[..index].iter().filter(|hyp| hyp.name == *name).count();
        self.hyps.iter().filter(|hyp| hyp.name.as_ref() == Some(name)).nth(earlier)
    }
}

/// What a side made of one part of a goal.
pub(super) struct Answer {
    pub normal: Term,
    /// What else the text of `normal` may mean.
    pub other_readings: Vec<Term>,
    pub hit_limit: bool,
    /// The term after passes 1 to 3.
    pub passes: [Option<Term>; 3],
    /// Whether the passes were read off a proof, which may skip numerals that it has no use for.
    pub has_passes_from_proof: bool,
    /// The lemmas of its proof, if it has one.
    pub lemmas: Option<BTreeSet<String>>,
    /// Whether the checker accepts that proof.
    pub is_proven: bool,
}

/// A side, with what it has recorded for the goal at hand.
pub(super) struct Source<'a> {
    pub side: &'a Side,
    pub recorded: &'a Recorded,
    pub saved: Option<Saved>,
    pub field: Field,
}

impl Source<'_> {
    /// The side's form, as yet without a proof. `None` if nothing is recorded.
    pub fn answer(
        &self,
        space: &mut Workspace,
        goal: &Goal,
        part: &Part,
    ) -> Result<Option<Answer>> {
        match self.side {
            Side::Engine(options) => {
                let outcome = engine::run(space, &part.hyps, part.term, options)?;
                let passes = [0, 1, 2].map(|pass| outcome.passes.get(pass).copied());
                Ok(Some(Answer::new(outcome.normal, passes, outcome.hit_limit)))
            }
            Side::Expect => {
                let normal = self.recorded.normal.filter(|_| part.hypothesis.is_none());
                Ok(normal.map(|normal| Answer::new(normal, self.recorded.passes, false)))
            }
            Side::Field(_) => Ok(self.field.forms(goal, part).map(|forms| Answer {
                other_readings: forms[1..].to_vec(),
                ..Answer::new(forms[0], [None; 3], false)
            })),
            Side::Saved => {
                let Some(saved) = self.saved(goal, part) else { return Ok(None) };
                let mut read = |text: Option<&String>| {
                    text.map(|text| exchange::read_term(&mut space.terms, text, &goal.vars, &[]))
                        .transpose()
                };
                let (input, normal) = (read(saved.input.as_ref())?, read(saved.normal.as_ref())?);
                let mut pass = |index| read(saved.passes.get(index));
                let passes = [pass(0)?, pass(1)?, pass(2)?];
                if input.is_some_and(|input| !space.terms.same(input, part.term)) {
                    refuse!("the saved result has this goal's name, but is for another term");
                }
                let hit_limit = saved.status.as_deref() == Some("limit");
                Ok(normal.map(|normal| Answer::new(normal, passes, hit_limit)))
            }
        }
    }

    /// Adds what the side's proof tells, if it has one. Only forms that differ need this.
    pub fn explain(&self, space: &mut Workspace, goal: &Goal, part: &Part, answer: &mut Answer) {
        match self.side {
            Side::Engine(options) => {
                let options = Options { proof: true, ..options.clone() };
                // A proof may be too large where the form is not.
                if let Ok(outcome) = engine::run(space, &part.hyps, part.term, &options) {
                    let context = part.goal(goal);
                    let (terms, theory) = (&mut space.terms, &space.theory);
                    let steps = proof::save(terms, theory, &context, part.term, &outcome.proof);
                    answer.learn(space, &context, &steps);
                }
            }
            Side::Saved => {
                if let Some(steps) = self.saved(goal, part).and_then(|saved| saved.proof.as_ref()) {
                    answer.learn(space, &part.goal(goal), steps);
                }
            }
            Side::Expect | Side::Field(_) => {}
        }
    }

    fn saved(&self, goal: &Goal, part: &Part) -> Option<&Saved> {
        self.saved.as_ref()?.of(goal, part)
    }
}

impl Answer {
    fn new(normal: Term, passes: [Option<Term>; 3], hit_limit: bool) -> Self {
        let (other_readings, has_passes_from_proof, lemmas, is_proven) = Default::default();
        Self { normal, other_readings, hit_limit, passes, has_passes_from_proof, lemmas, is_proven }
    }

    fn learn(&mut self, space: &mut Workspace, goal: &Goal, steps: &[Step]) {
        let end = exchange::show(&space.terms, self.normal);
        self.is_proven = space.checker(goal).proof(goal.term, steps, &end).is_ok();
        let mut uses = Uses::default();
        uses.add_saved(steps);
        self.lemmas = Some(uses.lemmas.into_keys().collect());
        if self.is_proven && self.passes == [None; 3] {
            self.passes = passes(space, goal, steps).map_or([None; 3], |terms| terms.map(Some));
            self.has_passes_from_proof = true;
        }
    }
}

/// The term after the last step of each pass of a checked proof.
fn passes(space: &mut Workspace, goal: &Goal, steps: &[Step]) -> Option<[Term; 3]> {
    let terms = &mut space.terms;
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
