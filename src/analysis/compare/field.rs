//! A side that is another field of the goal's row, such as the state that Lean printed after a
//! tactic.

use crate::engine::{self, Options};
use crate::error::Result;
use crate::input::{Counterpart, Input};
use crate::lean::{Ambiguity, Detail, Elaborated};
use crate::rewrite::Workspace;
use crate::session::parts::Part;
use crate::term::{Term, sym};
use crate::theory::Goal;

/// The state of one goal after a tactic. The target and each hypothesis come as a list of all their
/// readings.
#[derive(Default)]
pub(super) struct RecordedGoal {
    /// Whether the tactic closed the goal.
    pub is_closed: bool,
    target: Option<Vec<Term>>,
    hyps: Vec<(String, Vec<Term>)>,
}

fn readings(term: Term, ambiguity: Option<&Ambiguity>) -> Vec<Term> {
    ambiguity.map_or(vec![term], |ambiguity| {
        ambiguity.readings.iter().map(|reading| reading.0).collect()
    })
}

impl RecordedGoal {
    /// Reads the counterpart of `goal` in the field with this `index`.
    ///
    /// A tactic such as `norm_cast at h` works on only some parts of a goal, so only the parts that
    /// changed are recorded. If nothing changed, the tactic is taken to have been run on the
    /// target.
    pub fn read(
        workspace: &mut Workspace,
        input: &Input,
        goal: &Goal,
        index: usize,
    ) -> Result<Self> {
        let (other, is_first) = match input.counterpart(index) {
            Counterpart::Missing => return Ok(Self::default()),
            Counterpart::Closed => return Ok(Self { is_closed: true, ..Self::default() }),
            Counterpart::Goal { goal, is_first } => (goal, *is_first),
        };
        let Elaborated { goal: after, target, hyps: ambiguities, .. } =
            other.goal(workspace, None, Detail::Terms)?;
        // A goal with new variables, as after the tactic `lift`, is not a form of the old goal.
        let is_known = |&(var, ty): &(Term, Term)| {
            goal.vars.iter().any(|&(known, own)| known == var && workspace.terms.same(own, ty))
        };
        if !after.vars.iter().all(is_known) {
            return Ok(Self::default());
        }
        let mut differs =
            |old: Term, forms: &[Term]| !forms.iter().any(|&it| workspace.terms.same(old, it));
        let mut hyps = Vec::new();
        for (new, ambiguity) in after.hyps.iter().zip(&ambiguities) {
            let forms = readings(new.proposition, ambiguity.as_ref());
            let old = goal.hyps.iter().find(|old| old.name == new.name);
            if old.is_some_and(|old| differs(old.proposition, &forms)) {
                hyps.push((new.name.clone(), forms));
            }
        }
        let target = Some(readings(after.term, target.as_ref()))
            .filter(|forms| differs(goal.term, forms) || is_first && hyps.is_empty());
        Ok(Self { is_closed: false, target, hyps })
    }

    /// The readings of the recorded form of `part`. A closed goal has the target `True`.
    pub fn forms(&self, goal: &Goal, part: &Part) -> Option<Vec<Term>> {
        let Some(index) = part.hypothesis else {
            return self.target.clone().or(self.is_closed.then(|| vec![sym::TRUE]));
        };
        self.hyps.iter().find(|(name, _)| *name == goal.hyps[index].name).map(|it| it.1.clone())
    }
}

/// Whether Lean's cast tactics would close a goal of this form at once: by reflexivity, or by a
/// hypothesis, as it stands or normalized.
pub(super) fn is_trivial(workspace: &mut Workspace, part: &Part, form: Term) -> bool {
    let sides = match *workspace.terms.items(form) {
        [sym::EQ | sym::LE | sym::GE | sym::DVD, _, a, b] | [sym::IFF, a, b] => Some((a, b)),
        _ => None,
    };
    let mut is_form = |hyp: Term| {
        let normal =
            engine::run(workspace, &[], hyp, &Options::default()).map_or(hyp, |it| it.normal);
        workspace.terms.same(hyp, form) || workspace.terms.same(normal, form)
    };
    part.hyps.iter().any(|hyp| is_form(hyp.proposition))
        || form == sym::TRUE
        || sides.is_some_and(|(a, b)| workspace.terms.same(a, b))
}
