//! Compares two sides' normal forms of a goal, and says which is better and where they part.

mod difference;
mod field;
mod side;
mod verdict;

use serde::Serialize;

use difference::Difference;
use field::Field;
pub(crate) use side::Side;
use side::{Answer, Saved, Source};
pub(crate) use verdict::{Tally, Verdict};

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
    /// The target, then the hypotheses: those of which both sides have a form.
    pub parts: Vec<PartComparison>,
    /// What there is to tell about how the goal was read and compared.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub notes: Vec<String>,
    /// The guesses about the goal's text that the verdict rests on.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub assumed: Vec<String>,
    #[serde(serialize_with = "crate::error::as_message", skip_serializing_if = "Option::is_none")]
    pub error: Option<Error>,
}

#[derive(Serialize)]
pub(crate) struct PartComparison {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub hypothesis: Option<String>,
    pub verdict: Verdict,
    pub input: String,
    pub input_text: String,
    pub input_casts: usize,
    pub left: Form,
    pub right: Form,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub first_pass: Option<u8>,
    pub differences: Vec<Difference>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub counterexample: Option<String>,
}

#[derive(Serialize)]
pub(crate) struct Form {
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

impl Comparison {
    /// The casts of the input, and those that each side leaves.
    pub fn casts(&self) -> [usize; 3] {
        let add = |[input, left, right]: [usize; 3], part: &PartComparison| {
            [input + part.input_casts, left + part.left.casts, right + part.right.casts]
        };
        self.parts.iter().fold([0; 3], add)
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
        let (mut notes, mut assumed) = (Vec::new(), Vec::new());
        let compared = session.open_as_read(input, answers, |space, read, recorded| {
            assumed = read.assumed.clone();
            let goal;
            (goal, notes) = agreement::settled(space, read)?;
            self.parts(space, input, &goal, &recorded, saved, &mut notes)
        });
        let (verdict, parts, error) = match compared {
            Ok(parts) => {
                let verdict = parts.iter().map(|part| part.verdict).max();
                (verdict.unwrap_or(Verdict::NotRecorded), parts, None)
            }
            Err(error) => (Verdict::Error, Vec::new(), Some(error)),
        };
        let (file, line) = input.location(error.as_ref());
        Comparison { id: input.id(), file, line, verdict, parts, notes, assumed, error }
    }

    fn parts(
        &self,
        space: &mut Workspace,
        input: &Input,
        goal: &Goal,
        recorded: &Recorded,
        saved: &[Option<String>; 2],
        notes: &mut Vec<String>,
    ) -> Result<Vec<PartComparison>> {
        let sources = self.on_both_sides(|index| {
            let saved = saved[index].as_deref().map(Saved::parse).transpose()?;
            let field = match self.sides[index] {
                Side::Field(field) => Field::read(space, input, goal, field)?,
                _ => Field::default(),
            };
            Ok(Source { side: &self.sides[index], recorded, saved, field })
        })?;
        let mut parts = Vec::new();
        for part in parts::of(input, goal) {
            let mut answers =
                match self.on_both_sides(|index| sources[index].answer(space, goal, &part))? {
                    [Some(left), Some(right)] => [left, right],
                    _ => continue,
                };
            for (own, source) in sources.iter().enumerate() {
                let rival = answers[1 - own].normal;
                if !source.field.is_closed {
                    answers[own].normal = self.reading(space, &part, &answers[own], rival);
                } else if field::is_trivial(space, &part, rival) {
                    answers[own].normal = rival;
                } else {
                    let name = &self.names[own];
                    notes.push(format!("`{name}` has no form of it: it was closed, and the other side's form is not trivial"));
                    return Ok(Vec::new());
                }
            }
            parts.push(self.part(space, goal, &part, &sources, answers));
        }
        Ok(parts)
    }

    /// An error names the side that it comes from.
    fn on_both_sides<T>(&self, mut work: impl FnMut(usize) -> Result<T>) -> Result<[T; 2]> {
        let mut on = |index: usize| work(index).map_err(|error| error.within(&self.names[index]));
        Ok([on(0)?, on(1)?])
    }

    fn part(
        &self,
        space: &mut Workspace,
        goal: &Goal,
        part: &Part,
        sources: &[Source; 2],
        mut answers: [Answer; 2],
    ) -> PartComparison {
        let forms = answers.each_ref().map(|answer| answer.normal);
        let costs = forms.map(|form| CastCost(space).of_term(form));
        let counts = forms.map(|form| CastCounts::of(space, part.term, form));
        let (mut verdict, mut differences, mut counterexample) =
            (Verdict::Identical, Vec::new(), None);
        if !space.terms.same(forms[0], forms[1]) {
            for (source, answer) in sources.iter().zip(&mut answers) {
                source.explain(space, goal, part, answer);
            }
            differences = difference::subterms(space, forms);
            verdict = if self.shows_equal(space, part, &answers) {
                Verdict::of_equal_forms(costs.map(|cost| cost.form), counts)
            } else {
                counterexample = difference::counterexample(&space.terms, &part.goal(goal), forms);
                Verdict::NotShownEqual
            };
        }
        let [left, right] = [0, 1].map(|index| {
            let lemmas = answers[index].lemmas.as_ref().zip(answers[1 - index].lemmas.as_ref());
            Form {
                normal: exchange::show(&space.terms, forms[index]),
                text: space.display(forms[index]),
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
            input: exchange::show(&space.terms, part.term),
            input_text: space.display(part.term),
            input_casts: counts[0].before,
            left,
            right,
            first_pass: difference::first_pass(&mut space.terms, &answers),
            differences,
            counterexample,
        }
    }

    /// Of the terms that a recorded text may stand for, the `rival` itself, or else one that equals
    /// the input.
    fn reading(&self, space: &mut Workspace, part: &Part, answer: &Answer, rival: Term) -> Term {
        if answer.other_readings.is_empty() {
            return answer.normal;
        }
        let readings = [&[answer.normal][..], &answer.other_readings].concat();
        let same = readings.iter().find(|&&it| space.terms.same(it, rival));
        let is_equal = |&&it: &&Term| {
            Saturation::new(space, &part.hyps, self.limits, false).unify(part.term, it)
        };
        same.or_else(|| readings.iter().find(is_equal)).map_or(answer.normal, |&it| it)
    }

    /// A form with a checked proof equals the input. Any other has to be shown equal to one of
    /// those, or to its rival: else a wrong form would win for having fewer casts.
    fn shows_equal(&self, space: &mut Workspace, part: &Part, answers: &[Answer; 2]) -> bool {
        let mut unify =
            |a: Term, b: Term| Saturation::new(space, &part.hyps, self.limits, false).unify(a, b);
        answers.iter().all(|answer| answer.is_proven || unify(part.term, answer.normal))
            || unify(answers[0].normal, answers[1].normal)
    }
}
