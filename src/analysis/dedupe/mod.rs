//! Finds the goals of a corpus that are the same up to casts and names. Each goal is normalized and
//! then hashed, so no two goals are ever compared directly.

mod fingerprint;
mod groups;
mod meaning;

pub(crate) use fingerprint::Fingerprint;
pub(crate) use groups::Groups;

use crate::engine::{self, Options};
use crate::error::Result;
use crate::input::Input;
use crate::lean::Elaborated;
use crate::rewrite::Workspace;
use crate::term::{Terms, sym};
use crate::theory::{Goal, Hypothesis};

/// The hash of a goal. Goals with the same hash are the same up to casts and names.
pub(crate) fn fingerprint(
    workspace: &mut Workspace,
    input: &Input,
    mut read: Elaborated,
    options: &Options,
) -> Result<Fingerprint> {
    // Two goals may differ exactly in a hypothesis that could not be read, so compare their texts.
    if let Some(source) = input.lean().filter(|_| !read.unread.is_empty()) {
        let text = &*source.source.text;
        let opened = Vec::from_iter(source.open_namespaces());
        let reached = source.definitions.reached([text].into_iter());
        return Ok(Fingerprint::of_text(&format!("{reached} {opened:?} {text}")));
    }
    if read.target.is_none() && read.goal.from.is_none() {
        introduce(&mut workspace.terms, &mut read.goal);
        read.hyps.resize(read.goal.hyps.len(), None);
    }
    let mut goal = match read.assumed.is_empty() && !read.is_ambiguous() {
        true => normalized(workspace, &read.goal, options)?,
        false => as_read(workspace, &read),
    };
    let terms = &mut workspace.terms;
    if let Some(source) = input.lean() {
        meaning::add_premises(terms, source, &mut goal);
    }
    let digests =
        read.definitions.iter().map(|digest| terms.constant(&format!("definition·{digest:x}")));
    goal.instances.extend(digests.chain(read.values));
    Ok(Fingerprint::of_goal(terms, &goal))
}

/// Moves the target's leading variables and premises into the context, as `intro` does.
fn introduce(terms: &mut Terms, goal: &mut Goal) {
    loop {
        goal.term = match *terms.items(goal.term) {
            [sym::FORALL, _, ty, body] => {
                // The blank keeps this name apart from every name in Lean text.
                let variable = terms.local(&format!("intro {}", goal.vars.len()));
                goal.vars.push((variable, ty));
                terms.substitute(body, variable)
            }
            [sym::ARROW, proposition, conclusion] => {
                goal.hyps.push(Hypothesis { name: String::new(), proposition });
                conclusion
            }
            _ => return,
        };
    }
}

/// For a goal that was read on a guess: the goal with each part replaced by the list of all its
/// readings. It is not normalized, so it matches only goals with the same text up to names.
fn as_read(workspace: &mut Workspace, read: &Elaborated) -> Goal {
    let mut goal = read.goal.clone();
    let parts = goal.hyps.iter_mut().map(|hyp| &mut hyp.proposition).chain([&mut goal.term]);
    for (term, ambiguity) in parts.zip(read.hyps.iter().chain([&read.target])) {
        let readings =
            ambiguity.iter().flat_map(|ambiguity| &ambiguity.readings).map(|reading| reading.0);
        *term = workspace
            .terms
            .list(&[sym::HOLE, *term].into_iter().chain(readings).collect::<Vec<_>>());
    }
    goal
}

/// The goal with all its parts in normal form, in a way that does not depend on the order of the
/// hypotheses.
fn normalized(workspace: &mut Workspace, goal: &Goal, options: &Options) -> Result<Goal> {
    let mut normal = |hyps: &[Hypothesis], term| -> Result<_> {
        let normal = engine::run(workspace, hyps, term, options)?.normal;
        Ok((workspace.terms.canonical(normal), workspace.terms.casts(term)))
    };
    // Two hypotheses that justify each other's rewrites might together say less than before. So
    // only the hypotheses that need no help may prove conditions for the others.
    let mut independent = Vec::new();
    let mut dependent = Vec::new();
    let mut hyps = Vec::new();
    for hyp in &goal.hyps {
        let (alone, casts) = normal(&[], hyp.proposition)?;
        if casts == 0 || alone == normal(&goal.hyps, hyp.proposition)?.0 {
            independent.push(hyp.clone());
            hyps.push(alone);
        } else {
            dependent.push(hyp.proposition);
        }
    }
    for proposition in dependent {
        hyps.push(normal(&independent, proposition)?.0);
    }
    let unnamed = |proposition| Hypothesis { name: String::new(), proposition };
    Ok(Goal {
        term: normal(&goal.hyps, goal.term)?.0,
        from: goal.from.map(|from| normal(&goal.hyps, from).map(|it| it.0)).transpose()?,
        hyps: hyps.into_iter().map(unnamed).collect(),
        ..goal.clone()
    })
}
