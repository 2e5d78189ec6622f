//! A side that is another field of the goal's row, such as the state that Lean printed after a tactic.

use crate::engine::{self, Options};
use crate::error::Result;
use crate::input::{Counterpart, Input};
use crate::lean::{Ambiguity, Detail, Elaborated};
use crate::rewrite::Workspace;
use crate::session::parts::Part;
use crate::term::{Term, sym};
use crate::theory::Goal;

/// What the field says of one goal. Each form comes in all the ways that its text can be read.
#[derive(Default)]
pub(super) struct Field {
    pub is_closed: bool,
    target: Option<Vec<Term>>,
    hyps: Vec<(String, Vec<Term>)>,
}

fn readings(term: Term, open: Option<&Ambiguity>) -> Vec<Term> {
    open.map_or(vec![term], |open| open.readings.iter().map(|reading| reading.0).collect())
}

impl Field {
    /// A tactic works on some parts of a goal only. So a part that the field leaves as it was is not
    /// recorded, unless the field changes nothing: then the target is.
    pub fn read(space: &mut Workspace, input: &Input, goal: &Goal, index: usize) -> Result<Self> {
        let (other, is_first) = match input.counterpart(index) {
            Counterpart::Missing => return Ok(Self::default()),
            Counterpart::Closed => return Ok(Self { is_closed: true, ..Self::default() }),
            Counterpart::Goal(other, is_first) => (other, *is_first),
        };
        let Elaborated { goal: after, target, hyps: doubts, .. } =
            other.goal(space, None, Detail::Terms)?;
        // With other variables, as after `lift`, it is another goal and no form of this one.
        let is_known = |&(var, ty): &(Term, Term)| {
            goal.vars.iter().any(|&(known, own)| known == var && space.terms.same(own, ty))
        };
        if !after.vars.iter().all(is_known) {
            return Ok(Self::default());
        }
        let mut differs =
            |old: Term, forms: &[Term]| !forms.iter().any(|&it| space.terms.same(old, it));
        let mut hyps = Vec::new();
        for (new, open) in after.hyps.iter().zip(&doubts) {
            let forms = readings(new.proposition, open.as_ref());
            let old = goal.hyps.iter().find(|old| old.name == new.name);
            if old.is_some_and(|old| differs(old.proposition, &forms)) {
                hyps.push((new.name.clone(), forms));
            }
        }
        let target = Some(readings(after.term, target.as_ref()))
            .filter(|forms| differs(goal.term, forms) || is_first && hyps.is_empty());
        Ok(Self { is_closed: false, target, hyps })
    }

    /// The readings of its form of `part`. A closed goal has the form `True`.
    pub fn forms(&self, goal: &Goal, part: &Part) -> Option<Vec<Term>> {
        let Some(index) = part.hypothesis else {
            return self.target.clone().or(self.is_closed.then(|| vec![sym::TRUE]));
        };
        self.hyps.iter().find(|(name, _)| *name == goal.hyps[index].name).map(|it| it.1.clone())
    }
}

/// Whether Lean's cast tactics would close a goal of this form at once: by reflexivity, or by a
/// hypothesis, as it stands or normalized.
pub(super) fn is_trivial(space: &mut Workspace, part: &Part, form: Term) -> bool {
    let sides = match *space.terms.items(form) {
        [sym::EQ | sym::LE | sym::GE | sym::DVD, _, a, b] | [sym::IFF, a, b] => Some((a, b)),
        _ => None,
    };
    let mut is_form = |hyp: Term| {
        let normal = engine::run(space, &[], hyp, &Options::default()).map_or(hyp, |it| it.normal);
        space.terms.same(hyp, form) || space.terms.same(normal, form)
    };
    part.hyps.iter().any(|hyp| is_form(hyp.proposition))
        || form == sym::TRUE
        || sides.is_some_and(|(a, b)| space.terms.same(a, b))
}
