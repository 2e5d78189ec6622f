//! Groups the goals of a corpus that are the same modulo casts and names.

mod fingerprint;
mod groups;

pub(crate) use fingerprint::Fingerprint;
pub(crate) use groups::Groups;

use crate::engine::{self, Options};
use crate::error::Result;
use crate::input::Input;
use crate::lean::{Ambiguity, Elaborated};
use crate::rewrite::Workspace;
use crate::term::{Term, sym};
use crate::theory::{Goal, Hypothesis};

/// What a goal has in common with exactly those that are the same modulo casts and names.
pub(crate) fn fingerprint(
    workspace: &mut Workspace,
    input: &Input,
    read: Elaborated,
    options: &Options,
) -> Result<Fingerprint> {
    // What could not be read may be just where two goals differ.
    if let Some(source) = input.lean().filter(|_| !read.unread.is_empty()) {
        return Ok(Fingerprint::of_text(&source.source.text));
    }
    let Elaborated { goal, target, hyps: doubts, .. } = &read;
    let doubt = |index: usize| doubts.get(index).and_then(Option::as_ref);
    let sure = goal.hyps.iter().enumerate().filter(|&(index, _)| doubt(index).is_none());
    let sure: Vec<Hypothesis> = sure.map(|(_, hyp)| hyp.clone()).collect();
    // Hypotheses that rewrote each other might together say less than before. So only those that
    // need no other may meet the conditions for the rest.
    let (mut plain, mut rest, mut hyps) = (Vec::new(), Vec::new(), Vec::new());
    for (index, hyp) in goal.hyps.iter().enumerate() {
        let alone = normal(workspace, &[], hyp.proposition, doubt(index), options)?;
        let is_plain = workspace.terms.casts(hyp.proposition) == 0
            || alone == normal(workspace, &sure, hyp.proposition, doubt(index), options)?;
        if is_plain {
            plain.extend(doubt(index).is_none().then(|| hyp.clone()));
            hyps.push(alone);
        } else {
            rest.push(index);
        }
    }
    for index in rest {
        hyps.push(normal(workspace, &plain, goal.hyps[index].proposition, doubt(index), options)?);
    }
    let normal_goal = Goal {
        term: normal(workspace, &sure, goal.term, target.as_ref(), options)?,
        from: goal.from.map(|from| normal(workspace, &sure, from, None, options)).transpose()?,
        hyps: hyps
            .into_iter()
            .map(|proposition| Hypothesis { name: String::new(), proposition })
            .collect(),
        ..goal.clone()
    };
    Ok(Fingerprint::of_goal(&mut workspace.terms, &normal_goal))
}

/// The normal form. Where the readings of a text lead to several, the list of them.
fn normal(
    workspace: &mut Workspace,
    hyps: &[Hypothesis],
    term: Term,
    doubt: Option<&Ambiguity>,
    options: &Options,
) -> Result<Term> {
    // The first reading is `term` itself.
    let readings = doubt.iter().flat_map(|doubt| &doubt.readings).map(|reading| reading.0);
    let mut normals = Vec::new();
    for reading in [term].into_iter().chain(readings.skip(1)) {
        let normal = engine::run(workspace, hyps, reading, options)?.normal;
        let normal = workspace.terms.canonical(normal);
        if !normals.contains(&normal) {
            normals.push(normal);
        }
    }
    Ok(match normals[..] {
        [only] => only,
        _ => workspace.terms.apply(sym::HOLE, &normals),
    })
}
