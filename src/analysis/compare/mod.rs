//! Compares the normal forms that two *sides* give for a goal. A side is an engine or recorded
//! output.
//!
//! Each part of the goal, the target or a hypothesis, is compared in three steps:
//!
//! 1. If the two forms are the same term, they are `identical`.
//! 2. Otherwise they must be shown equal, by checked proofs or by an e-graph. Without this step, a
//!    wrong form such as `True` would win for having no casts.
//! 3. Equal forms are ranked by the cost that the e-graph engine minimizes.

mod difference;
mod field;
mod side;
mod verdict;

use serde::Serialize;

use difference::Difference;
use field::RecordedGoal;
pub(crate) use side::Side;
use side::{SavedResult, SideData, SideResult};
pub(crate) use verdict::{Verdict, VerdictCounts};

use super::counts::CastCounts;
use crate::error::{Error, Result};
use crate::exchange;
use crate::input::Input;
use crate::rewrite::Workspace;
use crate::saturate::{CastCost, Limits, Saturation};
use crate::session::agreement;
use crate::session::parts::{self, Part};
use crate::session::{Answers, Session};
use crate::term::Term;
use crate::theory::{Goal, Recorded};

/// The two sides, left then right.
pub(crate) struct Comparer {
    pub sides: [Side; 2],
    pub names: [String; 2],
    /// The bounds on the e-graph that shows two forms equal.
    pub limits: Limits,
}

/// A goal's verdict. It serializes to the JSON that the command writes.
#[derive(Serialize)]
pub(crate) struct Comparison {
    pub id: String,
    pub file: String,
    pub line: usize,
    pub verdict: Verdict,
    /// The target and then the hypotheses, as far as both sides have a form for them.
    pub parts: Vec<PartComparison>,
    /// Remarks on how the goal was read and compared.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub notes: Vec<String>,
    /// The guesses about the goal's text that the verdict rests on.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub assumed: Vec<String>,
    #[serde(serialize_with = "crate::error::as_message", skip_serializing_if = "Option::is_none")]
    pub error: Option<Error>,
    /// Whether a recorded side closed the goal and the other side did not. The last note then says
    /// what that side left.
    #[serde(skip)]
    pub is_closed_by_one_side: bool,
}

/// The comparison of the target or of one hypothesis. `uncast compare --help` describes the fields.
#[derive(Serialize)]
pub(crate) struct PartComparison {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub hypothesis: Option<String>,
    pub verdict: Verdict,
    pub input: String,
    pub input_text: String,
    pub input_casts: usize,
    pub left: ComparedForm,
    pub right: ComparedForm,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub first_pass: Option<u8>,
    pub differences: Vec<Difference>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub counterexample: Option<String>,
}

/// One side's normal form, with the measures by which it is ranked.
#[derive(Serialize)]
pub(crate) struct ComparedForm {
    pub normal: String,
    pub text: String,
    pub casts: usize,
    pub depth: usize,
    pub height: usize,
    pub limit: bool,
    /// The lemmas that only this side used, where the forms differ and both have proofs.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub only_lemmas: Option<Vec<String>>,
}

/// The casts of the input, and the casts that each side leaves.
#[derive(Clone, Copy, Default)]
pub(crate) struct ComparedCasts {
    pub input: usize,
    pub left: usize,
    pub right: usize,
}

impl std::ops::AddAssign for ComparedCasts {
    fn add_assign(&mut self, other: Self) {
        self.input += other.input;
        self.left += other.left;
        self.right += other.right;
    }
}

impl Comparison {
    /// The casts in all its parts together.
    pub fn casts(&self) -> ComparedCasts {
        let mut total = ComparedCasts::default();
        for PartComparison { input_casts, left, right, .. } in &self.parts {
            total += ComparedCasts { input: *input_casts, left: left.casts, right: right.casts };
        }
        total
    }
}

impl Comparer {
    /// `saved` holds the goal's line of results for each side that is [`Side::Saved`].
    pub fn compare(
        &self,
        session: &mut Session,
        input: &Input,
        saved: &[Option<String>; 2],
    ) -> Comparison {
        let expects = self.sides.iter().any(|side| matches!(side, Side::Expect));
        let answers = if expects { Answers::Read } else { Answers::Skip };
        let mut notes = Vec::new();
        let mut assumed = Vec::new();
        let compared = session.open_as_read(input, answers, |workspace, read, recorded| {
            assumed = read.assumed.clone();
            let goal;
            (goal, notes) = agreement::settled(workspace, read)?;
            self.parts(workspace, input, &goal, &recorded, saved, &mut notes)
        });
        let is_closed_by_one_side = matches!(compared, Ok(None));
        let (verdict, parts, error) = match compared {
            Ok(parts) => {
                let parts = parts.unwrap_or_default();
                let verdict = parts.iter().map(|part| part.verdict).max();
                (verdict.unwrap_or(Verdict::NotRecorded), parts, None)
            }
            Err(error) => (Verdict::Error, Vec::new(), Some(error)),
        };
        let (file, line) = input.location(error.as_ref());
        Comparison {
            id: input.id(),
            file,
            line,
            verdict,
            parts,
            notes,
            assumed,
            error,
            is_closed_by_one_side,
        }
    }

