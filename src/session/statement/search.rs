//! Tries edits of a goal's text, the smallest first, until it reads back as its normal form.

use rustc_hash::{FxHashMap, FxHashSet};

use super::sides::Sides;
use super::splice::{Keeping, Splicer};
use super::{PartResult, turn};
use crate::input::{Edit, Input, edited, merged};
use crate::lean::{Elaborated, LeanGoal, Origins, Printer, names_in};
use crate::rewrite::Workspace;
use crate::term::Term;

pub(super) const NOT_FOUND: &str = "no edit was found that reads back as the result";

/// A part whose casts went or moved.
struct Changed<'a> {
    result: &'a PartResult<'a>,
    origins: &'a Origins,
    /// The term that it is to read as.
    normal: Term,
    keeping: Keeping,
}

/// The edits of the written text of `input` that give each of `parts` its term, or why there are none.
/// `before` is that text as it reads now, with its origins.
pub(super) fn edits(
    workspace: &mut Workspace,
    input: &Input,
    before: &Elaborated,
    parts: &[(Term, PartResult)],
) -> Result<Vec<Edit>, &'static str> {
    let (source, written) = input.lean().zip(input.written.as_ref()).ok_or(NOT_FOUND)?;
    let (goal, text) = (&before.goal, &*source.source.text);
    let (mut changed, mut mentions) = (Vec::new(), None);
    for &(normal, ref result) in parts {
        let origins = &before.origins[result.hypothesis.map_or(0, |index| index + 1)];
        if let Some(index) = result.hypothesis {
            can_change(
                mentions.get_or_insert_with(|| last_mentions(source)),
                &goal.hyps[index].name,
                origins,
            )?;
        }
        changed.push(Changed { result, origins, normal, keeping: Keeping::Ascriptions });
    }
    let mut lost_variable = None;
    loop {
        let each = changed.iter_mut().map(|part| part.edits(workspace, text, before));
        let edits = merged(each.collect::<Result<_, _>>()?).ok_or(NOT_FOUND)?;
        let mut again = source.clone();
        again.source.text = edited(text, &edits).into();
        let after = again.elaborate(workspace.store(), &goal.id).ok();
        if after.as_ref().is_some_and(|after| after.goal.vars.len() < before.goal.vars.len()) {
            lost_variable = Some("it would no longer mention one of its `variable`s");
        }
        let after = after.filter(|after| has_same_rest(workspace, before, after, &changed));
        let mut is_right = true;
        for part in &mut changed {
            if !after.as_ref().is_some_and(|after| part.is_in(workspace, before, after)) {
                (part.keeping, is_right) =
                    (part.keeping.less().ok_or(lost_variable.unwrap_or(NOT_FOUND))?, false);
            }
        }
        if is_right {
            return written.place(text, &edits).ok_or("the edit would drop a comment");
        }
    }
}

/// The byte at which each name last occurs in a goal's statement.
fn last_mentions(goal: &LeanGoal) -> FxHashMap<&str, usize> {
    let text = &goal.source.text[..goal.proof_start().unwrap_or(goal.source.text.len())];
    let start = |name: &str| name.as_ptr().addr() - text.as_ptr().addr();
    names_in(text).map(|name| (name.split('.').next().unwrap_or(name), start(name))).collect()
}

/// Whether the hypothesis `name` is written in the goal, and no later text needs it as it is.
fn can_change(
    mentions: &FxHashMap<&str, usize>,
    name: &str,
    origins: &Origins,
) -> Result<(), &'static str> {
    let own = origins.at(&[]).first().ok_or("a hypothesis that changes is a `variable`")?;
    match mentions.get(name).is_some_and(|&last| last >= own.bytes.end) {
        true => Err("a hypothesis that changes is used in it as a proof"),
        false => Ok(()),
    }
}

/// Whether all but the `changed` parts is the same in both, and `after` rests on no new guess.
fn has_same_rest(
    workspace: &mut Workspace,
    before: &Elaborated,
    after: &Elaborated,
    changed: &[Changed],
) -> bool {
    let changed: FxHashSet<_> = changed.iter().map(|it| it.result.hypothesis).collect();
    let rest = |Elaborated { goal, values, .. }: &Elaborated| -> Vec<Term> {
        let hyps = goal.hyps.iter().enumerate().map(|(index, hyp)| (Some(index), hyp.proposition));
        let parts = hyps.chain([(None, goal.term)]);
        let parts = parts.filter(|part| !changed.contains(&part.0));
        let vars = goal.vars.iter().flat_map(|&(var, ty)| [var, ty]);
        let others = goal.instances.iter().chain(values).copied();
        vars.chain(others).chain(parts.map(|(_, term)| term)).collect()
    };
    let (old, new) = (rest(before), rest(after));
    (old.len(), before.hyps.len()) == (new.len(), after.hyps.len())
        && (after.assumed.is_empty() || !before.assumed.is_empty())
        && old.into_iter().zip(new).all(|(a, b)| workspace.terms.same(a, b))
}

impl Changed<'_> {
    /// The next edits to try.
    fn edits(
        &mut self,
        workspace: &Workspace,
        source: &str,
        read: &Elaborated,
    ) -> Result<Vec<Edit>, &'static str> {
        let (terms, input) = (&workspace.terms, self.result.outcome.input);
        let Self { origins, normal, result, .. } = *self;
        let printer = &|| {
            let printer = Printer::new(terms, &workspace.theory.signatures);
            let printer = printer.in_place_of(input, &read.style);
            if result.hides_types { printer.plain() } else { printer.with_ascribed_casts() }
        };
        loop {
            let (keeping, (printed, whole)) = (self.keeping, Default::default());
            let sides = Sides { terms, source, origins, input, normal, printer, printed, whole };
            match (Splicer { sides, keeping }).edits() {
                Some(edits) => return Ok(edits),
                None => self.keeping = keeping.less().ok_or(NOT_FOUND)?,
            }
        }
    }

    /// Whether `after` has its normal form. Only text that had several readings may have them still.
    fn is_in(&self, workspace: &mut Workspace, before: &Elaborated, after: &Elaborated) -> bool {
        let (term, open, was_open) = match self.result.hypothesis {
            Some(at) => (after.goal.hyps[at].proposition, &after.hyps[at], &before.hyps[at]),
            None => (after.goal.term, &after.target, &before.target),
        };
        let others = open.iter().flat_map(|open| &open.readings).map(|reading| reading.0);
        let mut readings = std::iter::once(term).chain(others);
        (was_open.is_some() || open.is_none())
            && readings.any(|it| turn::same(&mut workspace.terms, it, self.normal))
    }
}