    /// Compares every part of the goal for which both sides have a form. Returns `None`, with a
    /// note, if one side closed the goal and the other did not.
    fn parts(
        &self,
        workspace: &mut Workspace,
        input: &Input,
        goal: &Goal,
        recorded: &Recorded,
        saved: &[Option<String>; 2],
        notes: &mut Vec<String>,
    ) -> Result<Option<Vec<PartComparison>>> {
        let sources = self.on_both_sides(|index| {
            let saved = saved[index].as_deref().map(SavedResult::parse).transpose()?;
            let field = match self.sides[index] {
                Side::Field(field) => RecordedGoal::read(workspace, input, goal, field)?,
                _ => RecordedGoal::default(),
            };
            Ok(SideData { side: &self.sides[index], recorded, saved, field })
        })?;
        let mut parts = Vec::new();
        for part in parts::of(input, goal) {
            let mut answers =
                match self.on_both_sides(|index| sources[index].answer(workspace, goal, &part))? {
                    [Some(left), Some(right)] => [left, right],
                    _ => continue,
                };
            // A recorded text may have several readings, or may only say that the goal was closed.
            for (own, source) in sources.iter().enumerate() {
                let other_form = answers[1 - own].normal;
                if !source.field.is_closed {
                    answers[own].normal = self.reading(workspace, &part, &answers[own], other_form);
                } else if field::is_trivial(workspace, &part, other_form) {
                    answers[own].normal = other_form;
                } else {
                    notes.push(format!(
                        "`{}` says that the goal `{}` was closed, but `{}` only gets as far as `{}`",
                        self.names[own],
                        workspace.display(part.term),
                        self.names[1 - own],
                        workspace.display(other_form),
                    ));
                    return Ok(None);
                }
            }
            parts.push(self.part(workspace, goal, &part, &sources, answers));
        }
        Ok(Some(parts))
    }

    /// Runs `work` for the left side (0) and the right side (1). An error gets the name of its
    /// side.
    fn on_both_sides<T>(&self, mut work: impl FnMut(usize) -> Result<T>) -> Result<[T; 2]> {
        let mut on = |index: usize| work(index).map_err(|error| error.within(&self.names[index]));
        Ok([on(0)?, on(1)?])
    }

    /// Compares the two forms of one part.
    fn part(
        &self,
        workspace: &mut Workspace,
        goal: &Goal,
        part: &Part,
        sources: &[SideData; 2],
        mut answers: [SideResult; 2],
    ) -> PartComparison {
        let forms = answers.each_ref().map(|answer| answer.normal);
        let costs = forms.map(|form| CastCost(workspace).of_term(form));
        let counts = forms.map(|form| CastCounts::of(workspace, part.term, form));
        let mut verdict = Verdict::Identical;
        let mut differences = Vec::new();
        let mut counterexample = None;
        if !workspace.terms.same(forms[0], forms[1]) {
            for (source, answer) in sources.iter().zip(&mut answers) {
                source.explain(workspace, goal, part, answer);
            }
            differences = difference::subterms(workspace, forms);
            verdict = if self.shows_equal(workspace, part, &answers) {
                Verdict::of_equal_forms(costs.map(|cost| cost.form), counts)
            } else {
                counterexample =
                    difference::counterexample(&workspace.terms, &part.goal(goal), forms);
                Verdict::NotShownEqual
            };
        }
        let [left, right] = [0, 1].map(|index| {
            let lemmas = answers[index].lemmas.as_ref().zip(answers[1 - index].lemmas.as_ref());
            ComparedForm {
                normal: exchange::show(&workspace.terms, forms[index]),
                text: workspace.display(forms[index]),
                casts: costs[index].casts(),
                depth: costs[index].depth(),
                height: costs[index].height(),
                limit: answers[index].hit_limit,
                only_lemmas: lemmas.map(|(own, other)| own.difference(other).cloned().collect()),
            }
        });
        PartComparison {
            hypothesis: part.hypothesis.map(|index| goal.hyps[index].name.clone()),
            verdict,
            input: exchange::show(&workspace.terms, part.term),
            input_text: workspace.display(part.term),
            input_casts: counts[0].before,
            left,
            right,
            first_pass: difference::first_pass(&mut workspace.terms, &answers),
            differences,
            counterexample,
        }
    }

    /// Chooses among the readings of a recorded text. It prefers the reading that is `other_form`,
    /// and then any reading that equals the input.
    fn reading(
        &self,
        workspace: &mut Workspace,
        part: &Part,
        answer: &SideResult,
        other_form: Term,
    ) -> Term {
        if answer.other_readings.is_empty() {
            return answer.normal;
        }
        let readings = [&[answer.normal][..], &answer.other_readings].concat();
        let same = readings.iter().find(|&&it| workspace.terms.same(it, other_form));
        let is_equal = |&&it: &&Term| {
            Saturation::new(workspace, &part.hyps, self.limits, false).shows_equal(part.term, it)
        };
        same.or_else(|| readings.iter().find(is_equal)).map_or(answer.normal, |&it| it)
    }

    /// Whether the two forms are provably equal. A form with a checked proof equals the input. Any
    /// other form must be joined to the input, or to the other form, by an e-graph.
    fn shows_equal(
        &self,
        workspace: &mut Workspace,
        part: &Part,
        answers: &[SideResult; 2],
    ) -> bool {
        let mut unify = |a: Term, b: Term| {
            Saturation::new(workspace, &part.hyps, self.limits, false).shows_equal(a, b)
        };
        answers.iter().all(|answer| answer.is_proven || unify(part.term, answer.normal))
            || unify(answers[0].normal, answers[1].normal)
    }
}
